//! The moments of the weight on cones.
//!
//! A monomial of degree k about the apex grows as t^k along a ray. So each point of a base needs only one integral along
//! its ray for each k. The monomials are shifted to the frame's origin at the end.

use nalgebra::Matrix3;

use super::condenser::{Condenser, condense};
use super::distance::DistancePower;
use super::patches::{BasePatch, Patches};
use super::rays::{PACKS, Radial, Rays};
use super::summand::Summand;
use super::tuning::PLAIN_DEGREES;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, dot, splat};
use crate::geometry::primitives::simplex::{Reference, segment_reference};
use crate::geometry::primitives::vector::Vector;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles_mut, outlined};
use crate::space::{MAX_TENSOR_DEGREE, PolynomialSpace};
use crate::{Context, Result};

/// Nodes that are summed together.
const BLOCK: usize = PACKS * LANES;

/// Blocks whose sums may gather in plain doubles.
const RUN: usize = 16;

pub struct PatchSums {
    space: PolynomialSpace,
    /// From offsets to the frame's coordinates.
    matrix: Matrix3<f64>,
    /// The coordinates and the shares of the points that wait to be summed.
    waiting: [Vec<Pack>; 4],
    count: usize,
    totals: Vec<Dd<Pack>>,
    /// The sums of a run, if they are in plain doubles.
    recent: Vec<Pack>,
    about_apex: Vec<Dd>,
    /// The sums of all cones that have been closed, and that of the constant without its signs.
    pub means: Vec<Dd>,
    pub unsigned: f64,
    open_unsigned: f64,
}

impl PatchSums {
    pub fn new(space: PolynomialSpace, matrix: Matrix3<f64>) -> Result<Self> {
        let (waiting, totals, recent, about_apex, means) = Default::default();
        let mut sums = Self {
            space,
            matrix,
            waiting,
            count: 0,
            totals,
            recent,
            about_apex,
            means,
            unsigned: 0.0,
            open_unsigned: 0.0,
        };
        sums.totals.refill(space.dimension(), Dd::ZEROS)?;
        sums.recent.refill(space.dimension(), Pack::ZERO)?;
        sums.means.refill(space.dimension(), Dd::ZERO).map(|()| sums)
    }

    /// Takes the patches of some cones with one apex.
    pub fn add(&mut self, rays: &mut Rays, patches: &mut Patches, context: &mut Context) -> Result<()> {
        for patch in &patches.list {
            let room = (self.count + patch.orders[0] * patch.orders[1] + BLOCK).div_ceil(LANES);
            for column in self.waiting.iter_mut().filter(|column| column.len() < room + LANES) {
                column.try_resize((room + LANES).max(2 * RUN * PACKS), Pack::ZERO)?;
            }
            let [across, along] = patch.orders;
            if matches!(rays.radial, Radial::Condensed) {
                let degree = self.space.total_degree();
                let sides = [Condenser::of(across, degree)?, Condenser::of(along, degree)?];
                dispatch!(context.isa, |simd| self.spread_few(simd, patch, sides, rays.weight));
            } else {
                let (across, along) = (segment_reference(2 * across - 1)?, segment_reference(2 * along - 1)?);
                dispatch!(context.isa, |simd| self.spread(simd, patch, across, along));
            }
            if !patch.ray.is_empty() || self.count >= RUN * BLOCK {
                context.poll()?;
                self.flush(context.isa, rays, &patches.rays[patch.ray.clone()]);
            }
        }
        patches.clear();
        Ok(())
    }

    /// Ends the cones of an apex, which has these coordinates in the frame.
    pub fn close(&mut self, isa: Isa, rays: &mut Rays, dimension: usize, apex: Vector) -> Result<()> {
        self.flush(isa, rays, &[]);
        let Self { space, totals, about_apex, means, .. } = self;
        let mut factor = (0, rays.factor(dimension, 0));
        self.unsigned += std::mem::take(&mut self.open_unsigned) * factor.1.high.abs();
        about_apex.assign(totals.iter_mut().zip(space.exponents()).map(|(total, powers)| {
            let (lanes, degree) = (std::mem::replace(total, Dd::ZEROS), powers.iter().sum());
            factor = if degree == factor.0 { factor } else { (degree, rays.factor(dimension, degree)) };
            (0..LANES).fold(Dd::ZERO, |sum, lane| sum + lanes.lane(lane)).normalized() * factor.1
        }))?;
        for axis in 0..space.variables() {
            space.substitute(axis, about_apex, |own, lower| (own + lower.times(apex[axis])).normalized());
        }
        means.iter_mut().zip(about_apex).for_each(|(mean, own)| *mean = (*mean + *own).normalized());
        Ok(())
    }

    /// Appends the points of a patch to those that wait.
    #[inline(always)]
    fn spread<S: Simd>(&mut self, simd: S, patch: &BasePatch, across: &Reference<2>, along: &Reference<2>) {
        let density = patch.density;
        for nodes in across.chunks(LANES) {
            let (mut s, mut weights) = (Pack::ZERO, Pack::ZERO);
            for (lane, &([_, node], weight)) in nodes.iter().enumerate() {
                (s.0[lane], weights.0[lane]) = (node, weight);
            }
            let (lines, weights) = (patch.lines(Wide::load(simd, &s)), Wide::load(simd, &weights));
            for &([before, t], weight) in along {
                let shares = weights * Wide::splat(simd, weight * (density[0] * before + density[1] * t));
                self.append(&lines, t, shares, nodes.len());
            }
        }
    }

