//! A face or polygon that is no part of a solid, so that only its own corners tell how coarse its data are.

use super::{Contour, PLANAR_WITHIN, Rounding, Shape, TOUCHING_WITHIN, scale_for};
use crate::base::memory::Grow;
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::input::uncertainty::{self, LOOSEST};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent, greater, noise_of};
use crate::{Context, Result};

/// [`LOOSEST`] where the digits of the coordinates show the error, as in single precision far from the origin.
const LOOSEST_SHOWN: f64 = 1e-2;

/// Errors of the data move a side against a corner by up to this many times the warp that they cause.
const SHIFT_OVER_WARP: f64 = 4.0;

impl Contour {
    /// [`Self::cut_rings`] for one loop, with no progress to report.
    pub fn cut(&mut self, corners: &[Point]) -> Result<Shape> {
        self.cut_rings(corners, &[corners.len()], &mut Context::default())
    }

    /// Cuts loops of finite corners, judging their rounding by themselves. Each stops before its entry of
    /// `ring_ends`, and if there are several, they lie in the plane z = 0. A warped loop gets its triangles from
    /// [`Self::fan`] or [`Self::flatten`].
    pub fn cut_rings(
        &mut self,
        corners: &[Point],
        ring_ends: &[usize],
        context: &mut Context,
    ) -> Result<Shape> {
        if corners.len() < 3 {
            self.forget();
            return Ok(Shape::NoArea);
        }
        let bounds = bounds_of(corners.iter().copied());
        let noise = noise_of(bounds);
        let rounding = Rounding { noise, warp: PLANAR_WITHIN, overlap: TOUCHING_WITHIN * noise.max() };
        let shape = if ring_ends.len() == 1 {
            self.classify(corners.iter().copied(), rounding, context)?
        } else {
            self.forget();
            (self.scale, self.normal, self.warp) = (scale_for(extent(bounds).max()), Vector::z(), 0.0);
            self.spokes.assign(corners.iter().map(|&corner| Vector::from(corner) * self.scale))?;
            self.triangulate(ring_ends, rounding.overlap, context)?
        };
        let (Shape::Crossed(_), tangle) = (shape, self.tangle) else { return Ok(shape) };
        let shift = uncertainty::of_outline(corners, LOOSEST * extent(bounds).max(), &context.options)?;
        if shift > rounding.overlap && self.triangulate_coarse(ring_ends, shift, context)? {
            return Ok(Shape::Planar);
        }
        self.tangle = self.tangle.or(tangle);
        Ok(shape)
    }

    /// Cuts the last, warped face as a planar one, and tells whether it did. Its outline must be simple, and either
    /// its warp is under `flatness` times its size, or only coarse data warp it and its fan is of no use.
    pub fn flatten(&mut self, corners: &[Point], flatness: f64, context: &mut Context) -> Result<bool> {
        let is_asked = flatness > 0.0 && self.is_flatter_than(flatness);
        let given = context.options.uncertainty;
        let may_be_coarse = given.is_some() || self.is_flatter_than(LOOSEST_SHOWN);
        if !(is_asked || (may_be_coarse && !self.is_apex_clear())) {
            return Ok(false);
        }
        let (bounds, warp, ends) = (bounds_of(corners.iter().copied()), self.warp(), [corners.len()]);
        let touching = TOUCHING_WITHIN * noise_of(bounds).max();
        let is_noisy = given.is_none() && self.is_flatter_than(LOOSEST);
        let mut is_cut =
            is_noisy && self.triangulate_coarse(&ends, touching.max(SHIFT_OVER_WARP * warp), context)?;
        if !is_cut {
            let error =
                uncertainty::of_outline(corners, LOOSEST_SHOWN * extent(bounds).max(), &context.options)?;
            is_cut = (warp <= error && self.triangulate_coarse(&ends, error, context)?)
                || (is_asked && self.triangulate(&ends, touching, context)? == Shape::Planar);
        }
        self.slack = if is_cut { self.slack.max(warp) } else { 0.0 };
        Ok(is_cut)
    }

    /// The share of the fan's area, seen along the normal, that lies over other parts of the fan with which it
    /// cancels. It is 1 for a fan that goes around its apex more than once.
    pub fn folded_share(&self) -> f64 {
        let across = self.normal.cross(&self.spokes[0]);
        let (mut forward, mut backward, mut laps) = (0.0, 0.0, 0);
        for [a, b] in sides_of(&self.spokes) {
            let area = a.cross(&(b - a)).dot(&self.normal);
            (forward, backward) = (forward + greater(area, 0.0), backward + greater(-area, 0.0));
            laps += i32::from(area > 0.0 && a.dot(&across) > 0.0 && b.dot(&across) <= 0.0);
            laps -= i32::from(area < 0.0 && b.dot(&across) > 0.0 && a.dot(&across) <= 0.0);
        }
        if laps > 1 { 1.0 } else { (2.0 * backward / (forward + backward)).min(1.0) }
    }

    /// Whether the apex is inside every side by more than the errors that warp the face. If it is on a side but for
    /// those, as at the inner corner of an even L, chance decides whether the fan folds.
    fn is_apex_clear(&self) -> bool {
        /// The warp of a few corners may by chance be this many times smaller than their errors.
        const CHANCE: f64 = 64.0;
        let (length, size) = (self.normal.norm(), self.radius());
        let lowest = (CHANCE * self.warp / length).min(length / size / CHANCE / CHANCE) * length;
        let is_low = |[a, b]: &[Vector; 2]| {
            let area = a.cross(&(b - a)).dot(&self.normal);
            area <= 0.0 || area * area <= lowest * lowest * (b - a).norm_squared()
        };
        // The direction of a side as short as rounding means nothing.
        let shortest = PLANAR_WITHIN * f64::EPSILON * (size + self.apex.amax() * self.scale);
        sides_of(&self.spokes).filter(is_low).all(|[a, b]| (b - a).norm() <= shortest)
    }

    /// Whether the outline can be cut when errors of the data may `shift` its sides. They must be far smaller than
    /// its mean width, or else they could hide a real crossing.
    fn triangulate_coarse(&mut self, ring_ends: &[usize], shift: f64, context: &mut Context) -> Result<bool> {
        if self.triangulate(ring_ends, shift, context)? != Shape::Planar {
            return Ok(false);
        }
        let area: f64 = self.doubled_areas(self.cover().0).sum();
        if area <= 2.0 * shift * self.scale * self.triangulation.perimeter() {
            self.forget();
            return Ok(false);
        }
        self.slack = shift;
        Ok(true)
    }
}
