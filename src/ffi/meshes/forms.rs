//! Meshes as other codes hold them become the library's form.

use super::arguments::{MeshPart, read_mesh};
use super::owned::tfq_owned_mesh;
use crate::ffi::arrays::{Convention, MAX_LENGTH, Output, RawFaces, checked_count, input};
use crate::ffi::call::{Call, run};
use crate::ffi::types::{tfq_mesh, tfq_options, tfq_report};
use crate::mesh::forms::{self, Connectivity};
use crate::{Context, OwnedMesh, Points, Result};

/// Runs a function that makes a mesh.
///
/// # Safety
/// The arguments are as the header describes them.
unsafe fn make(
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
    build: impl FnOnce(Convention, &mut Context) -> Result<OwnedMesh>,
) -> i32 {
    let work = |mut call: Call| {
        let convention = call.settings.convention;
        // SAFETY: the caller's promise.
        let mut output = unsafe { Output::required("mesh", mesh, 1) }?;
        output.give(tfq_owned_mesh::new(
            build(convention, &mut crate::Context::new(&call.settings.options, &mut call.progress)?)?,
            convention,
        )?)
    };
    // SAFETY: the caller's promise.
    unsafe { run(options, report, work) }
}

/// # Safety
/// The arguments are as the header describes them, and stay unchanged for `'a`.
unsafe fn read_cells<'a, const D: usize>(
    convention: Convention,
    (vertices, vertex_count): (*const f64, i64),
    (offsets, items, count): (*const i64, *const i64, i64),
) -> Result<(Points<'a, D>, Connectivity<'a>)> {
    let (vertex_count, count) =
        (checked_count("vertex_count", vertex_count)?, checked_count("cell_count", count)?);
    // SAFETY: the caller's promise.
    let (points, (offsets, vertices)) = unsafe {
        (
            convention.points("vertices", vertices, vertex_count)?,
            convention.lists(("cell_offsets", offsets), ("cell_vertices", items), count, MAX_LENGTH)?,
        )
    };
    Ok((points, Connectivity { offsets, vertices, index_base: convention.index_base }))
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
        make(options, mesh, report, |convention, progress| {
            let (points, cells) =
                read_cells(convention, (vertices, vertex_count), (cell_offsets, cell_vertices, cell_count))?;
            forms::from_cells(points, cells, progress)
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
        make(options, mesh, report, |convention, progress| {
            let (points, cells) =
                read_cells(convention, (vertices, vertex_count), (cell_offsets, cell_vertices, cell_count))?;
            forms::from_polygons(points, cells, progress)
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
    unsafe {
        make(options, mesh, report, |convention, progress| {
            forms::from_polyhedra(
                &read_mesh(convention, polyhedra, MeshPart::Cells, std::ptr::null())?.0,
                progress,
            )
        })
    }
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
    let raw = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        make(options, mesh, report, |convention, progress| {
            let faces = convention.faces(&raw, MAX_LENGTH)?;
            let owners = input("owners", owners, faces.face_count())?;
            let neighbors = input("neighbors", neighbors, checked_count("neighbor_count", neighbor_count)?)?;
            forms::from_owners(&faces, owners, neighbors, progress)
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
        make(options, mesh, report, |convention, progress| {
            let (fine, cells) = read_mesh(convention, fine, MeshPart::Cells, std::ptr::null())?;
            forms::from_partition(&fine, input("parts", parts, cells.len())?, progress)
        })
    }
}
