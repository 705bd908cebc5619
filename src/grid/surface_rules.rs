//! A rule on the solid's surface in each cell of a grid.
//!
//! Every clipped triangle gets a rule of the space's total degree. Where that makes more than 4N nodes, Carathéodory's
//! elimination keeps the sums of the 4N functions f, f n_x, f n_y and f n_z with at most as many of them.

use super::cut::CutGrid;
use super::patch::Patch;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::subset::{Degrees, Selection};
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, is_thin, place, rounded};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent};
use crate::reference::gauss::conical_product;
use crate::reference::simplices;
use crate::space::PolynomialSpace;
use crate::{Context, MAX_DEGREE, Options, Result, Rule};

/// The most that one compression may change a polynomial of size 1, over the area: as for the rule of a face.
const TOLERANCE: f64 = 1e-13;

/// A cell's nodes are compressed whenever there are this many times as many as may stay, which bounds the memory.
const MOST_PENDING: usize = 256;

pub(crate) struct SurfaceJob<'a> {
    input: JobInput<'a>,
    grid: &'a CutGrid,
    degrees: Degrees<'a>,
}

impl<'a> SurfaceJob<'a> {
    pub fn new(
        (grid, cells): (&'a CutGrid, Selection<'a>),
        degrees: Degrees<'a>,
        options: &Options,
    ) -> Result<Self> {
        let input = JobInput::new(cells, options)?;
        degrees.check_space(options)?;
        degrees.total(&cells, |degree| PolynomialSpace::new(degree, options).map(most_nodes))?;
        Ok(Self { input, grid, degrees })
    }

    /// The most nodes that the job can give.
    pub fn capacity(&self) -> Result<usize> {
        let selection = &self.input.selection;
        (0..selection.len())
            .filter(|&position| self.grid.has_surface(selection.index(position)))
            .try_fold(0, |sum, position| Ok(most_nodes(self.space(position)?).saturating_add(sum)))
    }

    fn space(&self, position: usize) -> Result<PolynomialSpace> {
        PolynomialSpace::new(self.degrees.at(position), &self.input.options)
    }
}

fn most_nodes(space: PolynomialSpace) -> usize {
    4 * space.dimension()
}

#[derive(Default)]
pub(crate) struct SurfaceScratch {
    surface: super::skin::CellSurface,
    sheet: crate::measure::Sheet,
    fitter: crate::rules::fitter::Fitter,
    report: crate::Report,
}

impl Job for SurfaceJob<'_> {
    type Scratch = SurfaceScratch;

    fn selection(&self) -> Selection<'_> {
        self.input.selection
    }

    fn compute(
        &self,
        position: usize,
        SurfaceScratch { surface, sheet, fitter, report }: &mut SurfaceScratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures> {
        surface.load(self.grid, self.input.selection.index(position), context)?;
        sheet.load_patch(surface.anchor, surface.bounds, surface.polygons())?;
        let rule = fitter.fit(crate::Kind::Default, sheet, self.space(position)?, report, context)?;
        append(&mut values.nodes, &rule.nodes)?;
        append(&mut values.weights, &rule.weights)?;
        append(&mut values.normals, fitter.normals())?;
        Ok(Measures { residual: report.residual, mended: self.grid.mended, ..Measures::default() })
    }
}
