//! Moment equations in the orthonormal polynomials of the shape that a stored start belongs to.
//!
//! On a region like that shape they are nearly orthonormal too. So they need no metric, and the steps can be found in
//! single precision.
//!
//! The shapes are products of a ball in some *round* axes and intervals in the others. Their orthogonal polynomials are
//! products of Gegenbauer's, and each follows from two earlier ones: P = a v P₁ - b s P₂. Here v is the first variable
//! of which P has a power, and s is 1 less the squares of the round variables before v, or 1 if v is not round.

use once_cell::sync::OnceCell;

use super::equations::EquationBasis;
use super::newton::Units;
use super::problem::Problem;
use super::products::subtract_lanes;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, load, minus, splat};
use crate::measure::moments::Moments;
use crate::numerics::dense::Matrix;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{LANES, Pack, Simd, Wide, dispatch, doubles_mut, packs};
use crate::space::chebyshev::{self, PointPack};
use crate::space::frame::Frame;
use crate::space::{MAX_DEGREE, PolynomialSpace};
use crate::{Context, Result, Rule};

/// How one polynomial follows from the two at `earlier`.
#[derive(Clone, Copy)]
struct Recurrence {
    axis: u8,
    earlier: [u16; 2],
    a: f64,
    b: f64,
}

/// The basis on a shape within [-1, 1]^3.
struct ShapePolynomials {
    /// For all but the constant.
    recurrences: Vec<Recurrence>,
    /// The places of a polynomial and of one of its monomials, and the coefficient.
    terms: Vec<([u16; 2], f64)>,
}

impl ShapePolynomials {
    fn of(space: PolynomialSpace, round: [bool; 3]) -> Result<&'static Self> {
        static ALL: [[OnceCell<ShapePolynomials>; MAX_DEGREE as usize + 1]; 16] =
            [const { [const { OnceCell::new() }; _] }; _];
        let shape =
            round.iter().fold(space.variables() - 2, |bits, &is_round| 2 * bits + usize::from(is_round));
        ALL[shape][space.total_degree()].get_or_try_init(|| Self::new(space, round))
    }

    fn new(space: PolynomialSpace, round: [bool; 3]) -> Result<Self> {
        let size = space.dimension();
        let (mut recurrences, mut terms, mut coefficients) =
            (Vec::<Recurrence>::new(), Vec::new(), Vec::new());
        coefficients.refill(size * size, 0.0)?;
        coefficients[0] = 1.0;
        for (place, powers) in space.exponents().enumerate().skip(1) {
            let axis = powers.iter().position(|&power| power > 0).unwrap_or(0);
            // Along an axis, the later round ones leave the weight (1 - t²)^μ.
            let mu = |own: usize| -> f64 {
                (own + 1..3)
                    .filter(|&later| round[own] && round[later])
                    .map(|later| powers[later] as f64 + 0.5)
                    .sum()
            };
            let beta = |n: f64| n * (n + 2.0 * mu(axis)) / ((2.0 * n + 2.0 * mu(axis)).powi(2) - 1.0);
            let outer = (0..axis).filter(|&outer| round[outer] && round[axis]);
            let mean_s: f64 = outer.clone().map(|outer| 2.0 * mu(outer) / (2.0 * mu(outer) + 1.0)).product();
            let (n, first) = (powers[axis] as f64, usize::from(space.quotients()[place][axis]));
            let a = (beta(n) * mean_s).sqrt().recip();
            let (second, b) = match powers[axis] {
                1 => (0, 0.0),
                _ => (
                    usize::from(space.quotients()[first][axis]),
                    beta(n - 1.0) * a * recurrences[first - 1].a,
                ),
            };
            recurrences.try_push(Recurrence {
                axis: axis as u8,
                earlier: [first as u16, second as u16],
                a,
                b,
            })?;
            for monomial in 0..size {
                let over = |row: usize, axis: usize, times: usize| {
                    let lower = (0..times).try_fold(monomial, |at, _| {
                        Some(usize::from(space.quotients()[at][axis])).filter(|&lower| lower < size)
                    });
                    lower.map_or(0.0, |lower| coefficients[row * size + lower])
                };
                let squares: f64 = outer.clone().map(|outer| over(second, outer, 2)).sum();
                coefficients[place * size + monomial] =
                    a * over(first, axis, 1) - b * (over(second, 0, 0) - squares);
            }
        }
        // Column after column, so that no sum waits for the one before.
        for (monomial, place) in (0..size).flat_map(|monomial| (0..size).map(move |place| (monomial, place)))
        {
            if coefficients[place * size + monomial] != 0.0 {
                terms.try_push(([place as u16, monomial as u16], coefficients[place * size + monomial]))?;
            }
        }
        Ok(Self { recurrences, terms })
    }
}

