//! The functions of space, on polygons that are given by their edges.

use fastrand::Rng;
use tetrafreeq::{
    Kind, Mesh, Options, Polygon, Rule, Status, Triangles, chebyshev_moments, compact_rule, composite_rule,
    compress_rule, contains, dense_rule, face_rules_of_kind, monomial_moments, polygon_rule_of_kind,
    polygon_rule_size, refit_rule, rule_of_kind, star_rule, triangle_rule_size, validate,
};

use crate::polygons::{Outline, assert_valid, is_inside, moments, outlines, perimeter};
use crate::support::{Point, Vector, circle, random_rotation};

/// The edges of rings, in any order and direction.
struct Edges {
    vertices: Outline,
    offsets: Vec<i64>,
    ends: Vec<[i64; 2]>,
}

impl Edges {
    fn new(rings: &[Outline], random: &mut Rng) -> Self {
        let mut ends = Vec::new();
        for ring in rings {
            let (first, count) = (ends.len() as i64, ring.len() as i64);
            ends.extend((0..count).map(|corner| [first + corner, first + (corner + 1) % count]));
        }
        ends.iter_mut().for_each(|edge| random.shuffle(edge));
        random.shuffle(&mut ends);
        Self {
            vertices: rings.concat(),
            offsets: (0..=ends.len() as i64).map(|edge| 2 * edge).collect(),
            ends,
        }
    }

    fn view(&self) -> Polygon<'_> {
        Polygon::new(&self.vertices, &self.offsets, self.ends.as_flattened())
    }
}

fn pairs(rule: &Rule<2>) -> Vec<([f64; 2], f64)> {
    rule.nodes.iter().copied().zip(rule.weights.iter().copied()).collect()
}

/// As `assert_valid`, for any number of nodes.
#[track_caller]
fn assert_exact(name: &str, outline: &[[f64; 2]], degree: usize, rule: &Rule<2>) {
    assert!(pairs(rule).iter().all(|&(node, weight)| weight > 0.0 && is_inside(outline, node)), "{name}");
    for (place, exact) in moments(outline, degree).into_iter().enumerate() {
        let (i, j) = (place / (degree + 1), place % (degree + 1));
        let error = rule.integrate(|[x, y]| x.powi(i as i32) * y.powi(j as i32)) - exact;
        assert!(i + j > degree || error.abs() < 3e-14, "{name}: {error:e} on x^{i} y^{j}");
    }
}

#[test]
fn every_kind_serves_every_outline() {
    let (random, options) = (&mut Rng::with_seed(1), Options::default());
    for degree in [0, 1, 2, 3, 4, 6, 9, 14] {
        for (name, outline) in outlines(random) {
            let edges = Edges::new(std::slice::from_ref(&outline), random);
            assert_exact(
                name,
                &outline,
                degree as usize,
                &dense_rule(&edges.view(), degree, &options).unwrap(),
            );
            for kind in [Kind::Default, Kind::Compact] {
                let whole = [0, outline.len() as i64];
                for rule in [
                    rule_of_kind(&edges.view(), kind, degree, &options),
                    polygon_rule_of_kind(&outline, &whole, kind, degree, &options),
                ] {
                    let rule = rule.unwrap_or_else(|error| panic!("{name}, {kind:?} {degree}: {error}"));
                    assert_valid(name, &outline, degree, &pairs(&rule), 2.0 * f64::EPSILON);
                    let is_small = rule.len() <= polygon_rule_size(degree) / 2 + 1;
                    assert!(
                        is_small || kind == Kind::Default || name != "hexagon",
                        "{} at {degree}",
                        rule.len()
                    );
                }
            }
        }
    }
}

#[test]
fn a_frame_has_its_measures_and_its_moments() {
    let rings =
        [vec![[0., 0.], [4., 0.], [4., 2.], [0., 2.]], vec![[1., 0.5], [3., 0.5], [3., 1.5], [1., 1.5]]];
    let (edges, options) = (Edges::new(&rings, &mut Rng::with_seed(2)), Options::default());
    let found = validate(&edges.view(), &options).unwrap();
    let [[xx, xy], [_, yy]] = found.inertia;
    let [x, y] = found.centroid;
    let errors = [found.volume - 6.0, found.area - 18.0, x - 2.0, y - 1.0, xx - 2.5, xy, yy - 10.0];
    assert!(errors.iter().all(|error| error.abs() < 2e-14), "{found:?}");
    assert!(
        (found.diameter - 20f64.sqrt()).abs() < 1e-15 && (found.low, found.high) == ([0.0; 2], [4.0, 2.0])
    );

    let monomials = monomial_moments(&edges.view(), 2, [2.0, 1.0], [1.0; 2], &options).unwrap();
    let chebyshev = chebyshev_moments(&edges.view(), 2, &options).unwrap().values;
    for (found, exact) in [(monomials, [6., 0., 0., 10., 0., 2.5]), (chebyshev, [6., 0., 0., -1., 0., -1.])] {
        assert!(found.len() == 6 && found.iter().zip(exact).all(|(a, b)| (a - b).abs() < 1e-15), "{found:?}");
    }
    let points = [[0.5, 1.0], [2.0, 1.0], [1.0, 1.0], [0.5, 0.5], [2.0, 0.5], [4.0, 2.0], [5.0, 1.0]];
    let inside = contains(&edges.view(), &points, &options).unwrap();
    assert_eq!(inside, [true, false, false, true, false, false, false]);
    assert_eq!(star_rule(&edges.view(), 2, &options).unwrap_err().status(), Status::NotStarShaped);
    assert_eq!(
        rule_of_kind(&edges.view(), Kind::Box, 2, &options).unwrap_err().status(),
        Status::BadArgument
    );
}

