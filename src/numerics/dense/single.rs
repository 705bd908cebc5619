//! The normal equations (Aᵀ A + λ I) x = b in single precision, for iterations that correct their own errors.
//!
//! The factors are L D Lᵀ in tiles of 16 by 16, with the tiles of D inverted. So every product has long independent
//! sums, where a triangular solve of this size would wait on one entry after another.

use bytemuck::{cast_slice, cast_slice_mut};

use super::Matrix;
use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::shuffles::{narrowed, transposed, widened};
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Singles, dispatch, outlined};

const SIDE: usize = 2 * LANES;
const ZEROS: Singles = [0.0; SIDE];

/// The least λ over the usual size of the entries of Aᵀ A. It covers their rounding.
pub const LEAST_SINGLE_SHIFT: f64 = 2e-6;

type SingleTile = [Singles; SIDE];

const IDENTITY: SingleTile = {
    let (mut tile, mut i) = ([ZEROS; SIDE], 0);
    while i < SIDE {
        tile[i][i] = 1.0;
        i += 1;
    }
    tile
};

/// Each matrix is in strips of 16 rows, with one [`Singles`] for each column. Packs hold them, for their alignment.
#[derive(Default)]
pub struct SingleFactor {
    /// The columns of A, and those with the padding of a [`Matrix`].
    size: usize,
    width: usize,
    matrix: Vec<Pack>,
    /// Aᵀ, without the rows of A that are idle.
    transpose: Vec<Pack>,
    /// L D.
    scaled: Vec<Pack>,
    /// -L under the diagonal, -D⁻¹ on it, and -Lᵀ over it.
    factors: Vec<Pack>,
    solution: Vec<Pack>,
}

impl SingleFactor {
    /// False if rounding defeats it. The last `tail` panels of A have only their first `used` rows.
    pub fn factor(&mut self, isa: Isa, a: &Matrix, [tail, used]: [usize; 2], shift: f64) -> Result<bool> {
        (self.size, self.width) = (a.columns(), a.width());
        let (strips, pairs) = (self.width.div_ceil(SIDE), a.panel_count().div_ceil(2));
        self.matrix.try_resize(pairs * strips * SIDE, Pack::ZERO)?;
        self.transpose.try_resize(pairs * strips * SIDE, Pack::ZERO)?;
        self.scaled.try_resize(strips * strips * SIDE, Pack::ZERO)?;
        self.factors.try_resize(strips * strips * SIDE, Pack::ZERO)?;
        self.solution.try_resize(strips, Pack::ZERO)?;
        Ok(dispatch!(isa, |simd| {
            let rows = outlined!(simd, self.round(simd, a, [tail, used]));
            self.eliminate(simd, rows, shift as f32)
        }))
    }

    /// Fills `matrix` and `transpose`, and returns the number of rows that count.
    #[inline(always)]
    fn round<S: Simd>(&mut self, simd: S, a: &Matrix, [tail, used]: [usize; 2]) -> usize {
        let (strips, panels) = (self.solution.len(), a.panel_count());
        let (stride, mut rows) = (self.transpose.len() / strips, 0);
        let transpose: &mut [Singles] = cast_slice_mut(&mut self.transpose);
        let matrix = cast_slice_mut::<_, Singles>(&mut self.matrix).chunks_exact_mut(strips * SIDE);
        for (pair, strip) in matrix.enumerate() {
            let [first, second] = [2 * pair, (2 * pair + 1).min(panels - 1)];
            for ((out, low), high) in strip.iter_mut().zip(a.panel(first)).zip(a.panel(second)) {
                *out = narrowed(simd, low, high);
            }
            if self.width < strip.len() {
                strip[self.width..][..LANES].fill(ZEROS);
            }
            let live = |panel: usize| if panel + tail < panels { LANES } else { used };
            let (low, high) = (live(first), if second > first { live(second) } else { 0 });
            for (index, tile) in strip.as_chunks::<SIDE>().0.iter().enumerate() {
                let (tile, out) = (transposed(simd, tile), &mut transpose[index * stride + rows..]);
                out[..LANES].copy_from_slice(&tile[..LANES]);
                out[low..][..LANES].copy_from_slice(&tile[LANES..]);
            }
            rows += low + high;
        }
        rows
    }

