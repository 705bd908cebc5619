//! The moments of the weight on a solid, from signed cones on its triangles.
//!
//! With the source as their apex, the rays have a closed form. That holds for a source outside as well, even where a
//! ray's integral diverges, since each ray enters the solid as often as it leaves.
//!
//! Polynomials grow quickly outside the frame's box, and cones from there would cancel. So a source that is well outside
//! takes the box's nearest point as the apex, or its centre if it is far.

use std::f64::consts::PI;

use super::condenser::Condenser;
use super::distance::{DistancePower, Distances, Whereabouts};
use super::nearest::{combine, determinant, loop_distances, nearest_point};
use super::patches::{Patches, WeightedCone, extended};
use super::rays::{Cutoff, Gegenbauer, Radial, Rays};
use super::sums::PatchSums;
use super::tuning::{EXACT, FAR, FARTHEST_APEX, MOST_CANCELLATION, MOST_GROWTH, MOST_SERIES};
use crate::base::memory::collect;
use crate::geometry::primitives::simplex::{Extended, rounded};
use crate::geometry::primitives::vector::{Point, Vector, greater, lesser, unit_normal};
use crate::measure::makeup::TriangleSolid;
use crate::measure::moments::Moments;
use crate::numerics::double_double::Dd;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// Passes over the cones, each with the mass that the last one found. A second is seldom needed.
const MOST_PASSES: usize = 4;

/// Where the source is. Its distances are those from the boundary, and it is not outside if it touches that.
pub fn survey(solid: &TriangleSolid, weight: &DistancePower, context: &mut Context) -> Result<Whereabouts> {
    let exactly = |point: Point| weight.offset(point, &weight.source);
    let seen = collect(solid.offsets.iter().map(|&point| rounded(exactly(point))))?;
    let (mut squares, mut nearest) = ([f64::INFINITY, 0.0], Vector::zeros());
    for corner in solid.triangles.as_flattened().iter().map(|&point| seen[point as usize]) {
        if corner.norm_squared() < squares[0] {
            (squares[0], nearest) = (corner.norm_squared(), corner);
        }
        squares[1] = greater(squares[1], corner.norm_squared());
    }
    let mut distances = Distances { nearest: squares[0].sqrt(), farthest: squares[1].sqrt() };
    let (mut nearer, mut half_angle) = (None, 0.0);
    // From far away, the nearest corner will do.
    for (index, triangle) in
        solid.triangles.iter().enumerate().take_while(|_| squares[0].sqrt() < 2.0 * weight.diameter)
    {
        context.poll_at(index)?;
        let corners @ [a, b, c] = triangle.map(|point| seen[point as usize]);
        let distance = distance_of(corners);
        if distance < distances.nearest {
            (distances.nearest, nearer) = (distance, Some(triangle));
        }
        // The solid angles add up to 4π or to 0. See Van Oosterom and Strackee, IEEE Trans. Biomed. Eng. 30 (1983).
        let [u, v, w] = corners.map(|corner| corner.norm());
        half_angle += a.dot(&b.cross(&c)).atan2(u * v * w + a.dot(&b) * w + b.dot(&c) * u + c.dot(&a) * v);
    }
    if let Some(triangle) = nearer {
        let corners = triangle.map(|point| exactly(solid.offsets[point as usize]));
        nearest = rounded(combine(&corners, &nearest_point(&corners).0));
    }
    distances.nearest = if weight.touches(distances.nearest) { 0.0 } else { distances.nearest };
    let is_outside = distances.nearest > 0.0 && half_angle < PI;
    let nearest = if is_outside { weight.point_at(extended(nearest.into())) } else { weight.source };
    Ok(Whereabouts { distances, nearest: rounded(nearest), is_outside })
}

fn distance_of(corners @ [a, b, c]: [Vector; 3]) -> f64 {
    loop_distances([a, b, c, c], &unit_normal(&corners)).1
}

/// A solid under a weight.
pub struct WeightedSolid<'a> {
    pub solid: TriangleSolid<'a>,
    pub weight: &'a DistancePower,
    pub whereabouts: Whereabouts,
    /// The relative change of the volume when every coordinate moves by one rounding error.
    pub rounding: f64,
}

