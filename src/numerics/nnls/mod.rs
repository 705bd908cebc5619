//! A few rows of a tall matrix A, and weights with which they add up to a target: min |Aᵀ w - b|, w ≥ 0.
//!
//! The weights are positive with Lawson and Hanson's active-set NNLS, plain or with the deviation maximization of
//! Dessole, Marcuzzi and Vianello, and of any sign with pivoted QR. "Pricing" is the product of all rows with the
//! residual, as in the simplex method. The columns should be nearly orthonormal, and the weights add up to about 1.
//! A solve can be resumed with more rows, or with a residual that was computed more exactly.

mod factors;
mod pricing;

use factors::{Factors, SLOTS};
use pricing::Pricing;
pub use pricing::reciprocal_lengths;

use super::dense::{Matrix, dot};
use super::simd::{Isa, LANES, Pack, Simd, dispatch, doubles, doubles_mut, outlined};
use crate::base::memory::Grow;
use crate::{Context, Extraction, Result};

/// A residual that has fallen to this share is rounding.
const MATCHED: f64 = 1e-15;

/// Deviation maximization takes further rows from one pricing while their cosine with the residual is still
/// this share of the best row's. A row at a small angle to one just added has lost it.
const DEVIATION: f64 = 0.6;

/// Under this cosine of the best row with the residual, pricing needs double precision.
const FINE_COSINE: f64 = 1e-4;

/// From this many chosen rows on, the factors outgrow the first-level cache, and rows share a pass over them.
const SHARING_FROM: usize = 32;

