//! STL: triangles that each list their own three points, as text or in binary. Normals are ignored.

use std::collections::HashMap;

use super::faces::{COORDINATE, FaceNames, check_size, empty_solid, end_face, read_point};
use crate::base::memory::{Grow, out_of_memory};
use crate::files::reading::numbers::{Encoding, Scalar, begins, is};
use crate::files::reading::scanner::{Scanner, Syntax, is_blank};
use crate::files::reading::source::{STL_HEADER, STL_RECORD, stl_count};
use crate::{Context, OwnedSolid, Result};

/// Gives equal points one number.
struct Corners {
    solid: OwnedSolid,
    numbers: HashMap<[u64; 3], i64>,
}

impl Corners {
    /// A closed surface has half as many vertices as triangles.
    fn for_triangles(count: usize) -> Result<Self> {
        let mut corners = Self { solid: empty_solid(), numbers: HashMap::new() };
        corners.reserve(count / 2 + 2)?;
        Ok(corners)
    }

    fn reserve(&mut self, count: usize) -> Result<()> {
        self.numbers.try_reserve(count).map_err(|_| out_of_memory())?;
        self.solid.vertices.make_room(count)
    }

    fn add(&mut self, point: [f64; 3]) -> Result<()> {
        self.reserve(1)?;
        // Adding 0 turns -0 into 0.
        let point = point.map(|x| x + 0.0);
        let number = *self.numbers.entry(point.map(f64::to_bits)).or_insert_with(|| {
            self.solid.vertices.push(point);
            self.solid.vertices.len() as i64 - 1
        });
        self.solid.face_vertices.try_push(number)
    }
}

/// Reads one solid, or several whose files were joined.
pub fn read_binary(bytes: &[u8], context: &mut Context) -> Result<OwnedSolid> {
    let mut scanner = Scanner::new(bytes, Syntax::Plain, context);
    let mut corners = Corners::for_triangles(stl_count(bytes).unwrap_or(0).min(bytes.len() / STL_RECORD))?;
    loop {
        // A program that writes to a stream cannot go back to fill in the count.
        let is_streamed = scanner.position() == 0 && bytes.len() % STL_RECORD == STL_HEADER % STL_RECORD;
        let count = match stl_count(scanner.rest()) {
            Some(0) if is_streamed && !is_padding(&bytes[STL_HEADER..]) => {
                (bytes.len() - STL_HEADER) / STL_RECORD
            }
            count => count.unwrap_or(0),
        };
        scanner.take(STL_HEADER - 4, "a header")?;
        scanner.take(4, "the number of triangles")?;
        scanner.require_room(count, STL_RECORD, "triangles")?;
        check_size(count, 0)?;
        for _ in 0..count {
            scanner.take(12, "a normal")?;
            for _ in 0..3 {
                let mut coordinate = || scanner.value(Scalar::Single, Encoding::LittleEndian, COORDINATE);
                corners.add([coordinate()?, coordinate()?, coordinate()?])?;
            }
            scanner.take(2, "an attribute")?;
            end_face(&mut corners.solid)?;
        }
        let rest = scanner.rest();
        if rest.len() < STL_RECORD || is_padding(rest) {
            return Ok(corners.solid);
        }
        if !stl_count(rest).is_some_and(|next| next > 0 && next <= (rest.len() - STL_HEADER) / STL_RECORD) {
            let cause =
                format_args!("{} more bytes follow the {count} triangles that the header counts", rest.len());
            return Err(scanner.fault_at(scanner.position(), cause));
        }
    }
}

fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0 || is_blank(byte))
}

/// Reads all the solids of the file as one. Their names are its labels.
pub fn read_text(bytes: &[u8], context: &mut Context) -> Result<OwnedSolid> {
    /// A facet takes about so many bytes, or up to twice as many.
    const FACET: usize = 150;
    let mut scanner = Scanner::new(bytes, Syntax::Comments, context);
    let mut corners = Corners::for_triangles(bytes.len() / FACET)?;
    let mut names = FaceNames::default();
    while scanner.has_word() && !is_padding(scanner.rest()) {
        let word = scanner.word();
        if !begins(word, "solid") {
            return Err(scanner.unexpected("'solid'", word));
        }
        let start = scanner.place() + "solid".len();
        skip_name(&mut scanner);
        names.begin(&bytes[start..scanner.position()], &mut corners.solid)?;
        if scanner.accept("color") {
            scanner.skip_line();
        }
        while scanner.accept("facet") {
            read_facet(&mut scanner, &mut corners)?;
        }
        expect_closing(&mut scanner, "solid", "'facet' or 'endsolid'")?;
        scanner.skip_line();
        scanner.poll()?;
    }
    names.finish(&mut corners.solid).map(|()| corners.solid)
}

/// A name runs to the end of its line, unless the first facet begins there.
fn skip_name(scanner: &mut Scanner) {
    while scanner.has_word_on_line() {
        let before = scanner.position();
        if is(scanner.word(), "facet") && is(scanner.word_on_line(), "normal") {
            return scanner.seek(before);
        }
    }
}

fn read_facet(scanner: &mut Scanner, corners: &mut Corners) -> Result<()> {
    if scanner.accept("normal") {
        scanner.skip_values(3, Scalar::Single, Encoding::Text)?;
    }
    scanner.expect("outer")?;
    scanner.expect("loop")?;
    for _ in 0..3 {
        scanner.expect("vertex")?;
        corners.add(read_point(scanner)?)?;
    }
    // A few programs write polygons.
    while scanner.accept("vertex") {
        corners.add(read_point(scanner)?)?;
    }
    expect_closing(scanner, "loop", "'endloop'")?;
    expect_closing(scanner, "facet", "'endfacet'")?;
    end_face(&mut corners.solid)
}

/// Reads `endloop` and its like, which some programs write as two words.
fn expect_closing(scanner: &mut Scanner, block: &str, what: &str) -> Result<()> {
    let word = scanner.word();
    if begins(word, "end") && (begins(&word[3..], block) || (word.len() == 3 && scanner.accept(block))) {
        return Ok(());
    }
    Err(scanner.unexpected(what, word))
}
