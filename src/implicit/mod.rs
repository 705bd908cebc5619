//! Regions where polynomials are negative, in a box or a simplex: their volumes and their surfaces as measures.
//!
//! The method reduces the dimension, after Saye, "High-order quadrature methods for implicitly defined surfaces and
//! volumes in hyperrectangles", SIAM J. Sci. Comput. 37 (2015), but works to a tolerance:
//!
//! 1. `subdivision` bisects a cell into leaves, in each of which the surfaces are graphs along one axis, w.
//! 2. A line along w meets the region in chords. A `slice`, at a fixed u, is made of bands in which those chords keep
//!    their kind of ends, and a leaf of strips in which the slices keep their bands. Within a band of a strip all is smooth.
//! 3. `quadrature` nests Gauss rules over u, v and w, and raises each order until a higher one agrees.
//!
//! Where a surface grazes a wall, bisection would never end. So a leaf may hold any number of roots, folds and sharp
//! edges, and `changes` searches for the places where they come and go.

mod adaptive;
mod bernstein;
mod changes;
mod chords;
mod element;
mod figure;
mod lagrange;
mod leaf;
mod measure;
mod quadrature;
mod roots;
mod scaffold;
mod slice;
mod subdivision;
mod tuning;

pub use element::{CutElement, Domain};
pub use figure::{Chart, Figure};
pub use lagrange::{LagrangeNodes, MAX_LEVEL_SET_ORDER};
pub use measure::{ImplicitMeasure, WallView};
