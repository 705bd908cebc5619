//! The measure of one face, from its loop alone, so that both of its cells get the same rule.
//!
//! A planar face is a polygon. A warped one is its fan, which is the surface that its cells have, so that the
//! divergence theorem holds to rounding.

use super::flat::Flat;
use super::sheet::Sheet;
use super::traits::{Measure, SURFACE_TOLERANCE};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::polygons::polygon::Shape;
use crate::geometry::polygons::triangulation::Tangle;
use crate::geometry::primitives::simplex::most_triangles;
use crate::reference::simplices::triangle;
use crate::{Context, Error, Polyhedron, Result};

/// The usual cause of [`Tangle::Overlap`] in one loop.
pub(super) const HINT: &str = "a hole must turn the other way than the outline";

/// The most nodes of the rule of a face that lists `corners` vertices.
pub fn face_rule_capacity(corners: usize, degree: usize) -> usize {
    most_triangles(corners).saturating_mul(triangle(degree).len())
}

/// The last face, with the scratch memory to load the next.
#[derive(Default)]
pub struct LoadedFace {
    /// The share of the area that lies on folds of the fan, and cancels only in integrals with the normal.
    pub mended: f64,
    /// Set if the fan folds by more than `mend` allows. Its rule is then right only for integrals with the normal.
    pub fault: Option<Error>,
    flat: Flat,
    fan: Sheet,
}

impl LoadedFace {
    /// The face at `position`. Its normals follow the right-hand rule on the stored loop, and it gets no nodes if it has
    /// no area.
    pub fn load(
        &mut self,
        faces: &Polyhedron,
        position: usize,
        context: &mut Context,
    ) -> Result<&mut dyn Measure> {
        let (number, flatness) = (faces.face_number(position), context.options.flatness);
        (self.mended, self.fault) = (0.0, None);
        let shape = self.cut(faces, number, context)?;
        let is_planar = shape == Shape::Planar
            || (shape == Shape::Warped
                && self.flat.outline.flatten(&self.flat.corners, flatness, context)?);
        if is_planar {
            self.flat.weigh(true)?;
            return Ok(&mut self.flat);
        }
        if shape != Shape::NoArea {
            match self.checked_fold(faces, number, context.options.mend) {
                Ok(folded) => self.mended = folded,
                Err(error) if shape == Shape::Warped => self.fault = Some(error),
                Err(error) => return Err(error),
            }
            self.flat.outline.fan()?;
        }
        self.fan.load_fan(&self.flat.corners, self.flat.triangles())?;
        Ok(&mut self.fan)
    }

    /// The triangles of the last face that was loaded.
    pub fn triangles(&self) -> impl Iterator<Item = [[f64; 3]; 3]> {
        self.flat.triangles()
    }

    /// Whether the face is wider than rounding. It fails where a planar face crosses itself too much for a rule.
    pub fn has_area(&mut self, faces: &Polyhedron, position: usize, context: &mut Context) -> Result<bool> {
        let number = faces.face_number(position);
        match self.cut(faces, number, context)? {
            Shape::Crossed(_) => self.checked_fold(faces, number, context.options.mend).map(|_| true),
            shape => Ok(shape != Shape::NoArea),
        }
    }

    fn cut(&mut self, faces: &Polyhedron, number: u64, context: &mut Context) -> Result<Shape> {
        faces.read_face(number, &mut self.flat.corners)?;
        self.flat.ring_ends.refill(1, self.flat.corners.len())?;
        self.flat.cut(context)
    }

    /// The share by which the fan folds, if `mend` allows it.
    fn checked_fold(&self, faces: &Polyhedron, number: u64, mend: f64) -> Result<f64> {
        let folded =
            Some(self.flat.outline.folded_share()).filter(|&share| share > SURFACE_TOLERANCE).unwrap_or(0.0);
        // Crossing sides may be a slight fold, but no option excuses going around a region twice.
        let is_excusable = match self.flat.outline.tangle() {
            None => true,
            Some(Tangle::Crossing(_)) => folded > 0.0 && folded < 1.0,
            Some(Tangle::Overlap(_)) => false,
        };
        if is_excusable && folded <= mend { Ok(folded) } else { self.refuse(faces, number, folded) }
    }

    /// Tells why a face whose fan folds by the share `folded` gets no rule.
    #[cold]
    fn refuse<T>(&self, faces: &Polyhedron, number: u64, folded: f64) -> Result<T> {
        let names = faces.face(number)?;
        let name = |place: usize| {
            let corner = self.flat.corners[place % self.flat.corners.len()];
            names.iter().find(|&&name| faces.vertex(name, number) == Ok(corner)).unwrap_or(&-1)
        };
        match self.flat.outline.tangle() {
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
                self.flat.outline.relative_warp(),
                (1.05 * folded).min(1.0)
            ),
        }
    }
}
