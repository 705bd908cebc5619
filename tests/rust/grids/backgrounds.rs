//! Whatever cuts whatever mesh, each side of each cell holds the divergence theorem, and the two add up to the cell.

use fastrand::Rng;
use nalgebra::{Matrix3, Rotation3};
use tetrafreeq::{
    Background, CellState, CutGrid, IndexBase, Kind, Options, OwnedMesh, Polygon, Rules, Side, Space,
    background_of_mesh, background_of_planes, cut_background, grid_rules, grid_surface_rules_with,
    grid_wall_rules, mesh_from_cells, mesh_from_polygons, mesh_rules,
};

use super::{evenly, total};
use crate::support::meshes::{agglomerated, brick_prisms, hexahedra};
use crate::support::{Body, Point, Vector, assortment, boxes, random_rotation, sphere, torus, voxels};

const SIDES: [Side; 2] = [Side::Inside, Side::Outside];

pub fn on(side: Side) -> Options {
    let mut options = Options::default();
    options.side = side;
    options
}

pub fn cut_on(body: &Body, background: &Background) -> CutGrid {
    cut_background(&body.polyhedron(), background, &Options::default()).unwrap()
}

/// Kuhn's six tetrahedra in each of `count`^3 cubes that fill the unit cube, with their vertices moved.
pub fn tetrahedra(count: usize, mut moved: impl FnMut(Vector) -> Vector) -> OwnedMesh {
    let line = count + 1;
    let at = |k: usize| Vector::new((k % line) as f64, (k / line % line) as f64, (k / line / line) as f64);
    let vertices: Vec<Point> = (0..line.pow(3)).map(|k| moved(at(k) / count as f64).into()).collect();
    let (steps, mut corners) = ([1, line, line * line], vec![]);
    for first in (0..vertices.len()).filter(|&k| at(k).max() < count as f64) {
        for [a, b] in [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]] {
            corners.extend(
                [0, steps[a], steps[a] + steps[b], 1 + line + line * line].map(|k| (first + k) as i64),
            );
        }
    }
    let offsets: Vec<i64> = (0..=corners.len() as i64 / 4).map(|cell| 4 * cell).collect();
    mesh_from_cells(&vertices, &offsets, &corners, IndexBase::Zero).unwrap()
}

/// The same body, moved into the box from 0.07 to 0.93.
fn within_unit_cube(body: Body) -> Body {
    let [low, high] = body.bounds().map(Vector::from);
    body.shifted((-low).into()).scaled((high - low).map(|side| 0.86 / side).into()).shifted([0.07; 3])
}

