//! What the one job does on every source: kinds, and cells that are flat or tangled.

use fastrand::Rng;
use tetrafreeq::{
    IndexBase, Kind, Options, OwnedMesh, Rules, Status, face_signs, mesh_from_cells, mesh_from_polygons,
    mesh_moments, mesh_refit_rules, mesh_rules,
};

/// Unit squares or cubes, stretched along x so that their walls are at `levels`.
fn row(dimension: usize, levels: &[f64]) -> OwnedMesh {
    let count = levels.len() as i64 - 1;
    let offsets: Vec<i64> = (0..=count).map(|cell| cell << dimension).collect();
    if dimension == 2 {
        let vertices: Vec<[f64; 2]> = levels.iter().flat_map(|&x| [[x, 0.0], [x, 1.0]]).collect();
        let cells: Vec<i64> = (0..count).flat_map(|cell| [0, 2, 3, 1].map(|k| 2 * cell + k)).collect();
        return mesh_from_polygons(&vertices, &offsets, &cells, IndexBase::Zero).unwrap();
    }
    let vertices: Vec<[f64; 3]> =
        levels.iter().flat_map(|&x| [[x, 0., 0.], [x, 1., 0.], [x, 1., 1.], [x, 0., 1.]]).collect();
    let cells: Vec<i64> = (0..count).flat_map(|cell| 4 * cell..4 * cell + 8).collect();
    mesh_from_cells(&vertices, &offsets, &cells, IndexBase::Zero).unwrap()
}

/// Each cell has a rule for x² between its levels, unless it is `absent`.
fn assert_rules(rules: &Rules, levels: &[f64], absent: &[usize]) {
    assert_eq!((rules.offsets.last(), rules.nodes.len()), (Some(&rules.weights.len()), rules.weights.len()));
    for (cell, ends) in levels.windows(2).enumerate() {
        let nodes = rules.offsets[cell]..rules.offsets[cell + 1];
        let sum: f64 = nodes.map(|node| rules.weights[node] * rules.nodes[node][0].powi(2)).sum();
        let expected = if absent.contains(&cell) { 0.0 } else { (ends[1].powi(3) - ends[0].powi(3)) / 3.0 };
        assert!(
            (sum - expected).abs() <= 1e-13 * expected,
            "cell {cell}: {sum} for {expected}; {:?}",
            rules.failures
        );
    }
}

#[test]
fn flat_cells_are_negligible_and_tangled_ones_fail() {
    let (mut random, mut options) = (Rng::with_seed(1), Options::default());
    for trial in 0..24 {
        let (dimension, kind) = (2 + trial % 2, [Kind::Default, Kind::Compact, Kind::Dense][trial % 3]);
        options.threads = random.u32(1..4);
        let mut levels: Vec<f64> = (0..30).map(|level| f64::from(level) + 0.5 * random.f64()).collect();
        let (flat, turned) = (random.usize(0..10), random.usize(14..27));
        levels[flat + 1] = levels[flat];
        let mesh = row(dimension, &levels);
        let before = mesh_rules(&mesh.view(), .., kind, 2, &options).unwrap();
        assert_eq!((&before.negligible[..], before.failures.len()), (&[flat][..], 0));
        assert_rules(&before, &levels, &[]);

        // A dense rule is made anew, not refitted.
        let before = if kind == Kind::Dense {
            mesh_rules(&mesh.view(), .., Kind::Default, 2, &options).unwrap()
        } else {
            before
        };
        levels.swap(turned, turned + 1);
        let (mesh, tangled) = (row(dimension, &levels), [turned - 1, turned, turned + 1]);
        let after = mesh_rules(&mesh.view(), .., kind, 2, &options).unwrap();
        assert_rules(&after, &levels, &tangled);
        let old = (&before.nodes[..], &before.weights[..], &before.offsets[..]);
        let refitted = mesh_refit_rules(&mesh.view(), .., 2, old, &options).unwrap();
        assert_rules(&refitted, &levels, &tangled);
        let moments = mesh_moments(&mesh.view(), .., 0..0, 0, &options).unwrap();
        assert!(moments.cell_moments[flat] == 0.0 && moments.cell_moments[turned].is_nan());
        let signs = face_signs(&mesh.view(), .., &options).unwrap();
        for failures in [after.failures, refitted.failures, moments.cell_failures, signs.failures] {
            assert!(failures.iter().map(|failure| failure.position).eq(tangled));
            assert!(failures.iter().all(|failure| failure.error.status() == Status::SelfIntersection));
        }
    }
}

#[test]
fn a_mesh_of_flat_cells_alone_fails() {
    for dimension in [2, 3] {
        let rules =
            mesh_rules(&row(dimension, &[1.0; 3]).view(), .., Kind::Default, 1, &Options::default()).unwrap();
        assert_eq!((rules.failures.len(), rules.negligible.len()), (2, 0));
    }
}
