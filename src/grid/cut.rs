//! A grid with a solid's triangles sorted into its cells, and the state of each cell.
//!
//! The grid is swept layer by layer, and each layer row by row. By the divergence theorem, the solid's cross-section
//! in a row changes from cell to cell by the integral of -n_x over the surface between. A running sum of those tells
//! whether a cell without surface is inside or outside, and how a cut cell's piece is to be closed.

use super::fragment::TriangleFragment;
use super::patch::Patch;
use super::piece::{CellState, Piece};
use super::planes::Planes;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::batch::subset::{Selection, Subset};
use crate::geometry::Solid;
use crate::geometry::primitives::simplex::doubled_area;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, extent, greater, noise_of};
use crate::geometry::solid::unfolding::{Unfolded, is_collapsed, unfold};
use crate::measure::Loader;
use crate::numerics::double_double::Dd;
use crate::{Context, Error, IndexBase, Polyhedron, Report, Result, Status};

/// A vertex that misses a plane by up to this many rounding errors is meant to lie in it. Two cover a plane and a
/// vertex that were each computed by a few operations.
const SNAP_WITHIN: f64 = 2.0;

/// Triangles or cells between two calls of the progress callback.
const POLL_EVERY: usize = 1024;

/// A cell that owns a part of the surface.
#[derive(Clone, Copy, Debug)]
struct Touched {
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
    pub(super) planes: Planes,
    pub(crate) index_base: IndexBase,
    /// One rounding error of the solid's coordinates, along each axis.
    pub(super) noise: Vector,
    /// The share of the solid's volume that mending put in doubt.
    pub(crate) mended: f64,
    points: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    /// The triangles from here on are slivers that seal the surface.
    pub(super) first_seal: usize,
    states: Vec<CellState>,
    pub(crate) inside_count: usize,
    /// In the order of the cells.
    touched: Vec<Touched>,
    members: Vec<u32>,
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
    /// face of the solid in a wall.
    pub fn surface_cells(&self) -> impl ExactSizeIterator<Item = i64> {
        self.touched.iter().map(|touched| i64::from(touched.cell) + self.index_base as i64)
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
            CellState::Cut => self.find(index).map_or(0.0, |place| self.touched[place].fraction),
        }
    }

    pub(crate) fn has_surface(&self, index: usize) -> bool {
        self.find(index).is_some()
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
        self.touched.binary_search_by_key(&(index as u32), |touched| touched.cell).ok()
    }

    pub(super) fn corners(&self, triangle: u32) -> [Point; 3] {
        self.triangles[triangle as usize].map(|point| self.points[point as usize])
    }

    /// Clips a cell's triangles to it. Returns the section that [`Piece::close`] needs, if the cell has any surface.
    pub(super) fn clip(&self, index: usize, patch: &mut Patch, context: &mut Context) -> Result<Option<f64>> {
        let Some(place) = self.find(index) else { return Ok(None) };
        let start = place.checked_sub(1).map_or(0, |before| self.touched[before].end);
        let Touched { end, section, .. } = self.touched[place];
        let triangles = self.members[start..end].iter().map(|&triangle| (triangle, self.corners(triangle)));
        patch.clip(triangles, self.planes.bounds_of_cell(index), context)?;
        Ok(Some(section))
    }

    /// Makes `piece` that of a cut cell.
    #[allow(dead_code)]
    pub(super) fn load_piece(&self, index: usize, piece: &mut Piece, context: &mut Context) -> Result<()> {
        let mut patch = Patch::default();
        let section = self.clip(index, &mut patch, context)?.unwrap_or_default();
        piece.close(&patch, section, context).map(drop)
    }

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
            points: Vec::new(),
            triangles: Vec::new(),
            first_seal: 0,
            states: Vec::new(),
            inside_count: 0,
            touched: Vec::new(),
            members: Vec::new(),
        };
        if polyhedron.face_count() > 0 {
            context.stage(0.0, 0.5, |context| solids.load(polyhedron, report, context))?;
            let solid: &Solid = &solids.solid;
            Unfolded { triangles: grid.triangles, mended: grid.mended } =
                unfold(solid, context.options.mend, context)?;
            (grid.noise, grid.first_seal, report.mended) =
                (noise_of(solid.bounds()), solid.walls().len(), grid.mended);
            let tolerance = snapping_tolerance(solid.bounds());
            grid.points.assign(solid.points().iter().map(|&point| grid.planes.snap(point, tolerance)))?;
        }
        grid.states.make_room(grid.planes.cell_count())?;
        context.stage(0.5, 1.0, |context| GridSweep::default().run(&mut grid, context))?;
        Ok(grid)
    }

    /// The slabs of [`Planes::slabs`] that own a part of a fragment of a triangle.
    fn slabs(&self, triangle: u32, axis: usize, range: [Dd; 2]) -> std::ops::Range<usize> {
        let faces_forward = range[0] == range[1] && doubled_area(&self.corners(triangle))[axis].high > 0.0;
        let slabs = self.planes.slabs(axis, range, faces_forward);
        // Only along the rows does the surface before the grid matter.
        slabs.start.max(usize::from(axis > 0))..slabs.end
    }

    fn layers(&self, triangle: u32) -> std::ops::Range<usize> {
        if is_collapsed(self.triangles[triangle as usize]) {
            return 0..0;
        }
        let [a, b, c] = self.corners(triangle).map(|corner| corner[2]);
        self.slabs(triangle, 2, [a.min(b).min(c), a.max(b).max(c)].map(Dd::from))
    }
}

