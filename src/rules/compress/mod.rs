//! Compression of a positive rule to at most N of its own nodes.
//!
//! Recombination does that for any rule. A very large one usually has a solution within a small sample of its nodes,
//! and NNLS finds that without another pass over the rest. See Sommariva and Vianello, "Compression of multivariate
//! discrete measures and applications", Numer. Funct. Anal. Optim. 36 (2015).

mod sample;

use sample::Sample;

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::measure::moments::Moments;
use crate::measure::{Cloud, MarkedRule, Measure};
use crate::numerics::caratheodory::largest;
use crate::solvers::recombination::{Accuracy, Recombination};
use crate::solvers::rounds::fit::Fit;
use crate::solvers::rounds::tuning::{EARLY_STOP_COSINE, ROUNDING_FLOOR};
use crate::space::PolynomialSpace;
use crate::{Context, Points, Report, Result, Rule};

/// From this many times N nodes on, a sample is tried first. Below, a sample gains little if it succeeds, and often fails.
const SAMPLED_FROM: usize = 24;

/// The sizes of the sample in its rounds, in multiples of N. The first suffices for most even clouds.
const SAMPLE_SIZES: [usize; 3] = [7, 10, 20];

/// A rule on some of the nodes of another.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Compressed<const D: usize = 3> {
    /// The nodes that were kept, with their new weights.
    pub rule: Rule<D>,
    /// The place of each among the given nodes, from 0, in increasing order.
    pub indices: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Compressor {
    moments: Moments,
    fit: Fit,
    sample: Sample,
    recombination: Recombination,
    kept: MarkedRule,
    order: Vec<(usize, f64)>,
}

impl Compressor {
    pub fn compress<const D: usize>(
        &mut self,
        nodes: Points<D>,
        weights: &[f64],
        space: PolynomialSpace,
        result: &mut Compressed<D>,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let cloud = &Cloud::new(nodes.in_space(), weights, space, context)?;
        context
            .stage(0.0, 0.3, |context| cloud.integrate(space, cloud.frame(), &mut self.moments, context))?;
        report.volume = self.moments.volume();
        if !context.stage(0.3, 0.5, |context| self.compress_sample(cloud, report, context))? {
            context.stage(0.5, 1.0, |context| self.compress_all(cloud, report, context))?;
        }
        let Self { kept, order, .. } = self;
        order.assign(kept.labels.iter().copied().zip(kept.rule.weights.iter().copied()))?;
        order.sort_unstable_by_key(|&(index, _)| index);
        result.indices.assign(order.iter().map(|&(index, _)| index))?;
        result.rule.nodes.assign(order.iter().map(|&(index, _)| nodes.get(index)))?;
        result.rule.weights.assign(order.iter().map(|&(_, weight)| weight))?;
        context.advance(1.0)
    }

    /// Tries the default rule's rounds on a sample, and tells whether they found a rule.
    fn compress_sample(&mut self, cloud: &Cloud, report: &mut Report, context: &mut Context) -> Result<bool> {
        let Self { moments, fit, sample, kept, .. } = self;
        let size = moments.space().dimension();
        if cloud.weights.iter().filter(|&&weight| weight > 0.0).count() < SAMPLED_FROM * size {
            return Ok(false);
        }
        sample.draw(cloud.nodes, cloud.weights, SAMPLE_SIZES[2] * size)?;
        if sample.nodes.len() <= SAMPLE_SIZES[0] * size {
            return Ok(false);
        }
        fit.start(moments, context.options.extraction.positive());
        for multiple in SAMPLE_SIZES {
            let pool = &sample.nodes[..sample.nodes.len().min(multiple * size)];
            fit.admit(pool, ROUNDING_FLOOR, context)?;
            let outcome = fit.solve(pool, moments, EARLY_STOP_COSINE, &mut kept.rule, context)?;
            report.record(cloud.nodes.len() as u64, pool.len(), outcome.residual, outcome.steps);
            if outcome.matched && outcome.residual <= context.options.tolerance {
                kept.labels.assign(fit.chosen().map(|place| sample.indices[place]))?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Recombines all the nodes.
    fn compress_all(&mut self, cloud: &Cloud, report: &mut Report, context: &mut Context) -> Result<()> {
        let Self { moments, recombination, kept, .. } = self;
        let (count, tolerance) = (cloud.nodes.len(), context.options.tolerance);
        // Nodes that lie in a plane but for rounding are first taken to lie in it, so that fewer of them are kept.
        for flat_axes in [cloud.flat_axes, [false; 3]] {
            let mut basis = *moments.basis();
            (0..3).filter(|&axis| flat_axes[axis]).for_each(|axis| basis.frame.matrix.fill_row(axis, 0.0));
            recombination.reduce_measure(cloud, &basis, Accuracy::Polished, kept, context)?;
            let defect = moments.extended_defect(context.isa, &kept.rule.nodes, &kept.rule.weights)?;
            report.record(count as u64, count, largest(defect) / report.volume, 0);
            if report.residual <= tolerance {
                return Ok(());
            } else if flat_axes == [false; 3] {
                break;
            }
        }
        fail!(
            NoRule,
            "compression left a residual of {:.1e}, over the tolerance of {tolerance:.1e}",
            report.residual
        )
    }
}
