//! Carathéodory's elimination: a sum of many vectors as a positive combination of few of them.

use super::double_double::Dd;
use super::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles, doubles_mut, packs};
use crate::Result;
use crate::memory::Grow;

/// A matrix whose columns are the vectors, worked on as a simplex tableau.
#[derive(Default)]
pub struct Tableau {
    /// Row after row, each of `width` packs.
    entries: Vec<Pack>,
    /// The low parts of the entries, if they are double-doubles, and else empty.
    tails: Vec<Pack>,
    width: usize,
    columns: usize,
    /// For each row, the column that is its unit vector. `None` for a row that depends on the others.
    basis: Vec<Option<usize>>,
    factors: Vec<f64>,
}

impl Tableau {
    /// Makes the matrix zero, and returns its rows to be filled: their high parts, and if `extended`, their low ones.
    ///
    /// In doubles, the sum is kept to rounding. Extended, so is that of every combination of the rows, however much
    /// cancels in it.
    pub fn reset(&mut self, rows: usize, columns: usize, extended: bool) -> Result<[&mut [Pack]; 2]> {
        (self.width, self.columns) = (packs(columns), columns);
        self.basis.refill(rows, None)?;
        self.factors.refill(columns, 1.0)?;
        self.entries.refill(rows * self.width, Pack::ZERO)?;
        self.tails.refill(if extended { self.entries.len() } else { 0 }, Pack::ZERO)?;
        Ok([&mut self.entries, &mut self.tails])
    }

    /// The sum of the columns, until they are eliminated.
    pub fn row_sums(&self) -> impl Iterator<Item = f64> {
        let sum = |row: &[Pack]| row.iter().map(|pack| pack.0.iter().sum::<f64>()).sum();
        self.entries.chunks_exact(self.width).map(sum)
    }

    /// A factor for each column, such that the columns keep their sum. No factor is negative, and no more
    /// of them are positive than there are rows.
    pub fn eliminate(&mut self, isa: Isa) -> &[f64] {
        dispatch!(isa, |simd| {
            // In a basis of its own columns the matrix is well conditioned, and doubles do from then on.
            self.choose_basis(simd);
            for column in 0..self.columns {
                if !self.basis.contains(&Some(column)) {
                    self.drain(simd, column);
                }
            }
        });
        &self.factors
    }

    /// Gauss-Jordan elimination. The largest entry of a row is its pivot, so a row that is mere noise is harmless.
    #[inline(always)]
    fn choose_basis<S: Simd>(&mut self, simd: S) {
        for row in 0..self.basis.len() {
            let entries = &self.entries[row * self.width..][..self.width];
            let mut sizes = Wide::zero(simd);
            for pack in entries {
                sizes = sizes.max(Wide::load(simd, pack).abs());
            }
            let largest = sizes.largest();
            if largest.is_normal()
                && let Some(column) = doubles(entries).iter().position(|entry| entry.abs() == largest)
            {
                if self.tails.is_empty() {
                    self.pivot(simd, row, column);
                } else {
                    self.pivot_extended(simd, row, column);
                }
            }
        }
    }

    /// Moves the factor of `column` onto the basis, until it or one of the basis reaches zero.
    #[inline(always)]
    fn drain<S: Simd>(&mut self, simd: S, column: usize) {
        let shares = doubles(&self.entries)[column..].iter().step_by(self.width * LANES);
        let (mut step, mut exhausted) = (self.factors[column], None);
        for (row, (&basic, &share)) in self.basis.iter().zip(shares.clone()).enumerate() {
            if let Some(basic) = basic
                && self.factors[basic] + step * share < 0.0
            {
                (step, exhausted) = (self.factors[basic] / -share, Some((row, basic)));
            }
        }
        for (&basic, &share) in self.basis.iter().zip(shares) {
            if let Some(basic) = basic {
                self.factors[basic] = (self.factors[basic] + step * share).max(0.0);
            }
        }
        self.factors[column] = (self.factors[column] - step).max(0.0);
        if let Some((row, basic)) = exhausted {
            self.factors[basic] = 0.0;
            self.pivot(simd, row, column);
        }
    }

    /// Makes `column` the unit vector of `row`.
    #[inline(always)]
    fn pivot<S: Simd>(&mut self, simd: S, row: usize, column: usize) {
        self.basis[row] = Some(column);
        let (above, rest) = self.entries.split_at_mut(row * self.width);
        let (pivot_row, below) = rest.split_at_mut(self.width);
        let inverse = Wide::splat(simd, doubles(pivot_row)[column].recip());
        for pack in pivot_row.iter_mut() {
            *pack = (Wide::load(simd, pack) * inverse).pack;
        }
        doubles_mut(pivot_row)[column] = 1.0;
        for others in [above, below] {
            for other in others.chunks_exact_mut(self.width) {
                let factor = Wide::splat(simd, doubles(other)[column]);
                for (pack, pivot) in other.iter_mut().zip(&*pivot_row) {
                    *pack = factor.neg_mul_add(Wide::load(simd, pivot), Wide::load(simd, pack)).pack;
                }
            }
        }
    }

    #[inline(always)]
    fn pivot_extended<S: Simd>(&mut self, simd: S, row: usize, column: usize) {
        self.basis[row] = Some(column);
        let (width, high, low) = (self.width, &mut self.entries[..], &mut self.tails[..]);
        let (start, pack, lane) = (row * width, column / LANES, column % LANES);
        let pivot = Dd { high: high[start + pack], low: low[start + pack] }.lane(lane);
        let inverse = Dd::splat(simd, Dd::from(1.0).over(pivot));
        for place in start..start + width {
            let entry = Dd { high: high[place], low: low[place] }.load(simd);
            Dd { high: high[place], low: low[place] } = (entry * inverse).normalized().packed();
        }
        (high[start + pack].0[lane], low[start + pack].0[lane]) = (1.0, 0.0);
        for other in (0..high.len()).step_by(width).filter(|&other| other != start) {
            let factor = Dd::splat(simd, Dd { high: high[other + pack], low: low[other + pack] }.lane(lane));
            for (place, source) in (other..other + width).zip(start..) {
                let entry = Dd { high: high[place], low: low[place] }.load(simd);
                let change = factor * Dd { high: high[source], low: low[source] }.load(simd);
                Dd { high: high[place], low: low[place] } = (entry - change).normalized().packed();
            }
        }
    }
}
