//! One cell of a mesh, in space or in the plane, validated as for a rule.

use super::rings::Rings;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::Measures;
use crate::geometry::Solid;
use crate::geometry::primitives::vector::{Point, Vector, greater};
use crate::geometry::search::diameter::diameter;
use crate::measure::{Measure, Region};
use crate::{Context, Mesh, Result};

/// Up to so many points, comparing all pairs is quicker than a search.
const MOST_FOR_ALL_PAIRS: usize = 96;

/// The rings' area and that of their rule are sums of the same terms in two ways. They differ by more than this share
/// of the terms' sizes only if the two disagree on what is inside.
const AREAS_AGREE_WITHIN: f64 = 1e-6;

/// The largest distance between two of the points.
pub fn diameter_of(points: &[Point], context: &mut Context) -> Result<f64> {
    if points.len() > MOST_FOR_ALL_PAIRS {
        return diameter(points, context);
    }
    let farthest_after = |(place, &point): (usize, &Point)| {
        let squares = points[place + 1..]
            .iter()
            .map(|&other| (Vector::from(other) - Vector::from(point)).norm_squared());
        squares.fold(0.0, greater)
    };
    Ok(points.iter().enumerate().map(farthest_after).fold(0.0, greater).sqrt())
}

/// Scratch memory for a cell, and the last one.
#[derive(Default)]
pub struct LoadedCell {
    pub solid: Solid,
    pub rings: Rings,
    region: Region,
    is_planar: bool,
    /// In the plane.
    centroid: Point,
    corners: Vec<Point>,
}

impl LoadedCell {
    /// Reads and validates the cell at `index`.
    pub fn load(&mut self, mesh: &Mesh, index: usize, context: &mut Context) -> Result<Measures> {
        self.is_planar = mesh.is_planar;
        if mesh.is_planar {
            return self.load_polygon(mesh, index, context);
        }
        self.solid.load(&mesh.cell_at(index)?, context)?;
        Ok(Measures {
            volume: self.solid.volume(),
            mended: self.solid.mended(),
            assumed_cavities: self.solid.assumed_cavities(),
            ..Measures::default()
        })
    }

    fn load_polygon(&mut self, mesh: &Mesh, index: usize, context: &mut Context) -> Result<Measures> {
        self.rings.trace(mesh, index, context)?;
        let rings = &self.rings;
        self.region.load_rings((&rings.corners).into(), rings.stops.iter().copied(), context)?;
        self.corners.assign(rings.corners.iter().map(|&[x, y]| [x, y, 0.0]))?;
        let (origin, area) = (Vector::from(self.corners[0]), self.region.area());
        let (mut shares, mut sizes, mut mean) = (0.0, 0.0, Vector::zeros());
        for side in rings.sides() {
            let [a, b] = side.map(|[x, y]| Vector::new(x, y, 0.0) - origin);
            let share = (a.x * (b.y - a.y) - a.y * (b.x - a.x)) / (2.0 * area);
            (shares, sizes, mean) = (shares + share, sizes + share.abs(), mean + (a + b) * (share / 3.0));
        }
        let excess = (shares - 1.0).abs() - AREAS_AGREE_WITHIN * sizes;
        if excess > 0.0
            && excess * area
                > f64::EPSILON * origin.amax() * self.diameter(context)? * self.corners.len() as f64
        {
            fail!(SelfIntersection, "its rings touch along their edges, so that its inside is in doubt");
        }
        self.centroid = (origin + mean / shares).into();
        Ok(Measures { volume: area, ..Measures::default() })
    }

    pub fn measure(&mut self) -> &mut dyn Measure {
        if self.is_planar { self.region.measure() } else { &mut self.solid }
    }

    /// For each face that the cell lists: 1 if its normal leaves the cell, -1 if it enters, 0 if it does not count.
    pub fn face_signs(&self) -> &[i8] {
        if self.is_planar { &self.rings.signs } else { self.solid.face_signs() }
    }

    pub fn centroid(&self) -> Point {
        if self.is_planar { self.centroid } else { self.solid.centroid() }
    }

    pub fn diameter(&self, context: &mut Context) -> Result<f64> {
        diameter_of(if self.is_planar { &self.corners } else { self.solid.vertices() }, context)
    }
}
