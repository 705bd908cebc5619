//! Sorts a solid's triangles into the cells of a grid, and finds the state of each cell.
//!
//! The grid is swept layer by layer, and each layer row by row. By the divergence theorem, the solid's cross-section
//! in a row changes from cell to cell by the integral of -n_x over the surface between. A running sum of those tells
//! whether a cell without surface is inside or outside, and how a cut cell's piece is to be closed.

use std::ops::Range;

use super::box_piece::BoxCutter;
use super::facets::ShapeFacets;
use super::owners::{CONTACT_WITHIN, CellFacets, CutRecord, SkinPart, find_owners_in_boxes};
use super::patch::FacetPart;
use super::piece::Piece;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::doubled_area;
use crate::geometry::primitives::vector::{Bounds, extent};
use crate::geometry::solid::unfolding::is_collapsed;
use crate::grid::planes::Planes;
use crate::grid::shape::CellState;
use crate::measure::NEGLIGIBLE;
use crate::numerics::double_double::Dd;
use crate::{Context, Result, Side, Status};

/// Triangles or cells between two calls of the progress callback.
const POLL_EVERY: usize = 1024;

/// A triangle in a slab of a row of the present layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RowEntry {
    row: u32,
    slab: u32,
    triangle: u32,
}

struct GridSweep<'a> {
    shape: &'a ShapeFacets,
    planes: &'a Planes,
    states: Vec<CellState>,
    incidence: CellFacets,
    cutter: BoxCutter,
    piece: Piece,
    /// The cells that triangles meet, and that have room for nodes.
    hosts: Vec<u32>,
    /// Counts the work, for polling.
    steps: usize,
}

pub fn run(
    shape: &ShapeFacets,
    planes: &Planes,
    context: &mut Context,
) -> Result<(Vec<CellState>, CellFacets)> {
    let (states, incidence, cutter, piece, hosts) = Default::default();
    GridSweep { shape, planes, states, incidence, cutter, piece, hosts, steps: 0 }.run(context)
}

