//! A mesh that holds its own arrays.

use super::curved::arrays::OwnedCurvedArrays;
use super::lists::Lists;
use crate::base::memory::Grow;
use crate::{IndexBase, Mesh, Result};

/// A mesh that the library has built or read. [`OwnedMesh::view`] gives what calls on meshes take.
#[derive(Clone, Debug, PartialEq)]
pub struct OwnedMesh {
    vertices: Vec<[f64; 3]>,
    faces: Lists,
    cells: Lists,
    cell_numbers: Vec<i64>,
    face_numbers: Vec<i64>,
    index_base: IndexBase,
    dimension: usize,
    curved: OwnedCurvedArrays,
    /// Those of the cells, and those of the faces.
    pub(crate) labels: [FileLabels; 2],
}

/// The numbers that a file gives to its cells or its faces, and the names of those numbers that have one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileLabels {
    pub each: Vec<i64>,
    pub names: Vec<(i64, String)>,
}

impl OwnedMesh {
    /// All numbers start at 0.
    pub(crate) fn new(vertices: Vec<[f64; 3]>, dimension: usize, faces: Lists, cells: Lists) -> Result<Self> {
        let (mut cell_numbers, mut face_numbers) = (Vec::new(), Vec::new());
        cell_numbers.assign((0..cells.len()).map(|cell| cell as i64))?;
        face_numbers.assign((0..faces.len()).map(|face| face as i64))?;
        let index_base = IndexBase::Zero;
        Ok(Self {
            vertices,
            faces,
            cells,
            cell_numbers,
            face_numbers,
            index_base,
            dimension,
            curved: OwnedCurvedArrays::default(),
            labels: Default::default(),
        })
    }

    #[cfg(feature = "files")]
    pub(crate) fn with_cell_numbers(self, cell_numbers: Vec<i64>) -> Self {
        Self { cell_numbers, ..self }
    }

    pub(crate) fn with_curved_arrays(self, curved: OwnedCurvedArrays) -> Self {
        Self { curved, ..self }
    }

    pub(crate) fn with_face_numbers(self, face_numbers: Vec<i64>) -> Self {
        Self { face_numbers, ..self }
    }

    /// The same arrays as a mesh of polygons, as [`Mesh::in_plane`] describes it.
    pub fn in_plane(self) -> Self {
        Self { dimension: 2, ..self }
    }

    /// The same mesh, with all its indices, offsets and numbers starting at `index_base`.
    pub fn with_index_base(mut self, index_base: IndexBase) -> Self {
        let shift = index_base as i64 - self.index_base as i64;
        if shift != 0 {
            self.faces.shift(shift);
            self.cells.shift(shift);
            self.curved.shift(shift);
            self.cell_numbers.iter_mut().chain(&mut self.face_numbers).for_each(|number| *number += shift);
        }
        Self { index_base, ..self }
    }

    /// The mesh, for any call on meshes. Nothing is copied.
    pub fn view(&self) -> Mesh<'_> {
        let Self { vertices, faces, cells, .. } = self;
        let mesh = Mesh::new(vertices, &faces.offsets, &faces.items, &cells.offsets, &cells.items)
            .with_curved_arrays(self.curved.view());
        if self.dimension == 2 { mesh.in_plane() } else { mesh }.with_index_base(self.index_base)
    }

    /// Where its indices, offsets and numbers start.
    pub fn index_base(&self) -> IndexBase {
        self.index_base
    }

    /// The vertices, in the order in which they were given.
    pub fn vertices(&self) -> &[[f64; 3]] {
        &self.vertices
    }

    /// Where each face starts in [`Self::face_vertices`], and where the last one ends.
    pub fn face_offsets(&self) -> &[i64] {
        &self.faces.offsets
    }

    /// The vertices of all faces.
    pub fn face_vertices(&self) -> &[i64] {
        &self.faces.items
    }

    /// Where each cell starts in [`Self::cell_faces`], and where the last one ends.
    pub fn cell_offsets(&self) -> &[i64] {
        &self.cells.offsets
    }

    /// The faces of all cells.
    pub fn cell_faces(&self) -> &[i64] {
        &self.cells.items
    }

    /// Each cell's number in the file that it came from. It differs from the cell's own number where the file also
    /// has cells that are skipped: hidden ones, ghosts, and those of a lower dimension.
    pub fn cell_numbers(&self) -> &[i64] {
        &self.cell_numbers
    }

    /// If the mesh was read from a file, each cell's label there, or 0 for none. Labels do not depend on the index base.
    pub fn cell_labels(&self) -> &[i64] {
        &self.labels[0].each
    }

    /// Likewise, each face's label.
    pub fn face_labels(&self) -> &[i64] {
        &self.labels[1].each
    }

    /// The labels of cells that have a name, rising, each with its name.
    pub fn cell_label_names(&self) -> &[(i64, String)] {
        &self.labels[0].names
    }

    /// Likewise for faces.
    pub fn face_label_names(&self) -> &[(i64, String)] {
        &self.labels[1].names
    }

    /// After [`mesh_from_partition`](crate::mesh_from_partition), each face's number in the fine mesh. Otherwise, its own.
    pub fn face_numbers(&self) -> &[i64] {
        &self.face_numbers
    }
}
