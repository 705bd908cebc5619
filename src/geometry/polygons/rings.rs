//! A polygon that is given by its edges: those joined into closed rings, and the side of each edge that it lies on.
//!
//! The polygon is what the edges enclose by the even-odd rule, so an edge that is listed twice cancels. Where more than two
//! edges meet, each is joined to its neighbour by angle, and a ring that comes back to a point is cut there. Rings
//! then touch, but do not cross.

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::input::access::check_magnitude;
use crate::geometry::primitives::vector::{Point, bounds_of, extent, noise_of};
use crate::{Polyhedron, Result};

type PlanePoint = [f64; 2];

const UNVISITED: usize = usize::MAX;

/// Where a ring's nesting is tested: this share of its mean width inside its longest side.
const PROBE_DEPTH: f64 = 1e-4;

/// The rings' areas and that of the triangles differ by more than this share of the rings' boxes only if the two
/// disagree on what is inside.
const AREAS_AGREE_WITHIN: f64 = 1e-6;

/// The rings of the last polygon, and scratch memory. An "end" is 2 e for the start of the polygon's e-th edge, and 2 e + 1
/// for its finish.
#[derive(Default)]
pub struct Rings {
    /// The corners of all rings, one ring after another.
    pub corners: Vec<PlanePoint>,
    /// Where each ring stops among the corners.
    pub stops: Vec<usize>,
    /// After [`Self::orient`], for each edge: 1 if the polygon lies to its left, -1 if to its right, and 0 if the edge does not count.
    pub signs: Vec<i8>,
    /// For each corner, the end by which its ring leaves it.
    exits: Vec<usize>,
    points: Vec<PlanePoint>,
    /// The ends, sorted by their points.
    sorted: Vec<usize>,
    /// For each end, the one that it is joined to, and the first of `sorted` at its point.
    joins: Vec<(usize, usize)>,
    /// The ends by which the open ring has left its corners.
    path: Vec<usize>,
    /// For each point, its place in `path`.
    places: Vec<usize>,
}

impl Rings {
    /// Reads the edges. It does not look for those that cross.
    pub fn trace(&mut self, edges: &Polyhedron) -> Result<()> {
        self.points.clear();
        self.points.make_room(2 * edges.face_count())?;
        for position in 0..edges.face_count() {
            self.points.extend(edges.segment(edges.face_number(position))?.map(|[x, y, _]| [x, y]));
        }
        if let Some(end) = self.join()? {
            let vertex = vertex_at(edges, end);
            fail!(OpenSurface, "its edges do not close: an odd number of them meet at vertex {vertex}");
        }
        self.walk()?;
        if self.stops.is_empty() {
            fail!(
                NoVolume,
                "it has no area: none of its edges has a length, or they cancel in pairs; for a ring that is given twice, set fill to union"
            );
        }
        Ok(())
    }

