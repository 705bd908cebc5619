//! The ordinary cell of a mesh, proved sound in one pass: a small surface that one point sees from inside.
//!
//! The proof has three parts. Every side of a face is met once by the reverse side, so the surface is closed. Every triangle
//! faces away from the viewpoint by more than rounding, so all rays from there cross it equally often. And one ray crosses it
//! only once. Nothing is refused or mended here: a cell without this proof goes to [`Solid`](super::Solid).

mod sums;

use std::hint::select_unpredictable;

use nalgebra::Matrix3;

pub use self::sums::FanSums;
use self::sums::{PlanePack, add_cones, least_room, whiten};
use super::input::polyhedron::Polyhedron;
use super::input::table::mix;
use super::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, largest_coordinate};
use crate::numerics::simd::{Isa, LANES, dispatch, packs};

/// The sides that leave a vertex are the bits of one word. A closed surface has under six corners of faces for each vertex.
const MOST_VERTICES: usize = 64;
const MOST_CORNERS: usize = 6 * MOST_VERTICES;
const MOST_FACES: usize = MOST_CORNERS / 3;

/// Fifth powers of sizes between this and its reciprocal neither overflow nor underflow.
const LARGEST_SIZE: f64 = 1e40;

/// A face, before it is known which way it turns.
#[derive(Clone, Copy, Default)]
struct StarFace {
    /// Where its corners end.
    end: usize,
    apex: Vector,
    /// The product of two of its diagonals.
    normal: Vector,
}

/// The last cell, with the scratch memory to load the next. Its arrays have a fixed size, since pushing to vectors took half of
/// the time.
pub struct PlainStar {
    pub bounds: Bounds,
    pub viewpoint: Vector,
    /// Of the offsets from the viewpoint.
    pub sums: FanSums,
    /// The relative change of the volume when every coordinate moves by one rounding error.
    pub rounding: f64,
    vertex_count: usize,
    point_count: usize,
    face_count: usize,
    triangle_count: usize,
    points: [Point; 256],
    corners: [u8; MOST_CORNERS],
    faces: [StarFace; MOST_FACES],
    signs: [i8; MOST_FACES],
    triangles: [[u32; 3]; MOST_CORNERS + LANES],
    planes: [PlanePack; MOST_CORNERS / LANES],
}

impl Default for PlainStar {
    fn default() -> Self {
        let (bounds, viewpoint, sums, rounding, vertex_count, point_count, face_count, triangle_count) =
            Default::default();
        Self {
            bounds,
            viewpoint,
            sums,
            rounding,
            vertex_count,
            point_count,
            face_count,
            triangle_count,
            points: [[0.0; 3]; _],
            corners: [0; _],
            faces: [StarFace::default(); _],
            signs: [0; _],
            triangles: [[0; 3]; _],
            planes: [PlanePack::default(); _],
        }
    }
}

impl PlainStar {
    /// Tells whether the proof holds. With `spares_apexes`, a planar face gets the fewer triangles from its first corner.
    pub fn load(&mut self, isa: Isa, polyhedron: &Polyhedron, spares_apexes: bool) -> bool {
        self.face_count = polyhedron.face_count();
        if !(4..=MOST_FACES).contains(&self.face_count)
            || self.read(polyhedron).is_none()
            || !self.survey()
            || !self.cut(spares_apexes)
        {
            return false;
        }
        // Idle lanes get triangles of no size.
        self.triangles[self.triangle_count..][..LANES].fill([0; 3]);
        let (viewpoint, sides, count) =
            (self.viewpoint.into(), extent(self.bounds).into(), packs(self.triangle_count));
        let (points, triangles, planes) =
            (&self.points, self.triangles.as_chunks().0, &mut self.planes[..count]);
        self.sums = dispatch!(isa, |simd| add_cones(simd, points, triangles, viewpoint, sides, planes));
        self.rounding = f64::EPSILON * largest_coordinate(self.bounds) * self.sums.area / self.sums.volume;
        self.sums.facing_away == self.triangle_count as f64 && self.sums.covers == 1.0
    }

    pub fn vertices(&self) -> &[Point] {
        &self.points[..self.vertex_count]
    }

    /// The vertices, and then the apexes of fans.
    pub fn points(&self) -> &[Point] {
        &self.points[..self.point_count]
    }

