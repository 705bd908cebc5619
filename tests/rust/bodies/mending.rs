//! Slits, folds and faces given twice are mended as far as the option allows, and worse faults never.

use std::path::Path;

use fastrand::Rng;
use tetrafreeq::{Error, Options, Polyhedron, Progress, Status, Workspace, contains, rule, validate};

use crate::support::{
    Body, Point, Vector, boxes, circle, prism, random_rotation, read_off, sphere, voxel_cells,
};

fn mending(mend: f64) -> Options {
    let mut options = Options::default();
    options.mend = mend;
    options
}

/// The volume, and the share that was mended.
fn measured(body: &Body, mend: f64) -> Result<(f64, f64), Error> {
    let mut workspace = Workspace::new();
    let volume = workspace.validate(&body.polyhedron(), &mending(mend), &mut Progress::none())?.volume;
    Ok((volume, workspace.report().mended))
}

fn defect(name: &str) -> Body {
    read_off(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/cases/defects/{name}.off")))
}

fn cube() -> Body {
    boxes(&[[[0.0; 3], [1.0; 3]]])
}

/// The value of `mend` that a refusal advises.
fn advised(error: &Error) -> Option<f64> {
    error.message().split_once("set mend to ")?.1.split(' ').next()?.parse().ok()
}

/// A unit cube whose lid is four triangles, with their common corner `depth` under the floor.
/// Its signed volume is (2 - depth) / 3, of which the tip takes depth^3 / (3 (1 + depth)^2) away.
fn dented(depth: f64) -> Body {
    let (mut body, mut faces) = (cube(), cube().faces());
    body.vertices.push([0.4, 0.55, -depth]);
    faces.splice(5.., [[4, 5, 8], [5, 7, 8], [7, 6, 8], [6, 4, 8]].map(Vec::from));
    Body::of_outward_faces(body.vertices, &faces, [0.5; 3])
}

/// A unit cube whose side y = 0 has a vertex `rise` above the middle of the lid's edge, which the lid does not list.
fn slit(rise: f64) -> Body {
    let (mut body, mut faces) = (cube(), cube().faces());
    body.vertices.push([0.45, 0.0, 1.0 + rise]);
    faces[2].insert(3, 8);
    body.with_faces(&faces)
}

#[test]
fn small_defects_get_their_volumes() {
    let random = &mut Rng::with_seed(1);
    for (name, volume, limit, mend, is_in_doubt) in [
        ("block_with_fin", 2.000000001, 1e-13, 0.0, false),
        ("two_plates", 2e-8, 1e-7, 0.0, false),
        ("double_sided", 9.0, 1e-13, 5e-3, false),
        ("face_twice", 9.0, 1e-13, 5e-3, false),
        ("t_junction_mm", 80.80644375, 2e-4, 5e-3, true),
        ("tiny_fold", 80000.00000097131, 1e-13, 5e-3, true),
        ("distorted_hex", 3957.187339750002, 1e-12, 5e-3, true),
        ("inverted_corner", 3973.5, 1e-9, 5e-3, true),
        ("fault_nodes_thin_cell", 1323.678603671687, 1e-9, 0.05, true),
    ] {
        for _ in 0..5 {
            let body = defect(name).flipped(random);
            let (found, mended) = measured(&body, mend).unwrap_or_else(|error| panic!("{name}: {error}"));
            assert!(
                (found / volume - 1.0).abs() <= limit && (mended > 0.0) == is_in_doubt,
                "{name}: {found}, {mended}"
            );
            let weights = rule(&body.polyhedron(), 2, &mending(mend)).unwrap().weights;
            assert!((weights.iter().sum::<f64>() / volume - 1.0).abs() <= limit, "{name}");
            assert_eq!(measured(&body, 0.0).is_ok(), mend == 0.0, "{name}");
        }
    }
}

#[test]
fn a_fold_counts_with_its_sign_and_its_share_is_measured() {
    let random = &mut Rng::with_seed(2);
    for depth in [1e-6, 1e-4, 1e-2, 0.1, 0.3, 0.6f64] {
        let share = depth.powi(3) / (1.0 + depth).powi(2) / (2.0 - depth);
        for _ in 0..10 {
            let body = dented(depth).rotated(random_rotation(random)).flipped(random);
            let (volume, mended) = measured(&body, 1.0).unwrap();
            assert!((volume - (2.0 - depth) / 3.0).abs() < 1e-14);
            assert!((mended / share.max(f64::EPSILON) - 1.0).abs() < 0.15, "{depth}: {mended} for {share}");
            let error = measured(&body, 0.9 * mended).unwrap_err();
            let value = advised(&error).unwrap();
            assert!(error.status() == Status::SelfIntersection && value < 1.2 * mended, "{error}");
            assert_eq!(measured(&body, value).unwrap(), (volume, mended));
        }
    }
}

#[test]
fn nodes_stay_where_a_folded_solid_is_certain() {
    let body = dented(0.15);
    for degree in [1, 3, 5] {
        let found = rule(&body.polyhedron(), degree, &Options::default()).unwrap();
        body.assert_exact_and_interior("dented", degree, &found.nodes, &found.weights);
    }
    let points = [[0.4, 0.55, -0.05], [0.4, 0.55, 0.05], [0.05, 0.05, 0.05]];
    assert_eq!(contains(&body.polyhedron(), &points, &Options::default()).unwrap(), [false, false, true]);
}

#[test]
fn a_fold_does_not_disturb_the_other_shells() {
    let random = &mut Rng::with_seed(3);
    let others = [([0.01, 0.01, 0.01], 0.05, -1), ([1.0, 0.2, 0.3], 0.5, 1), ([0.3, 0.3, -0.9], 0.3, 1)];
    let body = others.iter().fold(dented(0.1), |body, &(low, side, sign): &(Point, f64, i32)| {
        body.joined(&boxes(&[[low, low.map(|x| x + side)]]), sign)
    });
    let hollow = boxes(&[[[-1.0; 3], [2.0; 3]]]).joined(&dented(0.1), -1);
    for body in [body, hollow] {
        for _ in 0..20 {
            let body = body.clone().rotated(random_rotation(random)).flipped(random);
            let (volume, mended) = measured(&body, 5e-3).unwrap();
            assert!((volume / body.volume() - 1.0).abs() < 1e-13);
            assert!((mended * volume / (1e-3 / 3.63) - 1.0).abs() < 0.15, "{mended}");
        }
    }
}

#[test]
fn bodies_that_pass_through_each_other_are_never_mended() {
    let random = &mut Rng::with_seed(4);
    for depth in [1e-10, 1e-5, 1e-2] {
        // The second has faces in the planes of the first one's, so that nothing pierces.
        for [low, high] in [[0.3, 0.6], [0.0, 1.0]] {
            for first in [cube(), dented(0.05)] {
                let second = boxes(&[[[1.0 - depth, low, 0.0], [2.0, high, 0.5]]]);
                let body = first.joined(&second, 1).rotated(random_rotation(random)).flipped(random);
                let error = measured(&body, 1.0).unwrap_err();
                assert!(error.status() == Status::SelfIntersection && advised(&error).is_none(), "{error}");
            }
        }
    }
}

/// Corner-point cells with their pillars' tops at random heights, some under the bottom.
#[test]
fn inverted_corners_keep_the_trilinear_volume() {
    let random = &mut Rng::with_seed(5);
    for _ in 0..300 {
        let (mut body, mut volume) = (cube(), 0.0);
        for pillar in 0..4 {
            let height = [1.0 + random.f64(), -1e-2 * random.f64().powi(6), 0.0]
                [if pillar == 0 { 0 } else { random.usize(..3) }];
            body.vertices[pillar][2] = 3.0 * random.f64();
            body.vertices[pillar + 4][2] = body.vertices[pillar][2] + height;
            volume += 3000.0 * height / 4.0;
        }
        let body = body.scaled([50.0, 60.0, 1.0]).flipped(random);
        let (found, _) = measured(&body, 5e-3).unwrap_or_else(|error| panic!("{error}: {:?}", body.vertices));
        assert!((found / volume - 1.0).abs() < 1e-12, "{:?}", body.vertices);
    }
}

#[test]
fn slits_are_capped() {
    let random = &mut Rng::with_seed(6);
    for rise in [1e-11, -1e-8, 1e-5, -1e-3, 1e-2, -0.03] {
        for _ in 0..10 {
            let body = slit(rise).rotated(random_rotation(random)).flipped(random);
            let (volume, mended) = measured(&body, 5e-3).unwrap();
            assert!((volume - 1.0).abs() < 1e-14, "{rise}: {volume}");
            assert!((mended / (rise * rise / 2.0).max(f64::EPSILON) - 1.0).abs() < 1e-3, "{rise}: {mended}");
            let error = measured(&body, 0.0).unwrap_err();
            assert!(
                error.status() == Status::OpenSurface && measured(&body, advised(&error).unwrap()).is_ok()
            );
        }
    }
}

/// Two cells on each other, with nodes near the edges of their common face, which only the side faces list.
#[test]
fn a_star_rule_has_the_cone_on_the_cap_of_a_slit() {
    for rise in [1e-3, -1e-3, 1e-6, -1e-6] {
        let (body, options) = (slit(rise), Options::default());
        let cubic = |[x, y, z]: Point| (1.0 + x - y + 2.0 * z).powi(3);
        let expected = rule(&body.polyhedron(), 3, &options).unwrap().integrate(cubic);
        let star = tetrafreeq::star_rule(&body.polyhedron(), 3, &options).unwrap();
        assert!((star.integrate(cubic) / expected - 1.0).abs() < 1e-14, "{rise}");
    }
}

#[test]
fn the_volumes_of_cells_with_a_common_slit_add_up() {
    let random = &mut Rng::with_seed(7);
    for _ in 0..100 {
        let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let middle = [(); 4].map(|()| 0.9 + 0.2 * random.f64());
        let level = |heights: [f64; 4]| (0..4).map(move |k| [square[k][0], square[k][1], heights[k]]);
        let mut vertices: Vec<Point> = level(middle).chain(level([0.0; 4])).chain(level([2.0; 4])).collect();
        let mut chains = vec![];
        for (a, b) in (0..4).map(|k| (k, (k + 1) % 4)) {
            let (count, start) = (random.usize(..4), vertices.len());
            for step in 0..count {
                let share = (step as f64 + 0.2 + 0.6 * random.f64()) / count as f64;
                let node = Vector::from(vertices[a]).lerp(&vertices[b].into(), share);
                vertices.push((node + Vector::z() * 2e-3 * (random.f64() - 0.5)).into());
            }
            chains.push([a].into_iter().chain(start..start + count).chain([b]).collect::<Vec<_>>());
        }
        let mut total = 0.0;
        for far in [4, 8] {
            let side = |k: usize| [&chains[k][..], &[far + (k + 1) % 4, far + k]].concat();
            let faces: Vec<_> =
                (0..4).map(side).chain([vec![0, 1, 2, 3], (far..far + 4).collect()]).collect();
            total += measured(&Body::new(vertices.clone(), &faces, vec![]).flipped(random), 5e-3).unwrap().0;
        }
        assert!((total - 2.0).abs() < 1e-14, "{total}");
    }
}

#[test]
fn a_missing_face_is_no_slit_however_thin_or_small() {
    let thin = [[1.0, 1.0, 1e-6], [1.0, 1e-3, 1e-3], [1.0, 1.0, 1e-2]].map(|sides| cube().scaled(sides));
    let wedge = prism(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1e-3]], 1.0);
    for body in thin.into_iter().chain([wedge, prism(&circle(200, 1.0), 1.0), sphere(400)]) {
        for missing in 0..body.face_count().min(30) {
            let mut faces = body.faces();
            faces.remove(missing);
            let error = measured(&body.clone().with_faces(&faces), 1.0).unwrap_err();
            assert!(error.status() == Status::OpenSurface && advised(&error).is_none(), "{error}");
        }
    }
}

