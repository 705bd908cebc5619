//! Files of one solid.
//!
//! The parsers are ours. The crates for these formats read text in single precision, as `ply-rs-bw` does, or cannot
//! name the place of a fault, or abort where memory runs out.

pub mod faces;
mod geomview;
pub mod obj;
pub mod off;
pub mod ply;
pub mod stl;
