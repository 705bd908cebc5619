//! A flat region, divided by the sections of closed surfaces with its plane.
//!
//! The plane is seen along the axis w that is nearest to its normal. A facet that passes through it leaves a segment.
//! Winding numbers are counted along u from far away, so only the facets in the strip that leads up to the region
//! matter, and no point is ever tested for being inside. In the plane z = 0 the facets are edges, and the region may be
//! a stretch of a line, which is treated as the strip from z = 0 to 1 above it.

use super::blades::{AxisPlane, FacetPlane};
use super::facets::{Beam, FacetSet};
use super::polygons::sides_of;
use super::trapezoids::{Spot, Trapezoids, Windings};
use super::{Blade, Half};
use crate::Result;
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of_triangle, greater, noise_of};
use crate::numerics::double_double::Dd;

/// Where a section is taken: at a distance above the plane, and in the limit from one side of that.
pub type Station = (f64, Half);

/// A convex part of the region. Its corners are offsets from the anchor, and turn as the region does.
#[derive(Clone, Copy)]
pub struct SectionTile {
    pub windings: Windings,
    corners: [Point; 4],
    count: usize,
}

impl SectionTile {
    pub fn corners(&self) -> &[Point] {
        &self.corners[..self.count]
    }
}

/// What a facet leaves in the plane.
enum SectionTrace {
    Segment([Extended; 2]),
    /// On a line, a point, and whether the inside starts there.
    Stop(Extended, bool),
}

/// The part of a plane that leads up to a window along u.
#[derive(Clone, Copy)]
pub struct SearchStrip {
    plane: FacetPlane,
    axes: [usize; 3],
    window: Bounds,
}

impl SearchStrip {
    /// Visits the corners of at least those among the first `count` facets that come within `margin` of it.
    pub fn search(
        self,
        set: &FacetSet,
        count: u32,
        margin: f64,
        mut visit: impl FnMut([Point; 3]) -> Result<()>,
    ) -> Result<()> {
        let Self { plane, axes: [u, v, w], window: [low, high] } = self;
        let margin = margin + 8.0 * noise_of(self.window).max();
        let mut through = (Vector::from(low) + Vector::from(high)) / 2.0;
        through[w] -= plane.distance(through.into()) / plane.unit[w];
        let direction = Vector::ith(u, 1.0) - Vector::ith(w, plane.unit[u] / plane.unit[w]);
        let beam = Beam { through, direction, radius: high[v] - low[v] + margin };
        let is_in_strip =
            |[from, to]: &Bounds| (from[u] <= high[u]) & (from[v] <= high[v]) & (to[v] >= low[v]);
        let admits =
            |bounds: &Bounds, rounding: f64| is_in_strip(bounds) && plane.may_meet(bounds, margin + rounding);
        set.search(beam, admits, |facet| {
            let corners = set.corners(facet);
            let is_wanted = facet < count && is_in_strip(&bounds_of_triangle(&corners.map(Vector::from)));
            if is_wanted { visit(corners) } else { Ok(()) }
        })
    }
}

#[derive(Default)]
pub struct Section {
    pub trapezoids: Trapezoids,
    plane: FacetPlane,
    /// Whether the plane stands on a line in z = 0, and whether that runs against u.
    is_line: bool,
    is_backward: bool,
    /// u, v and w.
    axes: [usize; 3],
    anchor: Point,
    /// Along u and v it holds all that is wanted, with room to spare.
    window: Bounds,
}

impl Section {
    /// Begins with no region, for what lies within `bounds` in the plane of a facet of `dimension` corners.
    pub fn start(
        &mut self,
        plane: &FacetPlane,
        dimension: usize,
        bounds @ [low, high]: Bounds,
        anchor: Vector,
    ) {
        let (w, unit) = (plane.unit.iamax(), plane.unit);
        (self.plane, self.anchor, self.is_line) = (*plane, anchor.into(), dimension == 2);
        self.is_backward = self.is_line && (unit[w] > 0.0) != (w == 0);
        self.axes = match unit[w] > 0.0 {
            _ if self.is_line => [1 - w, 2, w],
            true => [(w + 1) % 3, (w + 2) % 3, w],
            false => [(w + 2) % 3, (w + 1) % 3, w],
        };
        let spare = (Vector::from(high) - Vector::from(low)) / 64.0 + noise_of(bounds) * 2.0;
        self.window = [(Vector::from(low) - spare).into(), (Vector::from(high) + spare).into()];
        let reach = |k: usize| greater((low[k] - anchor[k]).abs(), (high[k] - anchor[k]).abs());
        self.trapezoids.restart([reach(self.axes[0]), reach(self.axes[1])]);
    }

