//! Spatial search: what a line or a box meets.

mod bundle;
pub mod casting;
pub mod diameter;
pub mod effort;
pub mod exact;
pub mod interior;
pub mod overlays;
pub mod projection;
pub mod tree;
