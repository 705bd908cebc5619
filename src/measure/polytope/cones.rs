//! The dense rule of a star-shaped polytope: a stored rule in the cone from one apex to each boundary triangle.
//!
//! A certificate stands for the check. The signed cones add up to the polytope. If none is negative, they therefore
//! fill it without overlap, and the rule is positive and exact. A cone that rounding has flattened is left out, as long as
//! all such cones together are under the tolerance.
//!
//! Rounded nodes stay inside for either of two reasons: a ball around the apex sees the whole boundary, or their own cone is
//! thick. A thin cone alone may lie along a face that the apex sees edge-on.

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

/// The largest share of the volume that cones without nodes may have, however coarse the rounding is.
const MOST_LEFT_OUT: f64 = 1e-4;

struct Apex {
    point: Point,
    local: Vector,
    /// The determinant that a cone must exceed to get nodes.
    least_cone: f64,
}

/// An apex whose cones fill the polytope.
struct Certificate {
    apex: Apex,
    /// The cones with nodes, and the sum of their determinants.
    count: usize,
    total: f64,
}

/// Six times the local volume of a triangle's cone, and a bound on twice the triangle's area.
#[inline]
fn cone(body: &Body, apex: Vector, triangle: [u32; 3]) -> (f64, f64) {
    let corners = corners_of(body.boundary.local_points, triangle);
    let normal = normal_of(&corners);
    (normal.dot(&(corners[0] - apex)), normal.abs().sum())
}

impl Apex {
    /// `None` if the cones without nodes add up to more than `allowed`.
    fn certify(self, body: &Body, triangles: &[[u32; 3]], mut allowed: f64) -> Option<Certificate> {
        let (mut count, mut total) = (0, 0.0);
        for &triangle in triangles {
            let (size, _) = cone(body, self.local, triangle);
            if size > self.least_cone {
                (count, total) = (count + 1, total + size);
            } else if size.abs() <= allowed {
                allowed -= size.abs();
            } else {
                return None;
            }
        }
        Some(Certificate { apex: self, count, total })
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
    let Some(Certificate { apex, count, total }) = find_apex(body, triangles, depth, context)? else {
        return Ok(None);
    };
    let rule = &mut sink.room(count * reference.len(), context)?.rule;
    // The weights add up to the volume, whatever cones were left out.
    let unit = body.volume / total;
    for &triangle in triangles {
        let (size, _) = cone(body, apex.local, triangle);
        if size > apex.least_cone {
            let [a, b, c] = triangle.map(|corner| body.boundary.points[corner as usize]);
            place(&reference, &[apex.point, a, b, c], size * unit, rule);
        }
    }
    Ok(Some(body.volume))
}

/// Tries a corner, which has the fewest cones; the mean of the corners; and the deepest point of the kernel. Each cone
/// must be `depth` thick, unless the apex is that deep under every triangle.
fn find_apex(
    body: &Body,
    triangles: &[[u32; 3]],
    depth: f64,
    context: &mut Context,
) -> Result<Option<Certificate>> {
    let (points, corner) = (body.boundary.local_points, triangles[0][1] as usize);
    let allowed =
        6.0 * body.local_volume * MOST_LEFT_OUT.min((context.options.tolerance + body.rounding) / 2.0);
    let thick_cone = MOST_DOUBLED_AREA * depth;
    let within = |local: Vector| {
        let point = body.frame.to_global(local.into());
        let local = body.frame.to_local(point).into();
        let mut cones = triangles.iter().map(|&triangle| cone(body, local, triangle));
        let is_deep = cones.all(|(size, doubled_area)| size >= depth * doubled_area);
        let least_cone = if is_deep { CONE_ROUNDING } else { thick_cone };
        Apex { point, local, least_cone }.certify(body, triangles, allowed)
    };
    let at_corner = Apex {
        point: body.boundary.points[corner],
        local: points[corner].into(),
        least_cone: LEAST_CORNER_CONE.max(thick_cone),
    };
    let mean = || points.iter().map(|&point| Vector::from(point)).sum::<Vector>() / points.len() as f64;
    if let Some(found) = at_corner.certify(body, triangles, allowed).or_else(|| within(mean())) {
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
