//! The caller's arrays, checked, as loops of distinct points.

pub mod access;
mod copies;
pub mod face;
pub mod loops;
pub mod mistakes;
pub mod owned;
pub mod polyhedron;
pub mod table;
pub mod uncertainty;
