//! The moments themselves: of the Chebyshev basis of the box, and of monomials about any centre.

use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, resized};
use crate::measure::moments::Moments;
use crate::numerics::double_double::Dd;
use crate::space::chebyshev;
use crate::space::frame::Frame;

/// The integrals of T_i(u) T_j(v) T_k(w), where (u, v, w) maps the box from `low` to `high` onto [-1, 1]^3. In the
/// plane there is no w.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChebyshevMoments<const D: usize = 3> {
    /// In the order of [`space_exponents`](crate::space_exponents). In the plane, those that have no z.
    pub values: Vec<f64>,
    /// The low corner of the axis-parallel box.
    pub low: [f64; D],
    /// Its high corner.
    pub high: [f64; D],
}

impl<const D: usize> Default for ChebyshevMoments<D> {
    fn default() -> Self {
        Self { values: Vec::new(), low: [0.0; D], high: [0.0; D] }
    }
}

/// Scratch memory for moments.
#[derive(Default)]
pub struct Integrals {
    moments: Moments,
    bounds: Bounds,
    extended: Vec<Dd>,
}

impl Integrals {
    /// Has `integrate` find the moments in the frame of a polytope's box, and returns its volume.
    pub fn integrate(
        &mut self,
        bounds: Bounds,
        integrate: impl FnOnce(&Frame, &mut Moments) -> Result<()>,
    ) -> Result<f64> {
        self.bounds = bounds;
        integrate(&Frame::of_box(bounds[0], bounds[1]), &mut self.moments)?;
        Ok(self.moments.volume())
    }

    pub fn chebyshev<const D: usize>(&mut self, out: &mut ChebyshevMoments<D>) -> Result<()> {
        let [low, high] = self.bounds;
        // The frame's centre and sides are rounded; these are exact.
        let center: [Dd; D] = std::array::from_fn(|axis| Dd::sum(high[axis], low[axis]).scaled(0.5));
        self.substitute(center, std::array::from_fn(|axis| Dd::sum(high[axis], -low[axis]).scaled(0.5)))?;
        chebyshev::from_monomials(self.moments.space(), &mut self.extended);
        (out.low, out.high) = (resized(low), resized(high));
        out.values.assign(self.extended.iter().map(|value| value.rounded()))
    }

    /// The integrals of the monomials of (x - `center`) / `scale`.
    pub fn monomials<const D: usize>(
        &mut self,
        center: [f64; D],
        scale: [f64; D],
        values: &mut Vec<f64>,
    ) -> Result<()> {
        self.substitute(center.map(Dd::from), scale.map(Dd::from))?;
        values.assign(self.extended.iter().map(|value| value.rounded()))?;
        if let Some((powers, _)) =
            self.moments.space().exponents().zip(&*values).find(|(_, value)| !value.is_finite())
        {
            fail!(
                TooLarge,
                "the moment with the exponents {powers:?} overflows: choose a nearer center or a larger scale"
            );
        }
        Ok(())
    }

    /// Turns the monomial moments of the box's frame into those of (x - `center`) / `scale`. Integrating in that
    /// frame at once would lose digits to a distant centre.
    fn substitute<const D: usize>(&mut self, center: [Dd; D], scale: [Dd; D]) -> Result<()> {
        let (frame, values) = (self.moments.frame(), &mut self.extended);
        values.assign(self.moments.monomials().iter().copied())?;
        for axis in 0..D {
            let slope = Dd::from(1.0).over(Dd::from(frame.matrix[(axis, axis)])).over(scale[axis]);
            let intercept = (Dd::from(frame.origin[axis]) - center[axis]).normalized().over(scale[axis]);
            let replace = |own: Dd, lower: Dd| (own * slope + lower * intercept).normalized();
            self.moments.space().substitute(axis, values, replace);
        }
        Ok(())
    }
}