/// Holds each side of each cell to the divergence theorem at degree 2, within `limit` times the square of the cell's
/// size. Returns the volumes of the two sides.
#[track_caller]
pub fn assert_closed(name: &str, grid: &CutGrid, (kind, space): (Kind, Space), limit: f64) -> [f64; 2] {
    let (count, dimension) = (grid.states().len(), grid.background().dimension());
    let boxes: Vec<[Vector; 2]> =
        (0..count).map(|c| grid.cell_bounds(c as i64).unwrap().map(Vector::from)).collect();
    let size = |cell: usize| (boxes[cell][1] - boxes[cell][0]).max();
    // The function is (1 + a . x)^2, with x over the cell's size.
    let slope = Vector::new(0.6, -0.4, 0.5);
    let linear =
        |cell: usize, node: Point| 1.0 + slope.dot(&(Vector::from(node) - boxes[cell][0])) / size(cell);
    let mut options = Options::default();
    (options.space, options.beyond) = (space, true);
    let surface = grid_surface_rules_with(grid, .., kind, &[], 2, &options).unwrap();
    let flat = grid_rules(grid, .., Kind::Dense, 0, true, &on(Side::Outside)).unwrap().negligible;
    SIDES.map(|side| {
        options.side = side;
        let pieces = grid_rules(grid, .., kind, 2, true, &options).unwrap();
        // The fan of a warped wall may fold, which cancels in fluxes.
        let mut lenient = options;
        lenient.mend = 0.5;
        let walls = grid_wall_rules(grid, .., kind, 2, true, &lenient).unwrap();
        assert_eq!([&pieces.failures[..], &walls.failures, &surface.failures].concat(), [], "{name}");
        assert!(
            [&pieces.weights, &walls.weights, &surface.weights]
                .iter()
                .all(|own| own.iter().all(|&w| w > 0.0))
        );
        let mut defects = vec![Vector::zeros(); count];
        let mut add_flux = |rules: &Rules<true>, node: usize, cell: usize, sign: f64| {
            let value = linear(cell, rules.nodes[node]).powi(2);
            defects[cell] += Vector::from(rules.normals[node]) * (sign * rules.weights[node] * value);
        };
        for wall in 0..grid.background().wall_count() {
            for (cell, sign) in grid.wall_cells(wall as i64).unwrap().into_iter().zip([1.0, -1.0]) {
                for node in (walls.offsets[wall]..walls.offsets[wall + 1]).filter(|_| cell.is_some()) {
                    add_flux(&walls, node, cell.unwrap() as usize, sign);
                }
            }
        }
        for cell in 0..count {
            for node in surface.offsets[cell]..surface.offsets[cell + 1] {
                match (side, surface.beyond[node]) {
                    (Side::Inside, _) => add_flux(&surface, node, cell, 1.0),
                    (_, -1) => {}
                    (_, beyond) => add_flux(&surface, node, beyond as usize, -1.0),
                }
            }
        }
        // A flat cell has neither volume nor all of its walls.
        let is_flat = |cell: usize| grid.states()[cell] != CellState::Cut && flat.contains(&cell);
        for (cell, flux) in defects.into_iter().enumerate().filter(|(cell, _)| !is_flat(*cell)) {
            let (nodes, weights) = pieces.get(cell).unwrap();
            let mean = total(nodes.iter().zip(weights).map(|(&node, weight)| weight * linear(cell, node)));
            let error = (flux - slope * (2.0 * mean / size(cell))).rows(0, dimension).amax();
            let error = error / size(cell).powi(dimension as i32 - 1);
            assert!(error <= limit, "{name}, {side:?} of cell {cell}: the flux is off by {error:e}");
            assert!(kind == Kind::Dense || weights.len() <= 27, "{name}, cell {cell}");
        }
        total(pieces.weights)
    })
}

const PLAIN: (Kind, Space) = (Kind::Default, Space::Total);

#[track_caller]
fn assert_near(name: &str, found: [f64; 2], expected: [f64; 2], limit: f64) {
    assert!((0..2).all(|k| (found[k] - expected[k]).abs() <= limit), "{name}: {found:?} for {expected:?}");
}

#[test]
fn random_solids_in_convex_nonconvex_and_warped_cells() {
    let random = &mut Rng::with_seed(1);
    let fine = hexahedra(random, [3, 2, 2]);
    let others =
        [hexahedra(random, [2, 2, 3]), brick_prisms(random, [4, 3, 2]), agglomerated(random, fine, 3)];
    let simplices = tetrahedra(2, |point| point.map(|x| x * (1.3 - 0.3 * x)));
    let meshes = others.iter().map(|own| own.view()).chain([simplices.view()]);
    let meshes: Vec<_> =
        meshes.map(|mesh| (mesh, background_of_mesh(&mesh, &Options::default()).unwrap())).collect();
    let kinds =
        [PLAIN, (Kind::Compact, Space::Total), (Kind::Dense, Space::Total), (Kind::Default, Space::Tensor)];
    for (place, (name, body)) in assortment(random).into_iter().enumerate() {
        let body = within_unit_cube(body);
        for (number, (mesh, background)) in meshes.iter().enumerate() {
            let (name, grid) = (format!("{name} in mesh {number}"), cut_on(&body, background));
            let volumes = assert_closed(&name, &grid, kinds[(place + number) % 4], 1e-13);
            assert_near(&name, volumes, [body.volume(), 1.0 - body.volume()], 1e-14);
            let whole = mesh_rules(mesh, .., Kind::Dense, 0, &Options::default()).unwrap();
            let [inner, outer] =
                SIDES.map(|side| grid_rules(&grid, .., Kind::Default, 1, true, &on(side)).unwrap());
            assert!(inner.nodes.iter().all(|&node| body.is_inside(node)), "{name}");
            assert!(outer.nodes.iter().all(|&node| !body.is_inside(node)), "{name}");
            for cell in 0..mesh.cell_count() {
                let [inner, outer, whole] =
                    [&inner, &outer, &whole].map(|own| own.get(cell).unwrap().1.iter().sum::<f64>());
                let share = grid.fraction(cell as i64).unwrap();
                assert_near(&name, [inner, outer], [share * whole, (1.0 - share) * whole], 1e-14);
            }
        }
    }
}

