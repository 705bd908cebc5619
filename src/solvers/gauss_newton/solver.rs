//! The ways into the Gauss-Newton iteration.

use super::equations::{EquationBasis, MomentEquations, RoundedRule};
use super::iteration::{Iteration, IterationScratch, grown};
use super::monomial_basis::MonomialBasis;
use super::nodes::Nodes;
use super::problem::Problem;
use super::refit;
use super::sampled_basis::SampledBasis;
use super::search::Search;
use super::start::Placement;
use crate::base::memory::OnDemand;
use crate::measure::candidates::Pool;
use crate::measure::walls::Walls;
use crate::reference::starts::StartNode;
use crate::solvers::request::Request;
use crate::space::basis::Basis;
use crate::space::frame::Frame;
use crate::{Options, Result, Rule};

#[derive(Default)]
pub struct GaussNewton {
    steps: Steps,
    monomials: MonomialBasis,
    sampled: OnDemand<SampledBasis>,
    search: Search,
    spare: Nodes,
    offers: Vec<[f64; 3]>,
}

/// What the iteration needs in either basis.
#[derive(Default)]
struct Steps {
    scratch: IterationScratch,
    rounded: RoundedRule,
}

impl Steps {
    fn iterate<'a, 'p, B: EquationBasis>(
        &'a mut self,
        basis: &'a mut B,
        frame: &Frame,
        problem: &'a mut Problem<'_, 'p>,
    ) -> Iteration<'a, 'p, B> {
        let Problem { domain, moments, request, rule, residual, context } = problem;
        self.scratch.newton.isa = request.isa;
        let equations = MomentEquations::new(basis, (moments, frame), &mut self.rounded, context);
        let (scratch, options) = (&mut self.scratch, request.options);
        Iteration {
            scratch,
            equations,
            domain: *domain,
            options,
            rule,
            residual,
            factorizations: 0,
            budget: usize::MAX,
        }
    }
}

impl GaussNewton {
    /// Builds the walls, which all ways but [`Self::refit`] need.
    pub fn build_walls(&mut self, problem: &Problem) -> Result<&Walls> {
        let walls = &mut self.steps.scratch.newton.walls;
        problem.domain.walls(problem.request.space, walls)?;
        Ok(walls)
    }

    /// Starts from the likest of some stored rules, each with the axis for its z, and adds nodes after each of up to
    /// `most_stalls`. Returns the factorizations, or `None` if the domain is far from convex or the steps stall again.
    pub fn solve_from_stored<'t>(
        &mut self,
        tables: impl Iterator<Item = (&'t [StartNode], usize)>,
        most_stalls: usize,
        problem: &mut Problem,
    ) -> Result<Option<usize>> {
        let (isa, frame, newton) =
            (problem.request.isa, *problem.domain.frame(), &mut self.steps.scratch.newton);
        let Some(placement) = Placement::new(problem.moments, &newton.walls) else { return Ok(None) };
        if !(placement.map_likest(isa, tables, &newton.walls, (&mut newton.nodes, &mut self.spare))?
            && self.monomials.prepare(problem, &frame)?)
        {
            return Ok(None);
        }
        let (mut iteration, mut stalls) = (self.steps.iterate(&mut self.monomials, &frame, problem), 0);
        while !iteration.settle()? {
            if stalls == most_stalls {
                return Ok(None);
            }
            let newton = &iteration.scratch.newton;
            placement.toward_corners(iteration.domain, &newton.walls, &mut self.offers)?;
            iteration.insert(&self.offers, grown(newton.nodes.len(), 1))?;
            stalls += 1;
        }
        // The stored counts are those of the default effort.
        if iteration.options.effort > Options::default().effort {
            iteration.shrink()?;
        }
        Ok(Some(iteration.factorizations))
    }

    /// Starts from the problem's own valid rule. `basis` is orthonormal on points of the domain; without one, the
    /// rule's nodes and `points` serve to make one.
    pub fn reduce(
        &mut self,
        basis: Option<&mut Basis>,
        points: &[[f64; 3]],
        problem: &mut Problem,
    ) -> Result<()> {
        let (isa, frame) = (problem.request.isa, *problem.domain.frame());
        match basis {
            // The default rule starts its basis anew each time, so it may as well have ours.
            Some(basis) => std::mem::swap(basis, &mut self.sampled.get()?.orthonormal),
            None => self.orthonormalize(points, None, problem)?,
        }
        self.sampled.get()?.prepare(isa, problem.moments, &frame)?;
        self.search.run(&mut self.steps.iterate(self.sampled.get()?, &frame, problem))
    }

    /// Moves the nodes and weights of `given` as little as makes them a valid rule. False if the steps stall.
    pub fn refit(&mut self, given: &Rule, pool: &mut Pool, problem: &mut Problem) -> Result<bool> {
        let Request { space, isa, .. } = problem.request;
        let (own, domains) = (refit::frame_of(given), *problem.domain.frame());
        // Only the second try knows the walls. It reaches farther, but small changes of them can make it jump.
        for (frame, has_walls) in [(own.unwrap_or(domains), false), (domains, true)] {
            let newton = &mut self.steps.scratch.newton;
            refit::first_guess(
                given,
                (&own.unwrap_or(domains), own.is_some()),
                problem.moments,
                &mut newton.nodes,
            )?;
            if has_walls {
                refit::bring_inside(own.unwrap_or(domains), problem.domain, given, &mut newton.nodes)?;
                problem.domain.walls(space, &mut newton.walls)?;
                newton.walls.standoff = problem.domain.standoff();
            } else {
                newton.walls.clear();
            }
            let is_found = if self.monomials.prepare(problem, &frame)? {
                self.steps.iterate(&mut self.monomials, &frame, problem).follow_move(has_walls)?
            } else {
                if !has_walls {
                    pool.clear();
                    pool.grow(problem.domain, (isa, space), 0, &Options::default(), problem.context)?;
                    self.orthonormalize(pool.points(), Some(given), problem)?;
                }
                self.sampled.get()?.prepare(isa, problem.moments, &frame)?;
                self.steps.iterate(self.sampled.get()?, &frame, problem).follow_move(has_walls)?
            };
            if is_found && problem.rule.len() == given.len() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes the sampled basis orthonormal on a few of `points` and on the nodes of `rule`, or else of the problem's.
    fn orthonormalize(
        &mut self,
        points: &[[f64; 3]],
        rule: Option<&Rule>,
        problem: &mut Problem,
    ) -> Result<()> {
        let nodes = &rule.unwrap_or(problem.rule).nodes;
        let count = points.len().min(3 * problem.request.space.dimension());
        let point = |index: usize| match index.checked_sub(nodes.len()) {
            Some(rest) => points[rest * points.len() / count],
            None => nodes[index],
        };
        let all = (0..nodes.len() + count).map(point);
        self.sampled.get()?.orthonormalize(problem.moments, all, problem.context)
    }
}
