//! VTK files whose cells are in pieces, hidden, or in the plane.

use tetrafreeq::{Field, Options, OwnedMesh, mesh_geometry, read_mesh, write_mesh};

use super::{Folder, assert_bad, assert_volumes, joined, mesh_of, sample};

const CORNERS: [[i32; 3]; 8] =
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];

/// Unit cubes at these places of the plane. Two share a point if they have the same `tag` for it.
pub fn piece(cubes: &[[i32; 2]], tag: impl Fn([i32; 2], [i32; 3]) -> i32, shift: f64, data: &str) -> String {
    let (mut points, mut connectivity) = (vec![], vec![]);
    for (&[x, y], corner) in cubes.iter().flat_map(|cube| CORNERS.map(|corner| (cube, corner))) {
        let at = [x + corner[0], y + corner[1], corner[2]];
        let point = (at, tag([x, y], at));
        connectivity.push(points.iter().position(|&own| own == point).unwrap_or(points.len()));
        points.extend((!points.contains(&point)).then_some(point));
    }
    let array =
        |name: &str, values: String| format!("<DataArray type='Float64' Name='{name}'>{values}</DataArray>");
    format!(
        "<Piece NumberOfPoints='{}' NumberOfCells='{}'>{data}<Points>{}</Points><Cells>{}{}{}</Cells></Piece>",
        points.len(),
        cubes.len(),
        array("Points", joined(points.iter().flat_map(|(at, _)| at.map(|x| f64::from(x) + shift)))),
        array("connectivity", joined(connectivity)),
        array("offsets", joined((1..=cubes.len()).map(|count| 8 * count))),
        array("types", joined(cubes.iter().map(|_| 12))),
    )
}

fn read_pieces(pieces: &[String]) -> OwnedMesh {
    let grid = pieces.concat();
    mesh_of(format!("<VTKFile type='UnstructuredGrid'><UnstructuredGrid>{grid}</UnstructuredGrid></VTKFile>"))
        .unwrap()
}

pub fn inner_faces(mesh: &OwnedMesh) -> usize {
    let geometry = mesh_geometry(&mesh.view(), .., &Options::default()).unwrap();
    assert_eq!(geometry.cell_failures, []);
    geometry.face_neighbors.iter().filter(|cells| !cells.contains(&-1)).count()
}

#[test]
fn pieces_and_private_points_are_welded_but_gaps_are_not() {
    let (left, right, shared) = ([[0, 0], [0, 1]], [[1, 0], [1, 1]], |_, _| 0);
    for (shift, count) in [(0.0, 4), (f64::EPSILON, 4), (1e-9 / 3.0, 2)] {
        let mesh = read_pieces(&[piece(&left, shared, 0.0, ""), piece(&right, shared, shift, "")]);
        assert_eq!((inner_faces(&mesh), mesh.vertices().len()), (count, 24), "{shift}");
    }
    let private = |[x, y]: [i32; 2], _| 2 * x + y;
    assert_eq!(inner_faces(&read_pieces(&[piece(&[left, right].concat(), private, 0.0, "")])), 4);
    assert_eq!(
        inner_faces(&read_pieces(&[piece(&left, private, 0.0, ""), piece(&right, private, 0.0, "")])),
        4
    );
}

#[test]
fn a_crack_stays_open_also_where_it_passes_from_piece_to_piece() {
    // The plane y = 1 is cracked for x < 3, of 4.
    let side = |[_, y]: [i32; 2], at: [i32; 3]| i32::from(y == 1 && at[1] == 1 && at[0] < 3);
    let cubes = |from: i32, to: i32| (from..to).flat_map(|x| [[x, 0], [x, 1]]).collect::<Vec<_>>();
    let vertex_count =
        |mesh: &OwnedMesh| mesh.face_vertices().iter().collect::<std::collections::BTreeSet<_>>().len();
    for ends in [&[0, 4][..], &[0, 2, 4], &[0, 1, 3, 4]] {
        let pieces: Vec<_> = ends.windows(2).map(|x| piece(&cubes(x[0], x[1]), side, 0.0, "")).collect();
        let mesh = read_pieces(&pieces);
        assert_eq!((inner_faces(&mesh), vertex_count(&mesh)), (6 + 1, 30 + 6), "{ends:?}");
    }
}

