//! Solids from values at a grid's vertices.

use std::f64::consts::PI;

use fastrand::Rng;
use tetrafreeq::{Kind, Options, OwnedSolid, Status, cut_grid, level_set_solid, validate};

use super::{Planes, evenly, slices, tensor, total, volume_rules};
use crate::support::Point;

fn cube(cells: usize) -> Planes {
    [(); 3].map(|()| evenly(-1.0, 1.0, cells))
}

fn sample([x, y, z]: &Planes, mut function: impl FnMut(Point) -> f64) -> Vec<f64> {
    let vertices = z.iter().flat_map(|&z| y.iter().flat_map(move |&y| x.iter().map(move |&x| [x, y, z])));
    vertices.map(&mut function).collect()
}

#[track_caller]
fn volume_of(solid: &Option<OwnedSolid>) -> f64 {
    let mut strict = Options::default();
    strict.mend = 0.0;
    solid.as_ref().map_or(0.0, |solid| validate(&solid.polyhedron(), &strict).unwrap().volume)
}

#[track_caller]
fn volume(planes: &Planes, function: impl FnMut(Point) -> f64) -> f64 {
    volume_of(&level_set_solid(&sample(planes, function), slices(planes)).unwrap())
}

#[test]
fn the_volume_of_a_sphere_converges_at_second_order() {
    let error = |cells| volume(&cube(cells), |[x, y, z]| (x * x + y * y + z * z).sqrt() - 0.75) - 0.5625 * PI;
    let errors = [8, 16, 32].map(error);
    assert!(errors.windows(2).all(|pair| (3.7..4.3).contains(&(pair[0] / pair[1]))), "{errors:?}");
}

#[test]
fn planes_through_vertices_are_exact() {
    let planes = cube(10);
    for miss in [0.0, 1e-17, -3e-16, 1e-13, -1e-10] {
        assert!((volume(&planes, |[x, _, _]| x - 0.2 - miss) - 4.8 - 4.0 * miss).abs() < 1e-12);
        assert!((volume(&planes, |[x, y, _]| x - y - miss) - 4.0 - 4.0 * miss).abs() < 1e-12);
        assert!((volume(&planes, |[x, y, z]| x + y + z + 1.0 - miss) - 4.0 / 3.0 - 2.0 * miss).abs() < 1e-12);
    }
    assert!((volume(&planes, |[x, _, _]| -x.abs()) - 8.0).abs() < 1e-13);
    assert_eq!(volume(&planes, |[x, _, _]| x.abs()), 0.0);
}

/// The share of a tetrahedron in which a linear function is negative, by the recurrence of B-splines.
fn negative_share(sorted: &[f64]) -> f64 {
    let (low, high) = (sorted[0], sorted[sorted.len() - 1]);
    match () {
        () if low >= 0.0 => 0.0,
        () if high < 0.0 => 1.0,
        () => {
            (high * negative_share(&sorted[1..]) - low * negative_share(&sorted[..sorted.len() - 1]))
                / (high - low)
        }
    }
}

