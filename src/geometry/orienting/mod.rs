//! Which way each face of a closed surface must turn.
//!
//! Terms: a face's *sign* is 1 if it turns outward as given, and -1 if inward. A *patch* is a set of faces joined by
//! edges that have just two faces. A *shell* is a least set of patches that is closed by itself. A *contact* is a
//! segment in which two triangles meet, other than an edge of both.

mod balance;
pub mod contact;
mod folds;
mod isolated;
mod leftovers;
pub mod orientation;
mod probes;
pub mod scene;
pub mod shells;
pub mod signs;
