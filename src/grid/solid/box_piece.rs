//! The piece in a box of a Cartesian grid. No edges are joined into loops.
//!
//! The surface within the cell ends at segments on the cell's six walls. On each wall, those segments and some
//! stretches of the wall's rim bound a cap, which is the fan of signed triangles from any point to all of them.
//! Going round the rim, the number of times that it counts changes by one wherever a segment ends. That leaves one
//! whole number for each wall. On the first wall it follows from the cap's area, which the sweep along the row of
//! cells knows; and on each other wall from an edge of the cell, along which two caps must cancel. Both numbers are
//! found by rounding to a whole number, so no decision hangs on a rounding error.

use super::facets::ShapeFacets;
use super::patch::Patch;
use super::piece::Piece;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::grid::shape::CellState;
use crate::{Context, Result, Side};

/// A count that is farther than this from a whole number shows that the surface is not closed.
const WHOLE_WITHIN: f64 = 1e-6;

/// The order in which walls are capped, each with the side of its rim that it shares with an earlier one.
/// Wall 2 axis is the low one across that axis, and the next the high one.
const CAPPING_ORDER: [(usize, Option<usize>); 6] =
    [(0, None), (2, Some(3)), (3, Some(0)), (4, Some(0)), (5, Some(3)), (1, Some(0))];

/// A directed segment, and how many times it counts.
#[derive(Clone, Copy)]
struct CapSide {
    ends: [Point; 2],
    count: i32,
}

/// A point of a wall's rim, after which the rim counts `step` more times.
#[derive(Clone, Copy)]
struct Stop {
    side: usize,
    /// Grows along the side.
    place: f64,
    point: Point,
    step: i32,
}

#[derive(Default)]
pub struct BoxCutter {
    /// The solid's surface in the cell, and the cell's box, less the anchor.
    patch: Patch<()>,
    cell: Bounds,
    /// For each wall, the sides of its cap that are not along its rim.
    cuts: [Vec<CapSide>; 6],
    stops: Vec<Stop>,
    /// For each of the cell's 12 edges, the signed length of the triangles' sides along it, over its own.
    uncancelled: [f64; 12],
}

impl BoxCutter {
    /// Takes the parts of some triangles in a cell, turned away from a side.
    pub fn clip(
        &mut self,
        shape: &ShapeFacets,
        triangles: impl Iterator<Item = u32>,
        side: Side,
        cell: Bounds,
        context: &mut Context,
    ) -> Result<()> {
        self.patch.polygons.truncate(0);
        for (index, [a, b, c]) in triangles.map(|triangle| shape.set.corners(triangle)).enumerate() {
            context.poll_at(index)?;
            self.patch.add((), if side == Side::Inside { [a, b, c] } else { [a, c, b] }, cell)?;
        }
        self.cell = cell.map(|corner| (Vector::from(corner) - self.patch.anchor).into());
        Ok(())
    }

    /// The share of the cell's cross-section that the solid gains along x, as it passes those parts.
    pub fn gain(&self) -> f64 {
        self.patch.polygons.iter().map(|((), polygon)| gain_of(polygon, self.cell)).sum()
    }

    /// Closes the parts by caps. `section` is the share of the cell's cross-section that the solid takes up before them,
    /// along x. Unless the cell is cut, the piece is left empty.
    pub fn close(&mut self, mut section: f64, piece: &mut Piece, context: &mut Context) -> Result<CellState> {
        piece.restart(self.patch.anchor);
        self.cuts.iter_mut().for_each(Vec::clear);
        self.uncancelled = [0.0; 12];
        let polygons = std::mem::take(&mut self.patch.polygons);
        for (index, ((), polygon)) in polygons.iter().enumerate() {
            context.poll_at(index)?;
            // The cap stands in for a polygon that lies in its wall.
            match walls_holding(polygon, self.cell) {
                0 => self.note_sides(polygon).and_then(|()| piece.add_fan(polygon, 1))?,
                1 => section += gain_of(polygon, self.cell),
                _ => {}
            }
        }
        self.patch.polygons = polygons;
        if piece.triangles.is_empty() {
            piece.finish();
            return Ok(CellState::of_whole_cell(section));
        }
        for (wall, shared_side) in CAPPING_ORDER {
            self.add_cap(&Wall::new(self.cell, wall), shared_side, section, piece)?;
        }
        self.uncancelled.iter().try_for_each(|&length| ensure_closed(length.abs() < WHOLE_WITHIN))?;
        piece.finish();
        Ok(CellState::Cut)
    }

