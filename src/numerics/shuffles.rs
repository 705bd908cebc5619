//! Moves between lanes and precisions, which pulp lacks. As plain loops, they are compiled to slow gathers.
//!
//! Of the sets in `Isa`, only AVX-512 has eight lanes and only AVX2 four, and holding an `S` proves that it is there.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use {bytemuck::cast, std::arch::x86_64::*};

use super::simd::{LANES, Pack, Simd, Singles};

/// Two packs in single precision.
#[inline(always)]
pub fn narrowed<S: Simd>(_: S, low: &Pack, high: &Pack) -> Singles {
    // SAFETY: as at the top.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        if S::F64_LANES == 8 {
            let (low, high) = (_mm512_cvtpd_ps(cast(*low)), _mm512_cvtpd_ps(cast(*high)));
            return cast(_mm512_insertf32x8::<1>(_mm512_castps256_ps512(low), high));
        } else if S::F64_LANES == 4 {
            let [a, b, c, d] = cast([*low, *high]);
            let low = _mm256_set_m128(_mm256_cvtpd_ps(b), _mm256_cvtpd_ps(a));
            return cast([low, _mm256_set_m128(_mm256_cvtpd_ps(d), _mm256_cvtpd_ps(c))]);
        }
    }
    std::array::from_fn(|lane| [low, high][lane / LANES].0[lane % LANES] as f32)
}

#[inline(always)]
pub fn widened<S: Simd>(_: S, singles: &[f32; LANES]) -> Pack {
    // SAFETY: as at the top.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        if S::F64_LANES == 8 {
            return cast(_mm512_cvtps_pd(cast(*singles)));
        } else if S::F64_LANES == 4 {
            let [low, high] = cast(*singles);
            return cast([_mm256_cvtps_pd(low), _mm256_cvtps_pd(high)]);
        }
    }
    Pack(singles.map(f64::from))
}

/// The transpose of 16 by 16 singles: four perfect shuffles of the rows.
#[inline(always)]
pub fn transposed<S: Simd>(simd: S, tile: &[Singles; 2 * LANES]) -> [Singles; 2 * LANES] {
    if S::F64_LANES < 4 {
        return std::array::from_fn(|row| std::array::from_fn(|column| tile[column][row]));
    }
    let mut rows = *tile;
    for _ in 0..4 {
        let old = rows;
        for row in 0..LANES {
            [rows[2 * row], rows[2 * row + 1]] = interleaved(simd, old[row], old[LANES + row]);
        }
    }
    rows
}

/// `a[0]`, `b[0]`, `a[1]`, `b[1]` and so on.
#[inline(always)]
fn interleaved<S: Simd>(_: S, a: Singles, b: Singles) -> [Singles; 2] {
    // SAFETY: as at the top.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        if S::F64_LANES == 8 {
            let low: __m512i = cast([0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]);
            let (a, b, high) = (cast(a), cast(b), _mm512_add_epi32(low, _mm512_set1_epi32(8)));
            return cast([_mm512_permutex2var_ps(a, low, b), _mm512_permutex2var_ps(a, high, b)]);
        } else if S::F64_LANES == 4 {
            let (a, b): ([__m256; 2], [__m256; 2]) = (cast(a), cast(b));
            let mut out = [a; 2];
            for half in 0..2 {
                let (low, high) =
                    (_mm256_unpacklo_ps(a[half], b[half]), _mm256_unpackhi_ps(a[half], b[half]));
                out[half] =
                    [_mm256_permute2f128_ps::<0x20>(low, high), _mm256_permute2f128_ps::<0x31>(low, high)];
            }
            return cast(out);
        }
    }
    [0, LANES].map(|first| std::array::from_fn(|lane| [a, b][lane % 2][first + lane / 2]))
}
