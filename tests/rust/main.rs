//! The tests of the Rust interface, in one binary.

mod box_rule;
mod compact;
mod composite;
mod compress;
mod contract;
mod default_rule;
mod header;
mod integrals;
mod meshes;
mod polygons;
mod refusals;
mod star;
mod support;
mod validate;
