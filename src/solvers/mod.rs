//! The ways from a domain's moments to a rule.

pub mod gauss_newton;
pub mod recombination;
pub mod rounds;
