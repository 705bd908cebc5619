//! Rules that follow a moving solid.

use fastrand::Rng;
use nalgebra::{Matrix3, Rotation3};
use tetrafreeq::{Options, Result, Rule, Space, Status, compact_rule, refit_rule, rule};

use crate::default_rule::{l_prism, with};
use crate::support::{
    Body, Point, Vector, boxes, circle, cut_cell, prism, random_map, random_rotation, star_body,
};

fn both_kinds(body: &Body, degree: u32) -> [Rule; 2] {
    [rule, compact_rule].map(|make| make(&body.polyhedron(), degree, &Options::default()).unwrap())
}

fn refit(body: &Body, degree: u32, given: &Rule) -> Result<Rule> {
    refit_rule(&body.polyhedron(), degree, &given.nodes, &given.weights, &Options::default())
}

fn farthest_move(from: &Rule, to: &Rule) -> f64 {
    assert_eq!(from.len(), to.len());
    let moves = from.nodes.as_flattened().iter().zip(to.nodes.as_flattened());
    moves.fold(0.0, |most, (a, b)| most.max((a - b).abs()))
}

/// A pyramid over a pentagon, whose faces stay planar wherever its apex is.
fn pyramid(apex: Point) -> Body {
    let base = [[0.0, 0.0], [2.0, 0.0], [2.5, 1.0], [1.0, 2.0], [0.0, 1.0]];
    let vertices: Vec<Point> = base.iter().map(|&[x, y]| [x, y, 0.0]).chain([apex]).collect();
    let faces: Vec<Vec<usize>> =
        (0..5).map(|i| vec![i, (i + 1) % 5, 5]).chain([vec![4, 3, 2, 1, 0]]).collect();
    Body::of_outward_faces(vertices, &faces, [1.0, 1.0, 0.0])
}

#[test]
fn nodes_move_about_as_far_as_the_vertices() {
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let (degree, step) = (seed as u32 % 8, [1e-12, 1e-7, 1e-4][seed as usize % 3]);
        let body = if seed % 2 == 0 { cut_cell(random, 12) } else { star_body(random, 3) };
        let shaken = body.clone().shaken(random, step);
        let moved = Body::of_outward_faces(shaken.vertices, &body.faces(), body.centroid());
        for given in both_kinds(&body, degree) {
            let found = refit(&moved, degree, &given).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            moved.assert_exact_and_interior(&format!("seed {seed}"), degree, &found.nodes, &found.weights);
            assert!(farthest_move(&given, &found) <= 100.0 * step, "seed {seed}");
        }
    }
}

#[test]
fn a_solid_that_stays_keeps_its_rule() {
    let body = l_prism(0.4);
    for given in both_kinds(&body, 5) {
        assert_eq!(refit(&body, 5, &given).unwrap(), given);
    }
}

/// A cone of height h over a base of area A has ∫ exp(z) = 2 A (e^h - 1 - h - h²/2) / h².
#[test]
fn finite_differences_give_the_shape_derivative() {
    let (area, height) = (3.5, 0.8_f64);
    let tail = height.exp() - 1.0 - height;
    let exact = 2.0 * area * (tail / height.powi(2) - 2.0 * (tail - height * height / 2.0) / height.powi(3));
    for given in both_kinds(&pyramid([1.0, 0.7, height]), 6) {
        for step in [1e-4, 1e-6, 1e-8] {
            let [below, above] = [-step, step].map(|by| {
                refit(&pyramid([1.0 + by, 0.7, height + by]), 6, &given).unwrap().integrate(|[.., z]| z.exp())
            });
            let error = (above - below) / (2.0 * step) / exact - 1.0;
            assert!(error.abs() < 1e-6, "{} nodes, step {step:e}: {error:e}", given.len());
        }
    }
}

/// The integrand is far from a polynomial, so any jump of the nodes would show.
#[test]
fn rules_change_smoothly_with_a_vertex() {
    let body = |by: f64| {
        let mut cell = cut_cell(&mut Rng::with_seed(3), 10);
        let corner = cell.face(0)[0];
        cell.vertices[corner][1] += by;
        cell
    };
    for given in both_kinds(&body(0.0), 4) {
        let value =
            |by| refit(&body(by), 4, &given).unwrap().integrate(|[x, y, z]| (9.0 * x - 7.0 * y + z).sin());
        let slopes = [1e-5, 1e-6, 1e-7, 1e-8].map(|step| (value(step) - value(-step)) / (2.0 * step));
        assert!(slopes[0].abs() > 1e-3, "{slopes:?}");
        assert!(
            slopes.iter().all(|slope| (slope - slopes[0]).abs() < 1e-5 * (1.0 + slopes[0].abs())),
            "{slopes:?}"
        );
    }
}

