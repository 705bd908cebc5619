//! A solid's triangles, with plain sheets in place of fans that fold.
//!
//! A warped face stands for the fan around the mean of its corners. If the face is not convex, as in a file of single
//! precision, that fan may reach outside the face and fold back. The whole solid hardly notices, but a part of it may
//! hold nothing but the fold, whose volume is negative and whose area is not the solid's.

use super::Solid;
use crate::base::memory::Grow;
use crate::geometry::polygons::polygon::{Contour, Shape};
use crate::geometry::primitives::vector::{Point, Vector, corners_of, normal_of};
use crate::{Context, Result};

pub struct Unfolded {
    /// In the places of the solid's own. A sheet has two fewer than its fan; those have the same point three times.
    pub triangles: Vec<[u32; 3]>,
    /// The share of the volume that is in doubt, with what the solid's own mending put there.
    pub mended: f64,
}

/// Leaves all fans as they are if unfolding them would put more than the share `mend` of the volume in doubt.
pub fn unfold(solid: &Solid, mend: f64, context: &mut Context) -> Result<Unfolded> {
    let mut triangles = Vec::new();
    triangles.assign(solid.triangles().iter().copied())?;
    let (mut sheets, mut moved) = (Sheets::default(), 0.0);
    for (index, fan) in triangles[..solid.walls().len()].chunk_by_mut(|a, b| a[0] == b[0]).enumerate() {
        context.poll_at(index)?;
        moved += sheets.replace(solid.local_points(), solid.vertices().len(), fan)? / solid.local_volume();
    }
    let mended = solid.mended() + if moved > solid.rounding() { moved } else { 0.0 };
    if mended > mend.max(solid.mended()) {
        triangles.copy_from_slice(solid.triangles());
        return Ok(Unfolded { triangles, mended: solid.mended() });
    }
    Ok(Unfolded { triangles, mended })
}

#[derive(Default)]
pub(super) struct Sheets {
    corners: Vec<u32>,
    outline: Vec<Point>,
    polygon: Contour,
}

impl Sheets {
    /// Replaces a face's triangles if they are a fan that folds within a simple outline. Returns a bound on the volume
    /// between the two. The `points` are in a round frame, and those from `first_apex` on are apexes.
    pub fn replace(&mut self, points: &[Point], first_apex: usize, fan: &mut [[u32; 3]]) -> Result<f64> {
        if fan.len() <= 3 || (fan[0][0] as usize) < first_apex {
            return Ok(0.0);
        }
        let apex = fan[0][0];
        let normals = || fan.iter().map(|&triangle| normal_of(&corners_of(points, triangle)));
        let normal: Vector = normals().sum();
        if normals().all(|own| own.dot(&normal) >= 0.0) {
            return Ok(0.0);
        }
        // The triangles of a face that was turned outward run against its loop.
        self.corners.assign(fan.iter().map(|triangle| triangle[1]))?;
        let is_forward = |k: usize| fan[k][2] == fan[(k + 1) % fan.len()][1];
        if !(0..fan.len()).all(is_forward) {
            self.corners.reverse();
            if !(0..fan.len()).all(|k| fan[k][1] == fan[(k + 1) % fan.len()][2]) {
                return Ok(0.0);
            }
        }
        let across = normal.iamax();
        let shadow = |&corner: &u32| {
            let point = points[corner as usize];
            [point[(across + 1) % 3], point[(across + 2) % 3], 0.0]
        };
        self.outline.assign(self.corners.iter().map(shadow))?;
        let shape = self.polygon.cut(&self.outline)?;
        let sheet = self.polygon.triangles();
        let has_apex = sheet.as_flattened().contains(&(fan.len() as u32));
        if shape != Shape::Planar || has_apex || sheet.len() > fan.len() {
            return Ok(0.0);
        }
        fan.fill([self.corners[0]; 3]);
        let mut moved = 0.0;
        for (triangle, places) in fan.iter_mut().zip(sheet) {
            *triangle = places.map(|place| self.corners[place as usize]);
            let corners = corners_of(points, *triangle);
            moved += normal_of(&corners).dot(&(corners[0] - Vector::from(points[apex as usize]))).abs() / 6.0;
        }
        Ok(moved)
    }
}

/// Whether a triangle has a corner twice, so that it bounds nothing.
pub fn is_collapsed([a, b, c]: [u32; 3]) -> bool {
    a == b || b == c || c == a
}
