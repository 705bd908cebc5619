//! Results as handles with a struct of pointers for each. They hold the arrays that `tfq_call` gives.

use crate::Result;
use crate::base::error::fail;
use crate::ffi::call::{Call, run, shielded, status_code};
use crate::ffi::handles;
use crate::ffi::named::result::{hand_over, tfq_result};
use crate::ffi::pointers::Output;
use crate::ffi::sized::Target;
use crate::ffi::types::{tfq_mesh, tfq_options, tfq_report};

/// A solid that the library made or read. See its arrays with tfq_solid_view, and end with tfq_solid_free.
pub struct tfq_solid(pub(super) tfq_result);

/// A mesh that the library built or read. Get what calls on meshes take with tfq_owned_mesh_view, and end with
/// tfq_owned_mesh_free.
pub struct tfq_owned_mesh(pub(super) tfq_result);

/// The result of tfq_mesh_geometry. See its arrays with tfq_geometry_view, and end with tfq_geometry_free.
pub struct tfq_geometry(pub(super) tfq_result);

/// The result of tfq_mesh_moments. See its arrays with tfq_moments_view, and end with tfq_moments_free.
pub struct tfq_moments(pub(super) tfq_result);

/// A struct whose `pointers` are the arrays of the same names.
macro_rules! view_of {
    ($arrays:ident, $View:ident { $($pointer:ident),*; $($others:tt)* }) => {
        $View { size: 0, $($pointer: $arrays.data(stringify!($pointer)),)* $($others)* }
    };
}

/// Runs a function whose result is a handle.
///
/// # Safety
/// The arguments are as the header describes them.
pub unsafe fn run_for_handle<Handle>(
    options: *const tfq_options,
    wrap: fn(tfq_result) -> Handle,
    handle: *mut *mut Handle,
    report: *mut tfq_report,
    work: impl FnOnce(&mut Call, &mut tfq_result) -> Result<()>,
) -> i32 {
    // SAFETY: the caller's promise.
    unsafe {
        run(options, report, |call| {
            let output = Output::required("the place for the handle", handle, 1)?;
            hand_over(call, output, work, |mut result| result.lay_out().map(|()| wrap(result)))
        })
    }
}

/// The five arguments that give a solid to any function, from tfq_solid_view.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_polyhedron {
    /// Set it to sizeof(tfq_polyhedron) before the call.
    pub size: i64,
    /// 3 * vertex_count coordinates.
    pub vertices: *const f64,
    /// The number of vertices.
    pub vertex_count: i64,
    /// face_count + 1 offsets into face_vertices.
    pub face_offsets: *const i64,
    /// Face f is the loop face_vertices[face_offsets[f] .. face_offsets[f + 1]).
    pub face_vertices: *const i64,
    /// The number of faces.
    pub face_count: i64,
}

/// Points view at the arrays of a solid. They have the index base and the layout of the call that made the
/// solid, and last until it is freed. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_solid_view(solid: *const tfq_solid, view: *mut tfq_polyhedron) -> i32 {
    // SAFETY: the header's contract.
    status_code(&shielded(|| unsafe {
        let tfq_solid(arrays) = handles::borrow("solid", solid)?;
        Target::required("view", view)?.put_all(&view_of!(arrays, tfq_polyhedron {
            vertices, face_offsets, face_vertices;
            vertex_count: arrays.row_count("vertices"),
            face_count: arrays.row_count("face_offsets") - 1,
        }))
    }))
}

/// Frees a solid. solid may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_solid_free(solid: *mut tfq_solid) {
    // SAFETY: the header's contract.
    unsafe { handles::free(solid) }
}

/// Where the cells and the faces of a tfq_owned_mesh came from.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_mesh_numbers {
    /// Set it to sizeof(tfq_mesh_numbers) before the call.
    pub size: i64,
    /// For each cell, its number in the file that it was read from, where points, lines and polygons count too.
    /// In other meshes, its own number.
    pub cell_numbers: *const i64,
    /// For each face, its number in the fine mesh of tfq_mesh_from_partition. In other meshes, its own number.
    pub face_numbers: *const i64,
}

