//! Compression, against compensated sums over all the given nodes.

use std::f64::consts::TAU;

use fastrand::Rng;
use tetrafreeq::{Compressed, Extraction, Options, Space, Status, compress_rule, rule_size, star_rule};

use crate::default_rule::with;
use crate::support::{Point, exponents, mass_error, spiky_body};

fn sum(nodes: &[Point], weights: &[f64], powers: [usize; 3]) -> f64 {
    let (mut total, mut lost) = (0.0, 0.0);
    for (node, weight) in nodes.iter().zip(weights) {
        let term = (0..3).fold(*weight, |term, axis| term * node[axis].powi(powers[axis] as i32)) - lost;
        let next = total + term;
        (total, lost) = (next, (next - total) - term);
    }
    total
}

fn assert_compresses(name: &str, nodes: &[Point], weights: &[f64], degree: u32) -> Compressed {
    let small = compress_rule(nodes, weights, degree, &Options::default());
    let small = small.unwrap_or_else(|error| panic!("{name}, degree {degree}: {error}"));
    assert_matches(name, &small, nodes, weights, degree);
    small
}

/// The nodes must lie in [-1, 1]^3.
fn assert_matches(name: &str, small: &Compressed, nodes: &[Point], weights: &[f64], degree: u32) {
    assert!(small.rule.len() <= rule_size(degree) && small.rule.weights.iter().all(|&weight| weight > 0.0));
    assert!(small.indices.is_sorted_by(|a, b| a < b));
    assert!(small.indices.iter().map(|&index| &nodes[index]).eq(&small.rule.nodes));
    let volume = sum(nodes, weights, [0; 3]);
    for powers in exponents(degree) {
        let error = sum(&small.rule.nodes, &small.rule.weights, powers) - sum(nodes, weights, powers);
        assert!(error.abs() < 1e-14 * volume, "{name}, degree {degree}, {powers:?}: {:e}", error / volume);
    }
}

type Shape = fn([f64; 3]) -> Point;

/// Maps of the unit cube, each with the dimension of the polynomials of degree 4 on its image. Rounding gives
/// a curved image some thickness, so there it is that of space.
const SHAPES: [(&str, Shape, usize); 8] = [
    ("cube", |point| point, 35),
    ("level plane", |[u, v, _]| [u, v, 0.25], 15),
    ("oblique plane", |[u, v, _]| [u, v, 0.3 * u - 0.7 * v], 15),
    (
        "sphere",
        |[u, v, _]| [(TAU * u).cos() * (3.0 * v).sin(), (TAU * u).sin() * (3.0 * v).sin(), (3.0 * v).cos()],
        35,
    ),
    ("line", |[u, ..]| [u, 0.3 * u, -0.9 * u], 5),
    ("twisted cubic", |[u, ..]| [u, u * u, u * u * u], 35),
    ("corners", |point| point.map(f64::round), 8),
    ("one point", |_| [0.1, 0.2, 0.3], 1),
];

#[test]
fn nodes_on_any_variety_compress_to_its_dimension() {
    let mut random = Rng::with_seed(1);
    for (name, shape, dimension) in SHAPES {
        for count in [36, 90, 400, 5000] {
            let nodes: Vec<Point> = (0..count).map(|_| shape([(); 3].map(|()| random.f64()))).collect();
            let weights: Vec<f64> = (0..count).map(|_| 0.1 + random.f64()).collect();
            for degree in [0, 1, 7] {
                assert_compresses(name, &nodes, &weights, degree);
            }
            let kept = assert_compresses(name, &nodes, &weights, 4).rule.len();
            assert!(kept <= dimension, "{name}: {kept} of {count}");
        }
    }
}

#[test]
fn weights_may_span_many_decades_or_be_zero() {
    let mut random = Rng::with_seed(2);
    for count in [100, 700, 20_000] {
        let nodes: Vec<Point> = (0..count).map(|_| [(); 3].map(|()| random.f64())).collect();
        let weights: Vec<f64> =
            (0..count).map(|i| f64::from(i % 3) * 10.0_f64.powf(-25.0 * random.f64())).collect();
        let small = assert_compresses("decades", &nodes, &weights, 5);
        assert!(small.indices.iter().all(|index| index % 3 != 0));
    }
}

#[test]
fn weights_may_fall_steeply_across_the_nodes() {
    let line: Vec<f64> = (0..14).map(|k| (f64::from(k) / 13.0).powi(2)).collect();
    let nodes: Vec<Point> =
        (0..14 * 14 * 14).map(|i| [i % 14, i / 14 % 14, i / 196].map(|k| line[k])).collect();
    let distances: [fn(&Point) -> f64; 3] = [|p| p[0], |p| p.iter().sum(), |p| p.iter().map(|x| x * x).sum()];
    for (kind, distance) in distances.iter().enumerate() {
        for (steepness, degree) in [(20.0, 9), (60.0, 8), (200.0, 6), (2000.0, 5)] {
            let weights: Vec<f64> = nodes.iter().map(|node| (-steepness * distance(node)).exp()).collect();
            assert_compresses(&format!("decay {kind}, {steepness}"), &nodes, &weights, degree);
        }
    }
}

