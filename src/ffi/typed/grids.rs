//! Grids that a solid cuts, and solids from level sets and from half-spaces.

use super::views::{run_for_handle, tfq_solid};
use crate::Result;
use crate::api::grids::grid_vertex_count;
use crate::ffi::call::{run, shielded, status_code};
use crate::ffi::grid::tfq_grid;
use crate::ffi::handles;
use crate::ffi::pointers::{Output, RawFaces, checked_count, input, read_subset};
use crate::ffi::sized::Target;
use crate::ffi::types::{tfq_options, tfq_report, tfq_subset};

/// What a solid does to a grid, from tfq_grid_view. Cells are numbered with x running fastest, then y, then z.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_grid_cells {
    /// Set it to sizeof(tfq_grid_cells) before the call.
    pub size: i64,
    /// The number of cells along x, y and z. Those of a mesh count as one row.
    pub shape: [i64; 3],
    /// Their product.
    pub cell_count: i64,
    /// A byte for each cell: TFQ_CELL_STATE_OUTSIDE, TFQ_CELL_STATE_INSIDE or TFQ_CELL_STATE_CUT.
    pub states: *const i8,
    /// The number of cells that are wholly inside.
    pub inside_count: i64,
    /// The numbers of the cut cells, in order.
    pub cut_cells: *const i64,
    /// How many those are.
    pub cut_count: i64,
    /// The numbers of the cells that own a part of the surface, in order: the cut ones, and those inside that
    /// have a face of the solid in a wall.
    pub surface_cells: *const i64,
    /// How many those are.
    pub surface_count: i64,
}

/// The planes across each axis.
///
/// # Safety
/// Each array is null, or has its count of items that stay unchanged for `'a`.
unsafe fn read_planes<'a>([x, y, z]: [(*const f64, i64); 3]) -> Result<[&'a [f64]; 3]> {
    // SAFETY: the caller's promise.
    let read =
        |name, count_name, (start, count)| unsafe { input(name, start, checked_count(count_name, count)?) };
    Ok([read("x", "x_count", x)?, read("y", "y_count", y)?, read("z", "z_count", z)?])
}

/// Validates a solid, and finds how it cuts the grid whose planes have the increasing coordinates x, y and z. The
/// solid may reach beyond the grid. A vertex that misses a plane by a rounding error or two is taken to lie in it.
///
/// grid receives a handle, only on TFQ_OK. The report gets the volume of the whole solid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_cut_grid(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    x: *const f64,
    x_count: i64,
    y: *const f64,
    y_count: i64,
    z: *const f64,
    z_count: i64,
    options: *const tfq_options,
    grid: *mut *mut tfq_grid,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            let (solid, planes) =
                (call.convention.solid(faces)?, read_planes([(x, x_count), (y, y_count), (z, z_count)])?);
            let mut output = Output::required("grid", grid, 1)?;
            output.give(tfq_grid::new(call.workspace.cut_grid(
                &solid,
                planes,
                &call.options,
                &mut call.progress,
            )?)?)
        })
    }
}

/// Points view at the states and the lists of a grid's cells. The lists have the index base of the call that made
/// the grid, and all last until it is freed. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_grid_view(grid: *const tfq_grid, view: *mut tfq_grid_cells) -> i32 {
    // SAFETY: the header's contract.
    status_code(&shielded(|| unsafe {
        let tfq_grid { grid, inside_count, cut_cells, surface_cells } = handles::borrow("grid", grid)?;
        Target::required("view", view)?.put_all(&tfq_grid_cells {
            size: 0,
            shape: grid.shape().map(|count| count as i64),
            cell_count: grid.states().len() as i64,
            states: grid.states().as_ptr().cast(),
            inside_count: *inside_count,
            cut_cells: cut_cells.as_ptr(),
            cut_count: cut_cells.len() as i64,
            surface_cells: surface_cells.as_ptr(),
            surface_count: surface_cells.len() as i64,
        })
    }))
}

/// The share of each cell's volume that is in the solid. cells is the subset, or NULL for all, and fractions
/// receives one for each cell of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_grid_fractions(
    grid: *const tfq_grid,
    cells: *const tfq_subset,
    options: *const tfq_options,
    fractions: *mut f64,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run(options, report, |call| {
            let grid = &handles::borrow("grid", grid)?.grid;
            let found = call.workspace.grid_fractions(grid, read_subset(cells)?, &mut call.progress)?;
            Output::required("fractions", fractions, found.len()).map(|mut output| output.write(0, found))
        })
    }
}

/// Frees a grid. grid may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_grid_free(grid: *mut tfq_grid) {
    // SAFETY: the header's contract.
    unsafe { handles::free(grid) }
}

/// The solid where the piecewise linear interpolant of values is negative, within the box of the grid whose planes
/// have the increasing coordinates x, y and z. The interpolant is linear on the six tetrahedra around each cell's
/// diagonal from its lowest to its highest corner.
///
/// values has x_count * y_count * z_count items, with x running fastest, then y, then z, whatever the layout.
/// They may be infinite, but not NaN.
/// solid receives a handle, only on TFQ_OK. It has no faces if the interpolant is nowhere negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_level_set_solid(
    values: *const f64,
    x: *const f64,
    x_count: i64,
    y: *const f64,
    y_count: i64,
    z: *const f64,
    z_count: i64,
    options: *const tfq_options,
    solid: *mut *mut tfq_solid,
    report: *mut tfq_report,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe {
        run_for_handle(options, tfq_solid, solid, report, |call, result| {
            let planes = read_planes([(x, x_count), (y, y_count), (z, z_count)])?;
            let values = input("values", values, grid_vertex_count(planes, call.convention.index_base)?)?;
            result.solid(call.workspace.level_set_solid(values, planes, &mut call.progress)?)
        })
    }
}

/// The part of a solid, convex or not, where a x + b y + c z <= d for each of some planes. Its faces turn outward,
/// and it has passed validation.
///
/// planes has plane_count rows a, b, c, d, in the options' layout. solid receives a handle, only on TFQ_OK. It has no
/// faces if nothing is left, to within rounding. The report gets its volume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_clip(
    vertices: *const f64,
    vertex_count: i64,
    face_offsets: *const i64,
    face_vertices: *const i64,
    face_count: i64,
    planes: *const f64,
    plane_count: i64,
    options: *const tfq_options,
    solid: *mut *mut tfq_solid,
    report: *mut tfq_report,
) -> i32 {
    let faces = RawFaces { vertices, vertex_count, face_offsets, face_vertices, face_count };
    // SAFETY: the header's contract.
    unsafe {
        run_for_handle(options, tfq_solid, solid, report, |call, result| {
            let (whole, count) = (call.convention.solid(faces)?, checked_count("plane_count", plane_count)?);
            let half_spaces = call.convention.points("planes", planes, count)?.to_vec()?;
            result.solid(call.workspace.clip(&whole, &half_spaces, &call.options, &mut call.progress)?)
        })
    }
}
