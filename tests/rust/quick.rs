//! The rules that a small star-shaped cell gets from its certificate, and the cells that must not get that.

use fastrand::Rng;
use tetrafreeq::{
    Kind, Options, Progress, Status, Workspace, compact_rule, mesh_rules, rule_of_kind, rule_size, validate,
};

use crate::support::meshes::OwnedMesh;
use crate::support::{Body, Vector, boxes, cut_cell, random_map, star_body};

#[test]
fn the_reported_residual_bounds_the_error_and_keeps_its_limit() {
    let (random, options, mut workspace) = (&mut Rng::with_seed(1), Options::default(), Workspace::new());
    for round in 0..600 {
        let body = if round % 3 == 0 { star_body(random, 3) } else { cut_cell(random, round % 25) };
        let (aspect, distance) = ([1.0, 3.0, 30.0, 1e4][round % 4], [0.0, 1.0, 30.0, 1e3, 1e7][round % 5]);
        let (body, degree) =
            (random_map(body, random, aspect, distance).flipped(random), random.u32(0..=3).min(2));
        let rule =
            workspace.compact_rule(&body.polyhedron(), degree, &options, &mut Progress::none()).unwrap();
        body.assert_exact_and_interior(&format!("round {round}"), degree, &rule.nodes, &rule.weights);
        let limit = options.tolerance + f64::from(degree + 1) * body.rounding() / 2.0;
        assert!(workspace.report().residual <= 1.001 * limit, "round {round}");
    }
}

#[test]
fn cubic_and_quartic_rules_keep_the_contract_in_plain_doubles_and_where_those_are_in_doubt() {
    let (random, mut options, mut workspace) = (&mut Rng::with_seed(4), Options::default(), Workspace::new());
    for round in 0..420 {
        let body = if round % 3 == 0 { star_body(random, 3) } else { cut_cell(random, round % 25) };
        let (aspect, distance) = ([1.0, 3.0, 30.0, 1e4][round % 4], [0.0, 3.0, 30.0, 1e3, 1e7][round % 5]);
        let (body, degree) = (random_map(body, random, aspect, distance).flipped(random), random.u32(3..=4));
        options.tolerance = if round % 7 == 0 { 2e-15 } else { Options::default().tolerance };
        let rule =
            workspace.compact_rule(&body.polyhedron(), degree, &options, &mut Progress::none()).unwrap();
        body.assert_exact_and_interior(&format!("round {round}"), degree, &rule.nodes, &rule.weights);
        assert!(2 * rule.len() <= rule_size(degree), "round {round}");
        let limit = options.tolerance + f64::from(degree + 1) * body.rounding() / 2.0;
        assert!(workspace.report().residual <= 1.001 * limit, "round {round}");
    }
}

#[test]
fn a_tolerance_under_the_bound_is_still_met() {
    let (cell, mut options, mut workspace) =
        (cut_cell(&mut Rng::with_seed(2), 12), Options::default(), Workspace::new());
    options.tolerance = 1e-15;
    workspace.compact_rule(&cell.polyhedron(), 2, &options, &mut Progress::none()).unwrap();
    assert!(workspace.report().residual <= 1e-15 + 1.5 * cell.rounding());
}

#[test]
fn the_numbers_of_the_vertices_leave_the_bits_alone() {
    let (random, options) = (&mut Rng::with_seed(3), Options::default());
    for planes in 0..40 {
        let cell = cut_cell(random, planes).shifted([9.0; 3]);
        let renumbered = cell.clone().renumbered(random);
        for degree in [2, 4] {
            let [own, other] =
                [&cell, &renumbered].map(|body| compact_rule(&body.polyhedron(), degree, &options));
            assert_eq!(own, other);
        }
    }
}