/// A rotation spreads rounding errors of the solid's own size to every axis.
fn snapping_tolerance(bounds @ [low, high]: Bounds) -> Vector {
    let radius = extent(bounds).max() / 2.0;
    Vector::from_fn(|axis, _| SNAP_WITHIN * f64::EPSILON * greater(radius, greater(-low[axis], high[axis])))
}

/// A triangle in a slab of a row of the present layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RowEntry {
    row: u32,
    slab: u32,
    triangle: u32,
}

#[derive(Default)]
struct GridSweep {
    entries: Vec<RowEntry>,
    fragments: [TriangleFragment; 3],
    patch: Patch,
    piece: Piece,
    /// Counts the work, for polling.
    steps: usize,
}

impl GridSweep {
    fn run(&mut self, grid: &mut CutGrid, context: &mut Context) -> Result<()> {
        let [nx, ny, nz] = grid.shape();
        // The triangles that start in each layer, as linked lists.
        let (mut heads, mut links) = (Vec::new(), Vec::new());
        heads.refill(nz + 1, u32::MAX)?;
        links.refill(grid.triangles.len(), u32::MAX)?;
        for triangle in (0..grid.triangles.len() as u32).rev() {
            self.step(1, context)?;
            if let Some(first) = grid.layers(triangle).next() {
                links[triangle as usize] = std::mem::replace(&mut heads[first], triangle);
            }
        }
        // The triangles in the present layer, each with the end of its layers.
        let mut active: Vec<(u32, usize)> = Vec::new();
        for (layer, mut next) in heads.into_iter().enumerate().skip(1) {
            active.retain(|&(_, end)| layer < end);
            while next != u32::MAX {
                active.try_push((next, grid.layers(next).end))?;
                next = links[next as usize];
            }
            self.entries.clear();
            for &(triangle, _) in &active {
                self.sort_into_rows(grid, triangle, layer, context)?;
            }
            self.entries.sort_unstable();
            self.sweep_layer(grid, layer, context)?;
            grid.fill_to(layer * nx * ny, CellState::Outside, context)?;
            if layer % nz.div_ceil(POLL_EVERY) == 0 {
                context.advance(layer as f64 / nz as f64)?;
            }
        }
        Ok(())
    }

