//! Geomview's OFF: the counts of vertices, faces and edges, then the vertices, then each face's length and indices.
//!
//! Lines may break anywhere, yet the colour that may follow a face ends only with its line, and many programs add
//! numbers to a vertex without saying so. So a file is first read with a line for each vertex and each face, and then
//! with free line breaks. A reading counts only if it uses up the file exactly.

use super::faces::{COORDINATE, bad_index, check_size, empty_solid, end_face, read_point};
use super::geomview::blank_wrapping;
use crate::base::memory::Grow;
use crate::files::reading::format::off_prefix;
use crate::files::reading::numbers::{Encoding, Numeric, Scalar};
use crate::files::reading::scanner::{Scanner, Syntax};
use crate::{Context, Error, OwnedSolid, Result, Status};

const COUNTS: &str = "the counts of vertices, faces and edges, the first two over 0";

/// The most numbers in a colour.
const COLOUR: usize = 4;

#[derive(Clone, Copy)]
struct Header {
    vertex_count: usize,
    face_count: usize,
    /// The place of the counts.
    place: usize,
    /// How many numbers the keyword announces after each vertex's coordinates, beside a colour.
    extras: usize,
    has_colours: bool,
}

pub fn read(bytes: &mut [u8], context: &mut Context) -> Result<OwnedSolid> {
    blank_wrapping(bytes, context)?;
    let mut scanner = Scanner::new(bytes, Syntax::Hash, context);
    let word = scanner.word();
    let prefix = off_prefix(word);
    if prefix.is_none() && f64::from_text(word).is_none() {
        return Err(scanner.unexpected("the keyword OFF", word));
    }
    let start = scanner.place() + prefix.map_or(0, |prefix| prefix.len() + "OFF".len());
    let prefix = prefix.unwrap_or_default();
    if prefix.contains(&b'4') {
        return Err(scanner.fault("4OFF, whose vertices have four coordinates, is not read"));
    }
    if scanner.accept("BINARY") {
        return Err(scanner.fault("binary OFF is not read; save the solid as text"));
    }
    let count = |letter| prefix.iter().filter(|own| own.eq_ignore_ascii_case(&letter)).count();
    let mut attempt = |has_dimension: bool| {
        scanner.seek(start);
        let extras = 2 * count(b'T').min(1) + 3 * usize::from(count(b'N') > usize::from(has_dimension));
        let header = read_counts(&mut scanner, has_dimension, extras, count(b'C') > 0)?;
        read_body(&mut scanner, header)
    };
    // NOFF has normals, and nOFF states its dimension. A change of letter case turns one into the other.
    let has_dimension = prefix.ends_with(b"n");
    match attempt(has_dimension) {
        Err(first) if count(b'N') > 0 && first.status() == Status::BadFile => {
            unless_bad(attempt(!has_dimension)).unwrap_or(Err(first))
        }
        outcome => outcome,
    }
}

/// The outcome of a reading, unless the file does not fit it.
fn unless_bad(outcome: Result<OwnedSolid>) -> Option<Result<OwnedSolid>> {
    Some(outcome).filter(|outcome| !outcome.as_ref().is_err_and(|error| error.status() == Status::BadFile))
}

/// Stops before the count of edges, which may be missing.
fn read_counts(
    scanner: &mut Scanner,
    has_dimension: bool,
    extras: usize,
    has_colours: bool,
) -> Result<Header> {
    if has_dimension && let dimension @ (..=2 | 4..) = scanner.count("the dimension")? {
        return Err(scanner.fault(format_args!("this nOFF has the dimension {dimension}; a solid needs 3")));
    }
    let (vertex_count, place, face_count) = (scanner.count(COUNTS)?, scanner.place(), scanner.count(COUNTS)?);
    if vertex_count == 0 || face_count == 0 {
        return Err(scanner.fault(format_args!("expected {COUNTS}")));
    }
    let things = format!("vertices and faces ({vertex_count} and {face_count})");
    scanner.require_room(vertex_count.saturating_add(face_count), 2, &things)?;
    check_size(face_count, 0)?;
    Ok(Header { vertex_count, face_count, place, extras, has_colours })
}

fn read_body(scanner: &mut Scanner, header: Header) -> Result<OwnedSolid> {
    let after_faces = scanner.position();
    let has_edges = scanner.has_word_on_line();
    let edge_count = if has_edges { scanner.count(COUNTS)? } else { 0 };
    let (mut fault, mut seems_by_lines) = (None, false);
    if !scanner.has_word_on_line() {
        let lines = Lines::survey(scanner, header)?;
        let is_usual = lines.width == 3 || (lines.width > 3 && (header.extras > 0 || header.has_colours));
        // Some programs list the edges last.
        let spare = lines.count.checked_sub(header.vertex_count + header.face_count);
        if spare == Some(0) || (spare == Some(lines.pairs) && lines.pairs <= edge_count) {
            match read_by_lines(scanner, header, lines.width) {
                Err(error) if error.status() == Status::BadFile => {
                    (fault, seems_by_lines) = (Some(error), is_usual)
                }
                outcome => return outcome,
            }
        } else if is_usual {
            fault = Some(lines.mismatch(scanner, header));
        }
    }
    // Where a line has a number too many or too few, neither the counts nor the first face may make up for it.
    for counts_edges in [true, false].into_iter().filter(|&own| own == has_edges || (own && !seems_by_lines))
    {
        for colour in if header.has_colours { &[COLOUR, COLOUR - 1][..] } else { &[0] } {
            for has_face_colours in [false, true] {
                let starts_line = has_face_colours || seems_by_lines;
                let reading = FreeReading {
                    counts_edges,
                    extras: header.extras + colour,
                    starts_line,
                    has_face_colours,
                };
                scanner.seek(after_faces);
                match read_freely(scanner, header, reading) {
                    Err(error) if error.status() == Status::BadFile => fault = fault.or(Some(error)),
                    outcome => return outcome,
                }
            }
        }
    }
    Err(fault.expect("a reading was tried"))
}

