//! Curved geometry: isoparametric elements, and regions of the plane with rational Bézier sides.

pub mod bezier;
pub mod element;
pub mod jacobian;
pub mod layout;
mod serendipity;
pub mod trapezoids;

/// The highest order of an isoparametric element, and the highest degree of a Bézier curve.
pub const MAX_ORDER: u32 = 10;
