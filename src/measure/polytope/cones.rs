//! The dense rule of a star-shaped polytope: a stored rule in the cone from one apex to each boundary triangle.
//!
//! A certificate stands for the check. The signed cones add up to the polytope. If none is negative, they therefore
//! fill it without overlap, and the rule is positive and exact. A cone that rounding has flattened is left out, as long as
//! all such cones together are under the tolerance.

use super::Body;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{place, tetrahedron_reference};
use crate::geometry::primitives::vector::{Point, Vector, corners_of, lesser, normal_of};
use crate::measure::nodes::NodeSink;
use crate::numerics::linear_program::{HalfSpace, deepest_point};
use crate::space::PolynomialSpace;
use crate::{Context, Result};

/// With more triangles, a rule of cones would take far more memory than it saves time.
const MOST_CONES: usize = 1024;

/// In a polytope with less of its frame's volume of 8, the cones' rounding errors would show. A tetrahedron has over 1.
const LEAST_VOLUME: f64 = 0.05;

/// Twice the area of a triangle in the frame's box is under this.
const MOST_DOUBLED_AREA: f64 = 7.0;

/// From a corner, a cone under this local determinant would be a sliver whose nodes hug the boundary.
const LEAST_CORNER_CONE: f64 = 1e-6;

/// A local determinant is rounded by less than this.
const CONE_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// An apex, and what a cone from it needs to hold nodes.
struct Apex {
    point: Point,
    local: Vector,
    /// The least determinant, and the least height of the apex over the triangle's plane.
    least_cone: f64,
    least_height: f64,
}

impl Apex {
    /// Six times the local volume of a triangle's cone, and whether the cone gets nodes.
    #[inline]
    fn cone(&self, body: &Body, triangle: [u32; 3]) -> (f64, bool) {
        let corners = corners_of(body.boundary.local_points, triangle);
        let normal = normal_of(&corners);
        let size = normal.dot(&(corners[0] - self.local));
        (size, size > self.least_cone + self.least_height * normal.abs().sum())
    }

    /// The number of cones with nodes, if the others add up to less than `allowed`.
    fn certify(&self, body: &Body, triangles: &[[u32; 3]], mut allowed: f64) -> Option<usize> {
        triangles.iter().try_fold(0, |count, &triangle| {
            let (size, is_kept) = self.cone(body, triangle);
            allowed -= if is_kept { 0.0 } else { size.abs() };
            (allowed >= 0.0).then_some(count + usize::from(is_kept))
        })
    }
}

/// Appends the rule and returns the volume, if some apex has the certificate.
pub fn place_cones(
    body: &Body,
    triangles: &[[u32; 3]],
    space: PolynomialSpace,
    sink: &mut dyn NodeSink,
    context: &mut Context,
) -> Result<Option<f64>> {
    if triangles.len() > MOST_CONES || body.local_volume < LEAST_VOLUME {
        return Ok(None);
    }
    let reference = tetrahedron_reference(space.total_degree())?;
    // A node is at least the least share times as deep as a ball that it is drawn toward.
    let depth = body.margins.nodes.norm() / reference.iter().flat_map(|node| node.0).fold(1.0, lesser);
    let Some((apex, count)) = find_apex(body, triangles, depth, context)? else { return Ok(None) };
    let rule = &mut sink.room(count * reference.len(), context)?.rule;
    let (unit, mut volume) = (body.volume / body.local_volume / 6.0, 0.0);
    for &triangle in triangles {
        if let (size, true) = apex.cone(body, triangle) {
            let [a, b, c] = triangle.map(|corner| body.boundary.points[corner as usize]);
            place(&reference, &[apex.point, a, b, c], size * unit, rule);
            volume += size * unit;
        }
    }
    Ok(Some(volume))
}

/// Tries a corner, which has the fewest cones; the mean of the corners; and the deepest point of the kernel. From a
/// corner, each cone must be `depth` thick. Any other apex must be that deep under each triangle.
fn find_apex(
    body: &Body,
    triangles: &[[u32; 3]],
    depth: f64,
    context: &mut Context,
) -> Result<Option<(Apex, usize)>> {
    let (points, corner) = (body.boundary.local_points, triangles[0][1] as usize);
    let allowed = 6.0 * body.local_volume * (context.options.tolerance + body.rounding) / 2.0;
    let certified = |apex: Apex| apex.certify(body, triangles, allowed).map(|count| (apex, count));
    let within = |local: Vector| {
        let point = body.frame.to_global(local.into());
        certified(Apex {
            point,
            local: body.frame.to_local(point).into(),
            least_cone: CONE_ROUNDING,
            least_height: depth,
        })
    };
    let least_cone = LEAST_CORNER_CONE.max(MOST_DOUBLED_AREA * depth);
    let at_corner = Apex {
        point: body.boundary.points[corner],
        local: points[corner].into(),
        least_cone,
        least_height: 0.0,
    };
    let mean = || points.iter().map(|&point| Vector::from(point)).sum::<Vector>() / points.len() as f64;
    if let Some(found) = certified(at_corner).or_else(|| within(mean())) {
        return Ok(Some(found));
    }
    let mut half_spaces = Vec::new();
    half_spaces.make_room(triangles.len())?;
    half_spaces.extend(triangles.iter().filter_map(|&triangle| {
        let corners = corners_of(points, triangle);
        let normal = normal_of(&corners).try_normalize(CONE_ROUNDING)?;
        Some(HalfSpace { normal: normal.into(), offset: normal.dot(&corners[0]) })
    }));
    Ok(within(deepest_point(&half_spaces, context)?.0.into()))
}
