//! Meshes of polygons.

use fastrand::Rng;
use tetrafreeq::{
    IndexBase, Kind, Mesh, OwnedMesh, Space, Status, face_rules, face_signs, mesh_from_cells,
    mesh_from_partition, mesh_from_polygons, mesh_geometry, mesh_moments, mesh_rules,
};

use super::{assert_near, assert_refused, defaults, packed};

const SIDE: i64 = 6;

/// Unit squares, x running fastest, that start anywhere and turn either way.
fn squares(random: &mut Rng) -> OwnedMesh {
    let vertices: Vec<_> =
        (0..(SIDE + 1).pow(2)).map(|at| [(at % (SIDE + 1)) as f64, (at / (SIDE + 1)) as f64]).collect();
    let square = |cell| {
        let mut corners = [0, 1, SIDE + 2, SIDE + 1].map(|corner| cell + cell / SIDE + corner).to_vec();
        corners.rotate_left(random.usize(..4));
        if random.bool() {
            corners.reverse();
        }
        corners
    };
    let (offsets, items) = packed(&(0..SIDE * SIDE).map(square).collect::<Vec<_>>());
    mesh_from_polygons(&vertices, &offsets, &items, IndexBase::Zero).unwrap()
}

/// Checks every call on cells that are unions of those squares.
fn check_unions(mesh: &Mesh, parts: &[i64]) {
    let exact = |part: usize, center: [f64; 3], [i, j]: [u32; 2]| -> f64 {
        let along = |low: f64, power: i32| ((low + 1.0).powi(power) - low.powi(power)) / f64::from(power);
        let own = (0..).zip(parts).filter(|&(_, &own)| own == part as i64);
        own.map(|(cell, _)| {
            along((cell % SIDE) as f64 - center[0], i as i32 + 1)
                * along((cell / SIDE) as f64 - center[1], j as i32 + 1)
        })
        .sum()
    };
    let mut tensor = defaults();
    tensor.space = Space::Tensor;
    let (g, moments) =
        (mesh_geometry(mesh, .., &defaults()).unwrap(), mesh_moments(mesh, .., .., 3, &defaults()).unwrap());
    let (edges, signs) =
        (face_rules(mesh, .., 3, &defaults()).unwrap(), face_signs(mesh, .., &defaults()).unwrap());
    assert_eq!(g.cell_failures, []);
    for (kind, degree, options, most) in [
        (Kind::Default, 3, defaults(), 10),
        (Kind::Compact, 3, defaults(), 10),
        (Kind::Default, 2, tensor, 9),
    ] {
        let rules = mesh_rules(mesh, .., kind, degree, &options).unwrap();
        for cell in 0..mesh.cell_count() {
            let (nodes, weights) = rules.get(cell).unwrap();
            assert!(nodes.len() <= most && weights.iter().all(|&weight| weight > 0.0));
            assert!(
                nodes
                    .iter()
                    .all(|&[x, y, z]| parts[x as usize + SIDE as usize * y as usize] == cell as i64
                        && z == 0.0)
            );
            let powers = [2, if options.space == Space::Tensor { 2 } else { 1 }];
            let sum: f64 =
                nodes.iter().zip(weights).map(|([x, y, _], w)| w * x * x * y.powi(powers[1] as i32)).sum();
            assert_near(sum, exact(cell, [0.0; 3], powers), sum);
        }
    }
    for (cell, row) in moments.cell_moments.chunks(10).enumerate() {
        let (area, center, diameter) = (g.cell_volume[cell], g.cell_centroid[cell], g.cell_diameter[cell]);
        assert_near(area, exact(cell, center, [0, 0]), area);
        assert_near(exact(cell, center, [1, 0]).abs() + exact(cell, center, [0, 1]).abs(), 0.0, area);
        for (&[i, j, _], &moment) in moments.cell_exponents.iter().zip(row) {
            assert_near(moment, exact(cell, center, [i, j]) / diameter.powi((i + j) as i32), area);
        }
        // The flux of (x³ / 3, x y² / 2) is the integral of x² + x y.
        let mut flux = 0.0;
        for (&face, &sign) in
            super::list(&g.cell_offsets, &g.cell_faces, cell).iter().zip(signs.get(cell).unwrap())
        {
            let (nodes, weights, normals) = edges.get(face as usize).unwrap();
            assert_eq!((normals[0], nodes.len()), (g.face_normal[face as usize], 2));
            for ((&[x, y, _], w), n) in nodes.iter().zip(weights).zip(normals) {
                flux += f64::from(sign) * w * (x.powi(3) / 3.0 * n[0] + x * y * y / 2.0 * n[1]);
            }
        }
        assert_near(flux, exact(cell, [0.0; 3], [2, 0]) + exact(cell, [0.0; 3], [1, 1]), 100.0);
    }
    assert!(moments.face_moments.chunks(4).all(|row| row == [1.0, 0.0, 1.0 / 12.0, 0.0]));
}