/// The shape, with the centroid and the variances of a region.
#[derive(Clone, Copy)]
struct PlacedShape {
    polynomials: &'static ShapePolynomials,
    space: PolynomialSpace,
    round: [bool; 3],
    /// Its variables are `(local - centroid) * scales`.
    centroid: [f64; 3],
    scales: [f64; 3],
}

impl PlacedShape {
    /// Turns a functional's values on the monomials of the region's frame into those on the basis.
    fn convert(&self, monomials: &mut [f64], out: &mut [Pack]) {
        for axis in 0..self.space.variables() {
            let (scale, shift) = (self.scales[axis], self.scales[axis] * self.centroid[axis]);
            self.space.substitute(axis, monomials, |own, lower| scale * own - shift * lower);
        }
        out.fill(Pack::ZERO);
        let out = doubles_mut(out);
        for &([place, monomial], coefficient) in &self.polynomials.terms {
            out[usize::from(place)] += coefficient * monomials[usize::from(monomial)];
        }
    }

    #[inline(always)]
    fn scaled<S: Simd>(&self, [x, y, z]: Wide3<S>) -> Wide3<S> {
        let [a, b, c] = splat(x.simd, self.scales);
        [x * a, y * b, z * c]
    }

    /// For each axis, the sum of `terms` over the round ones before it, if it is round itself.
    #[inline(always)]
    fn outer_sums<S: Simd>(&self, [x, y, _]: Wide3<S>) -> Wide3<S> {
        let (zero, [a, b, c]) = (Wide::zero(x.simd), self.round);
        let (x, y) = (if a { x } else { zero }, if b { y } else { zero });
        [zero, if b { x } else { zero }, if c { x + y } else { zero }]
    }

    /// The v and the s of each axis.
    #[inline(always)]
    fn variables<S: Simd>(&self, simd: S, block: &PointPack) -> [Wide3<S>; 2] {
        let v = self.scaled(minus(load(simd, &block.position), splat(simd, self.centroid)));
        [v, minus(splat(simd, [1.0; 3]), self.outer_sums([v[0] * v[0], v[1] * v[1], v[2]]))]
    }

    /// Each node's polynomials, times its weight. `visit` gets all but the first.
    #[inline(always)]
    fn evaluate<S: Simd>(
        &self,
        simd: S,
        block: &PointPack,
        values: &mut [Pack],
        mut visit: impl FnMut(usize, Wide<S>),
    ) {
        let [v, s] = self.variables(simd, block);
        values[0] = block.weight;
        for (place, &Recurrence { axis, earlier, a, b }) in (1..).zip(&self.polynomials.recurrences) {
            let (axis, [first, second]) = (usize::from(axis).min(2), earlier.map(usize::from));
            let (av, bs) = (v[axis] * Wide::splat(simd, a), s[axis] * Wide::splat(simd, b));
            let value =
                bs.neg_mul_add(Wide::load(simd, &values[second]), av * Wide::load(simd, &values[first]));
            values[place] = value.pack;
            visit(place, value);
        }
    }

