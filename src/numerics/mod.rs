//! Vector kernels, double-double numbers, dense factorizations and NNLS. Knows no geometry.

pub mod caratheodory;
pub mod dense;
pub mod double_double;
mod instructions;
pub mod integer;
pub mod linear_program;
pub mod nnls;
pub mod orthonormal;
mod pack;
pub mod power;
pub mod recurrence;
pub mod shuffles;
pub mod simd;

/// The reciprocal of the golden ratio. Its multiples, modulo 1, are spread evenly however many are taken.
pub const GOLDEN_STEP: f64 = 0.618_033_988_749_894_9;