#[test]
fn a_cartesian_grid_holds_the_theorem_too() {
    let random = &mut Rng::with_seed(2);
    let background =
        background_of_planes(&[&[0.0, 0.3, 0.5, 1.0], &evenly(0.0, 1.0, 2), &evenly(0.0, 1.0, 4)]).unwrap();
    let flush = boxes(&[[[0.0, 0.0, 0.25], [0.5, 0.7, 0.5]], [[0.3, 0.2, 0.5], [0.9, 1.0, 1.0]]]);
    let bodies = assortment(random).into_iter().map(|(name, body)| (name, within_unit_cube(body)));
    for (name, body) in bodies.chain([("flush", flush)]) {
        let volumes = assert_closed(name, &cut_on(&body, &background), PLAIN, 1e-13);
        assert_near(name, volumes, [body.volume(), 1.0 - body.volume()], 1e-14);
    }
}

/// The solid's faces lie in walls, exactly or but for rounding, and no cell is cut.
#[test]
fn solids_that_are_made_of_cells() {
    let random = &mut Rng::with_seed(3);
    for step in 0..12 {
        let turn = if step == 0 { Matrix3::identity() } else { random_rotation(random) };
        let (scale, shift) = ([1.0, 1e-80, 1e80][step % 3], if step % 4 == 3 { 1e5 } else { 0.0 });
        let body = voxels(random, 5);
        let [low, high] = body.bounds().map(Vector::from);
        let (cells, volume) = ((high - low).max() as usize + 2, body.volume() * scale * scale * scale);
        let body = body.rotated(turn).shifted([shift; 3]).scaled([scale; 3]);
        let mesh = tetrahedra(cells, |at| {
            (turn * (at * cells as f64 + low.add_scalar(-1.0))).add_scalar(shift) * scale
        });
        let (name, grid) = (
            format!("step {step}"),
            cut_on(&body, &background_of_mesh(&mesh.view(), &on(Side::Inside)).unwrap()),
        );
        assert!(grid.cells(CellState::Cut).eq([]) && grid.cells(CellState::Inside).count() == 30, "{name}");
        assert!(grid.surface_cells().all(|cell| grid.states()[cell as usize] == CellState::Inside), "{name}");
        let limit = 1e-13 + 1e-14 * shift;
        assert!((assert_closed(&name, &grid, PLAIN, limit)[0] / volume - 1.0).abs() < limit, "{name}");
    }
}

