//! A solid, a polygon or an open patch as the shape of a cut.
//!
//! The boundary of a piece is the shape's facets within the cell, and the cell's within the shape. A
//! [`Section`] finds both, on any cell. The boxes of a Cartesian grid in space have a quicker way to the same, which is
//! [`sweep`] and [`box_piece`].

mod box_piece;
mod cut_cell;
mod cut_polygon;
mod facets;
mod folded;
mod hull;
mod hull_piece;
mod owners;
mod patch;
mod piece;
mod sealing;
mod surface;
mod survey;
mod sweep;
mod walls;

use self::box_piece::BoxCutter;
use self::cut_cell::CutCell;
use self::cut_polygon::CutPolygon;
use self::facets::ShapeFacets;
use self::folded::UnfoldedPiece;
use self::hull::Hull;
use self::hull_piece::HullCutter;
use self::owners::{CellFacets, SkinPart};
use self::surface::CellSurface;
use self::walls::WallCutter;
use super::background::Background;
use super::cut::CutGrid;
use super::planes::Planes;
use super::shape::{CutShape, CutSite, Division, ShapeScratch};
use crate::base::error::fail;
use crate::base::results::Summary;
use crate::batch::rules::Part;
use crate::measure::Loader;
use crate::{Context, Options, Polytope, Report, Result, Side, Status};

/// Sound pieces seldom need more rounds, and a folded one would spend a tenth of a second on the others in vain.
const ROUNDS_WITH_FOLDS: u32 = 5;

struct CutSolid {
    shape: ShapeFacets,
    incidence: CellFacets,
}

#[derive(Default)]
struct SolidScratch {
    boxes: BoxCutter,
    hull: Hull,
    hulls: HullCutter,
    piece: CutCell,
    polygon: CutPolygon,
    surface: CellSurface,
    walls: WallCutter,
}

/// Validates the shape, unless it has no faces. The report gets its volume, and what was mended.
pub fn cut<const D: usize>(
    loader: &mut Loader,
    polytope: &Polytope<D>,
    background: &Background,
    report: &mut Report,
    context: &mut Context,
) -> Result<CutGrid> {
    let mut shape =
        context.stage(0.0, 0.5, |context| ShapeFacets::new(loader, polytope, background, report, context))?;
    let (states, incidence) = context.stage(0.5, 1.0, |context| match boxes_of(background) {
        Some(planes) => sweep::run(&shape, planes, context),
        None => survey::run(&mut shape, background, context),
    })?;
    let division = Division { states, surface_cells: incidence.owners()?, mended: shape.mended };
    CutGrid::new(background.clone(), division, CutSolid { shape, incidence })
}

/// The planes of a Cartesian grid in space.
fn boxes_of(background: &Background) -> Option<&Planes> {
    background.planes().filter(|planes| planes.dimension() == 3)
}

fn with_scratch<T>(at: &mut CutSite, work: impl FnOnce(&mut SolidScratch, &mut CutSite) -> T) -> T {
    let mut scratch = at.scratch.take();
    let outcome = work(&mut scratch, at);
    at.scratch.keep(scratch);
    outcome
}

impl CutShape for CutSolid {
    fn check(&self, part: Part, labels: &[i64], _: &Options) -> Result<()> {
        if self.shape.is_patch() && part != Part::Surface {
            fail!(OpenSurface, "the faces are an open patch, which has no inside: it has only surface rules");
        }
        let (count, faces) = (labels.len(), self.shape.face_count);
        if count != 0 && count != faces {
            fail!(BadArgument, "there are {count} labels for {faces} faces");
        }
        Ok(())
    }

    fn fraction(
        &self,
        background: &Background,
        cell: usize,
        scratch: &mut ShapeScratch,
        context: &mut Context,
    ) -> Result<f64> {
        let (record, members) = self.incidence.of_cell(cell);
        if let Some(fraction) = record.fraction {
            return Ok(fraction);
        }
        let mut own = scratch.take::<SolidScratch>();
        own.hull.load(background, cell, context)?;
        let found = own.hulls.measure(&self.shape, &own.hull, members, context);
        scratch.keep(own);
        found.map(|filling| filling.fraction.clamp(0.0, 1.0))
    }

    fn most_surface_rules(&self, _: usize) -> usize {
        1
    }

    fn yield_piece(&self, side: Side, at: &mut CutSite, context: &mut Context) -> Result<Summary> {
        with_scratch(at, |SolidScratch { boxes, hull, hulls, piece, polygon, .. }, at| {
            let (shape, (record, members)) = (&self.shape, self.incidence.of_cell(at.index));
            if let Some(planes) = boxes_of(at.background) {
                boxes.clip(shape, members.iter().copied(), side, planes.bounds_of_cell(at.index), context)?;
                let section = if side == Side::Inside { record.section } else { 1.0 - record.section };
                boxes.close(section, &mut piece.piece, context)?;
            } else {
                hull.load(at.background, at.index, context)?;
                if at.background.dimension() == 2 {
                    let (anchor, trapezoids) = hulls.cut_polygon(shape, hull, side, context)?;
                    return at.make(polygon.load(anchor, trapezoids, shape.noise)?, context);
                }
                hulls.cut(shape, hull, members, side, &mut piece.piece, context)?;
            }
            self.make_piece(piece, at, context)
        })
    }

    fn yield_surface(&self, at: &mut CutSite, context: &mut Context) -> Result<Summary> {
        let parts: &[SkinPart] = self.incidence.skin_of(at.index);
        with_scratch(at, |own, at| own.surface.make(&self.shape, parts, &mut own.hull, at, context))
    }

    fn yield_wall(&self, side: Side, at: &mut CutSite, context: &mut Context) -> Result<Summary> {
        with_scratch(at, |own, at| own.walls.make(&self.shape, &self.incidence, side, at, context))
    }
}

impl CutSolid {
    /// A piece that a fold may pass through is taken as it is if a rule is soon found, and otherwise without the fold.
    fn make_piece(&self, piece: &mut CutCell, at: &mut CutSite, context: &mut Context) -> Result<Summary> {
        let (ShapeFacets { noise, volume, has_folds, .. }, asked) = (&self.shape, context.options.max_rounds);
        context.options.max_rounds = if *has_folds { asked.min(ROUNDS_WITH_FOLDS) } else { asked };
        let outcome = piece.load(*noise).and_then(|()| at.make(piece, context));
        context.options.max_rounds = asked;
        if !(*has_folds && outcome.as_ref().is_err_and(|error| error.status() == Status::NoRule)) {
            return outcome;
        }
        let mut unfolded = UnfoldedPiece::new(piece, context)?;
        // Where only the fan of a face folds, validation has not counted that.
        at.found.mended = at.found.mended.max(unfolded.change / volume);
        at.make(&mut unfolded, context)
    }
}
