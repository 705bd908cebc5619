//! Gathers the pieces of a data set into one list of cells.

use std::ops::Range;

use super::cells::{POLYHEDRON, end_cell};
use super::lattice::{LatticePiece, join_lattices};
use super::marks::Marks;
use crate::base::error::fail;
use crate::base::memory::{Grow, append};
use crate::files::cells::list::{FileCells, ListedForm, take_counted};
use crate::geometry::primitives::vector::Point;
use crate::{Context, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DataSet {
    Unstructured,
    Polygons,
    Structured,
    Rectilinear,
    Image,
}

impl DataSet {
    /// Each with its names in XML and in the legacy format.
    pub const ALL: [(Self, &str, &str); 5] = [
        (Self::Unstructured, "UnstructuredGrid", "UNSTRUCTURED_GRID"),
        (Self::Polygons, "PolyData", "POLYDATA"),
        (Self::Structured, "StructuredGrid", "STRUCTURED_GRID"),
        (Self::Rectilinear, "RectilinearGrid", "RECTILINEAR_GRID"),
        (Self::Image, "ImageData", "STRUCTURED_POINTS"),
    ];

    pub fn is_lattice(self) -> bool {
        !matches!(self, Self::Unstructured | Self::Polygons)
    }
}

/// The items from `start` to `end`.
pub fn between(items: &[i64], start: i64, end: i64) -> Option<&[i64]> {
    items.get(usize::try_from(start).ok()?..usize::try_from(end).ok()?)
}

/// Either all pieces list their cells, or all are lattices.
#[derive(Default)]
pub struct DataPieces {
    file: FileCells,
    lattices: Vec<LatticePiece>,
    /// Of the piece that is being read: its points, its first cell, and its marks.
    points: Range<usize>,
    first_cell: usize,
    marks: Marks,
}

impl DataPieces {
    /// The number of the next cell.
    pub fn cell(&self) -> usize {
        self.file.forms.len()
    }

    /// The cells that follow have these points and marks.
    pub fn begin(&mut self, points: &[Point], marks: Marks) -> Result<()> {
        let first = self.file.points.len();
        (self.points, self.first_cell, self.marks) = (first..first + points.len(), self.cell(), marks);
        self.file.piece_starts.try_push(first)?;
        append(&mut self.file.points, points)
    }

    /// Adds a cell of type `code`. For a polyhedron, `add_faces` is called.
    pub fn add(
        &mut self,
        code: i64,
        points: &[i64],
        context: &mut Context,
        add_faces: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let own = self.cell() - self.first_cell;
        context.poll_at(self.cell())?;
        self.marks.label(own).map_or(Ok(()), |label| self.file.labels.try_push(label))?;
        if self.marks.hides_cell(own) {
            self.file.end_cell(ListedForm::Skipped)
        } else if code == POLYHEDRON {
            add_faces(self)?;
            self.file.end_cell(ListedForm::Polyhedron)
        } else {
            self.push_points(points)?;
            end_cell(&mut self.file, code, self.marks.degrees(own))
        }
    }

    pub fn add_face(&mut self, points: &[i64]) -> Result<()> {
        self.file.lists.items.try_push(points.len() as i64)?;
        self.push_points(points)
    }

    /// Adds the faces of a stream: their number, then each one's length and points.
    pub fn add_stream(&mut self, mut stream: &[i64]) -> Result<()> {
        let (cell, length) = (self.cell(), stream.len());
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
    fn push_points(&mut self, points: &[i64]) -> Result<()> {
        let (cell, first, count) = (self.cell(), self.points.start, self.points.len());
        if let Some(point) = points.iter().find(|point| !(0..count as i64).contains(point)) {
            fail!(BadFile, "cell {cell} has the point {point}, but the {count} points are numbered from 0");
        }
        self.file.lists.items.make_room(points.len())?;
        self.file.lists.items.extend(points.iter().map(|point| point + first as i64));
        Ok(())
    }

    pub fn add_lattice(&mut self, piece: LatticePiece) -> Result<()> {
        if piece.extent.len() == 0 { Ok(()) } else { self.lattices.try_push(piece) }
    }

    pub fn finish(self, context: &mut Context) -> Result<FileCells> {
        if self.lattices.is_empty() { Ok(self.file) } else { join_lattices(&self.lattices, context) }
    }
}
