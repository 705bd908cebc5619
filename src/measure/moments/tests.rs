use super::*;
use crate::geometry::primitives::simplex::{place, tetrahedron_reference};

fn total(degree: usize) -> PolynomialSpace {
    PolynomialSpace::total(degree).unwrap()
}

const CORNERS: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const FACES: [[u32; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64)
}

/// ∫ (x - 1/4)^i y^j z^k over the unit tetrahedron, from Dirichlet's integral.
fn shifted_dirichlet([i, j, k]: [usize; 3]) -> Dd {
    (0..=i).fold(Dd::ZERO, |sum, m| {
        let total = m + j + k;
        let divisor =
            binomial(total, m) * binomial(j + k, j) * ((total + 1) * (total + 2) * (total + 3)) as f64;
        sum + Dd::from(binomial(i, m) * (-0.25_f64).powi((i - m) as i32)).over(Dd::from(divisor))
    })
}

#[test]
fn a_tetrahedron_has_dirichlets_integrals_to_30_digits() {
    let frame = Frame::of_box([-0.75, -1.0, -1.0], [1.25, 1.0, 1.0]);
    for isa in Isa::available() {
        let mut moments = Moments::default();
        moments
            .integrate(
                Vector3::zeros(),
                &CORNERS,
                Facets::Triangles(&FACES),
                &frame,
                total(12),
                &mut Context::on(isa),
            )
            .unwrap();
        for (&found, powers) in moments.monomials().iter().zip(total(12).exponents()) {
            assert!((found - shifted_dirichlet(powers)).rounded().abs() < 1e-31, "{powers:?} on {isa:?}");
        }
    }
}

#[test]
fn the_defect_shows_one_unit_in_the_last_place_of_a_weight() {
    // The rule of the corners and the centroid, of degree 2, on a tetrahedron of volume 20.
    let corners = CORNERS.map(|[x, y, z]| [4.0 * x + 1e6, 5.0 * y, 6.0 * z]);
    let nodes = [corners[0], corners[1], corners[2], corners[3], [1e6 + 1.0, 1.25, 1.5]];
    let frame = Frame::of_box([1e6, 0.0, 0.0], [1e6 + 4.0, 5.0, 6.0]);
    for isa in Isa::available() {
        let mut moments = Moments::default();
        moments
            .integrate(
                Vector3::zeros(),
                &corners,
                Facets::Triangles(&FACES),
                &frame,
                total(2),
                &mut Context::on(isa),
            )
            .unwrap();
        let defect = moments.extended_defect(isa, &nodes, &[1.0, 1.0, 1.0, 1.0, 16.0]).unwrap();
        assert!(defect.iter().all(|error| error.rounded().abs() < 1e-28), "{defect:?}");
        let defect =
            moments.extended_defect(isa, &nodes, &[1.0 + f64::EPSILON, 1.0, 1.0, 1.0, 16.0]).unwrap();
        assert!((defect[0].rounded() + f64::EPSILON).abs() < 1e-28);
    }
}

/// An octahedron with its corners anywhere, so that many fold, and the frame of its box after a random shear.
fn random_octahedron(random: &mut fastrand::Rng, thinness: f64, distance: f64) -> (Vec<[f64; 3]>, Frame) {
    let mut any = || 2.0 * random.f64() - 1.0;
    let inverse = Matrix3::from_fn(|_, column| any() * if column == 2 { thinness } else { 1.0 });
    let inverse = inverse * inverse.determinant().signum();
    let frame = Frame {
        origin: Vector3::from_fn(|_, _| any() * distance),
        matrix: inverse.try_inverse().unwrap(),
        inverse,
    };
    let corner = |k: usize| {
        let local =
            Vector3::from_fn(|_, _| 0.45 * any()) + Vector3::ith(k % 3, if k < 3 { 0.5 } else { -0.5 });
        frame.to_global(local.into())
    };
    ((0..6).map(corner).collect(), frame)
}

#[test]
fn plain_residuals_are_within_their_bound_of_those_in_double_double() {
    let faces = [[0, 1, 2], [1, 3, 2], [3, 4, 2], [4, 0, 2], [1, 0, 5], [3, 1, 5], [4, 3, 5], [0, 4, 5]];
    let (random, mut worst) = (&mut fastrand::Rng::with_seed(1), 0.0_f64);
    for (round, isa) in (0..900).zip(Isa::available().into_iter().cycle()) {
        let (points, frame) =
            random_octahedron(random, [1.0, 1e-2, 1e-6][round % 7 % 3], [0.0, 1e3][round % 5 % 2]);
        let (space, mut plain, mut exact) = (total(round % 11 % 5), Moments::default(), Moments::default());
        assert!(plain.integrate_plainly(isa, &points, &faces, &frame, space).unwrap());
        exact
            .integrate(
                Vector3::zeros(),
                &points,
                Facets::Triangles(&faces),
                &frame,
                space,
                &mut Context::on(isa),
            )
            .unwrap();

        // The bound is for rules that are nearly exact, as this one in the cones from a corner is.
        let mut rule = crate::Rule::default();
        for face in faces.iter().filter(|face| !face.contains(&2)) {
            let [a, b, c] = face.map(|corner| points[corner as usize]);
            let sides = [a, b, c]
                .map(|at| Vector3::from(frame.to_local(at)) - Vector3::from(frame.to_local(points[2])));
            let volume = Matrix3::from_columns(&sides).determinant() * frame.inverse.determinant() / 6.0;
            place(&tetrahedron_reference(4).unwrap(), &[points[2], a, b, c], volume, &mut rule);
        }
        if rule.weights.iter().all(|&weight| weight > 0.0) {
            let [found, expected] =
                [&mut plain, &mut exact].map(|own| own.residual(isa, &rule.nodes, &rule.weights).unwrap());
            let bound = plain.plain_error(rule.len()).unwrap();
            assert!(
                bound < 1e-13 && (found - expected).abs() <= bound,
                "round {round}: {found:e} {expected:e} {bound:e}"
            );
            worst = worst.max((found - expected).abs() / bound);
        }
    }
    assert!(worst > 0.01, "the bound is far from sharp, or no rule was positive");
}

#[test]
fn plain_doubles_refuse_a_solid_that_leaves_its_frame() {
    let frame = Frame::of_box([0.0; 3], [1.0, 0.99, 1.0]);
    assert!(
        !Moments::default().integrate_plainly(Isa::Portable, &CORNERS, &FACES, &frame, total(4)).unwrap()
    );
}
