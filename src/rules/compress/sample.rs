//! An even sample of a large rule's nodes, which usually holds a small rule and so saves the recombination.

use crate::base::memory::Grow;
use crate::numerics::GOLDEN_STEP;
use crate::{Points, Result};

#[derive(Debug, Default)]
pub struct Sample {
    pub nodes: Vec<[f64; 3]>,
    /// Their places among the caller's nodes.
    pub indices: Vec<usize>,
}

impl Sample {
    /// Visits `count` different nodes, and keeps those of positive weight. Every first part of them is spread
    /// evenly over the input, and is out of step with any period that it has.
    pub fn draw(&mut self, nodes: Points, weights: &[f64], count: usize) -> Result<()> {
        let total = nodes.len();
        let golden = (GOLDEN_STEP * total as f64) as usize;
        let step = (golden..total).find(|&step| greatest_common_divisor(step, total) == 1).unwrap_or(1);
        self.indices.clear();
        self.indices.make_room(count.min(total))?;
        let places = std::iter::successors(Some(0), |place| Some((place + step) % total));
        self.indices.extend(places.take(count.min(total)).filter(|&place| weights[place] > 0.0));
        self.nodes.assign(self.indices.iter().map(|&place| nodes.get(place)))
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