    fn step(&mut self, work: usize, context: &mut Context) -> Result<()> {
        self.steps += work;
        if self.steps >= POLL_EVERY {
            self.steps = 0;
            context.poll()?;
        }
        Ok(())
    }

    fn sort_into_rows(
        &mut self,
        grid: &CutGrid,
        triangle: u32,
        layer: usize,
        context: &mut Context,
    ) -> Result<()> {
        let [whole, in_layer, _] = &mut self.fragments;
        whole.set_to_triangle(grid.corners(triangle));
        if !in_layer.set_to_part(whole, 2, grid.planes.slab(2, layer)) {
            return Ok(());
        }
        for row in grid.slabs(triangle, 1, in_layer.range(1)) {
            let [_, in_layer, in_row] = &mut self.fragments;
            if in_row.set_to_part(in_layer, 1, grid.planes.slab(1, row)) {
                let slabs = grid.slabs(triangle, 0, in_row.range(0));
                self.entries.make_room(slabs.len())?;
                self.entries.extend(slabs.map(|slab| RowEntry {
                    row: row as u32,
                    slab: slab as u32,
                    triangle,
                }));
            }
            self.step(1, context)?;
        }
        Ok(())
    }

    fn sweep_layer(&mut self, grid: &mut CutGrid, layer: usize, context: &mut Context) -> Result<()> {
        let ([nx, ny, _], entries) = (grid.shape(), std::mem::take(&mut self.entries));
        for in_row in entries.chunk_by(|a, b| a.row == b.row) {
            let row = in_row[0].row as usize;
            let first = ((layer - 1) * ny + row - 1) * nx;
            grid.fill_to(first, CellState::Outside, context)?;
            let mut section = 0.0;
            for in_slab in in_row.chunk_by(|a, b| a.slab == b.slab) {
                self.step(in_slab.len(), context)?;
                let slab = in_slab[0].slab as usize;
                let [x, y, z] =
                    [grid.planes.slab(0, slab), grid.planes.slab(1, row), grid.planes.slab(2, layer)];
                let triangles = in_slab.iter().map(|entry| (entry.triangle, grid.corners(entry.triangle)));
                self.patch.clip(triangles, [0, 1].map(|end| [x[end], y[end], z[end]]), context)?;
                if slab > 0 {
                    grid.fill_to(first + slab - 1, CellState::of_whole_cell(section), context)?;
                    self.add_cell(grid, section, context)?;
                }
                section += self.patch.total_gain();
            }
            grid.fill_to(first + nx, CellState::of_whole_cell(section), context)?;
        }
        self.entries = entries;
        Ok(())
    }

    /// Appends the cell that `patch` was clipped to.
    fn add_cell(&mut self, grid: &mut CutGrid, section: f64, context: &mut Context) -> Result<()> {
        let cell = grid.states.len();
        let state = self.piece.close(&self.patch, section, context);
        let state = state.map_err(|error| match error.status() {
            Status::OpenSurface => error.placed("cell", cell as i64 + grid.index_base as i64),
            _ => error,
        })?;
        grid.states.push(state);
        grid.inside_count += usize::from(state == CellState::Inside);
        if state == CellState::Outside {
            return Ok(());
        }
        let fraction = self.piece.volume_over(extent(self.patch.bounds)).clamp(0.0, 1.0);
        self.patch.polygons().try_for_each(|(triangle, _)| grid.members.try_push(triangle))?;
        grid.touched.try_push(Touched { cell: cell as u32, end: grid.members.len(), section, fraction })
    }
}

impl CutGrid {
    /// Gives a state to the cells before `end` that have none yet.
    fn fill_to(&mut self, end: usize, state: CellState, context: &mut Context) -> Result<()> {
        const CHUNK: usize = 1 << 24;
        self.inside_count += if state == CellState::Inside { end - self.states.len() } else { 0 };
        while self.states.len() + CHUNK < end {
            self.states.resize(self.states.len() + CHUNK, state);
            context.poll()?;
        }
        self.states.resize(end, state);
        Ok(())
    }
}
