//! Moments and residuals up to degree 4 in plain doubles, with a bound on all that rounding does to them.
//!
//! Below, u = 2⁻⁵³, errors are over the volume, and T is a product of Chebyshev polynomials. The solid lies within
//! [-1, 1]³ and so does each cone from the origin. There |T| ≤ 1, and its slopes along the axes add up to at most 16.
//!
//! Some roundings change the problem, and so move T's mean by no more than their own size:
//!
//! - A local coordinate is rounded once. That moves T at a node by 16 u. It moves a triangle with the area vector n across
//!   a volume of u |n|₁.
//! - A cone's determinant has five roundings on its way, and so is off by 5 u times its terms.
//! - The frame's determinant is rounded once.
//!
//! The others hit each monomial on its own. One of degree d ≤ 4 in v variables is a sum of products. Let each product have
//! max(v, 1) R roundings, and let their sizes add up to at most s_d. Then T₄(x) = 8 x⁴ - 8 x² + 1 is off by u R (8 s₄ + 8 s₂ + s₀). Any
//! other T is off by less, if s₃ ≤ s₂ and s₁² ≤ s₀ s₂. By Hölder's inequality, the largest mean of |x|ᵈ along an axis is such an s_d.
//!
//! - In a moment, R is 6 for the series (10 without fused products), one for each pack but the first, and 3 for the lanes.
//!   Here all cones and corners count as positive. By Jensen's inequality, a cone's mean of |x|ᵈ is then under 3 / (3 + d) times
//!   the mean at its three corners.
//! - A moment's factor adds 3. A rule's sum has 4, one for each pack but the first, and 3 for the lanes. Here the means are the
//!   rule's own. If it passes, those up to its degree are the solid's, and no others count.
//!
//! Later roundings are shares of the defect itself. An underflow loses 5e-324, and a solid has a volume of at least 1e-305.

use super::{Moments, boundary, points_to_local};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{
    TrianglePack, Wide3, absolute, cross, cross_terms, dot, gather, load, load_points, minus,
};
use crate::geometry::primitives::vector::Point;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles, outlined, packs};
use crate::space::frame::Frame;
use crate::space::{PolynomialSpace, total_dimension};

const DEGREE: usize = 4;
const MONOMIALS: usize = total_dimension(DEGREE);

/// Eight partial sums for each monomial, and for the idle lanes of their totals.
type MonomialSums = [Pack; packs(MONOMIALS) * LANES];

/// The place of each monomial over each variable that it has.
const QUOTIENTS: [[Option<usize>; 3]; MONOMIALS] = {
    // The powers of y and z add up to `others`, and that of z is k.
    let (mut all, mut place, mut degree, mut others, mut k) = ([[None; 3]; _], 0, 0, 0, 0);
    while place < MONOMIALS {
        let over_x = place - degree * (degree + 1) / 2;
        all[place][0] = if others < degree { Some(over_x) } else { None };
        all[place][1] = if k < others { Some(over_x - others) } else { None };
        all[place][2] = if k > 0 { Some(over_x - others - 1) } else { None };
        (degree, others, k) = match (others < degree, k < others) {
            (_, true) => (degree, others, k + 1),
            (true, _) => (degree, others + 1, 0),
            _ => (degree + 1, 0, 0),
        };
        place += 1;
    }
    all
};

/// Repeats a block for each monomial but the constant. As a loop over a table, the series takes three times as long.
macro_rules! for_each_monomial {
    (|$place:ident| $body:block) => {
        for_each_monomial!($place $body 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34)
    };
    ($place:ident $body:block $($value:literal)+) => {$({
        let $place: usize = $value;
        $body
    })+};
}

/// With more triangles, the bound is seldom small enough.
const MOST_TRIANGLES: usize = 256;

/// Rounding may put a corner this far out, where |T| is under 1.001.
const MOST_REACH: f64 = 1.00001;

/// One rounding, and a hundredth more for the products of errors.
const ROUNDING: f64 = 1.01 * f64::EPSILON / 2.0;

/// What rounding may have done to a residual.
#[derive(Clone, Copy, Debug)]
pub struct PlainError {
    of_moments: f64,
    /// u (8 s₄ + 8 s₂ + s₀), for the solid's means.
    per_rounding: f64,
}

impl PlainError {
    pub fn with_nodes(self, count: usize) -> f64 {
        self.of_moments + 16.0 * ROUNDING + (packs(count) + 9) as f64 * self.per_rounding
    }
}

