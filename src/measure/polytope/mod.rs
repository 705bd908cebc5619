//! The measure of a region with flat facets: a solid, a polygon, or a piece that was cut from one.

mod cones;
mod plain;

use self::cones::place_cones;
pub use self::plain::PlainCell;
use super::boundary::{Boundary, Facets};
use super::makeup::{FlatSimplex, Makeup, TriangleSolid};
use super::moments::Moments;
use super::nodes::NodeSink;
use super::traits::{Interior, Measure};
use crate::geometry::polygons::strips::Strips;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};
use crate::geometry::search::interior::Enclosure;
use crate::geometry::search::tree::Items;
use crate::geometry::{Chord, Solid};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// What nodes keep from the boundary in local coordinates, beyond rounding, so that any inside test agrees.
pub const CLEARANCE: f64 = 1e-11;

/// Local distances from the boundary, along each axis.
#[derive(Clone, Copy, Default)]
pub struct Margins {
    /// How far rounding can move a point or the boundary.
    pub rounding: Vector,
    /// What nodes keep, which is no less.
    pub nodes: Vector,
}

/// All that is known of a polytope. [`Measure`] explains the fields that have its methods' names.
pub struct Body<'a> {
    pub boundary: Boundary<'a>,
    /// The boundary's points are `anchor + offsets`, rounded. A chip far from the origin has its digits only here.
    pub anchor: Vector,
    pub offsets: &'a [Point],
    pub frame: &'a Frame,
    pub bounds: Bounds,
    pub volume: f64,
    pub local_volume: f64,
    pub rounding: f64,
    pub uncertainty: f64,
    pub margins: Margins,
}

impl Body<'_> {
    pub fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        moments.integrate(self.anchor, self.offsets, self.boundary.facets, frame, space, context)
    }
}

/// What tells the inside of a polytope.
pub enum Queries<'a> {
    Triangles(&'a mut Enclosure, Items<'a>),
    Edges(&'a mut Strips),
}

impl Queries<'_> {
    fn encloses(self, margin: Vector, local: Point) -> Result<bool> {
        match self {
            Self::Triangles(enclosure, items) => enclosure.encloses(items, margin, local),
            Self::Edges(strips) => Ok(strips.encloses(margin, local)),
        }
    }
}

/// What holds a polytope. It is thereby a [`Measure`] with an [`Interior`].
pub trait Faceted {
    fn body(&self) -> Body<'_>;

    /// Makes [`Self::queries`] ready.
    fn prepare(&mut self, _: &mut Context) -> Result<()> {
        Ok(())
    }

    fn queries(&mut self) -> Result<Queries<'_>>;

    /// As [`Interior::visit_faces`].
    fn visit_faces(&self, _visit: &mut dyn FnMut(Vector, Vector)) {}

    /// As [`Interior::are_deep`].
    fn are_deep(&self, _points: &[Point]) -> bool {
        false
    }

    /// As [`Measure::dense`].
    fn place(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let body = self.body();
        let Facets::Triangles(triangles) = body.boundary.facets else { return Ok(None) };
        place_cones(&body, triangles, space, sink, context)
    }

    /// As [`Measure::makeup`].
    fn parts(&self, _: &mut Vec<FlatSimplex>) -> Result<Makeup<'_>> {
        let Body { boundary, anchor, offsets, volume, .. } = self.body();
        let Facets::Triangles(triangles) = boundary.facets else { return Ok(Makeup::Unknown) };
        Ok(Makeup::Solid(TriangleSolid { anchor, offsets, triangles, volume }))
    }

    fn is_folded(&mut self) -> Result<bool> {
        Ok(false)
    }
}

impl<P: Faceted> Measure for P {
    fn frame(&self) -> &Frame {
        self.body().frame
    }

    fn bounds(&self) -> Bounds {
        self.body().bounds
    }

    fn uncertainty(&self) -> f64 {
        self.body().uncertainty
    }

    fn integrate(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        self.body().integrate(space, frame, moments, context)
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        self.place(space, sink, context)
    }

    fn makeup(&self, simplices: &mut Vec<FlatSimplex>, _: &mut Context) -> Result<Makeup<'_>> {
        self.parts(simplices)
    }

    fn interior(&mut self, context: &mut Context) -> Result<Option<&mut dyn Interior>> {
        self.prepare(context)?;
        Ok(Some(self))
    }
}

impl<P: Faceted> Interior for P {
    fn boundary(&self) -> Boundary<'_> {
        self.body().boundary
    }

    fn rounding(&self) -> f64 {
        self.body().rounding
    }

    fn local_volume(&self) -> f64 {
        self.body().local_volume
    }

    fn has_exact_boundary(&self) -> bool {
        self.body().anchor == Vector::zeros()
    }

    fn visit_faces(&self, visit: &mut dyn FnMut(Vector, Vector)) {
        Faceted::visit_faces(self, visit);
    }

    fn chords(&mut self, axis: usize, lines: &[[f64; 2]], out: &mut Vec<Chord>) -> Result<()> {
        let margin = self.body().margins.nodes;
        match self.queries()? {
            Queries::Triangles(enclosure, items) => enclosure.chords(items, margin, axis, lines, out),
            Queries::Edges(strips) => strips.chords(margin, axis, lines, out),
        }
    }

    fn admits(&mut self, local: Point) -> Result<bool> {
        let margin = self.body().margins.nodes;
        self.queries()?.encloses(margin, local)
    }

    fn standoff(&self) -> f64 {
        self.body().margins.nodes.norm()
    }

    fn contains(&mut self, point: Point) -> Result<bool> {
        let (local, margin) = (self.body().frame.to_local(point), self.body().margins.rounding);
        self.queries()?.encloses(margin, local)
    }

    fn are_deep(&self, points: &[Point]) -> bool {
        Faceted::are_deep(self, points)
    }

    fn has_folds(&mut self) -> Result<bool> {
        self.is_folded()
    }
}