#[test]
fn faces_given_twice_count_once_and_internal_ones_still_cancel() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let count = 1 + seed as usize % 12;
        let cells = voxel_cells(random, count);
        let doubled = cells.clone().joined(&cells, 1).flipped(random);
        assert!((measured(&doubled, 5e-3).unwrap().0 - count as f64).abs() < 1e-13, "{seed}");

        // The lowest face is an outer one.
        let mut faces = cells.faces();
        let height = |face: &&Vec<usize>| face.iter().map(|&id| cells.vertices[id][2] as i64).sum::<i64>();
        faces.push(faces.iter().min_by_key(height).unwrap().clone());
        let body = cells.with_faces(&faces).flipped(random);
        assert!((measured(&body, 5e-3).unwrap().0 - count as f64).abs() < 1e-13, "{seed}");
        assert!(measured(&body, 0.0).unwrap_err().message().contains("given twice"));
    }
}

/// Its internal faces would close the hole, and cut the cell off.
#[test]
fn a_cell_that_lacks_its_outer_face_is_not_dropped() {
    let cell = |k: usize| [k % 3, k / 3 % 3, k / 9].map(|x| x as f64);
    let cells = boxes(&(0..18).map(|k| [cell(k), cell(k).map(|x| x + 1.0)]).collect::<Vec<_>>());
    let mut faces = cells.faces();
    faces.remove(6 * 4 + 4);
    assert_eq!(measured(&cells.with_faces(&faces), 1.0).unwrap_err().status(), Status::OpenSurface);
}