/// Sums over the cones, for the bound.
struct ConeSizes<S> {
    /// Of the absolute determinants, and of those times the second and the fourth powers at the corners.
    volume: Wide<S>,
    powers: [Wide3<S>; 2],
    /// Of |2 n|₁, and of the determinants' terms.
    areas: Wide<S>,
    terms: Wide<S>,
}

impl<S: Simd> ConeSizes<S> {
    #[inline(always)]
    fn add(&mut self, [a, b, c]: [Wide3<S>; 3], determinant: Wide<S>) {
        let (size, [x, y, z]) = (determinant.abs(), absolute(cross(minus(b, a), minus(c, a))));
        (self.volume, self.areas) = (self.volume + size, self.areas + (x + y + z));
        self.terms = self.terms + dot(absolute(a), cross_terms(b, c));
        for axis in 0..3 {
            let squares = [a[axis] * a[axis], b[axis] * b[axis], c[axis] * c[axis]];
            self.powers[0][axis] = size.mul_add(squares[0] + squares[1] + squares[2], self.powers[0][axis]);
            self.powers[1][axis] = size.mul_add(dot(squares, squares), self.powers[1][axis]);
        }
    }

    /// `totals` are the sums of the series. The first is six times the volume.
    #[inline(always)]
    fn error(&self, packs: usize, totals: &[f64]) -> PlainError {
        let (mut sizes, mut true_sizes) = (self.volume.sum(), totals[0].abs());
        // The places of the powers of x, y and z, and 6 d! / (d + 3)!.
        let pure = [(2.0, [4, 7, 9], 1.0 / 10.0), (4.0, [20, 30, 34], 1.0 / 35.0)];
        for ([x, y, z], (degree, [i, j, k], factor)) in self.powers.into_iter().zip(pure) {
            sizes += 8.0 / (3.0 + degree) * x.sum().max(y.sum()).max(z.sum());
            true_sizes += 8.0 * factor * totals[i].abs().max(totals[j].abs()).max(totals[k].abs());
        }
        let (unit, moved) = (ROUNDING / totals[0].abs(), 3.0 * self.areas.sum() + 5.0 * self.terms.sum());
        let roundings = packs + if S::IS_SCALAR { 12 } else { 8 };
        PlainError {
            of_moments: ROUNDING + unit * (moved + roundings as f64 * sizes),
            per_rounding: unit * true_sizes,
        }
    }
}

impl Moments {
    /// As [`Self::integrate`], in plain doubles. False if the bound does not hold for this solid, frame and space.
    pub fn integrate_plainly(
        &mut self,
        isa: Isa,
        points: &[Point],
        triangles: &[[u32; 3]],
        frame: &Frame,
        space: PolynomialSpace,
    ) -> Result<bool> {
        let is_small = (1..=MOST_TRIANGLES).contains(&triangles.len()) && points.len() <= MOST_TRIANGLES;
        if !(is_small && space.is_affine_invariant() && space.total_degree() <= DEGREE) {
            return Ok(false);
        }
        let local = &mut self.local_points;
        local.try_resize(points.len().next_multiple_of(LANES), [0.0; 3])?;
        let mut totals = [Pack::ZERO; packs(MONOMIALS)];
        let error = dispatch!(isa, |simd| {
            let mut reach = Wide::zero(simd);
            for (points, out) in points.chunks(LANES).zip(local.as_chunks_mut::<LANES>().0) {
                let [x, y, z] = rounded_local(simd, frame, points);
                reach = reach.max(x.abs()).max(y.abs().max(z.abs()));
                for (lane, out) in out.iter_mut().enumerate() {
                    *out = [x.pack.0[lane], y.pack.0[lane], z.pack.0[lane]];
                }
            }
            let (zero, mut pack) = (Wide::zero(simd), TrianglePack::default());
            let mut sizes = ConeSizes { volume: zero, powers: [[zero; 3]; 2], areas: zero, terms: zero };
            let mut sums: MonomialSums = [Pack::ZERO; _];
            for own in triangles.chunks(LANES) {
                gather(local, own, [0; 3], &mut pack);
                let [a, b, c] = [load(simd, &pack[0]), load(simd, &pack[1]), load(simd, &pack[2])];
                let lanes = Wide::load(simd, &Pack([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]));
                let determinant =
                    Wide::splat(simd, own.len() as f64).if_greater(lanes, dot(a, cross(b, c)), zero);
                sizes.add([a, b, c], determinant);
                outlined!(simd, add_series(&pack, determinant, &mut sums));
            }
            add_lanes(simd, &sums, &mut totals);
            Some(sizes.error(packs(triangles.len()), doubles(&totals)))
                .filter(|_| reach.largest() < MOST_REACH)
        });
        if error.is_none() {
            return Ok(false);
        }
        let (jacobian, unit) = boundary::jacobian(isa, frame);
        let integral = |(factor, sum): (&Dd, &f64)| Dd::from(factor.high * jacobian.rounded() * sum * unit);
        self.monomials.assign(space.dirichlet_integrals().iter().zip(doubles(&totals)).map(integral))?;
        (self.basis.frame, self.basis.space, self.basis.core) = (*frame, space, None);
        self.plain_error = error;
        Ok(true)
    }

