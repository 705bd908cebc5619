//! Gmsh's MSH. `samples/write_gmsh.py` had Gmsh write the samples.

use tetrafreeq::{OwnedMesh, Status, read_mesh, read_mesh_with_labels, validate};

use super::{assert_bad, assert_fails, assert_volumes, labeled_areas, mesh_of, sample, solid_of, spellings};

pub const SAMPLES: [&str; 4] = ["text_2.2.msh", "binary_2.2.msh", "text_4.1.msh", "binary_4.1.msh"];

fn names(named: &[(i64, String)]) -> Vec<(i64, &str)> {
    named.iter().map(|(label, name)| (*label, name.as_str())).collect()
}

fn text(name: &str) -> String {
    std::fs::read_to_string(sample(name)).unwrap()
}

#[track_caller]
fn assert_boxes(mesh: &OwnedMesh) {
    assert_volumes(mesh, &[1.0, 2.0]);
    assert_eq!(mesh.cell_labels(), [1, 7]);
    assert_eq!(labeled_areas(mesh), [(1, 13.0), (7, 1.0), (30, 1.0)]);
}

#[test]
fn each_version_gives_the_cells_once_with_their_smallest_groups() {
    for name in SAMPLES {
        let mesh = read_mesh(sample(name)).unwrap();
        assert_boxes(&mesh);
        assert_eq!(names(mesh.cell_label_names()), [(1, "all"), (7, "the long box")], "{name}");
        assert_eq!(names(mesh.face_label_names()), [(1, "walls"), (7, "inlet")], "{name}");
    }
    for name in [SAMPLES[0], SAMPLES[2]] {
        let more = "$NodeData\n1\n\"$Nodes\"\nnan\n$EndNodeData\n";
        let text = format!("$Comments\nmine\n$EndComments\n{}{more}", text(name));
        spellings(&text).into_iter().for_each(|contents| assert_boxes(&mesh_of(contents).unwrap()));
    }
}

/// A square of side 2 as two triangles, on nodes whose tags have gaps. It has a point off its plane, parameters, a wall
/// between partitions, and a ghost.
const SQUARE: &str = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PartitionedEntities\n2\n1\n9 2\n0 2 1 0\n\
                      1 1 1 1 1 0 0 0 0 0 0 1 -4 0\n2 2 1 2 1 2 0 0 0 0 0 0 1 5 0\n1 2 1 1 1 0 0 0 0 0 0 1 5 0\n\
                      $EndPartitionedEntities\n$Nodes\n2 5 3 9000000000\n0 1 0 1\n3\n0 0 7\n2 1 1 4\n9000000000\n20\n5\n4\n\
                      0 0 1e-17 0 0\n2 0 0 1 0\n2 2 0 1 1\n0 2 0 0 1\n$EndNodes\n$Elements\n4 5 1 5\n1 1 1 1\n1 20 5\n\
                      1 2 1 1\n2 9000000000 5\n2 1 2 2\n3 9000000000 20 5\n4 9000000000 5 4\n2 9 2 1\n5 20 5 4\n$EndElements\n";

#[test]
fn a_partition_in_the_plane_has_only_its_own_cells_and_labels() {
    let mesh = mesh_of(SQUARE).unwrap();
    assert_volumes(&mesh, &[2.0, 2.0]);
    assert_eq!(
        (mesh.view().dimension(), mesh.cell_numbers(), mesh.cell_labels()),
        (2, &[2, 3][..], &[5, 5][..])
    );
    assert_eq!(labeled_areas(&mesh), [(4, 2.0)]);
}

#[test]
fn surfaces_alone_are_a_solid_with_the_names_of_their_groups() {
    let whole = text(SAMPLES[0]);
    assert_bad(solid_of(&whole), "cell 12 is a solid, so the file holds a mesh: use read_mesh");
    let lines = whole
        .lines()
        .filter(|line| !["3 3 2 30", "13 5", "14 5", "15 5"].iter().any(|own| line.starts_with(own)));
    let surfaces = lines.collect::<Vec<_>>().join("\n").replace("\n15\n", "\n11\n");
    let surfaces = surfaces.replace("\n8 3 2 1 ", "\n8 3 2 0 ").replace("\n9 3 2 1 ", "\n9 3 2 44 ");
    let solid = solid_of(&surfaces).unwrap();
    assert!((validate(&solid.polyhedron(), &Default::default()).unwrap().volume - 3.0).abs() < 1e-14);
    assert_eq!(solid.names, ["", "walls", "inlet", "44"]);
    assert_eq!(solid.labels, [2, 1, 1, 1, 1, 0, 3, 1, 1, 1]);
    assert_bad(mesh_of(surfaces), "as far as z = 1.0; read_solid takes them");
}

#[test]
fn faults_are_named_with_their_place() {
    let old = text(SAMPLES[0]);
    let cases = [
        (SQUARE, "4.1 0", "4 0", "(seems to be Gmsh's MSH), line 2: version 4.0 is not read; convert it"),
        (SQUARE, "2 5 3", "2 6 3", "the blocks have 5 nodes, but the section states 6"),
        (SQUARE, "2 1 1 4", "2 1 1 40000000000", "line 18: the file ends too early"),
        (SQUARE, "\n20\n", "\n5\n", "two nodes have the tag 5"),
        (SQUARE, "1 20 5", "1 21 5", "line 31: no node has the tag 21"),
        (SQUARE, "2 1 2 2", "2 1 118 2", "elements of type 118 are not read"),
        (SQUARE, "$EndElements", "$EndElements\n$Nodes", "a second mesh"),
        (&old, "9 3 0 1", "9 3 000 0 1", "line 21: this line or the one before does not hold one node"),
        (&old, "\n15\n", "\n14\n", "line 42: expected '$EndElements', not '15'"),
        (&old, "$Elements", "$Others", "the file ends before the section 'Others' does"),
    ];
    for (text, old, new, words) in cases {
        assert_bad(mesh_of(text.replacen(old, new, 1)), words);
    }
    assert_fails(read_mesh_with_labels(sample(SAMPLES[0]), "tag"), Status::BadArgument, "only VTK files");
}
