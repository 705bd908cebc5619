//! The markup of a `.vtu` file: its pieces, and where and how the arrays of each are stored.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::cells::GHOST_ARRAYS;
use crate::base::memory::Grow;
use crate::files::reading::numbers::{Encoding, Numeric, Scalar, begins, find, is, is_any, quoted};
use crate::files::reading::scanner::{STRETCH, ends_line, fault_on_line};
use crate::{Context, Error, Result};

/// VTK nests its elements seven deep.
const DEEPEST: usize = 32;

/// The arrays in `<Cells>`.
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Text,
    Base64,
    /// At this offset in `<AppendedData>`.
    Appended(usize),
}

pub struct DataArray {
    pub name: &'static str,
    /// Where its tag begins.
    pub place: usize,
    pub scalar: Scalar,
    pub storage: Storage,
    /// What stands between its tags.
    pub content: Range<usize>,
}

pub struct GridPiece {
    pub place: usize,
    pub point_count: usize,
    pub cell_count: usize,
    pub arrays: Vec<DataArray>,
}

pub struct Document {
    pub order: Encoding,
    /// The type of the sizes that precede binary data.
    pub size_type: Scalar,
    pub is_compressed: bool,
    /// Where the appended data begins, and whether it is base64.
    pub appended: Option<(usize, bool)>,
    pub pieces: Vec<GridPiece>,
}

impl Document {
    /// Blanks the markup within the arrays' contents, so that only their numbers remain.
    pub fn read(bytes: &mut [u8], context: &mut Context) -> Result<Self> {
        // Appended data is no XML. Names before it may be in any encoding, but none that we need is beyond ASCII.
        let end = end_of_markup(bytes, context)?;
        if !bytes[..end].is_ascii() {
            bytes[..end].iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'?');
        }
        let document = Self {
            order: Encoding::LittleEndian,
            size_type: Scalar::Unsigned(4),
            is_compressed: false,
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

struct Walk<'a> {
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
}

impl<'a> Walk<'a> {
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
            [_, _] if is(tag.name(), "Piece") => {
                let (point_count, cell_count) = (tag.count("NumberOfPoints")?, tag.count("NumberOfCells")?);
                let piece = GridPiece { place: tag.span.start, point_count, cell_count, arrays: Vec::new() };
                self.document.pieces.try_push(piece)?;
            }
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
        tag.choice("type", None, "UnstructuredGrid, as in a .vtu file", |kind| {
            is(kind, "UnstructuredGrid").then_some(())
        })?;
        let document = &mut self.document;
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
        document.is_compressed = tag.attribute("compressor")?.is_some_and(|name| !name.is_empty());
        self.compressor = tag.choice("compressor", Some(()), "vtkZLibDataCompressor, or none", |name| {
            is_any(name, &["", "vtkZLibDataCompressor"]).then_some(())
        });
        Ok(())
    }

    fn read_array(&mut self, tag: &Tag, parent: &[u8]) -> Result<()> {
        let own = tag.attribute("Name")?.unwrap_or_default();
        let name = match parent {
            _ if is(parent, "Points") => Some(&"Points"),
            _ if is(parent, "Cells") => CELL_ARRAYS.iter().find(|name| is(own, name)),
            _ => GHOST_ARRAYS.iter().find(|name| is(parent, "CellData") && is(own, name)),
        };
        let (Some(&name), Some(piece)) = (name, self.document.pieces.last_mut()) else { return Ok(()) };
        // Further arrays of a name belong to later times.
        if piece.arrays.iter().any(|array| array.name == name) {
            return Ok(());
        }
        if name == "Points" {
            tag.choice("NumberOfComponents", Some(()), "3", |count| is(count, "3").then_some(()))?;
        }
        let scalar = tag.choice("type", None, "a type of numbers, such as Float64", Scalar::named)?;
        let forms = [("ascii", Some(Storage::Text)), ("binary", Some(Storage::Base64)), ("appended", None)];
        let inline =
            tag.choice("format", Some(forms[0].1), "ascii, binary or appended", |form| one_of(form, forms))?;
        let storage = inline.map_or_else(|| tag.count("offset").map(Storage::Appended), Ok)?;
        if storage != Storage::Text {
            self.compressor.clone()?;
        }
        self.array_depth = Some(self.open.len() + 1);
        let content = tag.span.end..tag.span.end;
        piece.arrays.try_push(DataArray { name, place: tag.span.start, scalar, storage, content })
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

fn one_of<T: Copy, const N: usize>(word: &[u8], choices: [(&str, T); N]) -> Option<T> {
    choices.iter().find(|(name, _)| is(word, name)).map(|&(_, choice)| choice)
}

/// The tag that opens an element.
struct Tag<'a, 'e> {
    element: &'e BytesStart<'e>,
    bytes: &'a [u8],
    span: Range<usize>,
}

impl<'a> Tag<'a, '_> {
    fn name(&self) -> &'a [u8] {
        &self.bytes[self.span.start + 1..][..self.element.name().0.len()]
    }

    fn fault(&self, cause: String) -> Error {
        fault_on_line(self.bytes, self.span.start, cause)
    }

    fn attribute(&self, name: &str) -> Result<Option<&[u8]>> {
        // The check for repeated names takes quadratic time.
        for attribute in self.element.attributes().with_checks(false) {
            let attribute = attribute.map_err(|cause| self.fault(format!("a bad attribute, at {cause}")))?;
            if let (true, Cow::Borrowed(value)) =
                (attribute.key.0.eq_ignore_ascii_case(name), attribute.value)
            {
                return Ok(Some(value.as_bytes().trim_ascii()));
            }
        }
        Ok(None)
    }

    /// What `read` makes of an attribute, which must be `allowed`, and present unless it has a `default`.
    fn choice<T>(
        &self,
        name: &str,
        default: Option<T>,
        allowed: &str,
        read: impl FnOnce(&[u8]) -> Option<T>,
    ) -> Result<T> {
        match self.attribute(name)? {
            None => {
                default.ok_or_else(|| self.fault(format!("{} has no attribute {name}", quoted(self.name()))))
            }
            Some(value) => read(value)
                .ok_or_else(|| self.fault(format!("the {name} is {}; it must be {allowed}", quoted(value)))),
        }
    }

    fn count(&self, name: &str) -> Result<usize> {
        self.choice(name, None, "a whole number from 0", |value| usize::try_from(i64::from_text(value)?).ok())
    }
}
