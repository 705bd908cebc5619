//! The questions that every region must answer. A solid is one such region, and a cut cell another.

use super::moments::Moments;
use super::walls::Walls;
use crate::geometry::Chord;
use crate::geometry::primitives::vector::{Bounds, Point};
use crate::numerics::simd::Isa;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// Nodes keep this share of a Gauss rule's distance from the ends of its interval. It is the least for which they keep
/// 0.05 in any frame of inertia, whose box can be √3 times as wide as ours.
const MARGIN: f64 = 0.1;

/// A region that is thinner than this in its frame, by twice its volume over its area, gets less margin in proportion.
/// A cube has 0.67, and a tetrahedron about 0.35.
const THICK: f64 = 0.3;

/// Triangles that turn outward and close up. Some may have no area, or cancel others.
#[derive(Clone, Copy)]
pub struct Boundary<'a> {
    /// In the caller's coordinates.
    pub points: &'a [Point],
    /// The same points in the domain's frame.
    pub local_points: &'a [Point],
    pub triangles: &'a [[u32; 3]],
}

/// A region to make a rule for. "Local" means in the coordinates of [`Self::frame`].
pub trait Domain {
    /// A frame in which the region fills [-1, 1]^3, and is as round as it can be made.
    fn frame(&self) -> &Frame;

    /// Its axis-parallel box.
    fn bounds(&self) -> Bounds;

    fn boundary(&self) -> Boundary<'_>;

    /// Its volume in the frame, to a few digits.
    fn local_volume(&self) -> f64;

    /// The relative change of its volume when every coordinate moves by one rounding error.
    fn rounding(&self) -> f64;

    /// Appends, line by line, the interior segments of the local lines parallel to `axis` whose next two coordinates
    /// are `lines`. [`Self::admits`] would take each of their points. A line in doubt may give nothing.
    fn chords(&mut self, axis: usize, lines: &[[f64; 2]], out: &mut Vec<Chord>) -> Result<()>;

    /// Whether a local point may be a node: it is strictly inside, even after [`Frame::to_global`] has rounded it.
    fn admits(&mut self, local: Point) -> Result<bool>;

    /// The local distance from the boundary beyond which [`Self::admits`] takes every interior point.
    fn standoff(&self) -> f64;

    /// Whether some face is folded over, so that a part of the region counts with a negative sign.
    fn has_folds(&mut self) -> Result<bool> {
        Ok(false)
    }

    /// Whether a point in the caller's coordinates is strictly inside.
    fn contains(&mut self, point: Point) -> Result<bool> {
        self.admits(self.frame().to_local(point))
    }

    /// Builds the walls, with the standoff that nodes of a rule for `space` should keep.
    fn walls(&self, space: PolynomialSpace, walls: &mut Walls) -> Result<()> {
        let Boundary { local_points, triangles, .. } = self.boundary();
        walls.build(local_points, triangles, self.local_volume())?;
        walls.standoff = self.standoff().max(margin(space, self.local_volume(), walls.area()));
        Ok(())
    }

    /// Integrates the space over the region, in a frame that the space allows.
    fn integrate(
        &self,
        isa: Isa,
        space: PolynomialSpace,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        let (Boundary { points, triangles, .. }, frame) =
            (self.boundary(), space.frame(self.frame(), self.bounds()));
        moments.integrate(isa, points, triangles, &frame, space, context)
    }
}

/// What nodes of a rule for `space` should keep from the boundary of a region with this local volume and area.
pub fn margin(space: PolynomialSpace, volume: f64, area: f64) -> f64 {
    MARGIN * (2.0 * volume / area / THICK).min(1.0) * gauss_distance(space.nominal_degree())
}

/// The distance of Gauss's rule of `degree` from the ends of [-1, 1], to a few percent: its first node is near the
/// cosine of j₀ / (n + ½), where j₀ is the first zero of the Bessel function J₀.
fn gauss_distance(degree: usize) -> f64 {
    1.0 - (2.405 / ((degree / 2) as f64 + 1.5)).cos()
}
