//! Compact rules: about 0.3 of the default rule's nodes in space, and 0.4 in the plane.
//!
//! A rule that is known for the shape is tried first. Then Gauss-Newton starts from a stored rule, from a polygon's dense
//! rule, and last from the default rule.

use super::known::{known_rule, simplex_rule};
use super::tetra_free::TetraFree;
use crate::measure::walls::Walls;
use crate::measure::{Density, Interior, MarkedRule};
use crate::reference::starts::starts;
use crate::solvers::gauss_newton::{GaussNewton, Problem};
use crate::space::PolynomialSpace;
use crate::{Context, Report, Result, Rule};

/// Scratch memory for compact rules.
#[derive(Default)]
pub struct Compact {
    solver: GaussNewton,
    known: MarkedRule,
    planes: Walls,
}

impl Compact {
    /// Makes a checked rule. The report gets its volume and residual, and the rounds of any default rule.
    pub fn make(
        &mut self,
        default: &mut TetraFree,
        region: &mut dyn Interior,
        space: PolynomialSpace,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        if !default.moments.load_plainly(region, space, context)? {
            context.stage(0.0, 0.1, |context| default.moments.load(region, space, context))?;
        }
        let is_done = context.stage(0.1, 0.45, |context| {
            let (moments, residual) = (&mut default.moments, &mut report.residual);
            self.take_shortcut(&mut Problem { region, moments, rule, residual, context })
        })?;
        if !is_done {
            default.moments.sharpen(region, context)?;
        }
        report.volume = default.moments.volume();
        if is_done {
            return Ok(());
        }
        let extraction = context.options.extraction.positive();
        context.stage(0.45, 0.55, |context| default.extract(region, extraction, rule, report, context))?;
        context.stage(0.55, 1.0, |context| {
            let ((moments, pool, basis), residual) = (default.parts(), &mut report.residual);
            self.solver.reduce(
                basis,
                pool.points(),
                &mut Problem { region, moments, rule, residual, context },
            )
        })
    }

    /// The ways that need no default rule.
    fn take_shortcut(&mut self, problem: &mut Problem) -> Result<bool> {
        let Self { solver, known, planes } = self;
        if known_rule(problem.region, problem.moments, known, problem.context)?
            && problem.accept(&known.rule)?
        {
            return Ok(true);
        }
        if simplex_rule(problem.region, problem.moments, planes, &mut known.rule)?
            && problem.accept(&known.rule)?
        {
            return Ok(true);
        }
        let has_small_dense = problem.region.density(problem.moments.space()) != Density::Rough;
        solver.build_walls(problem)?;
        Ok(solver.solve_from_reference(problem)?
            || solver.solve_from_stored(starts(problem.moments.space()), problem)?
            || solver.solve_from_marginals(problem)?
            || (has_small_dense && solver.solve_from_dense(problem)?))
    }
}
