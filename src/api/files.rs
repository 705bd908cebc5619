//! Files of solids, meshes and rules.

use std::path::Path;

use super::workspace::with_twins;
use crate::batch::packed::pack;
pub use crate::files::reading::source::MAX_FILE_SIZE;
pub use crate::files::writing::field::Field;
use crate::files::{read, writing::grids};
use crate::mesh::face_signs::SignJob;
use crate::{FaceSigns, IndexBase, Mesh, Options, OwnedMesh, OwnedSolid, Points, Result, Subset};

with_twins!(
    /// The solid in an STL, OBJ, PLY, OFF, VTK or Gmsh file, which gzip may have packed. The contents tell the format.
    ///
    /// All faces of the file make one solid, which is not validated here. Equal points of an STL file become one vertex.
    ///
    /// ```
    /// let path = std::env::temp_dir().join(format!("corner{}.obj", std::process::id()));
    /// std::fs::write(&path, "v 0 0 0\nv 6 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n")?;
    /// let solid = tetrafreeq::read_solid(&path)?;
    /// let rule = tetrafreeq::rule(&solid.polyhedron(), 2, &Default::default())?;
    /// assert!((rule.integrate(|_| 1.0) - 1.0).abs() < 1e-14);
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_solid(path: impl AsRef<Path>) -> Result<OwnedSolid> {
        |workspace, progress| workspace.read_solid_with_labels(path, "", progress)
    }

    /// [`read_solid`], where a VTK file's labels are in the array on its cells that has this name.
    pub fn read_solid_with_labels(path: impl AsRef<Path>, label_array: &str) -> Result<OwnedSolid> {
        |workspace, progress| {
            let context = &mut workspace.begin(&Options::default(), progress)?.counting_from(IndexBase::Zero);
            read::solid(path.as_ref(), label_array, context)
        }
    }

    /// The mesh in a VTK or Gmsh file, or in the folder of an OpenFOAM case, of one of its times, or of a `polyMesh`.
    ///
    /// Vertices and cells keep their order. Ghosts and cells of a lower dimension are skipped, and
    /// [`OwnedMesh::cell_numbers`] tells which cells of the file remain.
    pub fn read_mesh(path: impl AsRef<Path>) -> Result<OwnedMesh> {
        |workspace, progress| workspace.read_mesh_with_labels(path, "", progress)
    }

    /// [`read_mesh`], where a VTK file's labels are in the array on its cells that has this name.
    pub fn read_mesh_with_labels(path: impl AsRef<Path>, label_array: &str) -> Result<OwnedMesh> {
        |workspace, progress| {
            let context = &mut workspace.begin(&Options::default(), progress)?.counting_from(IndexBase::Zero);
            read::mesh(path.as_ref(), label_array, context)
        }
    }

    /// Writes a mesh, with values on its cells and on its vertices, as a `.vtu` file for ParaView.
    ///
    /// The faces of each cell are turned outward, on [`Options::threads`] threads. A cell that is no solid is written
    /// as it is. A bad argument leaves an older file untouched.
    pub fn write_mesh(
        path: impl AsRef<Path>,
        mesh: &Mesh,
        cell_fields: &[Field],
        vertex_fields: &[Field],
        options: &Options,
    ) -> Result<()> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(mesh.faces.index_base);
            grids::write_mesh(path.as_ref(), mesh, [cell_fields, vertex_fields], context, |mesh, context| {
                let job = SignJob::new(*mesh, mesh.select_cells(Subset::All)?)?;
                Ok(FaceSigns::from(pack(job, &mut workspace.report, context)?))
            })
        }
    }

    /// Writes nodes of 2 or 3 coordinates as a `.vtu` file for ParaView, with the field `weight` and any others.
    pub fn write_rule<'a, const D: usize>(
        path: impl AsRef<Path>,
        nodes: impl Into<Points<'a, D>>,
        weights: &[f64],
        fields: &[Field],
    ) -> Result<()> {
        |workspace, progress| {
            let context = &mut workspace.begin(&Options::default(), progress)?;
            grids::write_rule(path.as_ref(), nodes.into().in_space(), weights, fields, context)
        }
    }
);
