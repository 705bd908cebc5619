//! The union of bodies that overlap, nest, touch or repeat.
//!
//! `bodies` sorts the faces into shells, turns each shell one way, and tells bodies from cavities. `holes` closes the
//! shells. A point is then in the union if a body holds it that no cavity empties there, which `tally` counts. `subdivision` finds
//! the boundary of that region without any rounding, and `seams` rounds it to a surface that is still closed. `outline`
//! does the like in the plane.

mod arrangement;
pub mod bodies;
mod exact;
pub mod holes;
pub mod outline;
pub mod seams;
mod snapping;
pub mod subdivision;
pub mod tally;
