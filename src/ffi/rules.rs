//! Rules on one solid, on tetrahedra, on a polygon, and from another rule.

use super::arrays::{Convention, Output, RawFaces, RuleOutput, checked_count, checked_face_count, input};
use super::call::{Call, Findings, run, size_or_minus_one, unsigned_degree};
use super::types::{tfq_options, tfq_report};
use crate::error::checked_degree;
use crate::memory::Grow;
use crate::{Options, Polyhedron, Progress, Result, Rule, Workspace};

/// The four arguments that receive a rule.
struct RawRule {
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_count: *mut i64,
}

/// Those arguments, checked.
struct Destination<const D: usize> {
    arrays: RuleOutput<D>,
    node_count: Output<i64>,
}

impl<const D: usize> Destination<D> {
    /// # Safety
    /// The arguments are as the header describes them.
    unsafe fn new(convention: Convention, raw: &RawRule) -> Result<Self> {
        // SAFETY: the caller's promise.
        unsafe {
            let arrays = RuleOutput::new(convention, raw.nodes, raw.weights, raw.capacity)?;
            Ok(Self { arrays, node_count: Output::required("node_count", raw.node_count, 1)? })
        }
    }

    fn write(mut self, rule: &Rule<D>, findings: &mut Findings) -> Result<()> {
        findings.require_capacity(self.arrays.capacity(), rule.len(), "nodes")?;
        self.arrays.write(0, &rule.nodes, &rule.weights);
        self.node_count.write(0, [rule.len() as i64]);
        Ok(())
    }
}

/// # Safety
/// The arguments are as the header describes them.
unsafe fn rule_of_solid(
    call: &mut Call,
    make: for<'w> fn(&'w mut Workspace, &Polyhedron, u32, &Options, &mut Progress) -> Result<&'w Rule>,
    solid: &RawFaces,
    degree: i32,
    output: &RawRule,
) -> Result<()> {
    let convention = call.settings.convention;
    // SAFETY: the caller's promise.
    let (destination, solid) = unsafe { (Destination::new(convention, output)?, convention.solid(solid)?) };
    let rule =
        make(call.workspace, &solid, unsigned_degree(degree)?, &call.settings.options, &mut call.progress)?;
    destination.write(rule, call.findings)
}

fn size_at(degree: i32, limit: u32, size: impl FnOnce(u32) -> usize) -> i64 {
    size_or_minus_one(|| Ok(size(checked_degree(unsigned_degree(degree)?, limit)? as u32)))
}

/// N = (degree+1)(degree+2)(degree+3)/6, or -1 for a bad degree. It is a capacity that is always enough for
/// tfq_rule, tfq_compact_rule and tfq_compress_rule, and the number of moments and of exponents.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_DEGREE, crate::rule_size)
}

/// A rule on a solid: at most N nodes strictly inside, positive weights, exact to the degree.
///
/// A capacity of tfq_rule_size(degree) is always enough, and a smaller one does if the rule fits. Only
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
    let solid = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    let output = RawRule { nodes, weights, capacity, node_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |mut call| {
            rule_of_solid(&mut call, Workspace::rule, &solid, degree, &output)?;
            call.settings.send_candidates(call.workspace.candidates());
            Ok(())
        })
    }
}

/// As tfq_rule, with the same promises and far fewer nodes: about those of the best rule on one tetrahedron.
/// It takes longer to make. The options' effort trades time for nodes.
#[cfg(any())]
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
    let solid = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    let output = RawRule { nodes, weights, capacity, node_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |mut call| {
            rule_of_solid(&mut call, Workspace::compact_rule, &solid, degree, &output)
        })
    }
}

/// The nodes of tfq_box_rule, or -1 for a bad degree.
#[cfg(any())]
#[unsafe(no_mangle)]
pub extern "C" fn tfq_box_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_DEGREE, crate::box_rule_size)
}

/// A rule that is NEITHER POSITIVE NOR INTERIOR: tfq_box_rule_size(degree) fixed nodes in a box around the
/// solid, with signed weights, exact to the degree. It is the quickest to make, and is for integrands that
/// are defined outside the solid too.
#[cfg(any())]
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
    let solid = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    let output = RawRule { nodes, weights, capacity, node_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |mut call| {
            rule_of_solid(&mut call, Workspace::box_rule, &solid, degree, &output)
        })
    }
}

