//! Signed rules on fixed nodes of the box.

use fastrand::Rng;
use tetrafreeq::{MAX_DEGREE, Options, Rule, Status, box_rule, box_rule_size};

use crate::support::{Body, assortment, boxes, cases, cut_cell, exponents, prism, random_map};

fn rule_of(body: &Body, degree: u32) -> Rule {
    box_rule(&body.polyhedron(), degree, &Options::default()).unwrap()
}

/// The largest error on a monomial of the box, over the volume.
fn error_in_box(body: &Body, degree: u32) -> f64 {
    let (rule, [low, high]) = (rule_of(body, degree), body.bounds());
    assert_eq!(rule.len(), box_rule_size(degree));
    assert!(rule.nodes.iter().all(|node| (0..3).all(|axis| (low[axis]..=high[axis]).contains(&node[axis]))));
    let center = [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0);
    let scale = [0, 1, 2].map(|axis| (high[axis] - low[axis]) / 2.0);
    let exact = body.moments(degree, center, scale);
    let errors = exponents(degree).into_iter().zip(&exact).map(|(powers, moment)| {
        let factor = |x: f64, axis: usize| ((x - center[axis]) / scale[axis]).powi(powers[axis] as i32);
        (rule.integrate(|[x, y, z]| factor(x, 0) * factor(y, 1) * factor(z, 2)) - moment).abs() / exact[0]
    });
    errors.max_by(f64::total_cmp).unwrap()
}

#[test]
fn every_degree_is_exact_with_a_quarter_of_the_grid() {
    let body = prism(&[[0.0, 0.0], [3.0, 0.5], [1.0, 1.0], [0.25, 2.0]], 1.5);
    for degree in 0..=MAX_DEGREE {
        assert!(4 * box_rule_size(degree) <= (degree as usize + 2).pow(3));
        assert!(error_in_box(&body, degree) < 1e-14, "degree {degree}");
    }
}

#[test]
fn random_bodies_and_oblique_needles_are_exact_on_the_polynomials_of_their_box() {
    let mut random = Rng::with_seed(1);
    for aspect in [1.0, 10.0, 1e5] {
        for (name, body) in assortment(&mut random) {
            let (body, degree) = (random_map(body, &mut random, aspect, 1.0), random.u32(0..=6));
            let limit = 1e-14 + f64::from(degree + 1) * body.rounding();
            assert!(error_in_box(&body, degree) <= limit, "{name}, degree {degree}");
        }
    }
}

#[test]
fn the_weights_make_up_for_nodes_that_round() {
    // The vertices are exact, so the solid itself does not round.
    let corner = [[0.0, 0.0], [15.0, 0.0], [15.0, 3.0], [4.0, 5.0], [0.0, 11.0]];
    for distance in [6.7e6, 1e12] {
        let body = prism(&corner, 7.0).shifted([distance, -distance, 2000.0]);
        for degree in [1, 4, 10] {
            assert!(error_in_box(&body, degree) < 1e-14, "degree {degree} at {distance:e}");
        }
    }
}

#[test]
fn a_box_too_thin_to_hold_its_nodes_is_refused() {
    let body = boxes(&[[[0.0, 0.0, 1.0], [1.0, 1.0, 1.0 + 20.0 * f64::EPSILON]]]);
    let error = box_rule(&body.polyhedron(), MAX_DEGREE, &Options::default()).unwrap_err();
    assert_eq!(error.status(), Status::NoRule);
}

#[test]
fn nodes_depend_on_the_box_and_the_degree_alone() {
    let (cut, whole) = (cut_cell(&mut Rng::with_seed(2), 2), boxes(&[[[-1.0; 3], [1.0; 3]]]));
    assert_eq!(rule_of(&cut, 5).nodes, rule_of(&boxes(&[cut.bounds()]), 5).nodes);
    assert_ne!(rule_of(&cut, 5).weights, rule_of(&whole, 5).weights);
}

#[test]
fn stored_cases_get_their_volume_from_moderate_weights_or_are_refused() {
    for case in cases() {
        let Some((volume, _)) = case.expected else {
            assert!(box_rule(&case.body.polyhedron(), 2, &Options::default()).is_err(), "{}", case.name);
            continue;
        };
        for degree in [2, 10, MAX_DEGREE] {
            let rule = rule_of(&case.body, degree);
            let error = (rule.integrate(|_| 1.0) / volume - 1.0).abs();
            assert!(error <= 1e-14 + case.body.rounding_at(volume), "{}: {error:e}", case.name);
            let unsigned: f64 = rule.weights.iter().map(|weight| weight.abs()).sum();
            assert!(unsigned < 20.0 * volume, "{}", case.name);
        }
    }
}