/// Between lying in the walls and crossing them clearly, no area and no volume is lost.
#[test]
fn a_box_that_is_turned_from_one_rounding_error_up() {
    let random = &mut Rng::with_seed(4);
    let turn = random_rotation(random);
    let mesh = tetrahedra(3, |at| turn * at * 3.0);
    let background = background_of_mesh(&mesh.view(), &Options::default()).unwrap();
    for step in 0..24 {
        let angle = f64::EPSILON * 2.0_f64.powf(48.0 * (f64::from(step) / 23.0).powi(2));
        let nudge = Rotation3::new(Vector::from_fn(|_, _| angle * (random.f64() - 0.5))).into_inner();
        let body = boxes(&[[[1.0; 3], [2.0, 2.0, 2.5]]]).rotated(turn * nudge);
        let (grid, options) = (cut_on(&body, &background), Options::default());
        let volumes = SIDES.map(|side| grid_rules(&grid, .., Kind::Default, 2, true, &on(side)).unwrap());
        let surface = grid_surface_rules_with(&grid, .., Kind::Default, &[], 2, &options).unwrap();
        assert_eq!(
            [&volumes[0].failures[..], &volumes[1].failures, &surface.failures].concat(),
            [],
            "step {step}"
        );
        for cell in grid.surface_cells().map(|cell| cell as usize) {
            assert!(!volumes[0].get(cell).unwrap().1.is_empty(), "step {step}: cell {cell} has only surface");
        }
        assert_near(&format!("step {step}"), volumes.map(|own| total(own.weights)), [1.5, 25.5], 2e-13);
        assert!((total(surface.weights) - 8.0).abs() < 2e-13, "step {step}");
    }
}

/// Four cubes of side 1 under one of side 2.
fn octree(turn: Matrix3<f64>) -> Background {
    let corners = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
    let cubes = [([0, 0, 0], 1), ([1, 0, 0], 1), ([0, 1, 0], 1), ([1, 1, 0], 1), ([0, 0, 1], 2)];
    let numbers = cubes.map(|(low, side)| {
        corners.map(|corner| (0..3).map(|k| (low[k] + side * corner[k]) << (2 * k)).sum::<i64>())
    });
    let vertices: Vec<Point> =
        (0..64).map(|at| (turn * Vector::from_fn(|k, _| f64::from((at >> (2 * k)) & 3))).into()).collect();
    let mesh = mesh_from_cells(&vertices, &[0, 8, 16, 24, 32, 40], numbers.as_flattened(), IndexBase::Zero);
    background_of_mesh(&mesh.unwrap().view(), &Options::default()).unwrap()
}

/// The top of a box reaches from a few rounding errors up into the next cells. While those have no room for nodes, its
/// surface goes to the cells under it, which must then not have that wall as well.
#[test]
fn the_surface_of_a_film_takes_the_place_of_its_walls() {
    let (along, same) = (evenly(0.0, 2.0, 2), Matrix3::identity());
    let backgrounds = [
        background_of_planes(&[&along, &along, &along]).unwrap(),
        background_of_mesh(&tetrahedra(2, |at| 2.0 * at).view(), &Options::default()).unwrap(),
        octree(same),
    ];
    for (number, background) in backgrounds.iter().enumerate() {
        for errors in [1.0, 6.0, 20.0, 60.0, 200.0, 1000.0] {
            let body = boxes(&[[[0.3, 0.2, 0.4], [1.6, 1.7, 1.0 + errors * f64::EPSILON]]]);
            let name = format!("{errors} rounding errors in background {number}");
            assert_closed(&name, &cut_on(&body, background), PLAIN, 1e-12);
        }
    }
}

/// Rounding bends the walls of turned cubes, which moves the line where a nearly parallel face meets them.
#[test]
fn a_face_at_a_flat_angle_meets_a_bent_wall_where_it_meets_its_cells() {
    let random = &mut Rng::with_seed(10);
    for angle in [1e-11, 1e-9, 1e-7] {
        let turn = random_rotation(random);
        let mut body = boxes(&[[[0.3, 0.2, 0.4], [1.6, 1.7, 1.0]]]);
        body.vertices.iter_mut().for_each(|at| at[2] += angle * (at[0] + 0.3 * at[1] - 0.9));
        assert_closed(&format!("{angle:e}"), &cut_on(&body.rotated(turn), &octree(turn)), PLAIN, 1e-12);
    }
}

