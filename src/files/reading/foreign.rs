//! Formats that users may bring, but that are not read, and what to do about each.

use std::path::Path;

use super::numbers::{begins, find, is_any};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ForeignFormat {
    pub name: &'static str,
    pub advice: &'static str,
}

pub const MESHIO: &str = "convert it with `meshio convert FILE mesh.vtu`";
const PARAVIEW: &str = "convert it with `meshio convert FILE mesh.vtu`, or save it from ParaView as .vtu";
const CAD: &str = "mesh it with Gmsh, or export it from your CAD program as STL";
const SCENE: &str = "export it as STL or OBJ, as Blender or MeshLab can";
const MRST: &str = "read it with MRST's readGRDECL and processGRDECL; the calls on meshes take MRST's grid G";
const FETCH: &str = "download the file itself";

/// Each one's name and advice, how it begins, and the endings of its files.
const FORMATS: [(&str, &str, &[&str], &[&str]); 22] = [
    ("Eclipse's corner-point grid", MRST, &[], &["grdecl", "egrid"]),
    ("Gmsh's MSH 1", "convert it with `gmsh old.msh -save -o new.msh`", &["$NOD\n", "$NOD\r"], &[]),
    ("Gmsh's geometry", "mesh it with `gmsh -3 FILE`", &[], &["geo"]),
    ("Medit's MESH", MESHIO, &["MeshVersionFormatted"], &["mesh", "meshb"]),
    (
        "Fluent's mesh",
        "convert it with OpenFOAM's fluent3DMeshToFoam",
        &["(0 \"", "(1 \"", "(2 2)", "(2 3)"],
        &["cas"],
    ),
    ("Abaqus input", MESHIO, &["*Heading", "*Node"], &["inp"]),
    ("Nastran input", MESHIO, &[], &["bdf", "nas", "fem"]),
    ("TetGen's mesh", MESHIO, &[], &["node", "ele"]),
    ("Netgen's mesh", MESHIO, &["mesh3d"], &["vol"]),
    ("SU2's mesh", MESHIO, &["NDIME="], &["su2"]),
    ("I-DEAS universal", "convert it with `gmsh FILE -save -o mesh.msh`", &[], &["unv"]),
    ("XDMF", PARAVIEW, &[], &["xdmf", "xmf"]),
    ("NetCDF, such as Exodus", PARAVIEW, &["CDF\x01", "CDF\x02", "CDF\x05"], &[]),
    ("STEP", CAD, &["ISO-10303"], &[]),
    ("IGES or BREP", CAD, &[], &["igs", "iges", "brep"]),
    ("glTF", SCENE, &["glTF"], &["gltf"]),
    ("FBX or VRML", SCENE, &["Kaydara FBX", "#VRML"], &[]),
    ("a ZIP archive, such as 3MF", "unpack it, or export the part as STL", &["PK\x03\x04"], &[]),
    ("a MAT-file", "load it, and pass its arrays", &["MATLAB 5.0", "MATLAB 7.3"], &[]),
    ("PDF", FETCH, &["%PDF"], &[]),
    ("a web page", FETCH, &["<!DOCTYPE html", "<html"], &[]),
    ("a Git LFS pointer", "fetch the file itself with `git lfs pull`", &["version https://git-lfs"], &[]),
];

impl ForeignFormat {
    pub const XML: Self = Self { name: "XML, but not VTK's", advice: PARAVIEW };

    fn find(fits: impl Fn(&[&str], &[&str]) -> bool) -> Option<Self> {
        FORMATS.iter().find(|own| fits(own.2, own.3)).map(|&(name, advice, ..)| Self { name, advice })
    }

    pub fn by_start(start: &[u8]) -> Option<Self> {
        match start {
            [0x89, b'H', b'D', b'F', ..] => {
                Some(Self { name: "HDF5, such as CGNS, MED or VTKHDF", advice: PARAVIEW })
            }
            _ => Self::find(|signs, _| signs.iter().any(|sign| begins(start, sign))),
        }
    }

    pub fn by_name(path: &Path) -> Option<Self> {
        let ending = path.extension()?.as_encoded_bytes();
        Self::find(|_, endings| is_any(ending, endings))
    }

    /// Eclipse's files have no fixed start, and many names.
    pub fn by_keywords(head: &[u8]) -> Option<Self> {
        let has_keyword =
            ["SPECGRID", "ZCORN", "RUNSPEC"].iter().any(|keyword| find(head, keyword).is_some());
        Self::find(|_, endings| has_keyword && endings.contains(&"grdecl"))
    }
}
