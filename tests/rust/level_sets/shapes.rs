//! Shapes whose volumes and areas are known, each of a kind that is hard in its own way.

use std::f64::consts::PI;

use tetrafreeq::{CellState, Kind, Side, Space, Status, background_of_planes, grid_surface_rules};

use super::*;
use crate::support::{Vector, random_rotation};

const CENTRE: Point = [0.03, -0.05, 0.071];

fn oblique(x: Point) -> f64 {
    0.48 * x[0] + 0.6 * x[1] + 0.64 * x[2]
}

/// On so many boxes along each axis, and on their tetrahedra.
#[track_caller]
fn assert_measures(count: usize, order: u32, level_sets: &[Phi], truth: [f64; 2], tolerance: f64) {
    for (name, background) in [("boxes", boxes(count, 3)), ("tetrahedra", simplices(count, 3))] {
        let found = measures(&cut(&background, order, level_sets));
        let errors = [0, 1].map(|which| found[which] / truth[which] - 1.0);
        assert!(errors.iter().all(|error| error.abs() < tolerance), "on {name}, the errors are {errors:?}");
    }
}

fn of_ball(radius: f64) -> [f64; 2] {
    [4.0 / 3.0 * PI * radius.powi(3), 4.0 * PI * radius * radius]
}

#[test]
fn balls_may_touch_walls_pass_through_vertices_or_hide_in_a_cell() {
    assert_measures(3, 2, &[&ball(CENTRE, 0.7)], of_ball(0.7), 1e-13);
    assert_measures(4, 2, &[&ball([0.0; 3], 0.5)], of_ball(0.5), 1e-13);
    assert_measures(2, 2, &[&ball([0.0; 3], 1.0)], of_ball(1.0), 1e-13);
    // Rounding the values already moves its surface by 1e-12 of its radius.
    assert_measures(2, 2, &[&ball([0.2, 0.3, 0.1], 1e-2)], of_ball(1e-2), 1e-11);
    assert_measures(1, 10, &[&ball([-1.0; 3], 1.5)], of_ball(1.5).map(|whole| whole / 8.0), 1e-13);
}

#[test]
fn a_surface_may_touch_an_edge_or_another_surface_in_the_middle_of_a_cell() {
    for half in [0.0625, 0.25] {
        let across = [-1.0, -half, half, 1.0];
        let planes: [&[f64]; 3] = [&across, &[-1.0, 0.0, 0.25, 0.375, 1.0], &[-1.0, 0.0, 0.375, 0.5, 1.0]];
        let grid = cut(&background_of_planes(&planes).unwrap(), 2, &[&ball([0.0; 3], 0.625)]);
        assert!((measures(&grid)[1] / of_ball(0.625)[1] - 1.0).abs() < 1e-13);
        assert_closed(&grid, Kind::Dense, 2, Space::Total, 1e-13);

        let background = background_of_planes(&[&across, &[-1.0, 0.0, 0.4, 0.7, 1.0]]).unwrap();
        let (small, large) = (ball([0.0, 0.25, 0.0], 0.25), ball([0.0; 3], 0.5));
        for level_sets in [[&small as Phi, &large], [&large, &small]] {
            assert!((measures(&cut(&background, 2, &level_sets))[0] - PI / 16.0).abs() < 1e-14);
        }
    }
}

#[test]
fn no_area_is_lost_where_a_surface_grazes_a_wall() {
    for gap in [0.0, 1e-14, -1e-10, 1e-10] {
        // The cylinder lies across the wall z = 0 at a slant, within the planes that end it.
        let (radius, along) = (0.25 + gap, |x: Point| 0.6 * x[0] + 0.8 * x[1]);
        let side =
            |x: Point| (0.8 * x[0] - 0.6 * x[1] - 0.07).powi(2) + (x[2] - 0.25).powi(2) - radius * radius;
        let truth = [PI * radius * radius, 2.0 * PI * radius * (1.0 + radius)];
        assert_measures(2, 2, &[&side, &|x| along(x) - 0.5, &|x| -0.5 - along(x)], truth, 1e-12);
    }
    let ring = |[x, y, z]: Point| {
        (x * x + y * y + (z - 0.25).powi(2) + 0.36 - 0.0625).powi(2) - 1.44 * (x * x + y * y)
    };
    let [volume, area] = measures(&cut(&boxes(2, 3), 4, &[&ring]));
    assert!((volume / (0.075 * PI * PI) - 1.0).abs() < 1e-12 && (area / (0.6 * PI * PI) - 1.0).abs() < 1e-12);
}

