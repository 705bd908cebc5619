//! Carathéodory's elimination: a sum of many vectors as a positive combination of few of them.
//!
//! Gauss-Jordan elimination picks a basis B among the columns of A, and writes each other column as a = B t. Lowering
//! that column's factor by s, and raising those of the basis by s t, keeps A f. The largest s that leaves f ≥ 0
//! removes a column, and if that is one of the basis, another takes its place as in the simplex method.
//! See Davis, "A construction of nonnegative approximate quadratures", Math. Comp. 21 (1967).

use super::double_double::Dd;
use super::simd::{LANES, Pack, Simd, Wide, dispatch, doubles, doubles_mut, outlined, packs};
use crate::base::memory::Grow;
use crate::{Context, Result};

/// Pivots whose updates are applied together, as one product of matrices. Enough to hide the loads of the tableau.
const BLOCK: usize = 16;

/// A tableau of up to this many packs stays in the first-level cache, where delaying updates gains nothing.
const CACHED_PACKS: usize = 384;

/// Rows that are updated together: their sums fill the registers of AVX2.
const TILE: usize = 4;

/// Each sweep over the rows takes pivots down to this share of the last sweep's.
const SWEEP_FACTOR: f64 = 1e-2;

/// Entries that are updated between two calls of the progress callback: a few milliseconds.
const POLL_WORK: usize = 1 << 22;

/// A matrix whose columns are the vectors. Those that join the basis or lose their factor leave it.
#[derive(Debug, Default)]
pub struct Tableau {
    /// Row after row, each of `width` packs.
    entries: Vec<Pack>,
    /// The low parts of the entries, if they are double-doubles, and else empty.
    tails: Vec<Pack>,
    width: usize,
    rows: usize,
    /// The number that each remaining column had at first.
    columns: Vec<usize>,
    /// For each row, the column that is its unit vector.
    basis: Vec<usize>,
    factors: Vec<f64>,
    /// The column at hand, and its low parts.
    column: Vec<Pack>,
    column_tails: Vec<f64>,
    /// The true tableau is `entries` minus the product of `delayed` pivot columns and rows, stored pack by pack.
    delayed: usize,
    pivot_columns: Vec<[Pack; BLOCK]>,
    pivot_rows: Vec<[Pack; BLOCK]>,
    work: usize,
}

impl Tableau {
    /// Makes the matrix zero.
    ///
    /// In doubles, the sum is kept to rounding. If `is_extended`, so is that of every combination of the rows, however
    /// much cancels in it.
    pub fn reset(&mut self, rows: usize, columns: usize, is_extended: bool) -> Result<()> {
        // One more column is for `solve`. An odd width spreads a column over all sets of the cache.
        (self.rows, self.width, self.delayed, self.work) = (rows, packs(columns + 1) | 1, 0, 0);
        self.entries.refill(rows.next_multiple_of(TILE) * self.width, Pack::ZERO)?;
        self.tails.refill(if is_extended { self.entries.len() } else { 0 }, Pack::ZERO)?;
        self.columns.assign(0..columns)?;
        self.columns.make_room(1)?;
        self.basis.refill(rows, 0)?;
        self.factors.refill(columns, 1.0)?;
        self.column.refill(packs(rows), Pack::ZERO)?;
        self.column_tails.refill(if is_extended { rows } else { 0 }, 0.0)?;
        self.pivot_columns.try_resize(packs(rows), [Pack::ZERO; BLOCK])?;
        self.pivot_rows.try_resize(self.width, [Pack::ZERO; BLOCK])
    }

    /// Writes the eight columns from `LANES * pack` on, given row by row. Extended ones must be normalized.
    #[inline(always)]
    pub fn set_columns(&mut self, pack: usize, values: &[Dd<Pack>]) {
        for (row, value) in self.entries.chunks_exact_mut(self.width).zip(values) {
            row[pack] = value.high;
        }
        for (row, value) in self.tails.chunks_exact_mut(self.width).zip(values) {
            row[pack] = value.low;
        }
    }

