//! A first guess at a small rule: a stored rule of a simple shape, stretched along rays onto the region.
//!
//! The shape is given the region's centroid and inertia. Let t be the ratio of their radii along a node's ray from the
//! centroid. Moving the node by t, with the weight t³ (t² in the plane), would map the shape onto the region, but that map has kinks which
//! so few nodes cannot resolve. So both follow t only in part.

use nalgebra::Matrix3;

use super::nodes::Nodes;
use super::tuning::{CORNER_SHARES, FOLLOWED, LEAST_VOLUME, MOST_CORNERS, farthest};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, dot, load, splat};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::Interior;
use crate::measure::moments::Moments;
use crate::measure::walls::{Outlook, Walls};
use crate::numerics::simd::{Isa, Simd, Wide, dispatch};
use crate::reference::starts::{Start, StartBlock};
use crate::space::PolynomialSpace;
use crate::space::chebyshev::PointPack;

/// A region as seen from its centroid.
#[derive(Default)]
pub struct Placement {
    pub centroid: Point,
    /// It gives a shape of variance 1 the region's inertia.
    pub stretch: Matrix3<f64>,
    space: PolynomialSpace,
    pub outlook: Outlook,
}

impl Placement {
    /// False unless the centroid sees all walls.
    pub fn load(&mut self, moments: &Moments, walls: &Walls) -> Result<bool> {
        (self.centroid, self.space) = (moments.centroid(), moments.space());
        let Some(factor) = moments.covariance().and_then(Matrix3::cholesky) else { return Ok(false) };
        self.stretch = factor.unpack();
        self.outlook.load(walls, self.centroid)
    }

    /// The stretched rays of a shape whose z lies along the region's `axis`, and the t of each.
    #[inline(always)]
    fn rays<S: Simd>(&self, simd: S, block: &StartBlock, axis: usize) -> (Wide3<S>, Wide<S>) {
        let turned = [block.ray[(5 - axis) % 3], block.ray[(3 - axis) % 3], block.ray[(4 - axis) % 3]];
        let (own, mut ray) = (load(simd, &turned), [Wide::zero(simd); 3]);
        for (row, out) in ray.iter_mut().enumerate() {
            *out = dot(splat(simd, self.stretch.row(row).transpose().into()), own);
        }
        (ray, Wide::splat(simd, 1.0) / self.outlook.gauge(ray, false))
    }

    /// The start whose shape is most like the region, by the variance of t³ over its squared mean. None suits a region
    /// that is far from convex.
    pub fn likest<'t>(&self, isa: Isa, starts: impl Iterator<Item = Start<'t>>) -> Option<Start<'t>> {
        let (mut least, mut likest) = (f64::INFINITY, None);
        for start in starts {
            let mismatch = dispatch!(isa, |simd| {
                let (mut volume, mut square) = (Wide::zero(simd), Wide::zero(simd));
                for block in start.nodes {
                    let (ratio, weight) =
                        (self.rays(simd, block, start.axis).1, Wide::load(simd, &block.weight));
                    let growth =
                        if self.space.variables() == 2 { ratio * ratio } else { ratio * ratio * ratio };
                    (volume, square) =
                        (weight.mul_add(growth, volume), (weight * growth).mul_add(growth, square));
                }
                let volume = volume.sum();
                if volume > LEAST_VOLUME { square.sum() / (volume * volume) } else { f64::INFINITY }
            });
            if mismatch < least {
                (least, likest) = (mismatch, Some(start));
            }
        }
        likest
    }

    /// Puts the stretched rule in `nodes`.
    pub fn map(&self, isa: Isa, start: Start, nodes: &mut Nodes) -> Result<()> {
        nodes.reset(
            start.nodes.iter().flat_map(|block| block.weight.0).filter(|&weight| weight > 0.0).count(),
        )?;
        dispatch!(isa, |simd| {
            let (one, centroid, mut total) =
                (Wide::splat(simd, 1.0), splat(simd, self.centroid), Wide::zero(simd));
            for (PointPack { position, weight }, block) in nodes.blocks.iter_mut().zip(start.nodes) {
                let (ray, ratio) = self.rays(simd, block, start.axis);
                let stretch = (ratio - one).mul_add(Wide::splat(simd, FOLLOWED[0]), one);
                let limit = Wide::splat(simd, farthest(self.space)) / self.outlook.gauge(ray, true);
                let along = (Wide::load(simd, &block.share) * stretch).min(limit);
                for axis in 0..3 {
                    position[axis] = ray[axis].mul_add(along, centroid[axis]).pack;
                }
                *weight =
                    simd.mul(block.weight, (ratio - one).mul_add(Wide::splat(simd, FOLLOWED[1]), one).pack);
                total = total + Wide::load(simd, weight);
            }
            let share = simd.splat(total.sum().recip());
            for block in &mut nodes.blocks {
                block.weight = simd.mul(block.weight, share);
            }
        });
        Ok(())
    }

    /// Points on the rays to the region's vertices, in the caller's coordinates. A stall mostly lacks a node there.
    pub fn toward_corners(&self, region: &dyn Interior, out: &mut Vec<Point>) -> Result<()> {
        let (corners, frame) = (region.boundary().local_points, region.frame());
        out.clear();
        for corner in corners.iter().step_by(corners.len().div_ceil(MOST_CORNERS)) {
            let ray = Vector::from(*corner) - Vector::from(self.centroid);
            let reach = self.outlook.gauge(splat(pulp::Scalar, ray.into()), true).largest().recip();
            for share in CORNER_SHARES {
                out.try_push(frame.to_global((Vector::from(self.centroid) + ray * (share * reach)).into()))?;
            }
        }
        Ok(())
    }
}
