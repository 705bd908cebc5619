//! Damped Gauss-Newton steps of least norm, which move nodes and weights until they match the moments.

use std::mem::swap;

use super::nodes::{Block, Nodes};
use super::walls::{Rooms, Walls, load};
use crate::Result;
use crate::memory::Grow;
use crate::numerics::dense::{Cholesky, Matrix, add_product, dot, gram_of_columns};
use crate::numerics::simd::{Isa, Pack, Simd, Wide, dispatch, doubles, doubles_mut, packs};

pub fn tune(i: usize, default: f64) -> f64 {
    static T: std::sync::OnceLock<Vec<Option<f64>>> = std::sync::OnceLock::new();
    T.get_or_init(|| {
        (0..50).map(|i| std::env::var(format!("T{i}")).ok().map(|s| s.parse().unwrap())).collect()
    })[i]
        .unwrap_or(default)
}

/// The unknowns of a node: three moves and a change of weight.
pub const UNKNOWNS: usize = 4;

/// What one unit of each unknown does to eight nodes.
#[derive(Clone, Copy, Default)]
pub struct Units {
    pub moves: [[Pack; 3]; 3],
    pub weight: Pack,
}

/// Moment equations in a basis that is about orthonormal on a domain of volume 1.
pub trait Equations {
    fn count(&self) -> usize;

    fn degree(&self) -> usize;

    /// The moments minus the sums of the rule, padded with zeros.
    fn defect(&mut self, blocks: &[Block], out: &mut [Pack]) -> Result<()>;

    /// For each block, a panel for each unknown: the change of the rule's sums by one unit of it.
    fn linearize(&mut self, blocks: &[Block], units: &[Units], out: &mut Matrix) -> Result<()>;
}

/// A rule on its way to the moments.
#[derive(Default)]
pub struct Newton {
    pub isa: Isa,
    pub walls: Walls,
    pub nodes: Nodes,
    pub defect: Vec<Pack>,
    /// The length of `defect`.
    pub error: f64,
    /// The damping over the error.
    pub caution: f64,
    /// The nodes at the last linearization, and what it found.
    base: Vec<Block>,
    pub rooms: Vec<Rooms>,
    pub units: Vec<Units>,
    pub jacobian: Matrix,
    pub factor: Cholesky,
    /// The way from `base`, in units.
    step: Vec<Pack>,
    multipliers: Vec<Pack>,
    expected: Vec<Pack>,
    trial: Vec<Block>,
    trial_defect: Vec<Pack>,
    pub evals: usize,
    pub factors: usize,
}

impl Newton {
    /// Takes up `nodes`, after they were set or changed from outside.
    pub fn start(&mut self, equations: &mut impl Equations) -> Result<()> {
        self.defect.refill(packs(equations.count()), Pack::ZERO)?;
        self.trial_defect.refill(self.defect.len(), Pack::ZERO)?;
        equations.defect(&self.nodes.blocks, &mut self.defect)?;
        self.error = length(self.isa, &self.defect);
        self.caution = tune(0, 0.1);
        Ok(())
    }

    /// One factorization, and as many steps with it as pay, down to the error `goal`. The error never grows.
    pub fn advance(&mut self, equations: &mut impl Equations, goal: f64) -> Result<()> {
        let damping = self.caution * self.error.powf(tune(1, 1.0));
        if !self.linearize(equations, damping)? {
            self.caution *= 100.0;
            return Ok(());
        }
        let before = self.error;
        self.expected.refill(self.defect.len(), Pack::ZERO)?;
        self.trial_defect.copy_from_slice(&self.defect);
        let mut last = f64::INFINITY;
        for count in 0..tune(3, 8.0) as usize {
            self.extend_step(damping);
            let error = self.try_step(equations)?;
            let (mut surprise, mut rest) = (0.0, 0.0);
            for (a, b) in doubles(&self.trial_defect).iter().zip(doubles(&self.expected)) {
                surprise += (a - b) * (a - b);
                rest += b * b;
            }
            if count == 0 {
                let ratio = (surprise / (before * before - tune(27, 0.0) * rest)).sqrt() / tune(5, 0.7);
                self.caution *= ratio.powf(tune(6, 0.7)).clamp(tune(28, 0.4), 4.0);
                if error > tune(29, 3.0) * before {
                    break;
                }
            }
            if error <= goal || !(error < tune(4, 0.95) * last) {
                break;
            }
            last = error;
            if surprise < tune(30, 0.3) * rest {
                self.expected.fill(Pack::ZERO);
                last = f64::INFINITY;
            }
        }
        for _ in 0..3 {
            if self.error < before {
                break;
            }
            self.caution *= tune(2, 2.0);
            self.step.iter_mut().for_each(|pack| *pack = Pack(pack.0.map(|x| x * 0.4)));
            self.try_step(equations)?;
        }
        Ok(())
    }

    /// Takes the last digits by a more exact defect, with the factors at hand if they still serve.
    pub fn polish(&mut self, equations: &mut impl Equations, goal: f64) -> Result<()> {
        self.start(equations)?;
        for _ in 0..6 {
            let before = self.error;
            if before <= goal {
                break;
            }
            self.advance(equations, goal)?;
            if self.error > 0.5 * before || self.error < 8.0 * goal {
                break;
            }
        }
        Ok(())
    }

    pub fn drop_light(&mut self, share: f64) -> usize {
        let before = self.nodes.len();
        for node in (0..before).rev() {
            if self.nodes.weight(node) < share / before as f64 {
                self.nodes.swap_remove(node);
            }
        }
        before - self.nodes.len()
    }

