//! A solid or a polygon that holds its own arrays.

use super::polyhedron::{Polyhedron, Polytope};

/// A [`Polytope`] that the library made or read. Its indices and offsets start at 0.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct OwnedPolytope<const D: usize> {
    /// The vertices.
    pub vertices: Vec<[f64; D]>,
    /// Face `f` has the vertices `face_vertices[face_offsets[f]..face_offsets[f + 1]]`.
    pub face_offsets: Vec<i64>,
    /// The loops of all faces, one after another.
    pub face_vertices: Vec<i64>,
    /// If it was read from a file, each face's place in `names`. Otherwise empty.
    pub labels: Vec<i64>,
    /// The names of the file's solids or groups. The empty one is for faces that have none.
    pub names: Vec<String>,
}

/// A solid that the library made or read.
pub type OwnedSolid = OwnedPolytope<3>;

impl<const D: usize> OwnedPolytope<D> {
    /// The view of it that the other calls take.
    pub fn polytope(&self) -> Polytope<'_, D> {
        Polytope::new(&self.vertices, &self.face_offsets, &self.face_vertices)
    }
}

impl OwnedSolid {
    /// [`Self::polytope`], for a solid.
    pub fn polyhedron(&self) -> Polyhedron<'_> {
        self.polytope()
    }
}
