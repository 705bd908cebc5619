//! Polygons, faces and edges.

use fastrand::Rng;
use tetrafreeq::{
    IndexBase, Kind, Space, Status, face_rules, face_rules_of_kind, mesh_from_polygons, polygon_rule,
    polygon_rule_of_kind, polygon_space_size,
};

use super::{Scene, assert_close, pairwise_sum, random_source, with_source};
use crate::support::meshes::OwnedMesh;
use crate::support::{Point, Vector, circle, random_rotation};

const KINDS: [Kind; 3] = [Kind::Default, Kind::Compact, Kind::Dense];

/// The integral of 1 / |x - source| over a planar loop, as a sum over its sides.
pub fn potential(corners: &[Point], source: Point) -> f64 {
    let at = |k: usize| Vector::from(corners[k % corners.len()]) - Vector::from(source);
    let normal =
        (1..corners.len()).map(|k| (at(k) - at(0)).cross(&(at(k + 1) - at(0)))).sum::<Vector>().normalize();
    let height = normal.dot(&at(0)).abs();
    let of_side = |k: usize| {
        let along = (at(k + 1) - at(k)).normalize();
        let gap = along.cross(&normal).dot(&at(k));
        let primitive = |end: Vector| {
            let (s, square) = (end.dot(&along), gap * gap + height * height);
            gap * (s / square.sqrt()).asinh() - height * (gap * s).atan2(square + height * end.norm())
        };
        if gap.abs() < 1e-15 { 0.0 } else { primitive(at(k + 1)) - primitive(at(k)) }
    };
    (0..corners.len()).map(of_side).sum()
}

fn one_face(corners: &[Point]) -> OwnedMesh {
    let mut mesh = OwnedMesh { vertices: corners.into(), ..OwnedMesh::default() };
    mesh.faces.push(0..corners.len() as i64);
    mesh
}

#[test]
fn polygons_and_faces_have_the_potential_of_the_closed_form() {
    let random = &mut Rng::with_seed(1);
    for count in [3, 4, 5, 8, 13] {
        let star = |corner: [f64; 2]| Vector::new(corner[0], corner[1], 0.0) * (0.4 + random.f64());
        let corners: Vec<Vector> = circle(count, 1.0).into_iter().map(star).collect();
        let middle = (corners[0] + corners[1]) / 2.0;
        let lifted = [Vector::new(0.1, 0.1, 1e-7), Vector::new(1.0, 2.0, -0.5)];
        for source in
            [corners[1], middle, middle * (1.0 + 1e-9), middle / 2.0, corners[2] * 1.5, lifted[0], lifted[1]]
        {
            let (turn, kind) = (random_rotation(random), KINDS[random.usize(..3)]);
            let in_space: Vec<Point> = corners.iter().map(|&corner| corner.into()).collect();
            let expected = potential(&in_space, source.into());
            let ring: Vec<[f64; 2]> = corners.iter().map(|corner| corner.xy().into()).collect();
            let made =
                polygon_rule_of_kind(&ring, &[0, count as i64], kind, 3, &with_source(source.into(), -1.0));
            assert_close(made.unwrap().integrate(|_| 1.0), expected);

            let face = one_face(&corners.iter().map(|corner| (turn * corner).into()).collect::<Vec<_>>());
            let made =
                face_rules_of_kind(&face.view(), .., kind, 3, &with_source((turn * source).into(), -1.0))
                    .unwrap();
            assert!((made.weights.iter().sum::<f64>() / expected - 1.0).abs() < 1e-13, "{count} {source}");
            assert!(
                made.normals.len() == made.nodes.len()
                    && (turn.column(2).dot(&Vector::from(made.normals[0])) - 1.0).abs() < 1e-14
            );
        }
    }
}

#[test]
fn rectangles_get_exact_rules_in_the_plane_and_as_faces() {
    let random = &mut Rng::with_seed(2);
    for turn in 0..300 {
        let block @ [_, [x, y, _]] = [[0.0; 3], [0.5 + random.f64(), 0.5 + random.f64(), 0.0]];
        let (source, power) = random_source(random, block, [1e-2, 1e-6, 1e-12][turn % 3]);
        let (mut scene, kind) =
            (Scene::new(&[block], source, power, random.u32(0..=9)), KINDS[random.usize(..3)]);
        if turn % 5 == 0 {
            (scene.space, scene.degree) = (Space::Tensor, scene.degree / 2);
        }
        let (ring, options) = ([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]], scene.options());
        let made = polygon_rule_of_kind(&ring, &[0, 4], kind, scene.degree, &options);
        let made = made.unwrap_or_else(|error| panic!("{error}: {kind:?} {scene:?}"));
        let nodes: Vec<Point> = made.nodes.iter().map(|&[x, y]| [x, y, 0.0]).collect();
        scene.assert_valid(&nodes, &made.weights, 5e-14);
        assert!(kind == Kind::Dense || made.len() <= polygon_space_size(scene.degree, &options).unwrap());

        // Swapping the axes costs no rounding.
        scene.turn = nalgebra::Matrix3::new(0.0, 0.0, -1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0);
        let face = one_face(&ring.map(|[x, y]| scene.turned([x, y, 0.0])));
        let made = face_rules_of_kind(&face.view(), .., kind, scene.degree, &scene.options()).unwrap();
        assert_eq!(made.failures, [], "{kind:?} {scene:?}");
        scene.assert_valid(&made.nodes, &made.weights, 1e-13);
    }
}

