//! Compact rules on polygons.

use std::f64::consts::TAU;

use fastrand::Rng;
use tetrafreeq::{Kind, Options, Polygon, Rule, Space, polygon_rule_of_kind, refit_rule, triangle_rule_size};

use crate::default_rule::with;
use crate::polygons::{Outline, is_inside, moments};
use crate::support::circle;

/// A polygon that the origin sees all of, with its corners from `least` to 1 away.
fn star(random: &mut Rng, least: f64) -> Outline {
    let count = random.usize(4..11);
    let corner = |k: usize| {
        let angle = TAU * (k as f64 + 0.8 * random.f64()) / count as f64;
        let radius = least + (1.0 - least) * random.f64();
        [radius * angle.cos(), radius * angle.sin()]
    };
    (0..count).map(corner).collect()
}

fn rule_of(rings: &[Outline], kind: Kind, degree: usize, options: &Options) -> Rule<2> {
    let offsets: Vec<i64> = (0..=rings.len()).map(|ring| rings[..ring].concat().len() as i64).collect();
    polygon_rule_of_kind(&rings.concat(), &offsets, kind, degree as u32, options).unwrap()
}

/// The first ring is the outline, and the others are holes. All turn anticlockwise.
#[track_caller]
fn assert_exact(rings: &[Outline], degree: usize, space: Space, rule: &Rule<2>) {
    let is_within = |&node: &[f64; 2]| rings.iter().filter(|ring| is_inside(ring, node)).count() == 1;
    assert!(rule.nodes.iter().all(is_within) && rule.weights.iter().all(|&weight| weight > 0.0));
    let total = if space == Space::Tensor { 2 * degree } else { degree };
    let exact: Vec<_> = rings.iter().map(|ring| moments(ring, total)).collect();
    for (i, j) in (0..=degree).flat_map(|i| (0..=degree.min(total - i)).map(move |j| (i, j))) {
        let of_ring = |ring: usize| exact[ring][i * (total + 1) + j];
        let sum = rule.integrate(|[x, y]| x.powi(i as i32) * y.powi(j as i32));
        let error = sum - of_ring(0) + (1..rings.len()).map(of_ring).sum::<f64>();
        assert!(error.abs() < 3e-14, "degree {degree}: {error:e} on x^{i} y^{j}");
    }
}

#[test]
fn polygons_take_about_the_nodes_of_one_triangle() {
    let random = &mut Rng::with_seed(1);
    for (least, most) in [(1.0, 1.12), (0.4, 1.25)] {
        for (degree, count) in [(2, 24), (4, 24), (6, 24), (9, 12), (14, 12), (20, 6)] {
            let mut nodes = 0;
            for _ in 0..count {
                let rings = [star(random, least)];
                let rule = rule_of(&rings, Kind::Compact, degree, &Options::default());
                assert_exact(&rings, degree, Space::default(), &rule);
                nodes += rule.len();
            }
            let mean = nodes as f64 / f64::from(count);
            assert!(mean <= most * triangle_rule_size(degree as u32) as f64 + 0.5, "degree {degree}: {mean}");
        }
    }
}

#[test]
fn holes_thin_arms_and_many_edges_are_served_in_both_spaces() {
    let t = 1e-5;
    let regions = [
        vec![circle(5, 1.0), circle(4, 0.5)],
        vec![circle(40, 1.0), circle(30, 0.9)],
        vec![vec![[0.0, 0.0], [1.0, 0.0], [1.0, t], [t, t], [t, 1.0], [0.0, 1.0]]],
        vec![circle(7, 0.7).into_iter().map(|[x, y]| [x, x + t * y]).collect()],
    ];
    for (index, rings) in regions.iter().enumerate() {
        for (space, degree) in (0..8).map(|n| (Space::default(), n)).chain((1..5).map(|k| (Space::Tensor, k)))
        {
            let options = with(|options| options.space = space);
            let [default, compact] =
                [Kind::Default, Kind::Compact].map(|kind| rule_of(rings, kind, degree, &options));
            assert_exact(rings, degree, space, &compact);
            let size =
                if space == Space::Tensor { (degree + 1).pow(2) } else { (degree + 1) * (degree + 2) / 2 };
            assert!(
                compact.len() <= size.min(size / 2 + 2).max(default.len() / 2),
                "{index}, {space:?} {degree}: {}",
                compact.len()
            );
        }
    }
}

/// The strip is the trapezoid |x| < 1 + u / 4, |u| < 1, where u = (y - 5 x / 4) / t. All its numbers are exact.
#[test]
fn powers_of_the_depth_in_a_thin_oblique_strip_keep_their_digits() {
    for (degree, t) in [(2, 0.5_f64.powi(30)), (4, 0.5_f64.powi(20)), (6, 0.5_f64.powi(16))] {
        let corners = [[-0.75, -t], [0.75, -t], [1.25, t], [-1.25, t]].map(|[x, y]| [x, y + 1.25 * x]);
        for kind in [Kind::Default, Kind::Compact] {
            let rule =
                rule_of(&[corners.to_vec()], kind, degree, &with(|options| options.space = Space::Tensor));
            for power in 0..=degree as i32 {
                let exact =
                    if power % 2 == 0 { 4.0 / f64::from(power + 1) } else { 1.0 / f64::from(power + 2) };
                let error = rule.integrate(|[x, y]| ((y - 1.25 * x) / t).powi(power)) / t - exact;
                assert!(
                    error.abs() < 200.0 * f64::EPSILON / t,
                    "{kind:?}, Q{degree}, power {power}: {error:e}"
                );
            }
        }
    }
}

#[test]
fn rules_follow_any_rigid_motion() {
    let (random, options) = (&mut Rng::with_seed(2), Options::default());
    for trial in 0..48 {
        let outline = if trial % 3 == 0 { circle(3 + trial % 4, 1.0) } else { star(random, 0.5) };
        let (degree, (sine, cosine)) = (trial / 6, (TAU * random.f64()).sin_cos());
        let motion = |[x, y]: [f64; 2]| [cosine * x - sine * y + 0.1, sine * x + cosine * y];
        let (moved, count): (Outline, _) =
            (outline.iter().copied().map(motion).collect(), outline.len() as i64);
        let offsets: Vec<i64> = (0..=count).map(|edge| 2 * edge).collect();
        let ends: Vec<i64> = (0..count).flat_map(|corner| [corner, (corner + 1) % count]).collect();
        for kind in [Kind::Default, Kind::Compact] {
            let given = rule_of(std::slice::from_ref(&outline), kind, degree, &options);
            let polygon = Polygon::new(&moved, &offsets, &ends);
            let found = refit_rule(&polygon, degree as u32, &given.nodes, &given.weights, &options)
                .unwrap_or_else(|error| panic!("trial {trial}, {kind:?}: {error}"));
            assert_exact(std::slice::from_ref(&moved), degree, Space::default(), &found);
            let is_image =
                |(&old, new): (_, &[f64; 2])| (0..2).all(|k| (motion(old)[k] - new[k]).abs() < 1e-9);
            assert!(
                trial % 3 == 0 || degree < 3 || given.nodes.iter().zip(&found.nodes).all(is_image),
                "trial {trial}"
            );
        }
    }
}
