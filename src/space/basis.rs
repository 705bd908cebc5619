//! A Chebyshev basis, made orthonormal on a set of points.
//!
//! With the basis's values V at the points, and Vᵀ V = L Lᵀ, the rows of V L⁻ᵀ are those of the orthonormal basis.

use super::chebyshev::{ChebyshevBasis, PointPack};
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
    chebyshev: ChebyshevBasis,
    /// Whether samples need double-double, as on thin bent walls and on bodies far apart.
    extended: bool,
    rank: usize,
    pub change: ChangeOfBasis,
    points: Vec<PointPack>,
    vector: Samples,
}

impl Basis {
    pub fn start(&mut self, chebyshev: &ChebyshevBasis) {
        (self.chebyshev, self.extended) = (*chebyshev, false);
    }

    pub fn space(&self) -> PolynomialSpace {
        self.chebyshev.space
    }

    pub fn is_extended(&self) -> bool {
        self.extended
    }

    /// Whether polynomials were dropped as vanishing on the points.
    pub fn is_truncated(&self) -> bool {
        self.rank < self.chebyshev.space.dimension()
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
        self.rank = self.chebyshev.space.dimension();
        if !self.extended {
            self.tabulate(context.isa, count, samples)?;
            if self.change.find_plain(samples, context)? {
                return Ok(());
            }
            self.tabulate(context.isa, count, samples)?;
            self.change.find_pivoted(samples, DOUBLE_FLOOR, context)?;
            if samples.high.columns() == self.rank {
                return Ok(());
            }
            self.extended = true;
        }
        self.tabulate(context.isa, count, samples)?;
        self.change.find_pivoted(samples, floor, context)?;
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
        self.tabulate(context.isa, count, samples)?;
        self.change.apply(samples, context)
    }

    /// From a functional's values on the Chebyshev basis, times a power of two, to those on this one: row 0.
    pub fn express(&mut self, chebyshev: &[Dd], scale: f64, context: &mut Context) -> Result<&Matrix> {
        self.vector.reset(1, chebyshev.len(), self.extended)?;
        for (column, value) in chebyshev.iter().enumerate() {
            let Dd { high, low } = value.normalized().scaled(scale);
            self.vector.high[(0, column)] = high;
            if self.extended {
                self.vector.low[(0, column)] = low;
            }
        }
        self.change.apply(&mut self.vector, context)?;
        Ok(&self.vector.high)
    }

    fn pack(&mut self, points: impl ExactSizeIterator<Item = [f64; 3]>) -> Result<usize> {
        let count = points.len();
        self.points.refill(packs(count), PointPack::default())?;
        for (index, point) in points.enumerate() {
            self.points[index / LANES].set(index % LANES, self.chebyshev.frame.to_local(point), 1.0);
        }
        Ok(count)
    }

    fn tabulate(&self, isa: Isa, count: usize, samples: &mut Samples) -> Result<()> {
        samples.reset(count, self.chebyshev.space.dimension(), self.extended)?;
        let (width, high, low) = (samples.high.width(), &mut samples.high, &mut samples.low);
        let basis = &self.chebyshev;
        if self.extended {
            let parts = [high.panels_mut(), low.panels_mut()];
            dispatch!(isa, |simd| basis.tabulate_extended(simd, &self.points, parts, width));
        } else {
            dispatch!(isa, |simd| basis.tabulate(simd, &self.points, high.panels_mut(), width));
        }
        Ok(())
    }
}
