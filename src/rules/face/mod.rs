//! The rule of one face, from its loop alone, so that both of its cells get the same.
//!
//! A planar face gets the rule of a polygon. A warped one gets a rule on each triangle of its fan, which is the
//! surface that its cells have, so that the divergence theorem holds to rounding.

pub(super) mod flat;
mod parallelogram;
mod plane_frame;
pub(super) mod stokes;

use self::flat::{FlatFitter, triangles};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::polygons::polygon::{Polygon, Shape};
use crate::geometry::polygons::triangulation::Tangle;
use crate::geometry::primitives::simplex::{
    direction_and_length, doubled_area, is_thin, most_triangles, place, rounded,
};
use crate::geometry::primitives::vector::{Point, bounds_of, noise_of};
use crate::numerics::simd::Isa;
use crate::reference::simplices::triangle;
use crate::space::PolynomialSpace;
use crate::{Context, Error, Options, Polyhedron, Result, Rule};

/// The largest error of a face's rule beyond rounding, on a polynomial of size 1 and over the area.
const TOLERANCE: f64 = 1e-13;

/// The usual cause of [`Tangle::Overlap`] in one loop.
pub(super) const HINT: &str = "a hole must turn the other way than the outline";

/// The most nodes of the rule of a face that lists `corners` vertices.
pub fn face_rule_capacity(corners: usize, degree: usize) -> usize {
    most_triangles(corners).saturating_mul(triangle(degree).len())
}

/// A positive rule on a face. It is empty if the face has no area.
pub struct FaceRule<'a> {
    pub rule: &'a Rule,
    /// A unit normal for each node, by the right-hand rule on the stored loop.
    pub normals: &'a [Point],
    /// The share of the weights that lies on folds of the fan, and cancels only in integrals with the normal.
    pub mended: f64,
    /// Set if the fan folds by more than `mend` allows. The rule is then right only for integrals with the normal.
    pub fault: Option<Error>,
}

/// Scratch memory for rules on faces, and the last rule.
#[derive(Default)]
pub struct FaceScratch {
    /// The loop, without repeated neighbours.
    corners: Vec<Point>,
    polygon: Polygon,
    flat: FlatFitter,
    normals: Vec<Point>,
}

impl FaceScratch {
    /// The checked rule of total degree `degree` on the face at position `face`. Of the options, `flatness` and
    /// `mend` count.
    pub fn rule(
        &mut self,
        (faces, face): (&Polyhedron, usize),
        degree: usize,
        options: &Options,
        isa: Isa,
        context: &mut Context,
    ) -> Result<FaceRule<'_>> {
        let (number, mut mended, mut fault) = (faces.face_number(face), 0.0, None);
        let shape = self.cut(faces, number, context)?;
        self.flat.rule.restart(0)?;
        self.normals.clear();
        if shape == Shape::Planar
            || (shape == Shape::Warped && self.polygon.flatten(&self.corners, options.flatness, context)?)
        {
            let space = PolynomialSpace::planar(degree as u32, &Options::default())?;
            let residual = self.flat.fit((&self.polygon, &self.corners, 1), space, isa, context)?;
            if residual > TOLERANCE || residual.is_nan() {
                fail!(
                    NoRule,
                    "face {number} has a rule with the residual {residual:.1e}, over {TOLERANCE:e}"
                );
            }
            self.normals.refill(self.flat.rule.len(), self.flat.normal)?;
        } else if shape != Shape::NoArea {
            match self.checked_fold(faces, number, options.mend) {
                Ok(folded) => mended = folded,
                Err(error) if shape == Shape::Warped => fault = Some(error),
                Err(error) => return Err(error),
            }
            self.cover_fan(degree)?;
        }

