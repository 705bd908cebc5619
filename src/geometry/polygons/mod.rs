//! One face or polygon: its plane, its triangles, and whether it crosses itself.

mod delaunay;
mod front;
pub mod polygon;
pub mod rings;
pub(super) mod sides;
pub mod strips;
mod sweep;
mod treap;
pub mod triangulation;
