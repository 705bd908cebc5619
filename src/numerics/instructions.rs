//! The operations on a [`Pack`], spelt out for each instruction set.
//!
//! Kernels inline thousands of these. Loops over the native vectors, in place of the lists here, gave the same
//! machine code in several times the build time.

use super::pack::{Pack, Singles};

/// Between a pack and its native vectors. `bytemuck::cast` does the same with far more code to inline.
macro_rules! cast {
    ($value:expr) => {{
        let value = $value;
        // SAFETY: both types are 64 bytes of floating-point numbers, and `transmute` checks their sizes.
        #[allow(unsafe_code, clippy::missing_transmute_annotations, clippy::useless_transmute)]
        unsafe {
            std::mem::transmute(value)
        }
    }};
}

/// Proof that the processor has an instruction set, and that set's operations.
pub trait Simd: Copy {
    /// Doubles in a native vector.
    const F64_LANES: usize;
    /// Whether this is the portable path, which has no fused multiply-add.
    const IS_SCALAR: bool = Self::F64_LANES == 1;

    /// One register of doubles. Kernels that need more sums than there is room for in packs work on these.
    type Native: Copy;

    /// Runs `kernel` as a function of its own, with these instructions. Use it through [`outlined!`](super::simd::outlined).
    fn call<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn splat(self, value: f64) -> Pack;
    fn copy(self, a: Pack) -> Pack;
    fn add(self, a: Pack, b: Pack) -> Pack;
    fn sub(self, a: Pack, b: Pack) -> Pack;
    fn mul(self, a: Pack, b: Pack) -> Pack;
    fn div(self, a: Pack, b: Pack) -> Pack;
    fn max(self, a: Pack, b: Pack) -> Pack;
    fn min(self, a: Pack, b: Pack) -> Pack;
    fn abs(self, a: Pack) -> Pack;
    fn sqrt(self, a: Pack) -> Pack;
    fn mul_add(self, a: Pack, b: Pack, c: Pack) -> Pack;
    fn neg_mul_add(self, a: Pack, b: Pack, c: Pack) -> Pack;
    fn if_greater(self, a: Pack, b: Pack, yes: Pack, no: Pack) -> Pack;
    fn sum(self, a: Pack) -> f64;
    fn largest(self, a: Pack) -> f64;
    fn singles_splat(self, value: f32) -> Singles;
    fn singles_add(self, a: Singles, b: Singles) -> Singles;
    fn singles_mul(self, a: Singles, b: Singles) -> Singles;
    fn singles_mul_add(self, a: Singles, b: Singles, c: Singles) -> Singles;
    /// One of the `LANES / F64_LANES` registers of a pack.
    fn native_part(self, a: &Pack, part: usize) -> Self::Native;
    fn native_mul_add(self, a: Self::Native, b: Self::Native, c: Self::Native) -> Self::Native;
    fn native_sum(self, a: Self::Native) -> f64;
}

type Native<S> = <S as pulp::Simd>::f64s;

