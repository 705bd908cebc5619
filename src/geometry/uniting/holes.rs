//! The holes of shells, and their caps.

use super::bodies::{Bodies, LooseFace};
use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::closing::edges::{Edges, FaceSide};
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::primitives::vector::{Point, Vector};

/// A loop of edges beyond which a shell does not go on.
pub struct Hole {
    /// In the order in which a face that closes it would have them.
    pub corners: Vec<u32>,
    /// A face beside it.
    pub face: u32,
}

impl Hole {
    fn offsets(&self, points: &[Point]) -> impl Iterator<Item = [Vector; 2]> {
        let offset = |corner: u32| {
            Vector::from(points[corner as usize]) - Vector::from(points[self.corners[0] as usize])
        };
        sides_of(&self.corners).map(move |side| side.map(offset))
    }

    /// The mean of its corners.
    pub fn apex(&self, points: &[Point]) -> Point {
        let sum: Vector = self.offsets(points).map(|side| side[0]).sum();
        (Vector::from(points[self.corners[0] as usize]) + sum / self.corners.len() as f64).into()
    }

    /// The triangles that it would have as a face, given the number of its apex.
    pub fn cap(&self, apex: u32) -> Result<Vec<[u32; 3]>> {
        let count = self.corners.len();
        match self.corners[..] {
            [a, b, c] => collect([[a, b, c]].into_iter()),
            _ => collect((0..count).map(|k| [apex, self.corners[k], self.corners[(k + 1) % count]])),
        }
    }

    /// How far the missing faces may have bulged from the cap: the fan's area over its perimeter, which is half the
    /// radius of a disc.
    pub fn bulge(&self, points: &[Point]) -> f64 {
        let apex = Vector::from(self.apex(points)) - Vector::from(points[self.corners[0] as usize]);
        let perimeter: f64 = self.offsets(points).map(|[a, b]| (b - a).norm()).sum();
        self.offsets(points).map(|[a, b]| ((a - apex) / perimeter).cross(&(b - a)).norm() / 2.0).sum()
    }
}

/// Removes the directed edges that have no length, or cancel against an opposite one of their group. `describe` gives an
/// edge's group and its ends. The rest is sorted by group.
pub fn cancel_opposites<T: Copy, Group: Ord>(edges: &mut Vec<T>, describe: impl Fn(&T) -> (Group, [u32; 2])) {
    let key = |edge: &T| {
        let (group, [from, to]) = describe(edge);
        ((group, from.min(to), from.max(to)), from.cmp(&to))
    };
    edges.retain(|edge| key(edge).1.is_ne());
    edges.sort_unstable_by_key(key);
    let mut kept = 0;
    for place in 0..edges.len() {
        let (edge, direction) = key(&edges[place]);
        if kept > 0 && key(&edges[kept - 1]) == (edge, direction.reverse()) {
            kept -= 1;
        } else {
            (edges[kept], kept) = (edges[place], kept + 1);
        }
    }
    edges.truncate(kept);
}

/// The holes of all shells. No loop passes a vertex twice.
pub fn find_holes(edges: &Edges, bodies: &Bodies, vertices: usize) -> Result<Vec<Hole>> {
    let (mut open, mut holes, mut path) = (Vec::new(), Vec::new(), Vec::<FaceSide>::new());
    for &ring in edges.rings.iter().filter(|&&ring| !bodies.closes(edges, ring)) {
        for side in edges.members(ring).map(|side| edges.sides[side]) {
            let FaceSide { from, to, face, .. } = side;
            open.try_push(if bodies.is_turned(face) { side } else { FaceSide::new(to, from, face) })?;
        }
    }
    cancel_opposites(&mut open, |side| (bodies.shell_of(side.face), [side.from, side.to]));
    let start_of = |side: &FaceSide| (bodies.shell_of(side.face), side.from);
    open.sort_unstable_by_key(|side| (start_of(side), side.to, side.face));
    // For the first side from each start, how many of them have been walked. For each vertex, its place on the path.
    let (mut walked, mut places) = (collect(open.iter().map(|_| 0))?, collect((0..vertices).map(|_| None))?);
    for first in &open {
        let mut start = start_of(first);
        loop {
            let group = open.partition_point(|side| start_of(side) < start);
            let next = walked.get(group).and_then(|count| open.get(group + count));
            let Some(&side) = next.filter(|side| start_of(side) == start) else { break };
            (walked[group], places[side.from as usize], start.1) =
                (walked[group] + 1, Some(path.len()), side.to);
            path.try_push(side)?;
            if let Some(place) = places[side.to as usize] {
                let corners = collect(path.drain(place..).map(|side| side.from))?;
                corners.iter().for_each(|&corner| places[corner as usize] = None);
                holes.try_push(Hole { corners, face: side.face })?;
            }
        }
    }
    Ok(holes)
}

/// Tells for each face whether its shell is open and only repeats earlier faces, and takes such shells' holes away.
pub fn leave_out_copies(holes: &mut Vec<Hole>, bodies: &Bodies, faces: &[LooseFace]) -> Result<Vec<bool>> {
    let (mut is_spare, mut order) = (collect(faces.iter().map(|_| false))?, Vec::new());
    holes.iter().for_each(|hole| is_spare[bodies.shell_of(hole.face) as usize] = true);
    order.assign((0..faces.len() as u32).take(if holes.is_empty() { 0 } else { usize::MAX }))?;
    order.sort_unstable_by_key(|&face| (faces[face as usize].fingerprint, face));
    for copies in order.chunk_by(|&a, &b| faces[a as usize].fingerprint == faces[b as usize].fingerprint) {
        is_spare[bodies.shell_of(copies[0]) as usize] = false;
    }
    holes.retain(|hole| !is_spare[bodies.shell_of(hole.face) as usize]);
    collect((0..faces.len() as u32).map(|face| is_spare[bodies.shell_of(face) as usize]))
}
