//! Writes meshes and rules as VTK's `.vtu` files, for ParaView.

mod curved;
pub mod field;
pub mod grids;
mod replace;
mod vtu;
