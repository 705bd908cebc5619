//! Octrees and quadtrees, whose coarse faces must be matched with the finer ones on them.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use tetrafreeq::{
    IndexBase, MeshGeometry, OwnedMesh, mesh_from_cells, mesh_from_partition, mesh_from_polyhedra,
    mesh_geometry,
};

use super::{assert_near, defaults, list, packed};
use crate::support::{Point, Vector, meshes, random_rotation};

/// The lowest and the highest corner of a cell, on a lattice. In the plane, both have z = 0.
type Block = [[i64; 3]; 2];

const SIDE: i64 = 16;
const CORNERS: [[usize; 3]; 8] =
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];

/// A tree that is not balanced: neighbours differ by up to three levels.
fn tree(random: &mut Rng, dimension: usize) -> Vec<Block> {
    let (mut open, mut leaves) =
        (vec![[[0; 3], [SIDE, SIDE, if dimension == 3 { SIDE } else { 0 }]]], vec![]);
    while let Some(block @ [low, high]) = open.pop() {
        let side = high[0] - low[0];
        if side == 1 || (side < SIDE && random.f64() > 0.9 / dimension as f64) {
            leaves.push(block);
            continue;
        }
        let half = [0, 1, 2].map(|axis| (high[axis] - low[axis]) / 2);
        let child =
            |at: &[usize; 3]| [0, 1].map(|end| [0, 1, 2].map(|k| low[k] + half[k] * (at[k] + end) as i64));
        open.extend(CORNERS[..1 << dimension].iter().map(child));
    }
    random.shuffle(&mut leaves);
    leaves
}

/// Blocks share the vertices at a place, unless `group` tells them apart there.
fn grouped_mesh(
    blocks: &[Block],
    group: impl Fn(&Block, [i64; 3]) -> bool,
    map: impl Fn(Point) -> Point,
) -> OwnedMesh {
    let (mut numbers, mut vertices) = (HashMap::new(), vec![]);
    let mut cell = |block: &Block| -> Vec<i64> {
        let corners = CORNERS[..if block[1][2] == 0 { 4 } else { 8 }].iter();
        let mut number = |at: [i64; 3]| {
            *numbers.entry((at, group(block, at))).or_insert_with(|| {
                vertices.push(map(at.map(|x| x as f64)));
                vertices.len() as i64 - 1
            })
        };
        corners.map(|corner| number([0, 1, 2].map(|axis| block[corner[axis]][axis]))).collect()
    };
    let (offsets, items) = packed(&blocks.iter().map(&mut cell).collect::<Vec<_>>());
    mesh_from_cells(&vertices, &offsets, &items, IndexBase::Zero).unwrap()
}

fn mesh_of(blocks: &[Block], map: impl Fn(Point) -> Point) -> OwnedMesh {
    grouped_mesh(blocks, |_, _| false, map)
}

/// The size of the product of the intervals that have a length, if `dimension` of them do and none is negative.
fn size([low, high]: Block, dimension: usize) -> i64 {
    let sides = [0, 1, 2].map(|axis| high[axis] - low[axis]);
    let is_full =
        sides.iter().all(|&side| side >= 0) && sides.iter().filter(|&&side| side > 0).count() == dimension;
    if is_full { sides.iter().filter(|&&side| side > 0).product() } else { 0 }
}

fn contact(a: Block, b: Block, dimension: usize) -> i64 {
    let common = [[0, 1, 2].map(|k| a[0][k].max(b[0][k])), [0, 1, 2].map(|k| a[1][k].min(b[1][k]))];
    size(common, dimension - 1)
}

fn measured(mesh: &OwnedMesh) -> MeshGeometry {
    let geometry = mesh_geometry(&mesh.view(), .., &defaults()).unwrap();
    assert_eq!((&geometry.cell_failures, &geometry.face_failures), (&vec![], &vec![]));
    geometry
}

