//! Hands a file to the reader of its format.

use std::path::Path;

use super::cells::list::FileCells;
use super::cells::mesh::mesh_of_cells;
use super::cells::solid::solid_of_cells;
use super::reading::foreign::{ForeignFormat, MESHIO};
use super::reading::format::{Format, has_ending, placed_in};
use super::reading::numbers::quoted;
use super::reading::scanner::{ends_line, is_blank};
use super::reading::source::{load, shown};
use super::solids::faces::FaceNames;
use super::solids::{obj, off, ply, stl};
use super::{foam, gmsh, vtk};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::{Context, OwnedMesh, OwnedSolid, Result};

const SOLIDS: &str = "read_solid takes STL, OBJ, PLY, OFF, VTK and Gmsh";
const MESHES: &str = "read_mesh takes VTK, Gmsh and OpenFOAM";

/// The share of the work that reading a list of cells takes.
const READING: f64 = 0.7;

/// `label_array` names an array on the cells of a VTK file, or is empty.
pub fn solid(path: &Path, label_array: &str, context: &mut Context) -> Result<OwnedSolid> {
    let (mut bytes, format) = open(path, SOLIDS, label_array, context)?;
    let solid = match format {
        Format::TextStl => stl::read_text(&bytes, context),
        Format::BinaryStl => stl::read_binary(&bytes, context),
        Format::Obj => obj::read(&bytes, context),
        Format::Ply => ply::read(&bytes, context),
        Format::Off => off::read(&mut bytes, context),
        Format::Foam => {
            fail!(BadFile, "{} seems to be OpenFOAM, a format of meshes: use read_mesh", shown(path))
        }
        _ => list_cells(path, bytes, format, label_array, context).and_then(|mut file| {
            // To Gmsh, 0 is no group.
            if format == Format::Gmsh && file.names[2].first().is_none_or(|name| name.0 > 0) {
                file.names[2].make_room(1)?;
                file.names[2].insert(0, (0, String::new()));
            }
            solid_of_cells(file, context)
        }),
    };
    let with_faces = |mut solid: OwnedSolid| match solid.face_vertices.len() {
        0 => fail!(BadFile, "the file has {} vertices, but no faces", solid.vertices.len()),
        _ => FaceNames::default().finish(&mut solid).map(|()| solid),
    };
    solid.and_then(with_faces).map_err(|error| placed_in(path, format, error))
}

pub fn mesh(path: &Path, label_array: &str, context: &mut Context) -> Result<OwnedMesh> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // ParaView opens a case by an empty file in it.
    if path.is_dir() || ((has_ending(path, "foam") || has_ending(path, "OpenFOAM")) && path.is_file()) {
        check_label_array(path, Format::Foam, label_array)?;
        return foam::read(if path.is_dir() { path } else { folder }, context);
    }
    let (bytes, format) = open(path, MESHES, label_array, context)?;
    let cells = match format {
        Format::XmlVtk | Format::LegacyVtk | Format::Gmsh => {
            list_cells(path, bytes, format, label_array, context)
        }
        Format::Foam => return foam::read(folder, context),
        _ => fail!(
            BadFile,
            "{} seems to be {}, a format of solids: use read_solid",
            shown(path),
            format.name()
        ),
    };
    let mesh = cells.and_then(|cells| context.stage(READING, 1.0, |context| mesh_of_cells(cells, context)));
    mesh.map_err(|error| placed_in(path, format, error))
}

fn list_cells(
    path: &Path,
    bytes: Vec<u8>,
    format: Format,
    label_array: &str,
    context: &mut Context,
) -> Result<FileCells> {
    context.stage(0.0, READING, |context| match format {
        Format::XmlVtk => vtk::xml::read(path, bytes, label_array, context),
        Format::LegacyVtk => vtk::legacy::read(&bytes, label_array, context),
        _ => gmsh::read(&bytes, context),
    })
}

/// The contents of a file, and its format, which is one that is read.
fn open(path: &Path, formats: &str, label_array: &str, context: &mut Context) -> Result<(Vec<u8>, Format)> {
    let (bytes, name) = (load(path, context)?, shown(path));
    if bytes.iter().all(|&byte| is_blank(byte)) {
        fail!(BadFile, "{name}, line 1: the file is empty, with no numbers or words");
    }
    match Format::of(&bytes, path) {
        Some(Format::Foreign(ForeignFormat { name: format, advice })) => {
            fail!(BadFile, "{name} seems to be {format}; {formats}, so {advice}")
        }
        Some(format) => check_label_array(path, format, label_array).map(|()| (bytes, format)),
        None => {
            let start =
                quoted(bytes.trim_ascii_start().split(|&byte| ends_line(byte)).next().unwrap_or_default());
            fail!(
                BadFile,
                "{name}, line 1: no known format begins with {start}; {formats}; if it is a mesh, {MESHIO}"
            )
        }
    }
}

fn check_label_array(path: &Path, format: Format, label_array: &str) -> Result<()> {
    if !label_array.is_empty() && !matches!(format, Format::XmlVtk | Format::LegacyVtk) {
        let (name, format) = (shown(path), format.name());
        fail!(BadArgument, "only VTK files need an array of labels, and {name} seems to be {format}");
    }
    Ok(())
}
