//! Monomial moments from the boundary.
//!
//! A monomial p of degree d has div(x p) = (d + 3) p, and x·n is constant on a triangle. So its integral over
//! the solid is a sum of integrals of p over the triangles, and those have a closed form: for corners a, b, c,
//! the coefficients of the series 1 / ((1 - a·t)(1 - b·t)(1 - c·t)), times factorials. That is exact like a
//! face rule of degree n + 1, for 9 multiply-adds a monomial. In the plane, edges take the place of triangles.

use super::to_local;
use crate::numerics::double_double::{Dd, Real, power_of_two_under};
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;

/// The cones from a frame's origin to the facets of a polytope.
pub struct Cones<'a> {
    /// The polytope's corners and the frame's origin, both from the same anchor.
    pub offsets: &'a [[f64; 3]],
    pub origin: [Dd; 3],
    pub frame: &'a Frame,
    pub space: PolynomialSpace,
}

impl Cones<'_> {
    /// Adds the series of triangles or edges, times their determinants, to `sums`. Returns the size of the terms
    /// whose rounding errors the determinants carry.
    #[inline(always)]
    pub fn add<S: Simd, const CORNERS: usize>(
        &self,
        simd: S,
        facets: &[[u32; CORNERS]],
        series: &mut [Dd<Pack>],
        sums: &mut [Dd<Pack>],
    ) -> f64 {
        let mut unsigned = Wide::zero(simd);
        for facets in facets.chunks(LANES) {
            let a = self.corners(simd, facets, 0);
            let b = self.corners(simd, facets, 1);
            let c = if CORNERS == 3 { self.corners(simd, facets, 2) } else { a };
            // By its sides, a small facet far from the origin loses fewer digits.
            let (mut ab, mut ac) = (b, c);
            for axis in 0..3 {
                (ab[axis], ac[axis]) = ((b[axis] - a[axis]).normalized(), (c[axis] - a[axis]).normalized());
                unsigned = unsigned + ab[axis].high.abs() + ac[axis].high.abs();
            }
            let size = if CORNERS == 3 {
                determinant(&a, &ab, &ac)
            } else {
                (a[0] * ab[1] - a[1] * ab[0]).normalized()
            };
            series[0] = size.packed();
            divide::<S, true>(&a, self.space, series);
            divide::<S, false>(&b, self.space, series);
            if CORNERS == 3 {
                divide::<S, false>(&c, self.space, series);
            }
            for (sum, term) in sums.iter_mut().zip(series.iter()) {
                *sum = (sum.load(simd) + term.load(simd)).renormalized().packed();
            }
        }
        unsigned.sum()
    }

    /// The local coordinates of one corner of up to eight facets. Idle lanes have all corners at one point.
    #[inline(always)]
    fn corners<S: Simd, const CORNERS: usize>(
        &self,
        simd: S,
        facets: &[[u32; CORNERS]],
        corner: usize,
    ) -> [Dd<Wide<S>>; 3] {
        let mut points = self.origin.map(|x| Pack([x.high; LANES]));
        for (lane, facet) in facets.iter().enumerate() {
            [points[0].0[lane], points[1].0[lane], points[2].0[lane]] = self.offsets[facet[corner] as usize];
        }
        let mut offsets = [Dd::splat(simd, Dd::ZERO); 3];
        for ((offset, pack), origin) in offsets.iter_mut().zip(&points).zip(self.origin) {
            *offset = Dd::sum(Wide::load(simd, pack), Wide::splat(simd, -origin.high));
            if origin.low != 0.0 {
                *offset = (*offset - Dd::splat(simd, Dd::from(origin.low))).normalized();
            }
        }
        to_local(simd, self.frame, offsets)
    }
}

/// Divides the series by 1 - corner·t. With `CONSTANT`, the series is its first term alone.
#[inline(always)]
fn divide<S: Simd, const CONSTANT: bool>(
    corner: &[Dd<Wide<S>>; 3],
    space: PolynomialSpace,
    series: &mut [Dd<Pack>],
) {
    let simd = corner[0].high.simd;
    for (place, quotients) in space.quotients().iter().enumerate().skip(1) {
        let mut term = if CONSTANT { Dd::splat(simd, Dd::ZERO) } else { series[place].load(simd) };
        for axis in 0..3 {
            if let Some(lower) = series.get(usize::from(quotients[axis])) {
                term = term + lower.load(simd) * corner[axis];
            }
        }
        series[place] = term.packed();
    }
}

#[inline(always)]
fn determinant<T: Real>(a: &[Dd<T>; 3], b: &[Dd<T>; 3], c: &[Dd<T>; 3]) -> Dd<T> {
    let x = a[0] * (b[1] * c[2] - b[2] * c[1]);
    let y = a[1] * (b[2] * c[0] - b[0] * c[2]);
    let z = a[2] * (b[0] * c[1] - b[1] * c[0]);
    (x + y + z).normalized()
}

/// The caller's volume of a unit of local volume, as a number and a power of two.
pub fn jacobian(isa: Isa, frame: &Frame) -> (Dd, f64) {
    // Each row is brought near 1 by a power of two, so that no product overflows.
    let units = [0, 1, 2].map(|row| power_of_two_under(frame.matrix.row(row).amax().recip()));
    // Only vectors have fused products.
    let size = dispatch!(isa, |simd| {
        let mut rows = [[Dd::splat(simd, Dd::ZERO); 3]; 3];
        for (place, entry) in rows.as_flattened_mut().iter_mut().enumerate() {
            entry.high = Wide::splat(simd, frame.matrix[(place / 3, place % 3)] * units[place / 3]);
        }
        determinant(&rows[0], &rows[1], &rows[2]).packed().lane(0)
    });
    (Dd::from(1.0).over(size), units[0] * units[1] * units[2])
}

/// Turns the sums of the series into integrals in the caller's volume.
pub fn normalize(isa: Isa, frame: &Frame, space: PolynomialSpace, sums: &mut [Dd]) {
    let (jacobian, unit) = jacobian(isa, frame);
    for (sum, &factor) in sums.iter_mut().zip(space.dirichlet_integrals()) {
        *sum = (*sum * factor * jacobian).normalized().scaled(unit);
    }
}
