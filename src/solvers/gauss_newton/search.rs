//! The search for few nodes from a large rule: barely enough at first, more whenever the steps stall, and then
//! fewer again. It is slower than a stored start, and suits any region.

use std::mem::swap;

use super::iteration::{Iteration, IterationScratch, grown};
use super::merge::Merger;
use super::newton::Equations;
use super::tuning::{ALWAYS_BALANCED, EXTENDED_BUDGET, GROWTH, MOST_SURPLUS, PATIENT_STALLS};
use crate::Result;
use crate::base::memory::Grow;

#[derive(Default)]
pub struct NodeSearch {
    merger: Merger,
    /// The nodes of the large rule.
    offers: Vec<[f64; 3]>,
}

impl NodeSearch {
    /// Replaces the problem's rule by a smaller one, if it finds any.
    pub fn run(&mut self, iteration: &mut Iteration) -> Result<()> {
        if iteration.equations.basis.is_extended() {
            iteration.budget = iteration.effort().factorizations * iteration.nodes_for(EXTENDED_BUDGET);
        }
        if !self.grow(iteration)? {
            // Slower, but sure to get somewhere: from the large rule downward.
            let (problem, scratch) = (&mut iteration.equations.problem, &mut iteration.scratch);
            scratch.newton.walls.standoff = problem.region.standoff();
            self.merger.merge(problem, usize::MAX, &mut scratch.kept)?;
            iteration.factorizations = 0;
        }
        iteration.shrink()
    }

    /// Finds a first valid rule, unless that takes far too many nodes.
    pub fn grow(&mut self, iteration: &mut Iteration) -> Result<bool> {
        self.offers.assign(iteration.equations.problem.rule.nodes.iter().copied())?;
        let mut count = iteration.nodes_for(iteration.effort().first_surplus);
        let most = self.offers.len().min(iteration.equations.problem.moments.space().dimension());
        let too_many = most.min(iteration.nodes_for(MOST_SURPLUS) + 3);
        if count >= too_many {
            return Ok(false);
        }
        self.merger.merge(&mut iteration.equations.problem, count, &mut iteration.scratch.newton.nodes)?;
        if iteration.equations.degree() >= ALWAYS_BALANCED {
            self.balance(iteration)?;
        }
        let mut stalls = 0;
        while !iteration.settle()? {
            stalls += 1;
            // Steps in double-double cost ten times as much, and the solids that need them need many nodes too.
            let haste = if iteration.equations.basis.is_extended() { 2 * stalls } else { 1 };
            count = grown(count, haste as f64 * GROWTH);
            if count >= too_many || iteration.budget == 0 {
                return Ok(false);
            }
            self.balance(iteration)?;
            if stalls >= PATIENT_STALLS {
                let walls = &mut iteration.scratch.newton.walls;
                walls.standoff = iteration.equations.problem.region.standoff().max(walls.standoff / 2.0);
            }
            iteration.insert(&self.offers, count)?;
        }
        Ok(true)
    }

    /// Rescales the equations by their Jacobian at the large rule. The basis is orthonormal on the candidates, and so
    /// many of those lie in tips and thin parts that the equations differ in size by decades. No one damping suits them all.
    fn balance(&mut self, iteration: &mut Iteration) -> Result<()> {
        let Iteration { scratch: IterationScratch { newton, kept, .. }, equations, .. } = iteration;
        if equations.basis.is_balanced() {
            return Ok(());
        }
        self.merger.merge(&mut equations.problem, usize::MAX, kept)?;
        swap(kept, &mut newton.nodes);
        if newton.linearize(equations, 0.0)? {
            equations.basis.balance(equations.problem.context.isa, &mut newton.factor)?;
        }
        swap(kept, &mut newton.nodes);
        newton.start(equations)
    }
}
