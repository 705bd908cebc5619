//! The paper's step (i): integrals of polynomials from the boundary alone, in double-double unless a bound lets
//! plain doubles stand for it.

mod boundary;
mod certified;
mod load;
mod nodal;
mod plain;
mod streamed;

use nalgebra::{Matrix3, Vector3};
pub use plain::PlainMoments;

use self::certified::PlainError;
use super::boundary::Facets;
use crate::base::memory::{Grow, OnDemand};
use crate::geometry::primitives::packed::Wide3;
use crate::numerics::caratheodory::largest;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch};
use crate::space::PolynomialSpace;
use crate::space::chebyshev::{self, ChebyshevBasis};
use crate::space::frame::Frame;
use crate::{Context, Points, Result};

/// Triangles or nodes between two calls of the progress callback.
const BATCH: usize = 4096;

/// One rounding error in double-double.
const EXTENDED_ROUNDING: f64 = 1e-32;

/// The integrals of the polynomials of a frame's coordinates, in the space's order and in the caller's volume.
#[derive(Debug, Default)]
pub struct Moments {
    basis: ChebyshevBasis,
    monomials: Vec<Dd>,
    /// Those of the basis's core, if it has one.
    core: OnDemand<Self>,
    cancellation: f64,
    /// If they are only in plain doubles. They then give no defects.
    plain_error: Option<PlainError>,
    local_points: Vec<[f64; 3]>,
    /// Eight partial sums for each monomial.
    sums: Vec<Dd<Pack>>,
    series: Vec<Dd<Pack>>,
    converted: Vec<Dd>,
    rounded: Vec<f64>,
}

impl Moments {
    /// Integrates over the polytope that `facets` bound. Its corners are `anchor + offsets`, without rounding.
    pub fn integrate(
        &mut self,
        anchor: Vector3<f64>,
        offsets: &[[f64; 3]],
        facets: Facets,
        frame: &Frame,
        space: PolynomialSpace,
        context: &mut Context,
    ) -> Result<()> {
        self.start(frame, space)?;
        self.series.try_resize(space.dimension(), Dd::ZEROS)?;
        let origin = [0, 1, 2].map(|axis| Dd::sum(frame.origin[axis], -anchor[axis]));
        let (isa, cones) = (context.isa, boundary::Cones { offsets, origin, frame, space });
        let unsigned = match facets {
            Facets::Triangles(triangles) => self.add_cones(&cones, triangles, context)?,
            Facets::Edges(edges) => self.add_cones(&cones, edges, context)?,
        };
        self.collect_sums(isa)?;
        std::mem::swap(&mut self.monomials, &mut self.converted);
        self.cancellation = unsigned / self.monomials[0].rounded();
        boundary::normalize(isa, frame, space, &mut self.monomials);
        Ok(())
    }

    fn add_cones<const CORNERS: usize>(
        &mut self,
        cones: &boundary::Cones,
        facets: &[[u32; CORNERS]],
        context: &mut Context,
    ) -> Result<f64> {
        let mut unsigned = 0.0;
        for (index, batch) in facets.chunks(BATCH).enumerate() {
            context.advance((index * BATCH) as f64 / facets.len() as f64)?;
            let (sums, series) = (&mut self.sums[..], &mut self.series[..]);
            unsigned += dispatch!(context.isa, |simd| cones.add(simd, batch, series, sums));
        }
        Ok(unsigned)
    }

    /// Takes the sums of a rule as the integrals.
    pub fn sum(
        &mut self,
        nodes: Points,
        weights: &[f64],
        frame: &Frame,
        space: PolynomialSpace,
        context: &mut Context,
    ) -> Result<()> {
        self.start(frame, space)?;
        self.sum_nodes(context.isa, nodes, weights, context)?;
        std::mem::swap(&mut self.monomials, &mut self.converted);
        self.cancellation = 1.0;
        Ok(())
    }

    /// Takes the integrals of the monomials in this `unit`, as they were found elsewhere to this share of the volume.
    pub fn adopt(
        &mut self,
        frame: &Frame,
        space: PolynomialSpace,
        monomials: &[Dd],
        unit: f64,
        error: f64,
    ) -> Result<()> {
        self.start(frame, space)?;
        self.cancellation = error / EXTENDED_ROUNDING;
        self.monomials.assign(monomials.iter().map(|value| value.times(unit).normalized()))
    }

