//! Dense rules, on solids and on the pieces that a grid cuts from them.

use fastrand::Rng;
use tetrafreeq::{
    Extraction, Kind, Options, Polyhedron, Space, cut_grid, dense_rule, grid_rules, refit_rule,
    tetrahedron_rule_size,
};

use crate::support::meshes::hexahedra;
use crate::support::{Body, Vector, assortment, boxes, cut_cell, prism, random_map, random_rotation};

#[track_caller]
fn check(name: &str, body: &Body, degree: u32, options: &Options) -> usize {
    let rule =
        dense_rule(&body.polyhedron(), degree, options).unwrap_or_else(|error| panic!("{name}: {error}"));
    body.assert_exact_and_interior(name, degree, &rule.nodes, &rule.weights);
    rule.len()
}

#[test]
fn every_shape_gets_a_dense_rule_however_thin_or_distant() {
    let (random, mut options) = (&mut Rng::with_seed(1), Options::default());
    options.extraction = Extraction::PivotedQr;
    for (aspect, distance) in [(1.0, 0.0), (1e3, 0.0), (1e6, 1.0), (10.0, 1e6)] {
        for (name, body) in assortment(random) {
            let body = random_map(body, random, aspect, distance).flipped(random);
            check(name, &body, random.u32(0..=7), &options);
        }
    }
}

#[test]
fn convex_cells_get_the_cones_from_a_corner_and_star_shaped_ones_those_from_their_kernel() {
    let (random, options, each) = (&mut Rng::with_seed(2), Options::default(), tetrahedron_rule_size(5));
    let cube = boxes(&[[[0.0; 3], [1.0; 3]]]).rotated(random_rotation(random));
    assert_eq!(check("cube", &cube, 5, &options), 6 * each);
    let thin_arms = prism(&[[9., 0.], [9., 1.], [1., 1.], [1., 9.], [0., 9.], [0., 0.]], 1.0);
    assert_eq!(check("corner", &thin_arms, 5, &options) % each, 0);
    for planes in 1..40 {
        assert_eq!(check("convex", &cut_cell(random, planes), 5, &options) % each, 0);
    }
}

#[test]
fn cones_on_narrow_faces_put_no_node_on_a_face_that_the_apex_sees_edge_on() {
    let options = Options::default();
    for (far, narrow) in [(0.0, -43), (0.0, -40), (1048576.0, -27), (1048576.0, -25), (1048576.0, -22)] {
        // A Z, whose kernel lies in the plane of its two steps. Beside each step is a narrow face.
        let d = 2f64.powi(narrow);
        let lower = [[0., 1. - d], [0., 0.], [2., 0.], [2., 1.], [3., 1.]];
        let outline = [lower, lower.map(|[x, y]| [3.0 - x, 2.0 - y])].concat();
        let body = prism(&outline, 1.0).shifted([far, far, 0.0]);
        let rule = dense_rule(&body.polyhedron(), 12, &options).unwrap();
        let is_beside_steps =
            |[x, y]: [f64; 2]| (y > 1.0 + d / 1e3 || x < 2.0) && (y < 1.0 - d / 1e3 || x > 1.0);
        assert!(rule.nodes.iter().all(|node| is_beside_steps([node[0] - far, node[1] - far])), "{far}, {d}");
        body.assert_exact_and_interior("Z", 12, &rule.nodes, &rule.weights);
    }
}

#[test]
fn refitting_a_dense_rule_is_refused_with_advice() {
    let (cube, options) = (boxes(&[[[0.0; 3], [1.0; 3]]]), Options::default());
    let rule = dense_rule(&cube.polyhedron(), 3, &options).unwrap();
    let error = refit_rule(&cube.polyhedron(), 3, &rule.nodes, &rule.weights, &options).unwrap_err();
    assert!(error.message().contains("make a dense rule anew"), "{error}");
}

/// A hexahedron, as the cones from its centre to its fans.
fn with_cones(body: Body) -> Body {
    let centre = body.vertices.iter().map(|&vertex| Vector::from(vertex)).sum::<Vector>() / 8.0;
    let outward = |[a, b, c]: [Vector; 3]| {
        if (b - a).cross(&(c - a)).dot(&(a - centre)) > 0.0 { [centre, a, b, c] } else { [centre, a, c, b] }
    };
    Body::new(body.vertices.clone(), &body.faces(), body.fans().map(outward).collect())
}

#[test]
fn warped_cells_and_tensor_spaces_are_served() {
    let (random, mut tensor) = (&mut Rng::with_seed(3), Options::default());
    tensor.space = Space::Tensor;
    let mesh = hexahedra(random, [2, 2, 3]);
    for body in (0..12)
        .map(|cell| with_cones(mesh.detached(cell)))
        .chain(assortment(random).into_iter().map(|pair| pair.1))
    {
        check("warped", &body, 3, &Options::default());
        let rule = dense_rule(&body.polyhedron(), 2, &tensor).unwrap();
        let exact = body.moments(6, [0.0; 3], [1.0; 3]);
        let place = crate::support::exponents(6).iter().position(|&powers| powers == [2, 2, 2]).unwrap();
        assert!((rule.integrate(|[x, y, z]| (x * y * z).powi(2)) / exact[place] - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_pieces_of_a_grid_add_up_to_the_solid() {
    let (random, options) = (&mut Rng::with_seed(4), Options::default());
    for (name, body) in assortment(random) {
        let body = body.rotated(random_rotation(random));
        let [low, high] = body.bounds();
        let planes = [0, 1, 2].map(|k| [-0.1, 0.27, 0.52, 0.8, 1.1].map(|t| low[k] + t * (high[k] - low[k])));
        let grid = cut_grid(&body.polyhedron(), planes.each_ref().map(|axis| &axis[..]), &options).unwrap();
        let rules = grid_rules(&grid, .., Kind::Dense, 3, true, &options).unwrap();
        assert_eq!(rules.failures, []);
        body.assert_exact_and_interior(name, 3, &rules.nodes, &rules.weights);
    }
}

#[test]
fn a_chip_far_from_the_origin_keeps_the_digits_of_its_volume_in_every_kind() {
    let (far, options) = (1e6, Options::default());
    let corners = [[far; 3], [far + 1.0, far, far], [far, far + 0.7, far], [far, far, far + 0.3]];
    let solid = Polyhedron::new(&corners, &[0, 3, 6, 9, 12], &[0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]);
    let (along, across) = ([far - 1.0, far + 0.99, far + 2.0], [far - 1.0, far + 2.0]);
    let grid = cut_grid(&solid, [&along, &across, &across], &options).unwrap();
    let volume = (far + 1.0 - along[1]).powi(3) * (corners[2][1] - far) * (corners[3][2] - far) / 6.0;
    for kind in [Kind::Default, Kind::Box, Kind::Dense] {
        let rules = grid_rules(&grid, .., kind, 2, true, &options).unwrap();
        let error = rules.get(1).unwrap().1.iter().sum::<f64>() / volume - 1.0;
        assert!(error.abs() < 1e-14, "{kind:?}: {error:e}");
    }
}
