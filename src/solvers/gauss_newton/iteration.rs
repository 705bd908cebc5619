//! Gauss-Newton steps on a set of nodes, until they make a valid rule or stall.

use std::cmp::Reverse;

use super::equations::MomentEquations;
use super::insertion::Insertion;
use super::newton::{Equations, Newton};
use super::nodes::Nodes;
use super::ranking::Ranking;
use super::tuning::{
    CONVERGED, EFFORT_LEVELS, EffortLevel, NEAR, PLAIN_GOAL, PLANE_SURPLUS, SPARE_FACTORIZATIONS, STALLED,
    TENSOR_SURPLUS, WINDOW,
};
use crate::{Options, Result};

/// At the lowest total degrees, some unknowns cannot help. These are the fewest nodes in the plane, and in space.
const FEWEST_NODES: [[usize; 5]; 2] = [[1, 2, 3, 4, 6], [1, 2, 4, 6, 10]];

#[derive(Default)]
pub struct IterationScratch {
    pub newton: Newton,
    ranking: Ranking,
    insertion: Insertion,
    /// The nodes of the last valid rule.
    pub kept: Nodes,
}

pub struct Iteration<'a, 'p> {
    pub scratch: &'a mut IterationScratch,
    pub equations: MomentEquations<'a, 'p>,
    pub factorizations: usize,
    /// The nodes that may still be linearized, over all factorizations.
    pub budget: usize,
}

