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
        let height = |(&node, &normal): (&Point, &Point)| {
            (Vector::from(node) - Vector::from(source)).dot(&Vector::from(normal))
        };
        let flux: f64 = surface
            .nodes
            .iter()
            .zip(&surface.normals)
            .map(height)
            .zip(&surface.weights)
            .map(|(h, w)| h * w)
            .sum();
        assert_close(flux / 2.0, solid_potential(&body, source));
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
