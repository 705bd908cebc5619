//! A view of the caller's mesh. A cell or a face is checked only when a call reaches it.

use super::curved::arrays::CurvedArrays;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::subset::{Selection, Subset};
use crate::geometry::primitives::vector::Point;
use crate::space::PolynomialSpace;
use crate::{Error, IndexBase, Options, Points, Polyhedron, Result, Status};

/// Vertices, faces that are stored once and turn either way, and cells that list faces.
///
/// Face `f` has the vertices `face_vertices[face_offsets[f]..face_offsets[f + 1]]`, and cell `c` the faces
/// `cell_faces[cell_offsets[c]..cell_offsets[c + 1]]`. `-f` in `cell_faces` stands for face `f`; the sign is
/// ignored.
#[derive(Clone, Copy, Debug)]
pub struct Mesh<'a> {
    pub(crate) faces: Polyhedron<'a>,
    pub(crate) cell_offsets: &'a [i64],
    pub(crate) cell_faces: &'a [i64],
    dimension: usize,
    pub(crate) curved: CurvedArrays<'a>,
}

impl<'a> Mesh<'a> {
    /// A mesh whose indices and offsets start at 0. For [`face_rules`](crate::face_rules), the last two arrays
    /// may be empty.
    pub fn new(
        vertices: impl Into<Points<'a>>,
        face_offsets: &'a [i64],
        face_vertices: &'a [i64],
        cell_offsets: &'a [i64],
        cell_faces: &'a [i64],
    ) -> Self {
        let faces = Polyhedron::new(vertices, face_offsets, face_vertices);
        Self { faces, cell_offsets, cell_faces, dimension: 3, curved: CurvedArrays::default() }
    }

    /// The same arrays as a mesh of polygons in the plane z = 0. Each face is then an edge, and has two vertices.
    /// A cell lists its edges in any order, and may have holes or several parts.
    pub fn in_plane(self) -> Self {
        Self { dimension: 2, ..self }
    }

    /// The same mesh with curves, such as the [`Self::curved_arrays`] that it had before its vertices moved.
    pub fn with_curved_arrays(self, curved: CurvedArrays<'a>) -> Self {
        Self { curved, ..self }
    }

    /// What makes it curved.
    pub fn curved_arrays(&self) -> CurvedArrays<'a> {
        self.curved
    }

    /// 2 for a mesh in the plane, and otherwise 3.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The same arrays, with indices, offsets and the numbers of cells and faces starting at `index_base`.
    pub fn with_index_base(self, index_base: IndexBase) -> Self {
        Self { faces: self.faces.with_index_base(index_base), ..self }
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.cell_offsets.len().saturating_sub(1)
    }

    /// The number of faces.
    pub fn face_count(&self) -> usize {
        self.faces.face_count()
    }

    /// The cell with this number, for any function that takes a solid. Nothing is copied. The mesh must be flat.
    pub fn cell(&self, number: i64) -> Result<Polyhedron<'a>> {
        self.require_flat("a solid")?;
        if self.dimension == 2 {
            fail!(BadArgument, "the cells of a mesh in the plane are no solids");
        }
        let index = self.select_cells(Subset::List(&[number]))?.index(0);
        self.cell_at(index).map_err(|error| error.placed("cell", number))
    }

    /// The space that a call asks for, in the mesh's variables.
    pub(crate) fn space(&self, degree: u32, options: &Options) -> Result<PolynomialSpace> {
        if self.dimension == 2 {
            PolynomialSpace::planar(degree, options)
        } else {
            PolynomialSpace::new(degree, options)
        }
    }

    pub(crate) fn select_cells<'s>(&self, subset: Subset<'s>) -> Result<Selection<'s>> {
        Selection::new("cell", subset, self.cell_count(), self.faces.index_base)
    }

    pub(crate) fn select_faces<'s>(&self, subset: Subset<'s>) -> Result<Selection<'s>> {
        Selection::new("face", subset, self.face_count(), self.faces.index_base)
    }

    pub(crate) fn cell_at(&self, index: usize) -> Result<Polyhedron<'a>> {
        let faces = self.faces_of_cell(index)?;
        if faces.is_empty() {
            fail!(NoVolume, "it has no faces");
        }
        Ok(Polyhedron { selection: Some(faces), ..self.faces })
    }

    /// The corners of all faces of the cell at `index`, checked.
    pub(crate) fn corners_of_cell(&self, index: usize) -> Result<Vec<Point>> {
        let mut corners = Vec::new();
        for face in self.faces_of_cell(index)?.iter().map(|face| face.unsigned_abs()) {
            self.faces
                .face(face)?
                .iter()
                .try_for_each(|&at| corners.try_push(self.faces.vertex(at, face)?))?;
        }
        Ok(corners)
    }

    /// The caller's number of the face at `place` among those of the cell at `index`, which has one there.
    pub(crate) fn face_of_cell(&self, index: usize, place: usize) -> u64 {
        self.faces_of_cell(index).unwrap_or_default()[place].unsigned_abs()
    }

    #[inline]
    pub(crate) fn faces_of_cell(&self, index: usize) -> Result<&'a [i64]> {
        let place = |offset: i64| offset.wrapping_sub(self.faces.base()) as usize;
        let (start, end) = (self.cell_offsets[index], self.cell_offsets[index + 1]);
        self.cell_faces.get(place(start)..place(end)).ok_or_else(|| self.refuse_offsets(start, end))
    }

    #[cold]
    fn refuse_offsets(&self, start: i64, end: i64) -> Error {
        let length = self.cell_faces.len();
        let cause = format!("its offsets {start} and {end} decrease, or lie outside the {length} cell faces");
        Error::new(Status::BadIndex, cause)
    }
}
