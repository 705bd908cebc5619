//! The cutting of convex shapes by planes, and the sections of closed surfaces.
//!
//! A [`Blade`] says where a corner lies, and where it crosses a side. The shapes only decide which corners to keep.
//! A new corner depends on nothing but the blade and the two ends of its side. So shapes that share a side share the
//! new corner to the last bit, as do the two parts of one shape, and a closed surface stays closed.

pub mod blades;
pub mod convex;
pub mod facets;
pub mod polygons;
pub mod section;
pub mod trapezoids;

/// A plane, for corners of some kind and precision.
pub trait Blade {
    type Corner: Copy;

    /// Positive above the plane, and 0 for a corner that counts as lying in it.
    fn height(&self, corner: &Self::Corner) -> f64;

    /// The corner in the plane between two on either side of it.
    fn crossing(&self, below: &Self::Corner, above: &Self::Corner) -> Self::Corner;

    /// Whether some of the corners are below the plane, and whether some are above, in the order of [`Half`].
    fn sides(&self, corners: &[Self::Corner]) -> [bool; 2] {
        let heights = corners.iter().map(|corner| self.height(corner));
        heights.fold([false; 2], |[below, above], height| [below || height < 0.0, above || height > 0.0])
    }
}

/// The half of space, on one side of a blade, that a cut keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    Below,
    Above,
}

impl Half {
    /// That of the heights on this side.
    pub fn sign(self) -> f64 {
        if self == Self::Above { 1.0 } else { -1.0 }
    }
}
