//! The settings of rules on level sets. A leaf's coordinates run from 0 to 1, and its polynomials are about 1 in size.

// LeafSearch.

/// A surface is a graph along an axis if its least slope along that is this share of its greatest along any.
pub const STEEP: f64 = 0.3;
/// With this share, a wall's polynomial has one root on a slice, which doubles find well enough.
pub const STEEP_ON_WALL: f64 = 0.02;
/// A subcell that these bisections do not resolve into graphs holds a thin sheet, a fibre or a singular point. If its
/// polynomials are convex along an axis, it is a leaf as it is.
pub const PATIENCE: usize = 600;
/// A surface with more leaves than this is also tried without trimming.
pub const FEW_LEAVES: usize = 16;
/// The most bisections of a cell.
pub const MOST_BISECTIONS: usize = 50_000;
/// An edge this short is not bisected, so that corners stay exact.
pub const SHORTEST_EDGE: f64 = 1e-14;
pub const DEEPEST: usize = 160;

// What counts as rounding.

/// A face is part of the surface if moving it by this many rounding errors could make its values zero.
pub const FLUSH_WITHIN: f64 = 8.0;
/// A surface meets a wall's edge, and does not graze it, if its slope there is this share of the wall's values.
pub const MEETING_SLOPE: f64 = 1e-3;
/// Two surfaces coincide within this many rounding errors.
pub const TIE_WITHIN: f64 = 4.0;
/// A double-double under this is zero.
pub const EXTENDED_ZERO: f64 = 1e-28;
/// Events this near each other have no order.
pub const SIMULTANEOUS: f64 = 1e-13;
/// An extremum this near an end of its line is at that end, as symmetry puts many.
pub const AT_END: f64 = 1e-12;
/// A band or a strip that is narrower has no nodes.
pub const NARROWEST: f64 = 4.0 * f64::EPSILON;

// The search for changes.

/// The share of an interval at which one sample stands for all of it. In the middle, symmetry would put the points where
/// a surface touches an edge or another surface.
pub const OFF_CENTRE: f64 = 0.472_135_954_999_579_4;
/// Samples are at most this far apart, up to order 2 and above it.
pub const SAMPLE_STEPS: [f64; 2] = [0.26, 0.13];
/// A dip of a value is followed down to this width.
pub const NARROWEST_DIP: f64 = 1e-9;
/// A dip that is still near zero at this width is a kink, and its parabola locates that to about the square.
pub const KINK_WIDTH: f64 = 1e-4;
/// An event this near a kink stands for it. The error goes as the square of their distance.
pub const AT_KINK: f64 = 3e-8;
/// A value that bends by less, or stays under this, may do so by rounding.
pub const VALUE_NOISE: f64 = 1e-14;
/// The next sample after a change is this far from it.
pub const AFTERMATH: f64 = 1e-11;

// Gauss rules.

/// The tolerance on the integrals of a piece, over that on a rule's residual.
pub const TOLERANCE_FACTOR: f64 = 10.0;
/// The first order that is tried supposes that each degree of a rule gains so many bits on a whole leaf, and one more for
/// each halving of the width, and that each degree of the polynomial costs so many. The benchmark `level_sets` set them.
pub const BITS_AT_FULL_WIDTH: f64 = 2.5;
pub const BITS_PER_DEGREE: f64 = 1.5;
/// A stretch that would need more nodes is bisected.
pub const MOST_ORDER: usize = 22;
/// The orders along u and v rise together by up to so many, before each slice gets a check of its own.
pub const JOINT_RISE: usize = 7;
pub const DEEPEST_STRETCH: usize = 50;
/// The most lines that a cell may look along, which take a few seconds, and the most nodes that it may have.
pub const MOST_LINES: usize = 10_000_000;
pub const MOST_NODES: usize = 1 << 22;
