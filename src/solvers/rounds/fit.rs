//! Nodes among the candidates, with weights that match the moments to rounding.
//!
//! With V the values of a basis at the candidates and m its moments, NNLS minimizes |Vᵀ w - m| over w ≥ 0, and leaves at
//! most N weights positive (Lawson and Hanson, "Solving Least Squares Problems", chapter 23). The basis is orthonormal
//! on the candidates, and iterative refinement with a residual in double-double takes out the solver's rounding.

use super::tuning::{
    CROWDED_ROWS, FEWEST_NEW_ROWS, FIRST_ROWS, KEPT_ROWS, MOST_SOLVES, SETTLED, SPARE_ROWS, STALE_LENGTH,
};
use crate::base::memory::Grow;
use crate::measure::moments::Moments;
use crate::numerics::caratheodory::largest;
use crate::numerics::dense::add_product;
use crate::numerics::double_double::power_of_two_under;
use crate::numerics::nnls::{Nnls, reciprocal_lengths};
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{Isa, LANES, Pack, dispatch, doubles, packs};
use crate::space::basis::Basis;
use crate::{Context, Extraction, Result, Rule};

#[derive(Debug, Default)]
pub struct Fit {
    extraction: Extraction,
    pub basis: Basis,
    nnls: Nnls,
    /// The basis at the candidates that the solver sees.
    samples: Samples,
    /// Their places in the pool. Rows of padding are `None`.
    members: Vec<Option<u32>>,
    /// The part of the pool that has been looked at.
    seen: usize,
    floor: f64,
    newcomers: Vec<u32>,
    batch: Samples,
    duals: Vec<Pack>,
    scales: Vec<Pack>,
    last_weights: Vec<f64>,
}

impl Fit {
    pub fn start(&mut self, moments: &Moments, extraction: Extraction) {
        (self.extraction, self.seen) = (extraction, 0);
        self.basis.start(moments.basis());
        self.members.clear();
    }

    /// Gives the solver the pool's new points, or the most promising of them, so that its memory stays bounded.
    ///
    /// Polynomials that stay under `floor` on the candidates go unmatched.
    pub fn admit(&mut self, pool: &[[f64; 3]], floor: f64, context: &mut Context) -> Result<()> {
        let (fresh, size) = (self.seen..pool.len(), self.basis.space().dimension());
        self.seen = pool.len();
        if pool.is_empty() {
            return Ok(());
        } else if self.members.is_empty() {
            let count = fresh.len().min(FIRST_ROWS.at(size));
            self.newcomers
                .assign((0..count).map(|place| (fresh.start + place * fresh.len() / count) as u32))?;
            // One large block also raises glibc's threshold for returning memory to the system. Otherwise each
            // call would fault its pages in again, which can double its time.
            self.samples.high.reserve(count + SPARE_ROWS.at(size), size)?;
            return self.restart(pool, floor, context);
        }
        self.rank_newcomers(pool, fresh, size.max(FEWEST_NEW_ROWS), context)?;
        let points = self.newcomers.iter().map(|&place| pool[place as usize]);
        self.basis.sample(points, &mut self.batch, context)?;
        self.measure_batch(context.isa)?;
        let stale = doubles(&self.scales).iter().any(|&scale| scale > 0.0 && scale < STALE_LENGTH.recip());
        let crowded = self.members.len() > CROWDED_ROWS.at(size);
        let retruncate = self.basis.is_extended() && (self.basis.is_truncated() || floor != self.floor);
        if stale || crowded || retruncate || self.extraction == Extraction::PivotedQr {
            self.keep_old_members(KEPT_ROWS.at(size))?;
            return self.restart(pool, floor, context);
        }
        self.members.try_resize(self.members.len().next_multiple_of(LANES), None)?;
        self.members.make_room(self.newcomers.len())?;
        self.members.extend(self.newcomers.iter().copied().map(Some));
        self.samples.high.append_panels(&self.batch.high)?;
        self.nnls.admit(context.isa, &self.samples.high)
    }

