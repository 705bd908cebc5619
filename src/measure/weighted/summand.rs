//! The two precisions in which the monomials about an apex are summed.

use std::ops::{Add, Mul};

use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Pack, Simd, Wide};

/// Eight doubles, or eight double-doubles where the shift to the frame's origin would magnify their rounding.
pub trait Summand<S>: Copy + Add<Output = Self> + Mul<Output = Self> {
    fn of(value: Wide<S>) -> Self;
    fn constant(simd: S, value: Dd) -> Self;
    fn by(self, factor: Wide<S>) -> Self;
    fn by_plus(self, factor: Self, addend: Self) -> Self;
    fn high(self) -> Wide<S>;
    /// Adds it to the one of two running sums that has its precision.
    fn add_to(self, plain: &mut Pack, extended: &mut Dd<Pack>);
}

impl<S: Simd> Summand<S> for Wide<S> {
    #[inline(always)]
    fn of(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn constant(simd: S, value: Dd) -> Self {
        Self::splat(simd, value.high)
    }

    #[inline(always)]
    fn by(self, factor: Self) -> Self {
        self * factor
    }

    #[inline(always)]
    fn by_plus(self, factor: Self, addend: Self) -> Self {
        self.mul_add(factor, addend)
    }

    #[inline(always)]
    fn high(self) -> Self {
        self
    }

    #[inline(always)]
    fn add_to(self, plain: &mut Pack, _: &mut Dd<Pack>) {
        *plain = (self + Self::load(self.simd, plain)).pack;
    }
}

impl<S: Simd> Summand<S> for Dd<Wide<S>> {
    #[inline(always)]
    fn of(value: Wide<S>) -> Self {
        Self::from(value)
    }

    #[inline(always)]
    fn constant(simd: S, value: Dd) -> Self {
        Self::splat(simd, value)
    }

    #[inline(always)]
    fn by(self, factor: Wide<S>) -> Self {
        self.times(factor)
    }

    #[inline(always)]
    fn by_plus(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    #[inline(always)]
    fn high(self) -> Wide<S> {
        self.high
    }

    #[inline(always)]
    fn add_to(self, _: &mut Pack, extended: &mut Dd<Pack>) {
        *extended = (self + extended.load(self.high.simd)).renormalized().packed();
    }
}
