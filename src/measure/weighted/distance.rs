//! The weight |x - p|^a, and how many Gauss nodes it asks for.
//!
//! Along a segment, the weight is analytic but for two complex points. They lie on the ellipse that has the segment's
//! ends as foci and the sum of their distances from p as its axis. If that is A times the segment's length, the
//! Chebyshev series of the weight falls by A + √(A² - 1) from term to term, and a Gauss node takes two terms.

use super::tuning::{EXACT, TOUCHING};
use crate::base::error::fail;
use crate::geometry::primitives::simplex::{Extended, rounded};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, extent, greater, noise_of};
use crate::numerics::double_double::{Dd, power_of_two_under};
use crate::{Options, Result};

/// The farthest source, in sizes of the region. Its square must not overflow.
const FARTHEST: f64 = 1e100;

/// The weights and their sums stay within this and its reciprocal, where double-double keeps its digits.
const LARGEST_MASS: f64 = 1e270;

/// The least and the greatest distance of the source from a region.
#[derive(Clone, Copy, Default)]
pub struct Distances {
    pub nearest: f64,
    pub farthest: f64,
}

/// Where the source is, as a region sees it.
#[derive(Clone, Copy, Default)]
pub struct Whereabouts {
    /// The least is 0 if the source touches it.
    pub distances: Distances,
    /// About its nearest point, from its anchor.
    pub nearest: Vector,
    pub is_outside: bool,
}

/// The weight on one region. Lengths are in a unit near the region's size, and offsets near the source keep their digits.
#[derive(Default)]
pub struct DistancePower {
    pub power: f64,
    /// From the region's anchor, in the caller's unit.
    pub source: Extended,
    /// A power of two, which takes the caller's lengths to ours.
    pub scale: f64,
    /// One rounding error of the coordinates.
    pub noise: Vector,
    pub diameter: f64,
    /// The weight is that of the squared distance times this, so that it is about 1 where the mass is.
    pub closeness: f64,
}

impl DistancePower {
    /// `bounds` are in the caller's coordinates.
    pub fn new(options: &Options, anchor: Vector, bounds: Bounds) -> Result<Self> {
        let source = options.source.map(|x| if x.is_nan() { 0.0 } else { x });
        let source = [0, 1, 2].map(|axis| Dd::sum(source[axis], -anchor[axis]));
        let noise = noise_of(bounds);
        let scale = power_of_two_under(extent(bounds).max().max(noise.max())).recip();
        if (rounded(source) + anchor - Vector::from(bounds[0])).amax() * scale > FARTHEST {
            fail!(TooLarge, "the source is over {FARTHEST:e} times its size away from it");
        }
        let diameter = (extent(bounds) * scale).norm();
        Ok(Self { power: options.power, source, scale, noise: noise * scale, diameter, closeness: 1.0 })
    }

    /// The offset of a point, in our unit. Both it and `origin` are from the anchor, in the caller's.
    #[inline]
    pub fn offset(&self, point: Point, origin: &Extended) -> Extended {
        [0, 1, 2].map(|axis| (Dd::from(point[axis]) - origin[axis]).normalized().scaled(self.scale))
    }

    /// The point that has this offset from the source.
    pub fn point_at(&self, offset: Extended) -> Extended {
        [0, 1, 2].map(|axis| (self.source[axis] + offset[axis].scaled(self.scale.recip())).normalized())
    }

    pub fn source_from(&self, origin: &Extended) -> Vector {
        Vector::from_fn(|axis, _| (self.source[axis] - origin[axis]).rounded() * self.scale)
    }

    /// Whether the source counts as lying on what is at this distance.
    pub fn touches(&self, distance: f64) -> bool {
        distance <= TOUCHING * self.noise.norm()
    }

    /// The mass within a small distance of the source grows as that distance to this power. Unless it is positive, the
    /// source must be outside.
    pub fn order(&self, dimension: usize) -> f64 {
        self.power + dimension as f64
    }

