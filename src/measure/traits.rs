//! The questions that solvers and kinds of rule may ask. "Local" means in the coordinates of [`Measure::frame`].

use super::boundary::Boundary;
use super::makeup::{FlatSimplex, Makeup};
use super::moments::Moments;
use super::nodes::{MarkedRule, NodeSink};
use crate::base::error::fail;
use crate::geometry::Chord;
use crate::geometry::curved::element::MappedElement;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Error, Result, Status};

/// The largest error of a rule on a surface beyond rounding, on a polynomial of size 1 and over the area.
pub const SURFACE_TOLERANCE: f64 = 1e-13;

/// A measure that gets no rule is negligible if this share of it is in doubt.
pub const NEGLIGIBLE: f64 = 0.01;

pub fn negligible() -> Error {
    Error::new(Status::NoVolume, "its part of the solid is within rounding of nothing")
}

/// How many nodes a measure's dense rule has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Density {
    /// It serves as the rule of every kind.
    Final,
    /// No more than a default rule may have.
    Small,
    Large,
    /// It serves only as the input of a solver.
    Rough,
}

/// A positive measure to make a rule for. One in the plane lies in z = 0, and takes spaces in two variables.
pub trait Measure {
    /// A space that holds what is left of `space` on the measure. The other methods take that one.
    fn restrict(&self, space: PolynomialSpace) -> Result<PolynomialSpace> {
        Ok(space)
    }

    /// A frame in which it fills [-1, 1] along the axes of that space, and is as round as it can be made.
    fn frame(&self) -> &Frame;

    /// Its axis-parallel box.
    fn bounds(&self) -> Bounds;

    /// The share of its mass that is in doubt because it was cut from something larger. Where parts of it are too thin
    /// for nodes, its rule need be no more exact than that.
    fn uncertainty(&self) -> f64 {
        0.0
    }

    /// The largest residual of its rules.
    fn tolerance(&self, context: &Context) -> f64 {
        context.options.tolerance
    }

    /// Integrates the monomials of any `frame`. A measure that is known only by its dense rule need not.
    fn integrate(&self, _: PolynomialSpace, _: &Frame, _: &mut Moments, _: &mut Context) -> Result<()> {
        fail!(BadArgument, "it is known only by its nodes, so it has no moments and no box rule")
    }

    fn density(&self, _: PolynomialSpace) -> Density {
        Density::Large
    }

    /// Gives the sink a rule that is exact, positive and interior by its construction, and returns the mass. A measure
    /// with an [`Interior`] may have no such rule at hand.
    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>>;

    /// What it is made of, for a rule with a source. If that is simplices, it appends them.
    fn makeup(&self, _simplices: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        Ok(Makeup::Unknown)
    }

    /// The last step of every rule: adds what only the measure knows, such as a normal, and makes its own check.
    fn finish(&self, _: PolynomialSpace, _: &mut MarkedRule, _: &Context) -> Result<()> {
        Ok(())
    }

    /// The same measure, ready for queries, if nodes may lie anywhere within it.
    fn interior(&mut self, _context: &mut Context) -> Result<Option<&mut dyn Interior>> {
        Ok(None)
    }
}

/// A measure on a region with an inside, in which NNLS can choose nodes and Gauss-Newton can move them.
pub trait Interior: Measure {
    fn boundary(&self) -> Boundary<'_>;

    /// The relative change of its volume when every coordinate moves by one rounding error.
    fn rounding(&self) -> f64;

    /// Its volume in the frame, to a few digits.
    fn local_volume(&self) -> f64;

    /// Appends, line by line, the interior segments of the local lines parallel to `axis` whose next two coordinates
    /// are `lines`. [`Self::admits`] would take each of their points. A line in doubt may give nothing.
    fn chords(&mut self, axis: usize, lines: &[[f64; 2]], out: &mut Vec<Chord>) -> Result<()>;

    /// Appends up to `count` interior points in the caller's coordinates, if it draws its own candidates and has no chords.
    fn draw(&mut self, _space: PolynomialSpace, _count: usize, _points: &mut Vec<Point>) -> Result<bool> {
        Ok(false)
    }

    /// Whether its boundary is only an approximation. It then has a dense rule.
    fn is_curved(&self) -> bool {
        false
    }

    /// Whether it is exactly what its boundary's points enclose, with no weight. Those of a cut piece are rounded.
    fn has_exact_boundary(&self) -> bool {
        false
    }

    /// Gives `visit` each face's inward normal, times about its local area, and the local mean of its corners. It need not,
    /// unless that is quicker than looking at all facets.
    fn visit_faces(&self, _visit: &mut dyn FnMut(Vector, Vector)) {}

    /// The isoparametric element that it is, if it is one.
    fn element(&self) -> Option<&MappedElement> {
        None
    }

    /// Whether a local point may be a node: it is strictly inside, even after [`Frame::to_global`] has rounded it.
    fn admits(&mut self, local: Point) -> Result<bool>;

    /// The local distance from the boundary beyond which [`Self::admits`] takes every interior point.
    fn standoff(&self) -> f64;

    /// Whether a point in the caller's coordinates is inside, and farther from the boundary than rounding.
    fn contains(&mut self, point: Point) -> Result<bool>;

    /// Whether it knows without a query that all these points, in the caller's coordinates, may be nodes.
    fn are_deep(&self, _points: &[Point]) -> bool {
        false
    }

    /// Whether some face is folded over, so that a part of the region counts with a negative sign.
    fn has_folds(&mut self) -> Result<bool>;

    /// Makes [`Measure::dense`] ready and returns true, if a stored rule in each part of its boundary's cover would not
    /// be its rule, because it is curved or has a weight.
    fn prepare_dense(&mut self, _: &mut Context) -> Result<bool> {
        Ok(false)
    }

    /// Whether nearly all of its mass lies in a tiny part.
    fn is_spiked(&self) -> bool {
        false
    }

    /// Gives the sink a positive rule that is good to a few digits on each part of it, if its exact one is far larger.
    fn sketch(&mut self, _: PolynomialSpace, _: &mut dyn NodeSink, _: &mut Context) -> Result<()> {
        Ok(())
    }

    /// Appends interior points where it needs more than the fresh candidates from `first` on, which are spread evenly.
    fn add_candidates(&mut self, _: PolynomialSpace, _first: usize, _points: &mut Vec<Point>) -> Result<()> {
        Ok(())
    }
}
