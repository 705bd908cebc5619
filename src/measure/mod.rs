//! What is integrated. Solvers and kinds of rule know it only as a [`Measure`], and as an [`Interior`] if it has one.

mod boundary;
pub mod candidates;
pub mod cover;
pub mod moments;
mod polytope;
mod traits;
pub mod walls;

pub use boundary::{Boundary, Facets};
pub use polytope::{Body, Faceted, Margins};
pub use traits::{Interior, Measure, margin};
