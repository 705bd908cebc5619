//! Rules on the cells, faces and edges of a mesh.

use super::arguments::{MeshPart, read_degrees, read_kind, read_mesh};
use super::ledger::Ledger;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::Job;
use crate::batch::subset::Selection;
use crate::ffi::arrays::{Output, RuleOutput, checked_capacity, checked_count, input};
use crate::ffi::call::{Call, run, size_at, size_or_minus_one, unsigned_degree};
use crate::ffi::options::Settings;
use crate::ffi::types::{tfq_mesh, tfq_options, tfq_report, tfq_subset};
use crate::mesh::cell_rules::{self, CellJob};
use crate::mesh::edge_rules::rules_on_edges;
use crate::mesh::face_rules::FaceJob;
use crate::mesh::face_signs::SignJob;
use crate::mesh::refit::{OldRules, RefitJob};
use crate::{EdgeKind, IndexBase, MAX_DEGREE, Mesh, Options, Result, Subset};

/// Edge kind: Gauss's rule, of degree / 2 + 1 nodes inside the edge.
pub const TFQ_EDGE_KIND_GAUSS: i32 = 0;
/// Edge kind: the Gauss-Lobatto rule, of one node more, with the first and the last at the edge's vertices.
pub const TFQ_EDGE_KIND_LOBATTO: i32 = 1;

/// The capacity that tfq_mesh_rules needs with the same arguments. Returns -1 for bad arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_capacity(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    kind: i32,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
) -> i64 {
    // SAFETY: the header's contract.
    size_or_minus_one(|| unsafe {
        Ok(cell_job(mesh, cells, kind, (degree, degrees), &Settings::read(options)?)?.capacity())
    })
}

/// # Safety
/// The arguments are as the header describes them, and stay unchanged for `'a`.
unsafe fn cell_job<'a>(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    kind: i32,
    (degree, degrees): (i32, *const i32),
    settings: &Settings,
) -> Result<CellJob<'a>> {
    // SAFETY: the caller's promise.
    unsafe {
        let (mesh, cells) = read_mesh(settings.convention, mesh, MeshPart::Cells, cells)?;
        CellJob::new(mesh, cells, read_kind(kind)?, read_degrees(degree, degrees, &cells)?, &settings.options)
    }
}

/// As tfq_mesh_capacity, for cell_count cells and a total degree. It needs no mesh, but is not enough for a
/// tensor-product space.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_rules_capacity(
    cell_count: i64,
    kind: i32,
    degree: i32,
    degrees: *const i32,
) -> i64 {
    size_or_minus_one(|| {
        let cells =
            Selection::new("cell", Subset::All, checked_count("cell_count", cell_count)?, IndexBase::Zero)?;
        // SAFETY: the header's contract.
        let degrees = unsafe { read_degrees(degree, degrees, &cells) }?;
        cell_rules::capacity(
            &Mesh::new(&[], &[], &[], &[], &[]),
            read_kind(kind)?,
            &cells,
            degrees,
            &Options::default(),
        )
    })
}

