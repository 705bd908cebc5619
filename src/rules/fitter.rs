//! The rule of any kind for any measure.

use super::bounding_box::BoundingBox;
use super::compact::Compact;
use super::quick::Quick;
use super::refit::Refit;
use super::tetra_free::TetraFree;
use crate::base::error::fail;
use crate::base::memory::OnDemand;
use crate::measure::{Density, MarkedRule, Measure, NEGLIGIBLE, Weighing, negligible};
use crate::reference::lattice::Lattice;
use crate::solvers::recombination::{Accuracy, Recombination, Reduced};
use crate::space::PolynomialSpace;
use crate::space::chebyshev::ChebyshevBasis;
use crate::{Context, Fill, Points, Polyhedron, Report, Result, Rule, Status};

/// A rule that is farther off than this is not worth its nodes.
const LOOSEST_TOLERANCE: f64 = 0.1;

/// Under this degree, the basis of the frame is so well conditioned on a polygon that its sums keep mass matrices.
const ILL_CONDITIONED_FROM: usize = 8;

/// A kind of rule.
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
    /// That of [`dense_rule`](crate::dense_rule), which has any number of nodes.
    Dense,
}

impl Kind {
    /// The most nodes of a rule of this kind on a region, if there is a limit. Fails if the kind cannot serve the space.
    pub(crate) fn size(self, space: PolynomialSpace) -> Result<Option<usize>> {
        match self {
            Self::Box if space.variables() == 2 => fail!(BadArgument, "there is no box rule in the plane"),
            Self::Box if !space.is_affine_invariant() => {
                fail!(BadOption, "a box rule has a total degree: it cannot serve a tensor-product space")
            }
            Self::Box => Ok(Some(Lattice::size(space.total_degree()))),
            Self::Dense => Ok(None),
            Self::Default | Self::Compact => Ok(Some(space.dimension())),
        }
    }
}

/// Scratch memory for rules, and the last rule.
#[derive(Default)]
pub struct Fitter {
    default: TetraFree,
    quick: OnDemand<Quick>,
    compact: OnDemand<Compact>,
    bounding_box: OnDemand<BoundingBox>,
    recombination: Recombination,
    refit: OnDemand<Refit>,
    weighing: OnDemand<Weighing>,
    nodes: MarkedRule,
}

