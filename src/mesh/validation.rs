//! Whether a whole mesh is sound, and its measures.

use crate::base::error::fail;
use crate::geometry::primitives::vector::{Vector, bounds_of};
use crate::{Context, Mesh, MeshGeometry, Result, UNKNOWN_CELL};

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
        let MeshGeometry { cell_volume, cell_centroid, cell_mended, face_neighbors, .. } = geometry;
        if let Some(failure) = geometry.cell_failures.iter().chain(&geometry.face_failures).next() {
            return Err(failure.error.clone());
        }
        if let Some(face) = face_neighbors.iter().position(|sides| sides.contains(&UNKNOWN_CELL)) {
            let face = context.number(face);
            fail!(
                SelfIntersection,
                "cells overlap at face {face}: two lie on one side of it, or one on both"
            );
        }
        let mut masses =
            cell_volume.iter().zip(&cell_centroid).filter(|(volume, _)| **volume > 0.0).peekable();
        // Offsets from one cell keep their digits far from the origin.
        let Some(origin) = masses.peek().map(|(_, centroid)| Vector::from(**centroid)) else {
            fail!(NoVolume, "the mesh has no cells");
        };
        let shift: Vector =
            masses.map(|(own, &centroid)| (Vector::from(centroid) - origin) * (own / volume)).sum();
        let first = context.number(0);
        let corners =
            geometry.cell_vertices.iter().map(|vertex| mesh.faces.vertices.get((vertex - first) as usize));
        let [low, high] = bounds_of(corners);
        let faces = face_neighbors.iter().zip(&geometry.face_area);
        let area = faces.filter(|([a, b], _)| (*a < first) != (*b < first)).map(|(_, area)| area).sum();
        Ok(Self { volume, area, centroid: (origin + shift).into(), low, high, cell_volume, cell_mended })
    }
}