    /// Solves and polishes. Returns the rule's largest error on a Chebyshev polynomial, over the volume.
    ///
    /// `least_cosine` is [`Nnls::solve`]'s: a large one prefers more candidates to a long search.
    pub fn solve(
        &mut self,
        pool: &[[f64; 3]],
        moments: &mut Moments,
        least_cosine: f64,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<Outcome> {
        if pool.is_empty() {
            return Ok(Outcome { residual: 1.0, matched: false, steps: 0 });
        }
        let volume = moments.volume();
        // The solver's weights add up to about 1, whatever the caller's units.
        let unit = power_of_two_under(volume);
        self.write_rule(pool, unit, rule)?;
        let mut defect = moments.extended_defect(context.isa, &rule.nodes, &rule.weights)?;
        let mut matched = false;
        for _ in 0..MOST_SOLVES {
            let residual = self.basis.express(defect, unit.recip(), context)?;
            matched = context.stage(0.0, 0.8, |context| {
                self.nnls.solve(&self.samples.high, residual.row(0), least_cosine, context)
            })?;
            context.advance(if matched { 0.8 } else { 0.0 })?;
            std::mem::swap(&mut self.last_weights, &mut rule.weights);
            self.write_rule(pool, unit, rule)?;
            defect = moments.extended_defect(context.isa, &rule.nodes, &rule.weights)?;
            let mut pairs = rule.weights.iter().zip(&self.last_weights);
            let settled = rule.len() == self.last_weights.len()
                && pairs.all(|(new, old)| (new - old).abs() <= SETTLED * new.abs());
            // A narrow miss may be the solver's own rounding, which the next solve takes out.
            if settled || (!matched && largest(defect) > SETTLED * volume) {
                break;
            }
        }
        Ok(Outcome { residual: largest(defect) / volume, matched, steps: self.nnls.take_steps() })
    }

    /// The places in the pool of the rule's nodes.
    pub fn chosen(&self) -> impl ExactSizeIterator<Item = usize> {
        self.nnls.weights().map(|(row, _)| self.members[row].expect("a zero row is never chosen") as usize)
    }

    fn write_rule(&self, pool: &[[f64; 3]], unit: f64, rule: &mut Rule) -> Result<()> {
        rule.nodes.assign(self.chosen().map(|place| pool[place]))?;
        rule.weights.assign(self.nnls.weights().map(|(_, weight)| weight * unit))
    }

    /// Starts the solver again, on `newcomers` and a basis that is orthonormal on them.
    fn restart(&mut self, pool: &[[f64; 3]], floor: f64, context: &mut Context) -> Result<()> {
        self.floor = floor;
        self.members.assign(self.newcomers.iter().copied().map(Some))?;
        let points = self.newcomers.iter().map(|&place| pool[place as usize]);
        self.basis.orthonormalize(points, floor, &mut self.samples, context)?;
        self.nnls.start(context.isa, &self.samples.high, self.extraction)
    }

    /// Adds to `newcomers` the present nodes, and about `most` of the other members.
    fn keep_old_members(&mut self, most: usize) -> Result<()> {
        self.newcomers.make_room(self.members.len())?;
        for (row, _) in self.nnls.weights() {
            self.newcomers.extend(self.members[row].take());
        }
        let count = self.members.len();
        let kept = count.min(most);
        self.newcomers.extend((0..kept).filter_map(|place| self.members[place * count / kept]));
        Ok(())
    }

    /// Splits the fresh points into `most` runs, and takes from each the one most in line with the residual.
    fn rank_newcomers(
        &mut self,
        pool: &[[f64; 3]],
        fresh: std::ops::Range<usize>,
        most: usize,
        context: &mut Context,
    ) -> Result<()> {
        const BATCH: usize = 384;
        let run = fresh.len() / most;
        if run < 2 {
            return self.newcomers.assign(fresh.map(|place| place as u32));
        }
        self.newcomers.refill(fresh.len().div_ceil(run), 0)?;
        let mut best = f64::NEG_INFINITY;
        for (batch, points) in pool[fresh.clone()].chunks(BATCH).enumerate() {
            self.basis.sample(points.iter().copied(), &mut self.batch, context)?;
            self.measure_batch(context.isa)?;
            for (row, (dual, scale)) in
                doubles(&self.duals).iter().zip(doubles(&self.scales)).enumerate().take(points.len())
            {
                let place = batch * BATCH + row;
                if place.is_multiple_of(run) || dual * scale > best {
                    (best, self.newcomers[place / run]) = (dual * scale, (fresh.start + place) as u32);
                }
            }
        }
        Ok(())
    }

    /// The product of each row of `batch` with the residual, and its reciprocal length.
    fn measure_batch(&mut self, isa: Isa) -> Result<()> {
        let rows = &self.batch.high;
        self.duals.refill(packs(rows.rows()), Pack::ZERO)?;
        self.scales.refill(packs(rows.rows()), Pack::ZERO)?;
        dispatch!(isa, |simd| {
            add_product(simd, 1.0, rows.panels(), rows.width(), self.nnls.residual(), &mut self.duals);
            reciprocal_lengths(simd, rows, &mut self.scales);
        });
        Ok(())
    }
}

/// How a solve ended.
pub struct Outcome {
    pub residual: f64,
    /// Whether the moments of the orthonormal basis were matched, which is more than a small `residual`.
    pub matched: bool,
    pub steps: u64,
}
