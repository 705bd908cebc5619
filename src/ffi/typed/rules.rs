//! One rule.

use super::buffers::{RawRule, RuleBuffers};
use crate::ffi::call::{Call, run, size_at, size_in_space, size_or_minus_one, unsigned_degree};
use crate::ffi::overlaps;
use crate::ffi::pointers::{Output, RawFaces, checked_count, checked_face_count, input};
use crate::ffi::types::{tfq_options, tfq_report};
use crate::{Options, Polyhedron, Progress, Result, Rule, Tetrahedra, Workspace};

/// # Safety
/// The arguments are as the header describes them.
unsafe fn rule_of_solid(
    call: &mut Call,
    make: for<'w> fn(&'w mut Workspace, &Polyhedron, u32, &Options, &mut Progress) -> Result<&'w Rule>,
    faces: RawFaces,
    degree: i32,
    output: RawRule,
    node_count: *mut i64,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let ((mut output, mut count), solid) = unsafe {
        (RuleBuffers::counted(call.convention, output, node_count)?, call.convention.solid(faces)?)
    };
    let rule = make(call.workspace, &solid, unsigned_degree(degree)?, &call.options, &mut call.progress)?;
    count.set(output.write(rule, call.findings)?)
}

/// N = (degree+1)(degree+2)(degree+3)/6, or -1 for a bad degree: tfq_space_size for the default space.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_DEGREE, crate::rule_size)
}

/// N, the dimension of the options' space at the degree, or -1 for a bad degree or bad options. It is a capacity
/// that is always enough for tfq_rule, tfq_compact_rule and tfq_compress_rule, and the number of moments and of
/// exponents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_space_size(degree: i32, options: *const tfq_options) -> i64 {
    // SAFETY: the header's contract.
    unsafe { size_in_space(degree, options, crate::space_size) }
}

/// A rule on a solid: at most N nodes strictly inside, positive weights, exact on the space.
///
/// A capacity of tfq_space_size is always enough, and a smaller one does if the rule fits. Only
/// TFQ_EXTRACTION_PIVOTED_QR gives weights that may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_rule(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            rule_of_solid(
                call,
                Workspace::rule,
                faces,
                degree,
                RawRule { nodes, weights, capacity },
                node_count,
            )?;
            call.send_candidates();
            Ok(())
        })
    }
}

/// As tfq_rule, with the same promises and far fewer nodes: about those of the best rule on one tetrahedron.
/// The options' effort trades time for nodes. The weights are positive whatever the extraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_compact_rule(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    let (make, output) = (Workspace::compact_rule, RawRule { nodes, weights, capacity });
    // SAFETY: the header's contract.
    unsafe { run(options, report, |call| rule_of_solid(call, make, faces, degree, output, node_count)) }
}

/// The nodes of tfq_box_rule, or -1 for a bad degree.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_box_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_DEGREE, crate::box_rule_size)
}

/// A rule that is NEITHER POSITIVE NOR INTERIOR: tfq_box_rule_size(degree) fixed nodes in the solid's
/// axis-parallel box, with signed weights, exact to the degree. It is quick to make, and is for
/// integrands that are defined in that whole box. It serves TFQ_SPACE_TOTAL alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_box_rule(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    let (make, output) = (Workspace::box_rule, RawRule { nodes, weights, capacity });
    // SAFETY: the header's contract.
    unsafe { run(options, report, |call| rule_of_solid(call, make, faces, degree, output, node_count)) }
}

/// A capacity that is enough for tfq_star_rule on faces with these offsets, in either index base, unless slits
/// are capped. Returns -1 for bad arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_star_rule_capacity(
    face_offsets: *const i64,
    face_count: i64,
    degree: i32,
) -> i64 {
    size_or_minus_one(|| {
        // SAFETY: the header's contract.
        let offsets = unsafe { input("face_offsets", face_offsets, checked_face_count(face_count)? + 1) }?;
        crate::api::composite::star_rule_capacity(offsets, unsigned_degree(degree)?)
    })
}

/// The composite rule on the tetrahedra between a solid's faces and a centre that sees them all. It is
/// positive and interior, has many more than N nodes, and goes up to TFQ_MAX_COMPOSITE_DEGREE. A solid with
/// no such centre gets TFQ_NOT_STAR_SHAPED. It serves TFQ_SPACE_TOTAL alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_star_rule(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    let (make, output) = (Workspace::star_rule, RawRule { nodes, weights, capacity });
    // SAFETY: the header's contract.
    unsafe { run(options, report, |call| rule_of_solid(call, make, faces, degree, output, node_count)) }
}

