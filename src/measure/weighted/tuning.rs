//! The settings of rules with a source.

// Accuracy. These were set against closed forms, on boxes and on mesh cells, for powers from -200 to 200.

/// A source within this many rounding errors of a facet is taken to lie on it. The mean of a face's corners is within 2.
pub const TOUCHING: f64 = 4.0;
/// The error of a product of Gauss rules, as estimated from the weight's singularities, may be an even part of this
/// share of the whole. The estimates are high by a factor of 10 or more.
pub const PATCH_ERROR: f64 = 2e-15;
/// So many patches are expected beyond one for each cone.
pub const SPARE_PATCHES: f64 = 16.0;
/// Signed cones serve while their masses without signs are within this multiple of the whole, beyond what rounding the
/// solid costs already. Each rounding error of theirs counts so many times.
pub const MOST_CANCELLATION: f64 = 64.0;
/// The source is their apex as long as no polynomial of the frame exceeds this there, and it is within so many
/// half-widths of the frame's centre.
pub const MOST_GROWTH: f64 = 10.0;
pub const FARTHEST_APEX: f64 = 2.0;
/// Up to this degree along an axis, and this total one, sums about the apex in plain doubles are good to 3e-15.
pub const PLAIN_DEGREES: [usize; 2] = [4, 6];

// Time. The benchmark `sources` shows what a change does.

/// How closely products of Gauss rules follow the weight.
#[derive(Clone, Copy)]
pub struct Fineness {
    /// The error of each may also be this share of its own mass.
    pub error: f64,
    /// A stretch that needs more terms of the weight's series than this, a multiple of 4, is divided.
    pub most_terms: usize,
}

pub const EXACT: Fineness = Fineness { error: PATCH_ERROR, most_terms: 44 };
/// The nodes of a sketch are only candidates.
pub const SKETCHED: Fineness = Fineness { error: 1e-2, most_terms: 20 };
/// The source is far from an apex if it is this many times as far as any corner. The apex need not be the nearest
/// point then.
pub const FAR: f64 = 1.3;
/// From there, the weight's series serves while its terms add up to no more than this times the first.
pub const MOST_SERIES: f64 = 50.0;
/// Candidates are drawn toward where the mass gathers if it lies within this share of the region's size.
pub const GATHERED: f64 = 0.6;
/// They are one for so many of the even ones.
pub const EVEN_PER_DRAWN: usize = 3;
/// The mass is a spike if it lies within this share of the size.
pub const SPIKED: f64 = 0.05;
