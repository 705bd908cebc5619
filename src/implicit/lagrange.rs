//! The nodes at which a level set is given, and the way from its values there to Bernstein's basis.

use once_cell::sync::OnceCell;

use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::primitives::vector::Point;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, dispatch, packs};
use crate::reference::lobatto::lobatto;

/// The highest order of a level set.
pub const MAX_LEVEL_SET_ORDER: u32 = 10;

/// The most coefficients along an axis.
pub const SIDE: usize = MAX_LEVEL_SET_ORDER as usize + 1;

/// The nodes of a simplex: Gauss-Lobatto's on a segment, whose products serve boxes, and evenly spaced ones otherwise.
pub struct LagrangeNodes {
    /// The coordinates of each, the first running fastest.
    pub nodes: Vec<Point>,
    /// For each node, the Bernstein coefficients of its Lagrange polynomial.
    columns: Vec<Dd<Pack>>,
    /// A bound on Lebesgue's constant.
    pub lebesgue: f64,
}

/// Those of Gauss-Lobatto's nodes by order, rounded up.
const LEBESGUE: [f64; SIDE] = [1.0, 1.0, 1.25, 1.5, 1.64, 1.78, 1.88, 1.98, 2.05, 2.13, 2.19];

impl LagrangeNodes {
    pub fn of(dimension: usize, order: usize) -> Result<&'static Self> {
        static TABLES: [[OnceCell<LagrangeNodes>; SIDE]; 3] = [const { [const { OnceCell::new() }; _] }; _];
        TABLES[dimension - 1][order].get_or_try_init(|| Self::new(dimension, order))
    }

    fn new(dimension: usize, order: usize) -> Result<Self> {
        let mut indices = Vec::new();
        let digits = |place: usize| [place % SIDE, place / SIDE % SIDE, place / (SIDE * SIDE)];
        for index in
            (0..SIDE.pow(dimension as u32)).map(digits).filter(|own| own.iter().sum::<usize>() <= order)
        {
            indices.try_push(index)?;
        }
        let nodes = match dimension {
            1 => collect(lobatto(2 * order - 1)?.iter().map(|([_, at], _)| [*at, 0.0, 0.0]))?,
            _ => collect(indices.iter().map(|index| index.map(|step| step as f64 / order as f64)))?,
        };
        let (mut columns, mut sizes) = (Vec::new(), Vec::new());
        columns.refill(nodes.len() * packs(nodes.len()), Dd::ZEROS)?;
        sizes.refill(nodes.len(), 0.0)?;
        for (own, column) in columns.chunks_mut(packs(nodes.len())).enumerate() {
            // The polynomial is a product of affine factors, each of which vanishes at some other nodes.
            let mut product = Product::one()?;
            let [i, j, k] = indices[own];
            if dimension == 1 {
                for [other, ..] in nodes.iter().filter(|other| **other != nodes[own]) {
                    let factor = |at: f64| Dd::sum(at, -other).over(Dd::sum(nodes[own][0], -other));
                    product.multiply([0.0, 1.0, 0.0, 0.0].map(factor), &indices);
                }
            } else {
                for (corner, count) in [order - i - j - k, i, j, k].into_iter().enumerate() {
                    for level in (0..count).map(|level| level as f64) {
                        let at = |other: usize| if other == corner { order as f64 - level } else { -level };
                        let factor = |other| Dd::from(at(other)).over(Dd::from(level + 1.0));
                        product.multiply([0, 1, 2, 3].map(factor), &indices);
                    }
                }
            }
            for (row, &index) in indices.iter().enumerate() {
                let (entry, pack) = (product.at(index), &mut column[row / LANES]);
                (pack.high.0[row % LANES], pack.low.0[row % LANES]) = (entry.high, entry.low);
                sizes[row] += entry.high.abs();
            }
        }
        let lebesgue = if dimension == 1 { LEBESGUE[order] } else { sizes.into_iter().fold(1.0, f64::max) };
        Ok(Self { nodes, columns, lebesgue })
    }

    /// Turns values into coefficients. `data` is made of blocks, each of `stride` sets of values that take turns.
    pub fn to_bernstein(&self, isa: Isa, data: &mut [Dd], stride: usize) {
        dispatch!(isa, |simd| self.apply(simd, data, stride));
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, data: &mut [Dd], stride: usize) {
        const MOST: usize = packs(SIDE * (SIDE + 1) * (SIDE + 2) / 6);
        let (count, width, mut sums) = (self.nodes.len(), packs(self.nodes.len()), [Dd::ZEROS; MOST]);
        for block in data.chunks_exact_mut(count * stride) {
            for set in 0..stride {
                for (pack, sum) in sums[..width].iter_mut().enumerate() {
                    let mut total = Dd::splat(simd, Dd::ZERO);
                    for node in 0..count {
                        let value = Dd::splat(simd, block[set + node * stride]);
                        total = total + self.columns[node * width + pack].load(simd) * value;
                    }
                    *sum = total.normalized().packed();
                }
                for node in 0..count {
                    block[set + node * stride] = sums[node / LANES].lane(node % LANES);
                }
            }
        }
    }
}

/// A product of affine functions on a simplex, by its Bernstein coefficients.
struct Product {
    degree: usize,
    coefficients: Vec<Dd>,
}

impl Product {
    fn one() -> Result<Self> {
        Ok(Self { degree: 0, coefficients: collect(std::iter::repeat_n(Dd::from(1.0), SIDE.pow(3)))? })
    }

    fn at(&self, [i, j, k]: [usize; 3]) -> Dd {
        self.coefficients[i + SIDE * (j + SIDE * k)]
    }

    /// The factor is given by its values at the corners.
    fn multiply(&mut self, factor: [Dd; 4], indices: &[[usize; 3]]) {
        self.degree += 1;
        for &[i, j, k] in indices.iter().rev().filter(|own| own.iter().sum::<usize>() <= self.degree) {
            let (place, mut sum) = (i + SIDE * (j + SIDE * k), Dd::ZERO);
            let terms = [(self.degree - i - j - k, 0), (i, 1), (j, SIDE), (k, SIDE * SIDE)];
            for ((power, back), value) in terms.into_iter().zip(factor).filter(|((power, _), _)| *power > 0) {
                sum = sum + (self.coefficients[place - back] * value).times(power as f64);
            }
            self.coefficients[place] = sum.over(Dd::from(self.degree as f64));
        }
    }
}
