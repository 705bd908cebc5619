//! Which gaps between the vertices of a mesh are only errors of its coordinates.

use std::cell::OnceCell;

use crate::geometry::input::uncertainty::{LOOSEST, shown_by};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent, noise_of};

/// No gap is closed that is over this share of the edges beside it, however coarse the data.
pub const WIDEST_GAP: f64 = 1e-3;

/// The rounding errors that a mesh generator may have put into a coordinate.
const ROUNDINGS: f64 = 64.0;

/// The vertices that show the uncertainty of all.
const SAMPLE_SIZE: usize = 256;

/// The vertices of a mesh, and their uncertainty, which is estimated only if a gap needs it.
pub struct Vertices<'a> {
    pub points: &'a [Point],
    uncertainty: OnceCell<f64>,
}

impl<'a> Vertices<'a> {
    pub fn new(points: &'a [Point]) -> Self {
        Self { points, uncertainty: OnceCell::new() }
    }

    /// With the caller's uncertainty, if there is one.
    pub fn given(points: &'a [Point], uncertainty: Option<f64>) -> Self {
        Self { points, uncertainty: uncertainty.map_or_else(OnceCell::new, OnceCell::from) }
    }

    /// NaN if there is no such vertex.
    #[inline]
    pub fn at(&self, vertex: i64) -> Vector {
        self.points.get(vertex as usize).copied().unwrap_or([f64::NAN; 3]).into()
    }

    /// How far apart two points may be that were meant as one.
    pub fn uncertainty(&self) -> f64 {
        *self.uncertainty.get_or_init(|| {
            let finite = self.points.iter().copied().filter(|point| point.iter().all(|x| x.is_finite()));
            let bounds = bounds_of(finite.clone());
            // An odd step does not keep to one line of a regular grid.
            let sample: Vec<Point> = finite.step_by((self.points.len() / SAMPLE_SIZE) | 1).collect();
            (shown_by(&sample, LOOSEST * extent(bounds).max()) + noise_of(bounds) * ROUNDINGS).norm()
        })
    }

    /// Whether a gap beside edges of this length is none.
    pub fn closes(&self, gap: f64, length: f64) -> bool {
        gap == 0.0 || (gap <= WIDEST_GAP * length && gap <= self.uncertainty())
    }
}
