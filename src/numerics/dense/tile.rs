//! The register tile under the Cholesky factorization and its solves.

use crate::numerics::simd::{LANES, Pack, Simd, Wide};

/// Eight columns of `P` panels.
pub type Tile<S, const P: usize> = [[Wide<S>; P]; LANES];

/// Runs `$body` on consecutive groups of `$p` panels from `$range`, as tall as the registers allow.
macro_rules! in_tiles {
    ($simd:ty, $range:expr, |$first:ident, $p:ident| $body:expr) => {{
        let range: std::ops::Range<usize> = $range;
        let tall = <$simd>::F64_LANES == $crate::numerics::simd::LANES;
        let mut $first = range.start;
        while $first < range.end {
            let left = range.end - $first;
            if tall && left >= 3 && left != 4 {
                const $p: usize = 3;
                $body;
                $first += $p;
            } else if tall && left >= 2 {
                const $p: usize = 2;
                $body;
                $first += $p;
            } else {
                const $p: usize = 1;
                $body;
                $first += $p;
            }
        }
    }};
}
pub(super) use in_tiles;

/// The columns from `column` of the first `P` panels of `panels`, each `width` long.
#[inline(always)]
pub fn load<S: Simd, const P: usize>(simd: S, panels: &[Pack], width: usize, column: usize) -> Tile<S, P> {
    let mut tile = [[Wide::zero(simd); P]; LANES];
    for p in 0..P {
        for (entry, pack) in tile.iter_mut().zip(&panels[p * width + column..][..LANES]) {
            entry[p] = Wide::load(simd, pack);
        }
    }
    tile
}

#[inline(always)]
pub fn store<S: Simd, const P: usize>(tile: &Tile<S, P>, panels: &mut [Pack], width: usize, column: usize) {
    for p in 0..P {
        for (entry, pack) in tile.iter().zip(&mut panels[p * width + column..][..LANES]) {
            *pack = entry[p].pack;
        }
    }
}

/// `tile -= A Bᵀ`, where A is the first `b.len()` columns of the first `P` panels of `a`.
#[inline(always)]
pub fn subtract<S: Simd, const P: usize>(tile: &mut Tile<S, P>, a: &[Pack], width: usize, b: &[Pack]) {
    if S::F64_LANES == LANES {
        subtract_columns::<S, P, 0, LANES>(tile, a, width, b);
    } else {
        // Narrower registers hold half a tile.
        subtract_columns::<S, P, 0, 4>(tile, a, width, b);
        subtract_columns::<S, P, 4, LANES>(tile, a, width, b);
    }
}

#[inline(always)]
fn subtract_columns<S: Simd, const P: usize, const FROM: usize, const TO: usize>(
    tile: &mut Tile<S, P>,
    a: &[Pack],
    width: usize,
    b: &[Pack],
) {
    let simd = tile[0][0].simd;
    let mut panels = [b; P];
    for (p, panel) in panels.iter_mut().enumerate() {
        *panel = &a[p * width..][..b.len()];
    }
    for (k, factors) in b.iter().enumerate() {
        let mut column = [Wide::zero(simd); P];
        for (entry, panel) in column.iter_mut().zip(panels) {
            *entry = Wide::load(simd, &panel[k]);
        }
        for (sums, &factor) in tile[FROM..TO].iter_mut().zip(&factors.0[FROM..TO]) {
            let factor = Wide::splat(simd, factor);
            for (sum, entry) in sums.iter_mut().zip(column) {
                *sum = entry.neg_mul_add(factor, *sum);
            }
        }
    }
}
