//! The product Chebyshev basis T_i(x) T_j(y) T_k(z), by the recurrence T_i = 2 x T_(i-1) - T_(i-2).
//!
//! Q_k survives no turn of the axes, so its basis is that of the region's axis-parallel box. On a thin oblique region,
//! a power of the depth is then a combination whose terms cancel beyond double-double. But such polynomials lie in the
//! *core* P_k of Q_k, which any frame keeps. So there the first functions are those of P_k in the region's own frame.

use std::ops::{Add, Mul, Sub};

use super::frame::Frame;
use super::polynomial_space::{MAX_DEGREE, PolynomialSpace};
use crate::Result;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Pack, Simd, Wide};

/// The values of one variable's polynomials of every degree.
pub type Series<T> = [T; MAX_DEGREE as usize + 1];

/// The length of a series at the low degrees, where filling a whole [`Series`] would take as long as using it.
pub const SHORT_SERIES: usize = 7;

/// `let_series!(name = value; space)` declares a series on the stack for each axis of the space, filled with `value`.
macro_rules! let_series {
    ($name:ident = $value:expr; $space:expr) => {
        let mut short: [[_; $crate::space::chebyshev::SHORT_SERIES]; 3];
        let mut long: [$crate::space::chebyshev::Series<_>; 3];
        let mut $name: [&mut [_]; 3] = if $space.total_degree() < $crate::space::chebyshev::SHORT_SERIES {
            short = [[$value; _]; 3];
            let [x, y, z] = &mut short;
            [x, y, z]
        } else {
            long = [[$value; _]; 3];
            let [x, y, z] = &mut long;
            [x, y, z]
        };
    };
}
pub(crate) use let_series;

/// Fills `series` up to `degree` with T_i(x), given T_0 and the doubling of x.
#[inline(always)]
pub fn recur<T: Copy + Mul<Output = T> + Sub<Output = T>>(
    [one, x, twice_x]: [T; 3],
    degree: usize,
    series: &mut [T],
) {
    (series[0], series[1]) = (one, x);
    for i in 2..=degree {
        series[i] = twice_x * series[i - 1] - series[i - 2];
    }
}

/// Calls `visit` with the place and the value of each product `x[i] * y[j] * z[k]` of the space.
#[inline(always)]
pub fn products<T: Copy + Mul<Output = T>>(
    space: PolynomialSpace,
    [x, y, z]: &[&mut [T]; 3],
    mut visit: impl FnMut(usize, T),
) {
    for line in space.lines(0) {
        let yz = y[usize::from(line.first[1])] * z[usize::from(line.first[2])];
        for (&place, &x) in line.positions.iter().zip(x.iter()) {
            visit(place.into(), x * yz);
        }
    }
}

/// The core gets its own frame if one of its monomials there, which are at most 1 on the region, exceeds this in the box.
const MOST_CANCELLATION: f64 = 1e4;

/// The basis of a space on a region.
#[derive(Clone, Copy, Debug, Default)]
pub struct ChebyshevBasis {
    pub space: PolynomialSpace,
    /// Points are given in this frame.
    pub frame: Frame,
    pub core: Option<Core>,
}

/// The first functions of a basis, where they have another frame than the rest.
#[derive(Clone, Copy, Debug)]
pub struct Core {
    pub space: PolynomialSpace,
    pub frame: Frame,
    /// The rows of the affine map from the box's coordinates to these, each with its shift last. Combinations of the two
    /// kinds of function cancel only as far as both see the same point.
    rows: [[Dd; 4]; 3],
}

impl Core {
    fn new(space: PolynomialSpace, frame: Frame, boxed: &Frame) -> Self {
        let rows = [0, 1, 2].map(|row| {
            let mut entries = [Dd::ZERO; 4];
            for (axis, &entry) in frame.matrix.row(row).iter().enumerate() {
                entries[axis] = Dd::from(entry).over(Dd::from(boxed.matrix[(axis, axis)]));
                let offset = Dd::sum(boxed.origin[axis], -frame.origin[axis]);
                entries[3] = (entries[3] + offset.times(entry)).normalized();
            }
            entries
        });
        Self { space, frame, rows }
    }