    pub fn basis(&self) -> &ChebyshevBasis {
        &self.basis
    }

    pub fn frame(&self) -> &Frame {
        &self.basis.frame
    }

    pub fn space(&self) -> PolynomialSpace {
        self.basis.space
    }

    pub fn volume(&self) -> f64 {
        self.monomials[0].rounded()
    }

    /// In the frame. It is 0 along an axis that the space has no power of.
    pub fn centroid(&self) -> [f64; 3] {
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|powers| self.mean(powers).unwrap_or(0.0))
    }

    /// The mean of `(x - centroid) (x - centroid)'` in the frame, if the space has all quadratics. In the plane, it
    /// has 1 for z.
    pub fn covariance(&self) -> Option<Matrix3<f64>> {
        let (centroid, mut covariance) = (self.centroid(), Matrix3::identity());
        for j in 0..self.space().variables() {
            for i in 0..=j {
                let powers = [0, 1, 2].map(|axis| usize::from(axis == i) + usize::from(axis == j));
                covariance[(i, j)] = self.mean(powers)? - centroid[i] * centroid[j];
                covariance[(j, i)] = covariance[(i, j)];
            }
        }
        Some(covariance)
    }

    #[inline]
    fn mean(&self, powers: [usize; 3]) -> Option<f64> {
        Some(self.monomials[self.basis.space.position(powers)?].rounded() / self.volume())
    }

    pub fn monomials(&self) -> &[Dd] {
        &self.monomials
    }

    /// If they are in plain doubles, the most by which the residual of so many nodes is off.
    pub fn plain_error(&self, nodes: usize) -> Option<f64> {
        self.plain_error.map(|error| error.with_nodes(nodes))
    }

    /// A bound on the error of the double-double Chebyshev moments, over the volume.
    pub fn noise(&self) -> f64 {
        // The absolute values of T_n's coefficients add up to about (1 + √2)^n / 2.
        EXTENDED_ROUNDING * self.cancellation.max(1.0) * 2.42_f64.powi(self.basis.space.total_degree() as i32)
    }

    /// The integrals of the product Chebyshev basis.
    pub fn chebyshev(&mut self) -> Result<&[f64]> {
        self.extended_chebyshev()?;
        self.rounded.assign(self.converted.iter().map(|value| value.rounded()))?;
        Ok(&self.rounded)
    }

    pub fn extended_chebyshev(&mut self) -> Result<&[Dd]> {
        self.extended_defect(Isa::Portable, &[], &[])
    }

    /// The Chebyshev moments minus a rule's sums. Nodes are in the caller's coordinates.
    pub fn extended_defect(&mut self, isa: Isa, nodes: &[[f64; 3]], weights: &[f64]) -> Result<&[Dd]> {
        if weights.is_empty() {
            self.converted.assign(self.monomials.iter().copied())?;
        } else {
            self.monomial_defect(isa, nodes, weights)?;
        }
        chebyshev::from_monomials(self.basis.space, &mut self.converted);
        if self.basis.core.is_some() {
            let core = self.core.get()?.extended_defect(isa, nodes, weights)?;
            self.converted[..core.len()].copy_from_slice(core);
        }
        Ok(&self.converted)
    }

    /// As [`Self::extended_defect`], for the monomials.
    pub fn monomial_defect(&mut self, isa: Isa, nodes: &[[f64; 3]], weights: &[f64]) -> Result<&[Dd]> {
        assert!(self.plain_error.is_none(), "moments in plain doubles give no defect");
        self.sums.fill(Dd::ZEROS);
        self.sum_nodes(isa, nodes.into(), weights, &mut Context::default())?;
        for (sum, &exact) in self.converted.iter_mut().zip(&self.monomials) {
            *sum = (exact - *sum).normalized();
        }
        Ok(&self.converted)
    }

    /// A rule's [`Report::residual`](crate::Report::residual).
    pub fn residual(&mut self, isa: Isa, nodes: &[[f64; 3]], weights: &[f64]) -> Result<f64> {
        if self.plain_error.is_some() {
            return Ok(self.plain_residual(isa, nodes, weights));
        }
        let volume = self.volume();
        if self.basis.core.is_some() {
            return Ok(largest(self.extended_defect(isa, nodes, weights)?) / volume);
        }
        self.monomial_defect(isa, nodes, weights)?;
        // Only the difference needs double-double: the change of basis keeps most of its digits.
        self.rounded.assign(self.converted.iter().map(|entry| entry.rounded() / volume))?;
        Ok(chebyshev::largest_from_monomials(self.basis.space, &mut self.rounded))
    }

    fn start(&mut self, frame: &Frame, space: PolynomialSpace) -> Result<()> {
        (self.basis.frame, self.basis.space, self.basis.core) = (*frame, space, None);
        self.plain_error = None;
        self.sums.refill(space.dimension(), Dd::ZEROS)
    }

    fn sum_nodes(&mut self, isa: Isa, nodes: Points, weights: &[f64], context: &mut Context) -> Result<()> {
        for (index, batch) in weights.chunks(BATCH).enumerate() {
            context.advance((index * BATCH) as f64 / weights.len() as f64)?;
            let (frame, sums) = (&self.basis.frame, &mut self.sums[..]);
            dispatch!(isa, |simd| nodal::add(
                simd,
                nodes,
                index * BATCH,
                batch,
                frame,
                self.basis.space,
                sums
            ));
        }
        self.collect_sums(isa)
    }

    /// Adds up the lanes of `sums` into `converted`.
    fn collect_sums(&mut self, isa: Isa) -> Result<()> {
        self.converted.try_resize(self.sums.len(), Dd::ZERO)?;
        dispatch!(isa, |simd| add_lanes(simd, &self.sums, &mut self.converted));
        Ok(())
    }
}

