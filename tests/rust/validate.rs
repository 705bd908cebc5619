//! Every way to write down a solid is accepted, with the right measures and the right inside.

use fastrand::Rng;
use tetrafreeq::{InstructionSet, Options, Progress, Status, Workspace, contains, validate};

use crate::support::{
    Body, Point, Vector, assortment, boxes, cases, circle, cut_cell, prism, random_map, random_rotation,
    sphere, star_body, torus, voxel_cells, voxels,
};

/// Checks the volume, the centroid and random points against the body's tetrahedra.
#[track_caller]
fn assert_solid_within(name: &str, body: &Body, limit: f64, random: &mut Rng) {
    let found =
        validate(&body.polyhedron(), &Options::default()).unwrap_or_else(|error| panic!("{name}: {error}"));
    let error = (found.volume / body.volume() - 1.0).abs();
    assert!(error <= limit, "{name}: the volume is off by {error:e}, over {limit:e}");
    let error = (Vector::from(found.centroid) - Vector::from(body.centroid())).amax() / found.diameter;
    assert!(error <= limit, "{name}: the centroid is off by {error:e}, over {limit:e}");
    let mut near_the_body = || -> Point {
        let corners = body.tetrahedra[random.usize(..body.tetrahedra.len())];
        let inside =
            corners.iter().fold(corners[0], |point, corner| point.lerp(corner, 0.1 + 0.4 * random.f64()));
        (body.matrix * inside.map(|x| x + 0.6 * random.f64() - 0.3) + body.shift).into()
    };
    let points: Vec<Point> = (0..24).map(|_| near_the_body()).collect();
    let inside = contains(&body.polyhedron(), &points, &Options::default()).unwrap();
    for (&point, inside) in points.iter().zip(inside) {
        // The tetrahedra and the faces differ by the limit, so a point that near to them may be on either side.
        let nudged =
            |k: usize| Vector::from(point) + body.matrix.column(k / 2) * limit * [-30.0, 30.0][k % 2];
        let agrees =
            body.is_inside(point) == inside || (0..6).any(|k| body.is_inside(nudged(k).into()) == inside);
        assert!(agrees, "{name}: {point:?} is taken to be inside: {inside}");
    }
}

#[track_caller]
fn assert_solid(name: &str, body: &Body, random: &mut Rng) {
    assert_solid_within(name, body, 2e-14 + body.rounding(), random);
}

/// Checks the body as it is, and turned, stretched, moved, flipped and as a soup.
#[track_caller]
fn assert_solid_in_any_form(name: &str, body: &Body, random: &mut Rng) {
    assert_solid(name, body, random);
    assert_solid(&format!("{name}, flipped"), &body.clone().flipped(random), random);
    for (aspect, distance) in [(1.0, 1.0), (1e8, 1.0), (10.0, 1e6)] {
        let name = format!("{name}, at aspect {aspect:e} and distance {distance:e}");
        let mapped = random_map(body.clone(), random, aspect, distance).flipped(random).renumbered(random);
        assert_solid(&name, &mapped, random);
        let limit = 2e-14 + 3.0 * mapped.rounding();
        assert_solid_within(&format!("{name}, as a soup"), &mapped.soup(random, 3), limit, random);
    }
}

#[test]
fn the_cases_have_their_volumes_and_centroids() {
    let mut random = Rng::with_seed(1);
    for case in cases() {
        let Some((volume, centroid)) = case.expected else { continue };
        for turn in 0..20 {
            let rotation =
                if turn == 0 { nalgebra::Matrix3::identity() } else { random_rotation(&mut random) };
            let body = case.body.clone().rotated(rotation).flipped(&mut random);
            let found = validate(&body.polyhedron(), &Options::default());
            let found = found.unwrap_or_else(|error| panic!("{}: {error}", case.name));
            let limit = 2e-14 + body.rounding_at(volume);
            assert!((found.volume / volume - 1.0).abs() <= limit, "{}: volume {}", case.name, found.volume);
            let offset = Vector::from(found.centroid) - rotation * Vector::from(centroid);
            assert!(offset.amax() <= limit * found.diameter, "{}: centroid {:?}", case.name, found.centroid);
        }
    }
}

