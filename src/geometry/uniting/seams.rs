//! Exact convex parts become triangles in doubles that close up, edge for edge.
//!
//! Neighbouring parts divide a common line differently. Exactly, their sides on each line add up to nothing. So once all
//! are divided at the same corners they cancel in pairs, wherever rounding has put those corners. A sliver makes up for
//! each such division, as at any T-junction.

use super::exact::{ExactPoint, IntegerGrid};
use super::holes::cancel_opposites;
use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::input::table::{IndexTable, hash_of};
use crate::geometry::primitives::vector::Point;
use crate::geometry::search::effort::Effort;
use crate::geometry::solid::unfolding::is_collapsed;

const UNUSED: u32 = u32::MAX;

/// A closed surface that turns outward.
#[derive(Default)]
pub struct UnitedSurface {
    pub points: Vec<Point>,
    /// Each with the given triangle that it is a part of, or that it lies beside if it has no width.
    pub triangles: Vec<(u32, [u32; 3])>,
}

/// A side of a part.
#[derive(Clone, Copy)]
struct Seam<Line> {
    ends: [u32; 2],
    line: Line,
    triangle: u32,
}

/// The parts so far. A `Line` is whatever the caller needs to name the line of a side.
pub struct Seams<Line> {
    grid: IntegerGrid,
    /// Its points may repeat, but for the given ones.
    surface: UnitedSurface,
    /// For each given point, its place in the surface.
    places: Vec<u32>,
    /// The sides that are whole sides of given triangles, and the others.
    whole: Vec<Seam<Line>>,
    cut: Vec<Seam<Line>>,
    ring: Vec<(u32, bool, Line)>,
}

impl<Line: Copy + Ord> Seams<Line> {
    pub fn new(grid: IntegerGrid, points: usize) -> Result<Self> {
        let (places, surface) = (collect(std::iter::repeat_n(UNUSED, points))?, UnitedSurface::default());
        Ok(Self { grid, surface, places, whole: Vec::new(), cut: Vec::new(), ring: Vec::new() })
    }

    /// Takes a part of a triangle. Each corner comes with its number if it is a given point, and the line onward.
    pub fn add<'a>(
        &mut self,
        triangle: u32,
        corners: impl Iterator<Item = (&'a ExactPoint, Option<u32>, Line)>,
        is_reversed: bool,
    ) -> Result<()> {
        self.ring.clear();
        for (point, id, line) in corners {
            let mut place = id.map_or(UNUSED, |id| self.places[id as usize]);
            if place == UNUSED {
                place = self.surface.points.len() as u32;
                self.surface.points.try_push(self.grid.to_caller(point.rounded()))?;
                id.inspect(|&id| self.places[id as usize] = place);
            }
            self.ring.try_push((place, id.is_some(), line))?;
        }
        for (k, &(from, is_given, line)) in self.ring.iter().enumerate() {
            let (to, ends_given, _) = self.ring[(k + 1) % self.ring.len()];
            let ends @ [from, to] = if is_reversed { [to, from] } else { [from, to] };
            let list = if is_given && ends_given { &mut self.whole } else { &mut self.cut };
            list.try_push(Seam { ends, line, triangle })?;
            if !ends.contains(&self.ring[0].0) {
                self.surface.triangles.try_push((triangle, [self.ring[0].0, from, to]))?;
            }
        }
        Ok(())
    }

    /// Closes the surface. `name` gives a line's nearest axis, and numbers that are equal for equal lines.
    pub fn close(
        mut self,
        name: impl Fn(Line) -> (usize, [i64; 4]),
        effort: &mut Effort,
    ) -> Result<UnitedSurface> {
        cancel_opposites(&mut self.whole, |seam| ((), seam.ends));
        self.whole.iter().try_for_each(|&seam| self.cut.try_push(seam))?;
        let numbers = self.merge_points()?;
        self.cut.sort_unstable_by_key(|seam| seam.line);
        let mut named = Vec::new();
        named.make_room(self.cut.len())?;
        for own in self.cut.chunk_by(|a, b| a.line == b.line) {
            effort.spend(16)?;
            let line = name(own[0].line);
            let renamed = |seam: &Seam<Line>| Seam {
                ends: seam.ends.map(|end| numbers[end as usize]),
                line,
                triangle: seam.triangle,
            };
            named.extend(own.iter().map(renamed));
        }
        cancel_opposites(&mut named, |seam| (seam.line, seam.ends));

        let (UnitedSurface { points, triangles }, mut stops) = (&mut self.surface, Vec::new());
        for on_line in named.chunk_by(|a, b| a.line == b.line) {
            let axis = on_line[0].line.0;
            let order = |a: &u32, b: &u32| {
                points[*a as usize][axis].total_cmp(&points[*b as usize][axis]).then(a.cmp(b))
            };
            stops.clear();
            on_line.iter().flat_map(|seam| seam.ends).try_for_each(|end| stops.try_push(end))?;
            stops.sort_unstable_by(order);
            stops.dedup();
            for seam in on_line {
                let [from, to] = seam.ends.map(|end| stops.partition_point(|stop| order(stop, &end).is_lt()));
                let between = &stops[from.min(to)..=from.max(to)];
                effort.spend(between.len())?;
                for pair in between[1..].windows(2) {
                    let [a, b] = if from < to { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                    triangles.try_push((seam.triangle, [between[0], a, b]))?;
                }
            }
        }
        Ok(self.surface)
    }

    /// Makes equal points one, and returns the new number of each.
    fn merge_points(&mut self) -> Result<Vec<u32>> {
        let (UnitedSurface { points, triangles }, mut table) = (&mut self.surface, IndexTable::default());
        table.reset(points.len())?;
        let mut count = 0;
        let numbers = collect((0..points.len()).map(|old| {
            points[count] = points[old].map(|x| x + 0.0);
            let is_it = |other: usize| points[other] == points[count];
            let known = table.find_or_add(hash_of(points[count].map(f64::to_bits)), count, is_it);
            count += usize::from(known.is_none());
            known.unwrap_or(count - 1) as u32
        }))?;
        points.truncate(count);
        triangles
            .iter_mut()
            .for_each(|(_, corners)| *corners = corners.map(|corner| numbers[corner as usize]));
        triangles.retain(|&(_, corners)| !is_collapsed(corners));
        Ok(numbers)
    }
}