/// A capacity that is always enough for tfq_star_rule on faces with these offsets, in either index base.
/// Returns -1 for bad arguments.
#[cfg(any())]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_star_rule_capacity(
    face_offsets: *const i64,
    face_count: i64,
    degree: i32,
) -> i64 {
    size_or_minus_one(|| {
        // SAFETY: the header's contract.
        let offsets = unsafe { input("face_offsets", face_offsets, checked_face_count(face_count)? + 1) }?;
        crate::rules::star::star_rule_capacity(offsets, unsigned_degree(degree)?)
    })
}

/// The composite rule on the tetrahedra between a solid's faces and a centre that sees them all. It is
/// positive and interior, has many more than N nodes, and goes up to TFQ_MAX_COMPOSITE_DEGREE. A solid with
/// no such centre gets TFQ_NOT_STAR_SHAPED.
#[cfg(any())]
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
    let solid = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    let output = RawRule { nodes, weights, capacity, node_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |mut call| {
            rule_of_solid(&mut call, Workspace::star_rule, &solid, degree, &output)
        })
    }
}

/// The nodes that a composite rule has on one tetrahedron, or -1 for a bad degree.
#[cfg(any())]
#[unsafe(no_mangle)]
pub extern "C" fn tfq_tetrahedron_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_COMPOSITE_DEGREE, crate::tetrahedron_rule_size)
}

/// The composite rule on given tetrahedra, which may turn either way. It is positive and interior, and goes
/// up to TFQ_MAX_COMPOSITE_DEGREE.
///
/// tetrahedra has 4 * tetrahedron_count vertex numbers, in the options' layout. A capacity of
/// tetrahedron_count * tfq_tetrahedron_rule_size(degree) is always enough.
#[cfg(any())]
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
    let work = |mut call: Call| {
        let convention = call.settings.convention;
        let vertex_count = checked_count("vertex_count", vertex_count)?;
        let count = checked_count("tetrahedron_count", tetrahedron_count)?;
        // SAFETY: the header's contract.
        let (destination, vertices, corners) = unsafe {
            (
                Destination::new(convention, &RawRule { nodes, weights, capacity, node_count })?,
                convention.points("vertices", vertices, vertex_count)?,
                input("tetrahedra", tetrahedra, 4 * count)?,
            )
        };
        let mut transposed: Vec<[i64; 4]> = Vec::new();
        let rows = if convention.column_major {
            transposed
                .assign((0..count).map(|row| std::array::from_fn(|column| corners[column * count + row])))?;
            &transposed
        } else {
            corners.as_chunks().0
        };
        let tetrahedra = crate::Tetrahedra::new(vertices, rows).with_index_base(convention.index_base);
        let (degree, options) = (unsigned_degree(degree)?, &call.settings.options);
        let rule = call.workspace.composite_rule(&tetrahedra, degree, options, &mut call.progress)?;
        destination.write(rule, call.findings)
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// Compresses a positive rule to at most N of its own nodes, with new positive weights that give every
/// polynomial of the degree the same sum.
///
/// input_nodes has 3 * input_count coordinates, and input_weights input_count weights. indices may be NULL;
/// otherwise it has room for capacity numbers, and receives the place of each kept node in the input.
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
    let work = |mut call: Call| {
        let convention = call.settings.convention;
        let count = checked_count("input_count", input_count)?;
        // SAFETY: the header's contract.
        let (destination, mut indices, nodes, weights) = unsafe {
            (
                Destination::new(convention, &RawRule { nodes, weights, capacity, node_count })?,
                Output::optional("indices", indices, capacity as usize)?,
                convention.points("input_nodes", input_nodes, count)?,
                input("input_weights", input_weights, count)?,
            )
        };
        let (degree, options) = (unsigned_degree(degree)?, &call.settings.options);
        let compressed = call.workspace.compress_rule(nodes, weights, degree, options, &mut call.progress)?;
        destination.write(&compressed.rule, call.findings)?;
        indices.write(0, compressed.indices.iter().map(|&index| index as i64 + convention.index_base as i64));
        Ok(())
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// (degree+1)(degree+2)/2, a capacity that is always enough for tfq_polygon_rule, or -1 for a bad degree.
#[cfg(any())]
#[unsafe(no_mangle)]
pub extern "C" fn tfq_polygon_rule_size(degree: i32) -> i64 {
    size_at(degree, crate::MAX_DEGREE, crate::polygon_rule_size)
}

/// A positive interior rule on a polygon of the plane, convex or not, turning either way.
///
/// vertices has 2 * vertex_count coordinates, in order around the polygon. nodes has room for 2 * capacity.
#[cfg(any())]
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