    /// The residual of a rule with positive weights and nodes inside, to within [`PlainError::with_nodes`].
    pub(super) fn plain_residual(&self, isa: Isa, nodes: &[Point], weights: &[f64]) -> f64 {
        let (space, frame, mut totals) = (self.space(), self.frame(), [Pack::ZERO; packs(MONOMIALS)]);
        dispatch!(isa, |simd| {
            let mut sums: MonomialSums = [Pack::ZERO; _];
            for (nodes, weights) in nodes.chunks(LANES).zip(weights.chunks(LANES)) {
                let (at, mut own) = (rounded_local(simd, frame, nodes), Pack::ZERO);
                (0..LANES).for_each(|lane| own.0[lane] = weights.get(lane).copied().unwrap_or(0.0));
                let mut values = [Wide::load(simd, &own); MONOMIALS];
                sums[0] = simd.add(sums[0], own);
                for_each_monomial!(|place| {
                    if let Some((axis, lower)) = (0..3).find_map(|axis| Some((axis, QUOTIENTS[place][axis]?)))
                    {
                        values[place] = values[lower] * at[axis];
                    }
                    sums[place] = simd.add(sums[place], values[place].pack);
                });
            }
            add_lanes(simd, &sums, &mut totals);
        });
        let mut defect = [0.0; MONOMIALS];
        for ((out, moment), sum) in defect.iter_mut().zip(&self.monomials).zip(doubles(&totals)) {
            *out = moment.high - sum;
        }
        let defect = to_chebyshev::<2>(to_chebyshev::<1>(to_chebyshev::<0>(defect)));
        // By their bits, a NaN is the largest.
        let largest =
            defect[..space.dimension()].iter().fold(0, |most, entry| entry.abs().to_bits().max(most));
        f64::from_bits(largest) / self.volume()
    }
}

/// The local coordinates of up to eight points, each rounded once.
#[inline(always)]
fn rounded_local<S: Simd>(simd: S, frame: &Frame, points: &[Point]) -> Wide3<S> {
    let [x, y, z] = points_to_local(simd, frame, load_points(simd, points));
    [x.high, y.high, z.high]
}

/// Adds the series of `boundary.rs`, times the determinants.
#[inline(always)]
fn add_series<S: Simd>(pack: &TrianglePack, determinant: Wide<S>, sums: &mut MonomialSums) {
    let (simd, mut terms) = (determinant.simd, [[determinant; 3]; MONOMIALS]);
    sums[0] = simd.add(sums[0], determinant.pack);
    for_each_monomial!(|place| {
        let mut term = Wide::zero(simd);
        for (stage, corner) in pack.iter().enumerate() {
            for axis in 0..3 {
                if let Some(lower) = QUOTIENTS[place][axis] {
                    term = terms[lower][stage].mul_add(Wide::load(simd, &corner[axis]), term);
                }
            }
            terms[place][stage] = term;
        }
        sums[place] = simd.add(sums[place], term.pack);
    });
}

/// Turns values on the powers along an axis into those on its Chebyshev polynomials. It is the change of basis of
/// `space/chebyshev.rs`, unrolled.
#[inline(always)]
fn to_chebyshev<const AXIS: usize>(old: [f64; MONOMIALS]) -> [f64; MONOMIALS] {
    let mut new = old;
    for_each_monomial!(|place| {
        let lower = |at: Option<usize>| QUOTIENTS[at?][AXIS];
        let two = lower(lower(Some(place)));
        new[place] = match (two, lower(two), lower(lower(two))) {
            (Some(two), _, Some(four)) => 8.0 * (old[place] - old[two]) + old[four],
            (Some(two), Some(_), _) => 4.0 * old[place] - 3.0 * old[two],
            (Some(two), ..) => 2.0 * old[place] - old[two],
            _ => old[place],
        };
    });
    new
}

#[inline(always)]
fn add_lanes<S: Simd>(simd: S, sums: &MonomialSums, totals: &mut [Pack]) {
    for (total, sums) in totals.iter_mut().zip(sums.as_chunks::<LANES>().0) {
        *total = Wide::sums_of(simd, sums).pack;
    }
}