    /// Appends the few points that stand for a patch and its weight.
    #[inline(always)]
    fn spread_few<S: Simd>(
        &mut self,
        simd: S,
        patch: &BasePatch,
        sides: [&Condenser; 2],
        weight: &DistancePower,
    ) {
        let (masses, Condenser { few, count, .. }) = (condense(simd, patch, sides, weight), sides[0]);
        let lines = patch.lines(Wide::load(simd, few));
        for (&t, &shares) in few.0.iter().zip(&masses).take(*count) {
            self.append(&lines, t, shares, *count);
        }
    }

    /// Appends the points at `t` of the first `count` lines.
    #[inline(always)]
    fn append<S: Simd>(
        &mut self,
        (first, step): &(Wide3<S>, Wide3<S>),
        t: f64,
        shares: Wide<S>,
        count: usize,
    ) {
        let t = Wide::splat(shares.simd, t);
        for (axis, column) in self.waiting.iter_mut().enumerate() {
            let values = if axis == 3 { shares } else { step[axis].mul_add(t, first[axis]) };
            doubles_mut(column)[self.count..self.count + LANES].copy_from_slice(&values.pack.0);
        }
        self.count += count;
    }

    /// Sums the points that wait.
    fn flush(&mut self, isa: Isa, rays: &mut Rays, rule: &[(f64, f64)]) {
        if self.count == 0 {
            return;
        }
        for (axis, column) in self.waiting.iter_mut().enumerate() {
            let column = doubles_mut(column);
            let filler = if axis == 3 { 0.0 } else { column[self.count - 1] };
            column[self.count..self.count.next_multiple_of(BLOCK)].fill(filler);
        }
        let is_plain = self.space.degrees().iter().all(|&degree| degree <= PLAIN_DEGREES[0]);
        if is_plain && self.space.total_degree() <= PLAIN_DEGREES[1] {
            dispatch!(isa, |simd| self.sum::<_, Wide<_>, { PLAIN_DEGREES[1] + 1 }>(simd, rays, rule));
        } else {
            dispatch!(isa, |simd| self
                .sum::<_, Dd<Wide<_>>, { 3 * MAX_TENSOR_DEGREE as usize + 1 }>(simd, rays, rule));
        }
        self.count = 0;
    }

    /// `LENGTH` exceeds the total degree.
    #[inline(always)]
    fn sum<S: Simd, T: Summand<S>, const LENGTH: usize>(
        &mut self,
        simd: S,
        rays: &mut Rays,
        rule: &[(f64, f64)],
    ) {
        let zero = Wide::zero(simd);
        let (mut by_degree, mut unsigned) = ([[T::of(zero); PACKS]; LENGTH], zero);
        let by_degree = &mut by_degree[..=self.space.total_degree()];
        let powers = &mut [[[T::of(Wide::splat(simd, 1.0)); PACKS]; LENGTH]; 2];
        for block in 0..self.count.div_ceil(BLOCK) {
            let (mut ends, mut shares) = ([[zero; 3]; PACKS], [zero; PACKS]);
            for i in 0..PACKS {
                for (end, waiting) in ends[i].iter_mut().zip(&self.waiting) {
                    *end = Wide::load(simd, &waiting[block * PACKS + i]);
                }
                shares[i] = Wide::load(simd, &self.waiting[3][block * PACKS + i]);
            }
            outlined!(simd, rays.integrate(&ends, shares, rule, by_degree));
            for term in by_degree[0] {
                unsigned = unsigned + term.high().abs();
            }
            outlined!(simd, self.add_monomials(&ends, by_degree, powers));
        }
        self.open_unsigned += unsigned.sum();
        for (total, recent) in self.totals.iter_mut().zip(&mut self.recent) {
            *total = (total.load(simd) + Dd::from(Wide::load(simd, recent))).packed();
            *recent = zero.pack;
        }
    }

    /// Adds each monomial of `ends`, times the integral for its degree. The `powers` of y and z begin with 1.
    #[inline(always)]
    fn add_monomials<S: Simd, T: Summand<S>, const LENGTH: usize>(
        &mut self,
        ends: &[Wide3<S>; PACKS],
        by_degree: &[[T; PACKS]],
        powers: &mut [[[T; PACKS]; LENGTH]; 2],
    ) {
        let (simd, space, mut local) = (ends[0][0].simd, self.space, *ends);
        for axis in 0..3 {
            let gradient = splat(simd, [0, 1, 2].map(|column| self.matrix[(axis, column)]));
            for (own, &end) in local.iter_mut().zip(ends) {
                own[axis] = dot(end, gradient);
            }
        }
        for axis in 1..3 {
            let mut last = powers[axis - 1][0];
            for next in &mut powers[axis - 1][1..=space.degrees()[axis]] {
                for i in 0..PACKS {
                    last[i] = last[i].by(local[i][axis]);
                }
                *next = last;
            }
        }
        let (totals, recent) = (&mut self.totals[..], &mut self.recent[..]);
        for line in space.lines(0) {
            let (j, k) = (usize::from(line.first[1]), usize::from(line.first[2]));
            let mut monomials = powers[0][j];
            for i in 0..PACKS {
                monomials[i] = monomials[i] * powers[1][k][i];
            }
            for (&place, integrals) in line.positions.iter().zip(&by_degree[j + k..]) {
                let mut sum = monomials[0] * integrals[0];
                for i in 1..PACKS {
                    sum = monomials[i].by_plus(integrals[i], sum);
                }
                sum.add_to(&mut recent[usize::from(place)], &mut totals[usize::from(place)]);
                for i in 0..PACKS {
                    monomials[i] = monomials[i].by(local[i][0]);
                }
            }
        }
    }
}
