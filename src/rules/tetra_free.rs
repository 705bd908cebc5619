//! The default rule: the algorithm TetraFreeQ of Sommariva and Vianello.
//!
//! By Tchakaloff's theorem, some N points of a region carry positive weights that integrate a space of dimension N. By
//! Wilhelmsen's, such points lie among the first L of any dense sequence, once L is large enough. So:
//!
//! - (i) Find the moments γ of a basis of the space, from the boundary alone.
//! - (ii) Draw points inside, and let V be the basis at them. Minimize |Vᵀ u - γ| over u ≥ 0, by NNLS. If that leaves
//!   more than the tolerance, draw more points and solve again.
//! - (iii) NNLS leaves at most N entries of u positive. They are the weights, and their points the nodes.
//!
//! On slivers and specks L can be huge. So one round may be a rule on convex pieces instead, which needs no search.
//! Where a weight makes that rule huge, the round before it takes its candidates from a sketch of it.

use crate::base::error::fail;
use crate::base::memory::OnDemand;
use crate::measure::Interior;
use crate::measure::candidates::Pool;
use crate::measure::moments::Moments;
use crate::solvers::rounds::covering::Covering;
use crate::solvers::rounds::fit::Fit;
use crate::solvers::rounds::goal::Goal;
use crate::solvers::rounds::tuning::{THIN_PARTS, least_cosine, rounds_before_cover};
use crate::space::PolynomialSpace;
use crate::space::basis::Basis;
use crate::{Candidates, Context, Extraction, Options, Report, Result, Rule};

/// Scratch memory for default rules.
#[derive(Default)]
pub struct TetraFree {
    pub moments: Moments,
    pub pool: Pool,
    fit: Fit,
    covering: OnDemand<Covering>,
    was_covered: bool,
}

impl TetraFree {
    /// Makes a checked rule. The report gets its volume, its residual and its rounds.
    pub fn make(
        &mut self,
        region: &mut dyn Interior,
        space: PolynomialSpace,
        extraction: Extraction,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        context.stage(0.0, 0.1, |context| self.integrate(region, space, report, context))?;
        context.stage(0.1, 1.0, |context| self.extract(region, extraction, rule, report, context))
    }

    /// Step (i).
    fn integrate(
        &mut self,
        region: &dyn Interior,
        space: PolynomialSpace,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        self.moments.load(region, space, context)?;
        report.volume = self.moments.volume();
        context.advance(1.0)
    }

    /// Steps (ii) and (iii).
    pub fn extract(
        &mut self,
        region: &mut dyn Interior,
        extraction: Extraction,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let Self { moments, pool, fit, covering, was_covered } = self;
        let (Options { candidates, max_rounds, .. }, space) = (context.options, moments.space());
        let mut goal = Goal::new(moments.noise(), region.rounding(), context.options.tolerance);
        // The paper's candidates are asked for by name, so nothing stands in for them.
        let mut may_cover = candidates == Candidates::Chords;
        let (mut may_sketch, mut has_sketch) = (may_cover, false);
        *was_covered = false;
        pool.clear();
        fit.start(moments, extraction);
        for round in 0..max_rounds {
            let is_last = round + 1 == max_rounds;
            let patience =
                rounds_before_cover(region.boundary().len(), space.dimension(), fit.basis.is_extended());
            let is_stalled = may_cover && round > 0 && (is_last || round >= patience);
            let sketch = if is_stalled && !is_last && std::mem::take(&mut may_sketch) {
                context.stage(0.0, 0.1, |context| covering.get()?.sketch(region, moments, context))?
            } else {
                Vec::new()
            };
            let is_sketched = !sketch.is_empty();
            has_sketch |= is_sketched;
            if is_stalled && !is_sketched {
                let tolerance = goal.loosest_tolerance();
                let residual = covering.get()?.solve(region, moments, tolerance, rule, context)?;
                pool.extend(&rule.nodes)?;
                report.record(pool.tried(), pool.points().len(), residual, 0);
                (may_cover, *was_covered) = (false, residual <= tolerance);
                if *was_covered {
                    return Ok(());
                } else if residual <= THIN_PARTS * region.rounding() || (has_sketch && region.is_spiked()) {
                    break;
                }
                continue;
            }

            // More points inside, and their rows of V.
            if is_sketched {
                // The solver starts again, so as to see them all. Even points keep its basis well conditioned.
                pool.clear();
                pool.grow(region, space, 0, context)?;
                pool.extend(&sketch)?;
                fit.start(moments, extraction);
            } else {
                pool.grow(region, space, round, context)?;
            }
            context.advance(0.1)?;
            fit.admit(pool.points(), goal.floor(), context)?;
            context.advance(0.3)?;

            // The weights u ≥ 0, of which the positive ones make the rule.
            // The rows in a spike are nearly parallel, so a small cosine does not show that they are of no use.
            let persists = is_last || is_sketched || region.is_spiked();
            let cosine = least_cosine(candidates, round, persists);
            let outcome = context
                .stage(0.3, 1.0, |context| fit.solve(pool.points(), moments, cosine, rule, context))?;
            report.record(pool.tried(), pool.points().len(), outcome.residual, outcome.steps);
            if goal.is_met(&outcome, persists) {
                return Ok(());
            }
            goal.review(&report.rounds);
        }
        fail!(
            NoRule,
            "{} rounds with {} interior points left a residual of {:.1e}, over the tolerance of {:.1e}{}",
            report.rounds.len(),
            pool.points().len(),
            report.residual,
            context.options.tolerance,
            likely_cause(region, report.residual)?
        )
    }

    /// The candidates of the last rule, and the basis that is orthonormal on them unless the rule came from a cover.
    pub fn parts(&mut self) -> (&mut Moments, &Pool, Option<&mut Basis>) {
        (&mut self.moments, &self.pool, (!self.was_covered).then_some(&mut self.fit.basis))
    }
}

/// The end of the message for rounds that left this residual.
fn likely_cause(region: &mut dyn Interior, residual: f64) -> Result<&'static str> {
    Ok(if region.is_spiked() {
        "; nearly all of the weight lies in a tiny part, as when the source is some rounding errors outside: move the \
         source away, or raise the tolerance"
    } else if residual <= THIN_PARTS * region.rounding() {
        "; the solid, or a part of it, is only a few rounding errors of its coordinates thick"
    } else if region.has_folds()? {
        "; the surface folds over itself, and the fold counts with its sign: lower the degree, or cut nonconvex faces \
         that are not planar into triangles"
    } else {
        ""
    })
}
