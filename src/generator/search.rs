//! One attempt at a small rule: random orbits are fitted to the moments, and thinned out until no more can go.
//!
//! This is the node elimination of H. Xiao and Z. Gimbutas, "A numerical algorithm for the construction of
//! efficient quadrature rules in two and higher dimensions", Comput. Math. Appl. 59 (2010), on orbits.

use std::array::from_fn;

use super::equations::InvariantEquations;
use super::polytope::{Coordinates, StandardShape};
use super::symmetry::Permutation;
use crate::Result;
use crate::geometry::primitives::vector::Vector;
use crate::numerics::dense::add_product;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{LANES, Pack};
use crate::solvers::gauss_newton::newton::{Equations, Newton};
use crate::solvers::gauss_newton::nodes::Nodes;
use crate::solvers::gauss_newton::ranking::Ranking;

/// Nodes and their weights.
pub type FoundRule = Vec<(Coordinates, f64)>;

/// Coordinates this close are the same.
const SAME: f64 = 1e-9;
/// Removals that may fail in a row.
const TRIES: usize = 6;
/// Nodes creep a little past the standoff of the walls, so it is this many times the depth that they need.
const STANDOFF: f64 = 1.05;

pub struct OrbitSearch {
    pub equations: InvariantEquations,
    shape: StandardShape,
    /// The distance that nodes must keep from the boundary.
    least_depth: f64,
    /// The factorizations so far, as a measure of work that does not depend on a clock.
    pub factorizations: u64,
    newton: Newton,
    ranking: Ranking,
    /// The last exact rule.
    kept: Nodes,
}

impl OrbitSearch {
    pub fn new(equations: InvariantEquations, least_depth: f64) -> Result<Self> {
        let (shape, mut newton) = (equations.shape, Newton::default());
        newton.walls = shape.walls(STANDOFF * least_depth)?;
        let (ranking, kept) = Default::default();
        Ok(Self { equations, shape, least_depth, factorizations: 0, newton, ranking, kept })
    }

    /// An exact rule, if one of at most `most` nodes turns up.
    pub fn attempt(&mut self, seed: u64, most: usize) -> Result<Option<FoundRule>> {
        self.scatter(&mut fastrand::Rng::with_seed(seed))?;
        if !self.fit()? {
            return Ok(None);
        }
        while self.thin_out()? {}
        if self.kept.iter().map(|(position, _)| self.orbit_size(position)).sum::<usize>() > most {
            return Ok(None);
        }
        self.move_inward()?;
        self.polish()
    }

    /// The permutations that move `point` by less than `distance`.
    fn fixing(&self, point: Coordinates, distance: f64) -> Vec<Permutation> {
        let fixes =
            |image: &Permutation| (0..6).all(|facet| (point[image[facet]] - point[facet]).abs() < distance);
        self.equations.group.iter().copied().filter(fixes).collect()
    }

    fn orbit_size(&self, position: [f64; 3]) -> usize {
        self.equations.group.len() / self.fixing(self.shape.coordinates(position), SAME).len()
    }

    /// The nearest position that all of `permutations` leave in place.
    fn symmetrized(&self, mut point: Coordinates, permutations: &[Permutation]) -> [f64; 3] {
        let mut class = [0, 1, 2, 3, 4, 5];
        for permutation in permutations.iter().cycle().take(3 * permutations.len()) {
            class = from_fn(|facet| class[facet].min(class[permutation[facet]]));
        }
        let shares = point;
        for (facet, share) in point.iter_mut().enumerate() {
            let members = (0..6).filter(|&other| class[other] == class[facet]);
            *share = members.clone().map(|other| shares[other]).sum::<f64>() / members.count() as f64;
        }
        self.shape.position(point)
    }

    /// Random orbits with half as many unknowns again as there are equations, some on axes and mirrors.
    fn scatter(&mut self, random: &mut fastrand::Rng) -> Result<()> {
        let (group, orbits) =
            (&self.equations.group, 3 * self.equations.count() / (2 * self.shape.dimension() + 2) + 2);
        let special = random.usize(..=self.equations.degree.max(orbits / 2));
        let mut positions = Vec::new();
        for index in 0..orbits + special {
            let elements = if index < orbits { 0 } else { 1 + random.usize(..4) / 3 };
            let fixing: Vec<_> = (0..elements).map(|_| group[random.usize(..group.len())]).collect();
            let drawn = self
                .pushed_in(self.shape.random_point(self.equations.degree, random), 2.0 * self.least_depth);
            let position = self.symmetrized(self.shape.coordinates(drawn), &fixing);
            let repeated = |known: &[f64; 3]| (0..3).all(|axis| (known[axis] - position[axis]).abs() < SAME);
            if (index < orbits || self.orbit_size(position) < group.len()) && !positions.iter().any(repeated)
            {
                positions.push(position);
            }
        }
        let spread = |&position| {
            let point = self.shape.coordinates(position);
            self.shape.facets().map(|facet| point[facet]).product::<f64>().sqrt()
        };
        let weights: Vec<_> = positions.iter().map(|at| spread(at) * self.orbit_size(*at) as f64).collect();
        self.newton.nodes.clear();
        for (position, weight) in positions.into_iter().zip(&weights) {
            self.newton.nodes.push(position, weight / weights.iter().sum::<f64>())?;
        }
        Ok(())
    }