#[test]
fn zeros_and_near_zeros_give_sound_solids() {
    for seed in 0..240 {
        let (mut random, planes) = (Rng::with_seed(seed), cube(3));
        let tiny = [0.0, 1e-300, 1e-16, 1e-13, 1e-11, 1e-7][seed as usize % 6];
        let values =
            sample(&planes, |_| (2.0 * random.f64() - 1.0) * if random.u8(..3) == 0 { tiny } else { 1.0 });
        let (mut exact, mut undecided) = (0.0, 0.0);
        for first in (0..27).map(|cell| cell % 3 + cell / 3 % 3 * 4 + cell / 9 * 16) {
            let cell = [0, 1, 4, 5, 16, 17, 20, 21].map(|step| values[first + step]);
            let largest = cell.into_iter().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap();
            for [a, b] in [[1, 4], [4, 1], [1, 16], [16, 1], [4, 16], [16, 4]] {
                let mut corners = [0, a, a + b, 21].map(|step| values[first + step]);
                corners.sort_by(f64::total_cmp);
                // Values within rounding of zero may count as zero, which leaves their tetrahedron to either side.
                let share = match corners.iter().fold(0.0, |most: f64, value| most.max(value.abs())) {
                    0.0 if largest != 0.0 => f64::from(largest < 0.0),
                    ..=1e-11 if corners.iter().any(|value| value.abs() < 1e-12) => {
                        undecided += 4.0 / 27.0 / 6.0;
                        0.5
                    }
                    _ => negative_share(&corners),
                };
                exact += share * 8.0 / 27.0 / 6.0;
            }
        }
        let solid = level_set_solid(&values, slices(&planes)).unwrap().unwrap();
        let properties = validate(&solid.polyhedron(), &Options::default());
        let found = properties.unwrap_or_else(|error| panic!("seed {seed}: {error}")).volume;
        assert!((found - exact).abs() < 1e-11 + undecided, "seed {seed}: {found} for {exact}");
        let negated: Vec<f64> = values.iter().map(|value| -value).collect();
        let outside = level_set_solid(&negated, slices(&planes)).unwrap().unwrap();
        let rest = validate(&outside.polyhedron(), &Options::default()).unwrap().volume;
        assert!((found + rest - 8.0).abs() < 1e-11, "seed {seed}: {found} and {rest}");
    }
}

#[test]
fn a_box_along_the_grid_and_its_outside_are_exact() {
    let random = &mut Rng::with_seed(1);
    for cells in [8, 10, 7].repeat(20) {
        let planes = cube(cells);
        let ends = [(); 3].map(|()| {
            let low = random.usize(2..cells - 2);
            [low, random.usize(low + 1..cells - 1)].map(|plane| 2.0 * plane as f64 / cells as f64 - 1.0)
        });
        let beyond = |x: f64, [low, high]: [f64; 2]| (x - (low + high) / 2.0).abs() - (high - low) / 2.0;
        let distance = |at: Point| (0..3).map(|axis| beyond(at[axis], ends[axis])).fold(f64::MIN, f64::max);
        let exact: f64 = ends.iter().map(|[low, high]| high - low).product();
        assert!((volume(&planes, distance) - exact).abs() < 1e-13, "{cells}: {ends:?}");
        assert!((volume(&planes, |at| -distance(at)) - 8.0 + exact).abs() < 1e-13, "{cells}: {ends:?}");
    }
}

#[test]
fn values_beyond_a_band_may_be_huge_or_infinite() {
    for far in [1e30, f64::INFINITY] {
        let banded = |value: f64| if value.abs() > 0.5 { far.copysign(value) } else { value };
        assert!((volume(&cube(10), |[x, _, z]| banded(z - 0.33 - 0.2 * x)) - 5.32).abs() < 1e-13);
        assert!((volume(&cube(10), |[x, _, _]| far.copysign(x - 0.33)) - 5.2).abs() < 1e-13);
    }
}

#[test]
fn a_level_set_cuts_its_own_grid() {
    let planes = cube(6);
    let values = sample(&planes, |[x, y, z]| x * x + y * y + 0.5 * z * z - 4.0 / 9.0);
    let solid = level_set_solid(&values, slices(&planes)).unwrap();
    let grid = cut_grid(&solid.as_ref().unwrap().polyhedron(), slices(&planes), &tensor()).unwrap();
    assert!(
        (total(volume_rules(&grid, Kind::Default, 2, &tensor()).weights) - volume_of(&solid)).abs() < 1e-14
    );
}

#[test]
fn bad_values_are_refused() {
    let mut values = [1.0; 8];
    assert_eq!(level_set_solid(&values[1..], slices(&cube(1))).unwrap_err().status(), Status::BadArgument);
    values[6] = f64::NAN;
    let error = level_set_solid(&values, slices(&cube(1))).unwrap_err();
    assert!(error.status() == Status::NotFinite && error.message().contains("(0, 1, 1)"), "{error}");
}
