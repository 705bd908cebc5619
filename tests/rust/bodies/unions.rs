//! The fill `Union`, in space.

use fastrand::Rng;
use tetrafreeq::{
    Fill, Options, Progress, Properties, Result, Status, Workspace, clip, contains, rule, validate,
};

use crate::support::{Body, Point, Vector, boxes, circle, prism, random_map, random_rotation, sphere};

pub fn union() -> Options {
    let mut options = Options::default();
    options.fill = Fill::Union;
    options
}

/// The measures, and the share that was mended.
fn measured(body: &Body, options: &Options) -> Result<(Properties, f64)> {
    let mut workspace = Workspace::new();
    let found = *workspace.validate(&body.polyhedron(), options, &mut Progress::none())?;
    Ok((found, workspace.report().mended))
}

#[track_caller]
fn assert_measures(body: &Body, volume: f64, area: f64) {
    let (found, mended) = measured(body, &union()).unwrap();
    assert!((found.volume / volume - 1.0).abs() < 1e-14, "{} for {volume}", found.volume);
    assert!((found.area / area - 1.0).abs() < 1e-14 && mended == 0.0, "{} for {area}, {mended}", found.area);
}

fn reversed(body: Body) -> Body {
    let faces: Vec<Vec<usize>> =
        body.faces().into_iter().map(|face| face.into_iter().rev().collect()).collect();
    body.with_faces(&faces)
}

fn cube(low: f64, high: f64) -> Body {
    boxes(&[[[low; 3], [high; 3]]])
}

/// Bricks on an uneven lattice, of which the second may be a cavity of the first. Their tetrahedra are those of the
/// lattice's cells that they fill. Also gives the area of those cells' union.
fn bricks(random: &mut Rng) -> (Body, f64) {
    let ticks = [(); 3].map(|()| [0.0, 1.0, 2.0, 3.0, 4.0].map(|tick| tick + 0.8 * random.f64()));
    let span = |random: &mut Rng, [low, high]: [usize; 2]| {
        let first = random.usize(low..high);
        [first, random.usize(first + 1..=high)]
    };
    let brick =
        |spans: [[usize; 2]; 3]| [0, 1].map(|end| [0, 1, 2].map(|axis| ticks[axis][spans[axis][end]]));
    let mut all: Vec<_> =
        (0..random.usize(2..7)).map(|_| ([(); 3].map(|()| span(random, [0, 4])), 1)).collect();
    let pocket = all[0].0.map(|within| span(random, within));
    if random.bool() {
        all[1] = (pocket, if pocket == all[0].0 { 1 } else { -1 });
    }
    let is_filled = |cell: [usize; 3]| {
        let holds = |spans: [[usize; 2]; 3]| {
            (0..3).all(|axis| (spans[axis][0]..spans[axis][1]).contains(&cell[axis]))
        };
        all.iter().filter(|own| holds(own.0)).map(|own| own.1).sum::<i32>() > 0
    };
    let (mut filled, mut area) = (Vec::new(), 0.0);
    for cell in (0..64).map(|k| [k % 4, k / 4 % 4, k / 16]).filter(|&cell| is_filled(cell)) {
        let own @ [low, high] = brick(cell.map(|place| [place, place + 1]));
        for (axis, step) in (0..3).flat_map(|axis| [(axis, 1), (axis, -1)]) {
            let beyond =
                std::array::from_fn(|k| cell[k].wrapping_add_signed(if k == axis { step } else { 0 }));
            let sides = Vector::from(high) - Vector::from(low);
            area += if is_filled(beyond) { 0.0 } else { sides.product() / sides[axis] };
        }
        filled.push(own);
    }
    let shells =
        all.iter().map(
            |&(spans, sign)| if sign > 0 { boxes(&[brick(spans)]) } else { reversed(boxes(&[brick(spans)])) },
        );
    let body = shells.reduce(|all, next| all.joined(&next, 1)).unwrap();
    (Body { tetrahedra: boxes(&filled).tetrahedra, ..body }, area)
}

#[test]
fn bricks_give_the_rule_and_the_area_of_the_cells_that_they_fill() {
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let (mut body, area) = bricks(random);
        if seed % 3 == 1 {
            let mut faces = body.faces();
            random.shuffle(&mut faces);
            body = body.with_faces(&faces);
        }
        if seed % 4 > 0 {
            body = body.rotated(random_rotation(random));
        }
        let found = validate(&body.polyhedron(), &union()).unwrap();
        assert!((found.area / area - 1.0).abs() < 1e-13, "seed {seed}: {} for {area}", found.area);
        if seed % 4 == 3 {
            body = random_map(body, random, 100.0, 1e4);
        }
        let found = rule(&body.polyhedron(), 3, &union()).unwrap();
        body.assert_exact_and_interior(&format!("seed {seed}"), 3, &found.nodes, &found.weights);
    }
}

