//! A change of basis that makes the columns of a tall matrix nearly orthonormal, by Cholesky QR.
//!
//! One plain pass reaches a condition number of about 1e8. Beyond that, each further pass pivots, settles the
//! columns that it can resolve, and leaves the remainders of the others to the next. In double-double the passes
//! go on far below the rounding error of a double.

use super::dense::{Cholesky, Matrix, PivotedCholesky, gram_of_columns};
use super::simd::{LANES, Pack, Simd, Wide, dispatch};
use crate::{Context, Result};

/// Each pass resolves six digits, so this many go beyond double-double.
const MOST_PASSES: usize = 7;

/// The smallest pivot that a pass trusts, as a share of the largest squared norm among the unsettled columns.
const TRUSTED_PIVOT: f64 = 1e-12;

/// Rows of values of a basis. With `extended`, `low` has the second parts until the basis is changed.
#[derive(Debug, Default)]
pub struct Samples {
    pub high: Matrix,
    pub low: Matrix,
    pub extended: bool,
}

impl Samples {
    pub fn reset(&mut self, rows: usize, columns: usize, extended: bool) -> Result<()> {
        self.extended = extended;
        self.high.reset(rows, columns)?;
        self.low.reset(if extended { rows } else { 0 }, columns)
    }
}

#[derive(Debug, Default)]
struct Pass {
    /// The columns that the pass keeps, in their new order. Empty for all of them, unmoved.
    order: Vec<usize>,
    factor: Cholesky,
    /// The last pass magnifies rounding errors by 1e6 at most, so it never needs double-double.
    is_last: bool,
}

/// The linear map from a row in the original basis to that row in the orthonormal one.
#[derive(Debug, Default)]
pub struct ChangeOfBasis {
    passes: [Pass; MOST_PASSES],
    pass_count: usize,
    gram: Matrix,
    pivoted: PivotedCholesky,
    scratch: Vec<Pack>,
}

impl ChangeOfBasis {
    /// Orthonormalizes in one plain pass. If that is not enough, returns false and leaves `samples` spoilt.
    pub fn find_plain(&mut self, samples: &mut Samples, context: &mut Context) -> Result<bool> {
        let pass = &mut self.passes[0];
        pass.order.clear();
        pass.is_last = true;
        self.pass_count = 1;
        gram_of_columns(context.isa, &samples.high, &mut pass.factor.matrix, || context.poll())?;
        context.poll()?;
        // The shift covers the rounding of the Gram matrix, whose first entry is its largest.
        let shift = 4.0 * f64::EPSILON * pass.factor.matrix[(0, 0)];
        if !pass.factor.factor(context.isa, shift) {
            return Ok(false);
        }
        pass.apply(samples, &mut self.scratch, context)?;
        Ok(dispatch!(context.isa, |simd| has_full_columns(simd, &samples.high)))
    }

    /// Orthonormalizes by pivoted passes, and drops the columns whose remainder is under `floor` times the
    /// largest column.
    pub fn find_pivoted(&mut self, samples: &mut Samples, floor: f64, context: &mut Context) -> Result<()> {
        let (mut settled, mut least) = (0, 0.0);
        for (index, pass) in self.passes.iter_mut().enumerate() {
            gram_of_columns(context.isa, &samples.high, &mut self.gram, || context.poll())?;
            self.pivoted.start(&self.gram)?;
            let columns = self.gram.rows();
            let largest = self.pivoted.best_pivot(settled..columns).map_or(0.0, |(_, pivot)| pivot);
            if index == 0 {
                least = floor * floor * largest;
            }
            let trusted = TRUSTED_PIVOT * largest;
            for (range, limit) in [(0..settled, 0.0), (settled..columns, trusted.max(least))] {
                while let Some((pivot, _)) =
                    self.pivoted.best_pivot(range.clone()).filter(|best| best.1 > limit)
                {
                    self.pivoted.eliminate(context.isa, &self.gram, pivot);
                    context.poll()?;
                }
            }
            settled = self.pivoted.rank();
            pass.is_last = settled == columns || trusted <= least || index + 1 == MOST_PASSES;
            self.pivoted.finish(!pass.is_last, &mut pass.order, &mut pass.factor)?;
            pass.apply(samples, &mut self.scratch, context)?;
            self.pass_count = index + 1;
            if pass.is_last {
                break;
            }
        }
        Ok(())
    }

