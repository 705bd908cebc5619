//! What `validate` accepts, grids and `clip` accept: coarse data, contacts, slits and folds.

use fastrand::Rng;
use nalgebra::Rotation3;
use tetrafreeq::{Kind, Options, Progress, Workspace, rule};

use super::{around, slices, surface_rules, tensor, total, volume_rules};
use crate::support::{Body, Point, Vector, boxes, random_rotation};

/// Boxes that touch on parts of their faces, turned by a little or by much, in double or single precision or as text.
fn bricks(random: &mut Rng) -> (Vec<[Point; 2]>, Body) {
    let (mut list, mut floor) = (vec![], 0.0);
    for _ in 0..random.usize(2..5) {
        let [x, y] = [(); 2].map(|()| f64::from(random.u8(0..2)));
        let [a, b, c] = [2..6, 2..6, 1..4].map(|range| f64::from(random.u8(range)));
        list.push([[x, y, floor], [x + a, y + b, floor + c]]);
        floor += c;
    }
    let angle = if random.bool() { 2.0 } else { 10f64.powf(-3.0 - 6.0 * random.f64()) };
    let turn = Rotation3::new(Vector::from_fn(|_, _| angle * (random.f64() - 0.5)));
    let body = boxes(&list).rotated(turn.into_inner());
    let stored = match random.u8(..3) {
        0 => body,
        1 => body.in_single_precision(),
        _ => body.printed(8),
    };
    (list, stored)
}

/// An inverted corner, a dented lid, a thin warped hexahedron, or a slit along an edge. Not all can be mended.
fn defective(random: &mut Rng) -> Body {
    let mut body = boxes(&[[[0.0; 3], [1.0; 3]]]);
    let mut faces = body.faces();
    match random.u8(..4) {
        0 => body.vertices[random.usize(4..8)][2] = -0.3 * random.f64(),
        1 => {
            body.vertices.push([0.2 + 0.6 * random.f64(), 0.2 + 0.6 * random.f64(), -0.2 * random.f64()]);
            faces.splice(5.., [[4, 5, 8], [5, 7, 8], [7, 6, 8], [6, 4, 8]].map(Vec::from));
        }
        2 => body = body.scaled([1.0, 1.0, 0.05]).shaken(random, 0.04),
        _ => {
            body.vertices.push([0.45, 0.02 * (random.f64() - 0.5), 1.0 + 0.02 * (random.f64() - 0.5)]);
            faces[2].insert(3, 8);
        }
    }
    let body = body.with_faces(&faces);
    if random.bool() { body.rotated(random_rotation(random)) } else { body }
}

/// So many of those that validation mends, each with its volume.
fn mended_solids(count: usize) -> impl Iterator<Item = (Body, f64)> {
    let (mut random, mut workspace) = (Rng::with_seed(1), Workspace::new());
    let mended = std::iter::repeat_with(move || defective(&mut random)).filter_map(move |body| {
        let volume =
            workspace.validate(&body.polyhedron(), &Options::default(), &mut Progress::none()).ok()?.volume;
        (workspace.report().mended > 0.0).then_some((body, volume))
    });
    mended.take(count)
}

/// The volume that `rule` finds on both sides of a plane, and the larger share in doubt.
fn both_sides(body: &Body, normal: Vector, offset: f64) -> (f64, f64) {
    let (mut workspace, options) = (Workspace::new(), Options::default());
    [1.0, -1.0].iter().fold((0.0, 0.0), |(volume, mended), sign| {
        let half_space = [normal.x, normal.y, normal.z, offset].map(|entry| sign * entry);
        let left =
            workspace.clip(&body.polyhedron(), &[half_space], &options, &mut Progress::none()).unwrap();
        let own = left.map_or(0.0, |left| total(rule(&left.polyhedron(), 3, &options).unwrap().weights));
        (volume + own, workspace.report().mended.max(mended))
    })
}

#[test]
fn bricks_in_coarse_data_are_clipped() {
    for seed in 0..350 {
        let random = &mut Rng::with_seed(seed);
        let (_, body) = bricks(random);
        let normal =
            Vector::ith(random.usize(..3), 2.0) + Vector::from_fn(|_, _| f64::from(random.i8(-1..=1)));
        let through = Vector::from(body.vertices[random.usize(..body.vertices.len())]);
        let (volume, mended) = both_sides(&body, normal, normal.dot(&through));
        assert!((volume / body.volume() - 1.0).abs() < 1e-5 && mended < 1e-4, "{seed}: {volume}, {mended:e}");
    }
}

#[test]
fn mended_solids_are_clipped() {
    let random = &mut Rng::with_seed(2);
    for (trial, (body, volume)) in mended_solids(150).enumerate() {
        let (normal, [low, high]) = (random_rotation(random) * Vector::x(), body.bounds().map(Vector::from));
        let through = low + (high - low).map(|side| side * random.f64());
        let (found, mended) = both_sides(&body, normal, normal.dot(&through));
        assert!((found / volume - 1.0).abs() <= 1e-13 + 2.5 * mended, "{trial}: {found} for {volume}");
    }
}

#[test]
fn mended_solids_lose_no_cell() {
    for (trial, (body, volume)) in mended_solids(24).enumerate() {
        let (workspace, planes, options) = (&mut Workspace::new(), around(&body, 3 + trial % 6), &tensor());
        let grid =
            workspace.cut_grid(&body.polyhedron(), slices(&planes), options, &mut Progress::none()).unwrap();
        let inner = volume_rules(&grid, [Kind::Default, Kind::Compact][trial % 2], 2, options);
        let error = total(inner.weights.iter().copied()) / volume - 1.0;
        assert!(error.abs() <= 1e-13 + 1.5 * workspace.report().mended, "{trial}: {error:e}");
        assert!(grid.surface_cells().all(|cell| !inner.get(cell as usize).unwrap().1.is_empty()), "{trial}");
    }
}

#[test]
fn contacts_are_no_surface() {
    for seed in 0..100 {
        let (list, body) = bricks(&mut Rng::with_seed(seed));
        let sides = |[low, high]: [Point; 2]| [0, 1, 2].map(|k| high[k] - low[k]);
        let own: f64 =
            list.iter().map(|&brick| sides(brick)).map(|[a, b, c]| 2.0 * (a * b + b * c + c * a)).sum();
        let shared = |pair: &[[Point; 2]], k: usize| {
            pair[0][1][k].min(pair[1][1][k]) - pair[0][0][k].max(pair[1][0][k])
        };
        let area = own - 2.0 * list.windows(2).map(|pair| shared(pair, 0) * shared(pair, 1)).sum::<f64>();
        let found = total(surface_rules(&super::cut(&body, &around(&body, 3)), 1, &tensor()).weights);
        assert!((found / area - 1.0).abs() < 1e-5, "{seed}: {found} for {area}");
    }
}
