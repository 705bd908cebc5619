//! The moment equations of a domain: Σ w_i p(x_i) = ∫ p for each polynomial p of a basis.

use super::newton::{Equations, GramMetric, Units};
use super::nodes::Block;
use crate::base::memory::Grow;
use crate::measure::moments::Moments;
use crate::numerics::dense::Matrix;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{LANES, Pack};
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

/// A basis to state the equations in. A defect is the moments minus a rule's sums, over the volume.
pub trait EquationBasis {
    fn count(&self) -> usize;

    /// As [`Equations::metric`].
    fn metric(&self) -> Option<&GramMetric> {
        None
    }

    /// The basis over [`Self::scale`], with a row for each of some points in the caller's coordinates.
    fn sample(&mut self, points: &[[f64; 3]], out: &mut Samples, context: &mut Context) -> Result<()>;

    fn scale(&self) -> f64 {
        1.0
    }

    /// The defect in double precision. False if that would have no correct digit.
    fn plain_defect(&mut self, blocks: &[Block], out: &mut [Pack]) -> Result<bool>;

    /// The defect of a rule in the caller's coordinates, from double-double. Returns the rule's residual.
    fn exact_defect(&mut self, moments: &mut Moments, rule: &Rule, out: &mut [Pack]) -> Result<f64>;

    /// As [`Equations::linearize`].
    fn linearize(
        &mut self,
        blocks: &[Block],
        units: &[Units],
        out: &mut Matrix,
        context: &mut Context,
    ) -> Result<()>;
}

/// Nodes as the caller would get them, and their [`Report::residual`](crate::Report::residual).
#[derive(Default)]
pub struct RoundedRule {
    pub rule: Rule,
    pub residual: f64,
    /// The nodes that it was made from.
    source: Vec<Block>,
    defect: Vec<Pack>,
}

pub struct MomentEquations<'a, 'p, B> {
    pub basis: &'a mut B,
    pub moments: &'a mut Moments,
    /// The frame of the nodes.
    pub frame: Frame,
    pub context: &'a mut Context<'p>,
    /// Whether defects are those of the rounded rule, from double-double.
    pub exact: bool,
    degree: usize,
    rounded: &'a mut RoundedRule,
}

impl<'a, 'p, B: EquationBasis> MomentEquations<'a, 'p, B> {
    pub fn new(
        basis: &'a mut B,
        (moments, frame): (&'a mut Moments, &Frame),
        rounded: &'a mut RoundedRule,
        context: &'a mut Context<'p>,
    ) -> Self {
        rounded.source.clear();
        let degree = moments.space().nominal_degree();
        Self { basis, moments, frame: *frame, context, exact: false, degree, rounded }
    }

    /// The rule of `blocks` in the caller's coordinates and volume, with its residual.
    pub fn rounded(&mut self, blocks: &[Block]) -> Result<&RoundedRule> {
        if self.rounded.source != blocks {
            let mut defect = std::mem::take(&mut self.rounded.defect);
            defect.refill(self.count().div_ceil(LANES), Pack::ZERO)?;
            self.exact_defect(blocks, &mut defect)?;
            self.rounded.defect = defect;
        }
        Ok(self.rounded)
    }

    fn exact_defect(&mut self, blocks: &[Block], out: &mut [Pack]) -> Result<()> {
        let RoundedRule { rule, residual, source, .. } = &mut *self.rounded;
        rule.restart(LANES * blocks.len())?;
        for block in blocks {
            for lane in (0..LANES).filter(|&lane| block.weight.0[lane] > 0.0) {
                rule.nodes.push(self.frame.to_global(block.position.each_ref().map(|x| x.0[lane])));
                rule.weights.push(block.weight.0[lane] * self.moments.volume());
            }
        }
        *residual = self.basis.exact_defect(self.moments, rule, out)?;
        source.assign(blocks.iter().copied())
    }
}

impl<B: EquationBasis> Equations for MomentEquations<'_, '_, B> {
    fn count(&self) -> usize {
        self.basis.count()
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn metric(&self) -> Option<&GramMetric> {
        self.basis.metric()
    }

    fn poll(&mut self) -> Result<()> {
        self.context.poll()
    }

    fn defect(&mut self, blocks: &[Block], out: &mut [Pack]) -> Result<()> {
        if self.exact || !self.basis.plain_defect(blocks, out)? {
            self.exact_defect(blocks, out)?;
        }
        Ok(())
    }

    fn linearize(&mut self, blocks: &[Block], units: &[Units], out: &mut Matrix) -> Result<()> {
        self.basis.linearize(blocks, units, out, self.context)
    }
}
