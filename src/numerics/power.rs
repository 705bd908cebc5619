//! Real powers of eight numbers at a time, as 2^(e log₂ x). They are good to about 1 + |e| rounding errors.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::simd::{LANES, Pack, Simd, Wide, outlined};

/// Adding this rounds a small number to an integer, which then stands in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
const MANTISSA: u64 = (1 << 52) - 1;
const BIAS: u64 = 1023;

/// Powers are kept within 2 to plus or minus this, so that their products neither overflow nor turn subnormal.
const MOST_DOUBLINGS: f64 = 500.0;

/// Each of `x` to the `exponent`. They must be positive and normal. One alone would wait for its long chain of steps.
#[inline(always)]
pub fn powers<S: Simd, const N: usize>(x: [Wide<S>; N], exponent: f64) -> [Wide<S>; N] {
    let (mut whole, rest) = shared_split(x, exponent);
    for i in 0..N {
        whole[i] = whole[i].mul_add(rest[i], whole[i]);
    }
    whole
}

/// [`powers`] less 1, which keep their digits where they are near 0.
#[inline(always)]
pub fn powers_less_one<S: Simd, const N: usize>(x: [Wide<S>; N], exponent: f64) -> [Wide<S>; N] {
    let (mut whole, rest) = shared_split(x, exponent);
    for i in 0..N {
        whole[i] = whole[i].mul_add(rest[i], whole[i] - Wide::splat(x[0].simd, 1.0));
    }
    whole
}

/// Compiles [`split_powers`] once for all its callers.
#[inline(always)]
fn shared_split<S: Simd, const N: usize>(x: [Wide<S>; N], exponent: f64) -> ([Wide<S>; N], [Wide<S>; N]) {
    outlined!(x[0].simd, split_powers(x, exponent))
}

/// The powers as `whole (1 + rest)`, where `whole` is a power of two.
#[inline(always)]
fn split_powers<S: Simd, const N: usize>(x: [Wide<S>; N], exponent: f64) -> ([Wide<S>; N], [Wide<S>; N]) {
    let simd = x[0].simd;
    let (one, rounder) = (Wide::splat(simd, 1.0), Wide::splat(simd, ROUNDER));
    let (exponent, most) = (Wide::splat(simd, exponent), Wide::splat(simd, MOST_DOUBLINGS));
    let (mut k, mut s, mut squares, mut whole, mut rest) = (x, x, x, x, x);
    for i in 0..N {
        // x = 2^k m, with m from √½ to √2, and ln m = 2 artanh s.
        let (mut biased, mut m) = (Pack::ZERO, Pack::ZERO);
        for lane in 0..LANES {
            let bits = x[i].pack.0[lane].to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
            biased.0[lane] = f64::from_bits(ROUNDER.to_bits() | (bits >> 52));
            m.0[lane] = f64::from_bits((bits & MANTISSA) + FRAC_1_SQRT_2.to_bits());
        }
        k[i] = Wide::load(simd, &biased) - Wide::splat(simd, ROUNDER + BIAS as f64);
        s[i] = (Wide::load(simd, &m) - one) / (Wide::load(simd, &m) + one);
        squares[i] = s[i] * s[i];
    }
    let logarithms = series(squares, &LOGARITHM);
    for i in 0..N {
        let fraction = exponent * s[i] * logarithms[i];
        let doublings = exponent.mul_add(k[i], fraction).min(most).max(-most) + rounder;
        rest[i] = (exponent.mul_add(k[i], rounder - doublings) + fraction).min(one).max(-one);
        let mut power_of_two = Pack::ZERO;
        for lane in 0..LANES {
            power_of_two.0[lane] = f64::from_bits(doublings.pack.0[lane].to_bits().wrapping_add(BIAS) << 52);
        }
        whole[i] = Wide::load(simd, &power_of_two);
    }
    let quotients = series(rest, &EXPONENTIAL);
    for i in 0..N {
        rest[i] = rest[i] * quotients[i];
    }
    (whole, rest)
}

/// Horner's scheme on the even and on the odd terms, which halves its latency.
#[inline(always)]
fn series<S: Simd, const N: usize, const TERMS: usize>(
    x: [Wide<S>; N],
    terms: &[f64; TERMS],
) -> [Wide<S>; N] {
    let (simd, mut squares) = (x[0].simd, x);
    let (mut even, mut odd) =
        ([Wide::splat(simd, terms[TERMS - 2]); N], [Wide::splat(simd, terms[TERMS - 1]); N]);
    for i in 0..N {
        squares[i] = x[i] * x[i];
    }
    for pair in (0..TERMS / 2 - 1).rev() {
        for i in 0..N {
            even[i] = even[i].mul_add(squares[i], Wide::splat(simd, terms[2 * pair]));
            odd[i] = odd[i].mul_add(squares[i], Wide::splat(simd, terms[2 * pair + 1]));
        }
    }
    for i in 0..N {
        even[i] = odd[i].mul_add(x[i], even[i]);
    }
    even
}

/// The series of 2 artanh s / (s ln 2) in s², for s up to 0.172.
const LOGARITHM: [f64; 10] = {
    let (mut terms, mut index) = ([0.0; 10], 0);
    while index < terms.len() {
        terms[index] = 2.0 * LOG2_E / (2 * index + 1) as f64;
        index += 1;
    }
    terms
};

/// The series of (2^x - 1) / x, for x up to a half.
const EXPONENTIAL: [f64; 14] = {
    let (mut terms, mut index) = ([LN_2; 14], 1);
    while index < terms.len() {
        terms[index] = terms[index - 1] * LN_2 / (index + 1) as f64;
        index += 1;
    }
    terms
};
