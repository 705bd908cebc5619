//! Compact rules: about a quarter of the default rule's nodes. They come from the first of three ways that works:
//! a rule that is known for the shape, Gauss-Newton from a stored start, and Gauss-Newton from the default rule.

use super::known::{four_point_rule, known_rule};
use super::tetra_free::TetraFree;
use crate::measure::Interior;
use crate::reference::starts::starts;
use crate::solvers::Request;
use crate::solvers::gauss_newton::{GaussNewton, Problem};
use crate::{Context, Options, Report, Result, Rule};

/// A stored start gets more nodes after this many stalls, which rescues nearly all convex cells.
const MOST_STALLS: usize = 2;

/// Scratch memory for compact rules.
#[derive(Default)]
pub struct Compact {
    pub solver: GaussNewton,
    known: Rule,
}

impl Compact {
    /// Goes on from the moments that `default` has.
    pub fn make(
        &mut self,
        default: &mut TetraFree,
        domain: &mut dyn Interior,
        request: Request,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let options = &Options { extraction: request.options.extraction.positive(), ..*request.options };
        let request = Request { options, ..request };
        let is_done = context.stage(0.0, 0.4, |context| {
            let (moments, residual) = (&mut default.moments, &mut report.residual);
            self.take_shortcut(&mut Problem { domain, moments, request, rule, residual, context })
        })?;
        if is_done {
            return Ok(());
        }
        context.stage(0.4, 0.5, |context| default.extract(domain, request, rule, report, context))?;
        context.stage(0.5, 1.0, |context| {
            let (moments, residual) = (&mut default.moments, &mut report.residual);
            let mut problem = Problem { domain, moments, request, rule, residual, context };
            let basis = (!default.rounds.was_covered()).then(|| default.rounds.basis());
            self.solver.reduce(basis, default.pool.points(), &mut problem)
        })
    }

    /// The two ways that need no default rule.
    fn take_shortcut(&mut self, problem: &mut Problem) -> Result<bool> {
        let Request { space, options, isa } = problem.request;
        if known_rule(isa, problem.domain, problem.moments, options.effort, &mut self.known)?
            && problem.accept(&self.known)?
        {
            return Ok(true);
        }
        let walls = self.solver.build_walls(problem)?;
        if four_point_rule(problem.domain, problem.moments, walls, &mut self.known)?
            && problem.accept(&self.known)?
        {
            return Ok(true);
        }
        let tables = starts(space.total_degree()).filter(|_| space.is_affine_invariant());
        Ok(self.solver.solve_from_stored(tables, MOST_STALLS, problem)?.is_some())
    }
}
