//! Single solids.

use std::f64::consts::PI;
use std::ops::ControlFlow;

use fastrand::Rng;
use tetrafreeq::{
    InstructionSet, Kind, Options, Progress, Space, Status, Tetrahedra, Workspace, compact_rule,
    composite_rule, compress_rule, monomial_moments, refit_rule, rule, rule_of_kind, space_size, star_rule,
    validate,
};

use super::truth::Block;
use super::{Scene, assert_close, random_source, with_source};
use crate::support::{Body, Point, Vector, assortment, boxes, prism, random_rotation};

const CUBE: Block = [[0.0; 3], [1.0; 3]];

/// The integral of 1 / r over the unit cube, from a corner.
fn corner_potential() -> f64 {
    1.5 * (2.0 + 3f64.sqrt()).ln() - PI / 4.0
}

#[track_caller]
fn assert_rule(scene: &Scene, body: &Body, kind: Kind, limit: f64) {
    let (body, options) = (body.clone().rotated(scene.turn), scene.options());
    let made = rule_of_kind(&body.polyhedron(), kind, scene.degree, &options);
    let made = made.unwrap_or_else(|error| panic!("{error}: {kind:?} {scene:?}"));
    scene.assert_valid(&made.nodes, &made.weights, limit);
    assert!(made.len() <= space_size(scene.degree, &options).unwrap());
}

#[test]
fn every_kind_and_the_moments_have_the_potential_of_a_cube() {
    let cube = boxes(&[CUBE]);
    for (source, expected) in [([1.0, 0.0, 1.0], 1.0), ([0.5; 3], 2.0)] {
        let (options, expected) = (with_source(source, -1.0), expected * corner_potential());
        for kind in [Kind::Default, Kind::Compact, Kind::Dense, Kind::Box] {
            assert_close(
                rule_of_kind(&cube.polyhedron(), kind, 3, &options).unwrap().integrate(|_| 1.0),
                expected,
            );
        }
        assert_close(
            monomial_moments(&cube.polyhedron(), 0, [0.0; 3], [1.0; 3], &options).unwrap()[0],
            expected,
        );
    }
}

#[test]
fn boxes_get_exact_rules_wherever_the_source_is() {
    let random = &mut Rng::with_seed(1);
    for turn in 0..90 {
        let block = [[0.0; 3], [(); 3].map(|()| 0.5 + random.f64())];
        let (source, power) = random_source(random, block, [1e-2, 1e-5, 1e-9][turn % 3]);
        let mut scene = Scene::new(&[block], source, power, random.u32(0..=6));
        if turn % 5 == 0 {
            (scene.space, scene.degree) = (Space::Tensor, scene.degree / 2);
        }
        assert_rule(&scene, &boxes(&[block]), [Kind::Default, Kind::Compact][turn % 2], 5e-14);
    }
}

#[test]
fn a_source_in_a_notch_or_between_bodies_may_have_any_power() {
    let random = &mut Rng::with_seed(2);
    let ell = prism(&[[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]], 1.0);
    let arms = [[[0.0; 3], [2.0, 1.0, 1.0]], [[0.0, 1.0, 0.0], [1.0, 2.0, 1.0]]];
    let apart = [CUBE, [[3.0, 0.0, 0.0], [3.5, 0.5, 0.5]]];
    for power in [-30.0, -5.0, -4.0, -3.0, -3.0 + 1e-9, -1.0, 0.5, 40.0] {
        for (body, blocks, source) in
            [(&ell, arms, [1.4, 1.3, 0.6]), (&boxes(&apart), apart, [2.2, 0.3, 0.2])]
        {
            let scene = Scene { turn: random_rotation(random), ..Scene::new(&blocks, source, power, 3) };
            assert_rule(&scene, body, Kind::Default, 1e-13);
        }
    }
    // The edge that turns inward.
    assert_rule(&Scene::new(&arms, [1.0, 1.0, 0.25], -2.0 / 3.0, 8), &ell, Kind::Compact, 5e-14);
}

