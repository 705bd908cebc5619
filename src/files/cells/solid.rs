//! The surfaces of a file that has no solid cells are the faces of one solid.

use super::list::{FileCells, ListedForm};
use super::straight::first_curved;
use crate::base::error::fail;
use crate::base::memory::{Grow, append, collect};
use crate::files::solids::faces::{empty_solid, end_face};
use crate::{Context, OwnedSolid, Result};

pub fn solid_of_cells(mut file: FileCells, context: &mut Context) -> Result<OwnedSolid> {
    if let Some(cell) = file.of_dimension(3).next() {
        fail!(BadFile, "cell {cell} is a solid, so the file holds a mesh: use read_mesh");
    }
    let unread = file.forms.iter().position(|&form| form == ListedForm::Corners);
    if let Some(cell) = unread.or(first_curved(&file, 2, context)?) {
        fail!(
            BadFile,
            "cell {cell} is curved, but the faces of a solid are flat: save the surface at order 1"
        );
    }
    let mut solid = empty_solid();
    for cell in file.of_dimension(2) {
        context.poll_at(cell)?;
        file.visit_parts(cell, |face| {
            append(&mut solid.face_vertices, face).and_then(|()| end_face(&mut solid))
        })?;
        if let Some(&label) = file.labels.get(cell) {
            solid.labels.try_resize(solid.face_offsets.len() - 1, label)?;
        }
    }
    // A solid's labels count its names. A label that has no name goes by its digits.
    let mut values = collect(solid.labels.iter().copied())?;
    values.sort_unstable();
    values.dedup();
    solid.labels.iter_mut().for_each(|label| *label = values.partition_point(|value| value < label) as i64);
    let names = &mut file.names[2];
    solid.names = collect(values.iter().map(|value| match names.binary_search_by_key(value, |own| own.0) {
        Ok(place) => std::mem::take(&mut names[place].1),
        Err(_) => value.to_string(),
    }))?;
    solid.vertices = file.points;
    Ok(solid)
}
