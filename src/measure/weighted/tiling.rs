//! The weight on simplices: a positive rule, and the moments.
//!
//! Each simplex is the cones from its nearest point to its facets, or one cone from a corner if the source is far. Where
//! the apex is the source, Gauss-Jacobi rules along the rays are exact.

use nalgebra::Matrix3;

use super::distance::{DistancePower, Distances, Whereabouts};
use super::nearest::{combine, facet, nearest_point};
use super::nodes::{ConeNodes, NodeRoom};
use super::patches::{Patches, WeightedCone, extended};
use super::rays::{Radial, Rays};
use super::sums::PatchSums;
use super::tuning::{EXACT, FAR, Fineness};
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{Extended, rounded};
use crate::geometry::primitives::vector::{Point, Vector, greater};
use crate::measure::makeup::FlatSimplex;
use crate::measure::moments::Moments;
use crate::measure::nodes::NodeSink;
use crate::measure::traits::negligible;
use crate::numerics::double_double::Dd;
use crate::numerics::recurrence::Tridiagonal;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// The rounding errors that nodes keep from the facets of their simplex.
const MARGIN: f64 = 2.0;

/// The apex of a simplex's cones.
struct TileApex {
    point: Extended,
    /// Its barycentric coordinates, which are the cones' shares.
    shares: [f64; 4],
    distances: Distances,
}

/// How a rule sees the simplices: it has `matrix (anchor + x)` for a point x, and `stretch` times their sizes.
#[derive(Clone, Copy, Default)]
pub struct Viewpoint {
    pub anchor: Vector,
    pub matrix: Matrix3<f64>,
    pub stretch: f64,
}

impl Viewpoint {
    /// A face with this `normal` is seen along the nearest axis.
    pub fn new(anchor: Vector, normal: Option<Vector>) -> Self {
        let Some(normal) = normal else { return Self { anchor, matrix: Matrix3::identity(), stretch: 1.0 } };
        let axis = normal.iamax();
        let matrix = Matrix3::from_fn(|row, column| f64::from(row < 2 && column == (axis + 1 + row) % 3));
        Self { anchor, matrix, stretch: normal[axis].abs() }
    }

    /// The offset of a point's image from `origin`.
    pub fn offset(&self, point: &Extended, origin: Vector) -> Vector {
        let origin = self.matrix.tr_mul(&origin);
        self.matrix
            * Vector::from_fn(|axis, _| (point[axis] + Dd::sum(self.anchor[axis], -origin[axis])).rounded())
    }
}

/// Simplices under a weight.
#[derive(Default)]
pub struct WeightedTiles {
    pub simplices: Vec<FlatSimplex>,
    apexes: Vec<TileApex>,
    size: f64,
    least_mean: f64,
}

impl WeightedTiles {
    /// Finds the apexes, and normalizes the weight.
    pub fn survey(&mut self, weight: &mut DistancePower, context: &mut Context) -> Result<Whereabouts> {
        let (dimension, mut point) = (self.simplices[0].dimension, Vector::zeros());
        let mut all = Distances { nearest: f64::INFINITY, farthest: 0.0 };
        self.apexes.clear();
        for (index, simplex) in self.simplices.iter().enumerate() {
            context.poll_at(index)?;
            let apex = find_apex(&simplex.corners[..=dimension], weight);
            if apex.distances.nearest < all.nearest {
                (all.nearest, point) = (apex.distances.nearest, rounded(apex.point));
            }
            all.farthest = greater(all.farthest, apex.distances.farthest);
            self.apexes.try_push(apex)?;
        }
        if all.nearest == 0.0 && weight.order(dimension) <= 0.0 {
            return weight.refuse(dimension);
        }
        weight.normalize(all, dimension);
        self.size = self.simplices.iter().fold(Dd::ZERO, |sum, own| sum + Dd::from(own.size)).rounded();
        let mean = |(own, apex): (&FlatSimplex, &TileApex)| {
            own.size / self.size * weight.least_mean(apex.distances, dimension)
        };
        self.least_mean = self.simplices.iter().zip(&self.apexes).map(mean).sum();
        Ok(Whereabouts { distances: all, nearest: point, is_outside: all.nearest > 0.0 })
    }

    /// Appends the patches of a simplex. Returns its corners and the source, both from its apex.
    fn divide(
        &self,
        index: usize,
        weight: &DistancePower,
        patches: &mut Patches,
    ) -> Result<([Extended; 4], Vector)> {
        let (FlatSimplex { corners, dimension, size, .. }, apex) =
            (self.simplices[index], &self.apexes[index]);
        let (corners, has_rules) =
            (corners.map(|corner| weight.offset(corner, &apex.point)), apex.distances.nearest > 0.0);
        let source = if has_rules { weight.source_from(&apex.point) } else { Vector::zeros() };
        for opposite in (0..=dimension).filter(|&corner| apex.shares[corner] > 0.0) {
            let (base, share) =
                (facet(&corners[..=dimension], opposite), apex.shares[opposite] * (size / self.size));
            if has_rules || !weight.touches(nearest_point(&base[..dimension]).1) {
                patches.add(&WeightedCone { base, dimension, share, source, has_rules })?;
            }
        }
        Ok((corners, source))
    }

