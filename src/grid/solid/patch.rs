//! The parts of facets between planes.

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::cutting::blades::{AxisPlane, offset};
use crate::geometry::cutting::polygons::{Polygons, cut};
use crate::geometry::cutting::{Blade, Half};
use crate::geometry::primitives::simplex::{Extended, is_thin};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, normal_of};
use crate::numerics::double_double::Dd;

/// A convex part of a triangle or of an edge, in double-double.
#[derive(Default)]
pub struct FacetPart {
    pub corners: Vec<Extended>,
    whole: [Extended; 3],
    spare: Vec<Extended>,
}

impl FacetPart {
    pub fn start(&mut self, corners: &[Point]) -> Result<()> {
        self.whole = [0, 1, corners.len() - 1].map(|place| corners[place].map(Dd::from));
        self.corners.assign(self.whole[..corners.len()].iter().copied())
    }

    /// Keeps what is on one side of a blade, and tells whether anything is. A facet in its plane is kept if it
    /// `keeps_level`, which only the given corners can tell exactly.
    #[inline]
    pub fn keep(
        &mut self,
        blade: &impl Blade<Corner = Extended>,
        half: Half,
        keeps_level: bool,
    ) -> Result<bool> {
        let sides = match blade.sides(&self.whole) {
            [false, false] => return Ok(keeps_level),
            [true, true] => blade.sides(&self.corners),
            sides => sides,
        };
        if sides == [true; 2] {
            self.cut(blade, half)?;
        }
        Ok(sides[half as usize])
    }

    #[inline]
    fn cut(&mut self, blade: &impl Blade<Corner = Extended>, half: Half) -> Result<()> {
        self.spare.clear();
        cut(&self.corners, blade, half, &mut self.spare)?;
        std::mem::swap(&mut self.corners, &mut self.spare);
        Ok(())
    }

    pub fn offsets(&self, anchor: Vector) -> impl ExactSizeIterator<Item = Point> {
        self.corners
            .iter()
            .map(move |corner| std::array::from_fn(|k| (corner[k] - Dd::from(anchor[k])).rounded()))
    }

    /// Keeps the part between two planes across `axis`. Tells whether that has three corners or more.
    #[inline]
    pub fn keep_between(&mut self, axis: usize, [low, high]: [f64; 2]) -> Result<bool> {
        for (at, side) in [(low, Half::Above), (high, Half::Below)] {
            if self.corners.iter().any(|corner| side.sign() * offset(corner[axis], at) < 0.0) {
                self.cut(&AxisPlane { axis, at }, side)?;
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
    shard: FacetPart,
}

impl<Tag: Copy> Patch<Tag> {
    /// Adds the part of a triangle in a box, if it has one.
    pub fn add(&mut self, tag: Tag, corners: [Point; 3], [low, high]: Bounds) -> Result<()> {
        self.shard.start(&corners)?;
        // In the order in which the triangles were sorted into cells, for the same bits.
        for axis in [2, 1, 0] {
            if !self.shard.keep_between(axis, [low[axis], high[axis]])? {
                return Ok(());
            }
        }
        if self.polygons.is_empty() {
            self.anchor = self.shard.corners[0].map(|x| x.high).into();
        }
        self.polygons.push(tag, self.shard.offsets(self.anchor))
    }
}

/// Whether a convex polygon or a segment is wider than `noise`.
pub fn is_wide(part: &[Point], noise: Vector) -> bool {
    if let [from, to] = *part {
        return (0..2).any(|axis| (to[axis] - from[axis]).abs() > 2.0 * noise[axis]);
    }
    part[1..].windows(2).any(|side| {
        let corners = [part[0], side[0], side[1]];
        !is_thin(&corners, normal_of(&corners.map(Vector::from)), noise)
    })
}

/// The area of a convex polygon, or the length of a segment, with this unit normal.
pub fn size_of_part(part: &[Point], normal: Vector) -> f64 {
    let spoke = |corner: Point| Vector::from(corner) - Vector::from(part[0]);
    if let [_, to] = *part {
        return normal.cross(&spoke(to)).z;
    }
    part[1..].windows(2).map(|side| spoke(side[0]).cross(&spoke(side[1])).dot(&normal) / 2.0).sum()
}

/// The mean of the corners.
pub fn middle_of(part: &[Point]) -> Vector {
    part.iter().map(|&corner| Vector::from(corner)).sum::<Vector>() / part.len() as f64
}