/// Points view and numbers at the arrays of a mesh. They have the index base and the layout of the call that
/// made the mesh, and last until it is freed. Set the sizes of both structs first. numbers may be NULL. Returns a
/// status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_owned_mesh_view(
    mesh: *const tfq_owned_mesh,
    view: *mut tfq_mesh,
    numbers: *mut tfq_mesh_numbers,
) -> i32 {
    // SAFETY: the header's contract.
    status_code(&shielded(|| unsafe {
        let tfq_owned_mesh(arrays) = handles::borrow("mesh", mesh)?;
        let (view, numbers) = (Target::required("view", view)?, Target::optional("numbers", numbers)?);
        let is_curved = arrays.row_count("element_orders") + arrays.row_count("face_curve_offsets") > 0;
        if is_curved && view.room(0) < size_of::<tfq_mesh>() {
            fail!(
                BadArgument,
                "the mesh is curved, and this program's tfq_mesh has no fields for that: compile it anew"
            );
        }
        view.put_all(&view_of!(arrays, tfq_mesh {
            vertices, face_offsets, face_vertices, cell_offsets, cell_faces, element_offsets, element_nodes,
            element_orders, cell_elements, face_elements, face_curve_offsets, face_curve_points;
            element_count: arrays.row_count("element_orders"),
            vertex_count: arrays.row_count("vertices"),
            face_count: arrays.row_count("face_offsets") - 1,
            cell_count: arrays.row_count("cell_numbers"),
            dimension: *arrays.data("dimension"),
        }))?;
        let (cell_numbers, face_numbers) = (arrays.data("cell_numbers"), arrays.data("face_numbers"));
        numbers.map_or(Ok(()), |numbers| {
            numbers.put_all(&tfq_mesh_numbers { size: 0, cell_numbers, face_numbers })
        })
    }))
}

/// Frees a mesh. mesh may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_owned_mesh_free(mesh: *mut tfq_owned_mesh) {
    // SAFETY: the header's contract.
    unsafe { handles::free(mesh) }
}

/// The arrays of a tfq_geometry, in the index base and the layout of the call that made it. Cells and vertices
/// have the mesh's numbers. Faces and edges have their places in these arrays. The number just under the index base
/// stands for none.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_geometry_arrays {
    /// Set it to sizeof(tfq_geometry_arrays) before the call.
    pub size: i64,
    /// The length of the subset. Arrays named cell_ follow its order.
    pub cell_count: i64,
    /// Each cell's volume. In the plane, its area.
    pub cell_volume: *const f64,
    /// Its centre of mass: 3 coordinates.
    pub cell_centroid: *const f64,
    /// The largest distance between two of its vertices.
    pub cell_diameter: *const f64,
    /// The share of its volume that mending put in doubt.
    pub cell_mended: *const f64,
    /// Its status. A cell that failed has NaN for its measures, and no edges or vertices.
    pub cell_statuses: *const i32,
    /// cell_count + 1 offsets into cell_faces and cell_signs.
    pub cell_offsets: *const i64,
    /// The faces of all cells, in the order in which the mesh lists them.
    pub cell_faces: *const i64,
    /// For each of those, as from tfq_face_signs: 1 if its normal leaves the cell, -1 if it enters, or 0.
    pub cell_signs: *const i32,
    /// cell_count + 1 offsets into cell_edges.
    pub cell_edge_offsets: *const i64,
    /// For each cell, the distinct edges of its faces whose sign is not 0.
    pub cell_edges: *const i64,
    /// cell_count + 1 offsets into cell_vertices.
    pub cell_vertex_offsets: *const i64,
    /// For each cell, the distinct vertices of those faces.
    pub cell_vertices: *const i64,
    /// The number of faces that the subset's cells have; for all cells, that of the mesh.
    pub face_count: i64,
    /// Each face's number in the mesh. They rise.
    pub face_numbers: *const i64,
    /// Its area; in the plane, its length. For a warped face, area times normal is its vector area.
    pub face_area: *const f64,
    /// Its centre of mass: 3 coordinates.
    pub face_centroid: *const f64,
    /// Its unit normal, by the right-hand rule; in the plane, to the right of the edge. Zeros if it has no area.
    pub face_normal: *const f64,
    /// The largest distance between two of its vertices.
    pub face_diameter: *const f64,
    /// Its first axis: the unit vector along its longest side. Zeros if it has no area.
    pub face_tangent: *const f64,
    /// Its second axis: the cross product of the normal and the tangent.
    pub face_bitangent: *const f64,
    /// Its status. A face that failed has NaN for its measures.
    pub face_statuses: *const i32,
    /// 2 cells: the one that its normal leaves, and the one that it enters. A side has none only on the boundary
    /// of the mesh, and has TFQ_UNKNOWN_CELL where the cells of the subset that did not fail cannot tell.
    pub face_neighbors: *const i64,
    /// face_count + 1 offsets into face_vertices and face_edges.
    pub face_offsets: *const i64,
    /// The vertices of all faces, as the mesh lists them.
    pub face_vertices: *const i64,
    /// For each of those, the edge to the next vertex of its face, or none if that is the same vertex.
    pub face_edges: *const i64,
    /// The number of edges of these faces.
    pub edge_count: i64,
    /// The 2 vertices of each edge, the lesser first.
    pub edges: *const i64,
}

