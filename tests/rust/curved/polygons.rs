//! Polygons and plane meshes with rational Bézier sides.

use fastrand::Rng;
use tetrafreeq::{
    Curves, Rule, Space, Status, mesh_from_partition, mesh_from_polygons, mesh_geometry, mesh_with_curves,
    polygon_rule_with_curves, validate_mesh,
};

use super::*;

type Curve = Vec<Point>;

fn arc([x, y]: [f64; 2], radius: f64, from: f64, to: f64) -> Curve {
    let point = |angle: f64, weight: f64| {
        [x + radius / weight * angle.cos(), y + radius / weight * angle.sin(), weight]
    };
    vec![point(from, 1.0), point(from.midpoint(to), ((to - from) / 2.0).cos()), point(to, 1.0)]
}

fn circle(centre: [f64; 2], radius: f64, start: f64, parts: u32) -> Vec<Curve> {
    let angle = |part: u32| start + 2.0 * PI * f64::from(part) / f64::from(parts);
    (0..parts).map(|part| arc(centre, radius, angle(part), angle(part + 1))).collect()
}

fn line([a, b]: [f64; 2], [c, d]: [f64; 2]) -> Curve {
    vec![[a, b, 1.0], [c, d, 1.0]]
}

fn offsets<T>(lists: &[Vec<T>]) -> Vec<i64> {
    (0..=lists.len()).map(|count| lists[..count].iter().map(Vec::len).sum::<usize>() as i64).collect()
}

/// Each ring lists its sides in order.
fn rule_of(rings: &[Vec<Curve>], kind: Kind, degree: u32, options: &Options) -> tetrafreeq::Result<Rule<2>> {
    let vertices: Vec<[f64; 2]> = rings.concat().iter().map(|side| [side[0][0], side[0][1]]).collect();
    let mut curves: Vec<Curve> = rings.concat().into_iter().filter(|side| side.len() > 2).collect();
    curves.iter_mut().step_by(2).for_each(|curve| curve.reverse());
    polygon_rule_with_curves(
        &vertices,
        &offsets(rings),
        Curves::new(&offsets(&curves), &curves.concat()),
        kind,
        degree,
        options,
    )
}

/// By de Casteljau's scheme: the point and the velocity.
fn point_of(curve: &Curve, t: f64) -> [Vector; 2] {
    let mut points: Vec<Vector> = curve.iter().map(|&[x, y, w]| Vector::new(x * w, y * w, w)).collect();
    while points.len() > 2 {
        points = points.windows(2).map(|pair| pair[0].lerp(&pair[1], t)).collect();
    }
    let (sum, change) = (points[0].lerp(&points[1], t), (points[1] - points[0]) * (curve.len() - 1) as f64);
    [sum / sum.z, (change - sum / sum.z * change.z) / sum.z]
}

/// Checks all kinds against Green's theorem. The region is to the left of all sides, and within about [-1, 1]².
fn check(rings: &[Vec<Curve>], degree: u32, options: &Options, within: f64) {
    let nodes: Vec<_> = (0..16)
        .flat_map(|part| gauss(24).into_iter().map(move |(t, w)| ((f64::from(part) + t) / 16.0, w / 16.0)))
        .collect();
    let rim: Vec<_> =
        rings.concat().iter().flat_map(|side| nodes.iter().map(|&(t, w)| (point_of(side, t), w))).collect();
    let most = if options.space == Space::Tensor { 2 * degree } else { degree };
    let powers: Vec<_> =
        exponents(most).into_iter().filter(|&[i, j, k]| k == 0 && i.max(j) <= degree as usize).collect();
    for kind in KINDS {
        let rule = rule_of(rings, kind, degree, options)
            .unwrap_or_else(|error| panic!("{kind:?} {degree}: {error}: {rings:?}"));
        assert!(
            rule.weights.iter().all(|&weight| weight > 0.0)
                && (kind == Kind::Dense || rule.len() <= powers.len())
        );
        for &[i, j, _] in &powers {
            let terms: Vec<f64> = rim
                .iter()
                .map(|([at, way], w)| w * way.y * monomial(*at, [i + 1, j, 0]) / (i + 1) as f64)
                .collect();
            let exact = terms.chunks(24).map(|run| run.iter().sum::<f64>()).sum();
            assert_near(rule.integrate(|[x, y]| x.powi(i as i32) * y.powi(j as i32)), exact, within);
        }
        // Near the rim, Gauss's rule cannot tell the winding number.
        for &[x, y] in rule.nodes.iter().step_by(1 + rule.len() / 20) {
            let spokes = rim.iter().map(|([at, way], w)| (at - Vector::new(x, y, 1.0), way * *w));
            let winding: f64 =
                spokes.clone().map(|(spoke, way)| spoke.cross(&way).z / spoke.norm_squared()).sum();
            assert!(spokes.clone().any(|(spoke, _)| spoke.norm() < 2e-2) || (winding - 2.0 * PI).abs() < 0.5);
        }
    }
}

