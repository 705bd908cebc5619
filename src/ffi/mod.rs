//! The C interface: pointers become slices, and errors become statuses. No mathematics.
//!
//! The comments on exported items are the text of `include/tetrafreeq.h`. What makes a call safe is stated
//! there, and is "the header's contract" here.

#![allow(unsafe_code)]

mod arrays;
mod call;
mod constants;
mod destination;
mod float_mode;
mod ledger;
mod library;
mod mesh_arguments;
mod meshes;
mod moments;
mod options;
mod other_rules;
mod queries;
mod rules;
mod sized;
#[cfg(test)]
mod tests;
mod types;