    /// Adds a directed side to a layer, as it is seen along w. On a line, it adds the stretch between the two ends.
    pub fn add_side(&mut self, layer: usize, ends: [Point; 2]) -> Result<()> {
        let [from, to] = ends.map(|end| end.map(Dd::from));
        if !self.is_line {
            return self.add_segment(layer, [from, to]);
        }
        self.add_stop(layer, from, true)?;
        self.add_stop(layer, to, false)
    }

    /// Adds a polygon to a layer, or on a line a segment.
    pub fn add_polygon(&mut self, layer: usize, corners: &[Point]) -> Result<()> {
        sides_of(corners).skip(usize::from(self.is_line)).try_for_each(|side| self.add_side(layer, side))
    }

    /// What leads up to the window along u.
    pub fn strip(&self) -> SearchStrip {
        SearchStrip { plane: self.plane, axes: self.axes, window: self.window }
    }

    /// Fills the layers from 1 on with the sections at `stations`, of the closed surface of the first `count` facets.
    pub fn add_sections(&mut self, set: &FacetSet, count: u32, stations: &[Station]) -> Result<()> {
        let margin = stations.iter().map(|station| station.0.abs()).fold(0.0, greater);
        self.strip().search(set, count, margin, |corners| {
            for (layer, &station) in (1..).zip(stations) {
                match self.trace(corners, station) {
                    Some(SectionTrace::Stop(stop, starts)) => self.add_stop(layer, stop, starts)?,
                    Some(SectionTrace::Segment(ends)) => self.add_segment(layer, ends)?,
                    None => {}
                }
            }
            Ok(())
        })
    }

    /// A quicker way to fill layer 1 from just below the plane, for a convex region with these `corners`. It takes only
    /// the triangles that may touch the region, and all its winding numbers are off by one constant.
    ///
    /// The segments' loose ends are outside the region. Those before it along u are led around it, by the window's edge.
    pub fn add_local_section(
        &mut self,
        triangles: impl Iterator<Item = [Point; 3]>,
        corners: impl Iterator<Item = Point> + Clone,
    ) -> Result<()> {
        let spots = corners.map(|corner| self.spot(corner.map(Dd::from)));
        let by_v = |a: &Spot, b: &Spot| a[1].total_cmp(&b[1]);
        let [low, high] = [spots.clone().min_by(by_v), spots.max_by(by_v)].map(Option::unwrap_or_default);
        let [[edge, _], [_, top]] = self.window.map(|corner| self.spot(corner.map(Dd::from)));
        for corners in triangles {
            let Some(SectionTrace::Segment(ends)) = self.trace(corners, (0.0, Half::Below)) else { continue };
            let [from, to] = ends.map(|end| self.spot(end)).map(|[u, v]| {
                let is_before = (high[0] - low[0]) * (v - low[1]) > (high[1] - low[1]) * (u - low[0]);
                [edge, if is_before { v } else { top }]
            });
            self.add_segment(1, ends)?;
            self.trapezoids.add(1, [to, from])?;
        }
        Ok(())
    }

    /// How often the first `count` triangles wind around the point just below the plane at an offset from the anchor. It
    /// must be clear of their section.
    pub fn winding_at(&self, set: &FacetSet, count: u32, offset: Vector) -> Result<i32> {
        let ([u, v, _], anchor, mut winding) = (self.axes, Vector::from(self.anchor), 0);
        let (point, blur) = (anchor + offset, (anchor.abs() + offset.abs()) * (4.0 * f64::EPSILON));
        let ray = SearchStrip { window: [(point - blur).into(), (point + blur).into()], ..self.strip() };
        ray.search(set, count, 0.0, |corners| {
            if let Some(SectionTrace::Segment(ends)) = self.trace(corners, (0.0, Half::Below)) {
                let way = |end: &Extended, k: usize| (end[k] - Dd::sum(anchor[k], offset[k])).rounded();
                let [from, to] = ends.each_ref().map(|end| [way(end, u), way(end, v)]);
                let descent = i32::from(from[1] > 0.0) - i32::from(to[1] > 0.0);
                winding +=
                    if f64::from(descent) * (from[0] * to[1] - from[1] * to[0]) > 0.0 { descent } else { 0 };
            }
            Ok(())
        })?;
        Ok(winding)
    }

    /// The tiles of the region, once its trapezoids have been overlaid.
    pub fn tiles(&self) -> impl Iterator<Item = SectionTile> + Clone {
        let base = self.plane.exact_distance(self.anchor);
        self.trapezoids.iter().map(move |(windings, spots)| self.tile(windings, spots, base))
    }

