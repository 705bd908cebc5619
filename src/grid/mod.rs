//! Cartesian grids that a solid cuts, and solids from level sets and half-spaces.

pub mod clip;
pub mod cut;
mod cut_cell;
mod folded;
pub mod level_set;
mod patch;
pub mod piece;
pub mod planes;
mod source;
