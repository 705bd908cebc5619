//! The ways from a measure to a rule.

pub mod gauss_newton;
pub mod recombination;
pub mod rounds;
