//! The cells of meshes and of cut grids.

use fastrand::Rng;
use tetrafreeq::{
    EdgeKind, Kind, Options, Progress, Space, Workspace, cut_grid, grid_rules, grid_surface_rules,
    mesh_moments, mesh_rules, rule,
};

use super::surfaces::potential;
use super::{Scene, assert_close, with_source};
use crate::support::meshes::hexahedra;
use crate::support::{Body, Point, Vector, boxes, cut_cell, random_rotation};

/// The integral of 1 / |x - source| over a solid with outward planar faces, by the divergence theorem.
fn solid_potential(body: &Body, source: Point) -> f64 {
    let of_triangle = |corners @ [a, b, c]: [Vector; 3]| {
        let height = (b - a).cross(&(c - a)).normalize().dot(&(a - Vector::from(source)));
        height / 2.0 * potential(&corners.map(Point::from), source)
    };
    body.fans().map(of_triangle).sum::<f64>().abs()
}

#[test]
fn the_cut_cells_of_a_turned_box_add_up_to_it() {
    let random = &mut Rng::with_seed(1);
    let (block, planes) = ([[-0.6, -0.7, -0.8], [0.9, 0.7, 0.6]], [-1.5, -0.4, 0.0, 0.3, 1.5]);
    let cases = [
        ([0.0; 3], -2.5),
        (block[1], -1.0),
        ([0.9, 0.1, 0.2], -2.0),
        ([1.0, 0.2, 0.1], -4.0),
        ([0.1, 0.1, 0.1], 1.0),
    ];
    for (index, (source, power)) in cases.into_iter().enumerate() {
        let scene = Scene { turn: random_rotation(random), ..Scene::new(&[block], source, power, 3) };
        let grid =
            cut_grid(&boxes(&[block]).rotated(scene.turn).polyhedron(), [&planes; 3], &scene.options())
                .unwrap();
        let kind = [Kind::Default, Kind::Compact, Kind::Dense][index % 3];
        let made = grid_rules(&grid, .., kind, 3, true, &scene.options()).unwrap();
        assert!(
            made.failures.is_empty() && made.offsets.windows(2).all(|ends| ends[1] - ends[0] <= 20),
            "{:?}",
            made.failures
        );
        scene.assert_valid(&made.nodes, &made.weights, 1e-13);
    }
}

#[test]
fn each_cut_cell_of_an_aligned_solid_is_exact_on_its_tensor_space() {
    // The source is in the notch, on planes of the grid.
    let blocks = [[[0.0; 3], [2.0, 0.75, 1.0]], [[0.0, 0.75, 0.0], [0.75, 2.0, 1.0]]];
    let body = crate::support::prism(
        &[[0.0, 0.0], [2.0, 0.0], [2.0, 0.75], [0.75, 0.75], [0.75, 2.0], [0.0, 2.0]],
        1.0,
    );
    let grid = cut_grid(
        &body.polyhedron(),
        [&[0.0, 0.5, 1.5, 2.5], &[0.0, 1.5, 2.5], &[-1.0, 0.5, 1.0]],
        &Options::default(),
    );
    let grid = grid.unwrap();
    for (source, power) in [([1.0, 1.0, 0.5], -3.0), ([0.75, 0.75, 0.5], -2.0)] {
        let scene = Scene { space: Space::Tensor, ..Scene::new(&blocks, source, power, 2) };
        let made = grid_rules(&grid, .., Kind::Default, 2, true, &scene.options()).unwrap();
        assert_eq!(made.failures, []);
        scene.assert_valid(&made.nodes, &made.weights, 5e-14);
        let (nodes, weights) = made.get(6).unwrap();
        Scene { blocks: vec![[[0.0, 0.0, 0.5], [0.5, 1.5, 1.0]]], ..scene }
            .assert_valid(nodes, weights, 5e-14);
    }
}

#[test]
fn a_grid_has_the_potentials_of_a_solid_and_of_its_surface() {
    let random = &mut Rng::with_seed(2);
    let body = cut_cell(random, 10);
    let [low, high] = body.bounds();
    let planes =
        [0, 1, 2].map(|axis| [-0.1, 0.3, 0.6, 1.1].map(|share| low[axis] + share * (high[axis] - low[axis])));
    let grid =
        cut_grid(&body.polyhedron(), planes.each_ref().map(|axis| &axis[..]), &Options::default()).unwrap();
    for source in [body.vertices[body.face(0)[0]], body.centroid(), high] {
        let options = with_source(source, -1.0);
        let (volume, surface) = (
            grid_rules(&grid, .., Kind::Default, 2, true, &options).unwrap(),
            grid_surface_rules(&grid, .., 2, &options).unwrap(),
        );
        assert_close(volume.weights.iter().sum(), solid_potential(&body, source));
        assert_close(
            surface.weights.iter().sum(),
            body.fans().map(|own| potential(&own.map(Point::from), source)).sum(),
        );
        assert_close(flux(&surface, source) / 2.0, solid_potential(&body, source));
    }
}

