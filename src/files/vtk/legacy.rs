//! VTK's legacy format, up to version 5.1: sections that each begin with a keyword. Binary numbers are big-endian.

use super::cells::{GHOST_ARRAYS, GridBuilder, between, leave_out_ghosts, take_counted};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::files::reading::numbers::{
    Encoding, Numeric, Scalar, append_points, begins, find, is, is_any, quoted,
};
use crate::files::reading::scanner::{Scanner, Syntax};
use crate::{Context, OwnedMesh, Result};

const INT: Scalar = Scalar::Signed(4);
/// Stands for the type of colours, which the file does not name: bytes in binary, and 0 to 1 as text.
const COLOR: &str = "color";
const BYTE: Scalar = Scalar::Unsigned(1);
const SECTIONS: [&str; 8] =
    ["POINTS", "CELLS", "OFFSETS", "CONNECTIVITY", "CELL_TYPES", "FIELD", "POINT_DATA", "CELL_DATA"];

/// The attributes that state only a name and a type, with their numbers of components.
const ATTRIBUTES: [(&str, usize); 7] = [
    ("VECTORS", 3),
    ("NORMALS", 3),
    ("TENSORS", 9),
    ("TENSORS6", 6),
    ("GLOBAL_IDS", 1),
    ("PEDIGREE_IDS", 1),
    ("EDGE_FLAGS", 1),
];

/// Each cell's points, or a polyhedron's stream of faces.
struct CellItems {
    count: usize,
    /// Before version 5 there are none, and each cell begins with its length.
    offsets: Option<Vec<i64>>,
    items: Vec<i64>,
}

pub fn read(bytes: &[u8], context: &mut Context) -> Result<OwnedMesh> {
    let (points, cells, types) = context.stage(0.0, 0.5, |context| {
        let mut sections = Sections::open(Scanner::new(bytes, Syntax::Plain, context))?;
        let (points, cells, mut types) = sections.read()?;
        if cells.count != types.len() {
            fail!(BadFile, "CELLS has {} cells, but CELL_TYPES has {}", cells.count, types.len());
        }
        sections.read_ghosts(&mut types)?;
        Ok((points, cells, types))
    })?;
    let (point_count, mut grid, mut stream) = (points.len(), GridBuilder::new(points), &cells.items[..]);
    grid.begin_piece(point_count)?;
    for (cell, &code) in types.iter().enumerate() {
        let items = match &cells.offsets {
            Some(offsets) => between(&cells.items, offsets[cell], offsets[cell + 1]),
            None => take_counted(&mut stream),
        };
        let Some(items) = items else {
            fail!(BadFile, "cell {cell} does not lie within the {} numbers of CELLS", cells.items.len());
        };
        grid.add(code, items, context, |grid| grid.add_stream(items))?;
    }
    let used =
        cells.offsets.map_or((cells.items.len() - stream.len()) as i64, |ends| ends[cells.count] - ends[0]);
    if used != cells.items.len() as i64 {
        fail!(BadFile, "the {} cells use {used} of the {} numbers of CELLS", cells.count, cells.items.len());
    }
    context.stage(0.7, 1.0, |context| grid.finish(context))
}

struct Sections<'a, 'p> {
    scanner: Scanner<'a, 'p>,
    encoding: Encoding,
}

impl<'a, 'p> Sections<'a, 'p> {
    fn open(mut scanner: Scanner<'a, 'p>) -> Result<Self> {
        let first = scanner.word();
        if !begins(first, "#") {
            return Err(scanner.unexpected("'# vtk DataFile Version'", first));
        }
        scanner.skip_line();
        // The title may be anything, or nothing.
        let mut titles = 0;
        let encoding = loop {
            let word = scanner.word();
            if is_any(word, &["ASCII", "BINARY"]) && scanner.accept("DATASET") {
                break if is(word, "ASCII") { Encoding::Text } else { Encoding::BigEndian };
            }
            if titles == 1 {
                return Err(scanner.unexpected("ASCII or BINARY, and then DATASET", word));
            }
            titles += 1;
            scanner.skip_line();
        };
        match scanner.word() {
            kind if is(kind, "UNSTRUCTURED_GRID") => Ok(Self { scanner, encoding }),
            kind => Err(scanner.unexpected("the data set UNSTRUCTURED_GRID", kind)),
        }
    }

