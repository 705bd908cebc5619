//! The Gram matrix of a matrix's columns. Only the blocks on and under the diagonal are computed.

use super::Matrix;
use crate::Result;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, packs};

/// `gram = Aᵀ A`.
pub fn gram_of_columns(isa: Isa, a: &Matrix, gram: &mut Matrix) -> Result<()> {
    gram.reset(a.columns(), a.columns())?;
    let strips = a.panel_count().div_ceil(STRIP).max(1);
    let mut strip = [[Pack::ZERO; LANES]; STRIP];
    dispatch!(isa, |simd| of_columns(simd, a, gram, &mut strip[..a.panel_count().div_ceil(strips)]));
    Ok(())
}

/// Eight columns of this many panels stay in the first-level cache.
const STRIP: usize = 48;

#[inline(always)]
fn of_columns<S: Simd>(simd: S, a: &Matrix, gram: &mut Matrix, strip: &mut [[Pack; LANES]]) {
    let width = a.width();
    for panels in a.panels().chunks((strip.len() * width).max(1)) {
        for block in 0..packs(a.columns()) {
            // In place, a stride near a power of two would crowd the strip into a few cache sets.
            for (copy, panel) in strip.iter_mut().zip(panels.chunks_exact(width)) {
                *copy = panel.as_chunks().0[block];
            }
            let (out, end) = (gram.panel_mut(block), a.columns().min((block + 1) * LANES));
            let mut column = 0;
            while S::F64_LANES == LANES && column + 3 <= end {
                add_dots::<S, 3>(simd, strip, panels, width, column, out);
                column += 3;
            }
            for column in column..end {
                add_dots::<S, 1>(simd, strip, panels, width, column, out);
            }
        }
    }
}

/// Adds to `out` the products of the strip's eight columns with the `C` columns from `first`.
#[inline(always)]
fn add_dots<S: Simd, const C: usize>(
    simd: S,
    strip: &[[Pack; LANES]],
    panels: &[Pack],
    width: usize,
    first: usize,
    out: &mut [Pack],
) {
    let mut sums = [[Wide::zero(simd); LANES]; C];
    if S::F64_LANES == LANES {
        dots::<S, C, 0, LANES>(&mut sums, strip, panels, width, first);
    } else {
        dots::<S, C, 0, 4>(&mut sums, strip, panels, width, first);
        dots::<S, C, 4, LANES>(&mut sums, strip, panels, width, first);
    }
    for (pack, sums) in out[first..first + C].iter_mut().zip(&sums) {
        *pack = (Wide::load(simd, pack) + Wide::sums(sums)).pack;
    }
}

#[inline(always)]
fn dots<S: Simd, const C: usize, const FROM: usize, const TO: usize>(
    sums: &mut [[Wide<S>; LANES]; C],
    strip: &[[Pack; LANES]],
    mut panels: &[Pack],
    width: usize,
    first: usize,
) {
    let simd = sums[0][0].simd;
    for lefts in strip {
        let Some((panel, rest)) = panels.split_at_checked(width) else { break };
        let rights = &panel[first..first + C];
        for lane in FROM..TO {
            let a = Wide::load(simd, &lefts[lane]);
            for (sums, b) in sums.iter_mut().zip(rights) {
                sums[lane] = a.mul_add(Wide::load(simd, b), sums[lane]);
            }
        }
        panels = rest;
    }
}
