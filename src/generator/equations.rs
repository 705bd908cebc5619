//! The moment equations Σ wᵢ p(xᵢ) = mean of p, for rules that a group of symmetries leaves unchanged.
//!
//! By Sobolev's theorem on invariant cubature (1962), only the invariant polynomials p need equations. A node
//! stands for its whole orbit, and its weight for the orbit's.

use nalgebra::DVector;

use super::arithmetic::{Arithmetic, Dual};
use super::basis::OrthogonalBasis;
use super::polytope::{Coordinates, StandardShape};
use super::symmetry::Permutation;
use crate::Result;
use crate::numerics::dense::Matrix;
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, doubles_mut};
use crate::solvers::gauss_newton::newton::{Equations, Units};
use crate::space::chebyshev::PointPack;

pub struct InvariantEquations {
    pub shape: StandardShape,
    pub degree: usize,
    pub group: Vec<Permutation>,
    isa: Isa,
    basis: OrthogonalBasis,
    /// Orthonormal invariant polynomials: a first place, and the factors on the basis from there.
    invariants: Vec<(usize, Vec<f64>)>,
    values: Vec<Pack>,
}

impl InvariantEquations {
    pub fn new(isa: Isa, shape: StandardShape, degree: usize, group: Vec<Permutation>) -> Self {
        let basis = OrthogonalBasis::new(shape, degree);
        let values = vec![Pack::ZERO; basis.count()];
        let mut equations = Self { shape, degree, group, isa, basis, invariants: vec![], values };
        equations.invariants = equations.find_invariants();
        equations
    }

    /// The sum of a degree's orthonormal polynomials over an orbit is the coefficients of an invariant one.
    fn find_invariants(&self) -> Vec<(usize, Vec<f64>)> {
        let (scales, mut random) = (self.basis.scales(), fastrand::Rng::with_seed(0));
        if self.group.len() == 1 {
            return scales.into_iter().map(|scale| vec![scale]).enumerate().collect();
        }
        let widest = self.basis.count() - self.basis.below(self.degree);
        let samples: Vec<_> = (0..widest + 8)
            .map(|_| self.orbit_sums(self.shape.random_point(self.degree, &mut random)))
            .collect();
        let mut invariants = Vec::new();
        for degree in 0..=self.degree {
            let places = self.basis.below(degree)..self.basis.below(degree + 1);
            let scales = DVector::from_column_slice(&scales[places.clone()]);
            let of_degree =
                |sums: &Vec<f64>| DVector::from_column_slice(&sums[places.clone()]).component_mul(&scales);
            let mut rest: Vec<_> = samples.iter().map(of_degree).collect();
            for _ in places.clone() {
                let longest = rest.iter().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
                let Some(unit) = longest.and_then(|longest| longest.try_normalize(1e-6)) else { break };
                rest.iter_mut().for_each(|vector| vector.axpy(-vector.dot(&unit), &unit, 1.0));
                let sign = if degree == 0 { unit[0].signum() } else { 1.0 };
                invariants.push((places.start, (unit.component_mul(&scales) * sign).data.into()));
            }
        }
        invariants
    }

    fn orbit_sums(&self, position: [f64; 3]) -> Vec<f64> {
        let point = self.shape.coordinates(position);
        let mut sums = vec![0.0; self.basis.count()];
        let constant = |value| Wide::splat(pulp::Scalar, value);
        for permutation in &self.group {
            let image = permutation.map(|facet| constant(point[facet]));
            self.basis.evaluate(image, constant(1.0), |place, value| sums[place] += value.pack.0[0]);
        }
        sums
    }