fn reversed(ring: Vec<Curve>) -> Vec<Curve> {
    ring.into_iter().rev().map(|side| side.into_iter().rev().collect()).collect()
}

fn sector(inner: f64, from: f64, to: f64) -> Vec<Curve> {
    let (outer, inner, end) =
        (arc([0.0; 2], 1.0, from, to), arc([0.0; 2], inner, to, from), |row: Point| [row[0], row[1]]);
    vec![outer.clone(), line(end(outer[2]), end(inner[0])), inner.clone(), line(end(inner[2]), end(outer[0]))]
}

#[test]
fn discs_cusps_holes_and_loops() {
    let square: Vec<_> = circle([0.0; 2], 2_f64.sqrt(), PI / 4.0, 4)
        .iter()
        .map(|own| line([0, 1].map(|k| own[0][k].round()), [0, 1].map(|k| own[2][k].round())))
        .collect();
    let shapes = [
        vec![circle([0.0; 2], 1.0, 0.0, 4)],
        vec![circle([0.0; 2], 1.0, 0.3, 3), reversed(circle([0.1, 0.2], 0.5, 1.0, 5))],
        // Holes that touch the outline, at vertices and between them, upright and level.
        vec![square.clone(), reversed(circle([0.0; 2], 1.0, 0.0, 4))],
        vec![square, reversed(circle([0.0; 2], 1.0, 0.4, 3))],
        vec![circle([0.0; 2], 1.0, 0.0, 4), reversed(circle([0.3, 0.0], 0.7, 0.0, 3))],
        vec![
            circle([0.0; 2], 1.0, 0.7, 4),
            reversed(circle([0.3 * 0.7_f64.cos(), 0.3 * 0.7_f64.sin()], 0.7, 0.7, 3)),
        ],
        vec![sector(0.9, -1.0, 2.0)],
        vec![sector(1.0 - 1e-6, 0.2, 2.4)],
        vec![vec![
            arc([0.0; 2], 1.0, -1.0, 1.0),
            line([1_f64.cos(), 1_f64.sin()], [1_f64.cos(), -1_f64.sin()]),
        ]],
        vec![vec![vec![[0.0, -1.0, 1.0], [2.0, 1.5, 1.0], [-2.0, 1.5, 1.0], [0.0, -1.0, 1.0]]]],
    ];
    let mut tensor = Options::default();
    tensor.space = Space::Tensor;
    for rings in shapes {
        [0, 2, 7].into_iter().for_each(|degree| check(&rings, degree, &Options::default(), 2e-14));
        check(&rings, 3, &tensor, 2e-14);
    }
    check(&[sector(0.6, 0.0, 2.0)], 20, &Options::default(), 2e-14);
}

#[test]
fn random_splines_with_any_weights() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..30 {
        // Control points that go around the origin make a curve that does.
        let (count, degree) = (random.usize(4..8), random.usize(2..7));
        let point = |step: usize| {
            let (angle, radius) =
                (2.0 * PI * step as f64 / (count * degree) as f64, 0.3 + 0.7 * random.f64());
            [radius * angle.cos(), radius * angle.sin(), 0.3 + 2.0 * random.f64()]
        };
        let points: Vec<Point> = (0..count * degree).map(point).collect();
        let side =
            |side: usize| (0..=degree).map(|step| points[(side * degree + step) % points.len()]).collect();
        check(&[(0..count).map(side).collect()], random.u32(1..9), &Options::default(), 2e-14);
    }
}

#[test]
fn extreme_weights_scales_and_places() {
    let area = |ring: Vec<Curve>, kind| {
        rule_of(&[ring], kind, 3, &Options::default()).unwrap().weights.iter().sum::<f64>()
    };
    for kind in KINDS {
        // A large weight draws a conic into the corner of its control points, and a small one onto its chord.
        for (weight, expected) in [(1e9, 1.0), (1e-16, 0.5)] {
            let conic = vec![[1.0, 0.0, 1.0], [1.0, 1.0, weight], [0.0, 1.0, 1.0]];
            assert_near(
                area(vec![conic, line([0.0, 1.0], [0.0; 2]), line([0.0; 2], [1.0, 0.0])], kind),
                expected,
                1e-14,
            );
        }
        for (radius, shift) in [(1e-100, 0.0), (1e100, 0.0), (1.0, 5e6)] {
            assert_near(
                area(circle([shift; 2], radius, 0.2, 3), kind) / radius / radius,
                PI,
                1e-14 + 2e-15 * shift,
            );
        }
    }
}