    /// Factors the damped normal equations at `nodes`. False if rounding defeats that.
    pub fn linearize(&mut self, equations: &mut impl Equations, damping: f64) -> Result<bool> {
        self.factors += 1;
        let blocks = &self.nodes.blocks;
        self.base.assign(blocks.iter().copied())?;
        self.trial.try_resize(blocks.len(), Block::default())?;
        self.rooms.try_resize(blocks.len(), Rooms::default())?;
        self.units.try_resize(blocks.len(), Units::default())?;
        self.step.refill(UNKNOWNS * blocks.len(), Pack::ZERO)?;
        self.multipliers.try_resize(self.defect.len(), Pack::ZERO)?;
        let degree = equations.degree() as f64;
        let (barrier, reach, mean) =
            (tune(7, 1.0) / (degree * degree), tune(8, 1.0) / degree, 1.0 / self.nodes.len() as f64);
        dispatch!(self.isa, |simd| {
            for ((block, rooms), units) in blocks.iter().zip(&mut self.rooms).zip(&mut self.units) {
                *rooms = self.walls.rooms(simd, block, barrier);
                *units = units_of(simd, block, rooms, reach, mean);
            }
        });
        equations.linearize(blocks, &self.units, &mut self.jacobian)?;
        gram_of_columns(self.isa, &self.jacobian, &mut self.factor.matrix)?;
        Ok(self.factor.factor(self.isa, damping + 1e-13))
    }

    /// The changes of the nodes that cancel `defect` to first order, after [`Self::linearize`].
    pub fn corrections(&mut self) -> &[Block] {
        self.step.fill(Pack::ZERO);
        self.expected.clear();
        self.expected.resize(self.defect.len(), Pack::ZERO);
        self.trial_defect.copy_from_slice(&self.defect);
        self.extend_step(0.0);
        dispatch!(self.isa, |simd| {
            for ((out, units), step) in self.trial.iter_mut().zip(&self.units).zip(self.step.as_chunks().0) {
                let ([x, y, z], weight) = changes(simd, units, step);
                *out = Block { position: [x.pack, y.pack, z.pack], weight: weight.pack };
            }
        });
        &self.trial
    }

    /// Adds to `step` the damped solution that takes `trial_defect` to `expected`, and to `expected` what
    /// the damping leaves over.
    fn extend_step(&mut self, damping: f64) {
        for ((out, a), b) in doubles_mut(&mut self.multipliers)
            .iter_mut()
            .zip(doubles(&self.trial_defect))
            .zip(doubles(&self.expected))
        {
            *out = a - b;
        }
        self.factor.solve_lower(self.isa, &mut self.multipliers);
        self.factor.solve_upper(self.isa, &mut self.multipliers);
        for (out, a) in doubles_mut(&mut self.expected).iter_mut().zip(doubles(&self.multipliers)) {
            *out += damping * a;
        }
        let (panels, width) = (self.jacobian.panels(), self.jacobian.width());
        dispatch!(self.isa, |simd| add_product(simd, 1.0, panels, width, &self.multipliers, &mut self.step));
    }

    /// Goes to `base + step`, each node only as far as it stays inside and positive, if that lowers the error.
    fn try_step(&mut self, equations: &mut impl Equations) -> Result<f64> {
        self.evals += 1;
        dispatch!(self.isa, |simd| {
            for (index, step) in self.step.as_chunks().0.iter().enumerate() {
                let base = &self.base[index];
                let (shift, gain) = changes(simd, &self.units[index], step);
                let share = self.walls.allowed_share(base, &self.rooms[index], shift);
                let (from, weight) = (load(simd, &base.position), Wide::load(simd, &base.weight));
                for axis in 0..3 {
                    self.trial[index].position[axis] = share.mul_add(shift[axis], from[axis]).pack;
                }
                self.trial[index].weight = (weight + gain).max(weight * Wide::splat(simd, tune(9, 0.2))).pack;
            }
        });
        equations.defect(&self.trial, &mut self.trial_defect)?;
        let error = length(self.isa, &self.trial_defect);
        if error < self.error {
            swap(&mut self.nodes.blocks, &mut self.trial);
            self.defect.copy_from_slice(&self.trial_defect);
            self.error = error;
        }
        Ok(error)
    }
}

fn length(isa: Isa, vector: &[Pack]) -> f64 {
    dispatch!(isa, |simd| dot(simd, vector, vector)).sqrt()
}

/// Units that change the sums by about as much for every node. Light nodes move the farthest.
#[inline(always)]
fn units_of<S: Simd>(simd: S, block: &Block, rooms: &Rooms, reach: f64, mean_weight: f64) -> Units {
    let (zero, weight) = (Wide::zero(simd), Wide::load(simd, &block.weight));
    let root = (weight + Wide::splat(simd, tune(10, 0.1) * mean_weight)).sqrt();
    let size = weight.if_greater(zero, Wide::splat(simd, reach) / root, zero);
    let root = (weight + Wide::splat(simd, tune(11, 0.1) * mean_weight)).sqrt();
    let mut units = Units { moves: rooms.axes, weight: (weight / root).pack };
    for pack in units.moves.as_flattened_mut() {
        *pack = (Wide::load(simd, pack) * size).pack;
    }
    units
}

#[inline(always)]
fn changes<S: Simd>(simd: S, units: &Units, step: &[Pack; UNKNOWNS]) -> ([Wide<S>; 3], Wide<S>) {
    let mut shift = [Wide::zero(simd); 3];
    for (unit, amount) in units.moves.iter().zip(step) {
        for (shift, along) in shift.iter_mut().zip(load(simd, unit)) {
            *shift = along.mul_add(Wide::load(simd, amount), *shift);
        }
    }
    (shift, Wide::load(simd, &units.weight) * Wide::load(simd, &step[3]))
}