#[test]
fn surfaces_that_face_away_everywhere_but_bound_no_solid_are_refused() {
    // The equator goes twice around the axis, so each ray crosses the surface twice.
    let turn = |corner: usize| (4.0 * std::f64::consts::PI * corner as f64 / 7.0).sin_cos();
    let vertices = (0..7).map(turn).map(|(y, x)| [x, y, 0.0]).chain([[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]]);
    let faces: Vec<_> = (0..14).map(|face| vec![face % 7, (face + 1) % 7, 7 + face / 7]).collect();
    let twice = Body::new(vertices.collect(), &faces, vec![]);
    let cube = boxes(&[[[0.0; 3], [1.0; 3]]]);
    let nested = boxes(&[[[-1.0; 3], [1.0; 3]], [[-2.0, -0.5, -0.5], [2.0, 0.5, 0.5]]]);
    let mut broken = vec![twice, nested];
    for face in 0..6 {
        let mut faces = cube.faces();
        faces.remove(face);
        broken.push(cube.clone().with_faces(&faces));
        faces.push(faces[0].clone());
        broken.push(cube.clone().with_faces(&faces));
    }
    for body in broken {
        let expected = validate(&body.polyhedron(), &Options::default()).unwrap_err().status();
        assert!(matches!(expected, Status::OpenSurface | Status::SelfIntersection));
        for (kind, degree) in [(Kind::Compact, 2), (Kind::Compact, 4), (Kind::Dense, 2)] {
            let refusal = rule_of_kind(&body.polyhedron(), kind, degree, &Options::default()).unwrap_err();
            assert_eq!(refusal.status(), expected);
        }
    }
}

#[test]
fn a_thin_layer_keeps_a_warp_that_is_under_the_rounding_of_its_width() {
    let (thickness, lift) = (2.0_f64.powi(-20), 2.0_f64.powi(-52));
    let mut layer = boxes(&[[[0.0; 3], [1.0, 1.0, thickness]]]);
    layer.vertices.iter_mut().filter(|at| **at == [1.0, 1.0, thickness]).for_each(|at| at[2] += lift);
    for kind in [Kind::Compact, Kind::Dense] {
        let rule = rule_of_kind(&layer.polyhedron(), kind, 4, &Options::default()).unwrap();
        assert!((rule.integrate(|_| 1.0) / (thickness + lift / 4.0) - 1.0).abs() < 1e-14, "{kind:?}");
    }
}

#[test]
fn a_cavity_around_the_viewpoint_counts() {
    let hollow = boxes(&[[[-2.0; 3], [2.0; 3]]]).joined(&boxes(&[[[-1.0; 3], [1.0; 3]]]), -1);
    for kind in [Kind::Compact, Kind::Dense] {
        let rule = rule_of_kind(&hollow.polyhedron(), kind, 2, &Options::default()).unwrap();
        assert!((rule.integrate(|at| Vector::from(at).norm_squared()) - (256.0 - 8.0)).abs() < 1e-12);
    }
}

#[test]
fn a_face_of_no_area_tangles_no_cells() {
    let mut mesh = OwnedMesh::default();
    let cubes = [0.0, 1.0].map(|z| mesh.add(&boxes(&[[[0.0, 0.0, z], [1.0, 1.0, z + 1.0]]])));
    // Both cubes take the first one's vertices where they meet, and a face along a diagonal there.
    for vertex in &mut mesh.faces.items {
        *vertex = mesh.vertices.iter().position(|&at| at == mesh.vertices[*vertex as usize]).unwrap() as i64;
    }
    let [from, to] =
        [0.0, 1.0].map(|x| mesh.vertices.iter().position(|&at| at == [x, x, 1.0]).unwrap() as i64);
    let (needle, plain) = (mesh.faces.push([from, from, to]), std::mem::take(&mut mesh.cells));
    for cube in cubes {
        mesh.cells.push(plain.get(cube as usize).iter().copied().chain([needle]));
    }
    for kind in [Kind::Compact, Kind::Dense] {
        let rules = mesh_rules(&mesh.view(), .., kind, 2, &Options::default()).unwrap();
        assert!(rules.failures.is_empty() && (rules.weights.iter().sum::<f64>() - 2.0).abs() < 1e-14);
    }
}