    /// The points, the cells and their types.
    fn read(&mut self) -> Result<(Vec<[f64; 3]>, CellItems, Vec<i64>)> {
        let (mut points, mut cells, mut types) = (None, None, None);
        loop {
            let missing = match (points, cells, types) {
                (Some(points), Some(cells), Some(types)) => return Ok((points, cells, types)),
                parts => {
                    (points, cells, types) = parts;
                    if points.is_none() {
                        "POINTS"
                    } else if cells.is_none() {
                        "CELLS"
                    } else {
                        "CELL_TYPES"
                    }
                }
            };
            self.skip_metadata()?;
            let keyword = self.scanner.word();
            if is(keyword, "POINTS") {
                let (count, scalar) = (self.scanner.count("the number of points")?, self.scalar()?);
                let coordinates = self.array(count.saturating_mul(3), scalar, "a finite coordinate")?;
                append_points(points.insert(Vec::new()), &coordinates)?;
            } else if is(keyword, "CELLS") {
                cells = Some(self.cells()?);
            } else if is(keyword, "CELL_TYPES") {
                let count = self.scanner.count("the number of cells")?;
                let codes = types.insert(self.array(count, INT, "the type of a cell")?);
                // What is left of 42, a polyhedron, would pass for a line through its numbers.
                if self.encoding == Encoding::Text
                    && self.scanner.rest().is_empty()
                    && codes.last() == Some(&4)
                {
                    return Err(self
                        .scanner
                        .fault("the file ends in the type 4 with no line end, as if cut short"));
                }
            } else if is(keyword, "FIELD") {
                self.field(&mut [])?;
            } else {
                return Err(self.scanner.unexpected(missing, keyword));
            }
        }
    }

    fn scalar(&mut self) -> Result<Scalar> {
        let name = self.scanner.word();
        Scalar::named(name).ok_or_else(|| self.scanner.unexpected("a type such as 'float'", name))
    }

    /// Binary numbers begin on the next line.
    fn begin_values(&mut self) {
        if self.encoding != Encoding::Text {
            self.scanner.skip_line();
        }
    }

    fn array<T: Numeric>(&mut self, count: usize, scalar: Scalar, what: &str) -> Result<Vec<T>> {
        let mut values = Vec::new();
        self.begin_values();
        self.scanner.values(count, scalar, self.encoding, what, &mut values)?;
        Ok(values)
    }

    fn cells(&mut self) -> Result<CellItems> {
        const WHAT: &str = "the index of a point";
        let (count, size) =
            (self.scanner.count("the number of cells")?, self.scanner.count("the size of CELLS")?);
        if !self.scanner.accept("OFFSETS") {
            return Ok(CellItems { count, offsets: None, items: self.array(size, INT, WHAT)? });
        }
        let scalar = self.scalar()?;
        let offsets = Some(self.array(count, scalar, "an offset")?).filter(|offsets| !offsets.is_empty());
        self.skip_metadata()?;
        self.scanner.expect("CONNECTIVITY")?;
        let scalar = self.scalar()?;
        Ok(CellItems { count: count.saturating_sub(1), offsets, items: self.array(size, scalar, WHAT)? })
    }

    /// Passes the lines of text that may follow an array, up to the next section.
    fn skip_metadata(&mut self) -> Result<()> {
        if self.scanner.accept("METADATA") {
            while self.scanner.has_word() {
                let start = self.scanner.position();
                if is_any(self.scanner.word(), &SECTIONS) {
                    self.scanner.seek(start);
                    break;
                }
                self.scanner.skip_line();
                self.scanner.poll()?;
            }
        }
        Ok(())
    }

    /// Passes the values on points and cells, and empties the `types` of the cells that those mark as ghosts.
    fn read_ghosts(&mut self, types: &mut [i64]) -> Result<()> {
        if find(self.scanner.rest(), "vtkGhost").is_none() {
            return Ok(());
        }
        self.skip_metadata()?;
        let (mut count, mut marked) = (0, 0);
        while let keyword @ [_, ..] = self.scanner.word() {
            if is_any(keyword, &["POINT_DATA", "CELL_DATA"]) {
                count = self.scanner.count("the number of values")?;
                marked = if is(keyword, "CELL_DATA") { types.len() } else { 0 };
            } else if is(keyword, "FIELD") {
                self.field(&mut types[..marked])?;
            } else {
                self.attribute(keyword, count, &mut types[..marked])?;
            }
        }
        Ok(())
    }

