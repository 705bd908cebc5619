//! One pass of a line over the sides of rings, from left to right, in exact arithmetic and in n log n steps.
//!
//! The line holds the segments that it meets, from the bottom up. Two that cross are neighbours there before they
//! do: M. Shamos and D. Hoey, "Geometric intersection problems" (1976). Segments are split where they touch, and
//! merged where they coincide. If none cross, the pass leaves triangles wherever the winding number is not 0.

use super::front::{Front, Fronts, LOWER, UPPER};
use super::sides::{SHARED, Segment, Sides, turn_of};
use super::treap::{FIRST, LAST, Sequence, Treaps};
use crate::base::memory::Grow;
use crate::{Context, Result};

/// What keeps rings from bounding a region. Sides are named by their first corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tangle {
    /// These sides cross.
    Crossing([usize; 2]),
    /// Beside the first side, a region is gone around twice or backward. The second is a side that crosses it
    /// at a corner, or else the same.
    Overlap([usize; 2]),
}

/// What is known of one ring.
#[derive(Clone, Copy, Default)]
struct RingRecord {
    /// The winding number just inside it, which is the same all around unless rings cross.
    depth: Option<i32>,
    /// A side along which another runs the same way, and whether it has any other kind of side.
    doubled: Option<u32>,
    is_distinct: bool,
}

#[derive(Default)]
pub struct Sweep {
    pub fronts: Fronts,
    /// The segments that cross others only slightly, each with a vertex to lead it through.
    pub detours: Vec<[u32; 2]>,
    /// The first that was found.
    pub tangle: Option<Tangle>,
    /// Whether the pass ended early, at sides that cross by more than the tolerance.
    pub is_hopeless: bool,
    tolerance: f64,
    /// The segments on the line, with their ends as keys.
    line: Treaps<[[f64; 2]; 2]>,
    /// For each vertex, the first of the segments that start there.
    first_starting: Vec<Option<u32>>,
    /// For each segment, the next that starts at the same vertex, and the front of the gap above it.
    links: Vec<(Option<u32>, Front)>,
    rings: Vec<RingRecord>,
    /// The segments that end and start at the current vertex, from the bottom up.
    ending: Vec<u32>,
    starting: Vec<u32>,
}

impl Sweep {
    /// Prepares for the passes over so many rings.
    pub fn start(&mut self, rings: usize) -> Result<()> {
        self.rings.refill(rings, RingRecord::default())
    }

    pub fn run(&mut self, sides: &mut Sides, tolerance: f64, context: &mut Context) -> Result<()> {
        (self.tolerance, self.tangle, self.is_hopeless) = (tolerance, None, false);
        self.fronts.clear();
        self.detours.clear();
        self.links.clear();
        self.rings.iter_mut().for_each(|ring| ring.depth = None);
        self.first_starting.refill(sides.vertices.len(), None)?;
        sides.segments.retain(|segment| segment.jump != 0);
        self.list_new_segments(sides)?;

        let mut line = None;
        for vertex in 0..sides.vertices.len() as u32 {
            context.poll_at(vertex as usize)?;
            line = self.pass_vertex(sides, line, vertex)?;
            if self.is_hopeless {
                return Ok(());
            }
        }
        // A ring that is given twice has no side of its own to show its depth.
        let doubled = self
            .rings
            .iter()
            .find_map(|ring| ring.doubled.filter(|_| ring.depth.is_none() && !ring.is_distinct));
        self.tangle = self.tangle.or(doubled.map(|corner| Tangle::Overlap([corner as usize; 2])));
        Ok(())
    }

    fn list_new_segments(&mut self, sides: &Sides) -> Result<()> {
        for (index, segment) in sides.segments.iter().enumerate().skip(self.links.len()) {
            let next = self.first_starting[segment.left as usize].replace(index as u32);
            self.links.try_push((next, Front::default()))?;
        }
        Ok(())
    }