fn area_of(rings: &[Vec<Curve>]) -> f64 {
    let rule = rule_of(rings, Kind::Dense, 2, &Options::default()).unwrap();
    rule.weights.chunks(32).map(|run| run.iter().sum::<f64>()).sum()
}

#[test]
fn vertical_tangents_may_nearly_line_up() {
    // The gap between four discs that touch, turned a little.
    for turn in [1e-10, 1e-9, 1e-8, 1e-7, 1e-5] {
        let side = |quarter: u32| {
            let angle = turn - f64::from(quarter) * PI / 2.0;
            let centre = [angle.cos() - angle.sin(), angle.cos() + angle.sin()];
            arc(centre, 1.0, angle - PI, angle - PI / 2.0)
        };
        assert_near(area_of(&[(0..4).map(side).collect()]), 4.0 - PI, 2e-14);
    }
}

#[test]
fn a_hole_may_touch_upright_sides_far_from_the_origin() {
    for (shift, step) in [1e2, 1e4].into_iter().flat_map(|shift| (1..20).map(move |step| (shift, step))) {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|own| own.map(|x| x + shift));
        let square = (0..4).map(|side| line(corners[side], corners[(side + 1) % 4])).collect();
        let hole = circle([shift; 2], 1.0, 0.1 * f64::from(step), 3 + step % 3);
        assert_near(area_of(&[square, hole]), 4.0 - PI, 1e-14 * shift);
    }
}

#[test]
fn an_arc_may_be_a_half_circle() {
    // Its middle control point is then about 1e16 radii away.
    for (from, angle) in [(0.0, PI), (0.7, PI), (0.0, PI - 1e-9), (2.0, PI - 1e-5)] {
        let mut curve = arc([0.0; 2], 1.0, from, from + angle);
        // The sum of the two angles is rounded, and could make the weight negative.
        let (middle, weight) = (from + angle / 2.0, (angle / 2.0).cos());
        curve[1] = [middle.cos() / weight, middle.sin() / weight, weight];
        let vertices = [[curve[0][0], curve[0][1]], [curve[2][0], curve[2][1]], [0.0; 2]];
        let flat = mesh_from_polygons(&vertices, &[0, 3], &[0, 1, 2], IndexBase::Zero).unwrap();
        let mesh = mesh_with_curves(&flat.view(), Curves::new(&[0, 3], &curve)).unwrap();
        let found = validate_mesh(&mesh.view(), &Options::default()).unwrap();
        assert_near(found.volume, angle / 2.0, 2e-14);
        assert_near(found.area, angle + 2.0, 2e-14);
    }
}

#[test]
fn a_compact_rule_has_about_a_third_of_the_nodes() {
    for ring in [circle([0.0; 2], 1.0, 0.0, 4), sector(0.5, 0.0, 1.0), sector(0.85, 0.0, 2.2)] {
        let count = rule_of(&[ring], Kind::Compact, 8, &Options::default()).unwrap().len();
        assert!(count <= 24, "{count}");
    }
}

#[test]
fn crossings_and_bad_curves_are_refused() {
    let refuse = |rings: &[Vec<Curve>], status, words: &str| {
        let error = rule_of(rings, Kind::Default, 2, &Options::default()).unwrap_err();
        assert!(error.status() == status && error.message().contains(words), "{error}");
    };
    for (angle, poke) in [0.0, 0.5, PI / 2.0, 2.0].into_iter().flat_map(|angle| [(angle, 1e-8), (angle, 0.3)])
    {
        let hole = circle([angle.cos(), angle.sin()].map(|own| own * (0.5 + poke)), 0.5, 0.3, 3);
        refuse(&[circle([0.0; 2], 1.0, 1.1, 4), hole], Status::SelfIntersection, "cross");
    }
    let closed = |curve: Curve| [vec![curve, line([1.0, 0.0], [1.0, 1.0]), line([1.0, 1.0], [0.0; 2])]];
    refuse(
        &closed(vec![[0.0, 0.0, 1.0], [3.0, 0.5, 1.0], [1.0, 0.0, 1.0]]),
        Status::SelfIntersection,
        "cross",
    );
    refuse(
        &closed(vec![[0.0, 0.0, 1.0], [0.5, -0.5, 1.0], [1.1, 0.0, 1.0]]),
        Status::BadArgument,
        "no side has",
    );
    refuse(
        &closed(vec![[0.0, 0.0, 1.0], [0.5, -0.5, -1.0], [1.0, 0.0, 1.0]]),
        Status::BadArgument,
        "curve 0: it has the weight",
    );
    refuse(
        &closed(vec![[0.0, 0.0, 1.0], [f64::NAN, 0.0, 1.0], [1.0, 0.0, 1.0]]),
        Status::NotFinite,
        "curve 0",
    );
    refuse(
        &[vec![vec![[0.0, 0.0, 1.0], [0.5, 0.0, 1.0], [1.0, 0.0, 1.0]], line([1.0, 0.0], [0.0; 2])]],
        Status::NoVolume,
        "no area",
    );
}

