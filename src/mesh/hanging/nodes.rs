//! The vertices that lie within other edges.
//!
//! Two edges that leave a vertex in one direction are closed like a zipper: the shorter one's end hangs on the longer,
//! and from there the next edge takes its place, until both sides reach a common vertex or part.

use crate::base::memory::Grow;
use crate::mesh::tolerance::Vertices;
use crate::{Context, Result};

/// No match starts at a vertex with more free edges or faces, since all pairs of them would have to be tried.
pub const MOST_AT_VERTEX: usize = 64;

/// An edge of a cell, or of a face. No vertex hangs on an edge of its own owner.
#[derive(Clone, Copy)]
pub struct OwnedEdge {
    pub ends: [i64; 2],
    pub owner: usize,
}

#[derive(Clone, Copy)]
struct HangingNode {
    /// The lesser vertex first.
    edge: [i64; 2],
    /// From that vertex.
    distance: f64,
    vertex: i64,
}

#[derive(Default)]
pub struct HangingNodes {
    nodes: Vec<HangingNode>,
    /// Each edge in both directions, in the order of its start.
    leaving: Vec<OwnedEdge>,
}

impl HangingNodes {
    /// Becomes the nodes at which some of `edges` end within others.
    pub fn find(&mut self, vertices: &Vertices, edges: &[OwnedEdge], context: &mut Context) -> Result<()> {
        let Self { nodes, leaving } = self;
        nodes.clear();
        leaving.clear();
        leaving.make_room(2 * edges.len())?;
        for &OwnedEdge { ends: [a, b], owner } in edges {
            leaving.extend([[a, b], [b, a]].map(|ends| OwnedEdge { ends, owner }));
        }
        leaving.sort_unstable_by_key(|edge| edge.ends);
        let zipper = Zipper { vertices, leaving };
        for (step, star) in leaving.chunk_by(|a, b| a.ends[0] == b.ends[0]).enumerate() {
            context.poll_at(step)?;
            for (place, &edge) in star.iter().enumerate().filter(|_| star.len() <= MOST_AT_VERTEX) {
                for pair in star[..place].iter().filter_map(|&other| zipper.aligned(edge, other)) {
                    zipper.close(pair, nodes)?;
                }
            }
        }
        nodes.sort_unstable_by(|a, b| a.edge.cmp(&b.edge).then(a.distance.total_cmp(&b.distance)));
        nodes.dedup_by_key(|node| (node.edge, node.vertex));
        Ok(())
    }

    /// Sets `chain` to the vertices from `a` to `b`: those two, the nodes between them, and the nodes between those.
    pub fn chain(&self, [a, b]: [i64; 2], chain: &mut Vec<i64>) -> Result<()> {
        chain.assign([a].into_iter())?;
        // The vertices that are yet to be reached after `end`, the nearest last.
        let (mut at, mut ahead, mut next) = (a, Vec::new(), Some(b));
        while let Some(end) = next {
            let edge = [at.min(end), at.max(end)];
            let first = self.nodes.partition_point(|node| node.edge < edge);
            let count = self.nodes[first..].iter().take_while(|node| node.edge == edge).count();
            if count == 0 {
                at = end;
                chain.try_push(end)?;
            } else {
                let place = |step: usize| if at < end { first + count - 1 - step } else { first + step };
                ahead.make_room(count + 1)?;
                ahead.push(end);
                ahead.extend((0..count).map(|step| self.nodes[place(step)].vertex));
            }
            next = ahead.pop();
        }
        Ok(())
    }
}

struct Zipper<'a> {
    vertices: &'a Vertices<'a>,
    leaving: &'a [OwnedEdge],
}

impl Zipper<'_> {
    /// If `new` starts on `old` and runs along it: the one that ends first, and the other.
    fn aligned(&self, new: OwnedEdge, old: OwnedEdge) -> Option<[OwnedEdge; 2]> {
        let at = |vertex| self.vertices.at(vertex);
        let [own, other] = [new, old].map(|edge| at(edge.ends[1]) - at(new.ends[0]));
        if new.owner == old.owner || own.dot(&other) <= 0.0 {
            return None;
        }
        let (pair @ [short, long], step) = match own.norm_squared() < other.norm_squared() {
            true => ([new, old], own),
            false => ([old, new], other),
        };
        let [start, end] = long.ends.map(at);
        let gap = (at(short.ends[1]) - start).cross(&(end - start).normalize()).norm();
        self.vertices.closes(gap, step.norm()).then_some(pair)
    }

    fn close(&self, [mut short, mut long]: [OwnedEdge; 2], nodes: &mut Vec<HangingNode>) -> Result<()> {
        let (first, at) = (nodes.len(), |vertex| self.vertices.at(vertex));
        for _ in self.leaving {
            let (vertex, [start, end]) = (short.ends[1], long.ends);
            if vertex == end {
                break;
            }
            if self.vertices.closes((at(end) - at(vertex)).norm(), (at(vertex) - at(short.ends[0])).norm()) {
                // A doubled vertex: this is a crack, which was entered at its tip.
                nodes.truncate(first);
                break;
            }
            let edge = [start.min(end), start.max(end)];
            nodes.try_push(HangingNode { edge, distance: (at(vertex) - at(edge[0])).norm(), vertex })?;
            let star = self.leaving[self.leaving.partition_point(|next| next.ends[0] < vertex)..].iter();
            let mut star = star.take_while(|next| next.ends[0] == vertex).take(MOST_AT_VERTEX);
            let Some(pair) = star.find_map(|&next| self.aligned(next, long)) else { break };
            [short, long] = pair;
        }
        Ok(())
    }
}
