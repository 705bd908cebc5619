//! The triangles of all faces.

use std::ops::Range;

use crate::base::memory::Grow;
use crate::geometry::input::loops::Loops;
use crate::geometry::polygons::polygon::{Polygon, Rounding, Shape};
use crate::geometry::primitives::vector::{Point, Vector, base_and_altitude, corners_of, normal_of};
use crate::{Context, Result};

/// Where a face's triangles are.
#[derive(Clone)]
pub struct FaceTriangles {
    pub triangles: Range<u32>,
    pub shape: Shape,
}

#[derive(Default)]
pub struct Surface {
    /// Face after face, and then the slivers that seal T-junctions.
    pub triangles: Vec<[u32; 3]>,
    /// One for each face of the loops.
    pub faces: Vec<FaceTriangles>,
    /// The face of each sliver.
    pub sealed_faces: Vec<u32>,
    /// The first planar face whose sides cross: its position in the input, and the ends of the two sides.
    pub crossed: Option<(u32, [u32; 4])>,
    pub polygon: Polygon,
}

impl Surface {
    /// Cuts every face, adding apexes to the points. Faces of no area are discarded; if there were any, it
    /// returns false, and must be run again after a sweep.
    pub fn cut(&mut self, loops: &mut Loops, rounding: Rounding, context: &mut Context) -> Result<bool> {
        self.triangles.clear();
        self.faces.clear();
        self.sealed_faces.clear();
        self.crossed = None;
        self.faces.make_room(loops.faces.len())?;
        let most = |count: usize| if count == 3 { 1 } else { count };
        self.triangles.make_room(loops.faces.iter().map(|face| most(face.corners().len())).sum())?;
        loops.points.truncate(loops.names.len());
        let mut complete = true;
        for (index, face) in loops.faces.iter_mut().enumerate() {
            context.poll_at(index)?;
            let (ids, start) = (&loops.corners[face.corners()], self.triangles.len() as u32);
            if let [a, b, c] = *ids
                && is_wide(&corners_of(&loops.points, [a, b, c]), rounding.noise)
            {
                self.triangles.push([a, b, c]);
                self.faces.push(FaceTriangles { triangles: start..start + 1, shape: Shape::Planar });
                continue;
            }
            let corners = ids.iter().map(|&id| loops.points[id as usize]);
            let shape = self.polygon.classify(corners, rounding, context)?;
            let apex = loops.points.len() as u32;
            let is_fan = self.polygon.triangles().first().is_none_or(|first| first[0] as usize == ids.len());
            if shape == Shape::NoArea {
                face.discard();
                complete = false;
            } else if is_fan {
                loops.points.try_push(self.polygon.apex())?;
                let mut from = ids[ids.len() - 1];
                for &to in ids {
                    if from != to {
                        self.triangles.push([apex, from, to]);
                    }
                    from = to;
                }
            } else {
                let named =
                    self.polygon.triangles().iter().map(|places| places.map(|place| ids[place as usize]));
                self.triangles.extend(named.filter(|&[a, b, c]| a != b && b != c && c != a));
            }
            if let (Shape::Crossed([i, j]), None) = (shape, self.crossed) {
                let ends = [i, i + 1, j, j + 1].map(|place| ids[place % ids.len()]);
                self.crossed = Some((face.position, ends));
            }
            self.faces.push(FaceTriangles { triangles: start..self.triangles.len() as u32, shape });
        }
        Ok(complete)
    }

    pub fn of_face(&self, face: usize) -> &[[u32; 3]] {
        let Range { start, end } = self.faces[face].triangles;
        &self.triangles[start as usize..end as usize]
    }

    /// The triangles without the slivers.
    pub fn walls(&self) -> &[[u32; 3]] {
        &self.triangles[..self.triangles.len() - self.sealed_faces.len()]
    }

    /// The slivers, each with its face.
    pub fn seals(&self) -> impl Iterator<Item = (u32, [u32; 3])> + Clone {
        self.sealed_faces.iter().copied().zip(self.triangles[self.walls().len()..].iter().copied())
    }

    /// The width of the widest sliver along each axis, measured in the units of `tolerance` and given in the caller's.
    pub fn widest_seal(&self, points: &[Point], tolerance: Vector) -> Vector {
        let width = |&seal: &[u32; 3]| {
            let corners = corners_of(points, seal);
            base_and_altitude(&corners.map(|corner| (corner - corners[0]).component_div(&tolerance))).1.amax()
        };
        tolerance * self.triangles[self.walls().len()..].iter().map(width).fold(0.0, f64::max)
    }

    /// Reverses the triangles of the faces whose sign is negative, and removes those of the faces whose sign is 0.
    pub fn turn(&mut self, sign_of: impl Fn(usize) -> i8) {
        if self.sealed_faces.is_empty() && (0..self.faces.len()).all(|face| sign_of(face) > 0) {
            return;
        }
        let (first_seal, triangles, mut kept) = (self.walls().len(), &mut self.triangles, 0);
        let mut keep = |old: Range<u32>, sign: i8| {
            let start = kept as u32;
            for index in old.filter(|_| sign != 0) {
                let [a, b, c] = triangles[index as usize];
                triangles[kept] = if sign > 0 { [a, b, c] } else { [a, c, b] };
                kept += 1;
            }
            start..kept as u32
        };
        for (face, cut) in self.faces.iter_mut().enumerate() {
            cut.triangles = keep(cut.triangles.clone(), sign_of(face));
        }
        let mut seal = first_seal as u32;
        self.sealed_faces.retain(|&face| {
            seal += 1;
            !keep(seal - 1..seal, sign_of(face as usize)).is_empty()
        });
        self.triangles.truncate(kept);
    }
}

/// Whether a triangle is so much wider than the `noise` that it needs no closer look.
#[inline(always)]
fn is_wide(corners @ [a, b, c]: &[Vector; 3], noise: Vector) -> bool {
    normal_of(corners).abs().sum() > 16.0 * noise.sum() * ((b - a).abs() + (c - a).abs()).sum()
}
