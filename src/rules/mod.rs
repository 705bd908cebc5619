//! One file for each kind of rule.

mod bounding_box;
mod compact;
pub mod composite;
pub mod compress;
pub mod fitter;
pub mod integrals;
mod known;
mod refit;
mod tetra_free;