#[test]
fn random_bodies_are_accepted_in_any_form() {
    for seed in 0..25 {
        let random = &mut Rng::with_seed(seed);
        for (kind, body) in assortment(random) {
            assert_solid_in_any_form(&format!("{kind} {seed}"), &body, random);
        }
    }
}

#[test]
fn hanging_nodes_are_closed_in_any_form() {
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let body = voxels(random, 1 + seed as usize % 20).split(random);
        assert_solid_in_any_form(&format!("voxels {seed}"), &body, random);
        assert_solid_in_any_form(&format!("voxels {seed} split twice"), &body.split(random), random);
    }
}

#[test]
fn internal_faces_cancel_however_they_are_split() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let body = voxel_cells(random, 2 + seed as usize % 12);
        assert_solid_in_any_form(&format!("cells {seed}"), &body, random);
        assert_solid_in_any_form(&format!("split cells {seed}"), &body.split(random), random);
    }
}

#[test]
fn warped_internal_faces_cancel() {
    for seed in 0..20 {
        let random = &mut Rng::with_seed(seed);
        let cells = voxel_cells(random, 12);
        let bend = |&[x, y, z]: &Point| {
            [x + 0.1 * (3.0 * y * z).sin(), y + 0.1 * (2.0 * x + z).cos(), z + 0.1 * (x * y).sin()]
        };
        let body = Body::of_outward_faces(
            cells.vertices.iter().map(bend).collect(),
            &cells.faces(),
            [0.4, 0.3, 0.6],
        );
        assert_solid_in_any_form(&format!("bent cells {seed}"), &body, random);
    }
}

#[test]
fn boxes_may_touch_in_any_way() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let mut list: Vec<[Point; 2]> = vec![];
        for _ in 0..2 + seed % 14 {
            let low = [(); 3].map(|()| f64::from(random.u8(..4)));
            let high = low.map(|x| x + f64::from(random.u8(1..4)));
            if list.iter().all(|other| (0..3).any(|k| high[k] <= other[0][k] || other[1][k] <= low[k])) {
                list.push([low, high]);
            }
        }
        assert_solid_in_any_form(&format!("boxes {seed}"), &boxes(&list), random);
    }
}

#[test]
fn cavities_may_nest_and_touch_their_walls() {
    let random = &mut Rng::with_seed(2);
    let nested = (1..5).fold(cut_cell(random, 8), |body, depth| {
        body.joined(&cut_cell(random, 6).scaled([0.25f64.powi(depth); 3]), 1 - 2 * (depth % 2))
    });
    assert_solid_in_any_form("nested", &nested, random);
    let block = boxes(&[[[0.0; 3], [4.0; 3]]]);
    for low in [[1.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.0; 3]] {
        let dented = block.clone().joined(&boxes(&[[low, [2.0, 3.0, 2.0]]]), -1);
        assert_solid_in_any_form(&format!("cavity at {low:?}"), &dented, random);
    }
    let corners = [0, 3, 5, 6].map(|k| block.vertices[k]).to_vec();
    let inscribed = Body::of_outward_faces(
        corners,
        &[[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]].map(Vec::from),
        [2.0; 3],
    );
    assert_solid_in_any_form("inscribed tetrahedron", &block.joined(&inscribed, -1), random);
}

/// A strip with square holes, each reached by a bridge from the lower side or from the hole before.
fn keyhole(holes: usize, chained: bool) -> Vec<[f64; 2]> {
    let (mut outline, mut back) = (vec![[0.0, 0.0]], vec![]);
    for x in (0..holes).map(|hole| 1.0 + 2.0 * hole as f64) {
        if chained {
            outline.extend([[x, 1.0], [x, 2.0], [x + 1.0, 2.0], [x + 1.0, 1.0]]);
            back.extend([[x, 1.0], [x + 1.0, 1.0]]);
        } else {
            outline.extend([
                [x, 0.0],
                [x, 1.0],
                [x, 2.0],
                [x + 1.0, 2.0],
                [x + 1.0, 1.0],
                [x, 1.0],
                [x, 0.0],
            ]);
        }
    }
    if back.pop().is_some() {
        outline.extend(back.iter().rev().chain(&[[0.0, 0.0]]));
    }
    let end = 1.0 + 2.0 * holes as f64;
    outline.extend([[end, 0.0], [end, 3.0], [0.0, 3.0]]);
    outline
}

