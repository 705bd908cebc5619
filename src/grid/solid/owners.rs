//! Which facets each cell has, and which cell owns each part of the surface.
//!
//! A solver has unknowns only in cells with volume nodes, and would lose a boundary condition anywhere else. So the
//! surface in a cell that has no room for nodes is owned by the nearest cell that has.

use super::facets::ShapeFacets;
use super::hull::{Custody, Hull, SolidFacet, Trimmer};
use super::patch::{Patch, middle_of, size_of_part};
use crate::base::memory::{Grow, append};
use crate::geometry::cutting::blades::FacetPlane;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of};
use crate::grid::background::Background;
use crate::grid::planes::Planes;
use crate::grid::shape::CellState;
use crate::{Context, Result};

/// Faces in contact are at most so many rounding errors apart, unless the data are coarse.
pub const CONTACT_WITHIN: f64 = 16.0;

/// The most cells that are passed on the way to one with room. All cells around a vertex of a mesh are seldom more.
const MOST_PASSED: usize = 128;

/// A film is divided among the cells under it if that misses no more than this share of its area.
const FILM_WITHIN: f64 = 1e-6;

/// What is kept of a cut cell.
#[derive(Clone, Copy)]
pub struct CutRecord {
    pub cell: u32,
    /// Where its facets end among the `members`.
    pub end: usize,
    /// In a box, the share of the row's cross-section that is solid before this cell's surface.
    pub section: f64,
    /// `None` until somebody asks.
    pub fraction: Option<f64>,
}

/// The part of a facet of the skin in one cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SkinPart {
    /// The cell that gets its nodes.
    pub owner: u32,
    pub cell: u32,
    pub facet: u32,
    pub spread: Spread,
}

/// Which part of its facet a [`SkinPart`] is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spread {
    /// All that is in the cell.
    InCell,
    /// What is just beyond the cell's walls on the background's boundary.
    BeyondBoundary,
    /// What is in the cell, and just over its walls to the owner.
    OverOwner,
}

impl SkinPart {
    pub fn new(cell: usize, facet: u32) -> Self {
        Self { owner: cell as u32, cell: cell as u32, facet, spread: Spread::InCell }
    }
}

#[derive(Default)]
pub struct CellFacets {
    /// In the order of the cells.
    pub records: Vec<CutRecord>,
    /// The closing facets of each cut cell.
    pub members: Vec<u32>,
    /// In the order of the owners.
    pub skin: Vec<SkinPart>,
}

impl CellFacets {
    /// The record and the members of a cut cell.
    pub fn of_cell(&self, cell: usize) -> (CutRecord, &[u32]) {
        let place = self.records.partition_point(|record| (record.cell as usize) < cell);
        let start = place.checked_sub(1).map_or(0, |before| self.records[before].end);
        (self.records[place], &self.members[start..self.records[place].end])
    }

    /// The parts of the surface that a cell owns.
    pub fn skin_of(&self, cell: usize) -> &[SkinPart] {
        let [start, end] =
            [cell, cell + 1].map(|cell| self.skin.partition_point(|part| (part.owner as usize) < cell));
        &self.skin[start..end]
    }

    pub fn owners(&self) -> Result<Vec<u32>> {
        let mut owners = Vec::new();
        self.skin.chunk_by(|a, b| a.owner == b.owner).try_for_each(|own| owners.try_push(own[0].owner))?;
        Ok(owners)
    }
}

/// Calls `visit` with the parts of a facet that close a film on the walls of a cell, each with the cell under it.
pub fn parts_of_film(
    shape: &ShapeFacets,
    (background, cell, hull): (&Background, usize, &Hull),
    facet: &SolidFacet,
    trimmer: &mut Trimmer,
    mut visit: impl FnMut(&[Point], usize) -> Result<()>,
) -> Result<()> {
    for (corners, plane, wall) in hull.wall_facets() {
        let (corners, heights) = (&corners[..hull.set.dimension], [-shape.reach, -facet.slack]);
        if plane.unit.dot(&facet.plane.unit) < 0.0
            && facet.lies_along(corners, plane, shape.reach)
            && let Some(under) = background.beyond(cell, wall)
            && let Some(part) = trimmer.part_over((corners, plane), facet, heights, true)?
        {
            visit(part, under)?;
        }
    }
    Ok(())
}

