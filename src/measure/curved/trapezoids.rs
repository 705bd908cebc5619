//! A polygon with Bézier sides. Its dense rule has Gauss's on vertical chords, which follow the parameter of one arc of
//! each trapezoid. That takes the square root out of a vertical tangent.

use nalgebra::{Matrix3, Vector2};

use super::panels::{Panel, PanelRules};
use super::{Approximation, Pieces, crowd};
use crate::base::memory::Grow;
use crate::geometry::curved::bezier::Bezier;
use crate::geometry::curved::trapezoids::{ArcTrapezoid, ArcTrapezoids};
use crate::geometry::primitives::simplex::segment_reference;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::nodes::{MarkedRule, NodeSink};
use crate::numerics::double_double::Dd;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// The local distance from an arc that its edges aim at, and the most of them.
const EDGE_ERROR: f64 = 2e-3;
const MOST_EDGES: f64 = 64.0;

/// The points of an arc that show the region's extent, for each degree.
const SAMPLES: usize = 4;

/// Gauss rules notice a bend at a panel's end if it has this share of the panel's width.
const NARROWEST_SEEN: f64 = 1e-2;

#[derive(Clone, Copy)]
struct ChordPanel<'a> {
    region: &'a ArcTrapezoids,
    curves: [&'a Bezier; 2],
    spans: [[f64; 2]; 2],
    /// Those of the whole trapezoid.
    abscissas: [f64; 2],
    degree: usize,
    /// The curve along whose parameter the chords are placed.
    leader: usize,
}

impl<'a> ChordPanel<'a> {
    fn new(
        region: &'a ArcTrapezoids,
        ArcTrapezoid { arcs, spans, abscissas }: ArcTrapezoid,
        degree: usize,
    ) -> Self {
        let curves = arcs.map(|arc| &region.arcs[arc].curve);
        Self { region, curves, spans, abscissas, degree, leader: 0 }.led()
    }

    /// The curve leads whose speed along x is the less even.
    fn led(self) -> Self {
        Self { leader: usize::from(self.evenness(1) < self.evenness(0)), ..self }
    }

    /// About a curve's least speed along x, over its greatest.
    fn evenness(&self, own: usize) -> f64 {
        let (curve, [start, end]) = (self.curves[own], self.spans[own]);
        if curve.degree == 1 {
            return f64::INFINITY;
        }
        let speeds = Vector::from([start, start.midpoint(end), end].map(|t| curve.at(t)[1].x));
        speeds.min() / speeds.max().max(f64::MIN_POSITIVE)
    }

    /// The two parameters of the chord at a share of the leader's span, and its ends with their velocities.
    fn chord(&self, share: f64) -> ([f64; 2], [[Vector2<f64>; 2]; 2]) {
        let ([start, end], other) = (self.spans[self.leader], self.curves[1 - self.leader]);
        let t = start + share * (end - start);
        let own = self.curves[self.leader].at(t);
        let s = other.parameter_at(own[0].x);
        if self.leader == 0 { ([t, s], [own, other.at(s)]) } else { ([s, t], [other.at(s), own]) }
    }

    /// The point at a share of a chord, and whether it is clear of the trapezoid's rim.
    fn point_on(&self, ends: [[Vector2<f64>; 2]; 2], share: f64) -> (Point, bool) {
        let (x, y) = (ends[self.leader][0].x, ends[0][0].y + share * (ends[1][0].y - ends[0][0].y));
        let ([left, right], noise) = (self.abscissas, self.region.noise);
        ([x, y, 0.0], left + noise < x && x < right - noise && self.region.is_between(y, ends))
    }
}

