//! A side's part of one cell in space, as a closed surface of signed triangles.

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::doubled_area;
use crate::geometry::primitives::vector::{
    Bounds, Point, Vector, bounds_of, corners_of, extent, greater, normal_of,
};
use crate::numerics::double_double::{Dd, power_of_two_under};

/// In a piece with less of its own box, the cones of its volume cancel too much for doubles.
const CANCELLED_UNDER: f64 = 1e-9;

/// Outward triangles. Some may cancel each other.
#[derive(Default)]
pub struct Piece {
    /// The points are offsets from this one.
    pub anchor: Vector,
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    /// The box of the points, once it is finished.
    pub bounds: Bounds,
    /// How far its points may be off beyond their own rounding, along each axis. Gaps are no wider.
    pub grain: Vector,
}

impl Piece {
    pub fn restart(&mut self, anchor: Vector) {
        (self.anchor, self.grain) = (anchor, Vector::zeros());
        self.points.clear();
        self.triangles.clear();
    }

    /// Adds a convex polygon so many `times`, or its reverse if that is negative.
    pub fn add_fan(&mut self, polygon: &[Point], times: i32) -> Result<()> {
        for side in polygon[1..].windows(2) {
            let corners =
                if times > 0 { [polygon[0], side[0], side[1]] } else { [polygon[0], side[1], side[0]] };
            (0..times.abs()).try_for_each(|_| self.add_triangle(corners))?;
        }
        Ok(())
    }

    pub fn finish(&mut self) {
        self.bounds = bounds_of(self.points.iter().copied());
    }

    /// The volume, over that of a box with these sides.
    pub fn volume_over(&self, sides: Vector) -> f64 {
        let cone = |&triangle: &[u32; 3]| {
            let corners = corners_of(&self.points, triangle);
            let spokes = corners.map(|corner| (corner - Vector::from(self.points[0])).component_div(&sides));
            normal_of(&spokes).dot(&spokes[0])
        };
        let volume = self.triangles.iter().map(cone).sum::<f64>() / 6.0;
        let is_clear = volume.abs() > CANCELLED_UNDER * extent(self.bounds).component_div(&sides).product();
        if is_clear || self.triangles.is_empty() { volume } else { self.cancelled_volume_over(sides) }
    }

    /// The same in double-double. For specks that are far apart, doubles do not even give the sign.
    #[cold]
    fn cancelled_volume_over(&self, sides: Vector) -> f64 {
        let units = sides.map(power_of_two_under);
        let cone = |&triangle: &[u32; 3]| {
            let corners =
                corners_of(&self.points, triangle).map(|corner| Point::from(corner.component_div(&units)));
            let [x, y, z] = doubled_area(&corners);
            x.times(corners[0][0]) + y.times(corners[0][1]) + z.times(corners[0][2])
        };
        let sum = self.triangles.iter().map(cone).fold(Dd::ZERO, |sum, own| (sum + own).normalized());
        sum.rounded() / 6.0 * units.component_div(&sides).product()
    }

    /// One rounding error of its coordinates, along each axis. Near the origin that is less than the solid's, and nodes
    /// fit into thinner pieces.
    pub fn noise(&self) -> Vector {
        let [low, high] = self.bounds.map(|corner| self.anchor + Vector::from(corner));
        ((-low).zip_map(&high, greater) * f64::EPSILON).sup(&self.grain)
    }

    /// The volume that the triangles sweep as they move by `shift` along each axis, over that of a box with these sides.
    pub fn swept_over(&self, shift: Vector, sides: Vector) -> f64 {
        let swept = |&triangle: &[u32; 3]| {
            let corners = corners_of(&self.points, triangle).map(|corner| corner.component_div(&sides));
            normal_of(&corners).abs().dot(&shift.component_div(&sides)) / 2.0
        };
        self.triangles.iter().map(swept).sum()
    }

    /// That volume over the piece's own. It is infinite for a piece of no volume, and negative for one that is inside out.
    pub fn blur(&self, shift: Vector) -> f64 {
        let sides = extent(self.bounds);
        if sides.min() > 0.0 {
            self.swept_over(shift, sides) / self.volume_over(sides)
        } else {
            f64::INFINITY
        }
    }

    fn add_triangle(&mut self, corners @ [a, b, c]: [Point; 3]) -> Result<()> {
        if a == b || b == c || c == a {
            return Ok(());
        }
        self.points.make_room(3)?;
        // Most corners were used a moment ago.
        let triangle = corners.map(|corner| {
            let recent = self.points.len().saturating_sub(12)..self.points.len();
            recent.rev().find(|&place| self.points[place] == corner).unwrap_or_else(|| {
                self.points.push(corner);
                self.points.len() - 1
            }) as u32
        });
        self.triangles.try_push(triangle)
    }
}
