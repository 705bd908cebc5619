//! The integrals of t^k times the weight along the rays from an apex, with the measure D t^(D-1) dt of a cone's sections.

use super::distance::DistancePower;
use super::summand::Summand;
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, dot, splat};
use crate::geometry::primitives::vector::Vector;
use crate::numerics::double_double::Dd;
use crate::numerics::power::{powers, powers_less_one};
use crate::numerics::simd::{Pack, Simd, Wide};

/// The packs of rays that are worked on together.
pub const PACKS: usize = 4;

/// The series ends at a term under this. Its integral is smaller still.
const LAST_TERM: f64 = 0.25 * f64::EPSILON;

/// The way along the rays.
pub enum Radial {
    /// The apex is the source, and the integral is r^a D / (a + D + k). The sums lack that last factor.
    Closed(Option<Cutoff>),
    /// The same with no cutoff, for the few nodes of `condenser.rs`. Their shares hold r^a already.
    Condensed,
    /// The source is farther than any end, and the weight has a series in t. The sums lack its value at the apex.
    Series(Gegenbauer),
    /// Each patch has a Gauss rule.
    Gauss,
}

/// Near the pole of 1 / (a + D + k), the rays of the degree k begin on a sphere around a source that is outside.
#[derive(Clone, Copy)]
pub struct Cutoff {
    degree: usize,
    /// a + D + k.
    order: f64,
    radius: f64,
}

impl Cutoff {
    /// None if all poles are far. `order` is a + D.
    pub fn new(order: f64, radius: f64) -> Option<Self> {
        let degree = (-order).round().max(0.0);
        let own = if order + degree == 0.0 { f64::EPSILON.powi(2) } else { order + degree };
        (own.abs() < 0.5).then_some(Self { degree: degree as usize, order: own, radius })
    }
}

/// The series of (1 - 2 c t + b t²)^(a / 2), whose terms are Gegenbauer's polynomials.
pub struct Gegenbauer {
    /// For each term, its factors on c times the last one and on b times the one before, and the ratio of its bound to
    /// the last one's where b is 1.
    steps: Vec<[f64; 3]>,
    /// The integrals of the powers of t.
    integrals: Vec<Dd>,
    terms: Vec<[Pack; PACKS]>,
}

impl Gegenbauer {
    /// For polynomials of a total `degree` on a solid, whose rays are at most `ratio` times as long as the source is far.
    pub fn new(power: f64, ratio: f64, degree: usize) -> Result<Self> {
        let (mut series, mut bound) =
            (Self { steps: Vec::new(), integrals: Vec::new(), terms: Vec::new() }, 1.0);
        while bound > LAST_TERM {
            let j = series.steps.len() as f64;
            let step =
                [2.0 * j - power, j - 1.0 - power, DistancePower::growth(power, j)].map(|x| x / (j + 1.0));
            series.steps.try_push(step)?;
            bound *= step[2] * ratio;
        }
        let count = series.steps.len() + 1;
        series.integrals.assign((0..count + degree).map(|k| Dd::from(3.0).over(Dd::from(k as f64 + 3.0))))?;
        series.terms.refill(count, [Pack([1.0; _]); PACKS]).map(|()| series)
    }
}

/// Rays from an apex. Points are offsets from it.
pub struct Rays<'a> {
    pub weight: &'a DistancePower,
    pub source: Vector,
    pub radial: Radial,
}

