//! A curved face: a side of an isoparametric element, or a Bézier curve in the plane.
//!
//! On an element's side, a polynomial times the normal and the area is a polynomial of the parameters, and each Gauss rule
//! here is long enough for it. So the divergence theorem holds to rounding. The area alone has a square root.

use super::panels::{Panel, PanelRules};
use crate::base::memory::Grow;
use crate::geometry::curved::bezier::Bezier;
use crate::geometry::curved::element::MappedElement;
use crate::geometry::primitives::simplex::{direction_and_length, segment_reference};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent};
use crate::measure::nodes::{MarkedRule, NodeSink};
use crate::measure::traits::{Measure, SURFACE_TOLERANCE};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// The points along each axis that show a face's extent, for each order.
const SAMPLES: usize = 2;

/// The search for an extreme coordinate halves its steps so often, which leaves an error of about 4^-26.
const HALVINGS: i32 = 26;

/// What a curved face is.
#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "there is only one at a time")]
pub enum Span {
    /// A side of the face's element, with -1 if the face turns the other way.
    Side(usize, i8),
    Curve(Bezier),
}

/// The last face, with the scratch memory to load the next.
#[derive(Default)]
pub struct CurvedFace {
    pub element: MappedElement,
    /// That of the element, and how the face turns. `None` for a curve.
    side: Option<(usize, i8)>,
    /// The parts of a curve, in offsets from the anchor.
    parts: Vec<Bezier>,
    anchor: Vector,
    /// Points of it, row by row.
    pub samples: Vec<Point>,
    bounds: Bounds,
    frame: Frame,
}

impl CurvedFace {
    /// For a side, [`Self::element`] must have been loaded.
    pub fn load(&mut self, span: &Span) -> Result<()> {
        self.parts.clear();
        match *span {
            Span::Side(side, turn) => (self.side, self.anchor) = (Some((side, turn)), self.element.anchor),
            Span::Curve(curve) => {
                let start = curve.ends()[0];
                (self.side, self.anchor) = (None, start.push(0.0));
                curve.mapped(|point| point - start).visit_balanced(&mut |part| self.parts.try_push(part))?;
            }
        }
        let (mut samples, [along, across]) = (std::mem::take(&mut self.samples), self.steps());
        samples.assign((0..(along + 1) * (across + 1)).map(|place| {
            self.point([
                (place % (along + 1)) as f64 / along as f64,
                (place / (along + 1)) as f64 / across.max(1) as f64,
            ])
        }))?;
        (self.bounds, self.samples) = (bounds_of(samples.iter().copied()), samples);
        // A cube, since stretching the slight bulge of a face would only stretch its rounding errors.
        let half = Vector::repeat(extent(self.bounds).max() / 2.0);
        let centre = Vector::from(self.bounds[0]) + extent(self.bounds) / 2.0;
        self.frame = Frame { origin: centre, ..Frame::of_box((-half).into(), half.into()) };
        Ok(())
    }

    fn is_edge(&self) -> bool {
        self.side.is_none() || self.element.topology().dimension() == 2
    }

    /// Between the samples, along each axis.
    fn steps(&self) -> [usize; 2] {
        let order = self.parts.first().map_or(self.element.order, |part| 2 * part.degree * self.parts.len());
        [SAMPLES * order, if self.is_edge() { 0 } else { SAMPLES * order }]
    }

    /// Its point for one of the unit square. An edge has no use for the second coordinate.
    pub fn point(&self, [a, b]: [f64; 2]) -> Point {
        if let Some((side, _)) = self.side {
            return self.element.point_on(side, a, b);
        }
        let along = a * self.parts.len() as f64;
        let part = (along as usize).min(self.parts.len() - 1);
        (self.anchor + self.parts[part].at(along - part as f64)[0].push(0.0)).into()
    }

