//! Measures whose rule is a product of Gauss rules: a whole cell of a grid, and an edge of a mesh in the plane.

use std::cell::OnceCell;

use super::makeup::{FlatSimplex, Makeup};
use super::nodes::{MarkedRule, NodeSink};
use super::traits::{Density, Measure, negligible};
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::{direction_and_length, segment_reference};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// Appends the rule of the parallelepiped on three `sides` from `corner`, each with its degree. A side may be zero.
#[inline]
pub fn place_product(
    corner: Point,
    sides: [(Vector, usize); 3],
    mass: f64,
    sink: &mut dyn NodeSink,
    context: &mut Context,
) -> Result<()> {
    let [(x, x_degree), (y, y_degree), (z, z_degree)] = sides;
    let (xs, ys, zs) =
        (segment_reference(x_degree)?, segment_reference(y_degree)?, segment_reference(z_degree)?);
    let rule = &mut sink.room(xs.len() * ys.len() * zs.len(), context)?.rule;
    for &([_, w], z_weight) in zs {
        for &([_, v], y_weight) in ys {
            let (across, weight) = (y * v + z * w, mass * y_weight * z_weight);
            rule.nodes
                .extend(xs.iter().map(|&([_, u], _)| Point::from(Vector::from(corner) + (x * u + across))));
            rule.weights.extend(xs.iter().map(|(_, x_weight)| weight * x_weight));
        }
    }
    Ok(())
}

/// An axis-parallel box.
pub struct Cuboid {
    bounds: Bounds,
    /// Only solvers ask for it.
    frame: OnceCell<Frame>,
}

impl Cuboid {
    pub fn new(bounds: Bounds) -> Self {
        Self { bounds, frame: OnceCell::new() }
    }
}

impl Measure for Cuboid {
    fn frame(&self) -> &Frame {
        self.frame.get_or_init(|| Frame::of_box(self.bounds[0], self.bounds[1]))
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn density(&self, _: PolynomialSpace) -> Density {
        Density::Final
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let ([low, high], lengths) = (self.bounds, extent(self.bounds));
        let volume: f64 = lengths.iter().take(space.variables()).product();
        for axis in 0..space.variables() {
            let mut nodes = segment_reference(space.degrees()[axis])?
                .iter()
                .map(|node| low[axis] + node.0[1] * lengths[axis]);
            if !(nodes.all(|x| low[axis] < x && x < high[axis]) && volume.is_normal()) {
                return Err(negligible());
            }
        }
        let side = |axis: usize| (Vector::ith(axis, lengths[axis]), space.degrees()[axis]);
        place_product(low, [side(0), side(1), side(2)], volume, sink, context).map(|()| Some(volume))
    }

    fn makeup(&self, _: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        Ok(Makeup::Cuboid)
    }
}

/// A segment in the plane, with the normal to its right. It gets no nodes if it has no length.
pub struct PlaneEdge {
    ends: [Point; 2],
    cuboid: Cuboid,
}

impl PlaneEdge {
    pub fn new(ends: [Point; 2]) -> Self {
        Self { ends, cuboid: Cuboid::new(bounds_of(ends)) }
    }

    fn normal(&self) -> Point {
        let [a, b] = self.ends;
        direction_and_length(Vector::new(b[1] - a[1], a[0] - b[0], 0.0)).0.into()
    }
}

impl Measure for PlaneEdge {
    fn frame(&self) -> &Frame {
        self.cuboid.frame()
    }

    fn bounds(&self) -> Bounds {
        self.cuboid.bounds
    }

    fn density(&self, _: PolynomialSpace) -> Density {
        Density::Final
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let (side, none) = (Vector::from(self.ends[1]) - Vector::from(self.ends[0]), (Vector::zeros(), 0));
        if side == Vector::zeros() {
            return Ok(Some(0.0));
        }
        let (degree, length) = (degree_within(space, self.bounds()), direction_and_length(side).1);
        place_product(self.ends[0], [(side, degree), none, none], length, sink, context)
            .map(|()| Some(length))
    }

    fn makeup(&self, simplices: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        let [a, b] = self.ends.map(Vector::from);
        if a != b {
            simplices.try_push(FlatSimplex::new(
                &self.ends,
                direction_and_length(b - a).1,
                Some(self.normal()),
            ))?;
        }
        Ok(Makeup::SIMPLICES)
    }

    fn finish(&self, _: PolynomialSpace, nodes: &mut MarkedRule, _: &Context) -> Result<()> {
        nodes.mark(self.normal())
    }
}

/// The total degree that a space has within a box. For Q_k, it is the sum over the axes along which the box extends.
pub fn degree_within(space: PolynomialSpace, [low, high]: Bounds) -> usize {
    let sum: usize = (0..3).filter(|&axis| low[axis] < high[axis]).map(|axis| space.degrees()[axis]).sum();
    if space.is_affine_invariant() { space.total_degree() } else { sum }
}
