//! What a measure is made of, as far as a weight that is no polynomial needs to know.

use crate::geometry::primitives::vector::{Point, Vector};

/// A segment, a triangle or a tetrahedron.
#[derive(Clone, Copy)]
pub struct FlatSimplex {
    /// The first `dimension + 1` count.
    pub corners: [Point; 4],
    pub dimension: usize,
    /// Its length, area or volume, which is positive.
    pub size: f64,
    /// The normal that the measure's dense rule gives to its nodes, if any.
    pub normal: Option<Point>,
}

impl FlatSimplex {
    pub fn new(corners: &[Point], size: f64, normal: Option<Point>) -> Self {
        let dimension = corners.len() - 1;
        Self { corners: [0, 1, 2, 3].map(|corner| corners[corner.min(dimension)]), dimension, size, normal }
    }
}

/// The solid within closed outward triangles. Its corners are `anchor + offsets`, without rounding.
#[derive(Clone, Copy)]
pub struct TriangleSolid<'a> {
    pub anchor: Vector,
    pub offsets: &'a [Point],
    pub triangles: &'a [[u32; 3]],
    pub volume: f64,
}

pub enum Makeup<'a> {
    /// It is curved, or known only by its nodes.
    Unknown,
    /// It fills its bounds.
    Cuboid,
    /// It has an interior.
    Solid(TriangleSolid<'a>),
    /// Simplices of one dimension that do not overlap. They, its bounds and its dense rule are offsets from `anchor`.
    /// If it lies in a plane with the normal `shadow`, any interior is its shadow along the axis nearest to that.
    Simplices { anchor: Vector, shadow: Option<Vector> },
}

impl Makeup<'_> {
    /// Simplices in the caller's coordinates.
    pub const SIMPLICES: Self = Self::Simplices { anchor: Vector::new(0.0, 0.0, 0.0), shadow: None };
}
