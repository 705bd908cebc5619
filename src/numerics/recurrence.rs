//! Gauss rules for any weight on an interval, from the three-term recurrence of its orthonormal polynomials.
//!
//! The nodes are the eigenvalues of the recurrence's tridiagonal matrix, and the weights are the squares of the
//! eigenvectors' first entries. See Golub and Welsch, "Calculation of Gauss quadrature rules", Math. Comp. 23 (1969).

use crate::Result;
use crate::base::memory::Grow;

/// Sweeps of the QL algorithm for one eigenvalue. Three or four are usual.
const MOST_SWEEPS: usize = 60;

/// A symmetric tridiagonal matrix.
#[derive(Default)]
pub struct Tridiagonal {
    diagonal: Vec<f64>,
    /// Entry k joins the rows k and k + 1.
    beside: Vec<f64>,
}

impl Tridiagonal {
    /// That of `count` nodes for the weight t^(order - 1) on [0, 1], where `order` is positive.
    pub fn of_power(order: f64, count: usize) -> Result<Self> {
        // Those of Jacobi's polynomials, written so that nothing cancels when the order is near 0.
        let even = |k: f64| (k + order) / (2.0 * k + order + 1.0) * ((k + order) / (2.0 * k + order));
        let odd = |k: f64| (k + 1.0) / (2.0 * k + order + 1.0) * ((k + 1.0) / (2.0 * k + order + 2.0));
        let (mut matrix, steps) = (Self::default(), (0..count).map(|k| k as f64));
        matrix.diagonal.assign(steps.clone().map(|k| even(k) + if k > 0.0 { odd(k - 1.0) } else { 0.0 }))?;
        matrix.beside.assign(steps.map(|k| (even(k) * odd(k)).sqrt()))?;
        Ok(matrix)
    }

    /// That of up to `count` nodes for a positive rule on [0, 1], by Lanczos's process.
    pub fn of_rule(nodes: &[f64], weights: &[f64], count: usize) -> Result<Self> {
        let (mut matrix, total) = (Self::default(), weights.iter().sum::<f64>());
        // At each node, the last polynomial and the one before, times the root of its weight.
        let mut values = Vec::new();
        values.assign(weights.iter().map(|weight| [(weight / total).sqrt(), 0.0]))?;
        let mut length = 0.0;
        for _ in 0..count {
            let mut centre = 0.0;
            for ([last, next], node) in values.iter_mut().zip(nodes) {
                *next = node * *last - length * *next;
                centre += *next * *last;
            }
            values.iter_mut().for_each(|[last, next]| *next -= centre * *last);
            length = values.iter().map(|[_, next]| next * next).sum::<f64>().sqrt();
            matrix.diagonal.try_push(centre)?;
            matrix.beside.try_push(length)?;
            if length <= f64::EPSILON {
                break;
            }
            values.iter_mut().for_each(|pair| *pair = [pair[1] / length, pair[0]]);
        }
        Ok(matrix)
    }

    /// The nodes in rising order, with weights that add up to 1.
    pub fn gauss_rule(mut self) -> Result<Vec<(f64, f64)>> {
        let (count, mut first_row) = (self.diagonal.len(), Vec::new());
        first_row.assign((0..count).map(|column| f64::from(column == 0)))?;
        for top in 0..count {
            for _ in 0..MOST_SWEEPS {
                let is_split = |&row: &usize| {
                    self.beside[row].abs()
                        <= 0.25 * f64::EPSILON * (self.diagonal[row] + self.diagonal[row + 1]).abs()
                };
                match (top..count - 1).find(is_split).unwrap_or(count - 1) {
                    bottom if bottom == top => break,
                    bottom => self.sweep(top, bottom, &mut first_row),
                }
            }
        }
        let (mut rule, total) = (Vec::new(), first_row.iter().map(|entry| entry * entry).sum::<f64>());
        rule.assign(self.diagonal.iter().zip(first_row).map(|(&node, entry)| (node, entry * entry / total)))?;
        rule.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        Ok(rule)
    }

    /// One implicit QL step with Wilkinson's shift: rotations chase a bulge from the row `bottom` up to `top`.
    fn sweep(&mut self, top: usize, bottom: usize, first_row: &mut [f64]) {
        let Self { diagonal, beside } = self;
        let gap = (diagonal[top + 1] - diagonal[top]) / 2.0;
        let shift = diagonal[top] - beside[top] * beside[top] / (gap + gap.hypot(beside[top]).copysign(gap));
        let (mut pivot, mut bulge) = (diagonal[bottom] - shift, beside[bottom - 1]);
        for row in (top..bottom).rev() {
            let length = pivot.hypot(bulge);
            let (cosine, sine) = if length > 0.0 { (pivot / length, bulge / length) } else { (1.0, 0.0) };
            if row + 1 < bottom {
                beside[row + 1] = length;
            }
            let mixed = sine * (diagonal[row] - diagonal[row + 1]) + 2.0 * cosine * beside[row];
            diagonal[row] -= sine * mixed;
            diagonal[row + 1] += sine * mixed;
            beside[row] = cosine * mixed - beside[row];
            if row > top {
                (pivot, bulge) = (beside[row], sine * beside[row - 1]);
                beside[row - 1] *= cosine;
            }
            let (upper, lower) = (first_row[row], first_row[row + 1]);
            (first_row[row], first_row[row + 1]) =
                (cosine * upper - sine * lower, sine * upper + cosine * lower);
        }
    }
}
