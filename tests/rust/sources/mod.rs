//! Rules whose weights hold a power of the distance from a source.

mod cells;
mod solids;
mod surfaces;
pub mod truth;

use fastrand::Rng;
use nalgebra::Matrix3;
use tetrafreeq::{Options, Space};
use truth::{Block, Probe, Truth};

use crate::support::{Point, Vector};

pub fn with_source(source: Point, power: f64) -> Options {
    let mut options = Options::default();
    (options.source, options.power) = (source, power);
    options
}

/// A source beside some blocks. The library sees all that after a turn.
#[derive(Clone, Debug)]
pub struct Scene {
    pub blocks: Vec<Block>,
    pub source: Point,
    pub power: f64,
    pub degree: u32,
    pub space: Space,
    pub turn: Matrix3<f64>,
}

impl Scene {
    pub fn new(blocks: &[Block], source: Point, power: f64, degree: u32) -> Self {
        Self { blocks: blocks.into(), source, power, degree, space: Space::Total, turn: Matrix3::identity() }
    }

    pub fn turned(&self, point: Point) -> Point {
        (self.turn * Vector::from(point)).into()
    }

    pub fn options(&self) -> Options {
        let mut options = with_source(self.turned(self.source), self.power);
        options.space = self.space;
        options
    }

    /// A rule's error on the constant and on a polynomial of its degree, over the mass.
    pub fn error(&self, nodes: &[Point], weights: &[f64]) -> f64 {
        let corners = || self.blocks.as_flattened().iter().map(|&corner| Vector::from(corner));
        let bounds =
            [Vector::inf, Vector::sup].map(|pick| corners().reduce(|a, b| pick(&a, &b)).unwrap().into());
        let random = &mut Rng::with_seed(weights.len() as u64);
        let probe = Probe::new(random, bounds, self.degree, self.space == Space::Tensor);
        let [mass, moment] = Truth::new(self.source, self.power, &probe).over(&self.blocks);
        let values: Vec<f64> = nodes
            .iter()
            .zip(weights)
            .map(|(&node, w)| w * probe.at(self.turn.tr_mul(&Vector::from(node))))
            .collect();
        ((pairwise_sum(weights) - mass).abs() + (pairwise_sum(&values) - moment).abs()) / mass
    }

    /// Whether a node is strictly inside a block, or between two, along each axis that they extend along.
    pub fn holds(&self, node: Point) -> bool {
        let node = self.turn.tr_mul(&Vector::from(node));
        let is_in = |point: Vector| {
            let is_along = |[low, high]: &Block, axis: usize| match low[axis] < high[axis] {
                true => low[axis] < point[axis] && point[axis] < high[axis],
                false => (point[axis] - low[axis]).abs() < 1e-14,
            };
            self.blocks.iter().any(|block| (0..3).all(|axis| is_along(block, axis)))
        };
        is_in(node) || (is_in(node.add_scalar(1e-15)) && is_in(node.add_scalar(-1e-15)))
    }

    #[track_caller]
    pub fn assert_valid(&self, nodes: &[Point], weights: &[f64], limit: f64) {
        assert!(
            weights.iter().all(|&weight| weight > 0.0) && nodes.iter().all(|&node| self.holds(node)),
            "{self:?}"
        );
        let error = self.error(nodes, weights);
        assert!(error <= limit, "error {error:e} of {self:?}");
    }
}

fn pairwise_sum(terms: &[f64]) -> f64 {
    let (first, second) = terms.split_at(terms.len() / 2);
    if terms.len() <= 8 { terms.iter().sum() } else { pairwise_sum(first) + pairwise_sum(second) }
}

/// A source in, on, near or far from a block, and a power that it allows. `hair` is its gap where it is near.
pub fn random_source(random: &mut Rng, [low, high]: Block, hair: f64) -> (Point, f64) {
    let mut source = [0, 1, 2].map(|axis| {
        let (side, end) = (high[axis] - low[axis], if random.bool() { low[axis] } else { high[axis] });
        match random.usize(..9) {
            0..3 => low[axis] + side * (0.1 + 0.8 * random.f64()),
            3..7 => end,
            7 => end + if random.bool() { hair } else { -hair },
            _ => end + 3.0 * (random.f64() - 0.5),
        }
    });
    if random.usize(..6) == 0 {
        source[random.usize(..2)] += 10f64.powf(4.0 * random.f64());
    }
    let dimension = (0..3).filter(|&axis| low[axis] < high[axis]).count() as f64;
    let is_outside = (0..3).any(|axis| source[axis] < low[axis] || source[axis] > high[axis]);
    let powers = [
        0.1 - dimension,
        0.5 - dimension,
        1.0 / 3.0 - dimension / 2.0,
        -0.9,
        1.0,
        2.5,
        7.0,
        -2.0,
        -3.0,
        -4.2,
        -7.0,
    ];
    (source, powers[random.usize(..if is_outside { powers.len() } else { 7 })])
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 2e-14, "{found} for {expected}");
}
