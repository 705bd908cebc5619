//! VTK's other data sets, its parallel files, and its labels.

use tetrafreeq::{
    OwnedMesh, Result, Status, read_mesh, read_mesh_with_labels, read_solid_with_labels, validate,
};

use super::vtk_parts::{inner_faces, piece};
use super::{Folder, assert_bad, assert_fails, assert_volumes, labeled_areas, mesh_of, sample, spellings};

const LABELS: &str = "région & co";

fn both_formats(ending: &str) -> [std::path::PathBuf; 2] {
    [sample(&format!("labeled.{ending}")), sample(&format!("labeled_{ending}.vtk"))]
}

#[test]
fn lattices_have_their_shown_cells_and_labels() {
    for (ending, volumes) in [("vti", [2.0; 3]), ("vtr", [1.0, 3.0, 3.0]), ("vts", [1.0, 3.0, 3.0])] {
        let [mesh, legacy] = both_formats(ending).map(|path| read_mesh_with_labels(path, LABELS).unwrap());
        assert_volumes(&mesh, &volumes);
        assert_eq!((mesh.cell_numbers(), mesh.cell_labels()), (&[0, 1, 3][..], &[10, 11, 13][..]));
        assert_eq!((inner_faces(&mesh), &mesh), (2, &legacy));
        for path in both_formats(ending) {
            assert_eq!(read_mesh(&path).unwrap().cell_labels(), [0; 3]);
            assert_bad(read_mesh_with_labels(path, "zone"), "no array 'zone'; they have 'région & co'");
        }
    }
    assert_eq!(read_mesh(sample("labeled.vti")).unwrap().vertices()[0], [5.5, 6.0, 7.0]);
}

#[test]
fn polygon_data_is_a_solid() {
    for path in both_formats("vtp") {
        let solid = read_solid_with_labels(&path, LABELS).unwrap();
        assert!((validate(&solid.polyhedron(), &Default::default()).unwrap().volume - 2.0).abs() < 1e-14);
        assert_eq!(
            (solid.labels, solid.names),
            (vec![0, 1, 2, 2, 2], ["11", "12", "13"].map(String::from).to_vec())
        );
        assert_bad(read_mesh(path), "read_solid takes them");
    }
}

fn legacy(body: &str) -> String {
    format!("# vtk DataFile Version 3.0\n\nASCII\nDATASET {body}\n")
}

#[test]
fn lattices_and_polygon_data_may_lie_in_the_plane() {
    let axes =
        "DIMENSIONS 3 2 1\nX_COORDINATES 3 int\n0 1 4\nY_COORDINATES 2 int\n0 2\nZ_COORDINATES 1 int\n0";
    let strip = "POLYDATA\nPOINTS 4 int\n0 0 0 1 0 0 0 4 0 3 4 0\nTRIANGLE_STRIPS 1 5\n4 0 1 2 3";
    for text in [legacy(&format!("RECTILINEAR_GRID\n{axes}")), legacy(strip)] {
        spellings(&text)
            .into_iter()
            .for_each(|contents| assert_volumes(&mesh_of(contents).unwrap(), &[2.0, 6.0]));
    }
    assert_bad(
        mesh_of(legacy(&format!("RECTILINEAR_GRID\n{}", axes.replace("3 2 1", "3 3 1")))),
        "are [3, 3, 1]",
    );
}

fn image(attributes: &str, pieces: &[&str]) -> Result<OwnedMesh> {
    let pieces: String = pieces.iter().map(|piece| format!("<Piece Extent={piece}</Piece>")).collect();
    mesh_of(format!("<VTKFile type='ImageData'><ImageData {attributes}>{pieces}</ImageData></VTKFile>"))
}

#[test]
fn the_pieces_of_a_lattice_may_overlap_or_leave_a_layer_between_them() {
    for second in ["'2 4 0 1 0 1'>", "'1 4 0 1 0 1'>", "'3 4 0 1 0 1'>"] {
        let mesh =
            image("Spacing='1 2 3' Direction='0 1 0 -1 0 0 0 0 1'", &["'0 2 0 1 0 1'>", second]).unwrap();
        assert_volumes(&mesh, &[6.0; 4]);
        assert_eq!((inner_faces(&mesh), mesh.vertices()[19]), (3, [2.0, -4.0, 3.0]));
    }
    let blanked = "'0 2 0 1 0 0'><PointData><DataArray type='UInt8' Name='vtkGhostType'>2 1 0 0 1 0</DataArray></PointData>";
    assert_eq!(image("", &[blanked]).unwrap().cell_numbers(), [1]);
    assert_bad(image("", &["'0 1 0 1 0 1'>", "'900 901 900 901 900 901'>"]), "do not fill the grid");
    assert_fails(
        image("", &["'0 9999 0 9999 0 9999'>"]),
        Status::TooLarge,
        "1000000000000 points; the limit",
    );
}

