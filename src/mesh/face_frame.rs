//! The measures of one face, and coordinates in its plane.
//!
//! The face is the fan of triangles around the mean of its corners. Its normal is that of the fan's vector area, and
//! each triangle counts with the signed area of its shadow along that normal. That is exact for any planar face. For a
//! warped one, area times normal is still the vector area, so that the faces of a cell add up to zero.
//! A curved face has its true area and centroid, and the normal of its vector area.

use super::cell::diameter_of;
use super::lists::sides_of;
use super::wall::load_curved;
use crate::base::memory::{Grow, OnDemand};
use crate::geometry::primitives::vector::{Point, Vector, orthonormal};
use crate::measure::curved::CurvedFace;
use crate::measure::{LoadedFace, MarkedRule, Measure};
use crate::space::PolynomialSpace;
use crate::{Context, MAX_DEGREE, Mesh, Options, Result};

/// A triangle of the fan that is this many rounding errors wide clearly turns the way that it seems to.
const CLEAR_WIDTH: f64 = 64.0;

/// Scratch memory for a face, and the measures of the last one. A face of no area has zeros for its directions.
#[derive(Default)]
pub struct FaceFrame {
    pub area: f64,
    pub diameter: f64,
    pub centroid: Vector,
    pub normal: Vector,
    /// Along the longest side, and across it. With the normal, they are orthonormal and right-handed.
    pub axes: [Vector; 2],
    pub is_curved: bool,
    curved: OnDemand<CurvedFace>,
    nodes: MarkedRule,
    corners: Vec<Point>,
    /// The corners less the centroid, over the diameter.
    spokes: Vec<Vector>,
    rules: LoadedFace,
}

impl FaceFrame {
    /// Reads, checks and measures the face at `index`.
    pub fn measure(&mut self, mesh: &Mesh, index: usize, context: &mut Context) -> Result<()> {
        let number = mesh.faces.face_number(index);
        (self.area, self.normal, self.axes) = Default::default();
        self.is_curved = load_curved(&mut self.curved, mesh, index)?.is_some();
        if self.is_curved {
            mesh.faces.read_face(number, &mut self.corners)?;
            return self.measure_curved(context);
        } else if mesh.dimension() == 2 {
            self.measure_segment(mesh.faces.segment(number)?.map(Vector::from));
            return Ok(());
        }
        mesh.faces.read_face(number, &mut self.corners)?;
        self.diameter = diameter_of(&self.corners, context)?;
        let first = Vector::from(self.corners.first().copied().unwrap_or_default());
        self.centroid = first;
        if self.diameter == 0.0 {
            return Ok(());
        }
        let scale = self.diameter.recip();
        self.spokes.assign(self.corners.iter().map(|&corner| (Vector::from(corner) - first) * scale))?;
        let mean = self.spokes.iter().sum::<Vector>() / self.spokes.len() as f64;
        self.spokes.iter_mut().for_each(|spoke| *spoke -= mean);
        self.centroid = first + mean * self.diameter;

        let (mut doubled, mut longest) = (Vector::zeros(), Vector::zeros());
        for [a, b] in sides_of(&self.spokes) {
            doubled += a.cross(&(b - a));
            if (b - a).norm_squared() > longest.norm_squared() {
                longest = b - a;
            }
        }
        let (length, least) = (doubled.norm(), CLEAR_WIDTH * f64::EPSILON * (1.0 + first.amax() * scale));
        let [normal, along, across] = orthonormal(doubled, longest);
        let (mut offset, mut is_star, mut laps) = (Vector::zeros(), true, 0);
        for [a, b] in sides_of(&self.spokes) {
            let shadow = a.cross(&(b - a)).dot(&normal);
            offset += (a + b) * shadow;
            is_star &= shadow > least;
            laps += usize::from((a.dot(&across) > 0.0) & (b.dot(&across) <= 0.0));
        }
        // Any other face may cross itself or have no area.
        let is_plain = is_star && laps == 1;
        if !is_plain && (!self.rules.has_area(&mesh.faces, index, context)? || length == 0.0) {
            return Ok(());
        }
        offset /= 3.0 * length;
        self.spokes.iter_mut().for_each(|spoke| *spoke -= offset);
        self.area = length / 2.0 * self.diameter * self.diameter;
        (self.centroid, self.normal, self.axes) =
            (first + (mean + offset) * self.diameter, normal, [along, across]);
        Ok(())
    }

