//! The work on one item, which is a cell or a face.

use super::subset::Selection;
use crate::base::results::{Summary, Values};
use crate::{Context, Error, Result};

/// The same work on each cell or face of a subset.
pub trait Job: Sync {
    /// The working memory of one thread.
    type Scratch: Default;

    fn selection(&self) -> Selection<'_>;

    /// What checks all cells together afterwards, by their [`Values::orientations`].
    fn reviewer(&self) -> Option<&dyn Reviewer> {
        None
    }

    /// Appends the result at `position` of the subset to `values`.
    fn compute(
        &self,
        position: usize,
        scratch: &mut Self::Scratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Summary>;
}

/// Finds the faults that no cell shows by itself.
pub trait Reviewer {
    /// The positions of the cells that fail because of others, in order, and why.
    fn faults(
        &self,
        cells: &Selection,
        orientations: &[i8],
        context: &mut Context,
    ) -> Result<Vec<(usize, Error)>>;
}