/// An edge of a sheared box crosses one of a cube, and leaves a needle with the sides `width` t and `width` (1 - t).
#[test]
fn a_needle_along_an_edge_counts_once() {
    let (random, options) = (&mut Rng::with_seed(11), Options::default());
    for width in [1e-3, 1e-5, 1e-7, 1e-9].repeat(8) {
        let (turn, mut mesh) = (random_rotation(random), crate::support::meshes::OwnedMesh::default());
        mesh.add(&boxes(&[[[0.0; 3], [1.0; 3]]]).rotated(turn));
        let mut body = boxes(&[[[-1.0; 3], [0.0, 0.0, 2.0]]]);
        for [x, y, z] in &mut body.vertices {
            (*x, *y) = (*x + width * (2.0 * *z - 0.5), *y + width * (1.5 - 2.0 * *z));
        }
        let grid = cut_on(&body.rotated(turn), &background_of_mesh(&mesh.view(), &options).unwrap());
        let rules = grid_rules(&grid, .., Kind::Default, 2, true, &options).unwrap();
        assert_eq!(rules.failures, []);
        let error = total(rules.weights) / (width * width / 12.0) - 1.0;
        assert!(error.abs() < 1e-14 / width, "{width:e}: {error:e}");
    }
}

/// In single precision the two bodies miss each other and the walls between them, on either side.
#[test]
fn a_contact_along_a_wall_leaves_that_wall_inside() {
    let random = &mut Rng::with_seed(9);
    for step in 0..8 {
        let turn = random_rotation(random);
        let background =
            background_of_mesh(&tetrahedra(2, |at| turn * at).view(), &Options::default()).unwrap();
        let body = boxes(&[[[0.1; 3], [0.7, 0.8, 0.5]], [[0.2, 0.3, 0.5], [0.9; 3]]])
            .rotated(turn)
            .in_single_precision();
        let name = format!("step {step}");
        assert_near(
            &name,
            assert_closed(&name, &cut_on(&body, &background), PLAIN, 1e-4),
            [0.336, 0.664],
            1e-6,
        );
    }
}

/// The cells of one mesh cut another, or the same, and their pieces add up to its cells.
#[test]
fn a_supermesh_loses_nothing() {
    let random = &mut Rng::with_seed(5);
    let (warped, simplices) = (hexahedra(random, [2, 2, 2]), tetrahedra(1, |at| at));
    let meshes = [warped.view(), simplices.view()];
    for [first, second] in [[0, 0], [0, 1], [1, 0], [1, 1]].map(|pair| pair.map(|k| meshes[k])) {
        let (options, mut sums) = (Options::default(), vec![0.0; second.cell_count()]);
        let background = background_of_mesh(&second, &options).unwrap();
        for cell in 0..first.cell_count() as i64 {
            let grid = cut_background(&first.cell(cell).unwrap(), &background, &options).unwrap();
            assert_closed(&format!("cell {cell}"), &grid, PLAIN, 1e-13);
            sums.iter_mut().zip(0..).for_each(|(sum, other)| *sum += grid.fraction(other).unwrap());
        }
        assert!(sums.iter().all(|sum| (sum - 1.0).abs() < 1e-13), "{sums:?}");
    }
}

#[test]
fn many_triangles_in_few_cells_and_solids_far_away() {
    let random = &mut Rng::with_seed(6);
    let background = background_of_mesh(&hexahedra(random, [2, 2, 1]).view(), &Options::default()).unwrap();
    let ball = within_unit_cube(sphere(3000));
    let volumes = assert_closed("ball", &cut_on(&ball, &background), PLAIN, 1e-13);
    assert_near("ball", volumes, [ball.volume(), 1.0 - ball.volume()], 1e-13);

    let (ring, shift) = (within_unit_cube(torus(400)), Vector::new(1e6, -2e6, 3e5));
    let background = background_of_mesh(&tetrahedra(4, |at| at + shift).view(), &Options::default()).unwrap();
    let volumes =
        assert_closed("ring", &cut_on(&ring.clone().shifted(shift.into()), &background), PLAIN, 1e-8);
    assert_near("ring", volumes, [ring.volume(), 1.0 - ring.volume()], 1e-9);
}

