//! The forms of meshes, their geometry and moments, and rules on edges.

use super::buffers::{RawRule, RuleBuffers};
use super::views::{run_for_handle, tfq_geometry, tfq_moments, tfq_owned_mesh};
use crate::api::meshes::MeshForm;
use crate::base::memory::collect;
use crate::ffi::call::{Call, run, size_at, unsigned_degree};
use crate::ffi::named::meshes::{geometry_of, moments_of};
use crate::ffi::options::edge_kind;
use crate::ffi::pointers::{Convention, MAX_LENGTH, RawFaces, checked_count, input, read_subset};
use crate::ffi::types::{tfq_mesh, tfq_options, tfq_report, tfq_subset};
use crate::{MAX_DEGREE, Result};

/// # Safety
/// The arguments are as the header describes them.
unsafe fn build<'a>(
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
    form: impl FnOnce(Convention) -> Result<MeshForm<'a>>,
) -> i32 {
    // SAFETY: the caller's promise.
    unsafe {
        run_for_handle(options, tfq_owned_mesh, mesh, report, |call, result| {
            result.owned_mesh(call.workspace.build_mesh(form(call.convention)?, &mut call.progress)?, 3)
        })
    }
}

/// Builds a mesh of tetrahedra, pyramids, wedges and hexahedra, which have 4, 5, 6 and 8 vertices in VTK's
/// order. Cell c has cell_vertices[cell_offsets[c] .. cell_offsets[c + 1]). Shapes may be mixed, and a cell may be
/// collapsed by repeating a vertex. Faces are numbered as they first appear.
///
/// Like the other functions that build a mesh, it takes linear time, copies its input, and sets *mesh only on TFQ_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_from_cells(
    vertices: *const f64,
    vertex_count: i64,
    cell_offsets: *const i64,
    cell_vertices: *const i64,
    cell_count: i64,
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        build(options, mesh, report, |convention| {
            let vertices =
                convention.points("vertices", vertices, checked_count("vertex_count", vertex_count)?)?;
            let [cell_offsets, cell_vertices] =
                convention.cells(cell_offsets, "cell_vertices", cell_vertices, cell_count)?;
            Ok(MeshForm::Cells { vertices, cell_offsets, cell_vertices })
        })
    }
}

/// Builds a mesh in the plane. vertices has 2 * vertex_count coordinates, to which the mesh adds z = 0. Each cell is
/// a loop of vertices that turns either way. The faces are the cells' edges, numbered as they first appear.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_from_polygons(
    vertices: *const f64,
    vertex_count: i64,
    cell_offsets: *const i64,
    cell_vertices: *const i64,
    cell_count: i64,
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        build(options, mesh, report, |convention| {
            let vertices =
                convention.points("vertices", vertices, checked_count("vertex_count", vertex_count)?)?;
            let [cell_offsets, cell_vertices] =
                convention.cells(cell_offsets, "cell_vertices", cell_vertices, cell_count)?;
            Ok(MeshForm::Polygons { vertices, cell_offsets, cell_vertices })
        })
    }
}

/// Builds a mesh of the same cells, with each face stored once where each cell had a copy of its own. Copies may
/// start anywhere and turn either way. Faces are numbered as they first appear in the cells, and turn as they do there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_from_polyhedra(
    polyhedra: *const tfq_mesh,
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe { build(options, mesh, report, |convention| convention.mesh(polyhedra).map(MeshForm::Polyhedra)) }
}

/// Builds a mesh whose face f lies between the cells owners[f] and neighbors[f], as in OpenFOAM and code_saturne.
/// owners has face_count entries, and neighbors has neighbor_count, so it may stop after the last inner face. A
/// number under the index base stands for no cell. Faces keep their numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_from_owners(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    owners: *const i64,
    neighbors: *const i64,
    neighbor_count: i64,
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        build(options, mesh, report, |convention| {
            let faces = convention.faces(faces, MAX_LENGTH)?;
            let neighbors = input("neighbors", neighbors, checked_count("neighbor_count", neighbor_count)?)?;
            Ok(MeshForm::Owners { faces, owners: input("owners", owners, face_count as usize)?, neighbors })
        })
    }
}

/// Builds a mesh whose cell p is the union of the cells of fine whose entry of parts is p. parts has an entry for
/// each cell, and one under the index base leaves its cell out. A part need not be connected. The faces are those of
/// fine that bound a part, and tfq_mesh_numbers has their numbers there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_from_partition(
    fine: *const tfq_mesh,
    parts: *const i64,
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        build(options, mesh, report, |convention| {
            let fine = convention.mesh(fine)?;
            Ok(MeshForm::Partition { fine, parts: input("parts", parts, fine.cell_count())? })
        })
    }
}

/// The measures of some cells of a mesh and of their faces, their edges, and what belongs to what. It validates each
/// cell as a rule would, on the options' threads. cells is the subset, or NULL for all.
///
/// A bad cell or face does not stop the others: the call then returns TFQ_SOME_FAILED. Bad cell_offsets in the
/// subset fail the whole call. *geometry is set on TFQ_OK and on TFQ_SOME_FAILED, and must then be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_geometry(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    options: *const tfq_options,
    geometry: *mut *mut tfq_geometry,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run_for_handle(options, tfq_geometry, geometry, report, |call, result| {
            geometry_of(call, &call.convention.mesh(mesh)?, read_subset(cells)?, 3, result)
        })
    }
}

/// The integrals of the scaled monomials of some cells and of some faces, on the options' threads. Those of a cell are
/// the monomials of (x - centroid) / diameter, and those of a face are the same along its tangent and bitangent. All
/// these are as from tfq_mesh_geometry. Each subset is NULL for all, or has the count 0 for none. Only cells can have
/// a tensor-product space.
///
/// A bad cell or face does not stop the others: the call then returns TFQ_SOME_FAILED. *moments is set on TFQ_OK and
/// on TFQ_SOME_FAILED, and must then be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_mesh_moments(
    mesh: *const tfq_mesh,
    cells: *const tfq_subset,
    faces: *const tfq_subset,
    degree: i32,
    options: *const tfq_options,
    moments: *mut *mut tfq_moments,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run_for_handle(options, tfq_moments, moments, report, |call, result| {
            let (mesh, cells, faces) =
                (call.convention.mesh(mesh)?, read_subset(cells)?, read_subset(faces)?);
            let Call { workspace, options, progress, .. } = call;
            let found =
                workspace.mesh_moments(&mesh, cells, faces, unsigned_degree(degree)?, options, progress)?;
            moments_of(call, found, 3, result)
        })
    }
}

/// The nodes that tfq_edge_rules gives each edge. Returns -1 for bad arguments.
#[unsafe(no_mangle)]
pub extern "C" fn tfq_edge_rule_size(kind: i32, degree: i32) -> i64 {
    edge_kind(kind)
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
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, options, progress, findings, .. }| {
            let (mesh, count) = (convention.mesh_faces(mesh)?, checked_count("edge_count", edge_count)?);
            let (ends, kind, degree) =
                (input("edges", edges, 2 * count)?, edge_kind(kind)?, unsigned_degree(degree)?);
            let mut output = RuleBuffers::new(*convention, RawRule { nodes, weights, capacity })?;
            let (step, apart) = if convention.column_major { (1, count) } else { (2, 1) };
            let edges = collect((0..count).map(|edge| [ends[step * edge], ends[step * edge + apart]]))?;
            output
                .write(&workspace.edge_rules(&mesh, &edges, kind, degree, options, progress)?, findings)
                .map(drop)
        })
    }
}
