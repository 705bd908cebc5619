//! A weighted measure with an interior. That is the plain one's, with more candidates where the mass gathers.

use super::patches::extended;
use super::tuning::{EVEN_PER_DRAWN, GATHERED, SKETCHED, SPIKED};
use super::{Weighed, Weighted};
use crate::base::memory::Grow;
use crate::geometry::Chord;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::measure::boundary::Boundary;
use crate::measure::moments::Moments;
use crate::measure::nodes::NodeSink;
use crate::measure::traits::{Density, Interior, Measure};
use crate::numerics::GOLDEN_STEP;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

pub(super) struct WeightedRegion<'a> {
    pub region: &'a mut dyn Interior,
    pub state: &'a mut Weighed,
}

impl WeightedRegion<'_> {
    fn weighted(&self) -> Weighted<'_> {
        Weighted { plain: self.region, state: self.state }
    }

    /// The local point at which the mass gathers, and the share of the region's size within which most of it lies.
    fn focus(&self) -> (Vector, f64) {
        let state @ Weighed { weight, whereabouts, .. } = &*self.state;
        let gap = if whereabouts.is_outside { whereabouts.distances.nearest } else { 0.0 };
        let order = weight.order(state.dimension).max(0.0);
        let spread = if weight.power < 0.0 { gap / (weight.diameter * -weight.power) } else { f64::INFINITY };
        let frame = self.region.frame();
        (
            frame.matrix * state.seen.offset(&extended(whereabouts.nearest.into()), frame.origin),
            spread.max(order / (order + 1.0)),
        )
    }
}

impl Measure for WeightedRegion<'_> {
    fn frame(&self) -> &Frame {
        self.region.frame()
    }

    fn bounds(&self) -> Bounds {
        self.region.bounds()
    }

    fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        self.weighted().integrate(space, frame, moments, context)
    }

    fn density(&self, _: PolynomialSpace) -> Density {
        Density::Rough
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        self.weighted().dense(space, sink, context)
    }

    fn interior(&mut self, _: &mut Context) -> Result<Option<&mut dyn Interior>> {
        Ok(Some(self))
    }
}

impl Interior for WeightedRegion<'_> {
    fn boundary(&self) -> Boundary<'_> {
        self.region.boundary()
    }

    fn rounding(&self) -> f64 {
        self.region.rounding()
    }

    fn local_volume(&self) -> f64 {
        self.region.local_volume()
    }

    fn chords(&mut self, axis: usize, lines: &[[f64; 2]], out: &mut Vec<Chord>) -> Result<()> {
        self.region.chords(axis, lines, out)
    }

    fn admits(&mut self, local: Point) -> Result<bool> {
        self.region.admits(local)
    }

    fn standoff(&self) -> f64 {
        self.region.standoff()
    }

    fn contains(&mut self, point: Point) -> Result<bool> {
        self.region.contains(point)
    }

    fn has_folds(&mut self) -> Result<bool> {
        self.region.has_folds()
    }

    fn prepare_dense(&mut self, context: &mut Context) -> Result<bool> {
        self.state.tile(self.region, context).map(|_| true)
    }

    fn is_spiked(&self) -> bool {
        self.focus().1 <= SPIKED
    }

    fn sketch(
        &mut self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<()> {
        // A polygon's exact rule is small enough.
        if self.state.dimension == 3 && self.state.tile(self.region, context)? {
            self.weighted().place(space, SKETCHED, sink, context)?;
        }
        Ok(())
    }

    /// Draws some of the fresh points toward the focus, evenly in the logarithm of their distance. The nearest node of
    /// a Gauss rule is nearer than most of the mass by about the square of the number of nodes.
    fn add_candidates(
        &mut self,
        space: PolynomialSpace,
        first: usize,
        points: &mut Vec<Point>,
    ) -> Result<()> {
        let ((focus, spread), frame) = (self.focus(), *self.region.frame());
        if spread > GATHERED {
            return Ok(());
        }
        let least =
            (spread / (space.nominal_degree() as f64 / 2.0 + 1.0).powi(2)).max(self.region.standoff());
        for index in (first..points.len()).step_by(EVEN_PER_DRAWN) {
            let share = least.powf(((index / EVEN_PER_DRAWN) as f64 * GOLDEN_STEP).fract());
            let local = (focus + (Vector::from(frame.to_local(points[index])) - focus) * share).into();
            if self.region.admits(local)? {
                points.try_push(frame.to_global(local))?;
            }
        }
        Ok(())
    }
}
