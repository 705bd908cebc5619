//! Where a measure puts the nodes of its dense rule.

use crate::base::memory::Grow;
use crate::geometry::primitives::vector::Point;
use crate::{Context, Result, Rule};

/// A rule, with what its measure tells of each node.
#[derive(Debug, Default)]
pub struct MarkedRule {
    pub rule: Rule,
    /// On a surface, a unit normal for each node. Otherwise none.
    pub normals: Vec<Point>,
    /// In a cloud, the place of each node among the caller's. Otherwise none.
    pub labels: Vec<usize>,
}

impl MarkedRule {
    pub fn clear(&mut self) {
        self.rule.nodes.clear();
        self.rule.weights.clear();
        self.normals.clear();
        self.labels.clear();
    }

    /// Gives this normal to the nodes that have none yet.
    pub fn mark(&mut self, normal: Point) -> Result<()> {
        self.normals.try_resize(self.rule.len(), normal)
    }

    /// Of the nodes from `first` on, keeps those at these increasing offsets, with new weights.
    pub fn keep(&mut self, first: usize, kept: impl Iterator<Item = (usize, f64)>) {
        let mut end = first;
        for (offset, weight) in kept {
            (self.rule.nodes[end], self.rule.weights[end]) = (self.rule.nodes[first + offset], weight);
            if !self.normals.is_empty() {
                self.normals[end] = self.normals[first + offset];
            }
            if !self.labels.is_empty() {
                self.labels[end] = self.labels[first + offset];
            }
            end += 1;
        }
        self.rule.nodes.truncate(end);
        self.rule.weights.truncate(end);
        self.normals.truncate(end);
        self.labels.truncate(end);
    }
}

/// Takes a dense rule part by part, so that it need never be in memory as a whole.
pub trait NodeSink {
    /// The nodes so far, with room for `count` more. They may have been replaced by fewer with the same sums.
    fn room(&mut self, count: usize, context: &mut Context) -> Result<&mut MarkedRule>;
}

impl NodeSink for MarkedRule {
    fn room(&mut self, count: usize, _: &mut Context) -> Result<&mut MarkedRule> {
        self.rule.nodes.make_room(count)?;
        self.rule.weights.make_room(count)?;
        Ok(self)
    }
}
