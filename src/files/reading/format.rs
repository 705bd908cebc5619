//! Tells a file's format from its contents. Its name counts only where they say nothing.

use std::fmt::Display;
use std::path::Path;

use super::foreign::ForeignFormat;
use super::numbers::{Numeric, begins, find, is, is_any};
use super::scanner::{Scanner, Syntax, is_blank};
use super::source::{STL_HEADER, is_whole_binary_stl, shown};
use crate::{Context, Error, Status};

/// So many bytes at the start of a file are searched for signs of a format.
const SAMPLE: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    TextStl,
    BinaryStl,
    Obj,
    Ply,
    Off,
    XmlVtk,
    LegacyVtk,
    Gmsh,
    Foam,
    Foreign(ForeignFormat),
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::TextStl => "text STL",
            Self::BinaryStl => "binary STL",
            Self::Obj => "OBJ",
            Self::Ply => "PLY",
            Self::Off => "OFF",
            Self::XmlVtk => "VTK XML",
            Self::LegacyVtk => "legacy VTK",
            Self::Gmsh => "Gmsh's MSH",
            Self::Foam => "OpenFOAM",
            Self::Foreign(foreign) => foreign.name,
        }
    }

    pub fn of(bytes: &[u8], path: &Path) -> Option<Self> {
        let named = Self::of_name(path);
        let head = &bytes[..bytes.len().min(SAMPLE)];
        let is_binary = |bytes: &[u8]| bytes.iter().any(|&byte| byte < b' ' && !is_blank(byte));
        if is_whole_binary_stl(bytes) {
            return Some(Self::BinaryStl);
        }
        let start = head.trim_ascii_start();
        if let Some(foreign) = ForeignFormat::by_start(start) {
            return Some(Self::Foreign(foreign));
        }
        let mut none = Context::default();
        let mut first_word = |syntax| {
            let mut scanner = Scanner::new(bytes, syntax, &mut none);
            let length = scanner.word().len();
            &bytes[scanner.place()..][..length]
        };
        let first = first_word(Syntax::Hash);
        // JSON begins with a brace too.
        let is_geomview = begins(first, "appearance") || (begins(first, "{") && find(head, "\":").is_none());
        // The count of triangles has a zero byte, unless it is over 16 million.
        let has_binary_count = bytes.len() > STL_HEADER && is_binary(&bytes[STL_HEADER - 4..STL_HEADER + 1]);
        Some(if start.starts_with(b"$") && find(head, "$MeshFormat").is_some() {
            Self::Gmsh
        } else if begins(first, "solid") {
            if has_binary_count { Self::BinaryStl } else { Self::TextStl }
        } else if is(first, "ply") {
            Self::Ply
        } else if start.starts_with(b"#") && begins(start[1..].trim_ascii_start(), "vtk DataFile") {
            Self::LegacyVtk
        } else if off_prefix(first).is_some() || (is_geomview && !has_binary_count) {
            Self::Off
        } else if start.starts_with(b"<") && (find(head, "<VTKFile").is_some() || named == Some(Self::XmlVtk))
        {
            Self::XmlVtk
        } else if start.starts_with(b"<") && !has_binary_count {
            Self::Foreign(ForeignFormat::by_name(path).unwrap_or(ForeignFormat::XML))
        } else if is(first_word(Syntax::Foam), "FoamFile") {
            Self::Foam
        } else if has_binary_count
            && (named == Some(Self::TextStl) || begins_with_normal(&bytes[STL_HEADER..]))
        {
            Self::BinaryStl
        } else if is_any(first, &["v", "vn", "vt", "f", "o", "g", "s", "mtllib", "usemtl"]) {
            Self::Obj
        } else if let Some(foreign) =
            ForeignFormat::by_name(path).or_else(|| ForeignFormat::by_keywords(head))
        {
            Self::Foreign(foreign)
        } else if named.is_none() && i64::from_text(first).is_some() {
            Self::Off
        } else {
            return named;
        })
    }

    fn of_name(path: &Path) -> Option<Self> {
        let endings = [
            ("stl", Self::TextStl),
            ("obj", Self::Obj),
            ("ply", Self::Ply),
            ("off", Self::Off),
            ("vtu", Self::XmlVtk),
            ("vtk", Self::LegacyVtk),
            ("msh", Self::Gmsh),
        ];
        let path = if has_ending(path, "gz") { Path::new(path.file_stem()?) } else { path };
        endings.iter().find(|(ending, _)| has_ending(path, ending)).map(|&(_, format)| format)
    }
}

/// Adds the file and its format to the message of a fault in its contents.
#[cold]
pub fn placed_in(path: &Path, format: Format, error: Error) -> Error {
    placed_after(format_args!("{} (seems to be {})", shown(path), format.name()), error)
}

#[cold]
pub fn placed_after(file: impl Display, error: Error) -> Error {
    let status = match error.status() {
        Status::BadFile | Status::BadIndex | Status::BadArgument => Status::BadFile,
        Status::TooLarge => Status::TooLarge,
        _ => return error,
    };
    let has_place = ["line ", "byte "].iter().any(|place| error.message().starts_with(place));
    let joint = if has_place { ',' } else { ':' };
    Error::new(status, format!("{file}{joint} {error}"))
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

/// The letters before `OFF`, if `word` begins with one of the keywords `[ST][C][N][4][n]OFF`.
pub fn off_prefix(word: &[u8]) -> Option<&[u8]> {
    let length = word.iter().position(|letter| !b"STCN4".contains(&letter.to_ascii_uppercase()))?;
    let is_keyword = begins(&word[length..], "OFF") && word.get(length + 3).is_none_or(u8::is_ascii_digit);
    is_keyword.then(|| &word[..length])
}

/// Whether the bytes begin with a vector in single precision of length 1, or with the zeros that some programs write.
fn begins_with_normal(bytes: &[u8]) -> bool {
    let Some(normal) = bytes.as_chunks::<4>().0.first_chunk::<3>() else { return false };
    let square: f32 = normal.iter().map(|&bytes| f32::from_le_bytes(bytes).powi(2)).sum();
    normal.as_flattened().iter().all(|&byte| byte == 0) || (0.99..1.01).contains(&square)
}
