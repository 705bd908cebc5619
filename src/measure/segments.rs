//! A curve of straight segments in the plane z = 0: the part of a polygon's boundary in one cell, or of a wall.

use super::makeup::{FlatSimplex, Makeup};
use super::nodes::{MarkedRule, NodeSink};
use super::product::{degree_within, place_product};
use super::traits::{Density, Measure, SURFACE_TOLERANCE};
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// Segments, each with its normal. Until its rule is finished, its coordinates are offsets from an anchor.
#[derive(Default)]
pub struct Segments {
    segments: Vec<([Point; 2], f64, Vector)>,
    anchor: Vector,
    bounds: Bounds,
    frame: Frame,
}

impl Segments {
    /// Becomes these pairs of ends, each with the unit normal to its right.
    pub fn load<'a>(
        &mut self,
        anchor: Vector,
        given: impl Iterator<Item = (Vector, &'a [Point])>,
    ) -> Result<()> {
        self.segments.clear();
        for (normal, ends) in given {
            let length = normal.cross(&(Vector::from(ends[1]) - Vector::from(ends[0]))).z;
            if length > f64::MIN_POSITIVE {
                self.segments.try_push(([ends[0], ends[1]], length, normal))?;
            }
        }
        (self.anchor, self.bounds) = (anchor, bounds_of(self.segments.iter().flat_map(|own| own.0)));
        self.frame = Frame::of_box(self.bounds[0], self.bounds[1]);
        Ok(())
    }
}

impl Measure for Segments {
    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn tolerance(&self, _: &Context) -> f64 {
        SURFACE_TOLERANCE
    }

    fn density(&self, _: PolynomialSpace) -> Density {
        if self.segments.len() > 1 { Density::Large } else { Density::Final }
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let none = (Vector::zeros(), 0);
        for (index, &(ends @ [from, to], length, normal)) in self.segments.iter().enumerate() {
            context.poll_at(index)?;
            let along = (Vector::from(to) - Vector::from(from), degree_within(space, bounds_of(ends)));
            let nodes = sink.room(along.1 / 2 + 1, context)?;
            place_product(from, [along, none, none], length, nodes, context)?;
            nodes.mark(normal.into())?;
        }
        Ok(Some(self.segments.iter().map(|own| own.1).sum()))
    }

    fn makeup(&self, simplices: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        let simplex = |(ends, length, normal): &([Point; 2], f64, Vector)| {
            FlatSimplex::new(ends, *length, Some((*normal).into()))
        };
        simplices.assign(self.segments.iter().map(simplex))?;
        Ok(Makeup::Simplices { anchor: self.anchor, shadow: None })
    }

    fn finish(&self, _: PolynomialSpace, nodes: &mut MarkedRule, _: &Context) -> Result<()> {
        nodes.rule.nodes.iter_mut().for_each(|node| *node = (self.anchor + Vector::from(*node)).into());
        Ok(())
    }
}
