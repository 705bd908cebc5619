//! The Chebyshev basis, its ordering, and Gauss rules.

pub mod ordering;
