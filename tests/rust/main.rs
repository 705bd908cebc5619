//! The tests of the Rust interface, in one binary.

mod contract;
mod header;
mod refusals;
mod support;
mod validate;