impl Panel for ChordPanel<'_> {
    fn place(&self, count: usize, nodes: &mut MarkedRule, context: &mut Context) -> Result<bool> {
        let is_straight = self.curves.iter().all(|curve| curve.degree == 1);
        let along = segment_reference(if is_straight { self.degree + 1 } else { 2 * count - 1 })?;
        let (across, [start, end]) = (segment_reference(self.degree)?, self.spans[self.leader]);
        let rule = &mut nodes.room(along.len() * across.len(), context)?.rule;
        for &([_, share], weight) in along {
            let ends = self.chord(share).1;
            let mass =
                (weight * (end - start) * ends[self.leader][1].x * (ends[1][0].y - ends[0][0].y)).abs();
            for &([_, share], weight) in across {
                let (node, is_clear) = self.point_on(ends, share);
                rule.nodes.push(node);
                rule.weights.push(if is_clear { mass * weight } else { -mass * weight });
            }
        }
        Ok(is_straight)
    }

    fn halves(&self) -> [Self; 2] {
        let middles = self.chord(0.5).0;
        [1, 0].map(|end| {
            let mut half = *self;
            (0..2).for_each(|own| half.spans[own][end] = middles[own]);
            half.led()
        })
    }

    /// The other curve may have a vertical tangent just beyond the panel. Its square root then bends within the share
    /// `evenness` of the leader's span, over an area of about the cube of that.
    fn hides_feature(&self) -> bool {
        let evenness = self.evenness(1 - self.leader);
        let [left, right] = self.spans[self.leader].map(|t| self.curves[self.leader].at(t)[0].x);
        evenness < NARROWEST_SEEN && evenness.powi(3) * (right - left) > f64::EPSILON * self.region.size
    }

    /// A strip along its two arcs, and one as high as a chord, since the leader's speed is rounded too.
    fn noise(&self) -> f64 {
        let length = |own: usize| {
            let [start, end] = self.spans[own].map(|t| self.curves[own].at(t)[0]);
            (end - start).abs().sum()
        };
        let ([lower, upper], [start, end]) = (self.chord(0.5).1, self.spans[self.leader]);
        let height = 4.0 * (end - start) * (upper[0].y - lower[0].y).abs();
        f64::EPSILON * self.region.size * (length(0) + length(1) + height)
    }
}

impl Pieces for ArcTrapezoids {
    fn variables(&self) -> usize {
        2
    }

    fn count(&self) -> usize {
        self.trapezoids.len()
    }

    fn outline(&self, points: &mut Vec<Point>) -> Result<Matrix3<f64>> {
        for curve in self.arcs.iter().map(|arc| &arc.curve) {
            let parts = if curve.degree == 1 { 1 } else { SAMPLES * curve.degree };
            let at =
                |step: usize| Point::from(self.anchor + curve.at(step as f64 / parts as f64)[0].push(0.0));
            (0..=parts).try_for_each(|step| points.try_push(at(step)))?;
        }
        Ok(Matrix3::identity())
    }

    fn place(
        &self,
        space: PolynomialSpace,
        frame: &Frame,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<f64> {
        let (degree, mut area) = (space.total_degree(), Dd::ZERO);
        let mut rules =
            PanelRules { anchor: self.anchor, reach: self.size, degree, frame, nodes: MarkedRule::default() };
        for &trapezoid in &self.trapezoids {
            area = area
                + Dd::from(rules.settle(
                    ChordPanel::new(self, trapezoid, degree),
                    degree + 6,
                    sink,
                    context,
                )?);
        }
        Ok(area.rounded())
    }

    fn scatter(&self, piece: usize, mut at: Point, margin: f64) -> Option<Point> {
        at.chunks_mut(1).for_each(|own| crowd(own, margin));
        let panel = ChordPanel::new(self, *self.trapezoids.get(piece)?, 0);
        let (offset, is_clear) = panel.point_on(panel.chord(at[0]).1, at[1]);
        is_clear.then(|| (self.anchor + Vector::from(offset)).into())
    }

    fn holds(&self, point: Point) -> bool {
        ArcTrapezoids::holds(self, point)
    }

    fn approximate(&self, frame: &Frame, facets: &mut Approximation, _: &Context) -> Result<()> {
        for arc in &self.arcs {
            let bulge = arc.curve.mapped(|point| (frame.matrix * point.push(0.0)).xy()).bulge() / 2.0;
            let (parts, first) =
                ((bulge / EDGE_ERROR).sqrt().ceil().clamp(1.0, MOST_EDGES), facets.points.len() as u32);
            facets.excess = facets.excess.max(bulge / (parts * parts));
            for step in 0..=parts as u32 {
                facets
                    .points
                    .try_push((self.anchor + arc.curve.at(f64::from(step) / parts)[0].push(0.0)).into())?;
            }
            let is_forward = self.signs[arc.side] == arc.direction;
            for from in first..first + parts as u32 {
                facets.edges.try_push(if is_forward { [from, from + 1] } else { [from + 1, from] })?;
            }
        }
        Ok(())
    }
}
