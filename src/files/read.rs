//! Hands a file to the reader of its format.

use std::path::Path;

use super::reading::format::{Format, has_ending, placed_in};
use super::reading::numbers::quoted;
use super::reading::scanner::{ends_line, is_blank};
use super::reading::source::{load, shown};
use super::solids::faces::FaceNames;
use super::solids::{obj, off, ply, stl};
use super::{foam, vtk};
use crate::base::error::fail;
use crate::{Context, Error, OwnedMesh, OwnedSolid, Result, Status};

const SOLIDS: &str = "read_solid takes STL, OBJ, PLY and OFF";
const MESHES: &str = "read_mesh takes VTK's .vtu and .vtk, and OpenFOAM's polyMesh";

pub fn solid(path: &Path, label_array: &str, context: &mut Context) -> Result<OwnedSolid> {
    refuse_array(path, label_array)?;
    let (bytes, format) = open(path, SOLIDS, context)?;
    let solid = match format {
        Format::TextStl => stl::read_text(&bytes, context),
        Format::BinaryStl => stl::read_binary(&bytes, context),
        Format::Obj => obj::read(&bytes, context),
        Format::Ply => ply::read(&bytes, context),
        Format::Off => off::read(&bytes, context),
        Format::Foreign(name) => fail!(BadFile, "{} seems to be {name}; {SOLIDS}", shown(path)),
        _ => {
            fail!(BadFile, "{} seems to be {}, a format of meshes: use read_mesh", shown(path), format.name())
        }
    };
    let with_faces = |mut solid: OwnedSolid| match solid.face_vertices.len() {
        0 => fail!(BadFile, "the file has {} vertices, but no faces", solid.vertices.len()),
        _ => FaceNames::default().finish(&mut solid).map(|()| solid),
    };
    solid.and_then(with_faces).map_err(|error| placed_in(path, format, error))
}

pub fn mesh(path: &Path, label_array: &str, context: &mut Context) -> Result<OwnedMesh> {
    refuse_array(path, label_array)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if path.is_dir() {
        return foam::read(path, context);
    }
    // ParaView opens a case by an empty file in it.
    if (has_ending(path, "foam") || has_ending(path, "OpenFOAM")) && path.is_file() {
        return foam::read(folder, context);
    }
    let (bytes, format) = open(path, MESHES, context)?;
    let mesh = match format {
        Format::XmlVtk => vtk::xml::read(bytes, context),
        Format::LegacyVtk => vtk::legacy::read(&bytes, context),
        Format::Foam => return foam::read(folder, context),
        Format::Foreign(name) => fail!(BadFile, "{} seems to be {name}; {MESHES}", shown(path)),
        _ => fail!(
            BadFile,
            "{} seems to be {}, a format of solids: use read_solid",
            shown(path),
            format.name()
        ),
    };
    mesh.map_err(|error| placed_in(path, format, error))
}

fn refuse_array(path: &Path, label_array: &str) -> Result<()> {
    if !label_array.is_empty() {
        fail!(BadArgument, "{} has no array of labels {}", shown(path), quoted(label_array.as_bytes()));
    }
    Ok(())
}

fn open(path: &Path, formats: &str, context: &mut Context) -> Result<(Vec<u8>, Format)> {
    let bytes = load(path, context)?;
    if bytes.iter().all(|&byte| is_blank(byte)) {
        fail!(BadFile, "{}, line 1: the file is empty, with no numbers or words", shown(path));
    }
    let format = Format::of(&bytes, path).ok_or_else(|| {
        let start =
            quoted(bytes.trim_ascii_start().split(|&byte| ends_line(byte)).next().unwrap_or_default());
        Error::new(
            Status::BadFile,
            format!("{}, line 1: no known format begins with {start}; {formats}", shown(path)),
        )
    })?;
    Ok((bytes, format))
}
