//! Cut grids: a background of cells and walls, and a shape that divides them. Also solids from level sets and
//! half-spaces.

pub mod background;
pub mod clip;
pub mod cut;
pub mod level_set;
pub mod planes;
pub mod shape;
pub mod solid;
pub mod source;