    #[inline(always)]
    fn eliminate<S: Simd>(&mut self, simd: S, rows: usize, shift: f32) -> bool {
        let strips = self.solution.len();
        let (length, stride) = (strips * SIDE, self.transpose.len() / strips);
        let transpose: &[Singles] = cast_slice(&self.transpose);
        let scaled: &mut [Singles] = cast_slice_mut(&mut self.scaled);
        let factors: &mut [Singles] = cast_slice_mut(&mut self.factors);
        // Two strips at a time share the loads of their common factor.
        let mut packs = [Pack::ZERO; 3 * SIDE];
        let [inverse, tiles @ ..]: &mut [SingleTile; 3] = bytemuck::cast_mut(&mut packs);
        for j in 0..strips {
            let (done, columns) = (j * SIDE, (self.width - j * SIDE).min(SIDE));
            for first in (j..strips).step_by(2) {
                let pair = [first, (first + 1).min(strips - 1)];
                let [a, b, right] = [pair[0], pair[1], j].map(|i| &transpose[i * stride..][..rows]);
                let [c, d] = pair.map(|i| &factors[i * length..][..done]);
                let terms = [[a, b, right], [c, d, &scaled[j * length..][..done]]];
                multiply(simd, &terms, columns, &mut tiles[..=pair[1] - first]);
                for (i, tile) in (first..=pair[1]).zip(&mut *tiles) {
                    if i == j {
                        *inverse = *tile;
                        if !outlined!(simd, sweep(simd, inverse, (self.size - done).min(SIDE), shift)) {
                            return false;
                        }
                        factors[j * length + done..][..SIDE].copy_from_slice(inverse);
                        continue;
                    }
                    let product = &mut scaled[i * length + done..][..SIDE];
                    product.copy_from_slice(tile);
                    multiply(simd, &[[product, product, inverse]], SIDE, std::slice::from_mut(tile));
                    factors[i * length + done..][..SIDE].copy_from_slice(tile);
                    factors[j * length + i * SIDE..][..SIDE].copy_from_slice(&transposed(simd, tile));
                }
            }
        }
        true
    }

    /// Replaces b by x, and adds A x to `sums`.
    #[inline(always)]
    pub fn solve<S: Simd>(&mut self, simd: S, vector: &mut [Pack], sums: &mut [Pack]) {
        let (size, length) = (self.size, self.solution.len() * SIDE);
        let x: &mut [Singles] = cast_slice_mut(&mut self.solution);
        let strips = cast_slice::<_, Singles>(&self.factors).chunks_exact(length).enumerate();
        for ((i, strip), b) in strips.clone().zip(vector.chunks(2)) {
            let b = simd.singles_mul_add(narrowed(simd, &b[0], b.get(1).unwrap_or(&Pack::ZERO)), -1.0, ZEROS);
            x[i] = combine_singles(simd, b, &strip[..i * SIDE], x.as_flattened());
        }
        for (i, strip) in strips.rev() {
            x[i] = combine_singles(simd, ZEROS, &strip[i * SIDE..size], x[i..].as_flattened());
        }
        for (strip, sums) in
            cast_slice::<_, Singles>(&self.matrix).chunks_exact(length).zip(sums.chunks_mut(2))
        {
            let product = combine_singles(simd, ZEROS, &strip[..size], x.as_flattened());
            for (sum, part) in sums.iter_mut().zip(product.as_chunks().0) {
                *sum = simd.add(*sum, widened(simd, part));
            }
        }
        for (out, part) in vector.iter_mut().zip(x.as_flattened().as_chunks().0) {
            *out = widened(simd, part);
        }
    }
}

