//! The solid's surface within one box.

use super::fragment::TriangleFragment;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::numerics::double_double::Dd;
use crate::{Context, Result};

/// Convex polygons, one for each triangle that reaches into the box.
///
/// Their corners are offsets from an anchor among them, so that a chip of a cell keeps all its digits.
#[derive(Default)]
pub struct Patch {
    pub anchor: Vector,
    /// The box, less the anchor.
    pub bounds: Bounds,
    corners: Vec<Point>,
    /// For each polygon, its triangle and the end of its corners.
    polygons: Vec<(u32, usize)>,
    fragments: [TriangleFragment; 2],
}

impl Patch {
    /// Clips numbered triangles to a box.
    pub fn clip(
        &mut self,
        triangles: impl Iterator<Item = (u32, [Point; 3])>,
        [low, high]: Bounds,
        context: &mut Context,
    ) -> Result<()> {
        self.corners.clear();
        self.polygons.clear();
        self.anchor = high.into();
        let [first, second] = &mut self.fragments;
        for (index, (triangle, corners)) in triangles.enumerate() {
            context.poll_at(index)?;
            first.set_to_triangle(corners);
            // In the order in which the triangles were sorted into cells, for the same bits.
            let is_left = second.set_to_part(first, 2, [low[2], high[2]])
                && first.set_to_part(second, 1, [low[1], high[1]])
                && second.set_to_part(first, 0, [low[0], high[0]]);
            if !is_left {
                continue;
            }
            if self.polygons.is_empty() {
                self.anchor = second.corners()[0].map(|x| x.high).into();
            }
            let anchor = self.anchor;
            self.corners.make_room(second.corners().len())?;
            self.corners.extend(second.corners().iter().map(|corner| -> Point {
                std::array::from_fn(|axis| (corner[axis] - Dd::from(anchor[axis])).rounded())
            }));
            self.polygons.try_push((triangle, self.corners.len()))?;
        }
        self.bounds = [low, high].map(|corner| (Vector::from(corner) - self.anchor).into());
        Ok(())
    }

    /// Each polygon's triangle and corners.
    pub fn polygons(&self) -> impl Iterator<Item = (u32, &[Point])> {
        self.polygons.iter().scan(0, |start, &(triangle, end)| {
            Some((triangle, &self.corners[std::mem::replace(start, end)..end]))
        })
    }

    /// The share of the box's cross-section that the solid gains along x, as it passes this polygon.
    pub fn gain(&self, polygon: &[Point]) -> f64 {
        let [low, high] = self.bounds;
        let spoke = |corner: &Point| [1, 2].map(|k| (corner[k] - polygon[0][k]) / (high[k] - low[k]));
        let doubled = |[a, b]: [[f64; 2]; 2]| a[1] * b[0] - a[0] * b[1];
        polygon[1..].windows(2).map(|side| doubled([spoke(&side[0]), spoke(&side[1])])).sum::<f64>() / 2.0
    }

    /// The gain over all polygons.
    pub fn total_gain(&self) -> f64 {
        self.polygons().map(|(_, polygon)| self.gain(polygon)).sum()
    }

    /// The walls of the box that hold all these points: bit 2 axis for the low one, and the next for the high one.
    pub fn walls_holding(&self, points: &[Point]) -> u8 {
        let walls_at = |point: &Point| {
            (0..6).fold(0, |bits, wall| {
                bits | u8::from(point[wall / 2] == self.bounds[wall % 2][wall / 2]) << wall
            })
        };
        points.iter().fold(u8::MAX, |bits, point| bits & walls_at(point))
    }
}