#[test]
fn the_cells_of_a_mesh_have_the_rules_of_their_solids_on_any_threads() {
    let mesh = hexahedra(&mut Rng::with_seed(3), [3, 2, 2]);
    let mut options = with_source(mesh.vertices[17], -2.0);
    options.threads = 2;
    let made = mesh_rules(&mesh.view(), .., Kind::Default, 2, &options).unwrap();
    for cell in 0..mesh.cells.len() {
        let (body, (nodes, weights)) = (mesh.detached(cell), made.get(cell).unwrap());
        let square = |node: Point| (Vector::from(node) - Vector::from(options.source)).norm_squared();
        let plain = rule(&body.polyhedron(), 0, &Options::default()).unwrap();
        assert_close(
            nodes.iter().zip(weights).map(|(&node, weight)| weight * square(node)).sum(),
            plain.weights[0],
        );
        assert_close(weights.iter().sum(), rule(&body.polyhedron(), 0, &options).unwrap().weights[0]);
    }
    let edges = Workspace::new().edge_rules(
        &mesh.view(),
        &[[0, 1]],
        EdgeKind::Gauss,
        2,
        &options,
        &mut Progress::none(),
    );
    for error in [mesh_moments(&mesh.view(), .., .., 2, &options).err(), edges.err()] {
        assert!(error.unwrap().message().contains("cannot have a source"));
    }
}

#[test]
fn both_sides_and_the_walls_of_a_grid_in_the_plane_add_up() {
    let (corners, edges) = ([[0.1, 0.2], [1.7, 0.4], [0.9, 0.8], [0.6, 1.9]], [0, 1, 1, 2, 2, 3, 3, 0]);
    let polygon = tetrafreeq::Polygon::new(&corners, &[0, 2, 4, 6, 8], &edges);
    let lines: &[f64] = &[0.0, 0.5, 1.0, 2.0];
    let grid = cut_grid(&polygon, [lines; 2], &Options::default()).unwrap();
    for source in [[0.9, 0.8, 0.0], [0.5, 0.5, 0.0], [1.2, 1.3, 0.0]] {
        let mut options = with_source(source, -1.0);
        let inside = grid_rules(&grid, .., Kind::Default, 3, true, &options).unwrap();
        assert_close(inside.weights.iter().sum(), potential(&corners.map(|[x, y]| [x, y, 0.0]), source));
        options.side = tetrafreeq::Side::Outside;
        let outside = grid_rules(&grid, .., Kind::Compact, 3, true, &options).unwrap();
        let both = ([inside.nodes, outside.nodes].concat(), [inside.weights, outside.weights].concat());
        Scene::new(&[[[0.0; 3], [2.0, 2.0, 0.0]]], source, -1.0, 3).assert_valid(&both.0, &both.1, 5e-14);

        // The divergence of (x - p) / √r is 1.5 / √r.
        let options = with_source(source, -0.5);
        let mass: f64 = grid_rules(&grid, .., Kind::Dense, 0, true, &options).unwrap().weights.iter().sum();
        assert_close(flux(&grid_surface_rules(&grid, .., 1, &options).unwrap(), source), 1.5 * mass);

        let mut options = options;
        let walls = [tetrafreeq::Side::Inside, tetrafreeq::Side::Outside].map(|side| {
            options.side = side;
            let made = tetrafreeq::grid_wall_rules(&grid, .., Kind::Default, 2, true, &options).unwrap();
            made.weights.iter().sum::<f64>()
        });
        let blocks =
            lines.iter().flat_map(|&at| [[[at, 0.0, 0.0], [at, 2.0, 0.0]], [[0.0, at, 0.0], [2.0, at, 0.0]]]);
        let error = Scene::new(&blocks.collect::<Vec<_>>(), source, -0.5, 0).error(&[source; 2], &walls);
        assert!(error < 5e-14, "{error:e}");
    }
}

/// The sum of (x - source)·n.
fn flux(rules: &tetrafreeq::Rules<true>, source: Point) -> f64 {
    let height = |(&node, &normal): (&Point, &Point)| {
        (Vector::from(node) - Vector::from(source)).dot(&Vector::from(normal))
    };
    rules
        .nodes
        .iter()
        .zip(&rules.normals)
        .map(height)
        .zip(&rules.weights)
        .map(|(height, weight)| height * weight)
        .sum()
}
