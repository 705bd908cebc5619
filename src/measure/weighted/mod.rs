//! A measure times |x - p|^a, the power of the distance from a source.
//!
//! Tchakaloff's theorem holds for any positive measure, so the solvers need only its moments or a dense rule. Both come from
//! cones whose apex is the source, or near it: `patches.rs` divides a cone into products of Gauss rules.
//!
//! | What it wraps | Its moments | Its dense rule |
//! |---|---|---|
//! | simplices: polygons, faces, surfaces and edges | positive cones, in `tiling.rs` | the same |
//! | a solid | signed cones, in `signed.rs` | positive cones on a cover, where NNLS fails or the signed ones cancel |

mod condenser;
mod distance;
mod nearest;
mod nodes;
mod patches;
mod rays;
mod region;
mod signed;
mod summand;
mod sums;
mod tiling;
mod tuning;

use std::cell::Cell;

use self::distance::{DistancePower, Whereabouts};
use self::region::WeightedRegion;
use self::signed::WeightedSolid;
use self::tiling::{Viewpoint, WeightedTiles};
use self::tuning::{EXACT, Fineness, MOST_CANCELLATION};
use super::cover::Cover;
use super::loader::Loader;
use super::makeup::{FlatSimplex, Makeup};
use super::moments::Moments;
use super::nodes::NodeSink;
use super::product::degree_within;
use super::traits::{Density, Interior, Measure};
use crate::base::error::fail;
use crate::base::memory::{Grow, OnDemand};
use crate::geometry::primitives::simplex::rounded;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Polyhedron, Result, Status};

/// A source that is too strong for the boundary may lie only on facets that cancel. Up to so many, a cover decides.
const MOST_DOUBTED_FACETS: usize = 1024;

/// A corner of a cover within this many rounding errors of a source on the boundary was meant to be the source.
const COVER_ROUNDING: f64 = 64.0;

/// Scratch memory for putting the options' source on a measure.
#[derive(Default)]
pub struct Weighing {
    state: Weighed,
    /// A box has no interior of its own.
    cuboid: OnDemand<Loader>,
}

/// What is known of the weight on the last measure.
#[derive(Default)]
struct Weighed {
    weight: DistancePower,
    dimension: usize,
    whereabouts: Whereabouts,
    seen: Viewpoint,
    /// On a solid, it is empty until a cover fills it.
    tiling: WeightedTiles,
    cover: Cover,
    /// What rounding costs a solid, while its signed cones give the moments.
    signed: Option<f64>,
    /// Whether they lost digits, so that their moments may be those of no positive rule.
    have_cancelled: Cell<bool>,
}

impl Weighing {
    /// Runs `work` on the measure with its weight, perhaps twice. That has an interior if it is a solid, or if the
    /// work `needs_interior` and the measure has one.
    pub fn apply<T>(
        &mut self,
        measure: &mut dyn Measure,
        needs_interior: bool,
        context: &mut Context,
        work: &mut dyn FnMut(&mut dyn Measure, &mut Context) -> Result<T>,
    ) -> Result<T> {
        let (state, [low, high]) = (&mut self.state, measure.bounds());
        state.tiling.simplices.clear();
        (state.signed, state.seen) = (None, Viewpoint::new(Vector::zeros(), None));
        match measure.makeup(&mut state.tiling.simplices, context)? {
            Makeup::Unknown => {
                fail!(BadOption, "it is curved, and only rules on flat regions and faces can have a source")
            }
            Makeup::Cuboid => {
                let mut loader = std::mem::take(&mut self.cuboid);
                let outcome = load_cuboid(loader.get()?, [low, high], context)
                    .and_then(|cuboid| self.apply(cuboid, needs_interior, context, work));
                self.cuboid = loader;
                outcome
            }
            Makeup::Solid(solid) => {
                state.weight = DistancePower::new(&context.options, solid.anchor, [low, high])?;
                (state.dimension, state.seen.anchor) = (3, solid.anchor);
                state.whereabouts = signed::survey(&solid, &state.weight, context)?;
                let Some(region) = measure.interior(context)? else { fail!(NoRule, "it has no inside") };
                state.admit(region, context)?;
                state.have_cancelled.set(false);
                let outcome = work(&mut WeightedRegion { region, state }, context);
                let is_unfit = outcome.as_ref().is_err_and(|error| error.status() == Status::NoRule);
                if !(is_unfit && state.have_cancelled.get() && state.tile(region, context)?) {
                    return outcome;
                }
                state.signed = None;
                work(&mut WeightedRegion { region, state }, context)
            }
            Makeup::Simplices { .. } if state.tiling.simplices.is_empty() => work(measure, context),
            Makeup::Simplices { anchor, shadow } => {
                let bounds = [low, high].map(|corner| (anchor + Vector::from(corner)).into());
                state.weight = DistancePower::new(&context.options, anchor, bounds)?;
                state.dimension = state.tiling.simplices[0].dimension;
                state.whereabouts = state.tiling.survey(&mut state.weight, context)?;
                if needs_interior && let Some(region) = measure.interior(context)? {
                    state.seen = Viewpoint::new(Vector::zeros(), shadow);
                    return work(&mut WeightedRegion { region, state }, context);
                }
                work(&mut Weighted { plain: measure, state }, context)
            }
        }
    }
}

