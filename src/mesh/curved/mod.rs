//! Meshes with isoparametric elements or Bézier sides.
//!
//! Such a mesh has the faces and cells of a flat one, between its corners. So all that asks what belongs to what needs to
//! know nothing of curves. [`arrays::CurvedArrays`] adds the shapes.

mod access;
pub mod arrays;
pub mod cell;
pub mod curves;
pub mod joining;
pub mod outline;
mod sides;
