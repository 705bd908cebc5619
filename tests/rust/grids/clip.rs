//! Solids cut by half-spaces.

use fastrand::Rng;
use tetrafreeq::{Kind, Options, OwnedSolid, Polygon, Status, clip, rule, validate};

use super::{around, cut, integral, monomial, tensor, tensor_exponents, volume_rules};
use crate::support::{Body, Vector, assortment, boxes, cases, circle, random_rotation, torus};

#[track_caller]
fn clipped(name: &str, body: &Body, half_spaces: &[[f64; 4]]) -> Option<OwnedSolid> {
    let left = clip(&body.polyhedron(), half_spaces, &Options::default());
    left.unwrap_or_else(|error| panic!("{name}, {half_spaces:?}: {error}"))
}

fn volume_and_area(solid: &Option<OwnedSolid>) -> [f64; 2] {
    let Some(solid) = solid else { return [0.0; 2] };
    let properties = validate(&solid.polyhedron(), &Options::default()).unwrap();
    [properties.volume, properties.area]
}

#[test]
fn a_cube_keeps_its_faces_whole() {
    let cube = boxes(&[[[0.0; 3], [1.0; 3]]]);
    let left = clipped("cube", &cube, &[[2.0, 2.0, 2.0, 5.0]]);
    assert!((volume_and_area(&left)[0] - 47.0 / 48.0).abs() < 1e-15);
    assert_eq!(left.map(|solid| (solid.vertices.len(), solid.face_offsets.len() - 1)), Some((10, 7)));
    for half_spaces in [&[][..], &[[1.0, 0.0, 0.0, 1.0]], &[[1e-300, 0.0, 0.0, 1e300]]] {
        assert!((volume_and_area(&clipped("cube", &cube, half_spaces))[0] - 1.0).abs() < 1e-15);
    }
    assert_eq!(clipped("cube", &cube, &[[1.0, 1.0, 0.0, 0.0]]), None);
    assert_eq!(clipped("cube", &cube, &[[1.0, 0.0, 0.0, 0.5], [-1.0, 0.0, 0.0, -0.5]]), None);
}

#[test]
fn a_cap_with_holes_covers_just_the_solid() {
    let mut body = boxes(&[[[0.0; 3], [7.0, 5.0, 2.0]]]);
    for place in 0..6 {
        let (x, y) = (f64::from(1 + place % 3 * 2), f64::from(1 + place / 3 * 2));
        body = body.joined(&boxes(&[[[x, y, 0.5], [x + 1.0, y + 1.0, 1.5]]]), -1);
    }
    let [volume, area] = volume_and_area(&clipped("cavities", &body, &[[0.0, 0.0, 1.0, 1.0]]));
    assert!((volume - 32.0).abs() < 1e-13 && (area - 106.0).abs() < 1e-13, "{volume}, {area}");
}

/// The planes pass through vertices, or miss them by anything from a rounding error up.
#[test]
fn the_two_sides_of_a_plane_add_up() {
    for seed in 0..3 {
        let mut random = Rng::with_seed(seed);
        let mut bodies: Vec<_> =
            assortment(&mut random).into_iter().map(|(name, body)| (name.into(), body)).collect();
        bodies.extend(
            cases().into_iter().filter(|case| case.expected.is_some()).map(|case| (case.name, case.body)),
        );
        bodies.push(("torus".into(), torus(200)));
        for (name, body) in &bodies {
            let volume = validate(&body.polyhedron(), &Options::default()).unwrap().volume;
            let [low, high] = body.bounds().map(Vector::from);
            for trial in 0..8 {
                let entry =
                    |_, _| if trial % 2 == 0 { f64::from(random.i32(-1..=1)) } else { random.f64() - 0.5 };
                let normal = Some(Vector::from_fn(entry)).filter(|n| n.amax() > 0.0).unwrap_or(Vector::z());
                let vertex = body.vertices[body.indices[random.usize(..body.indices.len())] as usize];
                let miss =
                    if trial < 2 { 0.0 } else { (random.f64() - 0.5) * 10.0_f64.powf(-16.0 * random.f64()) };
                let offset = normal.dot(&Vector::from(vertex)) + miss * (high - low).max();
                let side = |sign: f64| {
                    let half_space = [normal.x, normal.y, normal.z, offset].map(|entry| sign * entry);
                    volume_and_area(&clipped(name, body, &[half_space]))[0]
                };
                let error = (side(1.0) + side(-1.0)) / volume - 1.0;
                assert!(error.abs() < 1e-13 + 64.0 * body.rounding_at(volume), "{name}, {trial}: {error:e}");
            }
        }
    }
}

/// The two ways share no clipping.
#[test]
fn a_solid_clipped_to_a_cell_has_the_cell_s_integrals() {
    let body = torus(150);
    let grid = cut(&body, &around(&body, 3));
    let rules = volume_rules(&grid, Kind::Default, 2, &tensor());
    for cell in 0..27 {
        let [low, high] = grid.cell_bounds(cell as i64).unwrap();
        let wall = |k: usize, sign: f64, at: f64| {
            [k == 0, k == 1, k == 2].map(f64::from).map(|x| x * sign).into_iter().chain([sign * at])
        };
        let walls: Vec<f64> =
            (0..3).flat_map(|k| wall(k, -1.0, low[k]).chain(wall(k, 1.0, high[k]))).collect();
        let piece = clipped("torus", &body, walls.as_chunks().0);
        let other =
            piece.map(|piece| rule(&piece.polyhedron(), 6, &Options::default()).unwrap()).unwrap_or_default();
        let (nodes, weights) = rules.get(cell).unwrap();
        for powers in tensor_exponents(2) {
            let function = |node| monomial(node, powers);
            assert!(
                (integral(nodes, weights, function) - other.integrate(function)).abs() < 1e-14,
                "cell {cell}"
            );
        }
    }
}

