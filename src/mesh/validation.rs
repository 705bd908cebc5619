//! Whether a whole mesh is sound, and its measures.

use std::mem::replace;

use super::wall::load_curved;
use crate::base::error::fail;
use crate::base::memory::{Grow, OnDemand};
use crate::geometry::primitives::vector::{Vector, bounds_of};
use crate::{Context, Mesh, MeshGeometry, Result};

/// What [`validate_mesh`](crate::validate_mesh) finds. In the plane, volumes are areas, and areas are lengths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshProperties {
    /// The volume of all cells.
    pub volume: f64,
    /// The area of the faces that have a cell on one side only.
    pub area: f64,
    /// The centre of mass.
    pub centroid: [f64; 3],
    /// The lowest corner of the axis-parallel box.
    pub low: [f64; 3],
    /// Its highest corner.
    pub high: [f64; 3],
    /// Each cell's volume.
    pub cell_volume: Vec<f64>,
    /// The share of it that mending put in doubt.
    pub cell_mended: Vec<f64>,
}

impl MeshProperties {
    /// Fails with the first fault that the `geometry` of all cells shows. `volume` is their sum.
    pub(crate) fn new(mesh: &Mesh, geometry: MeshGeometry, volume: f64, context: &Context) -> Result<Self> {
        let MeshGeometry { cell_volume, cell_centroid, cell_mended, .. } = geometry;
        if let Some(failure) = geometry.cell_failures.iter().chain(&geometry.face_failures).next() {
            return Err(failure.error.clone());
        }
        // Copies of a cell, and three cells at a face, are no failures of cells.
        let (first, mut sides_taken) = (context.number(0), Vec::new());
        sides_taken.refill(geometry.face_area.len(), [false; 2])?;
        for (&face, &sign) in geometry.cell_faces.iter().zip(&geometry.cell_signs) {
            if sign != 0 && replace(&mut sides_taken[(face - first) as usize][usize::from(sign < 0)], true) {
                fail!(SelfIntersection, "cells overlap at face {face}: two lie on one side of it");
            }
        }
        let mut masses =
            cell_volume.iter().zip(&cell_centroid).filter(|(volume, _)| **volume > 0.0).peekable();
        // Offsets from one cell keep their digits far from the origin.
        let Some(origin) = masses.peek().map(|(_, centroid)| Vector::from(**centroid)) else {
            fail!(NoVolume, "the mesh has no cells");
        };
        let shift: Vector =
            masses.map(|(own, &centroid)| (Vector::from(centroid) - origin) * (own / volume)).sum();
        let corners =
            geometry.cell_vertices.iter().map(|vertex| mesh.faces.vertices.get((vertex - first) as usize));
        let (mut bounds, mut scratch) = (bounds_of(corners), OnDemand::default());
        let mut is_outer = Vec::new();
        is_outer.refill(geometry.face_area.len(), false)?;
        geometry.cell_faces.iter().for_each(|&face| is_outer[(face - first) as usize] ^= true);
        for face in (0..is_outer.len()).filter(|&face| is_outer[face]) {
            load_curved(&mut scratch, mesh, face)?.inspect(|curved| curved.widen(&mut bounds));
        }
        let [low, high] = bounds;
        let area =
            geometry.face_area.iter().zip(is_outer).filter(|(_, own)| *own).map(|(area, _)| area).sum();
        Ok(Self { volume, area, centroid: (origin + shift).into(), low, high, cell_volume, cell_mended })
    }
}