#[test]
fn points_are_inside_as_a_ray_tells_however_many_the_edges() {
    let random = &mut Rng::with_seed(3);
    let ragged = circle(3000, 1.0).into_iter().map(|point| {
        let radius = 0.5 + 0.5 * random.f64();
        point.map(|x| x * radius)
    });
    let ragged = ("ragged", ragged.collect());
    for (name, outline) in outlines(random).into_iter().chain([ragged]) {
        let edges = Edges::new(std::slice::from_ref(&outline), random);
        let points: Outline = (0..500).map(|_| [(); 2].map(|()| 2.4 * random.f64() - 1.2)).collect();
        let expected: Vec<bool> = points.iter().map(|&point| is_inside(&outline, point)).collect();
        assert_eq!(contains(&edges.view(), &points, &Options::default()).unwrap(), expected, "{name}");
        assert!(!contains(&edges.view(), &outline, &Options::default()).unwrap().contains(&true), "{name}");
        let length = validate(&edges.view(), &Options::default()).unwrap().area;
        assert!(name == "keyhole" || (length / perimeter(&outline) - 1.0).abs() < 1e-13, "{name}");
    }
}

#[test]
fn star_and_composite_rules_are_exact_and_compress() {
    let (random, options) = (&mut Rng::with_seed(4), Options::default());
    for (name, outline) in
        outlines(random).into_iter().filter(|(name, _)| !["channel", "keyhole"].contains(name))
    {
        let edges = Edges::new(std::slice::from_ref(&outline), random);
        let rule = star_rule(&edges.view(), 23, &options).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_exact(name, &outline, 23, &rule);
        let small = compress_rule(&rule.nodes, &rule.weights, 5, &options).unwrap();
        assert_valid(name, &outline, 5, &pairs(&small.rule), 4.0 * f64::EPSILON);
    }
    let square = [[0., 0.], [1., 0.], [1., 1.], [0., 1.]];
    let rule =
        composite_rule(&Triangles::new(&square, &[[0, 1, 2], [0, 1, 1], [0, 3, 2]]), 7, &options).unwrap();
    assert_eq!(rule.len(), 2 * triangle_rule_size(7));
    assert_exact("square", &square, 7, &rule);
}

#[test]
fn a_compact_rule_follows_its_polygon() {
    let (random, options) = (&mut Rng::with_seed(5), Options::default());
    let mut edges = Edges::new(&[circle(7, 1.0)], random);
    let before = compact_rule(&edges.view(), 5, &options).unwrap();
    edges.vertices.as_flattened_mut().iter_mut().for_each(|x| *x += 0.03 * random.f64());
    let after = refit_rule(&edges.view(), 5, &before.nodes, &before.weights, &options).unwrap();
    assert_eq!(after.len(), before.len());
    assert_valid("heptagon", &edges.vertices, 5, &pairs(&after), 2.0 * f64::EPSILON);
}

#[test]
fn edges_that_bound_nothing_are_refused() {
    let square = [[0., 0.], [1., 0.], [1., 1.], [0., 1.]];
    let refusals: [(&[i64], &[i64], Status); 5] = [
        (&[0, 2, 4, 6], &[0, 1, 1, 2, 2, 3], Status::OpenSurface),
        (&[0, 2, 4, 6, 8], &[0, 2, 2, 1, 1, 3, 3, 0], Status::SelfIntersection),
        (&[0, 4], &[0, 1, 2, 3], Status::BadArgument),
        (&[0, 2, 4, 6], &[0, 1, 1, 4, 4, 0], Status::BadIndex),
        (&[0], &[], Status::NoVolume),
    ];
    for (offsets, ends, status) in refusals {
        let error = validate(&Polygon::new(&square, offsets, ends), &Options::default()).unwrap_err();
        assert_eq!(error.status(), status, "{error}");
    }
}

#[test]
fn a_planar_face_gets_the_compact_rule_of_its_polygon() {
    let random = &mut Rng::with_seed(6);
    for (name, outline) in outlines(random) {
        let (rotation, degree) = (random_rotation(random), random.u32(2..=7));
        let corners: Vec<Point> =
            outline.iter().map(|&[x, y]| (rotation * Vector::new(x, y, 0.0)).into()).collect();
        let (offsets, indices): (_, Vec<i64>) =
            ([0, corners.len() as i64], (0..corners.len() as i64).collect());
        let mesh = Mesh::new(&corners, &offsets, &indices, &[], &[]);
        let rules = face_rules_of_kind(&mesh, .., Kind::Compact, degree, &Options::default()).unwrap();
        let back = rules.nodes.iter().zip(&rules.weights).map(|(&node, &weight)| {
            let flat = rotation.transpose() * Vector::from(node);
            assert!(flat.z.abs() < 1e-14, "{name}: a node is off the face");
            ([flat.x, flat.y], weight)
        });
        assert_valid(name, &outline, degree, &back.collect::<Vec<_>>(), 4.0 * f64::EPSILON);
        assert!(name != "hexagon" || rules.nodes.len() <= polygon_rule_size(degree) / 2 + 1);
        assert!(!rules.normals.is_empty() && rules.failures.is_empty(), "{name}");
        assert!(
            rules.normals.iter().all(|&normal| (Vector::from(normal) - rotation.column(2)).norm() < 1e-12)
        );
    }
}
