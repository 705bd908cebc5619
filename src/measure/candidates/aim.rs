//! Where the lines that cut the chords are aimed.
//!
//! Line m goes through the point (m α₁, m α₂) mod 1 of a square or of a facet. This Kronecker sequence fills the square
//! evenly at every length, so that a later round fills the gaps of the earlier ones.

use super::tuning::{CROWDING, GRID, MOST_CROWDING, SLIVER};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::Vector;
use crate::measure::Boundary;
use crate::numerics::GOLDEN_STEP;
use crate::space::PolynomialSpace;

/// The steps that spread evenly in two dimensions: the reciprocals of the plastic number and of its square.
const PLANE_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// The step for lines in the plane. Points along them advance by [`GOLDEN_STEP`], and with that for both they would line up.
const ACROSS_STEP: f64 = std::f64::consts::SQRT_2 - 1.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Over the solid's box.
    Box,
    /// At the surface, evenly by area, for solids that fill little of their box.
    Area,
    /// Equally at each part of the box that has a vertex, for spikes and small outlying parts, which have little area
    /// and yet dominate the moments of high degree.
    Vertices,
}

/// A sequence of lines, each given by its two coordinates across its axis.
#[derive(Debug, Default)]
pub struct LineSequence {
    drawn: u32,
    is_planar: bool,
    /// How strongly [`Aim::Box`] crowds toward the sides.
    crowding: f64,
    /// Running totals of the facets' chances, for each aim at the surface, once they are needed.
    by_area: Vec<f64>,
    by_vertices: Vec<f64>,
    batch: Vec<[f64; 2]>,
}

impl LineSequence {
    pub fn start(&mut self, space: PolynomialSpace) {
        (self.drawn, self.is_planar) = (0, space.variables() == 2);
        self.crowding = (CROWDING * space.nominal_degree() as f64).min(MOST_CROWDING);
        self.by_area.clear();
        self.by_vertices.clear();
    }

    pub fn next(&mut self, boundary: Boundary, aim: Aim, axis: usize, count: usize) -> Result<&[[f64; 2]]> {
        let indices = (self.drawn + 1..self.drawn + 1 + count as u32).map(f64::from);
        let in_square = |index: f64| PLANE_STEPS.map(|step| fraction(index * step));
        self.drawn += count as u32;
        if aim == Aim::Box {
            let crowd = |x: f64| x + self.crowding * x * (1.0 - x * x);
            let across = |index: f64| {
                // After x comes y, and after y come z and x.
                let in_plane =
                    [0, 1].map(|next| if next == axis { fraction(index * ACROSS_STEP) } else { 0.5 });
                if self.is_planar { in_plane } else { in_square(index) }
            };
            self.batch.assign(indices.map(|index| across(index).map(|u| crowd(2.0 * u - 1.0))))?;
            return Ok(&self.batch);
        }
        let totals = if aim == Aim::Area { &mut self.by_area } else { &mut self.by_vertices };
        if totals.is_empty() {
            add_up_chances(boundary, aim, totals)?;
        }
        self.batch.assign(indices.map(|index| {
            let pick = fraction(index * GOLDEN_STEP) * totals[totals.len() - 1];
            let mut corners = boundary.local_facet(totals.partition_point(|&total| total < pick)).corners;
            corners.swap(0, index as usize % 3);
            let ([a, b, c], [u, v]) = (corners, in_square(index));
            let target = a.lerp(&b.lerp(&c, v), if aim == Aim::Area { u.sqrt() } else { u });
            [target[(axis + 1) % 3], target[(axis + 2) % 3]]
        }))?;
        Ok(&self.batch)
    }
}

fn add_up_chances(boundary: Boundary, aim: Aim, totals: &mut Vec<f64>) -> Result<()> {
    let cell = |point: &Vector| {
        point.iter().fold(0, |cell, x| cell * GRID + (((x + 1.0) * GRID as f64 / 2.0) as usize).min(GRID - 1))
    };
    let mut vertex_counts = Vec::new();
    if aim == Aim::Vertices {
        vertex_counts.refill(GRID.pow(3), 0.0)?;
        boundary
            .local_facets()
            .flat_map(|facet| facet.corners)
            .for_each(|corner| vertex_counts[cell(&corner)] += 1.0);
    }
    let mut total = 0.0;
    totals.assign(boundary.local_facets().map(|facet| {
        let ([a, b, c], doubled_area) = (facet.corners, 2.0 * facet.inward().norm());
        total += match aim {
            Aim::Vertices if doubled_area < SLIVER * ((b - a).norm() + (c - a).norm()) => 0.0,
            Aim::Vertices => [a, b, c].iter().map(|corner| 1.0 / vertex_counts[cell(corner)]).sum(),
            _ => doubled_area,
        };
        total
    }))
}

/// The fractional part of a positive number. `f64::fract` is a library call on plain x86-64.
pub fn fraction(value: f64) -> f64 {
    value - value as i64 as f64
}