#[test]
fn squares_share_their_edges() {
    let mesh = squares(&mut Rng::with_seed(1));
    assert_eq!((mesh.view().dimension(), mesh.view().face_count()), (2, 84));
    check_unions(&mesh.view(), &(0..SIDE * SIDE).collect::<Vec<_>>());
}

#[test]
fn unions_may_have_holes_and_islands_and_touch_at_corners() {
    let random = &mut Rng::with_seed(2);
    let fine = squares(random);
    let depth =
        |cell: i64| [cell % SIDE, cell / SIDE].map(|at| at.min(SIDE - 1 - at)).into_iter().min().unwrap();
    let patterns: [&dyn Fn(i64) -> i64; 2] = [&|cell| depth(cell) % 2, &|cell| (cell + cell / SIDE) % 2];
    let mut all: Vec<Vec<i64>> = patterns.iter().map(|part| (0..SIDE * SIDE).map(part).collect()).collect();
    all.extend(
        (0..40)
            .map(|_| (0..SIDE * SIDE).map(|cell| if cell < 2 { cell } else { random.i64(0..2) }).collect()),
    );
    for parts in all {
        check_unions(&mesh_from_partition(&fine.view(), &parts).unwrap().view(), &parts);
    }
}

#[test]
fn a_third_column_of_zeros_means_the_plane() {
    let mut vertices = [
        [0., 0., 0.],
        [2., 0., 0.],
        [2., 1., 0.],
        [0., 1., 0.],
        [1., 3., 0.],
        [4., 0., 0.],
        [4., 1., 0.],
        [3., 2., 0.],
    ];
    let (offsets, items) = packed(&[vec![0, 1, 2, 3], vec![3, 2, 4], vec![1, 5, 6, 7, 2]]);
    let mesh = mesh_from_cells(&vertices, &offsets, &items, IndexBase::Zero).unwrap();
    let g = mesh_geometry(&mesh.view(), .., &defaults()).unwrap();
    g.cell_volume.iter().zip([2.0, 2.0, 3.0]).for_each(|(&area, exact)| assert_near(area, exact, 1.0));
    vertices[7][2] = 1.0;
    assert_refused(
        mesh_from_cells(&vertices, &offsets, &items, IndexBase::Zero),
        Status::BadArgument,
        "z = 0",
    );
}

#[test]
fn bad_polygons_fail_alone() {
    let vertices = [[0., 0.], [2., 0.], [0., 1.], [3., 1.], [1., 0.]];
    let (offsets, items) = packed(&[vec![0, 1, 2, 3], vec![0, 1, 1, 2, 0], vec![0, 4, 1], vec![]]);
    let mesh = mesh_from_polygons(&vertices, &offsets, &items, IndexBase::Zero).unwrap();
    let g = mesh_geometry(&mesh.view(), .., &defaults()).unwrap();
    let failures: Vec<_> =
        g.cell_failures.iter().map(|failure| (failure.number, failure.error.status())).collect();
    assert_eq!(failures, [(0, Status::SelfIntersection), (3, Status::NoVolume)]);
    assert_near(g.cell_volume[1], 1.0, 1.0);
    assert_refused(mesh_rules(&mesh.view(), .., Kind::Box, 2, &defaults()), Status::BadArgument, "box");
    assert_refused(mesh.view().cell(1), Status::BadArgument, "plane");

    let lifted = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 1., 0.5]];
    let edges = [0, 1, 1, 2, 1, 3, 3, 0, 0, 1, 2];
    let mesh =
        Mesh::new(&lifted, &[0, 2, 4, 6, 8, 11], &edges, &[0, 2, 5, 6], &[0, 1, 0, 2, 3, 4]).in_plane();
    let rules = mesh_rules(&mesh, .., Kind::Default, 1, &defaults()).unwrap();
    assert_refused(rules.get(0), Status::OpenSurface, "do not close");
    assert_refused(rules.get(1), Status::BadArgument, "vertex 3 has z");
    assert_refused(rules.get(2), Status::BadArgument, "face 4 has 3 vertices");
}