impl GridSweep<'_> {
    fn run(mut self, context: &mut Context) -> Result<(Vec<CellState>, CellFacets)> {
        let ([nx, ny, nz], mut shards) = (self.planes.shape(), Default::default());
        self.states.make_room(self.planes.cell_count())?;
        // The triangles that start in each layer, as linked lists.
        let (mut heads, mut links) = (Vec::new(), Vec::new());
        heads.refill(nz + 1, u32::MAX)?;
        links.refill(self.shape.set.facets.len(), u32::MAX)?;
        for triangle in (0..self.shape.set.facets.len() as u32).rev() {
            self.step(1, context)?;
            if let Some(first) = self.layers(triangle).next() {
                links[triangle as usize] = std::mem::replace(&mut heads[first], triangle);
            }
        }
        // The triangles in the present layer, each with the end of its layers.
        let (mut active, mut entries) = (Vec::<(u32, usize)>::new(), Vec::new());
        for (layer, mut next) in heads.into_iter().enumerate().skip(1) {
            active.retain(|&(_, end)| layer < end);
            while next != u32::MAX {
                active.try_push((next, self.layers(next).end))?;
                next = links[next as usize];
            }
            entries.clear();
            for &(triangle, _) in &active {
                let rows = self.sort_into_rows(&mut shards, triangle, layer, &mut entries)?;
                self.step(rows, context)?;
            }
            entries.sort_unstable();
            for in_row in entries.chunk_by(|a, b| a.row == b.row) {
                self.sweep_row(layer, in_row, context)?;
            }
            self.fill_to(layer * nx * ny, CellState::Outside, context)?;
            if layer % nz.div_ceil(POLL_EVERY) == 0 {
                context.advance(layer as f64 / nz as f64)?;
            }
        }
        if !self.shape.is_patch() {
            let cells = (self.planes, &self.states[..]);
            find_owners_in_boxes(self.shape, cells, &mut self.incidence.skin, self.hosts, context)?;
        }
        Ok((self.states, self.incidence))
    }

    fn step(&mut self, work: usize, context: &mut Context) -> Result<()> {
        self.steps += work;
        if self.steps >= POLL_EVERY {
            self.steps = 0;
            context.poll()?;
        }
        Ok(())
    }

    /// Appends the entries of a triangle in a layer, and counts its rows.
    fn sort_into_rows(
        &self,
        [in_layer, in_row]: &mut [FacetPart; 2],
        triangle: u32,
        layer: usize,
        entries: &mut Vec<RowEntry>,
    ) -> Result<usize> {
        in_layer.start(&self.shape.set.corners(triangle))?;
        if !in_layer.keep_between(2, self.planes.slab(2, layer))? {
            return Ok(0);
        }
        let rows = self.slabs(triangle, 1, in_layer.range(1));
        for row in rows.clone() {
            in_row.corners.assign(in_layer.corners.iter().copied())?;
            if in_row.keep_between(1, self.planes.slab(1, row))? {
                let slabs = self.slabs(triangle, 0, in_row.range(0));
                entries.make_room(slabs.len())?;
                entries.extend(slabs.map(|slab| RowEntry { row: row as u32, slab: slab as u32, triangle }));
            }
        }
        Ok(rows.len())
    }

    fn sweep_row(&mut self, layer: usize, entries: &[RowEntry], context: &mut Context) -> Result<()> {
        let ([nx, ny, _], row, mut section) = (self.planes.shape(), entries[0].row as usize, 0.0);
        let first = ((layer - 1) * ny + row - 1) * nx;
        self.fill_to(first, CellState::Outside, context)?;
        for in_slab in entries.chunk_by(|a, b| a.slab == b.slab) {
            self.step(in_slab.len(), context)?;
            let slab = in_slab[0].slab as usize;
            let [x, y, z] = [self.planes.slab(0, slab), self.planes.slab(1, row), self.planes.slab(2, layer)];
            let bounds = [0, 1].map(|end| [x[end], y[end], z[end]]);
            let closing = in_slab
                .iter()
                .map(|entry| entry.triangle)
                .filter(|&triangle| triangle < self.shape.closing_count);
            self.cutter.clip(self.shape, closing, Side::Inside, bounds, context)?;
            if slab > 0 {
                self.fill_to(first + slab - 1, CellState::of_whole_cell(section), context)?;
                self.add_cell(in_slab, bounds, section, context)?;
            }
            section += self.cutter.gain();
        }
        self.fill_to(first + nx, CellState::of_whole_cell(section), context)
    }

    /// Appends the cell that the piece was clipped to.
    fn add_cell(
        &mut self,
        entries: &[RowEntry],
        bounds: Bounds,
        section: f64,
        context: &mut Context,
    ) -> Result<()> {
        let (cell, triangles) = (self.states.len(), entries.iter().map(|entry| entry.triangle));
        let mut state =
            self.cutter.close(section, &mut self.piece, context).map_err(|error| match error.status() {
                Status::OpenSurface => error.placed("cell", context.number(cell)),
                _ => error,
            })?;
        let mut is_crossed = false;
        for triangle in triangles.clone().filter(|&triangle| self.shape.faces[triangle as usize].is_some()) {
            self.incidence.skin.try_push(SkinPart::new(cell, triangle))?;
            let is_in = |wall: usize| {
                self.shape
                    .set
                    .corners(triangle)
                    .iter()
                    .all(|corner| corner[wall / 2] == bounds[wall % 2][wall / 2])
            };
            is_crossed = is_crossed || !(0..6).any(is_in);
        }
        let fraction = self.piece.volume_over(extent(bounds));
        // No triangle of the piece sweeps more of the cell than a wall does, as it moves by a rounding error.
        let swept = self.piece.triangles.len() as f64 * self.shape.noise.component_div(&extent(bounds)).sum();
        if state == CellState::Cut
            && !is_crossed
            && (fraction - fraction.round()).abs() <= CONTACT_WITHIN * swept
        {
            // Only contacts pass through it.
            state = CellState::of_whole_cell(fraction);
        } else if is_crossed && self.shape.is_patch() {
            state = CellState::Cut;
        }
        self.fill_to(cell + 1, state, context)?;
        let has_room = match state {
            CellState::Outside => false,
            CellState::Inside => self.planes.is_wide(cell),
            CellState::Cut => {
                let mut closing = triangles.filter(|&triangle| triangle < self.shape.closing_count);
                closing.try_for_each(|triangle| self.incidence.members.try_push(triangle))?;
                let (end, fraction) = (self.incidence.members.len(), fraction.clamp(0.0, 1.0));
                self.incidence.records.try_push(CutRecord {
                    cell: cell as u32,
                    end,
                    section,
                    fraction: Some(fraction),
                })?;
                swept < NEGLIGIBLE * fraction
                    || (0.0..NEGLIGIBLE).contains(&self.piece.blur(self.piece.noise()))
            }
        };
        if has_room { self.hosts.try_push(cell as u32) } else { Ok(()) }
    }

    /// The slabs of [`Planes::slabs`] that own a part of a shard of a triangle.
    fn slabs(&self, triangle: u32, axis: usize, range: [Dd; 2]) -> Range<usize> {
        // A patch has no solid behind it, so in a wall of the grid's box it belongs to the only cell there.
        let in_box_wall =
            |end: usize| self.shape.is_patch() && range[0].high == self.planes.bounds()[end][axis];
        let faces_forward = range[0] == range[1]
            && !in_box_wall(0)
            && (in_box_wall(1) || doubled_area(&self.shape.set.corners(triangle))[axis].high > 0.0);
        let slabs = self.planes.slabs(axis, range, faces_forward);
        // Only along the rows does the surface before the grid matter.
        slabs.start.max(usize::from(axis > 0))..slabs.end
    }

    fn layers(&self, triangle: u32) -> Range<usize> {
        if is_collapsed(self.shape.set.facets[triangle as usize]) {
            return 0..0;
        }
        let [a, b, c] = self.shape.set.corners(triangle).map(|corner| corner[2]);
        self.slabs(triangle, 2, [a.min(b).min(c), a.max(b).max(c)].map(Dd::from))
    }

    /// Gives a state to the cells before `end` that have none yet.
    fn fill_to(&mut self, end: usize, state: CellState, context: &mut Context) -> Result<()> {
        const CHUNK: usize = 1 << 24;
        while self.states.len() + CHUNK < end {
            self.states.resize(self.states.len() + CHUNK, state);
            context.poll()?;
        }
        self.states.resize(end, state);
        Ok(())
    }
}
