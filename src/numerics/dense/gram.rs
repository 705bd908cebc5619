//! Gram matrices. Only the blocks on and under the diagonal are computed.

use super::Matrix;
use super::tile::{self, in_tiles};
use crate::Result;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, packs};

/// `gram = A Aᵀ`.
pub fn gram_of_rows(isa: Isa, a: &Matrix, gram: &mut Matrix) -> Result<()> {
    gram.reset(a.rows(), a.rows())?;
    dispatch!(isa, |simd| of_rows(simd, a, gram));
    Ok(())
}

#[inline(always)]
fn of_rows<S: Simd>(simd: S, a: &Matrix, gram: &mut Matrix) {
    let width = gram.width();
    for block in 0..a.panel_count() {
        let b = &a.panel(block)[..a.columns()];
        in_tiles!(S, block..a.panel_count(), |first, P| {
            let mut sums = [[Wide::zero(simd); P]; LANES];
            tile::accumulate::<S, P, false>(&mut sums, &a.panels()[first * a.width()..], a.width(), b);
            tile::store(&sums, &mut gram.panels_mut()[first * width..], width, block * LANES);
        });
    }
}

/// `gram = Aᵀ A`.
pub fn gram_of_columns(isa: Isa, a: &Matrix, gram: &mut Matrix) -> Result<()> {
    gram.reset(a.columns(), a.columns())?;
    dispatch!(isa, |simd| of_columns(simd, a, gram));
    Ok(())
}

#[inline(always)]
fn of_columns<S: Simd>(simd: S, a: &Matrix, gram: &mut Matrix) {
    // Eight columns of this many panels stay in the first-level cache.
    const PANELS: usize = 40;
    let width = a.width();
    let share = a.panel_count().div_ceil(a.panel_count().div_ceil(PANELS).max(1)).max(1);
    for panels in a.panels().chunks((share * width).max(1)) {
        for block in 0..packs(a.columns()) {
            let (out, end) = (gram.panel_mut(block), a.columns().min((block + 1) * LANES));
            let mut column = 0;
            while S::F64_LANES == LANES && column + 3 <= end {
                add_dots::<S, 3>(simd, panels, width, block * LANES, column, out);
                column += 3;
            }
            for column in column..end {
                add_dots::<S, 1>(simd, panels, width, block * LANES, column, out);
            }
        }
    }
}

/// Adds to `out` the products of the eight columns from `left` with the `C` columns from `right`.
#[inline(always)]
fn add_dots<S: Simd, const C: usize>(
    simd: S,
    panels: &[Pack],
    width: usize,
    left: usize,
    right: usize,
    out: &mut [Pack],
) {
    let mut sums = [[Wide::zero(simd); LANES]; C];
    if S::F64_LANES == LANES {
        dots::<S, C, 0, LANES>(&mut sums, panels, width, left, right);
    } else {
        dots::<S, C, 0, 4>(&mut sums, panels, width, left, right);
        dots::<S, C, 4, LANES>(&mut sums, panels, width, left, right);
    }
    for (pack, sums) in out[right..right + C].iter_mut().zip(&sums) {
        *pack = (Wide::load(simd, pack) + Wide::sums(sums)).pack;
    }
}

#[inline(always)]
fn dots<S: Simd, const C: usize, const FROM: usize, const TO: usize>(
    sums: &mut [[Wide<S>; LANES]; C],
    mut panels: &[Pack],
    width: usize,
    left: usize,
    right: usize,
) {
    let simd = sums[0][0].simd;
    while let Some((panel, rest)) = panels.split_at_checked(width) {
        let (lefts, rights) = (&panel[left..left + LANES], &panel[right..right + C]);
        for lane in FROM..TO {
            let a = Wide::load(simd, &lefts[lane]);
            for (sums, b) in sums.iter_mut().zip(rights) {
                sums[lane] = a.mul_add(Wide::load(simd, b), sums[lane]);
            }
        }
        panels = rest;
    }
}
