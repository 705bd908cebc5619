//! Integrals of |x - p|^a times a polynomial over axis-parallel boxes, by a method that has no cones.
//!
//! A box is halved until it is small beside its distance from p. One with p at a corner is the sum of ever smaller
//! copies of a shell, which is a geometric series for each degree of the polynomial.

use std::f64::consts::PI;

use fastrand::Rng;

use crate::support::{Point, Vector};

/// The lowest and the highest corner. It may be flat along any axes.
pub type Block = [Point; 2];

/// A product of affine functions, each within ±1 on a block.
pub struct Probe(Vec<(f64, Vector)>);

impl Probe {
    /// One of this total degree, or of this degree along each axis. Its factors take turns at following the axes.
    pub fn new(random: &mut Rng, [low, high]: Block, degree: u32, is_tensor: bool) -> Self {
        let axes: Vec<usize> = (0..3).filter(|&axis| low[axis] < high[axis]).collect();
        let (count, first) = (degree as usize * if is_tensor { axes.len() } else { 1 }, random.usize(..3));
        let factor = |index: usize| {
            let (main, mut slopes) = (axes[(first + index) % axes.len()], Vector::zeros());
            for &axis in &axes {
                let share =
                    if axis == main { 0.8 } else { f64::from(!is_tensor) * (0.2 * random.f64() - 0.1) };
                slopes[axis] = 2.0 * share / (high[axis] - low[axis]);
            }
            (-slopes.dot(&((Vector::from(low) + Vector::from(high)) / 2.0)), slopes)
        };
        Self((0..count).map(factor).collect())
    }

    pub fn at(&self, point: Vector) -> f64 {
        self.0.iter().map(|(constant, slopes)| constant + slopes.dot(&point)).product()
    }

    /// The sum over j of ratio^j times the value at `source + offset / 2^j`.
    fn series(&self, source: Vector, offset: Vector, ratio: f64) -> f64 {
        // Close to the source, the terms of each degree no longer cancel.
        const DIRECT: i32 = 3;
        let direct: f64 =
            (0..DIRECT).map(|j| ratio.powi(j) * self.at(source + offset / f64::from(1 << j))).sum();
        let mut by_degree = [0.0; 32];
        by_degree[0] = ratio.powi(DIRECT);
        for (index, (constant, slopes)) in self.0.iter().enumerate() {
            let (fixed, moving) =
                (constant + slopes.dot(&source), slopes.dot(&offset) / f64::from(1 << DIRECT));
            for degree in (0..=index + 1).rev() {
                by_degree[degree] =
                    by_degree[degree] * fixed + if degree > 0 { by_degree[degree - 1] * moving } else { 0.0 };
            }
        }
        direct + (0..=self.0.len()).map(|k| by_degree[k] / (1.0 - ratio / f64::from(1 << k))).sum::<f64>()
    }
}

/// Gauss's rule on [0, 1].
fn gauss(count: usize) -> Vec<(f64, f64)> {
    let node = |root: usize| {
        let (mut x, mut slope) = ((PI * (root as f64 + 0.75) / (count as f64 + 0.5)).cos(), 0.0);
        for _ in 0..8 {
            let step = |(old, new): (f64, f64), k: usize| {
                (new, ((2 * k - 1) as f64 * x * new - (k - 1) as f64 * old) / k as f64)
            };
            let (before, value) = (2..=count).fold((1.0, x), step);
            slope = count as f64 * (x * value - before) / ((x - 1.0) * (x + 1.0));
            x -= value / slope;
        }
        ((1.0 + x) / 2.0, 1.0 / ((1.0 - x) * (1.0 + x) * slope * slope))
    };
    let rule: Vec<(f64, f64)> = (0..count).map(node).collect();
    let total: f64 = rule.iter().map(|node| node.1).sum();
    rule.into_iter().map(|(node, weight)| (node, weight / total)).collect()
}

pub struct Truth<'a> {
    source: Vector,
    power: f64,
    probe: &'a Probe,
    rule: Vec<(f64, f64)>,
}

type Pair = nalgebra::Vector2<f64>;

impl<'a> Truth<'a> {
    pub fn new(source: Point, power: f64, probe: &'a Probe) -> Self {
        Self { source: source.into(), power, probe, rule: gauss(12 + probe.0.len() / 2) }
    }

    /// The integrals of the weight, and of the weight times the probe.
    pub fn over(&self, blocks: &[Block]) -> [f64; 2] {
        blocks.iter().map(|block| self.of_block(block.map(Vector::from), None)).sum::<Pair>().into()
    }

    /// With a `ratio`, the block is offsets from the source, and stands for the series of its copies.
    fn of_block(&self, block: [Vector; 2], ratio: Option<f64>) -> Pair {
        let origin = if ratio.is_some() { Vector::zeros() } else { self.source };
        let ([low, high], middle) = (block.map(|corner| corner - origin), (block[0] + block[1]) / 2.0);
        let (sides, distance) = (block[1] - block[0], low.sup(&-high).sup(&Vector::zeros()).norm());
        let parts = |axis: usize, at: f64| {
            let (mut below, mut above) = (block, block);
            (below[1][axis], above[0][axis]) = (at, at);
            self.of_block(below, ratio) + self.of_block(above, ratio)
        };
        if distance == 0.0 {
            if let Some(axis) = (0..3).find(|&axis| low[axis] < 0.0 && high[axis] > 0.0) {
                return parts(axis, self.source[axis]);
            }
            let dimension = sides.iter().filter(|&&side| side > 0.0).count();
            // The shell must be that of exactly half the size, so it is given by its offsets.
            let (ratio, mut rest, mut sum) =
                (0.5f64.powf(self.power + dimension as f64), [low, high], Pair::zeros());
            for axis in (0..3).filter(|&axis| sides[axis] > 0.0) {
                let (mut outer, near) = (rest, usize::from(high[axis] == 0.0));
                outer[near][axis] = high[axis].midpoint(low[axis]);
                rest[1 - near][axis] = outer[near][axis];
                sum += self.of_block(outer, Some(ratio));
            }
            return sum;
        }
        if sides.max()
            > distance * (3.0 / self.power.abs().sqrt()).min(1.5).min(12.0 / self.power.abs()) / 1.5
        {
            let axis = sides.imax();
            return parts(axis, middle[axis]);
        }
        let [xs, ys, zs] = [0, 1, 2].map(|axis| match sides[axis] {
            0.0 => vec![(0.0, 1.0)],
            side => self.rule.iter().map(|(node, weight)| (side * node, side * weight)).collect(),
        });
        let at = |step: Vector| {
            let offset = low + step;
            let values = match ratio {
                None => Pair::new(1.0, self.probe.at(block[0] + step)),
                Some(ratio) => Pair::new(1.0 / (1.0 - ratio), self.probe.series(self.source, offset, ratio)),
            };
            values * offset.norm_squared().powf(self.power / 2.0)
        };
        let line = |y, z| xs.iter().map(|&(x, weight)| at(Vector::new(x, y, z)) * weight).sum::<Pair>();
        zs.iter()
            .map(|&(z, weight)| ys.iter().map(|&(y, weight)| line(y, z) * weight).sum::<Pair>() * weight)
            .sum()
    }
}
