//! A rule under construction, eight nodes to a block.

use crate::base::memory::Grow;
use crate::numerics::simd::{LANES, Pack, packs};
use crate::space::chebyshev::PointPack;
use crate::space::frame::Frame;
use crate::{Result, Rule};

/// Spare lanes of the last block hold an interior point of weight 0, so that kernels need no mask.
#[derive(Default)]
pub struct Nodes {
    pub blocks: Vec<PointPack>,
    len: usize,
}

impl Nodes {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) {
        self.blocks.clear();
        self.len = 0;
    }

    /// Makes room for so many, whose blocks the caller fills.
    pub fn reset(&mut self, len: usize) -> Result<()> {
        self.len = len;
        self.blocks.try_resize(packs(len), PointPack::default())
    }

    #[inline]
    pub fn position(&self, node: usize) -> [f64; 3] {
        let [x, y, z] = &self.blocks[node / LANES].position;
        [x.0[node % LANES], y.0[node % LANES], z.0[node % LANES]]
    }

    #[inline]
    pub fn weight(&self, node: usize) -> f64 {
        self.blocks[node / LANES].weight.0[node % LANES]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = ([f64; 3], f64)> {
        (0..self.len).map(|node| (self.position(node), self.weight(node)))
    }

    #[inline]
    pub fn set(&mut self, node: usize, position: [f64; 3], weight: f64) {
        self.blocks[node / LANES].set(node % LANES, position, weight);
    }

    pub fn push(&mut self, position: [f64; 3], weight: f64) -> Result<()> {
        if self.len == self.blocks.len() * LANES {
            self.blocks
                .try_push(PointPack { position: position.map(|x| Pack([x; LANES])), weight: Pack::ZERO })?;
        }
        self.set(self.len, position, weight);
        self.len += 1;
        Ok(())
    }

    /// Becomes `rule` in `frame`, with weights that add up to 1.
    pub fn load(&mut self, rule: &Rule, frame: &Frame) -> Result<()> {
        let total: f64 = rule.weights.iter().sum();
        self.clear();
        rule.nodes
            .iter()
            .zip(&rule.weights)
            .try_for_each(|(&node, weight)| self.push(frame.to_local(node), weight / total))
    }

    /// The last node takes the place of the one removed.
    pub fn swap_remove(&mut self, node: usize) {
        self.len -= 1;
        let last = self.position(self.len);
        self.set(node, last, self.weight(self.len));
        self.set(self.len, last, 0.0);
        self.blocks.truncate(packs(self.len));
    }

    pub fn copy_from(&mut self, other: &Self) -> Result<()> {
        self.len = other.len;
        self.blocks.assign(other.blocks.iter().copied())
    }
}
