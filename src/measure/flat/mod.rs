//! A planar region that has been cut into triangles: a polygon in the plane, or a planar face in space.
//!
//! Its dense rule is a stored rule on each triangle, or on a parallelogram as a whole.

mod parallelogram;
mod shadow;

use std::cell::OnceCell;

use self::parallelogram::parallelogram;
pub use self::shadow::Shadow;
use super::makeup::{FlatSimplex, Makeup};
use super::nodes::{MarkedRule, NodeSink};
use super::product::{degree_within, place_product};
use super::stokes;
use super::traits::{Density, Interior, Measure, SURFACE_TOLERANCE};
use crate::base::memory::{Grow, OnDemand};
use crate::geometry::polygons::polygon::{Contour, Shape};
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, is_thin, place, rounded};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, noise_of};
use crate::geometry::solid::fitted::Fitted;
use crate::numerics::double_double::Dd;
use crate::reference::{shapes::square, simplices::triangle};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Options, Result};

#[derive(Default)]
pub struct Flat {
    /// Ring after ring, without repeated neighbours.
    pub corners: Vec<Point>,
    /// Where each ring stops.
    pub ring_ends: Vec<usize>,
    pub outline: Contour,
    /// Whether it lies in space, so that its nodes have normals.
    is_face: bool,
    bounds: Bounds,
    area: f64,
    /// The unit normal, by the right-hand rule.
    normal: Vector,
    /// The triangles that are wider than rounding, with their areas.
    tiles: Vec<([Point; 3], f64)>,
    /// A corner, the next and the one before, if it is a parallelogram.
    parallelogram: Option<[Point; 3]>,
    frame: OnceCell<Frame>,
    shadow: OnDemand<Shadow>,
    has_shadow: bool,
    /// Whether a solver has taken the shadow, so that the next rule is the shadow's.
    is_projected: bool,
}

impl Flat {
    /// Cuts the rings into triangles, if they are planar and do not cross.
    pub fn cut(&mut self, context: &mut Context) -> Result<Shape> {
        self.outline.cut_rings(&self.corners, &self.ring_ends, context)
    }

    pub fn triangles(&self) -> impl Iterator<Item = [Point; 3]> {
        let point =
            |place: u32| self.corners.get(place as usize).copied().unwrap_or_else(|| self.outline.apex());
        self.outline.cover().0.iter().map(move |places| places.map(point))
    }

    /// Measures the triangles of the last cut. Returns their area, which is 0 if none is wider than rounding.
    pub fn weigh(&mut self, is_face: bool) -> Result<f64> {
        (self.is_face, self.has_shadow, self.is_projected) = (is_face, false, false);
        self.frame.take();
        self.bounds = bounds_of(self.corners.iter().copied());
        let (noise, normal) = (noise_of(self.bounds), Vector::from(self.outline.normal()));
        let (axis, mut tiles) = (normal.iamax(), std::mem::take(&mut self.tiles));
        let (mut whole, mut covered) = ([Dd::ZERO; 3], Dd::ZERO);
        tiles.clear();
        for corners in self.triangles() {
            let area = doubled_area(&corners);
            whole = [0, 1, 2].map(|axis| whole[axis] + area[axis]);
            let projected = area[axis].rounded() * normal[axis].signum();
            if projected > 0.0 && !is_thin(&corners, rounded(area), noise) {
                tiles.try_push((corners, projected))?;
                covered = covered + Dd::from(projected);
            }
        }
        (self.normal, self.area) =
            if tiles.is_empty() { (normal, 0.0) } else { direction_and_length(rounded(whole) / 2.0) };
        // The weights times the normal add up to the vector area, whatever slivers were left out.
        let factor = self.area / covered.rounded();
        tiles.iter_mut().for_each(|tile| tile.1 *= factor);
        self.tiles = tiles;
        self.parallelogram =
            parallelogram(&self.corners, noise).filter(|_| self.ring_ends.len() == 1 && self.area > 0.0);
        Ok(self.area)
    }

    pub fn shadow(&mut self) -> Result<&mut Shadow> {
        if !self.has_shadow {
            let mut shadow = std::mem::take(&mut self.shadow);
            shadow.get()?.load(self)?;
            (self.shadow, self.has_shadow) = (shadow, true);
        }
        self.shadow.get()
    }

