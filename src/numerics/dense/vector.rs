//! Products of a matrix and a vector, to be inlined into kernels.
//!
//! A matrix is a slice of panels, each `width` long, so that a part of one is as good as the whole.

use super::tile::in_tiles;
use crate::numerics::simd::{LANES, Pack, Simd, Wide};

#[inline(always)]
pub fn dot<S: Simd>(simd: S, a: &[Pack], b: &[Pack]) -> f64 {
    let mut sum = Wide::zero(simd);
    for (a, b) in a.iter().zip(b) {
        sum = Wide::load(simd, a).mul_add(Wide::load(simd, b), sum);
    }
    sum.sum()
}

/// `out += sign * A x`, for the first `out.len()` panels and the first `x.len()` packs of columns.
#[inline(always)]
pub fn add_product<S: Simd>(simd: S, sign: f64, a: &[Pack], width: usize, x: &[Pack], out: &mut [Pack]) {
    in_tiles!(S, 0..out.len(), |first, P| {
        add_to_panels::<S, P>(simd, sign, &a[first * width..], width, x, &mut out[first..first + P]);
    });
}

#[inline(always)]
fn add_to_panels<S: Simd, const P: usize>(
    simd: S,
    sign: f64,
    a: &[Pack],
    width: usize,
    x: &[Pack],
    out: &mut [Pack],
) {
    // Four sums a panel hide the latency of the additions.
    let mut sums = [[Wide::zero(simd); 4]; P];
    let mut panels = [a.as_chunks::<LANES>().0; P];
    for (p, panel) in panels.iter_mut().enumerate() {
        *panel = &a[p * width..].as_chunks::<LANES>().0[..x.len()];
    }
    for (block, factors) in x.iter().enumerate() {
        for (lane, &factor) in factors.0.iter().enumerate() {
            let factor = Wide::splat(simd, factor);
            for (sums, panel) in sums.iter_mut().zip(panels) {
                sums[lane % 4] = Wide::load(simd, &panel[block][lane]).mul_add(factor, sums[lane % 4]);
            }
        }
    }
    for (out, [a, b, c, d]) in out.iter_mut().zip(sums) {
        *out = ((a + b) + (c + d)).mul_add(Wide::splat(simd, sign), Wide::load(simd, out)).pack;
    }
}

/// `out = Aᵀ x`, for the first `x.len()` panels and the first `out.len()` packs of columns.
#[inline(always)]
pub fn transposed_product<S: Simd>(simd: S, a: &[Pack], width: usize, x: &[Pack], out: &mut [Pack]) {
    for (block, out) in out.iter_mut().enumerate() {
        let mut sums = [Wide::zero(simd); LANES];
        for (panel, factor) in x.iter().enumerate() {
            let factor = Wide::load(simd, factor);
            for (sum, entry) in sums.iter_mut().zip(&a[panel * width + block * LANES..][..LANES]) {
                *sum = Wide::load(simd, entry).mul_add(factor, *sum);
            }
        }
        *out = Wide::sums(&sums).pack;
    }
}