impl Iteration<'_, '_> {
    pub fn effort(&self) -> &'static EffortLevel {
        &EFFORT_LEVELS[self.equations.problem.context.options.effort as usize - 1]
    }

    /// The nodes for `surplus` times as many unknowns as equations.
    pub fn nodes_for(&self, surplus: f64) -> usize {
        let space = self.equations.problem.moments.space();
        let even = self.equations.count() as f64 / (space.variables() + 1) as f64;
        let (fewest, count) = if !space.is_affine_invariant() {
            // With fewer, the square of some polynomial of half the degrees would vanish at all nodes.
            let gauss = space.degrees().iter().map(|degree| degree / 2 + 1).product();
            (gauss, (even * if surplus > 1.0 { surplus.max(TENSOR_SURPLUS) } else { surplus }).floor())
        } else {
            let fewest = FEWEST_NODES[space.variables() - 2].get(space.total_degree()).copied().unwrap_or(0);
            match space.variables() == 2 && surplus > 1.0 {
                true => (fewest, (even * surplus.max(PLANE_SURPLUS)).round() + 1.0),
                false => (fewest, (even * surplus).round()),
            }
        };
        fewest.max(even.ceil().max(count) as usize)
    }

    /// Steps until the nodes stall, or make a valid rule, which is then kept.
    pub fn settle(&mut self) -> Result<bool> {
        self.settle_from(f64::INFINITY)
    }

    /// The same, unless they start with more than `most_error`.
    pub fn settle_from(&mut self, most_error: f64) -> Result<bool> {
        let (rounding, expected) =
            (self.equations.problem.region.rounding(), self.effort().factorizations / 3);
        let newton = &mut self.scratch.newton;
        self.equations.enter_chart(newton)?;
        newton.start(&mut self.equations)?;
        if newton.error > most_error {
            return self.equations.leave_chart(newton).map(|()| false);
        }
        let plain_goal = self.equations.problem.plain_goal(newton.nodes.len());
        let (mut earlier, stalled) = ([f64::INFINITY; WINDOW], STALLED[self.equations.variables() - 2]);
        while newton.error > rounding.max(CONVERGED) && self.budget > 0 {
            let (last, oldest) = (earlier[0], earlier[WINDOW - 1]);
            if newton.error >= stalled * oldest || (newton.error < NEAR && newton.error > 0.5 * last) {
                break;
            }
            earlier.rotate_right(1);
            earlier[0] = newton.error;
            let done = self.factorizations as f64;
            self.equations.problem.context.advance(done / (done + expected as f64))?;
            self.factorizations += 1;
            self.budget = self.budget.saturating_sub(newton.nodes.len());
            newton.advance(&mut self.equations, plain_goal.unwrap_or(rounding.max(PLAIN_GOAL)))?;
        }
        if newton.error > rounding.max(10.0 * NEAR) || newton.error.is_nan() {
            return self.equations.leave_chart(newton).map(|()| false);
        }
        if let Some(goal) = plain_goal {
            newton.resume(&mut self.equations, goal)?;
            self.equations.round_plainly(&newton.nodes.blocks)?;
            if self.keep_if_valid()? {
                return Ok(true);
            }
        }
        self.polish_and_keep()
    }

    /// As [`Self::settle`], with all steps in the span of one Jacobian, so that where they end does not depend on how they
    /// got there.
    pub fn settle_smoothly(&mut self) -> Result<bool> {
        let (newton, rounding) = (&mut self.scratch.newton, self.equations.problem.region.rounding());
        newton.start(&mut self.equations)?;
        // After a rigid motion the plain defect is mere rounding, and steps would move light nodes far for nothing.
        if newton.error > CONVERGED {
            newton.advance(&mut self.equations, rounding.max(PLAIN_GOAL))?;
            newton.resume(&mut self.equations, rounding.max(PLAIN_GOAL))?;
        }
        Ok(newton.error <= rounding.max(NEAR) && self.polish_and_keep()?)
    }

    /// Takes the last digits from the defect in double-double, and checks the rule.
    fn polish_and_keep(&mut self) -> Result<bool> {
        let (newton, equations) = (&mut self.scratch.newton, &mut self.equations);
        let goal = equations.problem.polished_error();
        equations.exact = true;
        newton.polish(equations, goal)?;
        equations.exact = false;
        equations.leave_chart(newton)?;
        equations.round(&newton.nodes.blocks)?;
        self.keep_if_valid()
    }

    /// Checks the rounded rule.
    fn keep_if_valid(&mut self) -> Result<bool> {
        let IterationScratch { newton, kept, .. } = &mut *self.scratch;
        let MomentEquations { problem, frame, rounded, .. } = &mut self.equations;
        if !(newton.error <= problem.most_error() && problem.is_exact(&rounded.rule, rounded.residual)) {
            return Ok(false);
        }
        let (is_own_frame, region) = (frame == problem.region.frame(), &mut problem.region);
        if !region.are_deep(&rounded.rule.nodes) {
            for ((local, _), &node) in newton.nodes.iter().zip(&rounded.rule.nodes) {
                if !if is_own_frame { region.admits(local)? } else { region.contains(node)? } {
                    return Ok(false);
                }
            }
        }
        kept.copy_from(&newton.nodes)?;
        problem.keep(&rounded.rule, rounded.residual).map(|()| true)
    }

    /// Adds some of `points`, which are in the caller's coordinates, until there are `count` nodes.
    pub fn insert(&mut self, points: &[[f64; 3]], count: usize) -> Result<()> {
        let IterationScratch { newton, insertion, .. } = &mut *self.scratch;
        let missing = count - newton.nodes.len();
        insertion.add(newton, &mut self.equations, points, missing)
    }

    /// For ways whose counts of nodes are already those of the default effort.
    pub fn shrink_on_request(&mut self) -> Result<()> {
        if self.equations.problem.context.options.effort > Options::default().effort {
            self.shrink()
        } else {
            Ok(())
        }
    }

    /// Removes the nodes that are missed least: several at a time, and after a failure fewer and others.
    pub fn shrink(&mut self) -> Result<()> {
        let (fewest, enough) = (self.nodes_for(1.0), self.nodes_for(self.effort().enough_surplus));
        let most = self.effort().factorizations.max(self.factorizations + SPARE_FACTORIZATIONS);
        let mut failures = 0;
        while self.factorizations < most && self.equations.problem.rule.len() > enough && self.budget > 0 {
            let count = ((self.equations.problem.rule.len() - fewest) / (4 + 4 * failures)).max(1);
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

/// The nodes to try after a stall with `count`: that `share` more, and at least one.
pub fn grown(count: usize, share: f64) -> usize {
    count + (count as f64 * share).ceil().max(1.0) as usize
}
