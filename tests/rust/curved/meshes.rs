//! Meshes of isoparametric cells.

use fastrand::Rng;
use tetrafreeq::{
    EdgeKind, Status, background_of_mesh, edge_rules, mesh_from_partition, mesh_geometry, mesh_moments,
    validate_mesh,
};

use super::*;

/// The cells of a shape that fill a cube or a square. Half of those that are no boxes are mirrored.
fn filling(shape: &str, order: u32, corner: Point, side: f64) -> Vec<Vec<Vector>> {
    let paths = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let (count, step): (_, fn(Vector) -> Vector) = match shape {
        "tet" => (6, |at| Vector::new(at.sum(), at.y + at.z, at.z)),
        "tri" | "wedge" => (2, |at| Vector::new(at.x + at.y, at.y, at.z)),
        _ => (1, |at| at),
    };
    let cell = |path: &[usize; 3]| {
        let place =
            |at: &Vector| Vector::from(corner) + Vector::from(path.map(|axis| step(*at)[axis])) * side;
        reference_nodes(shape, order).iter().map(place).collect()
    };
    paths[..count].iter().map(cell).collect()
}

fn halves(shape: &str, order: u32, corner: Point, side: f64) -> Vec<Vec<Vector>> {
    let count = if ["tri", "quad"].contains(&shape) { 4 } else { 8 };
    let start = |part: usize| [0, 1, 2].map(|axis| corner[axis] + side / 2.0 * (part >> axis & 1) as f64);
    (0..count).flat_map(|part| filling(shape, order, start(part), side / 2.0)).collect()
}

/// A quadratic map whose Jacobian is 1.
fn shear(at: Vector) -> Vector {
    Vector::new(at.x + 0.2 * at.y * at.y + 0.3 * at.y * at.z, at.y - 0.2 * at.z * at.z, at.z)
}

fn boundary_faces(mesh: &OwnedMesh) -> usize {
    let geometry = mesh_geometry(&mesh.view(), .., &Options::default()).unwrap();
    assert!(geometry.face_neighbors.as_flattened().iter().all(|&cell| cell >= -1));
    geometry.face_neighbors.iter().filter(|cells| cells.contains(&-1)).count()
}

#[test]
fn cells_and_agglomerates_hold_the_divergence_theorem() {
    let random = &mut Rng::with_seed(1);
    for (shape, order, boundary) in
        [("tri", 3, 8), ("quad", 2, 8), ("tet", 2, 48), ("wedge", 2, 32), ("hex", 3, 24), ("hex", 1, 24)]
    {
        let warp = Warp::random(
            exponents(order.max(2)).into_iter(),
            0.04,
            if boundary == 8 { 2 } else { 3 },
            random,
        );
        let mesh = welded(&halves(shape, order, [0.0; 3], 1.0), &[order], |at| warp.at(at)).unwrap();
        assert_eq!(boundary_faces(&mesh), boundary);
        assert_divergence_theorem(&mesh, 2);
        let parts: Vec<i64> = (0..mesh.view().cell_count() as i64)
            .map(|cell| if cell < 2 { cell } else { random.i64(-1..2) })
            .collect();
        assert_divergence_theorem(&mesh_from_partition(&mesh.view(), &parts).unwrap(), 3);
    }
}

