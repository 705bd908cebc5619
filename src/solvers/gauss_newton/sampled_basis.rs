//! Moment equations in a basis that was made orthonormal on points of the region. It serves any region and space.

use super::equations::EquationBasis;
use super::newton::{Units, length};
use super::products::{Family, ProductBasis, subtract_lanes};
use crate::base::memory::Grow;
use crate::measure::moments::Moments;
use crate::numerics::caratheodory::largest;
use crate::numerics::dense::{Cholesky, Matrix};
use crate::numerics::double_double::power_of_two_under;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{Isa, LANES, Pack, doubles_mut, packs};
use crate::solvers::rounds::tuning::ROUNDING_FLOOR;
use crate::space::basis::Basis;
use crate::space::chebyshev::PointPack;
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

#[derive(Default)]
pub struct SampledBasis {
    /// Set it before [`Self::prepare`], or let [`Self::orthonormalize`] find it.
    pub orthonormal: Basis,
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
    /// Finds a basis that is orthonormal on `nodes` and on a few of `points`, all in the caller's coordinates.
    pub fn orthonormalize(
        &mut self,
        moments: &Moments,
        nodes: &[[f64; 3]],
        points: &[[f64; 3]],
        context: &mut Context,
    ) -> Result<()> {
        let count = points.len().min(3 * moments.space().dimension());
        let all = (0..nodes.len() + count).map(|index| match index.checked_sub(nodes.len()) {
            Some(rest) => points[rest * points.len() / count],
            None => nodes[index],
        });
        self.orthonormal.start(moments.basis());
        self.orthonormal.orthonormalize(all, ROUNDING_FLOOR, &mut self.rows, context)
    }

    /// Prepares the equations for nodes in `frame`.
    pub fn prepare(&mut self, moments: &mut Moments, frame: &Frame, context: &mut Context) -> Result<()> {
        self.is_balanced = false;
        self.products = ProductBasis::new(moments.basis(), Family::Chebyshev, frame);
        let (volume, unit) = (moments.volume(), power_of_two_under(moments.volume()));
        let target = self.orthonormal.express(moments.extended_chebyshev()?, unit.recip(), context)?;
        let length = target.row(0).map(|x| x * x).sum::<f64>().sqrt();
        (self.count, self.scale) = (target.columns(), volume / unit / length);
        self.target.refill(packs(self.count), Pack::ZERO)?;
        doubles_mut(&mut self.target)
            .iter_mut()
            .zip(target.row(0))
            .for_each(|(out, entry)| *out = entry / length);
        Ok(())
    }

    fn finish(&self, isa: Isa, defect: &mut [Pack]) {
        if self.is_balanced {
            self.balance.solve_lower(isa, defect);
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
            self.balance.solve_rows(context.isa, out.high.panels_mut());
        }
        Ok(())
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn is_extended(&self) -> bool {
        self.orthonormal.is_extended()
    }

    fn is_balanced(&self) -> bool {
        self.is_balanced
    }

    fn balance(&mut self, isa: Isa, factor: &mut Cholesky) -> Result<()> {
        std::mem::swap(&mut self.balance, factor);
        let mut balanced = Vec::new();
        balanced.assign(self.target.iter().copied())?;
        self.balance.solve_lower(isa, &mut balanced);
        let length = length(isa, &balanced);
        doubles_mut(&mut self.target).iter_mut().for_each(|entry| *entry /= length);
        (self.scale, self.is_balanced) = (self.scale / length, true);
        Ok(())
    }

    fn plain_defect(&mut self, blocks: &[PointPack], out: &mut [Pack], context: &mut Context) -> Result<()> {
        let sums = &mut self.sums;
        sums.reset(LANES, self.products.space.dimension(), false)?;
        self.products.add_sums(context.isa, blocks, sums.high.panel_mut(0));
        self.orthonormal.change.apply(sums, context)?;
        subtract_lanes(context.isa, &self.target, self.scale, sums.high.panel(0), out);
        self.finish(context.isa, out);
        Ok(())
    }

    fn exact_defect(
        &mut self,
        moments: &mut Moments,
        rule: &Rule,
        out: &mut [Pack],
        context: &mut Context,
    ) -> Result<f64> {
        let (volume, unit) = (moments.volume(), power_of_two_under(moments.volume()));
        let defect = moments.extended_defect(context.isa, &rule.nodes, &rule.weights)?;
        let scale = self.scale * (unit / volume);
        let expressed = self.orthonormal.express(defect, unit.recip(), context)?;
        doubles_mut(out).iter_mut().zip(expressed.row(0)).for_each(|(out, entry)| *out = entry * scale);
        self.finish(context.isa, out);
        Ok(largest(defect) / volume)
    }

    fn linearize(
        &mut self,
        blocks: &[PointPack],
        units: &[Units],
        out: &mut Matrix,
        context: &mut Context,
    ) -> Result<()> {
        let Self { products, rows, scale, .. } = self;
        std::mem::swap(out, &mut rows.high);
        rows.reset(
            products.unknowns() * LANES * blocks.len(),
            products.space.dimension(),
            self.orthonormal.is_extended(),
        )?;
        products.derive(context.isa, blocks, units, *scale, rows.high.panels_mut(), rows.low.panels_mut());
        self.orthonormal.change.apply(rows, context)?;
        std::mem::swap(out, &mut rows.high);
        if self.is_balanced {
            self.balance.solve_rows(context.isa, out.panels_mut());
        }
        context.poll()
    }
}
