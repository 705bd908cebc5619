//! Files of every format. The tests write them by code of their own, or take them from `samples`.

mod curved;
mod damage;
mod foam;
mod gmsh;
mod solids;
mod vtk;
mod vtk_parts;
mod vtk_sets;
mod writing;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use flate2::{Compression, write::GzEncoder};
use tetrafreeq::{OwnedMesh, OwnedSolid, Result, Status, mesh_geometry};

/// A folder that lasts for a test. Its name has a space and an accent.
struct Folder(PathBuf);

impl Folder {
    fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("tfq pièce {}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = std::env::temp_dir().join(name);
        std::fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rust/files/samples").join(name)
}

/// These read a file whose name says nothing.
fn solid_of(contents: impl AsRef<[u8]>) -> Result<OwnedSolid> {
    tetrafreeq::read_solid(Folder::new().write("file", contents))
}

fn mesh_of(contents: impl AsRef<[u8]>) -> Result<OwnedMesh> {
    tetrafreeq::read_mesh(Folder::new().write("file", contents))
}

#[track_caller]
fn assert_fails<T>(outcome: Result<T>, status: Status, words: &str) {
    let Err(error) = outcome else { panic!("no refusal with '{words}'") };
    assert!(error.status() == status && error.message().contains(words), "{error:?} lacks '{words}'");
}

#[track_caller]
fn assert_bad<T>(outcome: Result<T>, words: &str) {
    assert_fails(outcome, Status::BadFile, words);
}

#[track_caller]
fn assert_volumes(mesh: &OwnedMesh, volumes: &[f64]) {
    let found = mesh_geometry(&mesh.view(), .., &Default::default()).unwrap();
    assert_eq!((found.cell_volume.len(), found.cell_failures), (volumes.len(), vec![]));
    for (cell, (volume, exact)) in found.cell_volume.iter().zip(volumes).enumerate() {
        assert!((volume / exact - 1.0).abs() < 1e-14, "cell {cell} has the volume {volume}, not {exact}");
    }
}

/// Each label of faces, with their area to 12 decimals.
fn labeled_areas(mesh: &OwnedMesh) -> Vec<(i64, f64)> {
    let (areas, mut sums) =
        (mesh_geometry(&mesh.view(), .., &Default::default()).unwrap().face_area, BTreeMap::new());
    mesh.face_labels().iter().zip(areas).for_each(|(&label, area)| *sums.entry(label).or_insert(0.0) += area);
    sums.into_iter()
        .filter(|own| own.0 != 0)
        .map(|(label, area)| (label, (area * 1e12).round() / 1e12))
        .collect()
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

/// The bytes of a number, given little-endian.
fn ordered(bytes: &[u8], is_big_endian: bool) -> Vec<u8> {
    if is_big_endian { bytes.iter().rev().copied().collect() } else { bytes.to_vec() }
}

/// A text as other systems and people would save it.
fn spellings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.to_uppercase().into(),
        text.to_lowercase().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\t").into(),
        format!("\n{text}\n\n\x1a").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        gzip(text),
    ]
}