    /// From the box's coordinates to these: of points if `shifts` is 1, and of moves if it is 0.
    #[inline(always)]
    pub fn map<S: Simd>(&self, [x, y, z]: [Wide<S>; 3], shifts: f64) -> [Dd<Wide<S>>; 3] {
        let (simd, mut out) = (x.simd, [Dd::from(x); 3]);
        for (out, &[a, b, c, shift]) in out.iter_mut().zip(&self.rows) {
            let linear =
                Dd::splat(simd, a).times(x) + Dd::splat(simd, b).times(y) + Dd::splat(simd, c).times(z);
            *out = (linear + Dd::splat(simd, shift.scaled(shifts))).normalized();
        }
        out
    }
}

/// The parts of a basis: `None` for the whole space in its frame, and then any core, whose values replace the first ones.
#[inline(always)]
pub fn parts(core: &Option<Core>) -> impl Iterator<Item = Option<&Core>> {
    [None, core.as_ref()].into_iter().take(1 + usize::from(core.is_some()))
}

impl ChebyshevBasis {
    /// The basis on a region that has its `own` frame and these axis-parallel bounds.
    pub fn new(space: PolynomialSpace, own: &Frame, [low, high]: [[f64; 3]; 2]) -> Result<Self> {
        if space.is_affine_invariant() {
            return Ok(Self { space, frame: *own, core: None });
        }
        let (frame, core) = (Frame::of_box(low, high), space.core()?);
        let reach = (own.matrix * frame.inverse).abs().column_sum().max();
        let cancels = reach.powi(core.total_degree() as i32) > MOST_CANCELLATION;
        Ok(Self { space, frame, core: cancels.then(|| Core::new(core, *own, &frame)) })
    }

    /// Fills a panel for each pack of points with the basis there, each point's row times its weight.
    ///
    /// A weight of 1 gives the plain basis, and 0 a row of padding.
    #[inline(always)]
    pub fn tabulate<S: Simd>(&self, simd: S, points: &[PointPack], panels: &mut [Pack], width: usize) {
        let_series!(series = Wide::zero(simd); self.space);
        for (points, panel) in points.iter().zip(panels.chunks_exact_mut(width)) {
            for core in parts(&self.core) {
                let (space, at) = self.coordinates(simd, core, points);
                for (axis, series) in series.iter_mut().enumerate() {
                    let (x, scale) = (at[axis].high, points.scale(simd, axis));
                    recur([scale, scale * x, x + x], space.degrees()[axis], series);
                }
                products(
                    space,
                    &series,
                    #[inline(always)]
                    |place, value| panel[place] = value.pack,
                );
            }
        }
    }

    /// [`Self::tabulate`] in double-double.
    #[inline(always)]
    pub fn tabulate_extended<S: Simd>(
        &self,
        simd: S,
        points: &[PointPack],
        [high, low]: [&mut [Pack]; 2],
        width: usize,
    ) {
        let_series!(series = Dd::splat(simd, Dd::ZERO); self.space);
        let two = Wide::splat(simd, 2.0);
        for ((points, high), low) in
            points.iter().zip(high.chunks_exact_mut(width)).zip(low.chunks_exact_mut(width))
        {
            for core in parts(&self.core) {
                let (space, at) = self.coordinates(simd, core, points);
                for (axis, series) in series.iter_mut().enumerate() {
                    let (x, scale) = (at[axis], points.scale(simd, axis));
                    recur([Dd::from(scale), x.times(scale), x.scaled(two)], space.degrees()[axis], series);
                    for value in &mut series[..=space.degrees()[axis]] {
                        *value = value.normalized();
                    }
                }
                products(
                    space,
                    &series,
                    #[inline(always)]
                    |place, value| Dd { high: high[place], low: low[place] } = value.normalized().packed(),
                );
            }
        }
    }

    #[inline(always)]
    fn coordinates<S: Simd>(
        &self,
        simd: S,
        core: Option<&Core>,
        points: &PointPack,
    ) -> (PolynomialSpace, [Dd<Wide<S>>; 3]) {
        let [x, y, z] = &points.position;
        let [x, y, z] = [Wide::load(simd, x), Wide::load(simd, y), Wide::load(simd, z)];
        match core {
            Some(core) => (core.space, core.map([x, y, z], 1.0)),
            None => (self.space, [Dd::from(x), Dd::from(y), Dd::from(z)]),
        }
    }
}

/// Eight points with their weights.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PointPack {
    pub position: [Pack; 3],
    pub weight: Pack,
}

impl PointPack {
    #[inline(always)]
    pub fn set(&mut self, lane: usize, point: [f64; 3], weight: f64) {
        for (coordinates, x) in self.position.iter_mut().zip(point) {
            coordinates.0[lane] = x;
        }
        self.weight.0[lane] = weight;
    }

