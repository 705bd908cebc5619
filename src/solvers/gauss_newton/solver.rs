//! The ways into the Gauss-Newton iteration: from a stored start, from marginals, from a reference cell, from a dense or a
//! default rule, and from a rule of the region before it moved.

use super::chart::map_stored_rule;
use super::equations::{EquationBasis, MomentEquations, RoundedRule};
use super::iteration::{Iteration, IterationScratch, grown};
use super::monomial_basis::MonomialBasis;
use super::newton::Newton;
use super::nodes::Nodes;
use super::problem::Problem;
use super::sampled_basis::SampledBasis;
use super::search::NodeSearch;
use super::shape_basis::{ShapeBasis, ShapeSums};
use super::start::Placement;
use super::tuning::{
    BASIS_STALL, GROWTH, INWARD_SHARES, MOST_MERGED_EDGES, MOST_SHAPE_ERROR, MOST_SURPLUS, ROOM,
    STORED_GROWTH, marginal_counts, most_stalls,
};
use crate::base::memory::{Grow, OnDemand};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::MarkedRule;
use crate::measure::candidates::Pool;
use crate::reference::starts::Start;
use crate::space::basis::Basis;
use crate::space::frame::Frame;
use crate::{Result, Rule};

#[derive(Default)]
pub struct GaussNewton {
    steps: Steps,
    bases: Bases,
    shape: ShapeSums,
    placement: Placement,
    search: NodeSearch,
    spare: Nodes,
    dense: MarkedRule,
    offers: Vec<Point>,
}

/// What the iteration needs in either basis.
#[derive(Default)]
struct Steps {
    scratch: IterationScratch,
    rounded: RoundedRule,
}

impl Steps {
    /// The nodes are in `frame`, and `basis` was prepared for it.
    fn iterate<'a, 'p>(
        &'a mut self,
        basis: &'a mut dyn EquationBasis,
        frame: Frame,
        problem: &'a mut Problem<'_, 'p>,
    ) -> Iteration<'a, 'p> {
        let equations = MomentEquations::new(problem.reborrow(), basis, frame, &mut self.rounded);
        Iteration { scratch: &mut self.scratch, equations, factorizations: 0, budget: usize::MAX }
    }
}

#[derive(Default)]
struct Bases {
    monomials: MonomialBasis,
    sampled: OnDemand<SampledBasis>,
    pool: OnDemand<Pool>,
    points: Vec<Point>,
}

impl Bases {
    /// The cheapest basis that serves the problem, for `nodes` in `frame`.
    fn choose(
        &mut self,
        nodes: &Nodes,
        frame: &Frame,
        problem: &mut Problem,
    ) -> Result<&mut dyn EquationBasis> {
        problem.moments.sharpen(problem.region, problem.context)?;
        if self.monomials.prepare(problem, frame)? {
            return Ok(&mut self.monomials);
        }
        self.points.assign(nodes.iter().map(|(local, _)| frame.to_global(local)))?;
        let (sampled, pool) = (self.sampled.get()?, self.pool.get()?);
        pool.draw_on_chords(problem.region, problem.moments.space(), problem.context)?;
        sampled.orthonormalize(problem.moments, &self.points, pool.points(), problem.context)?;
        sampled.prepare(problem.moments, frame, problem.context)?;
        Ok(sampled)
    }
}

impl GaussNewton {
    /// Builds the walls, which all ways but [`Self::follow`] need.
    pub fn build_walls(&mut self, problem: &Problem) -> Result<()> {
        self.steps.scratch.newton.walls.surround(problem.context.isa, problem.region, problem.moments.space())
    }

    /// The work of all searches so far, in steps.
    #[cfg(feature = "generator")]
    pub fn work(&self) -> usize {
        self.steps.scratch.newton.work
    }