#[test]
fn rules_follow_large_shifts_and_stretches_even_of_thin_solids() {
    for seed in 0..8 {
        let random = &mut Rng::with_seed(seed);
        let body = random_map(cut_cell(random, 8), random, [1.0, 1e6][seed as usize % 2], 1.0);
        let moved = body.clone().scaled([1.5; 3]).shifted([3.0, -2.0, 5.0]);
        for given in both_kinds(&body, 4) {
            let found = refit(&moved, 4, &given).unwrap();
            moved.assert_exact_and_interior("moved", 4, &found.nodes, &found.weights);
        }
    }
}

fn turned(rule: &Rule, rotation: Matrix3<f64>, shift: Point) -> Rule {
    let mut turned = rule.clone();
    turned
        .nodes
        .iter_mut()
        .for_each(|node| *node = (rotation * Vector::from(*node) + Vector::from(shift)).into());
    turned
}

#[test]
fn nodes_follow_any_rigid_motion_of_a_cell_without_symmetry() {
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let body = if seed % 2 == 0 { cut_cell(random, 9) } else { star_body(random, 3) };
        let body = random_map(body, random, [1.0, 5.0, 1e4][seed as usize % 3], 1.0);
        let slight = Rotation3::new(Vector::new(1e-3, -2e-3, 1e-3)).into_inner();
        let (rotation, shift) =
            (if seed % 8 == 0 { slight } else { random_rotation(random) }, [4.0, -7.0, 1.0]);
        let (moved, degree) = (body.clone().rotated(rotation).shifted(shift), 3 + seed as u32 % 5);
        for given in both_kinds(&body, degree) {
            let found = refit(&moved, degree, &given).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            moved.assert_exact_and_interior(&format!("seed {seed}"), degree, &found.nodes, &found.weights);
            let off = farthest_move(&turned(&given, rotation, shift), &found);
            let size = (Vector::from(given.nodes[0]) - Vector::from(given.nodes[1])).norm();
            assert!(off / size < 1e6 * moved.rounding(), "seed {seed}: {off:e} of {size:e}");
        }
    }
}

