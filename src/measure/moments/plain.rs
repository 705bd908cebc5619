//! Means of monomials in double precision, for work that only steers a solver. `boundary.rs` has the formula.

use super::BATCH;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{TrianglePack, cross, dot, gather, load};
use crate::geometry::primitives::vector::Point;
use crate::measure::Boundary;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

#[derive(Default)]
pub struct PlainMoments {
    points: Vec<Point>,
    /// For each monomial, its term of the series of one, two and three corners, and the sum of the last.
    terms: Vec<[Pack; 4]>,
    means: Vec<f64>,
}

impl PlainMoments {
    /// The means over a region of the monomials of its coordinates in `frame`, less `centre`.
    pub fn means(
        &mut self,
        isa: Isa,
        boundary: Boundary,
        (frame, centre): (&Frame, Point),
        space: PolynomialSpace,
        context: &mut Context,
    ) -> Result<&[f64]> {
        let centred = |&point: &Point| {
            let local = frame.to_local(point);
            [0, 1, 2].map(|axis| local[axis] - centre[axis])
        };
        self.points.assign(boundary.points.iter().map(centred))?;
        // The last entry stays zero, and stands for the quotients that do not exist.
        self.terms.refill(space.dimension() + 1, [Pack::ZERO; 4])?;
        let mut pack = TrianglePack::default();
        for (index, triangles) in boundary.triangles().chunks(LANES).enumerate() {
            if (index + 1).is_multiple_of(BATCH / LANES) {
                context.poll()?;
            }
            gather(&self.points, triangles, [0; 3], &mut pack);
            dispatch!(isa, |simd| add_series(simd, &pack, triangles.len(), space, &mut self.terms));
        }
        let integral = |(terms, factor): (&[Pack; 4], f64)| factor * terms[3].0.iter().sum::<f64>();
        let factors = space.dirichlet_integrals().iter().map(|factor| factor.high);
        self.means.assign(self.terms.iter().zip(factors).map(integral))?;
        let share = self.means[0].recip();
        self.means.iter_mut().for_each(|mean| *mean *= share);
        Ok(&self.means)
    }
}

#[inline(always)]
fn add_series<S: Simd>(
    simd: S,
    pack: &TrianglePack,
    count: usize,
    space: PolynomialSpace,
    terms: &mut [[Pack; 4]],
) {
    let (a, b, c) = (load(simd, &pack[0]), load(simd, &pack[1]), load(simd, &pack[2]));
    let mut size = dot(a, cross(b, c)).pack;
    size.0[count..].fill(0.0);
    terms[0] = [size, size, size, (Wide::load(simd, &terms[0][3]) + Wide::load(simd, &size)).pack];
    let none = terms.len() - 1;
    for (place, quotients) in space.quotients().iter().enumerate().skip(1) {
        let lower = [0, 1, 2].map(|axis| usize::from(quotients[axis]).min(none));
        let mut term = Wide::zero(simd);
        for (stage, corner) in pack.iter().enumerate() {
            let mut sum = Wide::load(simd, &terms[lower[0]][stage]) * Wide::load(simd, &corner[0]);
            for axis in 1..3 {
                sum = Wide::load(simd, &terms[lower[axis]][stage])
                    .mul_add(Wide::load(simd, &corner[axis]), sum);
            }
            term = term + sum;
            terms[place][stage] = term.pack;
        }
        terms[place][3] = (Wide::load(simd, &terms[place][3]) + term).pack;
    }
}
