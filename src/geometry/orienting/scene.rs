//! What the steps of orienting share: the surface, the triangles to search, and the faults that they can find.

use std::ops::Range;

use crate::geometry::closing::edges::Edges;
use crate::geometry::closing::surface::Surface;
use crate::geometry::input::loops::Loops;
use crate::geometry::primitives::vector::{Point, Vector, normal_of};
use crate::geometry::search::casting::{Line, LineCaster};
use crate::geometry::search::tree::Items;
use crate::numerics::simd::Isa;

/// Why a closed surface has no orientation. The numbers are those of faces of the loops.
#[derive(Clone, Copy)]
pub enum OrientationFault {
    /// A face that crosses others, and one of those if it is known.
    Crossing(u32, Option<u32>),
    /// A face whose inner side could not be told.
    Undecided(u32),
}

/// What is to be oriented.
#[derive(Clone, Copy)]
pub struct ClosedSurface<'a> {
    pub isa: Isa,
    pub loops: &'a Loops,
    pub surface: &'a Surface,
    pub edges: &'a Edges,
    /// The points in a round frame.
    pub local: &'a [Point],
    pub tolerances: Tolerances,
}

/// Distances along each local axis.
#[derive(Clone, Copy)]
pub struct Tolerances {
    /// Nothing thicker than this may drop out.
    pub rounding: Vector,
    /// Faces so near only touch. It exceeds `rounding` in the repair of coarse data.
    pub touching: Vector,
    /// Faces so near may be one face that was given twice.
    pub uncertainty: Vector,
}

/// What the search for contacts knows about a triangle.
#[derive(Clone, Copy)]
pub struct Facet {
    pub face: u32,
    /// Bit k is set if the side opposite corner k cuts across the face.
    pub diagonals: u8,
    /// Whether it may meet other triangles of its own face.
    pub tangled: bool,
}

/// Triangles to search, and the distance along each axis within which they touch.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub items: Items<'a>,
    pub caster: &'a LineCaster,
    pub facets: &'a [Facet],
    pub tolerance: Vector,
    /// As in [`Tolerances`].
    pub uncertainty: Vector,
    /// The typical extent of a triangle along each axis, up to a factor.
    pub grain: Vector,
}

impl Scene<'_> {
    /// The places of a face's triangles.
    pub fn triangles_of(&self, face: u32) -> Range<usize> {
        let start_of = |face: u32| self.facets.partition_point(|facet| facet.face < face);
        start_of(face)..start_of(face + 1)
    }

    /// One of a sequence of lines through a point of a triangle. They follow the grain, since a line across it would
    /// meet most bodies of a long row.
    pub fn aim(&self, triangle: usize, point: Vector, attempt: usize) -> Line {
        let axis = normal_of(&self.items.corners(triangle)).component_mul(&self.grain).iamax();
        Line::through(point, Line::oblique(point, axis, attempt).direction().component_mul(&self.grain))
    }

    /// In the steps of [`Effort`](crate::geometry::search::effort::Effort).
    pub fn cost_of_line(&self, crossings: usize) -> usize {
        12 + 2 * crossings
    }

    /// How far the tolerance can change a point's product with `direction`.
    #[inline(always)]
    pub fn tolerance_along(&self, direction: Vector) -> f64 {
        direction.abs().dot(&self.tolerance)
    }
}
