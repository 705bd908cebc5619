//! The inside of a closed surface, decided without any tolerance, for where rounding leaves [`super::interior`] in doubt.
//!
//! A ray along a coordinate axis counts the triangles that it passes through. Every test is the sign of a determinant
//! of the given coordinates, which is computed exactly (Shewchuk, "Adaptive precision floating-point arithmetic and
//! fast robust geometric predicates", 1997).

use robust::{Coord, Coord3D, orient2d, orient3d};

use crate::geometry::primitives::vector::{Point, Vector, bounds_of, greater, lesser, normal_of};
use crate::numerics::double_double::power_of_two_under;

/// Barycentric coordinates of the points tried in a triangle, which no regular shape favours.
pub const TRIALS: [[f64; 2]; 3] = [[0.31, 0.28], [0.22, 0.47], [0.53, 0.19]];

/// The points on either side of a triangle start one rounding error apart, and that is doubled at most so often.
const MOST_DOUBLINGS: i32 = 64;

/// How often outward triangles wind around a point, in coordinates of a size about 1. None if the point lies on a
/// triangle, or the rays along all axes meet an edge.
pub fn winding_number(triangles: impl Iterator<Item = [Point; 3]> + Clone, point: Point) -> Option<i32> {
    (0..3).find_map(|axis| {
        let ray = Ray { start: point, axis, scale: 1.0 };
        triangles.clone().map(|triangle| ray.passage(triangle)).sum()
    })
}

/// Whether `target`, one of the `triangles` of a closed surface, turns outward by the even-odd rule. None if all the
/// rays tried meet an edge, or another triangle too near to it.
pub fn turns_outward(
    triangles: impl Iterator<Item = [Point; 3]> + Clone,
    target: [Point; 3],
) -> Option<bool> {
    let largest = target.as_flattened().iter().map(|x| x.abs()).fold(f64::MIN_POSITIVE, greater);
    let scale = power_of_two_under(largest).recip();
    let own @ [a, b, c] = target.map(|corner| Vector::from(corner) * scale);
    let axis = normal_of(&own).iamax();
    let [low, high] = bounds_of(own.map(Point::from));
    let least_step = f64::EPSILON * low[axis].abs().max(high[axis].abs()).max(f64::EPSILON.powi(3));
    TRIALS.into_iter().find_map(|[p, q]| {
        let point = a + (b - a) * p + (c - a) * q;
        let ray = |offset: f64| Ray { start: (point + Vector::ith(axis, offset)).into(), axis, scale };
        let (faces_up, rays) = (0..MOST_DOUBLINGS).find_map(|doublings| {
            let rays @ [below, above] = [-1.0, 1.0].map(|side| ray(side * least_step * 2f64.powi(doublings)));
            let passage = below.passage(target)?;
            (passage != 0 && above.passage(target)? == 0).then_some((passage > 0, rays))
        })?;
        let count =
            |ray: Ray| triangles.clone().map(|own| Some(ray.passage(own)?.abs())).sum::<Option<i32>>();
        let (below, above) = (count(rays[0])?, count(rays[1])?);
        (below == above + 1).then_some(faces_up == (above % 2 == 0))
    })
}

/// A ray up an axis, in coordinates that are scaled by a power of two so that no determinant overflows.
#[derive(Clone, Copy)]
struct Ray {
    start: Point,
    axis: usize,
    scale: f64,
}

impl Ray {
    /// 1 if it passes through the triangle along that one's normal, -1 if against it, and 0 if not at all. None is a tie.
    fn passage(&self, triangle: [Point; 3]) -> Option<i32> {
        let seen = |point: Point, scale: f64| {
            let [x, y, z] = [1, 2, 0].map(|k| point[(self.axis + k) % 3] * scale);
            Coord3D { x, y, z }
        };
        let (start, corners) = (seen(self.start, 1.0), triangle.map(|corner| seen(corner, self.scale)));
        let [at, a, b, c] =
            [start, corners[0], corners[1], corners[2]].map(|Coord3D { x, y, .. }| Coord { x, y });
        let beside =
            |at: f64, p: f64, q: f64, r: f64| at < lesser(lesser(p, q), r) || at > greater(greater(p, q), r);
        if beside(at.x, a.x, b.x, c.x) || beside(at.y, a.y, b.y, c.y) {
            return Some(0);
        }
        let turns = [orient2d(a, b, at), orient2d(b, c, at), orient2d(c, a, at)];
        let faces_up = turns.iter().any(|&turn| turn > 0.0);
        if faces_up && turns.iter().any(|&turn| turn < 0.0) {
            return Some(0);
        }
        // Positive for a point behind the triangle.
        let side = orient3d(corners[0], corners[1], corners[2], start);
        let is_clear = !turns.contains(&0.0) && side != 0.0 && side.is_finite();
        is_clear.then_some(i32::from((side > 0.0) == faces_up) * if faces_up { 1 } else { -1 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A tetrahedron far thinner than any tolerance, inside a large one and outside it.
    #[test]
    fn a_film_is_a_body_or_a_cavity() {
        let faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]];
        for (x, is_body) in [(0.0, false), (20.0, true)] {
            let film = [[x, 0.0, 0.0], [x + 1.0, 0.0, 0.0], [x, 1.0, 0.0], [x, 0.0, 1e-30]];
            let large = [[-1.0, -1.0, -1.0], [9.0, -1.0, -1.0], [-1.0, 9.0, -1.0], [-1.0, -1.0, 9.0]];
            let triangles =
                || [film, large].into_iter().flat_map(|body| faces.map(|face| face.map(|id| body[id])));
            assert_eq!(winding_number(triangles(), [x + 0.2, 0.3, 1e-31]), Some(if is_body { 1 } else { 2 }));
            for [a, b, c] in [faces[0], faces[2]].map(|face| face.map(|id| film[id])) {
                assert_eq!(turns_outward(triangles(), [a, b, c]), Some(is_body));
                assert_eq!(turns_outward(triangles(), [a, c, b]), Some(!is_body));
            }
        }
    }
}
