//! A few rows of a tall matrix, and weights with which they add up to a target.
//!
//! The weights are positive with Lawson and Hanson's NNLS, plain or with deviation maximization, and of any sign
//! with pivoted QR. The columns should be nearly orthonormal. A solve can be resumed with more rows, or with a
//! residual that was computed more exactly.

mod factors;

use factors::Factors;

use super::dense::{Matrix, add_product, dot};
use super::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles, doubles_mut, packs};
use crate::memory::Grow;
use crate::{Extraction, Progress, Result};

pub fn knob(i: usize) -> f64 {
    static K: once_cell::sync::Lazy<Vec<f64>> = once_cell::sync::Lazy::new(|| {
        let mut k: Vec<f64> =
            "3,0.5,1,0.1,2.5,0,0.6,0,0.01,8,40,0,0,0,0".split(',').map(|x| x.parse().unwrap()).collect();
        for e in std::env::var("K").unwrap_or_default().split(',') {
            if let Some((i, v)) = e.split_once('=') {
                k[i.parse::<usize>().unwrap()] = v.parse().unwrap();
            }
        }
        k
    });
    K[i]
}
pub static COUNTS: [std::sync::atomic::AtomicU64; 4] = [const { std::sync::atomic::AtomicU64::new(0) }; 4];
fn count(i: usize) {
    COUNTS[i].store(
        COUNTS[i].load(std::sync::atomic::Ordering::Relaxed) + 1,
        std::sync::atomic::Ordering::Relaxed,
    );
}

/// A residual under this share of the target's length is rounding.
const MATCHED: f64 = 1e-15;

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
    shortlist: Vec<(f64, usize)>,
    block: Vec<Pack>,
    target_length: f64,
    steps: u64,
}

