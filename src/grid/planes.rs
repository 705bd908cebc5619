//! The planes of a Cartesian grid, and the numbering of its cells: x runs fastest, then y, then z.

use std::ops::Range;

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::cutting::blades::offset;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::numerics::double_double::Dd;
use crate::{Context, Result};

/// The most cells of a grid. Their numbers fit a signed 32-bit integer.
pub const MAX_GRID_CELLS: usize = 2_000_000_000;

/// The largest magnitude of a plane's coordinate, as for the vertices of a solid.
const LARGEST_COORDINATE: f64 = 1e150;

/// Snapping moves no point by more than this share of the cell that it is in, however fine the grid.
const LONGEST_SNAP: f64 = 1.0 / 1024.0;

/// A cell of this many rounding errors has room for the Gauss nodes of any degree.
const LEAST_WIDTH: f64 = 256.0;

/// The increasing coordinates of the planes across each axis.
#[derive(Clone, Debug)]
pub struct Planes([Vec<f64>; 3]);

impl Planes {
    /// Checks and copies the caller's planes.
    pub fn new(given: [&[f64]; 3], context: &Context) -> Result<Self> {
        let [nx, ny, nz] = given.map(|along| along.len().saturating_sub(1));
        if nx.saturating_mul(ny).saturating_mul(nz) > MAX_GRID_CELLS {
            fail!(TooLarge, "the grid has {nx} by {ny} by {nz} cells; the limit is {MAX_GRID_CELLS} in all");
        }
        let mut planes: [Vec<f64>; 3] = Default::default();
        for ((along, name), copy) in given.into_iter().zip(["x", "y", "z"]).zip(&mut planes) {
            check_axis(along, name, context)?;
            copy.assign(along.iter().copied())?;
        }
        Ok(Self(planes))
    }

    pub fn along(&self, axis: usize) -> &[f64] {
        &self.0[axis]
    }

    /// The number of cells along each axis.
    pub fn shape(&self) -> [usize; 3] {
        self.0.each_ref().map(|along| along.len() - 1)
    }

    pub fn cell_count(&self) -> usize {
        self.shape().iter().product()
    }

    pub fn vertex_count(&self) -> usize {
        self.0.iter().map(Vec::len).fold(1, usize::saturating_mul)
    }

    /// The number of cells before this one, along each axis.
    pub fn place_of(&self, cell: usize) -> [usize; 3] {
        let [nx, ny, _] = self.shape();
        [cell % nx, cell / nx % ny, cell / nx / ny]
    }

    /// Whether a whole cell surely has room for nodes.
    pub fn is_wide(&self, cell: usize) -> bool {
        self.place_of(cell).into_iter().enumerate().all(|(axis, place)| self.is_wide_along(axis, place))
    }

    fn is_wide_along(&self, axis: usize, place: usize) -> bool {
        let [low, high] = self.slab(axis, place + 1);
        high - low > LEAST_WIDTH * f64::EPSILON * high.max(-low)
    }

    /// The wide ones among a cell and its 26 neighbours, if slabs that are not wide do not count as lying between.
    pub fn wide_cells_around(&self, cell: usize) -> impl Iterator<Item = usize> {
        let (shape @ [nx, ny, _], place) = (self.shape(), self.place_of(cell));
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let (own, is_wide) = (place[axis], |&place: &usize| self.is_wide_along(axis, place));
            [(0..own).rfind(is_wide), Some(own).filter(is_wide), (own + 1..shape[axis]).find(is_wide)]
        });
        (0..27).filter_map(move |k| Some(xs[k % 3]? + nx * (ys[k / 3 % 3]? + ny * zs[k / 9]?)))
    }

    pub fn bounds_of_cell(&self, cell: usize) -> Bounds {
        let place = self.place_of(cell);
        [0, 1].map(|side| [0, 1, 2].map(|axis| self.0[axis][place[axis] + side]))
    }

    pub fn bounds(&self) -> Bounds {
        [self.0.each_ref().map(|along| along[0]), self.0.each_ref().map(|along| along[along.len() - 1])]
    }

    /// Moves a point onto the planes that it misses by no more than `tolerance`.
    pub fn snap(&self, point: Point, tolerance: Vector) -> Point {
        std::array::from_fn(|axis| {
            let (along, x) = (self.along(axis), point[axis]);
            let above = along.partition_point(|&plane| plane < x).clamp(1, along.len() - 1);
            let (low, high) = (along[above - 1], along[above]);
            let nearest = if x - low < high - x { low } else { high };
            if (x - nearest).abs() <= tolerance[axis].min(LONGEST_SNAP * (high - low)) { nearest } else { x }
        })
    }

    /// The slabs across `axis` that own a part of a piece of surface which reaches from `low` to `high`. Slab 0 is
    /// all before the first plane, and slab i ends at plane i.
    ///
    /// A piece that lies in a plane belongs to the solid's side of it: before it if the piece `faces_forward`.
    pub fn slabs(&self, axis: usize, [low, high]: [Dd; 2], faces_forward: bool) -> Range<usize> {
        let along = self.along(axis);
        let first = along.partition_point(|&plane| offset(low, plane) >= 0.0);
        let last = along.partition_point(|&plane| offset(high, plane) > 0.0);
        let (first, last) = match first > last {
            true if faces_forward => (last, last),
            true => (first, first),
            false => (first, last),
        };
        first..along.len().min(last + 1)
    }

    /// The planes that bound a slab of [`Self::slabs`].
    pub fn slab(&self, axis: usize, slab: usize) -> [f64; 2] {
        [slab.checked_sub(1).map_or(f64::NEG_INFINITY, |before| self.0[axis][before]), self.0[axis][slab]]
    }
}

fn check_axis(along: &[f64], name: &str, context: &Context) -> Result<()> {
    if along.len() < 2 {
        fail!(BadArgument, "the grid needs at least 2 planes along {name}, and has {}", along.len());
    }
    for (place, &plane) in along.iter().enumerate() {
        let number = context.number(place);
        if !plane.is_finite() {
            fail!(NotFinite, "plane {number} along {name} is at {plane}");
        }
        if plane.abs() > LARGEST_COORDINATE {
            fail!(
                TooLarge,
                "plane {number} along {name} is at {plane:e}; the limit is {LARGEST_COORDINATE:e}"
            );
        }
        if place > 0 && plane <= along[place - 1] {
            fail!(
                BadArgument,
                "the planes along {name} must increase, but plane {number} is at {plane:?}, after {:?}",
                along[place - 1]
            );
        }
    }
    Ok(())
}
