//! The moments themselves: of the Chebyshev basis of the box, and of monomials about any centre.

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::Solid;
use crate::measure::Measure;
use crate::measure::moments::Moments;
use crate::numerics::double_double::Dd;
use crate::solvers::Request;
use crate::space::chebyshev;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// The integrals of T_i(u) T_j(v) T_k(w), where (u, v, w) maps the box from `low` to `high` onto [-1, 1]^3.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ChebyshevMoments {
    /// In the order of [`space_exponents`](crate::space_exponents).
    pub values: Vec<f64>,
    /// The low corner of the solid's axis-parallel box.
    pub low: [f64; 3],
    /// Its high corner.
    pub high: [f64; 3],
}

/// Scratch memory for moments, and the last ones.
#[derive(Default)]
pub struct Integrals {
    moments: Moments,
    extended: Vec<Dd>,
    pub output: ChebyshevMoments,
}

impl Integrals {
    /// Finds the moments in the frame of the solid's box, and returns its volume.
    pub fn integrate(&mut self, solid: &Solid, request: Request, context: &mut Context) -> Result<f64> {
        [self.output.low, self.output.high] = solid.bounds();
        let frame = Frame::of_box(self.output.low, self.output.high);
        solid.integrate(request.space, &frame, &mut self.moments, context)?;
        Ok(self.moments.volume())
    }

    pub fn chebyshev(&mut self) -> Result<&ChebyshevMoments> {
        let ChebyshevMoments { low, high, .. } = self.output;
        // The frame's centre and sides are rounded; these are exact.
        let center = [0, 1, 2].map(|axis| Dd::sum(high[axis], low[axis]).scaled(0.5));
        let scale = [0, 1, 2].map(|axis| Dd::sum(high[axis], -low[axis]).scaled(0.5));
        self.substitute(center, scale)?;
        chebyshev::from_monomials(self.moments.space(), &mut self.extended);
        self.output.values.assign(self.extended.iter().map(|value| value.rounded()))?;
        Ok(&self.output)
    }

    /// The integrals of the monomials of (x - `center`) / `scale`.
    pub fn monomials(&mut self, center: [f64; 3], scale: [f64; 3]) -> Result<&[f64]> {
        self.substitute(center.map(Dd::from), scale.map(Dd::from))?;
        let values = &mut self.output.values;
        values.assign(self.extended.iter().map(|value| value.rounded()))?;
        if let Some((powers, _)) =
            self.moments.space().exponents().zip(&*values).find(|(_, value)| !value.is_finite())
        {
            fail!(
                TooLarge,
                "the moment with the exponents {powers:?} overflows: choose a nearer center or a larger scale"
            );
        }
        Ok(values)
    }

    /// Turns the monomial moments of the box's frame into those of (x - `center`) / `scale`. Integrating in that
    /// frame at once would lose digits to a distant centre.
    fn substitute(&mut self, center: [Dd; 3], scale: [Dd; 3]) -> Result<()> {
        let (frame, values) = (self.moments.frame(), &mut self.extended);
        values.assign(self.moments.monomials().iter().copied())?;
        for axis in 0..3 {
            let slope = Dd::from(1.0).over(Dd::from(frame.matrix[(axis, axis)])).over(scale[axis]);
            let intercept = (Dd::from(frame.origin[axis]) - center[axis]).normalized().over(scale[axis]);
            for line in self.moments.space().lines(axis) {
                // Each step replaces one more factor t of the higher powers by slope t + intercept.
                for step in 1..line.positions.len() {
                    for pair in line.positions[step - 1..].windows(2).rev() {
                        let (lower, own) = (usize::from(pair[0]), usize::from(pair[1]));
                        values[own] = (values[own] * slope + values[lower] * intercept).normalized();
                    }
                }
            }
        }
        Ok(())
    }
}