    /// The sides along x and along y, if it is such a rectangle and the space is a tensor product.
    fn rectangle(&self, space: PolynomialSpace) -> Option<[Vector; 2]> {
        let (frame, noise) =
            (self.parallelogram.filter(|_| !space.is_affine_invariant())?, noise_of(self.bounds));
        let sides = [1, 2].map(|end| Vector::from(frame[end]) - Vector::from(frame[0]));
        let along = |axis: usize| sides.into_iter().find(|side| side[1 - axis].abs() <= noise[1 - axis]);
        Some([along(0)?, along(1)?])
    }
}

impl Measure for Flat {
    /// On a face, P_n in two variables holds what is left of the space.
    fn restrict(&self, space: PolynomialSpace) -> Result<PolynomialSpace> {
        if !self.is_face {
            return Ok(space);
        }
        PolynomialSpace::planar(degree_within(space, self.bounds) as u32, &Options::default())
    }

    fn frame(&self) -> &Frame {
        let fit = if self.is_face { Fitted::rough } else { Fitted::planar };
        self.frame.get_or_init(|| fit(&self.corners).frame)
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn tolerance(&self, context: &Context) -> f64 {
        if self.is_face { SURFACE_TOLERANCE } else { context.options.tolerance }
    }

    fn density(&self, space: PolynomialSpace) -> Density {
        let degree = space.total_degree();
        let is_whole = self.parallelogram.is_some() || self.tiles.len() <= 1;
        let count =
            self.parallelogram.map_or(self.tiles.len() * triangle(degree).len(), |_| square(degree).len());
        if (is_whole && space.is_affine_invariant()) || self.rectangle(space).is_some() {
            Density::Final
        } else if count <= space.dimension() {
            Density::Small
        } else {
            Density::Large
        }
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let (degree, [along_x, along_y, _]) = (space.total_degree(), space.degrees());
        match (self.parallelogram, self.rectangle(space)) {
            (Some([corner, ..]), Some([x, y])) => {
                let sides = [(x, along_x), (y, along_y), (Vector::zeros(), 0)];
                place_product(corner, sides, self.area, sink, context)?;
            }
            (Some(frame), None) => {
                place(square(degree), &frame, self.area, &mut sink.room(square(degree).len(), context)?.rule);
            }
            (None, _) => place_tiles(&self.tiles, degree, sink, context)?,
        }
        Ok(Some(self.area))
    }

    fn makeup(&self, simplices: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        simplices.assign(self.tiles.iter().map(|(corners, area)| FlatSimplex::new(corners, *area, None)))?;
        Ok(Makeup::Simplices { anchor: Vector::zeros(), shadow: Some(self.normal) })
    }

    fn finish(&self, space: PolynomialSpace, nodes: &mut MarkedRule, context: &Context) -> Result<()> {
        if self.is_face {
            if self.is_projected {
                shadow::lift(&mut nodes.rule, self.outline.apex(), self.normal);
            }
            nodes.mark(self.normal.into())?;
        }
        // A rule of the shadow in the plane has had the full check, and Stokes' theorem knows no weight.
        if self.ring_ends.len() > 1 || context.options.has_source() || (self.is_projected && !self.is_face) {
            return Ok(());
        }
        let ([x, y, _], normals) = (space.degrees(), std::iter::repeat(self.normal.into()));
        let tolerance = self.tolerance(context);
        stokes::check(&self.corners, &nodes.rule, normals, x.min(y), tolerance, self.outline.cover().1)
    }

    /// A face gives its shadow on the nearest plane of two axes, and lifts the shadow's rule when that is finished.
    fn interior(&mut self, _: &mut Context) -> Result<Option<&mut dyn Interior>> {
        self.is_projected = self.area > 0.0;
        Ok(if self.is_projected { Some(self.shadow()?) } else { None })
    }
}

/// Appends the stored rule of each triangle, which comes with its area.
fn place_tiles(
    tiles: &[([Point; 3], f64)],
    degree: usize,
    sink: &mut dyn NodeSink,
    context: &mut Context,
) -> Result<()> {
    let reference = triangle(degree);
    for (index, (corners, area)) in tiles.iter().enumerate() {
        context.poll_at(index)?;
        place(reference, corners, *area, &mut sink.room(reference.len(), context)?.rule);
    }
    Ok(())
}