#[inline(always)]
fn add_lanes<S: Simd>(simd: S, sums: &[Dd<Pack>], totals: &mut [Dd]) {
    for (sums, totals) in sums.chunks(LANES).zip(totals.chunks_mut(LANES)) {
        // Rounded to the grid of a large offset, the high parts add up without error.
        let (mut coarse, mut fine) = ([Wide::zero(simd); LANES], [Wide::zero(simd); LANES]);
        for ((sum, coarse), fine) in sums.iter().zip(&mut coarse).zip(&mut fine) {
            let Dd { high, low } = sum.load(simd);
            let offset = Wide::splat(simd, 16.0 * high.abs().largest());
            *coarse = (offset + high) - offset;
            *fine = (high - *coarse) + low;
        }
        let total = Dd::sum(Wide::sums(&coarse), Wide::sums(&fine)).packed();
        for (lane, out) in totals.iter_mut().enumerate() {
            *out = total.lane(lane);
        }
    }
}

/// [`to_local`] for eight points in the caller's coordinates.
#[inline(always)]
fn points_to_local<S: Simd>(simd: S, frame: &Frame, points: Wide3<S>) -> [Dd<Wide<S>>; 3] {
    let mut offsets = [Dd::splat(simd, Dd::ZERO); 3];
    for (axis, offset) in offsets.iter_mut().enumerate() {
        *offset = Dd::sum(points[axis], Wide::splat(simd, -frame.origin[axis]));
    }
    to_local(simd, frame, offsets)
}

/// The local coordinates of eight points that have these `offsets` from the frame's origin, as exact as double-double
/// allows.
#[inline(always)]
fn to_local<S: Simd>(simd: S, frame: &Frame, offsets: [Dd<Wide<S>>; 3]) -> [Dd<Wide<S>>; 3] {
    let mut local = offsets;
    for (row, local) in local.iter_mut().enumerate() {
        let x = offsets[0].times(Wide::splat(simd, frame.matrix[(row, 0)]));
        let y = offsets[1].times(Wide::splat(simd, frame.matrix[(row, 1)]));
        let z = offsets[2].times(Wide::splat(simd, frame.matrix[(row, 2)]));
        *local = (x + y + z).normalized();
    }
    local
}

#[cfg(test)]
mod tests;