    /// Picks the basis, and drops each row of which the others leave no entry over `floor` times the first pivot.
    /// Returns the least pivot over the first, which is about the reciprocal of the condition number.
    pub fn choose_basis(&mut self, floor: f64, context: &mut Context) -> Result<f64> {
        self.reduce(floor, 0, context)
    }

    /// The size of the basis.
    pub fn rank(&self) -> usize {
        self.rows
    }

    /// After [`Self::choose_basis`]: a factor for each column, such that the columns keep their sum. No factor is
    /// negative, and at most [`Self::rank`] are positive.
    pub fn eliminate(&mut self, context: &mut Context) -> Result<&[f64]> {
        dispatch!(context.isa, |simd| {
            while let Some(last) = self.columns.len().checked_sub(1) {
                self.poll(context)?;
                self.load_column(simd, last);
                match self.drain(self.columns[last]) {
                    None => self.remove_column(last),
                    Some(row) => {
                        let (place, _) = self.largest_in_row(simd, row, 0);
                        self.pivot(simd, row, place);
                    }
                }
            }
            Result::Ok(())
        })?;
        Ok(&self.factors)
    }

    /// In place of [`Self::choose_basis`]: factors of any sign with which the columns add up to `target`.
    pub fn solve(&mut self, target: &[Dd], floor: f64, context: &mut Context) -> Result<&[f64]> {
        // The target takes the first place, where no pivot is looked for.
        let (end, stride) = (self.columns.len(), self.width * LANES);
        for (is_high, entries) in [(true, &mut self.entries), (false, &mut self.tails)] {
            for (row, value) in doubles_mut(entries).chunks_exact_mut(stride).zip(target) {
                (row[end], row[0]) = (row[0], if is_high { value.high } else { value.low });
            }
        }
        self.columns.push(0);
        self.reduce(floor, 1, context)?;
        dispatch!(context.isa, |simd| self.load_column(simd, 0));
        self.factors.fill(0.0);
        for (&basic, &value) in self.basis[..self.rows].iter().zip(doubles(&self.column)) {
            self.factors[basic] = value;
        }
        Ok(&self.factors)
    }

    /// Gauss-Jordan elimination, with no pivot in the first `spared` columns. With the largest entry of each row as
    /// the pivot, a row that is mere noise is harmless. Small rows wait, so that the pivots fall about as they do with
    /// complete pivoting, and reveal the rank.
    fn reduce(&mut self, floor: f64, spared: usize, context: &mut Context) -> Result<f64> {
        let (mut row, mut first, mut least) = (0, f64::MIN_POSITIVE, f64::INFINITY);
        // The rows from `end` on were under the bar, and wait for a lower one.
        let (mut bar, mut end) = (SWEEP_FACTOR, self.rows);
        dispatch!(context.isa, |simd| {
            while row < self.rows && self.columns.len() > spared {
                if row == end {
                    (bar, end) = (bar * SWEEP_FACTOR, self.rows);
                }
                let (place, size) = self.largest_in_row(simd, row, spared);
                first = if row == 0 { first.max(size) } else { first };
                let is_dependent = size <= floor * first || !size.is_normal();
                if is_dependent || size < bar * first {
                    end -= 1;
                    self.swap_rows(row, end);
                    if is_dependent {
                        self.rows -= 1;
                        self.swap_rows(end, self.rows);
                    }
                    continue;
                }
                self.poll(context)?;
                if self.tails.is_empty() {
                    self.pivot(simd, row, place);
                } else {
                    self.pivot_extended(simd, row, place);
                }
                (row, least) = (row + 1, least.min(size));
            }
            Result::Ok(())
        })?;
        // In a basis of its own columns the matrix is well conditioned, and doubles do from here on.
        self.tails.clear();
        self.rows = row;
        Ok(least / first)
    }

    #[inline(always)]
    fn poll(&mut self, context: &mut Context) -> Result<()> {
        self.work += self.rows * self.columns.len();
        if self.work < POLL_WORK {
            return Ok(());
        }
        self.work = 0;
        context.poll()
    }