    /// The rest of an attribute of `count` points or cells. It may mark some of `types` as ghosts.
    fn attribute(&mut self, keyword: &[u8], count: usize, types: &mut [i64]) -> Result<()> {
        const WIDTH: &str = "the number of components";
        let (place, name) = (self.scanner.place(), self.scanner.word());
        let (kind, count, width) = if is(keyword, "SCALARS") {
            let kind = self.scanner.word();
            let width = if self.scanner.has_word_on_line() { self.scanner.count(WIDTH)? } else { 1 };
            if self.scanner.accept("LOOKUP_TABLE") {
                self.scanner.word();
            }
            (kind, count, width)
        } else if is(keyword, "COLOR_SCALARS") {
            (COLOR.as_bytes(), count, self.scanner.count(WIDTH)?)
        } else if is(keyword, "LOOKUP_TABLE") {
            (COLOR.as_bytes(), self.scanner.count("the number of colours")?, 4)
        } else if is(keyword, "TEXTURE_COORDINATES") {
            let width = self.scanner.count(WIDTH)?;
            (self.scanner.word(), count, width)
        } else if let Some(&(_, width)) = ATTRIBUTES.iter().find(|(own, _)| is(keyword, own)) {
            (self.scanner.word(), count, width)
        } else {
            let cause = format_args!("expected an attribute such as SCALARS, not {}", quoted(keyword));
            return Err(self.scanner.fault_at(place, cause));
        };
        self.values(name, kind, count.saturating_mul(width), types)
    }

    /// Arrays that each state their size. They may mark some of `types` as ghosts.
    fn field(&mut self, types: &mut [i64]) -> Result<()> {
        self.scanner.word();
        for _ in 0..self.scanner.count("the number of arrays")? {
            self.scanner.poll()?;
            let name = self.scanner.word();
            if !is(name, "NULL_ARRAY") {
                let width = self.scanner.count("the number of components")?;
                let count = self.scanner.count("the number of tuples")?.saturating_mul(width);
                let kind = self.scanner.word();
                self.values(name, kind, count, types)?;
            }
        }
        Ok(())
    }

    /// The `count` values of an array, of the type `kind`. They are passed, unless they mark some of `types` as ghosts.
    fn values(&mut self, name: &[u8], kind: &[u8], count: usize, types: &mut [i64]) -> Result<()> {
        let (is_text, is_color) = (self.encoding == Encoding::Text, is(kind, COLOR));
        let scalar = if is_color { Some(BYTE) } else { Scalar::named(kind) };
        let ghosts = GHOST_ARRAYS.into_iter().find(|own| is(name, own) && !types.is_empty());
        if let (Some(name), Some(scalar)) = (ghosts, scalar) {
            if count != types.len() {
                let cause = format_args!("{name} has {count} values for {} cells", types.len());
                return Err(self.scanner.fault(cause));
            }
            let (values, mut marks) = (self.array::<f64>(count, scalar, "the mark of a cell")?, Vec::new());
            let scale = if is_color && is_text { 255.0 } else { 1.0 };
            marks.assign(values.iter().map(|value| (value * scale).round() as i64))?;
            leave_out_ghosts(types, name, &marks);
        } else if is_any(kind, &["string", "utf8_string"]) {
            self.scanner.skip_line();
            self.scanner.require_room(count, 1, "strings")?;
            (0..count).try_for_each(|_| self.skip_string())?;
        } else if scalar.is_some() || is(kind, "bit") {
            self.begin_values();
            let count = if scalar.is_some() || is_text { count } else { count.div_ceil(8) };
            self.scanner.skip_values(count, scalar.unwrap_or(BYTE), self.encoding)?;
        } else {
            return Err(self.scanner.fault(format_args!("an array has the unknown type {}", quoted(kind))));
        }
        // Here only a blank line ends the metadata, since an array's name may follow.
        if self.scanner.accept("METADATA") {
            self.scanner.skip_line();
            while self.scanner.has_word_on_line() {
                self.scanner.skip_line();
                self.scanner.poll()?;
            }
        }
        Ok(())
    }

    /// As text, a string is a line. In binary, its first two bits tell how many bytes hold its length.
    fn skip_string(&mut self) -> Result<()> {
        if self.encoding == Encoding::Text {
            self.scanner.skip_line();
            return self.scanner.poll();
        }
        let first = self.scanner.take(1, "a string")?[0];
        let others = self.scanner.take((8 >> (first >> 6)) - 1, "a string")?;
        let length =
            others.iter().fold(u64::from(first & 0x3f), |length, &byte| length << 8 | u64::from(byte));
        self.scanner.take(usize::try_from(length).unwrap_or(usize::MAX), "a string").map(drop)
    }
}
