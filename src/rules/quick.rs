//! The rules that a [`PlainStar`] gives at once: the dense one, and the compact one up to degree 2.
//!
//! They cost less than the validation of a general solid. Any other compact rule, and one in doubt, is searched for on the
//! [`PlainCell`].
//!
//! # The check in plain doubles
//!
//! Let x be the offset from the viewpoint, C = L L' the covariance, and Sᵢ² the mean of xᵢ². The cell holds the ellipsoid
//! |L⁻¹ x| ≤ ρ. A coordinate ξ = ξ₀ + g · x of any frame stays within [-1, 1] on the cell, so t = ρ |L' g| ≤ 1 - |ξ₀|. Hence
//! Σ Sᵢ |gᵢ| ≤ t G, where G² is S' |C⁻¹| S / ρ², or 1 if that is more.
//!
//! Let the rule's means of xᵢ and xᵢ xⱼ be off by at most e Sᵢ and e Sᵢ Sⱼ. Its mean of 2 ξ² - 1 is then off by at most
//! e (4 |ξ₀| t G + 2 t² G²) ≤ 2 e G², and those of ξ and of a product of two coordinates by less. With the volume that is in
//! doubt, that bounds the residual. A round cell has G² of 1 to 2. A thin and oblique one has far more, and is left to
//! double-double.

use nalgebra::Matrix3;

use super::known::TETRAHEDRA;
use crate::base::memory::Grow;
use crate::geometry::plain_star::{FanSums, PlainStar};
use crate::geometry::primitives::vector::{Vector, greater};
use crate::measure::walls::margin;
use crate::measure::{Faceted, MarkedRule, PlainCell};
use crate::numerics::simd::Isa;
use crate::solvers::gauss_newton::ROUNDING_SHARE;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Polyhedron, Report, Result};

/// Where rounding blurs more of the volume than this, the careful way decides whether there is a solid at all.
const MOST_ROUNDING: f64 = 1e-6;

/// The roundings in a rule's own second mean, over Sᵢ Sⱼ: two in the offsets, one in their product, and three in the sum.
const RULE_ERROR: f64 = 6.0 * f64::EPSILON / 2.0;

/// Scratch memory for quick rules.
#[derive(Default)]
pub struct Quick {
    pub cell: PlainCell,
}

/// The ellipsoid of a cell's inertia. Its centre is an offset from the viewpoint.
struct InertiaEllipsoid {
    centre: Vector,
    /// L and its inverse.
    stretch: Matrix3<f64>,
    whitening: Matrix3<f64>,
    /// The multiple of it that holds the cell.
    reach: f64,
}

impl InertiaEllipsoid {
    fn of(star: &PlainStar) -> Option<Self> {
        let FanSums { first: centre, second, .. } = star.sums;
        let stretch = (second - centre * centre.transpose()).cholesky()?.unpack();
        let [[a, b, c], [_, d, e], [_, _, f]] = stretch.data.0;
        let (x, y, z) = (a.recip(), d.recip(), f.recip());
        let whitening = Matrix3::new(x, 0.0, 0.0, -b * x * y, y, 0.0, (b * y * e - c) * x * z, -e * y * z, z);
        let centroid = star.viewpoint + centre;
        let squares =
            star.vertices().iter().map(|&at| (whitening * (Vector::from(at) - centroid)).norm_squared());
        Some(Self { centre, stretch, whitening, reach: squares.fold(0.0, greater).sqrt() })
    }
}

impl Quick {
    /// Tells whether the polyhedron is an ordinary cell, which is then at hand.
    pub fn load(&mut self, polyhedron: &Polyhedron, spares_apexes: bool, isa: Isa) -> bool {
        self.cell.star.load(isa, polyhedron, spares_apexes) && self.cell.star.rounding < MOST_ROUNDING
    }

