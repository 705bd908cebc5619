//! The measures of a solid.

/// What [`validate`](crate::validate) finds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Properties {
    /// The volume.
    pub volume: f64,
    /// The area where the solid meets the outside. Faces that touch each other do not count there.
    pub area: f64,
    /// The centre of mass.
    pub centroid: [f64; 3],
    /// The tensor of inertia about the centroid, at density 1. Being a fifth power of lengths, it overflows or
    /// underflows before the volume does.
    pub inertia: [[f64; 3]; 3],
    /// The largest distance between two points of the solid.
    pub diameter: f64,
    /// The lowest corner of the axis-parallel box.
    pub low: [f64; 3],
    /// Its highest corner.
    pub high: [f64; 3],
}
