//! The search for few nodes: too few at first, more wherever the steps stall, and then fewer again.

use super::equations::SolidEquations;
use super::merge::Merger;
use super::newton::{Equations, Newton, tune};
use super::nodes::Nodes;
use super::ranking::Ranking;
use super::spares::Spares;
use crate::geometry::Solid;
use crate::memory::Grow;
use crate::rules::reference;
use crate::{Options, Progress, Result, Rule};

#[derive(Default)]
pub struct SearchScratch {
    pub newton: Newton,
    merger: Merger,
    spares: Spares,
    ranking: Ranking,
    kept: Nodes,
    positions: Vec<[f64; 3]>,
    depths: Vec<f64>,
}

pub struct Search<'a, 'p> {
    pub scratch: &'a mut SearchScratch,
    pub equations: SolidEquations<'a>,
    pub solid: &'a mut Solid,
    pub options: &'a Options,
    pub progress: &'a mut Progress<'p>,
    /// The smallest valid rule so far, and its residual.
    pub rule: &'a mut Rule,
    pub residual: &'a mut f64,
    pub steps: usize,
}

impl Search<'_, '_> {
    pub fn run(&mut self) -> Result<()> {
        let solid = &*self.solid;
        self.scratch.newton.walls.build(solid.local_points(), solid.triangles(), solid.local_volume())?;
        if self.take_table()? || !self.grow()? {
            return Ok(());
        }
        self.shrink()
    }

    fn budget(&self) -> usize {
        tune(15, 30.0) as usize
    }

    /// No rule has fewer nodes than this, but by accident or symmetry.
    fn fewest(&self) -> usize {
        let known = [1, 1, 4, 6, 10];
        known.get(self.equations.degree()).copied().unwrap_or(self.equations.count().div_ceil(4))
    }

    fn take_table(&mut self) -> Result<bool> {
        let &[[a, b, c], next, _, _] = self.solid.triangles() else { return Ok(false) };
        let Some(d) = next.into_iter().find(|corner| ![a, b, c].contains(corner)) else { return Ok(false) };
        let corners = [a, b, c, d].map(|corner| self.solid.local_points()[corner as usize]);
        let nodes = &mut self.scratch.newton.nodes;
        nodes.clear();
        for (shares, weight) in reference::tetrahedron(self.equations.degree()) {
            nodes.push([0, 1, 2].map(|axis| (0..4).map(|i| shares[i] * corners[i][axis]).sum()), *weight)?;
        }
        self.settle()
    }

    fn grow(&mut self) -> Result<bool> {
        let fewest = self.fewest();
        let mut count =
            fewest.max((self.equations.count() as f64 / 4.0 * tune(16, 1.06) + tune(17, 0.5)) as usize);
        if self.equations.degree() <= 1 {
            count = 1;
        }
        if count >= self.rule.len() {
            return Ok(false);
        }
        self.scratch.merger.merge(self.solid, self.rule, count, &mut self.scratch.newton.nodes)?;
        self.scratch.spares.forget();
        let mut stalls = 0;
        loop {
            if self.settle()? {
                return Ok(true);
            }
            let SearchScratch { newton, spares, .. } = &mut *self.scratch;
            stalls += 1;
            let removed = newton.drop_light(tune(18, 0.01));
            let more = (count as f64 * tune(19, 0.02) * tune(22, 1.5).powi(stalls)).ceil() as usize;
            count += more;
            if count >= self.rule.len() {
                return Ok(false);
            }
            spares.add(newton, &mut self.equations, self.rule, more + removed)?;
        }
    }

    fn shrink(&mut self) -> Result<()> {
        let mut failures = 0;
        while self.steps < self.budget() && self.rule.len() > self.fewest() {
            let count = ((self.rule.len() - self.fewest()) / tune(23, 4.0) as usize >> failures).max(1);
            let SearchScratch { newton, ranking, kept, .. } = &mut *self.scratch;
            newton.nodes.copy_from(kept)?;
            self.steps += 1;
            let order = ranking.rank(newton, &mut self.equations)?;
            let Some(chosen) = order.get_mut(failures..failures + count) else { break };
            chosen.sort_unstable_by_key(|&(_, node)| std::cmp::Reverse(node));
            chosen.iter().for_each(|&(_, node)| newton.nodes.swap_remove(node));
            failures = if self.settle()? { 0 } else { failures + 1 };
        }
        Ok(())
    }

    /// Steps until the nodes make a valid rule, which is kept, or until they stall.
    fn settle(&mut self) -> Result<bool> {
        const NEAR: f64 = 1e-8;
        self.equations.exact = false;
        let budget = self.budget();
        let newton = &mut self.scratch.newton;
        newton.start(&mut self.equations)?;
        let mut history = [f64::INFINITY; 16];
        let window = tune(24, 4.0) as usize;
        let noise = self.solid.rounding();
        while newton.error > NEAR.max(noise) && newton.error < tune(25, 0.6) * history[window - 1] {
            history.rotate_right(1);
            history[0] = newton.error;
            self.steps += 1;
            self.progress.report(self.steps as f64 / (self.steps + budget / 2) as f64)?;
            newton.advance(&mut self.equations, NEAR)?;
            if tune(39, 0.0) > 0.0 {
                eprintln!(
                    "step {} nodes {} error {:.2e} evals {} caution {:.1e}",
                    self.steps,
                    newton.nodes.len(),
                    newton.error,
                    newton.evals,
                    newton.caution
                );
            }
        }
        let degree = self.equations.degree() as f64 + 1.0;
        let allowed = 2e-14 + 0.5 * degree * degree * noise;
        if !(newton.error < 1e-4_f64.max(allowed)) {
            return Ok(false);
        }
        self.equations.exact = true;
        newton.polish(&mut self.equations, 0.25 * degree * noise)?;
        let residual = self.equations.residual(&newton.nodes.blocks)?;
        self.equations.exact = false;
        if tune(39, 0.0) > 0.0 {
            eprintln!(
                "polished {:.2e} of {allowed:.2e}, residual {residual:.2e} r {noise:.1e}",
                newton.error
            );
        }
        if !(newton.error <= allowed && residual <= self.options.tolerance + 0.5 * degree * noise) {
            return Ok(false);
        }
        let SearchScratch { newton, positions, depths, kept, .. } = &mut *self.scratch;
        positions.assign(newton.nodes.iter().map(|(position, _)| position))?;
        depths.refill(positions.len(), 0.0)?;
        self.solid.depths(positions, depths)?;
        if !depths.iter().all(|&depth| depth > 0.0) {
            return Ok(false);
        }
        kept.copy_from(&newton.nodes)?;
        std::mem::swap(self.rule, self.equations.round(&kept.blocks)?);
        *self.residual = residual;
        Ok(true)
    }
}