impl Faceted for Solid {
    #[inline(always)]
    fn body(&self) -> Body<'_> {
        let facets = Facets::Triangles(self.triangles());
        Body {
            boundary: Boundary { points: self.points(), local_points: self.local_points(), facets },
            anchor: Vector::zeros(),
            offsets: self.points(),
            frame: self.frame(),
            bounds: self.bounds(),
            volume: self.volume(),
            local_volume: self.local_volume(),
            rounding: self.rounding(),
            uncertainty: 0.0,
            margins: Margins { rounding: self.margin(), nodes: self.margin().add_scalar(CLEARANCE) },
        }
    }

    fn prepare(&mut self, context: &mut Context) -> Result<()> {
        self.prepare_queries(context)
    }

    fn queries(&mut self) -> Result<Queries<'_>> {
        let (enclosure, items) = self.enclosure();
        Ok(Queries::Triangles(enclosure, items))
    }

    fn is_folded(&mut self) -> Result<bool> {
        self.has_folds()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polyhedron;
    use crate::numerics::simd::Isa;

    const ELL: [[f64; 2]; 6] = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];

    /// The prism of height 1 over an outline, each of whose sides is cut into `parts`.
    fn prism(outline: &[[f64; 2]], parts: usize, isa: Isa) -> Solid {
        let count = outline.len() * parts;
        let corner = |k: usize| {
            let (from, to) = (outline[k % count / parts], outline[(k % count / parts + 1) % outline.len()]);
            let share = (k % parts) as f64 / parts as f64;
            [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]), (k / count) as f64]
        };
        let vertices: Vec<Point> = (0..2 * count).map(corner).collect();
        let n = count as i64;
        let sides = (0..n).flat_map(|k| [k, (k + 1) % n, (k + 1) % n + n, k + n]);
        let indices: Vec<i64> = (0..2 * n).chain(sides).collect();
        let offsets: Vec<i64> = [0, n].into_iter().chain((0..=n).map(|k| 2 * n + 4 * k)).collect();
        let mut solid = Solid::default();
        solid.load(&Polyhedron::new(&vertices, &offsets, &indices), &mut Context::on(isa)).unwrap();
        solid.interior(&mut Context::on(isa)).unwrap();
        solid
    }

    fn in_ell([x, y, z]: Point) -> bool {
        x.min(y).min(z) > 0.0 && x.max(y) < 2.0 && x.min(y) < 1.0 && z < 1.0
    }

    #[test]
    fn chords_reach_the_surface_and_stay_inside() {
        let mut random = fastrand::Rng::with_seed(1);
        for (isa, parts) in Isa::available().into_iter().flat_map(|isa| [(isa, 1), (isa, 64)]) {
            let mut solid = prism(&ELL, parts, isa);
            for axis in 0..3 {
                let lines: Vec<[f64; 2]> =
                    (0..2000).map(|_| [(); 2].map(|()| 2.0 * random.f64() - 1.0)).collect();
                let mut chords = vec![];
                solid.chords(axis, &lines, &mut chords).unwrap();
                for chord in &chords {
                    let is_inside = |t: f64| {
                        let mut local = [t; 3];
                        [local[(axis + 1) % 3], local[(axis + 2) % 3]] = lines[chord.line as usize];
                        in_ell(solid.frame().to_global(local))
                    };
                    assert!(
                        [chord.start, chord.end, chord.start.midpoint(chord.end)].into_iter().all(is_inside)
                    );
                    assert!(!is_inside(chord.start - 1e-9) && !is_inside(chord.end + 1e-9));
                }
                let volume = chords.iter().map(|chord| chord.end - chord.start).sum::<f64>() * 4.0 / 2000.0;
                assert!((volume / Interior::local_volume(&solid) - 1.0).abs() < 0.06);
            }
        }
    }

    #[test]
    fn nodes_are_admitted_from_the_standoff_on() {
        let mut random = fastrand::Rng::with_seed(2);
        for (isa, parts) in Isa::available().into_iter().flat_map(|isa| [(isa, 1), (isa, 64)]) {
            let mut solid = prism(&ELL, parts, isa);
            for _ in 0..200 {
                let point = [(); 3].map(|()| 2.2 * random.f64() - 1.1);
                assert_eq!(solid.admits(point).unwrap(), in_ell(solid.frame().to_global(point)));
                for (height, is_admitted) in [(0.01, false), (10.0, true)] {
                    let over_the_floor = [random.f64(), 2.0 * random.f64(), height * solid.standoff()];
                    assert_eq!(solid.admits(solid.frame().to_local(over_the_floor)).unwrap(), is_admitted);
                }
            }
        }
    }

    #[test]
    fn the_box_of_a_parallelepiped_is_tight() {
        for outline in [
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
            [[0.0, 0.0], [3.0, 1.0], [8.0, 3.0], [5.0, 2.0]],
        ] {
            let solid = prism(&outline, 1, Isa::best());
            assert!(solid.local_points().as_flattened().iter().all(|x| (x.abs() - 1.0).abs() < 1e-13));
            assert!(
                (Interior::local_volume(&solid) - 8.0).abs() < 1e-13
                    && solid.frame().matrix.determinant() > 0.0
            );
        }
    }
}
