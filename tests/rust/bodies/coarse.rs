//! Coarse data have one uncertainty. It hides no defect, harms no sound body, and makes contacts no part of the area.

use fastrand::Rng;
use tetrafreeq::{Error, Options, Progress, Report, Status, Workspace, rule};

use crate::support::{Body, Point, Vector, boxes, circle, prism, random_rotation, voxel_cells};

struct Found {
    volume: f64,
    area: f64,
    report: Report,
}

fn measured_with(body: &Body, options: &Options) -> Result<Found, Error> {
    let mut workspace = Workspace::new();
    let found = *workspace.validate(&body.polyhedron(), options, &mut Progress::none())?;
    Ok(Found { volume: found.volume, area: found.area, report: workspace.report().clone() })
}

#[track_caller]
fn measured(body: &Body) -> Found {
    measured_with(body, &Options::default()).unwrap_or_else(|error| panic!("{error}: {:?}", body.vertices))
}

fn with_decimals(mut body: Body, decimals: i32) -> Body {
    let unit = 10f64.powi(decimals);
    body.vertices.iter_mut().for_each(|vertex| *vertex = vertex.map(|x| (x * unit).round() / unit));
    body
}

/// A body turned at random, as doubles, singles and six decimals, each with the error of its coordinates.
fn stored(body: &Body, random: &mut Rng) -> [(Body, f64); 3] {
    let turned = body.clone().rotated(random_rotation(random)).flipped(random);
    [(turned.clone(), 4e-15), (turned.clone().in_single_precision(), 1e-6), (with_decimals(turned, 6), 1e-6)]
}

/// A prism on a right triangle, whose slanted side is two faces that the ends do not know of.
fn wedge_with_joint([a, b, height]: Point, along: f64) -> Body {
    let body = prism(&[[0.0, 0.0], [along * a, along * b], [a, b], [0.0, b]], height);
    let is_joint = |id: usize| body.vertices[id][0] == along * a;
    let mut faces = body.faces();
    for face in faces
        .iter_mut()
        .filter(|face| face.iter().all(|&id| body.vertices[id][2] == body.vertices[face[0]][2]))
    {
        face.retain(|&id| !is_joint(id));
    }
    body.clone().with_faces(&faces)
}

#[test]
fn a_sound_sheet_keeps_its_volume_and_area_beside_any_defect() {
    let random = &mut Rng::with_seed(1);
    for trial in 0..60 {
        let thickness = f64::from(random.u8(1..4)) / 100.0;
        let mut sheet = boxes(&[[[0.13, 0.27, 0.31], [200.13, 150.27, 0.31 + thickness]]]);
        if trial % 2 == 0 {
            sheet = sheet.split(random);
        }
        let sides = [(); 3].map(|()| 3.0 + 6.0 * random.f64());
        let other = match trial % 3 {
            0 => wedge_with_joint(sides, 0.2 + 0.6 * random.f64()),
            1 => boxes(&[[[0.0; 3], sides]])
                .rotated(random_rotation(random))
                .soup(random, 0)
                .shaken(random, 3e-3),
            _ => boxes(&[[[0.0; 3], sides], [[1.0, 1.0, sides[2]], [2.0, 2.0, 10.0]]])
                .rotated(random_rotation(random)),
        };
        let body = with_decimals(sheet.joined(&other.clone().shifted([30.11, 30.23, 20.37]), 1), 2);
        let (found, volume) = (measured(&body), 30_000.0 * thickness + other.volume());
        assert!((found.volume - volume).abs() < 1.0 && found.area > 60_000.0, "{trial}: {}", found.volume);
        let made = rule(&body.polyhedron(), 2, &Options::default()).unwrap();
        let in_sheet = made.integrate(|[x, _, _]| x) - other.volume() * (30.11 + other.centroid()[0]);
        assert!((in_sheet / (30_000.0 * thickness * 100.13) - 1.0).abs() < 1e-2, "{trial}");
    }
}

#[test]
fn a_sheet_may_have_joints_of_its_own_or_lie_on_a_block() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..30 {
        let sides = [200.0 + random.f64(), 150.0 + random.f64(), 0.01];
        let body =
            with_decimals(wedge_with_joint(sides, 0.2 + 0.6 * random.f64()).shifted([0.13, 0.27, 0.31]), 2);
        assert!((measured(&body).volume / (sides[0] * sides[1] * 0.005) - 1.0).abs() < 1e-3);

        let coated = boxes(&[[[0.0; 3], [3.0, 3.0, 1.0]], [[1.0; 3], [2.0, 2.0, 1.0 + 2e-6]]]);
        for (body, error) in stored(&coated, random) {
            let found = measured(&body);
            assert!(
                (found.volume - 9.000_002).abs() < 20.0 * error && (found.area - 30.0).abs() < 1e-4,
                "{}",
                found.area
            );
        }
    }
}

