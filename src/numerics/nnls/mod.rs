//! A few rows of a tall matrix, and weights with which they add up to a target.
//!
//! The weights are positive with Lawson and Hanson's NNLS, plain or with deviation maximization, and of any sign
//! with pivoted QR. The columns should be nearly orthonormal, and the weights add up to about 1.
//! A solve can be resumed with more rows, or with a
//! residual that was computed more exactly.

mod factors;

use factors::Factors;

use super::dense::{Matrix, add_product, dot};
use super::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles, doubles_mut, packs};
use crate::memory::Grow;
use crate::{Extraction, Progress, Result};

/// A residual that has fallen to this share is rounding.
const MATCHED: f64 = 1e-15;

/// Deviation maximization takes further rows from one pricing while their cosine with the residual is still
/// this share of the best row's. A row at a small angle to one just added has lost it.
const DEVIATION: f64 = 0.6;

#[derive(Debug, Default)]
pub struct Nnls {
    extraction: Extraction,
    factors: Factors,
    /// The rows in use.
    chosen: Vec<usize>,
    /// Their coefficients as rows of length 1. Positive, while the least-squares solution need not be.
    feasible: Vec<f64>,
    /// The reciprocal length of each row.
    scales: Vec<Pack>,
    /// The same, but 0 for the rows that may not enter.
    open_scales: Vec<Pack>,
    duals: Vec<Pack>,
    /// For pivoted QR: the squared length of what the chosen rows leave of each row.
    remainders: Vec<Pack>,
    /// The rows of the last pricing that have not been tried, with their duals, the best last.
    shortlist: Vec<(f64, usize)>,
    steps: u64,
}

impl Nnls {
    /// Starts with no weights.
    pub fn start(&mut self, isa: Isa, rows: &Matrix, extraction: Extraction) -> Result<()> {
        let dimension = rows.columns();
        (self.extraction, self.steps) = (extraction, 0);
        self.factors.reset(dimension)?;
        self.chosen.clear();
        self.chosen.make_room(dimension)?;
        self.feasible.clear();
        self.feasible.make_room(dimension)?;
        self.shortlist.clear();
        self.shortlist.make_room(groups(dimension) * LANES)?;
        self.scales.clear();
        self.admit(isa, rows)
    }

    /// Takes note of the panels that were appended to `rows`.
    pub fn admit(&mut self, isa: Isa, rows: &Matrix) -> Result<()> {
        let (known, count) = (self.scales.len(), rows.panel_count());
        self.scales.try_resize(count, Pack::ZERO)?;
        self.duals.try_resize(count, Pack::ZERO)?;
        dispatch!(isa, |simd| reciprocal_lengths(simd, rows, known, &mut self.scales));
        self.open_scales.assign(self.scales.iter().copied())?;
        for &row in &self.chosen {
            doubles_mut(&mut self.open_scales)[row] = 0.0;
        }
        if self.extraction == Extraction::PivotedQr {
            let square = |scale: f64| if scale > 0.0 { scale.powi(-2) } else { 0.0 };
            self.remainders.assign(self.scales.iter().map(|scales| Pack(scales.0.map(square))))?;
        }
        Ok(())
    }