/// A rule for each cell of a mesh, on the options' threads. A cell's rule has the same bits as from the call
/// on that cell alone, whatever the threads or the subset. The cost does not depend on the other cells.
///
/// cells is the subset, or NULL for all; below, count is its length. The outputs follow its order.
/// kind is TFQ_KIND_DEFAULT, TFQ_KIND_COMPACT or TFQ_KIND_BOX. In the plane, the first two give the rule of
/// tfq_polygon_rule, and there is no box rule.
/// degrees is NULL, or count degrees that replace degree: one for each cell of the subset. In a tensor-product
/// space, a cell's degree holds along each axis that the options' axis_degrees leave open.
/// capacity must be at least tfq_mesh_capacity, even where the rules turn out smaller.
/// node_offsets receives count + 1 offsets: the i-th cell has the nodes node_offsets[i] .. node_offsets[i + 1].
/// statuses may be NULL; otherwise it receives the status of each of the count cells.
///
/// A bad or empty cell gets its status and no nodes, and does not stop the others. The call then returns
/// TFQ_SOME_FAILED, and the report counts and names those cells.
///
/// A fault in the arguments of the whole call is found before anything is written. TFQ_CANCELLED and
/// TFQ_OUT_OF_MEMORY stop the work midway, and leave valid outputs too: the first cells of the subset are
/// finished, and all later ones have that status and no nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_rules(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    kind: i32,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let work = |call: Call| {
        // SAFETY: the header's contract.
        let (job, mut output, ledger) = unsafe {
            let job = cell_job(mesh, cells, kind, (degree, degrees), call.settings)?;
            let output = RuleOutput::new(call.settings.convention, nodes, weights, capacity)?;
            let ledger = Ledger::new(&job.selection(), Some(node_offsets), statuses)?;
            (job, output, ledger)
        };
        call.findings.require_capacity(output.capacity(), job.capacity(), "nodes")?;
        ledger.run(call, &job, |first, values| output.write(first, &values.nodes, &values.weights))
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// tfq_refit_rule for each cell of a mesh whose vertices have moved. input_nodes, input_weights and input_offsets are what
/// tfq_mesh_rules gave for the same subset before the move, and input_capacity is the capacity of those arrays.
/// capacity must hold as many nodes as those rules have.
///
/// If no cell fails, node_offsets equals input_offsets. A cell that cannot follow gets TFQ_MOVED_TOO_FAR and no nodes,
/// and needs a new rule. All else is as in tfq_mesh_rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_refit_rules(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    input_nodes: *const f64,
    input_weights: *const f64,
    input_capacity: i64,
    input_offsets: *const i64,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let work = |call: Call| {
        let (Settings { convention, options, .. }, mut offsets) = (*call.settings, Vec::new());
        let input_capacity = checked_capacity(input_capacity)?;
        // SAFETY: the header's contract.
        let (job, mut output, ledger) = unsafe {
            let (mesh, cells) = read_mesh(convention, mesh, MeshPart::Cells, cells)?;
            let given = input("input_offsets", input_offsets, cells.len() + 1)?.iter();
            offsets.assign(given.map(|offset| offset.wrapping_sub(convention.index_base as i64) as usize))?;
            let old = OldRules {
                offsets: &offsets,
                nodes: convention.points("input_nodes", input_nodes, input_capacity)?,
                weights: input("input_weights", input_weights, input_capacity)?,
            };
            (
                RefitJob::new(mesh, cells, read_degrees(degree, degrees, &cells)?, old, &options)?,
                RuleOutput::new(convention, nodes, weights, capacity)?,
                Ledger::new(&cells, Some(node_offsets), statuses)?,
            )
        };
        call.findings.require_capacity(output.capacity(), job.capacity(), "nodes")?;
        ledger.run(call, &job, |first, values| output.write(first, &values.nodes, &values.weights))
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// The capacity that tfq_face_rules needs with the same arguments. Returns -1 for bad arguments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_face_rules_capacity(
    mesh: *const tfq_mesh,
    faces: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
) -> i64 {
    // SAFETY: the header's contract.
    size_or_minus_one(|| unsafe {
        Ok(face_job(mesh, faces, degree, degrees, &Settings::read(options)?)?.capacity())
    })
}

/// # Safety
/// The arguments are as the header describes them, and stay unchanged for `'a`.
unsafe fn face_job<'a>(
    mesh: *const tfq_mesh,
    faces: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    settings: &Settings,
) -> Result<FaceJob<'a>> {
    // SAFETY: the caller's promise.
    unsafe {
        let (mesh, faces) = read_mesh(settings.convention, mesh, MeshPart::Faces, faces)?;
        FaceJob::new(mesh, faces, read_degrees(degree, degrees, &faces)?, &settings.options)
    }
}

