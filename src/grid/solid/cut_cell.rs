//! The piece in a cut cell in space, as a measure. Nothing is validated again.

use super::piece::Piece;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Point, Vector, extent};
use crate::geometry::search::interior::Enclosure;
use crate::geometry::search::tree::Items;
use crate::geometry::solid::fitted::Fitted;
use crate::measure::{Body, Boundary, Faceted, Facets, Margins, NEGLIGIBLE, Queries, negligible};
use crate::space::frame::Frame;
use crate::{Context, Result};

/// A piece has no room for nodes if moving its boundary by one rounding error sweeps this share of its volume.
/// A film is then 4 rounding errors thick.
const NO_ROOM: f64 = 0.5;

/// Where the piece is thick enough, nodes keep this many rounding errors of the solid from the boundary, so that the
/// inside tests of other programs agree.
const CLEARANCE: f64 = 2048.0;

/// The most of the piece's volume that the clearance may take.
const CLEARED_SHARE: f64 = 0.125;

/// The axis-parallel box is the frame of a piece that takes up this share of it. A corner of a cell takes up 1/6.
const BOXY: f64 = 0.1;

#[derive(Default)]
pub struct CutCell {
    pub piece: Piece,
    frame: Frame,
    points: Vec<Point>,
    local_points: Vec<Point>,
    volume: f64,
    local_volume: f64,
    rounding: f64,
    margins: Margins,
    enclosure: Enclosure,
}

impl CutCell {
    /// Measures its piece, which was cut from a solid with this rounding error. The status is `NoVolume` if the piece is
    /// within rounding of nothing. After `NoRule` it is loaded too, but inside out.
    pub fn load(&mut self, solid_noise: Vector) -> Result<()> {
        let (noise, solid_noise) = (self.piece.noise(), solid_noise.sup(&self.piece.grain));
        self.rounding = self.piece.blur(solid_noise);
        let is_inside_out = (-NEGLIGIBLE..0.0).contains(&self.rounding);
        if !is_inside_out && !(0.0..NO_ROOM).contains(&self.piece.blur(noise)) {
            return Err(negligible());
        }
        self.fit_frame()?;
        let clearance = solid_noise * CLEARANCE.min(CLEARED_SHARE / self.rounding);
        let rounding = (self.frame.matrix.abs() * noise).add_scalar(8.0 * f64::EPSILON);
        self.margins = Margins { rounding, nodes: rounding.sup(&(self.frame.matrix.abs() * clearance)) };
        if is_inside_out {
            fail!(NoRule, "its piece has a negative volume, where the solid's surface folds");
        }
        Ok(())
    }

    fn fit_frame(&mut self) -> Result<()> {
        let [low, high] = self.piece.bounds;
        let (mut frame, half) = (Frame::of_box(low, high), extent(self.piece.bounds) / 2.0);
        self.local_volume = self.piece.volume_over(half);
        self.volume = self.local_volume * half.product();
        if self.local_volume < 8.0 * BOXY {
            let oblique = Fitted::rough(&self.piece.points);
            let gain = half.component_div(&oblique.lengths).product();
            if gain > 1.0 && gain.is_finite() {
                (frame, self.local_volume) = (oblique.frame, self.local_volume * gain);
            }
        }
        self.frame = Frame { origin: frame.origin + self.piece.anchor, ..frame };
        let anchor = self.piece.anchor;
        let anchored = Frame { origin: self.frame.origin - anchor, ..frame };
        self.local_points.assign(self.piece.points.iter().map(|&point| anchored.to_local(point)))?;
        self.points.assign(self.piece.points.iter().map(|&point| (anchor + Vector::from(point)).into()))
    }
}

impl Faceted for CutCell {
    #[inline(always)]
    fn body(&self) -> Body<'_> {
        let facets = Facets::Triangles(&self.piece.triangles);
        Body {
            boundary: Boundary { points: &self.points, local_points: &self.local_points, facets },
            anchor: self.piece.anchor,
            offsets: &self.piece.points,
            frame: &self.frame,
            bounds: self.piece.bounds.map(|corner| (self.piece.anchor + Vector::from(corner)).into()),
            volume: self.volume,
            local_volume: self.local_volume,
            rounding: self.rounding,
            uncertainty: self.rounding,
            margins: self.margins,
        }
    }

    fn prepare(&mut self, context: &mut Context) -> Result<()> {
        let items = Items { points: &self.local_points, triangles: &self.piece.triangles };
        self.enclosure.prepare(context.isa, items, context)
    }

    fn queries(&mut self) -> Result<Queries<'_>> {
        let items = Items { points: &self.local_points, triangles: &self.piece.triangles };
        Ok(Queries::Triangles(&mut self.enclosure, items))
    }
}
