//! The solid where the piecewise linear interpolant of values at a grid's vertices is negative: marching tetrahedra.
//!
//! Each cell is split into Kuhn's six tetrahedra around its rising diagonal, so neighbours agree on their common
//! wall. In a tetrahedron the interpolant vanishes on a triangle or on a quadrilateral. The triangles on the grid's
//! box, cut off in the same way, close the surface.

use std::collections::HashMap;

use super::vertex_values::VertexValues;
use crate::base::context::POLL_EVERY;
use crate::base::memory::Grow;
use crate::geometry::input::owned::OwnedSolid;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::grid::planes::Planes;
use crate::{Context, Error, Result, Status};

/// Corners of a cell, by bits for x, y and z. Each has positive volume in this order.
const TETRAHEDRA: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 5, 1, 7], [0, 3, 2, 7], [0, 6, 4, 7]];

/// The faces of a tetrahedron, turning outward. Face k lacks corner k.
const FACES: [[usize; 3]; 4] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];

/// A vertex of the solid: 8 times the index of a vertex of the grid, plus the bits of the axes along which an edge
/// rises from there. No bits stand for that vertex itself.
type Site = u64;

/// `values` has one for each vertex of the grid, with x running fastest.
pub fn level_set_solid(values: &[f64], planes: &Planes, context: &mut Context) -> Result<Option<OwnedSolid>> {
    let shape @ [nx, ny, nz] = planes.shape();
    let mut march =
        March { grid: VertexValues::new(values, planes, context)?, firm: Vec::new(), doubtful: Vec::new() };
    let mut visited = 0_usize;
    for k in 0..nz {
        for j in 0..ny {
            for i in 0..nx {
                if visited.is_multiple_of(POLL_EVERY) {
                    context.advance(0.7 * visited as f64 / planes.cell_count() as f64)?;
                }
                visited += 1;
                march.add_cell([i, j, k], shape, context)?;
            }
        }
    }
    march.cancel_pairs()?;
    let solid = context.stage(0.7, 1.0, |context| march.solid(context))?;
    context.advance(1.0).map(|()| solid)
}

struct March<'a> {
    grid: VertexValues<'a>,
    firm: Vec<[Site; 3]>,
    /// Triangles that may lie in a face of a tetrahedron, where another can cancel them. Their least site is first.
    doubtful: Vec<[Site; 3]>,
}

impl March<'_> {
    fn add_cell(&mut self, place: [usize; 3], shape: [usize; 3], context: &mut Context) -> Result<()> {
        let first = self.grid.vertex_at(place);
        let values = self.grid.of_cell(first);
        let negative = values.map(|value| value < 0.0);
        // Every tetrahedron has the cell's first and last corners.
        if values[0] == 0.0 && values[7] == 0.0 && self.grid.holds_zeros(first, context)? {
            for corners in
                TETRAHEDRA.into_iter().filter(|own| own.iter().all(|&corner| values[corner] == 0.0))
            {
                let sites = corners.map(|corner| 8 * (first + self.grid.step(corner)) as Site);
                FACES
                    .into_iter()
                    .try_for_each(|face| self.add_polygon(&mut face.map(|corner| sites[corner])))?;
            }
        }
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
            for site in zero.into_iter().chain(negative[to].then(|| 8 * (first + self.grid.step(to)) as Site))
            {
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
        let (start, bits) = (first + self.grid.step(from & to), from ^ to);
        let edge = 8 * start as Site + bits as Site;
        let (nearer, offset) = self.locate(edge);
        if (0..3).all(|axis| offset[axis].abs() <= self.grid.reach[axis]) { 8 * nearer as Site } else { edge }
    }

    /// The nearer end of a site's edge, and the offset from there.
    fn locate(&self, site: Site) -> (usize, Vector) {
        let start = (site / 8) as usize;
        let end = start + self.grid.step((site % 8) as usize);
        if start == end {
            return (start, Vector::zeros());
        }
        let (near, far) = if self.grid.values[start].abs() <= self.grid.values[end].abs() {
            (start, end)
        } else {
            (end, start)
        };
        // Between two infinite values the zero is midway, since the minimum passes over a NaN.
        let ratio = (self.grid.values[near] / self.grid.values[far]).abs().min(1.0);
        (near, (self.grid.position(far) - self.grid.position(near)) * (ratio / (1.0 + ratio)))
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
                    solid.vertices.push(Point::from(self.grid.position(vertex) + offset));
                    solid.vertices.len() as i64 - 1
                });
                solid.face_vertices.push(number);
            }
        }
        Ok((!self.firm.is_empty()).then_some(solid))
    }
}
