//! Level sets on a background: as a shape that is a polynomial in each cell, and as a solid of flat triangles.

mod division;
mod forms;
mod marching;
mod shape;
mod stencils;
mod vertex_values;

pub use division::{MAX_LEVEL_SETS, cut_by_level_set};
pub use forms::{LevelSetNodes, level_set_nodes};
pub use marching::level_set_solid;