#[test]
fn thin_tiny_huge_and_distant_boxes_keep_their_digits() {
    for (low, sides) in [
        ([0.0; 3], [1.0, 1.0, 1e-6]),
        ([0.0; 3], [1.0, 1e-5, 1e-5]),
        ([0.0; 3], [1e-40; 3]),
        ([0.0; 3], [1e40; 3]),
        ([4e6, -5e5, 0.0], [8.0, 4.0, 2.0]),
    ] {
        let block = [low, (Vector::from(low) + Vector::from(sides)).into()];
        let (body, sides) = (boxes(&[block]), Vector::from(sides));
        let at = |place: Point| Point::from(Vector::from(low) + Vector::from(place).component_mul(&sides));
        let beside = |place: Point| Point::from(Vector::from(low) + Vector::from(place) * sides.x);
        for (source, power) in
            [(at([0.0, 1.0, 0.0]), -1.5), (at([0.25, 0.5, 0.5]), -1.0), (beside([0.5, -0.25, 0.25]), -4.0)]
        {
            // At map coordinates, the test's own polynomial rounds.
            let limit = if low == [0.0; 3] { 5e-14 } else { 3.0 * body.rounding() };
            assert_rule(&Scene::new(&[block], source, power, 2), &body, Kind::Default, limit);
        }
        let (source, centre) = (beside([3e15; 3]), at([0.5; 3]));
        let mass = rule(&body.polyhedron(), 2, &with_source(source, -1.0)).unwrap().integrate(|_| 1.0);
        assert_close(mass, sides.product() / (Vector::from(source) - Vector::from(centre)).norm());
    }
}

#[test]
fn plates_whose_signed_cones_cancel_get_rules() {
    let plates = [[[0.0; 3], [1.0, 1.0, 1e-8]], [[0.0, 0.0, 1.0 - 1e-8], [1.0; 3]]];
    let body = boxes(&plates);
    for source in [[0.0; 3], [0.3, 0.4, 0.0], [0.3, 0.4, 0.5], [0.3, 0.4, 1.0]] {
        for power in [1.0, 5.0] {
            assert_rule(&Scene::new(&plates, source, power, 4), &body, Kind::Default, 3.0 * body.rounding());
        }
    }
}

#[test]
fn even_powers_give_the_integrals_of_polynomials_on_any_solid() {
    let random = &mut Rng::with_seed(3);
    for (name, body) in assortment(random) {
        let [low, high] = body.bounds().map(Vector::from);
        let (centre, size) = ((low + high) / 2.0, (high - low).norm());
        let step = Vector::from_fn(|_, _| random.f64() - 0.5).normalize() * size;
        let plain = rule(&body.polyhedron(), 7, &Options::default()).unwrap();
        let cubic = |x: Point| (1.0 + (Vector::from(x) - centre).dot(&step) / size.powi(2)).powi(3);
        for source in [body.vertices[0].into(), centre, centre + 0.6 * step, centre + 50.0 * step] {
            let square = |x: Point| (Vector::from(x) - source).norm_squared();
            let [heavy, light] = [(3, 4.0), (5, -2.0)].map(|(degree, power)| {
                let made = rule(&body.polyhedron(), degree, &with_source(source.into(), power));
                made.unwrap_or_else(|error| panic!("{name}: {error}"))
            });
            assert!(heavy.nodes.iter().chain(&light.nodes).all(|&node| body.is_inside(node)), "{name}");
            let ratios = [
                heavy.integrate(cubic) / plain.integrate(|x| cubic(x) * square(x).powi(2)),
                light.integrate(|x| cubic(x) * square(x)) / plain.integrate(cubic),
            ];
            assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 2e-13), "{name}: {ratios:?}");
        }
    }
}

#[test]
fn the_cover_and_every_instruction_set_give_exact_rules() {
    let (body, block) = (boxes(&[CUBE]), [CUBE]);
    for (source, power) in [([0.0, 1.0, 1.0], -2.9), ([0.3, 0.4, 1.0 + 1e-6], -5.0)] {
        let scene = Scene::new(&block, source, power, 5);
        let changes: [fn(&mut Options); 3] = [
            |options| options.max_rounds = 2,
            |options| options.instruction_set = InstructionSet::Portable,
            |options| options.instruction_set = InstructionSet::Avx2,
        ];
        for change in changes {
            let mut options = scene.options();
            change(&mut options);
            if rule(&body.polyhedron(), 0, &options).is_err_and(|error| error.message().contains("processor"))
            {
                continue;
            }
            let made = rule(&body.polyhedron(), 5, &options).unwrap();
            scene.assert_valid(&made.nodes, &made.weights, 5e-14);
        }
    }
}

#[test]
fn a_weight_that_lies_in_a_small_part_needs_no_cover() {
    let (body, mut workspace) = (boxes(&[CUBE]), Workspace::new());
    for (source, power) in [
        ([0.3, 0.4, 1.0 + 1e-5], -4.0),
        ([0.3, 0.4, 1.0 + 1e-5], -5.0),
        ([0.3, 1.02, 1.01], -20.0),
        ([0.3, 0.4, 0.45], 40.0),
    ] {
        let scene = Scene::new(&[CUBE], source, power, 4);
        let made = workspace.rule(&body.polyhedron(), 4, &scene.options(), &mut Progress::none()).unwrap();
        scene.assert_valid(&made.nodes, &made.weights, 5e-14);
        assert!(workspace.report().rounds.iter().all(|round| round.iterations > 0), "{scene:?}");
    }
}

