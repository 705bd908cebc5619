//! The inside of a polygon: its chords along x and y, and the test of one point.
//!
//! Along a line, the winding number changes by 1 at each edge that crosses it. An edge also blocks the part of the line
//! that is within the margin of it. What is not blocked is inside where that number is 1.

use std::ops::RangeInclusive;

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Point, Vector, greater, lesser};
use crate::geometry::search::interior::Chord;

/// Up to so many edges, looking at all is quicker than sorting them into strips.
const MOST_UNSORTED: usize = 32;

/// The strips are so wide that an edge is in about this many, which bounds the memory.
const STRIPS_AN_EDGE: f64 = 8.0;

type Ends = [[f64; 2]; 2];

/// The part of a line that an edge blocks, and the change of the winding number there.
#[derive(Clone, Copy)]
struct Blocked {
    start: f64,
    end: f64,
    change: i32,
}

/// The edges of a polygon within about [-1, 1]^2, with its inside to their left.
#[derive(Default)]
pub struct Strips {
    edges: Vec<Ends>,
    /// For the lines along each axis: the edges in each strip, and where each strip starts among them.
    sorted: [(Vec<Ends>, Vec<usize>); 2],
    blocked: Vec<Blocked>,
}

impl Strips {
    /// No query may have a wider `margin`.
    pub fn prepare(&mut self, points: &[Point], edges: &[[u32; 2]], margin: Vector) -> Result<()> {
        self.edges
            .assign(edges.iter().map(|edge| edge.map(|end| [0, 1].map(|axis| points[end as usize][axis]))))?;
        if edges.len() <= MOST_UNSORTED {
            return Ok(());
        }
        for ((members, starts), across) in self.sorted.iter_mut().zip([1, 0]) {
            let reach = |[a, b]: &Ends| {
                [
                    lesser(a[across], b[across]) - margin[across],
                    greater(a[across], b[across]) + margin[across],
                ]
            };
            let spans: f64 = self.edges.iter().map(reach).map(|[low, high]| (high - low) / 2.0).sum();
            let count = ((STRIPS_AN_EDGE * edges.len() as f64 / spans) as usize).clamp(1, edges.len());
            let strips = |edge: &Ends| -> RangeInclusive<usize> {
                let [first, last] = reach(edge).map(|at| strip(at, count));
                first..=last
            };
            starts.refill(count + 1, 0)?;
            self.edges.iter().flat_map(strips).for_each(|strip| starts[strip] += 1);
            (1..=count).for_each(|strip| starts[strip] += starts[strip - 1]);
            members.refill(starts[count], Ends::default())?;
            for edge in &self.edges {
                for strip in strips(edge) {
                    starts[strip] -= 1;
                    members[starts[strip]] = *edge;
                }
            }
        }
        Ok(())
    }

    /// Appends the interior segments of the lines along x or y, whose next two coordinates are `lines`.
    pub fn chords(
        &mut self,
        margin: Vector,
        axis: usize,
        lines: &[[f64; 2]],
        out: &mut Vec<Chord>,
    ) -> Result<()> {
        let mut blocked = std::mem::take(&mut self.blocked);
        for (line, at) in (0..).zip(lines).filter(|_| axis < 2) {
            blocked.clear();
            blocked_by(self.near(axis, at[axis]), margin, axis, at[axis])
                .try_for_each(|part| blocked.try_push(part))?;
            blocked.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
            let (mut winding, mut start) = (0, f64::NEG_INFINITY);
            for part in &blocked {
                if winding == 1 && start < part.start {
                    out.try_push(Chord { line, start, end: part.start })?;
                }
                (winding, start) = (winding + part.change, greater(start, part.end));
            }
        }
        self.blocked = blocked;
        Ok(())
    }

    /// Whether a point is inside, and not within the margin of an edge.
    pub fn encloses(&self, margin: Vector, [x, y, _]: Point) -> bool {
        encloses(self.near(0, y), margin, [x, y])
    }

    /// The edges that may meet the line along `axis` that has the other coordinate `at`.
    fn near(&self, axis: usize, at: f64) -> impl Iterator<Item = Ends> {
        let (members, starts) = &self.sorted[axis];
        let near = if self.edges.len() <= MOST_UNSORTED {
            &self.edges[..]
        } else {
            let strip = strip(at, starts.len() - 1);
            &members[starts[strip]..starts[strip + 1]]
        };
        near.iter().copied()
    }
}

/// Whether a point is in the region to the left of `edges`, and not within the margin of one.
pub fn encloses(edges: impl Iterator<Item = Ends>, margin: Vector, [x, y]: [f64; 2]) -> bool {
    let mut before = blocked_by(edges, margin, 0, y).filter(|part| part.start <= x);
    before.try_fold(0, |winding, part| (part.end < x).then_some(winding + part.change)) == Some(1)
}

/// What edges block of the line along `axis` that has the other coordinate `at`.
fn blocked_by(
    edges: impl Iterator<Item = Ends>,
    margin: Vector,
    axis: usize,
    at: f64,
) -> impl Iterator<Item = Blocked> {
    let across = 1 - axis;
    edges.filter_map(move |[a, b]| {
        let (from, to, width) = (a[across] - at, b[across] - at, margin[across]);
        if !(lesser(from, to) <= width && greater(from, to) >= -width) {
            return None;
        }
        // The shares of the edge at which it enters and leaves the margin of the line.
        let shares =
            if from == to { [0.0, 1.0] } else { [-width, width].map(|side| (side - from) / (to - from)) };
        let [p, q] = shares.map(|share| a[axis] + (b[axis] - a[axis]) * share.clamp(0.0, 1.0));
        let rise = i32::from(to > 0.0) - i32::from(from > 0.0);
        let change = if axis == 0 { -rise } else { rise };
        Some(Blocked { start: lesser(p, q) - margin[axis], end: greater(p, q) + margin[axis], change })
    })
}

/// Which of `count` strips across [-1, 1] is nearest to a coordinate.
fn strip(at: f64, count: usize) -> usize {
    (((at + 1.0) / 2.0 * count as f64) as usize).min(count - 1)
}
