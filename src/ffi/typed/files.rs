//! Reading and writing files.

use libc::c_char;

use super::views::{run_for_handle, tfq_owned_mesh, tfq_solid};
use crate::ffi::call::{Call, run};
use crate::ffi::types::{tfq_mesh, tfq_options, tfq_report};
use crate::ffi::with_files;
#[cfg(feature = "files")]
use crate::{
    Field, Result,
    base::{error::fail, memory::Grow},
    ffi::paths::read_path,
    ffi::pointers::{Convention, MAX_LENGTH, checked_count, checked_length, input, text},
    ffi::sized,
};

/// Values under a name, one or more for each cell, vertex or node. They need not be finite.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct tfq_field {
    /// Set it to sizeof(tfq_field).
    pub size: i64,
    /// In UTF-8.
    pub name: *const c_char,
    /// Stored as points are, in the options' layout.
    pub values: *const f64,
    /// The number of values: components for each cell, vertex or node.
    pub value_count: i64,
    /// 1 for a scalar, 3 for a vector, and so on.
    pub components: i64,
}

/// # Safety
/// `first` is null, or points to `count` fields as the header describes them, which last for `'a`.
#[cfg(feature = "files")]
unsafe fn read_fields<'a>(
    convention: Convention,
    array: &str,
    first: *const tfq_field,
    count: i64,
) -> Result<Vec<Field<'a>>> {
    let (mut fields, count) = (Vec::new(), checked_count(&format!("the count of {array}"), count)?);
    // SAFETY: the caller's promise.
    unsafe {
        for (index, raw) in sized::read_all(array, first, count)?.into_iter().enumerate() {
            let part = |part| format!("the {part} of {array}[{index}]");
            let length = checked_length(&part("value_count"), raw.value_count, MAX_LENGTH)?;
            fields.try_push(Field {
                name: text(&part("name"), raw.name)?,
                components: checked_count(&part("components"), raw.components)?,
                values: input(&part("values"), raw.values, length)?,
                is_column_major: convention.column_major,
            })?;
        }
    }
    Ok(fields)
}

/// Reads the solid in an STL, OBJ, PLY, OFF, VTK or Gmsh file, without validating it. The contents tell the format.
/// The function "read_solid" of tfq_call also gives its labels.
///
/// path is as for fopen; on Windows it may also be UTF-8. On success, solid receives a handle for tfq_solid_view
/// and tfq_solid_free. A file that cannot be opened gets TFQ_CANNOT_ACCESS_FILE, as does every file if the library
/// was built without the feature "files". Wrong contents get TFQ_BAD_FILE, and a message with the place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_read_solid(
    path: *const c_char,
    options: *const tfq_options,
    solid: *mut *mut tfq_solid,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run_for_handle(options, tfq_solid, solid, report, |call, result| {
            with_files!({
                result.solid(Some(call.workspace.read_solid(read_path(path)?, &mut call.progress)?))
            })
        })
    }
}

/// Reads the mesh in a VTK or Gmsh file, or in the folder of an OpenFOAM case, of one of its times, or of a polyMesh.
///
/// On success, mesh receives a handle for tfq_owned_mesh_view and tfq_owned_mesh_free. Vertices and cells keep their
/// order. Ghosts and cells of a lower dimension are skipped, and the mesh's cell_numbers tell which cells of the file
/// remain. All else is as for tfq_read_solid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_read_mesh(
    path: *const c_char,
    options: *const tfq_options,
    mesh: *mut *mut tfq_owned_mesh,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run_for_handle(options, tfq_owned_mesh, mesh, report, |call, result| {
            with_files!({
                result.owned_mesh(call.workspace.read_mesh(read_path(path)?, &mut call.progress)?, 3)
            })
        })
    }
}

/// Writes a mesh as a file for ParaView, whose path must end in ".vtu".
///
/// cell_fields has cell_field_count fields on the cells, and vertex_fields likewise on the vertices. cell_fields
/// and vertex_fields may be NULL if there are none. The faces of each cell are turned outward, on the options'
/// threads. A cell that is no solid is written as it is. A bad argument leaves an older file untouched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_write_mesh(
    path: *const c_char,
    mesh: *const tfq_mesh,
    cell_fields: *const tfq_field,
    cell_field_count: i64,
    vertex_fields: *const tfq_field,
    vertex_field_count: i64,
    options: *const tfq_options,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            with_files!({
                let (path, mesh) = (read_path(path)?, call.convention.mesh(mesh)?);
                let on_cells = read_fields(call.convention, "cell_fields", cell_fields, cell_field_count)?;
                let on_vertices =
                    read_fields(call.convention, "vertex_fields", vertex_fields, vertex_field_count)?;
                call.workspace.write_mesh(
                    path,
                    &mesh,
                    &on_cells,
                    &on_vertices,
                    &call.options,
                    &mut call.progress,
                )
            })
        })
    }
}

/// Writes the nodes of a rule as a file for ParaView, whose path must end in ".vtu".
///
/// nodes has dimension * node_count coordinates, where dimension is 2 or 3. The weights become the field "weight",
/// and fields has field_count more. fields may be NULL if there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_write_rule(
    path: *const c_char,
    dimension: i32,
    nodes: *const f64,
    weights: *const f64,
    node_count: i64,
    fields: *const tfq_field,
    field_count: i64,
    options: *const tfq_options,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |Call { convention, workspace, progress, .. }| {
            with_files!({
                let (path, count) = (read_path(path)?, checked_count("node_count", node_count)?);
                let (weights, more) = (
                    input("weights", weights, count)?,
                    &read_fields(*convention, "fields", fields, field_count)?,
                );
                let nodes = match dimension {
                    2 => convention.points::<2>("nodes", nodes, count)?.in_space(),
                    3 => convention.points("nodes", nodes, count)?,
                    _ => fail!(BadArgument, "dimension is {dimension}; it must be 2 or 3"),
                };
                workspace.write_rule(path, nodes, weights, more, progress)
            })
        })
    }
}
