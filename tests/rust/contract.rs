//! The default rule keeps its contract on every kind of solid, however it is written down.

use fastrand::Rng;
use tetrafreeq::{Options, Rule, compact_rule, contains, rule, rule_size, star_rule, validate};

use crate::support::{
    Body, Vector, assortment, cases, cut_cell, mass_error, random_map, sphere, star_body, torus, voxel_cells,
};

#[track_caller]
fn small_rule(name: &str, body: &Body, degree: u32) -> Rule {
    let found = rule(&body.polyhedron(), degree, &Options::default());
    let found = found.unwrap_or_else(|error| panic!("{name}, degree {degree}: {error}"));
    assert!(found.len() <= rule_size(degree), "{name}, degree {degree}: {} nodes", found.len());
    found
}

#[track_caller]
fn assert_contract(name: &str, body: &Body, degree: u32) {
    let found = small_rule(name, body, degree);
    body.assert_exact_and_interior(name, degree, &found.nodes, &found.weights);
}

#[test]
fn the_cases_get_a_rule_or_a_refusal() {
    for case in cases() {
        let (name, polyhedron, options) = (&case.name, case.body.polyhedron(), Options::default());
        let Some((volume, centroid)) = case.expected else {
            assert_eq!(
                rule(&polyhedron, 2, &options).unwrap_err(),
                validate(&polyhedron, &options).unwrap_err()
            );
            continue;
        };
        let (size, rounding) =
            (validate(&polyhedron, &options).unwrap().diameter, case.body.rounding_at(volume));
        for degree in [0, 1, 2, 3, 5, 8] {
            let found = small_rule(name, &case.body, degree);
            let limit = 5e-14 + f64::from(degree + 1) * rounding;
            assert!(found.weights.iter().all(|&weight| weight > 0.0), "{name}, degree {degree}");
            assert!(found.nodes.iter().all(|&node| case.body.is_enclosed(node)), "{name}, degree {degree}");
            assert!(!contains(&polyhedron, &found.nodes, &options).unwrap().contains(&false), "{name}");
            assert!((found.integrate(|_| 1.0) / volume - 1.0).abs() <= limit, "{name}, degree {degree}");
            let moment = Vector::from_fn(|axis, _| found.integrate(|x| x[axis] - centroid[axis]));
            assert!(degree == 0 || moment.amax() <= limit * size * volume, "{name}, degree {degree}");
        }
    }
}

#[test]
fn random_bodies_get_exact_rules() {
    for seed in 0..22 {
        for (kind, body) in assortment(&mut Rng::with_seed(seed)) {
            assert_contract(&format!("{kind} {seed}"), &body, seed as u32 % 11);
        }
    }
}

#[test]
fn affine_maps_flips_and_soups_change_no_integral() {
    for seed in 0..24 {
        let random = &mut Rng::with_seed(100 + seed);
        let (aspect, distance) = [(1.0, 1.0), (1e8, 1.0), (10.0, 1e6)][seed as usize % 3];
        let mut bodies = assortment(random);
        bodies.push(("split cells", voxel_cells(random, 8).split(random)));
        for (kind, body) in bodies {
            let body = random_map(body, random, aspect, distance).flipped(random);
            let body = if random.bool() { body.soup(random, 0) } else { body };
            assert_contract(&format!("{kind} {seed}"), &body, seed as u32 % 8);
        }
    }
}

#[test]
fn mass_matrices_are_exact_to_rounding() {
    let (random, options) = (&mut Rng::with_seed(4), Options::default());
    for body in [cut_cell(random, 10), star_body(random, 4)] {
        for degree in [4, 8, 12] {
            let [fan, default, compact] = [star_rule, rule, compact_rule]
                .map(|make| make(&body.polyhedron(), degree, &options).unwrap());
            let errors = [&default, &compact].map(|found| mass_error(degree, &fan, found));
            assert!(errors.iter().all(|&error| error < 1e-13), "degree {degree}: {errors:?}");
            assert!(mass_error(degree, &fan, &small_rule("too low", &body, degree - 1)) > 1e-3);
        }
    }
}

#[test]
fn renumbering_changes_no_bit() {
    let random = &mut Rng::with_seed(1);
    for (kind, body) in assortment(random) {
        assert_eq!(small_rule(kind, &body.clone().renumbered(random), 4), small_rule(kind, &body, 4));
    }
}

#[test]
fn extreme_scales_get_exact_rules() {
    let body = star_body(&mut Rng::with_seed(2), 4);
    for scale in [1e-100, 1e100] {
        assert_contract(&format!("scale {scale:e}"), &body.clone().scaled([scale; 3]), 5);
    }
}

#[test]
fn surfaces_of_many_faces_get_exact_rules() {
    assert_contract("sphere", &sphere(5000), 6);
    assert_contract("torus", &torus(5000), 6);
}
