//! VTK's unstructured grids, in its XML format and in its legacy one.
//!
//! The crates `quick-xml`, `base64` and `flate2` take the files apart. What the parts mean is read here, since the
//! crate `vtkio` brings many others with it, and knows nothing of the polyhedra that VTK has written since 9.4.

mod arrays;
pub mod cells;
mod document;
mod hull;
pub mod legacy;
mod welding;
pub mod xml;
