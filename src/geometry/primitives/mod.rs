//! Points, boxes, triangles and tetrahedra.

pub mod boxes;
pub mod packed;
pub mod simplex;
pub mod vector;
