//! The flat facets around a region.

use crate::geometry::primitives::vector::{Point, Vector, corners_of};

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

    /// 2 for edges, and 3 for triangles.
    pub fn variables(&self) -> usize {
        if matches!(self.facets, Facets::Edges(_)) { 2 } else { 3 }
    }

    /// None in the plane.
    pub fn triangles(&self) -> &'a [[u32; 3]] {
        if let Facets::Triangles(triangles) = self.facets { triangles } else { &[] }
    }

    /// The places of a facet's points. An edge has its second one twice.
    #[inline(always)]
    pub(super) fn places(&self, facet: usize) -> [u32; 3] {
        match self.facets {
            Facets::Triangles(triangles) => triangles[facet],
            Facets::Edges(edges) => [0, 1, 1].map(|end| edges[facet][end]),
        }
    }

    #[inline(always)]
    pub(super) fn local_facet(&self, facet: usize) -> LocalFacet {
        LocalFacet {
            corners: corners_of(self.local_points, self.places(facet)),
            is_edge: self.variables() == 2,
        }
    }

    pub(super) fn local_facets(self) -> impl ExactSizeIterator<Item = LocalFacet> {
        (0..self.len()).map(move |facet| self.local_facet(facet))
    }
}

/// A triangle or an edge, in the region's frame.
#[derive(Clone, Copy)]
pub(super) struct LocalFacet {
    pub corners: [Vector; 3],
    is_edge: bool,
}

impl LocalFacet {
    /// The inward normal, times the area or the length.
    #[inline(always)]
    pub fn inward(&self) -> Vector {
        let [a, b, c] = self.corners;
        if self.is_edge { Vector::new(a.y - b.y, b.x - a.x, 0.0) } else { (c - a).cross(&(b - a)) / 2.0 }
    }

    /// The direction that leaves it, within its plane or line, across the side or the end at a corner.
    pub fn beyond(&self, corner: usize, inward: &Vector) -> Vector {
        let (from, to) = (self.corners[corner], self.corners[(corner + 1) % 3]);
        if self.is_edge { from - self.corners[usize::from(corner == 0)] } else { inward.cross(&(to - from)) }
    }
}
