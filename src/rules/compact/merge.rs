//! A first guess at a small rule: the nodes of a large one, merged with their neighbours.

use super::nodes::Nodes;
use crate::geometry::Solid;
use crate::memory::Grow;
use crate::{Result, Rule};

#[derive(Clone, Copy)]
struct Cluster {
    center: [f64; 3],
    weight: f64,
    /// Between the count of its nodes and their weight: good rules have many light nodes near the boundary.
    size: f64,
    /// One of its nodes, to stand in for a centre that is outside.
    member: [f64; 3],
}

#[derive(Default)]
pub struct Merger {
    clusters: Vec<Cluster>,
    centers: Vec<[f64; 3]>,
    depths: Vec<f64>,
}

impl Merger {
    /// Leaves in `out` at most `count` interior nodes, in local coordinates, with weights that add up to 1.
    pub fn merge(&mut self, solid: &mut Solid, rule: &Rule, count: usize, out: &mut Nodes) -> Result<()> {
        let (clusters, volume) = (&mut self.clusters, solid.volume());
        clusters.assign(rule.nodes.iter().zip(&rule.weights).map(|(&node, weight)| {
            let (center, weight) = (solid.frame().to_local(node), weight / volume);
            Cluster { center, weight, size: weight.sqrt().sqrt(), member: center }
        }))?;
        while clusters.len() > count {
            let small = clusters.swap_remove(cheapest(clusters, |cluster| cluster.size));
            let nearest = cheapest(clusters, |other| {
                (0..3).map(|axis| (other.center[axis] - small.center[axis]).powi(2)).sum()
            });
            let large = &mut clusters[nearest];
            large.weight += small.weight;
            large.size += small.size;
            for (center, other) in large.center.iter_mut().zip(small.center) {
                *center += (other - *center) * (small.weight / large.weight);
            }
        }
        self.centers.assign(clusters.iter().map(|cluster| cluster.center))?;
        self.depths.refill(clusters.len(), 0.0)?;
        solid.depths(&self.centers, &mut self.depths)?;
        out.clear();
        for (cluster, &depth) in clusters.iter().zip(&self.depths) {
            out.push(if depth > 0.0 { cluster.center } else { cluster.member }, cluster.weight)?;
        }
        Ok(())
    }
}

fn cheapest(clusters: &[Cluster], cost: impl Fn(&Cluster) -> f64) -> usize {
    let costs = clusters.iter().map(cost).enumerate();
    costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best }).0
}
