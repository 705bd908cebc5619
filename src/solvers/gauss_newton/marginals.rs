//! A first guess at a small rule for a tensor-product space: Gauss rules of a region's marginals, one within another.
//!
//! The nodes along x are those of the marginal in x. At the node a, with its Lagrange polynomial L, those along y belong
//! to the marginal in y under the weight L(x)², which is the region's slice near a. Those along z follow likewise. On a
//! box that is the product of Gauss rules. It takes only the moments of twice the degree.

use crate::Result;
use crate::geometry::primitives::vector::Point;
use crate::space::MAX_TENSOR_DEGREE;

/// The most moments along an axis, and the most coefficients of a polynomial.
const MOST: usize = MAX_TENSOR_DEGREE as usize + 1;

/// Newton's method reaches a root to a few digits in far fewer steps.
const MOST_ROOT_STEPS: usize = 50;

/// By rising power.
type Coefficients = [f64; MOST];

/// Moments by their exponents, with x running fastest.
#[derive(Clone, Copy)]
pub struct MomentTable<'a> {
    pub moments: &'a [f64],
    /// The number of exponents along each axis.
    pub sizes: &'a [usize],
}

impl MomentTable<'_> {
    /// Calls `visit` with each node and its weight. A slice that is so light that rounding leaves it no Gauss rule gets none.
    /// An axis with the exponents up to 2k takes at most k + 1 nodes.
    pub fn nested_gauss(
        self,
        counts: &[usize],
        mut point: Point,
        visit: &mut dyn FnMut(Point, f64) -> Result<()>,
    ) -> Result<()> {
        let [size, sizes @ ..] = self.sizes else {
            return if self.moments[0] > 0.0 { visit(point, self.moments[0]) } else { Ok(()) };
        };
        let (axis, count) = (3 - self.sizes.len(), counts[0]);
        let Some(roots) = gauss_nodes(&self.moments[..*size], count) else { return Ok(()) };
        for (own, &root) in roots[..count].iter().enumerate() {
            let others = roots[..count].iter().enumerate().filter(|&(other, _)| other != own);
            let square = others.flat_map(|(_, &other)| [other; 2]).fold(one(), |product, other| {
                times_linear(product, other).map(|coefficient| coefficient / (root - other))
            });
            let mut slice = [0.0; MOST * MOST];
            for (moment, line) in slice.iter_mut().zip(self.moments.chunks_exact(*size)) {
                *moment = line.iter().zip(square).map(|(a, b)| a * b).sum();
            }
            point[axis] = root;
            let table = MomentTable { moments: &slice[..self.moments.len() / size], sizes };
            table.nested_gauss(&counts[1..], point, visit)?;
        }
        Ok(())
    }
}

fn one() -> Coefficients {
    std::array::from_fn(|power| f64::from(power == 0))
}

/// The product with t - `root`.
fn times_linear(own: Coefficients, root: f64) -> Coefficients {
    std::array::from_fn(|power| power.checked_sub(1).map_or(0.0, |lower| own[lower]) - root * own[power])
}

/// The roots of the orthogonal polynomial of degree `count`, by Stieltjes's recurrence. If its last moment is missing, the
/// last centre of the recurrence is taken to be the one before.
fn gauss_nodes(moments: &[f64], count: usize) -> Option<Coefficients> {
    let (mut older, mut own, mut last_norm, mut centre, mut beyond) =
        ([0.0; MOST], one(), 1.0, 0.0, f64::MIN);
    for degree in 0..count {
        let mean = |shift: usize| -> f64 {
            let pairs = (0..=degree).flat_map(|i| (0..=degree).map(move |j| (i, j)));
            pairs.map(|(i, j)| own[i] * own[j] * moments[i + j + shift]).sum()
        };
        let norm = Some(mean(0)).filter(|&norm| norm > 0.0)?;
        if 2 * degree + 1 < moments.len() {
            centre = mean(1) / norm;
        }
        let (raised, ratio) = (times_linear(own, centre), if degree == 0 { 0.0 } else { norm / last_norm });
        (older, own) = (own, std::array::from_fn(|power| raised[power] - ratio * older[power]));
        (last_norm, beyond) = (norm, beyond.max(centre) + ratio.sqrt());
    }
    // All roots are real, so Newton's method falls to the largest from any point beyond it.
    let mut roots = [0.0; MOST];
    for (degree, root) in (1..=count).rev().zip(&mut roots) {
        for _ in 0..MOST_ROOT_STEPS {
            let horner =
                |(value, slope): (f64, f64), own: &f64| (value * beyond + own, slope * beyond + value);
            let (value, slope) = own[..=degree].iter().rev().fold((0.0, 0.0), horner);
            beyond -= value / slope;
            if (value / slope).abs() < 1e-9 {
                break;
            }
        }
        *root = Some(beyond).filter(|root| root.is_finite())?;
        let mut quotient = [0.0; MOST];
        (0..degree).rev().for_each(|power| quotient[power] = own[power + 1] + beyond * quotient[power + 1]);
        own = quotient;
    }
    Some(roots)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_gets_the_product_of_gauss_rules() {
        let along = [1.0, 0.0, 1.0 / 3.0, 0.0, 0.2];
        let moments: Vec<f64> =
            (0..125).map(|at| along[at % 5] * along[at / 5 % 5] * along[at / 25]).collect();
        let mut nodes = vec![];
        let visit = &mut |point, weight| {
            nodes.push((point, weight));
            Ok(())
        };
        MomentTable { moments: &moments, sizes: &[5; 3] }.nested_gauss(&[1, 2, 3], [0.0; 3], visit).unwrap();
        assert_eq!(nodes.len(), 6);
        for ([x, y, z], weight) in nodes {
            let (square, share) = if z.abs() < 0.1 { (0.0, 4.0 / 9.0) } else { (0.6, 5.0 / 18.0) };
            assert!(
                [x, y * y - 1.0 / 3.0, z * z - square, weight - share / 2.0].iter().all(|e| e.abs() < 1e-12)
            );
        }
    }
}
