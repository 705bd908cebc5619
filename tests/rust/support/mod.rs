//! Solids for tests and benchmarks, with exact integrals that share no code with the library.

// Each binary uses a part of this.
#![allow(dead_code, unused_imports)]

mod body;
mod cases;
mod changes;
mod exact;
mod mass;
pub mod meshes;
mod shapes;

pub use body::{Body, Point, Vector};
pub use cases::{Case, cases, read_off};
pub use changes::{random_map, random_rotation};
pub use exact::exponents;
pub use mass::mass_error;
pub use shapes::{
    agglomerate, assortment, boxes, circle, cut_cell, prism, sphere, spiky_body, star_body, torus,
    voxel_cells, voxels,
};
