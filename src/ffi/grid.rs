//! A prepared grid, as a handle.

use crate::base::memory::{Grow, collect};
use crate::{CellState, CutGrid, Result};

/// A grid that is prepared for the rules of one shape, from tfq_cut_grid or tfq_call. It keeps its own copy of the
/// shape and never changes, so threads may share it. End with tfq_grid_free.
pub struct tfq_grid {
    pub(super) grid: CutGrid,
    pub(super) inside_count: i64,
    pub(super) cut_cells: Vec<i64>,
    pub(super) surface_cells: Vec<i64>,
}

impl tfq_grid {
    pub(super) fn new(grid: CutGrid) -> Result<Self> {
        let (mut cut_cells, surface_cells) = (Vec::new(), collect(grid.surface_cells())?);
        grid.cells(CellState::Cut).try_for_each(|cell| cut_cells.try_push(cell))?;
        let inside_count = grid.states().iter().filter(|&&state| state == CellState::Inside).count() as i64;
        Ok(Self { grid, inside_count, cut_cells, surface_cells })
    }
}