    /// As [`EquationBasis::linearize`], for one block and `D` variables.
    #[inline(always)]
    fn derive<S: Simd, const D: usize>(
        &self,
        simd: S,
        block: &PointPack,
        units: &Units,
        panels: &mut [Pack],
    ) {
        let ([v, s], zero) = (self.variables(simd, block), Wide::zero(simd));
        // All follows from the constant, which is a unit of weight. The moves are scaled to match.
        let root = Wide::load(simd, &units.weight);
        let (mut dv, mut ds) = ([[zero; D]; 3], [[zero; D]; 3]);
        for unknown in 0..D {
            let [x, y, z] = self.scaled(load(simd, &units.moves[unknown]));
            let shift = [x * root, y * root, z * root];
            let sums = self.outer_sums([(v[0] + v[0]) * shift[0], (v[1] + v[1]) * shift[1], zero]);
            for axis in 0..3 {
                (dv[axis][unknown], ds[axis][unknown]) = (shift[axis], sums[axis]);
            }
        }
        let width = panels.len() / (D + 1);
        let (slopes, values) = panels.split_at_mut(D * width);
        slopes.iter_mut().step_by(width).for_each(|slope| *slope = Pack::ZERO);
        values[0] = root.pack;
        for (place, &Recurrence { axis, earlier, a, b }) in (1..).zip(&self.polynomials.recurrences) {
            let (axis, [first, second]) = (usize::from(axis).min(2), earlier.map(usize::from));
            let (a, b) = (Wide::splat(simd, a), Wide::splat(simd, b));
            let (p, q) = (a * Wide::load(simd, &values[first]), b * Wide::load(simd, &values[second]));
            let (av, bs) = (a * v[axis], b * s[axis]);
            values[place] = s[axis].neg_mul_add(q, v[axis] * p).pack;
            for unknown in 0..D {
                let slopes = &mut slopes[unknown * width..][..width];
                let sum = ds[axis][unknown].mul_add(q, dv[axis][unknown] * p);
                let sum = bs.neg_mul_add(Wide::load(simd, &slopes[second]), sum);
                slopes[place] = av.mul_add(Wide::load(simd, &slopes[first]), sum).pack;
            }
        }
    }
}

/// The equations on one region.
pub struct ShapeBasis<'a> {
    shape: PlacedShape,
    frame: Frame,
    scratch: &'a mut ShapeSums,
}

#[derive(Default)]
pub struct ShapeSums {
    /// The moments, over the volume.
    target: Vec<Pack>,
    values: Vec<Pack>,
    sums: Vec<Pack>,
    monomials: Vec<f64>,
    chebyshev: Vec<f64>,
}

impl<'a> ShapeBasis<'a> {
    /// For nodes in the region's frame, along whose axes it has these standard `deviations`.
    pub fn new(
        problem: &Problem,
        round: [bool; 3],
        deviations: [f64; 3],
        scratch: &'a mut ShapeSums,
    ) -> Result<Self> {
        let (moments, rounds) = (&*problem.moments, round.iter().filter(|&&is_round| is_round).count());
        let (space, volume) = (moments.space(), moments.volume());
        // A ball in d dimensions has the variance 1 / (d + 2).
        let radius =
            |axis: usize| (if round[axis] { rounds + 2 } else { 3 } as f64).sqrt() * deviations[axis];
        let (centroid, scales) = (moments.centroid(), [0, 1, 2].map(|axis| radius(axis).recip()));
        let shape =
            PlacedShape { polynomials: ShapePolynomials::of(space, round)?, space, round, centroid, scales };
        let count = packs(space.dimension());
        scratch.target.try_resize(count, Pack::ZERO)?;
        scratch.values.try_resize(count * LANES, Pack::ZERO)?;
        scratch.sums.refill(count * LANES, Pack::ZERO)?;
        scratch.monomials.assign(moments.monomials().iter().map(|moment| moment.rounded() / volume))?;
        shape.convert(&mut scratch.monomials, &mut scratch.target);
        Ok(Self { shape, frame: *moments.frame(), scratch })
    }
}