/// The box as a solid, or as a polygon if it has no height.
fn load_cuboid<'a>(
    loader: &'a mut Loader,
    ends: Bounds,
    context: &mut Context,
) -> Result<&'a mut dyn Measure> {
    const SIDES: [i64; 24] = [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5];
    let corners: [Point; 8] = std::array::from_fn(|bits| [0, 1, 2].map(|axis| ends[bits >> axis & 1][axis]));
    if ends[0][2] < ends[1][2] {
        loader.solid.load(&Polyhedron::new(&corners, &[0, 4, 8, 12, 16, 20, 24], &SIDES), context)?;
        return Ok(&mut loader.solid);
    }
    let (region, ring) =
        (loader.region.get()?, [0, 1, 3, 2].map(|bits| [corners[bits][0], corners[bits][1]]));
    region.load_rings((&ring).into(), std::iter::once(ring.len()), context)?;
    Ok(region.measure())
}

impl Weighed {
    /// Refuses a source that is too strong for where it lies in a solid.
    fn admit(&mut self, region: &mut dyn Interior, context: &mut Context) -> Result<()> {
        let Whereabouts { distances, is_outside, .. } = self.whereabouts;
        if is_outside || self.weight.order(3) > 0.0 {
            self.weight.normalize(distances, 3);
            self.signed = Some(region.rounding());
        } else if distances.nearest > 0.0
            || region.boundary().len() > MOST_DOUBTED_FACETS
            || !self.tile(region, context)?
        {
            return self.weight.refuse(3);
        }
        Ok(())
    }

    /// Fills a solid with simplices, unless it has some. False if its boundary is too tangled for that.
    fn tile(&mut self, region: &mut dyn Interior, context: &mut Context) -> Result<bool> {
        if !self.tiling.simplices.is_empty() {
            return Ok(true);
        }
        if !self.cover.build(region, context)? || self.cover.tetrahedra.is_empty() {
            return Ok(false);
        }
        let Makeup::Solid(solid) = region.makeup(&mut Vec::new(), context)? else { return Ok(false) };
        let (weight, frame, unit) = (&self.weight, region.frame(), solid.volume / region.local_volume());
        let reach = if self.whereabouts.distances.nearest == 0.0 {
            COVER_ROUNDING * weight.noise.norm()
        } else {
            0.0
        };
        let corner = |local: Point| {
            let offset = Point::from((frame.origin - solid.anchor) + frame.inverse * Vector::from(local));
            let is_source = rounded(weight.offset(offset, &weight.source)).norm() < reach;
            if is_source { rounded(weight.source).into() } else { offset }
        };
        let tetrahedra = self.cover.tetrahedra.iter();
        self.tiling.simplices.assign(
            tetrahedra.map(|own| FlatSimplex::new(&own.corners.map(corner), own.volume * unit, None)),
        )?;
        self.whereabouts = self.tiling.survey(&mut self.weight, context)?;
        Ok(true)
    }
}

/// A measure with its weight.
struct Weighted<'a> {
    plain: &'a dyn Measure,
    state: &'a Weighed,
}

impl Weighted<'_> {
    /// Gives the sink the nodes of the positive cones, if it has simplices, and returns their mass.
    fn place(
        &self,
        space: PolynomialSpace,
        fineness: Fineness,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let state = self.state;
        if state.tiling.simplices.is_empty() {
            return Ok(None);
        }
        let degree = degree_within(space, self.bounds());
        state.tiling.place((&state.weight, &state.seen), degree, fineness, sink, context).map(Some)
    }
}

impl Measure for Weighted<'_> {
    fn frame(&self) -> &Frame {
        self.plain.frame()
    }

    fn bounds(&self) -> Bounds {
        self.plain.bounds()
    }

    fn tolerance(&self, context: &Context) -> f64 {
        self.plain.tolerance(context)
    }

    fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        let (weight, whereabouts) = (&self.state.weight, self.state.whereabouts);
        if let Some(rounding) = self.state.signed
            && let Makeup::Solid(solid) = self.plain.makeup(&mut Vec::new(), context)?
        {
            let solid = WeightedSolid { solid, weight, whereabouts, rounding };
            let cancellation = solid.integrate(space, frame, moments, context)?;
            if cancellation.is_none_or(|own| own > MOST_CANCELLATION) {
                self.state.have_cancelled.set(true);
            }
            if cancellation.is_none() {
                fail!(
                    NoRule,
                    "the weight is so much larger beside it than in it that its integrals lose their digits"
                );
            }
            return Ok(());
        }
        self.state.tiling.integrate((weight, &self.state.seen), space, frame, moments, context)
    }

    /// A segment gets the Gauss rule of its weight.
    fn density(&self, space: PolynomialSpace) -> Density {
        if self.state.dimension == 1 { self.plain.density(space) } else { Density::Large }
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        self.place(space, EXACT, sink, context)
    }
}
