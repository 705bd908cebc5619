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

/// The increasing coordinates of the planes across each axis. A grid in the plane has one layer, from z = 0 to 0.
#[derive(Clone, Debug)]
pub struct Planes([Vec<f64>; 3]);

impl Planes {
    /// Checks and copies the caller's planes.
    pub fn new<'a>(given: impl AsRef<[&'a [f64]]>, context: &Context) -> Result<Self> {
        let given = given.as_ref();
        if !(2..=3).contains(&given.len()) {
            fail!(BadArgument, "the grid has planes along {} axes; it needs 2 or 3", given.len());
        }
        let [nx, ny, nz] =
            [0, 1, 2].map(|axis| given.get(axis).map_or(1, |along| along.len().saturating_sub(1)));
        if nx.saturating_mul(ny).saturating_mul(nz) > MAX_GRID_CELLS {
            fail!(TooLarge, "the grid has {nx} by {ny} by {nz} cells; the limit is {MAX_GRID_CELLS} in all");
        }
        let mut planes = [Vec::new(), Vec::new(), vec![0.0; 2]];
        for ((along, name), copy) in given.iter().zip(["x", "y", "z"]).zip(&mut planes) {
            check_axis(along, name, context)?;
            copy.assign(along.iter().copied())?;
        }
        Ok(Self(planes))
    }

    pub fn dimension(&self) -> usize {
        if self.0[2][0] == self.0[2][1] { 2 } else { 3 }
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
        self.0[..self.dimension()].iter().map(Vec::len).fold(1, usize::saturating_mul)
    }

    /// The number of cells before this one, along each axis.
    pub fn place_of(&self, cell: usize) -> [usize; 3] {
        let [nx, ny, _] = self.shape();
        [cell % nx, cell / nx % ny, cell / nx / ny]
    }

    /// Whether a whole cell surely has room for nodes.
    pub fn is_wide(&self, cell: usize) -> bool {
        (0..self.dimension()).zip(self.place_of(cell)).all(|(axis, place)| self.is_wide_along(axis, place))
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

/// The walls across x come first, then those across y and z. Each set is numbered like the cells of a grid that has
/// one more along that axis.
impl Planes {
    pub fn wall_count(&self) -> usize {
        self.first_wall(self.dimension())
    }

    /// The low and the high wall across each axis in turn.
    pub fn walls_of(&self, cell: usize) -> impl Iterator<Item = usize> {
        let place = self.place_of(cell);
        (0..2 * self.dimension()).map(move |wall| {
            let (axis, [nx, ny, _], mut at) = (wall / 2, self.wall_shape(wall / 2), place);
            at[axis] += wall % 2;
            self.first_wall(axis) + at[0] + nx * (at[1] + ny * at[2])
        })
    }

    /// The cell before a wall and the one after it, or the only one.
    pub fn cells_at(&self, wall: usize) -> [Option<usize>; 2] {
        let ((axis, [i, j, k]), shape @ [nx, ny, _]) = (self.wall_place(wall), self.shape());
        let (after, plane) = (i + nx * (j + ny * k), [i, j, k][axis]);
        if plane == 0 {
            return [Some(after), None];
        }
        [Some(after - [1, nx, nx * ny][axis]), (plane < shape[axis]).then_some(after)]
    }

    /// In the order whose normal leaves the first of [`Self::cells_at`]. In the plane only two count.
    pub fn corners_of_wall(&self, wall: usize) -> [Point; 4] {
        let (axis, place) = self.wall_place(wall);
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        let is_reversed = (place[axis] == 0) != (self.dimension() == 2 && axis == 1);
        let [u, v] = if u == 2 && self.dimension() == 2 { [v, u] } else { [u, v] };
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[along_u, along_v]| {
            let mut at = place;
            at[u] += along_u ^ usize::from(is_reversed);
            at[v] += along_v;
            std::array::from_fn(|k| self.0[k][at[k]])
        })
    }

    fn wall_shape(&self, axis: usize) -> [usize; 3] {
        let mut shape = self.shape();
        shape[axis] += 1;
        shape
    }

    fn first_wall(&self, axis: usize) -> usize {
        (0..axis).map(|before| self.wall_shape(before).iter().product::<usize>()).sum()
    }

    /// The axis that a wall lies across, and the place of its lowest corner among the planes.
    fn wall_place(&self, wall: usize) -> (usize, [usize; 3]) {
        let axis = (1..self.dimension()).rfind(|&axis| wall >= self.first_wall(axis)).unwrap_or(0);
        let (own, [nx, ny, _]) = (wall - self.first_wall(axis), self.wall_shape(axis));
        (axis, [own % nx, own / nx % ny, own / nx / ny])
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
