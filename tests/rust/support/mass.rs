//! The error of a rule on a mass matrix, which a small residual alone does not bound.

use nalgebra::{DMatrix, DVector};
use tetrafreeq::Rule;

use super::exact::exponents;

/// The largest entry of M - I, where M is the mass matrix that `tried` gives to a basis of half the degree that is
/// orthonormal for `reference`. The measure's own rounding is about 1e-15, and grows with the degree.
pub fn mass_error(degree: u32, reference: &Rule, tried: &Rule) -> f64 {
    let points = [&reference.nodes[..], &tried.nodes[..]].concat();
    let weights = |rule: &Rule, first: usize| {
        let mut padded = DVector::zeros(points.len());
        padded.rows_mut(first, rule.len()).copy_from_slice(&rule.weights);
        padded
    };
    let (exact, found) = (weights(reference, 0), weights(tried, reference.len()));
    let mut all = exponents(degree / 2);
    all.sort_by_key(|e| e.iter().sum::<usize>());

    // Arnoldi's process: each polynomial is a coordinate times an earlier one, made orthogonal to all before it.
    let mut basis = DMatrix::from_element(points.len(), all.len(), exact.sum().sqrt().recip());
    for (k, e) in all.iter().enumerate().skip(1) {
        let axis = (0..3).max_by_key(|&axis| e[axis]).unwrap();
        let lower = std::array::from_fn(|i| e[i] - usize::from(i == axis));
        let parent = basis.column(all.iter().position(|other| *other == lower).unwrap());
        let mut next = DVector::from_fn(points.len(), |i, _| points[i][axis] * parent[i]);
        for _ in 0..2 {
            next -= basis.columns(0, k) * basis.columns(0, k).tr_mul(&next.component_mul(&exact));
        }
        basis.set_column(k, &(&next / next.component_mul(&next).dot(&exact).sqrt()));
    }
    let weighted = DMatrix::from_fn(points.len(), all.len(), |i, k| found[i] * basis[(i, k)]);
    (basis.tr_mul(&weighted) - DMatrix::identity(all.len(), all.len())).amax()
}
