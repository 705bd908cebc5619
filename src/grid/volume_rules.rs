//! A rule on the solid's part of each cell of a grid.

use super::cut::CutGrid;
use super::cut_cell::{CutCell, negligible};
use super::piece::CellState;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::subset::{Degrees, Selection};
use crate::geometry::primitives::vector::{Bounds, extent};
use crate::reference::gauss::conical_product;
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
        degrees.total(&cells, |degree| kind.size(PolynomialSpace::new(degree, options)?))?;
        Ok(Self { input, grid, kind, degrees, full })
    }

    /// The most nodes that the job can give.
    pub fn capacity(&self) -> Result<usize> {
        (0..self.input.selection.len()).try_fold(0, |sum, position| {
            let size = match self.grid.states()[self.input.selection.index(position)] {
                CellState::Cut => self.kind.size(self.space(position)?)?,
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
    /// The Gauss-Legendre rule of the last whole cell along each axis: shares of the two ends, and a weight.
    gauss: [Vec<([f64; 2], f64)>; 3],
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
        let (index, JobInput { options, isa, .. }) = (self.input.selection.index(position), &self.input);
        let measures = Measures { mended: self.grid.mended, ..Measures::default() };
        match self.grid.states()[index] {
            CellState::Cut => {
                let VolumeScratch { cell, fitter, report, .. } = scratch;
                cell.load(self.grid, index, *isa, context)?;
                let request = Request { space: self.space(position)?, options, isa: *isa };
                cell.fit(self.kind, fitter, request, report, context)?;
                append(&mut values.nodes, &fitter.rule.nodes)?;
                append(&mut values.weights, &fitter.rule.weights)?;
                Ok(Measures { volume: report.volume, residual: report.residual, ..measures })
            }
            CellState::Inside if self.full => {
                let bounds = self.grid.planes.bounds_of_cell(index);
                scratch.add_gauss_rule(bounds, self.space(position)?, values)?;
                Ok(Measures { volume: extent(bounds).product(), ..measures })
            }
            _ => Ok(measures),
        }
    }
}

fn gauss_counts(space: PolynomialSpace) -> [usize; 3] {
    space.degrees().map(|degree| degree / 2 + 1)
}

impl VolumeScratch {
    fn add_gauss_rule(
        &mut self,
        [low, high]: Bounds,
        space: PolynomialSpace,
        values: &mut Values,
    ) -> Result<()> {
        let sides = extent([low, high]);
        let place = |axis: usize, shares: [f64; 2]| low[axis] + shares[1] * sides[axis];
        for (axis, (rule, count)) in self.gauss.iter_mut().zip(gauss_counts(space)).enumerate() {
            if rule.len() != count {
                *rule = conical_product(2 * count - 1)?;
            }
            let is_inside = |x: f64| low[axis] < x && x < high[axis];
            if !rule.iter().all(|&(shares, _)| is_inside(place(axis, shares))) || !sides.product().is_normal()
            {
                return Err(negligible());
            }
        }
        let [along_x, along_y, along_z] = &self.gauss;
        values.nodes.make_room(along_x.len() * along_y.len() * along_z.len())?;
        values.weights.make_room(along_x.len() * along_y.len() * along_z.len())?;
        for &(z, z_weight) in along_z {
            for &(y, y_weight) in along_y {
                let (y, z, weight) = (place(1, y), place(2, z), sides.product() * y_weight * z_weight);
                values.nodes.extend(along_x.iter().map(|&(x, _)| [place(0, x), y, z]));
                values.weights.extend(along_x.iter().map(|(_, x_weight)| weight * x_weight));
            }
        }
        Ok(())
    }
}
