//! Meshes: their forms, and calls on their cells, faces and edges.

pub mod builder;
pub mod cell;
pub mod edge_rules;
pub mod edges;
pub mod face_signs;
#[allow(dead_code)]
pub mod faults;
pub mod flat_face;
pub mod forms;
pub mod geometry;
mod hanging;
pub mod input;
pub mod lists;
pub mod matching;
pub mod moments;
pub mod neighbors;
pub mod owned;
pub mod plane_moments;
pub mod rings;
pub mod shapes;
mod source;
pub mod tolerance;
pub mod validation;