    /// Outward.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles[..self.triangle_count]
    }

    /// For each face: its outward normal, times about twice its area, and the mean of its corners.
    pub fn faces(&self) -> impl Iterator<Item = (Vector, Vector)> {
        self.faces.iter().zip(self.signs()).map(|(face, &sign)| (face.normal * f64::from(sign), face.apex))
    }

    /// For each face: 1 if it turns outward, and -1 if inward.
    pub fn signs(&self) -> &[i8] {
        &self.signs[..self.face_count]
    }

    /// From now on, the length of a vector x is that of `stretch`⁻¹ x. Returns the distance from the viewpoint to the nearest
    /// plane of a triangle.
    pub fn measure_by(&mut self, isa: Isa, stretch: &Matrix3<f64>) -> f64 {
        let planes = &mut self.planes[..packs(self.triangle_count)];
        dispatch!(isa, |simd| whiten(simd, &stretch.data.0, planes)).recip()
    }

    /// Whether points at these offsets from the viewpoint are `margin` behind every triangle's plane, and so that deep inside.
    pub fn keeps_clear(&self, isa: Isa, offsets: &[Point; 4], margin: f64) -> bool {
        let planes = &self.planes[..packs(self.triangle_count)];
        dispatch!(isa, |simd| least_room(simd, planes, offsets, margin)) > 0.0
    }

    /// Numbers the vertices, and reads them.
    fn read(&mut self, polyhedron: &Polyhedron) -> Option<()> {
        // A hash table from the caller's numbers to ours.
        let (mut slots, mut names, mut count, mut end) = ([u8::MAX; 256], [0; MOST_VERTICES + 1], 0, 0);
        for (position, stored) in self.faces[..self.face_count].iter_mut().enumerate() {
            let face =
                polyhedron.face(polyhedron.face_number(position)).ok().filter(|face| face.len() >= 3)?;
            for (corner, &name) in self.corners.get_mut(end..end + face.len())?.iter_mut().zip(face) {
                let mut slot = (mix(0, name as u64) >> 56) as u8;
                // Whether the vertex is new cannot be predicted, so its name is stored either way.
                *names.get_mut(usize::from(count))? = name;
                *corner = slots[usize::from(slot)].min(count);
                while names[usize::from(*corner)] != name {
                    slot = slot.wrapping_add(1);
                    *corner = slots[usize::from(slot)].min(count);
                }
                slots[usize::from(slot)] = *corner;
                count += u8::from(*corner == count);
            }
            end += face.len();
            stored.end = end;
        }
        self.vertex_count = Some(count.into()).filter(|&count| count <= MOST_VERTICES)?;
        for (point, &name) in self.points.iter_mut().zip(&names[..self.vertex_count]) {
            *point = polyhedron.vertex(name, 0).ok()?;
        }
        Some(())
    }

    /// Finds the faces' apexes, the viewpoint and the bounds. False if the sizes are extreme.
    fn survey(&mut self) -> bool {
        let (mut start, mut total, mut weighted) = (0, 0.0, Vector::zeros());
        let point = |id: u8| Vector::from(self.points[usize::from(id)]);
        for StarFace { end, apex, normal } in &mut self.faces[..self.face_count] {
            let own = &self.corners[std::mem::replace(&mut start, *end)..*end];
            let (first, at) = (point(own[0]), |quarters: usize| point(own[quarters * own.len() / 4]));
            let sum = own[1..].iter().fold(Vector::zeros(), |sum, &id| sum + (point(id) - first));
            (*apex, *normal) = (first + sum / own.len() as f64, (at(2) - first).cross(&(at(3) - at(1))));
            // Weighted by size, the mean of the apexes is near the centroid.
            let size = normal.abs().sum();
            (total, weighted) = (total + size, weighted + (*apex - point(0)) * size);
        }
        self.viewpoint = Vector::from(self.points[0]) + weighted / total;
        self.bounds = bounds_of(self.vertices().iter().copied());
        largest_coordinate(self.bounds) < LARGEST_SIZE && extent(self.bounds).min() > 1.0 / LARGEST_SIZE
    }

    /// Turns each face away from the viewpoint and cuts it into triangles. Tells whether the faces then close up.
    fn cut(&mut self, spares_apexes: bool) -> bool {
        let Self { points, corners, faces, triangles, signs, .. } = self;
        // Each axis has its own rounding, so that a thin layer keeps the warp of its faces.
        let [low, high] = self.bounds.map(Vector::from);
        let noise = (high - low).sup(&high).sup(&-low) * f64::EPSILON;
        let (mut start, mut top, mut count) = (0, self.vertex_count, 0);
        // For each vertex, the far ends of the sides that leave it, and of those that reach it.
        let (mut leaving, mut reaching, mut repeated) = ([0_u64; MOST_VERTICES], [0_u64; MOST_VERTICES], 0);
        for (&StarFace { end, apex, normal }, sign) in faces[..self.face_count].iter().zip(signs) {
            let own = &corners[std::mem::replace(&mut start, end)..end];
            let is_outward = normal.dot(&(apex - self.viewpoint)) > 0.0;
            *sign = if is_outward { 1 } else { -1 };
            let is_level = |&id: &u8| {
                normal.dot(&(Vector::from(points[usize::from(id)]) - apex)).abs() < normal.abs().dot(&noise)
            };
            let is_fan = own.len() > 3 && !(spares_apexes && own.iter().all(is_level));
            let hub = if is_fan { top } else { own[0].into() };
            points[top] = apex.into();
            top += usize::from(is_fan);
            let mut last = usize::from(own[own.len() - 1]) % MOST_VERTICES;
            for next in own.iter().map(|&id| usize::from(id) % MOST_VERTICES) {
                let swap = select_unpredictable(is_outward, 0, last ^ next);
                let (from, to) = ((last ^ swap) % MOST_VERTICES, (next ^ swap) % MOST_VERTICES);
                // A side of no length may be that of a face of no area, which must get no sign.
                repeated |= (leaving[from] & (1 << to)) | u64::from(from == to);
                leaving[from] |= 1 << to;
                reaching[to] |= 1 << from;
                // The two sides at a hub that is a corner have no triangle.
                triangles[count] = [hub as u32, from as u32, to as u32];
                count += usize::from((from != hub) & (to != hub));
                last = next;
            }
        }
        (self.point_count, self.triangle_count) = (top, count);
        repeated == 0 && leaving[..self.vertex_count] == reaching[..self.vertex_count]
    }
}
