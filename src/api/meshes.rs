//! Rules on the cells and faces of a mesh.

mod forms;
mod groups;
mod measures;

pub use self::forms::*;
pub use self::groups::*;
pub use self::measures::*;
use super::batches::Source;
use super::workspace::with_twins;
use crate::batch::packed::pack;
pub use crate::mesh::face_signs::FaceSigns;
use crate::mesh::face_signs::SignJob;
pub use crate::mesh::input::Mesh;
use crate::{Degrees, Kind, Options, Result, Rules, Subset};

/// The rules of the cells of a mesh.
pub type MeshRules = Rules;

/// The rules of faces. A normal follows the right-hand rule on its face's loop; in the plane, it points to the right of
/// the edge.
pub type FaceRules = Rules<true>;

with_twins!(
    /// A rule for each of some cells of a mesh, on [`Options::threads`] threads.
    ///
    /// A cell's rule has the same bits as from the call on that cell alone, whatever the threads or the subset, and
    /// the cost does not depend on the other cells. A bad or empty cell does not stop the others, and is no error
    /// of the call: it gets no nodes, and is among the [`Rules::failures`]. So are two cells on one side of a
    /// face. A flat cell among sound ones is no failure, and is among the [`Rules::negligible`].
    ///
    /// A workspace's report gets the sum of the cells' volumes, and their largest residual and mended share.
    ///
    /// ```
    /// use tetrafreeq::{Kind, Mesh, Options, mesh_rules};
    ///
    /// // Two tetrahedra that share face 0.
    /// let vertices = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 3.], [0., 0., -6.]];
    /// let face_offsets = [0, 3, 6, 9, 12, 15, 18, 21];
    /// let face_vertices = [0, 1, 2, 0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 1, 4, 1, 2, 4, 2, 0, 4];
    /// let mesh = Mesh::new(&vertices, &face_offsets, &face_vertices, &[0, 4, 8], &[0, 1, 2, 3, 0, 4, 5, 6]);
    ///
    /// let rules = mesh_rules(&mesh, .., Kind::Default, 4, &Options::default())?;
    /// let (_nodes, weights) = rules.get(1)?;
    /// assert!((weights.iter().sum::<f64>() - 1.0).abs() < 1e-14);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    pub fn mesh_rules<'a>(
        mesh: &Mesh,
        cells: impl Into<Subset<'a>>,
        kind: Kind,
        degrees: impl Into<Degrees<'a>>,
        options: &Options,
    ) -> Result<MeshRules> {
        |workspace, progress| {
            let request = Source::Cells(*mesh).select(cells.into(), mesh.faces.index_base);
            workspace.rules(request.map(|request| request.with(kind, degrees.into())), options, progress)
        }
    }

    /// [`refit_rule`](crate::refit_rule) for each of some cells of a mesh whose vertices have moved, on
    /// [`Options::threads`] threads.
    ///
    /// `old` has the nodes, the weights and the offsets of the [`MeshRules`] that the same cells had before. If no cell
    /// fails, the result has the same offsets. A cell that has moved too far is among the failures, and needs
    /// a new rule.
    pub fn mesh_refit_rules<'a>(
        mesh: &Mesh,
        cells: impl Into<Subset<'a>>,
        degrees: impl Into<Degrees<'a>>,
        old: (&[[f64; 3]], &[f64], &[usize]),
        options: &Options,
    ) -> Result<MeshRules> {
        |workspace, progress| {
            let request = Source::Cells(*mesh).select(cells.into(), mesh.faces.index_base);
            let (nodes, weights, offsets) = old;
            let request = request.map(|request| request.refitting(nodes.into(), weights, offsets));
            workspace.rules(
                request.map(|request| request.with(Kind::Default, degrees.into())),
                options,
                progress,
            )
        }
    }

    /// A positive rule on each of some faces of a mesh, on [`Options::threads`] threads.
    ///
    /// A rule depends on its face alone, so both neighbours share it; [`face_signs`](crate::face_signs) tells which
    /// way its normals point. A planar face gets at most (n+1)(n+2)/2 nodes, and a warped one a rule on its fan.
    /// A face of no area gets no nodes, and that is no failure. The mesh's cells are not read.
    ///
    /// ```
    /// use tetrafreeq::{Mesh, Options, face_rules};
    ///
    /// let vertices = [[0., 0., 1.], [2., 0., 1.], [2., 3., 1.], [0., 3., 1.]];
    /// let mesh = Mesh::new(&vertices, &[0, 4], &[0, 1, 2, 3], &[], &[]);
    /// let rules = face_rules(&mesh, .., 2, &Options::default())?;
    /// let (_nodes, weights, normals) = rules.get(0)?;
    /// assert!((weights.iter().sum::<f64>() - 6.0).abs() < 1e-14);
    /// assert_eq!(normals[0], [0., 0., 1.]);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    pub fn face_rules<'a>(
        mesh: &Mesh,
        faces: impl Into<Subset<'a>>,
        degrees: impl Into<Degrees<'a>>,
        options: &Options,
    ) -> Result<FaceRules> {
        |workspace, progress| {
            workspace.face_rules_of_kind(mesh, faces, Kind::Default, degrees, options, progress)
        }
    }

    /// [`face_rules`] of any kind but [`Kind::Box`].
    pub fn face_rules_of_kind<'a>(
        mesh: &Mesh,
        faces: impl Into<Subset<'a>>,
        kind: Kind,
        degrees: impl Into<Degrees<'a>>,
        options: &Options,
    ) -> Result<FaceRules> {
        |workspace, progress| {
            let request = Source::Faces(*mesh).select(faces.into(), mesh.faces.index_base);
            workspace.rules(request.map(|request| request.with(kind, degrees.into())), options, progress)
        }
    }

    /// Each cell's sign for each of its faces, on [`Options::threads`] threads.
    ///
    /// They come from the geometry; signs on the mesh's face numbers play no part. A bad cell does not stop the
    /// others, but bad offsets of a cell are an error of the call, since its signs would have no place.
    ///
    /// ```
    /// use tetrafreeq::{Mesh, Options, face_signs};
    ///
    /// let vertices = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
    /// let face_vertices = [0, 1, 2, 0, 1, 3, 1, 2, 3, 2, 0, 3];
    /// let mesh = Mesh::new(&vertices, &[0, 3, 6, 9, 12], &face_vertices, &[0, 4], &[0, 1, 2, 3]);
    /// assert_eq!(face_signs(&mesh, .., &Options::default())?.get(0)?, [-1, 1, 1, 1]);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    pub fn face_signs<'a>(mesh: &Mesh, cells: impl Into<Subset<'a>>, options: &Options) -> Result<FaceSigns> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(mesh.faces.index_base);
            let job = mesh.select_cells(cells.into()).and_then(|cells| SignJob::new(*mesh, cells));
            pack(job?, &mut workspace.report, context).map(FaceSigns::from)
        }
    }
);

/// Whether a call on so many of a mesh's cells also reads the others, to find their neighbours.
pub(crate) fn reads_whole_mesh(total: usize, selected: usize) -> bool {
    crate::mesh::faults::reads_all(total, selected)
}
