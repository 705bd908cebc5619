//! A rule with no search: a stored rule on each tetrahedron of a [`Cover`], recombined.
//!
//! The tetrahedra miss the region by rounding errors, and nodes that near its boundary must go. While a few times N
//! nodes are left, their weights take up that defect d by the least relative change: w_i ← w_i (1 + p(x_i)), where the
//! polynomial p has the coefficients (G + λ I)⁻¹ d, and G is the rule's Gram matrix.

use super::tuning::{
    CLEARANCE_COST, CLEARANCES, CORRECTED_AT, DAMPING_GROWTH, LEAST_DAMPING, LEAST_GAIN, MOST_CORRECTIONS,
    MOST_VACANT, SPARE_DEGREES,
};
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{place, tetrahedron_reference};
use crate::geometry::primitives::vector::Point;
use crate::measure::cover::Cover;
use crate::measure::moments::Moments;
use crate::measure::{Interior, MarkedRule, NodeSink};
use crate::numerics::caratheodory::largest;
use crate::numerics::dense::{Cholesky, Matrix, add_product, gram_of_columns};
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{LANES, Pack, dispatch, doubles, doubles_mut, packs};
use crate::solvers::recombination::{Accuracy, Functions, Recombination};
use crate::space::chebyshev::PointPack;
use crate::{Context, Result, Rule};

/// Inside tests between two calls of the progress callback.
const POLL_NODES: usize = 256;

/// Nodes that are made between two thinnings, in multiples of N, which bounds the memory.
const BATCH: usize = 256;

/// How many of the tetrahedra's nodes had the clearance.
#[derive(Clone, Copy, PartialEq)]
enum Filling {
    Complete,
    Partial,
    GivenUp,
}

/// Scratch memory for rules on covers.
#[derive(Default)]
pub struct Covering {
    cover: Cover,
    recombination: Recombination,
    points: Vec<PointPack>,
    /// The basis at each node, times the root of its share of the volume.
    rows: Matrix,
    gram: Cholesky,
    defect: Vec<Dd>,
    coefficients: Vec<Pack>,
    values: Vec<Pack>,
    last_weights: Vec<f64>,
}

