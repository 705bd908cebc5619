//! A grid that is prepared for one solid: the state of each cell, and the triangles of its piece and of its surface.

pub(super) mod skin;
mod sweep;

use self::skin::{SkinPart, move_onto_box};
use self::sweep::GridSweep;
use super::piece::{CellState, Piece};
use super::planes::Planes;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::subset::{Selection, Subset};
use crate::geometry::Solid;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, extent, greater, noise_of};
use crate::geometry::solid::unfolding::unfold;
use crate::measure::Loader;
use crate::{Context, Error, IndexBase, Polyhedron, Report, Result};

/// A vertex that misses a plane by up to this many rounding errors is meant to lie in it. Two cover a plane and a
/// vertex that were each computed by a few operations.
const SNAP_WITHIN: f64 = 2.0;

/// What is kept of a cut cell.
#[derive(Clone, Copy, Debug)]
struct CutRecord {
    cell: u32,
    /// Where its triangles end among the grid's `members`.
    end: usize,
    /// The share of the row's cross-section that is solid before this cell's surface.
    section: f64,
    fraction: f64,
}

/// A Cartesian grid that is prepared for the rules of one solid. Make it with [`cut_grid`](crate::cut_grid).
///
/// Cells are numbered from the solid's index base, with x running fastest, then y, then z. The grid keeps its own
/// copy of the surface and never changes, so threads may share it.
#[derive(Clone, Debug)]
pub struct CutGrid {
    pub(crate) planes: Planes,
    pub(crate) index_base: IndexBase,
    /// One rounding error of the solid's coordinates, along each axis.
    pub(super) noise: Vector,
    /// The share of the solid's volume that mending put in doubt.
    pub(crate) mended: f64,
    /// The solid's volume, and whether a part of space may count negatively in it.
    pub(super) volume: f64,
    pub(super) has_folds: bool,
    points: Vec<Point>,
    /// The first `closing_count` are closed, and bound the pieces.
    triangles: Vec<[u32; 3]>,
    closing_count: u32,
    /// For each triangle, whether the solid meets the outside there. Unless bodies touch, most have both roles.
    is_skin: Vec<bool>,
    states: Vec<CellState>,
    pub(crate) inside_count: usize,
    /// In the order of the cells.
    records: Vec<CutRecord>,
    members: Vec<u32>,
    /// In the order of the `owners`.
    skin: Vec<SkinPart>,
    owners: Vec<u32>,
}

impl CutGrid {
    /// The number of cells along x, y and z.
    pub fn shape(&self) -> [usize; 3] {
        self.planes.shape()
    }

    /// The state of every cell, in order.
    pub fn states(&self) -> &[CellState] {
        &self.states
    }

    /// The numbers of the cells in a state.
    pub fn cells(&self, state: CellState) -> impl Iterator<Item = i64> {
        (self.index_base as i64..)
            .zip(&self.states)
            .filter(move |(_, own)| **own == state)
            .map(|(number, _)| number)
    }

    /// The numbers of the cells that own a part of the solid's surface: the cut ones, and those inside that have a
    /// face of the solid in a wall. The surface in a cell with no room for nodes is owned by the nearest that has room.
    pub fn surface_cells(&self) -> impl ExactSizeIterator<Item = i64> {
        self.owners.iter().map(|&cell| i64::from(cell) + self.index_base as i64)
    }

    /// The share of a cell's volume that is in the solid.
    ///
    /// # Errors
    /// If the grid has no such cell.
    pub fn fraction(&self, cell: i64) -> Result<f64> {
        self.index_of(cell).map(|index| self.fraction_at(index))
    }

    /// The lowest and the highest corner of a cell.
    ///
    /// # Errors
    /// If the grid has no such cell.
    pub fn cell_bounds(&self, cell: i64) -> Result<[[f64; 3]; 2]> {
        self.index_of(cell).map(|index| self.planes.bounds_of_cell(index))
    }

    pub(crate) fn fraction_at(&self, index: usize) -> f64 {
        match self.states[index] {
            CellState::Outside => 0.0,
            CellState::Inside => 1.0,
            CellState::Cut => self.find(index).map_or(0.0, |place| self.records[place].fraction),
        }
    }

    pub(crate) fn has_surface(&self, index: usize) -> bool {
        !self.skin_of(index).is_empty()
    }

