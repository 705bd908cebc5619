//! Tensor-product spaces.

use fastrand::Rng;
use tetrafreeq::{
    MAX_TENSOR_DEGREE, Options, Rule, Space, Status, box_rule, compact_rule, monomial_moments, rule,
    space_exponents, space_size, star_rule,
};

use crate::default_rule::{l_prism, with};
use crate::support::{Body, boxes, cut_cell, exponents, random_map};

fn tensor(degrees: [u32; 3]) -> Options {
    with(|options| (options.space, options.axis_degrees) = (Space::Tensor, degrees.map(Some)))
}

/// Holds a rule to the contract, on the monomials of the body's box.
#[track_caller]
pub fn assert_valid(name: &str, body: &Body, degrees: [u32; 3], found: &Rule) {
    let ([low, high], total) = (body.bounds(), degrees.iter().sum());
    let (center, scale) =
        ([0, 1, 2].map(|k| (low[k] + high[k]) / 2.0), [0, 1, 2].map(|k| (high[k] - low[k]) / 2.0));
    let limit = body.volume() * (5e-14 + f64::from(total + 1) * body.rounding());
    for (powers, exact) in exponents(total).into_iter().zip(body.moments(total, center, scale)) {
        if (0..3).all(|k| powers[k] <= degrees[k] as usize) {
            let sum = found.integrate(|x| {
                (0..3).map(|k| ((x[k] - center[k]) / scale[k]).powi(powers[k] as i32)).product()
            });
            assert!(
                (sum - exact).abs() <= limit,
                "{name}, {degrees:?}: {powers:?} is off by {:e}",
                sum - exact
            );
        }
    }
    assert!(
        found.len() <= degrees.iter().map(|&k| k as usize + 1).product(),
        "{name}: {} nodes",
        found.len()
    );
    assert!(
        found.weights.iter().all(|&weight| weight > 0.0) && found.nodes.iter().all(|&x| body.is_inside(x)),
        "{name}"
    );
}

#[test]
fn random_cells_get_rules_for_any_degrees_of_the_axes() {
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let degrees = [(); 3].map(|()| random.u32(0..4));
        let body = if seed % 4 == 0 { l_prism(0.4) } else { cut_cell(random, seed as usize % 9) };
        let body = random_map(body, random, [1.0, 30.0, 1e4][seed as usize % 3], 1.0);
        for make in [rule, compact_rule] {
            let found = make(&body.polyhedron(), 0, &tensor(degrees))
                .unwrap_or_else(|error| panic!("{seed}: {error}"));
            assert_valid(&format!("seed {seed}"), &body, degrees, &found);
        }
    }
}

#[test]
fn compact_rules_have_under_half_the_dimension() {
    let random = &mut Rng::with_seed(1);
    for (degree, planes) in [2, 4].into_iter().flat_map(|degree| [1, 3, 9].map(|planes| (degree, planes))) {
        let body = cut_cell(random, planes);
        let found = compact_rule(&body.polyhedron(), 0, &tensor([degree; 3])).unwrap();
        assert_valid("cut cell", &body, [degree; 3], &found);
        assert!(
            found.len() as f64 <= 0.45 * f64::from(degree + 1).powi(3),
            "Q{degree}: {} nodes",
            found.len()
        );
    }
}

/// The wall is the box [-1, 1]² × [-t, t], sheared so that the depth is z + a x + b y. All its numbers are exact.
#[test]
fn powers_of_the_depth_in_a_thin_oblique_wall_keep_their_digits() {
    for (degree, thickness, slopes) in
        [(2, 30, [1.25, 0.5]), (4, 20, [1.0, 0.0]), (4, 12, [0.75, 1.5]), (6, 10, [1.25, 1.5])]
    {
        let (t, [a, b]) = (0.5_f64.powi(thickness), slopes);
        let mut wall = boxes(&[[[-1.0, -1.0, -t], [1.0, 1.0, t]]]);
        wall.vertices.iter_mut().for_each(|[x, y, z]| *z -= a * *x + b * *y);
        for make in [rule, compact_rule] {
            let found = make(&wall.polyhedron(), 0, &tensor([degree; 3])).unwrap();
            let mean = |power: i32| if power % 2 == 0 { 1.0 / f64::from(power + 1) } else { 0.0 };
            for [i, j, k] in exponents(degree).into_iter().map(|powers| powers.map(|power| power as i32)) {
                let sum =
                    found.integrate(|[x, y, z]| x.powi(i) * y.powi(j) * ((z + a * x + b * y) / t).powi(k));
                let error = sum / (8.0 * t) - mean(i) * mean(j) * mean(k);
                assert!(
                    error.abs() < 50.0 * f64::EPSILON / t,
                    "Q{degree}, {t:e}, {:?}: {error:e}",
                    [i, j, k]
                );
            }
            let highest = found.integrate(|[x, y, _]| (x * y).powi(degree as i32)) / (8.0 * t);
            assert!((highest - mean(degree as i32).powi(2)).abs() < 50.0 * f64::EPSILON / t);
        }
    }
}

#[test]
fn a_box_gets_gausss_rule() {
    let body = boxes(&[[[1.0, -2.0, 0.0], [3.0, 2.0, 0.5]]]);
    for degrees in [[0, 0, 0], [3, 1, 2], [4, 5, 7]] {
        let found = compact_rule(&body.polyhedron(), 0, &tensor(degrees)).unwrap();
        assert_valid("box", &body, degrees, &found);
        assert_eq!(found.len(), degrees.iter().map(|&k| k as usize / 2 + 1).product());
    }
    let found = compact_rule(&body.polyhedron(), 0, &tensor([3, 0, 0])).unwrap();
    assert!(found.nodes.iter().all(|[x, ..]| ((x - 2.0).abs() - 3.0_f64.sqrt().recip()).abs() < 1e-15));
}

#[test]
fn moments_follow_the_exponents_of_the_space() {
    let (body, options) = (boxes(&[[[0.0; 3], [1.0, 2.0, 3.0]]]), tensor([10, 0, 3]));
    let moments = monomial_moments(&body.polyhedron(), 0, [0.0; 3], [1.0; 3], &options).unwrap();
    assert_eq!((moments.len(), space_size(0, &options).unwrap()), (44, 44));
    for ([i, j, k], moment) in space_exponents(0, &options).unwrap().zip(moments) {
        let exact = 2.0 * 3.0_f64.powi(k as i32 + 1) / f64::from((i + 1) * (k + 1));
        assert!(j == 0 && (moment / exact - 1.0).abs() < 1e-15, "{:?}", [i, j, k]);
    }
}

#[test]
fn what_cannot_be_served_is_refused_by_name() {
    let (body, options) = (l_prism(0.5), with(|options| options.space = Space::Tensor));
    for make in [box_rule, star_rule] {
        let error = make(&body.polyhedron(), 2, &options).unwrap_err();
        assert!(error.status() == Status::BadOption && error.message().contains("tensor-product"), "{error}");
    }
    let error = rule(&body.polyhedron(), 0, &tensor([1, MAX_TENSOR_DEGREE + 1, 1])).unwrap_err();
    assert!(error.status() == Status::BadDegree && error.message().contains("along y"), "{error}");
    let axes_alone = with(|options| options.axis_degrees[0] = Some(1));
    assert_eq!(rule(&body.polyhedron(), 2, &axes_alone).unwrap_err().status(), Status::BadOption);
}
