//! A half-space of the caller's, as a blade for corners in double-double.

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::cutting::Blade;
use crate::geometry::cutting::blades::between;
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::Vector;
use crate::numerics::double_double::{Dd, power_of_two_under};
use crate::{Context, Result};

/// A corner within so many rounding errors of a plane counts as in it, since a part so thin would have no volume.
const IN_PLANE_WITHIN: f64 = 4.0;

/// The points with `normal · x ≤ offset`, which are below the blade.
#[derive(Clone, Copy)]
pub struct ClippingPlane {
    /// Its largest entry is about 1.
    pub normal: Vector,
    offset: f64,
    /// The height up to which a corner counts as in the plane.
    pub slack: f64,
}

impl ClippingPlane {
    /// Checks rows of a normal and an offset.
    pub fn list(rows: &[impl AsRef<[f64]>], context: &Context) -> Result<Vec<Self>> {
        let mut list = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            list.try_push(Self::new(row.as_ref(), context.number(index))?)?;
        }
        Ok(list)
    }

    fn new(row: &[f64], number: i64) -> Result<Self> {
        let (name, last) = (if row.len() == 4 { "plane" } else { "line" }, row.len() - 1);
        if !row.iter().all(|entry| entry.is_finite()) {
            fail!(NotFinite, "{name} {number} is {row:?}");
        }
        let normal = Vector::from_fn(|axis, _| if axis < last { row[axis] } else { 0.0 });
        if !normal.amax().is_normal() {
            fail!(BadArgument, "{name} {number} has no normal: it is {row:?}");
        }
        let unit = power_of_two_under(normal.amax());
        Ok(Self { normal: normal / unit, offset: (row[last] / unit).clamp(-1e200, 1e200), slack: 0.0 })
    }

    /// Takes the rounding error of the corners along each axis.
    pub fn allow_for(&mut self, noise: Vector) {
        self.slack = IN_PLANE_WITHIN * self.normal.abs().dot(&noise);
    }

    /// False if a corner is surely inside, and not in the plane.
    #[inline]
    pub fn may_reach(&self, corner: &Extended) -> bool {
        self.rough_level(corner) >= -2.0 * self.slack
    }

    /// Where it is small, it is off by less than the slack.
    #[inline]
    fn rough_level(&self, corner: &Extended) -> f64 {
        self.normal.dot(&Vector::from(corner.map(|x| x.high))) - self.offset
    }

    fn level(&self, corner: &Extended) -> Dd {
        let add = |sum: Dd, axis: usize| sum + corner[axis].times(self.normal[axis]);
        (0..3).fold(Dd::from(-self.offset), add).normalized()
    }
}

impl Blade for ClippingPlane {
    type Corner = Extended;

    #[inline]
    fn height(&self, corner: &Extended) -> f64 {
        let rough = self.rough_level(corner);
        let level = if rough.abs() > 2.0 * self.slack { rough } else { self.level(corner).high };
        if level.abs() <= self.slack { 0.0 } else { level }
    }

    fn crossing(&self, below: &Extended, above: &Extended) -> Extended {
        let depth = self.level(below);
        let share = depth.over(depth - self.level(above));
        std::array::from_fn(|axis| between(below[axis], above[axis], share))
    }
}
