//! The geometry and the moments of a mesh, and rules on its edges.

use crate::api::workspace::{Workspace, with_twins};
use crate::base::memory::Grow;
use crate::batch::packed::pack;
use crate::mesh::edge_rules::rules_on_edges;
pub use crate::mesh::edge_rules::{EdgeKind, edge_rule_size};
pub use crate::mesh::geometry::MeshGeometry;
pub use crate::mesh::moments::MeshMoments;
use crate::mesh::moments::{CellMomentJob, FaceMomentJob};
pub use crate::mesh::neighbors::UNKNOWN_CELL;
pub use crate::mesh::validation::MeshProperties;
use crate::{Mesh, Options, Progress, Report, Result, Rule, Subset};

with_twins!(
    /// The measures of some cells of a mesh and of their faces, their edges, and what belongs to what.
    ///
    /// It validates each cell as a rule would, on [`Options::threads`] threads. A bad cell or face does not stop the
    /// others, but bad offsets of a cell are an error of the call.
    ///
    /// ```
    /// use tetrafreeq::{IndexBase, Options, mesh_from_cells, mesh_geometry};
    ///
    /// let vertices = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 3.], [0., 0., -6.]];
    /// let mesh = mesh_from_cells(&vertices, &[0, 4, 8], &[0, 1, 2, 3, 0, 1, 2, 4], IndexBase::Zero)?;
    /// let geometry = mesh_geometry(&mesh.view(), .., &Options::default())?;
    /// assert!((geometry.cell_volume[1] - 1.0).abs() < 1e-14);
    /// assert_eq!((geometry.face_area.len(), geometry.edges.len()), (7, 9));
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    pub fn mesh_geometry<'a>(
        mesh: &Mesh,
        cells: impl Into<Subset<'a>>,
        options: &Options,
    ) -> Result<MeshGeometry> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(mesh.faces.index_base);
            options.require_no_source("the measures of a mesh")?;
            MeshGeometry::new(mesh, mesh.select_cells(cells.into())?, &mut workspace.report, context)
        }
    }

    /// Checks all cells and faces of a mesh, and measures it.
    ///
    /// # Errors
    /// That of the first cell or face that fails, or [`SelfIntersection`](crate::Status::SelfIntersection) where two cells
    /// lie on one side of a face.
    pub fn validate_mesh(mesh: &Mesh, options: &Options) -> Result<MeshProperties> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(mesh.faces.index_base);
            options.require_no_source("the measures of a mesh")?;
            let geometry =
                MeshGeometry::new(mesh, mesh.select_cells(Subset::All)?, &mut workspace.report, context)?;
            MeshProperties::new(mesh, geometry, workspace.report.volume, context)
        }
    }

    /// The integrals of the scaled monomials of some cells and of some faces, on [`Options::threads`] threads.
    ///
    /// Those of a cell are the monomials of (x - centroid) / diameter. Those of a face are the same along its tangent and
    /// bitangent. All these are as in [`mesh_geometry`]. Pass `0..0` for no cells, or for no faces.
    ///
    /// ```
    /// use tetrafreeq::{IndexBase, Options, mesh_from_polygons, mesh_moments};
    ///
    /// let vertices = [[0., 0.], [3., 0.], [3., 4.], [0., 4.]];
    /// let mesh = mesh_from_polygons(&vertices, &[0, 4], &[0, 1, 2, 3], IndexBase::Zero)?;
    /// let moments = mesh_moments(&mesh.view(), .., 0..0, 2, &Options::default())?;
    /// assert_eq!(moments.cell_exponents[3], [2, 0, 0]);
    /// assert!((moments.cell_moments[3] - 9.0 / 25.0).abs() < 1e-14);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    pub fn mesh_moments<'a>(
        mesh: &Mesh,
        cells: impl Into<Subset<'a>>,
        faces: impl Into<Subset<'a>>,
        degree: u32,
        options: &Options,
    ) -> Result<MeshMoments> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(mesh.faces.index_base);
            options.require_no_source("the moments of a mesh")?;
            let mut moments = MeshMoments::default();
            let cells = CellMomentJob::new(*mesh, mesh.select_cells(cells.into())?, degree, options)?;
            let faces = FaceMomentJob::new(*mesh, mesh.select_faces(faces.into())?, degree, options)?;
            moments
                .cell_exponents
                .assign(cells.space.exponents().map(|powers| powers.map(|power| power as u32)))?;
            faces.exponents().try_for_each(|powers| moments.face_exponents.try_push(powers))?;
            let cells = context.stage(0.0, 0.8, |context| pack(cells, &mut workspace.report, context))?;
            let faces = context.stage(0.8, 1.0, |context| pack(faces, &mut Report::default(), context))?;
            (moments.cell_moments, moments.cell_failures) = (cells.values.numbers, cells.failures);
            (moments.face_moments, moments.face_failures) = (faces.values.numbers, faces.failures);
            Ok(moments)
        }
    }
);

/// A rule of `degree` on each of `edges`, which are pairs of vertices of the mesh, such as [`MeshGeometry::edges`].
///
/// Each edge gets [`edge_rule_size`] nodes, in order from its first vertex to its second. Its weights add up to its
/// length. The mesh's faces and cells are not read, and a curved mesh is refused.
pub fn edge_rules(mesh: &Mesh, edges: &[[i64; 2]], kind: EdgeKind, degree: u32) -> Result<Rule> {
    Workspace::new().edge_rules(mesh, edges, kind, degree, &Options::default(), &mut Progress::none())
}

impl Workspace {
    /// [`edge_rules`] with a progress callback.
    pub fn edge_rules(
        &mut self,
        mesh: &Mesh,
        edges: &[[i64; 2]],
        kind: EdgeKind,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<Rule> {
        let context = &mut self.begin(options, progress)?.counting_from(mesh.faces.index_base);
        options.require_total_degree("rules on edges")?;
        options.require_no_source("rules on edges")?;
        rules_on_edges(mesh, edges.iter().copied(), kind, degree, context)
    }
}