/// `start` plus the columns times their factors.
#[inline(always)]
pub fn combine_singles<S: Simd>(simd: S, start: Singles, columns: &[Singles], factors: &[f32]) -> Singles {
    let (mut sums, (fours, rest)) = ([start, ZEROS, ZEROS, ZEROS], columns.as_chunks::<4>());
    for (columns, factors) in fours.iter().zip(factors.as_chunks::<4>().0) {
        for chain in 0..4 {
            sums[chain] = simd.singles_mul_add(columns[chain], factors[chain], sums[chain]);
        }
    }
    let mut total = simd.singles_mul_add(sums[0], 1.0, sums[1]);
    for (&column, &factor) in rest.iter().zip(&factors[4 * fours.len()..]) {
        total = simd.singles_mul_add(column, factor, total);
    }
    simd.singles_mul_add(simd.singles_mul_add(sums[2], 1.0, sums[3]), 1.0, total)
}

/// For one or two tiles, the first `columns` of the sum of the products of their own factor and the transposed last one.
#[inline(always)]
fn multiply<S: Simd>(simd: S, terms: &[[&[Singles]; 3]], columns: usize, out: &mut [SingleTile]) {
    outlined!(simd, {
        // Only AVX-512 has the registers for two tiles.
        if S::F64_LANES < LANES {
            for tile in 0..out.len() {
                multiply_columns::<S, 1, 4>(simd, terms, columns, tile, out);
            }
        } else if out.len() == 2 {
            multiply_columns::<S, 2, 8>(simd, terms, columns, 0, out);
        } else {
            multiply_columns::<S, 1, 8>(simd, terms, columns, 0, out);
        }
    });
}

#[inline(always)]
fn multiply_columns<S: Simd, const TILES: usize, const COLUMNS: usize>(
    simd: S,
    terms: &[[&[Singles]; 3]],
    columns: usize,
    first: usize,
    out: &mut [SingleTile],
) {
    for group in 0..columns.min(SIDE) / COLUMNS {
        let mut sums = [[ZEROS; COLUMNS]; TILES];
        for term in terms {
            for ((&a, &b), right) in term[first].iter().zip(term[1]).zip(term[2]) {
                let right = &right.as_chunks::<COLUMNS>().0[group % (SIDE / COLUMNS)];
                for (sums, left) in sums.iter_mut().zip([a, b]) {
                    for column in 0..COLUMNS {
                        sums[column] = simd.singles_mul_add(left, right[column], sums[column]);
                    }
                }
            }
        }
        for tile in 0..TILES {
            out[first + tile].as_chunks_mut().0[group] = sums[tile];
        }
    }
}

/// Adds `shift` to the diagonal of a symmetric tile of `size` rows, and replaces it by the negative of its inverse, with
/// the sweep operator. False unless it is positive definite.
#[inline(always)]
fn sweep<S: Simd>(simd: S, tile: &mut SingleTile, size: usize, shift: f32) -> bool {
    let largest = (0..size).fold(shift, |most, k| if tile[k][k] > most { tile[k][k] } else { most });
    for (k, &unit) in IDENTITY.iter().enumerate().take(size) {
        let (column, pivot) = (tile[k], tile[k][k] + shift);
        if pivot.is_nan() || pivot <= 0.0 {
            return false;
        }
        // With pivot - largest in its own row, the update of the other columns also scales that row by largest / pivot.
        // A smaller number would leave that to cancellation.
        let lowered = simd.singles_mul_add(unit, shift - largest, column);
        let update = simd.singles_mul_add(lowered, -1.0 / pivot, ZEROS);
        for (other, &factor) in tile.iter_mut().zip(&column) {
            *other = simd.singles_mul_add(update, factor, *other);
        }
        tile[k] = simd.singles_mul_add(simd.singles_mul_add(update, 1.0, unit), -largest, ZEROS);
    }
    for column in tile {
        *column = simd.singles_mul_add(*column, (largest * largest).recip(), ZEROS);
    }
    true
}
