//! A rule for each cell of a mesh.

use super::cell::PlanarCell;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::packed::{Failure, Packed, span};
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
    degrees.total(cells, |degree| kind.size(mesh.space(degree, options)?))
}

/// The rules of cells, one after another in the subset's order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshRules {
    /// The cell at position `i` of the subset has the nodes `offsets[i]..offsets[i + 1]`. They start at 0.
    pub offsets: Vec<usize>,
    /// The nodes of all cells.
    pub nodes: Vec<[f64; 3]>,
    /// A weight for each node.
    pub weights: Vec<f64>,
    /// For each cell, the share of its volume that mending put in doubt.
    pub mended: Vec<f64>,
    /// The cells that got no nodes, in order.
    pub failures: Vec<Failure>,
}

impl MeshRules {
    pub(crate) fn new(Packed { offsets, values, mended, failures }: Packed) -> Self {
        Self { offsets, nodes: values.nodes, weights: values.weights, mended, failures }
    }

    /// The nodes and the weights of the cell at `position` of the subset, or the reason why it has none.
    pub fn get(&self, position: usize) -> Result<(&[[f64; 3]], &[f64])> {
        let span = span(&self.offsets, &self.failures, position)?;
        Ok((&self.nodes[span.clone()], &self.weights[span]))
    }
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
    pub fn capacity(&self) -> usize {
        self.capacity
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
            values.nodes.extend(rule.nodes.iter().map(|&[x, y]| [x, y, 0.0]));
            append(&mut values.weights, &rule.weights)?;
        } else {
            let request = Request { space: PolynomialSpace::new(degree, options)?, options, isa: *isa };
            let rule = fitter.rule(self.kind, &self.mesh.cell_at(index)?, request, report, context)?;
            append(&mut values.nodes, &rule.nodes)?;
            append(&mut values.weights, &rule.weights)?;
        }
        Ok(Measures { volume: report.volume, residual: report.residual, mended: report.mended })
    }
}
