//! A rule that follows its region as that moves: the same nodes in the same order.
//!
//! An affine map, which may be any rigid motion, takes the nodes near their places. Steps of least norm do the rest.

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::measure::Interior;
use crate::measure::moments::Moments;
use crate::solvers::gauss_newton::motion::Motions;
use crate::solvers::gauss_newton::{GaussNewton, Problem};
use crate::space::PolynomialSpace;
use crate::{Context, Points, Report, Result, Rule};

/// Scratch memory for refitting.
#[derive(Default)]
pub struct Refit {
    /// The caller's rule.
    given: Rule,
    moments: Moments,
    motions: Motions,
    solver: GaussNewton,
}

impl Refit {
    /// Takes the caller's rule, and checks its numbers.
    pub fn load(
        &mut self,
        nodes: Points,
        weights: &[f64],
        space: PolynomialSpace,
        context: &Context,
    ) -> Result<()> {
        let (count, most) = (nodes.len(), space.dimension());
        if count != weights.len() {
            fail!(BadArgument, "there are {count} nodes and {} weights", weights.len());
        }
        if count == 0 {
            fail!(BadArgument, "the rule has no nodes");
        } else if count > most {
            fail!(
                BadArgument,
                "the rule has {count} nodes, but a default or compact one of this degree has at most {most}, and no \
                 other can be refitted: give the degree that it was made for, or make a dense rule anew, which is quicker"
            );
        }
        self.given.nodes.assign((0..count).map(|index| nodes.get(index)))?;
        self.given.weights.assign(weights.iter().copied())?;
        for (index, (node, &weight)) in self.given.nodes.iter().zip(weights).enumerate() {
            let (number, node) = (context.number(index), &node[..space.variables()]);
            if !(node.iter().all(|x| x.is_finite()) && weight.is_finite()) {
                fail!(NotFinite, "node {number} is at {node:?} with the weight {weight}; all must be finite");
            } else if weight <= 0.0 {
                fail!(BadArgument, "node {number} has the weight {weight:e}; all weights must be positive");
            }
        }
        Ok(())
    }

    /// Makes the loaded rule a checked one of `region`. The report gets its volume and residual.
    pub fn make(
        &mut self,
        region: &mut dyn Interior,
        space: PolynomialSpace,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let Self { given, moments, motions, solver } = self;
        context.stage(0.0, 0.1, |context| moments.load(region, space, context))?;
        report.volume = moments.volume();
        let problem = &mut Problem { region, moments, rule, residual: &mut report.residual, context };
        if problem.accept(given)? {
            return Ok(());
        }
        for guess in motions.start(given, problem)? {
            motions.search(guess, problem)?;
            for &frame in &motions.frames {
                if solver.follow(given, &motions.nodes, frame, problem)? {
                    return Ok(());
                }
            }
        }
        let (count, fewest) = (given.len(), space.dimension().div_ceil(space.variables() + 1));
        if count < fewest {
            fail!(
                MovedTooFar,
                "the {count} nodes are too few to follow this move, which takes {fewest} or more: they rely on a symmetry \
                 of the solid, or are for a lower degree; make a new rule, with an effort under 3 if it is compact"
            );
        }
        fail!(
            MovedTooFar,
            "the solid has moved too far for the {count} nodes to follow inside it: make a new rule"
        )
    }
}
