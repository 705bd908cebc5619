//! Sums of a product basis p_i(x) p_j(y) p_k(z) over a rule's nodes, and their derivatives by the rule's unknowns.

use std::ops::{Add, Mul, Sub};

use nalgebra::{Matrix3, Vector3};

use super::newton::Units;
use crate::geometry::primitives::packed::{Wide3, dot, load, splat};
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, outlined};
use crate::space::PolynomialSpace;
use crate::space::chebyshev::{ChebyshevBasis, Core, PointPack, let_series, parts, products};
use crate::space::frame::Frame;

/// The polynomials p_i of one variable.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Family {
    #[default]
    Powers,
    Chebyshev,
}

/// A product basis as moving nodes see it. Its variables are `matrix * position + shift`.
#[derive(Clone, Copy, Default)]
pub struct ProductBasis {
    pub space: PolynomialSpace,
    pub family: Family,
    pub matrix: Matrix3<f64>,
    pub shift: Vector3<f64>,
    /// As in a [`ChebyshevBasis`].
    pub core: Option<Core>,
}

impl ProductBasis {
    /// The products in the frame of `basis`, for nodes that are given in the frame `nodes`.
    pub fn new(basis: &ChebyshevBasis, family: Family, nodes: &Frame) -> Self {
        let ChebyshevBasis { space, frame: own, core } = *basis;
        let matrix = if own == *nodes { Matrix3::identity() } else { own.matrix * nodes.inverse };
        Self { space, family, matrix, shift: own.to_local(nodes.origin.into()).into(), core }
    }

    /// Those of one node.
    pub fn unknowns(&self) -> usize {
        self.space.variables() + 1
    }

    #[inline(always)]
    fn mapped<S: Simd>(&self, simd: S, vector: &[Pack; 3], shift: Vector3<f64>) -> Wide3<S> {
        let (vector, mut out) = (load(simd, vector), splat(simd, shift.into()));
        for (row, out) in out.iter_mut().enumerate() {
            *out = *out + dot(splat(simd, self.matrix.row(row).transpose().into()), vector);
        }
        out
    }

    /// Puts each lane's weighted polynomials in `sums`, which are zero.
    pub fn add_sums(&self, isa: Isa, blocks: &[PointPack], sums: &mut [Pack]) {
        for core in parts(&self.core) {
            if let Some(core) = core {
                sums[..core.space.dimension()].fill(Pack::ZERO);
            }
            dispatch!(isa, |simd| self.add_packed(simd, core, blocks, sums));
        }
    }

    #[inline(always)]
    fn add_packed<S: Simd>(&self, simd: S, core: Option<&Core>, blocks: &[PointPack], sums: &mut [Pack]) {
        let space = core.map_or(self.space, |core| core.space);
        let one = Wide::splat(simd, 1.0);
        let_series!(series = one; space);
        for block in blocks {
            let at: Wide3<S> = in_part(core, self.mapped(simd, &block.position, self.shift), 1.0);
            for (axis, series) in series.iter_mut().enumerate() {
                let (x, first) = (at[axis], if axis == 0 { Wide::load(simd, &block.weight) } else { one });
                (series[0], series[1]) = (first, first * x);
                for i in 2..=space.degrees()[axis] {
                    series[i] = match self.family {
                        Family::Powers => x * series[i - 1],
                        Family::Chebyshev => (x + x) * series[i - 1] - series[i - 2],
                    };
                }
            }
            products(
                space,
                &series,
                #[inline(always)]
                |place, value| sums[place] = (Wide::load(simd, &sums[place]) + value).pack,
            );
        }
    }

    /// Fills a panel for each unknown of each block with what one unit of it does to the sums, times `scale`.
    /// `low` is empty, or gets the second parts of double-double numbers.
    pub fn derive(
        &self,
        isa: Isa,
        blocks: &[PointPack],
        units: &[Units],
        scale: f64,
        high: &mut [Pack],
        low: &mut [Pack],
    ) {
        let length = high.len() / blocks.len();
        for (index, (block, units)) in blocks.iter().zip(units).enumerate() {
            let span = index * length..(index + 1) * length;
            for core in parts(&self.core) {
                let high = &mut high[span.clone()];
                if let Some(low) = low.get_mut(span.clone()) {
                    dispatch!(isa, |simd| self.derive_in::<_, Dd<_>>(
                        simd,
                        core,
                        block,
                        units,
                        scale,
                        [high, low]
                    ));
                } else {
                    dispatch!(isa, |simd| self.derive_in::<_, Wide<_>>(
                        simd,
                        core,
                        block,
                        units,
                        scale,
                        [high, &mut []]
                    ));
                }
            }
        }
    }

