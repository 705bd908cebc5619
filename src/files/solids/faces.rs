//! What the readers of solids do alike.

use std::collections::HashMap;

use crate::base::error::fail;
use crate::base::memory::{Grow, out_of_memory};
use crate::files::reading::scanner::Scanner;
use crate::files::reading::source::name_from;
use crate::{Error, MAX_CORNERS, MAX_FACES, OwnedSolid, Result};

pub const COORDINATE: &str = "a finite coordinate";

pub fn empty_solid() -> OwnedSolid {
    OwnedSolid { face_offsets: vec![0], ..OwnedSolid::default() }
}

/// Refuses a solid that no call would take.
pub fn check_size(faces: usize, corners: usize) -> Result<()> {
    if faces > MAX_FACES {
        fail!(TooLarge, "the solid has at least {faces} faces; the limit is {MAX_FACES}");
    }
    if corners > MAX_CORNERS {
        fail!(TooLarge, "the faces have at least {corners} corners; the limit is {MAX_CORNERS}");
    }
    Ok(())
}

/// Makes a face of the indices that were pushed since the last one.
#[inline]
pub fn end_face(solid: &mut OwnedSolid) -> Result<()> {
    check_size(solid.face_offsets.len(), solid.face_vertices.len())?;
    solid.face_offsets.try_push(solid.face_vertices.len() as i64)
}

/// Gives faces the label of the name that last came before them. Names that no face has get no label.
#[derive(Default)]
pub struct FaceNames<'a> {
    labels: HashMap<&'a [u8], i64>,
    current: &'a [u8],
}

impl<'a> FaceNames<'a> {
    pub fn begin(&mut self, name: &'a [u8], solid: &mut OwnedSolid) -> Result<()> {
        self.finish(solid)?;
        self.current = name.trim_ascii();
        Ok(())
    }

    /// Labels the faces that have no label yet.
    pub fn finish(&mut self, solid: &mut OwnedSolid) -> Result<()> {
        let count = solid.face_offsets.len() - 1;
        if solid.labels.len() == count {
            return Ok(());
        }
        self.labels.try_reserve(1).map_err(|_| out_of_memory())?;
        let label = *self.labels.entry(self.current).or_insert(solid.names.len() as i64);
        if label == solid.names.len() as i64 {
            solid.names.try_push(name_from(self.current)?)?;
        }
        solid.labels.try_resize(count, label)
    }
}

#[inline]
pub fn read_point(scanner: &mut Scanner) -> Result<[f64; 3]> {
    Ok([scanner.number(COORDINATE)?, scanner.number(COORDINATE)?, scanner.number(COORDINATE)?])
}

/// The error for the index that was just read, where the `count` vertices are numbered from 0.
#[cold]
pub fn bad_index(scanner: &Scanner, index: f64, count: usize) -> Error {
    scanner.fault(format_args!("the index {index} is not a whole number from 0 to {}", count as i64 - 1))
}
