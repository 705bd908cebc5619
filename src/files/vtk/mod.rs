//! VTK's data sets, in its XML formats and in its legacy one.
//!
//! Crates for XML, base64 and the compressors take the files apart. What the parts mean is read here, since the crate
//! `vtkio` brings many others with it, and knows nothing of the polyhedra that VTK has written since 9.4.

mod arrays;
mod attributes;
pub mod cells;
mod compression;
mod document;
mod lattice;
pub mod legacy;
mod marks;
mod markup;
mod parallel;
mod pieces;
mod tag;
pub mod xml;
