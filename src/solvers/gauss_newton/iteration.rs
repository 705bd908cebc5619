//! Gauss-Newton steps on a set of nodes, until they make a valid rule or stall.

use std::cmp::Reverse;

use super::equations::{EquationBasis, MomentEquations};
use super::insertion::Insertion;
use super::newton::{Equations, Newton};
use super::nodes::Nodes;
use super::ranking::Ranking;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::noise_of;
use crate::measure::Interior;
use crate::measure::moments::Moments;
use crate::{MAX_EFFORT, Options, Result, Rule};

/// What an effort buys. Counts of nodes are multiples of N/4, at which the unknowns equal the equations.
pub struct EffortLevel {
    pub first_nodes: f64,
    /// Nodes are removed while there are more than this, and fewer than `factorizations` were made.
    enough_nodes: f64,
    pub factorizations: usize,
}

const fn level(first_nodes: f64, enough_nodes: f64, factorizations: usize) -> EffortLevel {
    EffortLevel { first_nodes, enough_nodes, factorizations }
}

/// Set with the benchmark `compact`, so that each level saves a few percent of the nodes.
const EFFORT_LEVELS: [EffortLevel; MAX_EFFORT as usize] = [
    level(1.35, 2.0, 12),
    level(1.18, 1.4, 24),
    level(1.09, 1.22, 32),
    level(1.09, 1.0, 32),
    level(1.09, 1.0, 50),
    level(1.09, 1.0, 80),
    level(1.09, 1.0, 130),
    level(1.09, 1.0, 200),
    level(1.09, 1.0, 320),
    level(1.09, 1.0, 500),
];

/// At the lowest total degrees, some unknowns cannot help, and it takes more than N/4 nodes.
const FEWEST_NODES: [usize; 5] = [1, 2, 4, 6, 10];

/// The least surplus of unknowns to start a tensor-product space with. Cut cells that start with 1.09 stall until they
/// have about as many, which takes three times as long at Q4.
const TENSOR_SURPLUS: f64 = 1.29;

/// The steps have stalled when this many factorizations leave more than [`STALLED`] of the error.
const WINDOW: usize = 4;
const STALLED: f64 = 0.5;

/// The share of more nodes that a stall earns.
const GROWTH: f64 = 0.04;

/// Factorizations that are left for removing nodes, however many it took to find a first rule.
const SPARE_FACTORIZATIONS: usize = 12;

/// Under this error, slow steps are blamed on the rounding of the defect.
const NEAR: f64 = 1e-5;
/// Under this one, the polish needs no new factors.
const CONVERGED: f64 = 1e-9;
/// Steps in double precision go on to this one while they are quick.
const PLAIN_GOAL: f64 = 1e-12;

/// The error, in an orthonormal basis, that rounding the weights and the local nodes may leave. Polished rules on mesh
/// cells end at a tenth of it.
const POLISHED: f64 = 2e-14;

/// Rounding the nodes moves a polynomial of order n by about n times the domain's rounding on average, and by n² times
/// that near the boundary (Markov's inequality). A rule may have this share of either.
const ROUNDING_SHARE: f64 = 0.5;

/// With this factor, the bound by the frame is the looser one on ordinary cells.
const NOISE_ALLOWANCE: f64 = 4.0;

#[derive(Default)]
pub struct IterationScratch {
    pub newton: Newton,
    ranking: Ranking,
    insertion: Insertion,
    /// The nodes of the last valid rule.
    pub kept: Nodes,
}

pub struct Iteration<'a, 'p, B> {
    pub scratch: &'a mut IterationScratch,
    pub equations: MomentEquations<'a, 'p, B>,
    pub domain: &'a mut dyn Interior,
    pub options: &'a Options,
    /// The smallest valid rule so far, and its residual.
    pub rule: &'a mut Rule,
    pub residual: &'a mut f64,
    pub factorizations: usize,
    /// The nodes that may still be linearized, over all factorizations.
    pub budget: usize,
}

