//! The normal equations (Aᵀ A + λ I) x = b in single precision, for iterations that correct their own errors.
//!
//! The factors are U D Uᵀ in tiles of 16 by 16, with the tiles of D inverted. So every product has long independent
//! sums, where a triangular solve of this size would wait on one entry after another. The elimination begins with the last
//! tile, which is seldom full: only its true columns then cost anything.

use std::slice::ChunksExactMut;

use bytemuck::{cast_slice, cast_slice_mut};

use super::Matrix;
use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::shuffles::{narrowed, transposed, widened};
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Singles, dispatch, outlined, packs};

const SIDE: usize = 2 * LANES;
/// So many tiles at a time share the loads of their common factor.
const TOGETHER: usize = 3;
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

/// The matrix A, whose rows are the unknowns of some items. A strip has one unknown of 16 items, with one [`Singles`] for
/// each column. Packs hold them, for their alignment.
#[derive(Default)]
pub struct SingleMatrix {
    items: usize,
    unknowns: usize,
    columns: usize,
    strips: Vec<Pack>,
}

impl SingleMatrix {
    /// Returns the strips of each 16 items. The caller fills the first `columns` of each.
    pub fn reshape(
        &mut self,
        items: usize,
        unknowns: usize,
        columns: usize,
    ) -> Result<ChunksExactMut<'_, Singles>> {
        (self.items, self.unknowns, self.columns) = (items, unknowns, columns);
        let length = self.length();
        self.strips.try_resize(items.div_ceil(SIDE) * unknowns * length, Pack::ZERO)?;
        Ok(cast_slice_mut(&mut self.strips).chunks_exact_mut(unknowns * length))
    }

    /// The same in doubles. For each eight items, there is a panel for each unknown.
    pub fn widen(&self, out: &mut Matrix) -> Result<()> {
        out.reshape(packs(self.items) * self.unknowns * LANES, self.columns)?;
        let strips: &[Singles] = cast_slice(&self.strips);
        for panel in 0..out.panel_count() {
            let (block, unknown) = (panel / self.unknowns, panel % self.unknowns);
            let strip = &strips[(block / 2 * self.unknowns + unknown) * self.length()..];
            for (pack, singles) in out.panel_mut(panel).iter_mut().zip(&strip[..self.columns]) {
                *pack = widened(pulp::Scalar, &singles.as_chunks().0[block % 2]);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn length(&self) -> usize {
        self.columns.next_multiple_of(SIDE)
    }

    /// Adds A x to `sums`, for items of `U` unknowns. Their strips share the loads of x.
    #[inline(always)]
    fn add_product<S: Simd, const U: usize>(&self, simd: S, x: &[f32], sums: &mut [Pack]) {
        let (length, (pairs, odd)) = (x.len().next_multiple_of(SIDE), x.as_chunks::<2>());
        for (group, sums) in sums.chunks_mut(2 * U).enumerate() {
            let (mut products, mut strips): (_, [&[[Singles; 2]]; U]) = ([[ZEROS; 2]; U], [&[]; U]);
            for (unknown, strip) in strips.iter_mut().enumerate() {
                let singles: &[Singles] = cast_slice(&self.strips[(group * U + unknown) * length..]);
                *strip = &singles.as_chunks().0[..pairs.len()];
                if let &[last] = odd {
                    products[unknown][0] = times_plus(simd, singles[x.len() - 1], last, ZEROS);
                }
            }
            for (index, &[even, odd]) in pairs.iter().enumerate() {
                for ([first, second], strip) in products.iter_mut().zip(strips) {
                    *first = times_plus(simd, strip[index][0], even, *first);
                    *second = times_plus(simd, strip[index][1], odd, *second);
                }
            }
            for (unknown, [first, second]) in products.into_iter().enumerate() {
                for (half, part) in simd.singles_add(first, second).as_chunks().0.iter().enumerate() {
                    if let Some(sum) = sums.get_mut(half * U + unknown) {
                        *sum = simd.add(*sum, widened(simd, part));
                    }
                }
            }
        }
    }
}

/// The factors have strips of 16 rows too. Lanes and columns past the end hold anything, and no true entry depends on them.
#[derive(Default)]
pub struct SingleFactor {
    pub matrix: SingleMatrix,
    /// Aᵀ, without the idle rows of A.
    transpose: Vec<Pack>,
    /// U D.
    scaled: Vec<Pack>,
    /// -U over the diagonal, -D⁻¹ on it, and -Uᵀ under it.
    factors: Vec<Pack>,
    tiles: Vec<Pack>,
    solution: Vec<Pack>,
}

impl SingleFactor {
    /// False if rounding defeats it.
    pub fn factor(&mut self, isa: Isa, shift: f64) -> Result<bool> {
        let (length, rows) = (self.matrix.length(), self.matrix.items * self.matrix.unknowns);
        let strips = length / SIDE;
        self.transpose.try_resize(strips * (rows + SIDE), Pack::ZERO)?;
        self.scaled.try_resize(strips * length, Pack::ZERO)?;
        self.factors.try_resize(strips * length, Pack::ZERO)?;
        self.tiles.try_resize(TOGETHER * SIDE, Pack::ZERO)?;
        self.solution.try_resize(strips, Pack::ZERO)?;
        Ok(dispatch!(isa, |simd| {
            outlined!(simd, self.transpose(simd, rows + SIDE));
            self.eliminate(simd, rows, shift as f32)
        }))
    }

    /// The rows of each strip overwrite the idle ones of the strip before.
    #[inline(always)]
    fn transpose<S: Simd>(&mut self, simd: S, stride: usize) {
        let (a, mut row) = (&self.matrix, 0);
        let transpose: &mut [Singles] = cast_slice_mut(&mut self.transpose);
        let groups = cast_slice::<_, Singles>(&a.strips).chunks_exact(a.unknowns * a.length());
        for (group, strips) in groups.enumerate() {
            for strip in strips.chunks_exact(a.length()) {
                for (index, tile) in strip.as_chunks::<SIDE>().0.iter().enumerate() {
                    transpose[index * stride + row..][..SIDE].copy_from_slice(&transposed(simd, tile));
                }
                row += SIDE.min(a.items - group * SIDE);
            }
        }
    }

    #[inline(always)]
    fn eliminate<S: Simd>(&mut self, simd: S, rows: usize, shift: f32) -> bool {
        let (size, length, stride) = (self.matrix.columns, self.matrix.length(), rows + SIDE);
        let transpose: &[Singles] = cast_slice(&self.transpose);
        let scaled: &mut [Singles] = cast_slice_mut(&mut self.scaled);
        let factors: &mut [Singles] = cast_slice_mut(&mut self.factors);
        let tiles: &mut [SingleTile] = cast_slice_mut(&mut self.tiles);
        for j in (0..length / SIDE).rev() {
            let (own, columns) = (j * SIDE, SIDE.min(size - j * SIDE));
            let done = own + columns..size;
            for first in (0..=j).rev().step_by(TOGETHER) {
                let (second, third) = (first.saturating_sub(1), first.saturating_sub(2));
                let rows_of = |i: usize| &transpose[i * stride..][..rows];
                let done_of = |i: usize| i * length + done.start..i * length + done.end;
                let [a, b, c] =
                    [&factors[done_of(first)], &factors[done_of(second)], &factors[done_of(third)]];
                let terms = [
                    Term { left: [rows_of(first), rows_of(second), rows_of(third)], right: rows_of(j) },
                    Term { left: [a, b, c], right: &scaled[done_of(j)] },
                ];
                let tiles = &mut tiles[..TOGETHER.min(first + 1)];
                multiply(simd, &terms, columns, tiles);
                for (i, tile) in [first, second, third].into_iter().zip(tiles) {
                    if i == j {
                        let inverse = &mut factors[j * length + own..][..SIDE];
                        if !outlined!(simd, sweep(simd, tile, columns, shift, inverse)) {
                            return false;
                        }
                        continue;
                    }
                    let product = &mut scaled[i * length + own..][..columns];
                    product.copy_from_slice(&tile[..columns]);
                    let (earlier, later) = factors.split_at_mut(j * length);
                    let (below, inverse) = later.split_at_mut(own);
                    let upper = &mut earlier[i * length + own..].as_chunks_mut().0[..1];
                    multiply(simd, &[Term { left: [product; _], right: inverse }], columns, upper);
                    below.as_chunks_mut().0[i] = transposed(simd, &upper[0]);
                }
            }
        }
        true
    }

    /// The last x.
    pub fn solution(&self) -> &[f32] {
        &cast_slice(&self.solution)[..self.matrix.columns]
    }

    /// Finds x for the b in `vector`, and adds A x to `sums`, which has a pack for each panel of [`SingleMatrix::widen`].
    #[inline(always)]
    pub fn solve<S: Simd>(&mut self, simd: S, vector: &[Pack], sums: &mut [Pack]) {
        match (self.matrix.columns, self.matrix.unknowns) {
            // At this size, which is that of degree 4, the loops cost as much as their products unless they are unrolled.
            (35, 4) => self.solve_of_size::<S, 4>(simd, 35, vector, sums),
            (size, 4) => self.solve_of_size::<S, 4>(simd, size, vector, sums),
            (size, _) => self.solve_of_size::<S, 3>(simd, size, vector, sums),
        }
    }

    #[inline(always)]
    fn solve_of_size<S: Simd, const U: usize>(
        &mut self,
        simd: S,
        size: usize,
        vector: &[Pack],
        sums: &mut [Pack],
    ) {
        let (strips, length, vector) =
            (size.div_ceil(SIDE), size.next_multiple_of(SIDE), &vector[..packs(size)]);
        let x: &mut [Singles] = cast_slice_mut(&mut self.solution[..strips]);
        let factors: &[Singles] = cast_slice(&self.factors[..strips * length]);
        for i in (0..strips).rev() {
            let b = narrowed(simd, &vector[2 * i], vector.get(2 * i + 1).unwrap_or(&Pack::ZERO));
            let (b, later) = (simd.singles_mul(b, simd.singles_splat(-1.0)), size.min((i + 1) * SIDE));
            x[i] = combine_singles(simd, b, &factors[i * length..][later..size], &x.as_flattened()[later..]);
        }
        for i in 0..strips {
            let earlier = &factors[i * length..][..size.min((i + 1) * SIDE)];
            x[i] = combine_singles(simd, ZEROS, earlier, x.as_flattened());
        }
        self.matrix.add_product::<S, U>(simd, &x.as_flattened()[..size], sums);
    }
}

#[inline(always)]
fn times_plus<S: Simd>(simd: S, a: Singles, b: f32, c: Singles) -> Singles {
    simd.singles_mul_add(a, simd.singles_splat(b), c)
}

/// `start` plus the columns times their factors.
#[inline(always)]
pub fn combine_singles<S: Simd>(simd: S, start: Singles, columns: &[Singles], factors: &[f32]) -> Singles {
    let (mut sums, (fours, rest)) = ([ZEROS; 4], columns.as_chunks::<4>());
    for (columns, factors) in fours.iter().zip(factors.as_chunks::<4>().0) {
        for chain in 0..4 {
            sums[chain] = times_plus(simd, columns[chain], factors[chain], sums[chain]);
        }
    }
    let mut total = start;
    for (&column, &factor) in rest.iter().zip(&factors[4 * fours.len()..]) {
        total = times_plus(simd, column, factor, total);
    }
    let halves = [simd.singles_add(sums[0], sums[1]), simd.singles_add(sums[2], sums[3])];
    simd.singles_add(simd.singles_add(halves[0], halves[1]), total)
}

/// For each of some tiles, the product of its own strip and the transpose of a common one.
struct Term<'a> {
    left: [&'a [Singles]; TOGETHER],
    right: &'a [Singles],
}

/// The first `columns` of the sum of the terms.
#[inline(always)]
fn multiply<S: Simd>(simd: S, terms: &[Term], columns: usize, out: &mut [SingleTile]) {
    outlined!(simd, {
        // Only AVX-512 has the registers for several tiles.
        if S::F64_LANES < LANES {
            for tile in 0..out.len() {
                multiply_columns::<S, 1, 4>(simd, terms, columns, tile, out);
            }
        } else {
            match (out.len(), columns) {
                (3, 3) => multiply_columns::<S, 3, 3>(simd, terms, columns, 0, out),
                (3, _) => multiply_columns::<S, 3, 4>(simd, terms, columns, 0, out),
                (2, _) => multiply_columns::<S, 2, 8>(simd, terms, columns, 0, out),
                _ => multiply_columns::<S, 1, 8>(simd, terms, columns, 0, out),
            }
        }
    });
}

#[inline(always)]
fn multiply_columns<S: Simd, const TILES: usize, const COLUMNS: usize>(
    simd: S,
    terms: &[Term],
    columns: usize,
    first: usize,
    out: &mut [SingleTile],
) {
    for group in 0..columns.min(SIDE).div_ceil(COLUMNS) {
        let mut sums = [[ZEROS; COLUMNS]; TILES];
        for Term { left, right } in terms {
            for (((&a, &b), &c), right) in left[first].iter().zip(left[1]).zip(left[2]).zip(*right) {
                let right = &right.as_chunks::<COLUMNS>().0[group % (SIDE / COLUMNS)];
                for (sums, left) in sums.iter_mut().zip([a, b, c]) {
                    for column in 0..COLUMNS {
                        sums[column] = times_plus(simd, left, right[column], sums[column]);
                    }
                }
            }
        }
        for tile in 0..TILES {
            out[first + tile].as_chunks_mut().0[group] = sums[tile];
        }
    }
}

/// Adds `shift` to the diagonal of a symmetric tile of `size` rows, and finds the negative of its inverse, with the sweep
/// operator. False unless it is positive definite.
#[inline(always)]
fn sweep<S: Simd>(simd: S, tile: &SingleTile, size: usize, shift: f32, out: &mut [Singles]) -> bool {
    let largest = (0..size).fold(shift, |most, k| if tile[k][k] > most { tile[k][k] } else { most });
    // The columns move on by one in each step. The pivot's is then always the first, and all can stay in registers.
    let (mut columns, mut next_pivot) = (*tile, tile[0][0] + shift);
    let mut packs = [Pack::ZERO; 3];
    for (k, &unit) in IDENTITY.iter().enumerate().take(size) {
        if next_pivot.is_nan() || next_pivot <= 0.0 {
            return false;
        }
        *bytemuck::cast_mut(&mut packs) = [columns[0], columns[0], columns[1]];
        let (entries, scale) = (&cast_slice::<_, f32>(&packs)[k + 1..], -1.0 / next_pivot);
        // Found apart from its column, the next pivot need not wait for that.
        next_pivot =
            cast_slice::<_, f32>(&packs[2..])[(k + 1) % SIDE] + shift + entries[0] * entries[0] * scale;
        // With pivot - largest in its own row, the update of the other columns also scales that row by largest / pivot.
        // A smaller number would leave that to cancellation.
        let update =
            simd.singles_mul(times_plus(simd, unit, shift - largest, columns[0]), simd.singles_splat(scale));
        for place in 0..SIDE - 1 {
            columns[place] = times_plus(simd, update, entries[place], columns[place + 1]);
        }
        columns[SIDE - 1] = simd.singles_mul(simd.singles_add(update, unit), simd.singles_splat(-largest));
    }
    let scale = simd.singles_splat((largest * largest).recip());
    for (place, column) in columns.into_iter().enumerate() {
        out[(place + size) % SIDE] = simd.singles_mul(column, scale);
    }
    true
}