    /// The rows in use, with their weights.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = (usize, f64)> {
        self.chosen.iter().zip(&self.feasible).map(|(&row, x)| (row, x * doubles(&self.scales)[row]))
    }

    /// What the weights leave of the target.
    pub fn residual(&self) -> &[Pack] {
        &self.factors.residual
    }

    /// Pricings since the last call of this.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }

    /// Goes on from the present weights, which leave `residual` of the target. True if they then match it.
    ///
    /// It gives up when no row makes a cosine over `least_cosine` with the residual.
    pub fn solve(
        &mut self,
        isa: Isa,
        rows: &Matrix,
        residual: impl Iterator<Item = f64>,
        least_cosine: f64,
        progress: &mut Progress,
    ) -> Result<bool> {
        for (to, from) in doubles_mut(&mut self.factors.residual).iter_mut().zip(residual) {
            *to = from;
        }
        dispatch!(isa, |simd| self.iterate(simd, rows, least_cosine, progress))
    }

    #[inline(always)]
    fn iterate<S: Simd>(
        &mut self,
        simd: S,
        rows: &Matrix,
        least_cosine: f64,
        progress: &mut Progress,
    ) -> Result<bool> {
        self.shortlist.clear();
        let (mut projected, mut best_cosine) = (f64::INFINITY, 0.0);
        // The second length is that of a target of even weights, for a solve that only corrects another.
        let first_length = dot(simd, &self.factors.residual, &self.factors.residual).sqrt();
        let negligible = MATCHED * first_length.max(0.5 / (rows.rows() as f64).sqrt());
        let most_turns = 20 * rows.columns() + 100;
        for turn in 0..=most_turns {
            self.restore_feasibility(simd);
            if turn == most_turns {
                break;
            }
            let length = dot(simd, &self.factors.residual, &self.factors.residual).sqrt();
            // A residual that has shrunk keeps old rounding errors along the chosen rows, which mislead the duals.
            if turn == 0 || (length < 1e-4 * projected && !self.factors.is_full()) {
                projected = self.factors.absorb(simd);
                continue;
            }
            if self.factors.is_full() || length <= negligible {
                return Ok(true);
            }
            if turn % 32 == 31 {
                progress.report(self.chosen.len() as f64 / rows.columns() as f64)?;
            }
            let row = match self.next_of_shortlist(simd, rows, DEVIATION * best_cosine * length) {
                Some(row) => row,
                None => {
                    self.steps += 1;
                    let Some((dual, row)) = self.price(simd, rows) else { return Ok(false) };
                    best_cosine = dual / length;
                    if best_cosine <= least_cosine {
                        return Ok(false);
                    }
                    self.fetch(rows, row);
                    row
                }
            };
            // A row that is refused stays closed, since its dual is rounding error.
            doubles_mut(&mut self.open_scales)[row] = 0.0;
            let least = if self.extraction == Extraction::PivotedQr { f64::NEG_INFINITY } else { 0.0 };
            if self.factors.add(simd, least) {
                self.chosen.push(row);
                self.feasible.push(0.0);
            }
        }
        Ok(false)
    }

    /// The best row that may enter, with its dual, which is infinite for pivoted QR.
    #[inline(always)]
    fn price<S: Simd>(&mut self, simd: S, rows: &Matrix) -> Option<(f64, usize)> {
        let is_qr = self.extraction == Extraction::PivotedQr;
        let direction = if is_qr { self.factors.newest() } else { &self.factors.residual };
        self.duals.fill(Pack::ZERO);
        add_product(simd, 1.0, rows.panels(), rows.width(), direction, &mut self.duals);
        if is_qr {
            return self.longest_remainder().map(|row| (f64::INFINITY, row));
        }
        shortlist(simd, &self.duals, &self.open_scales, groups(rows.columns()), &mut self.shortlist);
        let best = self.shortlist.pop();
        if self.extraction == Extraction::LawsonHanson {
            self.shortlist.clear();
        }
        best
    }

    /// Fetches the next row of the last pricing whose dual is still over `least_dual`.
    #[inline(always)]
    fn next_of_shortlist<S: Simd>(&mut self, simd: S, rows: &Matrix, least_dual: f64) -> Option<usize> {
        while let Some((old_dual, row)) = self.shortlist.pop() {
            if old_dual < least_dual {
                break;
            }
            self.fetch(rows, row);
            if dot(simd, &self.factors.entering, &self.factors.residual) > least_dual {
                return Some(row);
            }
        }
        None
    }

    /// QR's pivot: the row of which the chosen ones leave the most. `duals` has the parts along the newest.
    fn longest_remainder(&mut self) -> Option<usize> {
        let remainders = doubles_mut(&mut self.remainders);
        for (remainder, part) in remainders.iter_mut().zip(doubles(&self.duals)) {
            *remainder -= part * part;
        }
        let open = (0..remainders.len()).filter(|&row| doubles(&self.open_scales)[row] > 0.0);
        open.max_by(|&a, &b| remainders[a].total_cmp(&remainders[b]))
    }

    /// Makes the row, scaled to length 1, the entering vector.
    #[inline(always)]
    fn fetch(&mut self, rows: &Matrix, row: usize) {
        let scale = doubles(&self.scales)[row];
        for (to, from) in doubles_mut(&mut self.factors.entering).iter_mut().zip(rows.row(row)) {
            *to = from * scale;
        }
    }

    /// Lawson and Hanson's inner loop: walks toward the least-squares solution, dropping each row whose weight
    /// reaches zero on the way.
    #[inline(always)]
    fn restore_feasibility<S: Simd>(&mut self, simd: S) {
        loop {
            let solution = &doubles(&self.factors.solution)[..self.chosen.len()];
            let (mut share, mut blocking) = (f64::INFINITY, None);
            if self.extraction != Extraction::PivotedQr
                && solution.iter().fold(false, |any, &x| any | (x <= 0.0))
            {
                for (place, (&from, &to)) in self.feasible.iter().zip(solution).enumerate() {
                    let reach =
                        if to > 0.0 { f64::INFINITY } else { from / (from - to).max(f64::MIN_POSITIVE) };
                    if reach < share {
                        (share, blocking) = (reach, Some(place));
                    }
                }
            }
            let Some(place) = blocking else { return self.feasible.copy_from_slice(solution) };
            for (from, to) in self.feasible.iter_mut().zip(solution) {
                *from = (*from + share * (to - *from)).max(0.0);
            }
            self.factors.remove(simd, place);
            self.feasible.swap_remove(place);
            let row = self.chosen.swap_remove(place);
            doubles_mut(&mut self.open_scales)[row] = doubles(&self.scales)[row];
        }
    }
}

