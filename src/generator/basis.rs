//! Orthogonal polynomials on each shape, as products of Jacobi polynomials, in any kind of number.
//!
//! With J_n^α(p, q) = (p + q)^n P_n^(α,0)((q - p) / (p + q)) and the facets' coordinates, the triangle has
//! J_i^0(a, b) J_j^(2i+1)(a + b, c), and the square J_i^0(a, b) J_j^0(c, d). At the height h, a cone multiplies
//! these by J_k^(2i+2j+2)(1 - h, h), and an extrusion by J_k^0(1 - h, h). The triangle's are from M. Dubiner,
//! "Spectral methods on triangles and other domains", J. Sci. Comput. 6 (1991).

use super::arithmetic::Arithmetic;
use super::polytope::{Base, Coordinates, Lift, StandardShape};
use crate::numerics::double_double::Dd;

pub struct OrthogonalBasis {
    shape: StandardShape,
    degree: usize,
    /// For each α and n, P_(n+1) = (a x + b) P_n - c P_(n-1) for the Jacobi polynomials of weight (1 - x)^α.
    recurrences: Vec<Vec<[Dd; 3]>>,
}

impl OrthogonalBasis {
    pub fn new(shape: StandardShape, degree: usize) -> Self {
        let terms = |alpha: f64, n: f64| {
            let s = 2.0 * n + alpha;
            let (numerators, divisor) = if n == 0.0 {
                ([alpha + 2.0, alpha, 0.0], 2.0)
            } else {
                let c = 2.0 * (n + alpha) * n * (s + 2.0);
                (
                    [(s + 1.0) * (s + 2.0) * s, (s + 1.0) * alpha * alpha, c],
                    2.0 * (n + 1.0) * (n + alpha + 1.0) * s,
                )
            };
            numerators.map(|numerator| Dd::from(numerator).over(Dd::from(divisor)))
        };
        let family = |alpha: usize| (0..=degree).map(|n| terms(alpha as f64, n as f64)).collect();
        Self { shape, degree, recurrences: (0..=2 * degree + 2).map(family).collect() }
    }

    /// The number of polynomials of degree under `degree`.
    pub fn below(&self, degree: usize) -> usize {
        let triangle = degree * (degree + 1) / 2;
        if self.shape.lift == Lift::Flat { triangle } else { triangle * (degree + 2) / 3 }
    }

    pub fn count(&self) -> usize {
        self.below(self.degree + 1)
    }

    /// The factor that gives each polynomial a mean square of 1.
    pub fn scales(&self) -> Vec<f64> {
        let (StandardShape { base, lift }, mut scales) = (self.shape, Vec::new());
        for total in 0..=self.degree {
            for face in if lift == Lift::Flat { total } else { 0 }..=total {
                let third = match lift {
                    Lift::Flat => 1.0,
                    Lift::Cone => (2 * total + 3) as f64 / 3.0,
                    Lift::Extrusion => (2 * (total - face) + 1) as f64,
                };
                for edge in 0..=face {
                    let second = if base == Base::Triangle { face + 1 } else { 2 * (face - edge) + 1 };
                    scales.push((((2 * edge + 1) * second) as f64 * third).sqrt());
                }
            }
        }
        scales
    }

    /// Calls `visit` with the place and the value of each polynomial times `start`. Places go by degree.
    #[inline(always)]
    pub fn evaluate<T: Arithmetic>(&self, point: Coordinates<T>, start: T, mut visit: impl FnMut(usize, T)) {
        let ([a, b, c, d, up, top], StandardShape { base, lift }) = (point, self.shape);
        let (low, high, section) = if base == Base::Triangle { (a + b, c, a + b + c) } else { (c, d, a + b) };
        let down = if lift == Lift::Cone { section } else { top };
        let mut on_edge = Jacobi::new(&self.recurrences[0], a, b, start);
        for edge in 0..=self.degree {
            let alpha = if base == Base::Triangle { 2 * edge + 1 } else { 0 };
            let mut on_face = Jacobi::new(&self.recurrences[alpha], low, high, on_edge.next());
            for face in edge..=self.degree {
                let (place, value) = (face * (face + 1) / 2 + edge, on_face.next());
                if lift == Lift::Flat {
                    visit(place, value);
                    continue;
                }
                let alpha = if lift == Lift::Cone { 2 * face + 2 } else { 0 };
                let mut in_volume = Jacobi::new(&self.recurrences[alpha], down, up, value);
                for total in face..=self.degree {
                    visit(self.below(total) + place, in_volume.next());
                }
            }
        }
    }
}

/// The sequence start · (low + high)^n · P_n((high - low) / (low + high)).
struct Jacobi<'a, T> {
    terms: &'a [[Dd; 3]],
    sum: T,
    difference: T,
    values: [T; 2],
}

impl<'a, T: Arithmetic> Jacobi<'a, T> {
    #[inline(always)]
    fn new(terms: &'a [[Dd; 3]], low: T, high: T, start: T) -> Self {
        Self { terms, sum: low + high, difference: high - low, values: [start; 2] }
    }

    #[inline(always)]
    fn next(&mut self) -> T {
        let ([a, b, c], [older, value]) = (self.terms[0], self.values);
        let next = (self.difference.by(a) + self.sum.by(b)) * value - (self.sum * self.sum).by(c) * older;
        (self.terms, self.values) = (&self.terms[1..], [value, next]);
        value
    }
}
