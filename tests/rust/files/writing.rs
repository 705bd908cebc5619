//! Meshes and rules for ParaView.

use std::ops::ControlFlow;
use std::path::Path;

use base64::{Engine, engine::general_purpose::STANDARD};
use nalgebra::Vector3;
use tetrafreeq::{
    Field, IndexBase, Mesh, Options, Progress, Status, Workspace, read_mesh, write_mesh, write_rule,
};

use super::{Folder, assert_fails, assert_volumes, sample};

/// The numbers of the file's array that has these attributes.
fn array<T>(path: &Path, attributes: &str, decode: fn([u8; 8]) -> T) -> Vec<T> {
    let text = std::fs::read_to_string(path).unwrap();
    let letters = text.lines().skip_while(|line| !line.contains(attributes)).nth(1).unwrap();
    let mut bytes = vec![0; letters.len()];
    let length = STANDARD.decode_slice(letters, &mut bytes).unwrap();
    bytes.truncate(length);
    let (size, numbers) = bytes.as_chunks().0.split_first().unwrap();
    assert_eq!(u64::from_le_bytes(*size) as usize, bytes.len() - 8);
    numbers.iter().copied().map(decode).collect()
}

const VERTICES: [[f64; 3]; 5] =
    [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, -2.0]];
const FACE_OFFSETS: [i64; 8] = [1, 4, 7, 10, 13, 16, 19, 22];
const FACES: [i64; 21] = [1, 2, 3, 1, 2, 4, 2, 3, 4, 1, 3, 4, 1, 2, 5, 2, 3, 5, 1, 3, 5];

/// Its faces turn either way, and its numbers start at 1.
fn mesh<'a>(cell_offsets: &'a [i64], cell_faces: &'a [i64]) -> Mesh<'a> {
    Mesh::new(&VERTICES, &FACE_OFFSETS, &FACES, cell_offsets, cell_faces).with_index_base(IndexBase::One)
}

#[test]
fn a_mesh_is_written_with_outward_faces_and_its_fields() {
    let folder = Folder::new();
    let path = folder.0.join("mesh.VTU");
    let on_cells = [Field::new("p < \"é\"", &[0.1, f64::INFINITY])];
    let on_vertices = [Field::new("place", VERTICES.as_flattened()).with_components(3)];
    let mesh = mesh(&[1, 5, 9], &[1, 2, 3, 4, -1, 5, 6, 7]);
    write_mesh(&path, &mesh, &on_cells, &on_vertices, &Options::default()).unwrap();

    assert_volumes(&read_mesh(&path).unwrap(), &[1.0, 2.0]);
    assert_eq!(array(&path, "Name=\"p &lt; &quot;é&quot;\"", f64::from_le_bytes), [0.1, f64::INFINITY]);
    assert_eq!(
        array(&path, "\"place\" NumberOfComponents=\"3\"", f64::from_le_bytes),
        VERTICES.as_flattened()
    );
    assert_eq!(array(&path, "\"offsets\"", i64::from_le_bytes), [4, 8]);
    // Away from the origin, the divergence theorem gives the volume only if every face turns outward.
    let point = |index: i64| Vector3::from(VERTICES[index as usize]) + Vector3::new(5.0, 7.0, 11.0);
    let cone = |face: &[i64]| point(face[1]).dot(&point(face[2]).cross(&point(face[3])));
    let streams = array(&path, "\"faces\"", i64::from_le_bytes);
    assert_eq!(
        streams.chunks(17).map(|cell| cell[1..].chunks(4).map(cone).sum()).collect::<Vec<f64>>(),
        [6.0, 12.0]
    );
}

#[test]
fn cells_of_every_type_survive_writing() {
    let (folder, mesh) = (Folder::new(), read_mesh(sample("text.vtu")).unwrap());
    let path = folder.0.join("mesh.vtu");
    write_mesh(&path, &mesh.view(), &[], &[], &Options::default()).unwrap();
    let again = read_mesh(&path).unwrap();
    assert_eq!((again.vertices(), again.cell_faces()), (mesh.vertices(), mesh.cell_faces()));
    assert_volumes(&again, &[1.0, 6.0, 6.0, 3.0, 2.0, 15.0, 18.0, 9.0]);
}

#[test]
fn an_open_or_empty_cell_keeps_its_place() {
    let folder = Folder::new();
    let path = folder.0.join("mesh.vtu");
    write_mesh(&path, &mesh(&[1, 4, 4, 8], &[2, 3, 4, 1, 5, 6, 7]), &[], &[], &Options::default()).unwrap();
    let again = read_mesh(&path).unwrap();
    assert_eq!((again.cell_numbers(), again.cell_offsets()), (&[0, 2][..], &[0, 3, 7][..]));
}