    /// Brings a row up to date, and returns the place and the size of its largest entry from `from` on.
    #[inline(always)]
    fn largest_in_row<S: Simd>(&mut self, simd: S, row: usize, from: usize) -> (usize, f64) {
        let count = self.columns.len();
        let entries = &mut self.entries[row * self.width..][..packs(count)];
        let mut multipliers = [0.0; BLOCK];
        for (multiplier, pack) in
            multipliers.iter_mut().zip(&mut self.pivot_columns[row / LANES][..self.delayed])
        {
            *multiplier = std::mem::take(&mut pack.0[row % LANES]);
        }
        let mut sizes = Wide::zero(simd);
        for (index, (pack, pivots)) in entries.iter_mut().zip(&self.pivot_rows).enumerate() {
            let mut sum = Wide::load(simd, pack);
            for (pivot, &multiplier) in pivots[..self.delayed].iter().zip(&multipliers) {
                sum = Wide::splat(simd, multiplier).neg_mul_add(Wide::load(simd, pivot), sum);
            }
            *pack = sum.pack;
            if index == 0 && from > 0 {
                sum.pack.0[0] = 0.0;
            }
            sizes = sizes.max(sum.abs());
        }
        let largest = sizes.largest();
        let place = doubles(entries)[from..count].iter().position(|entry| entry.abs() == largest);
        (from + place.unwrap_or(0), largest)
    }

    /// Fills `column` with the up-to-date one at `place`.
    #[inline(always)]
    fn load_column<S: Simd>(&mut self, simd: S, place: usize) {
        let (entries, stride) = (doubles(&self.entries), self.width * LANES);
        let (own, padding) = doubles_mut(&mut self.column).split_at_mut(self.rows);
        own.iter_mut().zip(entries.chunks_exact(stride)).for_each(|(to, row)| *to = row[place]);
        padding.fill(0.0);
        let pivots = &self.pivot_rows[place / LANES][..self.delayed];
        for (pack, multipliers) in self.column.iter_mut().zip(&self.pivot_columns).take(packs(self.rows)) {
            let mut sum = Wide::load(simd, pack);
            for (pivot, multiplier) in pivots.iter().zip(multipliers) {
                sum =
                    Wide::splat(simd, pivot.0[place % LANES]).neg_mul_add(Wide::load(simd, multiplier), sum);
            }
            *pack = sum.pack;
        }
    }

    /// Moves the last column to `place`.
    #[inline(always)]
    fn remove_column(&mut self, place: usize) {
        self.columns.swap_remove(place);
        let (last, stride) = (self.columns.len(), self.width * LANES);
        for part in [&mut self.entries, &mut self.tails] {
            for row in doubles_mut(part).chunks_exact_mut(stride).take(self.rows) {
                row[place] = row[last];
                row[last] = 0.0;
            }
        }
        for step in 0..self.delayed {
            self.pivot_rows[place / LANES][step].0[place % LANES] =
                self.pivot_rows[last / LANES][step].0[last % LANES];
            self.pivot_rows[last / LANES][step].0[last % LANES] = 0.0;
        }
    }

    /// `upper` is at most `lower`.
    fn swap_rows(&mut self, upper: usize, lower: usize) {
        let (width, count) = (self.width, packs(self.columns.len()));
        for part in
            [&mut self.entries, &mut self.tails].into_iter().filter(|part| upper < lower && !part.is_empty())
        {
            let (above, below) = part.split_at_mut(lower * width);
            above[upper * width..][..count].swap_with_slice(&mut below[..count]);
        }
        for step in 0..self.delayed {
            let [a, b] = [upper, lower].map(|row| self.pivot_columns[row / LANES][step].0[row % LANES]);
            self.pivot_columns[upper / LANES][step].0[upper % LANES] = b;
            self.pivot_columns[lower / LANES][step].0[lower % LANES] = a;
        }
    }

    /// Moves the factor of the column at hand, whose number is given, onto the basis, until it or one of the basis
    /// reaches zero. If it was one of the basis, returns its row.
    #[inline(always)]
    fn drain(&mut self, number: usize) -> Option<usize> {
        let (shares, basis, factors) = (doubles(&self.column), &self.basis[..self.rows], &mut self.factors);
        let (mut step, mut vacant) = (factors[number], None);
        for (row, (&basic, &share)) in basis.iter().zip(shares).enumerate() {
            // A share this small could not serve as a pivot.
            if factors[basic] + step * share < 0.0 && share < -f64::MIN_POSITIVE {
                (step, vacant) = (factors[basic] / -share, Some(row));
            }
        }
        for (&basic, &share) in basis.iter().zip(shares) {
            factors[basic] = (factors[basic] + step * share).max(0.0);
        }
        factors[number] = (factors[number] - step).max(0.0);
        factors[vacant.map_or(number, |row| basis[row])] = 0.0;
        vacant
    }