/// Gives each part in a cell without room to the cells that it closes a film on. Any other goes to the first cell with
/// room that is reached from it, through the walls that are nearest to the part's middle.
pub fn find_owners_by_walls(
    shape: &ShapeFacets,
    background: &Background,
    parts: &mut Vec<SkinPart>,
    has_room: impl Fn(usize) -> bool,
    context: &mut Context,
) -> Result<()> {
    let (mut hull, mut trimmer) = (Hull::default(), Trimmer::default());
    let (mut passed, mut ahead, mut corners) = (Vec::new(), Vec::<(f64, usize)>::new(), Vec::new());
    let (mut under, mut added) = (Vec::new(), Vec::new());
    for part in parts.iter_mut().filter(|part| !has_room(part.cell as usize)) {
        context.poll()?;
        let mut cell = part.cell as usize;
        hull.load(background, cell, context)?;
        let Some(facet) = SolidFacet::of(shape, part.facet, shape.anchor_in(hull.bounds)) else { continue };
        let (mut middle, mut size, mut film) = (facet.anchor, 0.0, 0.0);
        trimmer.parts_in(&hull, &facet, Custody::Behind, context, |own, _| {
            middle = facet.anchor + middle_of(own);
            size += size_of_part(own, facet.plane.unit);
            Ok(())
        })?;
        under.clear();
        parts_of_film(shape, (background, cell, &hull), &facet, &mut trimmer, |own, other| {
            if !has_room(other) {
                return Ok(());
            }
            film += size_of_part(own, facet.plane.unit);
            if under.contains(&other) { Ok(()) } else { under.try_push(other) }
        })?;
        if part.spread == Spread::InCell && (film - size).abs() < FILM_WITHIN * size {
            part.owner = under[0] as u32;
            for &other in &under[1..] {
                part.spread = Spread::OverOwner;
                added.try_push(SkinPart { owner: other as u32, ..*part })?;
            }
            continue;
        }
        passed.clear();
        ahead.clear();
        while passed.len() < MOST_PASSED && !has_room(cell) {
            passed.try_push(cell)?;
            for wall in background.walls_of(cell) {
                let Some(other) = background.beyond(cell, wall) else { continue };
                background.read_wall(wall, &mut corners)?;
                let [low, high] = bounds_of(corners.iter().copied()).map(Vector::from);
                let plane = corners.get(..background.dimension()).and_then(FacetPlane::of);
                let across = plane.map_or(0.0, |plane| plane.distance(middle.into()).abs());
                ahead.try_push(((middle - middle.sup(&low).inf(&high)).amax().max(across), other))?;
            }
            ahead.retain(|(_, other)| !passed.contains(other));
            let Some(nearest) = ahead.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            cell = nearest.1;
        }
        if has_room(cell) {
            part.owner = cell as u32;
        }
    }
    append(parts, &added)?;
    parts.sort_unstable();
    Ok(())
}

/// The same in a Cartesian grid. It gives each part that is not in one of the `hosts` to the host nearest to its middle.
/// The hosts are the cells with room for nodes among those that the surface meets, in order.
pub fn find_owners_in_boxes(
    shape: &ShapeFacets,
    (planes, states): (&Planes, &[CellState]),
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
        let mut whole = planes
            .wide_cells_around(parts[group[0]].cell as usize)
            .filter(|&cell| states[cell] == CellState::Inside);
        whole.try_for_each(|cell| hosts.try_push(cell as u32))?;
    }
    hosts.sort_unstable();
    hosts.dedup();
    arrange(&mut hosts, planes, 0);
    let mut patch = Patch::default();
    for (index, &place) in homeless.iter().enumerate() {
        context.poll_at(index)?;
        let part = &mut parts[place];
        patch.polygons.truncate(0);
        patch.add((), shape.set.corners(part.facet), planes.bounds_of_cell(part.cell as usize))?;
        let Some(((), polygon)) = patch.polygons.iter().next() else { continue };
        let middle = patch.anchor + middle_of(polygon);
        let mut nearest = (f64::INFINITY, part.cell);
        search(&hosts, planes, 0, middle, &mut nearest);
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
