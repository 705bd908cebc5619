//! The orthogonal polynomials of the shapes that stored starts belong to.
//!
//! The shapes are products of a ball in some *round* axes and intervals in the others. Their orthogonal polynomials are
//! products of Gegenbauer's, and each follows from two earlier ones: P = a v P₁ + b s P₂. Here v is the first variable
//! of which P has a power, and s is 1 less the squares of the round variables before v, or 1 if v is not round.
//!
//! They are ordered by their leading powers of z, then y, then x. So P₁ and P₂ are always at hand in registers.

use once_cell::sync::OnceCell;

use super::tuning::norm_ratio;
use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::simd::{Pack, doubles_mut, packs};
use crate::space::{MAX_DEGREE, PolynomialSpace, total_dimension};

/// In single precision, the a and the b of a polynomial. In double precision, the b that goes with an a of 1: that saves
/// a third of the products, and leaves each polynomial short of a factor.
#[derive(Clone, Copy)]
pub struct Recurrence {
    pub singles: [f32; 2],
    pub monic: f64,
}

/// The basis on a shape within [-1, 1]^3.
pub struct ShapePolynomials {
    degrees: [usize; 3],
    recurrences: Vec<Recurrence>,
    /// The factors that [`Recurrence::monic`] leaves out.
    pub factors: Vec<Pack>,
    /// One over each norm. The norms fall with the degree, by [`norm_ratio`].
    pub normalizers: Vec<Pack>,
    /// The places of a polynomial and of one of its monomials, and the coefficient.
    pub terms: Vec<([u16; 2], f64)>,
}

