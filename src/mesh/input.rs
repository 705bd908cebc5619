//! A view of the caller's mesh. A cell or a face is checked only when a call reaches it.

use crate::base::error::fail;
use crate::batch::subset::{Selection, Subset};
use crate::geometry::input::access::check_magnitude;
use crate::geometry::primitives::vector::{Point, bounds_of};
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
    pub(crate) is_planar: bool,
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
        Self { faces, cell_offsets, cell_faces, is_planar: false }
    }

    /// The same arrays as a mesh of polygons in the plane z = 0. Each face is then an edge, and has two vertices.
    /// A cell lists its edges in any order, and may have holes or several parts.
    pub fn in_plane(self) -> Self {
        Self { is_planar: true, ..self }
    }

    /// 2 for a mesh in the plane, and otherwise 3.
    pub fn dimension(&self) -> usize {
        if self.is_planar { 2 } else { 3 }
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

    /// The cell with this number, for any function that takes a solid. Nothing is copied.
    pub fn cell(&self, number: i64) -> Result<Polyhedron<'a>> {
        if self.is_planar {
            fail!(BadArgument, "the cells of a mesh in the plane are no solids");
        }
        let index = self.select_cells(Subset::List(&[number]))?.index(0);
        self.cell_at(index).map_err(|error| error.placed("cell", number))
    }

    /// The space that a call asks for, in the mesh's variables.
    pub(crate) fn space(&self, degree: u32, options: &Options) -> Result<PolynomialSpace> {
        if self.is_planar {
            PolynomialSpace::planar(degree, options)
        } else {
            PolynomialSpace::new(degree, options)
        }
    }

    /// The checked ends of the face that the caller numbers `number`, in a mesh in the plane.
    pub(crate) fn segment(&self, number: u64) -> Result<[Point; 2]> {
        let &[first, second] = self.faces.face(number)? else {
            let count = self.faces.face(number)?.len();
            fail!(
                BadArgument,
                "face {number} has {count} vertices; in the plane, a face is an edge and has 2"
            );
        };
        let end = |vertex| match self.faces.vertex(vertex, number)? {
            [x, y, 0.0] => Ok([x, y, 0.0]),
            [.., z] => fail!(BadArgument, "vertex {vertex} has z = {z:e}; a mesh in the plane has z = 0"),
        };
        let ends = [end(first)?, end(second)?];
        check_magnitude(bounds_of(ends))?;
        Ok(ends)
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

    /// Whether the cell at `index`, which could not be loaded for this `error`, is flat or pinched to nothing. It then
    /// integrates to zero, and is no failure. A cell of no faces, or of one polygon, is a mistake instead.
    pub(crate) fn is_flat(&self, index: usize, error: &Error) -> bool {
        let is_point = |corners: &[i64]| corners.iter().all(|&corner| corner == corners[0]);
        error.status() == Status::NoVolume
            && match self.faces_of_cell(index).unwrap_or_default() {
                [only] => self.faces.face(only.unsigned_abs()).is_ok_and(is_point),
                faces => !faces.is_empty(),
            }
    }

    /// The caller's number of the face at `place` among those of the cell at `index`, which has one there.
    pub(crate) fn face_of_cell(&self, index: usize, place: usize) -> u64 {
        self.faces_of_cell(index).unwrap_or_default()[place].unsigned_abs()
    }

    pub(crate) fn faces_of_cell(&self, index: usize) -> Result<&'a [i64]> {
        let place = |offset: i64| usize::try_from(offset.checked_sub(self.faces.index_base as i64)?).ok();
        let (start, end, length) =
            (self.cell_offsets[index], self.cell_offsets[index + 1], self.cell_faces.len());
        match place(start).zip(place(end)).and_then(|(start, end)| self.cell_faces.get(start..end)) {
            Some(faces) => Ok(faces),
            None => fail!(
                BadIndex,
                "its offsets {start} and {end} decrease, or lie outside the {length} cell faces"
            ),
        }
    }
}
