//! The measures of a solid.

/// What [`validate`](crate::validate) finds. In the plane, the volume is the area, and the area is the perimeter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Properties<const D: usize = 3> {
    /// The volume.
    pub volume: f64,
    /// The area where the solid meets the outside. Faces that touch each other do not count there.
    pub area: f64,
    /// The centre of mass.
    pub centroid: [f64; D],
    /// The tensor of inertia about the centroid, at density 1. Being a fifth power of lengths, it overflows or
    /// underflows before the volume does.
    pub inertia: [[f64; D]; D],
    /// The largest distance between two points of the solid.
    pub diameter: f64,
    /// The lowest corner of the axis-parallel box.
    pub low: [f64; D],
    /// Its highest corner.
    pub high: [f64; D],
}

impl<const D: usize> Default for Properties<D> {
    fn default() -> Self {
        let zero = [0.0; D];
        Self {
            volume: 0.0,
            area: 0.0,
            centroid: zero,
            inertia: [zero; D],
            diameter: 0.0,
            low: zero,
            high: zero,
        }
    }
}
