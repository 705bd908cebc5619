//! Files that are cut short or damaged, and calls that are cancelled.

use std::ops::ControlFlow;

use fastrand::Rng;
use tetrafreeq::{Progress, Result, Status, Workspace, read_mesh, read_solid};

use super::foam::{binary_files, case_of, text_files};
use super::solids::Shape;
use super::vtk::Style;
use super::{Folder, assert_fails, gmsh, sample};

fn solid_files() -> Vec<Vec<u8>> {
    let shape = Shape::pyramid().in_single_triangles();
    let texts = [shape.off(), shape.text_ply(), shape.text_stl()].map(String::into_bytes);
    texts.into_iter().chain([shape.binary_stl(b"solid"), shape.binary_ply(true, "\n")]).collect()
}

fn mesh_files() -> Vec<Vec<u8>> {
    let styles =
        [0, Style::ZLIB | Style::NEW_LAYOUT, Style::APPENDED, Style::APPENDED | Style::RAW | Style::ZLIB];
    let names = ["binary_4.2.vtk", "text_5.1.vtk", "lz4.vtu", "lzma.vtu", "labeled.vtr", "curved_plane.vtu"];
    let samples = names.iter().chain(&gmsh::SAMPLES).map(|name| std::fs::read(sample(name)).unwrap());
    styles.map(|style| Style(style).file(1)).into_iter().chain(samples).collect()
}

/// A refusal is one line, and blames the file.
fn assert_fair<T>(outcome: Result<T>) {
    if let Err(error) = outcome {
        assert!(
            error.status() == Status::BadFile && !error.message().contains(char::is_control),
            "{error:?}"
        );
    }
}

/// What is cut off may be only what nobody needs, such as the last tags.
#[test]
fn a_file_that_is_cut_short_never_gives_another_result() {
    fn check<T: PartialEq>(bytes: &[u8], read: impl Fn(&[u8]) -> Result<T>) {
        let whole = read(bytes).unwrap();
        for length in (0..bytes.len()).step_by(1 + bytes.len() / 150) {
            let outcome = read(&bytes[..length]);
            assert!(
                outcome.as_ref().map_or(true, |part| *part == whole),
                "{length} of {} bytes",
                bytes.len()
            );
            assert_fair(outcome);
        }
    }
    let folder = Folder::new();
    solid_files().iter().for_each(|bytes| check(bytes, |part| read_solid(folder.write("file", part))));
    mesh_files().iter().for_each(|bytes| check(bytes, |part| read_mesh(folder.write("file", part))));
}

fn damaged(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let (at, mut bytes) = (random.usize(..bytes.len()), bytes.to_vec());
    let words: [&[u8]; 8] = [b"-", b"0", b"\n", b"999999999999", b"\xff\xff\xff\x7f", b"", b"<", b"("];
    match random.bool() {
        true => bytes[at] ^= 1 << random.u8(..8),
        false => {
            drop(bytes.splice(at..bytes.len().min(at + random.usize(..5)), words[random.usize(..8)].to_vec()))
        }
    }
    bytes
}

#[test]
fn damage_gives_a_refusal_or_indices_within_their_arrays() {
    let (folder, mut random) = (Folder::new(), Rng::with_seed(5));
    let is_within =
        |indices: &[i64], count: usize| indices.iter().all(|index| (0..count as i64).contains(index));
    let (solids, meshes) = ([solid_files(), vec![Shape::pyramid().obj().into()]].concat(), mesh_files());
    for round in 0..1200 {
        let solid = read_solid(folder.write("file", damaged(&solids[round % solids.len()], &mut random)));
        assert_fair(solid.map(|solid| assert!(is_within(&solid.face_vertices, solid.vertices.len()))));
        let mesh = if round % 8 == 0 {
            let mut files =
                if random.bool() { binary_files(false, 4, 8, true) } else { text_files().map(Vec::from) };
            files[round / 8 % 4] = damaged(&files[round / 8 % 4], &mut random);
            case_of(files)
        } else {
            read_mesh(folder.write("file", damaged(&meshes[round % meshes.len()], &mut random)))
        };
        assert_fair(mesh.map(|mesh| assert!(is_within(mesh.face_vertices(), mesh.vertices().len()))));
    }
}

#[test]
fn reading_can_be_cancelled_at_every_poll() {
    let folder = Folder::new();
    let files = solid_files()
        .into_iter()
        .map(|bytes| (bytes, true))
        .chain(mesh_files().into_iter().map(|bytes| (bytes, false)));
    for (bytes, is_solid) in files {
        let path = folder.write("file", bytes);
        for last in 1.. {
            let mut polls = 0;
            let mut callback = |_| {
                polls += 1;
                if polls == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let (mut workspace, progress) = (Workspace::new(), &mut Progress::new(&mut callback));
            let outcome = match is_solid {
                true => workspace.read_solid(&path, progress).map(drop),
                false => workspace.read_mesh(&path, progress).map(drop),
            };
            if polls < last {
                assert!(outcome.is_ok() && polls > 2);
                break;
            }
            assert_fails(outcome, Status::Cancelled, "cancelled");
        }
    }
}