    /// `base` is the anchor's distance from the plane.
    fn tile(&self, windings: Windings, spots: [Spot; 4], base: f64) -> SectionTile {
        let ([u, v, w], unit) = (self.axes, self.plane.unit);
        let mut tile = SectionTile { windings, corners: Default::default(), count: 0 };
        for (place, [x, y]) in spots.into_iter().enumerate().take(if self.is_line { 2 } else { 4 }) {
            if place % 2 == 0 || x != spots[place - 1][0] {
                let corner = &mut tile.corners[tile.count];
                (corner[u], corner[v], corner[w]) = (x, y, -(base + unit[u] * x + unit[v] * y) / unit[w]);
                tile.count += 1;
            }
        }
        if self.is_backward {
            tile.corners.swap(0, 1);
        }
        tile
    }

    #[inline]
    fn trace(&self, corners: [Point; 3], (distance, limit): Station) -> Option<SectionTrace> {
        let (plane, corners) = (self.plane.shifted(distance), corners.map(|corner| corner.map(Dd::from)));
        let heights = [plane.height(&corners[0]), plane.height(&corners[1]), plane.height(&corners[2])];
        let is_above = heights.map(|height| height > 0.0 || (height == 0.0 && limit == Half::Below));
        let passing = |rises: bool| {
            let from = (0..3).find(|&from| is_above[from] != rises && is_above[(from + 1) % 3] == rises)?;
            let [below, above] = if rises { [from, (from + 1) % 3] } else { [(from + 1) % 3, from] };
            let in_plane = [below, above].into_iter().find(|&end| heights[end] == 0.0);
            Some(
                in_plane.map_or_else(|| plane.crossing(&corners[below], &corners[above]), |end| corners[end]),
            )
        };
        let from = passing(false)?;
        Some(if self.is_line {
            SectionTrace::Stop(from, is_above[1])
        } else {
            SectionTrace::Segment([from, passing(true)?])
        })
    }

    /// On a line, a point at which a layer starts or ends.
    fn add_stop(&mut self, layer: usize, stop: Extended, starts: bool) -> Result<()> {
        let [u, _] = self.spot(stop);
        let [bottom, top] = [[u, 0.0], [u, 1.0]];
        self.trapezoids.add(layer, if starts == self.is_backward { [bottom, top] } else { [top, bottom] })
    }

    /// What lies before the window along u is moved onto its edge, where it still counts.
    fn add_segment(&mut self, layer: usize, ends: [Extended; 2]) -> Result<()> {
        let ([u, v, _], [low, high]) = (self.axes, self.window);
        let part = |ends: [Extended; 2], axis: usize, at: f64, half: Half| {
            let blade = AxisPlane { axis, at };
            let crossing = |kept: usize| {
                let below = if half == Half::Below { kept } else { 1 - kept };
                blade.crossing(&ends[below], &ends[1 - below])
            };
            match ends.each_ref().map(|end| half.sign() * blade.height(end)) {
                [from, to] if from >= 0.0 && to >= 0.0 => Some(ends),
                [from, to] if from > 0.0 && to < 0.0 => Some([ends[0], crossing(0)]),
                [from, to] if from < 0.0 && to > 0.0 => Some([crossing(1), ends[1]]),
                _ => None,
            }
        };
        if ends.iter().all(|end| end[u].high <= low[u]) {
            return self.trapezoids.add(layer, ends.map(|end| self.spot(end)));
        }
        let within = part(ends, v, low[v], Half::Above).and_then(|ends| part(ends, v, high[v], Half::Below));
        let Some(ends) = within.and_then(|ends| part(ends, u, high[u], Half::Below)) else { return Ok(()) };
        let mut path = ends.map(|end| self.spot(end));
        if ends.iter().any(|end| end[u].high < low[u])
            && let Some(inner) = part(ends, u, low[u], Half::Above)
        {
            let outer = usize::from(ends[1][u].high < low[u]);
            let mut before = path;
            (before[1 - outer], path[outer]) = (self.spot(inner[outer]), self.spot(inner[outer]));
            self.trapezoids.add(layer, before)?;
        }
        self.trapezoids.add(layer, path)
    }

    /// The offset from the anchor of the nearest point of the window.
    #[inline]
    fn spot(&self, point: Extended) -> Spot {
        [self.axes[0], self.axes[1]].map(|k| {
            let [low, high] = self.window.map(|corner| corner[k] - self.anchor[k]);
            (point[k] - Dd::from(self.anchor[k])).rounded().clamp(low, high)
        })
    }
}
