//! VTK's types of cells, and how each becomes a polyhedron. The numbers are those of its `vtkCellType.h`.

use super::hull::{MOST_HULL_POINTS, hull_faces};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::mesh::builder::MeshBuilder;
use crate::mesh::shapes::CellShape;
use crate::{Context, IndexBase, OwnedMesh, Result};

pub const EMPTY_CELL: i64 = 0;
pub const VERTEX: i64 = 1;
pub const POLY_VERTEX: i64 = 2;
pub const POLYGON: i64 = 7;
pub const POLYHEDRON: i64 = 42;

enum CellKind {
    /// A point, a line or a surface.
    Lower,
    Standard(CellShape),
    Polyhedron,
    ConvexPointSet,
}

/// What a cell of this type, with so many points, is.
fn kind_of(cell: usize, code: i64, point_count: usize) -> Result<CellKind> {
    use CellShape::*;
    let curved = |name: &str| {
        fail!(BadFile, "cell {cell} is a {name} (type {code}); curved cells are not read: make them linear")
    };
    // Cells of any order are linear if they have only their corners.
    let of_any_order = |family: &str, place: i64| {
        let (shape, name) = [
            (Tetrahedron, "tetrahedron"),
            (Hexahedron, "hexahedron"),
            (Wedge, "wedge"),
            (Pyramid, "pyramid"),
        ][place as usize];
        if point_count == shape.vertex_count() { Ok(shape) } else { curved(&format!("{family} {name}")) }
    };
    // A solid whose type is damaged must not be skipped as a vertex, a line, a triangle, a pixel or a quadrilateral.
    let simple = [(VERTEX, 1), (3, 2), (5, 3), (8, 4), (9, 4)].into_iter().find(|&(own, _)| own == code);
    if let Some((_, count)) = simple.filter(|&(_, count)| count < point_count) {
        fail!(BadFile, "cell {cell} has {point_count} points; a cell of type {code} has {count}");
    }
    Ok(CellKind::Standard(match code {
        0..=9 | 21..=23 | 28 | 30 | 34..=36 | 68..=70 | 75..=77 => return Ok(CellKind::Lower),
        POLYHEDRON => return Ok(CellKind::Polyhedron),
        10 => Tetrahedron,
        11 => Voxel,
        12 => Hexahedron,
        13 => Wedge,
        14 => Pyramid,
        15 => PentagonalPrism,
        16 => HexagonalPrism,
        24 => curved("quadratic tetrahedron")?,
        25 => curved("quadratic hexahedron")?,
        26 => curved("quadratic wedge")?,
        27 => curved("quadratic pyramid")?,
        29 => curved("triquadratic hexahedron")?,
        31 => curved("quadratic-linear wedge")?,
        32 => curved("biquadratic-quadratic wedge")?,
        33 => curved("biquadratic-quadratic hexahedron")?,
        37 => curved("triquadratic pyramid")?,
        71..=74 => of_any_order("Lagrange", code - 71)?,
        78..=81 => of_any_order("Bezier", code - 78)?,
        41 => return Ok(CellKind::ConvexPointSet),
        _ => fail!(BadFile, "cell {cell} has the unknown type {code}"),
    }))
}

/// Takes a length, and then as many items, from the front of `stream`.
pub fn take_counted<'a>(stream: &mut &'a [i64]) -> Option<&'a [i64]> {
    let length = usize::try_from(*stream.split_off_first()?).ok()?;
    stream.split_off(..length)
}

/// The items from `start` to `end`.
pub fn between(items: &[i64], start: i64, end: i64) -> Option<&[i64]> {
    items.get(usize::try_from(start).ok()?..usize::try_from(end).ok()?)
}

/// Makes a mesh of a file's cells. Messages number them from 0, as VTK does.
pub struct GridBuilder<'a> {
    points: &'a [[f64; 3]],
    builder: MeshBuilder,
    /// The cells so far, with those that were skipped.
    pub count: usize,
    solid_count: usize,
    /// The first point of the piece that is being read, and how many it has.
    pub piece: (usize, usize),
    shifted: Vec<i64>,
}

impl<'a> GridBuilder<'a> {
    pub fn new(points: &'a [[f64; 3]]) -> Result<Self> {
        let mut vertices = Vec::new();
        vertices.assign(points.iter().copied())?;
        let (piece, builder) = ((0, points.len()), MeshBuilder::new(vertices, IndexBase::Zero));
        Ok(Self { points, builder, count: 0, solid_count: 0, piece, shifted: Vec::new() })
    }

    /// Adds a cell of type `code`. For a polyhedron, `add_faces` is called.
    pub fn add(
        &mut self,
        code: i64,
        points: &[i64],
        context: &mut Context,
        add_faces: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        context.poll_at(self.count)?;
        let kind = kind_of(self.count, code, points.len())?;
        match kind {
            CellKind::Lower => self.builder.skip_cell(),
            CellKind::Standard(shape) => {
                self.shift(points)?;
                self.builder.add_cell(shape, &self.shifted)?;
            }
            CellKind::Polyhedron => {
                add_faces(self)?;
                self.builder.end_cell()?;
            }
            CellKind::ConvexPointSet => {
                context.poll()?;
                self.add_hull(points)?;
            }
        }
        self.solid_count += usize::from(!matches!(kind, CellKind::Lower));
        self.count += 1;
        Ok(())
    }

    fn add_hull(&mut self, points: &[i64]) -> Result<()> {
        let (cell, count) = (self.count, points.len());
        if count > MOST_HULL_POINTS {
            fail!(
                TooLarge,
                "cell {cell} is a convex point set of {count} points; the limit is {MOST_HULL_POINTS}"
            );
        }
        self.shift(points)?;
        let faces = hull_faces(self.points, &self.shifted);
        if faces.is_empty() {
            fail!(BadFile, "cell {cell} is a convex point set, but its points lie in a plane");
        }
        faces.iter().try_for_each(|face| self.builder.add_face(face))?;
        self.builder.end_cell()
    }

    pub fn add_face(&mut self, points: &[i64]) -> Result<()> {
        self.shift(points)?;
        self.builder.add_face(&self.shifted)
    }

    /// Adds the faces of a stream: their number, then each one's length and points.
    pub fn add_stream(&mut self, mut stream: &[i64]) -> Result<()> {
        let (cell, length) = (self.count, stream.len());
        let mut left = stream.split_off_first().copied().filter(|&count| count > 0).unwrap_or(-1);
        while left > 0
            && let Some(face) = take_counted(&mut stream)
        {
            self.add_face(face)?;
            left -= 1;
        }
        if left != 0 || !stream.is_empty() {
            fail!(BadFile, "cell {cell} is a polyhedron, but its {length} numbers are no list of faces");
        }
        Ok(())
    }

    /// Numbers the piece's points among those of all pieces.
    fn shift(&mut self, points: &[i64]) -> Result<()> {
        let (cell, (first, count)) = (self.count, self.piece);
        if let Some(point) = points.iter().find(|point| !(0..count as i64).contains(point)) {
            fail!(BadFile, "cell {cell} has the point {point}, but the {count} points are numbered from 0");
        }
        self.shifted.assign(points.iter().map(|point| point + first as i64))
    }

    pub fn finish(self, context: &mut Context) -> Result<OwnedMesh> {
        match (self.count, self.solid_count) {
            (0, _) => fail!(BadFile, "the mesh has no cells"),
            (count, 0) => {
                fail!(BadFile, "none of the {count} cells is a solid: all are points, lines or surfaces")
            }
            _ => self.builder.finish(context),
        }
    }
}
