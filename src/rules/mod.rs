//! The kinds of rule, and the moments. `fitter.rs` chooses the way to a rule of any kind.

mod bounding_box;
mod compact;
pub mod composite;
pub mod compress;
pub mod fitter;
pub mod integrals;
mod known;
mod quick;
mod refit;
mod tetra_free;
