//! The measure of a caller's nodes and weights.

use super::moments::Moments;
use super::nodes::NodeSink;
use super::traits::Measure;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, bounds_of, extent, largest_coordinate};
use crate::geometry::solid::fitted::Fitted;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Points, Result};

/// Beyond this, and under its reciprocal, products leave the range of double-double.
const LARGEST: f64 = 1e250;

/// Nodes that go to the sink at once.
const RUN: usize = 1 << 10;

/// Those of the nodes that have a positive weight. Their labels are their places among all.
pub struct Cloud<'a> {
    pub nodes: Points<'a>,
    pub weights: &'a [f64],
    bounds: Bounds,
    frame: Frame,
    /// The local axes along which the nodes differ by rounding alone.
    pub flat_axes: [bool; 3],
}

impl<'a> Cloud<'a> {
    /// Checks the numbers. The frame follows the axes of inertia, if the space allows that.
    pub fn new(
        nodes: Points<'a>,
        weights: &'a [f64],
        space: PolynomialSpace,
        context: &Context,
    ) -> Result<Self> {
        check(nodes, weights, context)?;
        let each = (0..nodes.len()).filter(|&index| weights[index] > 0.0).map(|index| nodes.get(index));
        let bounds = bounds_of(each.clone());
        let size = extent(bounds).max().max(LARGEST.recip());
        // Stretching a thickness that is only rounding would turn a plane into a cloud of noise.
        let is_flat = |half: f64| half <= 8.0 * f64::EPSILON * largest_coordinate(bounds).max(size);
        let widen = |half| if is_flat(half) { size } else { half };
        let Fitted { frame, lengths } =
            Fitted::principal(each.map(|node| (node, 1.0)), bounds, space.is_affine_invariant(), widen);
        Ok(Self { nodes, weights, bounds, frame, flat_axes: lengths.map(is_flat).into() })
    }
}

impl Measure for Cloud<'_> {
    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        moments.sum(self.nodes, self.weights, frame, space, context)
    }

    fn dense(
        &self,
        _: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        for (start, weights) in (0..).step_by(RUN).zip(self.weights.chunks(RUN)) {
            context.advance(start as f64 / self.weights.len() as f64)?;
            let out = sink.room(weights.len(), context)?;
            out.labels.make_room(weights.len())?;
            for (index, &weight) in (start..).zip(weights).filter(|(_, weight)| **weight > 0.0) {
                out.rule.nodes.push(self.nodes.get(index));
                out.rule.weights.push(weight);
                out.labels.push(index);
            }
        }
        Ok(Some(self.weights.iter().sum()))
    }
}

fn check(nodes: Points, weights: &[f64], context: &Context) -> Result<()> {
    if nodes.len() != weights.len() {
        fail!(BadArgument, "there are {} nodes and {} weights", nodes.len(), weights.len());
    }
    let mut total = 0.0;
    for (index, &weight) in weights.iter().enumerate() {
        let [x, y, z] = nodes.get(index);
        if !([x, y, z, weight].iter().all(|value| value.abs() <= LARGEST) && weight >= 0.0) {
            let node = format!("node {}", context.number(index));
            if ![x, y, z, weight].iter().all(|value| value.is_finite()) {
                fail!(NotFinite, "{node} is at ({x}, {y}, {z}) with the weight {weight}; all must be finite");
            } else if weight < 0.0 {
                fail!(BadArgument, "{node} has the weight {weight:e}; no weight may be negative");
            }
            fail!(TooLarge, "{node} has a coordinate or a weight over {LARGEST:e}");
        }
        total += weight;
    }
    if total < LARGEST.recip() {
        fail!(
            BadArgument,
            "the {} weights add up to {total:e}; the sum must be over {:e}",
            weights.len(),
            LARGEST.recip()
        );
    }
    Ok(())
}
