//! Generators of solids. Their faces turn outward.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::body::{Body, Point, Vector};

/// Corner `k` of a box is high along the axes whose bits are set in `k`.
const BOX_FACES: [[usize; 4]; 6] =
    [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
const BOX_TETRAHEDRA: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]];

/// One body of each random kind.
pub fn assortment(random: &mut Rng) -> Vec<(&'static str, Body)> {
    let (count, planes, bands) = (random.usize(2..40), random.usize(1..20), random.usize(3..7));
    vec![
        ("voxels", voxels(random, count)),
        ("agglomerate", agglomerate(random, 60 + 6 * count)),
        ("cut cell", cut_cell(random, planes)),
        ("star body", star_body(random, bands)),
    ]
}

/// A closed shell for each box, given by its lowest and highest corner.
pub fn boxes(list: &[[Point; 2]]) -> Body {
    let corner = |bounds: &[Point; 2], k: usize| [0, 1, 2].map(|axis| bounds[k >> axis & 1][axis]);
    let vertices = list.iter().flat_map(|bounds| (0..8).map(move |k| corner(bounds, k))).collect();
    let faces: Vec<_> =
        (0..list.len()).flat_map(|i| BOX_FACES.map(|face| face.map(|k| 8 * i + k).to_vec())).collect();
    let tetrahedra =
        list.iter().flat_map(|bounds| BOX_TETRAHEDRA.map(|own| own.map(|k| corner(bounds, k).into())));
    Body::new(vertices, &faces, tetrahedra.collect())
}

/// `count` unit cubes that hang together by faces, edges or vertices, each with all its six faces.
pub fn voxel_cells(random: &mut Rng, count: usize) -> Body {
    let mut cells = vec![[0i32; 3]];
    while cells.len() < count {
        let mut cell = cells[random.usize(..cells.len())];
        for _ in 0..[1, 1, 1, 2, 3][random.usize(..5)] {
            cell[random.usize(..3)] += if random.bool() { 1 } else { -1 };
        }
        if !cells.contains(&cell) {
            cells.push(cell);
        }
    }
    boxes(&cells.iter().map(|cell| [0, 1].map(|end| cell.map(|x| f64::from(x + end)))).collect::<Vec<_>>())
}

/// The boundary of such cubes.
pub fn voxels(random: &mut Rng, count: usize) -> Body {
    boundary(voxel_cells(random, count))
}

/// The body with equal vertices merged, and without the faces that come twice.
fn boundary(body: Body) -> Body {
    let (mut first_copy, mut faces) = (BTreeMap::new(), BTreeMap::new());
    for face in body.faces() {
        let merged =
            |&vertex: &usize| *first_copy.entry(body.vertices[vertex].map(f64::to_bits)).or_insert(vertex);
        let face: Vec<usize> = face.iter().map(merged).collect();
        let key: BTreeSet<usize> = face.iter().copied().collect();
        if faces.remove(&key).is_none() {
            faces.insert(key, face);
        }
    }
    body.with_faces(&faces.into_values().collect::<Vec<_>>())
}

/// `count` tetrahedra (48 to 1000) of a jittered grid, around a tunnel, so that no point sees the whole boundary.
pub fn agglomerate(random: &mut Rng, count: usize) -> Body {
    const SIDE: usize = 8;
    let place = |node: usize| [node % SIDE, node / SIDE % SIDE, node / (SIDE * SIDE)];
    let vertices: Vec<Point> =
        (0..SIDE.pow(3)).map(|node| place(node).map(|x| x as f64 + 0.2 * random.f64())).collect();
    let (mut chosen, mut rest) = (vec![], vec![]);
    for node in 0..SIDE.pow(3) {
        let [x, y, z] = place(node);
        let corner = |k: usize| node + (k & 1) + SIDE * (k >> 1 & 1) + SIDE * SIDE * (k >> 2);
        if x.max(y).max(z) < SIDE - 1 && (x, y) != (3, 3) {
            let in_ring = z == 3 && x.abs_diff(3) <= 1 && y.abs_diff(3) <= 1;
            if in_ring { &mut chosen } else { &mut rest }.extend(BOX_TETRAHEDRA.map(|own| own.map(corner)));
        }
    }
    while chosen.len() < count {
        let (old, new) = (chosen[random.usize(..chosen.len())], random.usize(..rest.len()));
        let adjacent = |&index: &usize| rest[index].iter().filter(|node| old.contains(node)).count() == 3;
        if let Some(index) = (new..rest.len()).chain(0..new).find(adjacent) {
            chosen.push(rest.swap_remove(index));
        }
    }
    let sides = |&[a, b, c, d]: &[usize; 4]| [vec![a, c, b], vec![a, b, d], vec![b, c, d], vec![a, d, c]];
    let tetrahedra = chosen.iter().map(|nodes| nodes.map(|node| vertices[node].into())).collect();
    boundary(Body::new(vertices, &chosen.iter().flat_map(sides).collect::<Vec<_>>(), tetrahedra))
}

