//! Meshes that fill the unit cube.

use std::collections::HashMap;

use fastrand::Rng;
use tetrafreeq::Mesh;

use super::{Body, Point};

/// Lists of numbers, one after another.
#[derive(Clone)]
pub struct Lists {
    pub offsets: Vec<i64>,
    pub items: Vec<i64>,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn get(&self, index: usize) -> &[i64] {
        &self.items[self.offsets[index] as usize..self.offsets[index + 1] as usize]
    }

    /// Adds a list, and returns its number.
    pub fn push(&mut self, list: impl IntoIterator<Item = i64>) -> i64 {
        self.items.extend(list);
        self.offsets.push(self.items.len() as i64);
        self.len() as i64 - 1
    }
}

impl Default for Lists {
    fn default() -> Self {
        Self { offsets: vec![0], items: vec![] }
    }
}

/// A mesh that owns its arrays.
#[derive(Clone, Default)]
pub struct OwnedMesh {
    pub vertices: Vec<Point>,
    pub faces: Lists,
    pub cells: Lists,
}

impl OwnedMesh {
    pub fn view(&self) -> Mesh<'_> {
        let Self { vertices, faces, cells } = self;
        Mesh::new(vertices, &faces.offsets, &faces.items, &cells.offsets, &cells.items)
    }

    /// A cell with arrays of its own, whose vertices are numbered as they come.
    pub fn detached(&self, cell: usize) -> Body {
        let (mut numbers, mut vertices) = (HashMap::new(), vec![]);
        let mut renumber = |&vertex: &i64| {
            *numbers.entry(vertex).or_insert_with(|| {
                vertices.push(self.vertices[vertex as usize]);
                vertices.len() - 1
            })
        };
        let loops = self.cells.get(cell).iter().map(|&face| self.faces.get(face as usize));
        let faces: Vec<Vec<usize>> =
            loops.map(|corners| corners.iter().map(&mut renumber).collect()).collect();
        Body::new(vertices, &faces, vec![])
    }

    /// Adds a solid as one more cell, and returns its number.
    pub fn add(&mut self, body: &Body) -> i64 {
        let first = self.vertices.len();
        self.vertices.extend(&body.vertices);
        let add_face = |face: Vec<usize>| self.faces.push(face.iter().map(|&vertex| (first + vertex) as i64));
        self.cells.push(body.faces().into_iter().map(add_face))
    }

    /// Adds a face that turns either way.
    fn add_face(&mut self, random: &mut Rng, corners: &mut [i64]) -> i64 {
        if random.bool() {
            corners.reverse();
        }
        self.faces.push(corners.iter().copied())
    }
}

/// The points of a grid of `counts` cells, x running fastest.
fn grid(counts: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    let [nx, ny, nz] = counts;
    (0..nz).flat_map(move |k| (0..ny).flat_map(move |j| (0..nx).map(move |i| [i, j, k])))
}

fn place([i, j, k]: [usize; 3], [nx, ny, _]: [usize; 3]) -> i64 {
    (i + nx * (j + ny * k)) as i64
}

fn step(mut at: [usize; 3], axis: usize) -> [usize; 3] {
    at[axis % 3] += 1;
    at
}

/// Grid line `line` of `count` cells, moved by up to a fifth of a cell unless it is on the boundary.
fn jittered(random: &mut Rng, line: usize, count: usize) -> f64 {
    let shift = if line == 0 || line == count { 0.0 } else { 0.4 * (random.f64() - 0.5) };
    (line as f64 + shift) / count as f64
}

/// Hexahedra whose inner faces are all warped.
pub fn hexahedra(random: &mut Rng, counts: [usize; 3]) -> OwnedMesh {
    let lines = counts.map(|count| count + 1);
    let mut mesh = OwnedMesh::default();
    mesh.vertices
        .extend(grid(lines).map(|at| [0, 1, 2].map(|axis| jittered(random, at[axis], counts[axis]))));
    let first_faces = [0, 1, 2].map(|axis| {
        let first = mesh.faces.len() as i64;
        for at in grid(step(counts, axis)) {
            let corners = [at, step(at, axis + 1), step(step(at, axis + 1), axis + 2), step(at, axis + 2)];
            mesh.add_face(random, &mut corners.map(|corner| place(corner, lines)));
        }
        first
    });
    for at in grid(counts) {
        let across = |axis| [at, step(at, axis)].map(|at| first_faces[axis] + place(at, step(counts, axis)));
        mesh.cells.push((0..3).flat_map(across));
    }
    mesh
}

/// Prisms over jittered bricks, with planar faces. Most of the hexagons are not convex.
pub fn brick_prisms(random: &mut Rng, counts: [usize; 3]) -> OwnedMesh {
    let lines = counts.map(|count| count + 1);
    let plan: Vec<[f64; 2]> = grid([lines[0], lines[1], 1])
        .map(|at| [0, 1].map(|axis| jittered(random, at[axis], counts[axis])))
        .collect();
    let mut mesh = OwnedMesh::default();
    for level in 0..lines[2] {
        mesh.vertices.extend(plan.iter().map(|&[x, y]| [x, y, level as f64 / counts[2] as f64]));
    }
    let mut known: HashMap<Vec<i64>, i64> = HashMap::new();
    for [i, j, k] in grid(counts).filter(|&[i, j, _]| i == 0 || (i + j) % 2 == 0) {
        let columns = i..=(i + 2 - (i + j) % 2).min(counts[0]);
        let outline = columns.clone().map(|i| [i, j, k]).chain(columns.rev().map(|i| [i, j + 1, k]));
        let floor: Vec<i64> = outline.map(|at| place(at, lines)).collect();
        let roof: Vec<i64> = floor.iter().map(|vertex| vertex + plan.len() as i64).collect();
        let sides = (0..floor.len()).map(|from| (from, (from + 1) % floor.len()));
        let walls: Vec<Vec<i64>> = sides.map(|(a, b)| vec![floor[a], floor[b], roof[b], roof[a]]).collect();
        let mut faces = vec![];
        for mut corners in walls.into_iter().chain([floor, roof]) {
            let mut key = corners.clone();
            key.sort_unstable();
            faces.push(*known.entry(key).or_insert_with(|| mesh.add_face(random, &mut corners)));
        }
        mesh.cells.push(faces);
    }
    mesh
}

/// Joins runs of up to `most` consecutive cells, which need not touch. Their inner faces stay, listed twice.
pub fn agglomerated(random: &mut Rng, fine: OwnedMesh, most: usize) -> OwnedMesh {
    let (mut cells, mut first) = (Lists::default(), 0);
    while first < fine.cells.len() {
        let end = fine.cells.len().min(first + random.usize(1..=most));
        cells.push((first..end).flat_map(|cell| fine.cells.get(cell)).copied());
        first = end;
    }
    OwnedMesh { cells, ..fine }
}
