//! The moment equations of a region: Σ w_i p(x_i) = ∫ p for each polynomial p of a basis.

use super::chart::ElementChart;
use super::newton::{Equations, GramMetric, Newton, Units};
use super::problem::Problem;
use crate::base::memory::Grow;
use crate::measure::moments::Moments;
use crate::numerics::dense::{Cholesky, Matrix, SingleMatrix};
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{Isa, LANES, Pack, packs};
use crate::space::chebyshev::PointPack;
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

/// A basis to state the equations in. A defect is the moments minus a rule's sums, over the volume.
pub trait EquationBasis {
    fn count(&self) -> usize;

    /// As [`Equations::metric`].
    fn metric(&self) -> Option<&GramMetric> {
        None
    }

    /// As [`Equations::normalizers`]. Only the exact defect is measured with them.
    fn normalizers(&self) -> Option<&[Pack]> {
        None
    }

    /// As [`Equations::suits_singles`].
    fn suits_singles(&self) -> bool {
        false
    }

    /// The basis over [`Self::scale`], with a row for each of some points in the caller's coordinates.
    fn sample(&mut self, points: &[[f64; 3]], out: &mut Samples, context: &mut Context) -> Result<()>;

    fn scale(&self) -> f64 {
        1.0
    }

    /// Whether it needs double-double throughout. [`Self::plain_defect`] then has no correct digit.
    fn is_extended(&self) -> bool {
        false
    }

    /// Whether its equations are known to be of about one size, as they are with a metric.
    fn is_balanced(&self) -> bool {
        true
    }

    /// Changes to the basis in which the Gram matrix that `factor` belongs to is a multiple of the identity.
    /// It may take the factor over.
    fn balance(&mut self, _isa: Isa, _factor: &mut Cholesky) -> Result<()> {
        Ok(())
    }

    /// The defect in double precision.
    fn plain_defect(&mut self, blocks: &[PointPack], out: &mut [Pack], context: &mut Context) -> Result<()>;

    /// The defect of a rule in the caller's coordinates, from double-double. Returns the rule's residual.
    fn exact_defect(
        &mut self,
        moments: &mut Moments,
        rule: &Rule,
        out: &mut [Pack],
        context: &mut Context,
    ) -> Result<f64>;

    /// As [`Equations::linearize`].
    fn linearize(
        &mut self,
        blocks: &[PointPack],
        units: &[Units],
        out: &mut Matrix,
        context: &mut Context,
    ) -> Result<()>;

    /// As [`Equations::linearize_in_singles`].
    fn linearize_in_singles(
        &mut self,
        _: &[PointPack],
        _: &[Units],
        _: &mut SingleMatrix,
        _: &mut Context,
    ) -> Result<()> {
        Ok(())
    }
}

/// Nodes as the caller would get them, and their [`Report::residual`](crate::Report::residual).
#[derive(Default)]
pub struct RoundedRule {
    pub rule: Rule,
    pub residual: f64,
    /// The nodes that it was made from.
    source: Vec<PointPack>,
    defect: Vec<Pack>,
}

pub struct MomentEquations<'a, 'p> {
    pub problem: Problem<'a, 'p>,
    pub basis: &'a mut dyn EquationBasis,
    /// The frame of the nodes.
    pub frame: Frame,
    /// Whether defects are those of the rounded rule, from double-double.
    pub exact: bool,
    pub rounded: &'a mut RoundedRule,
    degree: usize,
    /// While there is one, the nodes are in it and not in the frame.
    chart: Option<ElementChart>,
}

impl<'a, 'p> MomentEquations<'a, 'p> {
    pub fn new(
        problem: Problem<'a, 'p>,
        basis: &'a mut dyn EquationBasis,
        frame: Frame,
        rounded: &'a mut RoundedRule,
    ) -> Self {
        rounded.source.clear();
        let degree = problem.moments.space().nominal_degree();
        Self { problem, basis, frame, exact: false, rounded, degree, chart: None }
    }

    /// If the region is one isoparametric element, takes the nodes to its reference cell.
    pub fn enter_chart(&mut self, newton: &mut Newton) -> Result<()> {
        let (element, space) = (self.problem.region.element(), self.problem.moments.space());
        self.chart =
            element.map(|element| ElementChart::enter(element, &self.frame, space, newton)).transpose()?;
        Ok(())
    }

