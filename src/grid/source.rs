//! A cut grid as a source of measures: the solid's part of each cell, and its surface there.

use super::cut::CutGrid;
use super::cut::skin::CellSurface;
use super::cut_cell::CutCell;
use super::folded::UnfoldedPiece;
use super::piece::CellState;
use crate::base::results::Summary;
use crate::batch::rules::{Cells, Part, RuleMaker};
use crate::measure::{Cuboid, Sheet};
use crate::space::PolynomialSpace;
use crate::{Context, Options, Result, Status};

/// Sound pieces seldom need more rounds, and a folded one would spend a tenth of a second on the others in vain.
const ROUNDS_WITH_FOLDS: u32 = 5;

/// Scratch memory for the measures of a grid's cells.
#[derive(Default)]
pub struct GridScratch {
    piece: CutCell,
    surface: CellSurface,
    sheet: Sheet,
}

impl Cells for CutGrid {
    type Scratch = GridScratch;

    fn space(&self, _: Part, degree: u32, options: &Options) -> Result<PolynomialSpace> {
        PolynomialSpace::new(degree, options)
    }

    fn most_nodes(&self, part: Part, index: usize, space: PolynomialSpace, of_region: usize) -> usize {
        match (part, self.states()[index]) {
            // The rule also integrates each polynomial times the three components of the normal.
            (Part::Surface, _) if self.has_surface(index) => 4 * of_region,
            (Part::Inside | Part::Cut, CellState::Cut) => of_region,
            (Part::Inside, CellState::Inside) => {
                space.degrees().iter().map(|degree| degree / 2 + 1).product()
            }
            _ => 0,
        }
    }

    fn yield_measure(
        &self,
        part: Part,
        index: usize,
        GridScratch { piece, surface, sheet }: &mut GridScratch,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary> {
        let found = Summary { mended: self.mended, ..Summary::default() };
        let outcome = match (part, self.states()[index]) {
            (Part::Surface, _) if self.has_surface(index) => {
                surface.load(self, index, context)?;
                sheet.load_patch(surface.anchor, surface.bounds, surface.polygons())?;
                maker.make(sheet, found, context)
            }
            (Part::Inside | Part::Cut, CellState::Cut) if self.has_folds => {
                self.yield_folded(index, piece, maker, context)
            }
            (Part::Inside | Part::Cut, CellState::Cut) => {
                piece.load(self, index, context).and_then(|()| maker.make(piece, found, context))
            }
            (Part::Inside, CellState::Inside) => {
                maker.make(&mut Cuboid::new(self.planes.bounds_of_cell(index)), found, context)
            }
            _ => Ok(found),
        };
        match outcome {
            Err(error) if error.status() == Status::NoVolume => Ok(Summary::NEGLIGIBLE),
            outcome => outcome,
        }
    }
}

impl CutGrid {
    /// A piece that a fold may pass through: as it is if a rule is soon found, and otherwise without the fold.
    fn yield_folded(
        &self,
        index: usize,
        piece: &mut CutCell,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary> {
        let (found, asked) =
            (Summary { mended: self.mended, ..Summary::default() }, context.options.max_rounds);
        context.options.max_rounds = asked.min(ROUNDS_WITH_FOLDS);
        let outcome = piece.load(self, index, context).and_then(|()| maker.make(piece, found, context));
        context.options.max_rounds = asked;
        if !outcome.as_ref().is_err_and(|error| error.status() == Status::NoRule) {
            return outcome;
        }
        let mut unfolded = UnfoldedPiece::new(piece, context)?;
        // Where only the fan of a face folds, validation has not counted that.
        let mended = self.mended.max(unfolded.change / self.volume);
        maker.make(&mut unfolded, Summary { mended, ..found }, context)
    }
}
