//! The triangles of all faces.

use std::ops::Range;

use crate::base::memory::Grow;
use crate::geometry::input::loops::Loops;
use crate::geometry::polygons::polygon::{Contour, Rounding, Shape};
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
    /// The first so many slivers are wider than rounding, and count as walls.
    wide_seals: usize,
    /// The first planar face whose sides cross: its position in the input, and the ends of the two sides.
    pub crossed: Option<(u32, [u32; 4])>,
    pub polygon: Contour,
}

impl Surface {
    /// Cuts every face, adding apexes to the points. Faces of no area are discarded; if there were any, it
    /// returns false, and must be run again after a sweep. The sides of a planar face may cross by `uncertainty`.
    pub fn cut(
        &mut self,
        loops: &mut Loops,
        rounding: Rounding,
        uncertainty: f64,
        context: &mut Context,
    ) -> Result<bool> {
        self.triangles.clear();
        self.faces.clear();
        self.sealed_faces.clear();
        (self.crossed, self.wide_seals) = (None, 0);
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
            let mut shape = self.polygon.classify(corners.clone(), rounding, context)?;
            if matches!(shape, Shape::Crossed(_)) && uncertainty > 0.0 {
                let coarse = Rounding { overlap: rounding.overlap + uncertainty, ..rounding };
                shape = self.polygon.classify(corners, coarse, context)?;
            }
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

    /// Takes other triangles for the faces. Each comes with its face, and is a sliver if it is within `tolerance`.
    pub fn replace(
        &mut self,
        triangles: &mut [(u32, [u32; 3])],
        points: &[Point],
        tolerance: Vector,
    ) -> Result<()> {
        triangles.sort_unstable();
        let (mut slivers, mut rest) = (Vec::new(), triangles.iter().peekable());
        self.triangles.clear();
        self.triangles.make_room(triangles.len())?;
        for face in 0..self.faces.len() {
            let start = self.triangles.len() as u32;
            while let Some(&own) = rest.next_if(|own| own.0 as usize == face) {
                match width_of(points, own.1, tolerance) > 1.0 {
                    true => self.triangles.push(own.1),
                    false => slivers.try_push(own)?,
                }
            }
            self.faces[face] =
                FaceTriangles { triangles: start..self.triangles.len() as u32, shape: Shape::Planar };
        }
        self.triangles.extend(slivers.iter().map(|own| own.1));
        self.sealed_faces.assign(slivers.iter().map(|own| own.0))
    }

    pub fn of_face(&self, face: usize) -> &[[u32; 3]] {
        let Range { start, end } = self.faces[face].triangles;
        &self.triangles[start as usize..end as usize]
    }

    /// The face that a wall belongs to.
    pub fn face_of(&self, wall: usize) -> u32 {
        match wall.checked_sub(self.first_seal()) {
            Some(seal) => self.sealed_faces[seal],
            None => self.faces.partition_point(|face| face.triangles.end as usize <= wall) as u32,
        }
    }

    pub fn first_seal(&self) -> usize {
        self.triangles.len() - self.sealed_faces.len()
    }

    /// The triangles without the slivers that are no wider than rounding.
    pub fn walls(&self) -> &[[u32; 3]] {
        &self.triangles[..self.first_seal() + self.wide_seals]
    }

    /// The slivers, each with its face.
    pub fn seals(&self) -> impl Iterator<Item = (u32, [u32; 3])> + Clone {
        self.sealed_faces.iter().copied().zip(self.triangles[self.first_seal()..].iter().copied())
    }

    /// The width of the widest sliver along each axis, as a share of `tolerance` and at most that.
    pub fn widest_seal(&self, points: &[Point], tolerance: Vector) -> Vector {
        tolerance
            * self.seals().map(|(_, seal)| width_of(points, seal, tolerance)).fold(0.0, f64::max).min(1.0)
    }

    /// Once the faces turn outward: drops the slivers that cancel each other, and makes walls of those that are wider
    /// than `tolerance`, so that no line slips through. Returns the sum of those walls' areas times their widths.
    pub fn settle_seals(&mut self, points: &[Point], tolerance: Vector) -> Result<f64> {
        let (mut seals, mut doubt) = (Vec::new(), 0.0);
        for (face, mut seal) in self.seals() {
            let least = (0..3).min_by_key(|&k| seal[k]).unwrap_or(0);
            seal.rotate_left(least);
            let unturned = [seal[0], seal[1].min(seal[2]), seal[1].max(seal[2])];
            seals.try_push(((width_of(points, unturned, tolerance) <= 1.0, unturned), seal, face))?;
        }
        seals.sort_unstable();
        self.triangles.truncate(self.first_seal());
        self.sealed_faces.clear();
        for copies in seals.chunk_by(|a, b| a.0 == b.0) {
            let (is_thin, unturned) = copies[0].0;
            let turned = copies.iter().filter(|copy| copy.1 != unturned).count();
            let pairs = turned.min(copies.len() - turned);
            for &(_, seal, face) in
                &copies[if turned == pairs { 0 } else { 2 * pairs }..][..copies.len() - 2 * pairs]
            {
                self.triangles.push(seal);
                self.sealed_faces.push(face);
                if !is_thin {
                    let (base, altitude) = base_and_altitude(&corners_of(points, seal));
                    doubt += base.norm() * altitude.norm_squared() / 2.0;
                    self.wide_seals += 1;
                }
            }
        }
        Ok(doubt)
    }

    /// Reverses the triangles of the faces whose sign is negative, and removes those of the faces whose sign is 0.
    pub fn turn(&mut self, sign_of: impl Fn(usize) -> i8) {
        if self.sealed_faces.is_empty() && (0..self.faces.len()).all(|face| sign_of(face) > 0) {
            return;
        }
        let (first_seal, triangles, mut kept) = (self.first_seal(), &mut self.triangles, 0);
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

/// The width of a sliver, in the units of `tolerance`.
fn width_of(points: &[Point], sliver: [u32; 3], tolerance: Vector) -> f64 {
    let corners = corners_of(points, sliver);
    base_and_altitude(&corners.map(|corner| (corner - corners[0]).component_div(&tolerance))).1.amax()
}

/// Whether a triangle is so much wider than the `noise` that it needs no closer look.
#[inline(always)]
fn is_wide(corners @ [a, b, c]: &[Vector; 3], noise: Vector) -> bool {
    normal_of(corners).abs().sum() > 16.0 * noise.sum() * ((b - a).abs() + (c - a).abs()).sum()
}
