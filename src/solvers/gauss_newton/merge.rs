//! A first guess at a small rule: the nodes of a large one, merged with their neighbours.
//!
//! Again and again the smallest cluster joins its nearest one, at their centre of mass. That keeps the moments of degree 1.

use super::nodes::Nodes;
use super::problem::Problem;
use crate::Result;
use crate::base::memory::Grow;

#[derive(Clone, Copy)]
struct Cluster {
    center: [f64; 3],
    weight: f64,
    /// The sum of the fourth roots of its weights. By weight alone, all light nodes would merge first, and good rules
    /// have many of those near the boundary.
    size: f64,
    /// One of its nodes, to stand in for a centre that is outside.
    member: [f64; 3],
}

#[derive(Default)]
pub struct Merger {
    clusters: Vec<Cluster>,
}

impl Merger {
    /// Leaves in `out` the problem's rule as at most `count` nodes, in local coordinates and for a volume of 1.
    pub fn merge(&mut self, problem: &mut Problem, count: usize, out: &mut Nodes) -> Result<()> {
        let Problem { region, rule, .. } = problem;
        let (clusters, volume) = (&mut self.clusters, rule.weights.iter().sum::<f64>());
        clusters.assign(rule.nodes.iter().zip(&rule.weights).map(|(&node, weight)| {
            let (center, weight) = (region.frame().to_local(node), weight / volume);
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
        out.clear();
        for cluster in &*clusters {
            // Rounding may have put a member too near the surface to be rounded again.
            for position in [cluster.center, cluster.member] {
                if region.admits(position)? {
                    out.push(position, cluster.weight)?;
                    break;
                }
            }
        }
        // The steps need a node to work on, even if the rule that they find is refused.
        if out.len() == 0 {
            out.push(clusters[0].member, 1.0)?;
        }
        Ok(())
    }
}

fn cheapest(clusters: &[Cluster], cost: impl Fn(&Cluster) -> f64) -> usize {
    let costs = clusters.iter().map(cost).enumerate();
    costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best }).0
}
