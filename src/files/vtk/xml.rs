//! Reads the pieces of VTK's XML formats, one after another.

use std::path::Path;

use super::arrays::ArrayReader;
use super::cells::{POLY_PARTS, POLYHEDRON};
use super::document::{AXES, Document, GridPiece};
use super::lattice::{LatticePiece, LatticePoints};
use super::marks::{MarkArray, MarkFinder, Marks};
use super::parallel::piece_paths;
use super::pieces::{DataPieces, DataSet, between};
use crate::base::error::fail;
use crate::files::cells::list::FileCells;
use crate::files::reading::format::{Format, placed_after};
use crate::files::reading::numbers::{Numeric, Scalar, append_points, quoted};
use crate::files::reading::scanner::fault_on_line;
use crate::files::reading::source::{MAX_FILE_SIZE, load};
use crate::geometry::primitives::vector::Point;
use crate::{Context, Result};

pub fn read(path: &Path, mut bytes: Vec<u8>, label_array: &str, context: &mut Context) -> Result<FileCells> {
    let mut whole =
        XmlPieces { finder: MarkFinder::new(label_array), pieces: DataPieces::default(), unpacked: 0 };
    let document = Document::read(&mut bytes, &mut whole.finder, context)?;
    if !document.is_parallel {
        whole.add(&bytes, &document, context)?;
        return whole.pieces.finish(context);
    }
    let sources =
        document.pieces.iter().map(|piece| piece.source.as_str()).filter(|source| !source.is_empty());
    let (paths, mut total) = (piece_paths(path, sources)?, 0);
    for (index, (source, path)) in paths.iter().enumerate() {
        let [from, to] = [index, index + 1].map(|done| done as f64 / paths.len() as f64);
        let outcome = context.stage(from, to, |context| {
            let mut bytes = load(path, context)?;
            total += bytes.len() as u64;
            if total > MAX_FILE_SIZE {
                fail!(TooLarge, "with it, the pieces unpack to over the limit of {MAX_FILE_SIZE} bytes");
            }
            if Format::of(&bytes, path) != Some(Format::XmlVtk) {
                fail!(BadFile, "it is no XML file of VTK");
            }
            match Document::read(&mut bytes, &mut whole.finder, context)? {
                own if own.is_parallel => fail!(BadFile, "it names pieces in turn"),
                own if own.data_set != document.data_set => fail!(BadFile, "it has another type of data set"),
                own => whole.add(&bytes, &own, context),
            }
        });
        outcome
            .map_err(|error| placed_after(format_args!("the piece {}", quoted(source.as_bytes())), error))?;
    }
    whole.pieces.finish(context)
}

/// What the files of one data set share.
struct XmlPieces<'a> {
    finder: MarkFinder<'a>,
    pieces: DataPieces,
    unpacked: usize,
}

impl XmlPieces<'_> {
    fn add(&mut self, bytes: &[u8], document: &Document, context: &mut Context) -> Result<()> {
        let mut arrays = ArrayReader::new(bytes, document, &mut self.unpacked);
        for (index, piece) in document.pieces.iter().enumerate() {
            context.advance(index as f64 / document.pieces.len() as f64)?;
            let mut source = PieceReader { bytes, piece, arrays: &mut arrays, context };
            let marks = source.marks()?;
            self.finder.require_labels(&marks, piece.cell_count)?;
            let points = match document.data_set {
                DataSet::Unstructured | DataSet::Polygons => {
                    self.pieces.begin(&source.points()?, marks)?;
                    source.add_cells(document.data_set, &mut self.pieces)?;
                    continue;
                }
                _ if piece.point_count == 0 => continue,
                DataSet::Structured => LatticePoints::Listed(source.points()?),
                DataSet::Rectilinear => {
                    let mut axis =
                        |axis: usize| source.read("Coordinates", AXES[axis], Some(piece.extent.counts[axis]));
                    LatticePoints::Axes([axis(0)?, axis(1)?, axis(2)?])
                }
                DataSet::Image => LatticePoints::Image(document.frame),
            };
            self.pieces.add_lattice(LatticePiece { extent: piece.extent, points, marks })?;
        }
        Ok(())
    }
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
    fn add(&mut self, cell: usize, grid: &mut DataPieces) -> Result<()> {
        let number = grid.cell();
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

struct PieceReader<'a, 'b, 'p> {
    bytes: &'a [u8],
    piece: &'a GridPiece,
    arrays: &'a mut ArrayReader<'b>,
    context: &'a mut Context<'p>,
}