impl ShapePolynomials {
    pub fn of(space: PolynomialSpace, round: [bool; 3]) -> Result<&'static Self> {
        static ALL: [[OnceCell<ShapePolynomials>; MAX_DEGREE as usize + 1]; 16] =
            [const { [const { OnceCell::new() }; _] }; _];
        let shape =
            round.iter().fold(space.variables() - 2, |bits, &is_round| 2 * bits + usize::from(is_round));
        ALL[shape][space.total_degree()].get_or_try_init(|| Self::new(space, round))
    }

    /// Whether [`Self::walk`] may take it as `QUARTIC`.
    pub fn is_quartic(&self) -> bool {
        self.degrees == [4; 3]
    }

    /// Gives `visit` the place and the value of each, from that of the `constant`. `next` gets the axis of v, then P₂ and P₁.
    ///
    /// At degree 4 the loops are so short that they cost as much as their products, so `QUARTIC` unrolls them.
    #[inline(always)]
    pub fn walk<T: Copy, const QUARTIC: bool>(
        &self,
        constant: T,
        next: impl Fn(usize, Recurrence, [T; 2]) -> T,
        mut visit: impl FnMut(usize, T),
    ) {
        macro_rules! up_to {
            ($last:expr, |$power:ident| $body:block) => {
                if QUARTIC { up_to!($last, $power, $body, 0 1 2 3 4) } else { for $power in 0..$last + 1 $body }
            };
            ($last:expr, $power:ident, $body:block, $($value:literal)+) => {{
                $(let $power: usize = $value; if $power <= $last $body)+
            }};
        }
        let [degree, _, most_z] = if QUARTIC { [4; 3] } else { self.degrees };
        let recurrences = if QUARTIC { &self.recurrences[..total_dimension(4)] } else { &self.recurrences };
        let (mut z, mut place) = ([constant; 2], 0);
        up_to!(most_z, |k| {
            if k > 0 {
                z = [z[1], next(2, recurrences[place], z)];
            }
            let mut y = z;
            up_to!(degree - k, |j| {
                if j > 0 {
                    y = [y[1], next(1, recurrences[place], y)];
                }
                let mut x = y;
                visit(place, x[1]);
                place += 1;
                for &recurrence in &recurrences[place..][..degree - k - j] {
                    x = [x[1], next(0, recurrence, x)];
                    visit(place, x[1]);
                    place += 1;
                }
            });
        });
    }

    fn new(space: PolynomialSpace, round: [bool; 3]) -> Result<Self> {
        let (size, mut leading, mut coefficients) = (space.dimension(), Vec::new(), Vec::new());
        let mut own = Self {
            degrees: space.degrees(),
            recurrences: Vec::new(),
            factors: Vec::new(),
            normalizers: Vec::new(),
            terms: Vec::new(),
        };
        leading.assign(space.exponents().map(|[i, j, k]| [k, j, i]))?;
        leading.sort_unstable();
        coefficients.refill(size * size, 0.0)?;
        coefficients[0] = 1.0;
        own.recurrences.refill(size, Recurrence { singles: [0.0; 2], monic: 0.0 })?;
        own.factors.refill(packs(size), Pack([1.0; _]))?;
        own.normalizers.refill(packs(size), Pack([1.0; _]))?;
        let (factors, normalizers) = (doubles_mut(&mut own.factors), doubles_mut(&mut own.normalizers));
        let decay = norm_ratio(space);
        for (place, powers) in leading.iter().map(|&[k, j, i]| [i, j, k]).enumerate().skip(1) {
            let axis = powers.iter().position(|&power| power > 0).unwrap_or(0);
            // Along an axis, the later round ones leave the weight (1 - t²)^μ.
            let mu = |own: usize| -> f64 {
                (own + 1..3)
                    .filter(|&later| round[own] && round[later])
                    .map(|later| powers[later] as f64 + 0.5)
                    .sum()
            };
            let beta = |n: f64| n * (n + 2.0 * mu(axis)) / ((2.0 * n + 2.0 * mu(axis)).powi(2) - 1.0);
            let outer = (0..axis).filter(|&outer| round[outer] && round[axis]);
            let mean_s: f64 = outer.clone().map(|outer| 2.0 * mu(outer) / (2.0 * mu(outer) + 1.0)).product();
            let [first, second] = [1, 2].map(|less| {
                let mut lower = leading[place];
                lower[2 - axis] = powers[axis].saturating_sub(less);
                leading.partition_point(|other| *other < lower)
            });
            let n = powers[axis] as f64;
            let a = (beta(n) * mean_s).sqrt().recip() * decay;
            let monic = if n == 1.0 { 0.0 } else { -beta(n - 1.0) };
            (factors[place], normalizers[place]) = (a * factors[first], normalizers[first] / decay);
            let b = monic * factors[place] / factors[second];
            own.recurrences[place] = Recurrence { singles: [a as f32, b as f32], monic };
            for monomial in 0..size {
                let over = |row: usize, axis: usize, times: usize| {
                    let lower = (0..times).try_fold(monomial, |at, _| {
                        Some(usize::from(space.quotients()[at][axis])).filter(|&lower| lower < size)
                    });
                    lower.map_or(0.0, |lower| coefficients[row * size + lower])
                };
                let squares: f64 = outer.clone().map(|outer| over(second, outer, 2)).sum();
                coefficients[place * size + monomial] =
                    a * over(first, axis, 1) + b * (over(second, 0, 0) - squares);
            }
        }
        // Column after column, so that no sum waits for the one before.
        for (monomial, place) in (0..size).flat_map(|monomial| (0..size).map(move |place| (monomial, place)))
        {
            if coefficients[place * size + monomial] != 0.0 {
                own.terms
                    .try_push(([place as u16, monomial as u16], coefficients[place * size + monomial]))?;
            }
        }
        Ok(own)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The mean of a monomial over the unit ball in the round axes, times [-1, 1] in the others.
    fn mean(powers: [usize; 3], round: [bool; 3]) -> f64 {
        let in_ball = |powers: &[usize]| {
            let odd = powers.iter().flat_map(|&power| (1..power).step_by(2));
            let rising = (1..=powers.iter().sum::<usize>() / 2).map(|k| powers.len() + 2 * k);
            odd.zip(rising).map(|(a, b)| a as f64 / b as f64).product::<f64>()
        };
        let (ball, others): (Vec<usize>, Vec<usize>) = (0..3).partition(|&axis| round[axis]);
        let straight: f64 = others.iter().map(|&axis| in_ball(&[powers[axis]])).product();
        let is_even = f64::from(powers.iter().all(|power| power % 2 == 0));
        is_even * straight * in_ball(&ball.iter().map(|&axis| powers[axis]).collect::<Vec<_>>())
    }

    #[test]
    fn the_polynomials_of_every_shape_are_orthonormal() {
        let space = PolynomialSpace::total(5).unwrap();
        let powers: Vec<_> = space.exponents().collect();
        for round in [[true; 3], [false; 3], [true, true, false], [true, false, true], [false, true, true]] {
            let ShapePolynomials { terms, normalizers, .. } = ShapePolynomials::of(space, round).unwrap();
            let (normalizer, mut gram) =
                (|i: u16| normalizers[i as usize / 8].0[i as usize % 8], [[0.0; 56]; 56]);
            for (&([i, p], a), &([j, q], b)) in terms.iter().flat_map(|a| terms.iter().map(move |b| (a, b))) {
                let product = [0, 1, 2].map(|axis| powers[p as usize][axis] + powers[q as usize][axis]);
                gram[i as usize][j as usize] += a * normalizer(i) * b * normalizer(j) * mean(product, round);
            }
            assert!(
                (0..56).all(|i| (0..56).all(|j| (gram[i][j] - f64::from(i == j)).abs() < 1e-11)),
                "{round:?}"
            );
        }
    }
}
