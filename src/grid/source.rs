//! A cut grid as a source of measures: the solid's part of each cell, and its surface there.

use super::cut::CutGrid;
use super::cut::skin::CellSurface;
use super::cut_cell::CutCell;
use super::folded::UnfoldedPiece;
use super::piece::CellState;
use crate::batch::job::Measures;
use crate::batch::rules::{Cells, Part, RuleMaker};
use crate::measure::{Cuboid, Sheet};
use crate::space::PolynomialSpace;
use crate::{Context, Options, Result, Status};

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
    ) -> Result<Measures> {
        let found = Measures { mended: self.mended, ..Measures::default() };
        let outcome = match (part, self.states()[index]) {
            (Part::Surface, _) if self.has_surface(index) => {
                surface.load(self, index, context)?;
                sheet.load_patch(surface.anchor, surface.bounds, surface.polygons())?;
                maker.make(sheet, found, context)
            }
            (Part::Inside | Part::Cut, CellState::Cut) => {
                match piece.load(self, index, context).and_then(|()| maker.make(piece, found, context)) {
                    Err(error) if error.status() == Status::NoRule && self.has_folds => {
                        let mut unfolded = UnfoldedPiece::new(piece, context)?;
                        // Where the solid's own fans fold, validation has not counted the fold.
                        let mended = self.mended.max(unfolded.change / self.volume);
                        maker.make(&mut unfolded, Measures { mended, ..found }, context)
                    }
                    outcome => outcome,
                }
            }
            (Part::Inside, CellState::Inside) => {
                maker.make(&mut Cuboid::new(self.planes.bounds_of_cell(index)), found, context)
            }
            _ => Ok(found),
        };
        match outcome {
            Err(error) if error.status() == Status::NoVolume => Ok(Measures::NEGLIGIBLE),
            outcome => outcome,
        }
    }
}