impl PieceReader<'_, '_, '_> {
    fn read<T: Numeric>(&mut self, parent: &str, name: &str, count: Option<usize>) -> Result<Vec<T>> {
        let cause = format_args!("the piece has no array '{name}' in '{parent}'");
        let array = self
            .piece
            .array(parent, name)
            .ok_or_else(|| fault_on_line(self.bytes, self.piece.place, cause))?;
        self.arrays.read(array, count, self.context)
    }

    fn points(&mut self) -> Result<Vec<Point>> {
        let (mut points, count) = (Vec::new(), self.piece.point_count.saturating_mul(3));
        if count > 0 {
            append_points(&mut points, &self.read("Points", "Points", Some(count))?)?;
        }
        Ok(points)
    }

    fn marks(&mut self) -> Result<Marks> {
        let (mut marks, GridPiece { cell_count, point_count, arrays, .. }) = (Marks::default(), self.piece);
        for (array, mark) in arrays.iter().filter_map(|array| Some((array, array.mark?))) {
            // Ghosts are marked by bytes. Doubles are a field that merely has the name, such as `write_mesh` writes.
            let is_field =
                array.scalar == Scalar::Double && !matches!(mark, MarkArray::Label | MarkArray::Degrees);
            if *cell_count > 0 && !is_field {
                marks.set(
                    mark,
                    self.arrays.read(array, Some(mark.count(*cell_count, *point_count)), self.context)?,
                )?;
            }
        }
        Ok(marks)
    }

    /// Reads the arrays `ends` and `items`. An end of -1 or 0 stands for an empty list.
    fn spans(&mut self, parent: &str, [ends, items]: [&str; 2], count: Option<usize>) -> Result<Spans> {
        let (name, mut ends, mut last) = (ends, self.read::<i64>(parent, ends, count)?, 0);
        for (index, end) in ends.iter_mut().enumerate() {
            if (1..last).contains(end) {
                let cause = format_args!(
                    "the piece's array '{name}' falls from {last} to {end} at its number {index}"
                );
                return Err(fault_on_line(self.bytes, self.piece.place, cause));
            }
            last = last.max(*end);
            *end = last;
        }
        Ok(Spans {
            ends,
            items: self.read(parent, items, Some(usize::try_from(last).unwrap_or(usize::MAX)))?,
        })
    }

    fn add_cells(&mut self, data_set: DataSet, grid: &mut DataPieces) -> Result<()> {
        const LISTS: [&str; 2] = ["offsets", "connectivity"];
        for ((part, _, code), count) in
            POLY_PARTS.into_iter().zip(self.piece.part_counts).filter(|own| own.1 > 0)
        {
            let cells = self.spans(part, LISTS, Some(count))?;
            (0..count).try_for_each(|cell| {
                grid.add(code, cells.get(cell).unwrap_or_default(), self.context, |_| Ok(()))
            })?;
        }
        if data_set == DataSet::Polygons || self.piece.cell_count == 0 {
            return Ok(());
        }
        let count = Some(self.piece.cell_count);
        let (types, cells) = (self.read::<i64>("Cells", "types", count)?, self.spans("Cells", LISTS, count)?);
        let mut polyhedra = if !types.contains(&POLYHEDRON) {
            PolyhedronFaces::Streams(Spans::default())
        } else if self.piece.array("Cells", "polyhedron_offsets").is_some() {
            let cells = self.spans("Cells", ["polyhedron_offsets", "polyhedron_to_faces"], count)?;
            let faces = self.spans("Cells", ["face_offsets", "face_connectivity"], None)?;
            // A face bounds two cells. Twice that leaves room for copies of cells, and keeps the work linear.
            PolyhedronFaces::Shared { room: 4 * faces.items.len(), cells, faces }
        } else {
            PolyhedronFaces::Streams(self.spans("Cells", ["faceoffsets", "faces"], count)?)
        };
        for (cell, &code) in types.iter().enumerate() {
            grid.add(code, cells.get(cell).unwrap_or_default(), self.context, |grid| {
                polyhedra.add(cell, grid)
            })?;
        }
        Ok(())
    }
}
