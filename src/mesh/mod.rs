//! Meshes: their forms, and calls on their cells, faces and edges.

pub mod builder;
pub mod cell;
pub mod curved;
pub mod edge_rules;
pub mod edges;
mod face_frame;
pub mod face_signs;
pub mod faults;
pub mod forms;
pub mod geometry;
pub mod groups;
mod hanging;
pub mod input;
pub mod lists;
pub mod matching;
pub mod moments;
pub mod neighbors;
pub mod owned;
pub mod shapes;
mod source;
pub mod tolerance;
pub mod validation;
pub mod wall;
