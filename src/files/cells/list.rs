//! A file's cells, in terms that no longer depend on its format.

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::curved::layout::Topology;
use crate::geometry::primitives::vector::Point;
use crate::mesh::lists::Lists;
use crate::mesh::shapes::CellShape;

/// What the numbers of a cell's list are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListedForm {
    /// A point, or a cell that is no part of the mesh.
    Skipped,
    /// A chain of segments. Of a curved line, only the ends.
    Line,
    Polygon,
    /// A strip of triangles.
    Strip,
    /// The corners of a curved surface that no element stands for. It can still label a face.
    Corners,
    Standard(CellShape),
    /// The nodes of an isoparametric element of this order, which is over 1, in VTK's order.
    Element(Topology, u8),
    /// Each face's length, and then its points.
    Polyhedron,
    ConvexPointSet,
}

impl ListedForm {
    pub fn of_order(topology: Topology, order: usize) -> Self {
        match topology {
            _ if order > 1 => Self::Element(topology, order as u8),
            Topology::Triangle | Topology::Quadrilateral => Self::Polygon,
            Topology::Tetrahedron => Self::Standard(CellShape::Tetrahedron),
            Topology::Pyramid => Self::Standard(CellShape::Pyramid),
            Topology::Wedge => Self::Standard(CellShape::Wedge),
            Topology::Hexahedron => Self::Standard(CellShape::Hexahedron),
        }
    }

    pub fn dimension(self) -> usize {
        match self {
            Self::Skipped => 0,
            Self::Line => 1,
            Self::Polygon | Self::Strip | Self::Corners => 2,
            Self::Element(topology, _) => topology.dimension(),
            Self::Standard(_) | Self::Polyhedron | Self::ConvexPointSet => 3,
        }
    }
}

/// All cells of a file, in its order. Messages number them from 0.
#[derive(Default)]
pub struct FileCells {
    pub points: Vec<Point>,
    /// The first point of each piece.
    pub piece_starts: Vec<usize>,
    pub forms: Vec<ListedForm>,
    pub lists: Lists,
    /// One for each cell, or none at all.
    pub labels: Vec<i64>,
    /// For each dimension, the labels that have a name, rising.
    pub names: [Vec<(i64, String)>; 4],
}

impl FileCells {
    /// Makes a cell of the numbers that were pushed since the last one.
    #[inline]
    pub fn end_cell(&mut self, form: ListedForm) -> Result<()> {
        self.forms.try_push(form)?;
        self.lists.close()
    }

    pub fn of_dimension(&self, dimension: usize) -> impl Iterator<Item = usize> {
        (0..self.forms.len()).filter(move |&cell| self.forms[cell].dimension() == dimension)
    }

    pub fn label(&self, cell: usize) -> i64 {
        self.labels.get(cell).copied().unwrap_or(0)
    }

    /// A cell's list, without the nodes that are no corners.
    pub fn corners(&self, cell: usize) -> &[i64] {
        match self.forms[cell] {
            ListedForm::Element(topology, _) => &self.lists.get(cell)[..topology.vertex_count()],
            _ => self.lists.get(cell),
        }
    }

    /// Visits the segments of a line, or the polygons of a surface.
    pub fn visit_parts(&self, cell: usize, mut visit: impl FnMut(&[i64]) -> Result<()>) -> Result<()> {
        match (self.forms[cell], self.corners(cell)) {
            (ListedForm::Line, chain) => chain.windows(2).try_for_each(visit),
            (ListedForm::Strip, strip) => triangles_of(strip).try_for_each(|triangle| visit(&triangle)),
            (_, corners) => visit(corners),
        }
    }
}

/// The triangles of a strip, all turned one way. One that repeats a vertex only joins two strips.
pub fn triangles_of(strip: &[i64]) -> impl Iterator<Item = [i64; 3]> {
    let turned = |(place, &[a, b, c]): (usize, &[i64; 3])| if place % 2 == 0 { [a, b, c] } else { [b, a, c] };
    strip.array_windows().enumerate().map(turned).filter(|[a, b, c]| a != b && b != c && c != a)
}

/// Takes a length, and then as many items, from the front of `stream`.
pub fn take_counted<'a>(stream: &mut &'a [i64]) -> Option<&'a [i64]> {
    let length = usize::try_from(*stream.split_off_first()?).ok()?;
    stream.split_off(..length)
}