#[test]
fn a_mesh_of_a_disc_in_a_square() {
    let vertices =
        [[0., 0.], [1., 0.], [0., 1.], [-1., 0.], [0., -1.], [1., 1.], [-1., 1.], [-1., -1.], [1., -1.]];
    let cells: Vec<Vec<i64>> =
        (1..5).flat_map(|k| [vec![0, k, k % 4 + 1], vec![k, k % 4 + 1, k + 4]]).collect();
    let flat = mesh_from_polygons(&vertices, &offsets(&cells), &cells.concat(), IndexBase::Zero).unwrap();
    let (curves, options) = (circle([0.0; 2], 1.0, 0.0, 4), Options::default());
    let mesh = mesh_with_curves(&flat.view(), Curves::new(&offsets(&curves), &curves.concat())).unwrap();
    assert_divergence_theorem(&mesh, 5);
    let geometry = mesh_geometry(&mesh.view(), .., &options).unwrap();
    assert_near(geometry.cell_volume[3], 1.0 - PI / 4.0, 1e-14);
    assert_near(geometry.cell_centroid[0][0], 4.0 / (3.0 * PI), 1e-14);
    assert_near(geometry.face_area[1], PI / 2.0, 1e-14);
    assert_eq!(geometry.face_neighbors[1], [0, 1]);

    let disc = mesh_from_partition(&mesh.view(), &[0, -1, 0, -1, 0, -1, 0, -1]).unwrap();
    assert_divergence_theorem(&disc, 4);
    let found = validate_mesh(&disc.view(), &options).unwrap();
    assert_near(found.volume, PI, 1e-14);
    assert_near(found.area, 2.0 * PI, 1e-14);

    let moved: Vec<Point> = mesh.vertices().iter().map(|&[x, y, z]| [x + 0.5, y, z]).collect();
    let stale =
        Mesh::new(&moved, mesh.face_offsets(), mesh.face_vertices(), mesh.cell_offsets(), mesh.cell_faces());
    let error = validate_mesh(&stale.in_plane().with_curved_arrays(mesh.view().curved_arrays()), &options)
        .unwrap_err();
    assert!(error.message().contains("does not end at its vertices"), "{error}");
}

#[test]
fn upright_sides_may_differ_by_rounding() {
    let random = &mut Rng::with_seed(7);
    for _ in 0..300 {
        let mut vertices =
            [[0, 0], [2, 0], [2, 1], [2, 2], [2, 3], [0, 3], [0, 2], [0, 1]].map(|at| at.map(f64::from));
        vertices[1..5].iter_mut().for_each(|at| at[0] += 2.0 * f64::EPSILON * f64::from(random.i8(-8..=8)));
        let bow = [[0.0, 0.0, 1.0], [1.0, -0.5, 1.0], [vertices[1][0], 0.0, 1.0]];
        let flat =
            mesh_from_polygons(&vertices, &[0, 8], &[0, 1, 2, 3, 4, 5, 6, 7], IndexBase::Zero).unwrap();
        let mesh = mesh_with_curves(&flat.view(), Curves::new(&[0, 3], &bow)).unwrap();
        assert_eq!(face_signs(&mesh.view(), .., &Options::default()).unwrap().get(0).unwrap(), [1; 8]);
    }
}

#[test]
fn a_side_may_be_curved_by_little_more_than_rounding() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    for bend in (0..200).map(|step| 3.991663396475422e-14 * 1.02_f64.powi(step)) {
        let side = [[0.0, 0.0, 1.0], [bend, 0.25, 0.5], [-bend, 0.5, 1.0], [0.0, 1.0, 1.0]];
        let curves = Curves::new(&[0, 4], &side);
        let rule = polygon_rule_with_curves(&corners, &[0, 4], curves, Kind::Default, 2, &Options::default());
        assert_near(rule.unwrap().integrate(|[x, y]| x * y), 0.25, 1e-14);
    }
}

#[test]
fn a_curve_finds_its_side_within_the_uncertainty() {
    let (corners, mut options) = ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], Options::default());
    let side = [[1.0, 0.0, 1.0], [1.0, 1.0, 0.5_f64.sqrt()], [1e-9, 1.0, 1.0]];
    options.uncertainty = Some(1e-6);
    let rule =
        polygon_rule_with_curves(&corners, &[0, 3], Curves::new(&[0, 3], &side), Kind::Default, 2, &options);
    assert_near(rule.unwrap().integrate(|_| 1.0), PI / 4.0, 1e-14);
}
