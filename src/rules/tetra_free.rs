//! The default rule, in the three steps of Sommariva and Vianello's TetraFreeQ.
//!
//! By Tchakaloff's theorem, some N points of a region carry positive weights that integrate a space of dimension N.
//! Given the moments m of a basis and its values V at enough interior points, NNLS finds them as a sparse solution of
//! Vᵀ w = m, w ≥ 0.

use crate::measure::Interior;
use crate::measure::candidates::Pool;
use crate::measure::moments::Moments;
use crate::solvers::Request;
use crate::solvers::rounds::Rounds;
use crate::{Context, Report, Result, Rule};

/// Scratch memory for default rules: a field for each step.
#[derive(Default)]
pub struct TetraFree {
    pub moments: Moments,
    pub pool: Pool,
    pub rounds: Rounds,
}

impl TetraFree {
    /// Step (i): the moments, from the boundary alone.
    pub fn integrate(
        &mut self,
        domain: &dyn Interior,
        request: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        self.moments.load(domain, request.space, context)?;
        report.volume = self.moments.volume();
        context.advance(1.0)
    }

    /// Steps (ii) and (iii), in rounds: points inside, and weights on a few of them.
    pub fn extract(
        &mut self,
        domain: &mut dyn Interior,
        request: Request,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        self.pool.clear();
        self.rounds.solve(domain, request, (&mut self.moments, &mut self.pool), rule, report, context)
    }
}
