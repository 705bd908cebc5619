//! One face: whether it is planar, its triangles, and whether its sides cross.
//!
//! With the corners pᵢ and their mean c, the *apex*, the face's vector area is ½ Σ (pᵢ - c) × (pᵢ₊₁ - c). Its *mean
//! plane* goes through c at right angles to that, and its *warp* is the largest distance of a corner from there.
//! Its *fan* is the triangles c pᵢ pᵢ₊₁, and *folds* if one of them faces against the vector area.

mod alone;

use super::triangulation::{Tangle, Triangulation};
use crate::base::memory::Grow;
use crate::geometry::cutting::polygons::cancel_opposite;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent, greater, orthonormal};
use crate::{Context, Result};

/// A face by itself is planar if no corner is farther from its mean plane than this many rounding errors.
pub(in crate::geometry) const PLANAR_WITHIN: f64 = 16.0;

/// Points this many rounding errors apart may be meant as one.
pub const TOUCHING_WITHIN: f64 = 4.0;

/// Convex faces of more corners keep their apex, since a fan from a corner would be made of slivers.
const MOST_WITHOUT_APEX: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// No wider than the rounding of its coordinates. It has no triangles.
    NoArea,
    /// The triangles cover the face once, and turn as it does. Some may have no area.
    Planar,
    /// The triangles are the fan around the apex, which may fold.
    Warped,
    /// Planar, but the sides that start at these two corners cross, or bound an overlap. It has no triangles.
    Crossed([usize; 2]),
}

/// What counts as rounding in a face.
#[derive(Clone, Copy)]
pub struct Rounding {
    /// One rounding error, along each axis.
    pub noise: Vector,
    /// How many of those a planar face's corners may be off its plane. Twice as many where the fan would fold.
    pub warp: f64,
    /// The distance by which sides may cross.
    pub overlap: f64,
}

/// Scratch memory for cutting faces into triangles, and the results for the last face.
#[derive(Default)]
pub struct Contour {
    /// The corners less the apex, times `scale`.
    spokes: Vec<Vector>,
    /// A power of two that keeps products of coordinates from overflowing.
    scale: f64,
    apex: Vector,
    normal: Vector,
    /// The warp, times `scale` and the length of `normal`.
    warp: f64,
    triangles: Vec<[u32; 3]>,
    /// The last so many triangles only make up for sides that were split.
    slivers: usize,
    /// How far the triangles' outline and plane may be from the face's, beyond rounding.
    slack: f64,
    /// Whether the triangles come from the sweep, so that parts of the loop may have cancelled.
    is_swept: bool,
    tangle: Option<Tangle>,
    triangulation: Triangulation,
}

impl Contour {
    fn radius(&self) -> f64 {
        self.spokes.iter().fold(0.0, |most, spoke| greater(most, spoke.norm_squared())).sqrt()
    }

    /// The warp over the size, as the option `flatness` measures it.
    pub fn relative_warp(&self) -> f64 {
        self.warp / (2.0 * self.radius() * self.normal.norm())
    }

    fn is_flatter_than(&self, share: f64) -> bool {
        self.relative_warp() < share
    }

    /// The triangles without the slivers that make up for split sides, and the distance beyond rounding by which
    /// they may miss the face.
    pub fn cover(&self) -> (&[[u32; 3]], f64) {
        (&self.triangles[..self.triangles.len() - self.slivers], self.slack)
    }