impl<B: EquationBasis> Iteration<'_, '_, B> {
    pub fn effort(&self) -> &'static EffortLevel {
        &EFFORT_LEVELS[self.options.effort as usize - 1]
    }

    /// The nodes for `surplus` times as many unknowns as equations.
    pub fn nodes_for(&self, surplus: f64) -> usize {
        let (space, equations) = (self.equations.moments.space(), self.equations.count());
        let quarter = equations as f64 / 4.0;
        let (fewest, count) = if space.is_affine_invariant() {
            (FEWEST_NODES.get(space.total_degree()).copied().unwrap_or(0), (quarter * surplus).round())
        } else {
            // With fewer, the square of some polynomial of half the degrees would vanish at all nodes.
            let gauss = space.degrees().iter().map(|degree| degree / 2 + 1).product();
            (gauss, (quarter * if surplus > 1.0 { surplus.max(TENSOR_SURPLUS) } else { surplus }).floor())
        };
        fewest.max(equations.div_ceil(4)).max(count as usize)
    }

    /// Steps until the nodes stall, or make a valid rule, which is then kept.
    pub fn settle(&mut self) -> Result<bool> {
        let (rounding, expected) = (self.domain.rounding(), self.effort().factorizations / 3);
        let newton = &mut self.scratch.newton;
        newton.start(&mut self.equations)?;
        let mut earlier = [f64::INFINITY; WINDOW];
        while newton.error > rounding.max(CONVERGED) && self.budget > 0 {
            let (last, oldest) = (earlier[0], earlier[WINDOW - 1]);
            if newton.error >= STALLED * oldest || (newton.error < NEAR && newton.error > 0.5 * last) {
                break;
            }
            earlier.rotate_right(1);
            earlier[0] = newton.error;
            let done = self.factorizations as f64;
            self.equations.context.advance(done / (done + expected as f64))?;
            (self.factorizations, self.budget) =
                (self.factorizations + 1, self.budget.saturating_sub(newton.nodes.len()));
            newton.advance(&mut self.equations, rounding.max(PLAIN_GOAL))?;
        }
        Ok(newton.error <= rounding.max(10.0 * NEAR) && self.polish_and_keep()?)
    }

    /// As [`Self::settle`], for nodes that were a valid rule before the domain moved. Unless it may `refactor`, all steps
    /// lie in the span of one Jacobian, so that where they end does not depend on how they got there.
    pub fn follow_move(&mut self, refactor: bool) -> Result<bool> {
        if refactor {
            return self.settle();
        }
        let (newton, rounding) = (&mut self.scratch.newton, self.domain.rounding());
        newton.start(&mut self.equations)?;
        newton.advance(&mut self.equations, rounding.max(PLAIN_GOAL))?;
        newton.resume(&mut self.equations, rounding.max(PLAIN_GOAL))?;
        Ok(newton.error <= rounding.max(NEAR) && self.polish_and_keep()?)
    }

    /// Unlike the default rule's, these weights are too few to absorb the rounding of the nodes, so the limits
    /// allow for that.
    fn polish_and_keep(&mut self) -> Result<bool> {
        let (rounding, order) =
            (self.domain.rounding(), self.equations.moments.space().total_degree() as f64 + 1.0);
        let IterationScratch { newton, kept, .. } = &mut *self.scratch;
        let goal = (POLISHED / 4.0).max(order * node_rounding(self.domain, self.equations.moments));
        let most = most_residual(self.options, self.domain, self.equations.moments);
        self.equations.exact = true;
        newton.polish(&mut self.equations, goal)?;
        self.equations.exact = false;
        let (frame, rounded) = (self.equations.frame, self.equations.rounded(&newton.nodes.blocks)?);
        let is_exact =
            newton.error <= POLISHED + ROUNDING_SHARE * order * order * rounding && rounded.residual <= most;
        // A weight can underflow in the caller's units.
        if !(is_exact && rounded.rule.weights.iter().all(|&weight| weight > 0.0)) {
            return Ok(false);
        }
        let is_own_frame = frame == *self.domain.frame();
        for ((local, _), &node) in newton.nodes.iter().zip(&rounded.rule.nodes) {
            if !if is_own_frame { self.domain.admits(local)? } else { self.domain.contains(node)? } {
                return Ok(false);
            }
        }
        kept.copy_from(&newton.nodes)?;
        self.rule.nodes.assign(rounded.rule.nodes.iter().copied())?;
        self.rule.weights.assign(rounded.rule.weights.iter().copied())?;
        *self.residual = rounded.residual;
        Ok(true)
    }

    /// Adds some of `points`, which are in the caller's coordinates, until there are `count` nodes.
    pub fn insert(&mut self, points: &[[f64; 3]], count: usize) -> Result<()> {
        let IterationScratch { newton, insertion, .. } = &mut *self.scratch;
        let missing = count - newton.nodes.len();
        insertion.add(newton, &mut self.equations, self.domain, points, missing)
    }

    /// Removes the nodes that are missed least: several at a time, and after a failure fewer and others.
    pub fn shrink(&mut self) -> Result<()> {
        let (fewest, enough) = (self.nodes_for(1.0), self.nodes_for(self.effort().enough_nodes));
        let most = self.effort().factorizations.max(self.factorizations + SPARE_FACTORIZATIONS);
        let mut failures = 0;
        while self.factorizations < most && self.rule.len() > enough && self.budget > 0 {
            let count = ((self.rule.len() - fewest) / (4 + 4 * failures)).max(1);
            let IterationScratch { newton, ranking, kept, .. } = &mut *self.scratch;
            newton.nodes.copy_from(kept)?;
            self.factorizations += 1;
            let order = ranking.rank(newton, &mut self.equations)?;
            let Some(chosen) = order.get_mut(failures..failures + count) else { break };
            chosen.sort_unstable_by_key(|&(_, node)| Reverse(node));
            chosen.iter().for_each(|&(_, node)| newton.nodes.swap_remove(node));
            failures = if self.settle()? { 0 } else { failures + 1 };
        }
        Ok(())
    }
}

/// The nodes to try after a stall with `count`: `haste` times the usual growth.
pub fn grown(count: usize, haste: usize) -> usize {
    count + ((count * haste) as f64 * GROWTH).ceil() as usize
}

/// What rounding the nodes can change a polynomial of the frame by, for each degree and over the volume.
///
/// That is the domain's rounding, unless it has thin parts in a wide frame. Those blur its volume, but the polynomials
/// change no faster across them than elsewhere.
fn node_rounding(domain: &dyn Interior, moments: &Moments) -> f64 {
    let local_noise = moments.frame().matrix.abs() * noise_of(domain.bounds());
    domain.rounding().min(NOISE_ALLOWANCE * local_noise.sum())
}

/// The largest residual of a rule whose nodes were rounded after its weights were found.
pub fn most_residual(options: &Options, domain: &dyn Interior, moments: &Moments) -> f64 {
    let order = moments.space().total_degree() as f64 + 1.0;
    options.tolerance + ROUNDING_SHARE * order * node_rounding(domain, moments)
}
