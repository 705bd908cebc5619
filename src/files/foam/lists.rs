//! A file of OpenFOAM: a header, and then lists.
//!
//! A list is its length and then its items in parentheses, as text or in binary.

use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::files::reading::numbers::{Encoding, Scalar, append_points, find, is, is_any};
use crate::files::reading::scanner::Scanner;

/// A file after its header.
pub struct ListFile<'a, 'p> {
    pub scanner: Scanner<'a, 'p>,
    encoding: Encoding,
    /// The types of indices and of coordinates.
    label: Scalar,
    real: Scalar,
    class: &'a [u8],
}

impl<'a, 'p> ListFile<'a, 'p> {
    pub fn open(mut scanner: Scanner<'a, 'p>) -> Result<Self> {
        scanner.expect("FoamFile")?;
        scanner.expect("{")?;
        let (label, real) = (Scalar::Signed(4), Scalar::Double);
        let mut file = Self { scanner, encoding: Encoding::Text, label, real, class: b"" };
        let [mut format, mut class, mut machine] = [&b""[..]; 3];
        file.dictionary(|file, key| {
            for (name, slot) in [("format", &mut format), ("class", &mut class), ("arch", &mut machine)] {
                *slot = if is(key, name) { file.scanner.word() } else { slot };
            }
            Ok(())
        })?;
        let scanner = file.scanner;
        if is(class, "decomposedBlockData") {
            return Err(scanner.fault("collated files are not read; join the case with reconstructParMesh"));
        }
        let says = |fact| find(machine, fact).is_some();
        let encoding = match (is(format, "binary"), says("MSB")) {
            (false, _) => Encoding::Text,
            (true, false) => Encoding::LittleEndian,
            (true, true) => Encoding::BigEndian,
        };
        if encoding != Encoding::Text && says("scalar=128") {
            return Err(scanner.fault("binary numbers of 128 bits are not read; write the mesh as text"));
        }
        let label = Scalar::Signed(if says("label=64") { 8 } else { 4 });
        let real = if says("scalar=32") { Scalar::Single } else { Scalar::Double };
        Ok(Self { scanner, encoding, label, real, class })
    }

    /// Reads the rest of a dictionary. `read_value` gets each key, and may read what follows it. All else is passed.
    pub fn dictionary(
        &mut self,
        mut read_value: impl FnMut(&mut Self, &'a [u8]) -> Result<()>,
    ) -> Result<()> {
        let (mut depth, mut is_key) = (1_usize, true);
        while depth > 0 {
            self.scanner.poll()?;
            let word = self.scanner.word();
            match word {
                b"" => return Err(self.scanner.unexpected("'}'", word)),
                b"{" => depth += 1,
                b"}" => depth -= 1,
                // Binary numbers may look like braces.
                b"List<scalar>" | b"List<vector>" | b"List<label>" if self.encoding != Encoding::Text => {
                    let scalar = if word == b"List<label>" { self.label } else { self.real };
                    let width = if word == b"List<vector>" { 3 } else { 1 };
                    self.list(|file, count| file.scanner.skip_values(width * count, scalar, file.encoding))?;
                }
                _ if is_key && depth == 1 => read_value(self, word)?,
                _ => {}
            }
            is_key = matches!(word, b";" | b"}");
        }
        Ok(())
    }

    /// Reads a list whose `items` are read one at a time, or all at once where the length is stated.
    pub fn list(&mut self, mut items: impl FnMut(&mut Self, usize) -> Result<()>) -> Result<()> {
        if self.encoding == Encoding::Text && self.scanner.accept("(") {
            while !self.scanner.accept(")") {
                items(self, 1)?;
            }
            return Ok(());
        }
        let length = self.scanner.count("the length of a list")?;
        // An empty binary list has no parentheses.
        if length == 0 && !self.scanner.accept("(") {
            return Ok(());
        }
        if length > 0 {
            self.scanner.expect("(")?;
            self.scanner.require_room(length, 2, "items")?;
            items(self, length)?;
        }
        self.scanner.expect(")")
    }

    /// Appends a list of indices.
    pub fn labels(&mut self, what: &str, labels: &mut Vec<i64>) -> Result<()> {
        self.list(|file, count| file.scanner.values(count, file.label, file.encoding, what, labels))
    }

    pub fn points(&mut self) -> Result<Vec<[f64; 3]>> {
        const WHAT: &str = "a finite coordinate";
        let (mut points, mut coordinates) = (Vec::new(), Vec::new());
        self.list(|Self { scanner, encoding, real, .. }, count| {
            if *encoding != Encoding::Text {
                return scanner.values(3 * count, *real, *encoding, WHAT, &mut coordinates);
            }
            for _ in 0..count {
                scanner.expect("(")?;
                points.try_push([scanner.number(WHAT)?, scanner.number(WHAT)?, scanner.number(WHAT)?])?;
                scanner.expect(")")?;
            }
            Ok(())
        })?;
        append_points(&mut points, &coordinates)?;
        Ok(points)
    }

    /// The faces' offsets and vertices. They are stored so, or as a list of lists.
    pub fn faces(&mut self, point_count: usize) -> Result<(Vec<i64>, Vec<i64>)> {
        const WHAT: &str = "the index of a point";
        let (mut offsets, mut corners) = (Vec::new(), Vec::new());
        if is_any(self.class, &["faceCompactList", "faceCompactIOList"]) {
            self.labels("the offset of a face", &mut offsets)?;
            self.labels(WHAT, &mut corners)?;
        } else {
            offsets.try_push(0)?;
            self.list(|file, count| {
                (0..count).try_for_each(|_| {
                    file.labels(WHAT, &mut corners)?;
                    offsets.try_push(corners.len() as i64)
                })
            })?;
        }
        if offsets.len() < 2 {
            return Err(self.scanner.fault("the mesh has no faces"));
        }
        if offsets[0] != 0 || !offsets.is_sorted() || offsets.last() != Some(&(corners.len() as i64)) {
            return Err(self
                .scanner
                .fault(format_args!("the offsets must rise from 0 to {}", corners.len())));
        }
        if let Some(place) = corners.iter().position(|point| !(0..point_count as i64).contains(point)) {
            let (face, point) =
                (offsets.partition_point(|&offset| offset <= place as i64) - 1, corners[place]);
            fail!(
                BadFile,
                "face {face} has the point {point}, but the {point_count} points are numbered from 0"
            );
        }
        Ok((offsets, corners))
    }

    /// The cell on one side of each face. Faces on the boundary come last, and have no neighbour, or -1.
    pub fn cells(&mut self, face_count: usize, are_owners: bool) -> Result<Vec<i64>> {
        const WHAT: &str = "the index of a cell";
        let (start, mut cells) = (self.scanner.position(), Vec::new());
        let fits = |count| count == face_count || (count < face_count && !are_owners);
        // `6{0}` stands for six zeros.
        let count = match self.scanner.count(WHAT) {
            Ok(count) if self.scanner.accept("{") => {
                cells.try_resize(count.min(face_count), self.scanner.number(WHAT)?)?;
                self.scanner.expect("}").map(|()| count)?
            }
            _ => {
                self.scanner.seek(start);
                self.labels(WHAT, &mut cells).map(|()| cells.len())?
            }
        };
        if !fits(count) {
            return Err(self
                .scanner
                .fault(format_args!("the list has {count} cells for {face_count} faces")));
        }
        if let Some(face) = cells.iter().position(|&cell| cell < if are_owners { 0 } else { -1 }) {
            fail!(BadFile, "face {face} lies on cell {}, but cells are numbered from 0", cells[face]);
        }
        Ok(cells)
    }
}
