//! The parts of triangles in boxes.

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::cutting::Half;
use crate::geometry::cutting::blades::{AxisPlane, offset};
use crate::geometry::cutting::polygons::{Polygons, cut};
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::numerics::double_double::Dd;

/// A convex part of a triangle, in double-double.
#[derive(Default)]
pub struct TrianglePart {
    pub corners: Vec<Extended>,
    spare: Vec<Extended>,
}

impl TrianglePart {
    pub fn set_to_triangle(&mut self, corners: [Point; 3]) -> Result<()> {
        self.corners.assign(corners.into_iter().map(|corner| corner.map(Dd::from)))
    }

    /// Keeps the part between two planes across `axis`. Tells whether that has three corners or more.
    #[inline]
    pub fn keep_between(&mut self, axis: usize, [low, high]: [f64; 2]) -> Result<bool> {
        for (at, side) in [(low, Half::Above), (high, Half::Below)] {
            if self.corners.iter().any(|corner| side.sign() * offset(corner[axis], at) < 0.0) {
                self.spare.clear();
                cut(&self.corners, &AxisPlane { axis, at }, side, &mut self.spare)?;
                std::mem::swap(&mut self.corners, &mut self.spare);
            }
        }
        Ok(self.corners.len() >= 3)
    }

    /// The least and the greatest coordinate along `axis`.
    pub fn range(&self, axis: usize) -> [Dd; 2] {
        let is_less = |a: Dd, b: Dd| (a.high, a.low) < (b.high, b.low);
        self.corners[1..]
            .iter()
            .map(|corner| corner[axis])
            .fold([self.corners[0][axis]; 2], |[low, high], x| {
                [if is_less(x, low) { x } else { low }, if is_less(high, x) { x } else { high }]
            })
    }
}

/// Convex polygons with tags. Their corners are offsets from an anchor among them, so that a chip of a cell keeps all
/// its digits.
#[derive(Default)]
pub struct Patch<Tag> {
    pub anchor: Vector,
    pub polygons: Polygons<Point, Tag>,
    shard: TrianglePart,
}

impl<Tag: Copy> Patch<Tag> {
    /// Adds the part of a triangle in a box, if it has one.
    pub fn add(&mut self, tag: Tag, corners: [Point; 3], [low, high]: Bounds) -> Result<()> {
        self.shard.set_to_triangle(corners)?;
        // In the order in which the triangles were sorted into cells, for the same bits.
        for axis in [2, 1, 0] {
            if !self.shard.keep_between(axis, [low[axis], high[axis]])? {
                return Ok(());
            }
        }
        if self.polygons.is_empty() {
            self.anchor = self.shard.corners[0].map(|x| x.high).into();
        }
        let anchored =
            |corner: &Extended| std::array::from_fn(|k| (corner[k] - Dd::from(self.anchor[k])).rounded());
        self.polygons.push(tag, self.shard.corners.iter().map(anchored))
    }
}
