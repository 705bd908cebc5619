//! The shapes that have stored rules: a triangle or a square, by itself, under an apex, or extruded.
//!
//! A point has one coordinate for each facet, which is 0 on that facet and 1 at the farthest corner. On a simplex
//! these are the barycentric coordinates. Each symmetry of a shape permutes them.

use std::array::from_fn;

use super::arithmetic::Arithmetic;
use super::symmetry::{Permutation, swapping};
use crate::Result;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::walls::Walls;
use crate::measure::{Boundary, Facets};
use crate::numerics::double_double::Dd;
use crate::numerics::simd::Wide;

/// The coordinates of a point: up to four for the sides of the base, then for the bottom and the top. A facet
/// that the shape lacks has 0.
pub type Coordinates<T = f64> = [T; 6];

/// The place of the coordinate that is the height above the base.
pub const BOTTOM: usize = 4;
const TOP: usize = 5;

const ROOT_3: f64 = 1.7320508075688772;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Triangle,
    Square,
}

/// What is made of the base.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lift {
    Flat,
    Cone,
    Extrusion,
}

/// A shape, placed with its centroid at the origin and with the inertia of a ball, so that its symmetries are
/// rotations and reflections.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StandardShape {
    pub base: Base,
    pub lift: Lift,
}

impl StandardShape {
    pub fn dimension(self) -> usize {
        if self.lift == Lift::Flat { 2 } else { 3 }
    }

    /// The places of the coordinates that are in use.
    pub fn facets(self) -> impl Iterator<Item = usize> + Clone {
        (0..6).filter(move |&facet| match facet {
            3 => self.base == Base::Square,
            BOTTOM => self.lift != Lift::Flat,
            TOP => self.lift == Lift::Extrusion,
            _ => true,
        })
    }

    /// Generators of the group of all symmetries.
    pub fn reflections(self) -> Vec<Permutation> {
        let mut reflections = match self.base {
            Base::Triangle => vec![swapping(&[[0, 1]]), swapping(&[[1, 2]])],
            Base::Square => vec![swapping(&[[0, 1]]), swapping(&[[0, 2], [1, 3]])],
        };
        reflections.extend(match (self.base, self.lift) {
            (Base::Triangle, Lift::Cone) => Some(swapping(&[[0, BOTTOM]])),
            (Base::Triangle, Lift::Extrusion) => Some(swapping(&[[BOTTOM, TOP]])),
            (Base::Square, Lift::Extrusion) => Some(swapping(&[[0, BOTTOM], [1, TOP]])),
            _ => None,
        });
        reflections
    }

    /// The circumradius of the triangle or half the side of the square, the height, and the level of the base.
    fn measures(self) -> [f64; 3] {
        let radius = if self.base == Base::Triangle { (8.0_f64 / 3.0).sqrt() } else { 1.0 };
        match self.lift {
            Lift::Flat => [radius, 0.0, 0.0],
            Lift::Cone => [radius, 4.0 / ROOT_3, -1.0 / ROOT_3],
            Lift::Extrusion => [0.9 * radius, 1.8, -0.9],
        }
    }

    pub fn position(self, [a, b, c, d, up, _]: Coordinates) -> Point {
        let [radius, height, level] = self.measures();
        let [x, y] = match self.base {
            Base::Triangle => [a - (b + c) / 2.0, ROOT_3 / 2.0 * (b - c)],
            Base::Square => [b - a, d - c],
        };
        [radius * x, radius * y, level + height * up]
    }

    /// The inverse of [`Self::position`]. For the change of the coordinates by a move, pass 0 as `one`.
    #[inline(always)]
    pub fn coordinates_in<T: Arithmetic>(self, one: T, [x, y, z]: [T; 3]) -> Coordinates<T> {
        let ([radius, height, level], zero) = (self.measures(), one.by(Dd::ZERO));
        let up = match self.lift {
            Lift::Flat => zero,
            _ => z.by(Dd::from(1.0 / height)) - one.by(Dd::from(level / height)),
        };
        let top = if self.lift == Lift::Extrusion { one - up } else { zero };
        // The size of the section at this height. The last coordinates are taken from it, so that sums are exact.
        let section = if self.lift == Lift::Cone { one - up } else { one };
        let (x, y) = (x.by(Dd::from(1.0 / radius)), y.by(Dd::from(1.0 / radius)));
        if self.base == Base::Triangle {
            let third = Dd::from(1.0 / 3.0);
            let (a, b) = ((section + x + x).by(third), (section - x + y.by(Dd::from(ROOT_3))).by(third));
            [a, b, section - a - b, zero, up, top]
        } else {
            let (a, c) = ((section - x).by(Dd::from(0.5)), (section - y).by(Dd::from(0.5)));
            [a, section - a, c, section - c, up, top]
        }
    }

