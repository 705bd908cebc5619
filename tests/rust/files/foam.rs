//! OpenFOAM's polyMesh.

use tetrafreeq::{OwnedMesh, Result, Status, read_mesh};

use super::{Folder, assert_bad, assert_fails, assert_volumes, gzip, joined, ordered, spellings};

/// Tetrahedra of volumes 1 and 2 on the first face.
const POINTS: [[f64; 3]; 5] =
    [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, -2.0]];
const FACES: [[i64; 3]; 7] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3], [1, 0, 4], [2, 1, 4], [0, 2, 4]];
const OWNERS: [i64; 7] = [0, 0, 0, 0, 1, 1, 1];
pub const NAMES: [&str; 4] = ["points", "faces", "owner", "neighbour"];

fn header(format: &str, class: &str, machine: &str) -> String {
    format!(
        "/*---*\\\n| C++ |\n\\*---*/\nFoamFile\n{{\n format {format};\n arch \"{machine}\";\n class {class};\n}}\n// * //\n"
    )
}

pub fn text_files() -> [String; 4] {
    let points: String = POINTS.iter().map(|point| format!("({})\n", joined(point))).collect();
    let faces: String = FACES.iter().map(|face| format!("3({})\n", joined(face))).collect();
    [
        header("ascii", "vectorField", "") + &format!("5\n(\n{points})\n"),
        header("ascii", "faceList", "") + &format!("7\n(\n{faces})\n"),
        header("ascii", "labelList", "") + &format!("7({})\n", joined(OWNERS)),
        header("ascii", "labelList", "") + "1(1)\n",
    ]
}

pub fn binary_files(is_big_endian: bool, label: usize, real: usize, is_compact: bool) -> [Vec<u8>; 4] {
    let machine =
        format!("{};label={};scalar={}", if is_big_endian { "MSB" } else { "LSB" }, 8 * label, 8 * real);
    let list = |count: usize, items: Vec<u8>| {
        [format!("\n{count}\n(").into_bytes(), items, b")\n".to_vec()].concat()
    };
    let labels = |labels: &[i64]| {
        list(
            labels.len(),
            labels.iter().flat_map(|x| ordered(&x.to_le_bytes()[..label], is_big_endian)).collect(),
        )
    };
    let bytes =
        |&x: &f64| if real == 4 { (x as f32).to_le_bytes().to_vec() } else { x.to_le_bytes().to_vec() };
    let points =
        list(5, POINTS.as_flattened().iter().flat_map(|x| ordered(&bytes(x), is_big_endian)).collect());
    let faces = match is_compact {
        true => (
            "faceCompactList",
            [labels(&[0, 3, 6, 9, 12, 15, 18, 21]), labels(FACES.as_flattened())].concat(),
        ),
        false => ("faceList", list(7, FACES.iter().flat_map(|face| labels(face)).collect())),
    };
    [("vectorField", points), faces, ("labelList", labels(&OWNERS)), ("labelList", labels(&[1]))]
        .map(|(class, list)| [header("binary", class, &machine).into_bytes(), list].concat())
}

pub fn case_of(files: [impl AsRef<[u8]>; 4]) -> Result<OwnedMesh> {
    let folder = Folder::new();
    NAMES.iter().zip(files).for_each(|(name, contents)| drop(folder.write(name, contents)));
    read_mesh(&folder.0)
}

fn changed(file: usize, old: &str, new: &str) -> Result<OwnedMesh> {
    let mut files = text_files();
    assert!(files[file].contains(old));
    files[file] = files[file].replacen(old, new, 1);
    case_of(files)
}

#[test]
fn every_encoding_gives_the_same_mesh() {
    let mesh = case_of(text_files());
    assert_volumes(mesh.as_ref().unwrap(), &[1.0, 2.0]);
    for bits in 0..16 {
        assert_eq!(
            case_of(binary_files(bits & 1 == 0, 4 << (bits >> 1 & 1), 4 << (bits >> 2 & 1), bits < 8)),
            mesh
        );
    }
    let spelled = text_files().map(|text| spellings(&text));
    for way in 0..spelled[0].len() {
        assert_eq!(case_of(spelled.each_ref().map(|ways| &ways[way])), mesh);
    }
    for neighbours in ["1{1}", "(1)", "7(1 -1 -1 -1 -1 -1 -1)", "1/* one */(1// the other\n)"] {
        assert_eq!(changed(3, "1(1)", neighbours), mesh);
    }
}