    fn measure_curved(&mut self, context: &mut Context) -> Result<()> {
        let face = self.curved.get()?;
        self.nodes.clear();
        self.area = face
            .dense(PolynomialSpace::new(1, &Options::default())?, &mut self.nodes, context)?
            .unwrap_or(0.0);
        self.diameter = diameter_of(&face.samples, context)?;
        let (MarkedRule { rule, normals, .. }, first) = (&self.nodes, Vector::from(face.samples[0]));
        let (mut offset, mut mean_normal) = (Vector::zeros(), Vector::zeros());
        for ((&node, &normal), weight) in rule.nodes.iter().zip(normals).zip(&rule.weights) {
            offset += (Vector::from(node) - first) * (weight / self.area);
            mean_normal += Vector::from(normal) * (weight / self.area);
        }
        self.centroid = first + offset;
        let sides = sides_of(&self.corners).map(|[a, b]| Vector::from(b) - Vector::from(a));
        let longer = |a: Vector, b: Vector| if b.norm_squared() > a.norm_squared() { b } else { a };
        if self.area > 0.0 {
            let [normal, along, across] = orthonormal(mean_normal, sides.fold(Vector::zeros(), longer));
            (self.normal, self.axes) = (normal, [along, across]);
        }
        Ok(())
    }

    /// As [`Self::integrate`], for a curved face in space or in the plane.
    pub fn integrate_curved(
        &mut self,
        space: PolynomialSpace,
        exponents: impl Iterator<Item = [u32; 2]>,
        moments: &mut [f64],
        context: &mut Context,
    ) -> Result<()> {
        self.nodes.clear();
        self.curved.get()?.dense(space, &mut self.nodes, context)?;
        let rule = &mut self.nodes.rule;
        for node in &mut rule.nodes {
            let [x, y] =
                self.axes.map(|axis| (Vector::from(*node) - self.centroid).dot(&axis) / self.diameter);
            *node = [x, y, 0.0];
        }
        for (moment, [i, j]) in moments.iter_mut().zip(exponents) {
            *moment = rule.integrate(|[x, y, _]| x.powi(i as i32) * y.powi(j as i32));
        }
        Ok(())
    }

    /// In the plane, the normal points to the right of the edge, and the second axis is that of z.
    fn measure_segment(&mut self, [a, b]: [Vector; 2]) {
        (self.centroid, self.diameter) = (a + (b - a) / 2.0, (b - a).norm());
        if self.diameter > 0.0 {
            self.area = self.diameter;
            self.axes = [(b - a) / self.diameter, Vector::z()];
            self.normal = self.axes[0].cross(&Vector::z());
        }
    }

    /// The integrals over a face in space of the monomials along its axes, from its centroid, and over its diameter.
    ///
    /// A monomial f of degree q is homogeneous, so its integral is the sum over the sides from a to b of
    /// (a × b) / (q + 2) times the mean of f on the side (Chin, Lasserre and Sukumar, 2015). `gauss` gives those means.
    /// This frame needs no double-double, which would take several times as long.
    pub fn integrate(&self, space: PolynomialSpace, gauss: &[([f64; 2], f64)], moments: &mut [f64]) {
        let local = |spoke: Vector| self.axes.map(|axis| spoke.dot(&axis));
        let [mut x_powers, mut weighted_y_powers] = [[1.0; MAX_DEGREE as usize + 1]; 2];
        moments.fill(0.0);
        for [a, b] in sides_of(&self.spokes).map(|side| side.map(local)) {
            let cross = a[0] * (b[1] - a[1]) - a[1] * (b[0] - a[0]);
            for &([s, t], weight) in gauss {
                let (x, y) = (s * a[0] + t * b[0], s * a[1] + t * b[1]);
                weighted_y_powers[0] = cross * weight;
                for power in 0..space.total_degree() {
                    x_powers[power + 1] = x_powers[power] * x;
                    weighted_y_powers[power + 1] = weighted_y_powers[power] * y;
                }
                for (moment, [i, j, _]) in moments.iter_mut().zip(space.exponents()) {
                    *moment += x_powers[i] * weighted_y_powers[j];
                }
            }
        }
        for (moment, [i, j, _]) in moments.iter_mut().zip(space.exponents()) {
            *moment *= self.diameter * self.diameter / (i + j + 2) as f64;
        }
    }
}
