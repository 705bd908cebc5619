//! Labels, open patches, the numbers of walls, the boundary of a mesh, and what is refused.

use fastrand::Rng;
use tetrafreeq::{
    Background, CellState, CutGrid, Kind, Options, Polygon, Polyhedron, Rules, Side, Status,
    background_of_mesh, background_of_planes, cut_background, grid_rules, grid_surface_rules,
    grid_surface_rules_with, grid_wall_rules,
};

use super::backgrounds::{assert_closed, cut_on, on, tetrahedra};
use super::{evenly, total};
use crate::support::meshes::hexahedra;
use crate::support::{Vector, boxes, random_rotation, sphere};

/// Three ways to divide the unit cube.
fn unit_cubes() -> [Background; 3] {
    let (along, options) = (evenly(0.0, 1.0, 2), Options::default());
    [
        background_of_planes(&[&along, &along, &along]).unwrap(),
        background_of_mesh(&tetrahedra(2, |at| at).view(), &options).unwrap(),
        background_of_mesh(&hexahedra(&mut Rng::with_seed(1), [2; 3]).view(), &options).unwrap(),
    ]
}

fn labelled(grid: &CutGrid, labels: &[i64]) -> tetrafreeq::Result<Rules<true>> {
    grid_surface_rules_with(grid, .., Kind::Default, labels, 2, &Options::default())
}

#[test]
fn nothing_is_compressed_across_labels() {
    let ball = sphere(1500).scaled([0.45; 3]).shifted([0.5; 3]);
    let labels: Vec<i64> = (0..ball.face_count() as i64).map(|face| face % 3 - 1).collect();
    for background in unit_cubes() {
        let rules = labelled(&cut_on(&ball, &background), &labels).unwrap();
        for label in -1..=1 {
            let faces = (0..labels.len()).filter(|&face| labels[face] == label).map(|face| ball.face(face));
            let exact = total(faces.map(|face| {
                let [a, b, c] = <[usize; 3]>::try_from(face).unwrap().map(|k| Vector::from(ball.vertices[k]));
                (b - a).cross(&(c - a)).norm() / 2.0 * (a + b + c).x / 3.0
            }));
            let nodes = (0..rules.weights.len()).filter(|&node| rules.labels[node] == label);
            assert!(
                (total(nodes.map(|node| rules.weights[node] * rules.nodes[node][0])) - exact).abs() < 1e-14
            );
        }
    }
}

/// One is oblique, and the others lie in an inner wall and in the boundary, facing either way.
#[test]
fn an_open_patch_has_surface_rules_and_no_others() {
    let mut options = Options::default();
    options.open_patch = true;
    for background in unit_cubes() {
        for [low, high] in [[0.2, 0.8], [0.5, 0.5], [0.0, 0.0], [1.0, 1.0], [-1e-9, -1e-9]] {
            let corners = [[0.1, 0.1, low], [0.9, 0.1, high], [0.9, 0.6, high], [0.1, 0.6, low]];
            for (order, sign) in [([0, 1, 2, 3], 1.0), ([3, 2, 1, 0], -1.0)] {
                let patch = Polyhedron::new(&corners, &[0, 4], &order);
                assert!(cut_background(&patch, &background, &Options::default()).is_err());
                let grid = cut_background(&patch, &background, &options).unwrap();
                let Rules { weights, normals, labels, .. } = labelled(&grid, &[7]).unwrap();
                let flux: Vector =
                    normals.iter().zip(weights).map(|(&normal, w)| Vector::from(normal) * w).sum();
                assert!(
                    (flux * sign - Vector::new(0.5 * (low - high), 0.0, 0.4)).amax() < 1e-14,
                    "{low}: {flux}"
                );
                assert!(labels.iter().all(|&label| label == 7));
                let error = grid_rules(&grid, .., Kind::Default, 1, true, &options).unwrap_err();
                assert!(error.status() == Status::OpenSurface && error.message().contains("open patch"));
            }
        }
    }
}

#[test]
fn walls_are_numbered_axis_by_axis_and_face_outward_on_the_boundary() {
    let background = background_of_planes(&[&[0.0, 1.0, 2.0], &[0.0, 1.0], &[0.0, 1.0]]).unwrap();
    let grid = cut_on(&boxes(&[[[-1.0; 3], [1.5, 2.0, 0.25]]]), &background);
    let rules = grid_wall_rules(&grid, .., Kind::Default, 1, true, &Options::default()).unwrap();
    let areas = [0.25, 0.25, 0.0, -0.25, -0.125, 0.25, 0.125, -1.0, -0.5, 0.0, 0.0];
    assert_eq!(background.wall_count(), areas.len());
    for (wall, area) in areas.into_iter().enumerate() {
        let ((_, weights, normals), axis) = (rules.get(wall).unwrap(), (wall + 1) / 4);
        let flux = total(weights.iter().zip(normals).map(|(weight, normal)| weight * normal[axis]));
        assert!((flux - if wall == 0 { -area } else { area }).abs() < 1e-15, "wall {wall}");
    }
    let cells = [0, 1, 2].map(|wall| grid.wall_cells(wall).unwrap());
    assert_eq!(cells, [[Some(0), None], [Some(0), Some(1)], [Some(1), None]]);
    assert_eq!(grid.wall_cells(11).unwrap_err().status(), Status::BadIndex);
}