#[test]
fn a_grazed_wall_has_the_part_that_its_cells_see() {
    for (centre, turn) in [
        (0.10956934985716349, 0.0_f64),
        (0.031, 0.0),
        (-0.19, 0.4),
        (0.27, 1.1),
        (-0.1907102926005469, 1.0055223699016973),
    ] {
        let across = |x: Point| turn.cos() * x[0] + turn.sin() * x[1] - centre;
        for background in [boxes(2, 3), simplices(2, 3)] {
            let grid = cut(&background, 2, &[&|x| across(x).powi(2) + (x[2] - 0.3).powi(2) - 0.09]);
            assert!(turn != 0.0 || (measures(&grid)[1] / (1.2 * PI) - 1.0).abs() < 1e-13);
            assert_closed(&grid, Kind::Dense, 1, Space::Total, 1e-12);
        }
    }
    for kind in [Kind::Dense, Kind::Default, Kind::Compact] {
        let rounded_square = |x: Point| x[0].powi(10) + x[1].powi(10) - 0.5_f64.powi(10);
        assert_closed(&cut(&boxes(4, 2), 10, &[&rounded_square]), kind, 3, Space::Total, 1e-13);
        assert_closed(&cut(&boxes(4, 2), 2, &[&ball([0.0; 3], 0.5 + 2e-16)]), kind, 3, Space::Total, 1e-13);
        let flat = |x: Point| x[1] - (x[0] - 0.1).powi(8) / 4.0;
        let cylinder =
            |x: Point| (0.8 * x[0] + 0.6 * x[1] - 0.1).powi(2) + (x[2] - 0.3).powi(2) - 0.09 - 1e-16;
        assert_closed(
            &cut(&boxes(4, 2), 2, &[&ball([0.2, 0.3, 0.0], 0.3 + 1e-16)]),
            kind,
            3,
            Space::Total,
            1e-13,
        );
        assert_closed(&cut(&simplices(2, 2), 8, &[&flat]), kind, 3, Space::Total, 1e-13);
        assert_closed(&cut(&boxes(2, 3), 2, &[&cylinder]), kind, 2, Space::Total, 1e-12);
    }
}

/// The lines in which it crosses the wall cross each other, which makes a kink in the outermost integral.
#[test]
fn a_saddle_may_touch_a_wall() {
    let background = background_of_planes(&[&[-1.0, 1.0], &[-1.0, 1.0], &[-1.0, 0.0, 1.0]]).unwrap();
    let random = &mut fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let [a, b, turn] = [(); 3].map(|()| 1.6 * random.f64() - 0.8);
        let (sine, cosine) = (2.0 * turn).sin_cos();
        let saddle = |[x, y, z]: Point| {
            z - 0.1 * (cosine * (x - a) + sine * (y - b)) * (cosine * (y - b) - sine * (x - a))
        };
        assert_closed(&cut(&background, 2, &[&saddle]), Kind::Dense, 1, Space::Total, 1e-12);
    }
}

#[test]
fn level_sets_meet_in_sharp_edges_also_within_walls() {
    for centre in [[0.12, 0.15, 0.16], [0.25, 0.0, 0.0]] {
        let height = 0.7 - ball([0.0; 3], 0.0)(centre).sqrt();
        let truth = [2.0 * PI * height * height * (2.1 - height) / 3.0, 2.8 * PI * height];
        assert_measures(2, 2, &[&ball(centre, 0.7), &ball(centre.map(|x| -x), 0.7)], truth, 1e-12);
    }
    let side = |x: Point| (x[0] - 0.07).powi(2) + x[1] * x[1] - 0.36;
    assert_measures(2, 2, &[&side, &|x| x[2] - 0.3, &|x| -0.4 - x[2]], [0.252 * PI, 1.56 * PI], 1e-12);
    assert_measures(2, 2, &[&ball(CENTRE, 0.7), &|x| 3.0 * ball(CENTRE, 0.7)(x)], of_ball(0.7), 1e-12);
}

#[test]
fn each_level_set_labels_its_own_surface() {
    let grid = cut(&boxes(2, 3), 2, &[&ball([0.0; 3], 0.7), &|x| x[2], &|x| x[0] - 5.0]);
    let surface = surface_rules(&grid, Kind::Default, 2, Space::Total);
    let area = |label| {
        total(surface.weights.iter().zip(&surface.labels).filter(|own| *own.1 == label).map(|own| *own.0))
    };
    assert!((area(0) - 0.98 * PI).abs() < 1e-13 && (area(1) - 0.49 * PI).abs() < 1e-13 && area(2) == 0.0);
    assert_closed(&grid, Kind::Default, 2, Space::Tensor, 1e-12);
}

#[test]
fn thin_sheets_and_their_rims_are_found() {
    // Most of each shell is beyond the one cell that it passes through.
    let corner = background_of_planes(&[&[0.0, 1.0][..]; 3]).unwrap();
    let (outer, inner) = (ball([0.0; 3], 0.7), ball([0.0; 3], 0.699));
    let truth = [(of_ball(0.7)[0] - of_ball(0.699)[0]) / 8.0, (of_ball(0.7)[1] + of_ball(0.699)[1]) / 8.0];
    for grid in [cut(&corner, 2, &[&outer, &|x| -inner(x)]), cut(&corner, 4, &[&|x| outer(x) * inner(x)])] {
        let [volume, area] = measures(&grid);
        assert!(
            (volume / truth[0] - 1.0).abs() < 1e-9 && (area / truth[1] - 1.0).abs() < 1e-12,
            "{volume} {area}"
        );
    }
    let random = &mut fastrand::Rng::with_seed(2);
    for flatness in [20.0_f64, 70.0, 300.0] {
        let (square, axis) = (flatness * flatness, random_rotation(random) * Vector::x());
        let height = |x: Point| axis.dot(&(Vector::from(x) - Vector::from(CENTRE)));
        let pancake = |x: Point| ball(CENTRE, 0.7)(x) + (square - 1.0) * height(x).powi(2);
        let eccentricity = (1.0 - 1.0 / square).sqrt();
        let truth =
            [of_ball(0.7)[0] / flatness, 0.98 * PI * (1.0 + eccentricity.atanh() / eccentricity / square)];
        let found = measures(&cut(&boxes(1, 3), 2, &[&pancake]));
        assert!((0..2).all(|which| (found[which] / truth[which] - 1.0).abs() < 2e-11), "{found:?} {truth:?}");
    }
}

