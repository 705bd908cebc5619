//! Makes a mesh of a `.vtu` file's pieces, one after another.

use super::arrays::ArrayReader;
use super::cells::{GHOST_ARRAYS, GridBuilder, POLYHEDRON, between, leave_out_ghosts};
use super::document::{DataArray, Document, GridPiece};
use crate::base::error::fail;
use crate::files::reading::numbers::{Numeric, Scalar, append_points};
use crate::files::reading::scanner::fault_on_line;
use crate::{Context, OwnedMesh, Result};

pub fn read(mut bytes: Vec<u8>, context: &mut Context) -> Result<OwnedMesh> {
    let document = Document::read(&mut bytes, context)?;
    let mut source = PieceReader { bytes: &bytes, arrays: ArrayReader::new(&bytes, &document) };
    let mut points = Vec::new();
    for piece in document.pieces.iter().filter(|piece| piece.point_count > 0) {
        let count = piece.point_count.saturating_mul(3);
        append_points(&mut points, &source.read(piece, "Points", Some(count), context)?)?;
    }
    let mut grid = GridBuilder::new(points);
    for (index, piece) in document.pieces.iter().enumerate() {
        context.advance(0.2 + 0.5 * index as f64 / document.pieces.len() as f64)?;
        grid.begin_piece(piece.point_count)?;
        if piece.cell_count > 0 {
            source.add_cells(piece, &mut grid, context)?;
        }
    }
    drop(bytes);
    context.stage(0.7, 1.0, |context| grid.finish(context))
}

fn find_array<'a>(piece: &'a GridPiece, name: &str) -> Option<&'a DataArray> {
    piece.arrays.iter().find(|array| array.name == name)
}

/// Lists that are stored one after another, with the place where each ends.
#[derive(Default)]
struct Spans {
    ends: Vec<i64>,
    items: Vec<i64>,
}

impl Spans {
    fn get(&self, index: usize) -> Option<&[i64]> {
        let end = *self.ends.get(index)?;
        between(&self.items, index.checked_sub(1).map_or(0, |before| self.ends[before]), end)
    }
}

/// The faces of a piece's polyhedra.
enum PolyhedronFaces {
    /// Up to VTK 9.3, each cell has a stream of its own faces.
    Streams(Spans),
    /// Since then, each cell lists the numbers of its faces. `room` is how many corners they may yet have.
    Shared { cells: Spans, faces: Spans, room: usize },
}

impl PolyhedronFaces {
    fn add(&mut self, cell: usize, grid: &mut GridBuilder) -> Result<()> {
        let number = grid.count;
        let (Self::Streams(cells) | Self::Shared { cells, .. }) = &*self;
        if cells.get(cell).is_none_or(<[i64]>::is_empty) {
            fail!(BadFile, "cell {number} is a polyhedron, but its offset gives it no faces");
        }
        match self {
            Self::Streams(cells) => grid.add_stream(cells.get(cell).unwrap_or_default()),
            Self::Shared { cells, faces, room } => {
                cells.get(cell).unwrap_or_default().iter().try_for_each(|&face| {
                    let Some(points) = usize::try_from(face).ok().and_then(|face| faces.get(face)) else {
                        fail!(
                            BadFile,
                            "cell {number} has the face {face}, which 'face_offsets' does not give"
                        );
                    };
                    let Some(left) = room.checked_sub(points.len()) else {
                        fail!(
                            BadFile,
                            "cell {number} has the face {face}, but faces are used by too many cells"
                        );
                    };
                    *room = left;
                    grid.add_face(points)
                })
            }
        }
    }
}

struct PieceReader<'a> {
    bytes: &'a [u8],
    arrays: ArrayReader<'a>,
}

impl PieceReader<'_> {
    fn read<T: Numeric>(
        &mut self,
        piece: &GridPiece,
        name: &str,
        count: Option<usize>,
        context: &mut Context,
    ) -> Result<Vec<T>> {
        let missing =
            || fault_on_line(self.bytes, piece.place, format_args!("the piece has no array '{name}'"));
        self.arrays.read(find_array(piece, name).ok_or_else(missing)?, count, context)
    }

    /// Reads the arrays `ends` and `items`. An end of -1 or 0 stands for an empty list.
    fn spans(
        &mut self,
        piece: &GridPiece,
        ends: &str,
        items: &str,
        count: Option<usize>,
        context: &mut Context,
    ) -> Result<Spans> {
        let (name, mut ends, mut last) = (ends, self.read::<i64>(piece, ends, count, context)?, 0);
        for (index, end) in ends.iter_mut().enumerate() {
            if (1..last).contains(end) {
                let cause = format_args!(
                    "the piece's array '{name}' falls from {last} to {end} at its number {index}"
                );
                return Err(fault_on_line(self.bytes, piece.place, cause));
            }
            last = last.max(*end);
            *end = last;
        }
        Ok(Spans {
            ends,
            items: self.read(piece, items, Some(usize::try_from(last).unwrap_or(usize::MAX)), context)?,
        })
    }

    fn add_cells(&mut self, piece: &GridPiece, grid: &mut GridBuilder, context: &mut Context) -> Result<()> {
        let count = Some(piece.cell_count);
        let mut types = self.read::<i64>(piece, "types", count, context)?;
        let cells = self.spans(piece, "offsets", "connectivity", count, context)?;
        for name in GHOST_ARRAYS {
            // Marks are bytes. An array of doubles is a field that merely has the name, such as `write_mesh` writes.
            if find_array(piece, name).is_some_and(|array| array.scalar != Scalar::Double) {
                leave_out_ghosts(&mut types, name, &self.read(piece, name, count, context)?);
            }
        }
        let mut polyhedra = if !types.contains(&POLYHEDRON) {
            PolyhedronFaces::Streams(Spans::default())
        } else if find_array(piece, "polyhedron_offsets").is_some() {
            let cells = self.spans(piece, "polyhedron_offsets", "polyhedron_to_faces", count, context)?;
            let faces = self.spans(piece, "face_offsets", "face_connectivity", None, context)?;
            // A face bounds two cells. Twice that leaves room for copies of cells, and keeps the work linear.
            PolyhedronFaces::Shared { room: 4 * faces.items.len(), cells, faces }
        } else {
            PolyhedronFaces::Streams(self.spans(piece, "faceoffsets", "faces", count, context)?)
        };
        for (cell, &code) in types.iter().enumerate() {
            grid.add(code, cells.get(cell).unwrap_or_default(), context, |grid| polyhedra.add(cell, grid))?;
        }
        Ok(())
    }
}