    pub(crate) fn select<'a>(&self, cells: Subset<'a>, base: IndexBase) -> Result<Selection<'a>> {
        let checked = Selection::new("cell", cells, self.states.len(), base);
        checked.map_err(|error| Error::new(error.status(), error.message().replace("the mesh", "the grid")))
    }

    fn index_of(&self, cell: i64) -> Result<usize> {
        let (base, count) = (self.index_base as i64, self.states.len());
        if !(base..base + count as i64).contains(&cell) {
            fail!(BadIndex, "there is no cell {cell}; the grid has {count} cells, numbered from {base}");
        }
        Ok((cell - base) as usize)
    }

    fn find(&self, index: usize) -> Option<usize> {
        self.records.binary_search_by_key(&(index as u32), |record| record.cell).ok()
    }

    fn corners(&self, triangle: u32) -> [Point; 3] {
        self.triangles[triangle as usize].map(|point| self.points[point as usize])
    }

    /// The parts of the surface that a cell owns.
    fn skin_of(&self, index: usize) -> &[SkinPart] {
        let [start, end] =
            [index, index + 1].map(|cell| self.skin.partition_point(|part| (part.owner as usize) < cell));
        &self.skin[start..end]
    }

    /// Makes `piece` that of a cut cell.
    pub(super) fn load_piece(&self, index: usize, piece: &mut Piece, context: &mut Context) -> Result<()> {
        let place = self.records.partition_point(|record| (record.cell as usize) < index);
        let start = place.checked_sub(1).map_or(0, |before| self.records[before].end);
        let CutRecord { end, section, .. } = self.records[place];
        let triangles = self.members[start..end].iter().map(|&triangle| self.corners(triangle));
        piece.clip(triangles, self.planes.bounds_of_cell(index), context)?;
        piece.close(section, context).map(drop)
    }

    /// Validates the solid, unless it has no faces. The report gets its volume, and what was mended.
    pub(crate) fn new(
        solids: &mut Loader,
        polyhedron: &Polyhedron,
        planes: [&[f64]; 3],
        report: &mut Report,
        context: &mut Context,
    ) -> Result<Self> {
        let mut grid = Self {
            planes: Planes::new(planes, context)?,
            index_base: polyhedron.index_base,
            noise: Vector::zeros(),
            mended: 0.0,
            volume: 0.0,
            has_folds: false,
            points: Vec::new(),
            triangles: Vec::new(),
            closing_count: 0,
            is_skin: Vec::new(),
            states: Vec::new(),
            inside_count: 0,
            records: Vec::new(),
            members: Vec::new(),
            skin: Vec::new(),
            owners: Vec::new(),
        };
        if polyhedron.face_count() > 0 {
            context.stage(0.0, 0.5, |context| solids.load(polyhedron, report, context))?;
            grid.take_triangles(&mut solids.solid, context)?;
            report.mended = grid.mended;
        }
        context.stage(0.5, 1.0, |context| GridSweep::default().run(&mut grid, context))?;
        Ok(grid)
    }

    fn take_triangles(&mut self, solid: &mut Solid, context: &mut Context) -> Result<()> {
        let (closed, skin) = (unfold(solid, context.options.mend, context)?, solid.skin(context)?);
        (self.noise, self.mended) =
            (noise_of(solid.bounds()), closed.mended + (skin.mended - solid.mended()));
        (self.volume, self.has_folds) = (solid.volume(), self.mended > 0.0 || solid.has_folds()?);
        (self.points, self.triangles) = (skin.points, closed.triangles);
        let tolerance = snapping_tolerance(solid.bounds());
        for (index, point) in self.points.iter_mut().enumerate() {
            context.poll_at(index)?;
            *point = self.planes.snap(*point, tolerance);
        }
        self.closing_count = self.triangles.len() as u32;
        self.is_skin.refill(self.triangles.len(), false)?;
        // The triangles that no contact has cut come in the same order in both lists.
        let mut unmatched = 0..self.triangles.len();
        let (bounds, size) = (self.planes.bounds(), extent(solid.bounds()).max());
        for (index, triangle) in skin.triangles.into_iter().enumerate() {
            context.poll_at(index)?;
            let is_whole = (triangle[0] as usize) < solid.points().len();
            match is_whole.then(|| unmatched.find(|&place| self.triangles[place] == triangle)).flatten() {
                Some(place) => self.is_skin[place] = true,
                None => self.triangles.try_push(triangle)?,
            }
            move_onto_box(triangle.map(|point| self.points[point as usize]), bounds, size, |corners| {
                self.triangles.try_push([0, 1, 2].map(|corner| self.points.len() as u32 + corner))?;
                corners.into_iter().try_for_each(|corner| self.points.try_push(corner))
            })?;
        }
        self.is_skin.try_resize(self.triangles.len(), true)
    }
}

/// A rotation spreads rounding errors of the solid's own size to every axis.
fn snapping_tolerance(bounds @ [low, high]: Bounds) -> Vector {
    let radius = extent(bounds).max() / 2.0;
    Vector::from_fn(|axis, _| SNAP_WITHIN * f64::EPSILON * greater(radius, greater(-low[axis], high[axis])))
}
