//! Recognizes a loop as a parallelogram, to within rounding.

use crate::geometry::primitives::simplex::is_thin;
use crate::geometry::primitives::vector::{Point, Vector};

/// Loops of more vertices are not looked at. This allows three hanging vertices on each side.
const MOST_VERTICES: usize = 16;

/// The fourth corner may be this many rounding errors from where the other three put it.
const CLOSES_WITHIN: f64 = 4.0;

/// In a parallelogram this many rounding errors wide, no stored node can be put outside by that.
const LEAST_WIDTH: f64 = 1e4;

/// A corner, the next, and the one before, if the simple loop is a parallelogram. Vertices may hang on its sides.
/// `noise` is one rounding error.
pub fn parallelogram(vertices: &[Point], noise: Vector) -> Option<[Point; 3]> {
    let count = vertices.len();
    if !(4..=MOST_VERTICES).contains(&count) {
        return None;
    }
    let is_straight = |places: [usize; 3], noise: Vector| {
        let points = places.map(|place| vertices[if place < count { place } else { place - count }]);
        let [a, b, c] = points.map(Vector::from);
        is_thin(&points, (b - a).cross(&(c - a)), noise)
    };
    let mut bends = (0..count).filter(|&at| count == 4 || !is_straight([at + count - 1, at, at + 1], noise));
    let places @ [i, j, k, l] = [bends.next()?, bends.next()?, bends.next()?, bends.next()?];
    let [a, b, c, d] = places.map(|place| Vector::from(vertices[place]));
    let is_side = |[from, to]: [usize; 2]| (from + 1..to).all(|at| is_straight([from, at, to], noise));
    let is_parallelogram = ((a - b) + (c - d)).abs() <= CLOSES_WITHIN * noise
        && [[i, j], [j, k], [k, l], [l, i + count]].into_iter().all(is_side)
        && !is_straight([i, j, l], LEAST_WIDTH * noise);
    is_parallelogram.then(|| [a, b, d].map(Point::from))
}
