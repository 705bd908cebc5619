//! The solid's surface in each cell.
//!
//! A solver has unknowns only in cells with volume nodes, and would lose a boundary condition anywhere else. So a face
//! that just misses the grid's box is moved onto it, and the surface in a cell that has no room for nodes is owned by
//! the nearest cell that has.

use super::CutGrid;
use crate::base::memory::Grow;
use crate::geometry::cutting::Half;
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, rounded};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of};
use crate::grid::patch::{Patch, TrianglePart};
use crate::grid::piece::CellState;
use crate::grid::planes::Planes;
use crate::{Context, Result};

/// A face lies along the grid's box if it keeps within this share of the solid's size. Single precision does.
const ALONG_WITHIN: f64 = 1e-6;

/// The part of a triangle of the surface in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SkinPart {
    /// The cell that gets its nodes.
    pub owner: u32,
    pub cell: u32,
    pub triangle: u32,
}

/// The surface that a cell owns.
#[derive(Default)]
pub struct CellSurface {
    pub anchor: Vector,
    /// A box that holds it all.
    pub bounds: Bounds,
    patch: Patch<Vector>,
}

impl CellSurface {
    /// Convex polygons as offsets from the anchor, each with its outward unit normal.
    pub fn polygons(&self) -> impl Iterator<Item = (Vector, &[Point])> {
        self.patch.polygons.iter()
    }

    pub fn load(&mut self, grid: &CutGrid, cell: usize, context: &mut Context) -> Result<()> {
        self.patch.polygons.truncate(0);
        let parts = grid.skin_of(cell);
        let cells = parts.chunk_by(|a, b| a.cell == b.cell).map(|own| own[0].cell as usize);
        self.bounds = bounds_of(cells.chain([cell]).flat_map(|cell| grid.planes.bounds_of_cell(cell)));
        for (index, part) in parts.iter().enumerate() {
            context.poll_at(index)?;
            let (corners, bounds) =
                (grid.corners(part.triangle), grid.planes.bounds_of_cell(part.cell as usize));
            // The normal of the whole triangle, since a part may be too small to have one.
            let doubled = rounded(doubled_area(&corners));
            if doubled.amax() > 0.0 {
                self.patch.add(direction_and_length(doubled).0, corners, bounds)?;
            }
        }
        self.anchor = self.patch.anchor;
        Ok(())
    }
}

/// Calls `add` with triangles in a wall of the grid's box, for the part beyond it of a triangle that lies along it.
/// `size` is the solid's.
pub fn move_onto_box(
    corners: [Point; 3],
    bounds: Bounds,
    size: f64,
    mut add: impl FnMut([Point; 3]) -> Result<()>,
) -> Result<()> {
    for axis in 0..3 {
        for (wall, beyond) in [(bounds[0][axis], Half::Below), (bounds[1][axis], Half::Above)] {
            let heights = corners.map(|corner| beyond.sign() * (corner[axis] - wall));
            let is_near = heights.iter().all(|height| height.abs() <= ALONG_WITHIN * size);
            if is_near
                && heights.iter().any(|&height| height > 0.0)
                && rounded(doubled_area(&corners)).iamax() == axis
            {
                let (mut shard, far) = (TrianglePart::default(), beyond.sign() * f64::INFINITY);
                shard.set_to_triangle(corners)?;
                shard.keep_between(axis, [wall.min(far), wall.max(far)])?;
                let moved = |place: usize| {
                    std::array::from_fn(|k| if k == axis { wall } else { shard.corners[place][k].high })
                };
                (2..shard.corners.len()).try_for_each(|next| add([0, next - 1, next].map(moved)))?;
            }
        }
    }
    Ok(())
}

/// Gives each part that is not in one of the `hosts` to the host nearest to its middle. The hosts are the cells with
/// room for nodes among those that the surface meets, in order.
pub fn find_owners(
    grid: &CutGrid,
    parts: &mut [SkinPart],
    mut hosts: Vec<u32>,
    context: &mut Context,
) -> Result<()> {
    let mut homeless = Vec::new();
    let mut places = (0..parts.len()).filter(|&place| hosts.binary_search(&parts[place].cell).is_err());
    places.try_for_each(|place| homeless.try_push(place))?;
    if homeless.is_empty() {
        return Ok(());
    }
    // Where the nearest cell has no surface of its own, it is a whole one next to a cell that has.
    for group in homeless.chunk_by(|&a, &b| parts[a].cell == parts[b].cell) {
        let mut whole = grid
            .planes
            .wide_cells_around(parts[group[0]].cell as usize)
            .filter(|&cell| grid.states[cell] == CellState::Inside);
        whole.try_for_each(|cell| hosts.try_push(cell as u32))?;
    }
    hosts.sort_unstable();
    hosts.dedup();
    arrange(&mut hosts, &grid.planes, 0);
    let mut patch = Patch::default();
    for (index, &place) in homeless.iter().enumerate() {
        context.poll_at(index)?;
        let part = &mut parts[place];
        patch.polygons.truncate(0);
        patch.add((), grid.corners(part.triangle), grid.planes.bounds_of_cell(part.cell as usize))?;
        let Some(((), polygon)) = patch.polygons.iter().next() else { continue };
        let middle = patch.anchor
            + polygon.iter().map(|&corner| Vector::from(corner)).sum::<Vector>() / polygon.len() as f64;
        let mut nearest = (f64::INFINITY, part.cell);
        search(&hosts, &grid.planes, 0, middle, &mut nearest);
        part.owner = nearest.1;
    }
    parts.sort_unstable();
    Ok(())
}

/// Makes cells a k-d tree: the middle one divides the others along `axis`, and each half is a tree for the next axis.
fn arrange(cells: &mut [u32], planes: &Planes, axis: usize) {
    if cells.len() > 1 {
        let (before, _, after) =
            cells.select_nth_unstable_by_key(cells.len() / 2, |&cell| planes.place_of(cell as usize)[axis]);
        [before, after].into_iter().for_each(|half| arrange(half, planes, (axis + 1) % 3));
    }
}

/// Improves `nearest`, a squared distance from the point and its cell, by the cells of a tree. Ties go to the lower cell.
fn search(cells: &[u32], planes: &Planes, axis: usize, point: Vector, nearest: &mut (f64, u32)) {
    let (before, rest) = cells.split_at(cells.len() / 2);
    let Some((&cell, after)) = rest.split_first() else { return };
    let [low, high] = planes.bounds_of_cell(cell as usize).map(Vector::from);
    let way = point - point.sup(&low).inf(&high);
    if (way.norm_squared(), cell) < *nearest {
        *nearest = (way.norm_squared(), cell);
    }
    let [near, far] = if way[axis] < 0.0 { [before, after] } else { [after, before] };
    search(near, planes, (axis + 1) % 3, point, nearest);
    if way[axis] * way[axis] <= nearest.0 {
        search(far, planes, (axis + 1) % 3, point, nearest);
    }
}
