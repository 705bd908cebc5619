//! What is integrated. Solvers and kinds of rule know it only as a [`Measure`], and as an [`Interior`] if it has one.
//!
//! | Measure | What it is | Its dense rule |
//! |---|---|---|
//! | any [`Faceted`] | a solid, a [`PlainCell`], a cut piece, or a polygon with its edges | cones, if it is star-shaped |
//! | `Flat`, from a [`Region`] or a [`LoadedFace`] | a polygon, or a planar face | its triangles |
//! | [`Sheet`] | the surface in a cell, or a warped face | its triangles and quadrilaterals, with their normals |
//! | [`Segments`] | the same in the plane | Gauss's on each |
//! | [`Cuboid`], [`PlaneEdge`] | a whole cell of a grid, or an edge in the plane | Gauss's |
//! | [`curved::CurvedRegion`], [`curved::CurvedFace`] | elements, a polygon with Bézier sides, or a face of those | mapped Gauss rules |
//! | [`Cloud`] | the caller's nodes and weights | those |
//! | any of the flat ones, within [`Weighing`] | that times a power of the distance from a source | cones from the source |

pub mod affine;
mod boundary;
pub mod candidates;
mod cloud;
pub mod cover;
pub mod curved;
mod face;
mod flat;
mod loader;
mod makeup;
pub mod moments;
mod nodes;
mod polytope;
mod product;
mod region;
mod segments;
mod sheet;
pub mod star;
mod stokes;
mod traits;
pub mod walls;
mod weighted;

pub use boundary::{Boundary, Facets};
pub use cloud::Cloud;
pub use face::{LoadedFace, face_rule_capacity};
pub use flat::Shadow;
pub use loader::Loader;
pub use makeup::{FlatSimplex, Makeup};
pub use nodes::{MarkedRule, NodeSink};
pub use polytope::{Body, Faceted, Margins, PlainCell, Queries};
pub use product::{Cuboid, PlaneEdge, degree_within};
pub use segments::Segments;
pub use sheet::Sheet;
pub use traits::{Density, Interior, Measure, NEGLIGIBLE, SURFACE_TOLERANCE, negligible};
pub use weighted::Weighing;