impl WeightedSolid<'_> {
    /// Returns the cones' mass without signs, over the whole. `None` if that is too much.
    pub fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let (weight, (apex, radial)) = (self.weight, self.find_apex(space, frame)?);
        let rays = &mut Rays { weight, source: weight.source_from(&apex), radial };
        let from_origin =
            |axis: usize| (apex[axis] + Dd::sum(self.solid.anchor[axis], -frame.origin[axis])).rounded();
        let local = frame.matrix * Vector::from_fn(|axis, _| from_origin(axis));
        // The bound is sure only for a convex solid, and too high a one gives too few nodes.
        let mut least_mean = weight.least_mean(self.whereabouts.distances, 3);
        for _ in 0..MOST_PASSES {
            let mut sums = PatchSums::new(space, frame.matrix / weight.scale)?;
            let patches =
                Patches::new(weight, space.total_degree(), EXACT, least_mean, self.solid.triangles.len());
            self.add_cones(&apex, rays, patches, &mut sums, context)?;
            sums.close(context.isa, rays, 3, local)?;
            let mean = sums.means[0].rounded();
            if mean > 0.0 && 4.0 * mean < least_mean {
                least_mean = mean;
            } else if mean > 0.0 && sums.unsigned / mean <= MOST_CANCELLATION + self.rounding / f64::EPSILON {
                let (unit, cancellation) = (weight.unit(self.solid.volume, mean)?, sums.unsigned / mean);
                moments.adopt(frame, space, &sums.means, unit, cancellation * f64::EPSILON)?;
                return Ok(Some(cancellation));
            } else {
                break;
            }
        }
        Ok(None)
    }

    fn add_cones(
        &self,
        apex: &Extended,
        rays: &mut Rays,
        mut patches: Patches,
        sums: &mut PatchSums,
        context: &mut Context,
    ) -> Result<()> {
        let (TriangleSolid { offsets, triangles, volume, .. }, weight) = (self.solid, self.weight);
        let points = collect(offsets.iter().map(|&point| weight.offset(point, apex)))?;
        let whole = 6.0 * (volume * weight.scale) * weight.scale * weight.scale;
        let (source, has_rules) = (rays.source, matches!(rays.radial, Radial::Gauss));
        for (index, triangle) in triangles.iter().enumerate() {
            let base @ [a, b, c] = triangle.map(|point| points[point as usize]);
            let share = determinant(&a, &b, &c) / whole;
            // A source on a face lies in the plane of all its triangles.
            let is_touched = || {
                let corners = base.map(rounded);
                let is_in_plane = || weight.touches(unit_normal(&corners).dot(&corners[0]).abs());
                self.whereabouts.distances.nearest == 0.0
                    && (weight.touches(distance_of(corners)) || is_in_plane())
            };
            if share != 0.0 && !is_touched() {
                patches.add(&WeightedCone { base, dimension: 3, share, source, has_rules })?;
                let done = index as f64 / triangles.len() as f64;
                context.stage(done, done, |context| sums.add(rays, &mut patches, context))?;
            }
        }
        Ok(())
    }

    fn find_apex(&self, space: PolynomialSpace, frame: &Frame) -> Result<(Extended, Radial)> {
        let (weight, centre) = (self.weight, frame.origin - self.solid.anchor);
        let Whereabouts { distances: Distances { nearest, .. }, is_outside, .. } = self.whereabouts;
        let from_centre = weight.source_from(&extended(centre.into()));
        let local = (frame.matrix * (from_centre / weight.scale)).abs();
        // Beyond 1, T_n(x) is cosh(n arcosh x).
        let growth = || {
            let angles = local.map(|x| greater(x, 1.0).acosh());
            let by_axes = (0..3).map(|axis| space.degrees()[axis] as f64 * angles[axis]).sum();
            lesser(by_axes, space.total_degree() as f64 * angles.max()).cosh()
        };
        if !is_outside || (local.max() <= FARTHEST_APEX && growth() <= MOST_GROWTH) {
            let cutoff = Cutoff::new(weight.order(3), nearest).filter(|_| is_outside);
            let is_condensed = cutoff.is_none() && space.total_degree() <= Condenser::MOST_DEGREE;
            return Ok((
                weight.source,
                if is_condensed { Radial::Condensed } else { Radial::Closed(cutoff) },
            ));
        }
        let square = |&point: &Point| ((Vector::from(point) - centre) * weight.scale).norm_squared();
        let ratio = self.solid.offsets.iter().map(square).fold(0.0, greater).sqrt() / from_centre.norm();
        if FAR * ratio <= 1.0 && (1.0 - ratio).powf(-weight.power.abs()) <= MOST_SERIES {
            let series = Gegenbauer::new(weight.power, ratio, space.total_degree())?;
            return Ok((extended(centre.into()), Radial::Series(series)));
        }
        let mut best = (weight.source, f64::INFINITY);
        for (axis, side, half) in (0..12).map(|index| (index % 3, index / 3 % 2, index / 6)) {
            let sign = |bit: usize| 2.0 * bit as f64 - 1.0;
            let corners = [[-1.0, -1.0], [1.0, 1.0], [sign(half), -sign(half)]].map(|[u, v]| {
                let local = Vector::ith(axis, sign(side))
                    + Vector::ith((axis + 1) % 3, u)
                    + Vector::ith((axis + 2) % 3, v);
                weight.offset((centre + frame.inverse * local).into(), &weight.source)
            });
            let (shares, distance) = nearest_point(&corners);
            if distance < best.1 {
                best = (weight.point_at(combine(&corners, &shares)), distance);
            }
        }
        Ok((best.0, Radial::Gauss))
    }
}
