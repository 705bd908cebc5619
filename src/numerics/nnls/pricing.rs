//! Which rows are most in line with the residual.

use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::dense::{Matrix, add_product, combine_singles};
use crate::numerics::shuffles::narrowed;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Singles, Wide, dispatch, doubles, doubles_mut, packs};

#[derive(Debug, Default)]
pub struct Pricing {
    /// The rows in single precision, in panels of sixteen: half the memory to read at each pricing.
    coarse: Vec<Pack>,
    direction: Vec<f32>,
    /// The reciprocal length of each row.
    scales: Vec<Pack>,
    /// The same, but 0 for the rows that may not enter.
    open_scales: Vec<Pack>,
    /// The product of each row with the last direction.
    duals: Vec<Pack>,
    /// The rows of the last pricing that have not been tried, with their scaled duals, the best last.
    pub shortlist: Vec<(f64, usize)>,
}

impl Pricing {
    /// Opens all rows.
    pub fn start(&mut self, isa: Isa, rows: &Matrix) -> Result<()> {
        let count = rows.panel_count();
        self.scales.try_resize(count, Pack::ZERO)?;
        self.duals.try_resize(count.next_multiple_of(2), Pack::ZERO)?;
        self.coarse.try_resize(count.div_ceil(2) * rows.width(), Pack::ZERO)?;
        self.direction.try_resize(rows.width(), 0.0)?;
        self.shortlist.clear();
        self.shortlist.make_room(groups(rows.columns()) * LANES)?;
        dispatch!(isa, |simd| {
            reciprocal_lengths(simd, rows, &mut self.scales);
            round_to_singles(simd, rows, bytemuck::cast_slice_mut(&mut self.coarse));
        });
        self.open_scales.assign(self.scales.iter().copied())
    }

    #[inline(always)]
    pub fn scale(&self, row: usize) -> f64 {
        doubles(&self.scales)[row]
    }

    #[inline(always)]
    pub fn is_open(&self, row: usize) -> bool {
        doubles(&self.open_scales)[row] > 0.0
    }

    #[inline(always)]
    pub fn set_open(&mut self, row: usize, open: bool) {
        doubles_mut(&mut self.open_scales)[row] = if open { self.scale(row) } else { 0.0 };
    }

    /// The product of each row with `direction`.
    #[inline(always)]
    pub fn multiply<S: Simd>(&mut self, simd: S, rows: &Matrix, direction: &[Pack]) -> &[f64] {
        let duals = &mut self.duals[..rows.panel_count()];
        duals.fill(Pack::ZERO);
        add_product(simd, 1.0, rows.panels(), rows.width(), direction, duals);
        doubles(duals)
    }

    /// As [`Self::multiply`], to 1e-6 of the lengths. `length` is that of `direction`.
    #[inline(always)]
    pub fn multiply_coarsely<S: Simd>(&mut self, simd: S, direction: &[Pack], length: f64) {
        let shrink = length.recip();
        for (to, from) in self.direction.iter_mut().zip(doubles(direction)) {
            *to = (from * shrink) as f32;
        }
        let panels = bytemuck::cast_slice::<Pack, Singles>(&self.coarse).chunks_exact(self.direction.len());
        for (panel, duals) in panels.zip(doubles_mut(&mut self.duals).as_chunks_mut::<{ 2 * LANES }>().0) {
            for (dual, sum) in duals.iter_mut().zip(combine_singles(simd, [0.0; _], panel, &self.direction)) {
                *dual = f64::from(sum) * length;
            }
        }
    }

    /// Lists the open row with the largest positive scaled dual in each lane of each of some runs of panels.
    #[inline(always)]
    pub fn fill_shortlist<S: Simd>(&mut self, simd: S, dimension: usize) {
        self.shortlist.clear();
        let run = self.open_scales.len().div_ceil(groups(dimension)).max(1);
        for (group, (duals, scales)) in self.duals.chunks(run).zip(self.open_scales.chunks(run)).enumerate() {
            let (mut best, mut panels) = (Wide::zero(simd), Wide::zero(simd));
            for (panel, (dual, scale)) in duals.iter().zip(scales).enumerate() {
                let dual = Wide::load(simd, dual) * Wide::load(simd, scale);
                panels = dual.if_greater(best, Wide::splat(simd, f64::from(panel as i32)), panels);
                best = dual.max(best);
            }
            for lane in (0..LANES).filter(|&lane| best.pack.0[lane] > 0.0) {
                let panel = group * run + panels.pack.0[lane] as usize;
                self.shortlist.push((best.pack.0[lane], panel * LANES + lane));
            }
        }
        self.shortlist.sort_unstable_by_key(|&(dual, _)| dual.to_bits());
    }
}

/// Runs of panels for a shortlist of about a tenth of the dimension.
fn groups(dimension: usize) -> usize {
    packs(dimension / 10 + 1)
}

#[inline(always)]
fn round_to_singles<S: Simd>(simd: S, rows: &Matrix, coarse: &mut [Singles]) {
    for first in (0..rows.panel_count()).step_by(2) {
        let packs = rows.panel(first).iter().zip(rows.panel((first + 1).min(rows.panel_count() - 1)));
        for (singles, (low, high)) in coarse[first / 2 * rows.width()..].iter_mut().zip(packs) {
            *singles = narrowed(simd, low, high);
        }
    }
}

/// The reciprocal length of each row, and 0 for a zero row.
#[inline(always)]
pub fn reciprocal_lengths<S: Simd>(simd: S, rows: &Matrix, scales: &mut [Pack]) {
    let zero = Wide::zero(simd);
    for (panel, scales) in scales.iter_mut().enumerate() {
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
