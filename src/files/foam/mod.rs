//! OpenFOAM's `polyMesh`: a folder with the lists `points`, `faces`, `owner` and `neighbour`, each in a file, and with
//! the patches and zones that label them. No well-kept crate reads them.

mod case;
mod groups;
mod lists;

use std::path::Path;

use self::case::MeshFolders;
use self::lists::ListFile;
use super::reading::format::{Format, placed_in};
use super::reading::scanner::{Scanner, Syntax};
use super::reading::source::{load, shown};
use crate::base::error::fail;
use crate::base::memory::zeros;
use crate::mesh::forms::from_owners;
use crate::mesh::owned::FileLabels;
use crate::{Context, OwnedMesh, Polyhedron, Result};

/// `folder` is a case, its folder `constant` or that of a time, or the `polyMesh` in those.
pub fn read(folder: &Path, context: &mut Context) -> Result<OwnedMesh> {
    let folders = MeshFolders::find(folder)?;
    let required = |name| match folders.file(name) {
        Some(path) => Ok(path),
        None => fail!(
            CannotAccessFile,
            "{} is no OpenFOAM case or polyMesh: it has no file '{name}'; if it has regions or is decomposed, name one \
             part, such as constant/fluid or processor0",
            shown(folder)
        ),
    };
    let points = read_file(&required("points")?, (0.0, 0.25), context, |list| list.points())?;
    let (offsets, corners) =
        read_file(&required("faces")?, (0.25, 0.65), context, |list| list.faces(points.len()))?;
    let count = offsets.len() - 1;
    let owners = read_file(&required("owner")?, (0.65, 0.75), context, |list| list.cells(count, true))?;
    let neighbours =
        read_file(&required("neighbour")?, (0.75, 0.85), context, |list| list.cells(count, false))?;
    let faces = Polyhedron::new(&points, &offsets, &corners);
    let mesh = context.stage(0.85, 0.95, |context| {
        let mesh = from_owners(&faces, &owners, &neighbours, context)?;
        if let Some(cell) = mesh.cell_offsets().windows(2).position(|span| span[0] == span[1]) {
            fail!(BadFile, "cell {cell} is neither the owner nor the neighbour of any face");
        }
        Ok(mesh)
    });
    let mut mesh = mesh.map_err(|error| placed_in(folder, Format::Foam, error))?;
    let mut labels = |name, count, items| match folders.file(name) {
        Some(path) => read_file(&path, (0.95, 1.0), context, |list| groups::read(list, count, items)),
        None => Ok(FileLabels { each: zeros(count)?, names: Vec::new() }),
    };
    mesh.labels =
        [labels("cellZones", mesh.cell_numbers().len(), "cells")?, labels("boundary", count, "faces")?];
    Ok(mesh)
}

fn read_file<T>(
    path: &Path,
    (from, to): (f64, f64),
    context: &mut Context,
    read: impl FnOnce(&mut ListFile) -> Result<T>,
) -> Result<T> {
    context.stage(from, to, |context| {
        let bytes = load(path, context)?;
        let contents =
            ListFile::open(Scanner::new(&bytes, Syntax::Foam, context)).and_then(|mut file| read(&mut file));
        contents.map_err(|error| placed_in(path, Format::Foam, error))
    })
}
