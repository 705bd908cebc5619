//! Closes narrow gaps: between copies of a vertex, and between a vertex and another face's side that it hangs on.

use super::edges::{Edges, FaceSide};
use super::surface::Surface;
use crate::base::memory::Grow;
use crate::geometry::input::loops::Loops;
use crate::geometry::input::table::{IndexTable, hash_of};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::geometry::search::tree::{Items, Tree};
use crate::space::frame::Frame;
use crate::{Context, Result};

/// The side of a cell of the welding grid, in tolerances. Few points are near a border of theirs.
const CELL: f64 = 32.0;

/// What may be joined, and how far apart it may be along each axis.
#[derive(Clone, Copy)]
pub struct Reach {
    pub rounding: Vector,
    /// Beyond rounding. It does not apply to the ends of an edge that is no longer: such an edge, like those around a
    /// thin sheet, shows that its ends are distinct.
    pub uncertainty: Vector,
    /// Whether closed edges are looked at too. Four faces along one line can pair up wrongly, and so seem closed, until
    /// it is divided alike for all of them.
    pub everywhere: bool,
}

impl Reach {
    fn total(self) -> Vector {
        self.rounding + self.uncertainty
    }
}

#[derive(Default)]
pub struct Welder {
    table: IndexTable,
    loose: Vec<bool>,
    /// The ends of the edges that are no longer than the uncertainty.
    is_detail: Vec<bool>,
    /// For each vertex, the first of its copies.
    leaders: Vec<u32>,
    /// For each leader, the sum of its copies' offsets from it, and their number with itself.
    tallies: Vec<(Vector, u32)>,
    /// The vertices in a round frame, and the loose ones as items of the tree.
    local: Vec<Point>,
    hanging: Vec<[u32; 3]>,
    tree: Tree,
    /// The vertices on one edge, with their shares of the way along it.
    stops: Vec<(f64, u32)>,
    pieces: Vec<FaceSide>,
}

impl Welder {
    fn mark_loose(&mut self, loops: &Loops, edges: &Edges, reach: Reach) -> Result<()> {
        self.loose.refill(loops.names.len(), reach.everywhere)?;
        edges.open().flat_map(|side| [side.from, side.to]).for_each(|id| self.loose[id as usize] = true);
        self.is_detail.refill(loops.names.len(), false)?;
        let point = |id: u32| Vector::from(loops.points[id as usize]);
        let given = edges.sides.iter().filter(|side| !loops.faces[side.face as usize].is_cap);
        for side in given.filter(|side| (point(side.to) - point(side.from)).abs() <= reach.uncertainty) {
            (self.is_detail[side.from as usize], self.is_detail[side.to as usize]) = (true, true);
        }
        Ok(())
    }

    /// Finds the vertices that are within reach of another, and tells whether there are any.
    pub fn find_copies(
        &mut self,
        loops: &Loops,
        edges: &Edges,
        reach: Reach,
        context: &mut Context,
    ) -> Result<bool> {
        self.mark_loose(loops, edges, reach)?;
        let (points, count, table) = (&loops.points, self.loose.len(), &mut self.table);
        self.leaders.assign(0..count as u32)?;
        self.tallies.refill(count, (Vector::zeros(), 1))?;
        table.reset(count)?;
        let (origin, per_cell) = (Vector::from(points[0]), (reach.total() * CELL).map(f64::recip));
        let mut has_copies = false;
        for id in (0..count).filter(|&id| self.loose[id] && !self.is_detail[id]) {
            context.poll_at(id)?;
            let point = Vector::from(points[id]);
            let place = (point - origin).component_mul(&per_cell).add_scalar(0.381_966);
            let cell = |shift: f64| place.map(|x| (x + shift).floor() as i64);
            let key = |x: i64, y: i64, z: i64| hash_of([x as u64, y as u64, z as u64]);
            let near = |other: usize| (Vector::from(points[other]) - point).abs() <= reach.total();
            let (low, own, high) = (cell(-1.25 / CELL), cell(0.0), cell(1.25 / CELL));
            let around = (low.x..=high.x).flat_map(|x| (low.y..=high.y).map(move |y| (x, y)));
            let mut keys = around.flat_map(|(x, y)| (low.z..=high.z).map(move |z| key(x, y, z)));
            let leader = keys.find_map(|key| table.find(key, near).ok());
            if let Some(leader) = leader.or_else(|| table.find_or_add(key(own.x, own.y, own.z), id, near)) {
                (self.leaders[id], has_copies) = (leader as u32, true);
                self.tallies[leader].0 += point - Vector::from(points[leader]);
                self.tallies[leader].1 += 1;
            }
        }
        Ok(has_copies)
    }

