//! Damped Gauss-Newton steps of least norm, which move nodes and weights until they match the moments.
//!
//! With the defect r, its Jacobian J by the scaled unknowns, and the Gram matrix G of the basis, a step is
//! Jᵀ (J Jᵀ + λ G)⁻¹ r. This is Levenberg and Marquardt's method for more unknowns than equations, with λ in proportion
//! to |r|². One factorization serves several steps, as in the chord method.

use std::mem::swap;

use super::nodes::Nodes;
use super::tuning::{
    BARRIER, BOLDER, DAMPING, KEPT_WEIGHT, LINEAR, MOST_STEPS, REACH, SLOW, WARIER, factorization_cost,
};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::load;
use crate::measure::walls::{DikinEllipsoids, Walls};
use crate::numerics::dense::{
    Cholesky, LEAST_SINGLE_SHIFT, Matrix, SingleFactor, SingleMatrix, add_product, dot, gram_of_columns,
};
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles, doubles_mut, packs};
use crate::space::chebyshev::PointPack;

/// The least λ. It covers the rounding of J Jᵀ, whose entries are about those of G.
const LEAST_DAMPING: f64 = 1e-13;

/// The scaling of the unknowns: what one unit of each does to eight nodes. In the plane the last move is idle.
#[derive(Clone, Copy, Default)]
pub struct Units {
    pub moves: [[Pack; 3]; 3],
    pub weight: Pack,
}

/// The Gram matrix G of a basis on a region of volume 1, and its Cholesky factor.
#[derive(Default)]
pub struct GramMetric {
    /// Both of its triangles.
    pub matrix: Matrix,
    pub factor: Cholesky,
}

impl GramMetric {
    /// False if a pivot is under `least` times its diagonal entry.
    pub fn factor(&mut self, isa: Isa, least: f64) -> Result<bool> {
        let (gram, lower) = (&self.matrix, &mut self.factor);
        lower.matrix.reshape(gram.rows(), gram.columns())?;
        lower.matrix.panels_mut().copy_from_slice(gram.panels());
        // The factor holds the reciprocals of the pivots' roots.
        Ok(lower.factor(isa, 0.0)
            && (0..gram.rows()).all(|i| least * gram[(i, i)] * lower.matrix[(i, i)].powi(2) < 1.0))
    }
}

/// Moment equations on a region of volume 1.
pub trait Equations {
    fn isa(&self) -> Isa;

    /// The unknowns of a node are this many moves, and then a change of its weight.
    fn variables(&self) -> usize;

    fn count(&self) -> usize;

    fn degree(&self) -> usize;

    /// The Gram matrix of the basis, or `None` if that is about orthonormal.
    fn metric(&self) -> Option<&GramMetric> {
        None
    }

    /// If the basis is about orthogonal but not normal, the factors that the error is to be measured with.
    fn normalizers(&self) -> Option<&[Pack]> {
        None
    }

    /// Whether the basis is so near to orthonormal that steps can be found in single precision.
    fn suits_singles(&self) -> bool {
        false
    }

    /// Gives the caller a chance to cancel.
    fn poll(&mut self) -> Result<()> {
        Ok(())
    }

    /// The moments minus the sums of the rule, padded with zeros.
    fn defect(&mut self, blocks: &[PointPack], out: &mut [Pack]) -> Result<()>;

    /// For each block, a panel for each unknown: the change of the rule's sums by one unit of it.
    fn linearize(&mut self, blocks: &[PointPack], units: &[Units], out: &mut Matrix) -> Result<()>;

    /// The same in single precision, if that suits the basis.
    fn linearize_in_singles(&mut self, _: &[PointPack], _: &[Units], _: &mut SingleMatrix) -> Result<()> {
        Ok(())
    }
}