/// Fills `scales` from the panel `first` on, with 0 for a zero row.
#[inline(always)]
pub fn reciprocal_lengths<S: Simd>(simd: S, rows: &Matrix, first: usize, scales: &mut [Pack]) {
    let zero = Wide::zero(simd);
    for (panel, scales) in scales.iter_mut().enumerate().skip(first) {
        let mut sums = [zero; 4];
        for entries in rows.panel(panel).as_chunks::<4>().0 {
            for (sum, entry) in sums.iter_mut().zip(entries) {
                let entry = Wide::load(simd, entry);
                *sum = entry.mul_add(entry, *sum);
            }
        }
        let square = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        *scales = square.if_greater(zero, Wide::splat(simd, 1.0) / square.sqrt(), zero).pack;
    }
}

/// Runs of panels for a shortlist of about a tenth of the dimension.
fn groups(dimension: usize) -> usize {
    packs(dimension / 10 + 1)
}

/// The largest positive scaled dual in each lane of each of `groups` runs of panels, the best last, with its row.
#[inline(always)]
fn shortlist<S: Simd>(simd: S, duals: &[Pack], scales: &[Pack], groups: usize, list: &mut Vec<(f64, usize)>) {
    list.clear();
    let run = duals.len().div_ceil(groups).max(1);
    for (group, (duals, scales)) in duals.chunks(run).zip(scales.chunks(run)).enumerate() {
        let (mut best, mut panels) = (Wide::zero(simd), Wide::zero(simd));
        for (panel, (dual, scale)) in duals.iter().zip(scales).enumerate() {
            let dual = Wide::load(simd, dual) * Wide::load(simd, scale);
            panels = dual.if_greater(best, Wide::splat(simd, panel as i32 as f64), panels);
            best = dual.max(best);
        }
        for lane in (0..LANES).filter(|&lane| best.pack.0[lane] > 0.0) {
            list.push((best.pack.0[lane], (group * run + panels.pack.0[lane] as usize) * LANES + lane));
        }
    }
    list.sort_unstable_by_key(|&(dual, _)| dual.to_bits());
}

#[cfg(test)]
mod tests;