impl Covering {
    /// Makes a positive rule of at most N interior nodes, and returns its residual. That is 1 if it has no nodes.
    pub fn solve(
        &mut self,
        region: &mut dyn Interior,
        moments: &mut Moments,
        tolerance: f64,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<f64> {
        let mut residual = 1.0;
        if moments.space().variables() == 2 || region.is_curved() {
            // A polygon comes with its triangles, and a curved region with its pieces.
            let (basis, nodes) = (moments.basis(), &mut MarkedRule::default());
            self.recombination.reduce_measure(region, basis, Accuracy::MassMatrix, nodes, context)?;
            std::mem::swap(rule, &mut nodes.rule);
            return self.correct(moments, rule, context);
        }
        if region.prepare_dense(context)? {
            return self.solve_from_dense(region, moments, rule, context);
        }
        if !self.cover.build(region, context)? {
            return Ok(residual);
        }
        for clearance in CLEARANCES {
            let filling =
                context.stage(0.1, 0.6, |context| self.fill(region, clearance, moments, rule, context))?;
            if filling == Filling::GivenUp || rule.is_empty() {
                continue;
            }
            residual = self.correct(moments, rule, context)?;
            let tolerance = match clearance {
                0.0 => tolerance,
                // The first is a mere precaution, and not worth any accuracy.
                _ if clearance == CLEARANCES[0] => tolerance.min(LEAST_DAMPING),
                _ => tolerance.min(LEAST_DAMPING).max(CLEARANCE_COST * tolerance),
            };
            if residual > tolerance && filling == Filling::Partial {
                continue;
            }
            residual = self.reduce(moments, rule, context)?;
            if filling == Filling::Complete || residual <= tolerance {
                break;
            }
        }
        Ok(residual)
    }

    /// The same steps for a region that has a dense rule of its own.
    fn solve_from_dense(
        &mut self,
        region: &mut dyn Interior,
        moments: &mut Moments,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<f64> {
        let mut thinner = Thinner { covering: self, moments, nodes: MarkedRule::default() };
        context.stage(0.1, 0.6, |context| region.dense(moments.space(), &mut thinner, context))?;
        *rule = thinner.nodes.rule;
        self.thin(moments, rule, context)?;
        keep_nodes(rule, 0, |node| Ok(region.contains(node)?.then_some(node)))?;
        if rule.is_empty() {
            return Ok(1.0);
        }
        self.correct(moments, rule, context)?;
        self.reduce(moments, rule, context)
    }

    /// The thinned nodes of the region's [sketch](Interior::sketch), if it has one. Their weights need only a small
    /// change to match the moments, so NNLS finds a rule among them.
    pub fn sketch(
        &mut self,
        region: &mut dyn Interior,
        moments: &Moments,
        context: &mut Context,
    ) -> Result<Vec<Point>> {
        let mut thinner = Thinner { covering: self, moments, nodes: MarkedRule::default() };
        region.sketch(moments.space(), &mut thinner, context)?;
        let mut rule = thinner.nodes.rule;
        if !rule.is_empty() {
            self.thin(moments, &mut rule, context)?;
            keep_nodes(&mut rule, 0, |node| Ok(region.contains(node)?.then_some(node)))?;
        }
        Ok(rule.nodes)
    }

    /// Keeps [`CORRECTED_AT`] times N nodes.
    fn thin(&mut self, moments: &Moments, rule: &mut Rule, context: &mut Context) -> Result<()> {
        self.load(moments, rule)?;
        let most = CORRECTED_AT * moments.space().dimension();
        self.recombination.thin(Functions::of(moments.basis()), most, context)?;
        self.recombination.apply_to(rule);
        Ok(())
    }

    /// Keeps N nodes, and returns the residual.
    fn reduce(&mut self, moments: &mut Moments, rule: &mut Rule, context: &mut Context) -> Result<f64> {
        self.load(moments, rule)?;
        let functions = Functions::of(moments.basis());
        context
            .stage(0.7, 1.0, |context| self.recombination.reduce(functions, Accuracy::MassMatrix, context))?;
        self.recombination.apply_to(rule);
        Ok(largest(moments.extended_defect(context.isa, &rule.nodes, &rule.weights)?) / moments.volume())
    }

    /// Makes the rule of the tetrahedra, thinned to [`CORRECTED_AT`] times N nodes.
    fn fill(
        &mut self,
        region: &mut dyn Interior,
        clearance: f64,
        moments: &Moments,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<Filling> {
        let (space, count) = (moments.space(), self.cover.tetrahedra.len());
        let is_tight = clearance > 0.0 && clearance < CLEARANCES[1];
        let reference =
            tetrahedron_reference(space.total_degree() + if is_tight { SPARE_DEGREES } else { 0 })?;
        let total: f64 = self.cover.tetrahedra.iter().map(|tetrahedron| tetrahedron.volume).sum();
        let batch = batch_of(moments).div_ceil(reference.len());
        // Tetrahedra under this share cannot add up to a rounding error, so they never need a smaller clearance.
        let weightless = region.rounding() / (4 * count) as f64;
        // The region's test also knows of sealed gaps, so the pieces overrule it only where the rule depends on that.
        let trusts_pieces = clearance == 0.0 || self.cover.unseen_volume > region.rounding() * total;
        let (mut filling, mut vacant, mut tested) = (Filling::Complete, 0.0, 0);
        rule.restart(0)?;
        for start in (0..count).step_by(batch) {
            let end = count.min(start + batch);
            rule.nodes.make_room((end - start) * reference.len())?;
            rule.weights.make_room((end - start) * reference.len())?;
            for tetrahedron in &self.cover.tetrahedra[start..end] {
                tested += reference.len();
                if tested >= POLL_NODES {
                    context.poll()?;
                    tested = 0;
                }
                let (first, share) = (rule.len(), tetrahedron.volume / total);
                let needed = if share < weightless { CLEARANCES[0] } else { clearance };
                place(&reference, &tetrahedron.corners, share * moments.volume(), rule);
                keep_nodes(rule, first, |local| {
                    let (local, depth) = self.cover.move_inward(tetrahedron, local);
                    let node = region.frame().to_global(local);
                    let is_held = || self.cover.holds(tetrahedron, region.frame().to_local_exactly(node));
                    let is_kept = (trusts_pieces && depth >= needed && is_held())
                        || is_clear(region, local, if depth >= needed { 0.0 } else { needed })?;
                    Ok(is_kept.then_some(node))
                })?;
                if rule.len() < first + reference.len() {
                    filling = Filling::Partial;
                }
                vacant += if rule.len() == first { share } else { 0.0 };
                if vacant > MOST_VACANT && clearance == CLEARANCES[0] {
                    return Ok(Filling::GivenUp);
                }
            }
            let [from, to] = [start, end].map(|done| done as f64 / count as f64);
            context.stage(from, to, |context| self.thin(moments, rule, context))?;
        }
        Ok(filling)
    }

    fn load(&mut self, moments: &Moments, rule: &Rule) -> Result<()> {
        self.recombination.load(moments.frame(), &rule.nodes, &rule.weights, Accuracy::MassMatrix)
    }

    /// Levenberg-Marquardt steps on the weights, until the residual is rounding or stops falling. Returns it.
    fn correct(&mut self, moments: &mut Moments, rule: &mut Rule, context: &mut Context) -> Result<f64> {
        let (isa, volume, mut damping) = (context.isa, moments.volume(), LEAST_DAMPING);
        let length =
            |defect: &[Dd]| defect.iter().map(|d| (d.rounded() / volume).powi(2)).sum::<f64>().sqrt();
        self.defect.assign(moments.extended_defect(isa, &rule.nodes, &rule.weights)?.iter().copied())?;
        for _ in 0..MOST_CORRECTIONS {
            if largest(&self.defect) <= f64::EPSILON * volume || damping > 1.0 {
                break;
            }
            self.last_weights.assign(rule.weights.iter().copied())?;
            self.step(moments, damping, rule, context)?;
            let defect = moments.extended_defect(isa, &rule.nodes, &rule.weights)?;
            let gain = length(&self.defect) / length(defect);
            if gain > 1.0 {
                self.defect.copy_from_slice(defect);
                if gain < LEAST_GAIN {
                    break;
                }
            } else {
                std::mem::swap(&mut rule.weights, &mut self.last_weights);
                damping *= DAMPING_GROWTH;
            }
        }
        Ok(largest(&self.defect) / volume)
    }

    /// Changes the weights for `defect`, unless `damping` is too small for the factorization.
    fn step(
        &mut self,
        moments: &Moments,
        damping: f64,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<()> {
        let (isa, space, root) =
            (context.isa, moments.space(), |weight: f64| (weight / moments.volume()).sqrt());
        self.points.refill(packs(rule.len()), PointPack::default())?;
        for (index, (&node, &weight)) in rule.nodes.iter().zip(&rule.weights).enumerate() {
            self.points[index / LANES].set(
                index % LANES,
                moments.frame().to_local_exactly(node),
                root(weight),
            );
        }
        self.rows.reset(rule.len(), space.dimension())?;
        let width = self.rows.width();
        dispatch!(isa, |simd| moments.basis().tabulate(simd, &self.points, self.rows.panels_mut(), width));
        context.poll()?;
        gram_of_columns(isa, &self.rows, &mut self.gram.matrix, || context.poll())?;
        context.poll()?;
        if !self.gram.factor(isa, damping) {
            return Ok(());
        }
        self.coefficients.refill(packs(self.defect.len()), Pack::ZERO)?;
        for (coefficient, value) in doubles_mut(&mut self.coefficients).iter_mut().zip(&self.defect) {
            *coefficient = value.rounded() / moments.volume();
        }
        self.gram.solve_lower(isa, &mut self.coefficients);
        self.gram.solve_upper(isa, &mut self.coefficients);
        self.values.refill(self.points.len(), Pack::ZERO)?;
        dispatch!(isa, |simd| add_product(
            simd,
            1.0,
            self.rows.panels(),
            width,
            &self.coefficients,
            &mut self.values
        ));
        for (weight, value) in rule.weights.iter_mut().zip(doubles(&self.values)) {
            // Dividing agrees with 1 + p to first order, and keeps the weight positive.
            let change = value / root(*weight).max(f64::MIN_POSITIVE);
            *weight += *weight * if change < 0.0 { change / (1.0 - change) } else { change };
        }
        context.poll()
    }
}

fn batch_of(moments: &Moments) -> usize {
    BATCH * moments.space().dimension().max(BATCH)
}

/// Thins a dense rule batch by batch.
struct Thinner<'a> {
    covering: &'a mut Covering,
    moments: &'a Moments,
    nodes: MarkedRule,
}

impl NodeSink for Thinner<'_> {
    fn room(&mut self, count: usize, context: &mut Context) -> Result<&mut MarkedRule> {
        if self.nodes.rule.len() >= batch_of(self.moments) {
            context
                .stage(0.0, 0.0, |context| self.covering.thin(self.moments, &mut self.nodes.rule, context))?;
        }
        self.nodes.room(count, context)
    }
}

/// Replaces each node from `first` on by what `keep` makes of it. One that it refuses gives its weight to the others.
fn keep_nodes(
    rule: &mut Rule,
    first: usize,
    mut keep: impl FnMut(Point) -> Result<Option<Point>>,
) -> Result<()> {
    let (mut kept, mut lost) = (first, 0.0);
    for index in first..rule.len() {
        if let Some(node) = keep(rule.nodes[index])? {
            (rule.nodes[kept], rule.weights[kept]) = (node, rule.weights[index]);
            kept += 1;
        } else {
            lost += rule.weights[index];
        }
    }
    rule.nodes.truncate(kept);
    rule.weights.truncate(kept);
    let growth = lost / rule.weights[first..].iter().sum::<f64>();
    rule.weights[first..].iter_mut().for_each(|weight| *weight += *weight * growth);
    Ok(())
}

/// Whether a local point is inside, and stays so when it moves by `clearance` along any axis.
fn is_clear(region: &mut dyn Interior, local: Point, clearance: f64) -> Result<bool> {
    let moves = (0..3).flat_map(|axis| [(axis, -clearance), (axis, clearance)]).filter(|_| clearance > 0.0);
    for (axis, shift) in moves.chain([(0, 0.0)]) {
        let mut moved = local;
        moved[axis] += shift;
        if !region.contains(region.frame().to_global(moved))? {
            return Ok(false);
        }
    }
    Ok(true)
}