    /// The ends of the edges that were last read, also if they were refused for not closing.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = [Point; 2]> {
        self.points.chunks(2).map(|ends| [0, 1].map(|end| [ends[end][0], ends[end][1], 0.0]))
    }

    /// The caller's numbers for the corners, after [`Self::trace`] with the same edges.
    #[cfg_attr(not(feature = "files"), allow(dead_code))]
    pub fn vertices(&self, edges: &Polyhedron) -> impl Iterator<Item = i64> {
        self.exits.iter().map(move |&end| vertex_at(edges, end))
    }

    /// Whether the polygon lies to the right of the ring that has this corner, by the `signs` of the edges.
    #[cfg_attr(not(feature = "files"), allow(dead_code))]
    pub fn runs_backward(&self, corner: usize, signs: &[i8]) -> bool {
        let exit = self.exits[corner];
        signs[exit / 2] == if exit.is_multiple_of(2) { -1 } else { 1 }
    }

    /// Pairs up the ends at each point. Returns an end that is left over, if any.
    fn join(&mut self) -> Result<Option<usize>> {
        let Self { points, sorted, joins, signs, .. } = self;
        // No coordinate is NaN or a negative zero, so equal points have equal bits.
        let key = |end: usize| (points[end].map(f64::to_bits), points[end ^ 1].map(f64::to_bits));
        signs.assign(points.chunks(2).map(|edge| i8::from(edge[0] != edge[1])))?;
        sorted.assign(0..points.len())?;
        sorted.sort_unstable_by_key(|&end| (key(end), end));
        for copies in sorted.chunk_by(|&a, &b| key(a) == key(b)) {
            copies[copies.len() % 2..].iter().for_each(|end| signs[end / 2] = 0);
        }
        sorted.retain(|end| signs[end / 2] != 0);
        joins.refill(points.len(), (UNVISITED, 0))?;
        for ends in sorted.chunk_by_mut(|&a, &b| points[a] == points[b]) {
            if ends.len() % 2 == 1 {
                return Ok(Some(ends[0]));
            }
            if ends.len() > 2 {
                let angle = |end: usize| {
                    (points[end ^ 1][1] - points[end][1]).atan2(points[end ^ 1][0] - points[end][0])
                };
                ends.sort_unstable_by(|&a, &b| angle(a).total_cmp(&angle(b)));
                // Two edges that leave along each other cancel as far as they overlap, and no order by angle keeps their
                // rings from crossing. So they are joined to each other.
                let (mut paired, mut place) = (0, 0);
                while place + 1 < ends.len() {
                    if angle(ends[place]) == angle(ends[place + 1]) {
                        ends[paired..place + 2].rotate_right(2);
                        (paired, place) = (paired + 2, place + 1);
                    }
                    place += 1;
                }
            }
            (0..ends.len()).for_each(|place| joins[ends[place]] = (ends[place ^ 1], ends[0]));
        }
        Ok(None)
    }

    /// Follows the joins from each edge that is in no ring yet.
    fn walk(&mut self) -> Result<()> {
        let Self { corners, stops, exits, points, joins, path, places, .. } = self;
        stops.clear();
        exits.clear();
        exits.make_room(points.len() / 2)?;
        places.refill(points.len(), UNVISITED)?;
        path.clear();
        for first in (0..points.len()).step_by(2) {
            // Toward the next edge of the list, so that a polygon keeps the order of its vertices.
            let mut exit = first + usize::from(joins[first].0 / 2 == first / 2 + 1);
            while joins[exit].0 != UNVISITED {
                places[joins[exit].1] = path.len();
                path.try_push(exit)?;
                let (next, point) = joins[exit ^ 1];
                (joins[exit].0, joins[exit ^ 1].0) = (UNVISITED, UNVISITED);
                if let start @ ..UNVISITED = places[point] {
                    path[start..].iter().for_each(|&end| places[joins[end].1] = UNVISITED);
                    exits.extend(path.drain(start..));
                    stops.try_push(exits.len())?;
                }
                exit = next;
            }
        }
        corners.assign(exits.iter().map(|&end| points[end]))
    }

    /// Finds the signs, by the polygon's inside test if there are several rings, and checks them against its `area`.
    pub fn orient(&mut self, area: f64, mut contains: impl FnMut(Point) -> Result<bool>) -> Result<()> {
        let (mut start, mut excess, mut allowed) = (0, -2.0 * area, 0.0);
        for &stop in &self.stops {
            let ring = &self.corners[start..stop];
            let doubled_area: f64 = sides_of(ring).map(|[a, b]| cross(ring[0], a, b)).sum();
            let is_hole = self.stops.len() > 1 && !contains(point_inside(ring, doubled_area))?;
            for &end in &self.exits[start..stop] {
                self.signs[end / 2] =
                    if ((doubled_area > 0.0) != is_hole) == end.is_multiple_of(2) { 1 } else { -1 };
            }
            let bounds = bounds_of(ring.iter().map(|&[x, y]| [x, y, 0.0]));
            let size = extent(bounds).max();
            allowed += (AREAS_AGREE_WITHIN * size + noise_of(bounds).max() * ring.len() as f64) * size;
            excess += if is_hole { -doubled_area.abs() } else { doubled_area.abs() };
            start = stop;
        }
        if excess.abs() > 2.0 * allowed {
            fail!(SelfIntersection, "its rings touch along their edges, so that its inside is in doubt");
        }
        Ok(())
    }
}

impl Polyhedron<'_> {
    /// The checked ends of the face that the caller numbers `number`, in the plane.
    pub(crate) fn segment(&self, number: u64) -> Result<[Point; 2]> {
        let &[first, second] = self.face(number)? else {
            let count = self.face(number)?.len();
            fail!(
                BadArgument,
                "face {number} has {count} vertices; in the plane, a face is an edge and has 2"
            );
        };
        let end = |vertex| match self.vertex(vertex, number)? {
            [x, y, 0.0] => Ok([x, y, 0.0]),
            [.., z] => fail!(BadArgument, "vertex {vertex} has z = {z:e}; a mesh in the plane has z = 0"),
        };
        let ends = [end(first)?, end(second)?];
        check_magnitude(bounds_of(ends))?;
        Ok(ends)
    }
}

fn vertex_at(edges: &Polyhedron, end: usize) -> i64 {
    edges.face(edges.face_number(end / 2)).map_or(-1, |edge| edge[end % 2])
}

/// Twice the signed area of a triangle.
fn cross(origin: PlanePoint, a: PlanePoint, b: PlanePoint) -> f64 {
    (a[0] - origin[0]) * (b[1] - origin[1]) - (a[1] - origin[1]) * (b[0] - origin[0])
}

/// A point of the ring itself might lie on another ring that touches it.
fn point_inside(ring: &[PlanePoint], doubled_area: f64) -> Point {
    let length = |[a, b]: [PlanePoint; 2]| (b[0] - a[0]).hypot(b[1] - a[1]);
    let longest @ [a, b] =
        sides_of(ring).max_by(|&x, &y| length(x).total_cmp(&length(y))).unwrap_or_default();
    let depth = PROBE_DEPTH * doubled_area / sides_of(ring).map(length).sum::<f64>() / length(longest);
    [a[0].midpoint(b[0]) - depth * (b[1] - a[1]), a[1].midpoint(b[1]) + depth * (b[0] - a[0]), 0.0]
}
