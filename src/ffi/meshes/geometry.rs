//! The geometry of a mesh, as a handle.

use std::mem::take;

use super::arguments::{MeshPart, read_mesh};
use super::ledger::{conclude, statuses_of};
use crate::base::memory::Grow;
use crate::ffi::arrays::{Convention, Output};
use crate::ffi::call::{Call, run, status_code};
use crate::ffi::handles;
use crate::ffi::sized::Target;
use crate::ffi::types::{tfq_mesh, tfq_options, tfq_report, tfq_subset};
use crate::{MeshGeometry, Result};

/// In face_neighbors, a side of a face of which it is not known which cell lies there, if any.
pub const TFQ_UNKNOWN_CELL: i64 = -2;
const _: () = assert!(TFQ_UNKNOWN_CELL == crate::UNKNOWN_CELL);

/// The result of tfq_mesh_geometry. See its arrays with tfq_geometry_view, and end with tfq_geometry_free.
pub struct tfq_geometry {
    /// The arrays that C takes as they are.
    rest: MeshGeometry,
    cell_centroid: Vec<f64>,
    cell_statuses: Vec<i32>,
    cell_signs: Vec<i32>,
    face_centroid: Vec<f64>,
    face_normal: Vec<f64>,
    face_tangent: Vec<f64>,
    face_bitangent: Vec<f64>,
    face_statuses: Vec<i32>,
    face_neighbors: Vec<i64>,
    edges: Vec<i64>,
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

impl tfq_geometry {
    fn new(mut rest: MeshGeometry, convention: Convention) -> Result<Self> {
        let mut cell_signs = Vec::new();
        cell_signs.assign(take(&mut rest.cell_signs).into_iter().map(i32::from))?;
        Ok(Self {
            cell_signs,
            cell_statuses: statuses_of(&rest.cell_failures, rest.cell_volume.len())?,
            face_statuses: statuses_of(&rest.face_failures, rest.face_area.len())?,
            cell_centroid: convention.lay_out(take(&mut rest.cell_centroid))?,
            face_centroid: convention.lay_out(take(&mut rest.face_centroid))?,
            face_normal: convention.lay_out(take(&mut rest.face_normal))?,
            face_tangent: convention.lay_out(take(&mut rest.face_tangent))?,
            face_bitangent: convention.lay_out(take(&mut rest.face_bitangent))?,
            face_neighbors: convention.lay_out(take(&mut rest.face_neighbors))?,
            edges: convention.lay_out(take(&mut rest.edges))?,
            rest,
        })
    }

    fn arrays(&self) -> tfq_geometry_arrays {
        let rest = &self.rest;
        tfq_geometry_arrays {
            size: size_of::<tfq_geometry_arrays>() as i64,
            cell_count: rest.cell_volume.len() as i64,
            cell_volume: rest.cell_volume.as_ptr(),
            cell_centroid: self.cell_centroid.as_ptr(),
            cell_diameter: rest.cell_diameter.as_ptr(),
            cell_mended: rest.cell_mended.as_ptr(),
            cell_statuses: self.cell_statuses.as_ptr(),
            cell_offsets: rest.cell_offsets.as_ptr(),
            cell_faces: rest.cell_faces.as_ptr(),
            cell_signs: self.cell_signs.as_ptr(),
            cell_edge_offsets: rest.cell_edge_offsets.as_ptr(),
            cell_edges: rest.cell_edges.as_ptr(),
            cell_vertex_offsets: rest.cell_vertex_offsets.as_ptr(),
            cell_vertices: rest.cell_vertices.as_ptr(),
            face_count: rest.face_area.len() as i64,
            face_numbers: rest.face_numbers.as_ptr(),
            face_area: rest.face_area.as_ptr(),
            face_centroid: self.face_centroid.as_ptr(),
            face_normal: self.face_normal.as_ptr(),
            face_diameter: rest.face_diameter.as_ptr(),
            face_tangent: self.face_tangent.as_ptr(),
            face_bitangent: self.face_bitangent.as_ptr(),
            face_statuses: self.face_statuses.as_ptr(),
            face_neighbors: self.face_neighbors.as_ptr(),
            face_offsets: rest.face_offsets.as_ptr(),
            face_vertices: rest.face_vertices.as_ptr(),
            face_edges: rest.face_edges.as_ptr(),
            edge_count: self.edges.len() as i64 / 2,
            edges: self.edges.as_ptr(),
        }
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
    let work = |mut call: Call| {
        let convention = call.settings.convention;
        // SAFETY: the header's contract.
        let ((mesh, cells), mut output) = unsafe {
            (read_mesh(convention, mesh, MeshPart::Cells, cells)?, Output::required("geometry", geometry, 1)?)
        };
        let found = MeshGeometry::new(
            &mesh,
            cells,
            &mut call.workspace.report,
            &mut crate::Context::new(&call.settings.options, &mut call.progress)?,
        )?;
        let outcome = conclude(
            call.findings,
            (&found.cell_failures, cells.len()),
            (&found.face_failures, found.face_area.len()),
        )?;
        output.give(tfq_geometry::new(found, convention)?)?;
        outcome.map_or(Ok(()), Err)
    };
    // SAFETY: the header's contract.
    unsafe { run(options, report, work) }
}

/// Points view at the arrays of a geometry, which last until it is freed. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_geometry_view(
    geometry: *const tfq_geometry,
    view: *mut tfq_geometry_arrays,
) -> i32 {
    // SAFETY: the header's contract.
    let work = || unsafe {
        Target::required("view", view)?.put_all(&handles::borrow("geometry", geometry)?.arrays());
        Ok(())
    };
    status_code(&work())
}

/// Frees a geometry. geometry may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tfq_geometry_free(geometry: *mut tfq_geometry) {
    // SAFETY: the header's contract.
    unsafe { handles::free(geometry) }
}
