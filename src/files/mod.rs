//! Reads solids and meshes from files, and writes meshes and rules for ParaView.

mod cells;
mod foam;
mod gmsh;
pub mod read;
pub mod reading;
mod solids;
mod vtk;
pub mod writing;
