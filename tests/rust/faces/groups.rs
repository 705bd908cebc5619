//! Rules on groups of faces, and on products of two normals.

use fastrand::Rng;
use tetrafreeq::{
    IndexBase, Kind, Mesh, Options, Space, Status, cut_grid, face_group_rules, grid_surface_rules, space_size,
};

use crate::support::{Body, Point, Vector, circle, exponents, sphere, star_body};

fn faces_of(body: &Body) -> Mesh<'_> {
    Mesh::new(&body.vertices, &body.offsets, &body.indices, &[], &[])
}

/// The sums of the monomials up to degree 2, times the products of up to `normal_degree` components of the normal.
fn sums(nodes: impl Iterator<Item = (Point, f64, Point)>, normal_degree: u32) -> Vec<f64> {
    let monomial =
        |x: Point, e: &[usize; 3]| (0..3).map(|axis| x[axis].powi(e[axis] as i32)).product::<f64>();
    let (of_node, of_normal) = (exponents(2), exponents(normal_degree));
    let mut sums = vec![0.0; of_node.len() * of_normal.len()];
    for (node, weight, normal) in nodes {
        let terms = of_node
            .iter()
            .flat_map(|e| of_normal.iter().map(|f| weight * monomial(node, e) * monomial(normal, f)));
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    sums
}

/// The middles of a triangle's sides are a rule of degree 2.
fn middles([a, b, c]: [Vector; 3], sign: f64) -> [(Point, f64, Point); 3] {
    let normal = (b - a).cross(&(c - a)) * sign;
    [a + b, b + c, c + a].map(|sum| ((sum / 2.0).into(), normal.norm() / 6.0, normal.normalize().into()))
}

fn zipped<'a>(rule: (&'a [Point], &'a [f64], &'a [Point])) -> impl Iterator<Item = (Point, f64, Point)> {
    (0..rule.1.len()).map(move |node| (rule.0[node], rule.1[node], rule.2[node]))
}

#[track_caller]
fn assert_same(found: &[f64], exact: &[f64]) {
    let error = found.iter().zip(exact).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    assert!(error < 1e-13 * exact[0], "{error:e}");
}

#[test]
fn a_group_has_the_integrals_of_its_faces() {
    for seed in 0..12 {
        let (random, mut options) = (&mut Rng::with_seed(seed), Options::default());
        let body = star_body(random, 9);
        let kind = [Kind::Default, Kind::Compact, Kind::Dense][seed as usize % 3];
        (options.normal_degree, options.threads, options.mend) =
            (1 + seed as u32 % 2, 1 + seed as u32 / 6, 1.0);
        options.space = if seed % 4 < 2 { Space::Total } else { Space::Tensor };
        let groups: Vec<i64> =
            (0..body.face_count()).map(|_| [0, 3, -3, 2_000_000_000][random.usize(..4)]).collect();
        let found = face_group_rules(&faces_of(&body), &groups, kind, 2, &options).unwrap();
        assert_eq!(found.groups, [3, 2_000_000_000]);
        for (position, number) in found.groups.iter().enumerate() {
            let members = (0..groups.len()).filter(|&face| groups[face].abs() == *number);
            let nodes = members.flat_map(|face| {
                let (alone, sign) =
                    (body.clone().with_faces(&[body.face(face)]), groups[face].signum() as f64);
                alone.fans().flat_map(|triangle| middles(triangle, sign)).collect::<Vec<_>>()
            });
            let rule = found.rules.get(position).unwrap();
            let most = (options.normal_degree as usize + 1).pow(2) * space_size(2, &options).unwrap();
            assert!(
                rule.1.iter().all(|&weight| weight > 0.0) && (kind == Kind::Dense || rule.1.len() <= most)
            );
            assert_same(&sums(zipped(rule), options.normal_degree), &sums(nodes, options.normal_degree));
        }
    }
}

#[test]
fn a_group_of_edges_obeys_the_divergence_theorem() {
    let vertices: Vec<Point> = circle(500, 1.0).into_iter().map(|[x, y]| [x + 0.3, 2.0 * y, 0.0]).collect();
    let offsets: Vec<i64> = (0..=500).map(|edge| 2 * edge + 1).collect();
    let ends: Vec<i64> = (0..500).flat_map(|edge| [edge + 1, (edge + 1) % 500 + 1]).collect();
    let mesh = Mesh::new(&vertices, &offsets, &ends, &[], &[]).in_plane().with_index_base(IndexBase::One);
    let found = face_group_rules(&mesh, &[-1; 500], Kind::Default, 2, &Options::default()).unwrap();
    let flux: f64 = zipped(found.rules.get(0).unwrap())
        .map(|(node, weight, normal)| weight * node[0].powi(2) * normal[0])
        .sum();
    let area = 500.0 * (std::f64::consts::TAU / 500.0).sin();
    assert!(found.rules.weights.len() <= 3 * 6 && (flux + 0.6 * area).abs() < 1e-13, "{flux}");
}

#[test]
fn a_bad_face_fails_its_group_alone() {
    let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let mesh = Mesh::new(&vertices, &[0, 3, 6, 9], &[0, 1, 2, 0, 1, 7, 1, 1, 1], &[], &[]);
    let rules = |groups: &[i64]| face_group_rules(&mesh, groups, Kind::Default, 1, &Options::default());
    let found = rules(&[4, 5, 6]).unwrap().rules;
    assert_eq!([0, 2].map(|position| found.get(position).unwrap().1.iter().sum::<f64>()), [0.5, 0.0]);
    assert!(found.get(1).unwrap_err().message().starts_with("group 5: face 1 has the vertex 7"));
    assert_eq!(rules(&[0; 3]).unwrap().groups, []);
    assert_eq!(rules(&[1, 1]).unwrap_err().status(), Status::BadArgument);
    assert_eq!(rules(&[1, i64::MIN, 1]).unwrap_err().status(), Status::BadIndex);
}

#[test]
fn a_cut_surface_is_exact_on_products_of_two_normals_if_asked() {
    let (body, mut options, planes) =
        (sphere(3000).scaled([1.0, 0.7, 0.4]), Options::default(), [-1.1, 0.2, 1.1]);
    let grid = cut_grid(&body.polyhedron(), [&planes[..]; 3], &options).unwrap();
    options.normal_degree = 2;
    let rules = grid_surface_rules(&grid, .., 2, &options).unwrap();
    assert!(rules.offsets.windows(2).all(|span| span[1] - span[0] <= 9 * 10));
    let exact = sums(body.fans().flat_map(|triangle| middles(triangle, 1.0)), 2);
    assert_same(&sums(zipped((&rules.nodes, &rules.weights, &rules.normals)), 2), &exact);
    options.normal_degree = 3;
    assert_eq!(grid_surface_rules(&grid, .., 2, &options).unwrap_err().status(), Status::BadOption);
}
