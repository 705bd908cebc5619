//! Cuts the region inside an odd number of rings into triangles between the rings' corners.
//!
//! Rings may turn either way, touch themselves and each other, and run along each other. All that is decided
//! exactly. Only where sides cross does a tolerance come in: a side that passes a corner on the wrong side, but
//! within the tolerance, is led through that corner, and the sweep is repeated. Each such detour replaces a side by
//! two shorter ones, so this comes to an end.

use super::delaunay::{Flipper, seen_from};
use super::sides::Sides;
use super::sweep::Sweep;
pub use super::sweep::Tangle;
use crate::base::memory::Grow;
use crate::{Context, Result};

/// This bounds the time of a refusal. It has sufficed for clipped combs and for quadtrees, rounded in every way.
const MOST_SWEEPS: usize = 24;

/// Scratch memory for triangulations.
#[derive(Default)]
pub struct Triangulation {
    sides: Sides,
    sweep: Sweep,
    flipper: Flipper,
}

impl Triangulation {
    /// Cuts rings of `points`, which should be about 1 across. Each ring stops before its entry of `ring_ends`.
    /// Returns what is wrong with them, if anything.
    pub fn cut(
        &mut self,
        points: impl ExactSizeIterator<Item = [f64; 2]>,
        ring_ends: &[usize],
        tolerance: f64,
        context: &mut Context,
    ) -> Result<Option<Tangle>> {
        self.sides.start(points)?;
        context.poll()?;
        for (ring, &end) in ring_ends.iter().enumerate() {
            self.sides.add_ring(ring, ring.checked_sub(1).map_or(0, |before| ring_ends[before])..end)?;
        }
        self.sweep.start(ring_ends.len())?;
        self.settle(tolerance, context)
    }

    /// As [`Self::cut`], for the region on the left of directed `edges` between the points.
    pub fn cut_left_of(
        &mut self,
        points: impl ExactSizeIterator<Item = [f64; 2]>,
        mut edges: impl Iterator<Item = [usize; 2]>,
        tolerance: f64,
        context: &mut Context,
    ) -> Result<Option<Tangle>> {
        self.sides.start(points)?;
        edges.try_for_each(|corners| self.sides.add_edge(corners))?;
        // As with one ring, no place may be gone around twice.
        self.sweep.start(1)?;
        self.settle(tolerance, context)
    }

    fn settle(&mut self, tolerance: f64, context: &mut Context) -> Result<Option<Tangle>> {
        for sweeps in 1.. {
            context.poll()?;
            self.sweep.run(&mut self.sides, tolerance, context)?;
            if self.sweep.detours.is_empty() {
                self.flipper.improve(&self.sides, &mut self.sweep.fronts.triangles, context)?;
            }
            let Some(tangle) = self.sweep.tangle else { break };
            if self.sweep.detours.is_empty() {
                self.close_thin_regions(tolerance)?;
            }
            if self.sweep.is_hopeless || self.sweep.detours.is_empty() || sweeps == MOST_SWEEPS {
                return Ok(Some(tangle));
            }
            self.take_detours()?;
        }
        Ok(None)
    }

    /// Finds the detours that close regions narrower than `tolerance`. Rounding may have turned one inside out.
    fn close_thin_regions(&mut self, tolerance: f64) -> Result<()> {
        let sides = &mut self.sides;
        sides.segments.retain(|segment| segment.jump != 0);
        sides.segments.sort_unstable_by_key(|segment| [segment.left, segment.right]);
        for (side, _) in (0..).zip(&self.flipper.twins).filter(|(_, twin)| twin.is_none()) {
            let [vertex, a, b] = seen_from(&self.sweep.fronts.triangles, side);
            let ends = [a.min(b), a.max(b)];
            if sides.distance(ends, vertex) <= tolerance
                && let Ok(index) = sides.segments.binary_search_by_key(&ends, |own| [own.left, own.right])
            {
                self.sweep.detours.try_push([index as u32, vertex])?;
            }
        }
        // A segment between two such regions can close only one.
        self.sweep.detours.sort_unstable();
        self.sweep.detours.dedup_by_key(|detour| detour[0]);
        Ok(())
    }

    fn take_detours(&mut self) -> Result<()> {
        let (sides, detours) = (&mut self.sides, &mut self.sweep.detours);
        let along = |[index, vertex]: [u32; 2]| {
            let [left, right] = sides.ends(index);
            sides.way(left, vertex).dot(&sides.way(left, right))
        };
        detours
            .sort_unstable_by(|&a, &b| a[0].cmp(&b[0]).then(along(a).total_cmp(&along(b))).then(a.cmp(&b)));
        for group in detours.chunk_by(|a, b| a[0] == b[0]) {
            let (mut rest, goal) = (group[0][0], sides.ends(group[0][0])[1]);
            for &[_, vertex] in group {
                // The sweep may have shortened the segment since, and a steep one may be reversed by a detour.
                let ends = sides.ends(rest);
                if sides.distance(ends, vertex).is_finite() {
                    let added = sides.split(rest, vertex)?;
                    rest = if ends[1] == goal { added } else { rest };
                }
            }
        }
        Ok(())
    }

    /// Appends the triangles of the region, anticlockwise, as places of the given points.
    pub fn append_triangles(&self, triangles: &mut Vec<[u32; 3]>) -> Result<()> {
        let all = &self.sweep.fronts.triangles;
        triangles.make_room(all.len())?;
        triangles.extend(all.iter().filter(|own| own.winding % 2 != 0).map(|own| self.places(own.vertices)));
        Ok(())
    }

    /// Appends a sliver for each side that was split, and counts them. With those, the boundary of the triangles of
    /// one ring is that ring as given. Slivers are no wider than the tolerance, and may turn either way.
    pub fn append_slivers(&self, triangles: &mut Vec<[u32; 3]>) -> Result<usize> {
        triangles.make_room(self.sides.slivers.len())?;
        triangles.extend(self.sides.slivers.iter().map(|&sliver| self.places(sliver)));
        Ok(self.sides.slivers.len())
    }

    /// The length of the region's boundary.
    pub fn perimeter(&self) -> f64 {
        let boundary = self.sides.segments.iter().filter(|segment| segment.jump % 2 != 0);
        boundary.map(|segment| self.sides.way(segment.left, segment.right).norm()).sum()
    }

    fn places(&self, vertices: [u32; 3]) -> [u32; 3] {
        vertices.map(|vertex| self.sides.corners[vertex as usize])
    }
}