    fn note_sides(&mut self, polygon: &[Point]) -> Result<()> {
        for [from, to] in sides_of(polygon) {
            let walls = walls_holding(&[from, to], self.cell);
            match walls.count_ones() {
                _ if from == to => {}
                0 => {}
                1 => self.cuts[walls.trailing_zeros() as usize]
                    .try_push(CapSide { ends: [to, from], count: 1 })?,
                _ => self.add_along_edge(CapSide { ends: [from, to], count: 1 }),
            }
        }
        Ok(())
    }

    fn add_along_edge(&mut self, segment: CapSide) {
        let (edge, length) = along_edge(self.cell, segment.ends);
        self.uncancelled[edge] += f64::from(segment.count) * length;
    }

    fn add_cap(
        &mut self,
        wall: &Wall,
        shared_side: Option<usize>,
        section: f64,
        piece: &mut Piece,
    ) -> Result<()> {
        let mut outline = std::mem::take(&mut self.cuts[wall.number]);
        let cut_count = outline.len();
        self.add_rim(wall, &mut outline)?;
        let laps = match shared_side {
            None => section - outline.iter().map(|side| wall.area(wall.corners[0], side)).sum::<f64>(),
            Some(side) => {
                let (edge, direction) = along_edge(wall.bounds, wall.side(side));
                let own =
                    outline[cut_count..].iter().map(|rim| (along_edge(wall.bounds, rim.ends), rim.count));
                let own = own
                    .filter(|((on, _), _)| *on == edge)
                    .map(|((_, length), count)| length * f64::from(count));
                -(self.uncancelled[edge] + own.sum::<f64>()) * direction
            }
        };
        let whole = laps.round();
        ensure_closed((laps - whole).abs() < WHOLE_WITHIN)?;
        for stretch in &mut outline[cut_count..] {
            stretch.count += whole as i32;
            self.add_along_edge(*stretch);
        }
        outline.retain(|side| side.count != 0);
        if let Some(apex) = wall.best_apex(&outline) {
            for side in &outline {
                let [from, to] = side.ends;
                // A triangle that lies along the rim has no area.
                if wall.side_holding([apex, from, to]).is_none() {
                    piece.add_fan(&[apex, from, to], side.count)?;
                }
            }
        }
        self.cuts[wall.number] = outline;
        Ok(())
    }

    /// Appends the stretches of the rim that close the `outline`, but for a whole number of laps.
    fn add_rim(&mut self, wall: &Wall, outline: &mut Vec<CapSide>) -> Result<()> {
        self.stops.clear();
        self.stops.make_room(2 * outline.len() + 4)?;
        let ends = outline.iter().flat_map(|cut| [(cut.ends[0], -1), (cut.ends[1], 1)]);
        let corners = wall.corners.map(|corner| (corner, 0));
        self.stops.extend(ends.chain(corners).filter_map(|(point, step)| wall.stop(point, step)));
        self.stops.sort_unstable_by(|a, b| a.side.cmp(&b.side).then(a.place.total_cmp(&b.place)));
        outline.make_room(self.stops.len())?;
        let mut count = 0;
        for (stop, next) in self.stops.iter().zip(self.stops.iter().cycle().skip(1)) {
            count += stop.step;
            if stop.point != next.point {
                outline.push(CapSide { ends: [stop.point, next.point], count });
            }
        }
        ensure_closed(count == 0)
    }
}

/// [`BoxCutter::gain`] for one polygon.
fn gain_of(polygon: &[Point], [low, high]: Bounds) -> f64 {
    let spoke = |corner: &Point| [1, 2].map(|k| (corner[k] - polygon[0][k]) / (high[k] - low[k]));
    let doubled = |[a, b]: [[f64; 2]; 2]| a[1] * b[0] - a[0] * b[1];
    polygon[1..].windows(2).map(|side| doubled([spoke(&side[0]), spoke(&side[1])])).sum::<f64>() / 2.0
}