    /// Moves the line past a vertex, and returns the segments that it then meets.
    fn pass_vertex(&mut self, sides: &mut Sides, line: Sequence, vertex: u32) -> Result<Sequence> {
        let point = sides.vertices[vertex as usize];
        let height = |&[left, right]: &[[f64; 2]; 2]| turn_of(left, right, point);
        let [mut below, mut above] = self.line.split(line, &|ends| height(ends) > 0.0);
        self.ending.clear();
        while let Some(index) =
            self.line.at(above, FIRST).filter(|&index| height(self.line.key(index)) == 0.0)
        {
            self.ending.try_push(index)?;
            above = self.line.without(above, FIRST);
        }
        for &index in &self.ending {
            if sides.ends(index)[1] != vertex {
                sides.split(index, vertex)?;
            }
        }
        self.gather_starting(sides, vertex)?;
        if self.detours.is_empty() {
            self.advance_fronts(sides, self.line.at(below, LAST), vertex)?;
        }
        for place in 0..self.starting.len() {
            let index = self.starting[place];
            let single = self.line.single(index, [point, sides.vertices[sides.ends(index)[1] as usize]])?;
            below = self.join(sides, below, single)?;
        }
        self.join(sides, below, above)
    }

    /// Orders the segments that start at `vertex`, and merges those that go the same way as far as the shortest.
    fn gather_starting(&mut self, sides: &mut Sides, vertex: u32) -> Result<()> {
        self.list_new_segments(sides)?;
        self.starting.clear();
        let mut next = self.first_starting[vertex as usize];
        while let Some(index) = next {
            self.starting.try_push(index)?;
            next = self.links[index as usize].0;
        }
        self.starting.sort_unstable_by(|&i, &j| {
            let [a, b] = [i, j].map(|index| sides.ends(index)[1]);
            0.0f64.total_cmp(&(sides.turn(vertex, a, b) + 0.0)).then((a, i).cmp(&(b, j)))
        });
        let (mut start, mut kept) = (0, 0);
        while let Some(&shortest) = self.starting.get(start) {
            let end = sides.ends(shortest)[1];
            let coincides = |&&index: &&u32| sides.turn(vertex, end, sides.ends(index)[1]) == 0.0;
            let count = self.starting[start..].iter().take_while(coincides).count();
            if count > 1 {
                self.merge(sides, start..start + count, end)?;
            }
            self.starting[kept] = shortest;
            kept += usize::from(sides.segments[shortest as usize].jump != 0);
            start += count;
        }
        self.starting.truncate(kept);
        self.list_new_segments(sides)
    }

    /// Cuts some of the starting segments off at `end`, and lets the first stand for them all.
    fn merge(&mut self, sides: &mut Sides, places: std::ops::Range<usize>, end: u32) -> Result<()> {
        let group = &self.starting[places];
        let jump: i32 = group.iter().map(|&index| sides.segments[index as usize].jump).sum();
        let forward = group.iter().filter(|&&index| sides.segments[index as usize].jump > 0).count();
        for &index in group {
            if sides.ends(index)[1] != end {
                sides.split(index, end)?;
            }
            let segment = &mut sides.segments[index as usize];
            if let Some(ring) = self.rings.get_mut(segment.ring as usize) {
                let alike = if segment.jump > 0 { forward } else { group.len() - forward };
                (ring.doubled, ring.is_distinct) = (Some(segment.corner), ring.is_distinct || alike == 1);
            }
            (segment.jump, segment.ring) = (if index == group[0] { jump } else { 0 }, SHARED);
        }
        Ok(())
    }

