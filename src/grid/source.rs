//! A prepared cut as a source of measures: a side's part of each cell and of each wall, and the surface in each cell.

use super::background::WholeScratch;
use super::cut::CutGrid;
use super::shape::{CellState, CutSite, ShapeScratch};
use crate::base::error::fail;
use crate::base::results::Summary;
use crate::batch::rules::{Cells, Part, RuleMaker};
use crate::space::PolynomialSpace;
use crate::{Context, MAX_DEGREE, Options, Result, Side, Status};

/// What a call wants of a prepared cut.
#[derive(Clone, Copy)]
pub struct GridParts<'a> {
    pub grid: &'a CutGrid,
    pub part: Part,
    /// Whether uncut cells get rules, and the walls that only such cells have.
    pub full: bool,
    /// One for each face of the shape, or none.
    pub labels: &'a [i64],
}

/// Who has the measure of an item.
#[derive(PartialEq)]
enum Holder {
    Nobody,
    Background,
    Shape,
}

impl<'a> GridParts<'a> {
    pub fn new(grid: &'a CutGrid, part: Part) -> Self {
        Self { grid, part, full: true, labels: &[] }
    }

    /// Refuses what no item could have.
    pub fn source<'s>(self, options: &'s Options) -> Result<GridSource<'s>>
    where
        'a: 's,
    {
        if self.part == Part::Surface && options.side != Side::Inside {
            fail!(
                BadOption,
                "both sides have one surface, whose normals leave the inside: leave out the option side, and \
                 set beyond for the cells on the outside"
            );
        }
        self.grid.shape.check(self.part, self.labels, options)?;
        Ok(GridSource { parts: self, options })
    }

    /// The indices of the items that can have nodes, in order.
    pub fn occupied(self, side: Side) -> impl Iterator<Item = usize> {
        let (background, owners) = (&self.grid.background, &self.grid.division.surface_cells);
        let (count, owners) = match self.part {
            Part::Inside => (background.cell_count(), &[][..]),
            Part::Walls => (background.wall_count(), &[][..]),
            Part::Surface => (0, &owners[..]),
        };
        let others = (0..count).filter(move |&index| self.holder(index, side) != Holder::Nobody);
        owners.iter().map(|&cell| cell as usize).chain(others)
    }

    fn holder(&self, index: usize, side: Side) -> Holder {
        let CutGrid { background, division, .. } = self.grid;
        let (states, whole) = (&division.states, CellState::on(side));
        match self.part {
            Part::Surface if division.surface_cells.binary_search(&(index as u32)).is_ok() => Holder::Shape,
            Part::Inside if states[index] == CellState::Cut => Holder::Shape,
            Part::Inside if states[index] == whole && self.full => Holder::Background,
            Part::Walls => {
                // The state of a flat cell says nothing of its walls.
                let state =
                    |cell: usize| background.check_cell(cell).map_or(CellState::Cut, |()| states[cell]);
                match background.cells_at(index).map(|cell| cell.map(state)) {
                    [Some(CellState::Cut), _] | [_, Some(CellState::Cut)] => Holder::Shape,
                    [first, _] if first != Some(whole) || !self.full => Holder::Nobody,
                    [_, None] => Holder::Shape,
                    [first, second] if first == second => Holder::Background,
                    _ => Holder::Nobody,
                }
            }
            _ => Holder::Nobody,
        }
    }
}

/// The parts, for the options of one call.
pub struct GridSource<'a> {
    parts: GridParts<'a>,
    options: &'a Options,
}

impl Cells for GridSource<'_> {
    type Scratch = (ShapeScratch, WholeScratch);

    fn space(&self, part: Part, degree: u32, options: &Options) -> Result<PolynomialSpace> {
        let background = &self.parts.grid.background;
        let space = PolynomialSpace::in_variables(background.dimension(), degree, options)?;
        let sum = space.total_degree();
        // The walls of a Cartesian grid lack one axis, so they stay within the limit.
        if part == Part::Walls && background.planes().is_none() && sum > MAX_DEGREE as usize {
            fail!(
                BadDegree,
                "the degrees along the axes add up to {sum}; on the walls of a mesh their sum must be at most \
                 {MAX_DEGREE}"
            );
        }
        Ok(space)
    }

    fn most_nodes(&self, part: Part, index: usize, space: PolynomialSpace, of_region: usize) -> usize {
        let CutGrid { background, shape, .. } = self.parts.grid;
        let gauss = space.degrees().iter().map(|degree| degree / 2 + 1).product();
        match (self.parts.holder(index, self.options.side), part) {
            (Holder::Nobody, _) => 0,
            // No call with the caller's buffers asks for walls, labels or the cells beyond.
            (_, Part::Walls) => usize::MAX,
            (_, Part::Surface) => {
                shape.most_surface_rules(index) * self.options.normal_products(space.variables()) * of_region
            }
            (Holder::Background, _) if background.planes().is_some() => gauss,
            (Holder::Background, _) => of_region.max(gauss),
            (Holder::Shape, _) => of_region,
        }
    }

    fn yield_measure(
        &self,
        part: Part,
        index: usize,
        (scratch, whole): &mut Self::Scratch,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary> {
        let (GridParts { grid, labels, .. }, side) = (self.parts, self.options.side);
        let (CutGrid { background, division, shape }, first) = (grid, maker.values.len());
        let found = Summary { mended: division.mended, ..Summary::default() };
        let holder = self.parts.holder(index, side);
        if holder == Holder::Nobody {
            return Ok(found);
        }
        let at = &mut CutSite { background, index, labels, scratch, maker, found, whole };
        let outcome = match (holder, part) {
            (Holder::Shape, Part::Walls) => {
                let faults = background.cells_at(index).map(|cell| background.check_cell(cell?).err());
                let failure = faults.into_iter().flatten().find(|fault| fault.status() != Status::NoVolume);
                failure.map_or_else(|| shape.yield_wall(side, at, context), Err)
            }
            (_, Part::Walls) => at.make_whole_wall(context),
            (Holder::Shape, Part::Inside) => {
                background.check_cell(index).and_then(|()| shape.yield_piece(side, at, context))
            }
            (_, Part::Inside) => background.check_cell(index).and_then(|()| at.make_whole_cell(context)),
            (_, Part::Surface) => {
                background.check_cell(index).and_then(|()| shape.yield_surface(at, context))
            }
        };
        if outcome.is_err() {
            maker.values.truncate_nodes(first);
        }
        match outcome {
            Err(error) if error.status() == Status::NoVolume => Ok(Summary::NEGLIGIBLE),
            outcome => outcome,
        }
    }
}