    pub fn refuse<T>(&self, dimension: usize) -> Result<T> {
        let place = ["on the edge", "in the polygon or on the face", "in the solid"][dimension - 1];
        fail!(
            BadOption,
            "the power {} cannot be integrated, since the source lies {place}, or within rounding of it; there the \
             power must be over -{dimension}",
            self.power
        )
    }

    /// Sets [`Self::closeness`] for a region.
    pub fn normalize(&mut self, Distances { nearest, farthest }: Distances, dimension: usize) {
        self.closeness = (if self.order(dimension) > 0.0 { farthest } else { nearest }).powi(-2);
    }

    pub fn at(&self, distance: f64) -> f64 {
        (distance * distance * self.closeness).powf(self.power / 2.0)
    }

    /// A lower bound of the mean of the weight over a convex region. Within 1 / |a| of its distance from the heaviest
    /// point, the weight falls by no more than e.
    pub fn least_mean(&self, Distances { nearest, farthest }: Distances, dimension: usize) -> f64 {
        let (heaviest, lightest) = if self.power < 0.0 { (nearest, farthest) } else { (farthest, nearest) };
        let share = (heaviest / (self.power.abs().max(2.0) * self.diameter)).min(1.0).powi(dimension as i32);
        let around =
            if self.touches(heaviest) { 0.0 } else { self.at(heaviest) * share / std::f64::consts::E };
        around.max(self.at(lightest))
    }

    /// The factor that takes a mean of the weight to its integral over a region of this size. `mean` is about the true one.
    pub fn unit(&self, size: f64, mean: f64) -> Result<f64> {
        let factor = (self.closeness * self.scale * self.scale).powf(-self.power / 2.0);
        let is_in_range = |value: f64| (LARGEST_MASS.recip()..LARGEST_MASS).contains(&value);
        if !(factor.is_normal() && is_in_range(size * factor) && is_in_range(size * factor * mean)) {
            fail!(
                TooLarge,
                "with the power {}, its weights leave the range of doubles: scale the coordinates",
                self.power
            );
        }
        Ok(size * factor)
    }

    /// From term j to the next, the series of a power grows by at most this over j + 1. The terms are like the binomial
    /// coefficients of a, or those of a / 2 where the two singular points are far apart.
    pub fn growth(power: f64, j: f64) -> f64 {
        greater((power - j).abs(), (power / 2.0 - j).abs())
    }
}

/// Bounds on the coefficients of the weight's series, which rise for a while, if at all, and then fall.
pub struct TermBounds {
    bounds: [f64; EXACT.most_terms + 1],
    most: usize,
}

impl TermBounds {
    /// A search takes steps of so many terms first. The most terms are a multiple of it.
    const STRIDE: usize = 4;

    pub fn new(power: f64, most: usize) -> Self {
        let mut bounds = [1.0; _];
        for j in 0..most {
            bounds[j + 1] = bounds[j] * (DistancePower::growth(power, j as f64) / (j + 1) as f64);
        }
        Self { bounds, most }
    }

    /// The terms that exceed `tolerance`, on a segment whose ellipse has this axis over its length. `None` if there are
    /// too many.
    #[inline]
    pub fn terms(&self, axis: f64, tolerance: f64) -> Option<usize> {
        if tolerance >= 1.0 {
            return Some(0);
        }
        let decay = axis + greater(axis * axis - 1.0, 0.0).sqrt();
        let (stride, mut bar, mut count) = ((decay * decay) * (decay * decay), tolerance, 0);
        while self.bounds[count + Self::STRIDE] > bar * stride {
            (bar, count) = (bar * stride, count + Self::STRIDE);
            if count == self.most {
                return None;
            }
        }
        let bars = [bar * decay, bar * (decay * decay), bar * (decay * decay * decay)];
        Some(count + 1 + (0..3).filter(|&step| self.bounds[count + 1 + step] > bars[step]).count())
    }
}