    /// Brings the nodes to the moments, and keeps them if they arrive clear of the boundary.
    fn fit(&mut self) -> Result<bool> {
        const GOAL: f64 = 1e-12;
        self.newton.start(&mut self.equations)?;
        let mut errors = Vec::new();
        while self.newton.error > GOAL {
            if errors.len() >= 8 && self.newton.error > 0.8 * errors[errors.len() - 8] {
                return Ok(false);
            }
            errors.push(self.newton.error);
            self.factorizations += 1;
            self.newton.advance(&mut self.equations, GOAL)?;
            // Rounding would let nodes drift off their axes, and those that come close may as well be on them.
            for node in 0..self.newton.nodes.len() {
                let point = self.shape.coordinates(self.newton.nodes.position(node));
                let fixing = self.fixing(point, SAME);
                if fixing.len() > 1 {
                    let weight = self.newton.nodes.weight(node);
                    self.newton.nodes.set(node, self.symmetrized(point, &fixing), weight);
                }
            }
        }
        let clear = self.depth(&self.newton.nodes) >= self.least_depth;
        if clear {
            self.kept.copy_from(&self.newton.nodes)?;
        }
        Ok(clear)
    }

    fn depth(&self, nodes: &Nodes) -> f64 {
        nodes.iter().map(|(position, _)| self.shape.depth(position)).fold(f64::INFINITY, f64::min)
    }

    /// `position`, moved toward the centroid until it is at least `depth` from the boundary.
    fn pushed_in(&self, position: [f64; 3], depth: f64) -> [f64; 3] {
        let (here, centre) = (self.shape.depth(position), self.shape.depth([0.0; 3]));
        let share = if here < depth && depth < centre { (centre - depth) / (centre - here) } else { 1.0 };
        position.map(|x| share * x)
    }