/// The lines after the counts that hold something.
struct Lines {
    count: usize,
    /// The number of words that most of the vertices' lines have.
    width: usize,
    /// How many lines of two words end the file.
    pairs: usize,
}

impl Lines {
    fn survey(scanner: &mut Scanner, header: Header) -> Result<Self> {
        let (start, mut lines, mut lead) = (scanner.position(), Self { count: 0, width: 0, pairs: 0 }, 0);
        while scanner.has_word() {
            let width = count_words(scanner)?;
            // Boyer and Moore's majority vote.
            if lines.count < header.vertex_count {
                lines.width = if lead == 0 { width } else { lines.width };
                lead += if width == lines.width { 1 } else { -1_i64 };
            }
            (lines.count, lines.pairs) = (lines.count + 1, if width == 2 { lines.pairs + 1 } else { 0 });
        }
        scanner.seek(start);
        Ok(lines)
    }

    fn mismatch(&self, scanner: &Scanner, Header { vertex_count, face_count, place, .. }: Header) -> Error {
        let (count, short) =
            (self.count, if self.count < vertex_count + face_count { ", and the file ends" } else { "" });
        let cause = format_args!(
            "{vertex_count} vertices and {face_count} faces need a line each, but {count} lines follow{short}"
        );
        scanner.fault_at(place, cause)
    }
}

/// Passes the rest of the line.
fn count_words(scanner: &mut Scanner) -> Result<usize> {
    let mut count = 0;
    while !scanner.word_on_line().is_empty() {
        scanner.poll()?;
        count += 1;
    }
    Ok(count)
}

/// Passes the rest of the line, which must hold only numbers.
fn count_numbers(scanner: &mut Scanner) -> Result<usize> {
    let mut count = 0;
    while scanner.has_word_on_line() {
        let word = scanner.word();
        scanner.pass_number(word, "a number")?;
        count += 1;
    }
    Ok(count)
}

/// Lines of equal `width` tell a colour that was not announced from a number that a space has split.
fn read_by_lines(scanner: &mut Scanner, header: Header, width: usize) -> Result<OwnedSolid> {
    let mut solid = empty_solid();
    for _ in 0..header.vertex_count {
        let (mut point, mut count) = ([scanner.number(COORDINATE)?, 0.0, 0.0], 1);
        while count < 3 && scanner.has_word_on_line() {
            (point[count], count) = (scanner.number(COORDINATE)?, count + 1);
        }
        count += count_numbers(scanner)?;
        if count < 3 || (count != width && header.extras == 0 && !header.has_colours) {
            return Err(
                scanner.fault(format_args!("expected the 3 coordinates of a vertex, not {count} numbers"))
            );
        }
        solid.vertices.try_push(point)?;
    }
    for _ in 0..header.face_count {
        let (length, mut count) = (scanner.count("the length of a face")?, 0);
        while count < length && scanner.has_word_on_line() {
            read_index(scanner, &mut solid)?;
            count += 1;
        }
        count += count_numbers(scanner)?;
        if length == 0 || !(length..=length + COLOUR).contains(&count) {
            let cause =
                format_args!("expected the length of a face and as many indices, not {length} and {count}");
            return Err(scanner.fault(cause));
        }
        end_face(&mut solid)?;
    }
    Ok(solid)
}

/// What a file with free line breaks leaves open.
struct FreeReading {
    counts_edges: bool,
    /// The numbers after each vertex's coordinates.
    extras: usize,
    /// Whether the first face must start a line.
    starts_line: bool,
    /// Whether the rest of a face's last line is a colour, and not the next face.
    has_face_colours: bool,
}

fn read_freely(scanner: &mut Scanner, header: Header, reading: FreeReading) -> Result<OwnedSolid> {
    let FreeReading { counts_edges, extras, starts_line, has_face_colours } = reading;
    let mut solid = empty_solid();
    if counts_edges {
        scanner.count(COUNTS)?;
    }
    for _ in 0..header.vertex_count {
        solid.vertices.try_push(read_point(scanner)?)?;
        scanner.skip_values(extras, Scalar::Double, Encoding::Text)?;
    }
    if starts_line && scanner.has_word_on_line() {
        return Err(scanner.fault("expected the first face on a new line"));
    }
    for _ in 0..header.face_count {
        let length = scanner.count("the length of a face")?;
        if length < 3 {
            return Err(scanner.fault(format_args!("a face needs 3 vertices or more, not {length}")));
        }
        for _ in 0..length {
            read_index(scanner, &mut solid)?;
        }
        if has_face_colours && count_numbers(scanner)? > COLOUR {
            return Err(scanner.fault("expected at most a colour after a face"));
        }
        end_face(&mut solid)?;
    }
    scanner.expect_end("the faces")?;
    Ok(solid)
}

#[inline]
fn read_index(scanner: &mut Scanner, solid: &mut OwnedSolid) -> Result<()> {
    let (word, count) = (scanner.word(), solid.vertices.len());
    scanner.poll()?;
    match i64::from_text(word) {
        Some(index) if (0..count as i64).contains(&index) => solid.face_vertices.try_push(index),
        _ => scanner
            .parse(word, "the index of a vertex")
            .and_then(|index| Err(bad_index(scanner, index, count))),
    }
}