/// A rule on its way to the moments.
#[derive(Default)]
pub struct Newton {
    pub walls: Walls,
    pub nodes: Nodes,
    pub defect: Vec<Pack>,
    /// The length of `defect` in an orthonormal basis.
    pub error: f64,
    /// The work so far, in steps.
    pub work: usize,
    /// λ over the square of the error.
    damping_ratio: f64,
    /// The nodes that steps start from, and the equations linearized near them.
    base: Vec<PointPack>,
    ellipsoids: Vec<DikinEllipsoids>,
    pub units: Vec<Units>,
    pub jacobian: Matrix,
    pub factor: Cholesky,
    /// It stands in for `factor` in the steps, if `is_single`.
    single: SingleFactor,
    is_single: bool,
    /// The damping in the factor, or `None` if that is not of these nodes.
    damping: Option<f64>,
    /// The way from `base`, in units, and the defect that it would leave if the equations were linear.
    step: Vec<Pack>,
    expected: Vec<Pack>,
    /// Otherwise that is zero.
    expects_leftover: bool,
    multipliers: Vec<Pack>,
    trial: Vec<PointPack>,
    trial_defect: Vec<Pack>,
    /// Otherwise the last trial has become `nodes`.
    is_trial_worse: bool,
    /// A defect in that basis.
    whitened: Vec<Pack>,
}

impl Newton {
    /// Takes up `nodes`, after they were set or changed from outside.
    pub fn start(&mut self, equations: &mut impl Equations) -> Result<()> {
        (self.damping_ratio, self.damping) = (DAMPING, None);
        for vector in [
            &mut self.defect,
            &mut self.trial_defect,
            &mut self.expected,
            &mut self.multipliers,
            &mut self.whitened,
        ] {
            vector.refill(packs(equations.count()), Pack::ZERO)?;
        }
        self.measure(equations)
    }

    /// One factorization, and as many steps with it as pay, down to the error `goal`. The error never grows.
    pub fn advance(&mut self, equations: &mut impl Equations, goal: f64) -> Result<()> {
        self.work += factorization_cost(equations.count()) as usize;
        let before = self.error;
        let damping = self.damping_ratio * before * before;
        let factor = if equations.suits_singles() { Self::linearize_in_singles } else { Self::linearize };
        if !factor(self, equations, damping)? {
            self.damping_ratio *= 100.0;
            return Ok(());
        }
        self.follow(equations, goal)?;
        // Bolder after a step that worked; otherwise shorter steps, and more damping next time.
        self.damping_ratio *= BOLDER;
        for _ in 0..3 {
            if self.error < before {
                break;
            }
            self.damping_ratio *= WARIER;
            doubles_mut(&mut self.step).iter_mut().for_each(|entry| *entry *= 0.4);
            self.try_step(equations)?;
        }
        Ok(())
    }

    /// More steps with the factors at hand, for as long as each run of them halves the error.
    pub fn resume(&mut self, equations: &mut impl Equations, goal: f64) -> Result<()> {
        let mut before = f64::INFINITY;
        while self.damping.is_some() && self.error > goal && self.error < 0.5 * before {
            before = self.error;
            self.follow(equations, goal)?;
        }
        Ok(())
    }

    /// Takes the last digits, once the defect has become more exact, with the factors at hand. They are renewed
    /// if that leaves an error over `enough`.
    pub fn polish(&mut self, equations: &mut impl Equations, enough: f64) -> Result<()> {
        self.measure(equations)?;
        if self.error > enough && self.damping.is_some() {
            self.follow(equations, enough)?;
        }
        let mut before = f64::INFINITY;
        while self.error > enough && self.error < 0.25 * before {
            before = self.error;
            self.advance(equations, enough)?;
        }
        Ok(())
    }

    /// Finds the units at `nodes`.
    fn scale_unknowns(&mut self, equations: &impl Equations) -> Result<()> {
        let blocks = &self.nodes.blocks;
        self.ellipsoids.try_resize(blocks.len(), DikinEllipsoids::default())?;
        self.units.try_resize(blocks.len(), Units::default())?;
        let degree = equations.degree().max(1) as f64;
        let (barrier, reach) = (BARRIER / (degree * degree), REACH / degree);
        dispatch!(equations.isa(), |simd| {
            for ((block, ellipsoids), units) in blocks.iter().zip(&mut self.ellipsoids).zip(&mut self.units) {
                *ellipsoids = self.walls.ellipsoids(simd, &block.position, barrier);
                *units = units_of(simd, block, ellipsoids, Wide::splat(simd, reach));
            }
        });
        Ok(())
    }

    fn linearize_in_singles(&mut self, equations: &mut impl Equations, damping: f64) -> Result<bool> {
        self.scale_unknowns(equations)?;
        equations.linearize_in_singles(&self.nodes.blocks, &self.units, &mut self.single.matrix)?;
        self.is_single = self.single.factor(equations.isa(), damping + LEAST_SINGLE_SHIFT)?;
        self.damping = self.is_single.then_some(damping);
        Ok(self.is_single)
    }

