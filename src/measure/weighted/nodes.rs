//! The nodes of the positive cones in a simplex.

use super::distance::DistancePower;
use super::nearest::facet;
use super::patches::BasePatch;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{Extended, rounded, segment_reference};
use crate::geometry::primitives::vector::{Point, Vector, greater, lesser, orthonormal};
use crate::numerics::double_double::Dd;
use crate::numerics::power::powers;
use crate::numerics::recurrence::Tridiagonal;
use crate::numerics::simd::{LANES, Pack, Wide, dispatch};
use crate::{Context, Result, Rule};

/// The nodes of some patches as offsets from their apex, with their shares of the weight's mean.
#[derive(Default)]
pub struct ConeNodes {
    pub rule: Rule,
    /// The squared distance at which the weight is taken for each.
    squares: Vec<f64>,
    /// The rule along a ray from the source, which holds the weight's change along it.
    pub jacobi: Vec<(f64, f64)>,
}

impl ConeNodes {
    pub fn place(
        &mut self,
        patches: &[BasePatch],
        rays: &[(f64, f64)],
        source: Vector,
        weight: &DistancePower,
        context: &mut Context,
    ) -> Result<()> {
        let Self { rule, squares, jacobi } = self;
        context.poll()?;
        let ray_of =
            |patch: &BasePatch| if patch.ray.is_empty() { &jacobi[..] } else { &rays[patch.ray.clone()] };
        let count = patches.iter().map(|patch| patch.orders[0] * patch.orders[1] * ray_of(patch).len()).sum();
        rule.restart(count)?;
        squares.clear();
        squares.make_room(count)?;
        for patch @ BasePatch { corners: [[a, b], [c, d]], density, orders, .. } in patches {
            for &([before, t], t_weight) in segment_reference(2 * orders[1] - 1)? {
                let (from, to, row) =
                    (a + (c - a) * t, b + (d - b) * t, density[0] * before + density[1] * t);
                for &([_, s], s_weight) in segment_reference(2 * orders[0] - 1)? {
                    let (end, share) = (from + (to - from) * s, row * t_weight * s_weight);
                    for &(along, ray_weight) in ray_of(patch) {
                        let weighed_at = if patch.ray.is_empty() { end } else { end * along - source };
                        rule.nodes.push((end * along).into());
                        rule.weights.push(share * ray_weight);
                        squares.push(weighed_at.norm_squared() * weight.closeness);
                    }
                }
            }
        }
        dispatch!(context.isa, |simd| for (squares, shares) in
            squares.chunks(LANES).zip(rule.weights.chunks_mut(LANES))
        {
            let mut pack = Pack([1.0; LANES]);
            pack.0[..squares.len()].copy_from_slice(squares);
            let factors = powers([Wide::load(simd, &pack)], weight.power / 2.0)[0].pack;
            for (share, factor) in shares.iter_mut().zip(factors.0) {
                *share *= factor;
            }
        });
        Ok(())
    }

    /// Replaces the nodes on a segment by the fewest that have the same sums up to `degree`.
    pub fn make_gauss_rule(&mut self, ends: &[Extended], degree: usize) -> Result<()> {
        let (from, side) = (rounded(ends[0]), rounded(ends[1]) - rounded(ends[0]));
        let along = |&node: &Point| (Vector::from(node) - from).dot(&side) / side.norm_squared();
        self.squares.assign(self.rule.nodes.iter().map(along))?;
        let total = self.rule.weights.iter().fold(Dd::ZERO, |sum, &share| sum + Dd::from(share)).rounded();
        let gauss = Tridiagonal::of_rule(&self.squares, &self.rule.weights, degree / 2 + 1)?.gauss_rule()?;
        self.rule.nodes.assign(gauss.iter().map(|node| (from + side * node.0).into()))?;
        self.rule.weights.assign(gauss.iter().map(|node| total * node.1))
    }
}

/// The part of a simplex that rounding cannot take a node out of. Moving a node there changes a polynomial by no more
/// than rounding does, since the node keeps its weight.
pub struct NodeRoom {
    centroid: Vector,
    /// For each facet, a vector whose product with the offset from the centroid is 1 on the room's wall.
    walls: [Vector; 4],
}

impl NodeRoom {
    pub fn new(corners: &[Extended], margin: Vector) -> Self {
        let count = corners.len();
        let mut room = Self { centroid: Vector::zeros(), walls: [Vector::zeros(); 4] };
        room.centroid = corners.iter().map(|&corner| rounded(corner)).sum::<Vector>() / count as f64;
        for (opposite, wall) in room.walls[..count].iter_mut().enumerate() {
            let [a, b, c] = facet(corners, opposite).map(rounded);
            let outward = a - room.centroid;
            let normal = match count {
                2 => outward.normalize(),
                3 => orthonormal(b - a, outward)[1],
                _ => orthonormal(b - a, c - a)[2],
            };
            let height = normal.dot(&outward);
            let clearance = lesser(normal.abs().dot(&margin), height.abs() / 2.0);
            *wall = normal / (height - clearance.copysign(height));
        }
        room
    }

    #[inline]
    pub fn bring_in(&self, node: Vector) -> Vector {
        let offset = node - self.centroid;
        let excess = self.walls.iter().fold(1.0, |most, wall| greater(wall.dot(&offset), most));
        if excess > 1.0 { self.centroid + offset / excess } else { node }
    }
}