    /// Tells whether it has made the rule, which `out` then holds. The report gets its volume and a bound on its residual.
    pub fn make(
        &mut self,
        is_dense: bool,
        space: PolynomialSpace,
        out: &mut MarkedRule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<bool> {
        let Some(ellipsoid) = InertiaEllipsoid::of(&self.cell.star) else { return Ok(false) };
        out.clear();
        let residual = match is_dense {
            true => self.cones(&ellipsoid, space, out, context)?.then_some(0.0),
            false => self.simplex(&ellipsoid, space, out, context)?,
        };
        if let Some(residual) = residual {
            (report.volume, report.residual) = (self.cell.star.sums.volume, residual);
        }
        Ok(residual.is_some())
    }

    fn cones(
        &mut self,
        ellipsoid: &InertiaEllipsoid,
        space: PolynomialSpace,
        out: &mut MarkedRule,
        context: &mut Context,
    ) -> Result<bool> {
        let (star, InertiaEllipsoid { centre, stretch, whitening, reach }) = (&self.cell.star, ellipsoid);
        if star.sums.doubt > (context.options.tolerance + star.rounding) / 2.0 {
            return Ok(false);
        }
        let frame =
            Frame { origin: star.viewpoint + centre, matrix: whitening / *reach, inverse: stretch * *reach };
        self.cell.set_frame(frame, frame.matrix.diagonal().product())?;
        Ok(self.cell.place(space, out, context)?.is_some())
    }

    /// The centroid, or at degree 2 a regular simplex in the ellipsoid's coordinates. Returns the bound on its residual.
    fn simplex(
        &mut self,
        &InertiaEllipsoid { centre, stretch, whitening, reach }: &InertiaEllipsoid,
        space: PolynomialSpace,
        out: &mut MarkedRule,
        context: &Context,
    ) -> Result<Option<f64>> {
        let (star, degree, rule) = (&mut self.cell.star, space.total_degree(), &mut out.rule);
        let depth = star.measure_by(context.isa, &stretch);
        // No frame's box reaches farther from its middle than the cell does from its centroid.
        let kept = margin(space, 1.0, 1.0) * reach;
        let (count, size) = if degree == 2 { (4, 1.0) } else { (1, 0.0) };
        let mut offsets = [[0.0; 3]; 4];
        let mut simplices = TETRAHEDRA.iter().flat_map(|corners| [(corners, size), (corners, -size)]);
        let is_inside = simplices.any(|(corners, size)| {
            for (offset, &corner) in offsets.iter_mut().zip(*corners) {
                *offset = (centre + stretch * Vector::from(corner) * size).into();
            }
            star.keeps_clear(context.isa, &offsets, kept)
        });
        if !is_inside {
            return Ok(None);
        }
        rule.nodes
            .assign(offsets[..count].iter().map(|&offset| (star.viewpoint + Vector::from(offset)).into()))?;
        rule.weights.refill(count, star.sums.volume / count as f64)?;

        let FanSums { mut first, mut second, doubt, .. } = star.sums;
        let spread = second.diagonal().map(f64::sqrt);
        let (mut sum, mut squares) = (Vector::zeros(), Matrix3::zeros());
        for offset in rule.nodes.iter().map(|&node| Vector::from(node) - star.viewpoint) {
            (sum, squares) = (sum + offset, squares + offset * offset.transpose());
        }
        first = (first - sum / count as f64).component_div(&spread);
        second = (second - squares / count as f64).component_div(&(spread * spread.transpose())) * size;
        let error = first.iter().chain(&second).fold(0.0, |most, miss| greater(most, miss.abs()));
        let gain = greater(1.0, spread.dot(&(whitening.tr_mul(&whitening).abs() * spread)) / (depth * depth));
        let bound = 2.0 * (error + FanSums::MEAN_ERROR + RULE_ERROR) * gain + doubt;
        let allowed = context.options.tolerance + ROUNDING_SHARE * (degree + 1) as f64 * star.rounding;
        Ok((bound <= allowed).then_some(bound))
    }
}
