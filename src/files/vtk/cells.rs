//! VTK's types of cells, and how each becomes a polyhedron. The numbers are those of its `vtkCellType.h`.

use std::ops::Range;

use super::hull::{MOST_HULL_POINTS, hull_faces};
use super::welding::weld;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::Point;
use crate::mesh::builder::MeshBuilder;
use crate::mesh::forms::lie_in_plane;
use crate::mesh::shapes::CellShape;
use crate::{Context, OwnedMesh, Result};

pub const EMPTY_CELL: i64 = 0;
pub const VERTEX: i64 = 1;
pub const POLY_VERTEX: i64 = 2;
pub const POLYGON: i64 = 7;
pub const POLYHEDRON: i64 = 42;

const PIXEL: i64 = 8;

/// The arrays on cells that mark those which are no part of the mesh: today's, and that before VTK 6.3.
pub const GHOST_ARRAYS: [&str; 2] = ["vtkGhostType", "vtkGhostLevels"];

/// The bits of `vtkGhostType` for a copy of another piece's cell, a cell that finer ones replace, and a hidden one.
const GHOST_BITS: i64 = 1 | 8 | 32;

/// Empties the cells that the `marks` of the array `name` leave out.
pub fn leave_out_ghosts(types: &mut [i64], name: &str, marks: &[i64]) {
    let bits = if name == GHOST_ARRAYS[0] { GHOST_BITS } else { !0 };
    types
        .iter_mut()
        .zip(marks)
        .filter(|(_, mark)| *mark & bits != 0)
        .for_each(|(code, _)| *code = EMPTY_CELL);
}

enum CellKind {
    /// A point or a line.
    Lower,
    Polygon,
    /// A strip of triangles, or a curved surface.
    OtherSurface,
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
    let simple = [(VERTEX, 1), (3, 2), (5, 3), (PIXEL, 4), (9, 4)].into_iter().find(|&(own, _)| own == code);
    if let Some((_, count)) = simple.filter(|&(_, count)| count < point_count) {
        fail!(BadFile, "cell {cell} has {point_count} points; a cell of type {code} has {count}");
    }
    Ok(CellKind::Standard(match code {
        0..=4 | 21 | 35 | 68 | 75 => return Ok(CellKind::Lower),
        5 | POLYGON | PIXEL | 9 => return Ok(CellKind::Polygon),
        69 | 76 if point_count == 3 => return Ok(CellKind::Polygon),
        70 | 77 if point_count == 4 => return Ok(CellKind::Polygon),
        6 | 22 | 23 | 28 | 30 | 34 | 36 | 69 | 70 | 76 | 77 => return Ok(CellKind::OtherSurface),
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
pub struct GridBuilder {
    points: Vec<Point>,
    /// 2 if all points have z = 0.
    dimension: usize,
    builder: MeshBuilder,
    /// The cells so far, with those that were skipped.
    pub count: usize,
    /// The numbers of those that were not.
    cell_numbers: Vec<i64>,
    /// The first point of each piece so far.
    piece_starts: Vec<usize>,
    /// The points of the piece that is being read.
    piece: Range<usize>,
    shifted: Vec<i64>,
}

impl GridBuilder {
    pub fn new(points: Vec<Point>) -> Self {
        let dimension = if lie_in_plane(&points) { 2 } else { 3 };
        let (builder, count, cell_numbers, piece_starts, piece, shifted) = Default::default();
        Self { points, dimension, builder, count, cell_numbers, piece_starts, piece, shifted }
    }

    /// The cells that follow have the next `point_count` points.
    pub fn begin_piece(&mut self, point_count: usize) -> Result<()> {
        self.piece = self.piece.end..self.piece.end + point_count;
        self.piece_starts.try_push(self.piece.start)
    }

    /// Adds a cell of type `code`. For a polyhedron, `add_faces` is called.
    pub fn add(
        &mut self,
        code: i64,
        points: &[i64],
        context: &mut Context,
        add_faces: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (cell, count) = (self.count, points.len());
        context.poll_at(cell)?;
        match (kind_of(cell, code, count)?, self.dimension) {
            (CellKind::Lower, _) | (CellKind::Polygon | CellKind::OtherSurface, 3) => {}
            (CellKind::Polygon, _) => {
                self.shift(points)?;
                if code == PIXEL && count == 4 {
                    self.shifted.swap(2, 3);
                }
                self.builder.add_polygon(&self.shifted)?;
            }
            (CellKind::OtherSurface, _) => {
                fail!(
                    BadFile,
                    "cell {cell} has the type {code}; in the plane, only polygons with straight sides are read"
                )
            }
            (_, 2) => fail!(
                BadFile,
                "cell {cell} is a solid of type {code}, but its points lie in a plane: all have z = 0"
            ),
            (CellKind::Standard(shape), _) if count != shape.vertex_count() => {
                fail!(
                    BadFile,
                    "cell {cell} has {count} vertices; a cell of its type has {}",
                    shape.vertex_count()
                )
            }
            (CellKind::Standard(shape), _) => {
                self.shift(points)?;
                self.builder.add_cell(shape, &self.shifted)?;
            }
            (CellKind::Polyhedron, _) => {
                add_faces(self)?;
                self.builder.end_cell()?;
            }
            (CellKind::ConvexPointSet, _) => {
                context.poll()?;
                self.add_hull(points)?;
            }
        }
        self.count += 1;
        self.cell_numbers.try_resize(self.builder.cells.len(), cell as i64)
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
        let faces = hull_faces(&self.points, &self.shifted);
        if faces.is_empty() {
            fail!(BadFile, "cell {cell} is a convex point set, but its points lie in a plane");
        }
        faces.iter().try_for_each(|face| self.builder.faces.push(face))?;
        self.builder.end_cell()
    }

    pub fn add_face(&mut self, points: &[i64]) -> Result<()> {
        self.shift(points)?;
        self.builder.faces.push(&self.shifted)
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
        let (cell, first, count) = (self.count, self.piece.start, self.piece.len());
        if let Some(point) = points.iter().find(|point| !(0..count as i64).contains(point)) {
            fail!(BadFile, "cell {cell} has the point {point}, but the {count} points are numbered from 0");
        }
        self.shifted.assign(points.iter().map(|point| point + first as i64))
    }

    pub fn finish(mut self, context: &mut Context) -> Result<OwnedMesh> {
        match (self.count, self.cell_numbers.len()) {
            (0, _) => fail!(BadFile, "the mesh has no cells"),
            (count, 0) => fail!(
                BadFile,
                "none of the {count} cells is a solid, or a polygon in the plane z = 0: all are points, lines, \
                 surfaces, or hidden"
            ),
            _ => weld(&self.points, &self.piece_starts, &mut self.builder, context)?,
        }
        Ok(self.builder.finish(self.points, self.dimension, context)?.with_cell_numbers(self.cell_numbers))
    }
}
