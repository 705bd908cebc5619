//! Moves the weight on a patch from its many Gauss nodes to a few others.
//!
//! A polynomial of degree n has that degree along each side of a patch, so its values at n + 1 nodes each way fix it.
//! Each Gauss node hands its mass to those, by their Lagrange polynomials. Only they need the monomials then.

use std::f64::consts::PI;

use once_cell::sync::OnceCell;

use super::distance::DistancePower;
use super::patches::BasePatch;
use super::rays::PACKS;
use super::tuning::EXACT;
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::dot;
use crate::geometry::primitives::simplex::segment_reference;
use crate::numerics::power::powers;
use crate::numerics::simd::{LANES, Pack, Simd, Wide, doubles, doubles_mut, packs};

/// The way from one Gauss rule on [0, 1] to the few nodes of a degree.
pub struct Condenser {
    /// They are Chebyshev's extrema, whose Lagrange polynomials stay small.
    pub few: Pack,
    pub count: usize,
    order: usize,
    many: Vec<Pack>,
    /// For each Gauss node, its weight times each Lagrange polynomial there. Zero for the nodes that fill a pack.
    shares: Vec<Pack>,
}

impl Condenser {
    /// The few nodes fit in one pack.
    pub const MOST_DEGREE: usize = LANES - 1;

    pub fn of(order: usize, degree: usize) -> Result<&'static Self> {
        static ALL: [[OnceCell<Condenser>; EXACT.most_terms / 2 + LANES]; LANES] =
            [const { [const { OnceCell::new() }; _] }; _];
        ALL[degree][order].get_or_try_init(|| Self::new(order, degree))
    }

    fn new(order: usize, degree: usize) -> Result<Self> {
        let extremum = |j: usize| (1.0 - (PI * j.min(degree) as f64 / degree.max(1) as f64).cos()) / 2.0;
        let (few, mut many, mut shares) = (Pack(std::array::from_fn(extremum)), Vec::new(), Vec::new());
        many.refill(packs(order), Pack([0.5; LANES]))?;
        shares.refill(packs(order) * LANES, Pack::ZERO)?;
        for (index, &([_, node], weight)) in segment_reference(2 * order - 1)?.iter().enumerate() {
            doubles_mut(&mut many)[index] = node;
            for j in 0..=degree {
                let factor = |other: usize| (node - few.0[other]) / (few.0[j] - few.0[other]);
                shares[index].0[j] = weight * (0..=degree).filter(|&k| k != j).map(factor).product::<f64>();
            }
        }
        Ok(Self { few, count: degree + 1, order, many, shares })
    }
}

/// The masses at the few nodes of a patch whose cone's apex is the source: a pack along s for each node along t.
#[inline(always)]
pub fn condense<S: Simd>(
    simd: S,
    patch: &BasePatch,
    [across, along]: [&Condenser; 2],
    weight: &DistancePower,
) -> [Wide<S>; LANES] {
    let (zero, unit) = (Wide::zero(simd), Wide::splat(simd, weight.closeness));
    let mut masses = [zero; LANES];
    for (pack, s) in across.many.iter().enumerate() {
        let ((first, step), mut sums) = (patch.lines(Wide::load(simd, s)), [zero; LANES]);
        for start in (0..along.order).step_by(PACKS) {
            let (nodes, shares) = (&doubles(&along.many)[start..][..PACKS], &along.shares[start..][..PACKS]);
            let mut values = [zero; PACKS];
            for i in 0..PACKS {
                let t = Wide::splat(simd, nodes[i]);
                let end = [
                    step[0].mul_add(t, first[0]),
                    step[1].mul_add(t, first[1]),
                    step[2].mul_add(t, first[2]),
                ];
                values[i] = dot(end, end) * unit;
            }
            values = powers(values, weight.power / 2.0);
            for i in 0..PACKS {
                let density = patch.density[0] * (1.0 - nodes[i]) + patch.density[1] * nodes[i];
                values[i] = values[i] * Wide::splat(simd, density);
            }
            for (j, sum) in sums.iter_mut().enumerate().take(along.count) {
                for i in 0..PACKS {
                    *sum = values[i].mul_add(Wide::splat(simd, shares[i].0[j]), *sum);
                }
            }
        }
        let shares = &across.shares[pack * LANES..][..LANES];
        for (mass, sum) in masses.iter_mut().zip(&sums).take(along.count) {
            let mut own = zero;
            for (&value, share) in sum.pack.0.iter().zip(shares) {
                own = Wide::splat(simd, value).mul_add(Wide::load(simd, share), own);
            }
            *mass = *mass + own;
        }
    }
    masses
}