/// A corner of a large box reaches `depth` into a tetrahedron.
#[test]
fn no_piece_is_dropped_for_being_small() {
    let mesh = tetrahedra(1, |at| at);
    let background = background_of_mesh(&mesh.view(), &Options::default()).unwrap();
    for depth in [2.0_f64.powi(-10), 2.0_f64.powi(-25), 2.0_f64.powi(-40)] {
        let grid = cut_on(&boxes(&[[[1.0 - depth, 0.5, -1.0], [2.0, 0.5 + depth, depth]]]), &background);
        let rules = grid_rules(&grid, .., Kind::Default, 3, true, &Options::default()).unwrap();
        assert_eq!(grid.cells(CellState::Cut).count(), 1);
        assert!((total(rules.weights) / depth.powi(3) - 1.0).abs() < 1e-15 / depth, "{depth:e}");
    }
}

#[test]
fn a_solid_far_smaller_than_the_cells_is_divided_among_them() {
    let background = background_of_mesh(&tetrahedra(2, |at| 2.0 * at).view(), &Options::default()).unwrap();
    for middle in [[1.0, 1.0, 1.0], [1.0, 0.3, 0.4]] {
        for radius in [1e-6, 1e-9, 1e-12] {
            let [low, high] = [-radius, radius].map(|step| middle.map(|x| x + step));
            let grid = cut_on(&boxes(&[[low, high]]), &background);
            let rules = grid_rules(&grid, .., Kind::Default, 2, true, &Options::default()).unwrap();
            assert_eq!(rules.failures, []);
            let volume = (Vector::from(high) - Vector::from(low)).product();
            assert!((total(rules.weights) / volume - 1.0).abs() < 1e-15 / radius, "{middle:?}, {radius:e}");
        }
    }
}

#[test]
fn specks_in_far_corners_of_one_cell_keep_their_digits() {
    let (random, options) = (&mut Rng::with_seed(8), Options::default());
    for depth in [1e-2, 1e-4, 1e-6] {
        let turn = random_rotation(random);
        let cell = boxes(&[[[0.0; 3], [1.0; 3]]]).rotated(turn);
        let mut mesh = crate::support::meshes::OwnedMesh::default();
        mesh.add(&cell);
        let specks = boxes(&[[[-1.0; 3], [depth; 3]], [[1.0 - depth; 3], [2.0; 3]]]).rotated(turn);
        let grid = cut_on(&specks, &background_of_mesh(&mesh.view(), &options).unwrap());
        let rules = grid_rules(&grid, .., Kind::Default, 3, true, &options).unwrap();
        assert_eq!(rules.failures, []);
        assert!((total(rules.weights) / (2.0 * depth.powi(3)) - 1.0).abs() < 4e-15 / depth, "{depth:e}");
    }
}

/// They share corners, and from there their edges run along each other.
#[test]
fn rectangles_that_touch_are_one_polygon() {
    let ends =
        [[3, 6, 5, 7], [3, 2, 4, 4], [1, 1, 5, 2], [1, 4, 4, 6], [5, 1, 7, 6], [1, 6, 3, 7], [4, 2, 5, 4]];
    let corners =
        ends.map(|[a, b, c, d]| [[a, b], [c, b], [c, d], [a, d]].map(|at| at.map(f64::from))).concat();
    let edges: Vec<i64> = (0..7).flat_map(|k| [3, 0, 1, 2, 0, 1, 2, 3].map(|end| 4 * k + end)).collect();
    let offsets: Vec<i64> = (0..=28).map(|edge| 2 * edge).collect();
    let background = background_of_planes(&[&evenly(0.0, 8.0, 2), &evenly(0.0, 8.0, 4)]).unwrap();
    let grid =
        cut_background(&Polygon::new(&corners, &offsets, &edges), &background, &Options::default()).unwrap();
    assert_near("rectangles", assert_closed("rectangles", &grid, PLAIN, 1e-13), [28.0, 36.0], 1e-13);
}

