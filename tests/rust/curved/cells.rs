//! One isoparametric cell.

use fastrand::Rng;
use tetrafreeq::{Space, Status, mesh_geometry, mesh_refit_rules, space_exponents, validate_mesh};

use super::*;

const SHAPES: [&str; 6] = ["tri", "quad", "tet", "wedge", "hex", "pyramid"];

fn dimension_of(shape: &str) -> usize {
    if ["tri", "quad"].contains(&shape) { 2 } else { 3 }
}

/// The least of the functions that are 0 on one side of a reference cell.
fn depth(shape: &str, at: Vector) -> f64 {
    let far = match shape {
        "tet" => at.sum(),
        "tri" | "wedge" => at.z.max(at.x + at.y),
        "pyramid" => at.x.max(at.y) + at.z,
        _ => at.max(),
    };
    at.iter().take(dimension_of(shape)).fold(1.0 - far, |least, &own| least.min(own))
}

/// The monomials of a complete element.
fn powers_of(shape: &'static str, order: u32) -> impl Iterator<Item = [usize; 3]> {
    let fits = move |powers: &[usize; 3]| {
        let at = Vector::from(powers.map(|power| power as f64)) / f64::from(order);
        depth(if shape == "pyramid" { "tet" } else { shape }, at) > -1e-9
    };
    exponents(3 * order).into_iter().filter(fits)
}

fn true_rule(shape: &str, warp: &Warp, count: usize) -> Vec<(Vector, f64)> {
    let (line, mut rule) = (gauss(count), Vec::new());
    for &(c, c_weight) in if dimension_of(shape) == 3 { &line[..] } else { &[(0.0, 1.0)] } {
        for (&(a, a_weight), &(b, b_weight)) in line.iter().flat_map(|a| line.iter().map(move |b| (a, b))) {
            let [x, y] = match shape {
                "tet" => [(1.0 - b) * (1.0 - c), 1.0 - c],
                "tri" | "wedge" => [1.0 - b, 1.0],
                "pyramid" => [1.0 - c; 2],
                _ => [1.0; 2],
            };
            let at = Vector::new(a * x, b * y, c);
            rule.push((
                warp.at(at),
                a_weight * b_weight * c_weight * x * y * warp.jacobian(at).determinant().abs(),
            ));
        }
    }
    rule
}

/// Returns the number of nodes of the compact rule.
fn check(shape: &str, order: u32, nodes: &[Vector], warp: &Warp, degree: u32, options: &Options) -> usize {
    let mesh = welded(&[nodes.to_vec()], &[order], |at| warp.at(at)).unwrap();
    let powers = space_exponents(degree, options).unwrap().map(|own| own.map(|power| power as usize));
    let powers: Vec<_> = powers.filter(|own| dimension_of(shape) == 3 || own[2] == 0).collect();
    let highest = powers.iter().map(|own| own.iter().sum::<usize>()).max().unwrap();
    let truth = sums(true_rule(shape, warp, order as usize * (highest + 3) / 2 + 2).into_iter(), &powers);
    let counts = KINDS.map(|kind| {
        let name = format!("{shape} of {} nodes, {kind:?} at degree {degree}", nodes.len());
        let rules = mesh_rules(&mesh.view(), .., kind, degree, options).unwrap();
        let (nodes, weights) = rules.get(0).unwrap_or_else(|error| panic!("{name}: {error}"));
        for (found, expected) in sums(pairs(nodes, weights), &powers).iter().zip(&truth) {
            assert!((found - expected).abs() < 1e-13 * truth[0], "{name}: {found} for {expected}");
        }
        let is_sound = |(node, weight)| weight > 0.0 && depth(shape, warp.invert(node)) > 0.0;
        assert!(pairs(nodes, weights).step_by(1 + nodes.len() / 100).all(is_sound), "{name}");
        assert!(kind == Kind::Dense || nodes.len() <= powers.len(), "{name}");
        nodes.len()
    });
    counts[1]
}

#[test]
fn complete_cells_of_each_order_are_exact_with_few_nodes() {
    let random = &mut Rng::with_seed(1);
    for (shape, order) in SHAPES.into_iter().flat_map(|shape| (1..=4).map(move |order| (shape, order))) {
        for degree in [0, 1, 2, 4, 5]
            .into_iter()
            .filter(|&degree| (shape != "pyramid" || order <= 2) && (order < 3 || degree == 4))
        {
            let size = 0.16 / f64::from(order * order);
            let warp = Warp::random(powers_of(shape, order), size, dimension_of(shape), random);
            let count =
                check(shape, order, &reference_nodes(shape, order), &warp, degree, &Options::default());
            let most = [[1, 1, 4, 0, 8, 10], [1, 1, 4, 0, 13, 20]][dimension_of(shape) - 2][degree as usize];
            assert!(count <= most, "{shape} of order {order} has {count} nodes at degree {degree}");
        }
    }
    for (shape, order) in [("tri", 7), ("tet", 5), ("tet", 7)] {
        let warp = Warp::random(powers_of(shape, order), 0.004, dimension_of(shape), random);
        check(shape, order, &reference_nodes(shape, order), &warp, 1, &Options::default());
    }
}

