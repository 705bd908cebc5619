//! Walks through the markup of an XML file, and notes what it says in a `Document`.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::cells::POLY_PARTS;
use super::compression::Codec;
use super::document::{AXES, DataArray, Document, GridPiece, Storage};
use super::lattice::{Extent, ImageFrame};
use super::marks::{MarkArray, MarkFinder};
use super::pieces::DataSet;
use super::tag::{Tag, one_of};
use crate::base::memory::Grow;
use crate::files::reading::numbers::{Encoding, Scalar, begins, find, is, is_any, quoted};
use crate::files::reading::scanner::{STRETCH, ends_line, fault_on_line};
use crate::{Context, Result};

/// VTK nests its elements seven deep.
const DEEPEST: usize = 32;

/// The elements of a piece that hold arrays.
const PARENTS: [&str; 9] =
    ["Points", "Coordinates", "Cells", "Verts", "Lines", "Polys", "Strips", "CellData", "PointData"];

/// The arrays that list cells.
const CELL_ARRAYS: [&str; 9] = [
    "connectivity",
    "offsets",
    "types",
    "faces",
    "faceoffsets",
    "face_connectivity",
    "face_offsets",
    "polyhedron_to_faces",
    "polyhedron_offsets",
];

impl Document {
    /// Blanks the markup within the arrays' contents, so that only their numbers remain.
    pub fn read(bytes: &mut [u8], finder: &mut MarkFinder, context: &mut Context) -> Result<Self> {
        // Appended data is no XML. Names before it that are no UTF-8 must not stop the reading.
        let end = end_of_markup(bytes, context)?;
        if str::from_utf8(&bytes[..end]).is_err() {
            bytes[..end].iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'?');
        }
        let document = Self {
            data_set: DataSet::Unstructured,
            is_parallel: false,
            frame: ImageFrame::default(),
            order: Encoding::LittleEndian,
            size_type: Scalar::Unsigned(4),
            compressor: None,
            appended: None,
            pieces: Vec::new(),
        };
        let mut walk = Walk {
            bytes,
            document,
            open: Vec::new(),
            array_depth: None,
            markup: Vec::new(),
            compressor: Ok(()),
            finder,
        };
        walk.run(end, context)?;
        let Walk { document, markup, .. } = walk;
        for span in markup {
            bytes[span].iter_mut().filter(|byte| !ends_line(**byte)).for_each(|byte| *byte = b' ');
        }
        Ok(document)
    }
}

/// The end of the tag `<AppendedData>`, or of the file.
fn end_of_markup(bytes: &[u8], context: &mut Context) -> Result<usize> {
    for (first, stretch) in (0..).step_by(STRETCH).zip(bytes.chunks(STRETCH)) {
        context.poll()?;
        // Most of a large file has no tag, which this shows quickly.
        if stretch.contains(&b'<')
            && let Some(tag) = (first..first + stretch.len())
                .find(|&at| bytes[at] == b'<' && begins(&bytes[at..], "<AppendedData"))
        {
            return Ok(find(&bytes[tag..], ">").map_or(bytes.len(), |length| tag + length + 1));
        }
    }
    Ok(bytes.len())
}

struct Walk<'a, 'f> {
    bytes: &'a [u8],
    document: Document,
    /// The names of the elements that are open.
    open: Vec<&'a [u8]>,
    /// Within an array that we need, the length of `open`.
    array_depth: Option<usize>,
    /// What is to be blanked.
    markup: Vec<Range<usize>>,
    /// The refusal of a compressor that is not read.
    compressor: Result<()>,
    finder: &'a mut MarkFinder<'f>,
}

