//! Distances from points to a surface.

use super::packed::{cross, dot, load, minus, splat};
use super::tree::Items;
use super::vector::{Point, Vector, base_and_altitude, greater, lesser};
use super::walls::Walls;
use crate::Result;
use crate::memory::Grow;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch};

/// The planes of eight triangles.
#[derive(Clone, Copy, Default)]
struct PlanePack {
    /// Of length 1, or 0 for a triangle of no area.
    normal: [Pack; 3],
    offset: Pack,
    /// The offset of the parallel plane that has the whole solid behind it.
    support: Pack,
    /// For each side, the inverse of its squared length.
    inverse_squares: [Pack; 3],
}

#[derive(Default)]
pub struct Distances {
    planes: Vec<PlanePack>,
}

/// What the planes of the triangles tell about a point.
pub enum Depth {
    /// A lower bound of the distance of a point inside, or a negative number for a point outside.
    Signed(f64),
    /// The distance of a point that may be on either side.
    Unsigned(f64),
}

impl Distances {
    pub fn prepare(&mut self, isa: Isa, items: Items, walls: &Walls) -> Result<()> {
        self.planes.refill(walls.packs.len(), PlanePack::default())?;
        for index in 0..LANES * self.planes.len() {
            let corners = items.corners(index.min(items.triangles.len() - 1));
            let (plane, lane) = (&mut self.planes[index / LANES], index % LANES);
            let normal = unit_normal(&corners);
            plane.offset.0[lane] = if normal == Vector::zeros() { f64::MAX } else { normal.dot(&corners[0]) };
            for k in 0..3 {
                plane.normal[k].0[lane] = normal[k];
                let square = (corners[(k + 1) % 3] - corners[k]).norm_squared();
                plane.inverse_squares[k].0[lane] = greater(square, 1e-200).recip();
            }
        }
        dispatch!(isa, |simd| find_supports(simd, &mut self.planes, items.points));
        Ok(())
    }

    #[inline]
    pub fn measure(&self, isa: Isa, items: Items, walls: &Walls, point: Point) -> Depth {
        if self.planes.is_empty() {
            let point = Vector::from(point);
            return Depth::Unsigned(
                walls.tree.nearest(point, &|item| squared_distance(point, items.corners(item))).sqrt(),
            );
        }
        dispatch!(isa, |simd| self.measure_packed(simd, walls, point))
    }

    #[inline(always)]
    fn measure_packed<S: Simd>(&self, simd: S, walls: &Walls, point: Point) -> Depth {
        let point = splat(simd, point);
        let (zero, one, far) = (Wide::zero(simd), Wide::splat(simd, 1.0), Wide::splat(simd, f64::MAX));
        let (mut at_least, mut at_most) = (far, far);
        for plane in &self.planes {
            let height = dot(load(simd, &plane.normal), point);
            at_least = at_least.min(Wide::load(simd, &plane.offset) - height);
            at_most = at_most.min(Wide::load(simd, &plane.support) - height);
        }
        // A point behind every plane sees the whole surface from inside. One outside the convex hull is outside.
        let (at_least, at_most) = (at_least.smallest(), at_most.smallest());
        if at_most <= 0.0 || 2.0 * at_least >= at_most {
            return Depth::Signed(lesser(at_least, at_most));
        }
        let mut nearest = far;
        for (plane, pack) in self.planes.iter().zip(&walls.packs) {
            let (normal, mut within) = (load(simd, &plane.normal), far);
            for k in 0..3 {
                let from = load(simd, &pack[k]);
                let (side, offset) = (minus(load(simd, &pack[(k + 1) % 3]), from), minus(point, from));
                let share =
                    (dot(side, offset) * Wide::load(simd, &plane.inverse_squares[k])).max(zero).min(one);
                let gap = minus(offset, [side[0] * share, side[1] * share, side[2] * share]);
                nearest = nearest.min(dot(gap, gap));
                within = within.min(dot(cross(side, offset), normal));
            }
            let height = dot(normal, point) - Wide::load(simd, &plane.offset);
            nearest = nearest.min(within.if_greater(zero, height * height, far));
        }
        Depth::Unsigned(nearest.smallest().sqrt())
    }
}

#[inline(always)]
fn find_supports<S: Simd>(simd: S, planes: &mut [PlanePack], points: &[Point]) {
    for plane in planes {
        let (normal, mut support) = (load(simd, &plane.normal), Wide::load(simd, &plane.offset));
        for &point in points {
            support = support.max(dot(normal, splat(simd, point)));
        }
        plane.support = support.pack;
    }
}

/// Zero for a triangle of no area.
#[inline]
pub fn unit_normal(corners: &[Vector; 3]) -> Vector {
    let (base, altitude) = base_and_altitude(corners);
    let normal = base.cross(&altitude);
    let square = normal.norm_squared();
    if square > 1e-200 { normal * square.sqrt().recip() } else { Vector::zeros() }
}

fn squared_distance(point: Vector, corners: [Vector; 3]) -> f64 {
    let (normal, mut nearest, mut within) = (unit_normal(&corners), f64::MAX, true);
    for k in 0..3 {
        let (side, offset) = (corners[(k + 1) % 3] - corners[k], point - corners[k]);
        let share = (side.dot(&offset) / greater(side.norm_squared(), 1e-200)).clamp(0.0, 1.0);
        nearest = lesser(nearest, (offset - side * share).norm_squared());
        within &= side.cross(&offset).dot(&normal) > 0.0;
    }
    if within { normal.dot(&(point - corners[0])).powi(2) } else { nearest }
}
