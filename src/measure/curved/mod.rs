//! Measures with curved boundaries: unions of isoparametric elements, polygons with Bézier sides, and their faces.
//!
//! A region is made of *pieces*, each the image of a square or a cube. They give its dense rule, and so its moments, its
//! candidates and its inside test. Flat facets near its boundary only steer the nodes of compact rules.

mod elements;
mod face;
mod panels;
mod trapezoids;

use nalgebra::Matrix3;

pub use self::elements::Elements;
pub use self::face::{CurvedFace, Span};
use super::boundary::{Boundary, Facets};
use super::candidates::halton::{self, radical_inverse};
use super::moments::Moments;
use super::nodes::{MarkedRule, NodeSink};
use super::polytope::CLEARANCE;
use super::traits::{Interior, Measure};
use super::walls::margin;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::Chord;
use crate::geometry::curved::element::MappedElement;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, noise_of};
use crate::geometry::solid::fitted::{Fitted, widen_flat};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Options, Result};

/// A point between two pieces is inside if those this far from it are, in the frame and in eight directions.
const NUDGE: f64 = 1e-7;

/// Directions that lie in no plane that a mesh favours. They point about at the corners of a tetrahedron.
const NUDGES: [Point; 4] = [[0.9, 1.0, 1.2], [1.1, -0.8, -1.0], [-1.3, 1.0, -0.9], [-0.8, -1.2, 1.0]];

/// A region, exactly.
pub trait Pieces {
    fn variables(&self) -> usize;

    fn count(&self) -> usize;

    /// As [`Interior::element`].
    fn element(&self) -> Option<&MappedElement> {
        None
    }

    /// Appends points that about span it. Returns three directions along its edges.
    fn outline(&self, points: &mut Vec<Point>) -> Result<Matrix3<f64>>;

    /// As [`Measure::dense`]. In the `frame`, the region is round.
    fn place(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<f64>;

    /// The point of a piece for one of the unit cube, unless rounding could put it outside. Even points give ones that
    /// crowd toward the piece's boundary, and keep the share `margin` of its width from it.
    fn scatter(&self, piece: usize, at: Point, margin: f64) -> Option<Point>;

    /// Whether a point is in a piece, and farther from that one's boundary than rounding.
    fn holds(&self, point: Point) -> bool;

    fn approximate(&self, frame: &Frame, facets: &mut Approximation, context: &Context) -> Result<()>;
}

/// Flat facets near a curved boundary. They need not close up.
#[derive(Default)]
pub struct Approximation {
    points: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    edges: Vec<[u32; 2]>,
    /// About the largest local distance by which they lie outside the region.
    excess: f64,
}

/// The last region, with the scratch memory to load the next.
#[derive(Default)]
pub struct CurvedRegion<P> {
    pub pieces: P,
    /// Its nodes, or points of its curves.
    pub outline: Vec<Point>,
    fitted: Fitted,
    bounds: Bounds,
    volume: f64,
    facets: Approximation,
    has_facets: bool,
    local_points: Vec<Point>,
    moments: Moments,
    total: Total,
}

/// Adds up weights, and keeps no nodes.
#[derive(Default)]
struct Total(MarkedRule);

impl NodeSink for Total {
    fn room(&mut self, count: usize, context: &mut Context) -> Result<&mut MarkedRule> {
        self.0.clear();
        self.0.room(count, context)
    }
}

impl<P: Pieces> CurvedRegion<P> {
    /// Takes up the pieces, once they are loaded, and returns their volume.
    pub fn weigh(&mut self, context: &mut Context) -> Result<f64> {
        self.outline.clear();
        let axes = self.pieces.outline(&mut self.outline)?;
        (self.bounds, self.has_facets) = (bounds_of(self.outline.iter().copied()), false);
        self.fit(axes)?;
        self.volume = self.pieces.place(self.space(0)?, &self.fitted.frame, &mut self.total, context)?;
        if self.volume == 0.0 && self.pieces.variables() == 2 {
            fail!(NoVolume, "the polygon has no area: it is no wider than rounding");
        } else if !self.volume.is_normal() {
            fail!(TooLarge, "its volume is beyond the range of doubles: scale the coordinates");
        }
        Ok(self.volume)
    }

    fn space(&self, degree: u32) -> Result<PolynomialSpace> {
        PolynomialSpace::in_variables(self.pieces.variables(), degree, &Options::default())
    }

    fn fit(&mut self, axes: Matrix3<f64>) -> Result<()> {
        if self.pieces.variables() == 2 {
            let points = self.outline.iter().map(|&point| (point, 1.0));
            self.fitted = Fitted::principal(points, self.bounds, true, widen_flat);
            self.fitted.lengths.z = 1.0;
            return Ok(());
        }
        let rough = Fitted::rough(&self.outline);
        self.local_points.assign(self.outline.iter().map(|&point| rough.frame.to_local(point)))?;
        let (points, count) =
            (self.local_points.iter().map(|&point| Vector::from(point)), self.outline.len() as f64);
        let centroid = points.clone().sum::<Vector>() / count;
        let covariance =
            points.map(|point| (point - centroid) * (point - centroid).transpose() / count).sum();
        let axes = rough.frame.matrix * axes;
        let mut normals = [0, 1, 2].map(|axis| axes.column(axis).cross(&axes.column((axis + 1) % 3)));
        self.fitted = rough.inertial(covariance, &self.local_points, &mut normals);
        Ok(())
    }

