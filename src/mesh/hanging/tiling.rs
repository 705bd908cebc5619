//! Finds the *tiles* of a coarse face, which are the free faces of other cells that lie on it, and the rest that they
//! leave uncovered.
//!
//! The rim of that rest is the coarse face's, less those of the tiles. If it is empty, or makes loops that all turn as
//! the coarse face does, then tiles and loops cover that face exactly once.

use super::Replacements;
use super::nodes::{HangingNodes, MOST_AT_VERTEX, OwnedEdge};
use super::outline::{Outline, doubled_area};
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Vector, bounds_of, extent};
use crate::mesh::lists::{Lists, sides_of};
use crate::mesh::tolerance::{Vertices, WIDEST_GAP};
use crate::{Context, Result};

/// A face that only one cell has.
#[derive(Clone, Copy)]
pub struct FreeFace {
    pub face: usize,
    pub cell: usize,
}

/// In `Tiler::last_tried`, a face that has been matched.
const MATCHED: usize = usize::MAX;

/// Numbers of faces are places among the free ones.
pub struct Tiler<'a> {
    vertices: &'a Vertices<'a>,
    faces: &'a Lists,
    cells: &'a Lists,
    free: &'a [FreeFace],
    bounds: Vec<Bounds>,
    at_vertex: Lists,
    /// For each face, the last coarse one that it was tried on.
    last_tried: Vec<usize>,
    outline: Outline,
    tiles: Vec<usize>,
    /// The sides of the rest, which lies to their left.
    rim: Vec<OwnedEdge>,
    rim_nodes: HangingNodes,
}

impl<'a> Tiler<'a> {
    pub fn new(
        vertices: &'a Vertices,
        faces: &'a Lists,
        cells: &'a Lists,
        free: &'a [FreeFace],
    ) -> Result<Self> {
        let (count, mut bounds, mut last_tried) = (vertices.points.len(), Vec::new(), Vec::new());
        let corners = |free: &FreeFace| faces.get(free.face).iter().copied();
        bounds.assign(free.iter().map(|own| bounds_of(corners(own).map(|at| vertices.at(at).into()))))?;
        last_tried.assign(0..free.len())?;
        let pairs = (0..).zip(free).flat_map(|(face, own)| corners(own).map(move |at| (at as usize, face)));
        let at_vertex = Lists::grouped(count, pairs.filter(|&(vertex, _)| vertex < count))?;
        let (outline, tiles, rim, rim_nodes) = Default::default();
        Ok(Self {
            vertices,
            faces,
            cells,
            free,
            bounds,
            at_vertex,
            last_tried,
            outline,
            tiles,
            rim,
            rim_nodes,
        })
    }

    /// Notes the pieces of each face that has tiles.
    pub fn tile_all(&mut self, replacements: &mut Replacements, context: &mut Context) -> Result<()> {
        for coarse in 0..self.free.len() {
            context.poll_at(coarse)?;
            if self.last_tried[coarse] == MATCHED || !self.find_tiles(coarse, context)? {
                continue;
            }
            self.find_rim(coarse, context)?;
            let Some(rest) = self.trace_rest(coarse)? else { continue };
            let face = self.free[coarse].face;
            for &tile in &self.tiles {
                replacements.pieces.try_push((face, self.free[tile].face as i64))?;
                self.last_tried[tile] = MATCHED;
            }
            self.last_tried[coarse] = MATCHED;
            (0..rest.len()).try_for_each(|part| replacements.add_new(self.faces, face, rest.get(part)))?;
        }
        Ok(())
    }