#[test]
fn flush_faces_of_coarse_bricks_are_in_contact() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let (body, area) = bricks(random);
        let body = body.rotated(random_rotation(random));
        let body = if seed % 2 == 0 { body.in_single_precision() } else { body.printed(7) };
        let (found, mended) = measured(&body, &union()).unwrap();
        assert!((found.volume / body.volume() - 1.0).abs() < 1e-5 && mended < 1e-5, "seed {seed}");
        assert!((found.area / area - 1.0).abs() < 1e-4, "seed {seed}: {} for {area}", found.area);
    }
}

#[test]
fn the_two_sides_of_a_plane_add_up_and_need_no_option() {
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let body = bricks(random).0.rotated(random_rotation(random));
        let [x, y, z] = body.vertices[random.usize(..body.vertices.len())];
        let plane = [1.0, 0.5, -0.25, x + 0.5 * y - 0.25 * z];
        let parts =
            [plane, plane.map(|x| -x)].map(|plane| clip(&body.polyhedron(), &[plane], &union()).unwrap());
        let volumes = parts
            .iter()
            .flatten()
            .map(|part| validate(&part.polyhedron(), &Options::default()).unwrap().volume);
        assert!((volumes.sum::<f64>() / body.volume() - 1.0).abs() < 1e-13, "seed {seed}");
    }
}

/// The common part of two convex bodies is what the planes of one leave of the other.
#[test]
fn two_balls_lack_their_common_part_once() {
    let random = &mut Rng::with_seed(1);
    for shift in [0.7, 1e-3, 1e-13] {
        let (ball, turn) =
            (sphere(200), if shift > 0.1 { random_rotation(random) } else { nalgebra::Matrix3::identity() });
        let other = ball.clone().rotated(turn).shifted([shift, 0.3 * shift, 0.0]);
        let plane =
            |[a, b, c]: [Vector; 3]| (b - a).cross(&(c - a)).push((b - a).cross(&(c - a)).dot(&a)).into();
        let planes: Vec<[f64; 4]> = other.fans().map(plane).collect();
        let common = clip(&ball.polyhedron(), &planes, &Options::default()).unwrap().unwrap();
        let volume =
            2.0 * ball.volume() - validate(&common.polyhedron(), &Options::default()).unwrap().volume;
        let found = validate(&ball.joined(&other, 1).polyhedron(), &union()).unwrap();
        assert!((found.volume / volume - 1.0).abs() < 1e-14, "{shift}: {} for {volume}", found.volume);
    }
}

#[test]
fn the_turn_of_a_shell_within_a_body_tells_a_cavity_from_an_inclusion() {
    let hollow = cube(0.0, 4.0).joined(&reversed(cube(1.0, 3.0)), 1);
    assert_measures(&cube(0.0, 4.0).joined(&cube(1.0, 3.0), 1), 64.0, 96.0);
    assert_measures(&hollow, 56.0, 120.0);
    assert_measures(&reversed(hollow.clone()), 56.0, 120.0);
    assert_measures(&hollow.clone().joined(&hollow, 1), 56.0, 120.0);
    assert_measures(&hollow.clone().joined(&reversed(hollow.clone()), 1), 56.0, 120.0);
    assert_measures(&hollow.clone().joined(&reversed(cube(1.0, 3.0)), 1), 56.0, 120.0);
    assert_measures(&hollow.clone().joined(&cube(1.5, 2.5), 1), 57.0, 126.0);
    assert_measures(&hollow.clone().joined(&cube(0.5, 2.0), 1), 57.0, 120.0);
    let points = [[0.5; 3], [2.0; 3]];
    assert_eq!(contains(&hollow.polyhedron(), &points, &union()).unwrap(), [true, false]);
}

#[test]
fn a_mirrored_body_is_a_body() {
    assert_measures(&cube(0.0, 2.0).joined(&reversed(cube(1.0, 3.0)), 1), 15.0, 42.0);
    assert_measures(&cube(0.0, 2.0).joined(&cube(0.0, 2.0).scaled([-1.0, 1.0, 1.0]), 1), 16.0, 40.0);
    assert_measures(&cube(0.0, 2.0).joined(&reversed(cube(5.0, 6.0)), 1), 9.0, 30.0);
}

