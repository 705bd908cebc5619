//! Which way each face of a cell turns.

use super::cell::{CellLoader, load_for_review};
use crate::base::memory::append;
use crate::base::results::{Failure, Summary, Values};
use crate::batch::job::{Job, Reviewer};
use crate::batch::packed::{Packed, span};
use crate::batch::subset::Selection;
use crate::{Context, Mesh, Result};

/// The signs of cells for their faces, one cell after another in the subset's order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FaceSigns {
    /// The cell at position `i` of the subset has the signs `offsets[i]..offsets[i + 1]`. They start at 0.
    pub offsets: Vec<usize>,
    /// One for each face that a cell lists: 1 where the normal of [`face_rules`](crate::face_rules) leaves the
    /// cell, -1 where it enters, and 0 for a face that does not count, such as one of no area.
    pub signs: Vec<i8>,
    /// The cells that failed, in order. Their signs are 0.
    pub failures: Vec<Failure>,
}

impl From<Packed> for FaceSigns {
    fn from(Packed { offsets, values, failures, .. }: Packed) -> Self {
        Self { offsets, signs: values.signs, failures }
    }
}

impl FaceSigns {
    /// The signs of the cell at `position` of the subset, or the reason why it failed.
    pub fn get(&self, position: usize) -> Result<&[i8]> {
        Ok(&self.signs[span(&self.offsets, &self.failures, position)?])
    }
}

pub(crate) struct SignJob<'a> {
    selection: Selection<'a>,
    pub mesh: Mesh<'a>,
    pub sign_count: usize,
}

impl<'a> SignJob<'a> {
    pub fn new(mesh: Mesh<'a>, cells: Selection<'a>) -> Result<Self> {
        let mut sign_count = 0_usize;
        for position in 0..cells.len() {
            let faces = mesh.faces_of_cell(cells.index(position));
            let faces = faces.map_err(|error| error.placed(cells.noun, cells.number(position)))?;
            sign_count = sign_count.saturating_add(faces.len());
        }
        Ok(Self { selection: cells, mesh, sign_count })
    }
}

impl Job for SignJob<'_> {
    type Scratch = CellLoader;

    fn selection(&self) -> Selection<'_> {
        self.selection
    }

    fn reviewer(&self) -> Option<&dyn Reviewer> {
        Some(&self.mesh)
    }

    fn compute(
        &self,
        position: usize,
        loader: &mut CellLoader,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Summary> {
        let first = values.orientations.len();
        let summary = load_for_review(loader, &self.mesh, self.selection.index(position), values, context);
        append(&mut values.signs, &values.orientations[first..])?;
        summary
    }
}
