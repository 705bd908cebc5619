//! A rule that follows its solid as that moves: the same nodes in the same order, each moved as little as it can be.

use super::tetra_free::TetraFree;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::measure::Interior;
use crate::solvers::Request;
use crate::solvers::gauss_newton::{GaussNewton, Problem};
use crate::{Context, Points, Report, Result, Rule};

/// Scratch memory for refitting.
#[derive(Default)]
pub struct Refit {
    /// The caller's rule.
    given: Rule,
}

impl Refit {
    /// Takes the caller's rule, and checks its numbers. Messages count its nodes from `base`.
    pub fn load(&mut self, nodes: Points, weights: &[f64], request: Request, base: usize) -> Result<()> {
        let (count, most) = (nodes.len(), request.space.dimension());
        if count != weights.len() {
            fail!(BadArgument, "there are {count} nodes and {} weights", weights.len());
        }
        if !(1..=most).contains(&count) {
            fail!(BadArgument, "the rule has {count} nodes; one for this space has from 1 to {most}");
        }
        self.given.nodes.assign((0..count).map(|index| nodes.get(index)))?;
        self.given.weights.assign(weights.iter().copied())?;
        for (number, (node, &weight)) in (base..).zip(self.given.nodes.iter().zip(weights)) {
            if !(node.iter().all(|x| x.is_finite()) && weight.is_finite()) {
                fail!(NotFinite, "node {number} is at {node:?} with the weight {weight}; all must be finite");
            } else if weight <= 0.0 {
                fail!(BadArgument, "node {number} has the weight {weight:e}; all weights must be positive");
            }
        }
        Ok(())
    }

    /// Goes on from the moments that `default` has.
    pub fn make(
        &mut self,
        (default, solver): (&mut TetraFree, &mut GaussNewton),
        domain: &mut dyn Interior,
        request: Request,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let (moments, residual) = (&mut default.moments, &mut report.residual);
        let problem = &mut Problem { domain, moments, request, rule, residual, context };
        if problem.accept(&self.given)? || solver.refit(&self.given, &mut default.pool, problem)? {
            return Ok(());
        }
        let (count, equations) = (self.given.len(), request.space.dimension());
        if 4 * count < equations {
            fail!(
                MovedTooFar,
                "the {count} nodes are too few to follow this move, which takes {} or more: they rely on a symmetry \
                 of the solid, or are for a lower degree; make a new rule, with an effort under 3 if it is compact",
                equations.div_ceil(4)
            );
        }
        fail!(
            MovedTooFar,
            "the solid has moved too far for the {count} nodes to follow inside it: make a new rule"
        )
    }
}
