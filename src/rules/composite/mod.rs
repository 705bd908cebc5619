//! The paper's Q_T: a reference rule on each tetrahedron or triangle of a partition.
//!
//! An affine map takes each node to Σ λ_k v_k, where λ are its barycentric coordinates and v the corners, and multiplies
//! its weight by the volume.

mod check;

use std::ops::RangeInclusive;

use check::LowMoments;

use crate::base::error::{checked_degree, fail};
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{
    Simplex, most_triangles, place, reference_size, tetrahedron_reference, triangle_reference,
};
use crate::geometry::primitives::vector::{Bounds, Point, bounds_of};
use crate::measure::Loader;
use crate::measure::star::Star;
use crate::numerics::double_double::Dd;
use crate::{Context, IndexBase, Points, Polytope, Result, Rule};

/// The highest degree of [`composite_rule`](crate::composite_rule) and [`star_rule`](crate::star_rule).
pub const MAX_COMPOSITE_DEGREE: u32 = 100;

/// The most nodes of [`composite_rule`](crate::composite_rule) and [`star_rule`](crate::star_rule), flat simplices counted too.
pub const MAX_COMPOSITE_NODES: usize = 1_000_000_000;

/// Simplices of these sizes have weights that neither overflow nor underflow.
const SIZES: RangeInclusive<f64> = 1e-80..=1e95;

/// Nodes between two calls of the progress callback.
const BATCH: usize = 1 << 16;

/// Simplices in `D` dimensions that do not overlap, each turning either way: [`Tetrahedra`] or [`Triangles`].
#[derive(Clone, Copy, Debug)]
pub struct Simplices<'a, const D: usize> {
    vertices: Points<'a>,
    corners: &'a [i64],
    /// From one simplex to the next, and from one of its corners to the next.
    strides: [usize; 2],
    index_base: IndexBase,
}

/// Simplices in space.
pub type Tetrahedra<'a> = Simplices<'a, 3>;

/// Simplices in the plane.
pub type Triangles<'a> = Simplices<'a, 2>;

impl<'a> Tetrahedra<'a> {
    /// Four indices into `vertices` for each tetrahedron, starting at 0.
    pub fn new(vertices: impl Into<Points<'a>>, tetrahedra: &'a [[i64; 4]]) -> Self {
        Self::row_major(vertices.into(), tetrahedra.as_flattened())
    }
}

impl<'a> Triangles<'a> {
    /// Three indices into `vertices` for each triangle, starting at 0.
    pub fn new(vertices: impl Into<Points<'a, 2>>, triangles: &'a [[i64; 3]]) -> Self {
        Self::row_major(vertices.into(), triangles.as_flattened())
    }
}

impl<'a, const D: usize> Simplices<'a, D> {
    /// The first corners of all simplices, then the second ones, and so on.
    ///
    /// # Panics
    /// If the length is no multiple of `D` + 1.
    pub fn column_major(vertices: impl Into<Points<'a, D>>, corners: &'a [i64]) -> Self {
        assert!(corners.len().is_multiple_of(D + 1), "the length must be a multiple of {}", D + 1);
        let (vertices, strides) = (vertices.into().in_space(), [1, corners.len() / (D + 1)]);
        Self { vertices, corners, strides, index_base: IndexBase::Zero }
    }

    pub(crate) fn row_major(vertices: Points<'a, D>, corners: &'a [i64]) -> Self {
        Self { strides: [D + 1, 1], ..Self::column_major(vertices, corners) }
    }

    /// The same arrays, with indices starting at `index_base`.
    pub fn with_index_base(self, index_base: IndexBase) -> Self {
        Self { index_base, ..self }
    }

    fn checked_corners(&self, simplex: usize) -> Result<[Point; 4]> {
        let (base, count) = (self.index_base as usize, self.vertices.len());
        let (name, number) = (names(D)[0], simplex + base);
        let mut points = [[0.0; 3]; 4];
        for (corner, point) in points[..=D].iter_mut().enumerate() {
            let vertex = self.corners[simplex * self.strides[0] + corner * self.strides[1]];
            let index = (vertex as u64).wrapping_sub(base as u64);
            if index >= count as u64 {
                fail!(
                    BadIndex,
                    "{name} {number} has the vertex {vertex}, but the {count} vertices are numbered from {base}"
                );
            }
            *point = self.vertices.get(index as usize);
            if !point.iter().all(|coordinate| coordinate.is_finite()) {
                fail!(NotFinite, "vertex {vertex}, of {name} {number}, is not finite: {:?}", &point[..D]);
            }
        }
        Ok(points)
    }
}

/// What messages call one simplex, and several.
fn names(dimension: usize) -> [&'static str; 2] {
    if dimension == 2 { ["triangle", "triangles"] } else { ["tetrahedron", "tetrahedra"] }
}

