//! Thinning a large rule in linear time, by Carathéodory's theorem on groups of nodes.
//!
//! The nodes are split into 6 N groups. At most N of the groups' mean values, with new weights, have the same
//! sum as all of them. So each level keeps a sixth of the nodes, for one small NNLS.

use crate::error::fail;
use crate::geometry::frame::Frame;
use crate::memory::Grow;
use crate::numerics::dense::transposed_product;
use crate::numerics::double_double::Dd;
use crate::numerics::nnls::Nnls;
use crate::numerics::orthonormal::{ChangeOfBasis, Samples};
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles, doubles_mut, packs};
use crate::polynomials::chebyshev::{self, PointPack};
use crate::polynomials::ordering::dimension;
use crate::rules::fit::THOROUGH;
use crate::{Extraction, Points, Progress, Result};

/// The nodes that are still in the running.
#[derive(Debug, Default)]
pub struct Survivors {
    pub nodes: Vec<[f64; 3]>,
    pub weights: Vec<f64>,
    /// Their places among the caller's nodes.
    pub indices: Vec<usize>,
    pub are_reweighted: bool,
}

impl Survivors {
    fn truncate(&mut self, count: usize) {
        self.nodes.truncate(count);
        self.weights.truncate(count);
        self.indices.truncate(count);
    }
}

#[derive(Debug, Default)]
pub struct Recombination {
    survivors: Survivors,
    /// A row for each group: the mean of the basis over its nodes.
    means: Samples,
    change: ChangeOfBasis,
    nnls: Nnls,
    /// Each group's share of the whole weight.
    shares: Vec<Pack>,
    new_shares: Vec<Pack>,
    unmatched: Vec<Pack>,
    residual: Vec<Pack>,
    values: Vec<Pack>,
    sums: Vec<Dd<Pack>>,
}

impl Recombination {
    /// At most 9 N of the nodes, whose weights give the same sums to rounding.
    pub fn thin(
        &mut self,
        isa: Isa,
        nodes: Points,
        weights: &[f64],
        frame: &Frame,
        degree: usize,
        progress: &mut Progress,
    ) -> Result<&Survivors> {
        let size = dimension(degree);
        // The nodes come in batches, which bound the memory, and are large enough to pay for their solves.
        let batch = (512 * size).max(1 << 17);
        self.survivors.truncate(0);
        self.survivors.are_reweighted = false;
        for start in (0..nodes.len()).step_by(batch) {
            let (end, survivors) = (nodes.len().min(start + batch), &mut self.survivors);
            survivors.nodes.make_room(end - start)?;
            survivors.weights.make_room(end - start)?;
            survivors.indices.make_room(end - start)?;
            for index in (start..end).filter(|&index| weights[index] > 0.0) {
                survivors.nodes.push(nodes.get(index));
                survivors.weights.push(weights[index]);
                survivors.indices.push(index);
            }
            let (from, to) = (start as f64 / nodes.len() as f64, end as f64 / nodes.len() as f64);
            while self.survivors.nodes.len() > 9 * size {
                progress.stage(from, to, |progress| self.level(isa, frame, degree, progress))?;
            }
        }
        Ok(&self.survivors)
    }

    fn level(&mut self, isa: Isa, frame: &Frame, degree: usize, progress: &mut Progress) -> Result<()> {
        let count = self.survivors.nodes.len();
        // Rounded down, so that there are groups to drop, and up to 2, so that at most half of the nodes stay.
        let length = (count / (6 * dimension(degree))).max(2);
        self.average(isa, frame, degree, length, progress)?;
        if !self.change.find_plain(isa, &mut self.means, progress)? {
            // Columns of mere noise do no harm, since the target is a sum of the same rows.
            self.average(isa, frame, degree, length, progress)?;
            self.change.find_pivoted(isa, &mut self.means, 1e-17, progress)?;
        }
        self.choose_groups(isa, progress)?;

        let (survivors, mut kept) = (&mut self.survivors, 0);
        for place in 0..count {
            let (new, old) =
                (doubles(&self.new_shares)[place / length], doubles(&self.shares)[place / length]);
            let weight = survivors.weights[place] * (new / old);
            if weight > 0.0 {
                survivors.nodes[kept] = survivors.nodes[place];
                survivors.indices[kept] = survivors.indices[place];
                survivors.weights[kept] = weight;
                kept += 1;
            }
        }
        if kept == 0 || kept == count {
            fail!(NoRule, "compression kept {kept} of {count} nodes in one of its steps");
        }
        survivors.truncate(kept);
        survivors.are_reweighted = true;
        Ok(())
    }