    /// Widens a box until it holds the face.
    pub fn widen(&self, bounds: &mut Bounds) {
        let ([along, across], bulge) = (self.steps(), extent(self.bounds).max() / 8.0);
        for (axis, end) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let sign = [-1.0, 1.0][end];
            if sign * (self.bounds[end][axis] - bounds[end][axis]) + bulge < 0.0 {
                continue;
            }
            let (row, height) = (along + 1, |place: usize| sign * self.samples[place][axis]);
            for place in 0..self.samples.len() {
                let (i, j, own) = (place % row, place / row, height(place));
                // Any peak among the samples may lead to the highest point. Of equal ones, the first stands for all.
                let is_lower = (i > 0 && height(place - 1) >= own)
                    || (j > 0 && height(place - row) >= own)
                    || (i < along && height(place + 1) > own)
                    || (j < across && height(place + row) > own);
                if !is_lower && own + bulge >= sign * bounds[end][axis] {
                    let top =
                        self.climb([i, j].map(|own| own as f64 / along as f64), |point| sign * point[axis]);
                    bounds[end][axis] = sign * top.max(sign * bounds[end][axis]);
                }
            }
        }
    }

    /// The height of the peak that is next to a sample.
    fn climb(&self, mut at: [f64; 2], height: impl Fn(Point) -> f64) -> f64 {
        let ([along, across], mut best) = (self.steps(), height(self.point(at)));
        for step in (1..=HALVINGS).flat_map(|halvings| [0.5_f64.powi(halvings) / along as f64; 2]) {
            for [i, j] in
                [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]].into_iter().take(2 + 2 * across.min(1))
            {
                let next = [at[0] + i * step, at[1] + j * step].map(|own| own.clamp(0.0, 1.0));
                let own = height(self.point(next));
                (at, best) = if own > best { (next, own) } else { (at, best) };
            }
        }
        best
    }
}

#[derive(Clone, Copy)]
struct FacePanel<'a> {
    face: &'a CurvedFace,
    /// The part of a curve.
    part: usize,
    start: [f64; 2],
    widths: [f64; 2],
}

impl Panel for FacePanel<'_> {
    fn place(&self, count: usize, nodes: &mut MarkedRule, context: &mut Context) -> Result<bool> {
        let Self { face, part, start, widths } = *self;
        let along = segment_reference(2 * count - 1)?;
        let across = if face.is_edge() { segment_reference(0)? } else { along };
        nodes.normals.make_room(along.len() * across.len())?;
        let nodes = nodes.room(along.len() * across.len(), context)?;
        let mut add = |offset: Vector, area: Vector, weight: f64| {
            if area != Vector::zeros() {
                let (normal, length) = direction_and_length(area);
                nodes.rule.nodes.push(offset.into());
                nodes.rule.weights.push(weight * length);
                nodes.normals.push(normal.into());
            }
        };
        let points = across.iter().flat_map(|&([_, b], b_weight)| {
            let (b, share) = (start[1] + b * widths[1], b_weight * widths[0] * widths[1]);
            along.iter().map(move |&([_, a], weight)| (start[0] + a * widths[0], b, weight * share))
        });
        let Some((side, turn)) = face.side else {
            for ([point, velocity], weight) in points.map(|(t, _, weight)| (face.parts[part].at(t), weight)) {
                add(point.push(0.0), Vector::new(velocity.y, -velocity.x, 0.0), weight);
            }
            return Ok(false);
        };
        let side = face.element.topology().side(side);
        let points = points
            .map(|(a, b, weight)| (side.at(a, b), weight))
            .map(|((at, share), weight)| (at, share * weight));
        face.element.map(context.isa, points, |image, weight| {
            let [a, b] = side.axes.map(|axis| image.jacobian * axis);
            add(image.offset, a.cross(&b) * f64::from(turn), weight);
        });
        Ok(false)
    }

    fn halves(&self) -> [Self; 2] {
        let axis = usize::from(!self.face.is_edge() && self.widths[1] > self.widths[0]);
        [0.0, 1.0].map(|place| {
            let mut half = *self;
            half.widths[axis] /= 2.0;
            half.start[axis] += place * half.widths[axis];
            half
        })
    }

    /// A strip around it. That counts on a sliver.
    fn noise(&self) -> f64 {
        let size = extent(self.face.bounds).max();
        f64::EPSILON
            * size
            * self.widths[0].max(self.widths[1])
            * if self.face.is_edge() { 1.0 } else { size }
    }
}

impl Measure for CurvedFace {
    fn frame(&self) -> &Frame {
        &self.frame
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn tolerance(&self, _: &Context) -> f64 {
        SURFACE_TOLERANCE
    }

    fn dense(
        &self,
        space: PolynomialSpace,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<Option<f64>> {
        let (degree, reach) = (space.total_degree(), extent(self.bounds).max());
        // The rule that is kept is longer than the first one by three nodes or more.
        let fewest =
            self.side.map_or(degree + 6, |_| (self.element.order * (degree + 2)).div_ceil(2).max(5) - 2);
        let nodes = MarkedRule::default();
        let mut rules = PanelRules { anchor: self.anchor, reach, degree, frame: &self.frame, nodes };
        let whole = |part| FacePanel { face: self, part, start: [0.0; 2], widths: [1.0; 2] };
        let areas = (0..self.parts.len().max(1)).map(|part| rules.settle(whole(part), fewest, sink, context));
        areas.sum::<Result<f64>>().map(Some)
    }
}
