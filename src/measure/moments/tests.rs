use super::*;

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
