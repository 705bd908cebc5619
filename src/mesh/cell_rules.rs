//! A rule for each cell of a mesh.

use super::cell::PlanarCell;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::subset::{Degrees, Selection};
use crate::rules::fitter::SolidFitter;
use crate::solvers::Request;
use crate::space::PolynomialSpace;
use crate::{Context, Kind, Mesh, Options, Report, Result};

/// The most nodes of the rules of some cells. Fails on a bad degree.
pub(crate) fn capacity(
    mesh: &Mesh,
    kind: Kind,
    cells: &Selection,
    degrees: Degrees,
    options: &Options,
) -> Result<usize> {
    if mesh.is_planar && kind == Kind::Box {
        fail!(BadArgument, "there is no box rule in the plane");
    }
    degrees.check_space(options)?;
    degrees.total(cells, |degree| Ok(kind.size(mesh.space(degree, options)?)?.unwrap_or(0)))
}

pub(crate) struct CellJob<'a> {
    input: JobInput<'a>,
    mesh: Mesh<'a>,
    kind: Kind,
    degrees: Degrees<'a>,
    capacity: usize,
}

impl<'a> CellJob<'a> {
    pub fn new(
        mesh: Mesh<'a>,
        cells: Selection<'a>,
        kind: Kind,
        degrees: Degrees<'a>,
        options: &Options,
    ) -> Result<Self> {
        let capacity = capacity(&mesh, kind, &cells, degrees, options)?;
        Ok(Self { input: JobInput::new(cells, options)?, mesh, kind, degrees, capacity })
    }

    /// The most nodes that the job can give.
    pub fn capacity(&self) -> Result<usize> {
        Ok(self.capacity)
    }
}

impl Job for CellJob<'_> {
    type Scratch = (SolidFitter, PlanarCell, Report);

    fn selection(&self) -> Selection<'_> {
        self.input.selection
    }

    fn compute(
        &self,
        position: usize,
        (fitter, planar, report): &mut Self::Scratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures> {
        let (index, degree) = (self.input.selection.index(position), self.degrees.at(position));
        let JobInput { options, isa, .. } = &self.input;
        if self.mesh.is_planar {
            let rule = planar.rule((&self.mesh, index), degree, options, report, context)?;
            values.nodes.make_room(rule.len())?;
            values.nodes.extend(rule.nodes.iter().map(|&[x, y, _]| [x, y, 0.0]));
            append(&mut values.weights, &rule.weights)?;
        } else {
            let request = Request { space: PolynomialSpace::new(degree, options)?, options, isa: *isa };
            let rule = fitter.rule(self.kind, &self.mesh.cell_at(index)?, request, report, context)?;
            append(&mut values.nodes, &rule.nodes)?;
            append(&mut values.weights, &rule.weights)?;
        }
        Ok(Measures::from(&*report))
    }
}
