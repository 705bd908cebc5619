//! The public Rust functions.

pub mod batches;
pub mod composite;
#[cfg(feature = "files")]
pub mod files;
pub mod grids;
pub mod level_sets;
pub mod meshes;
pub mod moments;
pub mod polygons;
pub mod queries;
pub mod rules;
pub mod workspace;
