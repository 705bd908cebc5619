//! Composite rules on the cones of star-shaped solids.

use std::ops::ControlFlow;

use fastrand::Rng;
use tetrafreeq::{Options, Progress, Result, Rule, Status, Workspace, star_rule, tetrahedron_rule_size};

use crate::support::{Body, boxes, cases, cut_cell, prism, random_map, sphere, star_body, torus, voxels};

fn rule_of(body: &Body, degree: u32) -> Result<Rule> {
    star_rule(&body.polyhedron(), degree, &Options::default())
}

/// Checks the body as it is, and turned, stretched and moved.
fn assert_star(name: &str, body: &Body, random: &mut Rng) {
    let maps = [(1.0, 0.0), (1.0, 1.0), (30.0, 10.0), (1e5, 1.0), (2.0, 1e6)];
    let mapped = maps.map(|(aspect, distance)| random_map(body.clone(), random, aspect, distance));
    for (index, body) in std::iter::once(body.clone()).chain(mapped).enumerate() {
        let (name, degree, body) = (format!("{name}, map {index}"), random.u32(0..=4), body.flipped(random));
        let rule = rule_of(&body, degree).unwrap_or_else(|error| panic!("{name}: {error}"));
        body.assert_exact_and_interior(&name, degree, &rule.nodes, &rule.weights);
        let triangles: usize =
            body.faces().iter().map(|face| if face.len() == 3 { 1 } else { face.len() }).sum();
        assert!(rule.len() <= triangles * tetrahedron_rule_size(degree), "{name}");
    }
}

#[test]
fn convex_and_warped_bodies_get_exact_interior_rules() {
    let mut random = Rng::with_seed(1);
    for round in 0..8 {
        assert_star("cut cell", &cut_cell(&mut random, 2 * round), &mut random);
        assert_star("T-junctions", &cut_cell(&mut random, round).split(&mut random), &mut random);
        assert_star("star body", &star_body(&mut random, 3 + round / 2), &mut random);
    }
}

#[test]
fn kernels_that_miss_the_centroid_or_have_no_volume_are_found() {
    let mut random = Rng::with_seed(2);
    let corner = |wall: f64| [[0.0, 0.0], [1.0, 0.0], [1.0, wall], [wall, wall], [wall, 1.0], [0.0, 1.0]];
    let steps = [[0., 0.], [2., 0.], [2., 1.], [3.5, 1.], [3.5, 2.], [1., 2.], [1., 1.], [0., 1.]];
    let unit = [[0.0; 3], [1.0; 3]];
    for _ in 0..10 {
        assert_star("corner", &prism(&corner(0.1), 1.0), &mut random);
        assert_star("thin corner", &prism(&corner(1e-3), 1.0), &mut random);
        assert_star("polygon", &prism(&steps, 1.0), &mut random);
        assert_star("segment", &boxes(&[unit, [[1.0, 1.0, 0.0], [3.0, 2.0, 1.0]]]), &mut random);
        assert_star("point", &boxes(&[unit, [[1.0; 3], [3.0, 2.0, 1.5]]]), &mut random);
    }
}

/// The kernel of a body with axis-parallel faces is a box.
fn has_kernel(body: &Body) -> bool {
    let (mut low, mut high) = ([f64::MIN; 3], [f64::MAX; 3]);
    for [a, b, c] in body.fans() {
        let axis = (b - a).cross(&(c - a)).iamax();
        let mut probe = (a + b + c) / 3.0;
        probe[axis] += 0.5;
        if body.is_inside(probe.into()) {
            low[axis] = low[axis].max(a[axis]);
        } else {
            high[axis] = high[axis].min(a[axis]);
        }
    }
    (0..3).all(|axis| low[axis] <= high[axis])
}

#[test]
fn voxel_unions_get_a_rule_exactly_when_they_have_a_kernel() {
    let mut random = Rng::with_seed(3);
    let mut stars = 0;
    for round in 0..120 {
        let body = voxels(&mut random, 2 + round % 5);
        if has_kernel(&body) {
            stars += 1;
            assert_star("voxels", &body, &mut random);
        } else {
            let body = random_map(body, &mut random, 100.0, 100.0);
            assert_eq!(rule_of(&body, 2).unwrap_err().status(), Status::NotStarShaped);
        }
    }
    assert!((20..100).contains(&stars), "{stars}");
}

