//! The piece of the solid in a cut cell, as a domain for the solvers. Nothing is validated again.

use super::cut::CutGrid;
use super::patch::Patch;
use super::piece::Piece;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::domain::moments::Moments;
use crate::domain::{Boundary, Domain};
use crate::geometry::Chord;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, extent, greater};
use crate::geometry::search::interior::Interior;
use crate::geometry::search::tree::Items;
use crate::geometry::solid::fitted::Fitted;
use crate::numerics::simd::Isa;
use crate::rules::fitter::Fitter;
use crate::solvers::Request;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Error, Kind, Options, Report, Result, Status};

/// A piece has no room for nodes if moving its boundary by one rounding error sweeps this share of its volume.
/// A film is then 4 rounding errors thick.
const NO_ROOM: f64 = 0.5;

/// A piece that gets no rule is negligible if the rounding of the solid can change its volume by this share.
const NEGLIGIBLE: f64 = 0.01;

/// A rule that is farther off than this is not worth its nodes.
const LOOSEST_TOLERANCE: f64 = 0.1;

/// Where the piece is thick enough, nodes keep this many rounding errors of the solid from the boundary, so that the
/// inside tests of other programs agree.
const CLEARANCE: f64 = 2048.0;

/// The most of the piece's volume that the clearance may take.
const CLEARED_SHARE: f64 = 0.125;

/// The axis-parallel box is the frame of a piece that takes up this share of it. A corner of a cell takes up 1/6.
const BOXY: f64 = 0.1;

#[derive(Default)]
pub struct CutCell {
    patch: Patch,
    piece: Piece,
    frame: Frame,
    points: Vec<Point>,
    local_points: Vec<Point>,
    local_volume: f64,
    rounding: f64,
    /// How far rounding can move a local point, along each axis.
    margin: Vector,
    /// The margin with the clearance.
    node_margin: Vector,
    interior: Interior,
}

impl CutCell {
    /// Becomes the piece in a cut cell. The status is `NoVolume` if that is within rounding of nothing.
    pub fn load(&mut self, grid: &CutGrid, cell: usize, isa: Isa, context: &mut Context) -> Result<()> {
        let section = grid.clip(cell, &mut self.patch, context)?.unwrap_or_default();
        self.piece.close(&self.patch, section, context)?;
        let [low, high] = self.bounds();
        // Near the origin, doubles are finer than the solid's rounding, and nodes fit into thinner pieces.
        let noise = Vector::from_fn(|axis, _| f64::EPSILON * greater(-low[axis], high[axis]));
        self.rounding = self.piece.blur(grid.noise);
        if self.rounding < 0.0 && self.rounding > -NEGLIGIBLE {
            fail!(NoRule, "its piece has a negative volume, where the solid's surface folds");
        }
        if !(0.0..NO_ROOM).contains(&self.piece.blur(noise)) {
            return Err(negligible());
        }
        self.fit_frame()?;
        let clearance = grid.noise * CLEARANCE.min(CLEARED_SHARE / self.rounding);
        self.margin = (self.frame.matrix.abs() * noise).add_scalar(8.0 * f64::EPSILON);
        self.node_margin = self.margin.sup(&(self.frame.matrix.abs() * clearance));
        let items = Items { points: &self.local_points, triangles: &self.piece.triangles };
        self.interior.prepare(isa, items, &mut Context::default())
    }

    /// Leaves a checked rule in the fitter. Where parts of the piece are too thin for nodes, the rule need only be as
    /// exact as the rounding of the solid lets the piece be known.
    pub fn fit(
        &mut self,
        kind: Kind,
        fitter: &mut Fitter,
        request: Request,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let known_within = self.rounding.min(LOOSEST_TOLERANCE);
        let lenient = &Options { tolerance: known_within, ..*request.options };
        let is_unfit =
            |outcome: &Result<()>| outcome.as_ref().is_err_and(|error| error.status() == Status::NoRule);
        let mut outcome = fitter.fit(kind, self, request, report, context).map(drop);
        if is_unfit(&outcome) && known_within > request.options.tolerance {
            outcome =
                fitter.fit(kind, self, Request { options: lenient, ..request }, report, context).map(drop);
        }
        if is_unfit(&outcome) && self.rounding >= NEGLIGIBLE { Err(negligible()) } else { outcome }
    }

    fn fit_frame(&mut self) -> Result<()> {
        let [low, high] = self.piece.bounds;
        let (mut frame, half) = (Frame::of_box(low, high), extent(self.piece.bounds) / 2.0);
        self.local_volume = self.piece.volume_over(half);
        if self.local_volume < 8.0 * BOXY {
            let oblique = Fitted::rough(&self.piece.points);
            let gain = half.component_div(&oblique.lengths).product();
            if gain > 1.0 && gain.is_finite() {
                (frame, self.local_volume) = (oblique.frame, self.local_volume * gain);
            }
        }
        self.frame = Frame { origin: frame.origin + self.patch.anchor, ..frame };
        let (anchor, anchored) = (self.patch.anchor, self.anchored(self.frame));
        self.local_points.assign(self.piece.points.iter().map(|&point| anchored.to_local(point)))?;
        self.points.assign(self.piece.points.iter().map(|&point| (anchor + Vector::from(point)).into()))
    }

    /// The same frame, for the piece's offsets from its anchor.
    fn anchored(&self, frame: Frame) -> Frame {
        Frame { origin: frame.origin - self.patch.anchor, ..frame }
    }

    fn encloses(&mut self, local: Point, margin: Vector) -> Result<bool> {
        let items = Items { points: &self.local_points, triangles: &self.piece.triangles };
        self.interior.encloses(items, margin, local)
    }
}

pub fn negligible() -> Error {
    Error::new(Status::NoVolume, "its part of the solid is within rounding of nothing")
}

impl Domain for CutCell {
    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.piece.bounds.map(|corner| (self.patch.anchor + Vector::from(corner)).into())
    }

    fn boundary(&self) -> Boundary<'_> {
        Boundary { points: &self.points, local_points: &self.local_points, triangles: &self.piece.triangles }
    }

    fn local_volume(&self) -> f64 {
        self.local_volume
    }

    fn rounding(&self) -> f64 {
        self.rounding
    }

    fn chords(&mut self, axis: usize, lines: &[[f64; 2]], out: &mut Vec<Chord>) -> Result<()> {
        let items = Items { points: &self.local_points, triangles: &self.piece.triangles };
        self.interior.chords(items, self.node_margin, axis, lines, out)
    }

    fn admits(&mut self, local: Point) -> Result<bool> {
        self.encloses(local, self.node_margin)
    }

    fn standoff(&self) -> f64 {
        self.node_margin.norm()
    }

    fn contains(&mut self, point: Point) -> Result<bool> {
        self.encloses(self.frame.to_local(point), self.margin)
    }

    /// From the offsets, which have digits that the caller's coordinates lack.
    fn integrate(
        &self,
        isa: Isa,
        space: PolynomialSpace,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        let (frame, Piece { points, triangles, .. }) = (space.frame(&self.frame, self.bounds()), &self.piece);
        moments.integrate(isa, points, triangles, &self.anchored(frame), space, context)?;
        moments.move_to(frame.origin);
        Ok(())
    }
}