    /// Takes further rows to the orthonormal basis.
    pub fn apply(&mut self, samples: &mut Samples, context: &mut Context) -> Result<()> {
        let passes = &self.passes[..self.pass_count];
        passes.iter().try_for_each(|pass| pass.apply(samples, &mut self.scratch, context))
    }
}

impl Pass {
    fn apply(&self, samples: &mut Samples, scratch: &mut Vec<Pack>, context: &mut Context) -> Result<()> {
        if !self.order.is_empty() {
            samples.high.select_columns(&self.order, scratch)?;
        }
        let is_extended = samples.extended && !self.is_last;
        if is_extended {
            samples.low.select_columns(&self.order, scratch)?;
        }
        let batch = 48 * samples.high.width();
        for (index, high) in samples.high.panels_mut().chunks_mut(batch).enumerate() {
            if is_extended {
                let low = &mut samples.low.panels_mut()[index * batch..][..high.len()];
                self.factor.solve_rows_extended(context.isa, high, low);
            } else {
                self.factor.solve_rows(context.isa, high);
            }
            if high.len() == batch {
                context.poll()?;
            }
        }
        Ok(())
    }
}

/// Whether the columns, despite the shift, kept most of their unit length. The shift takes about 1 from the sum
/// of their squared lengths for each direction that it hides.
#[inline(always)]
fn has_full_columns<S: Simd>(simd: S, matrix: &Matrix) -> bool {
    let mut lost = 0.0;
    for first in (0..matrix.columns()).step_by(LANES) {
        let mut sums = [Wide::zero(simd); LANES];
        for panel in 0..matrix.panel_count() {
            for (sum, pack) in sums.iter_mut().zip(&matrix.panel(panel)[first..first + LANES]) {
                let entry = Wide::load(simd, pack);
                *sum = entry.mul_add(entry, *sum);
            }
        }
        for square in &Wide::sums(&sums).pack.0[..LANES.min(matrix.columns() - first)] {
            if !(0.2..5.0).contains(square) {
                return false;
            }
            lost += 1.0 - square;
        }
    }
    lost < 0.9 + matrix.columns() as f64 / 50.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::double_double::Dd;
    use crate::numerics::simd::Isa;

    /// The powers of 200 points of (0, 1), then the first `copies` of them again.
    fn powers(count: usize, copies: usize, extended: bool) -> Samples {
        let mut samples = Samples::default();
        samples.reset(200, count + copies, extended).unwrap();
        for row in 0..200 {
            for column in 0..count + copies {
                let x = (row as f64 + 0.5) / 200.0;
                let power = (0..column % count).fold(Dd::from(1.0), |power, _| power.times(x).normalized());
                samples.high[(row, column)] = power.high;
                if extended {
                    samples.low[(row, column)] = power.low;
                }
            }
        }
        samples
    }

    fn assert_orthonormal(isa: Isa, samples: &Samples, rank: usize) {
        let mut gram = Matrix::default();
        gram_of_columns(isa, &samples.high, &mut gram, || Ok(())).unwrap();
        assert_eq!(gram.rows(), rank);
        for i in 0..rank {
            assert!((0..=i).all(|j| (gram[(i, j)] - f64::from(i == j)).abs() < 1e-2), "row {i}");
        }
    }

    #[test]
    fn one_pass_serves_a_mild_basis_and_knows_a_hard_one() {
        for isa in Isa::available() {
            let (mut change, mut mild) = (ChangeOfBasis::default(), powers(8, 0, false));
            assert!(change.find_plain(&mut mild, &mut Context::on(isa)).unwrap());
            assert_orthonormal(isa, &mild, 8);
            assert!(!change.find_plain(&mut powers(16, 0, false), &mut Context::on(isa)).unwrap());
        }
    }

    #[test]
    fn pivoted_passes_find_the_rank_under_a_condition_number_of_1e21() {
        for isa in Isa::available() {
            let mut change = ChangeOfBasis::default();
            let (mut first, mut again) = (powers(29, 3, true), powers(29, 3, true));
            change.find_pivoted(&mut first, 1e-27, &mut Context::on(isa)).unwrap();
            assert_orthonormal(isa, &first, 29);
            change.apply(&mut again, &mut Context::on(isa)).unwrap();
            assert_eq!(first.high.panels(), again.high.panels());
        }
    }
}