#[test]
fn cavities_tunnels_and_kernels_that_just_fail_are_refused() {
    let cavity = boxes(&[[[0.0; 3], [3.0; 3]]]).joined(&boxes(&[[[1.0; 3], [2.0; 3]]]), -1);
    let gap = 1.0 + 1e-11;
    let steps = [[0., 0.], [2., 0.], [2., gap], [3., gap], [3., 2.], [1., 2.], [1., 1.], [0., 1.]];
    for body in [cavity, torus(500), prism(&steps, 1.0)] {
        let error = rule_of(&body, 2).unwrap_err();
        assert!(error.status() == Status::NotStarShaped && error.message().contains("of face "), "{error:?}");
    }
}

#[test]
fn a_large_surface_with_a_hidden_centroid_gets_a_rule() {
    let mut body = sphere(20_000);
    // Three long lobes on one side, by a map that keeps each vertex on its ray.
    for vertex in &mut body.vertices {
        let radius = 1.0 + 3.0 * vertex.iter().map(|x| x.max(0.0).powi(20)).sum::<f64>();
        *vertex = vertex.map(|x| x * radius);
    }
    let volume: f64 = body.fans().map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum();
    let rule = rule_of(&body, 1).unwrap();
    assert!((rule.integrate(|_| 1.0) / volume.abs() - 1.0).abs() < 1e-13);
}

#[test]
fn each_stored_case_gets_its_volume_or_is_not_a_star() {
    let no_stars = [
        "cavity",
        "cavity_wound_outward",
        "centroid_outside",
        "disconnected",
        "keyhole_face",
        "nonconvex_faces",
    ];
    for case in cases() {
        let (name, outcome) = (&case.name, rule_of(&case.body, 2));
        match case.expected {
            None => assert_ne!(outcome.unwrap_err().status(), Status::NotStarShaped, "{name}"),
            Some(_) if no_stars.contains(&name.as_str()) => {
                assert_eq!(outcome.unwrap_err().status(), Status::NotStarShaped, "{name}");
            }
            Some((volume, _)) => {
                let rule = outcome.unwrap_or_else(|error| panic!("{name}: {error}"));
                let error = (rule.integrate(|_| 1.0) / volume - 1.0).abs();
                assert!(error <= 5e-14 + case.body.rounding_at(volume), "{name}: {error:e}");
                assert!(rule.nodes.iter().all(|&node| case.body.is_enclosed(node)), "{name}");
            }
        }
    }
}

#[test]
fn folded_fans_and_gaps_give_no_wrong_rule() {
    let mut folded = prism(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.1], [0.1, 0.1], [0.1, 1.0], [0.0, 1.0]], 1.0);
    // Only a thin wedge sees both sides of a fold, and it may lie inside the solid or outside.
    folded.vertices[0][2] = -1e-9;
    let volume: f64 = folded.fans().map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum();
    assert!((rule_of(&folded, 2).unwrap().integrate(|_| 1.0) / volume - 1.0).abs() < 1e-14);
    folded.vertices[0][2] = 1e-9;
    assert_eq!(rule_of(&folded, 2).unwrap_err().status(), Status::NotStarShaped);

    let mut random = Rng::with_seed(4);
    let gaps = random_map(cut_cell(&mut random, 3).split(&mut random), &mut random, 1.0, 1.0);
    assert_eq!(rule_of(&gaps.in_single_precision(), 2).unwrap_err().status(), Status::NoRule);
}

#[test]
fn a_call_can_be_cancelled_at_any_step_and_leaves_no_trace() {
    let body = prism(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.1], [0.1, 0.1], [0.1, 1.0], [0.0, 1.0]], 1.0);
    let (mut workspace, options) = (Workspace::new(), Options::default());
    for allowed in 0.. {
        let mut calls = 0;
        let mut callback = |_| {
            calls += 1;
            if calls > allowed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        match workspace.star_rule(&body.polyhedron(), 40, &options, &mut Progress::new(&mut callback)) {
            Err(error) => assert_eq!(error.status(), Status::Cancelled),
            Ok(rule) => return assert!(allowed > 3 && *rule == rule_of(&body, 40).unwrap()),
        }
    }
}