#[test]
fn a_round_spot_of_weight_on_a_thin_polygon_keeps_its_polynomials() {
    let ring =
        [[0.3847, 8e-5], [-0.02114, 9.6e-4], [-0.95462, 2.6e-4], [-0.26256, -3.2e-4], [0.15646, -1.5e-4]];
    for (degree, power) in [(10, -5.0), (11, -7.0), (16, -7.0)] {
        let mut options = with_source([-0.285, 1e-4, 2e-4], power);
        options.max_rounds = 2;
        let [small, dense] = [Kind::Default, Kind::Dense].map(|kind| {
            let made = polygon_rule_of_kind(&ring, &[0, 5], kind, degree, &options).unwrap();
            let terms = made.nodes.iter().zip(&made.weights);
            let terms: Vec<f64> =
                terms.map(|(&[_, y], w)| w * (1.0 + (y / 1e-3).powi(degree as i32))).collect();
            pairwise_sum(&terms)
        });
        assert_close(small, dense);
    }
}

#[test]
fn a_source_on_a_diagonal_or_a_hair_from_it_costs_no_digits() {
    let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    for hair in [0.0, 1e-16, 1e-14, 1e-12, 1e-8] {
        let scene = Scene::new(&[[[0.0; 3], [1.0, 1.0, 0.0]]], [0.5 + hair, 0.5, 0.0], -1.9, 4);
        let made = polygon_rule(&square, 4, &scene.options()).unwrap();
        let nodes: Vec<Point> = made.nodes.iter().map(|&[x, y]| [x, y, 0.0]).collect();
        scene.assert_valid(&nodes, &made.weights, 5e-14);
    }
}

#[test]
fn a_warped_face_is_its_fan_with_each_normal() {
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.2], [1.0, 1.0, 0.0], [0.0, 1.0, 0.3]];
    let apex = [0.5, 0.5, 0.125];
    for source in [apex, corners[1], [0.3, 0.6, 0.4]] {
        let made = face_rules(&one_face(&corners).view(), .., 2, &with_source(source, -1.0)).unwrap();
        let flux: Vector = made.weights.iter().zip(&made.normals).map(|(w, &n)| Vector::from(n) * *w).sum();
        let of_triangle = |k: usize| {
            let triangle @ [a, b, c] = [apex, corners[k], corners[(k + 1) % 4]];
            let [a, b, c] = [a, b, c].map(Vector::from);
            (b - a).cross(&(c - a)).normalize() * potential(&triangle, source)
        };
        assert!((flux - (0..4).map(of_triangle).sum::<Vector>()).norm() < 1e-13 && made.nodes.len() <= 40);
    }
}

#[test]
fn an_edge_in_the_plane_gets_the_gauss_rule_of_its_weight() {
    let random = &mut Rng::with_seed(3);
    let mesh =
        mesh_from_polygons(&[[0.0, 0.0], [1.5, 0.0], [0.0, 1.0]], &[0, 3], &[0, 1, 2], IndexBase::Zero)
            .unwrap();
    for turn in 0..300 {
        let block = [[0.0; 3], [1.5, 0.0, 0.0]];
        let (source, power) = random_source(random, block, [1e-2, 1e-6, 1e-12][turn % 3]);
        let scene = Scene::new(&[block], source, power, random.u32(0..=20));
        let made = face_rules(&mesh.view(), 0..1, scene.degree, &scene.options()).unwrap();
        scene.assert_valid(&made.nodes, &made.weights, 5e-14);
        assert!(made.nodes.len() <= scene.degree as usize / 2 + 1 && made.normals[0] == [0.0, -1.0, 0.0]);
    }
}

#[test]
fn only_the_faces_that_hold_too_strong_a_source_fail() {
    let mut mesh = one_face(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    mesh.faces = Default::default();
    for face in [[0, 1, 2], [0, 1, 3], [1, 2, 3]] {
        mesh.faces.push(face);
    }
    let made = face_rules(&mesh.view(), .., 2, &with_source([0.5, 0.0, 0.0], -2.0)).unwrap();
    let statuses = [0, 1, 2].map(|face| made.get(face).err().map(|error| error.status()));
    assert_eq!(statuses, [Some(Status::BadOption), Some(Status::BadOption), None]);
}

#[test]
fn a_group_of_faces_has_the_solid_angle_of_its_surface() {
    let mut mesh = one_face(&[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    mesh.faces = Default::default();
    for face in [[0, 1, 2], [0, 1, 3], [1, 2, 3], [0, 3, 2]] {
        mesh.faces.push(face);
    }
    let source = Vector::new(0.1, 0.2, 0.3);
    let options = with_source(source.into(), -3.0);
    let made =
        tetrafreeq::face_group_rules(&mesh.view(), &[-1, 1, 1, 1], Kind::Default, 1, &options).unwrap().rules;
    let height =
        |node: usize| (Vector::from(made.nodes[node]) - source).dot(&Vector::from(made.normals[node]));
    assert_close(
        (0..made.nodes.len()).map(|node| made.weights[node] * height(node)).sum(),
        4.0 * std::f64::consts::PI,
    );
    assert!(made.nodes.len() <= 16);
}
