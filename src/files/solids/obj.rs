//! Wavefront OBJ: a statement on each line, of which only `v` and `f` shape the solid, and `g` and `o` name its parts.

use super::faces::{COORDINATE, FaceNames, empty_solid, end_face};
use crate::base::memory::Grow;
use crate::files::reading::numbers::{Numeric, find, is, is_any, quoted};
use crate::files::reading::scanner::{Scanner, Syntax};
use crate::{Context, OwnedSolid, Result};

pub fn read(bytes: &[u8], context: &mut Context) -> Result<OwnedSolid> {
    let (mut scanner, mut solid) = (Scanner::new(bytes, Syntax::Hash, context), empty_solid());
    // A face may come before its vertices, so the highest index is checked last. This is it, with its place.
    let mut highest = (0, 0);
    let mut names = FaceNames::default();
    while scanner.has_word() {
        scanner.poll()?;
        let keyword = scanner.word();
        if is(keyword, "v") {
            solid.vertices.try_push(read_vertex(&mut scanner)?)?;
        } else if is_any(keyword, &["f", "fo"]) {
            read_face(&mut scanner, &mut solid, &mut highest)?;
        } else if is_any(keyword, &["g", "o"]) {
            // Names such as `Solid#2` are common, so a comment needs a blank before it.
            let line = scanner.rest_of_line();
            names.begin(&line[..find(line, " #").unwrap_or(line.len())], &mut solid)?;
        } else if is(keyword, "surf") {
            return Err(scanner.fault("free-form surfaces ('surf') are not read; export them as polygons"));
        } else if is_statement(keyword) {
            skip_statement(&mut scanner, keyword);
        } else {
            return Err(scanner.unexpected("a statement such as 'v' or 'f'", keyword));
        }
    }
    let ((index, place), count) = (highest, solid.vertices.len());
    if index > count as i64 {
        return Err(scanner.fault_at(place, format_args!("there is no vertex {index}; the file has {count}")));
    }
    names.finish(&mut solid).map(|()| solid)
}

/// Programs add statements of their own. A damaged vertex, such as `v1`, must not pass for one: all later vertices
/// would get other numbers.
fn is_statement(word: &[u8]) -> bool {
    word.iter().all(|&letter| letter.is_ascii_alphabetic() || letter == b'_') || is(word, "curv2")
}

/// Only lists of numbers are followed to the next line, since a name may end in a backslash.
fn skip_statement(scanner: &mut Scanner, keyword: &[u8]) {
    if is_any(keyword, &["vt", "vn", "vp", "l", "p", "curv", "curv2", "parm"]) {
        while !next_word(scanner).is_empty() {}
    }
    scanner.skip_line();
}

/// The statement's next word. A backslash at the end of a line continues it.
#[inline]
fn next_word<'a>(scanner: &mut Scanner<'a, '_>) -> &'a [u8] {
    loop {
        let word = scanner.word_on_line();
        match word.strip_suffix(b"\\") {
            Some(before) if !scanner.has_word_on_line() => {
                scanner.skip_line();
                if !before.is_empty() {
                    return before;
                }
            }
            _ => return word,
        }
    }
}

/// A weight of 1 or a colour may follow the coordinates.
fn read_vertex(scanner: &mut Scanner) -> Result<[f64; 3]> {
    let mut point = [0.0; 3];
    for coordinate in &mut point {
        let word = next_word(scanner);
        *coordinate = scanner.parse(word, COORDINATE)?;
    }
    let (mut count, mut last) = (3, &b""[..]);
    while let word @ [_, ..] = next_word(scanner) {
        scanner.pass_number(word, "a number or the end of the line")?;
        (count, last) = (count + 1, word);
    }
    match count {
        4 if f64::from_text(last) != Some(1.0) => {
            Err(scanner.fault(format_args!("a vertex's fourth number must be 1, not {}", quoted(last))))
        }
        5 => Err(scanner.fault("expected the 3 coordinates of a vertex, not 5 numbers")),
        _ => Ok(point),
    }
}

/// A corner is `v`, `v/vt`, `v//vn` or `v/vt/vn`. Indices count from 1, or back from -1 for the last vertex so far.
fn read_face(scanner: &mut Scanner, solid: &mut OwnedSolid, highest: &mut (i64, usize)) -> Result<()> {
    let (first, count) = (solid.face_vertices.len(), solid.vertices.len() as i64);
    while let word @ [_, ..] = next_word(scanner) {
        let index = word.split(|&letter| letter == b'/').next().and_then(i64::from_text);
        let index = index.ok_or_else(|| scanner.unexpected("the index of a vertex", word))?;
        if index == 0 || index < -count {
            let cause =
                format_args!("there is no vertex {}: {count} come before it, numbered from 1", quoted(word));
            return Err(scanner.fault(cause));
        }
        if index > highest.0 {
            *highest = (index, scanner.place());
        }
        solid.face_vertices.try_push(if index < 0 { count + index } else { index - 1 })?;
    }
    match solid.face_vertices.len() - first {
        few @ 0..3 => Err(scanner.fault(format_args!("a face needs 3 vertices or more, not {few}"))),
        _ => end_face(solid),
    }
}