    /// Where [`Self::merge_copies`] will put a vertex: at the mean of its copies.
    pub fn destination(&self, loops: &Loops, id: u32) -> Vector {
        let leader = self.leaders[id as usize] as usize;
        let (offsets, copies) = self.tallies[leader];
        Vector::from(loops.points[leader]) + offsets / f64::from(copies)
    }

    /// Neighbours that merge both stay in their loop, so that its apex does not move.
    pub fn merge_copies(&mut self, loops: &mut Loops) -> Result<()> {
        for id in (0..self.leaders.len()).filter(|&id| self.tallies[id].1 > 1) {
            loops.points[id] = self.destination(loops, id as u32).into();
        }
        loops.faces.iter().flat_map(|face| face.corners()).for_each(|corner| {
            loops.corners[corner] = self.leaders[loops.corners[corner] as usize];
        });
        loops.cancel_pairs(&mut self.table)?;
        loops.sweep()
    }

    /// Splits edges at the vertices that lie on them, and seals each gap with slivers. The faces stay as they are, and
    /// no vertex moves. `frame` makes the solid round.
    pub fn seal(
        &mut self,
        loops: &Loops,
        frame: &Frame,
        reach: Reach,
        edges: &mut Edges,
        surface: &mut Surface,
        context: &mut Context,
    ) -> Result<()> {
        self.mark_loose(loops, edges, reach)?;
        self.local.assign(loops.vertices().iter().map(|&point| frame.to_local(point)))?;
        self.hanging.assign((0..self.loose.len() as u32).map(|id| [id; 3]))?;
        self.hanging.retain(|item| self.loose[item[0] as usize]);
        self.tree.build(Items { points: &self.local, triangles: &self.hanging })?;
        self.pieces.clear();
        for index in 0..edges.rings.len() {
            context.poll_at(index)?;
            let ring = edges.rings[index];
            let first @ FaceSide { from, to, .. } = edges.sides[ring.0 as usize];
            self.stops.clear();
            if reach.everywhere || ring.1 % 2 == 1 {
                self.find_stops(loops, frame, [from, to], reach)?;
                // Within the uncertainty, vertices are passed over, so edges may overlap without sharing rings.
                if reach.uncertainty == Vector::zeros() {
                    edges.split.try_push(first.key())?;
                }
            }
            self.stops.try_push((1.0, to))?;
            for side in edges.members(ring).map(|side| edges.sides[side]) {
                let (forward, mut last) = (side.from == from, from);
                // A cap was fitted to edges that had been split already.
                let first_stop =
                    if loops.faces[side.face as usize].is_cap { self.stops.len() - 1 } else { 0 };
                for &(_, stop) in &self.stops[first_stop..] {
                    let (a, b) = if forward { (last, stop) } else { (stop, last) };
                    self.pieces.try_push(FaceSide::new(a, b, side.face))?;
                    if last != from {
                        surface.triangles.try_push([from, a, b])?;
                        surface.sealed_faces.try_push(side.face)?;
                    }
                    last = stop;
                }
            }
        }
        edges.split.sort_unstable();
        std::mem::swap(&mut edges.sides, &mut self.pieces);
        edges.link(loops.names.len(), &mut self.table)
    }

    /// Finds the loose vertices on an edge, in order.
    fn find_stops(&mut self, loops: &Loops, frame: &Frame, [from, to]: [u32; 2], reach: Reach) -> Result<()> {
        let (start, per_reach) = (Vector::from(loops.points[from as usize]), reach.total().map(f64::recip));
        let offset = |id: u32| (Vector::from(loops.points[id as usize]) - start).component_mul(&per_reach);
        let (along, segment) = (offset(to), [from, to, to].map(|id| self.local[id as usize].into()));
        let rounding = reach.rounding.component_mul(&per_reach);
        self.tree.near(segment, 2.0 * (frame.matrix.abs() * reach.total()).max(), |item| {
            let id = self.hanging[item][0];
            let share = offset(id).dot(&along) / along.norm_squared();
            let (aside, is_between) =
                ((offset(id) - along * share).abs(), id != from && id != to && share > 0.0 && share < 1.0);
            let is_apart = !self.is_detail[id as usize] && share.min(1.0 - share) * along.amax() > 1.0;
            if is_between && (aside <= rounding || (is_apart && aside.max() <= 1.0)) {
                self.stops.try_push((share, id))?;
            }
            Result::Ok(())
        })?;
        self.stops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Ok(())
    }
}
