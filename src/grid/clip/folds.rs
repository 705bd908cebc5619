//! A closed surface without its folds.
//!
//! A fold that is small beside a solid may be large beside what clipping leaves of it. Each triangle is then cut where
//! others meet it, and the parts that have the solid behind them and the outside in front are kept. They close up to
//! within rounding, with T-junctions.

use super::caps::Faces;
use crate::base::memory::{Grow, collect};
use crate::geometry::cutting::blades::ThickPlane;
use crate::geometry::cutting::polygons::{Polygons, sides_of};
use crate::geometry::cutting::{Blade, Half};
use crate::geometry::primitives::boxes::overlap;
use crate::geometry::primitives::simplex::{Extended, is_thin};
use crate::geometry::primitives::vector::{
    Point, Vector, bounds_of, bounds_of_triangle, extent, noise_of, normal_of, unit_normal,
};
use crate::geometry::search::exact::winding_number;
use crate::numerics::double_double::{Dd, power_of_two_under};
use crate::{Context, Result};

/// Each triangle is compared with all others, so a surface of more faces is not tried.
pub const MOST_FACES: usize = 4096;

/// A triangle with its plane, in coordinates of a size about 1.
struct PlacedTriangle {
    corners: [Vector; 3],
    plane: ThickPlane,
}

impl PlacedTriangle {
    /// The planes through its sides that it is above.
    fn fences(&self) -> impl Iterator<Item = ThickPlane> {
        let fence = |[a, b]: [Vector; 2]| ThickPlane {
            normal: self.plane.normal.cross(&(b - a)).normalize(),
            through: a,
            ..self.plane
        };
        sides_of(&self.corners).map(fence)
    }

    fn is_level_with(&self, other: &Self) -> bool {
        self.plane.sides(&other.corners) == [false; 2] || other.plane.sides(&self.corners) == [false; 2]
    }
}

/// The vertices and the faces of the region that `faces` wind around at least once.
pub fn without_folds(
    vertices: &[Extended],
    faces: &Faces,
    context: &mut Context,
) -> Result<(Vec<Extended>, Faces)> {
    let point = |vertex: u32| vertices[vertex as usize].map(Dd::rounded);
    let bounds = bounds_of(faces.iter().flat_map(|((), face)| face).map(|&vertex| point(vertex)));
    let scale = power_of_two_under(extent(bounds).max()).recip();
    let (noise, mut closed, mut wide) = (noise_of(bounds) * scale, Vec::<[Point; 3]>::new(), Vec::new());
    for ((), face) in faces.iter() {
        for next in 2..face.len() {
            let corners = [0, next - 1, next].map(|place| Vector::from(point(face[place])) * scale);
            closed.try_push(corners.map(Point::from))?;
            if !is_thin(&corners.map(Point::from), normal_of(&corners), noise) {
                let plane = ThickPlane {
                    normal: unit_normal(&corners),
                    through: corners[0],
                    slack: 4.0 * noise.max(),
                };
                wide.try_push(PlacedTriangle { corners, plane })?;
            }
        }
    }
    let (mut kept, mut parts, mut halves) = (Polygons::default(), Polygons::default(), Polygons::default());
    for (index, own) in wide.iter().enumerate() {
        let is_near = |other: &&PlacedTriangle| {
            overlap(&bounds_of_triangle(&own.corners), &bounds_of_triangle(&other.corners), own.plane.slack)
        };
        parts.truncate(0);
        parts.push((), own.corners.into_iter())?;
        for other in wide.iter().filter(is_near) {
            let in_plane = other.corners.iter().filter(|corner| own.plane.height(corner) == 0.0).count();
            let is_level = own.is_level_with(other);
            let is_across = !is_level && (in_plane == 2 || own.plane.sides(&other.corners) == [true; 2]);
            for blade in other.fences().filter(|_| is_level).chain(is_across.then_some(other.plane)) {
                halves.truncate(0);
                for ((), part) in parts.iter() {
                    match blade.sides(part) {
                        [true, true] => [Half::Below, Half::Above]
                            .into_iter()
                            .try_for_each(|half| halves.push_part((), part, &blade, half))?,
                        _ => halves.push((), part.iter().copied())?,
                    }
                }
                std::mem::swap(&mut parts, &mut halves);
            }
        }
        let first = kept.len();
        for ((), part) in parts.iter() {
            context.poll()?;
            let (middle, step) =
                (part.iter().sum::<Vector>() / part.len() as f64, own.plane.normal * 2.0 * own.plane.slack);
            // The two points are off the middle, which a symmetric shape would put under an edge.
            let middle = middle + (part[0] - middle) * 0.137 + (part[1] - middle) * 0.059;
            let is_inside = |point: Vector| winding_number(closed.iter().copied(), point.into()) > Some(0);
            let has_it = |earlier: &PlacedTriangle| {
                let is_alike = own.is_level_with(earlier) && earlier.plane.normal.dot(&step) > 0.0;
                is_alike && earlier.fences().all(|fence| fence.height(&middle) > 0.0)
            };
            if is_inside(middle - step) && !is_inside(middle + step) && !wide[..index].iter().any(has_it) {
                kept.push((), part.iter().copied())?;
            }
        }
        if kept.len() == first + parts.len() {
            kept.truncate(first);
            kept.push((), own.corners.into_iter())?;
        }
    }
    numbered(&kept, scale)
}

/// Gives equal corners one number, and undoes their `scale`.
fn numbered(polygons: &Polygons<Vector, ()>, scale: f64) -> Result<(Vec<Extended>, Faces)> {
    let bits = |corner: &Vector| Point::from(corner / scale).map(f64::to_bits);
    let (mut distinct, mut faces) = (Vec::new(), Faces::default());
    polygons
        .iter()
        .flat_map(|((), polygon)| polygon)
        .try_for_each(|corner| distinct.try_push(bits(corner)))?;
    distinct.sort_unstable();
    distinct.dedup();
    for ((), polygon) in polygons.iter() {
        faces.push(
            (),
            polygon.iter().map(|corner| distinct.partition_point(|other| *other < bits(corner)) as u32),
        )?;
    }
    Ok((collect(distinct.iter().map(|bits| bits.map(|x| Dd::from(f64::from_bits(x)))))?, faces))
}
