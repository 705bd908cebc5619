//! The Gram matrix of a matrix's columns. Only the blocks on and under the diagonal are computed.

use super::Matrix;
use super::tile::HALF;
use crate::Result;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, packs};

/// `gram = Aᵀ A`. A long product calls `poll` now and then.
pub fn gram_of_columns(
    isa: Isa,
    a: &Matrix,
    gram: &mut Matrix,
    mut poll: impl FnMut() -> Result<()>,
) -> Result<()> {
    gram.reset(a.columns(), a.columns())?;
    let strips = a.panel_count().div_ceil(STRIP).max(1);
    for (index, panels) in
        a.panels().chunks((a.panel_count().div_ceil(strips) * a.width()).max(1)).enumerate()
    {
        if index > 0 {
            poll()?;
        }
        add_strip(isa, a, panels, gram);
    }
    Ok(())
}

fn add_strip(isa: Isa, a: &Matrix, panels: &[Pack], gram: &mut Matrix) {
    let count = panels.len() / a.width();
    // Zeroing a whole strip would take as long as a small product.
    let (mut short, mut long);
    let strip: &mut [[Pack; LANES]] = if count <= LANES {
        short = [[Pack::ZERO; LANES]; LANES];
        &mut short
    } else {
        long = [[Pack::ZERO; LANES]; STRIP];
        &mut long
    };
    dispatch!(isa, |simd| of_columns(simd, a, panels, gram, &mut strip[..count]));
}

/// Eight columns of this many panels stay in the first-level cache.
const STRIP: usize = 48;

#[inline(always)]
fn of_columns<S: Simd>(simd: S, a: &Matrix, panels: &[Pack], gram: &mut Matrix, strip: &mut [[Pack; LANES]]) {
    let width = a.width();
    for block in 0..packs(a.columns()) {
        // In place, a stride near a power of two would crowd the strip into a few cache sets.
        for (copy, panel) in strip.iter_mut().zip(panels.chunks_exact(width)) {
            *copy = panel.as_chunks().0[block];
        }
        let (out, end) = (gram.panel_mut(block), a.columns().min((block + 1) * LANES));
        let rows = LANES.min(a.columns() - block * LANES);
        let mut column = 0;
        while column + 3 <= end {
            add_dots::<S, 3>(simd, strip, rows, panels, width, column, out);
            column += 3;
        }
        for column in column..end {
            add_dots::<S, 1>(simd, strip, rows, panels, width, column, out);
        }
    }
}

/// Adds to `out` the products of the strip's first `rows` columns with the `C` columns from `first`.
#[inline(always)]
fn add_dots<S: Simd, const C: usize>(
    simd: S,
    strip: &[[Pack; LANES]],
    rows: usize,
    panels: &[Pack],
    width: usize,
    first: usize,
    out: &mut [Pack],
) {
    let out = &mut out[first..first + C];
    if S::F64_LANES == LANES {
        let sums = wide_dots::<S, C>(simd, strip, panels, width, first);
        for (pack, sums) in out.iter_mut().zip(&sums) {
            *pack = (Wide::load(simd, pack) + Wide::sums(sums)).pack;
        }
        return;
    }
    for half in 0..rows.div_ceil(HALF).min(2) {
        let sums = narrow_dots::<S, C>(simd, strip, half, panels, width, first);
        for (pack, sums) in out.iter_mut().zip(sums) {
            for (entry, sum) in pack.0.as_chunks_mut::<HALF>().0[half].iter_mut().zip(sums) {
                *entry += simd.native_sum(sum);
            }
        }
    }
}

/// Where a register holds a pack, there are enough of them for eight by three sums.
#[inline(always)]
fn wide_dots<S: Simd, const C: usize>(
    simd: S,
    strip: &[[Pack; LANES]],
    mut panels: &[Pack],
    width: usize,
    first: usize,
) -> [[Wide<S>; LANES]; C] {
    let mut sums = [[Wide::zero(simd); LANES]; C];
    for lefts in strip {
        let Some((panel, rest)) = panels.split_at_checked(width) else { break };
        let rights = &panel[first..first + C];
        for lane in 0..LANES {
            let a = Wide::load(simd, &lefts[lane]);
            for (sums, b) in sums.iter_mut().zip(rights) {
                sums[lane] = a.mul_add(Wide::load(simd, b), sums[lane]);
            }
        }
        panels = rest;
    }
    sums
}

/// Elsewhere all parts of a pack go into one register, so that four by three sums fit in sixteen.
#[inline(always)]
fn narrow_dots<S: Simd, const C: usize>(
    simd: S,
    strip: &[[Pack; LANES]],
    half: usize,
    mut panels: &[Pack],
    width: usize,
    first: usize,
) -> [[S::Native; HALF]; C] {
    let zero = simd.native_part(&Pack::ZERO, 0);
    let mut sums = [[zero; HALF]; C];
    for lefts in strip {
        let Some((panel, rest)) = panels.split_at_checked(width) else { break };
        let (lefts, rights) = (&lefts.as_chunks::<HALF>().0[half], &panel[first..first + C]);
        for part in 0..LANES / S::F64_LANES {
            let mut b = [zero; C];
            for column in 0..C {
                b[column] = simd.native_part(&rights[column], part);
            }
            for lane in 0..HALF {
                let a = simd.native_part(&lefts[lane], part);
                for column in 0..C {
                    sums[column][lane] = simd.native_mul_add(a, b[column], sums[column][lane]);
                }
            }
        }
        panels = rest;
    }
    sums
}
