//! The moments of a measure, in the basis that suits it.

use super::Moments;
use crate::measure::traits::{Interior, Measure};
use crate::space::PolynomialSpace;
use crate::space::chebyshev::ChebyshevBasis;
use crate::{Context, Result};

impl Moments {
    pub fn load(
        &mut self,
        measure: &dyn Measure,
        space: PolynomialSpace,
        context: &mut Context,
    ) -> Result<()> {
        let basis = ChebyshevBasis::new(space, measure.frame(), measure.bounds())?;
        measure.integrate(space, &basis.frame, self, context)?;
        if let Some(core) = &basis.core {
            measure.integrate(core.space, &core.frame, self.core.get()?, context)?;
            self.basis.core = basis.core;
        }
        Ok(())
    }

    /// The same in plain doubles, if there is a bound for them.
    pub fn load_plainly(
        &mut self,
        region: &dyn Interior,
        space: PolynomialSpace,
        context: &Context,
    ) -> Result<bool> {
        let boundary = region.boundary();
        Ok(region.has_exact_boundary()
            && self.integrate_plainly(
                context.isa,
                boundary.points,
                boundary.triangles(),
                region.frame(),
                space,
            )?)
    }

    /// Finds them again in double-double, if they are in plain doubles. Tells whether it did.
    pub fn sharpen(&mut self, region: &dyn Interior, context: &mut Context) -> Result<bool> {
        if self.plain_error.is_none() {
            return Ok(false);
        }
        self.load(region, self.space(), context).map(|()| true)
    }
}
