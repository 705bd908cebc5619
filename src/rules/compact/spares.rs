//! Nodes to add to a rule that has too few: those of the default rule that point along the defect.

use super::equations::SolidEquations;
use super::newton::{Newton, tune};
use crate::memory::Grow;
use crate::numerics::dense::{Matrix, add_product};
use crate::numerics::nnls::reciprocal_lengths;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{Pack, dispatch, doubles, packs};
use crate::{Result, Rule};

#[derive(Default)]
pub struct Spares {
    /// The basis at the nodes of the default rule, or no rows before it is needed.
    samples: Samples,
    sampled: bool,
    scales: Vec<Pack>,
    products: Vec<Pack>,
    scores: Vec<f64>,
    direction: Vec<Pack>,
}

impl Spares {
    pub fn forget(&mut self) {
        self.sampled = false;
    }

    pub fn add(
        &mut self,
        newton: &mut Newton,
        equations: &mut SolidEquations,
        rule: &Rule,
        count: usize,
    ) -> Result<()> {
        if !self.sampled {
            equations.sample(&rule.nodes, &mut self.samples)?;
            self.scales.refill(packs(rule.len()), Pack::ZERO)?;
            dispatch!(newton.isa, |simd| reciprocal_lengths(simd, &self.samples.high, 0, &mut self.scales));
            self.sampled = true;
        }
        let rows: &Matrix = &self.samples.high;
        self.direction.assign(newton.defect.iter().copied())?;
        if tune(34, 0.0) > 0.0 {
            newton.factor.solve_lower(newton.isa, &mut self.direction);
            newton.factor.solve_upper(newton.isa, &mut self.direction);
        }
        for _ in 0..count {
            self.products.refill(packs(rule.len()), Pack::ZERO)?;
            dispatch!(newton.isa, |s| add_product(
                s,
                1.0,
                rows.panels(),
                rows.width(),
                &self.direction,
                &mut self.products
            ));
            let scales = doubles(&self.scales);
            self.scores
                .assign(doubles(&self.products).iter().zip(scales).take(rule.len()).map(|(p, s)| p * s))?;
            let best =
                (0..rule.len()).max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b])).unwrap_or(0);
            let amount = self.scores[best] * scales[best];
            for (entry, value) in
                crate::numerics::simd::doubles_mut(&mut self.direction).iter_mut().zip(rows.row(best))
            {
                *entry -= amount * value;
            }
            let weight = tune(26, 0.3) * (scales[best] / equations.scale).powi(2);
            newton.nodes.push(equations.to_local(rule.nodes[best]), weight)?;
        }
        Ok(())
    }
}
