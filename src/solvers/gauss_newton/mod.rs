//! Few nodes, moved until they match the moments.
//!
//! `solver.rs` has the ways in, `iteration.rs` decides when steps have succeeded or stalled, and `newton.rs` takes them.

mod chart;
mod equations;
mod insertion;
mod iteration;
mod marginals;
mod merge;
mod monomial_basis;
pub mod motion;
pub mod newton;
pub mod nodes;
mod problem;
mod products;
pub mod ranking;
mod sampled_basis;
mod search;
mod shape_basis;
mod shape_polynomials;
mod solver;
pub mod start;
mod tuning;

pub use problem::{Problem, ROUNDING_SHARE};
pub use solver::GaussNewton;
#[cfg(feature = "generator")]
pub use tuning::factorization_cost;
