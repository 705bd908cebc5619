//! Moment equations in the orthogonal polynomials of the shape that a stored start belongs to.
//!
//! On a region like that shape they are nearly orthogonal too. So they need no metric, and the steps can be found in
//! single precision.

use super::equations::EquationBasis;
use super::newton::Units;
use super::problem::Problem;
use super::shape_polynomials::{Recurrence, ShapePolynomials};
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, load, minus, splat};
use crate::measure::moments::Moments;
use crate::numerics::dense::{Matrix, SingleMatrix};
use crate::numerics::orthonormal::Samples;
use crate::numerics::shuffles::narrowed;
use crate::numerics::simd::{
    LANES, Narrow, Pack, Simd, Singles, Wide, dispatch, doubles, doubles_mut, packs,
};
use crate::space::chebyshev::{self, PointPack};
use crate::space::frame::Frame;
use crate::space::{PolynomialSpace, total_dimension};
use crate::{Context, Result, Rule};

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

    /// For each polynomial, `visit` gets its sum over two blocks, times the weights and short of its factor.
    #[inline(always)]
    fn evaluate<S: Simd, const QUARTIC: bool>(
        &self,
        simd: S,
        blocks: [&PointPack; 2],
        mut visit: impl FnMut(usize, Wide<S>),
    ) {
        let variables = [self.variables(simd, blocks[0]), self.variables(simd, blocks[1])];
        self.polynomials.walk::<_, QUARTIC>(
            [Wide::load(simd, &blocks[0].weight), Wide::load(simd, &blocks[1].weight)],
            #[inline(always)]
            |axis, Recurrence { monic, .. }, [mut values, last]| {
                let b = Wide::splat(simd, monic);
                for (half, [v, s]) in variables.iter().enumerate() {
                    let bs = if axis == 0 { b } else { b * s[axis] };
                    values[half] = v[axis].mul_add(last[half], bs * values[half]);
                }
                values
            },
            #[inline(always)]
            |place, [low, high]| visit(place, low + high),
        );
    }

    /// For each axis: its v and its s, each followed by its changes along the moves.
    #[inline(always)]
    fn moved_variables<S: Simd>(&self, simd: S, block: &PointPack, units: &Units) -> [[[Pack; 4]; 2]; 3] {
        let ([v, s], mut all) = (self.variables(simd, block), [[[Pack::ZERO; 4]; 2]; 3]);
        // All follows from the constant, which is a unit of weight. The moves are scaled to match.
        let root = Wide::load(simd, &units.weight);
        for (unknown, unit) in units.moves.iter().enumerate() {
            let [x, y, z] = self.scaled(load(simd, unit));
            let shift = [x * root, y * root, z * root];
            let sums = self.outer_sums([(v[0] + v[0]) * shift[0], (v[1] + v[1]) * shift[1], root]);
            for (axis, [of_v, of_s]) in all.iter_mut().enumerate() {
                (of_v[0], of_s[0]) = (v[axis].pack, s[axis].pack);
                (of_v[1 + unknown], of_s[1 + unknown]) = (shift[axis].pack, (-sums[axis]).pack);
            }
        }
        all
    }

    /// Fills the strips of two blocks, whose nodes have `U` unknowns.
    #[inline(always)]
    fn derive<S: Simd, const U: usize>(
        &self,
        simd: S,
        blocks: [&PointPack; 2],
        units: [&Units; 2],
        strips: &mut [Singles],
    ) {
        let (zero, length) = (Narrow::splat(simd, 0.0), strips.len() / U);
        let low = self.moved_variables(simd, blocks[0], units[0]);
        let high = self.moved_variables(simd, blocks[1], units[1]);
        let (mut variables, mut constant) = ([[[zero; U]; 2]; 3], [zero; U]);
        for (index, variable) in variables.as_flattened_mut().iter_mut().enumerate() {
            for (part, out) in variable.iter_mut().enumerate() {
                out.singles =
                    narrowed(simd, &low.as_flattened()[index][part], &high.as_flattened()[index][part]);
            }
        }
        constant[0].singles = narrowed(simd, &units[0].weight, &units[1].weight);
        self.polynomials.walk::<_, false>(
            constant,
            #[inline(always)]
            |axis, Recurrence { singles: [a, b], .. }, [mut parts, last]| {
                let ([v, s], a, b) = (&variables[axis], Narrow::splat(simd, a), Narrow::splat(simd, b));
                let (av, bs) = (a * v[0], if axis == 0 { b } else { b * s[0] });
                let (p, q) = (a * last[0], b * parts[0]);
                parts[0] = av.mul_add(last[0], bs * parts[0]);
                for part in 1..U {
                    let older =
                        if axis == 0 { bs * parts[part] } else { s[part].mul_add(q, bs * parts[part]) };
                    parts[part] = av.mul_add(last[part], v[part].mul_add(p, older));
                }
                parts
            },
            #[inline(always)]
            |place, parts| {
                for unknown in 0..U {
                    strips[unknown * length + place] = parts[(unknown + 1) % U].singles;
                }
            },
        );
    }
}