    /// Starts from the likest of some stored rules, in its shape's basis if that serves, and adds nodes where the steps stall.
    /// False if the region is far from convex, or the steps keep stalling.
    pub fn solve_from_stored<'t>(
        &mut self,
        starts: impl Iterator<Item = Start<'t>>,
        problem: &mut Problem,
    ) -> Result<bool> {
        let (frame, newton) = (*problem.region.frame(), &mut self.steps.scratch.newton);
        let (placement, mut starts) = (&mut self.placement, starts.peekable());
        if starts.peek().is_none() || !placement.load(problem.moments, &newton.walls)? {
            return Ok(false);
        }
        let Some(start) = placement.likest(problem.context.isa, starts) else { return Ok(false) };
        placement.map(problem.context.isa, start, &mut newton.nodes)?;
        let (offers, tuned, mut stalls) = (&mut self.offers, problem.moments.space().variables() - 2, 0);
        let most_stalls = most_stalls(problem.moments.space(), newton.walls.are_convex());
        let mut grow = |iteration: &mut Iteration, mut most_error: f64, least_stall: f64| -> Result<bool> {
            while !iteration.settle_from(most_error)? {
                let Newton { error, nodes, .. } = &iteration.scratch.newton;
                if stalls == most_stalls || !(least_stall..most_error).contains(error) {
                    return Ok(false);
                }
                placement.toward_corners(iteration.equations.problem.region, offers)?;
                iteration.insert(offers, grown(nodes.len(), STORED_GROWTH[tuned]))?;
                (stalls, most_error) = (stalls + 1, f64::INFINITY);
            }
            iteration.shrink_on_request().map(|()| true)
        };
        let round = [2, 3, 4].map(|own| (own + 3 - start.axis) % 3 < start.round_axes);
        let basis =
            &mut ShapeBasis::new(problem, round, placement.stretch.diagonal().into(), &mut self.shape)?;
        let iteration = &mut self.steps.iterate(basis, frame, problem);
        if grow(iteration, MOST_SHAPE_ERROR, BASIS_STALL[tuned])? {
            return Ok(true);
        }
        let factorizations = iteration.factorizations;
        let basis = self.bases.choose(&self.steps.scratch.newton.nodes, &frame, problem)?;
        grow(
            &mut Iteration { factorizations, ..self.steps.iterate(basis, frame, problem) },
            f64::INFINITY,
            0.0,
        )
    }

    /// Starts a tensor-product space from Gauss rules of the marginals. False if that does not suit the region, or stalls.
    pub fn solve_from_marginals(&mut self, problem: &mut Problem) -> Result<bool> {
        let (frame, basis) = (*problem.region.frame(), &mut self.bases.monomials);
        let all_counts = marginal_counts(problem.moments.space());
        if all_counts.is_empty() || !basis.prepare(problem, &frame)? {
            return Ok(false);
        }
        let boxed = *problem.moments.frame();
        let local = |point: Point| Vector::from(frame.to_local(boxed.to_global(point)));
        let centroid = local(problem.moments.centroid());
        for &counts in all_counts {
            let nodes = &mut self.steps.scratch.newton.nodes;
            nodes.clear();
            basis.nested_gauss(counts, |point, weight| {
                // The slices of a wedge reach beyond it.
                let ray = local(point) - centroid;
                for share in INWARD_SHARES {
                    let [node, farther] = [share, share * ROOM].map(|share| (centroid + ray * share).into());
                    if problem.region.admits(farther)? && problem.region.admits(node)? {
                        return nodes.push(node, weight);
                    }
                }
                Ok(())
            })?;
            let (count, iteration) = (nodes.len(), &mut self.steps.iterate(basis, frame, problem));
            if count >= iteration.nodes_for(iteration.effort().first_surplus) && iteration.settle()? {
                return iteration.shrink_on_request().map(|()| true);
            }
        }
        Ok(false)
    }

    /// Starts an isoparametric element from its reference cell's rule, and adds nodes where the steps stall. False if the
    /// region is no such element, or the steps keep stalling.
    pub fn solve_from_reference(&mut self, problem: &mut Problem) -> Result<bool> {
        let (frame, space, newton) =
            (*problem.region.frame(), problem.moments.space(), &mut self.steps.scratch.newton);
        if !problem
            .region
            .element()
            .map_or(Ok(false), |element| map_stored_rule(element, &frame, space, newton))?
        {
            return Ok(false);
        }
        let basis = self.bases.choose(&newton.nodes, &frame, problem)?;
        let mut iteration = self.steps.iterate(basis, frame, problem);
        self.offers.clear();
        for stalls in 1.. {
            if iteration.settle()? {
                break;
            }
            let count = grown(iteration.scratch.newton.nodes.len(), f64::from(stalls) * GROWTH)
                .max(iteration.nodes_for(1.0));
            iteration.equations.problem.region.draw(space, 2 * space.dimension(), &mut self.offers)?;
            if count > iteration.nodes_for(MOST_SURPLUS) || self.offers.is_empty() {
                return Ok(false);
            }
            iteration.insert(&self.offers, count)?;
        }
        iteration.shrink_on_request().map(|()| true)
    }

    /// Starts from the dense rule of a polygon, which is only a few times as large as a default one. False if the region
    /// is no such polygon or the steps keep stalling. The problem's rule is then no valid one.
    pub fn solve_from_dense(&mut self, problem: &mut Problem) -> Result<bool> {
        let (space, frame) = (problem.moments.space(), *problem.region.frame());
        let is_small = space.variables() == 2 && problem.region.boundary().len() <= MOST_MERGED_EDGES;
        self.dense.clear();
        if !is_small || problem.region.dense(space, &mut self.dense, problem.context)?.is_none() {
            return Ok(false);
        }
        std::mem::swap(problem.rule, &mut self.dense.rule);
        self.spare.clear();
        let basis = self.bases.choose(&self.spare, &frame, problem)?;
        let iteration = &mut self.steps.iterate(basis, frame, problem);
        Ok(self.search.grow(iteration)? && iteration.shrink_on_request().map(|()| true)?)
    }

    /// Starts from the problem's own valid rule. `basis` is orthonormal on points of the region; without one, the
    /// rule's nodes and `points` serve to make one.
    pub fn reduce(
        &mut self,
        basis: Option<&mut Basis>,
        points: &[Point],
        problem: &mut Problem,
    ) -> Result<()> {
        let (sampled, frame) = (self.bases.sampled.get()?, *problem.region.frame());
        match basis {
            // The default rule starts its basis anew each time, so it may as well have ours.
            Some(basis) => std::mem::swap(basis, &mut sampled.orthonormal),
            None => sampled.orthonormalize(problem.moments, &problem.rule.nodes, points, problem.context)?,
        }
        sampled.prepare(problem.moments, &frame, problem.context)?;
        self.search.run(&mut self.steps.iterate(sampled, frame, problem))
    }

    /// Puts `nodes` at their coordinates in `frame`, and moves them as little as makes them a valid rule. `given` is the
    /// rule that they were. False if the steps stall.
    pub fn follow(
        &mut self,
        given: &Rule,
        nodes: &Nodes,
        frame: Frame,
        problem: &mut Problem,
    ) -> Result<bool> {
        let newton = &mut self.steps.scratch.newton;
        newton.nodes.copy_from(nodes)?;
        newton.walls.clear();
        let basis = self.bases.choose(nodes, &frame, problem)?;
        if self.steps.iterate(basis, frame, problem).settle_smoothly()? && problem.rule.len() == given.len() {
            return Ok(true);
        }
        // With the walls in view the steps reach farther, but small changes of the walls can make them jump.
        if !self.bring_inside(given, nodes, frame, problem)? {
            return Ok(false);
        }
        self.build_walls(problem)?;
        let (frame, newton) = (*problem.region.frame(), &mut self.steps.scratch.newton);
        newton.walls.standoff = problem.region.standoff();
        let basis = self.bases.choose(&newton.nodes, &frame, problem)?;
        Ok(self.steps.iterate(basis, frame, problem).settle()? && problem.rule.len() == given.len())
    }

    /// Takes `nodes` from `frame` to the region's. One that is then outside goes to the nearest interior point at hand:
    /// its place in `given`, or a candidate. False if most are outside although the rule has the region's inertia: it is
    /// then one of another shape.
    fn bring_inside(
        &mut self,
        given: &Rule,
        nodes: &Nodes,
        frame: Frame,
        problem: &mut Problem,
    ) -> Result<bool> {
        let (own, inside) = (*problem.region.frame(), &mut self.steps.scratch.newton.nodes);
        let has_inertia = problem.moments.space().core()?.total_degree() >= 2;
        let mut may_move = if has_inertia { nodes.len().div_ceil(2) } else { usize::MAX };
        inside.clear();
        self.offers.clear();
        for ((guess, weight), &old) in nodes.iter().zip(&given.nodes) {
            problem.context.poll()?;
            let mut local = own.to_local(frame.to_global(guess));
            if !problem.region.admits(local)? {
                if may_move == 0 {
                    return Ok(false);
                }
                may_move -= 1;
                if self.offers.is_empty() {
                    let pool = self.bases.pool.get()?;
                    pool.draw_on_chords(problem.region, problem.moments.space(), problem.context)?;
                    self.offers.assign(pool.points().iter().map(|&point| own.to_local(point)))?;
                }
                if problem.region.admits(own.to_local(old))? {
                    self.offers.try_push(own.to_local(old))?;
                }
                let distance = |offer: &Point| (Vector::from(*offer) - Vector::from(local)).norm_squared();
                let distances =
                    self.offers.iter().map(distance).enumerate().filter(|(_, far)| far.is_finite());
                let Some((nearest, _)) = distances.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                    return Ok(false);
                };
                local = self.offers.swap_remove(nearest);
            }
            inside.push(local, weight)?;
        }
        Ok(true)
    }
}