/// Carries a rule over to a solid whose vertices have moved. The result is the nearest rule that is positive,
/// interior and exact on the options' space. It has the same nodes in the same order, and for small moves it is
/// smooth in the vertices. Where the move is too large, the status is TFQ_MOVED_TOO_FAR: make a new rule then.
///
/// vertices are the moved ones. input_nodes has 3 * input_count coordinates, and input_weights input_count
/// weights. nodes and weights receive as many, and may be those same arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_refit_rule(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    degree: i32,
    input_nodes: *const f64,
    input_weights: *const f64,
    input_count: i64,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            overlaps::writes_last();
            let count = checked_count("input_count", input_count)?;
            let mut output =
                RuleBuffers::new(*convention, RawRule { nodes, weights, capacity: input_count })?;
            let (solid, degree) = (convention.solid(faces)?, unsigned_degree(degree)?);
            let nodes = convention.points::<3>("input_nodes", input_nodes, count)?;
            let weights = input("input_weights", input_weights, count)?;
            output
                .write(workspace.refit_rule(&solid, degree, nodes, weights, options, progress)?, findings)
                .map(drop)
        })
    }
}

/// The nodes that a composite rule has on one tetrahedron, or -1 for a bad degree.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_tetrahedron_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_COMPOSITE_DEGREE, crate::tetrahedron_rule_size)
}

/// The composite rule on given tetrahedra, which may turn either way. It is positive and interior, and goes
/// up to TFQ_MAX_COMPOSITE_DEGREE. It serves TFQ_SPACE_TOTAL alone.
///
/// tetrahedra has 4 * tetrahedron_count vertex numbers, in the options' layout. A capacity of
/// tetrahedron_count * tfq_tetrahedron_rule_size(degree) is always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_composite_rule(
    vertices: *const f64,
    vertex_count: i64,
    tetrahedra: *const i64,
    tetrahedron_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let output = RawRule { nodes, weights, capacity };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            let (mut output, mut count) = RuleBuffers::counted(*convention, output, node_count)?;
            let vertices =
                convention.points("vertices", vertices, checked_count("vertex_count", vertex_count)?)?;
            let corners =
                input("tetrahedra", tetrahedra, 4 * checked_count("tetrahedron_count", tetrahedron_count)?)?;
            let tetrahedra = match convention.column_major {
                true => Tetrahedra::column_major(vertices, corners),
                false => Tetrahedra::new(vertices, corners.as_chunks().0),
            };
            let (tetrahedra, degree) =
                (tetrahedra.with_index_base(convention.index_base), unsigned_degree(degree)?);
            count.set(
                output.write(workspace.composite_rule(&tetrahedra, degree, options, progress)?, findings)?,
            )
        })
    }
}

/// Compresses a positive rule to at most N of its own nodes, with new positive weights that give every
/// polynomial of the space the same sum, to the tolerance times the total weight times the polynomial's
/// largest value in the nodes' box.
///
/// input_nodes has 3 * input_count coordinates, and input_weights input_count weights, none negative.
/// indices may be NULL; otherwise it has room for capacity numbers, and receives the place of each kept node
/// in the input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_compress_rule(
    input_nodes: *const f64,
    input_weights: *const f64,
    input_count: i64,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    indices: *mut i64,
    capacity: i64,
    node_count: *mut i64,
    report: *mut tfq_report,
) -> i32 {
    let output = RawRule { nodes, weights, capacity };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            let (mut output, mut count) = RuleBuffers::counted(*convention, output, node_count)?;
            let mut indices = Output::optional("indices", indices, output.capacity())?;
            let nodes = convention.points::<3>(
                "input_nodes",
                input_nodes,
                checked_count("input_count", input_count)?,
            )?;
            let weights = input("input_weights", input_weights, nodes.len())?;
            let found =
                workspace.compress_rule(nodes, weights, unsigned_degree(degree)?, options, progress)?;
            count.set(output.write(&found.rule, findings)?)?;
            indices.write(0, found.indices.iter().map(|&index| index as i64 + convention.base()));
            Ok(())
        })
    }
}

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
    let output = RawRule { nodes, weights, capacity };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            let (mut output, mut count) = RuleBuffers::counted(*convention, output, node_count)?;
            let vertices =
                convention.points("vertices", vertices, checked_count("vertex_count", vertex_count)?)?;
            let rule = workspace.polygon_rule(vertices, unsigned_degree(degree)?, options, progress)?;
            count.set(output.write(rule, findings)?)
        })
    }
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
    let output = RawRule { nodes, weights, capacity };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            let (mut output, mut count) = RuleBuffers::counted(*convention, output, node_count)?;
            let vertices =
                convention.points("vertices", vertices, checked_count("vertex_count", vertex_count)?)?;
            let (rings, degree) = (checked_count("ring_count", ring_count)?, unsigned_degree(degree)?);
            let offsets = input("ring_offsets", ring_offsets, if rings == 0 { 0 } else { rings + 1 })?;
            let rule = workspace.polygon_rule_with_holes(vertices, offsets, degree, options, progress)?;
            count.set(output.write(rule, findings)?)
        })
    }
}