#[test]
fn symmetric_and_thin_cells_follow_rigid_motions_at_any_degree() {
    let tetrahedron = vec![[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
    let faces = [vec![0, 1, 2], vec![0, 3, 1], vec![0, 2, 3], vec![1, 3, 2]];
    let bodies = [
        boxes(&[[[0.0; 3], [1.0; 3]]]),
        boxes(&[[[0.0; 3], [1.0, 1.0, 3.0]]]),
        boxes(&[[[0.0; 3], [1.0, 2.0, 1e-4]]]),
        Body::of_outward_faces(tetrahedron, &faces, [0.0; 3]),
        prism(&circle(6, 1.0), 1.0),
        l_prism(0.5),
        l_prism(0.02),
    ];
    let random = &mut Rng::with_seed(1);
    for (index, body) in bodies.iter().enumerate() {
        for degree in 0..=7 {
            let moved = body.clone().rotated(random_rotation(random)).shifted([2.0, 0.5, -3.0]);
            for given in both_kinds(body, degree) {
                let name = format!("body {index}, degree {degree}, {} nodes", given.len());
                let found = refit(&moved, degree, &given).unwrap_or_else(|error| panic!("{name}: {error}"));
                moved.assert_exact_and_interior(&name, degree, &found.nodes, &found.weights);
                assert_eq!(found.len(), given.len());
            }
        }
    }
}

#[test]
fn of_the_motions_of_a_box_the_shortest_is_taken() {
    let (body, rotation) =
        (boxes(&[[[0.0; 3], [1.0, 2.0, 3.0]]]), Rotation3::new(Vector::new(0.3, 0.4, 0.2)).into_inner());
    for degree in 2..=5 {
        for given in both_kinds(&body, degree) {
            let found = refit(&body.clone().rotated(rotation), degree, &given).unwrap();
            assert!(farthest_move(&turned(&given, rotation, [0.0; 3]), &found) < 1e-9, "degree {degree}");
        }
    }
}

#[test]
fn rules_follow_a_rigid_motion_with_a_small_deformation() {
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let (degree, step) = (2 + seed as u32 % 5, [1e-8, 1e-3][seed as usize % 2]);
        let body = if seed % 3 == 0 { boxes(&[[[0.0; 3], [1.0; 3]]]) } else { cut_cell(random, 9) };
        let (shaken, rotation) = (body.clone().shaken(random, step), random_rotation(random));
        let moved = Body::of_outward_faces(shaken.vertices, &body.faces(), body.centroid()).rotated(rotation);
        for given in both_kinds(&body, degree) {
            let found = refit(&moved, degree, &given).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            moved.assert_exact_and_interior(&format!("seed {seed}"), degree, &found.nodes, &found.weights);
            let off = farthest_move(&turned(&given, rotation, [0.0; 3]), &found);
            assert!(seed % 3 == 0 || degree == 2 || off <= 100.0 * step, "seed {seed}: {off:e}");
        }
    }
}

#[test]
fn a_default_rule_of_a_tensor_product_space_follows_a_rotation() {
    let (options, random) = (with(|options| options.space = Space::Tensor), &mut Rng::with_seed(1));
    for degree in [1, 2, 2, 3] {
        let body = cut_cell(random, 6);
        let (given, moved) =
            (rule(&body.polyhedron(), degree, &options).unwrap(), body.rotated(random_rotation(random)));
        let found = refit_rule(&moved.polyhedron(), degree, &given.nodes, &given.weights, &options).unwrap();
        crate::spaces::assert_valid("turned", &moved, [degree; 3], &found);
    }
}

#[test]
fn thin_walls_and_high_degrees_are_refitted() {
    for (thickness, degree) in [(0.01, 5), (0.8, 11)] {
        let (given, moved) = (
            rule(&l_prism(thickness).polyhedron(), degree, &Options::default()).unwrap(),
            l_prism(thickness * 1.0001),
        );
        let found = refit(&moved, degree, &given).unwrap();
        moved.assert_exact_and_interior("wall", degree, &found.nodes, &found.weights);
        assert!(farthest_move(&given, &found) < 0.01);
    }
}

#[test]
fn tensor_product_rules_are_refitted() {
    let options = with(|options| options.space = Space::Tensor);
    let given = rule(&pyramid([1.0, 0.7, 1.0]).polyhedron(), 2, &options).unwrap();
    let moved = pyramid([1.01, 0.7, 1.0]);
    let found = refit_rule(&moved.polyhedron(), 2, &given.nodes, &given.weights, &options).unwrap();
    crate::spaces::assert_valid("moved", &moved, [2; 3], &found);
}

#[test]
fn a_move_that_is_too_large_has_its_status() {
    let [_, given] = both_kinds(&cut_cell(&mut Rng::with_seed(1), 14), 5);
    let far = l_prism(0.02).rotated(random_rotation(&mut Rng::with_seed(1)));
    assert_eq!(refit(&far, 5, &given).unwrap_err().status(), Status::MovedTooFar);
}

#[test]
fn the_symmetric_rule_of_a_cube_is_rigid_and_the_message_has_the_remedy() {
    let cube = boxes(&[[[0.0; 3], [1.0; 3]]]);
    let mut dented = cube.clone();
    dented.vertices[0][0] += 1e-3;
    let [_, rigid] = both_kinds(&cube, 7);
    let error = refit(&dented, 7, &rigid).unwrap_err();
    assert!(error.status() == Status::MovedTooFar && error.message().contains("effort under 3"), "{error}");
    let supple = compact_rule(&cube.polyhedron(), 7, &with(|options| options.effort = 2)).unwrap();
    assert!(farthest_move(&supple, &refit(&dented, 7, &supple).unwrap()) < 0.1);
}

#[test]
fn boxes_follow_a_dent_up_to_degree_6_and_at_any_degree_with_less_effort() {
    let (cube, mut dented) = (boxes(&[[[0.0; 3], [1.0, 2.0, 3.0]]]), boxes(&[[[0.0; 3], [1.0, 2.0, 3.0]]]));
    dented.vertices[0] = [6e-4, -5e-4, 7e-4];
    for (degree, effort) in (0..=6).map(|degree| (degree, 3)).chain((2..=9).map(|degree| (degree, 2))) {
        let given =
            compact_rule(&cube.polyhedron(), degree, &with(|options| options.effort = effort)).unwrap();
        assert!(farthest_move(&given, &refit(&dented, degree, &given).unwrap()) < 0.05, "degree {degree}");
    }
}

#[test]
fn bad_rules_are_refused_by_name() {
    let (body, inside) = (l_prism(0.5), [0.2; 3]);
    let refusal = |nodes: &[Point], weights: &[f64]| {
        let error = refit_rule(&body.polyhedron(), 1, nodes, weights, &Options::default()).unwrap_err();
        (error.status(), error.message().to_string())
    };
    assert_eq!(refusal(&[], &[]).0, Status::BadArgument);
    assert_eq!(refusal(&[inside; 5], &[1.0; 5]).0, Status::BadArgument);
    assert_eq!(refusal(&[inside; 2], &[1.0]).0, Status::BadArgument);
    assert_eq!(refusal(&[inside, [f64::NAN; 3]], &[1.0; 2]).0, Status::NotFinite);
    assert!(refusal(&[inside; 2], &[1.0, -1.0]).1.starts_with("node 1 has the weight"));
    assert_eq!(refusal(&[[1e300; 3], [-1e300; 3]], &[1e300; 2]).0, Status::MovedTooFar);
}
