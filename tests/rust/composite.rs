//! Composite rules on given tetrahedra.

use fastrand::Rng;
use tetrafreeq::{
    IndexBase, MAX_COMPOSITE_DEGREE, Options, Points, Result, Rule, Status, Tetrahedra, composite_rule,
    tetrahedron_rule_size,
};

use crate::support::{Point, Vector, agglomerate, random_map, random_rotation};

const CORNER: [Point; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

fn rule_of(vertices: &[Point], tetrahedra: &[[i64; 4]], degree: u32) -> Result<Rule> {
    composite_rule(&Tetrahedra::new(vertices, tetrahedra), degree, &Options::default())
}

#[test]
fn one_tetrahedron_follows_dirichlets_formula_at_every_kind_of_degree() {
    let mut random = Rng::with_seed(1);
    for degree in (0..=23).chain([60, MAX_COMPOSITE_DEGREE]) {
        let rule = rule_of(&CORNER, &[[0, 1, 2, 3]], degree).unwrap();
        assert_eq!(rule.len(), tetrahedron_rule_size(degree));
        assert!(rule.weights.iter().all(|&weight| weight > 0.0));
        assert!(rule.nodes.iter().all(|&[x, y, z]| x.min(y).min(z) > 0.0 && x + y + z < 1.0));
        let (mut powers, mut exact) = ([0; 3], 1.0 / 6.0);
        for step in 0..degree {
            let axis = random.usize(..3);
            powers[axis] += 1;
            exact *= f64::from(powers[axis]) / f64::from(step + 4);
        }
        let sum = rule.integrate(|node| (0..3).map(|axis| node[axis].powi(powers[axis])).product());
        assert!((sum / exact - 1.0).abs() < 1e-13, "degree {degree}: {sum:e}, not {exact:e}");
    }
    assert_eq!(tetrahedron_rule_size(21), 11 * 11 * 11);
}

#[test]
fn agglomerates_are_exact_however_their_tetrahedra_turn() {
    let mut random = Rng::with_seed(2);
    for (degree, aspect, distance) in [(1, 1.0, 0.0), (4, 1e4, 1.0), (5, 3.0, 1e6), (6, 1.0, 0.0)] {
        let body = random_map(agglomerate(&mut random, 60), &mut random, aspect, distance);
        let corners = body.tetrahedra.as_flattened().iter();
        let vertices: Vec<Point> = corners.map(|corner| (body.matrix * corner + body.shift).into()).collect();
        let mut tetrahedra: Vec<[i64; 4]> =
            (0..body.tetrahedra.len() as i64).map(|index| [0, 1, 2, 3].map(|k| 4 * index + k)).collect();
        tetrahedra.iter_mut().for_each(|corners| random.shuffle(corners));
        let rule = rule_of(&vertices, &tetrahedra, degree).unwrap();
        body.assert_exact_and_interior("agglomerate", degree, &rule.nodes, &rule.weights);
    }
}

#[test]
fn slivers_far_from_the_origin_keep_every_digit_of_their_volume() {
    let mut random = Rng::with_seed(3);
    for _ in 0..100 {
        let [u, v] = [0; 2].map(|_| [0; 3].map(|_| 2 * random.i128(-1 << 29..1 << 29)));
        let w = [0, 1, 2].map(|axis| (u[axis] + v[axis]) / 2 + random.i128(-999..999));
        let minor = |i: usize| u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3];
        let exact = (0..3).map(|axis| minor(axis) * w[axis]).sum::<i128>().abs() as f64 / 6.0;
        let vertices = [[0; 3], u, v, w].map(|corner| corner.map(|x| (x + (1 << 45)) as f64));
        let weight = rule_of(&vertices, &[[0, 1, 2, 3]], 1).unwrap().weights[0];
        assert!((weight / exact - 1.0).abs() <= 2.0 * f64::EPSILON);
    }
}

#[test]
fn flat_tetrahedra_get_no_nodes() {
    let mut random = Rng::with_seed(4);
    let extra = [[0.3, 0.4, 0.0], [0.3, 0.0, 0.0], [2.0, 0.0, 0.0]];
    for distance in [0.0, 1.0, 1e7].repeat(50) {
        let rotation = random_rotation(&mut random);
        let moved = |&point| (rotation * Vector::from(point)).add_scalar(distance).into();
        let vertices: Vec<Point> = CORNER.iter().chain(&extra).map(moved).collect();
        let tetrahedra = [[0, 1, 2, 4], [0, 1, 1, 3], [2, 2, 2, 2], [0, 1, 5, 3], [0, 1, 5, 6], [0, 1, 2, 3]];
        assert_eq!(rule_of(&vertices, &tetrahedra, 3), rule_of(&vertices, &tetrahedra[5..], 3));
        assert_eq!(rule_of(&vertices, &tetrahedra[..5], 3).unwrap_err().status(), Status::NoVolume);
    }
}

#[test]
fn layouts_and_index_bases_give_the_same_bits() {
    let vertices = [CORNER[0], CORNER[1], CORNER[2], CORNER[3], [1.0, 1.0, 1.0]];
    let columns: Vec<f64> = (0..3).flat_map(|axis| vertices.map(|vertex| vertex[axis])).collect();
    let fortran = Tetrahedra::column_major(Points::column_major(&columns), &[1, 2, 2, 3, 3, 4, 4, 5]);
    let rule = composite_rule(&fortran.with_index_base(IndexBase::One), 4, &Options::default());
    assert_eq!(rule.unwrap(), rule_of(&vertices, &[[0, 1, 2, 3], [1, 2, 3, 4]], 4).unwrap());
}

#[test]
fn bad_input_is_refused_by_name() {
    let one = [[0, 1, 2, 3]];
    let scaled = |factor: f64| CORNER.map(|corner| corner.map(|x| x * factor));
    let from_one = Tetrahedra::new(&CORNER, &[[1, 2, 3, 4], [1, 2, 3, 0]]).with_index_base(IndexBase::One);
    for (outcome, status, words) in [
        (
            composite_rule(&from_one, 2, &Options::default()),
            Status::BadIndex,
            "tetrahedron 2 has the vertex 0",
        ),
        (rule_of(&CORNER, &[[0, 1, 2, i64::MIN]], 2), Status::BadIndex, "tetrahedron 0"),
        (rule_of(&CORNER, &[[0, 1, 2, 4]], 2), Status::BadIndex, "the vertex 4"),
        (rule_of(&scaled(f64::NAN), &one, 2), Status::NotFinite, "vertex 0, of tetrahedron 0"),
        (rule_of(&scaled(1e200), &one, 2), Status::TooLarge, "scale the coordinates"),
        (rule_of(&scaled(1e-200), &one, 2), Status::TooLarge, "scale the coordinates"),
        (rule_of(&CORNER, &[], 2), Status::NoVolume, "0 tetrahedra"),
        (rule_of(&CORNER, &one, MAX_COMPOSITE_DEGREE + 1), Status::BadDegree, "101"),
        (rule_of(&CORNER, &one.repeat(10_000), MAX_COMPOSITE_DEGREE), Status::TooLarge, "10000 tetrahedra"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.status() == status && error.message().contains(words), "{error:?}");
    }
}