    pub fn coordinates(self, position: Point) -> Coordinates {
        let constant = |value| Wide::splat(pulp::Scalar, value);
        self.coordinates_in(constant(1.0), position.map(constant)).map(|share| share.pack.0[0])
    }

    /// The barycentric coordinates with respect to one corner and its neighbours, which the tables hold.
    pub fn barycentric(self, [a, b, c, d, up, _]: Coordinates) -> Vec<f64> {
        let along = [b, if self.base == Base::Triangle { c } else { d }, up];
        let along = &along[..self.dimension()];
        let is_simplex = self.facets().count() == self.dimension() + 1;
        let rest = along.iter().fold(Dd::from(1.0), |rest, &share| rest - Dd::from(share));
        [&[if is_simplex { a } else { rest.rounded() }], along].concat()
    }

    /// The position that has these [`Self::barycentric`] coordinates.
    pub fn position_of_barycentric(self, shares: &[f64]) -> Point {
        let (b, second, up) = (shares[1], shares[2], shares.get(3).copied().unwrap_or(0.0));
        let section = if self.lift == Lift::Cone { 1.0 - up } else { 1.0 };
        self.position(match self.base {
            Base::Triangle => [section - b - second, b, second, 0.0, up, 0.0],
            Base::Square => [section - b, b, section - second, second, up, 0.0],
        })
    }

    /// The corners of the base, anticlockwise, and then the same of the top, or the apex as often.
    fn corners(self) -> Vec<Point> {
        let base: &[[f64; 2]] = match self.base {
            Base::Triangle => &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]],
            Base::Square => &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        };
        let section = |up: f64| if self.lift == Lift::Cone { 1.0 - up } else { 1.0 };
        let corner =
            |up, [x, y]: [f64; 2]| self.position_of_barycentric(&[0.0, x * section(up), y * section(up), up]);
        [0.0, 1.0].into_iter().flat_map(|up| base.iter().map(move |&place| corner(up, place))).collect()
    }

    /// Half the largest distance between two corners.
    pub fn half_diameter(self) -> f64 {
        let corners: Vec<_> = self.corners().into_iter().map(Vector::from).collect();
        corners.iter().flat_map(|a| corners.iter().map(move |b| (a - b).norm() / 2.0)).fold(0.0, f64::max)
    }

    /// The distance from `position` to the boundary, which is negative outside.
    pub fn depth(self, position: Point) -> f64 {
        let (here, centre) = (self.coordinates(position), self.coordinates([0.0; 3]));
        let moved: [_; 3] = from_fn(|axis| self.coordinates(Vector::ith(axis, 1.0).into()));
        let slope = |facet: usize| Vector::from_fn(|axis, _| moved[axis][facet] - centre[facet]).norm();
        self.facets().map(|facet| here[facet] / slope(facet)).fold(f64::INFINITY, f64::min)
    }

    /// A point inside. Such points crowd toward the boundary, as the nodes of good rules do.
    pub fn random_point(self, degree: usize, random: &mut fastrand::Rng) -> Point {
        let [a, b, c, d, e, f, g, h]: [f64; 8] =
            from_fn(|_| (-(1.0 - random.f64()).ln()).powf(1.3) + 0.3 / degree as f64);
        let (up, section) = match self.lift {
            Lift::Flat => (0.0, 1.0),
            Lift::Cone => (e / (e + f + g + h), (f + g + h) / (e + f + g + h)),
            Lift::Extrusion => (e / (e + f), 1.0),
        };
        let [x, y] = match self.base {
            Base::Triangle => [b / (a + b + c), c / (a + b + c)],
            Base::Square => [b / (a + b), d / (c + d)],
        };
        self.position_of_barycentric(&[0.0, section * x, section * y, up])
    }

    /// The facets as Gauss-Newton meets them.
    pub fn walls(self, standoff: f64) -> Result<Walls> {
        let corners = self.corners();
        let count = corners.len() as u32 / 2;
        let edges: Vec<_> = (0..count).map(|corner| [corner, (corner + 1) % count]).collect();
        let sides = edges.iter().flat_map(|&[i, j]| [[i, j, count + j], [i, count + j, count + i]]);
        let caps = (2..count).flat_map(|i| [[0, i, i - 1], [count, count + i - 1, count + i]]);
        let triangles: Vec<_> = sides.chain(caps).collect();
        let facets =
            if self.lift == Lift::Flat { Facets::Edges(&edges) } else { Facets::Triangles(&triangles) };
        let mut walls = Walls::default();
        walls.build(Boundary { points: &corners, local_points: &corners, facets }, 4.0)?;
        walls.standoff = standoff;
        Ok(walls)
    }
}
