//! Gauss and Gauss-Lobatto rules on straight edges.

use super::forms::check_vertices;
use crate::base::error::{checked_degree, fail};
use crate::geometry::primitives::simplex::direction_and_length;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::reference::gauss::conical_product;
use crate::reference::lobatto::{lobatto, lobatto_size};
use crate::{Context, MAX_DEGREE, Mesh, Result, Rule};

/// The kind of rule that edges get.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    /// The fewest nodes, all inside the edge: degree / 2 + 1.
    #[default]
    Gauss,
    /// One node more, with the first and the last at the edge's vertices.
    Lobatto,
}

/// The nodes of the rule of one edge. Beyond [`MAX_DEGREE`], it is 0.
pub fn edge_rule_size(kind: EdgeKind, degree: u32) -> usize {
    checked_degree(degree, MAX_DEGREE)
        .map_or(0, |degree| lobatto_size(degree) - usize::from(kind == EdgeKind::Gauss))
}

/// A rule on [0, 1] with rising nodes, each given by its shares of the two ends.
pub(crate) struct SegmentRule(Vec<([f64; 2], f64)>);

impl SegmentRule {
    pub fn new(kind: EdgeKind, degree: usize) -> Result<Self> {
        let mut rule = if kind == EdgeKind::Lobatto { lobatto(degree) } else { conical_product(degree) }?;
        rule.sort_unstable_by(|a, b| a.0[1].total_cmp(&b.0[1]));
        Ok(Self(rule))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Appends the rule of a segment. The arrays must have room.
    pub fn place(&self, ends: [Point; 2], nodes: &mut Vec<Point>, weights: &mut Vec<f64>) {
        let [a, b] = ends.map(Vector::from);
        let length = if a == b { 0.0 } else { direction_and_length(b - a).1 };
        // From the nearer end, so that a node at a vertex has its very coordinates.
        let node = |[s, t]: [f64; 2]| if t <= s { a + (b - a) * t } else { b + (a - b) * s };
        nodes.extend(self.0.iter().map(|&(shares, _)| Point::from(node(shares))));
        weights.extend(self.0.iter().map(|(_, weight)| weight * length));
    }
}

pub(crate) fn rules_on_edges(
    mesh: &Mesh,
    edges: impl ExactSizeIterator<Item = [i64; 2]>,
    kind: EdgeKind,
    degree: u32,
    context: &mut Context,
) -> Result<Rule> {
    if mesh.is_curved() {
        fail!(
            BadArgument,
            "rules on edges are straight, and this mesh is curved: in the plane, its face rules follow the curves; for \
             the chords, give its vertices alone"
        );
    }
    let vertices = mesh.faces.vertices;
    let reference = SegmentRule::new(kind, checked_degree(degree, MAX_DEGREE)?)?;
    let (mut rule, base) = (Rule::default(), context.number(0));
    rule.restart(edges.len().saturating_mul(reference.len()))?;
    for (index, ends) in edges.enumerate() {
        context.poll_at(index)?;
        let edge = index as i64 + base;
        check_vertices(format_args!("edge {edge}"), &ends, vertices.len(), base)?;
        let [a, b] = ends.map(|vertex| vertices.get((vertex - base) as usize));
        if !(Vector::from(b) - Vector::from(a)).abs().sum().is_finite() {
            fail!(NotFinite, "edge {edge}, from vertex {} to {}, has no finite length", ends[0], ends[1]);
        }
        reference.place([a, b], &mut rule.nodes, &mut rule.weights);
    }
    Ok(rule)
}