#[test]
fn a_case_is_found_from_any_of_its_parts() {
    let folder = Folder::new();
    for (name, text) in ["points.gz", "FACES.GZ", "owner.gz", "Neighbour.gz"].iter().zip(text_files()) {
        folder.write(&format!("constant/polymesh/{name}"), gzip(text));
    }
    folder.write("case.foam", "");
    for part in ["", "case.foam", "constant", "constant/polymesh", "constant/polymesh/owner.gz"] {
        assert_eq!(read_mesh(folder.0.join(part)), case_of(text_files()));
    }
    assert_fails(read_mesh(&Folder::new().0), Status::CannotAccessFile, "it has no file 'points'");
}

#[test]
fn faults_are_named_with_their_file_and_place() {
    let cases = [
        (
            0,
            "(2 0 0)",
            "(2 0)",
            "points (seems to be OpenFOAM), line 14: expected a finite coordinate, not ')'",
        ),
        (0, "5\n(", "5000000000000\n(", "line 12: the file ends too early"),
        (0, "5\n(", "4\n(", "line 17: expected ')', not '('"),
        (1, "3(0 2 4)", "3(0 2 5)", "faces (seems to be OpenFOAM): face 6 has the point 5"),
        (1, "faceList", "decomposedBlockData", "collated files"),
        (2, "7(0 0", "6(0", "the list has 6 cells for 7 faces"),
        (2, "7(0", "7(-1", "face 0 lies on cell -1"),
        (2, "7(0", "7(4000000000", "cannot bound so many cells"),
        (2, "7(0", "7(3", "cell 2 is neither the owner nor the neighbour"),
        (3, "1(1)", "4000000000000{1}", "the list has 4000000000000 cells"),
    ];
    for (file, old, new, words) in cases {
        assert_bad(changed(file, old, new), words);
    }
}

#[test]
fn the_folder_of_a_time_holds_only_what_has_changed() {
    let (folder, files) = (Folder::new(), text_files());
    let write_mesh = |place: &str| {
        NAMES.iter().zip(&files).for_each(|(name, text)| drop(folder.write(&format!("{place}/{name}"), text)))
    };
    let moved = |z: &str| files[0].replace("0 0 -2", &format!("0 0 {z}"));
    let second_volume =
        |part: &str, volume| assert_volumes(&read_mesh(folder.0.join(part)).unwrap(), &[1.0, volume]);
    write_mesh("constant/polyMesh");
    write_mesh("constant/air/polyMesh");
    folder.write("0.5/polyMesh/points", moved("-3"));
    folder.write("0.5/air/polyMesh/points", moved("-4"));
    folder.write("1e+01/p", "a field");
    folder.write("0.25/p", "a field");
    for (part, volume) in [
        ("", 2.0),
        ("0.25", 2.0),
        ("0.5", 3.0),
        ("0.5/polyMesh/points", 3.0),
        ("0.5/air", 4.0),
        ("1e+01", 3.0),
    ] {
        second_volume(part, volume);
    }
    write_mesh("2/polyMesh");
    folder.write("2/polyMesh/points", moved("-5"));
    for part in [folder.0.clone(), folder.write("case.foam", "")] {
        assert_bad(read_mesh(part), "has 2 meshes; name one of its folders: constant, 2");
    }
    [("constant", 2.0), ("0.5", 3.0), ("1e+01", 5.0)]
        .into_iter()
        .for_each(|(part, volume)| second_volume(part, volume));
}

#[test]
fn patches_and_zones_are_labels() {
    let folder = Folder::new();
    NAMES.iter().zip(text_files()).for_each(|(name, text)| drop(folder.write(name, text)));
    let patches = header("binary", "polyBoundaryMesh", "")
        + "3\n(\nlid(1)\n{ type wall; inGroups List<word> 1(wall); nFaces 2; startFace 1; more { nFaces 9; } }\n\
           none { nFaces 0; startFace 3; offsets nonuniform List<scalar> 1(}}}}}}}}); }\n\"the rest\" { startFace 4; nFaces 3; }\n)\n";
    folder.write("boundary", &patches);
    let zones = "2(all { type cellZone; cellLabels List<label> 2(0 1); } porous { cellLabels 1(1); })";
    folder.write(
        "cellZones",
        header("ascii", "regIOobject; meta { names 2(all porous); } object cellZones", "") + zones,
    );
    let mesh = read_mesh(&folder.0).unwrap();
    assert_eq!((mesh.cell_labels(), mesh.face_labels()), (&[1, 2][..], &[0, 1, 1, 0, 3, 3, 3][..]));
    assert_eq!(mesh.cell_label_names(), [(1, "all".into()), (2, "porous".into())]);
    assert_eq!(mesh.face_label_names(), [(1, "lid(1)".into()), (2, "none".into()), (3, "the rest".into())]);
    folder.write("boundary", patches.replace("nFaces 3", "nFaces 4"));
    assert_bad(read_mesh(&folder.0), "does not fit the 7 faces");
}