impl<'a> Walk<'a, '_> {
    fn run(&mut self, end: usize, context: &mut Context) -> Result<()> {
        let bytes = self.bytes;
        let mut reader = Reader::from_reader(&bytes[..end]);
        reader.config_mut().check_end_names = false;
        loop {
            context.poll()?;
            let start = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|cause| {
                let cause: String =
                    cause.to_string().replace(char::is_control, "?").chars().take(120).collect();
                fault_on_line(bytes, reader.error_position() as usize, cause)
            })?;
            let span = start..reader.buffer_position() as usize;
            let (was_in_array, was_in_content) =
                (self.array_depth.is_some(), self.array_depth == Some(self.open.len()));
            match &event {
                Event::Start(element) | Event::Empty(element) => {
                    let tag = Tag { element, bytes, span: span.clone() };
                    if is(tag.name(), "AppendedData") && !self.open.is_empty() {
                        return self.begin_appended(&tag);
                    }
                    self.enter(&tag)?;
                    if matches!(event, Event::Empty(_)) {
                        self.leave(tag.name(), span.end)?;
                    }
                }
                Event::End(element) => self.leave(element.name().0.as_bytes(), start)?,
                Event::Text(_) if was_in_content => continue,
                Event::CData(_) if was_in_content => {
                    self.markup.try_push(start..start + "<![CDATA[".len())?;
                    self.markup.try_push(span.end - "]]>".len()..span.end)?;
                    continue;
                }
                // A reference to a blank is one, and any other is a fault of the numbers.
                Event::GeneralRef(reference)
                    if was_in_content
                        && !matches!(reference.resolve_char_ref(), Ok(Some(' ' | '\t' | '\n' | '\r'))) =>
                {
                    continue;
                }
                Event::Eof => {
                    let last = bytes.trim_ascii_end().len();
                    let name = self.open.last().map_or("'VTKFile'".into(), |name| quoted(name));
                    return Err(fault_on_line(bytes, last, format_args!("the file ends before {name} does")));
                }
                _ => {}
            }
            if was_in_array && self.array_depth.is_some() {
                self.markup.try_push(span)?;
            }
            if self.open.is_empty() && matches!(event, Event::End(_) | Event::Empty(_)) {
                return Ok(());
            }
        }
    }

    fn enter(&mut self, tag: &Tag<'a, '_>) -> Result<()> {
        match self.open[..] {
            [] => self.read_root(tag)?,
            [_] if is(tag.name(), "ImageData") => {
                let ImageFrame { origin, spacing, direction } = &mut self.document.frame;
                *origin = tag.numbers("Origin", Some(*origin))?;
                *spacing = tag.numbers("Spacing", Some(*spacing))?;
                *direction = tag.numbers("Direction", Some(*direction))?;
            }
            [_, _] if is(tag.name(), "Piece") => self.document.pieces.try_push(self.read_piece(tag)?)?,
            [_, _, piece, parent] if is(piece, "Piece") && is_any(tag.name(), &["DataArray", "Array"]) => {
                self.read_array(tag, parent)?;
            }
            _ if self.open.len() == DEEPEST => {
                return Err(tag.fault(format!("elements nest over {DEEPEST} deep")));
            }
            _ => {}
        }
        self.open.try_push(tag.name())
    }

    fn leave(&mut self, name: &[u8], place: usize) -> Result<()> {
        if self.array_depth.take_if(|depth| *depth == self.open.len()).is_some()
            && let Some(array) = self.document.pieces.last_mut().and_then(|piece| piece.arrays.last_mut())
        {
            array.content.end = place;
        }
        match self.open.pop().unwrap_or_default() {
            open if open.eq_ignore_ascii_case(name) => Ok(()),
            open => {
                let cause = format_args!("expected the end of {}, not of {}", quoted(open), quoted(name));
                Err(fault_on_line(self.bytes, place, cause))
            }
        }
    }

    fn read_root(&mut self, tag: &Tag) -> Result<()> {
        if !is(tag.name(), "VTKFile") {
            return Err(tag.fault(format!("expected the element 'VTKFile', not {}", quoted(tag.name()))));
        }
        let document = &mut self.document;
        let allowed = "a grid, an image or PolyData; in ParaView, use Merge Blocks and save as .vtu";
        (document.data_set, document.is_parallel) = tag.choice("type", None, allowed, |kind| {
            let named = |kind| DataSet::ALL.iter().find(|own| is(kind, own.1)).map(|own| own.0);
            let parallel = || named(kind.get(1..)?).filter(|_| begins(kind, "P")).map(|own| (own, true));
            named(kind).map(|own| (own, false)).or_else(parallel)
        })?;
        document.order =
            tag.choice("byte_order", Some(document.order), "LittleEndian or BigEndian", |name| {
                one_of(name, [("LittleEndian", Encoding::LittleEndian), ("BigEndian", Encoding::BigEndian)])
            })?;
        document.size_type =
            tag.choice("header_type", Some(document.size_type), "UInt32 or UInt64", |name| {
                Scalar::named(name)
                    .filter(|scalar| matches!(scalar, Scalar::Unsigned(4 | 8) | Scalar::Signed(4 | 8)))
            })?;
        // VTK names its compressor also in a file of text, so another one is refused only when it is needed.
        let allowed = "that of ZLib, LZ4 or LZMA, or none";
        let named = tag.choice("compressor", Some(None), allowed, |name| one_of(name, Codec::NAMES));
        self.compressor = named.map(|compressor| document.compressor = compressor);
        Ok(())
    }

    fn read_piece(&self, tag: &Tag) -> Result<GridPiece> {
        let mut piece = GridPiece { place: tag.span.start, ..GridPiece::default() };
        if self.document.is_parallel {
            piece.source = tag.text("Source")?;
        } else if self.document.data_set.is_lattice() {
            let [a, b, c, d, e, f] = tag.numbers("Extent", None)?;
            piece.extent = Extent::new([[a, b], [c, d], [e, f]])
                .ok_or_else(|| tag.fault("the Extent is too large".into()))?;
            (piece.point_count, piece.cell_count) = (piece.extent.len(), piece.extent.cells().len());
        } else if self.document.data_set == DataSet::Polygons {
            piece.point_count = tag.count("NumberOfPoints", None)?;
            for (count, (part, ..)) in piece.part_counts.iter_mut().zip(POLY_PARTS) {
                *count = tag.count(&format!("NumberOf{part}"), Some(0))?;
                piece.cell_count = piece.cell_count.saturating_add(*count);
            }
        } else {
            (piece.point_count, piece.cell_count) =
                (tag.count("NumberOfPoints", None)?, tag.count("NumberOfCells", None)?);
        }
        Ok(piece)
    }

    fn read_array(&mut self, tag: &Tag, parent: &[u8]) -> Result<()> {
        let parent = PARENTS.into_iter().find(|own| is(parent, own));
        let (Some(parent), Some(piece)) = (parent, self.document.pieces.last_mut()) else { return Ok(()) };
        let (own, mut mark) = (tag.text("Name")?, None);
        let name = match parent {
            "Points" => Some(parent),
            "Coordinates" => {
                AXES.get(piece.arrays.iter().filter(|array| array.parent == parent).count()).copied()
            }
            "PointData" if !self.document.data_set.is_lattice() => None,
            "CellData" | "PointData" => {
                mark = self.finder.find(own.as_bytes(), parent == "CellData");
                mark.map(MarkArray::name)
            }
            _ => CELL_ARRAYS.into_iter().find(|name| is(own.as_bytes(), name)),
        };
        // Further arrays of a name belong to later times.
        let Some(name) = name.filter(|&name| piece.array(parent, name).is_none()) else { return Ok(()) };
        if name == "Points" {
            tag.choice("NumberOfComponents", Some(()), "3", |count| is(count, "3").then_some(()))?;
        }
        let scalar = tag.choice("type", None, "a type of numbers, such as Float64", Scalar::named)?;
        let forms = [("ascii", Some(Storage::Text)), ("binary", Some(Storage::Base64)), ("appended", None)];
        let inline =
            tag.choice("format", Some(forms[0].1), "ascii, binary or appended", |form| one_of(form, forms))?;
        let storage = inline.map_or_else(|| tag.count("offset", None).map(Storage::Appended), Ok)?;
        if storage != Storage::Text {
            self.compressor.clone()?;
        }
        self.array_depth = Some(self.open.len() + 1);
        let content = tag.span.end..tag.span.end;
        piece.arrays.try_push(DataArray {
            parent,
            name,
            mark,
            place: tag.span.start,
            scalar,
            storage,
            content,
        })
    }

    /// The data follows an underscore.
    fn begin_appended(&mut self, tag: &Tag) -> Result<()> {
        let is_base64 = tag.choice("encoding", None, "raw or base64", |name| {
            one_of(name, [("raw", false), ("base64", true)])
        })?;
        let rest = self.bytes[tag.span.end..].trim_ascii_start();
        self.document.appended = begins(rest, "_").then(|| (self.bytes.len() - rest.len() + 1, is_base64));
        match self.open[1..].last() {
            Some(open) => {
                Err(tag.fault(format!("expected the end of {} before the appended data", quoted(open))))
            }
            None => Ok(()),
        }
    }
}
