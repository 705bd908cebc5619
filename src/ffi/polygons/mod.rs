//! Rules on polygons of the plane.

use super::arrays::{checked_count, input};
use super::call::{Call, run, size_at, size_in_space, unsigned_degree};
use super::destination::{Destination, RawRule};
use super::types::{tfq_options, tfq_report};

/// (degree+1)(degree+2)/2, which is tfq_polygon_space_size for the polynomials of a total degree, or -1 for a bad degree.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_polygon_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_DEGREE, crate::polygon_rule_size)
}

/// The dimension of the options' space in x and y, or -1 for a bad degree or bad options. It is a capacity that is
/// always enough for tfq_polygon_rule and tfq_polygon_rule_with_holes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_polygon_space_size(degree: i32, options: *const tfq_options) -> i64 {
    // SAFETY: the header's contract.
    unsafe { size_in_space(degree, options, crate::polygon_space_size) }
}

/// A positive interior rule on a polygon of the plane, convex or not, turning either way.
///
/// vertices has 2 * vertex_count coordinates, in order around the polygon. nodes has room for 2 * capacity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_polygon_rule(
    vertices: *const f64,
    vertex_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let work = |mut call: Call| {
        let convention = call.settings.convention;
        // SAFETY: the header's contract.
        let (destination, vertices) = unsafe {
            (
                Destination::new(convention, &RawRule { nodes, weights, capacity, node_count })?,
                convention.points::<2>("vertices", vertices, checked_count("vertex_count", vertex_count)?)?,
            )
        };
        let (degree, options) = (unsigned_degree(degree)?, &call.settings.options);
        destination
            .write(call.workspace.polygon_rule(vertices, degree, options, &mut call.progress)?, call.findings)
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// As tfq_polygon_rule, on the region inside an odd number of rings, such as an outline and its holes.
///
/// vertices has the rings one after another. Ring r starts at the vertex ring_offsets[r], and the last of the
/// ring_count + 1 offsets is just past the last vertex. Rings may come in any order, turn either way and touch, but
/// not cross.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_polygon_rule_with_holes(
    vertices: *const f64,
    vertex_count: i64,
    ring_offsets: *const i64,
    ring_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let work = |mut call: Call| {
        let (convention, rings) = (call.settings.convention, checked_count("ring_count", ring_count)?);
        // SAFETY: the header's contract.
        let (destination, vertices, offsets) = unsafe {
            (
                Destination::new(convention, &RawRule { nodes, weights, capacity, node_count })?,
                convention.points::<2>("vertices", vertices, checked_count("vertex_count", vertex_count)?)?,
                input("ring_offsets", ring_offsets, if rings == 0 { 0 } else { rings + 1 })?,
            )
        };
        let (degree, options) = (unsigned_degree(degree)?, &call.settings.options);
        let offsets = (offsets, convention.index_base);
        let rule = call.workspace.rule_on_rings(
            vertices,
            offsets,
            degree,
            options,
            &mut crate::Context::new(&call.settings.options, &mut call.progress)?,
        )?;
        destination.write(rule, call.findings)
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}