impl Rays<'_> {
    /// What the sums of the monomials of a degree lack, in a cone of this dimension.
    pub fn factor(&self, dimension: usize, degree: usize) -> Dd {
        let sections = Dd::from(dimension as f64);
        match self.radial {
            Radial::Closed(Some(cutoff)) if cutoff.degree == degree => sections.over(Dd::from(cutoff.order)),
            Radial::Closed(_) | Radial::Condensed => {
                sections.over(Dd::sum(self.weight.power, (dimension + degree) as f64))
            }
            Radial::Series(_) => Dd::from(self.weight.at(self.source.norm())),
            Radial::Gauss => Dd::from(1.0),
        }
    }

    /// The integrals for each degree along the rays to `ends`, times their `shares`. Only [`Radial::Gauss`] takes `rule`.
    #[inline(always)]
    pub fn integrate<S: Simd, T: Summand<S>>(
        &mut self,
        ends: &[Wide3<S>; PACKS],
        shares: [Wide<S>; PACKS],
        rule: &[(f64, f64)],
        by_degree: &mut [[T; PACKS]],
    ) {
        let (simd, exponent, mut terms) = (shares[0].simd, self.weight.power / 2.0, by_degree[0]);
        let is_series = matches!(self.radial, Radial::Series(_));
        let unit = if is_series { self.source.norm_squared().recip() } else { self.weight.closeness };
        let (mut squares, mut slopes) = (shares, shares);
        for i in 0..PACKS {
            squares[i] = dot(ends[i], ends[i]) * Wide::splat(simd, unit);
            slopes[i] = dot(ends[i], splat(simd, (self.source * unit).into()));
        }
        match &mut self.radial {
            Radial::Closed(cutoff) => {
                let weights = powers(squares, exponent);
                for i in 0..PACKS {
                    terms[i] = T::of(shares[i] * weights[i]);
                }
                by_degree.fill(terms);
                if let Some(Cutoff { degree, order, radius }) = *cutoff
                    && let Some(terms) = by_degree.get_mut(degree)
                {
                    for square in &mut squares {
                        *square = Wide::splat(simd, radius * radius * unit) / *square;
                    }
                    for (term, rest) in terms.iter_mut().zip(powers_less_one(squares, order / 2.0)) {
                        *term = T::of(-term.high() * rest);
                    }
                }
            }
            Radial::Series(series) => series.integrate(squares, slopes, shares, by_degree),
            Radial::Condensed => {
                for i in 0..PACKS {
                    terms[i] = T::of(shares[i]);
                }
                by_degree.fill(terms);
            }
            Radial::Gauss => {
                let (start, mut along) = (Wide::splat(simd, self.source.norm_squared() * unit), squares);
                by_degree.fill([T::of(Wide::zero(simd)); PACKS]);
                for &(t, weight) in rule {
                    let (t, weight) = (Wide::splat(simd, t), Wide::splat(simd, weight));
                    for i in 0..PACKS {
                        along[i] = squares[i].mul_add(t, -slopes[i] - slopes[i]).mul_add(t, start);
                    }
                    let weights = powers(along, exponent);
                    for i in 0..PACKS {
                        terms[i] = T::of(shares[i] * weight * weights[i]);
                    }
                    for sums in by_degree.iter_mut() {
                        for i in 0..PACKS {
                            (sums[i], terms[i]) = (sums[i] + terms[i], terms[i].by(t));
                        }
                    }
                }
            }
        }
    }
}

impl Gegenbauer {
    #[inline(always)]
    fn integrate<S: Simd, T: Summand<S>>(
        &mut self,
        b: [Wide<S>; PACKS],
        c: [Wide<S>; PACKS],
        shares: [Wide<S>; PACKS],
        by_degree: &mut [[T; PACKS]],
    ) {
        let (simd, mut longest) = (b[0].simd, b[0]);
        for square in b {
            longest = longest.max(square);
        }
        let (ratio, mut bound, mut count) = (longest.largest().sqrt(), 1.0, 1);
        let (mut before, mut last) = ([Wide::zero(simd); PACKS], [Wide::splat(simd, 1.0); PACKS]);
        for (&[on_last, on_before, growth], terms) in self.steps.iter().zip(&mut self.terms[1..]) {
            bound *= growth * ratio;
            if bound <= LAST_TERM {
                break;
            }
            for i in 0..PACKS {
                let older = b[i] * Wide::splat(simd, on_before) * before[i];
                (before[i], last[i]) =
                    (last[i], (c[i] * Wide::splat(simd, on_last)).mul_add(last[i], -older));
                terms[i] = last[i].pack;
            }
            count += 1;
        }
        for (degree, out) in by_degree.iter_mut().enumerate() {
            let mut sums = [T::of(Wide::zero(simd)); PACKS];
            for (terms, &integral) in self.terms[..count].iter().zip(&self.integrals[degree..]).rev() {
                for i in 0..PACKS {
                    sums[i] =
                        T::constant(simd, integral).by_plus(T::of(Wide::load(simd, &terms[i])), sums[i]);
                }
            }
            for i in 0..PACKS {
                out[i] = sums[i].by(shares[i]);
            }
        }
    }
}
