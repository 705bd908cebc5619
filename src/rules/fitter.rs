//! The rule of any kind for a domain, and for a solid as the caller gives it.

use super::bounding_box::BoundingBox;
use super::compact::Compact;
use super::refit::Refit;
use super::tetra_free::TetraFree;
use crate::base::error::fail;
use crate::base::memory::OnDemand;
use crate::geometry::Solid;
use crate::measure::Measure;
use crate::reference::lattice::Lattice;
use crate::solvers::Request;
use crate::space::PolynomialSpace;
use crate::{Context, Error, Points, Polyhedron, Report, Result, Rule, Status};

/// A measure that gets no rule is negligible if this share of it is in doubt.
pub const NEGLIGIBLE: f64 = 0.01;

/// A rule that is farther off than this is not worth its nodes.
const LOOSEST_TOLERANCE: f64 = 0.1;

pub fn negligible() -> Error {
    Error::new(Status::NoVolume, "its part of the solid is within rounding of nothing")
}

/// The kind of rule that the cells of a mesh or of a grid get.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// That of [`rule`](crate::rule).
    #[default]
    Default,
    /// That of [`compact_rule`](crate::compact_rule).
    Compact,
    /// That of [`box_rule`](crate::box_rule), which is neither positive nor interior.
    Box,
}

impl Kind {
    /// The most nodes of a rule of this kind. Fails if the kind cannot serve the space.
    pub(crate) fn size(self, space: PolynomialSpace) -> Result<usize> {
        match self {
            Self::Box if !space.is_affine_invariant() => {
                fail!(BadOption, "a box rule has a total degree: it cannot serve a tensor-product space")
            }
            Self::Box => Ok(Lattice::size(space.total_degree())),
            _ => Ok(space.dimension()),
        }
    }
}

/// Scratch memory for rules on domains, and the last rule.
#[derive(Default)]
pub struct Fitter {
    default: TetraFree,
    compact: OnDemand<Compact>,
    bounding_box: OnDemand<BoundingBox>,
    refit: Refit,
    pub rule: Rule,
}

impl Fitter {
    /// A checked rule. The report gets its volume, its residual and its rounds. The status is `NoVolume` if there is
    /// no rule because the measure is within its uncertainty of nothing.
    pub fn fit(
        &mut self,
        kind: Kind,
        measure: &mut dyn Measure,
        space: PolynomialSpace,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&Rule> {
        kind.size(space)?;
        let is_unfit =
            |outcome: &Result<()>| outcome.as_ref().is_err_and(|error| error.status() == Status::NoRule);
        let (asked, known_within) = (context.options.tolerance, measure.uncertainty().min(LOOSEST_TOLERANCE));
        let mut outcome = self.make(kind, measure, space, report, context);
        if is_unfit(&outcome) && known_within > asked {
            context.options.tolerance = known_within;
            outcome = self.make(kind, measure, space, report, context);
            context.options.tolerance = asked;
        }
        if is_unfit(&outcome) && measure.uncertainty() >= NEGLIGIBLE {
            return Err(negligible());
        }
        outcome?;
        context.advance(1.0)?;
        Ok(&self.rule)
    }

    fn make(
        &mut self,
        kind: Kind,
        measure: &mut dyn Measure,
        space: PolynomialSpace,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let Self { default, compact, bounding_box, rule, .. } = self;
        report.restart_rounds()?;
        if kind == Kind::Box {
            return bounding_box.get()?.make(measure, space, rule, report, context);
        }
        let request = Request { space, options: &{ context.options }, isa: context.isa };
        let Some(domain) = measure.interior(context)? else { fail!(BadArgument, "it has no inside") };
        context.stage(0.0, 0.1, |context| default.integrate(domain, request, report, context))?;
        context.stage(0.1, 1.0, |context| match kind {
            Kind::Compact => compact.get()?.make(default, domain, request, rule, report, context),
            _ => default.extract(domain, request, rule, report, context),
        })
    }

    /// The interior points that the nodes of the last default rule were chosen from.
    pub fn candidates(&self) -> &[[f64; 3]] {
        self.default.pool.points()
    }

    pub fn forget_candidates(&mut self) {
        self.default.pool.clear();
    }
}

/// Scratch memory for the rules of solids: of one, or of the cells of a mesh.
#[derive(Default)]
pub struct SolidFitter {
    pub solid: Solid,
    pub fitter: Fitter,
}

impl SolidFitter {
    /// Validates the solid. The report gets its volume, and what was mended.
    pub fn load(
        &mut self,
        polyhedron: &Polyhedron,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        self.solid.load(polyhedron, context)?;
        (report.volume, report.mended) = (self.solid.volume(), self.solid.mended());
        report.assumed_cavities = self.solid.assumed_cavities();
        Ok(())
    }

    /// Validates the solid, and makes a rule of the solid before it moved fit it.
    pub fn refit(
        &mut self,
        polyhedron: &Polyhedron,
        (nodes, weights): (Points, &[f64]),
        request: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&Rule> {
        report.restart_rounds()?;
        self.fitter.refit.load(nodes, weights, request, polyhedron.index_base as usize)?;
        context.stage(0.0, 0.2, |context| self.load(polyhedron, report, context))?;
        self.solid.prepare_queries(context)?;
        let (Fitter { default, compact, refit, rule, .. }, solid) = (&mut self.fitter, &mut self.solid);
        context.stage(0.2, 0.3, |context| default.integrate(solid, request, report, context))?;
        context.stage(0.3, 1.0, |context| {
            refit.make((default, &mut compact.get()?.solver), solid, request, rule, report, context)
        })?;
        context.advance(1.0)?;
        Ok(rule)
    }

    /// Validates the solid, and makes its rule.
    pub fn rule(
        &mut self,
        kind: Kind,
        polyhedron: &Polyhedron,
        request: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&Rule> {
        kind.size(request.space)?;
        context.stage(0.0, 0.2, |context| self.load(polyhedron, report, context))?;
        context
            .stage(0.2, 1.0, |context| self.fitter.fit(kind, &mut self.solid, request.space, report, context))
    }
}
