//! Planes that cut: a quick one in doubles, and one across an axis in double-double.

use super::Blade;
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::Vector;
use crate::numerics::double_double::Dd;

/// What is under this share of a side's coordinates is the error of double-double. Dropping it puts a corner exactly
/// on a plane where its side passes exactly through an edge of a grid.
const ARITHMETIC_NOISE: f64 = 1e-29;

/// A plane with a thickness, for corners in doubles.
#[derive(Clone, Copy)]
pub struct ThickPlane {
    /// Of length 1.
    pub normal: Vector,
    pub through: Vector,
    /// A point this near is taken to lie in the plane.
    pub slack: f64,
}

impl Blade for ThickPlane {
    type Corner = Vector;

    #[inline]
    fn height(&self, point: &Vector) -> f64 {
        let height = self.normal.dot(&(point - self.through));
        if height.abs() <= self.slack { 0.0 } else { height }
    }

    #[inline]
    fn crossing(&self, below: &Vector, above: &Vector) -> Vector {
        // From the nearer end, rounding errors are least, and an end of height 0 comes back as it is.
        let (depth, height) = (-self.height(below), self.height(above));
        let (near, far) = if depth <= height { (below, above) } else { (above, below) };
        near + (far - near) * (depth.min(height) / (depth + height))
    }
}

/// The plane where one coordinate has a given value. Its new corners lie exactly in it.
#[derive(Clone, Copy)]
pub struct AxisPlane {
    pub axis: usize,
    pub at: f64,
}

impl Blade for AxisPlane {
    type Corner = Extended;

    #[inline]
    fn height(&self, corner: &Extended) -> f64 {
        offset(corner[self.axis], self.at)
    }

    fn crossing(&self, below: &Extended, above: &Extended) -> Extended {
        let (axis, at) = (self.axis, Dd::from(self.at));
        let share = (at - below[axis]).normalized().over(above[axis] - below[axis]);
        std::array::from_fn(|k| if k == axis { at } else { between(below[k], above[k], share) })
    }
}

/// How far a normalized `x` is beyond a plane. The sign is exact.
#[inline(always)]
pub fn offset(x: Dd, plane: f64) -> f64 {
    (x.high - plane) + x.low
}

/// The coordinate at this share of the way.
#[inline]
pub fn between(from: Dd, to: Dd, share: Dd) -> Dd {
    if from == to {
        return from;
    }
    let Dd { high, low } = (from + share * (to - from).normalized()).normalized();
    let noise = ARITHMETIC_NOISE * (from.high.abs() + to.high.abs());
    let cleaned = |part: f64| if part.abs() < noise { 0.0 } else { part };
    Dd { high: cleaned(high), low: cleaned(low) }
}