impl EquationBasis for ShapeBasis<'_> {
    fn count(&self) -> usize {
        self.shape.space.dimension()
    }

    fn suits_singles(&self) -> bool {
        true
    }

    fn sample(&mut self, points: &[[f64; 3]], out: &mut Samples, context: &mut Context) -> Result<()> {
        out.reset(points.len(), self.count(), false)?;
        for (panel, points) in points.chunks(LANES).enumerate() {
            let mut block = PointPack::default();
            (0..).zip(points).for_each(|(lane, &point)| block.set(lane, self.frame.to_local(point), 1.0));
            dispatch!(context.isa, |simd| self.shape.evaluate(
                simd,
                &block,
                out.high.panel_mut(panel),
                |_, _| ()
            ));
        }
        Ok(())
    }

    fn plain_defect(&mut self, blocks: &[PointPack], out: &mut [Pack], context: &mut Context) -> Result<()> {
        let (shape, ShapeSums { target, values, sums, .. }) = (&self.shape, &mut *self.scratch);
        let (values, sums) = (&mut values[..], &mut sums[..]);
        dispatch!(context.isa, |simd| {
            shape.evaluate(simd, &blocks[0], sums, |_, _| ());
            for block in &blocks[1..] {
                sums[0] = simd.add(sums[0], block.weight);
                shape.evaluate(
                    simd,
                    block,
                    values,
                    #[inline(always)]
                    |place, value| sums[place] = simd.add(sums[place], value.pack),
                );
            }
        });
        subtract_lanes(context.isa, target, 1.0, sums, out);
        Ok(())
    }

    fn exact_defect(
        &mut self,
        moments: &mut Moments,
        rule: &Rule,
        out: &mut [Pack],
        context: &mut Context,
    ) -> Result<f64> {
        let (volume, ShapeSums { monomials, chebyshev, .. }) = (moments.volume(), &mut *self.scratch);
        let defect = moments.monomial_defect(context.isa, &rule.nodes, &rule.weights)?;
        monomials.assign(defect.iter().map(|entry| entry.rounded() / volume))?;
        chebyshev.assign(monomials.iter().copied())?;
        self.shape.convert(monomials, out);
        Ok(chebyshev::largest_from_monomials(self.shape.space, chebyshev))
    }

    fn linearize(
        &mut self,
        blocks: &[PointPack],
        units: &[Units],
        out: &mut Matrix,
        context: &mut Context,
    ) -> Result<()> {
        let (shape, unknowns) = (&self.shape, self.shape.space.variables() + 1);
        out.reshape(unknowns * LANES * blocks.len(), self.count())?;
        let length = unknowns * out.width();
        for ((block, units), panels) in
            blocks.iter().zip(units).zip(out.panels_mut().chunks_exact_mut(length))
        {
            match unknowns {
                3 => dispatch!(context.isa, |simd| shape.derive::<_, 2>(simd, block, units, panels)),
                _ => dispatch!(context.isa, |simd| shape.derive::<_, 3>(simd, block, units, panels)),
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The mean of a monomial over the unit ball in the round axes, times [-1, 1] in the others.
    fn mean(powers: [usize; 3], round: [bool; 3]) -> f64 {
        let in_ball = |powers: &[usize]| {
            let odd = powers.iter().flat_map(|&power| (1..power).step_by(2));
            let rising = (1..=powers.iter().sum::<usize>() / 2).map(|k| powers.len() + 2 * k);
            odd.zip(rising).map(|(a, b)| a as f64 / b as f64).product::<f64>()
        };
        let (ball, others): (Vec<usize>, Vec<usize>) = (0..3).partition(|&axis| round[axis]);
        let straight: f64 = others.iter().map(|&axis| in_ball(&[powers[axis]])).product();
        let is_even = f64::from(powers.iter().all(|power| power % 2 == 0));
        is_even * straight * in_ball(&ball.iter().map(|&axis| powers[axis]).collect::<Vec<_>>())
    }

    #[test]
    fn the_polynomials_of_every_shape_are_orthonormal() {
        let space = PolynomialSpace::total(5).unwrap();
        let powers: Vec<_> = space.exponents().collect();
        for round in [[true; 3], [false; 3], [true, true, false], [true, false, true], [false, true, true]] {
            let (terms, mut gram) = (&ShapePolynomials::of(space, round).unwrap().terms, [[0.0; 56]; 56]);
            for (&([i, p], a), &([j, q], b)) in terms.iter().flat_map(|a| terms.iter().map(move |b| (a, b))) {
                let product = [0, 1, 2].map(|axis| powers[p as usize][axis] + powers[q as usize][axis]);
                gram[i as usize][j as usize] += a * b * mean(product, round);
            }
            assert!(
                (0..56).all(|i| (0..56).all(|j| (gram[i][j] - f64::from(i == j)).abs() < 1e-11)),
                "{round:?}"
            );
        }
    }
}
