//! Many cells or faces in one call, on threads.

pub mod cell_rules;
pub mod face_rules;
pub mod face_signs;
pub mod input;
pub mod job;
pub mod packed;
mod queue;
pub mod subset;
pub mod threads;