    /// Factors the damped normal equations at `nodes`. False if rounding defeats that.
    pub fn linearize(&mut self, equations: &mut impl Equations, damping: f64) -> Result<bool> {
        self.scale_unknowns(equations)?;
        equations.linearize(&self.nodes.blocks, &self.units, &mut self.jacobian)?;
        self.is_single = false;
        gram_of_columns(equations.isa(), &self.jacobian, &mut self.factor.matrix, || equations.poll())?;
        equations.poll()?;
        let mut shift = damping + LEAST_DAMPING;
        if let Some(metric) = equations.metric() {
            let normal = &mut self.factor.matrix;
            dispatch!(equations.isa(), |simd| {
                let damping = Wide::splat(simd, shift);
                for panel in 0..normal.panel_count() {
                    for (entry, gram) in normal.panel_mut(panel)[..(panel + 1) * LANES]
                        .iter_mut()
                        .zip(metric.matrix.panel(panel))
                    {
                        *entry = Wide::load(simd, gram).mul_add(damping, Wide::load(simd, entry)).pack;
                    }
                }
            });
            shift = 0.0;
        }
        self.damping = self.factor.factor(equations.isa(), shift).then_some(damping);
        Ok(self.damping.is_some())
    }

    fn measure(&mut self, equations: &mut impl Equations) -> Result<()> {
        equations.defect(&self.nodes.blocks, &mut self.defect)?;
        self.error = error_of(equations, &self.defect, &mut self.whitened);
        Ok(())
    }

    /// A step, and corrections to it that bend it along the valley of the error, all with the same factors.
    fn follow(&mut self, equations: &mut impl Equations, goal: f64) -> Result<()> {
        self.base.assign(self.nodes.blocks.iter().copied())?;
        self.trial.try_resize(self.base.len(), PointPack::default())?;
        self.step.refill((equations.variables() + 1) * self.base.len(), Pack::ZERO)?;
        (self.is_trial_worse, self.expects_leftover) = (false, false);
        let (before, mut last) = (self.error, f64::INFINITY);
        for _ in 0..MOST_STEPS {
            self.extend_step(equations.isa());
            let error = self.try_step(equations)?;
            if !(error > goal && error < (SLOW * last).min(2.0 * before)) {
                break;
            }
            if error < LINEAR * before {
                // The equations are nearly linear here, so go for what the damping held back too.
                self.expects_leftover = false;
            } else {
                self.expect_leftover(equations);
            }
            // Whether more steps at this rate than a factorization costs would still be short of the goal.
            let is_slow = || {
                error * (error / last).powi(factorization_cost(equations.count())) > goal.max(f64::EPSILON)
            };
            if last < 0.05 * before && error > 1e3 * goal && is_slow() {
                break;
            }
            last = error;
        }
        Ok(())
    }

    /// Adds to `step` the damped solution that takes the defect of the last trial to what is expected.
    fn extend_step(&mut self, isa: Isa) {
        dispatch!(isa, |simd| {
            let defect = if self.is_trial_worse { &self.trial_defect } else { &self.defect };
            for ((out, &defect), &expected) in self.multipliers.iter_mut().zip(defect).zip(&self.expected) {
                *out = simd.sub(defect, if self.expects_leftover { expected } else { Pack::ZERO });
            }
            if self.is_single {
                self.single.solve(simd, &self.multipliers, &mut self.step);
            }
        });
        if self.is_single {
            return;
        }
        self.factor.solve_lower(isa, &mut self.multipliers);
        self.factor.solve_upper(isa, &mut self.multipliers);
        let (panels, width) = (self.jacobian.panels(), self.jacobian.width());
        dispatch!(isa, |simd| add_product(simd, 1.0, panels, width, &self.multipliers, &mut self.step));
    }

