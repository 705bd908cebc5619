//! Moment equations in a basis that was made orthonormal on points of the domain. It serves any domain and space.

use super::equations::EquationBasis;
use super::newton::{UNKNOWNS, Units, length};
use super::nodes::Block;
use super::products::{Family, ProductBasis, subtract_lanes};
use crate::base::memory::Grow;
use crate::measure::moments::Moments;
use crate::numerics::caratheodory::largest;
use crate::numerics::dense::{Cholesky, Matrix};
use crate::numerics::double_double::power_of_two_under;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{Isa, LANES, Pack, doubles_mut, packs};
use crate::solvers::rounds::fit::ROUNDING_FLOOR;
use crate::space::basis::Basis;
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

#[derive(Default)]
pub struct SampledBasis {
    /// Set it before [`Self::prepare`], or let [`Self::orthonormalize`] find it.
    pub orthonormal: Basis,
    isa: Isa,
    products: ProductBasis,
    count: usize,
    /// The moments, over the volume.
    target: Vec<Pack>,
    /// The factor that gives the basis a mean square of about 1.
    scale: f64,
    rows: Samples,
    sums: Samples,
    /// A further change of basis, where the equations are balanced.
    balance: Cholesky,
    is_balanced: bool,
}

impl SampledBasis {
    /// Finds a basis that is orthonormal on `points`, which are in the caller's coordinates.
    pub fn orthonormalize(
        &mut self,
        moments: &Moments,
        points: impl ExactSizeIterator<Item = [f64; 3]>,
        context: &mut Context,
    ) -> Result<()> {
        self.orthonormal.start(moments.basis());
        self.orthonormal.orthonormalize(points, ROUNDING_FLOOR, &mut self.rows, context)
    }

    /// Prepares the equations for nodes in `frame`.
    pub fn prepare(&mut self, isa: Isa, moments: &mut Moments, frame: &Frame) -> Result<()> {
        (self.isa, self.is_balanced) = (isa, false);
        self.products = ProductBasis::new(moments.space(), Family::Chebyshev, moments.frame(), frame);
        let (volume, unit) = (moments.volume(), power_of_two_under(moments.volume()));
        let target = self.orthonormal.express(
            moments.extended_chebyshev()?,
            unit.recip(),
            &mut Context::on(self.isa),
        )?;
        let length = target.row(0).map(|x| x * x).sum::<f64>().sqrt();
        (self.count, self.scale) = (target.columns(), volume / unit / length);
        self.target.refill(packs(self.count), Pack::ZERO)?;
        doubles_mut(&mut self.target)
            .iter_mut()
            .zip(target.row(0))
            .for_each(|(out, entry)| *out = entry / length);
        Ok(())
    }

    pub fn is_balanced(&self) -> bool {
        self.is_balanced
    }

    /// Changes to the basis in which the Gram matrix that `factor` belongs to is a multiple of the identity.
    /// It takes the factor over.
    pub fn balance(&mut self, factor: &mut Cholesky) -> Result<()> {
        std::mem::swap(&mut self.balance, factor);
        let mut balanced = Vec::new();
        balanced.assign(self.target.iter().copied())?;
        self.balance.solve_lower(self.isa, &mut balanced);
        let length = length(self.isa, &balanced);
        doubles_mut(&mut self.target).iter_mut().for_each(|entry| *entry /= length);
        (self.scale, self.is_balanced) = (self.scale / length, true);
        Ok(())
    }

    fn finish(&self, defect: &mut [Pack]) {
        if self.is_balanced {
            self.balance.solve_lower(self.isa, defect);
        }
    }
}

impl EquationBasis for SampledBasis {
    fn count(&self) -> usize {
        self.count
    }

    fn sample(&mut self, points: &[[f64; 3]], out: &mut Samples, context: &mut Context) -> Result<()> {
        self.orthonormal.sample(points.iter().copied(), out, context)?;
        if self.is_balanced {
            self.balance.solve_rows(self.isa, out.high.panels_mut());
        }
        Ok(())
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn plain_defect(&mut self, blocks: &[Block], out: &mut [Pack]) -> Result<bool> {
        if self.orthonormal.is_extended() {
            return Ok(false);
        }
        let sums = &mut self.sums;
        sums.reset(LANES, self.products.space.dimension(), false)?;
        self.products.add_sums(self.isa, blocks, sums.high.panel_mut(0));
        self.orthonormal.change.apply(sums, &mut Context::on(self.isa))?;
        subtract_lanes(self.isa, &self.target, self.scale, sums.high.panel(0), out);
        self.finish(out);
        Ok(true)
    }

    fn exact_defect(&mut self, moments: &mut Moments, rule: &Rule, out: &mut [Pack]) -> Result<f64> {
        let (volume, unit) = (moments.volume(), power_of_two_under(moments.volume()));
        let defect = moments.extended_defect(self.isa, &rule.nodes, &rule.weights)?;
        let scale = self.scale * (unit / volume);
        let expressed = self.orthonormal.express(defect, unit.recip(), &mut Context::on(self.isa))?;
        doubles_mut(out).iter_mut().zip(expressed.row(0)).for_each(|(out, entry)| *out = entry * scale);
        self.finish(out);
        Ok(largest(defect) / volume)
    }

    fn linearize(
        &mut self,
        blocks: &[Block],
        units: &[Units],
        out: &mut Matrix,
        context: &mut Context,
    ) -> Result<()> {
        let Self { products, rows, scale, .. } = self;
        std::mem::swap(out, &mut rows.high);
        rows.reset(
            UNKNOWNS * LANES * blocks.len(),
            products.space.dimension(),
            self.orthonormal.is_extended(),
        )?;
        let length = UNKNOWNS * rows.high.width();
        for (index, node) in blocks.iter().zip(units).enumerate() {
            let high = &mut rows.high.panels_mut()[index * length..][..length];
            let low =
                if rows.extended { &mut rows.low.panels_mut()[index * length..][..length] } else { &mut [] };
            products.derive(self.isa, node, *scale, high, low);
        }
        self.orthonormal.change.apply(rows, context)?;
        std::mem::swap(out, &mut rows.high);
        if self.is_balanced {
            self.balance.solve_rows(self.isa, out.panels_mut());
        }
        context.poll()
    }
}
