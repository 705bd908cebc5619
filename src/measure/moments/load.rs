//! The moments of a measure, in the basis that suits it.

use super::Moments;
use crate::measure::traits::Measure;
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
}
