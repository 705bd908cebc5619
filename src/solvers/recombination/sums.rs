//! The functions whose sums recombination keeps, and those sums over groups of nodes.

use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, outlined};
use crate::space::chebyshev::{ChebyshevBasis, PointPack};

/// A node in coordinates that lie in [-1, 1].
#[derive(Clone, Copy, Debug)]
pub struct LocalNode {
    pub local: [f64; 3],
    pub weight: f64,
}

/// The most products of up to two components of a unit vector that are independent.
const MOST_FACTORS: usize = 9;

/// The Chebyshev basis of a space, times each of some factors, of which the first is 1.
#[derive(Clone, Copy)]
pub struct Functions<'a> {
    basis: &'a ChebyshevBasis,
    normals: &'a [[f64; 3]],
    /// Each is the product of two of n_x, n_y, n_z and 1, by their places.
    factors: [[u8; 2]; MOST_FACTORS],
    factor_count: usize,
}

impl<'a> Functions<'a> {
    pub fn of(basis: &'a ChebyshevBasis) -> Self {
        Self { basis, normals: &[], factors: [[3; 2]; MOST_FACTORS], factor_count: 1 }
    }

    /// Adds the products with up to `degree` components of the unit normal at each node, which is 1 or 2. A component
    /// that is 0 at all nodes is left out, and so is the last square, since the squares add up to 1.
    pub fn times(mut self, normals: &'a [[f64; 3]], degree: u32) -> Self {
        let is_used = [0, 1, 2].map(|axis| normals.iter().any(|normal| normal[axis] != 0.0));
        let axes = || (0..3).filter(|&axis| is_used[axis as usize]);
        let pairs = axes().flat_map(|i| axes().filter(move |&j| i <= j).map(move |j| [i, j]));
        let products = pairs.filter(|&[i, _]| degree > 1 && Some(i) != axes().next_back());
        for factor in axes().map(|axis| [axis, 3]).chain(products) {
            self.factors[self.factor_count] = factor;
            self.factor_count += 1;
        }
        Self { normals, ..self }
    }

    pub fn count(self) -> usize {
        self.basis.space.dimension() * self.factor_count
    }
}

/// The weighted sums of the functions over eight groups of nodes at a time, and over all groups so far.
#[derive(Debug, Default)]
pub struct GroupSums {
    is_extended: bool,
    high: Vec<Pack>,
    low: Vec<Pack>,
    groups: Vec<Dd<Pack>>,
    totals: Vec<Dd<Pack>>,
}

impl GroupSums {
    pub fn start(&mut self, functions: Functions, is_extended: bool) -> Result<()> {
        self.is_extended = is_extended;
        self.high.try_resize(functions.basis.space.dimension(), Pack::ZERO)?;
        self.low.try_resize(if is_extended { self.high.len() } else { 0 }, Pack::ZERO)?;
        self.groups.refill(functions.count(), Dd::ZEROS)?;
        self.totals.refill(functions.count(), Dd::ZEROS)
    }

    /// Adds to each of the eight groups its `members`: places in `nodes`, with the weights that they have now.
    pub fn add(
        &mut self,
        isa: Isa,
        functions: Functions,
        nodes: &[LocalNode],
        members: [&[(usize, f64)]; LANES],
    ) {
        dispatch!(isa, |simd| {
            for turn in 0..members.iter().map(|group| group.len()).max().unwrap_or(0) {
                let (mut points, mut factors) = ([PointPack::default()], [Pack([1.0; LANES]); MOST_FACTORS]);
                for (lane, group) in members.iter().enumerate() {
                    let Some(&(place, weight)) = group.get(turn) else { continue };
                    points[0].set(lane, nodes[place].local, weight);
                    if let Some(&[x, y, z]) = functions.normals.get(place) {
                        for (factor, pair) in
                            factors[1..].iter_mut().zip(&functions.factors[1..functions.factor_count])
                        {
                            let [first, second] = pair.map(|k| [x, y, z, 1.0][k as usize % 4]);
                            factor.0[lane] = first * second;
                        }
                    }
                }
                if self.is_extended {
                    outlined!(simd, self.add_extended(simd, functions.basis, &points, &factors));
                } else {
                    outlined!(simd, self.add_plain(simd, functions.basis, &points, &factors));
                }
            }
        });
    }

    /// Hands the sums of the eight groups to `take`, function by function, and goes on to the next eight.
    pub fn finish_groups(&mut self, isa: Isa, take: impl FnOnce(&[Dd<Pack>])) {
        dispatch!(isa, |simd| {
            for (sum, total) in self.groups.iter().zip(&mut self.totals) {
                *total = (total.load(simd) + sum.load(simd)).packed();
            }
        });
        take(&self.groups);
        self.groups.fill(Dd::ZEROS);
    }

    /// The sum of each function over all finished groups.
    pub fn totals(&self) -> impl ExactSizeIterator<Item = Dd> {
        self.totals.iter().map(|total| match self.is_extended {
            true => (0..LANES).fold(Dd::ZERO, |sum, lane| sum + total.lane(lane)),
            false => Dd::from(total.high.0.iter().sum()),
        })
    }

    #[inline(always)]
    fn add_plain<S: Simd>(
        &mut self,
        simd: S,
        basis: &ChebyshevBasis,
        points: &[PointPack],
        factors: &[Pack],
    ) {
        let size = self.high.len();
        basis.tabulate(simd, points, &mut self.high, size);
        for (sums, factor) in self.groups.chunks_exact_mut(size).zip(factors) {
            let factor = Wide::load(simd, factor);
            for (sum, value) in sums.iter_mut().zip(&self.high) {
                sum.high = factor.mul_add(Wide::load(simd, value), Wide::load(simd, &sum.high)).pack;
            }
        }
    }

    #[inline(always)]
    fn add_extended<S: Simd>(
        &mut self,
        simd: S,
        basis: &ChebyshevBasis,
        points: &[PointPack],
        factors: &[Pack],
    ) {
        let size = self.high.len();
        basis.tabulate_extended(simd, points, [&mut self.high, &mut self.low], size);
        for (block, (sums, factor)) in self.groups.chunks_exact_mut(size).zip(factors).enumerate() {
            let factor = Wide::load(simd, factor);
            for ((sum, &high), &low) in sums.iter_mut().zip(&self.high).zip(&self.low) {
                let value = Dd { high, low }.load(simd);
                let term = if block == 0 { value } else { value.times(factor) };
                *sum = (sum.load(simd) + term).renormalized().packed();
            }
        }
    }
}