    /// Takes them back to the frame.
    pub fn leave_chart(&mut self, newton: &mut Newton) -> Result<()> {
        let both = self.chart.take().zip(self.problem.region.element());
        both.map_or(Ok(()), |(chart, element)| {
            chart.leave(element, &self.frame, self.problem.context.isa, newton)
        })
    }

    /// Does `work` on the nodes and their units as they are in the frame.
    fn in_frame(
        &mut self,
        blocks: &[PointPack],
        units: &[Units],
        work: impl FnOnce(&mut Self, &[PointPack], &[Units]) -> Result<()>,
    ) -> Result<()> {
        let Some(mut chart) = self.chart.take() else { return work(self, blocks, units) };
        if let Some(element) = self.problem.region.element() {
            chart.map(element, &self.frame, self.problem.context.isa, blocks, units)?;
        }
        work(self, &chart.blocks, &chart.units)?;
        self.chart = Some(chart);
        Ok(())
    }

    /// Makes `rounded` the rule of `blocks`, with its residual from moments in plain doubles.
    pub fn round_plainly(&mut self, blocks: &[PointPack]) -> Result<()> {
        let (RoundedRule { rule, residual, source, .. }, Problem { moments, context, .. }) =
            (&mut *self.rounded, &mut self.problem);
        source.clear();
        write_rule(blocks, &self.frame, moments.volume(), rule)?;
        moments.residual(context.isa, &rule.nodes, &rule.weights).map(|found| *residual = found)
    }

    /// Makes `rounded` the rule of `blocks`, with its defect from double-double.
    pub fn round(&mut self, blocks: &[PointPack]) -> Result<()> {
        let (RoundedRule { rule, residual, source, defect }, Problem { region, moments, context, .. }) =
            (&mut *self.rounded, &mut self.problem);
        if source == blocks {
            return Ok(());
        }
        moments.sharpen(*region, context)?;
        write_rule(blocks, &self.frame, moments.volume(), rule)?;
        defect.refill(packs(self.basis.count()), Pack::ZERO)?;
        *residual = self.basis.exact_defect(moments, rule, defect, context)?;
        source.assign(blocks.iter().copied())
    }
}

fn write_rule(blocks: &[PointPack], frame: &Frame, volume: f64, rule: &mut Rule) -> Result<()> {
    rule.restart(LANES * blocks.len())?;
    for block in blocks {
        for lane in (0..LANES).filter(|&lane| block.weight.0[lane] > 0.0) {
            rule.nodes.push(frame.to_global(block.position.each_ref().map(|x| x.0[lane])));
            rule.weights.push(block.weight.0[lane] * volume);
        }
    }
    Ok(())
}

impl Equations for MomentEquations<'_, '_> {
    fn isa(&self) -> Isa {
        self.problem.context.isa
    }

    fn variables(&self) -> usize {
        self.problem.moments.space().variables()
    }

    fn count(&self) -> usize {
        self.basis.count()
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn metric(&self) -> Option<&GramMetric> {
        self.basis.metric()
    }

    fn normalizers(&self) -> Option<&[Pack]> {
        if self.exact { self.basis.normalizers() } else { None }
    }

    fn suits_singles(&self) -> bool {
        self.basis.suits_singles()
    }

    fn poll(&mut self) -> Result<()> {
        self.problem.context.poll()
    }

    fn defect(&mut self, blocks: &[PointPack], out: &mut [Pack]) -> Result<()> {
        self.in_frame(blocks, &[], |own, blocks, _| {
            if !(own.exact || own.basis.is_extended()) {
                return own.basis.plain_defect(blocks, out, own.problem.context);
            }
            own.round(blocks).map(|()| out.copy_from_slice(&own.rounded.defect))
        })
    }

    fn linearize(&mut self, blocks: &[PointPack], units: &[Units], out: &mut Matrix) -> Result<()> {
        self.in_frame(blocks, units, |own, blocks, units| {
            own.basis.linearize(blocks, units, out, own.problem.context)
        })
    }

    fn linearize_in_singles(
        &mut self,
        blocks: &[PointPack],
        units: &[Units],
        out: &mut SingleMatrix,
    ) -> Result<()> {
        self.in_frame(blocks, units, |own, blocks, units| {
            own.basis.linearize_in_singles(blocks, units, out, own.problem.context)
        })
    }
}