impl Nnls {
    /// Starts with no weights.
    pub fn start(&mut self, isa: Isa, rows: &Matrix, extraction: Extraction) -> Result<()> {
        let dimension = rows.columns();
        (self.extraction, self.target_length) = (extraction, 0.0);
        self.factors.reset(dimension)?;
        self.chosen.clear();
        self.chosen.make_room(dimension)?;
        self.feasible.clear();
        self.feasible.make_room(dimension)?;
        self.shortlist.clear();
        self.shortlist.make_room(dimension + LANES)?;
        self.block.try_resize(packs(dimension) * (dimension + LANES), Pack::ZERO)?;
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

    /// Steps since the last call of this.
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
        let mut projected = self.residual_length(simd);
        self.target_length = self.target_length.max(projected);
        self.factors.absorb(simd);
        self.restore_feasibility(simd);
        let mut one_at_a_time = self.extraction != Extraction::DeviationMaximization;
        for step in 0..20 * rows.columns() + 100 {
            let mut length = self.residual_length(simd);
            if length < 1e-4 * projected && !self.factors.is_full() {
                // The residual's rounding errors along the chosen rows would mislead the duals.
                self.factors.absorb(simd);
                self.restore_feasibility(simd);
                length = self.residual_length(simd);
                projected = length;
            }
            if self.factors.is_full() || length <= MATCHED * self.target_length {
                return Ok(true);
            }
            if step % 16 == 15 || rows.columns() > 500 {
                progress.report(self.chosen.len() as f64 / rows.columns() as f64)?;
            }
            self.steps += 1;
            count(0);
            let before = self.chosen.len();
            let moved = match self.extraction {
                Extraction::PivotedQr => self.add_longest(simd, rows),
                _ => self.add_steepest(simd, rows, least_cosine * length, one_at_a_time),
            };
            if !moved {
                break;
            }
            self.restore_feasibility(simd);
            if self.extraction == Extraction::DeviationMaximization {
                one_at_a_time = self.chosen.len() <= before && !one_at_a_time && knob(5) > 0.0;
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn residual_length<S: Simd>(&self, simd: S) -> f64 {
        dot(simd, &self.factors.residual, &self.factors.residual).sqrt()
    }

    /// Adds the row with the largest dual, and others that are nearly as good and far from each other.
    #[inline(always)]
    fn add_steepest<S: Simd>(
        &mut self,
        simd: S,
        rows: &Matrix,
        least_dual: f64,
        one_at_a_time: bool,
    ) -> bool {
        self.duals.fill(Pack::ZERO);
        add_product(simd, 1.0, rows.panels(), rows.width(), &self.factors.residual, &mut self.duals);
        let groups = if one_at_a_time { 1 } else { packs((rows.columns() as f64 * knob(3)) as usize + 1) };
        shortlist(simd, &self.duals, &self.open_scales, groups, &mut self.shortlist);
        let Some(&(best, _)) = self.shortlist.first().filter(|first| first.0 > least_dual) else {
            return false;
        };
        let size = self.factors.entering.len();
        let mut added = 0;
        let first_length = self.residual_length(simd);
        for rank in 0..self.shortlist.len() {
            let (dual, row) = self.shortlist[rank];
            if added > 0 && (one_at_a_time || dual < knob(1) * best || self.factors.is_full()) {
                break;
            }
            self.fetch(rows, row);
            let entering = &self.factors.entering;
            let mut apart = true;
            if knob(2) < 1.0 {
                for earlier in self.block.chunks_exact(size).take(added) {
                    apart &= dot(simd, earlier, entering).abs() < knob(2);
                }
                self.block[added * size..][..size].copy_from_slice(entering);
            }
            if added > 0 && knob(6) > 0.0 {
                apart &= dot(simd, entering, &self.factors.residual)
                    > knob(6) * best * self.residual_length(simd) / first_length;
            }
            if !apart {
                continue;
            }
            if self.factors.add(simd, 0.0) {
                count(1);
                self.choose(row);
                added += 1;
                if knob(7) > 0.0 {
                    self.restore_feasibility(simd);
                }
            } else if added == 0 {
                // Its dual is rounding error.
                doubles_mut(&mut self.open_scales)[row] = 0.0;
            }
        }
        true
    }

    /// A step of QR with pivoting: adds the row of which the chosen ones leave the most.
    #[inline(always)]
    fn add_longest<S: Simd>(&mut self, simd: S, rows: &Matrix) -> bool {
        let open = (0..rows.rows()).filter(|&row| doubles(&self.open_scales)[row] > 0.0);
        let remainders = doubles(&self.remainders);
        let Some(row) = open.max_by(|&a, &b| remainders[a].total_cmp(&remainders[b])) else { return false };
        self.fetch(rows, row);
        if !self.factors.add(simd, f64::NEG_INFINITY) {
            return false;
        }
        self.choose(row);
        self.duals.fill(Pack::ZERO);
        add_product(simd, 1.0, rows.panels(), rows.width(), self.factors.newest(), &mut self.duals);
        for (remainder, part) in doubles_mut(&mut self.remainders).iter_mut().zip(doubles(&self.duals)) {
            *remainder -= part * part;
        }
        true
    }

    /// Makes the row, scaled to length 1, the entering vector.
    #[inline(always)]
    fn fetch(&mut self, rows: &Matrix, row: usize) {
        let scale = doubles(&self.scales)[row];
        for (to, from) in doubles_mut(&mut self.factors.entering).iter_mut().zip(rows.row(row)) {
            *to = from * scale;
        }
    }

    #[inline(always)]
    fn choose(&mut self, row: usize) {
        self.chosen.push(row);
        self.feasible.push(0.0);
        doubles_mut(&mut self.open_scales)[row] = 0.0;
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
            count(2);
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

/// The largest positive scaled dual in each lane of each of `groups` runs of panels, best first, with its row.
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
    list.sort_unstable_by_key(|&(dual, _)| std::cmp::Reverse(dual.to_bits()));
}