/// The walls of a cell that hold all these points, as bits.
fn walls_holding(points: &[Point], cell: Bounds) -> u8 {
    let walls_at = |point: &Point| {
        (0..6).fold(0, |bits, wall| bits | u8::from(point[wall / 2] == cell[wall % 2][wall / 2]) << wall)
    };
    points.iter().fold(u8::MAX, |bits, point| bits & walls_at(point))
}

fn ensure_closed(is_closed: bool) -> Result<()> {
    if !is_closed {
        fail!(OpenSurface, "the surface does not close up where it leaves the cell");
    }
    Ok(())
}

/// The edge of the box that a segment lies along, and the segment's signed length over the edge's.
fn along_edge([low, high]: Bounds, [from, to]: [Point; 2]) -> (usize, f64) {
    let axis = (0..2).find(|&axis| from[axis] != to[axis]).unwrap_or(2);
    let is_high = |step: usize| usize::from(from[(axis + step) % 3] == high[(axis + step) % 3]);
    (4 * axis + 2 * is_high(1) + is_high(2), (to[axis] - from[axis]) / (high[axis] - low[axis]))
}

/// One of the six sides of the cell.
struct Wall {
    number: usize,
    bounds: Bounds,
    /// The axes in the wall, such that the first turns toward the second anticlockwise, seen from outside.
    axes: [usize; 2],
    /// Anticlockwise from the lowest. Side k of the rim starts at corner k.
    corners: [Point; 4],
}

impl Wall {
    fn new(bounds: Bounds, number: usize) -> Self {
        let (axis, end) = (number / 2, number % 2);
        let axes = [(axis + 2 - end) % 3, (axis + 1 + end) % 3];
        let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[u, v]: [usize; 2]| {
            let mut corner = bounds[end];
            [corner[axes[0]], corner[axes[1]]] = [bounds[u][axes[0]], bounds[v][axes[1]]];
            corner
        });
        Self { number, bounds, axes, corners }
    }

    fn side(&self, side: usize) -> [Point; 2] {
        [self.corners[side], self.corners[(side + 1) % 4]]
    }

    /// The first side of the rim that holds all these points of the wall.
    fn side_holding<const COUNT: usize>(&self, points: [Point; COUNT]) -> Option<usize> {
        let across = |side: usize| self.axes[1 - side % 2];
        (0..4)
            .find(|&side| points.iter().all(|point| point[across(side)] == self.corners[side][across(side)]))
    }

    /// `None` for a point that is not on the rim.
    fn stop(&self, point: Point, step: i32) -> Option<Stop> {
        let side = self.side_holding([point])?;
        let along = point[self.axes[side % 2]];
        // Adding zero makes the two zeros equal in the order of bits.
        Some(Stop { side, place: if side < 2 { along } else { -along } + 0.0, point, step })
    }

    /// The signed area between an apex and a segment, over the wall's.
    fn area(&self, apex: Point, segment: &CapSide) -> f64 {
        let [low, high] = self.bounds;
        let [a, b] = segment.ends.map(|end| self.axes.map(|k| (end[k] - apex[k]) / (high[k] - low[k])));
        f64::from(segment.count) * (a[0] * b[1] - a[1] * b[0]) / 2.0
    }

    /// Among a few points of the outline, the one whose fan cancels least. Those on the rim, which come last, usually
    /// see the whole cap.
    fn best_apex(&self, outline: &[CapSide]) -> Option<Point> {
        let mut best = (f64::INFINITY, None);
        for apex in outline.iter().rev().take(6).map(|side| side.ends[0]) {
            let cancelled: f64 = outline.iter().map(|side| (-self.area(apex, side)).max(0.0)).sum();
            if cancelled < best.0 {
                best = (cancelled, Some(apex));
            }
            if cancelled == 0.0 {
                break;
            }
        }
        best.1
    }
}
