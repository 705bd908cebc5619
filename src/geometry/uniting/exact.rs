//! Planes through points of an integer grid, and the points where such planes meet, without any rounding.
//!
//! Coordinates have 60 bits, so a normal has 123, a point where three planes meet has 434 over a denominator of 372, and
//! its height over a fourth plane has 560. Doubles decide first, wherever their error bound allows.

use crate::Result;
use crate::base::memory::collect;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent};
use crate::numerics::double_double::power_of_two_under;
use crate::numerics::integer::Integer;

/// No coordinate on the grid is as large.
pub const GRID_RADIUS: f64 = (1u64 << 60) as f64;

/// The doubles for a point, and a height that is computed from them, are off by less than this along each axis.
pub const GRID_BLUR: f64 = 16.0 * f64::EPSILON * GRID_RADIUS;

/// The map between the caller's coordinates and integers. A step is at most a 32nd of a rounding error.
pub struct IntegerGrid {
    origin: Vector,
    step: f64,
    /// For each axis, the given coordinates with their integers, by which they are sorted.
    given: [Vec<(i64, f64)>; 3],
}

impl IntegerGrid {
    /// The grid around some points, and the points on it. Doubles hold their integers exactly.
    pub fn around(points: &[Point]) -> Result<(Self, Vec<Point>)> {
        let bounds @ [low, high] = bounds_of(points.iter().copied());
        let size = extent(bounds).max();
        // Only far from 0 is the difference from a corner of the box exact, and only there is it needed.
        let origin = Vector::from_fn(|k, _| if low[k].max(-high[k]) > 2.0 * size { low[k] } else { 0.0 });
        let step = power_of_two_under(size) * 8.0 / GRID_RADIUS;
        let moved: Vec<Point> = collect(
            points.iter().map(|&point| ((Vector::from(point) - origin) / step).map(f64::round).into()),
        )?;
        let mut given: [Vec<_>; 3] = Default::default();
        for (axis, own) in given.iter_mut().enumerate() {
            *own = collect(moved.iter().zip(points).map(|(on, point)| (on[axis] as i64, point[axis])))?;
            own.sort_unstable_by_key(|&(on, coordinate)| (on, coordinate.to_bits()));
            own.dedup_by_key(|pair| pair.0);
        }
        Ok((Self { origin, step, given }, moved))
    }

    /// The point in the caller's coordinates. A coordinate that was given comes back with all its digits.
    pub fn to_caller(&self, on: [i64; 3]) -> Point {
        std::array::from_fn(|axis| match self.given[axis].binary_search_by_key(&on[axis], |pair| pair.0) {
            Ok(place) => self.given[axis][place].1,
            Err(_) => self.origin[axis] + on[axis] as f64 * self.step,
        })
    }
}

fn integers(point: Vector) -> [i128; 3] {
    Point::from(point).map(|x| i128::from(x as i64))
}

