//! What is inside a solid: chords, depths and the test of one point.

use super::distance::Depth;
use super::solid::Solid;
use super::tree::Items;
use super::vector::{Point, Vector};
use super::walls::Line;
use crate::Result;
use crate::memory::Grow;

/// Lines tried through one point. All of them graze only if the point is on an edge.
const MOST_LINES: usize = 12;

/// What nodes keep from the surface in local coordinates, beyond rounding, so that any inside test agrees.
const CLEARANCE: f64 = 1e-11;

/// A segment of a line, in local coordinates along it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Chord {
    pub line: u32,
    pub start: f64,
    pub end: f64,
}

impl Solid {
    /// Appends the interior segments of the local lines parallel to `axis`, whose next two coordinates are `lines`.
    ///
    /// Every point of a chord is strictly inside, even after `Frame::to_global`. A grazing line gives nothing.
    pub fn chords(&mut self, axis: usize, lines: &[[f64; 2]], out: &mut Vec<Chord>) -> Result<()> {
        self.prepare_walls()?;
        let items = Items { points: &self.local, triangles: self.surface.walls() };
        out.make_room(lines.len())?;
        for (line, &at) in lines.iter().enumerate() {
            if self.walls.cast(
                items,
                &Line { axis, at, slope: [0.0; 2] },
                self.margin + CLEARANCE,
                &mut self.crossings,
            )? {
                for (start, end) in self.crossings.interior() {
                    out.try_push(Chord { line: line as u32, start, end })?;
                }
            }
        }
        Ok(())
    }

    /// For each local point that is strictly inside even after `Frame::to_global`, a lower bound of its local
    /// distance to the surface, about half of it at least. For any other point, 0 or less.
    pub fn depths(&mut self, local: &[Point], out: &mut [f64]) -> Result<()> {
        self.prepare_walls()?;
        if !self.distances_ready {
            let items = Items { points: &self.local, triangles: self.surface.walls() };
            self.distances.prepare(self.isa, items, &self.walls)?;
            self.distances_ready = true;
        }
        let margin = 2.0 * self.margin + CLEARANCE;
        for (&point, out) in local.iter().zip(out) {
            if !in_box(point) {
                *out = -1.0;
                continue;
            }
            let items = Items { points: &self.local, triangles: self.surface.walls() };
            *out = match self.distances.measure(self.isa, items, &self.walls, point) {
                Depth::Signed(depth) => depth - margin,
                Depth::Unsigned(distance) if distance > margin && self.encloses(point)? => distance - margin,
                Depth::Unsigned(distance) => -distance,
            };
        }
        Ok(())
    }

    /// Whether a point in the caller's coordinates is inside, and farther from the surface than rounding.
    pub fn contains(&mut self, point: Point) -> Result<bool> {
        self.prepare_walls()?;
        let local = self.frame().to_local(point);
        Ok(in_box(local) && self.encloses(local)?)
    }

    fn encloses(&mut self, local: Point) -> Result<bool> {
        let items = Items { points: &self.local, triangles: self.surface.walls() };
        for attempt in 0..MOST_LINES {
            let (axis, t) = (attempt % 3, local[attempt % 3]);
            let line = match attempt {
                0 => Line { axis, at: [local[1], local[2]], slope: [0.0; 2] },
                _ => Line::oblique(Vector::from(local), axis, attempt),
            };
            if self.walls.cast(items, &line, self.margin, &mut self.crossings)? {
                return Ok(self.crossings.interior().any(|(start, end)| start < t && t < end));
            }
        }
        Ok(false)
    }

    fn prepare_walls(&mut self) -> Result<()> {
        if !self.walls_ready {
            self.walls.prepare(self.isa, Items { points: &self.local, triangles: self.surface.walls() })?;
            self.walls_ready = true;
        }
        Ok(())
    }
}

/// Whether the point is near the solid's box, and so finite.
fn in_box(local: Point) -> bool {
    local.iter().all(|x| x.abs() < 1.25)
}