#[test]
fn keyholes_may_have_several_holes() {
    let random = &mut Rng::with_seed(3);
    for holes in [1, 2, 3, 12] {
        for chained in [false, true] {
            let body = prism(&keyhole(holes, chained), 1.0);
            assert!((body.volume() - (3 + 5 * holes) as f64).abs() < 1e-12);
            assert_solid_in_any_form(&format!("{holes} holes, chained: {chained}"), &body, random);
        }
    }
}

/// The outline of a tree of unit squares. It has slits, bridges to holes, and corners at which it touches itself.
fn maze(random: &mut Rng, squares: usize) -> Vec<[f64; 2]> {
    let (mut outline, mut centers) = (vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], vec![[0.5, 0.5]]);
    while centers.len() < squares {
        let side = random.usize(..outline.len());
        let (a, b) = (outline[side], outline[(side + 1) % outline.len()]);
        let [c, d] = [a, b].map(|[x, y]| [x + b[1] - a[1], y + a[0] - b[0]]);
        let center = [(a[0] + d[0]) / 2.0, (a[1] + d[1]) / 2.0];
        if !centers.contains(&center) {
            centers.push(center);
            outline.splice(side + 1..side + 1, [c, d]);
        }
    }
    outline
}

#[test]
fn faces_may_touch_themselves_in_any_way() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let body = prism(&maze(random, 2 + seed as usize % 50), 1.0);
        assert_solid_in_any_form(&format!("maze {seed}"), &body, random);
    }
}

/// A band that winds `turns` times.
fn spiral(corners: usize, turns: f64) -> Vec<[f64; 2]> {
    let at = |k: usize, offset: f64| {
        let turn = turns * k as f64 / corners as f64;
        let (y, x) = (turn * std::f64::consts::TAU).sin_cos();
        [x, y].map(|coordinate| coordinate * (1.0 + turn + offset))
    };
    (0..corners).map(|k| at(k, 0.5)).chain((0..corners).rev().map(|k| at(k, 0.0))).collect()
}

#[test]
fn nonconvex_faces_may_be_warped() {
    let random = &mut Rng::with_seed(4);
    let ell = vec![[0.0, 0.0], [3.0, 0.0], [3.0, 0.5], [0.5, 0.5], [0.5, 3.0], [0.0, 3.0]];
    for (name, outline) in [("ell", ell), ("spiral", spiral(40, 2.5)), ("keyhole", keyhole(2, false))] {
        for warp in [0.0, 1e-13, 1e-9, 1e-5, 1e-2, 0.1] {
            let flat = prism(&outline, 1.0);
            let lifted = flat.vertices.iter().map(|&[x, y, z]| [x, y, z + warp * (x * y + 5.0 * z).sin()]);
            let body = Body::of_outward_faces(lifted.collect(), &flat.faces(), [0.21, 0.23, 0.5]);
            assert_solid_in_any_form(&format!("{name} warped by {warp:e}"), &body, random);
        }
    }
}

#[test]
fn pinched_hexahedra_are_accepted() {
    let random = &mut Rng::with_seed(5);
    let cube = boxes(&[[[0.0; 3], [1.0; 3]]]);
    for pinched in 0..15 {
        let floor = [(); 4].map(|()| 0.3 * random.f64());
        let corner = |k: usize| {
            let [x, y, z] = cube.vertices[k];
            [x, y, floor[k % 4] + z * f64::from(1 - (pinched >> (k % 4) & 1)) * 0.05]
        };
        let body = Body::of_outward_faces((0..8).map(corner).collect(), &cube.faces(), [0.4, 0.45, 0.1]);
        assert_solid_in_any_form(&format!("pillars {pinched:04b}"), &body, random);
    }
}