#[test]
fn a_foil_box_is_no_body_given_twice() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..20 {
        let foil = boxes(&[[[0.0; 3], [1.0; 3]]]).joined(&boxes(&[[[6e-7; 3], [1.0 - 6e-7; 3]]]), -1);
        let body = foil.joined(&boxes(&[[[2.0; 3], [3.0; 3]]]), 1).rotated(random_rotation(random));
        let found = measured(&body.flipped(random).in_single_precision());
        assert!((found.volume - 1.0).abs() < 1e-5 && (found.area - 18.0).abs() < 1e-4, "{}", found.area);
    }
}

#[test]
fn a_body_given_twice_is_refused_however_it_was_stored() {
    let random = &mut Rng::with_seed(4);
    let (cube, other) = (boxes(&[[[0.0; 3], [1.0; 3]]]), boxes(&[[[2.0; 3], [2.3; 3]]]));
    let halves = |k: usize| -> Vec<Vec<usize>> {
        let halve = |face: Vec<usize>| [1, 2].map(|i| vec![face[k], face[k + i], face[(k + i + 1) % 4]]);
        cube.faces().into_iter().flat_map(halve).collect()
    };
    for _ in 0..30 {
        for copy in [cube.clone().with_faces(&halves(1)), cube.clone().split(random)] {
            let twice = cube.clone().with_faces(&halves(0)).joined(&copy, 1).joined(&other, 1);
            for (body, _) in stored(&twice, random) {
                let error = measured_with(&body, &Options::default()).map(|found| found.volume).unwrap_err();
                assert_eq!(error.status(), Status::SelfIntersection, "{error}");
            }
        }
        let hollow = cube.clone().joined(&boxes(&[[[0.2; 3], [0.7; 3]]]), -1);
        for (body, error) in stored(&hollow.clone().joined(&hollow, 1), random) {
            assert!((measured(&body).volume - 0.875).abs() < 10.0 * error);
        }
    }
}

/// A cell whose top passes under its bottom at one pillar. The fold is made of two tetrahedra.
#[test]
fn a_fold_has_the_same_share_at_map_coordinates() {
    let random = &mut Rng::with_seed(5);
    for _ in 0..60 {
        let scale = 10f64.powf(-2.0 * random.f64());
        let heights = [-0.1 - 0.5 * random.f64(), 0.5, 0.7, 0.9].map(|height| scale * height);
        let (low, mean) = (heights[0], heights.iter().sum::<f64>() / 4.0);
        let share =
            [1, 2].map(|k| -low.powi(3) / (12.0 * (heights[k] - low) * (mean - low))).iter().sum::<f64>()
                / mean;
        let mut cell = boxes(&[[[0.0; 3], [120.0, 170.0, 1.0]]]);
        for (id, [x, y, z]) in cell.vertices.iter_mut().enumerate() {
            *z = *z * heights[id % 4] + 0.21 * *x - 0.13 * *y;
        }
        let mut options = Options::default();
        options.mend = 1.0;
        for uncertainty in [None, Some(0.02)] {
            options.uncertainty = uncertainty;
            for shift in [[0.0; 3], [456_789.1, 6_712_345.6, 2034.5]] {
                let mended = measured_with(&cell.clone().shifted(shift), &options).unwrap().report.mended;
                assert!(mended > 0.7 * share && mended < 1.3 * share + 2e-3, "{mended} for {share}");
            }
        }
    }
}

#[test]
fn an_overlap_within_the_given_uncertainty_is_measured() {
    let random = &mut Rng::with_seed(6);
    for depth in [1e-8, 1e-5, 1e-3] {
        let sunk = boxes(&[[[0.0; 3], [3.0, 3.0, 1.0]], [[1.0, 1.0, 1.0 - depth], [2.0; 3]]]);
        let body = sunk.rotated(random_rotation(random)).flipped(random);
        let mut options = Options::default();
        for (uncertainty, mend) in [(None, 1.0), (Some(depth / 4.0), 1.0), (Some(2.0 * depth), depth / 20.0)]
        {
            (options.uncertainty, options.mend) = (uncertainty, mend);
            assert_eq!(
                measured_with(&body, &options).err().map(|error| error.status()),
                Some(Status::SelfIntersection)
            );
        }
        options.mend = 5e-3;
        let found = measured_with(&body, &options).unwrap();
        assert!((found.report.mended * found.volume / depth - 1.0).abs() < 1e-3, "{}", found.report.mended);
        assert!((found.area - 34.0).abs() <= 5.0 * depth);
    }
    let stacked =
        boxes(&[[[0.0; 3], [3.0, 3.0, 1.0]], [[1.0; 3], [2.0; 3]]]).rotated(random_rotation(random));
    let mut literal = Options::default();
    literal.uncertainty = Some(0.0);
    assert!(measured_with(&with_decimals(stacked, 6), &literal).map_or(true, |found| found.area > 35.9));
}

