//! The measure of a polygon in the plane, with or without holes.

use super::face::HINT;
use super::flat::{Flat, Shadow};
use super::traits::{Interior, Measure};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::input::access::collect_loop;
use crate::geometry::polygons::polygon::Shape;
use crate::geometry::polygons::rings::Rings;
use crate::geometry::polygons::triangulation::Tangle;
use crate::geometry::primitives::vector::Point;
use crate::{Context, MAX_CORNERS, Points, Polyhedron, Result};

/// The last polygon, with the scratch memory to load the next.
#[derive(Default)]
pub struct Region {
    /// Those of the last edges that were loaded.
    pub rings: Rings,
    /// It has the rings of three corners or more.
    flat: Flat,
    ring: Vec<Point>,
    area: f64,
}

impl Region {
    /// The region that edges enclose by the even-odd rule.
    pub fn load(&mut self, edges: &Polyhedron, context: &mut Context) -> Result<()> {
        self.rings.trace(edges)?;
        let rings = std::mem::take(&mut self.rings);
        let outcome = self.load_rings((&rings.corners).into(), rings.stops.iter().copied(), context);
        self.rings = rings;
        outcome
    }

    /// The region inside an odd number of rings. Each ring stops before its entry of `ring_ends`.
    pub fn load_rings(
        &mut self,
        vertices: Points<2>,
        ring_ends: impl Iterator<Item = usize>,
        context: &mut Context,
    ) -> Result<()> {
        context.poll()?;
        self.read(vertices, ring_ends)?;
        let shape = self.flat.cut(context)?;
        if let Some(tangle) = self.flat.outline.tangle() {
            return self.refuse(tangle);
        }
        self.area = if shape == Shape::Planar { self.flat.weigh(false)? } else { 0.0 };
        if self.area == 0.0 {
            let count = vertices.len();
            fail!(NoVolume, "the polygon of {count} vertices has no area: it is no wider than rounding");
        }
        Ok(())
    }

    /// Finds the signs of the rings that [`Self::load`] has traced.
    pub fn orient(&mut self, context: &mut Context) -> Result<()> {
        let Self { rings, flat, area, .. } = self;
        rings.orient(*area, |point| context.poll().and_then(|()| flat.shadow()?.contains(point)))
    }

    pub fn corners(&self) -> &[Point] {
        &self.flat.corners
    }

    pub fn measure(&mut self) -> &mut dyn Measure {
        &mut self.flat
    }

    /// The same region as a polytope, with its edges.
    pub fn shadow(&mut self) -> Result<&mut Shadow> {
        self.flat.shadow()
    }

    pub fn area(&self) -> f64 {
        self.area
    }

    fn read(&mut self, vertices: Points<2>, ring_ends: impl Iterator<Item = usize>) -> Result<()> {
        if vertices.len() > MAX_CORNERS {
            fail!(TooLarge, "the polygon has {} vertices; the limit is {MAX_CORNERS}", vertices.len());
        }
        self.flat.corners.clear();
        self.flat.ring_ends.clear();
        let mut start = 0;
        for end in ring_ends {
            let lifted = (start..end).map(|index| match vertices.get(index) {
                [x, y] if x.is_finite() && y.is_finite() => Ok([x + 0.0, y + 0.0, 0.0]),
                [x, y] => fail!(NotFinite, "the polygon's vertex ({x}, {y}) is not finite"),
            });
            collect_loop(lifted, &mut self.ring)?;
            if self.ring.len() >= 3 {
                self.flat.corners.make_room(self.ring.len())?;
                self.flat.corners.extend(&self.ring);
                self.flat.ring_ends.try_push(self.flat.corners.len())?;
            }
            start = end;
        }
        Ok(())
    }

    #[cold]
    fn refuse<T>(&self, tangle: Tangle) -> Result<T> {
        let side = |from: usize| {
            let ring = self.flat.ring_ends.partition_point(|&end| end <= from);
            let first = ring.checked_sub(1).map_or(0, |before| self.flat.ring_ends[before]);
            let to = if from + 1 < self.flat.ring_ends[ring] { from + 1 } else { first };
            let [a, b] =
                [from, to].map(|corner| (self.flat.corners[corner][0], self.flat.corners[corner][1]));
            format!("from {a:?} to {b:?}")
        };
        match tangle {
            Tangle::Crossing([i, j]) => {
                fail!(
                    SelfIntersection,
                    "the polygon crosses itself, at its sides {} and {}",
                    side(i),
                    side(j)
                )
            }
            Tangle::Overlap([i, _]) => {
                let hint = if self.flat.ring_ends.len() == 1 {
                    HINT
                } else {
                    "rings may not overlap in part, or repeat"
                };
                fail!(
                    SelfIntersection,
                    "the polygon goes twice or backward around the region beside its side {}; {hint}",
                    side(i)
                )
            }
        }
    }
}
