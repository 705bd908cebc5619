//! Means of monomials in double precision, for work that only steers a solver. `boundary.rs` has the formula.

use super::BATCH;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{TrianglePack, cross, dot, load};
use crate::geometry::primitives::vector::Point;
use crate::measure::Boundary;
use crate::numerics::simd::{LANES, Pack, Simd, Wide, dispatch};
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
        boundary: Boundary,
        frame: &Frame,
        centre: Point,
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
        for first in (0..boundary.len()).step_by(LANES) {
            if (first + LANES).is_multiple_of(BATCH) {
                context.poll()?;
            }
            let count = LANES.min(boundary.len() - first);
            for lane in 0..count {
                for (corner, place) in pack.iter_mut().zip(boundary.places(first + lane)) {
                    [corner[0].0[lane], corner[1].0[lane], corner[2].0[lane]] = self.points[place as usize];
                }
            }
            dispatch!(context.isa, |simd| match boundary.variables() {
                2 => add_series::<_, 2>(simd, &pack, count, space, &mut self.terms),
                _ => add_series::<_, 3>(simd, &pack, count, space, &mut self.terms),
            });
        }
        let integral = |(terms, factor): (&[Pack; 4], f64)| factor * terms[3].0.iter().sum::<f64>();
        let factors = space.dirichlet_integrals().iter().map(|factor| factor.high);
        self.means.assign(self.terms.iter().zip(factors).map(integral))?;
        let share = self.means[0].recip();
        self.means.iter_mut().for_each(|mean| *mean *= share);
        Ok(&self.means)
    }
}

/// Adds the first `count` facets of the pack, each of `D` corners in `D` variables.
#[inline(always)]
fn add_series<S: Simd, const D: usize>(
    simd: S,
    pack: &TrianglePack,
    count: usize,
    space: PolynomialSpace,
    terms: &mut [[Pack; 4]],
) {
    let (a, b, c) = (load(simd, &pack[0]), load(simd, &pack[1]), load(simd, &pack[2]));
    let mut size = if D == 2 { cross(a, b)[2] } else { dot(a, cross(b, c)) }.pack;
    size.0[count..].fill(0.0);
    terms[0] = [size, size, size, (Wide::load(simd, &terms[0][3]) + Wide::load(simd, &size)).pack];
    let none = terms.len() - 1;
    for (place, quotients) in space.quotients().iter().enumerate().skip(1) {
        let lower = [0, 1, 2].map(|axis| usize::from(quotients[axis]).min(none));
        let mut term = Wide::zero(simd);
        for (stage, corner) in pack[..D].iter().enumerate() {
            let mut sum = Wide::load(simd, &terms[lower[0]][stage]) * Wide::load(simd, &corner[0]);
            for axis in 1..D {
                sum = Wide::load(simd, &terms[lower[axis]][stage])
                    .mul_add(Wide::load(simd, &corner[axis]), sum);
            }
            term = term + sum;
            terms[place][stage] = term.pack;
        }
        terms[place][3] = (Wide::load(simd, &terms[place][3]) + term).pack;
    }
}
