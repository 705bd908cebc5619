//! Gauss-Lobatto rules on a segment.
//!
//! With n + 1 nodes on [-1, 1], the inner ones are the roots of P_n', the derivative of Legendre's polynomial, and
//! the weight at x is 2 / (n (n + 1) P_n(x)²). The rule has degree 2n - 1 (Abramowitz and Stegun, 25.4.32).

use std::f64::consts::PI;

use super::gauss::jacobi;
use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::double_double::Dd;

/// From Chebyshev's extreme points, Newton's method reaches 106 bits in fewer steps than this.
const NEWTON_STEPS: usize = 8;

/// The nodes of [`lobatto`].
pub const fn lobatto_size(degree: usize) -> usize {
    degree / 2 + 2
}

/// Barycentric nodes from the first end to the second, with weights that add up to 1.
pub fn lobatto(degree: usize) -> Result<Vec<([f64; 2], f64)>> {
    let (n, one) = (lobatto_size(degree) - 1, Dd::from(1.0));
    let mut rule = Vec::new();
    rule.assign((0..n + 1).map(|node| {
        let mut x = Dd::from(-(PI * node as f64 / n as f64).cos());
        // The nodes are the roots of (1 - x²) P_n', whose derivative is -n (n + 1) P_n. The ends are exact already.
        for _ in 0..if (1..n).contains(&node) { NEWTON_STEPS } else { 0 } {
            let (value, slope) = jacobi(n, 0.0, x);
            x = (x + slope.over(value.times((n * (n + 1)) as f64))).normalized();
        }
        let value = jacobi(n, 0.0, x).0;
        let weight = one.over((value * value).times((n * (n + 1)) as f64).normalized());
        ([(one - x).rounded() / 2.0, (one + x).rounded() / 2.0], weight.rounded())
    }))?;
    Ok(rule)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_hold_both_ends_and_integrate_powers() {
        for degree in 0..=40 {
            let rule = lobatto(degree).unwrap();
            assert_eq!((rule[0].0, rule[rule.len() - 1].0), ([1.0, 0.0], [0.0, 1.0]));
            assert!(rule.windows(2).all(|pair| pair[0].0[1] < pair[1].0[1]));
            for power in 0..=degree as i32 {
                let sum: f64 = rule.iter().map(|([_, t], weight)| weight * t.powi(power)).sum();
                assert!((sum * f64::from(power + 1) - 1.0).abs() < 4e-15, "{degree}, {power}");
            }
        }
    }
}
