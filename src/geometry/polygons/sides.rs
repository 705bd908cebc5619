//! The sides of rings in the plane, between distinct vertices that are numbered from left to right.

use nalgebra::Vector2;

use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;

/// The ring of a piece that several sides cover.
pub const SHARED: u32 = u32::MAX;

/// Sides that overlap along one line split each other. Beyond this many splits a corner, that is refused, since
/// their number can grow like the square of the corners. Clipped polygons need about one.
const MOST_SPLITS: usize = 32;

/// A piece of one side, or of several that coincide.
#[derive(Clone, Copy)]
pub struct Segment {
    /// Its ends, of which the left has the lower number.
    pub left: u32,
    pub right: u32,
    /// How often the rings run along it to the right, less how often to the left. The winding number is greater by
    /// this above it than below. At 0 the segment is gone.
    pub jump: i32,
    pub ring: u32,
    /// The corner at which its side starts, to name it in errors.
    pub corner: u32,
}

#[derive(Default)]
pub struct Sides {
    /// The distinct points, by x and then by y.
    pub vertices: Vec<[f64; 2]>,
    pub segments: Vec<Segment>,
    /// For each split, the triangle between the segment and its two parts. It has little or no area.
    pub slivers: Vec<[u32; 3]>,
    /// For each vertex, one of the corners that lie there.
    pub corners: Vec<u32>,
    sorted: Vec<([f64; 2], u32)>,
    vertex_of_corner: Vec<u32>,
}

impl Sides {
    /// Takes the corners of all rings. The rings follow by [`Self::add_ring`].
    pub fn start(&mut self, points: impl ExactSizeIterator<Item = [f64; 2]>) -> Result<()> {
        let count = points.len();
        // Adding 0 removes negative zeros, which would sort apart.
        self.sorted
            .assign(points.enumerate().map(|(corner, point)| (point.map(|x| x + 0.0), corner as u32)))?;
        self.sorted.sort_unstable_by(|(a, i), (b, j)| {
            a[0].total_cmp(&b[0]).then_with(|| a[1].total_cmp(&b[1])).then(i.cmp(j))
        });
        self.vertex_of_corner.refill(count, 0)?;
        self.vertices.clear();
        self.corners.clear();
        for &(point, corner) in &self.sorted {
            if self.vertices.last() != Some(&point) {
                self.vertices.try_push(point)?;
                self.corners.try_push(corner)?;
            }
            self.vertex_of_corner[corner as usize] = self.vertices.len() as u32 - 1;
        }
        self.slivers.clear();
        self.segments.clear();
        self.segments.make_room(count)
    }

    /// Adds the sides between a run of corners, turned so that they go around a positive area.
    pub fn add_ring(&mut self, ring: usize, corners: std::ops::Range<usize>) -> Result<()> {
        let next = |corner: usize| if corner + 1 < corners.end { corner + 1 } else { corners.start };
        let ends = |sides: &Self, corner| [corner, next(corner)].map(|end| sides.vertex_of_corner[end]);
        let area = |corner| {
            let [from, to] = ends(self, corner);
            self.turn(self.vertex_of_corner[corners.start], from, to)
        };
        let jump = if corners.clone().map(area).sum::<f64>() < 0.0 { -1 } else { 1 };
        for corner in corners.clone() {
            let [left, right] = ends(self, corner);
            if left != right {
                self.add(Segment { left, right, jump, ring: ring as u32, corner: corner as u32 })?;
            }
        }
        Ok(())
    }

    /// Adds a side that belongs to no ring, between two corners. The region is on its left.
    pub fn add_edge(&mut self, corners: [usize; 2]) -> Result<()> {
        let [left, right] = corners.map(|corner| self.vertex_of_corner[corner]);
        let segment = Segment { left, right, jump: 1, ring: SHARED, corner: corners[0] as u32 };
        if left == right { Ok(()) } else { self.add(segment) }
    }

    /// Adds a segment whose ends may be in either order.
    fn add(&mut self, segment @ Segment { left, right, jump, .. }: Segment) -> Result<()> {
        let reversed = Segment { left: right, right: left, jump: -jump, ..segment };
        self.segments.try_push(if left < right { segment } else { reversed })
    }

    /// Leads a segment through `vertex`. The part from its left end keeps its index, and the rest is added.
    pub fn split(&mut self, index: u32, vertex: u32) -> Result<u32> {
        let whole @ Segment { left, right, jump, .. } = self.segments[index as usize];
        if self.slivers.len() > MOST_SPLITS * self.vertex_of_corner.len() {
            fail!(TooLarge, "too many sides of a polygon or face run over each other along one line");
        }
        for _ in 0..jump.abs() {
            self.slivers.try_push(if jump > 0 { [left, right, vertex] } else { [right, left, vertex] })?;
        }
        self.add(Segment { left: vertex, ..whole })?;
        self.add(Segment { right: vertex, ..whole })?;
        self.segments.swap_remove(index as usize);
        Ok(self.segments.len() as u32 - 1)
    }

    /// [`turn_of`] three vertices.
    #[inline]
    pub fn turn(&self, a: u32, b: u32, c: u32) -> f64 {
        turn_of(self.vertices[a as usize], self.vertices[b as usize], self.vertices[c as usize])
    }

    #[inline]
    pub fn way(&self, from: u32, to: u32) -> Vector2<f64> {
        Vector2::from(self.vertices[to as usize]) - Vector2::from(self.vertices[from as usize])
    }

    /// The distance of `vertex` from the segment from `a` to `b`, if the ways to it from both are shorter than the
    /// segment. Otherwise infinity.
    pub fn distance(&self, [a, b]: [u32; 2], vertex: u32) -> f64 {
        // This form keeps its digits for a vertex next to an end.
        let is_nearer = |from, to| {
            let way = self.way(from, vertex);
            way.norm_squared() < 2.0 * way.dot(&self.way(from, to))
        };
        if is_nearer(a, b) && is_nearer(b, a) {
            self.turn(a, b, vertex).abs() / self.way(a, b).norm()
        } else {
            f64::INFINITY
        }
    }

    pub fn ends(&self, index: u32) -> [u32; 2] {
        let Segment { left, right, .. } = self.segments[index as usize];
        [left, right]
    }
}

/// Twice the signed area of a triangle. Its sign is exact.
#[inline]
pub fn turn_of(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    // The exact arithmetic is slow to find this zero, which is common.
    if c == a || c == b || a == b {
        return 0.0;
    }
    let coordinates = |[x, y]: [f64; 2]| robust::Coord { x, y };
    robust::orient2d(coordinates(a), coordinates(b), coordinates(c))
}