    /// Fills `means` and `shares`, for groups of `length` consecutive survivors.
    fn average(
        &mut self,
        isa: Isa,
        frame: &Frame,
        degree: usize,
        length: usize,
        progress: &mut Progress,
    ) -> Result<()> {
        let groups = self.survivors.nodes.len().div_ceil(length);
        self.means.reset(groups, dimension(degree), false)?;
        self.shares.refill(packs(groups), Pack::ZERO)?;
        self.values.refill(self.means.high.width(), Pack::ZERO)?;
        for panel in 0..packs(groups) {
            progress.poll()?;
            self.sums.refill(self.values.len(), Dd::ZEROS)?;
            dispatch!(isa, |simd| self.average_panel(simd, frame, degree, panel, length));
        }
        let total: f64 = doubles(&self.shares).iter().sum();
        doubles_mut(&mut self.shares).iter_mut().for_each(|share| *share /= total);
        Ok(())
    }

    #[inline(always)]
    fn average_panel<S: Simd>(&mut self, simd: S, frame: &Frame, degree: usize, panel: usize, length: usize) {
        let (survivors, width) = (&self.survivors, self.values.len());
        for member in 0..length {
            let mut points = [PointPack::default()];
            for lane in 0..LANES {
                let place = (panel * LANES + lane) * length + member;
                if let Some(&node) = survivors.nodes.get(place) {
                    points[0].set(lane, frame.to_local(node), survivors.weights[place]);
                }
            }
            chebyshev::tabulate(simd, degree, &points, &mut self.values, width);
            for (sum, value) in self.sums.iter_mut().zip(&self.values) {
                *sum = (sum.load(simd) + Dd::from(Wide::load(simd, value))).packed();
            }
        }
        let (weights, zero) = (self.sums[0].load(simd).rounded(), Wide::zero(simd));
        for (mean, sum) in self.means.high.panel_mut(panel).iter_mut().zip(&self.sums) {
            *mean = weights.if_greater(zero, sum.load(simd).rounded() / weights, zero).pack;
        }
        self.shares[panel] = weights.pack;
    }

    /// Fills `new_shares`, by a solve and a correction of it.
    fn choose_groups(&mut self, isa: Isa, progress: &mut Progress) -> Result<()> {
        let rows = &self.means.high;
        self.nnls.start(isa, rows, Extraction::DeviationMaximization)?;
        self.unmatched.assign(self.shares.iter().copied())?;
        self.residual.refill(packs(rows.columns()), Pack::ZERO)?;
        for _ in 0..2 {
            dispatch!(isa, |simd| transposed_product(
                simd,
                rows.panels(),
                rows.width(),
                &self.unmatched,
                &mut self.residual
            ));
            // A solve that falls short shows in the check of the final rule.
            self.nnls.solve(isa, rows, doubles(&self.residual).iter().copied(), THOROUGH, progress)?;
            self.new_shares.refill(self.shares.len(), Pack::ZERO)?;
            self.unmatched.copy_from_slice(&self.shares);
            for (group, share) in self.nnls.weights() {
                doubles_mut(&mut self.new_shares)[group] = share;
                doubles_mut(&mut self.unmatched)[group] -= share;
            }
        }
        Ok(())
    }
}
