//! Eight points or triangles at a time.

use super::vector::Point;
use crate::numerics::simd::{LANES, Pack, Simd, Wide};

pub type Wide3<S> = [Wide<S>; 3];

/// The corners of eight triangles, by corner and then by axis.
pub type TrianglePack = [[Pack; 3]; 3];

/// Fills a pack with up to eight triangles, and its other lanes with `filler`.
#[inline(always)]
pub fn gather(points: &[Point], triangles: &[[u32; 3]], filler: [u32; 3], pack: &mut TrianglePack) {
    for lane in 0..LANES {
        for (corner, &id) in pack.iter_mut().zip(triangles.get(lane).unwrap_or(&filler)) {
            [corner[0].0[lane], corner[1].0[lane], corner[2].0[lane]] = points[id as usize];
        }
    }
}

/// A bit for each lane that is not negative.
#[inline(always)]
pub fn lanes_not_negative(pack: Pack) -> u8 {
    let mut bits = 0;
    for lane in 0..LANES {
        bits |= u8::from(pack.0[lane] >= 0.0) << lane;
    }
    bits
}

#[inline(always)]
pub fn splat<S: Simd>(simd: S, [x, y, z]: Point) -> Wide3<S> {
    [Wide::splat(simd, x), Wide::splat(simd, y), Wide::splat(simd, z)]
}

#[inline(always)]
pub fn load<S: Simd>(simd: S, [x, y, z]: &[Pack; 3]) -> Wide3<S> {
    [Wide::load(simd, x), Wide::load(simd, y), Wide::load(simd, z)]
}

/// Up to eight points. Idle lanes repeat the first.
#[inline(always)]
pub fn load_points<S: Simd>(simd: S, points: &[Point]) -> Wide3<S> {
    let mut packs = [Pack::ZERO; 3];
    for lane in 0..LANES {
        [packs[0].0[lane], packs[1].0[lane], packs[2].0[lane]] = *points.get(lane).unwrap_or(&points[0]);
    }
    load(simd, &packs)
}

#[inline(always)]
pub fn minus<S: Simd>(a: Wide3<S>, b: Wide3<S>) -> Wide3<S> {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub fn dot<S: Simd>(a: Wide3<S>, b: Wide3<S>) -> Wide<S> {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

#[inline(always)]
pub fn cross<S: Simd>(a: Wide3<S>, b: Wide3<S>) -> Wide3<S> {
    [
        a[2].neg_mul_add(b[1], a[1] * b[2]),
        a[0].neg_mul_add(b[2], a[2] * b[0]),
        a[1].neg_mul_add(b[0], a[0] * b[1]),
    ]
}

#[inline(always)]
pub fn absolute<S: Simd>([x, y, z]: Wide3<S>) -> Wide3<S> {
    [x.abs(), y.abs(), z.abs()]
}

/// The sizes of the terms of [`cross`], which its rounding goes by.
#[inline(always)]
pub fn cross_terms<S: Simd>(a: Wide3<S>, b: Wide3<S>) -> Wide3<S> {
    let (a, b) = (absolute(a), absolute(b));
    [a[1].mul_add(b[2], a[2] * b[1]), a[2].mul_add(b[0], a[0] * b[2]), a[0].mul_add(b[1], a[1] * b[0])]
}