#[test]
fn each_degree_is_exact_with_the_source_as_the_apex() {
    for degree in 0..=9 {
        for (source, power) in
            [([0.2, 0.9, 0.6], -1.0), ([1.0 + 1e-4, 0.3, -1e-4], -2.5), ([0.5, 0.3, 1.01], -3.5)]
        {
            assert_rule(&Scene::new(&[CUBE], source, power, degree), &boxes(&[CUBE]), Kind::Default, 5e-14);
        }
    }
}

#[test]
fn a_weight_within_rounding_of_the_boundary_is_named_as_the_cause() {
    let (body, mut workspace) = (boxes(&[CUBE]), Workspace::new());
    let mut options = with_source([0.3, 0.4, 1.0 + 4e-15], -12.0);
    let error = workspace.rule(&body.polyhedron(), 3, &options, &mut Progress::none()).unwrap_err();
    assert!(error.status() == Status::NoRule && error.message().contains("move the source"), "{error}");
    assert!(workspace.report().rounds.len() <= 6);
    options.tolerance = 1e-10;
    assert!(rule(&body.polyhedron(), 3, &options).is_ok());
}

#[test]
fn a_rule_follows_its_source() {
    let (body, before) = (boxes(&[CUBE]), with_source([0.3, 0.4, 0.5], -1.0));
    let old = compact_rule(&body.polyhedron(), 4, &before).unwrap();
    let scene = Scene::new(&[CUBE], [0.31, 0.4, 0.48], -1.0, 4);
    let new = refit_rule(&body.polyhedron(), 4, &old.nodes, &old.weights, &scene.options()).unwrap();
    scene.assert_valid(&new.nodes, &new.weights, 5e-14);
    assert!(new.len() == old.len() && old.len() <= 14);
}

#[test]
fn what_cannot_be_integrated_or_served_is_refused() {
    let cube = boxes(&[CUBE]);
    let refusal = |source, power| rule(&cube.polyhedron(), 2, &with_source(source, power)).unwrap_err();
    for (source, power) in
        [([0.5; 3], -3.0), ([1.0; 3], -3.0), ([0.2, 0.3, 1.0 + 2e-16], -4.0), ([0.2, 0.3, 1.0 - 1e-13], -3.5)]
    {
        let error = refusal(source, power);
        assert!(
            error.status() == Status::BadOption && error.message().contains("cannot be integrated"),
            "{error}"
        );
    }
    for (source, power) in [
        ([0.0; 3], f64::NAN),
        ([9.0; 3], 201.0),
        ([f64::INFINITY, 0.0, 0.0], 1.0),
        ([0.0, 0.0, f64::NAN], 1.0),
    ] {
        assert_eq!(refusal(source, power).status(), Status::BadOption);
    }
    for (source, power) in [([1e3; 3], 200.0), ([1e3; 3], -200.0), ([1e200; 3], -1.0)] {
        assert_eq!(refusal(source, power).status(), Status::TooLarge);
    }
    let options = &with_source([0.0; 3], -1.0);
    let errors = [
        star_rule(&cube.polyhedron(), 2, options).err(),
        composite_rule(&Tetrahedra::new(&cube.vertices, &[[0, 1, 2, 4]]), 2, options).err(),
        compress_rule(&cube.vertices, &[1.0; 8], 1, options).err(),
        validate(&cube.polyhedron(), options).err(),
    ];
    assert!(
        errors.iter().all(|error| error.as_ref().is_some_and(|error| error.message().contains("source")))
    );
}

#[test]
fn a_call_can_be_cancelled_at_any_step_and_leaves_no_trace() {
    let (body, mut workspace) = (boxes(&[CUBE]), Workspace::new());
    let mut options = with_source([0.0, 0.5, 1.0], -2.5);
    options.max_rounds = 2;
    let expected = rule(&body.polyhedron(), 2, &options).unwrap();
    for allowed in (0..).step_by(3) {
        let mut calls = 0..allowed;
        let mut callback = |_| calls.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()));
        match workspace.rule(&body.polyhedron(), 2, &options, &mut Progress::new(&mut callback)) {
            Ok(made) => return assert!(*made == expected && allowed > 3),
            Err(error) => assert_eq!(error.status(), Status::Cancelled),
        }
    }
}

#[test]
fn a_source_within_rounding_of_a_face_is_on_it_also_beside_its_diagonals() {
    let body = boxes(&[CUBE]);
    for shift in [1e-14, 1e-10, 1e-6] {
        let [near, on] = [1.0 - 4e-16, 1.0].map(|z| {
            let mut options = Options::default();
            (options.source, options.power) = ([0.5 + shift, 0.5, z], -2.9);
            rule(&body.polyhedron(), 0, &options).unwrap().weights[0]
        });
        assert!((near / on - 1.0).abs() < 1e-13, "{shift:e}: {near} for {on}");
    }
}