/// The cube [-1, 1]^3, cut by random planes.
pub fn cut_cell(random: &mut Rng, planes: usize) -> Body {
    let cube = boxes(&[[[-1.0; 3], [1.0; 3]]]);
    let (mut faces, mut vertices) = (cube.faces(), cube.vertices);
    for _ in 0..planes {
        let normal = Vector::from_fn(|_, _| random.f64() - 0.5).normalize();
        let offset = 0.5 + 0.5 * random.f64();
        let heights: Vec<f64> =
            vertices.iter().map(|&vertex| normal.dot(&Vector::from(vertex)) - offset).collect();
        let (mut cuts, mut lid) = (BTreeMap::new(), BTreeMap::new());
        for face in &mut faces {
            let (mut kept, mut ends) = (vec![], [None; 2]);
            for (k, &a) in face.iter().enumerate() {
                let b = face[(k + 1) % face.len()];
                kept.extend((heights[a] < 0.0).then_some(a));
                if (heights[a] < 0.0) != (heights[b] < 0.0) {
                    let cut = *cuts.entry((a.min(b), a.max(b))).or_insert_with(|| {
                        let share = heights[a] / (heights[a] - heights[b]);
                        vertices
                            .push(Vector::from(vertices[a]).lerp(&Vector::from(vertices[b]), share).into());
                        vertices.len() - 1
                    });
                    kept.push(cut);
                    ends[usize::from(heights[a] < 0.0)] = Some(cut);
                }
            }
            lid.extend(ends[0].zip(ends[1]));
            *face = kept;
        }
        faces.push(
            std::iter::successors(lid.keys().next().copied(), |from| Some(lid[from]))
                .take(lid.len())
                .collect(),
        );
        faces.retain(|face| !face.is_empty());
    }
    Body::of_outward_faces(vertices, &faces, [0.0; 3])
}

/// A globe of `bands` by `sectors` patches, quadrilaterals but at the poles.
fn globe(bands: usize, sectors: usize, mut radius: impl FnMut() -> f64) -> (Vec<Point>, Vec<Vec<usize>>) {
    let mut vertices = vec![[0.0, 0.0, radius()], [0.0, 0.0, -radius()]];
    for band in 1..bands {
        let (across, up) = (PI * band as f64 / bands as f64).sin_cos();
        vertices.extend(
            circle(sectors, across)
                .iter()
                .map(|&[x, y]| (Vector::new(x, y, up) * radius()).into())
                .collect::<Vec<Point>>(),
        );
    }
    let node = |band: usize, sector: usize| match band {
        0 => 0,
        _ if band == bands => 1,
        _ => 2 + (band - 1) * sectors + sector % sectors,
    };
    let mut faces = patches(bands, sectors, node);
    for face in &mut faces {
        face.dedup();
        face.truncate(if face[0] == face[face.len() - 1] { 3 } else { 4 });
    }
    (vertices, faces)
}

fn patches(rows: usize, columns: usize, node: impl Fn(usize, usize) -> usize) -> Vec<Vec<usize>> {
    let patch = |i: usize, j: usize| vec![node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
    (0..rows * columns).map(|k| patch(k / columns, k % columns)).collect()
}

fn triangulated(faces: &[Vec<usize>]) -> Vec<Vec<usize>> {
    faces.iter().flat_map(|face| face[1..].windows(2).map(|pair| vec![face[0], pair[0], pair[1]])).collect()
}

/// A globe with random radii: star-shaped from the origin, not convex, with warped faces.
pub fn star_body(random: &mut Rng, bands: usize) -> Body {
    let (vertices, faces) = globe(bands, 2 * bands, || 0.5 + random.f64());
    Body::of_outward_faces(vertices, &faces, [0.0; 3])
}

/// A globe of triangles whose radii range over two powers of ten.
pub fn spiky_body(random: &mut Rng, bands: usize) -> Body {
    let (vertices, patches) = globe(bands, 2 * bands, || 0.01_f64.powf(random.f64()));
    Body::of_outward_faces(vertices, &triangulated(&patches), [0.0; 3])
}

/// The unit sphere in about `faces` triangles.
pub fn sphere(faces: usize) -> Body {
    let bands = ((faces as f64 / 4.0).sqrt().round() as usize).max(2);
    let (vertices, patches) = globe(bands, (faces / (2 * bands - 2)).max(3), || 1.0);
    Body::of_outward_faces(vertices, &triangulated(&patches), [0.0; 3])
}

/// A torus of radii 1 and 0.4 in about `faces` triangles.
pub fn torus(faces: usize) -> Body {
    let around = ((faces as f64 / 4.0).sqrt().round() as usize).max(3);
    let (along, tube) = ((faces / (2 * around)).max(3), circle(around, 0.4));
    let ring = |[x, y]: [f64; 2]| tube.iter().map(move |&[out, up]| [x * (1.0 + out), y * (1.0 + out), up]);
    let faces = patches(along, around, |i, j| i % along * around + j % around);
    Body::of_outward_faces(
        circle(along, 1.0).into_iter().flat_map(ring).collect(),
        &triangulated(&faces),
        [0.01, 0.02, 0.03],
    )
}

/// A regular polygon, anticlockwise.
pub fn circle(corners: usize, radius: f64) -> Vec<[f64; 2]> {
    (0..corners)
        .map(|k| (TAU * k as f64 / corners as f64).sin_cos())
        .map(|(y, x)| [radius * x, radius * y])
        .collect()
}

/// The prism from z = 0 to `height` over an anticlockwise outline, which may be a keyhole. Faces 0 and 1 are its caps.
pub fn prism(outline: &[[f64; 2]], height: f64) -> Body {
    let count = outline.len();
    let vertices = [0.0, height].iter().flat_map(|&z| outline.iter().map(move |&[x, y]| [x, y, z])).collect();
    let mut faces = vec![(0..count).rev().collect(), (count..2 * count).collect()];
    let mut sides = BTreeMap::new();
    for (a, b) in (0..count).map(|k| (k, (k + 1) % count)) {
        let [from, to] = [a, b].map(|k| outline[k].map(f64::to_bits));
        if sides.remove(&(to, from)).is_none() {
            sides.insert((from, to), vec![a, b, b + count, a + count]);
        }
    }
    faces.extend(sides.into_values());
    Body::of_outward_faces(vertices, &faces, [outline[0][0] + 0.013, outline[0][1] + 0.007, 0.47 * height])
}
