//! The solid's surface in each cell.

#![allow(dead_code)]

use super::cut::CutGrid;
use super::patch::Patch;
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, is_thin, rounded};
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::{Context, Result};

/// The surface that a cell owns.
#[derive(Default)]
pub struct CellSurface {
    pub anchor: Vector,
    /// A box that holds it all.
    pub bounds: Bounds,
    patch: Patch,
    normals: Vec<Option<Vector>>,
}

impl CellSurface {
    /// Convex polygons as offsets from the anchor, each with its outward unit normal.
    pub fn polygons(&self) -> impl Iterator<Item = (Vector, &[Point])> {
        self.normals
            .iter()
            .zip(self.patch.polygons())
            .filter_map(|(normal, (_, polygon))| Some(((*normal)?, polygon)))
    }

    pub fn load(&mut self, grid: &CutGrid, cell: usize, context: &mut Context) -> Result<()> {
        self.normals.clear();
        if grid.clip(cell, &mut self.patch, context)?.is_some() {
            (self.anchor, self.bounds) = (self.patch.anchor, grid.planes.bounds_of_cell(cell));
            self.normals.extend(self.patch.polygons().map(|(triangle, _)| {
                let corners = grid.corners(triangle);
                let doubled = rounded(doubled_area(&corners));
                let is_sliver =
                    triangle as usize >= grid.first_seal && is_thin(&corners, doubled, grid.noise);
                (!is_sliver && doubled.amax() > 0.0).then(|| direction_and_length(doubled).0)
            }));
        }
        Ok(())
    }
}