#[test]
fn a_parallel_file_names_plain_files_in_its_folder() {
    let folder = Folder::new();
    let grid = |piece: String| {
        format!("<VTKFile type='UnstructuredGrid'><UnstructuredGrid>{piece}</UnstructuredGrid></VTKFile>")
    };
    let ghost = "<CellData><DataArray type='UInt8' Name='vtkGhostType'>0 1</DataArray></CellData>";
    let left = folder.write("run/a & é/0.vtu", grid(piece(&[[0, 0], [1, 0]], |_, _| 0, 0.0, ghost)));
    folder.write("run/1.vtu", grid(piece(&[[1, 0], [2, 0]], |_, _| 0, 0.0, "")));
    folder.write("run/bad.vtu", grid("\n<Piece/>".into()));
    folder.write("run/secret", "password");
    let read = |first: &str| {
        let pieces = format!("<Piece Source='{first}'/><Piece/><Piece Source='./1.vtu'/>");
        let text = format!(
            "<VTKFile type='PUnstructuredGrid'><PUnstructuredGrid>{pieces}</PUnstructuredGrid></VTKFile>"
        );
        read_mesh(folder.write("run/all.pvtu", text))
    };
    for source in ["a &amp; é/0.vtu", "a &amp; é\\0.vtu"] {
        let mesh = read(source).unwrap();
        assert_eq!((mesh.cell_numbers(), inner_faces(&mesh)), (&[0, 2, 3][..], 2));
    }
    for source in ["../run/1.vtu", "file:///1.vtu", left.to_str().unwrap()] {
        assert_bad(read(source), "within the folder of this file");
    }
    assert_bad(read("a &amp; é"), "is no plain file");
    assert_bad(read("1.vtu"), "is named twice");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(folder.write("beside.vtu", ""), left.with_file_name("link.vtu")).unwrap();
        assert_bad(read("a &amp; é/link.vtu"), "is a link that leaves the folder");
    }
    assert_bad(read("all.pvtu"), "it names pieces in turn");
    assert_bad(read("secret"), "the piece 'secret': it is no XML file of VTK");
    assert_bad(read("bad.vtu"), "the piece 'bad.vtu', line 2: 'Piece' has no attribute NumberOfPoints");
    assert_fails(read("absent.vtu"), Status::CannotAccessFile, "absent.vtu");
}

/// A cube of side 2 and four of side 1 beside it, each with points of its own, and a square on the large one's base.
#[test]
fn a_polygon_labels_its_face_also_after_welding_and_with_hanging_nodes() {
    let cubes = [[0, 0, 0, 2], [2, 0, 0, 1], [2, 1, 0, 1], [2, 0, 1, 1], [2, 1, 1, 1]];
    let corner = |[x, y, z, side]: [i32; 4], k: i32| {
        format!("{} {} {}\n", x + k % 2 * side, y + k / 2 % 2 * side, z + k / 4 * side)
    };
    let points: String = cubes.iter().flat_map(|&cube| (0..8).map(move |k| corner(cube, k))).collect();
    let cells: String = (0..5).map(|cell| format!("8 {}\n", super::joined(8 * cell..8 * cell + 8))).collect();
    let text = legacy(&format!(
        "UNSTRUCTURED_GRID\nPOINTS 44 int\n{points}0 0 0 0 2 0 2 2 0 2 0 0\nCELLS 6 50\n{cells}4 40 41 42 43\n\
         CELL_TYPES 6\n11 11 11 11 11 9\nCELL_DATA 6\nSCALARS id double\nLOOKUP_TABLE default\n-3 4 4 4 4 9"
    ));
    let folder = Folder::new();
    let mesh = read_mesh_with_labels(folder.write("file", &text), "id").unwrap();
    assert_eq!(
        (mesh.cell_labels(), inner_faces(&mesh), labeled_areas(&mesh)),
        (&[-3, 4, 4, 4, 4][..], 8, vec![(9, 4.0)])
    );
    assert_bad(read_mesh_with_labels(folder.write("file", text.replace("-3", "0.5")), "id"), "whole numbers");
}