/// A positive rule on each face of a mesh. It depends on the face alone, so both neighbours share it. A
/// planar face gets at most tfq_polygon_rule_size(degree) nodes, and a warped one a rule on its fan. A face
/// of no area gets no nodes, and that is no failure.
///
/// Planar means planar to rounding, unless the options' flatness allows more. The fan of a warped face that is
/// not convex may fold. If only the errors of coarse data warp it, the face is taken as planar. Otherwise the fold
/// counts as mended, or the face fails with TFQ_SELF_INTERSECTION where that exceeds the options' mend.
/// Unlike other faces that fail, it keeps the nodes of its fan, which are right only for fluxes.
///
/// In a tensor-product space, the rule has the sum of the degrees along the axes that vary on the face. In the plane,
/// a face is an edge: it gets Gauss's rule, and its normal points to its right.
///
/// The mesh's cells are not read, and may be absent. capacity must be at least tfq_face_rules_capacity.
/// normals may be NULL; otherwise it is an array like nodes, and receives the unit normal at each node, by
/// the right-hand rule on the face's loop. All else is as in tfq_mesh_rules, with faces for cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_face_rules(
    mesh: *const tfq_mesh,
    faces: *const tfq_subset,
    degree: i32,
    degrees: *const i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    normals: *mut f64,
    capacity: i64,
    node_offsets: *mut i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let work = |call: Call| {
        let convention = call.settings.convention;
        // SAFETY: the header's contract.
        let (job, mut output, mut normals, ledger) = unsafe {
            let job = face_job(mesh, faces, degree, degrees, call.settings)?;
            let output = RuleOutput::new(convention, nodes, weights, capacity)?;
            let normals = Output::optional("normals", normals, 3 * output.capacity())?;
            let ledger = Ledger::new(&job.selection(), Some(node_offsets), statuses)?;
            (job, output, normals, ledger)
        };
        call.findings.require_capacity(output.capacity(), job.capacity(), "nodes")?;
        ledger.run(call, &job, |first, values| {
            output.write(first, &values.nodes, &values.weights);
            normals.write_rows(convention, first, &values.normals);
        })
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// Each cell's sign for each of its faces: 1 where the normal of tfq_face_rules leaves the cell, -1 where it
/// enters, and 0 for a face that does not count: one of no area, or one of two equal faces of the cell.
///
/// signs has room for capacity values. It receives one for each entry of cell_faces of the subset's cells,
/// packed in the subset's order; so for all cells it matches cell_faces. Signs in cell_faces play no part.
/// A cell that fails or is not reached gets zeros. Bad cell_offsets in the subset fail the whole call. All
/// else is as in tfq_mesh_rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_face_signs(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    options: *const tfq_options,
    signs: *mut i32,
    capacity: i64,
    statuses: *mut i32,
    report: *mut tfq_report,
) -> i32 {
    let work = |call: Call| {
        let convention = call.settings.convention;
        // SAFETY: the header's contract.
        let (job, mut output, ledger) = unsafe {
            let (mesh, cells) = read_mesh(convention, mesh, MeshPart::Cells, cells)?;
            (
                SignJob::new(mesh, cells)?,
                Output::required("signs", signs, checked_capacity(capacity)?)?,
                Ledger::new(&cells, None, statuses)?,
            )
        };
        call.findings.require_capacity(output.len(), job.sign_count, "signs")?;
        let mut written = 0;
        let outcome = ledger.run(call, &job, |first, values| {
            output.write(first, values.signs.iter().map(|&sign| i32::from(sign)));
            written = first + values.signs.len();
        });
        output.write(written, std::iter::repeat_n(0, job.sign_count - written));
        outcome
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

fn read_edge_kind(kind: i32) -> Result<EdgeKind> {
    match kind {
        TFQ_EDGE_KIND_GAUSS => Ok(EdgeKind::Gauss),
        TFQ_EDGE_KIND_LOBATTO => Ok(EdgeKind::Lobatto),
        _ => fail!(BadArgument, "kind is {kind}; it must be TFQ_EDGE_KIND_GAUSS or TFQ_EDGE_KIND_LOBATTO"),
    }
}

/// The nodes that tfq_edge_rules gives each edge. Returns -1 for bad arguments.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_edge_rule_size(kind: i32, degree: i32) -> i64 {
    read_edge_kind(kind)
        .map_or(-1, |kind| size_at(degree, MAX_DEGREE, |degree| crate::edge_rule_size(kind, degree)))
}

/// A rule on each of edge_count edges. edges has 2 vertices of the mesh for each, in the options' layout, as from
/// tfq_mesh_geometry. Only the mesh's vertices are read. kind is TFQ_EDGE_KIND_GAUSS or TFQ_EDGE_KIND_LOBATTO.
///
/// Each edge gets tfq_edge_rule_size nodes, in order from its first vertex to its second, and capacity must hold
/// them all. Its weights add up to its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_edge_rules(
    mesh: *const tfq_mesh,
    edges: *const i64,
    edge_count: i64,
    kind: i32,
    degree: i32,
    options: *const tfq_options,
    nodes: *mut f64,
    weights: *mut f64,
    capacity: i64,
    report: *mut tfq_report,
) -> i32 {
    let work = |mut call: Call| {
        let (convention, count) = (call.settings.convention, checked_count("edge_count", edge_count)?);
        call.settings.options.require_total_degree("rules on edges")?;
        // SAFETY: the header's contract.
        let ((mesh, _), ends, mut output) = unsafe {
            (
                read_mesh(convention, mesh, MeshPart::Faces, std::ptr::null())?,
                input("edges", edges, 2 * count)?,
                RuleOutput::new(convention, nodes, weights, capacity)?,
            )
        };
        let (kind, degree) = (read_edge_kind(kind)?, unsigned_degree(degree)?);
        call.findings.require_capacity(
            output.capacity(),
            count.saturating_mul(crate::edge_rule_size(kind, degree)),
            "nodes",
        )?;
        let (step, apart) = if convention.column_major { (1, count) } else { (2, 1) };
        let edges = (0..count).map(|edge| [ends[step * edge], ends[step * edge + apart]]);
        let rule = rules_on_edges(
            &mesh,
            edges,
            kind,
            degree,
            &mut crate::Context::new(&call.settings.options, &mut call.progress)?,
        )?;
        output.write(0, &rule.nodes, &rule.weights);
        Ok(())
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}