/// Points view at the arrays of a geometry, which last until it is freed. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_geometry_view(
    geometry: *const tfq_geometry,
    view: *mut tfq_geometry_arrays,
) -> i32 {
    // SAFETY: the header's contract.
    status_code(&shielded(|| unsafe {
        let tfq_geometry(arrays) = handles::borrow("geometry", geometry)?;
        Target::required("view", view)?.put_all(&view_of!(arrays, tfq_geometry_arrays {
            cell_volume, cell_centroid, cell_diameter, cell_mended, cell_statuses, cell_offsets, cell_faces,
            cell_signs, cell_edge_offsets, cell_edges, cell_vertex_offsets, cell_vertices, face_numbers,
            face_area, face_centroid, face_normal, face_diameter, face_tangent, face_bitangent,
            face_statuses, face_neighbors, face_offsets, face_vertices, face_edges, edges;
            cell_count: arrays.row_count("cell_volume"),
            face_count: arrays.row_count("face_area"),
            edge_count: arrays.row_count("edges"),
        }))
    }))
}

/// Frees a geometry. geometry may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_geometry_free(geometry: *mut tfq_geometry) {
    // SAFETY: the header's contract.
    unsafe { handles::free(geometry) }
}

/// The arrays of a tfq_moments. The moments and the exponents are matrices, in the layout of the call that made them.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct tfq_moments_arrays {
    /// Set it to sizeof(tfq_moments_arrays) before the call.
    pub size: i64,
    /// The length of the subset of cells.
    pub cell_count: i64,
    /// The number of moments of each cell.
    pub cell_moment_count: i64,
    /// A row for each moment: the powers of x, y and z. In the plane, that of z is 0.
    pub cell_exponents: *const i32,
    /// A row for each cell, with a column for each moment. A cell that failed has NaN.
    pub cell_moments: *const f64,
    /// The status of each cell.
    pub cell_statuses: *const i32,
    /// The length of the subset of faces.
    pub face_count: i64,
    /// The number of moments of each face.
    pub face_moment_count: i64,
    /// A row for each moment: the powers along the tangent and the bitangent. In the plane, the second is 0.
    pub face_exponents: *const i32,
    /// A row for each face, with a column for each moment. A face that failed has NaN.
    pub face_moments: *const f64,
    /// The status of each face.
    pub face_statuses: *const i32,
}

/// Points view at the arrays of moments, which last until they are freed. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_moments_view(moments: *const tfq_moments, view: *mut tfq_moments_arrays) -> i32 {
    // SAFETY: the header's contract.
    status_code(&shielded(|| unsafe {
        let tfq_moments(arrays) = handles::borrow("moments", moments)?;
        Target::required("view", view)?.put_all(&view_of!(arrays, tfq_moments_arrays {
            cell_exponents, cell_moments, cell_statuses, face_exponents, face_moments, face_statuses;
            cell_count: arrays.row_count("cell_moments"),
            cell_moment_count: arrays.row_count("cell_exponents"),
            face_count: arrays.row_count("face_moments"),
            face_moment_count: arrays.row_count("face_exponents"),
        }))
    }))
}

/// Frees the result of tfq_mesh_moments. moments may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_moments_free(moments: *mut tfq_moments) {
    // SAFETY: the header's contract.
    unsafe { handles::free(moments) }
}
