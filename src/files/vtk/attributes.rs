//! The arrays of VTK's legacy format. Those on cells and points are passed, unless they are marks.

use super::marks::{MarkFinder, Marks};
use crate::Result;
use crate::base::memory::Grow;
use crate::files::reading::numbers::{Encoding, Numeric, Scalar, is, is_any, quoted};
use crate::files::reading::scanner::Scanner;

/// Stands for the type of colours, which the file does not name: bytes in binary, and 0 to 1 as text.
const COLOR: &str = "color";
const BYTE: Scalar = Scalar::Unsigned(1);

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

pub struct LegacyArrays<'a, 'p> {
    pub scanner: Scanner<'a, 'p>,
    pub encoding: Encoding,
}

/// Takes the marks among the arrays of so many cells and points.
pub struct MarkReader<'a> {
    pub finder: MarkFinder<'a>,
    pub marks: Marks,
    pub cell_count: usize,
    pub point_count: usize,
}

/// Where marks go, and whether the arrays are on cells. Those of the whole data set have no such place.
type MarkTarget<'a, 'f> = Option<(&'a mut MarkReader<'f>, bool)>;

impl LegacyArrays<'_, '_> {
    pub fn scalar(&mut self) -> Result<Scalar> {
        let name = self.scanner.word();
        Scalar::named(name).ok_or_else(|| self.scanner.unexpected("a type such as 'float'", name))
    }

    /// Binary numbers begin on the next line.
    fn begin_values(&mut self) {
        if self.encoding != Encoding::Text {
            self.scanner.skip_line();
        }
    }

    pub fn array<T: Numeric>(&mut self, count: usize, scalar: Scalar, what: &str) -> Result<Vec<T>> {
        let mut values = Vec::new();
        self.begin_values();
        self.scanner.values(count, scalar, self.encoding, what, &mut values)?;
        Ok(values)
    }

    /// Reads the rest of the file, which has the values on points and cells.
    pub fn read_marks(&mut self, reader: &mut MarkReader) -> Result<()> {
        let (mut count, mut is_on_cells) = (0, None);
        while let keyword @ [_, ..] = self.scanner.word() {
            let mut target = is_on_cells.map(|is_on_cells| (&mut *reader, is_on_cells));
            if is_any(keyword, &["POINT_DATA", "CELL_DATA"]) {
                (count, is_on_cells) =
                    (self.scanner.count("the number of values")?, Some(is(keyword, "CELL_DATA")));
            } else if is(keyword, "FIELD") {
                self.field(&mut target)?;
            } else {
                self.attribute(keyword, count, &mut target)?;
            }
        }
        Ok(())
    }

    /// The rest of an attribute of `count` points or cells.
    fn attribute(&mut self, keyword: &[u8], count: usize, target: &mut MarkTarget) -> Result<()> {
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
        self.values(name, kind, count.saturating_mul(width), target)
    }

    /// Arrays that each state their size.
    pub fn field(&mut self, target: &mut MarkTarget) -> Result<()> {
        self.scanner.word();
        for _ in 0..self.scanner.count("the number of arrays")? {
            self.scanner.poll()?;
            let name = self.scanner.word();
            if !is(name, "NULL_ARRAY") {
                let width = self.scanner.count("the number of components")?;
                let count = self.scanner.count("the number of tuples")?.saturating_mul(width);
                let kind = self.scanner.word();
                self.values(name, kind, count, target)?;
            }
        }
        Ok(())
    }

    /// The `count` values of an array, of the type `kind`.
    fn values(&mut self, name: &[u8], kind: &[u8], count: usize, target: &mut MarkTarget) -> Result<()> {
        let (is_text, is_color) = (self.encoding == Encoding::Text, is(kind, COLOR));
        let scalar = if is_color { Some(BYTE) } else { Scalar::named(kind) };
        let name = unescaped(name)?;
        let found = target
            .as_mut()
            .and_then(|(reader, is_on_cells)| Some((reader.finder.find(&name, *is_on_cells)?, reader)));
        if let Some((mark, reader)) = found {
            let needed = mark.count(reader.cell_count, reader.point_count);
            let Some(scalar) = scalar.filter(|_| count == needed) else {
                let (name, kind) = (quoted(&name), quoted(kind));
                let cause = format_args!(
                    "the array {name} has {count} values of type {kind}, where {needed} numbers are needed"
                );
                return Err(self.scanner.fault(cause));
            };
            let mut values = self.array::<f64>(count, scalar, "a finite number")?;
            if is_color && is_text {
                values.iter_mut().for_each(|value| *value = (*value * 255.0).round());
            }
            reader.marks.set(mark, values)?;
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

/// A name, in which `%20` stands for a blank, and likewise for any other byte.
fn unescaped(mut name: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some(&first) = name.split_off_first() {
        let digits = name.get(..2).filter(|_| first == b'%').and_then(|digits| str::from_utf8(digits).ok());
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        name = &name[if escaped.is_some() { 2 } else { 0 }..];
        bytes.try_push(escaped.unwrap_or(first))?;
    }
    Ok(bytes)
}
