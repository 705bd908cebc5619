//! Checked access to the caller's faces and vertices, with errors in the caller's numbering.

use super::loops::MAX_CORNERS;
use super::polyhedron::Polyhedron;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Point, bounds_of, extent, largest_coordinate};
use crate::{Error, Result, Status};

/// Squares of coordinates and of sizes must be normal doubles.
const LARGEST_COORDINATE: f64 = 1e150;
const SMALLEST_SIZE: f64 = 1e-130;

/// Refuses a body too large or too small to compute with.
pub fn check_magnitude(bounds: Bounds) -> Result<()> {
    let (largest, size) = (largest_coordinate(bounds), extent(bounds).max());
    if largest > LARGEST_COORDINATE {
        fail!(TooLarge, "a coordinate has the magnitude {largest:e}; the limit is {LARGEST_COORDINATE:e}");
    }
    if size < SMALLEST_SIZE && size > 0.0 {
        fail!(
            TooLarge,
            "the shape is {size:e} across; the least is {SMALLEST_SIZE:e}: scale the coordinates"
        );
    }
    Ok(())
}

/// Replaces `corners` by a loop's points, without repeated neighbours, and checks its size.
pub fn collect_loop(
    points: impl ExactSizeIterator<Item = Result<Point>>,
    corners: &mut Vec<Point>,
) -> Result<()> {
    if points.len() > MAX_CORNERS {
        fail!(TooLarge, "the polygon has {} vertices; the limit is {MAX_CORNERS}", points.len());
    }
    corners.clear();
    corners.make_room(points.len())?;
    for point in points {
        corners.push(point?);
    }
    corners.dedup();
    if corners.len() > 1 && corners.first() == corners.last() {
        corners.pop();
    }
    if corners.is_empty() { Ok(()) } else { check_magnitude(bounds_of(corners.iter().copied())) }
}

impl<'a> Polyhedron<'a> {
    /// The caller's number of the first vertex, face or offset.
    pub(crate) fn base(&self) -> i64 {
        self.index_base as i64
    }

    /// The number of faces of this solid.
    #[inline]
    pub(crate) fn face_count(&self) -> usize {
        self.selection.map_or(self.face_offsets.len().saturating_sub(1), <[i64]>::len)
    }

    /// The caller's number of the solid's face at `position`.
    #[inline]
    pub(crate) fn face_number(&self, position: usize) -> u64 {
        self.selection
            .map_or(position as u64 + self.index_base as u64, |faces| faces[position].unsigned_abs())
    }

    /// The vertex numbers, not yet checked, of the face that the caller numbers `number`.
    #[inline(always)]
    pub(crate) fn face(&self, number: u64) -> Result<&'a [i64]> {
        let base = self.index_base as u64;
        let face = number.wrapping_sub(base) as usize;
        let place = |offset: i64| (offset as u64).wrapping_sub(base) as usize;
        match self.face_offsets.get(face..) {
            Some(&[start, end, ..]) => self.face_vertices.get(place(start)..place(end)),
            _ => None,
        }
        .ok_or_else(|| self.refuse_face(number))
    }

    #[cold]
    fn refuse_face(&self, number: u64) -> Error {
        let (base, stored) = (self.index_base as u64, self.face_offsets.len().saturating_sub(1));
        let message = match self.face_offsets.get(number.wrapping_sub(base) as usize..) {
            Some(&[start, end, ..]) if end < start => {
                format!("the offsets of face {number} decrease, from {start} to {end}")
            }
            Some(&[start, end, ..]) => format!(
                "face {number} has the offsets {start} and {end}, outside the {} face vertices, which are \
                 numbered from {base}",
                self.face_vertices.len()
            ),
            _ => format!("there is no face {number}: the {stored} faces are numbered from {base}"),
        };
        Error::new(Status::BadIndex, message)
    }

    /// Replaces `corners` by the checked points of the face that the caller numbers `number`.
    pub(crate) fn read_face(&self, number: u64, corners: &mut Vec<Point>) -> Result<()> {
        collect_loop(self.face(number)?.iter().map(|&vertex| self.vertex(vertex, number)), corners)
    }

    /// The point that face number `face` calls `vertex`. It has no negative zero.
    #[inline(always)]
    pub(crate) fn vertex(&self, vertex: i64, face: u64) -> Result<Point> {
        let index = (vertex as u64).wrapping_sub(self.index_base as u64);
        if index >= self.vertices.len() as u64 {
            return self.refuse_index(vertex, face);
        }
        let [x, y, z] = self.vertices.get(index as usize);
        if !(x.is_finite() & y.is_finite() & z.is_finite()) {
            return refuse_point([x, y, z], vertex, face);
        }
        Ok([x + 0.0, y + 0.0, z + 0.0])
    }

    #[cold]
    fn refuse_index(&self, vertex: i64, face: u64) -> Result<Point> {
        let (count, base) = (self.vertices.len(), self.index_base as u64);
        fail!(
            BadIndex,
            "face {face} has the vertex {vertex}, but the {count} vertices are numbered from {base}"
        )
    }
}

#[cold]
fn refuse_point([x, y, z]: Point, vertex: i64, face: u64) -> Result<Point> {
    fail!(NotFinite, "vertex {vertex}, of face {face}, is not finite: ({x:e}, {y:e}, {z:e})")
}
