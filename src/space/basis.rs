//! The Chebyshev basis of a frame, made orthonormal on a set of points.
//!
//! With the basis's values V at the points, and Vᵀ V = L Lᵀ, the rows of V L⁻ᵀ are those of the orthonormal basis.

use super::chebyshev::{ChebyshevBasis, PointPack};
use super::frame::Frame;
use super::polynomial_space::PolynomialSpace;
use crate::base::memory::Grow;
use crate::numerics::dense::Matrix;
use crate::numerics::double_double::Dd;
use crate::numerics::orthonormal::{ChangeOfBasis, Samples};
use crate::numerics::simd::{Isa, LANES, dispatch, packs};
use crate::{Context, Result};

/// The smallest remainder, relative to its polynomial, with which samples in double are still good to 5 digits.
const DOUBLE_FLOOR: f64 = 1e-11;

#[derive(Debug, Default)]
pub struct Basis {
    isa: Isa,
    frame: Frame,
    space: PolynomialSpace,
    /// Whether samples need double-double, as on thin bent walls and on bodies far apart.
    extended: bool,
    rank: usize,
    pub change: ChangeOfBasis,
    points: Vec<PointPack>,
    vector: Samples,
}

impl Basis {
    pub fn start(&mut self, isa: Isa, frame: &Frame, space: PolynomialSpace) {
        (self.isa, self.frame, self.space, self.extended) = (isa, *frame, space, false);
    }

    pub fn space(&self) -> PolynomialSpace {
        self.space
    }

    pub fn is_extended(&self) -> bool {
        self.extended
    }

    /// Whether polynomials were dropped as vanishing on the points.
    pub fn is_truncated(&self) -> bool {
        self.rank < self.space.dimension()
    }

    /// Finds the basis, by the cheapest means that works, and leaves its values at `points` in `samples`.
    ///
    /// A polynomial that stays under `floor` on the points is dropped.
    pub fn orthonormalize(
        &mut self,
        points: impl ExactSizeIterator<Item = [f64; 3]>,
        floor: f64,
        samples: &mut Samples,
        context: &mut Context,
    ) -> Result<()> {
        let count = self.pack(points)?;
        self.rank = self.space.dimension();
        if !self.extended {
            self.tabulate(count, samples)?;
            if self.change.find_plain(self.isa, samples, context)? {
                return Ok(());
            }
            self.tabulate(count, samples)?;
            self.change.find_pivoted(self.isa, samples, DOUBLE_FLOOR, context)?;
            if samples.high.columns() == self.rank {
                return Ok(());
            }
            self.extended = true;
        }
        self.tabulate(count, samples)?;
        self.change.find_pivoted(self.isa, samples, floor, context)?;
        self.rank = samples.high.columns();
        Ok(())
    }

    /// The basis at `points`, which are in the caller's coordinates: a row for each.
    pub fn sample(
        &mut self,
        points: impl ExactSizeIterator<Item = [f64; 3]>,
        samples: &mut Samples,
        context: &mut Context,
    ) -> Result<()> {
        let count = self.pack(points)?;
        self.tabulate(count, samples)?;
        self.change.apply(self.isa, samples, context)
    }

    /// From a functional's values on the Chebyshev basis, times a power of two, to those on this one: row 0.
    pub fn express(&mut self, chebyshev: &[Dd], scale: f64) -> Result<&Matrix> {
        self.vector.reset(1, chebyshev.len(), self.extended)?;
        for (column, value) in chebyshev.iter().enumerate() {
            let Dd { high, low } = value.normalized().scaled(scale);
            self.vector.high[(0, column)] = high;
            if self.extended {
                self.vector.low[(0, column)] = low;
            }
        }
        self.change.apply(self.isa, &mut self.vector, &mut Context::default())?;
        Ok(&self.vector.high)
    }

    fn pack(&mut self, points: impl ExactSizeIterator<Item = [f64; 3]>) -> Result<usize> {
        let count = points.len();
        self.points.refill(packs(count), PointPack::default())?;
        for (index, point) in points.enumerate() {
            self.points[index / LANES].set(index % LANES, self.frame.to_local(point), 1.0);
        }
        Ok(count)
    }

    fn tabulate(&self, count: usize, samples: &mut Samples) -> Result<()> {
        samples.reset(count, self.space.dimension(), self.extended)?;
        let (width, high, low) = (samples.high.width(), &mut samples.high, &mut samples.low);
        let basis = ChebyshevBasis::from(self.space);
        if self.extended {
            let parts = [high.panels_mut(), low.panels_mut()];
            dispatch!(self.isa, |simd| basis.tabulate_extended(simd, &self.points, parts, width));
        } else {
            dispatch!(self.isa, |simd| basis.tabulate(simd, &self.points, high.panels_mut(), width));
        }
        Ok(())
    }
}
