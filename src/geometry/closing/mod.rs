//! Faces become triangles that close up.

pub mod edges;
pub mod slits;
pub mod surface;
pub mod welding;
