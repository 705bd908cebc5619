//! Gauss-Jacobi rules, and Stroud's conical products of them on the triangle and the tetrahedron.
//!
//! Nodes are barycentric, weights add up to 1, and both are computed in double-double and rounded once.

use std::f64::consts::PI;

use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::double_double::Dd;

/// From the asymptotic guess, Newton's method reaches 106 bits in fewer steps than this.
const NEWTON_STEPS: usize = 7;

/// A node t of [0, 1], with 1 - t, which cancellation would spoil if it were taken from a rounded t.
#[derive(Clone, Copy)]
struct GaussPoint {
    node: Dd,
    complement: Dd,
    weight: Dd,
}

/// The Jacobi polynomial P_n^(alpha, 0) at x, and its derivative times 1 - x².
pub fn jacobi(n: usize, alpha: f64, x: Dd) -> (Dd, Dd) {
    let mut previous = Dd::from(1.0);
    let mut value = (x.times(alpha + 2.0) + Dd::from(alpha)).scaled(0.5).normalized();
    for k in (2..=n).map(|k| k as f64) {
        let s = 2.0 * k + alpha;
        let factor = (x.times(s * (s - 2.0)) + Dd::from(alpha * alpha)).times(s - 1.0);
        let next = factor * value - previous.times(2.0 * (k + alpha - 1.0) * (k - 1.0) * s);
        (previous, value) = (value, next.normalized().over(Dd::from(2.0 * k * (k + alpha) * (s - 2.0))));
    }
    let (n, s) = (n as f64, 2.0 * n as f64 + alpha);
    let slope = ((Dd::from(alpha) - x.times(s)) * value).times(n) + previous.times(2.0 * n * (n + alpha));
    (value, slope.normalized().over(Dd::from(s)))
}

/// The `count` points of the Gauss rule for the weight (alpha + 1) (1 - t)^alpha on [0, 1], alpha up to 2.
fn gauss_jacobi(count: usize, alpha: usize) -> impl ExactSizeIterator<Item = GaussPoint> {
    let (alpha, one) = (alpha as f64, Dd::from(1.0));
    (0..count).map(move |root| {
        let angle = PI * (root as f64 + 0.75 + alpha / 2.0) / (count as f64 + (alpha + 1.0) / 2.0);
        let (mut x, mut weight) = (Dd::from(angle.cos()), Dd::ZERO);
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = jacobi(count, alpha, x);
            let sine_squared = (one - x * x).normalized();
            weight = sine_squared.times(alpha + 1.0).over(slope * slope);
            x = (x - (value * sine_squared).over(slope)).normalized();
        }
        let halved = |sum: Dd| sum.normalized().scaled(0.5);
        GaussPoint { node: halved(one + x), complement: halved(one - x), weight }
    })
}

/// The nodes of [`conical_product`] on a simplex of `corners` corners.
pub const fn conical_size(corners: usize, degree: usize) -> usize {
    (degree / 2 + 1).pow(corners as u32 - 1)
}

/// Stroud's positive interior rule of `degree` on the simplex of `CORNERS` corners: 4 for the tetrahedron,
/// 3 for the triangle, and 2 for the segment, where it is the Gauss-Legendre rule.
pub fn conical_product<const CORNERS: usize>(degree: usize) -> Result<Vec<([f64; CORNERS], f64)>> {
    let count = degree / 2 + 1;
    let mut factors = Vec::new();
    factors.make_room((CORNERS - 1) * count)?;
    factors.extend((0..CORNERS - 1).flat_map(|alpha| gauss_jacobi(count, alpha)));

    let mut rule = Vec::new();
    rule.assign((0..conical_size(CORNERS, degree)).map(|mut digits| {
        let (mut node, mut rest, mut weight) = ([0.0; CORNERS], Dd::from(1.0), Dd::from(1.0));
        // Each corner takes its share of what the earlier ones left.
        for (alpha, factor) in factors.chunks_exact(count).enumerate().rev() {
            let point = factor[digits % count];
            digits /= count;
            node[alpha + 1] = (rest * point.node).rounded();
            (rest, weight) = (rest * point.complement, weight * point.weight);
        }
        node[0] = rest.rounded();
        (node, weight.rounded())
    }))?;
    Ok(rule)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gauss_jacobi_rules_integrate_powers_to_25_digits() {
        for (count, alpha) in (1..=51).flat_map(|count| (0..3).map(move |alpha| (count, alpha))) {
            let points: Vec<_> = gauss_jacobi(count, alpha).collect();
            let mut terms: Vec<_> = points.iter().map(|point| point.weight).collect();
            for power in 0..2 * count {
                let exact = Dd::from((alpha + 1) as f64).over(Dd::from((power + alpha + 1) as f64));
                let error = terms.iter().fold(exact, |rest, &term| rest - term).rounded();
                assert!(error.abs() < 1e-25, "{count} points, alpha {alpha}, power {power}: {error:e}");
                terms.iter_mut().zip(&points).for_each(|(term, point)| *term = *term * point.complement);
            }
        }
    }

    /// Compares the means of random barycentric monomials with Dirichlet's formula.
    fn check_simplex<const CORNERS: usize>(degree: usize) {
        let rule = conical_product::<CORNERS>(degree).unwrap();
        assert_eq!(rule.len(), conical_size(CORNERS, degree));
        assert!(rule.iter().all(|(node, weight)| *weight > 0.0 && node.iter().all(|&share| share > 0.0)));
        let mut random = fastrand::Rng::with_seed(degree as u64);
        for _ in 0..5 {
            let (mut powers, mut exact) = ([0; CORNERS], 1.0);
            for step in 0..degree {
                let corner = random.usize(..CORNERS);
                powers[corner] += 1;
                exact *= f64::from(powers[corner]) / (step + CORNERS) as f64;
            }
            let term = |(node, weight): &([f64; CORNERS], f64)| {
                node.iter().zip(powers).fold(*weight, |product, (share, power)| product * share.powi(power))
            };
            let sum = rule.iter().fold(Dd::ZERO, |sum, point| sum + Dd::from(term(point))).rounded();
            assert!((sum / exact - 1.0).abs() <= (degree + 1) as f64 * f64::EPSILON, "{powers:?}");
        }
    }

    #[test]
    fn conical_products_are_positive_interior_and_exact() {
        for degree in (0..=22).chain([60, 100]) {
            check_simplex::<2>(degree);
            check_simplex::<3>(degree);
            check_simplex::<4>(degree);
        }
    }
}
