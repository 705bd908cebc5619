//! Eight doubles at a time, on the vector instructions that the processor has.
//!
//! A kernel is an `#[inline(always)]` function, generic over [`Simd`], that [`dispatch!`] compiles once for
//! each instruction set. All that it calls must be inlined too, closures included, or it loses the
//! instructions and crawls.

use std::ops::{Add, Div, Mul, Neg, Sub};

pub use super::instructions::Simd;
pub use super::pack::{LANES, Pack, Singles, doubles, doubles_mut, packs};
pub use crate::base::isa::Isa;

/// `dispatch!(isa, |simd| kernel(simd, ...))` runs the kernel as compiled for `isa`.
macro_rules! dispatch {
    ($isa:expr, |$simd:ident| $body:expr) => {
        match $isa {
            $crate::numerics::simd::Isa::Portable => {
                let $simd = pulp::Scalar;
                $crate::numerics::simd::dispatch!(@as portable, $body)
            }
            #[cfg(target_arch = "x86_64")]
            $crate::numerics::simd::Isa::Avx2($simd) => {
                $crate::numerics::simd::dispatch!(@as avx2 "avx2,fma,bmi1,bmi2,lzcnt", $body)
            }
            #[cfg(target_arch = "x86_64")]
            $crate::numerics::simd::Isa::Avx512($simd) => {
                $crate::numerics::simd::dispatch!(@as avx512 "avx512bw,avx512cd,avx512dq,avx512vl,bmi1,bmi2,lzcnt", $body)
            }
            #[cfg(target_arch = "aarch64")]
            $crate::numerics::simd::Isa::Neon($simd) => $crate::numerics::simd::dispatch!(@as neon "neon", $body),
        }
    };
    // A function for each use, unlike pulp's `vectorize`, so that profiles name the kernel.
    (@as $name:ident $($features:literal)?, $body:expr) => {{
        $(#[target_feature(enable = $features)])?
        #[inline(never)]
        fn $name<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        let kernel = $crate::numerics::simd::once(
            #[inline(always)]
            || $body,
        );
        // SAFETY: pulp hands out the token in the `Isa` only on a processor with these features.
        #[allow(unsafe_code, unused_unsafe)]
        unsafe {
            $name(kernel)
        }
    }};
}
pub(crate) use dispatch;

/// `outlined!(simd, part)` compiles a part of a kernel once, as a function with the instructions of `simd`.
///
/// The compiler's time grows faster than a function's length, so every large or much-used part goes through this.
macro_rules! outlined {
    ($simd:expr, $body:expr) => {
        $crate::numerics::simd::Simd::call(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use outlined;

/// Makes a closure `FnOnce` alone. Any other is called through a shim that the compiler does not inline.
#[inline(always)]
pub fn once<R, F: FnOnce() -> R>(kernel: F) -> F {
    kernel
}

/// Eight doubles in registers.
#[derive(Clone, Copy)]
pub struct Wide<S> {
    pub simd: S,
    pub pack: Pack,
}

/// Methods of `Wide` that apply the operation of the same name to each lane.
macro_rules! lanewise {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident($($operand:ident),*);)+) => {$(
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name(self, $($operand: Self),*) -> Self {
            Self { simd: self.simd, pack: self.simd.$name(self.pack, $($operand.pack),*) }
        }
    )+};
}

impl<S: Simd> Wide<S> {
    #[inline(always)]
    pub fn load(simd: S, pack: &Pack) -> Self {
        Self { simd, pack: simd.copy(*pack) }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self { simd, pack: simd.splat(value) }
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, 0.0)
    }

    lanewise! {
        /// `self * b + c`, fused on every path but the portable one.
        pub fn mul_add(b, c);
        /// `c - self * b`, fused on every path but the portable one.
        pub fn neg_mul_add(b, c);
        pub fn abs();
        pub fn sqrt();
        pub fn max(b);
        pub fn min(b);
        /// In each lane, `yes` where `self > b`, and `no` elsewhere.
        pub fn if_greater(b, yes, no);
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.simd.sum(self.pack)
    }

    /// The sums of eight vectors, one in each lane.
    #[inline(always)]
    pub fn sums(rows: &[Self; LANES]) -> Self {
        let (simd, mut pack) = (rows[0].simd, Pack::ZERO);
        #[cfg(target_arch = "x86_64")]
        if S::F64_LANES == LANES {
            return Self { simd, pack: avx512_sums(rows) };
        }
        for (sum, row) in pack.0.iter_mut().zip(rows) {
            *sum = row.sum();
        }
        Self { simd, pack }
    }

    /// [`Self::sums`] of packs in memory.
    #[inline(always)]
    pub fn sums_of(simd: S, packs: &[Pack; LANES]) -> Self {
        let mut rows = [Self::zero(simd); LANES];
        for (row, pack) in rows.iter_mut().zip(packs) {
            *row = Self::load(simd, pack);
        }
        Self::sums(&rows)
    }

    #[inline(always)]
    pub fn largest(self) -> f64 {
        self.simd.largest(self.pack)
    }
}

/// A transposing reduction: 14 shuffles for eight sums, where one at a time takes 24.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
fn avx512_sums<S: Simd>(rows: &[Wide<S>; LANES]) -> Pack {
    use std::arch::x86_64::{
        __m512d, _mm512_add_pd, _mm512_shuffle_f64x2, _mm512_unpackhi_pd, _mm512_unpacklo_pd,
    };
    assert_eq!(S::F64_LANES, LANES);
    // SAFETY: of the sets in `Isa`, only AVX-512 has eight lanes, and holding an `S` proves that it is there.
    unsafe {
        let mut parts: [__m512d; 4] = bytemuck::Zeroable::zeroed();
        for (pair, part) in parts.iter_mut().enumerate() {
            let (a, b) = (bytemuck::cast(rows[2 * pair].pack), bytemuck::cast(rows[2 * pair + 1].pack));
            *part = _mm512_add_pd(_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
        }
        for (to, from) in [(0, 0), (1, 2), (0, 0)] {
            let (a, b) = (parts[from], parts[from + 1]);
            parts[to] = _mm512_add_pd(_mm512_shuffle_f64x2::<0x88>(a, b), _mm512_shuffle_f64x2::<0xdd>(a, b));
        }
        bytemuck::cast(parts[0])
    }
}

macro_rules! operators {
    ($($name:ident::$method:ident),+) => {$(
        impl<S: Simd> $name for Wide<S> {
            type Output = Self;

            lanewise!(fn $method(b););
        }
    )+};
}
operators!(Add::add, Sub::sub, Mul::mul, Div::div);

impl<S: Simd> Neg for Wide<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        // pulp's negation is not inlined.
        Self::splat(self.simd, -0.0) - self
    }
}

/// Sixteen singles in registers.
#[derive(Clone, Copy)]
pub struct Narrow<S> {
    pub simd: S,
    pub singles: Singles,
}

impl<S: Simd> Narrow<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: f32) -> Self {
        Self { simd, singles: simd.singles_splat(value) }
    }

    /// `self * b + c`, fused on every path but the portable one.
    #[inline(always)]
    pub fn mul_add(self, b: Self, c: Self) -> Self {
        Self { singles: self.simd.singles_mul_add(self.singles, b.singles, c.singles), ..self }
    }
}

impl<S: Simd> Add for Narrow<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, b: Self) -> Self {
        Self { singles: self.simd.singles_add(self.singles, b.singles), ..self }
    }
}

impl<S: Simd> Mul for Narrow<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        Self { singles: self.simd.singles_mul(self.singles, b.singles), ..self }
    }
}
