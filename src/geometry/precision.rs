//! How literally to take the coordinates. A solid is read strictly first, and more loosely only if that fails.

use super::loops::Loops;
use super::polygon::{Polygon, Rounding, Shape};
use super::vector::{bounds_of, extent, noise_of};
use crate::Result;

/// The rounding of single precision, in rounding errors of double precision.
const SINGLE: f64 = f32::EPSILON as f64 / f64::EPSILON;

/// A face that is warped by less than this share of the solid's size was meant to be planar.
const NOISY_WARP: f64 = 1e-7;

/// No tolerance exceeds this share of the solid's size.
const LOOSEST: f64 = 1e-4;

/// Tolerances, in rounding errors of the coordinates.
#[derive(Clone, Copy, PartialEq)]
pub struct Precision {
    /// How far apart copies of a vertex may be, or a hanging vertex and its edge.
    pub welding: f64,
    /// The unit of the depth to which faces that touch may overlap.
    pub touching: f64,
    /// Whether to weld and split even where the surface is closed. Faces that meet along an edge of
    /// four can be paired wrongly until it is split alike for all of them.
    pub everywhere: bool,
}

impl Precision {
    pub const STRICT: Self = Self { welding: 64.0, touching: 1.0, everywhere: false };

    /// The next precision to try for a surface that was found `open`, or crossing itself. There are at most two.
    pub fn relaxed(self, loops: &Loops, polygon: &mut Polygon, open: bool) -> Result<Option<Self>> {
        if !self.everywhere && !open {
            return Ok(Some(Self { everywhere: true, touching: 4.0, ..self }));
        }
        let bounds = bounds_of(loops.vertices().iter().copied());
        let (noise, size) = (noise_of(bounds), extent(bounds).max());
        let mut loose = Self { everywhere: true, touching: 4.0, ..Self::STRICT };
        if was_single(loops) && SINGLE * noise.max() < LOOSEST * size {
            (loose.welding, loose.touching) = (8.0 * SINGLE, SINGLE / 4.0);
        }
        for face in loops.faces.iter().filter(|face| face.corners().len() > 3) {
            let corners = loops.corners[face.corners()].iter().map(|&id| loops.points[id as usize]);
            if polygon.classify(corners, Rounding { noise, warp: 0.0, overlap: 0.0 })? == Shape::Warped
                && polygon.warp() < NOISY_WARP * size
            {
                loose.touching = loose.touching.max(polygon.warp() / noise.max());
            }
        }
        Ok((loose != self).then_some(loose))
    }
}

/// Whether the coordinates were rounded to single precision: all fit in it, and many fill it.
fn was_single(loops: &Loops) -> bool {
    let coordinates = loops.vertices().as_flattened();
    let filled = coordinates.iter().filter(|&&x| (x as f32).to_bits() & 0xff != 0).count();
    coordinates.iter().all(|&x| f64::from(x as f32) == x) && 4 * filled > coordinates.len()
}
