//! Closes the gaps that rounding leaves: copies of a vertex, and vertices that hang on another face's side.

use super::edges::{Edges, Side};
use super::surface::Surface;
use crate::base::memory::Grow;
use crate::geometry::input::loops::Loops;
use crate::geometry::input::table::{IndexTable, hash_of};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::geometry::search::tree::{Items, Tree};
use crate::{Context, Result};

/// The side of a cell of the welding grid, in tolerances. Few points are near a border of theirs.
const CELL: f64 = 32.0;

/// Which vertices and edges a repair may touch, and how far apart they may be along each axis.
#[derive(Clone, Copy)]
pub struct Reach {
    pub tolerance: Vector,
    /// All of them, not only those of open edges.
    pub everywhere: bool,
}

#[derive(Default)]
pub struct Repair {
    loose: Vec<bool>,
    leaders: Vec<u32>,
    /// For each leader, its first copy, and the number of its copies with itself.
    tallies: Vec<(u32, u32)>,
    /// The loose vertices, as items of the tree.
    hanging: Vec<[u32; 3]>,
    tree: Tree,
    /// The vertices on one edge, with their shares of the way along it.
    stops: Vec<(f64, u32)>,
    pieces: Vec<Side>,
}

impl Repair {
    fn mark_loose(&mut self, loops: &Loops, edges: &Edges, reach: Reach) -> Result<()> {
        self.loose.refill(loops.names.len(), reach.everywhere)?;
        edges.open().flat_map(|side| [side.from, side.to]).for_each(|id| self.loose[id as usize] = true);
        Ok(())
    }

    /// Merges vertices that differ by rounding into their mean, and tells whether there were any.
    ///
    /// Neighbours that merge both stay in their loop, so that its apex does not move.
    pub fn weld(
        &mut self,
        loops: &mut Loops,
        edges: &Edges,
        reach: Reach,
        table: &mut IndexTable,
        context: &mut Context,
    ) -> Result<bool> {
        self.mark_loose(loops, edges, reach)?;
        let (points, count) = (&mut loops.points, self.loose.len());
        self.leaders.assign(0..count as u32)?;
        table.reset(count)?;
        let (origin, per_cell) = (Vector::from(points[0]), (reach.tolerance * CELL).map(f64::recip));
        let mut merged = false;
        for id in (0..count).filter(|&id| self.loose[id]) {
            context.poll_at(id)?;
            let point = Vector::from(points[id]);
            let place = (point - origin).component_mul(&per_cell).add_scalar(0.381_966);
            let cell = |shift: f64| place.map(|x| (x + shift).floor() as i64);
            let key = |x: i64, y: i64, z: i64| hash_of([x as u64, y as u64, z as u64]);
            let near = |other: usize| (Vector::from(points[other]) - point).abs() <= reach.tolerance;
            let (low, own, high) = (cell(-1.25 / CELL), cell(0.0), cell(1.25 / CELL));
            let around = (low.x..=high.x).flat_map(|x| (low.y..=high.y).map(move |y| (x, y)));
            let mut keys = around.flat_map(|(x, y)| (low.z..=high.z).map(move |z| key(x, y, z)));
            let leader = keys.find_map(|key| table.find(key, near).ok());
            if let Some(leader) = leader.or_else(|| table.find_or_add(key(own.x, own.y, own.z), id, near)) {
                (self.leaders[id], merged) = (leader as u32, true);
            }
        }
        if merged {
            self.move_to_means(points)?;
            loops.faces.iter().flat_map(|face| face.corners()).for_each(|corner| {
                loops.corners[corner] = self.leaders[loops.corners[corner] as usize];
            });
            loops.cancel_pairs(table)?;
            loops.sweep()?;
        }
        Ok(merged)
    }

    /// Moves each leader to the mean of its copies. The first copy's place holds the sum of their offsets.
    fn move_to_means(&mut self, points: &mut [Point]) -> Result<()> {
        self.tallies.refill(self.leaders.len(), (0, 1))?;
        for (id, &leader) in self.leaders.iter().enumerate().filter(|&(id, &leader)| leader as usize != id) {
            let (holder, copies) = &mut self.tallies[leader as usize];
            let mut sum = Vector::from(points[id]) - Vector::from(points[leader as usize]);
            match copies {
                1 => *holder = id as u32,
                _ => sum += Vector::from(points[*holder as usize]),
            }
            points[*holder as usize] = sum.into();
            *copies += 1;
        }
        for (id, &(holder, copies)) in self.tallies.iter().enumerate().filter(|(_, tally)| tally.1 > 1) {
            points[id] =
                (Vector::from(points[id]) + Vector::from(points[holder as usize]) / f64::from(copies)).into();
        }
        Ok(())
    }

    /// Splits edges at the vertices that lie on them, and seals each gap with slivers. The faces stay as they are.
    ///
    /// `local` are the points in a round frame, and `local_tolerance` covers the tolerance there.
    #[allow(clippy::too_many_arguments)]
    pub fn split(
        &mut self,
        loops: &Loops,
        (local, local_tolerance): (&[Point], f64),
        reach: Reach,
        edges: &mut Edges,
        surface: &mut Surface,
        table: &mut IndexTable,
        context: &mut Context,
    ) -> Result<()> {
        self.mark_loose(loops, edges, reach)?;
        self.hanging.assign((0..self.loose.len() as u32).map(|id| [id; 3]))?;
        self.hanging.retain(|item| self.loose[item[0] as usize]);
        self.tree.build(Items { points: local, triangles: &self.hanging })?;
        self.pieces.clear();
        let per_tolerance = reach.tolerance.map(f64::recip);
        for index in 0..edges.rings.len() {
            context.poll_at(index)?;
            let ring = edges.rings[index];
            let first @ Side { from, to, .. } = edges.sides[ring.0 as usize];
            self.stops.clear();
            if reach.everywhere || ring.1 % 2 == 1 {
                edges.split.try_push(first.key())?;
                let start = Vector::from(loops.points[from as usize]);
                let offset =
                    |id: u32| (Vector::from(loops.points[id as usize]) - start).component_mul(&per_tolerance);
                let (along, segment) = (offset(to), [from, to, to].map(|id| local[id as usize].into()));
                self.tree.near(segment, 2.0 * local_tolerance, |item| {
                    let id = self.hanging[item][0];
                    let share = offset(id).dot(&along) / along.norm_squared();
                    let between = id != from && id != to && share > 0.0 && share < 1.0;
                    if between && (offset(id) - along * share).amax() <= 1.0 {
                        self.stops.try_push((share, id))?;
                    }
                    Result::Ok(())
                })?;
                self.stops.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            }
            self.stops.try_push((1.0, to))?;
            for side in edges.members(ring).map(|side| edges.sides[side]) {
                let (forward, mut last) = (side.from == from, from);
                for &(_, stop) in &self.stops {
                    let (a, b) = if forward { (last, stop) } else { (stop, last) };
                    self.pieces.try_push(Side::new(a, b, side.face))?;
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
        edges.link(loops.names.len(), table)
    }
}
