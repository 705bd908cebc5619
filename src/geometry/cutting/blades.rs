//! Planes that cut: a quick one in doubles, and in double-double one across an axis and that of a facet.

use super::Blade;
use crate::geometry::primitives::simplex::{Extended, doubled_area, rounded};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, greater, lesser};
use crate::numerics::double_double::{Dd, power_of_two_under};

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

/// The plane of a triangle, or the upright one of an edge in z = 0. Its heights have the true sign, and it passes
/// exactly through the given corners, so two facets agree on where they meet however flat the angle between them.
#[derive(Clone, Copy, Default)]
pub struct FacetPlane {
    /// By the right-hand rule, or to the right of an edge.
    pub unit: Vector,
    /// Along `unit`, with its largest entry about 1.
    normal: Extended,
    length: f64,
    /// The error of each entry of `normal`.
    doubt: Vector,
    through: Point,
    /// The level of the plane over `through`.
    shift: f64,
}

impl FacetPlane {
    /// `None` unless the two or three corners span a line or a plane.
    pub fn of(corners: &[Point]) -> Option<Self> {
        let side = |end: usize| (Vector::from(corners[end]) - Vector::from(corners[0])).abs();
        let (normal, terms) = match *corners {
            [a, b] => ([Dd::sum(b[1], -a[1]), Dd::sum(a[0], -b[0]), Dd::ZERO], side(1).yxz()),
            [a, b, c] => {
                let (u, v) = (side(1), side(2));
                (doubled_area(&[a, b, c]), u.yzx().component_mul(&v.zxy()) + u.zxy().component_mul(&v.yzx()))
            }
            _ => return None,
        };
        let largest = rounded(normal).amax();
        (largest.is_normal() && largest > ARITHMETIC_NOISE * terms.max()).then(|| {
            let scale = power_of_two_under(largest).recip();
            let normal = normal.map(|entry| entry.scaled(scale));
            let (length, doubt) = (rounded(normal).norm(), terms * scale * ARITHMETIC_NOISE);
            Self { unit: rounded(normal) / length, normal, length, doubt, through: corners[0], shift: 0.0 }
        })
    }

    /// The plane with a given unit normal.
    pub fn across(unit: Vector, through: Point) -> Self {
        let normal = Point::from(unit).map(Dd::from);
        Self { unit, normal, length: 1.0, doubt: unit.abs() * ARITHMETIC_NOISE, through, shift: 0.0 }
    }

    /// The plane that is `distance` above this one.
    pub fn shifted(&self, distance: f64) -> Self {
        Self { shift: self.shift + distance * self.length, ..*self }
    }

    /// The signed distance of a point, to within the rounding of its offset from the facet.
    #[inline]
    pub fn distance(&self, point: Point) -> f64 {
        self.unit.dot(&(Vector::from(point) - Vector::from(self.through))) - self.shift / self.length
    }

    /// The same to all digits, however small it is.
    pub fn exact_distance(&self, point: Point) -> f64 {
        self.level(&point.map(Dd::from)).high / self.length
    }

    /// False only if a box is farther than `margin` from the plane. That must cover the rounding of the box's corners.
    #[inline]
    pub fn may_meet(&self, [low, high]: &Bounds, margin: f64) -> bool {
        let (mut least, mut most) = (-self.shift, -self.shift);
        for k in 0..3 {
            let [a, b] = [
                self.normal[k].high * (low[k] - self.through[k]),
                self.normal[k].high * (high[k] - self.through[k]),
            ];
            (least, most) = (least + lesser(a, b), most + greater(a, b));
        }
        greater(least, -most) <= margin * self.length
    }

    #[inline]
    fn level(&self, corner: &Extended) -> Dd {
        let term = |k: usize| self.normal[k] * (corner[k] - Dd::from(self.through[k])).normalized();
        (term(0) + term(1) + term(2) - Dd::from(self.shift)).normalized()
    }
}

impl Blade for FacetPlane {
    type Corner = Extended;

    #[inline]
    fn height(&self, corner: &Extended) -> f64 {
        let way = Vector::from_fn(|k, _| offset(corner[k], self.through[k]));
        let terms = Vector::from_fn(|k, _| self.normal[k].high * way[k]);
        let rough = terms.sum() - self.shift;
        if rough.abs() > 8.0 * f64::EPSILON * terms.abs().sum() {
            return rough;
        }
        let level = self.level(corner).high;
        if level.abs() > self.doubt.dot(&way.abs()) { level } else { 0.0 }
    }

    fn crossing(&self, below: &Extended, above: &Extended) -> Extended {
        let depth = self.level(below);
        let share = depth.over(depth - self.level(above));
        let at = |axis: usize| between(below[axis], above[axis], share);
        [at(0), at(1), at(2)]
    }
}
