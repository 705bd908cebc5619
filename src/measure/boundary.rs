//! The flat facets around a region.

use crate::geometry::primitives::vector::Point;

/// Places of points. The facets close up; some may have no size, or cancel others.
#[derive(Clone, Copy)]
pub enum Facets<'a> {
    /// They turn outward.
    Triangles(&'a [[u32; 3]]),
    /// In the plane z = 0, with the inside to their left.
    Edges(&'a [[u32; 2]]),
}

/// The boundary as it steers candidates and nodes. No rule's exactness rests on it, so that of a curved region may be
/// an approximation.
#[derive(Clone, Copy)]
pub struct Boundary<'a> {
    /// In the caller's coordinates.
    pub points: &'a [Point],
    /// The same points in the region's frame.
    pub local_points: &'a [Point],
    pub facets: Facets<'a>,
}

impl<'a> Boundary<'a> {
    /// The number of facets, which the cost of a query goes by.
    pub fn len(&self) -> usize {
        match self.facets {
            Facets::Triangles(triangles) => triangles.len(),
            Facets::Edges(edges) => edges.len(),
        }
    }

    /// None in the plane.
    pub fn triangles(&self) -> &'a [[u32; 3]] {
        if let Facets::Triangles(triangles) = self.facets { triangles } else { &[] }
    }
}
