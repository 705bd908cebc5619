//! The tests of the Rust interface, in one binary.

mod header;
mod refusals;
mod support;
mod validate;
