//! The solid where the piecewise linear interpolant of values at a grid's vertices is negative: marching tetrahedra.
//!
//! Each cell is split into Kuhn's six tetrahedra around its rising diagonal, so neighbours agree on their common
//! wall. In a tetrahedron the interpolant vanishes on a triangle or on a quadrilateral. The triangles on the grid's
//! box, cut off in the same way, close the surface.

use std::collections::HashMap;

use super::planes::Planes;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::input::owned::OwnedSolid;
use crate::geometry::primitives::vector::{Point, Vector, noise_of};
use crate::{Context, Error, IndexBase, Result, Status};

/// A zero within this many rounding errors of a vertex is moved onto it. That keeps every side several times longer
/// than the 64 rounding errors within which a solid's vertices are welded.
const MERGE_WITHIN: f64 = 512.0;

/// Cells between two calls of the progress callback.
const POLL_EVERY: usize = 1 << 14;

/// Corners of a cell, by bits for x, y and z. Each has positive volume in this order.
const TETRAHEDRA: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 5, 1, 7], [0, 3, 2, 7], [0, 6, 4, 7]];

/// The faces of a tetrahedron, turning outward. Face k lacks corner k.
const FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

/// A vertex of the solid: 8 times the index of a vertex of the grid, plus the bits of the axes along which an edge
/// rises from there. No bits stand for that vertex itself.
type Site = u64;

/// `values` has one for each vertex of the grid, with x running fastest. Messages number them from `base`.
pub fn level_set_solid(
    values: &[f64],
    planes: &Planes,
    base: IndexBase,
    context: &mut Context,
) -> Result<Option<OwnedSolid>> {
    let shape @ [nx, ny, nz] = planes.shape();
    let strides = [1, nx + 1, (nx + 1) * (ny + 1)];
    if values.len() != planes.vertex_count() {
        let [x, y, z] = shape.map(|cells| cells + 1);
        fail!(
            BadArgument,
            "there are {} values for the {x} by {y} by {z} vertices of the grid",
            values.len()
        );
    }
    let reach = MERGE_WITHIN * noise_of(planes.bounds());
    let mut march = March { values, planes, strides, reach, firm: Vec::new(), doubtful: Vec::new() };
    if let Some(vertex) = values.iter().position(|value| !value.is_finite()) {
        let [i, j, k] = march.place(vertex).map(|index| index + base as usize);
        fail!(NotFinite, "the value at vertex ({i}, {j}, {k}) of the grid is {}", values[vertex]);
    }
    let mut visited = 0_usize;
    for k in 0..nz {
        for j in 0..ny {
            for i in 0..nx {
                if visited.is_multiple_of(POLL_EVERY) {
                    context.advance(0.7 * visited as f64 / planes.cell_count() as f64)?;
                }
                visited += 1;
                march.add_cell([i, j, k], shape)?;
            }
        }
    }
    march.cancel_pairs()?;
    let solid = context.stage(0.7, 1.0, |context| march.solid(context))?;
    context.advance(1.0).map(|()| solid)
}

struct March<'a> {
    values: &'a [f64],
    planes: &'a Planes,
    strides: [usize; 3],
    /// How near a vertex a zero is merged with it.
    reach: Vector,
    firm: Vec<[Site; 3]>,
    /// Triangles that may lie in a face of a tetrahedron, where another can cancel them. Their least site is first.
    doubtful: Vec<[Site; 3]>,
}

