//! How literally to take the coordinates. A solid is read strictly first, and more loosely only if that fails.

use super::loops::Loops;
use super::uncertainty::{LOOSEST, shown_by};
use crate::Result;
use crate::geometry::polygons::polygon::{Polygon, Rounding, Shape, TOUCHING_WITHIN};
use crate::geometry::primitives::vector::{Vector, bounds_of, extent, noise_of};

/// Copies of a vertex may be this many rounding errors apart, and so may a hanging vertex and its edge.
const WELDING_WITHIN: f64 = 64.0;

/// A face warped by less than such a share was meant to be planar, and shows the noise. The finer is tried first.
const NOISY_WARPS: [f64; 2] = [1e-7, LOOSEST];

/// The errors of the data that are allowed for beyond rounding, along each axis.
#[derive(Clone, Copy, PartialEq)]
pub struct Allowance {
    gap: Vector,
    overlap: Vector,
    /// Whether to weld and split even where the surface is closed. Faces that meet along an edge of
    /// four can be paired wrongly until it is split alike for all of them.
    pub everywhere: bool,
}

impl Allowance {
    pub const STRICT: Self =
        Self { gap: Vector::new(0.0, 0.0, 0.0), overlap: Vector::new(0.0, 0.0, 0.0), everywhere: false };

    /// How far apart copies of a vertex may be, or a hanging vertex and its edge. `noise` is one rounding error.
    #[inline]
    pub fn welding(&self, noise: Vector) -> Vector {
        noise * WELDING_WITHIN + self.gap
    }

    /// How deep faces that touch may overlap.
    #[inline]
    pub fn touching(&self, noise: Vector) -> Vector {
        noise * (TOUCHING_WITHIN * if self.everywhere { 4.0 } else { 1.0 }) + self.overlap
    }

    /// Whether a solid of this mean thickness stands clear of the errors, so that they cannot hide a real crossing.
    pub fn resolves(&self, thickness: f64) -> bool {
        8.0 * self.overlap.min() < thickness
    }

    /// The next allowance to try for a surface that was found `open`, or crossing itself. There are at most four.
    pub fn relaxed(self, loops: &Loops, polygon: &mut Polygon, open: bool) -> Result<Option<Self>> {
        let mut loose = Self { everywhere: true, ..Self::STRICT };
        if !self.everywhere && !open {
            return Ok(Some(loose));
        }
        let bounds = bounds_of(loops.vertices().iter().copied());
        let (noise, size) = (noise_of(bounds), extent(bounds).max());
        loose.gap = shown_by(loops.vertices(), LOOSEST * size);
        loose.overlap = loose.gap / 2.0;
        // Sealing gaps moves vertices, so that a mesh's volumes no longer add up. It comes last where none was seen.
        let is_sealing = open || self.gap.sum() > 0.0;
        for &share in &NOISY_WARPS[..if open { 1 } else { 2 }] {
            let warp = largest_warp_under(share * size, loops, polygon, noise)?;
            loose.overlap = loose.overlap.sup(&(noise * (4.0 * warp / noise.max())));
            if !self.everywhere || loose.overlap.sum() > self.overlap.sum() {
                return Ok(Some(if is_sealing { loose } else { Self { gap: self.gap, ..loose } }));
            }
        }
        Ok((loose.gap.sum() > self.gap.sum()).then_some(loose))
    }
}

fn largest_warp_under(limit: f64, loops: &Loops, polygon: &mut Polygon, noise: Vector) -> Result<f64> {
    let mut largest = 0.0f64;
    for face in loops.faces.iter().filter(|face| face.corners().len() > 3) {
        let corners = loops.corners[face.corners()].iter().map(|&id| loops.points[id as usize]);
        let shape = polygon.classify(
            corners,
            Rounding { noise, warp: 0.0, overlap: 0.0 },
            &mut crate::Context::default(),
        )?;
        if shape == Shape::Warped && polygon.warp() < limit {
            largest = largest.max(polygon.warp());
        }
    }
    Ok(largest)
}
