//! The paper's Q_T: a reference rule on each tetrahedron of a partition.
//!
//! An affine map takes each node to Σ λ_k v_k, where λ are its barycentric coordinates and v the corners, and multiplies
//! its weight by the volume.

mod check;

use std::ops::RangeInclusive;

pub use check::LowMoments;

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{
    Tetrahedron, place, tetrahedron_reference, tetrahedron_reference_size,
};
use crate::geometry::primitives::vector::{Bounds, Point, bounds_of};
use crate::numerics::double_double::Dd;
use crate::{Context, IndexBase, Points, Result, Rule};

/// The highest degree of [`composite_rule`](crate::composite_rule) and [`star_rule`](crate::star_rule).
pub const MAX_COMPOSITE_DEGREE: u32 = 100;

/// The most nodes of [`composite_rule`](crate::composite_rule) and [`star_rule`](crate::star_rule), flat tetrahedra counted too.
pub const MAX_COMPOSITE_NODES: usize = 1_000_000_000;

/// Tetrahedra of these sizes have weights that neither overflow nor underflow.
const SIZES: RangeInclusive<f64> = 1e-80..=1e95;

/// Nodes between two calls of the progress callback.
const BATCH: usize = 1 << 16;

/// Tetrahedra that do not overlap, each turning either way.
#[derive(Clone, Copy, Debug)]
pub struct Tetrahedra<'a> {
    vertices: Points<'a>,
    corners: &'a [i64],
    /// From one tetrahedron to the next, and from one of its corners to the next.
    strides: [usize; 2],
    index_base: IndexBase,
}

impl<'a> Tetrahedra<'a> {
    /// Four indices into `vertices` for each tetrahedron, starting at 0.
    pub fn new(vertices: impl Into<Points<'a>>, tetrahedra: &'a [[i64; 4]]) -> Self {
        let corners = tetrahedra.as_flattened();
        Self { vertices: vertices.into(), corners, strides: [4, 1], index_base: IndexBase::Zero }
    }

    /// The first corners of all tetrahedra, then the second ones, and so on.
    ///
    /// # Panics
    /// If the length is no multiple of 4.
    pub fn column_major(vertices: impl Into<Points<'a>>, corners: &'a [i64]) -> Self {
        assert!(corners.len().is_multiple_of(4), "the length must be a multiple of 4");
        Self { corners, strides: [1, corners.len() / 4], ..Self::new(vertices, &[]) }
    }

    /// The same arrays, with indices starting at `index_base`.
    pub fn with_index_base(self, index_base: IndexBase) -> Self {
        Self { index_base, ..self }
    }

    fn len(&self) -> usize {
        self.corners.len() / 4
    }

    fn checked_corners(&self, tetrahedron: usize) -> Result<[Point; 4]> {
        let (base, count) = (self.index_base as usize, self.vertices.len());
        let number = tetrahedron + base;
        let mut points = [[0.0; 3]; 4];
        for (corner, point) in points.iter_mut().enumerate() {
            let vertex = self.corners[tetrahedron * self.strides[0] + corner * self.strides[1]];
            let index = (vertex as u64).wrapping_sub(base as u64);
            if index >= count as u64 {
                fail!(
                    BadIndex,
                    "tetrahedron {number} has the vertex {vertex}, but the {count} vertices are numbered from {base}"
                );
            }
            *point = self.vertices.get(index as usize);
            if !point.iter().all(|coordinate| coordinate.is_finite()) {
                fail!(NotFinite, "vertex {vertex}, of tetrahedron {number}, is not finite: {point:?}");
            }
        }
        Ok(points)
    }
}

/// Scratch memory for composite rules.
#[derive(Default)]
pub struct Composite {
    /// 0 for a flat tetrahedron.
    volumes: Vec<f64>,
    /// The box of those that are not flat.
    bounds: Bounds,
}

impl Composite {
    /// Makes `rule` that of the caller's tetrahedra, and returns their volume.
    pub fn make(
        &mut self,
        tetrahedra: &Tetrahedra,
        degree: usize,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<f64> {
        let (count, corners_of) = (tetrahedra.len(), |index| tetrahedra.checked_corners(index));
        let volume = self.fill(count, corners_of, degree, rule, context)?;
        let each = |index| Ok((corners_of(index)?, self.volumes[index]));
        LowMoments::of_tetrahedra(self.bounds, volume, count, each, context)?.check(rule, degree, context)?;
        Ok(volume)
    }

    /// Makes `rule` that of `count` tetrahedra, and returns their volume.
    pub fn fill(
        &mut self,
        count: usize,
        corners_of: impl Fn(usize) -> Result<[Point; 4]>,
        degree: usize,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<f64> {
        let each = tetrahedron_reference_size(degree);
        if count.saturating_mul(each) > MAX_COMPOSITE_NODES {
            fail!(
                TooLarge,
                "{count} tetrahedra of {each} nodes each are over the limit of {MAX_COMPOSITE_NODES} nodes"
            );
        }
        let solid = self.measure(count, &corners_of, context)?;
        let reference = tetrahedron_reference(degree)?;
        rule.restart(solid * each)?;
        let (mut total, mut next_report) = (Dd::ZERO, 0);
        for (index, &volume) in self.volumes.iter().enumerate().filter(|(_, volume)| **volume > 0.0) {
            if rule.len() >= next_report {
                context.advance(index as f64 / count as f64)?;
                next_report = rule.len() + BATCH;
            }
            place(&reference, &corners_of(index)?, volume, rule);
            total = total + Dd::from(volume);
        }
        Ok(total.rounded())
    }

    /// Checks the tetrahedra and finds their volumes. Returns how many are not flat.
    fn measure(
        &mut self,
        count: usize,
        corners_of: impl Fn(usize) -> Result<[Point; 4]>,
        context: &mut Context,
    ) -> Result<usize> {
        self.volumes.refill(count, 0.0)?;
        let mut solid = 0;
        for (index, volume) in self.volumes.iter_mut().enumerate() {
            context.poll_at(index)?;
            let corners = corners_of(index)?;
            let Tetrahedron { signed_volume, is_flat, size } = Tetrahedron::measure(&corners);
            if size > 0.0 && !SIZES.contains(&size) {
                let corner = corners[0];
                fail!(
                    TooLarge,
                    "the tetrahedron at {corner:?} is {size:e} across, outside {SIZES:?}: scale the coordinates"
                );
            }
            if !is_flat {
                *volume = signed_volume.abs();
                self.bounds = bounds_of(corners.into_iter().chain(if solid == 0 {
                    [corners[0]; 2]
                } else {
                    self.bounds
                }));
                solid += 1;
            }
        }
        if solid == 0 {
            fail!(NoVolume, "there is no volume: none of the {count} tetrahedra is thicker than rounding");
        }
        Ok(solid)
    }
}