#[test]
fn bad_planes_are_refused() {
    let refusal = |row| clip(&torus(50).polyhedron(), &[[1.0; 4], row], &Options::default()).unwrap_err();
    assert_eq!(refusal([0.0, 0.0, 0.0, 1.0]).status(), Status::BadArgument);
    let error = refusal([1.0, f64::INFINITY, 0.0, 1.0]);
    assert!(error.status() == Status::NotFinite && error.message().starts_with("plane 1 "), "{error}");
}

/// A solid of some rounding errors passes validation, and yet has no room for nodes.
#[test]
fn dust_is_nothing_or_gets_a_rule() {
    let random = &mut Rng::with_seed(7);
    for trial in 0..150 {
        let body = boxes(&[[[0.0; 3], [1.0; 3]]]);
        let turn = random_rotation(random);
        let body = body.rotated(turn).shifted([1000.0, 2000.0, 30.0]);
        // It leaves a corner, a needle along an edge, or a film on a face.
        let normal =
            turn * Vector::from_fn(|axis, _| if axis <= trial % 3 { 0.1 + random.f64() } else { 0.0 });
        let offset = normal.dot(&Vector::from(body.vertices[0])) + 2f64.powf(-44.0 + 16.0 * random.f64());
        if let Some(dust) = clipped("cube", &body, &[[normal.x, normal.y, normal.z, offset]]) {
            rule(&dust.polyhedron(), 2 + trial as u32 % 4, &Options::default()).unwrap();
        }
    }
}

/// Tangents of the unit circle leave a regular prism.
#[test]
fn thousands_of_planes_leave_their_closed_form() {
    for count in [3, 100, 2000] {
        let tangents: Vec<_> = circle(count, 1.0).into_iter().map(|[x, y]| [x, y, 0.0, 1.0]).collect();
        let [volume, area] =
            volume_and_area(&clipped("slab", &boxes(&[[[-3.0, -3.0, 0.0], [3.0, 3.0, 1.0]]]), &tangents));
        let base = count as f64 * (std::f64::consts::PI / count as f64).tan();
        assert!(
            (volume / base - 1.0).abs() < 1e-13 && (area / base - 4.0).abs() < 1e-12,
            "{count}: {volume}"
        );
    }
}

/// The cells of a Voronoi diagram, many of whose planes meet in common edges and vertices.
#[test]
fn the_parts_nearest_to_some_sites_add_up() {
    let random = &mut Rng::with_seed(3);
    for (name, body) in assortment(random).into_iter().chain([("torus", torus(300))]) {
        let [low, high] = body.bounds().map(Vector::from);
        for is_lattice in [false, true] {
            let share = |k: usize, axis: u32| (k / 3usize.pow(axis) % 3) as f64 / 2.0;
            let mut site =
                |k| Vector::from_fn(|axis, _| if is_lattice { share(k, axis as u32) } else { random.f64() });
            let sites: Vec<Vector> = (0..27).map(|k| low + (high - low).component_mul(&site(k))).collect();
            let volumes = sites.iter().map(|own| {
                let bisector =
                    |other: &Vector| (other - own).push((other - own).dot(&(other + own)) / 2.0).into();
                let planes: Vec<_> = sites.iter().filter(|other| *other != own).map(bisector).collect();
                volume_and_area(&clipped(name, &body, &planes))[0]
            });
            let error = volumes.sum::<f64>() / body.volume() - 1.0;
            assert!(error.abs() < 1e-13 + 64.0 * body.rounding(), "{name}: {error:e}");
        }
    }
}

/// A square of side 3 with a hole of side 1 in its middle.
#[test]
fn a_polygon_is_clipped_by_lines() {
    let corners =
        [[0, 0], [3, 0], [3, 3], [0, 3], [1, 1], [2, 1], [2, 2], [1, 2]].map(|at| at.map(f64::from));
    let (offsets, ends) = ([0, 2, 4, 6, 8, 10, 12, 14, 16], [0, 1, 2, 1, 2, 3, 3, 0, 4, 5, 5, 6, 7, 6, 7, 4]);
    let (frame, options) = (Polygon::new(&corners, &offsets, &ends), Options::default());
    let area = |lines: &[[f64; 3]]| {
        let left = clip(&frame, lines, &options).unwrap_or_else(|error| panic!("{lines:?}: {error}"));
        left.map_or(0.0, |left| rule(&left.polytope(), 2, &options).unwrap().weights.iter().sum())
    };
    let strip = [[1.0, 0.0, 2.0], [-1.0, 0.0, -1.0]];
    for (lines, exact) in [
        (&[][..], 8.0),
        (&[[1.0, 1.0, 3.0]], 4.0),
        (&[[1.0, 1.0, 2.0]], 2.0),
        (&strip, 2.0),
        (&[[0.0, 1.0, 0.0]], 0.0),
    ] {
        assert!((area(lines) - exact).abs() < 1e-14, "{lines:?}");
    }
    let random = &mut Rng::with_seed(5);
    for _ in 0..300 {
        let ([a, b], [x, y]) = (circle(24, 1.0)[random.usize(..24)], corners[random.usize(..8)]);
        let d = a * x + b * y + (random.f64() - 0.5) * 10f64.powf(-18.0 * random.f64());
        assert!((area(&[[a, b, d]]) + area(&[[-a, -b, -d]]) - 8.0).abs() < 1e-12);
    }
}
