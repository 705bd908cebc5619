//! The rule of any kind for a domain, and for a solid as the caller gives it.

use super::bounding_box::BoundingBox;
use super::compact::Compact;
use super::refit::Refit;
use super::tetra_free::TetraFree;
use crate::base::error::fail;
use crate::base::memory::OnDemand;
use crate::domain::Domain;
use crate::geometry::Solid;
use crate::reference::lattice::Lattice;
use crate::solvers::Request;
use crate::space::PolynomialSpace;
use crate::{Context, Points, Polyhedron, Report, Result, Rule};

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
    /// A checked rule. The report gets its volume, its residual and its rounds.
    pub fn fit(
        &mut self,
        kind: Kind,
        domain: &mut dyn Domain,
        request: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&Rule> {
        let Self { default, compact, bounding_box, rule, .. } = self;
        report.restart_rounds()?;
        if kind == Kind::Box {
            kind.size(request.space)?;
            bounding_box.get()?.make(domain, request, rule, report, context)?;
        } else {
            context.stage(0.0, 0.1, |context| default.integrate(domain, request, report, context))?;
            context.stage(0.1, 1.0, |context| match kind {
                Kind::Compact => compact.get()?.make(default, domain, request, rule, report, context),
                _ => default.extract(domain, request, rule, report, context),
            })?;
        }
        context.advance(1.0)?;
        Ok(rule)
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
        if kind != Kind::Box {
            self.solid.prepare_queries(context)?;
        }
        context.stage(0.2, 1.0, |context| self.fitter.fit(kind, &mut self.solid, request, report, context))
    }
}