#[test]
fn an_agglomerate_has_the_rules_and_moments_of_one_cell() {
    let (options, powers) = (Options::default(), exponents(4));
    let whole = welded(&filling("hex", 2, [0.0; 3], 1.0), &[2], shear).unwrap();
    let fine = welded(&halves("tet", 2, [0.0; 3], 1.0), &[2], shear).unwrap().with_index_base(IndexBase::One);
    let united = mesh_from_partition(&fine.view(), &[1; 48]).unwrap();
    let dense = mesh_rules(&whole.view(), .., Kind::Dense, 4, &options).unwrap();
    let truth = sums(pairs(&dense.nodes, &dense.weights), &powers);
    for (kind, most) in KINDS.into_iter().zip([35, 13, usize::MAX]) {
        let rules = mesh_rules(&united.view(), .., kind, 4, &options).unwrap();
        assert!((1..=most).contains(&rules.nodes.len()), "{kind:?}: {}", rules.nodes.len());
        sums(pairs(&rules.nodes, &rules.weights), &powers)
            .iter()
            .zip(&truth)
            .for_each(|(a, b)| assert_near(*a, *b, 1e-13));
    }
    assert_eq!(mesh_rules(&united.view(), .., Kind::Compact, 1, &options).unwrap().nodes.len(), 1);
    let geometry = mesh_geometry(&united.view(), .., &options).unwrap();
    let (centroid, diameter) = (Vector::from(geometry.cell_centroid[0]), geometry.cell_diameter[0]);
    assert!((centroid - Vector::new(0.5 + 0.2 / 3.0 + 0.075, 0.5 - 0.2 / 3.0, 0.5)).norm() < 1e-14);
    for degree in [2, 4] {
        let moments = mesh_moments(&united.view(), .., 1..1, degree, &options).unwrap();
        for (&moment, powers) in moments.cell_moments.iter().zip(moments.cell_exponents) {
            let scaled = |node: Point| {
                monomial((Vector::from(node) - centroid) / diameter, powers.map(|own| own as usize))
            };
            assert_near(
                moment,
                dense.nodes.iter().zip(&dense.weights).map(|(&x, w)| w * scaled(x)).sum(),
                1e-14,
            );
        }
    }
}

#[test]
fn a_curved_face_has_its_true_area_moments_and_box() {
    // The top is z = 5/4 - (x - 0.3)² / 2, and the bottom its mirror image in z = 1/2.
    let bend = |at: Vector| {
        Vector::new(
            at.x,
            at.y,
            at.z + (1.0 - 2.0 * at.z) * (at.x - 0.3).powi(2) / 2.0 + (2.0 * at.z - 1.0) / 4.0,
        )
    };
    let (mesh, options) =
        (welded(&filling("hex", 2, [0.0; 3], 1.0), &[2], bend).unwrap(), Options::default());
    let on_top =
        |f: &dyn Fn(f64) -> f64| gauss(40).iter().map(|&(x, w)| w * f(x) * (x - 0.3).hypot(1.0)).sum::<f64>();
    let (geometry, top) = (mesh_geometry(&mesh.view(), .., &options).unwrap(), 5);
    assert_near(geometry.face_area[top], on_top(&|_| 1.0), 1e-14);
    assert_near(geometry.face_centroid[top][0], on_top(&|x| x) / on_top(&|_| 1.0), 1e-14);
    let rules = face_rules(&mesh.view(), .., 6, &options).unwrap();
    let (nodes, weights, _) = rules.get(top).unwrap();
    assert_near(
        pairs(nodes, weights).map(|(x, w)| w * x.x.powi(5) * x.y).sum(),
        on_top(&|x| x.powi(5) / 2.0),
        1e-14,
    );
    let moments = mesh_moments(&mesh.view(), 0..0, &[top as i64], 2, &options).unwrap();
    let along = |node: Vector| {
        (node - Vector::from(geometry.face_centroid[top])).dot(&Vector::from(geometry.face_tangent[top]))
    };
    let second: f64 =
        pairs(nodes, weights).map(|(x, w)| w * (along(x) / geometry.face_diameter[top]).powi(2)).sum();
    assert_near(moments.face_moments[3], second, 1e-14);
    let found = validate_mesh(&mesh.view(), &options).unwrap();
    assert_near(found.high[2], 1.25, 1e-14);
    assert_near(found.low[2], -0.25, 1e-14);
}

#[test]
fn finer_faces_replace_the_curved_one_that_they_cover() {
    for (shape, boundary) in [("quad", 9), ("hex", 31), ("wedge", 44)] {
        let mut cells = filling(shape, 2, [0.0; 3], 0.5);
        let finer = halves(shape, 2, [0.5, 0.0, 0.0], 0.5);
        let skipped = if shape == "quad" { 0 } else { cells.len() };
        cells.extend(
            finer
                .into_iter()
                .skip(skipped)
                .chain(halves(shape, 2, [0.5, 0.0, 0.0], 0.25).into_iter().take(8 * skipped)),
        );
        let mesh = welded(&cells, &[2], shear).unwrap();
        assert_eq!(boundary_faces(&mesh), boundary, "{shape}");
        assert_divergence_theorem(&mesh, 1);
        assert_divergence_theorem(&mesh_from_partition(&mesh.view(), &vec![0; cells.len()]).unwrap(), 2);
    }
}

