//! A prepared cut: a background, a shape, and the state of each cell.

use std::fmt;
use std::sync::Arc;

use super::background::Background;
use super::shape::{CellState, CutShape, Division, ShapeScratch};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::subset::{Selection, Subset};
use crate::{Context, IndexBase, Result, Status};

/// A Cartesian grid or a mesh that is prepared for the rules of one shape. Make it with [`cut_grid`](crate::cut_grid)
/// or [`cut_background`](crate::cut_background).
///
/// The cells of a Cartesian grid are numbered with x running fastest, then y, then z. It keeps its own copy of the
/// shape and never changes, so copies share it, and so may threads.
#[derive(Clone)]
pub struct CutGrid {
    pub(super) background: Background,
    pub(super) division: Arc<Division>,
    pub(super) shape: Arc<dyn CutShape>,
}

impl fmt::Debug for CutGrid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("CutGrid").field("shape", &self.shape()).finish_non_exhaustive()
    }
}

impl CutGrid {
    /// A cell of the background that failed counts as cut, so that every call reports it. A flat one is outside.
    pub(crate) fn new(
        background: Background,
        mut division: Division,
        shape: impl CutShape + 'static,
    ) -> Result<Self> {
        for &(cell, ref fault) in background.faults() {
            division.states[cell] = CellState::Outside;
            if fault.status() != Status::NoVolume {
                division.states[cell] = CellState::Cut;
                division.surface_cells.try_push(cell as u32)?;
            }
        }
        division.surface_cells.sort_unstable();
        division.surface_cells.dedup();
        Ok(Self { background, division: Arc::new(division), shape: Arc::new(shape) })
    }

    /// Its cells and walls, which another shape may cut too.
    pub fn background(&self) -> &Background {
        &self.background
    }

    /// The number of cells along x, y and z. Those of a mesh count as one row.
    pub fn shape(&self) -> [usize; 3] {
        self.background.planes().map_or([self.states().len(), 1, 1], |planes| planes.shape())
    }

    /// The state of every cell, in order.
    pub fn states(&self) -> &[CellState] {
        &self.division.states
    }

    /// The numbers of the cells in a state.
    pub fn cells(&self, state: CellState) -> impl Iterator<Item = i64> {
        (self.base()..).zip(self.states()).filter(move |(_, own)| **own == state).map(|(number, _)| number)
    }

    /// The numbers of the cells that own a part of the surface: the cut ones, and those inside that have a face of the
    /// solid in a wall. The surface in a cell with no room for nodes is owned by the nearest that has room.
    pub fn surface_cells(&self) -> impl ExactSizeIterator<Item = i64> {
        self.division.surface_cells.iter().map(|&cell| i64::from(cell) + self.base())
    }

    /// The share of a cell's volume that is inside. It is NaN for a cell that fails.
    ///
    /// # Errors
    /// If the grid has no such cell.
    pub fn fraction(&self, cell: i64) -> Result<f64> {
        let index = self.index_of("cell", cell, self.states().len())?;
        self.fraction_at(index, &mut ShapeScratch::default(), &mut Context::default())
    }

    /// The lowest and the highest corner of a cell's box.
    ///
    /// # Errors
    /// If the grid has no such cell.
    pub fn cell_bounds(&self, cell: i64) -> Result<[[f64; 3]; 2]> {
        self.index_of("cell", cell, self.states().len()).map(|index| self.background.bounds_of_cell(index))
    }

    /// The numbers of the cell that a wall's normal leaves, and of the one that it enters. On the boundary the normal
    /// points outward, and there is no second cell.
    ///
    /// # Errors
    /// If the grid has no such wall.
    pub fn wall_cells(&self, wall: i64) -> Result<[Option<i64>; 2]> {
        let index = self.index_of("wall", wall, self.background.wall_count())?;
        Ok(self.background.cells_at(index).map(|cell| cell.map(|cell| cell as i64 + self.base())))
    }

    pub(crate) fn fraction_at(
        &self,
        cell: usize,
        scratch: &mut ShapeScratch,
        context: &mut Context,
    ) -> Result<f64> {
        let found = match self.states()[cell] {
            CellState::Outside => return Ok(0.0),
            CellState::Inside => return Ok(1.0),
            CellState::Cut => self.background.check_cell(cell),
        };
        match found.and_then(|()| self.shape.fraction(&self.background, cell, scratch, context)) {
            Err(error) if !matches!(error.status(), Status::Cancelled | Status::OutOfMemory) => Ok(f64::NAN),
            outcome => outcome,
        }
    }

    pub(crate) fn select_cells<'a>(&self, cells: Subset<'a>, base: IndexBase) -> Result<Selection<'a>> {
        Selection::within("grid", "cell", cells, self.states().len(), base)
    }

    pub(crate) fn select_walls<'a>(&self, walls: Subset<'a>, base: IndexBase) -> Result<Selection<'a>> {
        Selection::within("grid", "wall", walls, self.background.wall_count(), base)
    }

    pub(crate) fn index_base(&self) -> IndexBase {
        self.background.index_base
    }

    fn base(&self) -> i64 {
        self.index_base() as i64
    }

    fn index_of(&self, noun: &str, number: i64, count: usize) -> Result<usize> {
        let base = self.base();
        if !(base..base + count as i64).contains(&number) {
            fail!(
                BadIndex,
                "there is no {noun} {number}; the grid has {count} {noun}s, numbered from {base}"
            );
        }
        Ok((number - base) as usize)
    }
}
