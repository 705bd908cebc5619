//! The measure of an ordinary cell, which a [`PlainStar`] has proved sound without the validation of a general solid.

use nalgebra::Matrix3;

use super::{Body, CLEARANCE, Faceted, Margins, Queries};
use crate::base::memory::Grow;
use crate::geometry::plain_star::PlainStar;
use crate::geometry::primitives::vector::{Point, Vector, extent, noise_of};
use crate::geometry::search::interior::Enclosure;
use crate::geometry::search::tree::Items;
use crate::geometry::solid::fitted::{Fitted, MOST_NORMALS};
use crate::measure::boundary::{Boundary, Facets};
use crate::numerics::simd::Isa;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// A cell with less of its frame's volume of 8 has a spike, or is too thin for plain doubles to find its frame. A
/// tetrahedron has over 1.
const LEAST_VOLUME: f64 = 0.5;

/// A local distance that is far over the error of a star's planes, and far under the margin of a rule's nodes.
const SURE_DEPTH: f64 = 1e-3;

#[derive(Default)]
pub struct PlainCell {
    pub star: PlainStar,
    isa: Isa,
    frame: Frame,
    local_points: Vec<Point>,
    local_volume: f64,
    margins: Margins,
    enclosure: Enclosure,
    /// Whether that is ready. Few convex cells need it.
    is_prepared: bool,
}

impl PlainCell {
    /// Takes a frame for the loaded star, whose matrix has this determinant.
    pub fn set_frame(&mut self, frame: Frame, determinant: f64) -> Result<()> {
        let blur = (frame.matrix.abs() * noise_of(self.star.bounds) * 2.0).add_scalar(8.0 * f64::EPSILON);
        self.margins = Margins { rounding: blur, nodes: blur.add_scalar(CLEARANCE) };
        (self.frame, self.local_volume) = (frame, self.star.sums.volume * determinant);
        self.local_points.assign(self.star.points().iter().map(|&point| frame.to_local(point)))
    }

    /// Takes the frame of inertia that a solid would have, which solvers need. False if the cell does not fill it well.
    pub fn fit_frame(&mut self, isa: Isa) -> Result<bool> {
        let (star, size) = (&self.star, extent(self.star.bounds).max());
        let (unit, inverse) = (size.recip(), Matrix3::identity() * size);
        let frame = Frame { origin: star.viewpoint, matrix: Matrix3::identity() * unit, inverse };
        let covariance = (star.sums.second - star.sums.first * star.sums.first.transpose()) * (unit * unit);
        let mut normals = [Vector::zeros(); MOST_NORMALS];
        let count =
            normals.iter_mut().zip(star.faces()).map(|(out, (own, _))| *out = own * (unit * unit)).count();
        let offsets = star.vertices().iter().map(|&vertex| (Vector::from(vertex) - star.viewpoint) * unit);
        let scaled = Fitted { frame, lengths: Vector::repeat(size) };
        let Fitted { frame, lengths } = scaled.along_inertia(covariance, offsets, &mut normals[..count]);
        self.set_frame(frame, lengths.product().recip())?;
        self.star.measure_by(isa, &frame.inverse);
        (self.isa, self.is_prepared) = (isa, false);
        Ok(self.local_volume > LEAST_VOLUME)
    }
}

impl Faceted for PlainCell {
    #[inline(always)]
    fn body(&self) -> Body<'_> {
        let (star, facets) = (&self.star, Facets::Triangles(self.star.triangles()));
        Body {
            boundary: Boundary { points: star.points(), local_points: &self.local_points, facets },
            anchor: Vector::zeros(),
            offsets: star.points(),
            frame: &self.frame,
            bounds: star.bounds,
            volume: star.sums.volume,
            local_volume: self.local_volume,
            rounding: star.rounding,
            uncertainty: 0.0,
            margins: self.margins,
        }
    }

    fn queries(&mut self) -> Result<Queries<'_>> {
        let items = Items { points: &self.local_points, triangles: self.star.triangles() };
        if !self.is_prepared {
            self.enclosure.prepare(self.isa, items, &mut Context::default())?;
            self.is_prepared = true;
        }
        Ok(Queries::Triangles(&mut self.enclosure, items))
    }

    fn visit_faces(&self, visit: &mut dyn FnMut(Vector, Vector)) {
        let turn = self.frame.inverse.transpose() * (-0.5 * self.local_volume / self.star.sums.volume);
        for (normal, apex) in self.star.faces() {
            visit(turn * normal, self.frame.to_local(apex.into()).into());
        }
    }

    fn are_deep(&self, points: &[Point]) -> bool {
        let (star, margin) = (&self.star, SURE_DEPTH + self.margins.nodes.sum());
        points.chunks(4).all(|four| {
            let offset =
                |place: usize| (Vector::from(four[place.min(four.len() - 1)]) - star.viewpoint).into();
            star.keeps_clear(self.isa, &[offset(0), offset(1), offset(2), offset(3)], margin)
        })
    }
}