#[test]
fn coarse_coordinates_close_and_touch_to_their_own_rounding() {
    for seed in 0..30 {
        let random = &mut Rng::with_seed(seed);
        let stacked = boxes(&[[[0.0; 3], [3.0, 3.0, 1.0]], [[1.0; 3], [2.0, 4.0, 2.0]]]);
        for (name, body) in
            [("hanging", voxels(random, 6).split(random)), ("stacked", stacked), ("cut", cut_cell(random, 9))]
        {
            let body = body.rotated(random_rotation(random)).shifted([0.1, 0.2, 0.3]);
            let (digits, single) = (7 + seed as usize % 9, f64::from(f32::EPSILON));
            for (form, coarse, error) in [
                ("single", body.clone().in_single_precision(), single),
                ("printed single", body.clone().in_single_precision().printed(9), single),
                ("printed", body.clone().printed(digits), 10f64.powi(1 - digits as i32)),
            ] {
                let limit = body.rounding() * error / f64::EPSILON;
                assert_solid_within(&format!("{name} {seed}, {form}"), &coarse, limit, random);
            }
        }
    }
}

#[test]
fn noise_may_tangle_edges_that_are_shorter_than_it() {
    let random = &mut Rng::with_seed(12);
    let at = |angle: f64| [angle.cos(), angle.sin()];
    for noise in [1e-11, 1e-8, 1e-6, 1e-5] {
        let angles = (0..18).map(|k| f64::from(k / 3) + f64::from(k % 3) * 0.2 * noise);
        let body = prism(&angles.map(at).collect::<Vec<_>>(), 1.0);
        for _ in 0..10 {
            let shaken = body.clone().rotated(random_rotation(random)).shaken(random, noise);
            assert_solid_within(&format!("noise {noise:e}"), &shaken, 10.0 * noise, random);
        }
    }
}

/// Welding them would change the faces, and the neighbour across one might not weld alike.
#[test]
fn tangled_edges_of_coarse_data_keep_the_volume_of_the_fans() {
    let random = &mut Rng::with_seed(13);
    let at = |angle: f64| [angle.cos(), angle.sin()];
    let angles = (0..18).map(|k| f64::from(k / 3) + f64::from(k % 3) * 1e-7);
    let body = prism(&angles.map(at).collect::<Vec<_>>(), 1.0);
    for _ in 0..20 {
        let shaken = body.clone().rotated(random_rotation(random)).shaken(random, 2e-7);
        for coarse in [shaken.clone().in_single_precision(), shaken.printed(7)] {
            let is_distinct = |(k, vertex)| !coarse.vertices[..k].contains(vertex);
            if coarse.vertices.iter().enumerate().all(is_distinct) {
                let fans = coarse.fans().map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum::<f64>().abs();
                let found = validate(&coarse.polyhedron(), &Options::default()).unwrap().volume;
                assert!((found / fans - 1.0).abs() < 1e-14, "{found} instead of {fans}");
            }
        }
    }
}

#[test]
fn extreme_scales_are_accepted_until_the_volume_overflows() {
    let random = &mut Rng::with_seed(6);
    let body = voxels(random, 5).split(random).rotated(random_rotation(random));
    for scale in [1e-100, 1e100] {
        assert_solid(&format!("scale {scale:e}"), &body.clone().scaled([scale; 3]), random);
    }
    for scale in [1e-310, 1e-200, 1e-110, 1e110, 1e200, 1e307] {
        let error = validate(&body.clone().scaled([scale; 3]).polyhedron(), &Options::default()).unwrap_err();
        assert_eq!(error.status(), Status::TooLarge, "{scale:e}: {error}");
    }
}

#[test]
fn specks_far_apart_are_accepted() {
    let random = &mut Rng::with_seed(11);
    for side in [1e-5, 1e-7, 1e-9] {
        let specks =
            boxes(&[[[0.0; 3], [side; 3]], [[1.0, 2.0, 3.0], [1.0, 2.0, 3.0].map(|x| x + 2.0 * side)]]);
        for body in [specks.clone(), specks.rotated(random_rotation(random)).flipped(random)] {
            let found = validate(&body.polyhedron(), &Options::default()).unwrap();
            assert!((found.volume / body.volume() - 1.0).abs() <= body.rounding(), "{side:e}");
            let probes = [[0.31, 0.43, 0.59], [0.31, 0.43, 1.2]]
                .map(|x| (body.matrix * Vector::from(x) * side).into());
            assert_eq!(
                contains(&body.polyhedron(), &probes, &Options::default()).unwrap(),
                [true, false],
                "{side:e}"
            );
        }
    }
}