fn cross<T: Copy + std::ops::Mul<Output = T> + std::ops::Sub<Output = T>>(a: &[T; 3], b: &[T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn dot(a: &[Integer; 3], b: &[Integer; 3]) -> Integer {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn way(from: Vector, to: Vector) -> [i128; 3] {
    let (from, to) = (integers(from), integers(to));
    [0, 1, 2].map(|axis| to[axis] - from[axis])
}

#[derive(Clone, Copy)]
pub struct ExactPlane {
    pub normal: [i128; 3],
    /// The normal in doubles.
    rough: Vector,
    through: Vector,
}

impl ExactPlane {
    fn new(normal: [i128; 3], through: Vector) -> Self {
        Self { normal, rough: normal.map(|x| x as f64).into(), through }
    }

    pub fn of_triangle([a, b, c]: [Vector; 3]) -> Self {
        Self::new(cross(&way(a, b), &way(a, c)), a)
    }

    /// The plane through a segment and along an axis. Seen from the end of that axis, its front is on the segment's left.
    #[inline]
    pub fn fence(from: Vector, to: Vector, axis: usize) -> Self {
        let (mut normal, mut rough, [u, v]) = ([0; 3], Vector::zeros(), [1, 2].map(|k| (axis + k) % 3));
        let along = |k: usize| i128::from(to[k] as i64 - from[k] as i64);
        (normal[u], normal[v], rough[u], rough[v]) = (-along(v), along(u), from[v] - to[v], to[u] - from[u]);
        Self { normal, rough, through: from }
    }

    /// The axis that is nearest to the normal.
    pub fn axis(&self) -> usize {
        self.rough.iamax()
    }

    /// The sign of the normal along an axis.
    pub fn facing(&self, axis: usize) -> i8 {
        self.normal[axis].signum() as i8
    }

    /// The side of a point that is known only in doubles, if that leaves no doubt.
    #[inline]
    pub fn rough_side(&self, point: Vector) -> Option<i8> {
        let height = self.rough.dot(&(point - self.through));
        (height.abs() > GRID_BLUR * self.rough.abs().sum()).then_some(if height > 0.0 { 1 } else { -1 })
    }

    /// The height of a point of the grid, times the length of the normal.
    pub fn height(&self, vertex: Vector) -> Integer {
        dot(&self.normal.map(Integer::from), &way(self.through, vertex).map(Integer::from))
    }

    /// 1 for a point of the grid that is in front, -1 for one behind, and 0 for one in the plane.
    #[inline]
    pub fn side_of_vertex(&self, vertex: Vector) -> i8 {
        self.rough_side(vertex).unwrap_or_else(|| {
            // Most ties are a corner of the plane's own triangle, or lie in a plane across an axis.
            let is_level = (0..3).all(|axis| self.normal[axis] == 0 || vertex[axis] == self.through[axis]);
            if is_level { 0 } else { self.height(vertex).sign() }
        })
    }

    /// As [`Self::side_of_vertex`], for any point.
    #[inline]
    pub fn side(&self, point: &ExactPoint) -> i8 {
        self.rough_side(point.rough).unwrap_or_else(|| {
            let (normal, offset) = self.equation();
            (dot(&normal, &point.numerators) - offset * point.denominator).sign()
        })
    }

    fn equation(&self) -> ([Integer; 3], Integer) {
        let normal = self.normal.map(Integer::from);
        (normal, dot(&normal, &integers(self.through).map(Integer::from)))
    }

    /// A name of the line in which two planes meet, which is the same for any two planes through it: the axis that it
    /// is nearest to, and its rounded places at the two ends of the grid.
    pub fn line_with(&self, other: &Self) -> (usize, [i64; 4]) {
        let ((own, own_offset), (others, other_offset)) = (self.equation(), other.equation());
        let direction = cross(&own, &others);
        let axis = (0..3).max_by(|&i, &j| direction[i].compare_magnitude(&direction[j])).unwrap_or(0);
        let ([u, v], sign) =
            ([1, 2].map(|k| (axis + k) % 3), Integer::from(i128::from(direction[axis].sign())));
        let at_zero = [
            (own_offset * others[v] - other_offset * own[v], direction[u]),
            (other_offset * own[u] - own_offset * others[u], direction[v]),
        ];
        let places = at_zero.map(|(place, slope)| {
            let rise = slope * Integer::from(GRID_RADIUS as i128);
            [place - rise, place + rise].map(|end| (end * sign).quotient(direction[axis].abs()))
        });
        (axis, [places[0][0], places[0][1], places[1][0], places[1][1]])
    }
}

/// A point with rational coordinates, within the box of the grid's points.
#[derive(Clone, Copy)]
pub struct ExactPoint {
    numerators: [Integer; 3],
    /// Positive.
    denominator: Integer,
    /// The point in doubles.
    pub rough: Vector,
}

impl ExactPoint {
    fn new(numerators: [Integer; 3], denominator: Integer) -> Self {
        let rough = Vector::from(numerators.map(Integer::to_f64)) / denominator.to_f64();
        if denominator.sign() > 0 {
            return Self { numerators, denominator, rough };
        }
        Self { numerators: numerators.map(|x| -x), denominator: -denominator, rough }
    }

    pub fn of_vertex(vertex: Vector) -> Self {
        Self { numerators: integers(vertex).map(Integer::from), denominator: 1.into(), rough: vertex }
    }

    /// The point between two of the grid whose distances from them are as `p` to `q`.
    pub fn between(ends: [Vector; 2], [p, q]: [Integer; 2]) -> Self {
        let [a, b] = ends.map(|end| integers(end).map(Integer::from));
        Self::new([0, 1, 2].map(|axis| a[axis] * q + b[axis] * p), p + q)
    }

    /// Where three planes meet. No two may be parallel, nor all three to one line.
    pub fn meeting(planes: [&ExactPlane; 3]) -> Self {
        let [(a, p), (b, q), (c, r)] = planes.map(ExactPlane::equation);
        let (bc, ca, ab) = (cross(&b, &c), cross(&c, &a), cross(&a, &b));
        Self::new([0, 1, 2].map(|k| bc[k] * p + ca[k] * q + ab[k] * r), dot(&a, &bc))
    }

    /// A point well inside a triangle, at a place that no regular shape favours.
    pub fn among(corners: [&Self; 3]) -> Self {
        let bits = corners.map(|corner| corner.denominator.bits());
        let longest = bits[0].max(bits[1]).max(bits[2]);
        let shares = [1_046_527, 1_299_709, 1_500_007].map(Integer::from);
        let weights = [0, 1, 2].map(|k| Integer::power_of_two(longest - bits[k]) * shares[k]);
        let numerators = [0, 1, 2].map(|axis| dot(&weights, &corners.map(|corner| corner.numerators[axis])));
        Self::new(numerators, dot(&weights, &corners.map(|corner| corner.denominator)))
    }

    /// The point of the grid just below it. Equal points give the same one, however they were made.
    pub fn rounded(&self) -> [i64; 3] {
        self.numerators.map(|x| x.quotient(self.denominator))
    }
}