    /// Adds to `expected` what the damping left over of the last solution.
    fn expect_leftover(&mut self, equations: &impl Equations) {
        let damping = self.damping.unwrap_or(0.0);
        if !std::mem::replace(&mut self.expects_leftover, true) {
            self.expected.fill(Pack::ZERO);
        }
        if let Some(GramMetric { matrix, .. }) = equations.metric() {
            let (panels, width) = (matrix.panels(), matrix.width());
            dispatch!(equations.isa(), |simd| add_product(
                simd,
                damping,
                panels,
                width,
                &self.multipliers,
                &mut self.expected
            ));
        } else if self.is_single {
            let pairs = doubles_mut(&mut self.expected).iter_mut().zip(self.single.solution());
            pairs.for_each(|(expected, &multiplier)| *expected += damping * f64::from(multiplier));
        } else {
            let pairs = doubles_mut(&mut self.expected).iter_mut().zip(doubles(&self.multipliers));
            pairs.for_each(|(expected, multiplier)| *expected += damping * multiplier);
        }
    }

    /// The error at `base + step`, where each node goes only as far as it stays inside and positive. The nodes
    /// move there if it is the lowest so far.
    fn try_step(&mut self, equations: &mut impl Equations) -> Result<f64> {
        let unknowns = equations.variables() + 1;
        self.work += 1;
        dispatch!(equations.isa(), |simd| {
            for (index, step) in self.step.chunks_exact(unknowns).enumerate() {
                let (base, trial) = (&self.base[index], &mut self.trial[index]);
                let (shift, gain) = self.units[index].changes(simd, step);
                let share = self.walls.allowed_share(&base.position, &self.ellipsoids[index], shift);
                for ((to, from), shift) in trial.position.iter_mut().zip(&base.position).zip(shift) {
                    *to = share.mul_add(shift, Wide::load(simd, from)).pack;
                }
                let weight = Wide::load(simd, &base.weight);
                trial.weight = (weight + gain).max(weight * Wide::splat(simd, KEPT_WEIGHT)).pack;
            }
        });
        equations.defect(&self.trial, &mut self.trial_defect)?;
        let error = error_of(equations, &self.trial_defect, &mut self.whitened);
        self.is_trial_worse = error >= self.error || error.is_nan();
        if error < self.error {
            swap(&mut self.nodes.blocks, &mut self.trial);
            swap(&mut self.defect, &mut self.trial_defect);
            self.error = error;
        }
        Ok(error)
    }
}

/// The length of a defect in an orthonormal basis.
fn error_of(equations: &impl Equations, defect: &[Pack], whitened: &mut [Pack]) -> f64 {
    let isa = equations.isa();
    if let Some(metric) = equations.metric() {
        whitened.copy_from_slice(defect);
        metric.factor.solve_lower(isa, whitened);
    } else if let Some(factors) = equations.normalizers() {
        let products = doubles(defect).iter().zip(doubles(factors)).map(|(entry, factor)| entry * factor);
        doubles_mut(whitened).iter_mut().zip(products).for_each(|(out, product)| *out = product);
    } else {
        return length(isa, defect);
    }
    length(isa, whitened)
}

pub fn length(isa: Isa, vector: &[Pack]) -> f64 {
    dispatch!(isa, |simd| dot(simd, vector, vector)).sqrt()
}

/// Units that change the sums by about as much for every node: light nodes move the farthest.
#[inline(always)]
fn units_of<S: Simd>(simd: S, block: &PointPack, ellipsoids: &DikinEllipsoids, reach: Wide<S>) -> Units {
    let (zero, root) = (Wide::zero(simd), Wide::load(simd, &block.weight).sqrt());
    let reach = root.if_greater(zero, reach / root, zero);
    let mut units = Units { moves: ellipsoids.axes, weight: root.pack };
    for pack in units.moves.as_flattened_mut() {
        *pack = (Wide::load(simd, pack) * reach).pack;
    }
    units
}

impl Units {
    /// What `step` does to the positions and to the weights.
    #[inline(always)]
    pub fn changes<S: Simd>(&self, simd: S, step: &[Pack]) -> ([Wide<S>; 3], Wide<S>) {
        let (moves, gain) = (&step[..step.len() - 1], &step[step.len() - 1]);
        let mut shift = [Wide::zero(simd); 3];
        for (unit, amount) in self.moves.iter().zip(moves) {
            for (shift, along) in shift.iter_mut().zip(load(simd, unit)) {
                *shift = along.mul_add(Wide::load(simd, amount), *shift);
            }
        }
        (shift, Wide::load(simd, &self.weight) * Wide::load(simd, gain))
    }
}