    fn corners(&self, face: usize) -> &'a [i64] {
        self.faces.get(self.free[face].face)
    }

    /// Spreads from the corners of the coarse face over those of its tiles, and tells whether it has any.
    fn find_tiles(&mut self, coarse: usize, context: &mut Context) -> Result<bool> {
        let ([low, high], cell) = (self.bounds[coarse], self.free[coarse].cell);
        let slack = WIDEST_GAP * extent([low, high]).max();
        let fits = |[from, to]: Bounds| (0..3).all(|k| from[k] >= low[k] - slack && to[k] <= high[k] + slack);
        let (mut next, mut reached, mut is_loaded) = (Some(coarse), 0, false);
        self.tiles.clear();
        while let Some(face) = next {
            context.poll_at(reached)?;
            for vertex in self.corners(face).iter().map(|&vertex| vertex as usize) {
                if vertex >= self.at_vertex.len() {
                    return Ok(false);
                }
                let star = self.at_vertex.span(vertex);
                for entry in if star.len() <= MOST_AT_VERTEX { star } else { 0..0 } {
                    let other = self.at_vertex.items[entry] as usize;
                    let is_new = self.last_tried[other] != coarse && self.last_tried[other] != MATCHED;
                    if !fits(self.bounds[other]) || self.free[other].cell == cell || !is_new {
                        continue;
                    }
                    self.last_tried[other] = coarse;
                    if !is_loaded && !self.outline.load(self.vertices, self.corners(coarse))? {
                        return Ok(false);
                    }
                    is_loaded = true;
                    if self.is_tile(other) {
                        self.tiles.try_push(other)?;
                    }
                }
            }
            (next, reached) = (self.tiles.get(reached).copied(), reached + 1);
        }
        Ok(!self.tiles.is_empty() && !self.is_crack(coarse))
    }

    fn mean<'c>(&self, corners: impl Iterator<Item = &'c i64> + Clone) -> Vector {
        let count = corners.clone().count() as f64;
        corners.map(|&corner| self.outline.local(self.vertices.at(corner))).sum::<Vector>() / count
    }

    fn is_tile(&self, face: usize) -> bool {
        let corners = self.corners(face);
        // The corners alone would also admit a face in a bay of the outline, or one that has shrunk to a line.
        corners.iter().all(|&corner| self.outline.holds(self.vertices, corner))
            && self.outline.encloses(self.mean(corners.iter()).xy())
            && self.turn(corners) != 0.0
    }

    /// Positive if a loop turns as the coarse face does, negative if the other way, and zero if its shadow has no area.
    fn turn(&self, corners: &[i64]) -> f64 {
        let area = doubled_area(self.vertices, corners).dot(&self.outline.normal());
        let sides = sides_of(corners).map(|[a, b]| (self.vertices.at(b) - self.vertices.at(a)).norm());
        let perimeter: f64 = sides.sum();
        if self.vertices.closes(area.abs() / perimeter, perimeter) { 0.0 } else { area }
    }

    /// Whether a tile has a vertex of its own at a corner of the coarse face.
    fn is_crack(&self, coarse: usize) -> bool {
        let (own, at) = (self.corners(coarse), |vertex: &i64| self.vertices.at(*vertex));
        let mut others = self.tiles.iter().flat_map(|&tile| self.corners(tile)).filter(|v| !own.contains(v));
        others.any(|v| own.iter().any(|c| self.vertices.closes((at(v) - at(c)).norm(), self.outline.width)))
    }

    fn find_rim(&mut self, coarse: usize, context: &mut Context) -> Result<()> {
        self.rim.clear();
        for &owner in std::iter::once(&coarse).chain(&self.tiles) {
            let corners = self.corners(owner);
            let is_reversed = owner != coarse && self.turn(corners) > 0.0;
            for [a, b] in sides_of(corners).filter(|[a, b]| a != b) {
                self.rim.try_push(OwnedEdge { ends: if is_reversed { [b, a] } else { [a, b] }, owner })?;
            }
        }
        cancel(&mut self.rim);
        self.rim_nodes.find(self.vertices, &self.rim, context)?;
        let mut chain = Vec::new();
        for OwnedEdge { ends, owner } in std::mem::take(&mut self.rim) {
            self.rim_nodes.chain(ends, &mut chain)?;
            for piece in chain.windows(2) {
                self.rim.try_push(OwnedEdge { ends: [piece[0], piece[1]], owner })?;
            }
        }
        cancel(&mut self.rim);
        Ok(())
    }

    /// The loops of the rest, unless the tiles overlap. Only a planar face can be covered in part, since the fan of a
    /// loop would leave a warped one.
    fn trace_rest(&mut self, coarse: usize) -> Result<Option<Lists>> {
        let (mut rest, mut is_traced) = (Lists::default(), Vec::new());
        if self.rim.is_empty() {
            return Ok(Some(rest));
        }
        let height = |face: usize| {
            let faces = self.cells.get(self.free[face].cell).iter();
            self.mean(faces.flat_map(|&face| self.faces.get(face as usize))).z
        };
        let own_height = height(coarse);
        if !self.outline.is_planar || !self.tiles.iter().all(|&tile| height(tile) * own_height < 0.0) {
            return Ok(None);
        }
        self.rim.sort_unstable_by_key(|side| side.ends);
        is_traced.refill(self.rim.len(), false)?;
        for first in 0..self.rim.len() {
            let mut side = first;
            while !std::mem::replace(&mut is_traced[side], true) {
                rest.items.try_push(self.rim[side].ends[0])?;
                side = self.leftmost_after(side);
                if side == first {
                    rest.close()?;
                }
            }
        }
        let are_closed = rest.offsets.last() == Some(&(self.rim.len() as i64));
        let is_sound = are_closed && (0..rest.len()).all(|part| self.turn(rest.get(part)) > 0.0);
        Ok(is_sound.then_some(rest))
    }

    /// Where two parts of the rest touch at a vertex, the sharpest turn to the left stays within one.
    fn leftmost_after(&self, side: usize) -> usize {
        let direction = |side: usize| {
            let [a, b] = self.rim[side].ends.map(|end| self.outline.local(self.vertices.at(end)));
            (b - a).xy()
        };
        let (vertex, before) = (self.rim[side].ends[1], direction(side));
        let angle = |&next: &usize| before.perp(&direction(next)).atan2(before.dot(&direction(next)));
        let star = self.rim.partition_point(|next| next.ends[0] < vertex)..self.rim.len();
        let star = star.take_while(|&next| self.rim[next].ends[0] == vertex);
        star.max_by(|a, b| angle(a).total_cmp(&angle(b))).unwrap_or(side)
    }
}

/// Removes the pairs of sides that run against each other.
fn cancel(sides: &mut Vec<OwnedEdge>) {
    sides.sort_unstable_by_key(|&OwnedEdge { ends: [a, b], .. }| (a.min(b), a.max(b)));
    let mut kept = 0_usize;
    for place in 0..sides.len() {
        let [a, b] = sides[place].ends;
        if kept > 0 && sides[kept - 1].ends == [b, a] {
            kept -= 1;
        } else {
            sides[kept] = sides[place];
            kept += 1;
        }
    }
    sides.truncate(kept);
}
