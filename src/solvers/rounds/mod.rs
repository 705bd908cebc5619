//! Rounds of candidates, among which NNLS chooses the nodes. Where they stall, one round covers the domain instead.

mod covering;
pub mod fit;
mod goal;

use covering::Covering;
use fit::{EARLY_STOP_COSINE, Fit, Outcome, ROUNDING_COSINE};
use goal::Goal;

use super::request::Request;
use crate::base::error::fail;
use crate::base::memory::OnDemand;
use crate::measure::Interior;
use crate::measure::candidates::Pool;
use crate::measure::moments::Moments;
use crate::space::basis::Basis;
use crate::{Candidates, Context, Report, Result, Rule};

/// The rounds of chords before a cover is tried: where doubles suffice for the basis, and where they do not. By then
/// the rounds have cost about as much as the cover will.
const ROUNDS_BEFORE_COVER: [u32; 2] = [4, 1];

/// Parts that are too thin to hold a node explain a residual of up to this many times the domain's rounding.
const THIN_PARTS: f64 = 100.0;

#[derive(Default)]
pub struct Rounds {
    fit: Fit,
    covering: OnDemand<Covering>,
    was_covered: bool,
}

impl Rounds {
    /// Grows the pool until some of its points match the moments.
    pub fn solve(
        &mut self,
        domain: &mut dyn Interior,
        request @ Request { options, isa, .. }: Request,
        (moments, pool): (&mut Moments, &mut Pool),
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        self.fit.start(moments, options.extraction);
        self.was_covered = false;
        let mut goal = Goal::new(moments.noise(), domain.rounding(), options);
        // The paper's candidates are asked for by name, so nothing stands in for them.
        let mut may_cover = options.candidates == Candidates::Chords;
        for round in 0..options.max_rounds {
            let is_last = round + 1 == options.max_rounds;
            if may_cover && round > 0 && (is_last || round >= self.rounds_before_cover(domain, request)) {
                may_cover = false;
                let tolerance = goal.loosest_tolerance();
                let residual =
                    self.covering.get()?.solve(isa, domain, (moments, tolerance), rule, context)?;
                pool.extend(&rule.nodes)?;
                report.record(pool.tried(), pool.points().len(), residual, 0);
                self.was_covered = residual <= tolerance;
                if self.was_covered {
                    return Ok(());
                } else if residual <= THIN_PARTS * domain.rounding() {
                    break;
                }
                continue;
            }
            pool.grow(domain, (isa, request.space), round, options, context)?;
            context.advance(0.1)?;

            let mut outcome = Outcome { residual: 1.0, matched: false, steps: 0 };
            if !pool.points().is_empty() {
                self.fit.admit(pool.points(), goal.floor(), context)?;
                context.advance(0.3)?;
                let stops_early = options.candidates == Candidates::Chords && !is_last;
                let cosine = if stops_early { least_cosine(round) } else { ROUNDING_COSINE };
                outcome = context.stage(0.3, 1.0, |context| {
                    self.fit.solve(pool.points(), moments, cosine, rule, context)
                })?;
            }
            report.record(pool.tried(), pool.points().len(), outcome.residual, outcome.steps);
            if goal.is_met(&outcome, is_last) {
                return Ok(());
            }
            goal.review(&report.rounds);
        }
        let hint = if report.residual <= THIN_PARTS * domain.rounding() {
            "; the solid, or a part of it, is only a few rounding errors of its coordinates thick"
        } else if domain.has_folds()? {
            "; the surface folds over itself, and the fold counts with its sign: lower the degree, or cut nonconvex \
             faces that are not planar into triangles"
        } else {
            ""
        };
        fail!(
            NoRule,
            "{} rounds with {} interior points left a residual of {:.1e}, over the tolerance of {:.1e}{hint}",
            report.rounds.len(),
            pool.points().len(),
            report.residual,
            options.tolerance
        )
    }

    /// Whether the last rule came from a cover. It then has no [`Self::basis`], and its nodes may be nearer to the
    /// boundary than the domain's standoff.
    pub fn was_covered(&self) -> bool {
        self.was_covered
    }

    /// The basis that the last solve made orthonormal on its candidates.
    pub fn basis(&mut self) -> &mut Basis {
        &mut self.fit.basis
    }

    /// A cover's cost grows with the triangles, and that of the rounds about doubles with each.
    fn rounds_before_cover(&self, domain: &dyn Interior, request: Request) -> u32 {
        let triangles_a_function = domain.boundary().len() / (request.space.dimension() + 64);
        ROUNDS_BEFORE_COVER[usize::from(self.fit.basis.is_extended())] + triangles_a_function.max(1).ilog2()
    }
}

/// Chords are cheap, so their first rounds ask for more as soon as the solver slows down. Later ones hold out longer.
fn least_cosine(round: u32) -> f64 {
    (EARLY_STOP_COSINE / 2.0_f64.powi((round * round / 2) as i32)).max(ROUNDING_COSINE)
}