        let (rule, normals) = (&self.flat.rule, &self.normals[..]);
        if !rule.is_empty() {
            let excess =
                stokes::excess(&self.corners, (rule, normals), degree, TOLERANCE, self.polygon.cover().1);
            if excess > 1.0 || excess.is_nan() {
                fail!(
                    NoRule,
                    "face {number} has a rule that misses Stokes' theorem, by {excess:.1e} times the limit"
                );
            }
        }
        Ok(FaceRule { rule, normals, mended, fault })
    }

    /// Whether the face is wider than rounding. It fails where a planar face crosses itself too much for a rule.
    pub fn has_area(
        &mut self,
        (faces, face): (&Polyhedron, usize),
        options: &Options,
        context: &mut Context,
    ) -> Result<bool> {
        let number = faces.face_number(face);
        match self.cut(faces, number, context)? {
            Shape::Crossed(_) => self.checked_fold(faces, number, options.mend).map(|_| true),
            shape => Ok(shape != Shape::NoArea),
        }
    }

    fn cut(&mut self, faces: &Polyhedron, number: u64, context: &mut Context) -> Result<Shape> {
        faces.read_face(number, &mut self.corners)?;
        self.polygon.cut_rings(&self.corners, &[self.corners.len()], context)
    }

    /// The share by which the fan folds, if `mend` allows it.
    fn checked_fold(&self, faces: &Polyhedron, number: u64, mend: f64) -> Result<f64> {
        let folded = Some(self.polygon.folded_share()).filter(|&share| share > TOLERANCE).unwrap_or(0.0);
        // Crossing sides may be a slight fold, but no option excuses going around a region twice.
        let is_excusable = match self.polygon.tangle() {
            None => true,
            Some(Tangle::Crossing(_)) => folded > 0.0 && folded < 1.0,
            Some(Tangle::Overlap(_)) => false,
        };
        if is_excusable && folded <= mend { Ok(folded) } else { self.refuse(faces, number, folded) }
    }

    /// Each triangle keeps its own normal, which turns over where the fan folds.
    fn cover_fan(&mut self, degree: usize) -> Result<()> {
        let (count, rule) = (face_rule_capacity(self.corners.len(), degree), &mut self.flat.rule);
        self.polygon.fan()?;
        rule.restart(count)?;
        self.normals.make_room(count)?;
        let noise = noise_of(bounds_of(self.corners.iter().copied()));
        for own in triangles(&self.polygon, &self.corners) {
            let area = rounded(doubled_area(&own));
            if !is_thin(&own, area, noise) {
                let (normal, length) = direction_and_length(area);
                place(triangle(degree), &own, length / 2.0, rule);
                self.normals.resize(rule.len(), normal.into());
            }
        }
        Ok(())
    }

    /// Tells why a face whose fan folds by the share `folded` gets no rule.
    #[cold]
    fn refuse<T>(&self, faces: &Polyhedron, number: u64, folded: f64) -> Result<T> {
        let names = faces.face(number)?;
        let name = |place: usize| {
            let corner = self.corners[place % self.corners.len()];
            names.iter().find(|&&name| faces.vertex(name, number) == Ok(corner)).unwrap_or(&-1)
        };
        match self.polygon.tangle() {
            Some(Tangle::Crossing([i, j])) => {
                let [a, b, c, d] = [i, i + 1, j, j + 1].map(name);
                fail!(
                    SelfIntersection,
                    "face {number} crosses itself, at its sides from vertex {a} to {b} and from {c} to {d}"
                )
            }
            Some(Tangle::Overlap([side, _])) => {
                let [a, b] = [side, side + 1].map(name);
                fail!(
                    SelfIntersection,
                    "face {number} goes twice or backward around the region beside its side from vertex {a} to {b}; \
                     {HINT}"
                )
            }
            None => fail!(
                SelfIntersection,
                "face {number} is warped by {:.1e} of its size, and its fan folds over itself: split the face, or \
                 set flatness above that for a planar rule, or mend to {:.1e} for the folded fan",
                self.polygon.relative_warp(),
                (1.05 * folded).min(1.0)
            ),
        }
    }
}
