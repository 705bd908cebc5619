//! Vector kernels, double-double numbers, dense factorizations and NNLS. Knows no geometry.

pub mod dense;
pub mod double_double;
pub mod simd;