#[test]
fn a_mirrored_pin_across_a_narrow_gap_is_a_body() {
    let cheeks = boxes(&[[[0.0; 3], [2.0, 4.0, 4.0]], [[2.5, 0.0, 0.0], [12.0, 4.0, 4.0]]]);
    assert_measures(&cheeks.joined(&reversed(boxes(&[[[1.0; 3], [9.0, 2.0, 2.0]]])), 1), 184.5, 248.0);
    // Without the gap it is within them.
    let cheeks = boxes(&[[[0.0; 3], [2.0, 4.0, 4.0]], [[2.0, 0.0, 0.0], [12.0, 4.0, 4.0]]]);
    assert_measures(&cheeks.joined(&reversed(boxes(&[[[1.0; 3], [9.0, 2.0, 2.0]]])), 1), 184.0, 258.0);
}

#[test]
fn an_island_stays_where_cavities_overlap() {
    let hollow = cube(0.0, 6.0).joined(&reversed(cube(1.0, 5.0)), 1).joined(&cube(2.0, 3.0), 1);
    assert_measures(&hollow.clone().joined(&reversed(cube(1.0, 5.0)), 1), 153.0, 318.0);
    assert_measures(&hollow.joined(&reversed(cube(1.5, 4.0)), 1), 153.0, 318.0);
}

#[test]
fn faces_may_turn_either_way_and_repeat() {
    let random = &mut Rng::with_seed(2);
    let pair = cube(0.0, 2.0).joined(&cube(1.0, 3.0), 1);
    for _ in 0..10 {
        assert_measures(&pair.clone().flipped(random), 15.0, 42.0);
        assert_measures(&pair.clone().split(random).soup(random, 2), 15.0, 42.0);
        let side_by_side = cube(0.0, 2.0)
            .flipped(random)
            .joined(&cube(0.0, 2.0).shifted([2.0, 0.0, 0.0]).flipped(random), 1);
        assert_measures(&side_by_side, 16.0, 40.0);
    }
    let both_ways = |face: Vec<usize>| [face.clone(), face.into_iter().rev().collect()];
    assert_measures(
        &pair.clone().with_faces(&pair.faces().into_iter().flat_map(both_ways).collect::<Vec<_>>()),
        15.0,
        42.0,
    );

    let pair = pair.rotated(random_rotation(random));
    let (found, mended) =
        measured(&pair.clone().with_faces(&[pair.faces(), vec![pair.face(0)]].concat()), &union()).unwrap();
    assert!((found.volume - 15.0).abs() < 1e-13 && mended == f64::EPSILON);
}

#[test]
fn a_shell_that_passes_through_itself_counts_once() {
    // The last arm of a square spiral runs across the first, in one unit square.
    let spiral = [[0, 1], [4, 1], [4, 4], [1, 4], [1, 0], [2, 0], [2, 3], [3, 3], [3, 2], [0, 2]];
    let found =
        validate(&prism(&spiral.map(|corner| corner.map(f64::from)), 1.0).polyhedron(), &union()).unwrap();
    assert!((found.volume - 10.0).abs() < 1e-13, "{}", found.volume);
}

#[test]
fn a_block_that_is_sunk_or_lifted_by_a_hair_is_decided_exactly() {
    for hair in [1e-6, 1e-12, -1e-6, -1e-12] {
        let body = boxes(&[[[0.0; 3], [2.0, 2.0, 1.0]], [[0.5, 0.5, 1.0 - hair], [1.5, 1.5, 2.0]]]);
        let mut options = union();
        options.uncertainty = Some(0.0);
        let found = validate(&body.polyhedron(), &options).unwrap();
        assert!((found.volume - 5.0 - f64::min(hair, 0.0)).abs() < 1e-14, "{hair}");
        assert!((found.area - if hair > 0.0 { 20.0 } else { 22.0 + 4.0 * hair }).abs() < 1e-13, "{hair}");
    }
}

#[test]
fn holes_are_capped_as_far_as_mend_allows() {
    let ball = sphere(2000);
    let is_kept =
        |face: &Vec<usize>| face.iter().all(|&vertex| Vector::from(ball.vertices[vertex]).x < 0.995);
    let holed = ball.clone().with_faces(&ball.faces().into_iter().filter(is_kept).collect::<Vec<_>>());
    for body in [holed.clone(), holed.clone().joined(&holed, 1)] {
        let (found, mended) = measured(&body, &union()).unwrap();
        assert!(mended < 5e-3 && (1e-5..mended).contains(&(1.0 - found.volume / ball.volume())), "{mended}");
    }
    let mut options = union();
    options.mend = 0.0;
    assert_eq!(measured(&holed, &options).unwrap_err().status(), Status::OpenSurface);

    let lidless = cube(0.0, 1.0).with_faces(&cube(0.0, 1.0).faces()[..5]);
    assert!(
        measured(&lidless, &union()).unwrap_err().message().ends_with("set mend to 2.6e-1 to accept that")
    );
    options.mend = 0.26;
    assert!((measured(&lidless, &options).unwrap().0.volume - 1.0).abs() < 1e-15);
    // An opening within another body, or against it, puts nothing in doubt.
    for (floor, volume) in [(0.5, 14.0), (1.0, 10.0)] {
        let (found, mended) =
            measured(&lidless.clone().joined(&boxes(&[[[-1.0, -1.0, floor], [2.0; 3]]]), 1), &union())
                .unwrap();
        assert!((found.volume - volume).abs() < 1e-14 && mended == f64::EPSILON, "{found:?}, {mended}");
    }
    // Loose faces enclose nothing, but are not lost in silence.
    let loose: Body = cube(5.0, 9.0).with_faces(&cube(5.0, 9.0).faces()[..1]);
    assert_eq!(
        measured(&cube(0.0, 1.0).joined(&loose, 1), &union()).unwrap_err().status(),
        Status::OpenSurface
    );
}