#[test]
fn a_singular_point_gives_the_right_value_or_a_failure() {
    let cone = |x: Point| (x[0] - 0.07).powi(2) + (x[1] - 0.1).powi(2) - 0.25 * (x[2] - 0.2).powi(2);
    // Its values are integers. Rounded ones would give a hyperbola, whose area differs by the root of that rounding.
    let cross = |x: Point| (3.0 * x[0] - 1.0) * (5.0 * x[1] - 1.0);
    let crack = |x: Point| -(oblique(x) - 0.1).powi(2) * (2.0 + x[0]);
    let cases: [(Phi, u32, f64); 3] =
        [(&cone, 2, 1.04 * PI * 1.25_f64.sqrt()), (&cross, 1, 8.0), (&crack, 3, f64::NAN)];
    for (phi, order, area) in cases {
        let rules =
            grid_surface_rules(&cut(&boxes(1, 3), order, &[phi]), .., 0, &Options::default()).unwrap();
        match rules.get(0) {
            Ok((_, weights, _)) => {
                assert!(area.is_nan() || (total(weights.to_vec()) - area).abs() < 1e-10 * area)
            }
            Err(error) => assert!(error.status() == Status::NoRule && error.message().contains("singular")),
        }
    }
}

#[test]
fn a_box_along_the_grid_is_exact_on_whichever_side_rounding_puts_it() {
    let planes: Vec<f64> = (0..7).map(|place| 0.1 * f64::from(place)).collect();
    let distance = |x: Point| x.iter().map(|x| (x - 0.3).abs() - 0.2).fold(f64::MIN, f64::max);
    let grid = cut(&background_of_planes(&[&planes[..]; 3]).unwrap(), 1, &[&distance]);
    assert_eq!((grid.cells(CellState::Inside).count(), grid.cells(CellState::Cut).count()), (64, 0));
    let [volume, area] = measures(&grid);
    assert!((volume - 0.064).abs() < 1e-15 && (area - 0.96).abs() < 1e-14);
    assert_closed(&grid, Kind::Default, 1, Space::Tensor, 1e-14);
    // Between two parts of the inside there is no surface.
    assert_eq!(measures(&cut(&boxes(2, 3), 1, &[&|x| -x[2].abs()])), [8.0, 0.0]);
    assert_eq!(measures(&cut(&boxes(2, 3), 2, &[&|_| 0.0])), [0.0, 0.0]);
    for background in [simplices(2, 3), simplices(2, 2)] {
        assert_closed(
            &cut(&background, 2, &[&|x| x[0] - x[1], &|x| x[1] - 1.0]),
            Kind::Default,
            2,
            Space::Total,
            1e-13,
        );
    }
}

#[test]
fn a_chip_keeps_its_digits_and_any_scale_serves() {
    let corner = background_of_planes(&[&[0.0, 1.0][..]; 3]).unwrap();
    for kind in [Kind::Dense, Kind::Default, Kind::Compact] {
        let rules =
            volume_rules(&cut(&corner, 1, &[&|[x, y, z]| x + y + z - 1e-9]), kind, 3, &Options::default());
        let moment =
            total(rules.nodes.iter().zip(&rules.weights).map(|([x, y, z], weight)| weight * x * y * z));
        assert!((moment / (1e-54 / 720.0) - 1.0).abs() < 1e-12, "{kind:?}: {moment:e}");
    }
    for (shift, size, tolerance) in [(0.0, 1e-90, 1e-13), (0.0, 1e90, 1e-13), (1e6, 1.0, 1e-8)] {
        let background = background_of_planes(&[&[-1.0, 0.1, 1.0].map(|x| shift + size * x)[..]; 3]).unwrap();
        let grid = cut(&background, 2, &[&|x| ball(CENTRE, 0.7)(x.map(|x| (x - shift) / size)) * size]);
        let volume =
            total(volume_rules(&grid, Kind::Default, 2, &options(Space::Tensor, Side::Inside)).weights);
        assert!(
            (volume / size / size / size / of_ball(0.7)[0] - 1.0).abs() < tolerance,
            "{size:e}: {volume:e}"
        );
        assert!((measures(&grid)[1] / size / size / of_ball(0.7)[1] - 1.0).abs() < tolerance);
    }
}
