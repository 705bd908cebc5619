//! The parts of the rounds in which NNLS chooses nodes among candidates. `rules/tetra_free.rs` puts them together.

pub mod covering;
pub mod fit;
pub mod goal;
pub mod tuning;
