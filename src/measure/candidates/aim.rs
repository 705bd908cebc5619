//! Where the lines that cut the chords are aimed.
//!
//! Line m goes through the point (m α₁, m α₂) mod 1 of a square or of a triangle. This Kronecker sequence fills the square
//! evenly at every length, so that a later round fills the gaps of the earlier ones.

use nalgebra::Vector3;

use crate::Result;
use crate::base::memory::Grow;
use crate::measure::Interior;

/// Steps of the additive sequences that spread evenly in one and in two dimensions: the reciprocal of the golden
/// ratio, and the reciprocals of the plastic number and of its square.
pub const LINE_STEP: f64 = 0.618_033_988_749_894_9;
const PLANE_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// Lines crowd toward the sides of the box, as the nodes of good rules do, by this much a degree and at most by so much.
/// Both were set by the number of rounds on mesh cells.
const CROWDING: f64 = 0.02;
const MOST_CROWDING: f64 = 0.3;

/// No line is aimed at a triangle narrower than this. Its points would lie so near to an edge that a less careful inside
/// test could disagree. A part that has only such triangles gets its nodes from a cover.
const SLIVER: f64 = 1e-7;

/// Cells along each side of the grid that [`Aim::Vertices`] spreads over.
const GRID: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Over the solid's box.
    Box,
    /// At the surface, evenly by area, for solids that fill little of their box.
    Area,
    /// Equally at each region that has a vertex, for spikes and small outlying parts, which have little area
    /// and yet dominate the moments of high degree.
    Vertices,
}

/// A sequence of lines, each given by its two coordinates across its axis.
#[derive(Debug, Default)]
pub struct LineSequence {
    drawn: u32,
    /// How strongly [`Aim::Box`] vertex_counts toward the sides.
    crowding: f64,
    /// Running totals of the triangles' chances, for each aim at the surface, once they are needed.
    by_area: Vec<f64>,
    by_vertices: Vec<f64>,
    batch: Vec<[f64; 2]>,
}

impl LineSequence {
    pub fn start(&mut self, degree: usize) {
        (self.drawn, self.crowding) = (0, (CROWDING * degree as f64).min(MOST_CROWDING));
        self.by_area.clear();
        self.by_vertices.clear();
    }

    pub fn next(
        &mut self,
        domain: &dyn Interior,
        aim: Aim,
        axis: usize,
        count: usize,
    ) -> Result<&[[f64; 2]]> {
        let indices = (self.drawn + 1..self.drawn + 1 + count as u32).map(f64::from);
        let in_square = |index: f64| PLANE_STEPS.map(|step| fraction(index * step));
        self.drawn += count as u32;
        if aim == Aim::Box {
            let crowd = |x: f64| x + self.crowding * x * (1.0 - x * x);
            self.batch.assign(indices.map(|index| in_square(index).map(|u| crowd(2.0 * u - 1.0))))?;
            return Ok(&self.batch);
        }
        let totals = if aim == Aim::Area { &mut self.by_area } else { &mut self.by_vertices };
        if totals.is_empty() {
            add_up_chances(domain, aim, totals)?;
        }
        self.batch.assign(indices.map(|index| {
            let pick = fraction(index * LINE_STEP) * totals[totals.len() - 1];
            let mut corners = corners(domain, totals.partition_point(|&total| total < pick));
            corners.swap(0, index as usize % 3);
            let ([a, b, c], [u, v]) = (corners, in_square(index));
            let target = a.lerp(&b.lerp(&c, v), if aim == Aim::Area { u.sqrt() } else { u });
            [target[(axis + 1) % 3], target[(axis + 2) % 3]]
        }))?;
        Ok(&self.batch)
    }
}

fn add_up_chances(domain: &dyn Interior, aim: Aim, totals: &mut Vec<f64>) -> Result<()> {
    let each = || (0..domain.boundary().triangles().len()).map(|triangle| corners(domain, triangle));
    let cell = |point: &Vector3<f64>| {
        point.iter().fold(0, |cell, x| cell * GRID + (((x + 1.0) * GRID as f64 / 2.0) as usize).min(GRID - 1))
    };
    let mut vertex_counts = Vec::new();
    if aim == Aim::Vertices {
        vertex_counts.refill(GRID.pow(3), 0.0)?;
        each().flatten().for_each(|corner| vertex_counts[cell(&corner)] += 1.0);
    }
    let mut total = 0.0;
    totals.assign(each().map(|[a, b, c]| {
        let doubled_area = (b - a).cross(&(c - a)).norm();
        total += match aim {
            Aim::Vertices if doubled_area < SLIVER * ((b - a).norm() + (c - a).norm()) => 0.0,
            Aim::Vertices => [a, b, c].iter().map(|corner| 1.0 / vertex_counts[cell(corner)]).sum(),
            _ => doubled_area,
        };
        total
    }))
}

fn corners(domain: &dyn Interior, triangle: usize) -> [Vector3<f64>; 3] {
    domain.boundary().triangles()[triangle].map(|point| domain.boundary().local_points[point as usize].into())
}

/// The fractional part of a positive number. `f64::fract` is a library call on plain x86-64.
pub fn fraction(value: f64) -> f64 {
    value - value as i64 as f64
}
