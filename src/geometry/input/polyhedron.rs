//! A view of the caller's faces. Nothing is copied or checked here.

use crate::{IndexBase, Points};

/// A region in `D` dimensions, given by its faces, each turning either way: a [`Polyhedron`] or a [`Polygon`].
///
/// Face `f` has the vertices `face_vertices[face_offsets[f]..face_offsets[f + 1]]`.
#[derive(Clone, Copy, Debug)]
pub struct Polytope<'a, const D: usize> {
    /// Those of a polygon have z = 0.
    pub(crate) vertices: Points<'a>,
    pub(crate) face_offsets: &'a [i64],
    pub(crate) face_vertices: &'a [i64],
    pub(crate) index_base: IndexBase,
    /// For a cell of a mesh, its faces in the caller's numbering, signed or not. `None` is all faces.
    pub(crate) selection: Option<&'a [i64]>,
}

/// A solid, whose faces are any polygons.
pub type Polyhedron<'a> = Polytope<'a, 3>;

/// A region of the plane, whose faces are edges of two vertices each, in any order. It may have holes or several parts.
///
/// ```
/// let corners = [[0.0, 0.0], [2.0, 0.0], [0.0, 3.0]];
/// let triangle = tetrafreeq::Polygon::new(&corners, &[0, 2, 4, 6], &[0, 1, 1, 2, 2, 0]);
/// let rule = tetrafreeq::rule(&triangle, 2, &Default::default())?;
/// assert!((rule.integrate(|[x, y]| x * y) - 1.5).abs() < 1e-15);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub type Polygon<'a> = Polytope<'a, 2>;

impl<'a, const D: usize> Polytope<'a, D> {
    /// A view whose indices and offsets start at 0.
    pub fn new(
        vertices: impl Into<Points<'a, D>>,
        face_offsets: &'a [i64],
        face_vertices: &'a [i64],
    ) -> Self {
        let vertices = vertices.into().in_space();
        Self { vertices, face_offsets, face_vertices, index_base: IndexBase::Zero, selection: None }
    }

    /// The same arrays, with both indices and offsets starting at `index_base`.
    pub fn with_index_base(self, index_base: IndexBase) -> Self {
        Self { index_base, ..self }
    }

    /// The same faces, for code that learns the dimension in another way.
    pub(crate) fn in_space(&self) -> Polyhedron<'a> {
        let Self { vertices, face_offsets, face_vertices, index_base, selection } = *self;
        Polytope { vertices, face_offsets, face_vertices, index_base, selection }
    }
}
