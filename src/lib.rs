//! Positive interior quadrature rules on any polyhedron, without tetrahedra.
//!
//! Describe a solid with [`Polyhedron`], and ask for [`rule`] or [`compact_rule`]. Either has at most
//! (n+1)(n+2)(n+3)/6 nodes, all strictly inside, has positive weights, and integrates every polynomial of degree
//! n. [`mesh_rules`] does so for all cells of a [`Mesh`], and a [`Workspace`] adds a progress callback and a
//! [`Report`].

mod api;
mod base;
mod batch;
mod ffi;
#[cfg(feature = "files")]
mod files;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod generator;
mod geometry;
mod grid;
mod implicit;
mod measure;
mod mesh;
mod numerics;
mod reference;
mod rules;
mod solvers;
mod space;

pub use api::batches::*;
pub use api::composite::*;
#[cfg(feature = "files")]
pub use api::files::*;
pub use api::grids::*;
pub use api::level_sets::*;
pub use api::meshes::*;
pub use api::moments::*;
pub use api::polygons::*;
pub use api::queries::*;
pub use api::rules::*;
pub use api::workspace::Workspace;
use base::context::Context;
pub use base::context::Progress;
pub use base::error::{Error, Result, Status};
pub use base::options::{
    Candidates, Extraction, Fill, InstructionSet, MAX_EFFORT, MAX_POWER, MAX_ROUNDS, Options, Side, Space,
};
pub use base::points::{IndexBase, Points};
pub use base::properties::Properties;
pub use base::report::{Report, Round};
pub use base::rule::Rule;
pub use geometry::input::owned::OwnedSolid;
pub use geometry::input::polyhedron::{Polygon, Polyhedron, Polytope};
pub use geometry::{MAX_CORNERS, MAX_FACES};
pub use rules::composite::{MAX_COMPOSITE_DEGREE, MAX_COMPOSITE_NODES, Simplices, Tetrahedra, Triangles};
pub use rules::compress::Compressed;
pub use rules::fitter::Kind;
pub use rules::integrals::ChebyshevMoments;
pub use space::{MAX_DEGREE, MAX_TENSOR_DEGREE};

/// Runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/reference/rust.md")]
struct Manual;