#[test]
fn far_nodes_of_no_weight_and_signed_extraction_do_no_harm() {
    let mut random = Rng::with_seed(4);
    let mut nodes: Vec<Point> = (0..3000).map(|_| [(); 3].map(|()| random.f64())).collect();
    let mut weights: Vec<f64> = nodes.iter().map(|_| random.f64()).collect();
    nodes.extend([[1e3, 1e3, 0.0], [0.0, -1e200, 1e200]]);
    weights.extend([0.0; 2]);
    let mut options = Options::default();
    options.extraction = Extraction::PivotedQr;
    let small = compress_rule(&nodes, &weights, 6, &options).unwrap();
    assert_matches("masked", &small, &nodes[..3000], &weights[..3000], 6);
    nodes[3000..].fill([0.5; 3]);
    assert_eq!(compress_rule(&nodes, &weights, 6, &Options::default()).unwrap(), small);
}

#[test]
fn one_node_off_a_plane_is_kept() {
    let mut random = Rng::with_seed(3);
    let mut nodes: Vec<Point> = (0..30_000).map(|_| [random.f64(), random.f64(), 0.0]).collect();
    nodes[12_345][2] = 1.0;
    assert!(assert_compresses("outlier", &nodes, &vec![1.0; nodes.len()], 5).indices.contains(&12_345));
}

#[test]
fn a_grid_of_several_batches_compresses_though_no_sample_holds_its_outlier() {
    let mut nodes: Vec<Point> =
        (0..70 * 70 * 70).map(|i| [i % 70, i / 70 % 70, i / 4900].map(|k| f64::from(k) / 70.0)).collect();
    nodes.iter_mut().for_each(|node| node[2] /= 1000.0);
    nodes[200_001][2] = 1.0;
    assert_compresses("grid", &nodes, &vec![1e-7; nodes.len()], 3);
}

#[test]
fn a_rule_of_a_few_times_n_nodes_keeps_its_mass_matrix() {
    let options = Options::default();
    for degree in [6, 12] {
        let large = star_rule(&spiky_body(&mut Rng::with_seed(5), 3).polyhedron(), degree, &options).unwrap();
        let small = compress_rule(&large.nodes, &large.weights, degree, &options).unwrap().rule;
        let error = mass_error(degree, &large, &small);
        assert!(small.len() <= rule_size(degree) && error < 1e-13, "degree {degree}: {error:e}");
    }
}

#[test]
fn tensor_product_spaces_compress_also_where_they_are_nearly_dependent() {
    let mut random = Rng::with_seed(6);
    let options =
        with(|options| (options.space, options.axis_degrees) = (Space::Tensor, [Some(4), Some(2), None]));
    for thickness in [0.3, 1e-3, 1e-9, 0.0] {
        for count in [100, 6000] {
            let slab = |[u, v, w]: [f64; 3]| [u, v, 0.3 * u - 0.7 * v + thickness * w];
            let nodes: Vec<Point> = (0..count).map(|_| slab([(); 3].map(|()| random.f64()))).collect();
            let weights: Vec<f64> = nodes.iter().map(|_| random.f64() / f64::from(count)).collect();
            let small = compress_rule(&nodes, &weights, 3, &options).unwrap().rule;
            assert!(small.len() <= 5 * 3 * 4 && small.weights.iter().all(|&weight| weight > 0.0));
            for powers in (0..60).map(|k| [k % 5, k / 5 % 3, k / 15]) {
                let error = sum(&small.nodes, &small.weights, powers) - sum(&nodes, &weights, powers);
                assert!(error.abs() < 1e-14, "{thickness}, {count}, {powers:?}: {error:e}");
            }
        }
    }
}

#[test]
fn a_small_rule_comes_back_as_it_is() {
    let (nodes, weights) = ([[0.5, 0.0, 0.0], [0.0, 0.5, 0.0], [0.0, 0.0, 0.5]], [0.1, 0.0, 0.3]);
    let small = assert_compresses("small", &nodes, &weights, 2);
    assert_eq!((small.indices, small.rule.weights), (vec![0, 2], vec![0.1, 0.3]));
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let refusal = |nodes: &[Point], weights: &[f64]| {
        let error = compress_rule(nodes, weights, 1, &Options::default()).unwrap_err();
        (error.status(), error.message().starts_with("node 1 "))
    };
    let nodes = [[0.0; 3], [1.0; 3]];
    assert_eq!(refusal(&nodes, &[1.0, -1.0]), (Status::BadArgument, true));
    assert_eq!(refusal(&nodes, &[1.0, f64::NAN]), (Status::NotFinite, true));
    assert_eq!(refusal(&[[0.0; 3], [f64::INFINITY; 3]], &[1.0; 2]), (Status::NotFinite, true));
    assert_eq!(refusal(&[[0.0; 3], [1e300; 3]], &[1.0; 2]), (Status::TooLarge, true));
    assert_eq!(refusal(&nodes, &[1.0]), (Status::BadArgument, false));
    assert_eq!(refusal(&nodes, &[0.0; 2]), (Status::BadArgument, false));
    assert_eq!(refusal(&[], &[]), (Status::BadArgument, false));
}
