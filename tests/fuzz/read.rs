//! Any bytes must give a refusal of one line, or arrays whose indices are in range. From the project's root:
//!
//! ```sh
//! mkdir -p tests/fuzz/corpus/read
//! cargo fuzz run --fuzz-dir tests/fuzz --sanitizer none read tests/fuzz/corpus/read tests/fuzz/seeds \
//!     tests/rust/files/samples -- -max_total_time=120 -max_len=6000 -malloc_limit_mb=256 -timeout=5
//! ```
//!
//! Keep what it finds in `tests/rust/files/damage.rs`.

#![no_main]

use std::fs;
use std::ops::ControlFlow;

use tetrafreeq::{Error, Progress, Status, Workspace};

/// The files of an OpenFOAM case, in the order in which an input holds them.
const CASE: [&str; 6] = ["points", "faces", "owner", "neighbour", "boundary", "cellZones"];

fn check_refusal(error: &Error) {
    let is_fair = match error.status() {
        Status::BadFile | Status::TooLarge | Status::Cancelled => true,
        Status::CannotAccessFile => error.message().contains("the piece"),
        _ => false,
    };
    assert!(
        is_fair && !error.message().contains(char::is_control) && error.message().len() < 512,
        "{error:?}"
    );
}

fn check_lists(offsets: &[i64], items: &[i64], limit: usize) {
    assert!(offsets.len() > 1 && offsets[0] == 0 && offsets.is_sorted());
    assert_eq!(offsets[offsets.len() - 1], items.len() as i64);
    assert!(items.iter().all(|item| (0..limit as i64).contains(item)));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = std::env::temp_dir().join("tetrafreeq-fuzz").join(std::process::id().to_string());
    let (path, case) = (folder.join("file"), folder.join("case"));
    fs::create_dir_all(&case).unwrap();
    let has = |word: &[u8]| bytes.windows(word.len()).any(|own| own.eq_ignore_ascii_case(word));

    // Form feeds part the files of a case, or a parallel file from its pieces "1" and "2". Anything else is one file.
    let parts: Vec<&[u8]> = bytes.split(|&byte| byte == b'\x0c').collect();
    let is_case = (4..=6).contains(&parts.len()) && bytes.starts_with(b"FoamFile");
    let is_parallel = parts.len() == 3 && bytes.starts_with(b"<VTKFile type='P");
    if is_case {
        for (index, name) in CASE.iter().enumerate() {
            fs::write(case.join(name), parts.get(index).copied().unwrap_or(b"FoamFile{} 0()")).unwrap();
        }
    } else if is_parallel {
        ["file", "1", "2"]
            .iter()
            .zip(&parts)
            .for_each(|(name, part)| fs::write(folder.join(name), part).unwrap());
    } else if has(b"FoamFile") {
        return;
    } else {
        fs::write(&path, bytes).unwrap();
    }

    // A few bytes may state a lattice of millions of cells, which is no fault, but takes seconds.
    let (is_lattice, mut polls) = (has(b"Extent") || has(b"DIMENSIONS"), 0);
    let mut stop_when_long = |_| {
        polls += 1;
        if is_lattice && polls > 60 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let (mut workspace, progress) = (Workspace::new(), &mut Progress::new(&mut stop_when_long));
    let label_array = if has(b"vtk") && bytes.len() % 2 == 0 && has(b"gion") { "région & co" } else { "" };
    let refuse = |error: Error| {
        if !error.message().starts_with("only VTK") {
            check_refusal(&error);
        }
    };
    if !is_case {
        let solid = workspace.read_solid_with_labels(&path, label_array, progress);
        solid.map_or_else(refuse, |solid| {
            check_lists(&solid.face_offsets, &solid.face_vertices, solid.vertices.len());
            check_lists(&[0, solid.face_offsets.len() as i64 - 1], &solid.labels, solid.names.len());
            assert!(solid.vertices.as_flattened().iter().all(|x| x.is_finite()));
        });
    }
    let mesh = workspace.read_mesh_with_labels(if is_case { &case } else { &path }, label_array, progress);
    mesh.map_or_else(refuse, |mesh| {
        let (cells, faces) = (mesh.view().cell_count(), mesh.view().face_count());
        check_lists(mesh.cell_offsets(), mesh.cell_faces(), faces);
        check_lists(mesh.face_offsets(), mesh.face_vertices(), mesh.vertices().len());
        assert_eq!((mesh.cell_labels().len(), mesh.face_labels().len()), (cells, faces));
        assert!(mesh.vertices().as_flattened().iter().all(|x| x.is_finite()));
    });
});