    /// Makes the column at `place` the unit vector of `row`, which is up to date.
    #[inline(always)]
    fn pivot<S: Simd>(&mut self, simd: S, row: usize, place: usize) {
        outlined!(simd, {
            self.load_column(simd, place);
            self.basis[row] = self.columns[place];
            self.remove_column(place);
            let inverse = Wide::splat(simd, std::mem::take(&mut doubles_mut(&mut self.column)[row]).recip());
            let (step, count) = (self.delayed, packs(self.columns.len()));
            for (pack, pivots) in
                self.entries[row * self.width..][..count].iter_mut().zip(&mut self.pivot_rows)
            {
                *pack = (Wide::load(simd, pack) * inverse).pack;
                pivots[step] = *pack;
            }
            for (pack, multipliers) in self.column.iter().zip(&mut self.pivot_columns) {
                multipliers[step] = *pack;
            }
            self.delayed += 1;
            if self.delayed == BLOCK || self.rows * count <= CACHED_PACKS {
                self.catch_up(simd);
            }
        })
    }

    /// Applies the delayed updates.
    #[inline(always)]
    fn catch_up<S: Simd>(&mut self, simd: S) {
        let (delayed, width) = (std::mem::take(&mut self.delayed), self.width);
        let pivot_rows = &self.pivot_rows[..packs(self.columns.len())];
        for (tile, rows) in
            self.entries.chunks_exact_mut(TILE * width).take(self.rows.div_ceil(TILE)).enumerate()
        {
            let (multipliers, half) =
                (&self.pivot_columns[tile * TILE / LANES][..delayed], tile % (LANES / TILE));
            for (pack, pivots) in pivot_rows.iter().enumerate() {
                let mut sums = [Wide::zero(simd); TILE];
                for (row, sum) in sums.iter_mut().enumerate() {
                    *sum = Wide::load(simd, &rows[row * width + pack]);
                }
                for (multipliers, pivot) in multipliers.iter().zip(pivots) {
                    let pivot = Wide::load(simd, pivot);
                    for (sum, &multiplier) in sums.iter_mut().zip(&multipliers.0.as_chunks::<TILE>().0[half])
                    {
                        *sum = Wide::splat(simd, multiplier).neg_mul_add(pivot, *sum);
                    }
                }
                for (row, sum) in sums.iter().enumerate() {
                    rows[row * width + pack] = sum.pack;
                }
            }
        }
    }

    /// [`Self::pivot`] with no delay. Only the rows below, in which digits are still to cancel, need double-double.
    #[inline(always)]
    fn pivot_extended<S: Simd>(&mut self, simd: S, row: usize, place: usize) {
        outlined!(simd, {
            let width = self.width;
            self.load_column(simd, place);
            for (to, tails) in
                self.column_tails.iter_mut().zip(doubles(&self.tails).chunks_exact(width * LANES))
            {
                *to = tails[place];
            }
            self.basis[row] = self.columns[place];
            self.remove_column(place);
            let (count, column) = (packs(self.columns.len()), doubles(&self.column));
            let entry = |row: usize| Dd { high: column[row], low: self.column_tails[row] };
            let inverse = Dd::splat(simd, Dd::from(1.0).over(entry(row)));

            let (above, rest) = self.entries[..self.rows * width].split_at_mut(row * width);
            let ((high, below), (low, below_tails)) =
                (rest.split_at_mut(width), self.tails[row * width..].split_at_mut(width));
            let (high, low) = (&mut high[..count], &mut low[..count]);
            for (high, low) in high.iter_mut().zip(low.iter_mut()) {
                Dd { high: *high, low: *low } =
                    (Dd { high: *high, low: *low }.load(simd) * inverse).normalized().packed();
            }
            for (other, &multiplier) in above.chunks_exact_mut(width).zip(column) {
                let multiplier = Wide::splat(simd, multiplier);
                for (pack, pivot) in other.iter_mut().zip(&*high) {
                    *pack = multiplier.neg_mul_add(Wide::load(simd, pivot), Wide::load(simd, pack)).pack;
                }
            }
            let others = below.chunks_exact_mut(width).zip(below_tails.chunks_exact_mut(width));
            for ((other, tails), index) in others.zip(row + 1..) {
                let multiplier = Dd::splat(simd, -entry(index));
                for ((pack, tail), (&high, &low)) in other.iter_mut().zip(tails).zip(high.iter().zip(&*low)) {
                    let sum =
                        Dd { high: *pack, low: *tail }.load(simd) + multiplier * Dd { high, low }.load(simd);
                    Dd { high: *pack, low: *tail } = sum.renormalized().packed();
                }
            }
        })
    }
}