    pub fn integrate(
        &self,
        (weight, seen): (&DistancePower, &Viewpoint),
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        let mut sums = PatchSums::new(space, frame.matrix * seen.matrix / weight.scale)?;
        let mut patches =
            Patches::new(weight, space.total_degree(), EXACT, self.least_mean, self.simplices.len());
        for (index, (simplex, apex)) in self.simplices.iter().zip(&self.apexes).enumerate() {
            let source = self.divide(index, weight, &mut patches)?.1;
            let radial = if apex.distances.nearest > 0.0 { Radial::Gauss } else { Radial::Closed(None) };
            let rays = &mut Rays { weight, source, radial };
            sums.add(rays, &mut patches, context)?;
            sums.close(
                context.isa,
                rays,
                simplex.dimension,
                frame.matrix * seen.offset(&apex.point, frame.origin),
            )?;
        }
        match sums.means[0].rounded() {
            0.0 => Err(negligible()),
            mean => moments.adopt(
                frame,
                space,
                &sums.means,
                weight.unit(self.size * seen.stretch, mean)?,
                f64::EPSILON,
            ),
        }
    }

    /// Gives the sink the rule for a total `degree`, and returns its mass.
    pub fn place(
        &self,
        (weight, seen): (&DistancePower, &Viewpoint),
        degree: usize,
        fineness: Fineness,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<f64> {
        let (dimension, unit) =
            (self.simplices[0].dimension, weight.unit(self.size * seen.stretch, self.least_mean)?);
        let mut patches = Patches::new(weight, degree, fineness, self.least_mean, self.simplices.len());
        let (mut own, mut mass) = (ConeNodes::default(), Dd::ZERO);
        for (index, (simplex, apex)) in self.simplices.iter().zip(&self.apexes).enumerate() {
            patches.clear();
            let (corners, source) = self.divide(index, weight, &mut patches)?;
            let (corners, is_at_source) = (&corners[..=dimension], apex.distances.nearest == 0.0);
            if is_at_source && own.jacobi.is_empty() {
                let order = weight.order(dimension);
                own.jacobi = Tridiagonal::of_power(order, degree / 2 + 1)?.gauss_rule()?;
                own.jacobi.iter_mut().for_each(|node| node.1 *= dimension as f64 / order);
            }
            let room = NodeRoom::new(corners, weight.noise * MARGIN);
            // A segment's nodes are all needed at once.
            for patches_now in patches.list.chunks(if dimension == 1 { 2 } else { 1 }) {
                own.place(patches_now, &patches.rays, source, weight, context)?;
                if dimension == 1 {
                    own.make_gauss_rule(corners, degree)?;
                }
                let out = sink.room(own.rule.len(), context)?;
                let mut sum = 0.0;
                for (&offset, share) in own.rule.nodes.iter().zip(&own.rule.weights) {
                    let offset = room.bring_in(offset.into()) * weight.scale.recip();
                    let node = [0, 1, 2].map(|axis| apex.point[axis] + Dd::from(offset[axis]));
                    let (node, node_weight) = (seen.offset(&node, Vector::zeros()).into(), share * unit);
                    if node_weight >= f64::MIN_POSITIVE {
                        out.rule.nodes.push(node);
                        out.rule.weights.push(node_weight);
                        sum += node_weight;
                    }
                }
                simplex.normal.map_or(Ok(()), |normal| out.mark(normal))?;
                mass = mass + Dd::from(sum);
            }
        }
        if mass.high > 0.0 { Ok(mass.rounded()) } else { Err(negligible()) }
    }
}

fn find_apex(corners: &[Point], weight: &DistancePower) -> TileApex {
    let seen =
        [0, 1, 2, 3].map(|corner| weight.offset(corners[corner.min(corners.len() - 1)], &weight.source));
    let lengths = nalgebra::Vector4::from(seen.map(|corner| rounded(corner).norm()));
    let (corner, farthest) = (lengths.imin(), lengths.max());
    let side = |other: &Point| ((Vector::from(*other) - Vector::from(corners[corner])) * weight.scale).norm();
    if lengths[corner] > FAR * corners.iter().map(side).fold(0.0, greater) && !weight.touches(lengths[corner])
    {
        let shares = [0, 1, 2, 3].map(|other| f64::from(other == corner));
        let distances = Distances { nearest: lengths[corner], farthest };
        return TileApex { point: extended(corners[corner]), shares, distances };
    }
    let (shares, distance) = nearest_point(&seen[..corners.len()]);
    let nearest = if weight.touches(distance) { 0.0 } else { distance };
    TileApex {
        point: weight.point_at(combine(&seen, &shares)),
        shares,
        distances: Distances { nearest, farthest },
    }
}
