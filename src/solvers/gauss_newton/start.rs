//! A first guess at a small rule: a stored rule of a simple shape, stretched along rays onto the region.
//!
//! The shape is given the region's centroid and inertia. Let t be the ratio of their radii along a node's ray from the
//! centroid. Moving the node by t, with the weight t³ (t² in the plane), would map the shape onto the region, but that map has kinks which
//! so few nodes cannot resolve. Taking (1 + t) / 2 for both saved a tenth of the factorizations on mesh cells.

use nalgebra::Matrix3;

use super::nodes::Nodes;
use super::tuning::{CORNER_SHARES, FARTHEST, LEAST_VOLUME, MOST_CORNERS};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{load, splat};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::Interior;
use crate::measure::moments::Moments;
use crate::measure::walls::Walls;
use crate::numerics::simd::{Isa, LANES, Pack, Wide, dispatch};
use crate::reference::starts::StartNode;

/// The centroid of a region, and a matrix that gives a shape of variance 1 the region's inertia.
#[derive(Clone, Copy)]
pub struct Placement {
    pub centroid: Point,
    pub stretch: Matrix3<f64>,
    variables: usize,
}

impl Placement {
    /// `None` unless the centroid sees all walls.
    pub fn new(moments: &Moments, walls: &Walls) -> Option<Self> {
        let (centroid, variables) = (moments.centroid(), moments.space().variables());
        let stretch = moments.covariance()?.cholesky()?.unpack();
        (walls.least_height(centroid) > 2.0 * walls.standoff).then_some(Self { centroid, stretch, variables })
    }

    /// The same, for a shape whose z lies along the region's `axis`.
    pub fn turned(self, axis: usize) -> Self {
        let stretch = Matrix3::from_fn(|row, column| self.stretch[(row, (column + axis + 1) % 3)]);
        Self { stretch, ..self }
    }

    /// Puts the stretched rule in `nodes`, and returns how unlike the shape the region is: the variance of t³ over its
    /// squared mean. That is infinite for a region far from convex.
    pub fn map(&self, isa: Isa, table: &[StartNode], walls: &Walls, nodes: &mut Nodes) -> Result<f64> {
        nodes.clear();
        for node in table {
            nodes.push((self.stretch * Vector::from(node.ray.map(f64::from))).into(), node.weight.into())?;
        }
        let (volume, square) = dispatch!(isa, |simd| {
            let (zero, one, centroid) =
                (Wide::zero(simd), Wide::splat(simd, 1.0), splat(simd, self.centroid));
            let (mut volume, mut square) = (zero, zero);
            for (block, stored) in nodes.blocks.iter_mut().zip(table.chunks(LANES)) {
                let mut shares = Pack::ZERO;
                for (share, node) in shares.0.iter_mut().zip(stored) {
                    *share = node.share.into();
                }
                let ray = load(simd, &block.position);
                let (to_walls, to_standoff) = walls.gauges(self.centroid, ray);
                let ratio = one / to_walls;
                let stretch = (one + ratio) * Wide::splat(simd, 0.5);
                let along =
                    (Wide::load(simd, &shares) * stretch).min(Wide::splat(simd, FARTHEST) / to_standoff);
                for axis in 0..3 {
                    block.position[axis] = ray[axis].mul_add(along, centroid[axis]).pack;
                }
                let weight = Wide::load(simd, &block.weight);
                let growth = if self.variables == 2 { ratio * ratio } else { ratio * ratio * ratio };
                block.weight = (weight * stretch).pack;
                (volume, square) =
                    (weight.mul_add(growth, volume), (weight * growth).mul_add(growth, square));
            }
            (volume.sum(), square.sum())
        });
        let total: f64 = nodes.iter().map(|(_, weight)| weight).sum();
        for block in &mut nodes.blocks {
            block.weight.0.iter_mut().for_each(|weight| *weight /= total);
        }
        Ok(if volume > LEAST_VOLUME { square / (volume * volume) - 1.0 } else { f64::INFINITY })
    }

    /// Points on the rays to the region's vertices, in the caller's coordinates. A stall mostly lacks a node there.
    pub fn toward_corners(&self, region: &dyn Interior, walls: &Walls, out: &mut Vec<Point>) -> Result<()> {
        let corners = region.boundary().local_points;
        out.clear();
        for corner in corners.iter().step_by(corners.len().div_ceil(MOST_CORNERS)) {
            let ray = Vector::from(*corner) - Vector::from(self.centroid);
            let reach = walls.gauges(self.centroid, splat(pulp::Scalar, ray.into())).1.largest().recip();
            for share in CORNER_SHARES {
                out.try_push(
                    region.frame().to_global((Vector::from(self.centroid) + ray * (share * reach)).into()),
                )?;
            }
        }
        Ok(())
    }
}
