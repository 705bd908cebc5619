//! The tests of the Rust interface, in one binary.

mod batches;
mod bodies;
mod box_rule;
mod compact;
mod compact_plane;
mod composite;
mod compress;
mod contract;
mod default_rule;
mod dense;
mod faces;
mod files;
mod grids;
mod integrals;
mod layers;
mod mesh_data;
mod meshes;
mod plane;
mod polygons;
mod refit;
mod refusals;
mod slivers;
mod spaces;
mod star;
mod support;
mod validate;