impl March<'_> {
    fn place(&self, vertex: usize) -> [usize; 3] {
        [vertex % self.strides[1], vertex % self.strides[2] / self.strides[1], vertex / self.strides[2]]
    }

    fn step(&self, bits: usize) -> usize {
        (0..3).map(|axis| (bits >> axis & 1) * self.strides[axis]).sum()
    }

    fn position(&self, vertex: usize) -> Vector {
        let place = self.place(vertex);
        Vector::from_fn(|axis, _| self.planes.along(axis)[place[axis]])
    }

    fn add_cell(&mut self, place: [usize; 3], shape: [usize; 3]) -> Result<()> {
        let first = place[0] + place[1] * self.strides[1] + place[2] * self.strides[2];
        let negative: [bool; 8] = std::array::from_fn(|corner| self.values[first + self.step(corner)] < 0.0);
        let on_box = |end: usize| {
            (0..3).fold(0, |bits, axis| bits | usize::from(place[axis] == end * (shape[axis] - 1)) << axis)
        };
        let (low_walls, high_walls) = (on_box(0), on_box(1));
        if negative == [false; 8] || (negative == [true; 8] && low_walls | high_walls == 0) {
            return Ok(());
        }
        for corners in TETRAHEDRA {
            self.add_zero_set(first, corners, &negative)?;
            for face @ [a, b, c] in FACES.map(|face| face.map(|corner| corners[corner])) {
                if !(a | b | c) & low_walls != 0 || a & b & c & high_walls != 0 {
                    self.add_cap(first, face, &negative)?;
                }
            }
        }
        Ok(())
    }

    fn add_zero_set(&mut self, first: usize, corners: [usize; 4], negative: &[bool; 8]) -> Result<()> {
        let is_negative = |corner: usize| negative[corners[corner]];
        let zero = |from: usize, to: usize| self.zero(first, corners[from], corners[to]);
        let count = (0..4).filter(|&corner| is_negative(corner)).count();
        let Some(apex) = (0..4).find(|&corner| is_negative(corner) == (count < 3)) else { return Ok(()) };
        let mut base @ [a, b, c] = FACES[apex];
        match count {
            1 => self.add_polygon(&mut [zero(apex, a), zero(apex, b), zero(apex, c)]),
            3 => self.add_polygon(&mut [zero(apex, c), zero(apex, b), zero(apex, a)]),
            _ => {
                base.rotate_left([a, b, c].into_iter().position(is_negative).unwrap_or(0));
                let [other, p, q] = base;
                self.add_polygon(&mut [zero(apex, p), zero(apex, q), zero(other, q), zero(other, p)])
            }
        }
    }

    /// Adds the negative part of a triangle on the grid's box.
    fn add_cap(&mut self, first: usize, face: [usize; 3], negative: &[bool; 8]) -> Result<()> {
        let (mut sites, mut count) = ([0; 4], 0);
        for (from, to) in [(face[2], face[0]), (face[0], face[1]), (face[1], face[2])] {
            let zero = (negative[from] != negative[to]).then(|| self.zero(first, from, to));
            for site in zero.into_iter().chain(negative[to].then(|| 8 * (first + self.step(to)) as Site)) {
                sites[count] = site;
                count += 1;
            }
        }
        self.add_polygon(&mut sites[..count])
    }

    /// Adds the fan from the least site, so that a polygon which comes twice gives the same triangles.
    fn add_polygon(&mut self, sites: &mut [Site]) -> Result<()> {
        let Some(least) = (0..sites.len()).min_by_key(|&place| sites[place]) else { return Ok(()) };
        sites.rotate_left(least);
        for side in sites[1..].windows(2) {
            let triangle @ [a, b, c] = [sites[0], side[0], side[1]];
            if a != b && b != c && c != a {
                let has_vertex = triangle.iter().any(|site| site.is_multiple_of(8));
                if has_vertex { &mut self.doubtful } else { &mut self.firm }.try_push(triangle)?;
            }
        }
        Ok(())
    }

    /// The site of the zero between two corners of a cell.
    fn zero(&self, first: usize, from: usize, to: usize) -> Site {
        let (start, bits) = (first + self.step(from & to), from ^ to);
        let edge = 8 * start as Site + bits as Site;
        let (nearer, offset) = self.locate(edge);
        if (0..3).all(|axis| offset[axis].abs() <= self.reach[axis]) { 8 * nearer as Site } else { edge }
    }

    /// The nearer end of a site's edge, and the offset from there.
    fn locate(&self, site: Site) -> (usize, Vector) {
        let start = (site / 8) as usize;
        let end = start + self.step((site % 8) as usize);
        if start == end {
            return (start, Vector::zeros());
        }
        let (near, far) =
            if self.values[start].abs() <= self.values[end].abs() { (start, end) } else { (end, start) };
        let ratio = (self.values[near] / self.values[far]).abs();
        (near, (self.position(far) - self.position(near)) * (ratio / (1.0 + ratio)))
    }

    /// Drops the sheets that have solid on both sides or on neither.
    fn cancel_pairs(&mut self) -> Result<()> {
        let unturned = |&[a, b, c]: &[Site; 3]| [a, b.min(c), b.max(c)];
        self.doubtful.sort_unstable_by_key(unturned);
        for copies in self.doubtful.chunk_by(|one, other| unturned(one) == unturned(other)) {
            let excess: i32 = copies.iter().map(|[_, b, c]| if b < c { 1 } else { -1 }).sum();
            let [a, b, c] = unturned(&copies[0]);
            if excess != 0 {
                self.firm.try_push(if excess > 0 { [a, b, c] } else { [a, c, b] })?;
            }
        }
        Ok(())
    }

    fn solid(&self, context: &mut Context) -> Result<Option<OwnedSolid>> {
        let (mut solid, mut numbers) = (OwnedSolid::default(), HashMap::new());
        solid.face_offsets.assign((0..self.firm.len() + 1).map(|face| 3 * face as i64))?;
        solid.face_vertices.make_room(3 * self.firm.len())?;
        for (batch, triangles) in self.firm.chunks(POLL_EVERY).enumerate() {
            context.advance((batch * POLL_EVERY) as f64 / self.firm.len() as f64)?;
            solid.vertices.make_room(3 * triangles.len())?;
            numbers
                .try_reserve(3 * triangles.len())
                .map_err(|_| Error::new(Status::OutOfMemory, "the working memory could not be allocated"))?;
            for &site in triangles.as_flattened() {
                let number = *numbers.entry(site).or_insert_with(|| {
                    let (vertex, offset) = self.locate(site);
                    solid.vertices.push(Point::from(self.position(vertex) + offset));
                    solid.vertices.len() as i64 - 1
                });
                solid.face_vertices.push(number);
            }
        }
        Ok((!self.firm.is_empty()).then_some(solid))
    }
}
