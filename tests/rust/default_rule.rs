//! The default rule's options, its report, and its accuracy on solids that are hard to fit.

use std::ops::ControlFlow;

use fastrand::Rng;
use tetrafreeq::{
    Candidates, Extraction, InstructionSet, Options, Polyhedron, Progress, Status, Workspace, rule,
    rule_size, validate,
};

use crate::support::{Body, boxes, prism, random_rotation, spiky_body};

pub fn l_prism(thickness: f64) -> Body {
    let t = thickness;
    prism(&[[0.0, 0.0], [2.0, 0.0], [2.0, t], [t, t], [t, 1.5], [0.0, 1.5]], 1.0)
}

pub fn with(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn assert_contract(name: &str, body: &Body, degree: u32, options: &Options) {
    let found = rule(&body.polyhedron(), degree, options).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert!(found.len() <= rule_size(degree));
    body.assert_exact_and_interior(name, degree, &found.nodes, &found.weights);
}

#[test]
fn every_kind_of_candidates_suits_every_extraction() {
    let body = l_prism(0.6);
    for candidates in [Candidates::Chords, Candidates::Halton, Candidates::Grid, Candidates::Random] {
        for degree in [0, 1, 3, 6] {
            let options = |extraction| {
                with(|options| (options.candidates, options.extraction) = (candidates, extraction))
            };
            assert_contract("blocks", &body, degree, &options(Extraction::DeviationMaximization));
            assert_contract("plain", &body, degree, &options(Extraction::LawsonHanson));
            let signed = rule(&body.polyhedron(), degree, &options(Extraction::PivotedQr)).unwrap();
            assert!(
                signed.len() <= rule_size(degree) && signed.nodes.iter().all(|&node| body.is_inside(node))
            );
            assert!(body.rule_error(degree, &signed.nodes, &signed.weights) < 1e-14);
        }
    }
}

#[test]
fn every_instruction_set_of_this_processor_keeps_the_contract() {
    use InstructionSet::{Avx2, Avx512, Neon, Portable};
    let mut ran = Vec::new();
    for set in [Portable, Avx2, Avx512, Neon] {
        let options = with(|options| options.instruction_set = set);
        match rule(&l_prism(1.0).polyhedron(), 0, &options) {
            Ok(_) => ran.push(set),
            Err(error) => assert_eq!(error.status(), Status::BadOption),
        }
    }
    assert!(ran.contains(&Portable) && ran.len() < 4);
    for set in ran {
        let options = with(|options| options.instruction_set = set);
        assert_contract("thick", &l_prism(0.6), 7, &options);
        assert_contract("thin", &l_prism(1e-4), 6, &options);
    }
}

#[test]
fn halton_rounds_grow_from_k_by_theta() {
    let options = with(|options| {
        (options.candidates, options.initial_points, options.growth) = (Candidates::Halton, 20, 3.0)
    });
    let (body, mut workspace) = (boxes(&[[[0.0; 3], [1.0, 2.0, 4.0]]]), Workspace::new());
    let nodes = workspace.rule(&body.polyhedron(), 4, &options, &mut Progress::none()).unwrap().nodes.clone();
    let rounds = &workspace.report().rounds;
    assert!(rounds.len() >= 2 && rounds[0].residual > 1e-3);
    for (round, tried) in rounds.iter().zip([20, 60, 180, 540, 1620]) {
        // The first Halton point is a corner.
        assert_eq!((round.points_tried, round.points_inside), (tried, tried - 1));
    }
    assert_eq!(workspace.candidates()[0], [0.5, 2.0 / 3.0, 0.8]);
    assert!(nodes.iter().all(|node| workspace.candidates().contains(node)));
    assert_eq!(workspace.report().volume, 8.0);
}

#[test]
fn the_first_round_draws_eight_points_a_polynomial_for_each_share_of_the_box() {
    let (options, mut workspace) =
        (with(|options| options.candidates = Candidates::Halton), Workspace::new());
    workspace.rule(&l_prism(1.0).polyhedron(), 2, &options, &mut Progress::none()).unwrap();
    assert_eq!(workspace.report().rounds[0].points_tried, 8 * 10 * 6 / 5);
}

#[test]
fn random_candidates_follow_their_seed() {
    let seeded = |seed| {
        let options = with(|options| (options.candidates, options.seed) = (Candidates::Random, seed));
        rule(&l_prism(0.6).polyhedron(), 3, &options).unwrap()
    };
    assert_eq!(seeded(7), seeded(7));
    assert_ne!(seeded(7), seeded(8));
}

#[test]
fn too_few_candidates_give_no_rule_and_a_record() {
    let options = with(|options| {
        (options.candidates, options.initial_points, options.max_rounds) = (Candidates::Halton, 30, 1)
    });
    let mut workspace = Workspace::new();
    let error = workspace.rule(&l_prism(0.6).polyhedron(), 5, &options, &mut Progress::none()).unwrap_err();
    assert_eq!((error.status(), workspace.report().rounds.len()), (Status::NoRule, 1));

    let needle = boxes(&[[[0.0; 3], [1.0, 1e-5, 1e-5]]]).rotated(random_rotation(&mut Rng::with_seed(1)));
    let error =
        rule(&needle.polyhedron(), 2, &with(|options| options.candidates = Candidates::Halton)).unwrap_err();
    assert!(error.status() == Status::NoRule && error.message().contains("of its box"), "{error}");
}

#[test]
fn a_solid_that_rounding_blurs_gets_its_volume_or_a_refusal() {
    let (random, options, mut refusals) = (&mut Rng::with_seed(3), Options::default(), 0);
    for step in 0..60 {
        let body = spiky_body(random, 5).shifted([10f64.powf(11.0 + f64::from(step) / 20.0); 3]);
        let Ok(measures) = validate(&body.polyhedron(), &options) else { continue };
        match rule(&body.polyhedron(), 1, &options) {
            Ok(found) => assert!((found.integrate(|_| 1.0) / measures.volume - 1.0).abs() < 2e-4, "{step}"),
            Err(error) => {
                assert!(error.status() == Status::NoRule && error.message().contains("rounding"), "{error}");
                refusals += 1;
            }
        }
    }
    assert!(refusals > 0);
}

#[test]
fn impossible_options_are_named() {
    let body = l_prism(0.6);
    for (name, options) in [
        ("flatness", with(|options| options.flatness = -1.0)),
        ("growth", with(|options| options.growth = 1.0)),
        ("tolerance", with(|options| options.tolerance = f64::NAN)),
        ("max_rounds", with(|options| options.max_rounds = 0)),
        ("effort", with(|options| options.effort = 11)),
    ] {
        let error = rule(&body.polyhedron(), 2, &options).unwrap_err();
        assert!(error.status() == Status::BadOption && error.message().starts_with(name), "{error}");
    }
    assert_eq!(rule(&body.polyhedron(), 21, &Options::default()).unwrap_err().status(), Status::BadDegree);
}

#[test]
fn progress_rises_to_one_and_cancels_at_any_call() {
    let (body, options, mut workspace) = (l_prism(0.6), Options::default(), Workspace::new());
    let mut shares = Vec::new();
    let mut record = |done| {
        shares.push(done);
        ControlFlow::Continue(())
    };
    let whole =
        workspace.rule(&body.polyhedron(), 6, &options, &mut Progress::new(&mut record)).unwrap().clone();
    assert!(shares.is_sorted() && shares[0] >= 0.0 && shares.last() == Some(&1.0));
    for stop in 0..shares.len() {
        let mut calls = 0..;
        let mut cancel =
            |_| if calls.next() == Some(stop) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let outcome = workspace.rule(&body.polyhedron(), 6, &options, &mut Progress::new(&mut cancel));
        assert_eq!(outcome.unwrap_err().status(), Status::Cancelled);
    }
    workspace.rule(&l_prism(1e-4).polyhedron(), 7, &options, &mut Progress::none()).unwrap();
    assert_eq!(workspace.rule(&body.polyhedron(), 6, &options, &mut Progress::none()).unwrap(), &whole);
}

/// (x y z (1 - x - y - z))^3 is under 1e-7 on the tetrahedron and 1e8 times that in its box, so a fit in double
/// precision alone misses its integral by far more than rounding.
#[test]
fn a_polynomial_that_is_tiny_on_the_solid_is_integrated_to_rounding() {
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let solid = Polyhedron::new(&corners, &[0, 3, 6, 9, 12], &[0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]);
    let found = rule(&solid, 12, &Options::default()).unwrap();
    let integral = found.integrate(|[x, y, z]| (x * y * z * (1.0 - x - y - z)).powi(3));
    let dirichlet = 6.0_f64.powi(4) / (1..=15).map(f64::from).product::<f64>();
    assert!((integral / dirichlet - 1.0).abs() < 1e-14, "{integral:e} for {dirichlet:e}");
}

#[test]
fn a_polynomial_that_nearly_vanishes_on_a_thin_bent_wall_is_integrated_to_rounding() {
    let t = 1.0 / 1024.0;
    let found = rule(&l_prism(t).polyhedron(), 8, &Options::default()).unwrap();
    let exact = t.powi(5) * (2.0_f64.powi(5) + 1.5_f64.powi(5) - t.powi(5)) / 25.0;
    assert!((found.integrate(|[x, y, _]| (x * y).powi(4)) / exact - 1.0).abs() < 1e-13);
}

pub fn solids_that_fill_almost_none_of_any_box() -> [(&'static str, Body); 6] {
    let unit = [[0.0; 3], [1.0; 3]];
    let speck = |at: [f64; 3], size: f64| [at, at.map(|x| x + size)];
    let rod = |axis: usize, width: f64| {
        [
            [0, 1, 2].map(|k| if k == axis { width } else { 0.0 }),
            [0, 1, 2].map(|k| if k == axis { 1.0 } else { width }),
        ]
    };
    let hard = [
        ("two specks", boxes(&[speck([0.0; 3], 1e-4), speck([1.0, 2.0, 3.0], 2e-4)])),
        (
            "four specks",
            boxes(&[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|at| speck(at, 1e-3))),
        ),
        ("a far speck", boxes(&[unit, speck([30.0, 20.0, 10.0], 1e-3)])),
        ("three wires", boxes(&[rod(0, 1e-4), rod(1, 1e-4), rod(2, 1e-4)])),
        ("an antenna", boxes(&[unit, [[0.5, 0.5, 1.0], [0.501, 0.501, 9.0]]])),
        ("a foil box", boxes(&[unit]).joined(&boxes(&[[[1e-6; 3], [1.0 - 1e-6; 3]]]), -1)),
    ];
    let mut random = Rng::with_seed(5);
    hard.map(|(name, body)| (name, body.rotated(random_rotation(&mut random))))
}

#[test]
fn the_teeth_of_a_comb_leave_candidates_for_its_back() {
    let teeth = (0..300).map(f64::from).flat_map(|i| [[i, 100.0], [i + 50.0, 150.0], [i + 0.5, 100.0]]);
    let outline: Vec<_> = [[0.0, 0.0]].into_iter().chain(teeth).chain([[300.0, 0.0]]).rev().collect();
    let (comb, mut workspace) = (prism(&outline, 100.0), Workspace::new());
    let found = workspace.rule(&comb.polyhedron(), 4, &Options::default(), &mut Progress::none()).unwrap();
    comb.assert_exact_and_interior("comb", 4, &found.nodes, &found.weights);
    assert!(workspace.report().rounds.len() <= 3, "{:?}", workspace.report());
}

#[test]
fn solids_that_fill_almost_none_of_any_box_get_rules() {
    for (name, body) in solids_that_fill_almost_none_of_any_box() {
        for degree in [1, 2, 4, 7] {
            assert_contract(name, &body, degree, &Options::default());
        }
    }
}