#[test]
fn the_refusals_of_the_even_odd_rule_name_the_option() {
    let (twice, open) =
        (cube(0.0, 1.0).joined(&cube(2.0, 3.0), 1).joined(&cube(2.0, 3.0), 1), cube(0.0, 1.0).faces());
    for body in [cube(0.0, 2.0).joined(&cube(1.0, 3.0), 1), twice, cube(0.0, 1.0).with_faces(&open[1..])] {
        let refusal = measured(&body, &Options::default()).unwrap_err();
        assert!(refusal.message().ends_with("set fill to union"), "{refusal}");
    }
}

#[test]
fn a_long_comb_keeps_its_teeth() {
    let teeth = (0..300).map(f64::from).flat_map(|x| [[x, 1.0], [x, 9.0], [x + 0.5, 9.0], [x + 0.5, 1.0]]);
    let outline: Vec<[f64; 2]> = teeth.chain([[300.0, 1.0], [300.0, 0.0], [0.0, 0.0]]).rev().collect();
    let foot: [Point; 2] = [[-1.0, -1.0, -1.0], [0.25, 0.5, 0.5]];
    let found = validate(&prism(&outline, 1.0).joined(&boxes(&[foot]), 1).polyhedron(), &union()).unwrap();
    assert!(
        (found.volume - (1500.0 + 1.25 * 1.5 * 1.5 - 0.0625)).abs()
            < 1500.0 * prism(&outline, 1.0).rounding(),
        "{}",
        found.volume
    );
}

/// Cubes that are turned about one axis make a prism over a star, whose triangles reach from a notch to a tip.
#[test]
fn many_bodies_may_cross_in_one_place() {
    let (count, random) = (60, &mut Rng::with_seed(3));
    let step = std::f64::consts::FRAC_PI_2 / f64::from(count);
    let turned = |k: u32| {
        cube(-1.0, 1.0).rotated(*nalgebra::Rotation3::new(Vector::z() * step * f64::from(k)).matrix())
    };
    let star =
        (1..count).fold(turned(0), |all, k| all.joined(&turned(k), 1)).rotated(random_rotation(random));
    let notch = 1.0 / (std::f64::consts::FRAC_PI_4 - step / 2.0).cos();
    let volume = 2.0 * f64::from(4 * count) * notch * 2f64.sqrt() * (step / 2.0).sin();
    assert!((rule(&star.polyhedron(), 0, &union()).unwrap().weights[0] / volume - 1.0).abs() < 1e-13);
}

#[test]
fn a_pin_of_many_sides_needs_little_stack() {
    let sides = 1000;
    let pin = prism(&circle(sides, 0.5), 2.0).shifted([1.0, 3.0, 3.0]);
    let united = move || measured(&cube(0.0, 4.0).joined(&pin, 1), &union()).unwrap().0.volume;
    let volume = std::thread::Builder::new().stack_size(256 << 10).spawn(united).unwrap().join().unwrap();
    let section = sides as f64 / 8.0 * (std::f64::consts::TAU / sides as f64).sin();
    assert!((volume - 64.0 - section).abs() < 1e-12, "{volume}");
}

#[test]
fn an_inward_shell_whose_corner_sticks_out_is_no_cavity() {
    for out in [0.1, 1e-2, 1e-3, 1e-4] {
        let corners = vec![[1.0, 1.0, 1.0], [1.0, 3.0, 1.0], [1.0, 2.0, 3.0], [4.0 + out, 2.0, 2.0]];
        let inward =
            Body::new(corners, &[vec![0, 1, 2], vec![0, 3, 1], vec![1, 3, 2], vec![2, 3, 0]], vec![]);
        let volume = measured(&cube(0.0, 4.0).joined(&inward, 1), &union()).unwrap().0.volume;
        let tip = 2.0 / 3.0 * out.powi(3) / (3.0 + out).powi(2);
        assert!((volume - 64.0 - tip).abs() < 1e-13, "{out}: {volume}");
    }
}
