//! The Chebyshev basis, its ordering, and Gauss rules.

pub mod chebyshev;
pub mod gauss;
pub mod lattice;
pub mod ordering;