fn boundary_area(g: &MeshGeometry) -> f64 {
    g.face_area
        .iter()
        .zip(&g.face_neighbors)
        .filter(|(_, cells)| cells.contains(&-1))
        .map(|(area, _)| area)
        .sum()
}

/// The cells have the blocks' volumes to within `error`, and are neighbours just where the blocks touch.
fn check(mesh: &OwnedMesh, blocks: &[Block], error: f64) -> MeshGeometry {
    let (g, dimension) = (measured(mesh), mesh.view().dimension());
    let inner = g.face_neighbors.iter().filter(|cells| !cells.contains(&-1));
    let found: BTreeSet<_> = inner.map(|&[a, b]| [a.min(b) as usize, a.max(b) as usize]).collect();
    let pairs = (0..blocks.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    assert_eq!(found, pairs.filter(|&[a, b]| contact(blocks[a], blocks[b], dimension) > 0).collect());
    for (volume, &block) in g.cell_volume.iter().zip(blocks) {
        assert!((volume / size(block, dimension) as f64 - 1.0).abs() <= error, "{block:?} has {volume}");
    }
    g
}

#[test]
fn trees_have_their_true_neighbors_and_conform() {
    for (seed, dimension) in (0..8).zip([2, 3].into_iter().cycle()) {
        let random = &mut Rng::with_seed(seed);
        let (blocks, rotation) = (tree(random, dimension), random_rotation(random));
        let turned = |[x, y, z]: Point| match dimension {
            2 => [0.6 * x - 0.8 * y + 0.1, 0.8 * x + 0.6 * y, 0.0],
            _ => (rotation * Vector::new(x, y, z)).into(),
        };
        let g = check(&mesh_of(&blocks, turned), &blocks, 1e-13);
        assert_near(boundary_area(&g), if dimension == 2 { 64.0 } else { 1536.0 }, 1536.0);
        // Euler's formula holds for a cell whose faces meet edge to edge.
        for cell in (0..blocks.len()).filter(|_| dimension == 3) {
            let count = |offsets: &[i64]| offsets[cell + 1] - offsets[cell];
            assert_eq!(
                count(&g.cell_vertex_offsets) - count(&g.cell_edge_offsets) + count(&g.cell_offsets),
                2
            );
        }
        check(&mesh_of(&blocks, |point| turned(point).map(|x| f64::from(x as f32))), &blocks, 1e-5);
        let printed = |x: f64| format!("{x:.6e}").parse::<f64>().unwrap();
        check(&mesh_of(&blocks, |point| turned(point).map(printed)), &blocks, 1e-4);
        check(
            &mesh_of(&blocks, |point| (Vector::from(turned(point)) + Vector::new(5e5, 6e6, 0.0)).into()),
            &blocks,
            1e-8,
        );
    }
}

#[test]
fn warped_octrees_and_their_agglomerates_keep_their_volumes() {
    for seed in 0..4 {
        let random = &mut Rng::with_seed(seed);
        let blocks = tree(random, 3);
        let mesh = mesh_of(&blocks, |[x, y, z]| [x + 0.02 * y * z, y, z]);
        check(&mesh, &blocks, 1e-13);
        let parts: Vec<i64> =
            blocks.iter().map(|[low, _]| i64::from(low[0] + low[1] + low[2] > 12)).collect();
        let members = blocks.iter().zip(&parts).filter(|(_, part)| **part == 1);
        let exact: i64 = members.map(|(&block, _)| size(block, 3)).sum();
        let coarse = measured(&mesh_from_partition(&mesh.view(), &parts).unwrap());
        assert_near(coarse.cell_volume[1], exact as f64, 4096.0);

        // A trilinear map warps every face, and keeps none a parallelogram.
        let bent = mesh_of(&blocks, |[x, y, z]| {
            [x + 0.02 * y * z + 0.01 * x * y, y + 0.01 * x * z, z + 0.001 * x * y * z]
        });
        check(&bent, &blocks, 2.0);
    }
}

#[test]
fn a_face_that_is_covered_in_part_keeps_the_rest_as_boundary() {
    for dimension in [2, 3] {
        // The finer cells at the corners of a coarse face come and go.
        let depth = i64::from(dimension == 3);
        let fine = |&[y, z, _]: &[usize; 3]| {
            let (y, z) = (y as i64, z as i64);
            [[2, y, z * depth], [3, y + 1, (z + 1) * depth]]
        };
        for present in 1..1 << (1 << (dimension - 1)) {
            let mut blocks = vec![[[0; 3], [2, 2, 2 * depth]]];
            blocks.extend((0..4).filter(|bit| present >> bit & 1 == 1).map(|bit| fine(&CORNERS[bit])));
            let g = check(&mesh_of(&blocks, |point| point), &blocks, 1e-14);
            let own = list(&g.cell_offsets, &g.cell_faces, 0).iter().map(|&face| g.face_area[face as usize]);
            assert_near(own.sum(), if dimension == 2 { 8.0 } else { 24.0 }, 24.0);
        }
    }
}

#[test]
fn staggered_rows_of_the_plane_are_matched() {
    let row =
        |y: i64, xs: &[i64]| xs.windows(2).map(|x| [[x[0], y, 0], [x[1], y + 1, 0]]).collect::<Vec<_>>();
    let blocks = [row(0, &[0, 2, 4, 6, 9]), row(1, &[0, 1, 3, 5, 7, 8, 9]), row(2, &[0, 9])].concat();
    assert_near(boundary_area(&check(&mesh_of(&blocks, |point| point), &blocks, 1e-14)), 24.0, 24.0);
}

#[test]
fn cracks_stay_open_up_to_their_tips() {
    for (seed, dimension) in (0..8).zip([2, 3].into_iter().cycle()) {
        let blocks = tree(&mut Rng::with_seed(seed), dimension);
        let is_beyond = |block: &Block, at: [i64; 3]| block[0][0] == 8 && at[0] == 8 && at[1] < 8;
        let g = measured(&grouped_mesh(&blocks, is_beyond, |point| point));
        assert_near(boundary_area(&g), if dimension == 2 { 64.0 + 16.0 } else { 1536.0 + 256.0 }, 1536.0);
    }
}

#[test]
fn a_thin_gap_is_not_closed() {
    let mut blocks = vec![[[0; 3], [2; 3]]];
    blocks.extend(
        CORNERS[..4].iter().map(|&[y, z, _]| [[2, y as i64, z as i64], [3, y as i64 + 1, z as i64 + 1]]),
    );
    let dented = |point: Point| if point == [2.0, 1.0, 1.0] { [2.0 + 1e-7, 1.0, 1.0] } else { point };
    let g = measured(&mesh_of(&blocks, dented));
    assert_eq!((g.cell_offsets[1], boundary_area(&g).round()), (6, 40.0));
}

#[test]
fn polyhedra_and_triangles_on_a_quadrilateral_are_matched() {
    // A cube, with two tetrahedra on its top.
    let mut cells = meshes::OwnedMesh::default();
    cells
        .vertices
        .extend(CORNERS.map(|corner| corner.map(|x| x as f64)).into_iter().chain([[0.5, 0.5, 2.0]]));
    let cube = [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];
    let faces = cube.map(|face| cells.faces.push(face));
    cells.cells.push(faces);
    for [a, b, c] in [[4, 5, 6], [6, 4, 7]] {
        let faces = [[a, b, c], [a, b, 8], [b, c, 8], [c, a, 8]].map(|face| cells.faces.push(face));
        cells.cells.push(faces);
    }
    let g = measured(&mesh_from_polyhedra(&cells.view()).unwrap());
    assert_near(boundary_area(&g), 5.0 + 5_f64.sqrt(), 8.0);
}