    /// The factor on an axis's series: x carries the whole weight.
    #[inline(always)]
    fn scale<S: Simd>(&self, simd: S, axis: usize) -> Wide<S> {
        if axis == 0 { Wide::load(simd, &self.weight) } else { Wide::splat(simd, 1.0) }
    }
}

/// Turns a functional's values on the monomials into its values on the Chebyshev basis.
pub fn from_monomials(space: PolynomialSpace, values: &mut [Dd]) {
    convert(space, values, Dd::times);
}

/// [`from_monomials`] in double precision. Returns the largest magnitude, or NaN if there is one.
pub fn largest_from_monomials(space: PolynomialSpace, values: &mut [f64]) -> f64 {
    convert(space, values, f64::mul);
    f64::from_bits(values.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0))
}

/// For each T_n, its coefficients of xⁿ, xⁿ⁻² and so on.
const COEFFICIENTS: Series<Series<f64>> = {
    let (mut all, mut n): (Series<Series<f64>>, _) = ([[0.0; _]; _], 2);
    (all[0][0], all[1][0]) = (1.0, 1.0);
    while n < all.len() {
        let mut k = 0;
        while 2 * k <= n {
            all[n][k] = 2.0 * all[n - 1][k] - if k > 0 { all[n - 2][k - 1] } else { 0.0 };
            k += 1;
        }
        n += 1;
    }
    all
};

fn convert<T: Copy + Add<Output = T>>(space: PolynomialSpace, values: &mut [T], times: impl Fn(T, f64) -> T) {
    for axis in 0..3 {
        let quotient = |place: u16| space.quotients()[usize::from(place)][axis];
        // The powers fall, so that lower ones are still as they were. T_0 = 1 and T_1 = x stay.
        let (descents, mut first) = (space.descents(axis), 0);
        for power in (2..descents.len() + 1).rev() {
            let (step, coefficients) = (descents[power - 1], &COEFFICIENTS[power][..power / 2 + 1]);
            for &[own, lower] in &step[std::mem::replace(&mut first, step.len())..] {
                let (mut sum, mut odd) = (times(values[usize::from(own)], coefficients[0]), lower);
                for &coefficient in &coefficients[1..] {
                    let even = quotient(odd);
                    (sum, odd) = (sum + times(values[usize::from(even)], coefficient), quotient(even));
                }
                values[usize::from(own)] = sum;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::{Isa, dispatch};

    const POINT: [f64; 3] = [0.25, -0.875, 0.5];

    fn space() -> PolynomialSpace {
        PolynomialSpace::total(9).unwrap()
    }

    fn by_cosines(powers: [usize; 3]) -> f64 {
        (0..3).map(|axis| (powers[axis] as f64 * POINT[axis].acos()).cos()).product()
    }

    #[test]
    fn tables_agree_with_cosines() {
        let points = [PointPack { position: POINT.map(|x| Pack([x; 8])), weight: Pack([3.0; 8]) }];
        for isa in Isa::available() {
            let (basis, width) =
                (ChebyshevBasis { space: space(), ..ChebyshevBasis::default() }, space().dimension());
            let [mut plain, mut high, mut low] = [0; 3].map(|_| vec![Pack::ZERO; width]);
            dispatch!(isa, |simd| basis.tabulate(simd, &points, &mut plain, width));
            dispatch!(isa, |simd| basis.tabulate_extended(simd, &points, [&mut high, &mut low], width));
            for (place, powers) in space().exponents().enumerate() {
                assert!((plain[place].0[2] - 3.0 * by_cosines(powers)).abs() < 3e-14);
                assert!((high[place].0[7] - 3.0 * by_cosines(powers)).abs() < 3e-14);
            }
        }
    }

    #[test]
    fn monomials_of_a_point_become_its_chebyshev_values() {
        let monomial =
            |powers: [usize; 3]| (0..3).map(|axis| POINT[axis].powi(powers[axis] as i32)).product();
        let mut values: Vec<Dd> = space().exponents().map(|powers| Dd::from(monomial(powers))).collect();
        from_monomials(space(), &mut values);
        for (value, powers) in values.iter().zip(space().exponents()) {
            assert!((value.rounded() - by_cosines(powers)).abs() < 1e-14, "{powers:?}");
        }
    }
}
