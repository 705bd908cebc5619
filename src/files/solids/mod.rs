//! Files of one solid.
//!
//! The parsers are ours. The crates for these formats read text in single precision, or cannot name the place of a
//! fault, or let a count in the file decide how much they allocate.

pub mod faces;
pub mod obj;
pub mod off;
pub mod ply;
pub mod stl;