    /// Takes nodes from `kept`, by removing orbits or by shrinking one onto an axis or a mirror.
    fn thin_out(&mut self) -> Result<bool> {
        self.newton.nodes.copy_from(&self.kept)?;
        let mut order = self.ranking.rank(&mut self.newton, &mut self.equations)?.to_vec();
        order
            .iter_mut()
            .for_each(|(cost, node)| *cost /= self.orbit_size(self.kept.position(*node)).pow(2) as f64);
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let unknowns: Vec<_> = self.kept.iter().map(|(position, _)| self.unknowns(position)).collect();
        // Symmetry sometimes solves a few more equations than there are unknowns.
        let slack = if self.equations.degree <= 6 { 2 } else { 0 };
        let surplus = (unknowns.iter().sum::<usize>() + slack).saturating_sub(self.equations.count());
        order.retain(|&(_, node)| unknowns[node] <= surplus && self.kept.len() > 1);

        let mut batch = (surplus / 16).min(order.len());
        while batch > 1 {
            if self.fit_without(order[..batch].iter().map(|&(_, node)| node).collect())? {
                return Ok(true);
            }
            batch /= 3;
        }
        for &(_, node) in order.iter().take(TRIES) {
            if self.fit_without(vec![node])? {
                return Ok(true);
            }
        }
        for (_, node, position) in self.shrinkings().into_iter().take(if surplus > 0 { TRIES } else { 0 }) {
            self.newton.nodes.copy_from(&self.kept)?;
            self.newton.nodes.set(node, position, self.kept.weight(node));
            if self.fit()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The weight, and the moves that keep the size of the orbit.
    fn unknowns(&self, position: [f64; 3]) -> usize {
        let fixing = self.fixing(self.shape.coordinates(position), SAME);
        // The dimension that a group leaves in place is the mean of its traces.
        let trace = |permutation: &Permutation| {
            let image = |axis: usize| {
                let point = self.shape.coordinates(Vector::ith(axis, 1.0).into());
                self.shape.position(permutation.map(|facet| point[facet]))[axis]
            };
            (0..self.shape.dimension()).map(image).sum::<f64>()
        };
        1 + (fixing.iter().map(trace).sum::<f64>() / fixing.len() as f64).round() as usize
    }

    fn fit_without(&mut self, mut nodes: Vec<usize>) -> Result<bool> {
        self.newton.nodes.copy_from(&self.kept)?;
        nodes.sort_unstable();
        nodes.into_iter().rev().for_each(|node| self.newton.nodes.swap_remove(node));
        self.fit()
    }

    /// The moves of a node to a smaller orbit, with the least disturbing first.
    fn shrinkings(&self) -> Vec<(f64, usize, [f64; 3])> {
        let mut moves = Vec::new();
        for (node, (from, weight)) in self.kept.iter().enumerate() {
            let (point, size) = (self.shape.coordinates(from), self.orbit_size(from));
            for &permutation in &self.equations.group {
                let to = self.symmetrized(point, &[self.fixing(point, SAME), vec![permutation]].concat());
                let way: f64 = (0..3).map(|axis| (to[axis] - from[axis]).powi(2)).sum();
                if self.orbit_size(to) < size {
                    moves.push((way * weight.sqrt(), node, to));
                }
            }
        }
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        moves.dedup_by(|a, b| a.1 == b.1 && (a.0 - b.0).abs() < SAME * b.0);
        moves
    }

    /// Spends the unknowns that are left over on distance from the boundary.
    fn move_inward(&mut self) -> Result<()> {
        let mut best = Nodes::default();
        best.copy_from(&self.kept)?;
        for _ in 0..12 {
            let depth = self.depth(&best);
            for (node, (position, weight)) in best.iter().enumerate() {
                self.kept.set(node, self.pushed_in(position, 1.4 * depth), weight);
            }
            self.newton.nodes.copy_from(&self.kept)?;
            if !self.fit()? || self.depth(&self.kept) < 1.02 * depth {
                break;
            }
            best.copy_from(&self.kept)?;
        }
        self.newton.nodes.copy_from(&best)
    }

    /// All orbits in full, rounded once from a rule that is exact beyond double precision.
    fn polish(&mut self) -> Result<Option<FoundRule>> {
        self.newton.start(&mut self.equations)?;
        (0..2).try_for_each(|_| self.newton.advance(&mut self.equations, 0.0))?;
        if !self.newton.linearize(&mut self.equations, 0.0)? {
            return Ok(None);
        }
        self.equations.extended_defect(&self.newton.nodes.blocks, &mut self.newton.defect);
        let (Newton { defect, factor, jacobian, .. }, isa) = (&mut self.newton, self.equations.isa());
        factor.solve_lower(isa, defect);
        factor.solve_upper(isa, defect);
        let mut step = vec![Pack::ZERO; jacobian.panel_count()];
        add_product(pulp::Scalar, 1.0, jacobian.panels(), jacobian.width(), defect, &mut step);
        let (mut table, unknowns) = (FoundRule::new(), self.shape.dimension() + 1);
        for (node, (position, weight)) in self.newton.nodes.iter().enumerate() {
            let (block, lane) = (node / LANES, node % LANES);
            let (shift, gain) =
                self.newton.units[block].changes(pulp::Scalar, &step[block * unknowns..][..unknowns]);
            let shift = shift.map(|along| along.pack.0[lane]);
            // At a singular solution the correction is too large to trust.
            if shift.iter().any(|x| x.abs() > 1e-11) {
                return Ok(None);
            }
            let exact = |high, low| Dd::splat(pulp::Scalar, Dd::sum(high, low));
            let point = self
                .shape
                .coordinates_in(exact(1.0, 0.0), from_fn(|axis| exact(position[axis], shift[axis])));
            let fixing = self.fixing(self.shape.coordinates(position), SAME);
            let mean = |facet: usize| {
                let sum =
                    fixing.iter().fold(Dd::ZERO, |sum, image| sum + point[image[facet]].packed().lane(0));
                sum.over(Dd::from(fixing.len() as f64)).rounded()
            };
            let point: Coordinates = from_fn(mean);
            let size = Dd::from(self.orbit_size(position) as f64);
            let weight = Dd::sum(weight, gain.pack.0[lane]).over(size).rounded();
            for permutation in &self.equations.group {
                let image = (permutation.map(|facet| point[facet]), weight);
                if !table.contains(&image) {
                    table.push(image);
                }
            }
        }
        Ok(Some(table))
    }
}