#[test]
fn polygons_in_grids_and_meshes() {
    let random = &mut Rng::with_seed(7);
    let vertices = [[0, 0], [2, 0], [4, 0], [2, 1], [1, 2], [4, 2], [3, 3], [0, 4], [2, 4], [4, 4]];
    let vertices = vertices.map(|at| at.map(|x| f64::from(x) / 4.0));
    let corners = [0, 1, 3, 4, 8, 7, 1, 2, 5, 6, 3, 3, 6, 8, 4, 5, 9, 8, 6];
    let mesh = mesh_from_polygons(&vertices, &[0, 6, 11, 15, 19], &corners, IndexBase::Zero).unwrap();
    let backgrounds = [
        background_of_mesh(&mesh.view(), &Options::default()).unwrap(),
        background_of_planes(&[&evenly(0.0, 1.0, 20), &evenly(0.0, 1.0, 4)]).unwrap(),
    ];
    for step in 0..24 {
        // A star with a hole. Every other one has its corners on the lines of the grid.
        let count = 5 + 2 * step as usize;
        let mut ring = |count: usize, low: f64, high: f64| -> Vec<[f64; 2]> {
            let corner = |k: usize| {
                let (angle, radius) =
                    (k as f64 / count as f64 * std::f64::consts::TAU, low + (high - low) * random.f64());
                [0.5 + radius * angle.cos(), 0.5 + radius * angle.sin()]
            };
            (0..count).map(corner).collect()
        };
        let rings = match step % 4 {
            0 => [
                vec![[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [0.75, 0.75], [0.25, 0.5]],
                vec![[0.5, 0.25], [0.7, 0.25], [0.7, 0.5]],
            ],
            _ => [ring(count, 0.25, 0.5), ring(count, 0.05, 0.15)],
        };
        let area = |ring: &Vec<[f64; 2]>| {
            total(
                ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0),
            )
        };
        let ([first, second], corners) = (rings.each_ref().map(|own| own.len() as i64), rings.concat());
        let sides =
            |start: i64, count: i64| (0..count).flat_map(move |k| [start + k, start + (k + 1) % count]);
        let edges: Vec<i64> = sides(0, first).chain(sides(first, second)).collect();
        let offsets: Vec<i64> = (0..=first + second).map(|edge| 2 * edge).collect();
        let (polygon, area) = (Polygon::new(&corners, &offsets, &edges), area(&rings[0]) - area(&rings[1]));
        let kind = (
            [Kind::Default, Kind::Compact, Kind::Dense][step as usize % 3],
            [Space::Total, Space::Tensor][step as usize / 12],
        );
        for background in &backgrounds {
            let (name, grid) =
                (format!("step {step}"), cut_background(&polygon, background, &Options::default()).unwrap());
            assert_near(&name, assert_closed(&name, &grid, kind, 1e-13), [area, 1.0 - area], 1e-14);
        }
    }
}

#[test]
fn a_huge_box_serves_as_a_half_space() {
    let (ends, options) = ([0.0, 1.0], Options::default());
    let body = boxes(&[[[-1e6; 3], [1e6, 1e6, 1.05]]]);
    let mesh = background_of_mesh(&tetrahedra(1, |at| at).view(), &options).unwrap();
    for background in [background_of_planes(&[&ends[..]; 3]).unwrap(), mesh] {
        let surface =
            grid_surface_rules_with(&cut_on(&body, &background), .., Kind::Default, &[], 1, &options);
        assert_eq!(surface.unwrap().weights, []);
    }
}
