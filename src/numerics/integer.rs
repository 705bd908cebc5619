//! Exact integers of up to 640 bits, on the stack. The time of an operation follows the lengths of its operands.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// One more than 640 bits need, for a carry.
const LIMBS: usize = 11;

#[derive(Clone, Copy, Debug, Default)]
pub struct Integer {
    /// The magnitude in base 2^64, the lowest digit first. Those from `len` on are 0, and the one before is not.
    limbs: [u64; LIMBS],
    len: u32,
    is_negative: bool,
}

impl From<i128> for Integer {
    #[inline]
    fn from(value: i128) -> Self {
        let (mut limbs, magnitude) = ([0; LIMBS], value.unsigned_abs());
        [limbs[0], limbs[1]] = [magnitude as u64, (magnitude >> 64) as u64];
        Self::trimmed(limbs, 2, value < 0)
    }
}

impl Integer {
    #[inline]
    fn trimmed(limbs: [u64; LIMBS], most: u32, is_negative: bool) -> Self {
        let len = limbs[..most as usize].iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1);
        Self { limbs, len: len as u32, is_negative }
    }

    pub fn power_of_two(exponent: u32) -> Self {
        let mut limbs = [0; LIMBS];
        limbs[exponent as usize / 64] = 1 << (exponent % 64);
        Self { limbs, len: exponent / 64 + 1, is_negative: false }
    }

    #[inline]
    fn digits(&self) -> &[u64] {
        &self.limbs[..self.len as usize]
    }

    #[inline]
    pub fn sign(&self) -> i8 {
        if self.len == 0 { 0 } else { 1 - 2 * i8::from(self.is_negative) }
    }

    pub fn abs(self) -> Self {
        Self { is_negative: false, ..self }
    }

    /// The length of the magnitude.
    pub fn bits(&self) -> u32 {
        self.digits().last().map_or(0, |last| 64 * self.len - last.leading_zeros())
    }

    #[inline]
    pub fn compare_magnitude(&self, other: &Self) -> Ordering {
        self.len.cmp(&other.len).then_with(|| self.digits().iter().rev().cmp(other.digits().iter().rev()))
    }

    /// To within two rounding errors.
    #[inline]
    pub fn to_f64(self) -> f64 {
        let magnitude = self.digits().iter().rev().fold(0.0, |sum, &limb| sum * 2f64.powi(64) + limb as f64);
        if self.is_negative { -magnitude } else { magnitude }
    }

    /// The quotient by a positive number, rounded down. It must be under 2^62 in size.
    pub fn quotient(mut self, divisor: Self) -> i64 {
        let (mut quotient, rough) = (0, divisor.to_f64());
        for _ in 0..2 {
            let step = (self.to_f64() / rough).floor() as i64;
            (quotient, self) = (quotient + step, self - divisor * Self::from(i128::from(step)));
        }
        if self.sign() < 0 {
            quotient - 1
        } else {
            quotient + i64::from(self.compare_magnitude(&divisor).is_ge())
        }
    }
}

impl Neg for Integer {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }
}

impl Add for Integer {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.compare_magnitude(&other).is_ge() { (&self, &other) } else { (&other, &self) };
        let (mut limbs, mut carry) = ([0; LIMBS], 0);
        let sign = if large.is_negative == small.is_negative { 1 } else { -1 };
        for (place, limb) in limbs[..=large.len as usize].iter_mut().enumerate() {
            carry += i128::from(large.limbs[place]) + sign * i128::from(small.limbs[place]);
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        Self::trimmed(limbs, large.len + 1, large.is_negative)
    }
}

impl Sub for Integer {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Integer {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let mut limbs = [0; LIMBS];
        for (start, &factor) in self.digits().iter().enumerate() {
            let mut carry = 0;
            for (limb, &digit) in limbs[start..].iter_mut().zip(other.digits()) {
                (*limb, carry) = factor.carrying_mul_add(digit, *limb, carry);
            }
            limbs[start + other.len as usize] = carry;
        }
        Self::trimmed(limbs, self.len + other.len, self.is_negative != other.is_negative)
    }
}