    /// The centroid, and the mean of `(x - centroid) (x - centroid)'`.
    pub fn inertia(&mut self, context: &mut Context) -> Result<(Point, Matrix3<f64>)> {
        let (mut moments, frame) = (std::mem::take(&mut self.moments), self.fitted.frame);
        moments.of_dense(self, self.space(2)?, &frame, context)?;
        let (centroid, mut spread) = (moments.centroid(), moments.covariance().unwrap_or_default());
        spread.m33 = if self.pieces.variables() == 2 { 0.0 } else { spread.m33 };
        self.moments = moments;
        Ok((frame.to_global(centroid), frame.inverse * spread * frame.inverse.transpose()))
    }

    /// How far rounding can move a local point.
    fn blur(&self) -> f64 {
        self.fitted.local_noise(noise_of(self.bounds)).iter().take(self.pieces.variables()).sum()
    }
}

impl<P: Pieces> Measure for CurvedRegion<P> {
    fn frame(&self) -> &Frame {
        &self.fitted.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        moments.of_dense(self, space, frame, context)
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        self.pieces.place(space, self.frame(), sink, context).map(Some)
    }

    fn interior(&mut self, context: &mut Context) -> Result<Option<&mut dyn Interior>> {
        if !self.has_facets {
            let (facets, frame) = (&mut self.facets, &self.fitted.frame);
            facets.points.clear();
            facets.triangles.clear();
            facets.edges.clear();
            facets.excess = 0.0;
            self.pieces.approximate(frame, facets, context)?;
            self.local_points.assign(facets.points.iter().map(|&point| frame.to_local(point)))?;
            self.has_facets = true;
        }
        Ok(Some(self))
    }
}

impl<P: Pieces> Interior for CurvedRegion<P> {
    fn boundary(&self) -> Boundary<'_> {
        let Approximation { points, triangles, edges, .. } = &self.facets;
        let facets =
            if self.pieces.variables() == 2 { Facets::Edges(edges) } else { Facets::Triangles(triangles) };
        Boundary { points, local_points: &self.local_points, facets }
    }

    /// The frame's box has about as much area as the region.
    fn rounding(&self) -> f64 {
        self.blur() * f64::from(1 << self.pieces.variables()) / self.local_volume()
    }

    fn local_volume(&self) -> f64 {
        self.fitted.lengths.iter().fold(self.volume, |rest, length| rest / length)
    }

    /// It draws its own candidates.
    fn chords(&mut self, _: usize, _: &[[f64; 2]], _: &mut Vec<Chord>) -> Result<()> {
        Ok(())
    }

    fn draw(&mut self, space: PolynomialSpace, count: usize, points: &mut Vec<Point>) -> Result<bool> {
        let (first, pieces) = (points.len() as u64 + 1, self.pieces.count() as f64);
        let margin = margin(space, 1.0, 1.0) / 2.0;
        points.make_room(count)?;
        points.extend((first..first + count as u64).filter_map(|index| {
            self.pieces.scatter((radical_inverse::<7>(index) * pieces) as usize, halton::point(index), margin)
        }));
        Ok(true)
    }

    fn element(&self) -> Option<&MappedElement> {
        self.pieces.element()
    }

    fn is_curved(&self) -> bool {
        true
    }

    fn admits(&mut self, local: Point) -> Result<bool> {
        self.contains(self.fitted.frame.to_global(local))
    }

    fn standoff(&self) -> f64 {
        self.facets.excess + 4.0 * self.blur() + CLEARANCE
    }

    fn contains(&mut self, point: Point) -> Result<bool> {
        let (frame, reach) = (&self.fitted.frame, NUDGE.max(64.0 * self.blur()));
        let holds_beside = |(mut way, sign): (Point, f64)| {
            way[2] = if self.pieces.variables() == 2 { 0.0 } else { way[2] };
            self.pieces
                .holds((Vector::from(point) + frame.inverse * Vector::from(way) * (sign * reach)).into())
        };
        let mut ways = NUDGES.into_iter().flat_map(|way| [(way, 1.0), (way, -1.0)]);
        Ok(self.pieces.holds(point) || (self.pieces.count() > 1 && ways.all(holds_beside)))
    }

    fn has_folds(&mut self) -> Result<bool> {
        Ok(false)
    }
}

/// Even coordinates in a simplex's cube become barycentric ones that crowd toward its sides, and keep `margin` from them.
/// The last barycentric coordinate is left out.
fn crowd(at: &mut [f64], margin: f64) {
    at.sort_unstable_by(f64::total_cmp);
    let (mut before, mut sum) = (0.0, 0.0);
    for own in at.iter_mut() {
        let share = *own - std::mem::replace(&mut before, *own);
        *own = share * share.sqrt();
        sum += *own;
    }
    let scale = (1.0 - (at.len() + 1) as f64 * margin) / (sum + (1.0 - before) * (1.0 - before).sqrt());
    at.iter_mut().for_each(|own| *own = margin + *own * scale);
}