/// Implements [`Simd`] for a pulp token whose packs are the native vectors `0, $part...`.
macro_rules! instruction_set {
    ($token:ty, #[$inline:meta], $count:literal, $parts:tt $(, $features:literal)?) => {
        impl Simd for $token {
            const F64_LANES: usize = <Self as pulp::Simd>::F64_LANES;
            type Native = Native<Self>;

            #[$inline]
            fn native_part(self, a: &Pack, part: usize) -> Self::Native {
                bytemuck::cast_ref::<Pack, [Native<Self>; $count]>(a)[part]
            }

            #[$inline]
            fn native_mul_add(self, a: Self::Native, b: Self::Native, c: Self::Native) -> Self::Native {
                pulp::Simd::mul_add_e_f64s(self, a, b, c)
            }

            #[$inline]
            fn native_sum(self, a: Self::Native) -> f64 {
                pulp::Simd::reduce_sum_f64s(self, a)
            }

            #[inline(always)]
            fn call<R>(self, kernel: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $features)])?
                #[inline(never)]
                fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                // SAFETY: pulp hands out `self` only on a processor with these features.
                #[allow(unsafe_code, unused_unsafe)]
                unsafe {
                    enabled(kernel)
                }
            }

            #[$inline]
            fn splat(self, value: f64) -> Pack {
                cast!([pulp::Simd::splat_f64s(self, value); $count])
            }

            #[$inline]
            fn copy(self, a: Pack) -> Pack {
                instruction_set!(@each $count, $parts, (a), |i| a[i])
            }

            #[$inline]
            fn if_greater(self, a: Pack, b: Pack, yes: Pack, no: Pack) -> Pack {
                instruction_set!(@each $count, $parts, (a, b, yes, no), |i| {
                    pulp::Simd::select_f64s(self, pulp::Simd::greater_than_f64s(self, a[i], b[i]), yes[i], no[i])
                })
            }

            #[$inline]
            fn singles_splat(self, value: f32) -> Singles {
                cast!([pulp::Simd::splat_f32s(self, value); 16 / <$token as pulp::Simd>::F32_LANES])
            }

            instruction_set!(@singles $token, #[$inline],
                singles_add = add_f32s(a, b), singles_mul = mul_f32s(a, b), singles_mul_add = mul_add_e_f32s(a, b, c));
            instruction_set!(@lanewise #[$inline], $count, $parts,
                add = add_f64s(a, b), sub = sub_f64s(a, b), mul = mul_f64s(a, b), div = div_f64s(a, b),
                max = max_f64s(a, b), min = min_f64s(a, b), abs = abs_f64s(a), sqrt = sqrt_f64s(a),
                mul_add = mul_add_e_f64s(a, b, c), neg_mul_add = negate_mul_add_e_f64s(a, b, c));
            instruction_set!(@reduce #[$inline], $count, $parts, sum = add_f64s, reduce_sum_f64s);
            instruction_set!(@reduce #[$inline], $count, $parts, largest = max_f64s, reduce_max_f64s);
        }
    };
    (@lanewise #[$inline:meta], $count:literal, $parts:tt, $($name:ident = $native:ident($($a:ident),+)),+) => {$(
        #[$inline]
        fn $name(self, $($a: Pack),+) -> Pack {
            instruction_set!(@each $count, $parts, ($($a),+), |i| pulp::Simd::$native(self, $($a[i]),+))
        }
    )+};
    (@singles $token:ty, #[$inline:meta], $($name:ident = $native:ident($first:ident $(, $a:ident)*)),+) => {$(
        #[$inline]
        fn $name(self, $first: Singles $(, $a: Singles)*) -> Singles {
            type Parts = [<$token as pulp::Simd>::f32s; 16 / <$token as pulp::Simd>::F32_LANES];
            let mut parts: Parts = cast!($first);
            $(let $a: Parts = cast!($a);)*
            for (i, part) in parts.iter_mut().enumerate() {
                *part = pulp::Simd::$native(self, *part $(, $a[i])*);
            }
            cast!(parts)
        }
    )+};
    (@each $count:literal, [$($part:literal)*], ($($a:ident),+), |$i:ident| $value:expr) => {{
        $(let $a: [Native<Self>; $count] = cast!($a);)+
        cast!([{ let $i = 0; $value } $(, { let $i = $part; $value })*])
    }};
    (@reduce #[$inline:meta], $count:literal, [$($part:literal)*], $name:ident = $combine:ident, $reduce:ident) => {
        #[$inline]
        fn $name(self, a: Pack) -> f64 {
            #[allow(unused_mut)]
            let mut parts: [Native<Self>; $count] = cast!(a);
            // As a tree, so that no lane is rounded more than three times.
            $(
                let (from, to) = ($count - $part, ($count - $part) - (1 << usize::ilog2($count - $part)));
                parts[to] = pulp::Simd::$combine(self, parts[to], parts[from]);
            )*
            pulp::Simd::$reduce(self, parts[0])
        }
    };
}

instruction_set!(pulp::Scalar, #[inline], 8, [1 2 3 4 5 6 7]);
#[cfg(target_arch = "aarch64")]
instruction_set!(pulp::aarch64::Neon, #[inline(always)], 4, [1 2 3], "neon");
#[cfg(target_arch = "x86_64")]
instruction_set!(pulp::x86::V3, #[inline(always)], 2, [1], "avx2,fma,bmi1,bmi2,lzcnt");
#[cfg(target_arch = "x86_64")]
instruction_set!(pulp::x86::V4, #[inline(always)], 1, [], "avx512bw,avx512cd,avx512dq,avx512vl,bmi1,bmi2,lzcnt");
