//! The rules of the cells of a mesh follow its vertices as they move.

use super::cell_rules;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::job::{Job, JobInput, Measures, Values, append};
use crate::batch::subset::{Degrees, Selection};
use crate::rules::fitter::SolidFitter;
use crate::solvers::Request;
use crate::{Context, Kind, Mesh, Options, Points, Report, Result};

/// The rules that the cells had. The cell at position `i` of the subset had the nodes `offsets[i]..offsets[i + 1]`.
#[derive(Clone, Copy)]
pub(crate) struct OldRules<'a> {
    pub offsets: &'a [usize],
    pub nodes: Points<'a>,
    pub weights: &'a [f64],
}

pub(crate) struct RefitJob<'a> {
    input: JobInput<'a>,
    mesh: Mesh<'a>,
    degrees: Degrees<'a>,
    old: OldRules<'a>,
}

impl<'a> RefitJob<'a> {
    pub fn new(
        mesh: Mesh<'a>,
        cells: Selection<'a>,
        degrees: Degrees<'a>,
        old: OldRules<'a>,
        options: &Options,
    ) -> Result<Self> {
        if mesh.is_planar {
            fail!(BadArgument, "rules in the plane cannot be refitted: make new ones");
        }
        cell_rules::capacity(&mesh, Kind::Default, &cells, degrees, options)?;
        let (offsets, nodes, weights) = (old.offsets.len(), old.nodes.len(), old.weights.len());
        if offsets != cells.len() + 1 || nodes != weights {
            fail!(
                BadArgument,
                "the rules of {} cells have {offsets} offsets, {nodes} nodes and {weights} weights",
                cells.len()
            );
        }
        if let Some(position) = old.offsets.windows(2).position(|ends| ends[0] > ends[1] || ends[1] > nodes) {
            let cell = cells.number(position);
            fail!(
                BadIndex,
                "the offsets of the rule of cell {cell} decrease, or lie outside the {nodes} nodes"
            );
        }
        Ok(Self { input: JobInput::new(cells, options)?, mesh, degrees, old })
    }

    /// The most nodes that the job can give.
    pub fn capacity(&self) -> Result<usize> {
        Ok(self.old.offsets[self.input.selection.len()] - self.old.offsets[0])
    }
}

impl Job for RefitJob<'_> {
    type Scratch = (SolidFitter, Report, Vec<[f64; 3]>);

    fn selection(&self) -> Selection<'_> {
        self.input.selection
    }

    fn compute(
        &self,
        position: usize,
        (fitter, report, nodes): &mut Self::Scratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures> {
        let JobInput { selection, options, isa } = &self.input;
        let request =
            Request { space: self.mesh.space(self.degrees.at(position), options)?, options, isa: *isa };
        let span = self.old.offsets[position]..self.old.offsets[position + 1];
        nodes.assign(span.clone().map(|node| self.old.nodes.get(node)))?;
        let (cell, old) = (
            self.mesh.cell_at(selection.index(position))?,
            (Points::row_major(nodes), &self.old.weights[span]),
        );
        let rule = fitter.refit(&cell, old, request, report, context)?;
        append(&mut values.nodes, &rule.nodes)?;
        append(&mut values.weights, &rule.weights)?;
        Ok(Measures::from(&*report))
    }
}
