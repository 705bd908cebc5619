//! A rule on the solid's part of each cell of a grid.

use super::cut::CutGrid;
use super::cut_cell::CutCell;
use super::piece::CellState;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::subset::{Degrees, Selection};
use crate::geometry::primitives::vector::{Bounds, extent};
use crate::measure::{Cuboid, Measure};
use crate::rules::fitter::Fitter;
use crate::solvers::Request;
use crate::space::PolynomialSpace;
use crate::{Context, Kind, Options, Report, Result, Status};

pub(crate) struct VolumeJob<'a> {
    input: JobInput<'a>,
    grid: &'a CutGrid,
    kind: Kind,
    degrees: Degrees<'a>,
    /// Whether cells that are wholly inside get rules.
    full: bool,
}

impl<'a> VolumeJob<'a> {
    pub fn new(
        (grid, cells): (&'a CutGrid, Selection<'a>),
        kind: Kind,
        degrees: Degrees<'a>,
        full: bool,
        options: &Options,
    ) -> Result<Self> {
        let input = JobInput::new(cells, options)?;
        degrees.check_space(options)?;
        degrees
            .total(&cells, |degree| Ok(kind.size(PolynomialSpace::new(degree, options)?)?.unwrap_or(0)))?;
        Ok(Self { input, grid, kind, degrees, full })
    }

    /// The most nodes that the job can give.
    pub fn capacity(&self) -> Result<usize> {
        (0..self.input.selection.len()).try_fold(0, |sum, position| {
            let size = match self.grid.states()[self.input.selection.index(position)] {
                CellState::Cut => self.kind.size(self.space(position)?)?.unwrap_or(0),
                CellState::Inside if self.full => gauss_counts(self.space(position)?).iter().product(),
                _ => 0,
            };
            Ok(size.saturating_add(sum))
        })
    }

    fn space(&self, position: usize) -> Result<PolynomialSpace> {
        PolynomialSpace::new(self.degrees.at(position), &self.input.options)
    }
}

#[derive(Default)]
pub(crate) struct VolumeScratch {
    cell: CutCell,
    fitter: Fitter,
    report: Report,
}

impl Job for VolumeJob<'_> {
    type Scratch = VolumeScratch;

    fn selection(&self) -> Selection<'_> {
        self.input.selection
    }

    fn compute(
        &self,
        position: usize,
        scratch: &mut VolumeScratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures> {
        match self.rule(position, scratch, values, context) {
            Err(error) if error.status() == Status::NoVolume => {
                Ok(Measures { is_negligible: true, ..Measures::default() })
            }
            outcome => outcome,
        }
    }
}

impl VolumeJob<'_> {
    fn rule(
        &self,
        position: usize,
        scratch: &mut VolumeScratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures> {
        let (index, space) = (self.input.selection.index(position), self.space(position)?);
        let VolumeScratch { cell, fitter, report } = scratch;
        let measure: &mut dyn Measure = match self.grid.states()[index] {
            CellState::Cut => cell.load(self.grid, index, context).map(|()| cell)?,
            CellState::Inside if self.full => &mut Cuboid::new(self.grid.planes.bounds_of_cell(index)),
            _ => return Ok(Measures { mended: self.grid.mended, ..Measures::default() }),
        };
        let rule = fitter.fit(self.kind, measure, space, report, context)?;
        append(&mut values.nodes, &rule.nodes)?;
        append(&mut values.weights, &rule.weights)?;
        Ok(Measures { mended: self.grid.mended, ..Measures::from(&*report) })
    }
}

fn gauss_counts(space: PolynomialSpace) -> [usize; 3] {
    space.degrees().map(|degree| degree / 2 + 1)
}