#[test]
fn a_rule_has_the_same_bits_whatever_the_threads_and_the_subset() {
    let grid = cut_on(&sphere(200).scaled([0.6; 3]).shifted([0.4; 3]), &unit_cubes()[1]);
    let (plain, some) = (on(Side::Outside), [40, 3, 3, 17, 29]);
    let mut threaded = plain;
    threaded.threads = 2;
    let cells = [
        grid_rules(&grid, .., Kind::Default, 2, true, &plain),
        grid_rules(&grid, &some, Kind::Default, 2, true, &threaded),
    ];
    let walls = [
        grid_wall_rules(&grid, .., Kind::Default, 2, true, &plain),
        grid_wall_rules(&grid, &some, Kind::Default, 2, true, &threaded),
    ];
    let (cells, walls) = (cells.map(Result::unwrap), walls.map(Result::unwrap));
    for (position, index) in some.into_iter().enumerate() {
        assert_eq!(cells[1].get(position), cells[0].get(index as usize));
        assert_eq!(walls[1].get(position), walls[0].get(index as usize));
    }
}

/// A turned cube in single precision misses the boundary of its mesh, on either side.
#[test]
fn a_face_along_the_boundary_of_a_mesh_is_kept() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..4 {
        let turn = random_rotation(random);
        let background =
            background_of_mesh(&tetrahedra(2, |at| turn * at).view(), &Options::default()).unwrap();
        let grid = cut_on(&boxes(&[[[0.0; 3], [1.0; 3]]]).rotated(turn).in_single_precision(), &background);
        assert!((total(labelled(&grid, &[]).unwrap().weights) - 6.0).abs() < 1e-5);
        let walls = grid_wall_rules(&grid, .., Kind::Default, 0, true, &Options::default()).unwrap();
        let outer =
            (0..background.wall_count()).filter(|&wall| grid.wall_cells(wall as i64).unwrap()[1].is_none());
        assert!(total(outer.flat_map(|wall| walls.get(wall).unwrap().1).copied()) < 1e-5);
    }
}

#[test]
fn an_empty_solid_leaves_all_outside() {
    for background in unit_cubes() {
        let nothing = Polyhedron::new(&[[0.0; 3]; 0], &[], &[]);
        let grid = cut_background(&nothing, &background, &Options::default()).unwrap();
        let [inside, outside] = assert_closed("nothing", &grid, Default::default(), 1e-13);
        assert!(inside == 0.0 && (outside - 1.0).abs() < 1e-14);
    }
}

#[test]
fn a_bad_cell_fails_alone_and_bad_arguments_are_named() {
    let (mut mesh, options) = (hexahedra(&mut Rng::with_seed(3), [2, 1, 1]), Options::default());
    let open = mesh.cells.get(0)[..5].to_vec();
    mesh.cells.push(open.iter().map(|&face| mesh.faces.push(mesh.faces.get(face as usize).to_vec())));
    let body = boxes(&[[[-1.0; 3], [2.0; 3]]]);
    let grid = cut_on(&body, &background_of_mesh(&mesh.view(), &options).unwrap());
    assert_eq!(grid.states(), [CellState::Inside, CellState::Inside, CellState::Cut]);
    let rules = grid_rules(&grid, .., Kind::Default, 1, true, &options).unwrap();
    assert!(rules.failures.iter().map(|own| (own.number, own.error.status())).eq([(2, Status::OpenSurface)]));
    assert!((total(rules.weights) - 1.0).abs() < 1e-15 && grid.fraction(2).unwrap().is_nan());

    let triangle = Polygon::new(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], &[0, 2, 4, 6], &[0, 1, 1, 2, 2, 0]);
    mesh.faces.items[0] = 99;
    let refusals = [
        (labelled(&grid, &[1; 5]).map(drop), Status::BadArgument, "5 labels for 6 faces"),
        (grid_surface_rules(&grid, .., 1, &on(Side::Outside)).map(drop), Status::BadOption, "one surface"),
        (
            grid_wall_rules(&grid, &[99], Kind::Default, 1, true, &options).map(drop),
            Status::BadIndex,
            "wall 99",
        ),
        (
            cut_background(&triangle, grid.background(), &options).map(drop),
            Status::BadArgument,
            "the grid has 3",
        ),
        (background_of_mesh(&mesh.view(), &options).map(drop), Status::BadIndex, "the vertex 99"),
        (background_of_planes(&[&[0.0, 1.0]]).map(drop), Status::BadArgument, "needs 2 or 3"),
    ];
    for (outcome, status, words) in refusals {
        let error = outcome.unwrap_err();
        assert!(error.status() == status && error.message().contains(words), "{error}");
    }
}