impl Fitter {
    /// A checked rule. The report gets its mass, its residual and its rounds. The status is `NoVolume` if there is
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
        let (space, asked) = (measure.restrict(space)?, context.options.tolerance);
        let is_unfit =
            |outcome: &Result<()>| outcome.as_ref().is_err_and(|error| error.status() == Status::NoRule);
        let mut make = |measure: &mut dyn Measure, context: &mut Context| {
            self.with_source(measure, kind != Kind::Dense, context, |fitter, measure, context| {
                fitter.make(kind, measure, space, report, context)
            })
        };
        let mut outcome = make(measure, context);
        if is_unfit(&outcome) && measure.uncertainty().min(LOOSEST_TOLERANCE) > asked {
            context.options.tolerance = measure.uncertainty().min(LOOSEST_TOLERANCE);
            outcome = make(measure, context);
            context.options.tolerance = asked;
        }
        if is_unfit(&outcome) && measure.uncertainty() >= NEGLIGIBLE {
            return Err(negligible());
        }
        outcome?;
        measure.finish(space, &mut self.nodes, context)?;
        context.advance(1.0)?;
        Ok(self.rule())
    }

    /// As [`Self::fit`], for a solid that has not been loaded. If it is an ordinary cell that gets a rule without its
    /// validation, this returns the faces' signs.
    pub fn fit_quickly(
        &mut self,
        kind: Kind,
        polyhedron: &Polyhedron,
        space: PolynomialSpace,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<Option<&[i8]>> {
        let Context { options, .. } = context;
        let is_ordinary = space.variables() == 3 && options.fill != Fill::Union && !options.has_source();
        if !(is_ordinary && matches!(kind, Kind::Dense | Kind::Compact)) {
            return Ok(None);
        }
        let is_quadratic = space.is_affine_invariant() && space.total_degree() <= 2;
        let (quick, is_dense) = (self.quick.get()?, kind == Kind::Dense);
        if !quick.load(polyhedron, is_dense || !is_quadratic, context.isa) {
            return Ok(None);
        }
        let is_made =
            (is_dense || is_quadratic) && quick.make(is_dense, space, &mut self.nodes, report, context)?;
        if !is_made && (is_dense || !self.search_on_cell(space, report, context)?) {
            return Ok(None);
        }
        context.advance(1.0)?;
        Ok(Some(self.quick.get()?.cell.star.signs()))
    }

    /// Tells whether the ordinary cell that is at hand has got a compact rule. One that has not may still get one as a solid.
    #[inline(never)]
    fn search_on_cell(
        &mut self,
        space: PolynomialSpace,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<bool> {
        if !self.quick.get()?.cell.fit_frame(context.isa)? {
            return Ok(false);
        }
        let mut quick = std::mem::take(&mut self.quick);
        let outcome = self.fit(Kind::Compact, &mut quick.get()?.cell, space, report, context).map(|_| true);
        self.quick = quick;
        outcome.or_else(|error| if error.status() == Status::NoRule { Ok(false) } else { Err(error) })
    }

    /// Makes a rule that the measure had before it moved fit it again.
    pub fn refit(
        &mut self,
        measure: &mut dyn Measure,
        space: PolynomialSpace,
        nodes: Points,
        weights: &[f64],
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&Rule> {
        report.restart_rounds()?;
        self.nodes.clear();
        self.refit.get()?.load(nodes, weights, space, context)?;
        self.with_source(measure, true, context, |fitter, measure, context| {
            let Some(interior) = measure.interior(context)? else {
                fail!(BadArgument, "only a region's rule can be refitted")
            };
            fitter.refit.get()?.make(interior, space, &mut fitter.nodes.rule, report, context)
        })?;
        context.advance(1.0)?;
        Ok(self.rule())
    }

    /// Runs `work` on the measure, times the weight of the options' source if they have one.
    pub fn with_source<T>(
        &mut self,
        measure: &mut dyn Measure,
        needs_interior: bool,
        context: &mut Context,
        mut work: impl FnMut(&mut Self, &mut dyn Measure, &mut Context) -> Result<T>,
    ) -> Result<T> {
        if !context.options.has_source() {
            return work(self, measure, context);
        }
        let mut weighing = std::mem::take(&mut self.weighing);
        let outcome = weighing
            .get()?
            .apply(measure, needs_interior, context, &mut |measure, context| work(self, measure, context));
        self.weighing = weighing;
        outcome
    }

    /// Takes the cheapest way that gives the kind: the dense rule as it is, its reduction, or a solver.
    fn make(
        &mut self,
        kind: Kind,
        measure: &mut dyn Measure,
        space: PolynomialSpace,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        report.restart_rounds()?;
        self.nodes.clear();
        let density = measure.density(space);
        let is_dense_enough = match density {
            Density::Final => true,
            Density::Small => matches!(kind, Kind::Default | Kind::Dense),
            Density::Large => kind == Kind::Dense,
            Density::Rough => false,
        };
        if is_dense_enough && let Some(mass) = measure.dense(space, &mut self.nodes, context)? {
            report.volume = mass;
            return Ok(());
        }
        let rule = &mut self.nodes.rule;
        if kind == Kind::Box {
            return self.bounding_box.get()?.make(measure, space, rule, report, context);
        }
        // In two variables, the dense rule is so small that reducing it is quicker than NNLS.
        let is_searched = kind == Kind::Compact || space.variables() == 3 || density == Density::Rough;
        let Some(interior) = (if is_searched { measure.interior(context)? } else { None }) else {
            return self.reduce(measure, space, report, context);
        };
        let extraction = context.options.extraction;
        match kind {
            Kind::Compact => {
                self.compact.get()?.make(&mut self.default, interior, space, rule, report, context)
            }
            Kind::Dense => self.default.make(interior, space, extraction.positive(), rule, report, context),
            _ => self.default.make(interior, space, extraction, rule, report, context),
        }
    }

    fn reduce(
        &mut self,
        measure: &dyn Measure,
        space: PolynomialSpace,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let basis = ChebyshevBasis::new(space, measure.frame(), measure.bounds())?;
        let is_plain = space.is_affine_invariant() && space.total_degree() < ILL_CONDITIONED_FROM;
        let accuracy = if is_plain || space.variables() == 3 { Accuracy::Sums } else { Accuracy::MassMatrix };
        let reduced =
            self.recombination.reduce_measure(measure, &basis, accuracy, &mut self.nodes, context)?;
        let Some(Reduced { mass, residual }) = reduced else {
            fail!(NoRule, "it has neither nodes nor an inside")
        };
        (report.volume, report.residual) = (mass, residual);
        let tolerance = measure.tolerance(context);
        if residual > tolerance || residual.is_nan() {
            fail!(NoRule, "reducing its rule left a residual of {residual:.1e}, over {tolerance:e}");
        }
        Ok(())
    }

    pub fn rule(&self) -> &Rule {
        &self.nodes.rule
    }

    /// On a surface, the unit normal at each node of the last rule. Otherwise none.
    pub fn normals(&self) -> &[[f64; 3]] {
        &self.nodes.normals
    }

    /// The interior points that the nodes of the last default rule were chosen from.
    pub fn candidates(&self) -> &[[f64; 3]] {
        self.default.pool.points()
    }

    pub fn forget_candidates(&mut self) {
        self.default.pool.clear();
    }
}
