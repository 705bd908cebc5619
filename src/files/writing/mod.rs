//! Writes meshes and rules as VTK's `.vtu` files, for ParaView.

pub mod field;
pub mod grids;
mod replace;
mod vtu;