/// The most nodes of [`star_rule`](crate::star_rule) on faces with these offsets.
pub fn star_rule_capacity(face_offsets: &[i64], degree: u32) -> Result<usize> {
    let each = reference_size(3, checked_degree(degree, MAX_COMPOSITE_DEGREE)?);
    let mut triangles = 0usize;
    for pair in face_offsets.windows(2) {
        if pair[0] < 0 || pair[1] < pair[0] {
            fail!(BadIndex, "the face offsets {} and {} are negative or decrease", pair[0], pair[1]);
        }
        let corners = usize::try_from(pair[1] - pair[0]).unwrap_or(usize::MAX);
        triangles = triangles.saturating_add(most_triangles(corners));
    }
    match triangles.checked_mul(each).filter(|&nodes| nodes <= isize::MAX as usize) {
        Some(nodes) => Ok(nodes),
        None => fail!(TooLarge, "the nodes of {triangles} tetrahedra cannot be counted"),
    }
}

/// Scratch memory for composite rules. A triangle's corners are the first three of four.
#[derive(Default)]
pub struct Composite {
    /// 0 for a flat simplex.
    volumes: Vec<f64>,
    /// The box of those that are not flat.
    bounds: Bounds,
}

impl Composite {
    /// Makes `rule` that of the caller's simplices, and returns their volume.
    pub fn make<const D: usize>(
        &mut self,
        simplices: &Simplices<D>,
        degree: usize,
        rule: &mut Rule<D>,
        context: &mut Context,
    ) -> Result<f64> {
        let (count, corners_of) =
            (simplices.corners.len() / (D + 1), |index| simplices.checked_corners(index));
        let volume = self.fill(count, corners_of, degree, rule, context)?;
        let each = |index| Ok((corners_of(index)?, self.volumes[index]));
        LowMoments::of_simplices::<D>(self.bounds, volume, count, each, context)?
            .check(rule, degree, context)?;
        Ok(volume)
    }

    /// Makes `rule` that of the cones of a star-shaped polytope, which has been loaded.
    pub fn make_star<const D: usize>(
        &mut self,
        loaded: &mut Loader,
        polytope: &Polytope<D>,
        degree: usize,
        rule: &mut Rule<D>,
        context: &mut Context,
    ) -> Result<()> {
        let Star { cones, slack } = Star::of(loaded, polytope, context)?;
        self.fill(cones.len(), |index| Ok(cones[index]), degree, rule, context)?;
        // The polytope's own moments come from its whole boundary, and know nothing of the centre or the cones.
        let ((centroid, covariance), body) = (loaded.inertia()?, loaded.body()?);
        LowMoments::of_body(body.bounds, body.volume, centroid, covariance.diagonal(), slack)
            .check(rule, degree, context)
    }

    /// Makes `rule` that of `count` simplices, and returns their volume.
    fn fill<const D: usize>(
        &mut self,
        count: usize,
        corners_of: impl Fn(usize) -> Result<[Point; 4]>,
        degree: usize,
        rule: &mut Rule<D>,
        context: &mut Context,
    ) -> Result<f64> {
        let each = reference_size(D, degree);
        if count.saturating_mul(each) > MAX_COMPOSITE_NODES {
            let name = names(D)[1];
            fail!(
                TooLarge,
                "{count} {name} of {each} nodes each are over the limit of {MAX_COMPOSITE_NODES} nodes"
            );
        }
        let solid = self.measure(D, count, &corners_of, context)?;
        let triangle = triangle_reference(if D == 2 { degree } else { 0 })?;
        let tetrahedron = tetrahedron_reference(if D == 3 { degree } else { 0 })?;
        rule.restart(solid * each)?;
        let (mut total, mut next_report) = (Dd::ZERO, 0);
        for (index, &volume) in self.volumes.iter().enumerate().filter(|(_, volume)| **volume > 0.0) {
            if rule.len() >= next_report {
                context.advance(index as f64 / count as f64)?;
                next_report = rule.len() + BATCH;
            }
            match corners_of(index)? {
                [a, b, c, _] if D == 2 => place(&triangle, &[a, b, c], volume, rule),
                corners => place(&tetrahedron, &corners, volume, rule),
            }
            total = total + Dd::from(volume);
        }
        Ok(total.rounded())
    }

    /// Checks the simplices and finds their volumes. Returns how many are not flat.
    fn measure(
        &mut self,
        dimension: usize,
        count: usize,
        corners_of: impl Fn(usize) -> Result<[Point; 4]>,
        context: &mut Context,
    ) -> Result<usize> {
        self.volumes.refill(count, 0.0)?;
        let ([one, many], mut solid) = (names(dimension), 0);
        for (index, volume) in self.volumes.iter_mut().enumerate() {
            context.poll_at(index)?;
            let corners = corners_of(index)?;
            let Simplex { signed_volume, is_flat, size } = Simplex::measure(dimension, &corners);
            if size > 0.0 && !SIZES.contains(&size) {
                let corner = &corners[0][..dimension];
                fail!(
                    TooLarge,
                    "the {one} at {corner:?} is {size:e} across, outside {SIZES:?}: scale the coordinates"
                );
            }
            if !is_flat {
                *volume = signed_volume.abs();
                let earlier = if solid == 0 { [corners[0]; 2] } else { self.bounds };
                self.bounds = bounds_of(corners[..=dimension].iter().copied().chain(earlier));
                solid += 1;
            }
        }
        if solid == 0 {
            fail!(NoVolume, "there is no volume: none of the {count} {many} is thicker than rounding");
        }
        Ok(solid)
    }
}