#[test]
fn serendipity_forms_hold_their_polynomials() {
    let random = &mut Rng::with_seed(2);
    let counts = [[6, 9, 12], [8, 12, 16], [10, 16, 22], [15, 24, 33], [20, 32, 44], [13, 0, 0]];
    for (shape, counts) in SHAPES.into_iter().zip(counts) {
        for (order, count) in (2..).zip(counts).filter(|&(_, count)| count > 0) {
            let is_held = |powers: &[usize; 3]| match shape {
                "quad" | "hex" => powers.iter().filter(|&&power| power > 1).count() <= 1,
                "wedge" => powers[0] + powers[1] <= if powers[2] > 1 { 1 } else { 2 },
                _ => powers.iter().sum::<usize>() <= 2,
            };
            let warp =
                Warp::random(powers_of(shape, order).filter(is_held), 0.02, dimension_of(shape), random);
            check(shape, order, &reference_nodes(shape, order)[..count], &warp, 3, &Options::default());
        }
    }
}

#[test]
fn tensor_products_and_high_degrees() {
    let (random, mut tensor) = (&mut Rng::with_seed(3), Options::default());
    tensor.space = Space::Tensor;
    for (shape, high) in [("quad", 16), ("tri", 20), ("tet", 9), ("wedge", 7), ("hex", 7)] {
        let warp = Warp::random(powers_of(shape, 2), 0.04, dimension_of(shape), random);
        check(shape, 2, &reference_nodes(shape, 2), &warp, 2, &tensor);
        check(shape, 2, &reference_nodes(shape, 2), &warp, high, &Options::default());
    }
}

/// The cell between the paraboloids z = bend (x² + y²) and that plus `thickness`.
fn layer(thickness: f64, bend: f64, place: impl Fn(Vector) -> Vector) -> OwnedMesh {
    let lift = |at: Vector| Vector::new(at.x, at.y, bend * at.xy().norm_squared() + thickness * at.z);
    welded(&[reference_nodes("hex", 2)], &[2], |at| place(lift(at))).unwrap()
}

#[test]
fn thin_bent_layers_get_small_rules() {
    for (thickness, degree) in [(1e-1, 4), (1e-2, 2), (1e-2, 4), (1e-4, 4), (1e-8, 3), (1e-3, 6)] {
        let mesh = layer(thickness, 0.1, |at| at);
        for kind in KINDS {
            let rules = mesh_rules(&mesh.view(), .., kind, degree, &Options::default()).unwrap();
            let (nodes, weights) = rules.get(0).unwrap();
            assert!(kind != Kind::Compact || 2 * nodes.len() <= exponents(degree).len(), "{}", nodes.len());
            let height = |node: Vector| (node.z - 0.1 * node.xy().norm_squared()) / thickness;
            assert!(pairs(nodes, weights).all(|(node, _)| depth("hex", node.xy().push(height(node))) > 0.0));
            let mean = |f: &dyn Fn(Vector) -> f64| {
                pairs(nodes, weights).map(|(x, w)| w * f(x)).sum::<f64>() / thickness
            };
            assert_near(mean(&|node| node.x * node.y), 0.25, 1e-15 / thickness);
            assert_near(mean(&height), 0.5, 1e-14 / thickness);
        }
    }
}

#[test]
fn cells_may_be_mirrored_tiny_huge_or_far_away() {
    for (scale, shift) in [(-1.0, 0.0), (1e-90, 0.0), (1e90, 0.0), (1.0, 5e6), (1e-3, 1e3)] {
        let mesh = layer(0.5, 0.2, |at| (at * scale).add_scalar(shift));
        let within = 1e-14 + 2e-15 * shift / f64::abs(scale);
        for kind in KINDS {
            let rules = mesh_rules(&mesh.view(), .., kind, 3, &Options::default()).unwrap();
            let (nodes, weights) = rules.get(0).unwrap();
            let moment = pairs(nodes, weights)
                .map(|(node, w)| w / f64::abs(scale).powi(3) * ((node.x - shift) / scale).powi(3));
            assert_near(moment.sum(), 0.125, within);
        }
        assert!(face_rules(&mesh.view(), .., 3, &Options::default()).unwrap().failures.is_empty());
    }
}

fn status_of(shape: &str, order: u32, change: impl Fn(&mut Vec<Vector>)) -> Result<f64, (Status, String)> {
    let mut nodes = reference_nodes(shape, order);
    change(&mut nodes);
    let mesh = welded(&[nodes], &[order], |at| at).unwrap();
    let rules = mesh_rules(&mesh.view(), .., Kind::Default, 2, &Options::default()).unwrap();
    rules
        .get(0)
        .map(|(_, weights)| weights.iter().sum())
        .map_err(|error| (error.status(), error.message().into()))
}

