//! Compression of a positive rule to at most N of its own nodes.
//!
//! Recombination does that for any rule. A very large one usually has a solution within a small sample of its nodes,
//! and NNLS finds that without another pass over the rest. See Sommariva and Vianello, "Compression of multivariate
//! discrete measures and applications", Numer. Funct. Anal. Optim. 36 (2015).

mod cloud;
mod sample;

use cloud::CloudFrame;
use sample::Sample;

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::measure::moments::Moments;
use crate::numerics::caratheodory::largest;
use crate::solvers::Request;
use crate::solvers::recombination::{Accuracy, Functions, LocalNode, Recombination};
use crate::solvers::rounds::fit::{EARLY_STOP_COSINE, Fit, ROUNDING_FLOOR};
use crate::{Context, Points, Report, Result, Rule};

/// From this many times N nodes on, a sample is tried first. Below, a sample gains little if it succeeds, and often fails.
const SAMPLED_FROM: usize = 24;

/// The sizes of the sample in its rounds, in multiples of N. The first suffices for most even clouds.
const SAMPLE_SIZES: [usize; 3] = [7, 10, 20];

/// Nodes are recombined in batches, which bound the memory: this many times N, so that the eliminations of a batch
/// cost about as much as its sums, and no fewer than some megabytes' worth.
const BATCH: usize = 1024;
const LEAST_BATCH: usize = 1 << 17;

/// A rule on some of the nodes of another.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Compressed {
    /// The nodes that were kept, with their new weights.
    pub rule: Rule,
    /// The place of each among the given nodes, from 0, in increasing order.
    pub indices: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Compressor {
    moments: Moments,
    fit: Fit,
    rule: Rule,
    sample: Sample,
    recombination: Recombination,
    order: Vec<(usize, f64)>,
    pub result: Compressed,
}

impl Compressor {
    pub fn compress(
        &mut self,
        nodes: Points,
        weights: &[f64],
        request: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&Compressed> {
        let Request { space, isa, .. } = request;
        let cloud = CloudFrame::checked(nodes, weights, space)?;
        context
            .stage(0.0, 0.3, |context| self.moments.sum(isa, nodes, weights, &cloud.frame, space, context))?;
        report.volume = self.moments.volume();
        if !context
            .stage(0.3, 0.5, |context| self.compress_sample(nodes, weights, request, report, context))?
        {
            context.stage(0.5, 1.0, |context| {
                self.compress_all((nodes, weights), &cloud, request, report, context)
            })?;
        }
        let Self { order, result, .. } = self;
        order.sort_unstable_by_key(|&(index, _)| index);
        result.indices.assign(order.iter().map(|&(index, _)| index))?;
        result.rule.nodes.assign(order.iter().map(|&(index, _)| nodes.get(index)))?;
        result.rule.weights.assign(order.iter().map(|&(_, weight)| weight))?;
        context.advance(1.0)?;
        Ok(result)
    }

    /// Tries the default rule's rounds on a sample. On success, `order` has the kept nodes.
    fn compress_sample(
        &mut self,
        nodes: Points,
        weights: &[f64],
        Request { space, options, .. }: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<bool> {
        let Self { moments, fit, rule, sample, order, .. } = self;
        let size = space.dimension();
        if weights.iter().filter(|&&weight| weight > 0.0).count() < SAMPLED_FROM * size {
            return Ok(false);
        }
        sample.draw(nodes, weights, SAMPLE_SIZES[2] * size)?;
        if sample.nodes.len() <= SAMPLE_SIZES[0] * size {
            return Ok(false);
        }
        fit.start(moments, options.extraction.positive());
        for multiple in SAMPLE_SIZES {
            let pool = &sample.nodes[..sample.nodes.len().min(multiple * size)];
            fit.admit(pool, ROUNDING_FLOOR, context)?;
            let outcome = fit.solve(pool, moments, EARLY_STOP_COSINE, rule, context)?;
            report.record(nodes.len() as u64, pool.len(), outcome.residual, outcome.steps);
            if outcome.matched && outcome.residual <= options.tolerance {
                let indices = fit.chosen().map(|place| sample.indices[place]);
                order.assign(indices.zip(rule.weights.iter().copied()))?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Recombines all the nodes, and leaves those that it keeps in `order`.
    fn compress_all(
        &mut self,
        (nodes, weights): (Points, &[f64]),
        cloud: &CloudFrame,
        request: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        // Nodes that lie in a plane but for rounding are first taken to lie in it, so that fewer of them are kept.
        for flat_axes in [cloud.flat_axes, [false; 3]] {
            self.recombine((nodes, weights), flat_axes, request, context)?;
            let Self { moments, rule, order, .. } = self;
            rule.nodes.assign(order.iter().map(|&(index, _)| nodes.get(index)))?;
            rule.weights.assign(order.iter().map(|&(_, weight)| weight))?;
            let defect = moments.extended_defect(request.isa, &rule.nodes, &rule.weights)?;
            report.record(nodes.len() as u64, nodes.len(), largest(defect) / report.volume, 0);
            if report.residual <= request.options.tolerance {
                return Ok(());
            } else if flat_axes == [false; 3] {
                break;
            }
        }
        fail!(
            NoRule,
            "compression left a residual of {:.1e}, over the tolerance of {:.1e}",
            report.residual,
            request.options.tolerance
        )
    }

    fn recombine(
        &mut self,
        (nodes, weights): (Points, &[f64]),
        flat_axes: [bool; 3],
        Request { space, isa, .. }: Request,
        context: &mut Context,
    ) -> Result<()> {
        let Self { moments, recombination, order, .. } = self;
        let (count, batch) = (nodes.len(), LEAST_BATCH.max(BATCH * space.dimension()));
        order.clear();
        for start in (0..count).step_by(batch) {
            let end = count.min(start + batch);
            order.make_room(end - start)?;
            order.extend(
                (start..end).map(|index| (index, weights[index])).filter(|&(_, weight)| weight > 0.0),
            );
            recombination.nodes.assign(order.iter().map(|&(index, weight)| {
                let local = moments.frame().to_local_exactly(nodes.get(index));
                LocalNode {
                    local: [0, 1, 2].map(|axis| if flat_axes[axis] { 0.0 } else { local[axis] }),
                    weight,
                }
            }))?;
            context.stage(start as f64 / count as f64, end as f64 / count as f64, |context| {
                recombination.reduce(isa, Functions::of(space), Accuracy::Polished, context)
            })?;
            for (new, (old, weight)) in recombination.kept().enumerate() {
                order[new] = (order[old].0, weight);
            }
            order.truncate(recombination.kept().len());
        }
        Ok(())
    }
}