    /// Ends and starts the gaps at `vertex`, which lies just above the segment `under`.
    fn advance_fronts(&mut self, sides: &Sides, under: Option<u32>, vertex: u32) -> Result<()> {
        if self.ending.is_empty() && self.starting.is_empty() {
            return Ok(());
        }
        let old = under.map_or(Front::default(), |index| self.links[index as usize].1);
        let [mut below, mut above] = match self.ending.is_empty() {
            true => self.fronts.divide(sides, old, vertex)?,
            false => [self.fronts.advance(sides, old, UPPER, vertex)?; 2],
        };
        for place in 0..self.ending.len() {
            let index = self.ending[place] as usize;
            above = self.fronts.advance(sides, self.links[index].1, LOWER, vertex)?;
            self.check_depth(sides, sides.segments[index], above.winding - sides.segments[index].jump);
        }
        let mut winding = below.winding;
        for place in 0..self.starting.len() {
            let index = self.starting[place] as usize;
            self.check_depth(sides, sides.segments[index], winding);
            winding += sides.segments[index].jump;
            let is_last = place + 1 == self.starting.len();
            self.links[index].1 = if is_last { above } else { self.fronts.open(vertex, winding)? };
        }
        if self.starting.is_empty() {
            below = self.fronts.unite(below, above);
        }
        if let Some(index) = under {
            self.links[index as usize].1 = below;
        }
        Ok(())
    }

    /// Notes an overlap, unless the winding numbers beside a segment are those of rings that nest.
    fn check_depth(&mut self, sides: &Sides, segment: Segment, below: i32) {
        let (outside, inside) = (below.min(below + segment.jump), below.max(below + segment.jump));
        let is_possible = outside >= 0 && inside as usize <= self.rings.len();
        let depth = self.rings.get_mut(segment.ring as usize).map(|ring| *ring.depth.get_or_insert(inside));
        if is_possible && depth.is_none_or(|depth| depth == inside) {
            return;
        }
        // Where more than two segments meet, the rings may cross at that corner, which is then the place to name.
        let corners =
            self.starting.iter().chain(&self.ending).map(|&index| sides.segments[index as usize].corner);
        let farthest = corners.clone().max_by_key(|other| other.abs_diff(segment.corner));
        let other = farthest.filter(|_| corners.count() > 2).unwrap_or(segment.corner);
        if self.tangle.is_none_or(
            |tangle| matches!(tangle, Tangle::Overlap([i, j]) if i == j && other != segment.corner),
        ) {
            self.tangle = Some(Tangle::Overlap([segment.corner as usize, other as usize]));
        }
    }

    /// Joins two parts of the line. Of two segments that cross where they meet, one leaves the line so that the pass
    /// can go on. The one that gets the detour stays, since it may graze many more corners.
    fn join(&mut self, sides: &Sides, mut below: Sequence, mut above: Sequence) -> Result<Sequence> {
        while let (Some(lower), Some(upper)) = (self.line.at(below, LAST), self.line.at(above, FIRST)) {
            let ([a, b], [c, d]) = (sides.ends(lower), sides.ends(upper));
            // They are in order at the line, and so cross only if the one that ends first is past the other.
            if self.is_hopeless || if b < d { sides.turn(c, d, b) <= 0.0 } else { sides.turn(a, b, d) >= 0.0 }
            {
                break;
            }
            let (mut distance, mut detour) = (f64::INFINITY, [0; 2]);
            for [index, vertex] in [[lower, c], [lower, d], [upper, a], [upper, b]] {
                let own = sides.distance(sides.ends(index), vertex);
                if own < distance {
                    (distance, detour) = (own, [index, vertex]);
                }
            }
            self.is_hopeless = distance > self.tolerance;
            if self.is_hopeless || self.detours.is_empty() {
                let [i, j] = [lower, upper].map(|index| sides.segments[index as usize].corner as usize);
                self.tangle = Some(Tangle::Crossing([i.min(j), i.max(j)]));
            }
            self.detours.try_push(detour)?;
            if detour[0] == upper {
                below = self.line.without(below, LAST);
            } else {
                above = self.line.without(above, FIRST);
            }
        }
        Ok(self.line.join(below, above))
    }
}