#[test]
fn large_surfaces_are_accepted() {
    let random = &mut Rng::with_seed(7);
    let cylinder = prism(&circle(700, 1.0), 1.0);
    let twins = cylinder.clone().joined(&cylinder.clone().shifted([0.3, 0.1, 1.0]), 1);
    let hollow = sphere(3000).joined(&star_body(random, 12).scaled([0.5; 3]), -1);
    let coil = prism(&spiral(600, 5.0), 1.0);
    for (name, body) in [("torus", torus(3000)), ("twins", twins), ("hollow", hollow), ("coil", coil)] {
        let body = random_map(body, random, 10.0, 1.0).flipped(random);
        assert_solid(name, &body, random);
    }
}

#[test]
fn a_box_has_its_closed_form_measures() {
    let rotation = random_rotation(&mut Rng::with_seed(8));
    let body = boxes(&[[[1.0; 3], [2.0, 3.0, 4.0]]]);
    let straight = validate(&body.polyhedron(), &Options::default()).unwrap();
    assert_eq!((straight.low, straight.high), ([1.0; 3], [2.0, 3.0, 4.0]));
    let found = validate(&body.rotated(rotation).polyhedron(), &Options::default()).unwrap();
    assert!((found.area - 22.0).abs() < 1e-13 && (found.diameter - 14f64.sqrt()).abs() < 1e-14);
    let principal = nalgebra::Matrix3::from_diagonal(&Vector::new(6.5, 5.0, 2.5));
    assert!(
        (nalgebra::Matrix3::from(found.inertia) - rotation * principal * rotation.transpose()).amax() < 1e-13
    );
}

#[test]
fn the_diameter_is_that_of_all_pairs() {
    let random = &mut Rng::with_seed(9);
    for body in [sphere(1500), torus(1500), star_body(random, 15), random_map(sphere(900), random, 3.0, 1.0)]
    {
        let points: Vec<Vector> = body.vertices.iter().map(|&vertex| vertex.into()).collect();
        let longest =
            points.iter().flat_map(|p| points.iter().map(move |q| (p - q).norm())).fold(0.0, f64::max);
        let found = validate(&body.polyhedron(), &Options::default()).unwrap().diameter;
        assert!((found / longest - 1.0).abs() < 1e-15);
    }
}

#[test]
fn points_of_the_grid_are_inside_only_off_the_surface() {
    let body = boxes(&[[[0.0; 3], [2.0; 3]]]).joined(&boxes(&[[[0.5; 3], [1.0; 3]]]), -1);
    let points: Vec<Point> =
        (0..1331).map(|k| [k % 11, k / 11 % 11, k / 121].map(|i| f64::from(i - 1) / 4.0)).collect();
    let expected =
        |p: &Point| p.iter().all(|&x| 0.0 < x && x < 2.0) && !p.iter().all(|x| (0.5..=1.0).contains(x));
    for instruction_set in [InstructionSet::Best, InstructionSet::Portable] {
        let mut options = Options::default();
        options.instruction_set = instruction_set;
        let inside = contains(&body.polyhedron(), &points, &options).unwrap();
        assert_eq!(inside, points.iter().map(expected).collect::<Vec<_>>());
    }
    let near = [[1e-13, 1.0, 1.0], [-1e-13, 1.0, 1.0], [1e-13; 3], [1e300; 3]];
    assert_eq!(contains(&body.polyhedron(), &near, &Options::default()).unwrap(), [true, false, true, false]);
}

#[test]
fn the_bits_depend_neither_on_numbering_nor_on_earlier_calls() {
    let (random, mut workspace) = (&mut Rng::with_seed(10), Workspace::new());
    for case in cases() {
        let fresh = validate(&case.body.polyhedron(), &Options::default()).map_err(|error| error.status());
        for body in [case.body.clone().renumbered(random), case.body.soup(random, 0)] {
            let reused = workspace.validate(&body.polyhedron(), &Options::default(), &mut Progress::none());
            assert_eq!(reused.copied().map_err(|error| error.status()), fresh, "{}", case.name);
        }
    }
}
