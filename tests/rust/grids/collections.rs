//! Real solids cut real meshes. They are not ours to keep, so this runs only on request:
//!
//! `GEOMETRY=folder cargo test --release --test rust collections -- --ignored`
//!
//! The folder has `solids`, with files that `read_solid` takes, and `meshes`. A mesh is the word `PMESH`, the counts of its
//! vertices, faces and cells, the vertices, and then the faces and the cells, each as a count and indices from 0.

use std::fs;
use std::path::{Path, PathBuf};

use tetrafreeq::{Kind, Options, Space, background_of_mesh, cut_background, mesh_rules, read_solid};

use super::backgrounds::assert_closed;
use super::total;
use crate::support::meshes::OwnedMesh;
use crate::support::{Point, Vector};

fn files_in(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(&std::env::var("GEOMETRY").unwrap()).join(folder);
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| !path.file_name().unwrap().to_string_lossy().starts_with("broken"));
    paths.sort();
    paths
}

fn read_mesh(path: &Path) -> OwnedMesh {
    let (text, mut mesh) = (fs::read_to_string(path).unwrap(), OwnedMesh::default());
    let mut words = text.split_whitespace().skip(1);
    let mut next = || words.next().unwrap().parse::<f64>().unwrap();
    let [vertices, faces, cells] = [(); 3].map(|()| next() as usize);
    mesh.vertices = (0..vertices).map(|_| [(); 3].map(|()| next())).collect();
    for (lists, count) in [(&mut mesh.faces, faces), (&mut mesh.cells, cells)] {
        for _ in 0..count {
            lists.push((0..next() as usize).map(|_| next() as i64));
        }
    }
    mesh
}

fn box_of(points: &[Point]) -> [Vector; 2] {
    let first = Vector::from(points[0]);
    points.iter().fold([first; 2], |[low, high], &point| [low.inf(&point.into()), high.sup(&point.into())])
}

/// Each solid is stretched to the box of one mesh, and by `overhang` of its size beyond each side.
fn cut_all(overhang: f64, limit: f64) {
    let (options, meshes) = (Options::default(), files_in("meshes"));
    for (solid, path) in files_in("solids").iter().zip(meshes.iter().cycle()) {
        let (name, mesh, mut solid) =
            (format!("{solid:?} in {path:?}"), read_mesh(path), read_solid(solid).unwrap());
        let ([low, high], [from, to]) = (box_of(&mesh.vertices), box_of(&solid.vertices));
        for vertex in &mut solid.vertices {
            let share = (Vector::from(*vertex) - from).component_div(&(to - from));
            let share = (share * (1.0 + 2.0 * overhang)).add_scalar(-overhang);
            *vertex = (low + share.component_mul(&(high - low))).into();
        }
        let background = background_of_mesh(&mesh.view(), &options).unwrap();
        let grid = cut_background(&solid.polyhedron(), &background, &options).unwrap();
        let [inside, outside] = assert_closed(&name, &grid, (Kind::Default, Space::Total), limit);
        let whole = total(mesh_rules(&mesh.view(), .., Kind::Dense, 0, &options).unwrap().weights);
        assert!(((inside + outside) / whole - 1.0).abs() < 1e-13, "{name}");
    }
}

#[test]
#[ignore = "it needs a folder of geometry"]
fn each_cell_holds_the_divergence_theorem() {
    cut_all(0.03, 1e-10);
}

/// A face beyond an uneven boundary is moved onto it, so the theorem holds only to that distance over the cell's size.
/// A mesh may be uneven by 1e-9, with cells of size 0.1.
#[test]
#[ignore = "it needs a folder of geometry"]
fn faces_along_an_uneven_boundary_are_kept() {
    cut_all(0.0, 1e-9 / 0.1);
}
