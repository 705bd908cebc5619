//! Rules on a ball, a cylinder, a cube and a disc, from which the search for a compact rule starts.
//!
//! They have a few more nodes than the smallest rules and no symmetry, so that they can follow a change of the shape.
//! `src/generator/starts.rs` writes them.

// Among so many numbers, some look like π/4.
#![allow(clippy::approx_constant)]

use crate::numerics::simd::{LANES, Pack, packs};
use crate::space::PolynomialSpace;

/// A node of a shape that has its centroid at the origin and the variance 1 in every direction.
#[derive(Clone, Copy, Debug)]
pub struct StartNode {
    /// Where the ray through the node leaves the shape.
    pub ray: [f32; 3],
    /// How far along that ray the node is, from 0 to 1.
    pub share: f32,
    /// The weights add up to 1.
    pub weight: f32,
}

const fn node(x: f32, y: f32, z: f32, share: f32, weight: f32) -> StartNode {
    StartNode { ray: [x, y, z], share, weight }
}

/// Eight nodes. Idle lanes have the ray of the first, and no weight.
#[derive(Clone, Copy)]
pub struct StartBlock {
    pub ray: [Pack; 3],
    pub share: Pack,
    pub weight: Pack,
}

impl StartBlock {
    /// The nodes of a table from `first` on.
    pub const fn new(table: &[StartNode], first: usize) -> Self {
        let (mut block, mut lane) = (Self { ray: [Pack::ZERO; 3], share: Pack::ZERO, weight: Pack::ZERO }, 0);
        while lane < LANES {
            let is_live = first + lane < table.len();
            let StartNode { ray: [x, y, z], share, weight } =
                table[if is_live { first + lane } else { first }];
            (block.ray[0].0[lane], block.ray[1].0[lane], block.ray[2].0[lane]) =
                (x as f64, y as f64, z as f64);
            (block.share.0[lane], block.weight.0[lane]) =
                (share as f64, if is_live { weight as f64 } else { 0.0 });
            lane += 1;
        }
        block
    }
}

const fn blocks<const COUNT: usize>(table: &[StartNode]) -> [StartBlock; COUNT] {
    let (mut blocks, mut index) = ([StartBlock::new(table, 0); COUNT], 1);
    while index < COUNT {
        blocks[index] = StartBlock::new(table, index * LANES);
        index += 1;
    }
    blocks
}

/// By degree, from 2.
type Starts = &'static [&'static [StartBlock]];

macro_rules! starts {
    ($shape:literal) => {
        starts!($shape: "02" "03" "04" "05" "06" "07" "08" "09" "10")
    };
    ($shape:literal: $($degree:literal)+) => {
        &[$({
            const TABLE: &[StartNode] = include!(concat!("starts/", $shape, "_", $degree, ".in"));
            &blocks::<{ packs(TABLE.len()) }>(TABLE)
        }),+]
    };
}

const BALL: Starts = starts!("ball");
const CYLINDER: Starts = starts!("cylinder");
const CUBE: Starts = starts!("cube");
const DISC: Starts = starts!("disc": "02" "03" "04" "05" "06" "07" "08" "09" "10" "11" "12" "13" "14" "15" "16" "17" "18" "19" "20");

/// A shape's rule, as it is to be put on a region.
#[derive(Clone, Copy)]
pub struct Start<'a> {
    pub nodes: &'a [StartBlock],
    /// The axis of the region that the shape's z lies along.
    pub axis: usize,
    /// The shape is a ball in its first so many axes, times an interval in each other one.
    pub round_axes: usize,
}

/// The starts for a space.
pub fn starts(space: PolynomialSpace) -> impl Iterator<Item = Start<'static>> {
    let turned: &[(Starts, usize, usize)] = match space.variables() {
        _ if !space.is_affine_invariant() => &[],
        2 => &[(DISC, 2, 2)],
        _ => &[(BALL, 2, 3), (CYLINDER, 0, 2), (CYLINDER, 1, 2), (CYLINDER, 2, 2), (CUBE, 2, 0)],
    };
    let place = space.total_degree().checked_sub(2);
    turned.iter().filter_map(move |&(tables, axis, round_axes)| {
        Some(Start { nodes: tables.get(place?)?, axis, round_axes })
    })
}