    /// The sides of those triangles that no other one shares, as places of corners.
    pub fn boundary(&self, edges: &mut Vec<[u32; 2]>) -> Result<()> {
        let (count, triangles) = (self.spokes.len() as u32, self.cover().0);
        if !self.is_swept {
            return edges.assign((0..count).map(|from| [from, if from + 1 < count { from + 1 } else { 0 }]));
        }
        edges.clear();
        edges.make_room(3 * triangles.len())?;
        edges.extend(triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]));
        cancel_opposite(edges);
        Ok(())
    }

    /// What was wrong with the last outline that could not be cut.
    pub fn tangle(&self) -> Option<Tangle> {
        self.tangle
    }

    /// Places in the loop. The place after the last corner stands for the apex.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The mean of the corners.
    pub fn apex(&self) -> Point {
        self.apex.into()
    }

    /// The unit normal of the mean plane, by the right-hand rule.
    pub fn normal(&self) -> Point {
        self.normal.normalize().into()
    }

    /// The largest distance of a corner from the mean plane.
    pub(in crate::geometry) fn warp(&self) -> f64 {
        self.warp / (self.normal.norm() * self.scale)
    }

    /// Tells the shape of a face of at least three corners, and cuts it into triangles if it is planar.
    #[inline]
    pub(in crate::geometry) fn classify(
        &mut self,
        corners: impl ExactSizeIterator<Item = Point>,
        rounding: Rounding,
        context: &mut Context,
    ) -> Result<Shape> {
        if !self.measure(corners, rounding.noise)? {
            return Ok(Shape::NoArea);
        }
        if self.spokes.len() == 3 {
            self.triangles.try_push([0, 1, 2])?;
            return Ok(Shape::Planar);
        }
        let most_warp = rounding.warp * self.scale * self.normal.abs().dot(&rounding.noise);
        if self.warp <= 2.0 * most_warp && !self.is_star() {
            return self.triangulate(&[self.spokes.len()], rounding.overlap, context);
        }
        if self.warp > most_warp {
            return Ok(Shape::Warped);
        }
        let (count, first) = (self.spokes.len(), self.spokes[0]);
        let least = 1e-6 * self.normal.norm_squared();
        let sees = |pair: &[Vector]| (pair[0] - first).cross(&(pair[1] - first)).dot(&self.normal) > least;
        if count <= MOST_WITHOUT_APEX && self.spokes[1..].windows(2).all(sees) {
            self.triangles.assign((2..count as u32).map(|corner| [0, corner - 1, corner]))?;
        } else {
            self.fan()?;
        }
        Ok(Shape::Planar)
    }

    /// Whether the fan of a warped face folds. If so, `triangles` are a sheet on the same loop that does not.
    pub(in crate::geometry) fn unfold(
        &mut self,
        corners: impl ExactSizeIterator<Item = Point>,
        tolerance: f64,
    ) -> Result<Fan> {
        Ok(if !self.measure(corners, Vector::repeat(f64::EPSILON))? {
            Fan::Tangled
        } else if self.is_star() {
            Fan::Plain
        } else if self.triangulate(&[self.spokes.len()], tolerance, &mut Context::default())? == Shape::Planar
        {
            Fan::Folded
        } else {
            Fan::Tangled
        })
    }

    #[inline]
    fn forget(&mut self) {
        self.triangles.clear();
        (self.slivers, self.slack, self.is_swept, self.tangle) = (0, 0.0, false, None);
    }

    /// Finds the apex, the spokes, the normal and the warp. Tells whether the face has any width.
    #[inline]
    fn measure(&mut self, corners: impl ExactSizeIterator<Item = Point>, noise: Vector) -> Result<bool> {
        self.forget();
        self.spokes.assign(corners.map(Vector::from))?;
        let (first, count) = (self.spokes[0], self.spokes.len());
        let (mut sum, mut reach) = (Vector::zeros(), Vector::zeros());
        for corner in &self.spokes[1..] {
            sum += corner - first;
            reach = reach.zip_map(&(corner - first).abs(), greater);
        }
        self.apex = first + sum / count as f64;
        let size = greater(greater(reach.x, reach.y), reach.z);
        self.scale = scale_for(size);
        // The exact mean, not the rounded apex, lies in the plane of a planar face.
        let (mean, scale) = (sum / count as f64, self.scale);
        let mut last = (self.spokes[count - 1] - first - mean) * scale;
        self.normal = Vector::zeros();
        for spoke in &mut self.spokes {
            *spoke = (*spoke - first - mean) * scale;
            self.normal += last.cross(spoke);
            last = *spoke;
        }
        let (r, n) = (reach * scale, noise * scale);
        let blur = Vector::new(r.y * n.z + r.z * n.y, r.z * n.x + r.x * n.z, r.x * n.y + r.y * n.x);
        let is_clear = |normal: &Vector| (0..3).any(|axis| normal[axis].abs() > blur[axis]);
        if !is_clear(&self.normal) {
            // The lobes of a bowtie may cancel.
            let lobes = self.spokes.windows(2).map(|pair| pair[0].cross(&pair[1]));
            self.normal =
                lobes.max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared())).unwrap_or_default();
            if !is_clear(&self.normal) {
                return Ok(false);
            }
        }
        self.warp = self.farthest_along(&self.normal);
        if count > 3 && self.normal.norm_squared() < (size * scale).powi(4) / 16.0 {
            self.level_thin_face();
        }
        Ok(true)
    }

    /// Rounding tilts the vector area of a thin face by its length over its width, so that it seems warped.
    /// The plane of a large triangle of its corners is not tilted so.
    #[cold]
    fn level_thin_face(&mut self) {
        let sides = || self.spokes.iter().map(|spoke| spoke - self.spokes[0]);
        let longer = |a: Vector, b: Vector| if b.norm_squared() > a.norm_squared() { b } else { a };
        let along = sides().fold(Vector::zeros(), longer).normalize();
        let across = sides().map(|side| side - along * side.dot(&along)).fold(Vector::zeros(), longer);
        let unit = orthonormal(along, across)[2];
        let normal = unit * unit.dot(&self.normal);
        let warp = self.farthest_along(&normal);
        if warp < 0.5 * self.warp && normal.norm_squared() > 0.9 * self.normal.norm_squared() {
            (self.normal, self.warp) = (normal, warp);
        }
    }

    #[inline]
    fn farthest_along(&self, normal: &Vector) -> f64 {
        self.spokes.iter().fold(0.0, |most, spoke| greater(most, spoke.dot(normal).abs()))
    }

    /// Whether, seen along the normal, the loop goes once around the apex and never turns back.
    fn is_star(&self) -> bool {
        let mut last = self.spokes[self.spokes.len() - 1];
        let across = self.normal.cross(&last);
        let least = 1e-9 / self.spokes.len() as f64 * self.normal.norm_squared();
        let (mut laps, mut was_left) = (0, false);
        for spoke in &self.spokes {
            if *spoke != last && last.cross(spoke).dot(&self.normal) <= least {
                return false;
            }
            let is_left = spoke.dot(&across) > 0.0;
            laps += usize::from(was_left && !is_left);
            (last, was_left) = (*spoke, is_left);
        }
        laps == 1
    }

    /// Makes the triangles the fan around the apex.
    pub fn fan(&mut self) -> Result<()> {
        let count = self.spokes.len() as u32;
        (self.slivers, self.slack, self.is_swept) = (0, 0.0, false);
        self.triangles
            .assign((0..count).map(|corner| [count, corner.checked_sub(1).unwrap_or(count - 1), corner]))
    }

    /// Cuts the outline as it is seen along the normal. Its sides may cross by `tolerance`.
    fn triangulate(&mut self, ring_ends: &[usize], tolerance: f64, context: &mut Context) -> Result<Shape> {
        self.forget();
        let [_, u, v] = orthonormal(self.normal, Vector::zeros());
        let size = extent(bounds_of(self.spokes.iter().map(|&spoke| spoke.into()))).max();
        let points = self.spokes.iter().map(|spoke| [spoke.dot(&u), spoke.dot(&v)]);
        let tolerance = tolerance * self.scale + 4.0 * f64::EPSILON * size;
        self.tangle = self.triangulation.cut(points, ring_ends, tolerance, context)?;
        if let Some(Tangle::Crossing(sides) | Tangle::Overlap(sides)) = self.tangle {
            return Ok(Shape::Crossed(sides));
        }
        self.is_swept = true;
        self.triangulation.append_triangles(&mut self.triangles)?;
        self.slivers = self.triangulation.append_slivers(&mut self.triangles)?;
        if self.doubled_areas(&self.triangles).all(|area| area <= 4.0 * f64::EPSILON * size * size) {
            self.forget();
            return Ok(Shape::NoArea);
        }
        Ok(Shape::Planar)
    }

    fn doubled_areas(&self, triangles: &[[u32; 3]]) -> impl Iterator<Item = f64> {
        triangles.iter().map(|triangle| {
            let [a, b, c] = triangle.map(|corner| self.spokes[corner as usize]);
            (b - a).cross(&(c - a)).norm()
        })
    }
}

/// The power of two that brings a length to about 1.
#[inline]
fn scale_for(size: f64) -> f64 {
    f64::from_bits((2046 - (size.to_bits() >> 52).min(2045)) << 52)
}

/// How the fan of a warped face looks along its normal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::geometry) enum Fan {
    /// It covers its outline once.
    Plain,
    /// It overlaps itself, within a simple outline.
    Folded,
    /// Even the outline crosses itself.
    Tangled,
}
