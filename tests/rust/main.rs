//! The tests of the Rust interface, in one binary.

mod refusals;
mod support;
mod validate;