/// The largest magnitude, or NaN if there is one.
pub fn largest(values: &[Dd]) -> f64 {
    f64::from_bits(values.iter().map(|value| value.rounded().abs().to_bits()).max().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::Isa;

    fn fill(tableau: &mut Tableau, matrix: &[f64], columns: usize, is_extended: bool) {
        tableau.reset(matrix.len() / columns, columns, is_extended).unwrap();
        for pack in 0..packs(columns) {
            let lanes =
                |row: &[f64]| Pack(std::array::from_fn(|lane| *row.get(pack * LANES + lane).unwrap_or(&0.0)));
            let values: Vec<_> =
                matrix.chunks(columns).map(|row| Dd { high: lanes(row), low: Pack::ZERO }).collect();
            tableau.set_columns(pack, &values);
        }
    }

    #[test]
    fn sums_are_kept_on_every_path_despite_ties_and_lost_rank() {
        let (mut random, mut tableau) = (fastrand::Rng::with_seed(1), Tableau::default());
        for (case, isa) in Isa::available().repeat(500).into_iter().enumerate() {
            let scale = if case % 31 == 0 { 10 } else { 1 };
            let (rows, columns) = (random.usize(1..12 * scale), random.usize(1..40 * scale));
            let noise = 10f64.powi(-random.i32(6..20));
            let mut matrix: Vec<f64> =
                (0..rows * columns).map(|_| f64::from(random.i32(-1..=1)) + noise * random.f64()).collect();
            matrix.copy_within(..columns, random.usize(..rows) * columns);
            fill(&mut tableau, &matrix, columns, random.bool());
            tableau.choose_basis(0.0, &mut Context::on(isa)).unwrap();
            let factors = tableau.eliminate(&mut Context::on(isa)).unwrap();
            assert!(factors.iter().all(|&factor| factor >= 0.0));
            assert!(factors.iter().filter(|&&factor| factor > 0.0).count() <= rows);
            for row in matrix.chunks(columns) {
                let change: f64 = row.iter().zip(factors).map(|(entry, factor)| entry * (factor - 1.0)).sum();
                assert!(change.abs() <= 16.0 * f64::EPSILON * (scale * columns) as f64, "{change:e}");
            }
        }
    }

    #[test]
    fn a_square_system_gives_back_the_factors_of_its_target() {
        let (mut random, mut tableau) = (fastrand::Rng::with_seed(2), Tableau::default());
        for isa in Isa::available() {
            for (order, is_extended) in [(1, false), (8, true), (23, false), (90, false), (90, true)] {
                let matrix: Vec<f64> = (0..order * order).map(|_| f64::from(random.i32(1..100))).collect();
                let sum = |row: &[f64]| row.iter().zip(-3..).map(|(entry, k)| entry * f64::from(k)).sum();
                let target: Vec<Dd> = matrix.chunks(order).map(|row| Dd::from(sum(row))).collect();
                fill(&mut tableau, &matrix, order, is_extended);
                let factors = tableau.solve(&target, 0.0, &mut Context::on(isa)).unwrap();
                assert!(factors.iter().zip(-3..).all(|(factor, k)| (factor - f64::from(k)).abs() < 1e-9));
            }
        }
    }
}