    /// [`Equations::defect`] from double-double.
    pub fn extended_defect(&self, blocks: &[PointPack], out: &mut [Pack]) {
        let mut sums = vec![Dd::ZERO; self.basis.count()];
        sums[0] = Dd::from(-1.0);
        let exact = |pack: &Pack| Dd::from(Wide::load(pulp::Scalar, pack));
        for block in blocks {
            let point =
                self.shape.coordinates_in(exact(&Pack([1.0; LANES])), block.position.each_ref().map(exact));
            // Over whole orbits, the sums that the invariants ignore vanish, and with them their rounding.
            let weight = exact(&block.weight).by(Dd::from(1.0).over(Dd::from(self.group.len() as f64)));
            for permutation in &self.group {
                self.basis.evaluate(permutation.map(|facet| point[facet]), weight, |place, value| {
                    sums[place] = (0..LANES).fold(sums[place], |sum, lane| sum + value.packed().lane(lane));
                });
            }
        }
        for (out, (first, factors)) in doubles_mut(out).iter_mut().zip(&self.invariants) {
            *out =
                -factors.iter().zip(&sums[*first..]).map(|(factor, sum)| factor * sum.rounded()).sum::<f64>();
        }
    }

    #[inline(always)]
    fn point<S: Simd>(&self, simd: S, one: f64, [x, y, z]: &[Pack; 3]) -> Coordinates<Wide<S>> {
        self.shape.coordinates_in(
            Wide::splat(simd, one),
            [Wide::load(simd, x), Wide::load(simd, y), Wide::load(simd, z)],
        )
    }

    /// An invariant polynomial, from the basis in `values`.
    #[inline(always)]
    fn combine<S: Simd>(&self, simd: S, (first, factors): &(usize, Vec<f64>)) -> Wide<S> {
        let mut sums = [Wide::zero(simd); 4];
        for (&factor, value) in factors.iter().zip(&self.values[*first..]) {
            sums = [
                sums[1],
                sums[2],
                sums[3],
                Wide::load(simd, value).mul_add(Wide::splat(simd, factor), sums[0]),
            ];
        }
        (sums[0] + sums[1]) + (sums[2] + sums[3])
    }
}

impl Equations for InvariantEquations {
    fn isa(&self) -> Isa {
        self.isa
    }

    fn variables(&self) -> usize {
        self.shape.dimension()
    }

    fn count(&self) -> usize {
        self.invariants.len()
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn defect(&mut self, blocks: &[PointPack], out: &mut [Pack]) -> Result<()> {
        self.values.fill(Pack::ZERO);
        dispatch!(self.isa, |simd| {
            for block in blocks {
                self.basis.evaluate(
                    self.point(simd, 1.0, &block.position),
                    Wide::load(simd, &block.weight),
                    #[inline(always)]
                    |place, value| self.values[place] = (Wide::load(simd, &self.values[place]) + value).pack,
                );
            }
            for (out, invariant) in doubles_mut(out).iter_mut().zip(&self.invariants) {
                *out = -self.combine(simd, invariant).sum();
            }
        });
        out[0].0[0] += 1.0;
        Ok(())
    }

    fn linearize(&mut self, blocks: &[PointPack], units: &[Units], out: &mut Matrix) -> Result<()> {
        let unknowns = self.variables() + 1;
        out.reset(unknowns * LANES * blocks.len(), self.count())?;
        dispatch!(self.isa, |simd| {
            for (index, (block, units)) in blocks.iter().zip(units).enumerate() {
                let at = self.point(simd, 1.0, &block.position);
                for unknown in 0..unknowns {
                    let (shift, gain) = match units.moves[..unknowns - 1].get(unknown) {
                        Some(shift) => (shift, &Pack::ZERO),
                        None => (&[Pack::ZERO; 3], &units.weight),
                    };
                    let by = self.point(simd, 0.0, shift);
                    self.basis.evaluate(
                        std::array::from_fn(|facet| Dual(at[facet], by[facet])),
                        Dual(Wide::load(simd, &block.weight), Wide::load(simd, gain)),
                        #[inline(always)]
                        |place, value| self.values[place] = value.1.pack,
                    );
                    for (out, invariant) in
                        out.panel_mut(unknowns * index + unknown).iter_mut().zip(&self.invariants)
                    {
                        *out = self.combine(simd, invariant).pack;
                    }
                }
            }
        });
        Ok(())
    }
}