/// Two at a time. An odd one gets `idle` for its partner.
#[inline(always)]
fn pairs<'a, T>(items: &'a [T], idle: &'a T) -> impl Iterator<Item = [&'a T; 2]> {
    items.chunks(2).map(move |pair| [&pair[0], pair.get(1).unwrap_or(idle)])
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
    sums: Vec<Pack>,
    jacobian: SingleMatrix,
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
        let (space, share) = (moments.space(), moments.volume().recip());
        // A ball in d dimensions has the variance 1 / (d + 2).
        let radius =
            |axis: usize| (if round[axis] { rounds + 2 } else { 3 } as f64).sqrt() * deviations[axis];
        let (centroid, scales) = (moments.centroid(), [0, 1, 2].map(|axis| radius(axis).recip()));
        let shape =
            PlacedShape { polynomials: ShapePolynomials::of(space, round)?, space, round, centroid, scales };
        let count = packs(space.dimension());
        scratch.target.try_resize(count, Pack::ZERO)?;
        scratch.sums.refill(count * LANES, Pack::ZERO)?;
        scratch.monomials.assign(moments.monomials().iter().map(|moment| moment.rounded() * share))?;
        shape.convert(&mut scratch.monomials, &mut scratch.target);
        Ok(Self { shape, frame: *moments.frame(), scratch })
    }
}

impl EquationBasis for ShapeBasis<'_> {
    fn count(&self) -> usize {
        self.shape.space.dimension()
    }

    fn normalizers(&self) -> Option<&[Pack]> {
        Some(&self.shape.polynomials.normalizers)
    }

    fn suits_singles(&self) -> bool {
        true
    }

    fn sample(&mut self, points: &[[f64; 3]], out: &mut Samples, context: &mut Context) -> Result<()> {
        out.reset(points.len(), self.count(), false)?;
        for (panel, points) in points.chunks(LANES).enumerate() {
            let mut block = PointPack::default();
            (0..).zip(points).for_each(|(lane, &point)| block.set(lane, self.frame.to_local(point), 1.0));
            let (values, factors) = (out.high.panel_mut(panel), doubles(&self.shape.polynomials.factors));
            dispatch!(context.isa, |simd| self.shape.evaluate::<_, false>(
                simd,
                [&block, &PointPack::default()],
                #[inline(always)]
                |place, value| values[place] = (value * Wide::splat(simd, factors[place])).pack
            ));
        }
        Ok(())
    }

    fn plain_defect(&mut self, blocks: &[PointPack], out: &mut [Pack], context: &mut Context) -> Result<()> {
        let (shape, ShapeSums { target, sums, .. }) = (&self.shape, &mut *self.scratch);
        let sums = &mut sums[..];
        dispatch!(context.isa, |simd| {
            if let ([first, second], true) = (blocks, shape.polynomials.is_quartic()) {
                let sums = &mut sums[..total_dimension(4)];
                shape.evaluate::<_, true>(
                    simd,
                    [first, second],
                    #[inline(always)]
                    |place, value| sums[place] = value.pack,
                );
            } else {
                for (index, pair) in pairs(blocks, &PointPack::default()).enumerate() {
                    shape.evaluate::<_, false>(
                        simd,
                        pair,
                        #[inline(always)]
                        |place, value| {
                            sums[place] =
                                if index == 0 { value.pack } else { simd.add(sums[place], value.pack) }
                        },
                    );
                }
            }
            let known = target.iter().zip(&shape.polynomials.factors);
            for ((out, (target, factor)), sums) in out.iter_mut().zip(known).zip(sums.as_chunks().0) {
                *out = simd.neg_mul_add(Wide::sums_of(simd, sums).pack, *factor, *target);
            }
        });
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
        let mut singles = std::mem::take(&mut self.scratch.jacobian);
        self.linearize_in_singles(blocks, units, &mut singles, context)?;
        self.scratch.jacobian = singles;
        self.scratch.jacobian.widen(out)
    }

    fn linearize_in_singles(
        &mut self,
        blocks: &[PointPack],
        units: &[Units],
        out: &mut SingleMatrix,
        context: &mut Context,
    ) -> Result<()> {
        let (shape, unknowns, idle) = (&self.shape, self.shape.space.variables() + 1, Default::default());
        let spare =
            blocks.last().map_or(0, |last| last.weight.0.iter().filter(|&&weight| weight == 0.0).count());
        let groups = out.reshape(LANES * blocks.len() - spare, unknowns, self.count())?;
        let (block, unit): &(PointPack, Units) = &idle;
        for ((blocks, units), strips) in pairs(blocks, block).zip(pairs(units, unit)).zip(groups) {
            match unknowns {
                3 => dispatch!(context.isa, |simd| shape.derive::<_, 3>(simd, blocks, units, strips)),
                _ => dispatch!(context.isa, |simd| shape.derive::<_, 4>(simd, blocks, units, strips)),
            }
        }
        Ok(())
    }
}