#[test]
fn orders_may_be_mixed_where_the_shapes_agree() {
    let cells =
        |order| [filling("hex", 2, [0.0; 3], 1.0), filling("hex", order, [1.0, 0.0, 0.0], 1.0)].concat();
    assert_eq!(boundary_faces(&welded(&cells(3), &[2, 3], shear).unwrap()), 10);
    let error = welded(&cells(1), &[2, 1], shear).unwrap_err();
    assert!(
        error.message().starts_with("cells 0 and 1 share the corners of a face, but not its shape"),
        "{error}"
    );
}

#[test]
fn repeated_corners_may_not_hide_a_side() {
    // A lens has two sides with the same corners, and a ring has sides that end where they start.
    let lens = |at: Vector| Vector::new(at.x, 4.0 * at.x * (1.0 - at.x) * (at.y - 0.5), at.z);
    let ring = |at: Vector| {
        (Vector::new((2.0 * PI * at.y).cos(), (2.0 * PI * at.y).sin(), 0.0) * (1.0 + at.x)).xy().push(at.z)
    };
    let pie = |at: Vector| Vector::new(at.x * at.y.cos(), at.x * at.y.sin(), at.z);
    for shape in ["quad", "hex"] {
        let mesh_of = |map: &dyn Fn(Vector) -> Vector| {
            welded(&[reference_nodes(shape, 4).into_iter().map(map).collect()], &[4], |at| at)
        };
        for error in [mesh_of(&lens).unwrap_err(), mesh_of(&ring).unwrap_err()] {
            assert!(error.message().contains("cell 0 is collapsed by repeating a corner"), "{error}");
        }
        assert_divergence_theorem(&mesh_of(&pie).unwrap(), 2);
    }
}

#[test]
fn a_cell_that_is_inside_out_tangles_the_mesh() {
    let cells = [filling("hex", 2, [0.0; 3], 1.0), filling("hex", 2, [1.0, 0.0, 0.0], 1.0)].concat();
    let mesh = welded(&cells, &[2], |at| shear(Vector::new(at.x.min(1.5 - at.x / 2.0), at.y, at.z))).unwrap();
    for mesh in [mesh_from_partition(&mesh.view(), &[0, 0]).unwrap(), mesh] {
        let error = validate_mesh(&mesh.view(), &Options::default()).unwrap_err();
        assert!(error.status() == Status::SelfIntersection && error.message().contains("tangled"), "{error}");
    }
}

#[test]
fn calls_that_cannot_follow_curves_refuse_them() {
    let mesh = welded(&filling("hex", 2, [0.0; 3], 1.0), &[2], shear).unwrap();
    let cutting = background_of_mesh(&mesh.view(), &Options::default()).err().unwrap();
    for error in [
        cutting,
        mesh.view().cell(0).unwrap_err(),
        edge_rules(&mesh.view(), &[[0, 1]], EdgeKind::Gauss, 2).unwrap_err(),
    ] {
        assert!(error.status() == Status::BadArgument && error.message().contains("curve"), "{error}");
    }
}

#[test]
fn damaged_arrays_fail_their_cells_and_faces() {
    let (mesh, random) =
        (welded(&halves("tri", 2, [0.0; 3], 1.0), &[2], shear).unwrap(), &mut Rng::with_seed(2));
    for _ in 0..200 {
        let mut curved = mesh.view().curved_arrays();
        let tetrafreeq::CurvedArrays {
            element_offsets,
            element_nodes,
            element_orders,
            cell_elements,
            face_elements,
            ..
        } = &mut curved;
        let array = random
            .choice([element_offsets, element_nodes, element_orders, cell_elements, face_elements])
            .unwrap();
        let mut damaged = array[..array.len() - random.usize(..2)].to_vec();
        *random.choice(&mut damaged).unwrap() = random.choice([i64::MIN, -2, 1000, i64::MAX]).unwrap();
        *array = &damaged;
        let view = mesh.view().with_curved_arrays(curved);
        let outcomes =
            [validate_mesh(&view, &Options::default()).err(), mesh_from_partition(&view, &[0; 8]).err()];
        assert!(outcomes.iter().flatten().all(|error| error.status() != Status::Internal), "{outcomes:?}");
    }
}
