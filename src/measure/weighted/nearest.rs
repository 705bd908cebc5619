//! The point of a simplex that is nearest to the origin, and the distance of a flat quadrilateral from it.

use crate::geometry::primitives::simplex::{Extended, rounded};
use crate::geometry::primitives::vector::{Vector, greater, lesser};
use crate::numerics::double_double::Dd;

#[inline]
fn cross(u: &Extended, v: &Extended) -> Extended {
    [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]].map(Dd::normalized)
}

#[inline]
pub fn determinant(a: &Extended, b: &Extended, c: &Extended) -> f64 {
    let normal = cross(a, b);
    (normal[0] * c[0] + normal[1] * c[1] + normal[2] * c[2]).rounded()
}

/// The point with these barycentric coordinates.
pub fn combine(corners: &[Extended], shares: &[f64]) -> Extended {
    [0, 1, 2].map(|axis| {
        corners
            .iter()
            .zip(shares)
            .fold(Dd::ZERO, |sum, (corner, &share)| sum + corner[axis].times(share))
            .normalized()
    })
}

/// The corners but one.
pub fn facet(corners: &[Extended], opposite: usize) -> [Extended; 3] {
    [0, 1, 2].map(|place| corners[(opposite + 1 + place.min(corners.len() - 2)) % corners.len()])
}

/// The barycentric coordinates of the nearest point, and its distance. Small ones keep their digits.
pub fn nearest_point(corners: &[Extended]) -> ([f64; 4], f64) {
    let count = corners.len();
    let parts = match corners {
        [a, b] => {
            let [a, b] = [a, b].map(|end| rounded(*end));
            [b.dot(&(b - a)), a.dot(&(a - b)), 0.0, 0.0]
        }
        [a, b, c] => {
            let [u, v, w] = [cross(b, c), cross(c, a), cross(a, b)];
            let normal = rounded([0, 1, 2].map(|axis| u[axis] + v[axis] + w[axis]));
            let [u, v, w] = [u, v, w].map(|area| rounded(area).dot(&normal));
            [u, v, w, 0.0]
        }
        [a, b, c, d] => {
            [determinant(b, c, d), determinant(c, a, d), determinant(a, b, d), determinant(b, a, c)]
        }
        _ => [1.0, 0.0, 0.0, 0.0],
    };
    let total: f64 = parts.iter().sum();
    let shares = parts.map(|part| part / total);
    let is_beyond = |corner: usize| shares[corner] < 0.0 || total == 0.0;
    if !(0..count).any(is_beyond) {
        return (shares, rounded(combine(corners, &shares)).norm());
    }
    let mut best = ([0.0; 4], f64::INFINITY);
    for opposite in (0..count).filter(|&corner| is_beyond(corner)) {
        let (own, distance) = nearest_point(&facet(corners, opposite)[..count - 1]);
        if distance < best.1 {
            best = ([0.0; 4], distance);
            (0..count - 1).for_each(|place| best.0[(opposite + 1 + place) % count] = own[place]);
        }
    }
    best
}

/// The distances of a convex loop's four sides, and about that of the whole. Sides may have no length, and the unit
/// `normal` is zero if there is no area.
pub fn loop_distances(corners: [Vector; 4], normal: &Vector) -> ([f64; 4], f64) {
    let (mut sides, mut turns, mut lengths) = ([0.0; 4], [0.0; 4], [0.0; 4]);
    for side in 0..4 {
        let (from, along) = (corners[side], corners[(side + 1) % 4] - corners[side]);
        lengths[side] = along.norm_squared();
        let share = lesser(greater(-from.dot(&along), 0.0) / greater(lengths[side], f64::MIN_POSITIVE), 1.0);
        (sides[side], turns[side]) = ((from + along * share).norm(), from.cross(&along).dot(normal));
    }
    let least = sides.into_iter().fold(f64::INFINITY, lesser);
    if turns.iter().any(|&turn| turn < 0.0) == turns.iter().any(|&turn| turn > 0.0) {
        return (sides, least);
    }
    // Rounding can make a sliver seem to lie under the origin, but no point of it is far from its sides.
    let width = lesser(greater(lengths[0], lengths[2]), greater(lengths[1], lengths[3])).sqrt();
    (sides, greater(normal.dot(&corners[0]).abs(), least - width))
}