#[test]
fn hidden_refined_and_ghost_cells_are_left_out() {
    let cubes: Vec<_> = (0..6).map(|x| [x, 0]).collect();
    for (name, marks, kept) in
        [("vtkGhostType", "0 1 22 8 32 0", &[0, 2, 5][..]), ("vtkGhostLevels", "0 0 1 2 0 0", &[0, 1, 4, 5])]
    {
        let array = format!("<DataArray type='UInt8' Name='{name}'>{marks}</DataArray>");
        let read = |place: &str| {
            read_pieces(&[piece(&cubes, |_, _| 0, 0.0, &format!("<{place}>{array}</{place}>"))])
        };
        assert_eq!(read("CellData").cell_numbers(), kept);
        assert_eq!(read("PointData").cell_numbers().len(), 6);
    }
}

#[test]
fn ghosts_of_a_legacy_file_are_found_behind_any_other_values() {
    let grid = "DATASET UNSTRUCTURED_GRID\nPOINTS 5 char\n{0 0 0 2 0 0 0 3 0 0 0 1 0 0 -2}\nCELLS 2 10\n\
                [4 0 1 2 3 4 0 1 2 4]\nCELL_TYPES 2\n[10 10]\nPOINT_DATA 5\nSCALARS vtkGhostType char\n\
                LOOKUP_TABLE default\n{1 1 1 1 1}\nCELL_DATA 2\nVECTORS v int\n[1 2 3 4 5 10]\nMETADATA\nINFORMATION 0\n\n\
                SCALARS p char 2\nLOOKUP_TABLE own\n{10 13 32 10}\nLOOKUP_TABLE own 1\n{0 0 1 1}\n\
                TEXTURE_COORDINATES t 1 int\n[1 1]\nGLOBAL_IDS g vtkIdType\n[1 1]\n";
    for marks in [
        "FIELD FieldData 2\nq 1 2 int\n[1 1]\nvtkGhostType 1 2 unsigned_char\n{32 0}\n",
        "SCALARS vtkGhostLevels int\nLOOKUP_TABLE default\n[2 0]\n",
        "COLOR_SCALARS vtkGhostType 1\n{1 0}\n",
    ] {
        // Braces hold bytes, and brackets hold numbers of four.
        let body = format!("{grid}{marks}");
        let mut binary = b"# vtk DataFile Version 3.0\n\nBINARY\n".to_vec();
        for part in body.split_inclusive(['}', ']']) {
            let (words, numbers) = part.split_once(['{', '[']).unwrap_or((part, " "));
            let skipped = if part.ends_with('}') { 3 } else { 0 };
            binary.extend(words.bytes());
            for number in numbers[..numbers.len() - 1].split_whitespace() {
                binary.extend(&number.parse::<i32>().unwrap().to_be_bytes()[skipped..]);
            }
        }
        let text = format!("# vtk DataFile Version 3.0\n\nASCII\n{}", body.replace(['{', '}', '[', ']'], ""));
        for contents in [binary, text.clone().into_bytes()] {
            assert_volumes(&mesh_of(contents).unwrap(), &[2.0]);
        }
        assert_bad(mesh_of(text.replace("VECTORS", "ARROWS")), "not 'ARROWS'");
    }
}

#[test]
fn a_written_field_hides_nothing_whatever_its_name() {
    let (folder, mesh) = (Folder::new(), read_mesh(sample("text.vtu")).unwrap());
    let (path, fields) = (folder.0.join("mesh.vtu"), [Field::new("vtkGhostType", &[1.0; 8])]);
    write_mesh(&path, &mesh.view(), &fields, &[], &Options::default()).unwrap();
    assert_eq!(read_mesh(&path).unwrap().view().cell_count(), 8);
}

#[test]
fn polygons_at_z_0_are_a_mesh_in_the_plane() {
    let text = "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 7 float\n\
                0 0 0 1 0 0 3 0 0 0 1 0 1 1 0 3 1 0 0 7 0\nCELLS 4 17\n2 0 1 4 0 1 4 3 4 1 2 4 5 3 3 5 6\n\
                CELL_TYPES 4\n3 9 8 5\n";
    let (folder, mesh) = (Folder::new(), mesh_of(text).unwrap());
    let path = folder.0.join("plane.vtu");
    write_mesh(&path, &mesh.view(), &[], &[], &Options::default()).unwrap();
    for mesh in [mesh, read_mesh(&path).unwrap()] {
        let areas = mesh_geometry(&mesh.view(), .., &Options::default()).unwrap().cell_volume;
        assert!(areas.iter().zip([1.0, 2.0, 9.0]).all(|(area, exact)| (area - exact).abs() < 1e-14));
        assert_eq!((mesh.view().dimension(), inner_faces(&mesh)), (2, 3));
    }
    assert_bad(mesh_of(text.replace("3 9 8", "3 10 8")), "cell 1 is a solid, but its points lie in a plane");
}