#[derive(Debug, Default)]
pub struct Nnls {
    extraction: Extraction,
    factors: Factors,
    /// The rows in use.
    chosen: Vec<usize>,
    /// Their coefficients as rows of length 1. Positive, while the least-squares solution need not be.
    feasible: Vec<f64>,
    pricing: Pricing,
    /// For pivoted QR: the squared length of what the chosen rows leave of each row.
    remainders: Vec<f64>,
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
        self.admit(isa, rows)
    }

    /// Takes note of the panels that were appended to `rows`.
    pub fn admit(&mut self, isa: Isa, rows: &Matrix) -> Result<()> {
        self.pricing.start(isa, rows)?;
        for &row in &self.chosen {
            self.pricing.set_open(row, false);
        }
        if self.extraction == Extraction::PivotedQr {
            self.remainders.assign((0..rows.rows()).map(|row| self.pricing.scale(row).powi(-2)))?;
        }
        Ok(())
    }

    /// The rows in use, with their weights.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = (usize, f64)> {
        self.chosen.iter().zip(&self.feasible).map(|(&row, x)| (row, x * self.pricing.scale(row)))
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
        rows: &Matrix,
        residual: impl Iterator<Item = f64>,
        least_cosine: f64,
        context: &mut Context,
    ) -> Result<bool> {
        for (to, from) in doubles_mut(&mut self.factors.residual).iter_mut().zip(residual) {
            *to = from;
        }
        dispatch!(context.isa, |simd| self.iterate(simd, rows, least_cosine, context))
    }

    #[inline(always)]
    fn iterate<S: Simd>(
        &mut self,
        simd: S,
        rows: &Matrix,
        least_cosine: f64,
        context: &mut Context,
    ) -> Result<bool> {
        self.pricing.shortlist.clear();
        // The rows in the slots of the factors, and those slots that are still to be tried.
        let (mut offered, mut waiting) = ([0; SLOTS], 0..0);
        let (mut projected, mut best_cosine) = (f64::INFINITY, 0.0);
        // The second length is that of a target of even weights, for a solve that only corrects another.
        let first_length = dot(simd, &self.factors.residual, &self.factors.residual).sqrt();
        let negligible = MATCHED * first_length.max(0.5 / (rows.rows() as f64).sqrt());
        // Far more than a solve takes: this bound only ends cycling.
        let most_turns = 30 * rows.columns() + 100;
        let turns_a_report = (4096 / rows.columns().max(1)).clamp(2, 32);
        for turn in 0..=most_turns {
            if turn % turns_a_report == turns_a_report - 1 {
                context.advance(self.chosen.len() as f64 / rows.columns() as f64)?;
            }
            if self.restore_feasibility(simd) {
                waiting = 0..0;
            }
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
            let least_dual = DEVIATION * best_cosine * length;
            let mut next = None;
            while next.is_none() && !waiting.is_empty() {
                next = waiting.next().filter(|&slot| self.factors.dual(simd, slot) > least_dual);
            }
            if next.is_none() {
                let mut count = self.offer_shortlist(simd, rows, least_dual, &mut offered, 0);
                if count == 0 {
                    let Some((cosine, row)) =
                        self.price(simd, rows, length).filter(|best| best.0 > least_cosine)
                    else {
                        return Ok(false);
                    };
                    (best_cosine, offered[0]) = (cosine, row);
                    self.factors.offer(simd, 0, rows, row, self.pricing.scale(row));
                    count = self.offer_shortlist(simd, rows, DEVIATION * cosine * length, &mut offered, 1);
                }
                if S::F64_LANES == LANES && count > 1 {
                    self.factors.sweep_slots(simd);
                }
                waiting = 1..count;
            }
            let slot = next.unwrap_or(0);
            // A row that is refused stays closed, since its dual is rounding error.
            self.pricing.set_open(offered[slot], false);
            let least = if self.extraction == Extraction::PivotedQr { f64::NEG_INFINITY } else { 0.0 };
            if self.factors.add(simd, slot, least) {
                self.chosen.push(offered[slot]);
                self.feasible.push(0.0);
            }
        }
        Ok(false)
    }

    /// The best row that may enter, and its cosine with the residual, whose length is given.
    #[inline(always)]
    fn price<S: Simd>(&mut self, simd: S, rows: &Matrix, length: f64) -> Option<(f64, usize)> {
        outlined!(simd, {
            self.steps += 1;
            let is_qr = self.extraction == Extraction::PivotedQr;
            for is_fine in [is_qr, true] {
                if is_fine {
                    let direction = if is_qr { self.factors.newest() } else { &self.factors.residual };
                    let parts = self.pricing.multiply(simd, rows, direction);
                    if is_qr {
                        self.remainders
                            .iter_mut()
                            .zip(parts)
                            .for_each(|(remainder, part)| *remainder -= part * part);
                        return self.longest_remainder().map(|row| (1.0, row));
                    }
                } else {
                    self.pricing.multiply_coarsely(simd, &self.factors.residual, length);
                }
                self.pricing.fill_shortlist(simd, rows.columns());
                let best = self.pricing.shortlist.pop().map(|(dual, row)| (dual / length, row));
                if self.extraction == Extraction::LawsonHanson {
                    self.pricing.shortlist.clear();
                }
                if is_fine || best.is_some_and(|(cosine, _)| cosine > FINE_COSINE) {
                    return best;
                }
            }
            None
        })
    }

    /// QR's pivot: the row of which the chosen ones leave the most.
    fn longest_remainder(&self) -> Option<usize> {
        let open = (0..self.remainders.len()).filter(|&row| self.pricing.is_open(row));
        open.max_by(|&a, &b| self.remainders[a].total_cmp(&self.remainders[b]))
    }

    /// Fills slots from `count` on with rows of the last pricing whose duals are still over `least_dual`, and
    /// returns the number of slots in use.
    #[inline(always)]
    fn offer_shortlist<S: Simd>(
        &mut self,
        simd: S,
        rows: &Matrix,
        least_dual: f64,
        offered: &mut [usize; SLOTS],
        mut count: usize,
    ) -> usize {
        outlined!(simd, {
            // Only the widest registers hold the sums of several vectors.
            let slots = if S::F64_LANES == LANES && self.chosen.len() >= SHARING_FROM { SLOTS } else { 1 };
            while count < slots
                && let Some((_, row)) = self.pricing.shortlist.pop_if(|&mut (dual, _)| dual > least_dual)
            {
                self.factors.offer(simd, count, rows, row, self.pricing.scale(row));
                offered[count] = row;
                count += usize::from(self.factors.dual(simd, count) > least_dual);
            }
            count
        })
    }

    /// Lawson and Hanson's inner loop: walks toward the least-squares solution, dropping each row whose weight
    /// reaches zero on the way. Tells whether it dropped any.
    #[inline(always)]
    fn restore_feasibility<S: Simd>(&mut self, simd: S) -> bool {
        let count = self.chosen.len();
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
            let Some(place) = blocking else {
                self.feasible.copy_from_slice(solution);
                return solution.len() < count;
            };
            for (from, to) in self.feasible.iter_mut().zip(solution) {
                *from = (*from + share * (to - *from)).max(0.0);
            }
            self.factors.remove(simd, place);
            self.feasible.swap_remove(place);
            self.pricing.set_open(self.chosen.swap_remove(place), true);
        }
    }
}

#[cfg(test)]
mod tests;