#[test]
fn a_cell_in_the_plane_becomes_one_loop_around_its_area() {
    let folder = Folder::new();
    let path = folder.0.join("plane.vtu");
    let triangle = |x: f64, side: f64| [[x, 1.0, 0.0], [x, 1.0 + side, 0.0], [x + side, 1.0, 0.0]];
    let holes =
        [triangle(1.0, 1.0), triangle(3.0, 2.0)].concat().into_iter().map(|[x, y, z]| [x, y + 1.0, z]);
    let vertices: Vec<[f64; 3]> = triangle(0.0, 10.0).into_iter().chain(holes).collect();
    let offsets: Vec<i64> = (0..10).map(|edge| 2 * edge).collect();
    let edges = [0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 3, 7, 6, 8, 7, 6, 8];
    // A triangle with two holes, one of the holes, and a cell that is open.
    let cell_edges = [3, 4, 5, 0, 1, 2, 6, 7, 8, 6, 7, 8, 0, 1];
    let mesh = Mesh::new(&vertices, &offsets, &edges, &[0, 9, 12, 14], &cell_edges).in_plane();
    write_mesh(&path, &mesh, &[], &[], &Options::default()).unwrap();

    let [corners, ends] = ["\"connectivity\"", "\"offsets\""]
        .map(|name| array(&path, name, |bytes| i64::from_le_bytes(bytes) as usize));
    let area = |ring: &[usize]| {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| (vertices[a], vertices[b]));
        sides.map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum::<f64>()
    };
    assert_eq!([area(&corners[..ends[0]]), area(&corners[ends[0]..ends[1]])], [50.0 - 0.5 - 2.0, 2.0]);
    assert_eq!(corners[ends[1]..], [0, 1, 1, 2]);
}

#[test]
fn a_rule_is_written_with_its_weights() {
    let folder = Folder::new();
    let path = folder.0.join("rule.vtu");
    // Enough for several buffers.
    let nodes: Vec<[f64; 2]> = (0..40_000).map(|i| [f64::from(i).sqrt(), -f64::from(i)]).collect();
    let weights: Vec<f64> = nodes.iter().map(|[x, _]| x / 7.0).collect();
    write_rule(&path, &nodes, &weights, &[Field::new("xy", nodes.as_flattened()).with_components(2)])
        .unwrap();
    let in_space: Vec<f64> = nodes.iter().flat_map(|&[x, y]| [x, y, 0.0]).collect();
    assert!(array(&path, "Name=\"Points\"", f64::from_le_bytes) == in_space);
    assert!(array(&path, "Name=\"weight\"", f64::from_le_bytes) == weights);
    assert!(array(&path, "Name=\"xy\"", f64::from_le_bytes) == nodes.as_flattened());
}

#[test]
fn bad_arguments_leave_the_old_file() {
    let (folder, options) = (Folder::new(), Options::default());
    let (path, good, one) =
        (folder.write("old.vtu", "old"), mesh(&[1, 5], &[1, 2, 3, 4]), Field::new("u", &[1.0]));
    let cases: [(&[Field], &[Field], &str); 5] = [
        (&[], &[one], "the field 'u' has 1 values; it needs 1 for each of 5 vertices"),
        (&[one, one], &[], "two fields on the cells have the name 'u'"),
        (&[one.with_components(0)], &[], "no components"),
        (&[Field::new("", &[1.0])], &[], "printable"),
        (&[Field::new("a\nb", &[1.0])], &[], "printable"),
    ];
    for (on_cells, on_vertices, words) in cases {
        assert_fails(write_mesh(&path, &good, on_cells, on_vertices, &options), Status::BadArgument, words);
    }
    let bad = mesh(&[1, 5], &[1, 2, 3, 8]);
    assert_fails(write_mesh(&path, &bad, &[], &[], &options), Status::BadIndex, "cell 1: there is no face 8");
    assert_fails(write_rule(&path, &VERTICES, &[1.0], &[]), Status::BadArgument, "each of 5 nodes");
    assert_eq!(std::fs::read(&path).unwrap(), b"old");

    let write = |name: &str| write_rule(folder.0.join(name), &VERTICES, &[1.0; 5], &[]);
    assert_fails(write("rule.vtk"), Status::BadArgument, "must end in .vtu");
    assert_fails(write("absent/rule.vtu"), Status::CannotAccessFile, "cannot create");
}

#[test]
fn a_cancelled_call_leaves_the_folder_as_it_was() {
    for older in [None, Some("old")] {
        let folder = Folder::new();
        let path = older.map_or(folder.0.join("rule.vtu"), |text| folder.write("rule.vtu", text));
        let file_count = || folder.0.read_dir().unwrap().count();
        let before = file_count();
        let mut callback =
            |_| if file_count() > before { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let outcome =
            Workspace::new().write_rule(&path, &VERTICES, &[1.0; 5], &[], &mut Progress::new(&mut callback));
        assert_fails(outcome, Status::Cancelled, "cancelled");
        assert_eq!((std::fs::read_to_string(&path).ok().as_deref(), file_count()), (older, before));
    }
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
    let (older, plain) = (folder.write("data/old.vtu", "old"), folder.write("plain", ""));
    std::fs::set_permissions(&older, PermissionsExt::from_mode(0o640)).unwrap();
    for (name, target, wanted) in [("a.vtu", "data/old.vtu", 0o640), ("b.vtu", "data/new.vtu", mode(&plain))]
    {
        let (link, file) = (folder.0.join(name), folder.0.join(target));
        symlink(target, &link).unwrap();
        write_rule(&link, &VERTICES, &[1.0; 5], &[]).unwrap();
        assert!(link.is_symlink() && mode(&file) == wanted);
        assert_eq!(array(&file, "Name=\"weight\"", f64::from_le_bytes), [1.0; 5]);
    }
}
