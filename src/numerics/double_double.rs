//! Numbers of about 106 bits, as the unevaluated sum of two doubles, one at a time or eight.
//!
//! Errors are about 2^-104 of the operands, not of the result: enough for sums whose absolute error matters.

use std::ops::{Add, Mul, Neg, Sub};

use super::simd::{Pack, Simd, Wide};

/// A double, or a vector of them.
pub trait Real:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// `value`, in the type of `self`.
    fn constant(self, value: f64) -> Self;
    /// `self * b + c`, fused or not.
    fn times_plus(self, b: Self, c: Self) -> Self;
    /// `self * b - product` without error, where `product` is the rounded `self * b`.
    fn product_error(self, b: Self, product: Self) -> Self;
}

/// Dekker's product, for processors where a fused multiply-add would be a library call.
#[inline(always)]
fn split_product_error<T: Real>(a: T, b: T, product: T) -> T {
    let splitter = a.constant(134_217_729.0);
    let (big_a, big_b) = (a * splitter, b * splitter);
    let (a_high, b_high) = (big_a - (big_a - a), big_b - (big_b - b));
    let (a_low, b_low) = (a - a_high, b - b_high);
    ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
}

impl Real for f64 {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn times_plus(self, b: Self, c: Self) -> Self {
        self * b + c
    }

    #[inline(always)]
    fn product_error(self, b: Self, product: Self) -> Self {
        split_product_error(self, b, product)
    }
}

impl<S: Simd> Real for Wide<S> {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn times_plus(self, b: Self, c: Self) -> Self {
        self.mul_add(b, c)
    }

    #[inline(always)]
    fn product_error(self, b: Self, product: Self) -> Self {
        if S::IS_SCALAR { split_product_error(self, b, product) } else { self.mul_add(b, -product) }
    }
}

/// The largest power of two up to a positive `value`: a scale that costs no rounding.
pub fn power_of_two_under(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits())
}

/// The number `high + low`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Dd<T = f64> {
    pub high: T,
    pub low: T,
}

impl<T: Real> Dd<T> {
    #[inline(always)]
    pub fn from(high: T) -> Self {
        Self { high, low: high.constant(0.0) }
    }

    /// `a + b` without error.
    #[inline(always)]
    pub fn sum(a: T, b: T) -> Self {
        let high = a + b;
        let b_part = high - a;
        Self { high, low: (a - (high - b_part)) + (b - b_part) }
    }

    /// `a * b` without error.
    #[inline(always)]
    pub fn product(a: T, b: T) -> Self {
        let high = a * b;
        Self { high, low: a.product_error(b, high) }
    }

    /// The same number, with `low` under half a unit of `high`. The operators skip this step.
    #[inline(always)]
    pub fn normalized(self) -> Self {
        Self::sum(self.high, self.low)
    }

    /// A cheaper [`Self::normalized`] for running sums. Where `low` outgrew `high`, it rounds like a double.
    #[inline(always)]
    pub fn renormalized(self) -> Self {
        let high = self.high + self.low;
        Self { high, low: self.low - (high - self.high) }
    }

    #[inline(always)]
    pub fn rounded(self) -> T {
        self.high + self.low
    }

    #[inline(always)]
    pub fn times(self, b: T) -> Self {
        let Self { high, low } = Self::product(self.high, b);
        Self { high, low: self.low.times_plus(b, low) }
    }

    /// Multiplication by a power of two.
    #[inline(always)]
    pub fn scaled(self, power_of_two: T) -> Self {
        Self { high: self.high * power_of_two, low: self.low * power_of_two }
    }
}

impl Dd {
    pub const ZERO: Self = Self { high: 0.0, low: 0.0 };

    pub fn over(self, divisor: Self) -> Self {
        let divisor = divisor.normalized();
        let first = self.rounded() / divisor.high;
        Self::sum(first, (self - divisor.times(first)).rounded() / divisor.high)
    }
}

impl Dd<Pack> {
    pub const ZEROS: Self = Self { high: Pack::ZERO, low: Pack::ZERO };

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Dd<Wide<S>> {
        Dd { high: Wide::load(simd, &self.high), low: Wide::load(simd, &self.low) }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Dd {
        Dd { high: self.high.0[lane], low: self.low.0[lane] }
    }
}

impl<S: Simd> Dd<Wide<S>> {
    #[inline(always)]
    pub fn splat(simd: S, value: Dd) -> Self {
        Self { high: Wide::splat(simd, value.high), low: Wide::splat(simd, value.low) }
    }

    #[inline(always)]
    pub fn packed(self) -> Dd<Pack> {
        Dd { high: self.high.pack, low: self.low.pack }
    }
}

impl<T: Real> Add for Dd<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, b: Self) -> Self {
        let Self { high, low } = Self::sum(self.high, b.high);
        Self { high, low: low + (self.low + b.low) }
    }
}

impl<T: Real> Neg for Dd<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<T: Real> Sub for Dd<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, b: Self) -> Self {
        self + -b
    }
}

impl<T: Real> Mul for Dd<T> {
    type Output = Self;

    /// At least one factor should be normalized, since the product of the low parts is dropped.
    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        let Self { high, low } = Self::product(self.high, b.high);
        Self { high, low: self.low.times_plus(b.high, self.high.times_plus(b.low, low)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::{Isa, dispatch};

    #[test]
    fn products_of_53_bit_integers_are_exact_on_every_path() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (a, b) = (random.i64(-1 << 53..1 << 53), random.i64(-1 << 53..1 << 53));
            let (x, y) = (a as f64, b as f64);
            let mut products = vec![Dd::product(x, y)];
            for isa in Isa::available() {
                let wide = dispatch!(isa, |s| Dd::product(Wide::splat(s, x), Wide::splat(s, y)).packed());
                products.push(wide.lane(5));
            }
            for product in products {
                assert_eq!(product.high as i128 + product.low as i128, i128::from(a) * i128::from(b));
            }
        }
    }

    #[test]
    fn a_third_times_three_is_one_to_31_digits() {
        let third = Dd::from(1.0).over(Dd::from(3.0));
        assert!((third.times(3.0) - Dd::from(1.0)).rounded().abs() < 1e-31);
        assert!(third.low != 0.0);
    }
}