    #[inline(always)]
    fn derive_in<S: Simd, T: LaneNumber<S>>(
        &self,
        simd: S,
        core: Option<&Core>,
        block: &PointPack,
        units: &Units,
        scale: f64,
        [high, low]: [&mut [Pack]; 2],
    ) {
        let (space, variables) = (core.map_or(self.space, |core| core.space), self.space.variables());
        let (zero, one) = (T::of(Wide::zero(simd)), T::of(Wide::splat(simd, 1.0)));
        let_series!(values = one; space);
        let_series!(slopes = zero; space);
        let at: [T; 3] = in_part(core, self.mapped(simd, &block.position, self.shift), 1.0);
        for (axis, (values, slopes)) in values.iter_mut().zip(&mut slopes).enumerate() {
            let (x, twice_x) = (at[axis], at[axis] + at[axis]);
            (values[1], slopes[1]) = (x, one);
            for i in 2..=space.degrees()[axis] {
                let (value, slope) = (values[i - 1], slopes[i - 1]);
                (values[i], slopes[i]) = match self.family {
                    Family::Powers => (x * value, x * slope + value),
                    Family::Chebyshev => (
                        (twice_x * value - values[i - 2]).tidy(),
                        (twice_x * slope - slopes[i - 2] + (value + value)).tidy(),
                    ),
                };
            }
        }
        let scale = Wide::splat(simd, scale);
        let weight = Wide::load(simd, &block.weight) * scale;
        let gain = T::of(Wide::load(simd, &units.weight) * scale);
        let mut moves = [[zero; 3]; 3];
        for (out, unit) in moves.iter_mut().zip(&units.moves[..variables]) {
            let [x, y, z] = self.mapped(simd, unit, Vector3::zeros());
            *out = in_part(core, [x * weight, y * weight, z * weight], 0.0);
        }
        let width = high.len() / (variables + 1);
        for line in space.lines(0) {
            let (j, k) = (usize::from(line.first[1]), usize::from(line.first[2]));
            let (y, z, dy, dz) = (values[1][j], values[2][k], slopes[1][j], slopes[2][k]);
            let (yz, along_y, along_z) = (y * z, dy * z, y * dz);
            // A unit changes p_i(x) yz by slope · p_i'(x) + level · p_i(x).
            let (mut slope, mut level) = ([zero; 3], [zero; 3]);
            for (unknown, &[x, y, z]) in moves.iter().enumerate() {
                (slope[unknown], level[unknown]) = (x * yz, y * along_y + z * along_z);
            }
            for ((&place, &value), &derivative) in line.positions.iter().zip(&*values[0]).zip(&*slopes[0]) {
                let place = usize::from(place);
                for unknown in 0..3 {
                    if unknown < 2 || variables == 3 {
                        let change = slope[unknown] * derivative + level[unknown] * value;
                        change.store(high, low, place + unknown * width);
                    }
                }
                (gain * yz * value).store(high, low, place + variables * width);
            }
        }
    }
}

/// Points, or moves if `shifts` is 0, in the coordinates of a part of the basis.
#[inline(always)]
fn in_part<S: Simd, T: LaneNumber<S>>(core: Option<&Core>, [x, y, z]: Wide3<S>, shifts: f64) -> [T; 3] {
    let Some(core) = core else { return [T::of(x), T::of(y), T::of(z)] };
    let [x, y, z] = outlined!(x.simd, core.map([x, y, z], shifts));
    [T::of_extended(x), T::of_extended(y), T::of_extended(z)]
}

/// `out = target - scale *` the sum of the lanes of each of `sums`.
pub fn subtract_lanes(isa: Isa, target: &[Pack], scale: f64, sums: &[Pack], out: &mut [Pack]) {
    dispatch!(isa, |simd| {
        for ((out, target), columns) in out.iter_mut().zip(target).zip(sums.as_chunks::<LANES>().0) {
            *out = Wide::sums_of(simd, columns)
                .neg_mul_add(Wide::splat(simd, scale), Wide::load(simd, target))
                .pack;
        }
    });
}

/// Eight numbers in double or in double-double.
trait LaneNumber<S>: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn of(value: Wide<S>) -> Self;
    fn of_extended(value: Dd<Wide<S>>) -> Self;
    /// The same numbers, fit to be factors.
    fn tidy(self) -> Self;
    /// Writes to the pack at `place` of the panels.
    fn store(self, high: &mut [Pack], low: &mut [Pack], place: usize);
}

impl<S: Simd> LaneNumber<S> for Wide<S> {
    #[inline(always)]
    fn of(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn of_extended(value: Dd<Self>) -> Self {
        value.high
    }

    #[inline(always)]
    fn tidy(self) -> Self {
        self
    }

    #[inline(always)]
    fn store(self, high: &mut [Pack], _: &mut [Pack], place: usize) {
        high[place] = self.pack;
    }
}

impl<S: Simd> LaneNumber<S> for Dd<Wide<S>> {
    #[inline(always)]
    fn of(value: Wide<S>) -> Self {
        Self::from(value)
    }

    #[inline(always)]
    fn of_extended(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn tidy(self) -> Self {
        self.normalized()
    }

    #[inline(always)]
    fn store(self, high: &mut [Pack], low: &mut [Pack], place: usize) {
        Dd { high: high[place], low: low[place] } = self.normalized().packed();
    }
}