/// The area is counted on a lattice: the unit squares that have the solid on one side only.
#[test]
fn contacts_are_no_part_of_the_area() {
    for seed in 0..40 {
        let (random, mut list) = (&mut Rng::with_seed(seed), Vec::<[Point; 2]>::new());
        for _ in 0..3 + seed % 14 {
            let low = [(); 3].map(|()| f64::from(random.u8(..4)));
            let high = low.map(|x| x + f64::from(random.u8(1..4)));
            if list.iter().all(|other| (0..3).any(|k| high[k] <= other[0][k] || other[1][k] <= low[k])) {
                list.push([low, high]);
            }
        }
        let holds =
            |at: Point| list.iter().any(|[low, high]| (0..3).all(|k| low[k] < at[k] && at[k] < high[k]));
        let centers = (0..512).map(|k| [k % 8, k / 8 % 8, k / 64].map(|i| f64::from(i) - 0.5));
        let sides =
            centers.flat_map(|at| [0, 1, 2].map(|k| (at, [0, 1, 2].map(|i| at[i] + f64::from(i == k)))));
        let area = sides.filter(|&(at, next)| holds(at) != holds(next)).count() as f64;
        assert!((measured(&boxes(&list)).area - area).abs() < 1e-13, "{seed}");
        for (body, error) in stored(&boxes(&list), random) {
            let found = measured(&body);
            assert!((found.area - area).abs() < 400.0 * error, "{seed}, {error}: {} for {area}", found.area);
            let soup = boxes(&list)
                .split(random)
                .rotated(random_rotation(random))
                .soup(random, 0)
                .shaken(random, 2e-8);
            assert!((measured(&soup.in_single_precision()).area - area).abs() < 1e-3, "{seed}, as a soup");
            assert!(found.report.mended < if error < 1e-9 { f64::MIN_POSITIVE } else { 1e-5 });
        }
    }
}

/// Most of their coordinates are round numbers.
#[test]
fn bodies_that_are_turned_by_a_hair_still_touch() {
    let (random, stack) =
        (&mut Rng::with_seed(9), boxes(&[[[0.0; 3], [5.0, 4.0, 1.0]], [[1.0; 3], [4.0, 5.0, 3.0]]]));
    for _ in 0..300 {
        let axis = Vector::from_fn(|_, _| random.f64() - 0.5) * 10f64.powf(-5.0 - 3.0 * random.f64());
        let turned = stack.clone().rotated(nalgebra::Rotation3::new(axis).into_inner());
        for body in [turned.clone().in_single_precision(), with_decimals(turned, 6)] {
            let found = measured(&body).area;
            assert!((found - 92.0).abs() < 1e-3, "{found}: {:?}", body.vertices);
        }
    }
}

#[test]
fn flush_pockets_split_walls_and_round_contacts_cancel() {
    let random = &mut Rng::with_seed(7);
    let pocket = boxes(&[[[0.0; 3], [2.0, 2.0, 1.0]]]).joined(&boxes(&[[[0.5; 3], [1.5, 1.5, 1.0]]]), -1);
    let disk = |radius: f64| prism(&circle(40, radius), 1.0);
    let (sine, half_sine) = ((std::f64::consts::TAU / 40.0).sin(), (std::f64::consts::PI / 40.0).sin());
    let peg = disk(2.0).joined(&disk(1.0).shifted([0.3, 0.1, 1.0]), 1);
    for _ in 0..10 {
        let cells = voxel_cells(random, 8);
        let outer = measured(&cells).area;
        for (body, area) in [
            (pocket.clone(), 18.0),
            (peg.clone(), 160.0 * sine + 240.0 * half_sine),
            (cells.split(random), outer),
        ] {
            for (body, error) in stored(&body, random) {
                let found = measured(&body).area;
                assert!((found - area).abs() < 400.0 * error, "{error}: {found} for {area}");
            }
        }
    }
}

#[test]
fn a_gap_wider_than_the_uncertainty_keeps_both_sides() {
    let random = &mut Rng::with_seed(8);
    let apart = |gap: f64| boxes(&[[[0.0; 3], [1.0; 3]], [[1.0 + gap, 0.0, 0.0], [2.0 + gap, 1.0, 1.0]]]);
    for gap in [1e-3, 1e-6, 2f64.powi(-20), 1e-12] {
        assert!((measured(&apart(gap)).area - 12.0).abs() < 1e-13);
    }
    for (body, error) in stored(&apart(2e-5), random) {
        let found = measured(&body);
        assert!((found.area - 12.0).abs() < 100.0 * error && found.report.mended == 0.0);
    }
}

#[test]
fn a_body_in_another_that_turns_the_same_way_is_reported() {
    let reversed = |body: &Body| {
        let faces: Vec<_> = body.faces().into_iter().map(|face| face.into_iter().rev().collect()).collect();
        body.clone().with_faces(&faces)
    };
    let [outer, inner, beside] =
        [[0.0, 2.0], [0.5, 1.5], [3.0, 4.0]].map(|ends| boxes(&[ends.map(|x| [x; 3])]));
    for (parts, assumed) in [
        ([&outer, &inner, &beside], 1),
        ([&reversed(&outer), &reversed(&inner), &beside], 1),
        ([&outer, &reversed(&inner), &reversed(&beside)], 0),
        ([&reversed(&outer), &inner, &beside], 0),
    ] {
        let found = measured(&parts[0].clone().joined(parts[1], 1).joined(parts[2], 1));
        assert!((found.volume - 8.0).abs() < 1e-13 && found.report.assumed_cavities == assumed);
    }
}
