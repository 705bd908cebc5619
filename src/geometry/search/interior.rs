//! The inside of a closed surface: its chords, and the test of one point.
//!
//! Along a line, the winding number starts at 0, rises by 1 where the line enters an outward triangle and falls by 1
//! where it leaves one. A point is inside where that number is 1. Folds, where it is negative or over 1, are left out.

use super::casting::{Crossings, Line, LineCaster};
use super::projection::{Passage, Projection};
use super::tree::Items;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::numerics::simd::{Isa, LANES};
use crate::{Context, Result};

/// Lines tried through one point, five along each axis. All of them graze only if the point is on an edge.
const MOST_LINES: usize = 15;

/// A segment of a line, in local coordinates along it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Chord {
    pub line: u32,
    pub start: f64,
    pub end: f64,
}

/// Outward triangles within about [-1, 1]^3, prepared for queries. Each query takes the triangles that were
/// prepared, and the `margin` along each axis that its answers keep from them.
#[derive(Default)]
pub struct Enclosure {
    pub caster: LineCaster,
    projection: Projection,
    crossings: Crossings,
}

impl Enclosure {
    pub fn prepare(&mut self, isa: Isa, items: Items, context: &mut Context) -> Result<()> {
        self.caster.prepare(isa, items, context)
    }

    /// Appends the interior segments of the lines parallel to `axis`, whose next two coordinates are `lines`.
    /// A line that grazes an edge gives nothing.
    pub fn chords(
        &mut self,
        items: Items,
        margin: Vector,
        axis: usize,
        lines: &[[f64; 2]],
        out: &mut Vec<Chord>,
    ) -> Result<()> {
        let (isa, packed) = (self.caster.isa(), !self.caster.packs.is_empty());
        self.projection.prepare(isa, &self.caster.packs, items.triangles.len(), axis, margin)?;
        out.make_room(lines.len())?;
        for (block, lines) in lines.chunks(LANES).enumerate() {
            let passages = packed.then(|| self.projection.follow(isa, lines));
            for (lane, &at) in lines.iter().enumerate() {
                let line = (block * LANES + lane) as u32;
                match passages.as_ref().map_or(Passage::Unsettled, |passages| passages.of(lane)) {
                    Passage::Nothing => {}
                    Passage::Chord(start, end) => out.try_push(Chord { line, start, end })?,
                    Passage::Unsettled => {
                        let straight = Line { axis, at, slope: [0.0; 2] };
                        if self.caster.cast(items, &straight, margin, &mut self.crossings)? {
                            self.crossings
                                .interior()
                                .try_for_each(|(start, end)| out.try_push(Chord { line, start, end }))?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether a point is inside.
    pub fn encloses(&mut self, items: Items, margin: Vector, point: Point) -> Result<bool> {
        Ok(self.winding_number(items, margin, point)? == Some(1))
    }

    /// How often the surface winds around a point. None if the point is within the margin, or not finite.
    pub fn winding_number(&mut self, items: Items, margin: Vector, point: Point) -> Result<Option<i32>> {
        if !point.iter().all(|x| x.abs() < 1.25) {
            return Ok(point.iter().all(|x| x.is_finite()).then_some(0));
        }
        for attempt in 0..MOST_LINES {
            let axis = attempt % 3;
            let line = match attempt {
                0..3 => Line { axis, at: [point[(axis + 1) % 3], point[(axis + 2) % 3]], slope: [0.0; 2] },
                _ => Line::oblique(Vector::from(point), axis, attempt),
            };
            if self.caster.cast(items, &line, margin, &mut self.crossings)? {
                return Ok(self.crossings.winding_number_at(point[axis]));
            }
        }
        Ok(None)
    }
}