#[test]
fn a_jacobian_that_changes_sign_fails_and_one_that_touches_zero_does_not() {
    let assert_folded = |outcome: Result<f64, (Status, String)>| {
        let (status, message) = outcome.unwrap_err();
        assert!(status == Status::SelfIntersection && message.contains("Jacobian changes sign"), "{message}");
    };
    // At a quarter of its edge, a node makes the Jacobian vanish at the corner.
    for (shape, node, volume) in [("tri", 3, 0.5), ("tet", 4, 1.0 / 6.0), ("hex", 8, 1.0)] {
        assert_near(status_of(shape, 2, |nodes| nodes[node].x = 0.25).unwrap(), volume, 1e-14);
        assert_folded(status_of(shape, 2, |nodes| nodes[node].x = 0.25 - 1e-6));
    }
    assert_folded(status_of("quad", 1, |nodes| nodes[2] = Vector::new(0.4, 0.4, 0.0)));
    assert_folded(status_of("hex", 1, |nodes| nodes[6] = Vector::repeat(0.6)));
    assert_folded(status_of("tet", 2, |nodes| nodes.swap(8, 9)));
    // This fold lies between the nodes, where x' = (x - 0.42)² - dip is negative.
    let dipped = |dip: f64| {
        status_of("hex", 3, |nodes| {
            nodes.iter_mut().for_each(|node| node.x = (node.x - 0.42).powi(3) / 3.0 - dip * node.x)
        })
    };
    assert_folded(dipped(1e-6));
    assert_near(dipped(-1e-6).unwrap(), (0.58_f64.powi(3) + 0.42_f64.powi(3)) / 3.0 + 1e-6, 1e-14);
}

#[test]
fn a_hexahedron_may_collapse_to_a_wedge() {
    let nodes: Vec<_> =
        reference_nodes("hex", 2).iter().map(|at| Vector::new(at.x * (1.0 - at.y), at.y, at.z)).collect();
    let mesh = welded(&[nodes], &[2], |at| Vector::new(at.x, at.y + at.z * at.z / 4.0, at.z)).unwrap();
    assert_eq!(mesh.view().face_count(), 5);
    assert_near(validate_mesh(&mesh.view(), &Options::default()).unwrap().volume, 0.5, 1e-14);
    assert_divergence_theorem(&mesh, 3);
}

#[test]
fn a_straight_cell_has_the_rule_of_a_flat_one() {
    let [flat, straight] =
        [1, 3].map(|order| welded(&[reference_nodes("tet", order)], &[order], |at| at * 0.7).unwrap());
    let [flat, straight] =
        [flat, straight].map(|mesh| mesh_rules(&mesh.view(), .., Kind::Compact, 4, &Options::default()));
    assert_eq!(flat.unwrap().nodes, straight.unwrap().nodes);
}

#[test]
fn rules_follow_a_cell_that_bends() {
    let ([before, after], options) = ([0.1, 0.12].map(|bend| layer(0.6, bend, |at| at)), Options::default());
    let old = mesh_rules(&before.view(), .., Kind::Compact, 4, &options).unwrap();
    let new =
        mesh_refit_rules(&after.view(), .., 4, (&old.nodes, &old.weights, &old.offsets), &options).unwrap();
    let (nodes, weights) = new.get(0).unwrap();
    assert_eq!(nodes.len(), old.nodes.len());
    let centroid = mesh_geometry(&after.view(), .., &options).unwrap().cell_centroid[0];
    assert_near(centroid[2], 0.3 + 0.08, 1e-14);
    assert_near(pairs(nodes, weights).map(|(node, weight)| weight * node.z).sum(), 0.6 * 0.38, 1e-14);
}

#[test]
fn bad_orders_and_counts_name_their_cell() {
    let cell = [reference_nodes("tet", 2)];
    for (orders, words) in [
        (&[3][..], "cell 0: it has 10 nodes"),
        (&[0], "order is 0"),
        (&[11], "1 to 10"),
        (&[2, 2], "2 orders"),
    ] {
        let error = welded(&cell, orders, |at| at).unwrap_err();
        assert!(error.status() == Status::BadArgument && error.message().contains(words), "{error}");
    }
    assert_eq!(status_of("tet", 2, |nodes| nodes[7].x = f64::NAN).unwrap_err().0, Status::NotFinite);
}

#[test]
fn the_box_reaches_a_peak_that_is_not_beside_the_highest_node() {
    let tops = [[1.08, 1.08, 1.1], [0.92, 1.1, 1.04], [0.96, 1.04, 1.1]];
    let basis = |t: f64| [(1.0 - t) * (1.0 - 2.0 * t), 4.0 * t * (1.0 - t), t * (2.0 * t - 1.0)];
    let top =
        |x: f64, y: f64| (0..9).map(|k| tops[k / 3][k % 3] * basis(x)[k / 3] * basis(y)[k % 3]).sum::<f64>();
    let lift = |at: Vector| Vector::new(at.x, at.y, at.z * top(at.x, at.y));
    let mesh = welded(&[reference_nodes("hex", 2)], &[2], lift).unwrap();
    let samples = (0..401 * 401).map(|k| top(f64::from(k / 401) / 400.0, f64::from(k % 401) / 400.0));
    let found = validate_mesh(&mesh.view(), &Options::default()).unwrap();
    assert_near(found.high[2], samples.fold(0.0, f64::max), 1e-6);
}