#[test]
fn a_body_given_twice_does_not_vanish() {
    let random = &mut Rng::with_seed(8);
    let other = boxes(&[[[1.0, 0.0, 0.0], [2.0, 1.0, 1.0]]]);
    for _ in 0..20 {
        for other in [other.clone(), other.clone().shifted([3.0, 0.2, 0.0])] {
            for copy in [cube(), cube().split(random)] {
                let body = cube().joined(&copy, 1).joined(&other, 1).rotated(random_rotation(random));
                let error = measured(&body.flipped(random), 5e-3).unwrap_err();
                assert!(error.message().contains("a body that is given twice"), "{error}");
            }
        }
    }
    assert!(measured(&defect("body_twice"), 0.0).unwrap_err().message().contains("given twice"));

    let inclusion = boxes(&[[[0.2; 3], [0.7; 3]]]);
    let sheet = other.clone().with_faces(&other.faces()[1..5]);
    for twice in [inclusion, sheet] {
        let body = cube().joined(&twice, 1).joined(&twice, 1);
        assert!((measured(&body, 0.0).unwrap().0 - 1.0).abs() < 1e-14);
    }
}

#[test]
fn common_mistakes_are_named() {
    let body = cube();
    let message = |offsets: &[i64], indices: &[i64]| {
        validate(&Polyhedron::new(&body.vertices, offsets, indices), &Options::default())
            .unwrap_err()
            .to_string()
    };
    let tetrahedra = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];
    assert!(message(&body.offsets, &tetrahedra).contains("look like tetrahedra"));
    assert!(message(&[4; 6], &body.indices).contains("which begin 0, 4, 8"));
    assert!(message(&[4, 3, 3, 3, 3], &body.indices).contains("look like counts"));
    assert!(!message(&body.offsets[..6], &body.indices).contains("look like"));
}
