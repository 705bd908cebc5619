//! The region that curves enclose by the even-odd rule, cut by vertical lines into trapezoids with a curved top and bottom.
//!
//! Each curve is split into *arcs* along which x rises. A line sweeps from left to right and holds the arcs that it meets,
//! from the bottom up. Every second gap between them is inside. Arcs that cross are neighbours there before they do.

use nalgebra::Vector2;

use super::bezier::Bezier;
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::geometry::input::access::check_magnitude;
use crate::geometry::primitives::vector::{
    Bounds, Point, Vector, bounds_of, extent, greater, lesser, noise_of,
};
use crate::{Context, Result};

/// Arcs may cross by this many rounding errors.
const TOUCHING_WITHIN: f64 = 8.0;

/// Abscissas within this many rounding errors are one stop. It is less, so that merging them makes no arcs cross.
const SAME_STOP_WITHIN: f64 = 3.0;

/// Where two arcs are compared, as a share of their common width. No symmetric figure has them touch there.
const PROBE: f64 = 0.381_966_011_250_105;

/// Where two arcs cross and part again within 2^-17 of their width, the area between them is less than rounding.
const MOST_HALVINGS: u32 = 17;

pub struct RisingArc {
    pub curve: Bezier,
    /// The place of the side that it is a part of, and -1 if it runs against that one, or else 1.
    pub side: usize,
    pub direction: i8,
    /// The places of its ends among the stops of the line. It is upright if they are equal.
    stops: [usize; 2],
    /// The next arc above it, and the stop since which it has been that.
    above: Option<(usize, usize)>,
    /// Whether the gap up to that arc is inside.
    is_bottom: bool,
    /// Whether it runs along another arc, so that only chance tells which of the two is the lower.
    is_doubled: bool,
}

#[derive(Clone, Copy)]
pub struct ArcTrapezoid {
    /// The lower and the upper arc.
    pub arcs: [usize; 2],
    /// For each of them, its parameters at the left and at the right.
    pub spans: [[f64; 2]; 2],
    pub abscissas: [f64; 2],
}

/// The last region, in offsets from its anchor, and scratch memory.
#[derive(Default)]
pub struct ArcTrapezoids {
    pub anchor: Vector,
    /// About its width, and the largest rounding error of the caller's coordinates.
    pub size: f64,
    pub noise: f64,
    pub arcs: Vec<RisingArc>,
    pub trapezoids: Vec<ArcTrapezoid>,
    /// For each side: 1 if the region lies to its left, -1 if to its right, and 0 if it has no length.
    pub signs: Vec<i8>,
    tolerance: f64,
    /// The abscissas at which arcs start or end. Those within rounding of each other are one.
    stops: Vec<f64>,
    line: Vec<usize>,
}

impl ArcTrapezoids {
    /// The sides must close up. Their control points are finite.
    pub fn load(&mut self, sides: &[Bezier], context: &mut Context) -> Result<()> {
        let bounds = bounds_of_curves(sides, context)?;
        (self.size, self.noise) = (extent(bounds).max(), noise_of(bounds).max());
        self.anchor = Vector::from(bounds[0]) + extent(bounds) / 2.0;
        self.tolerance = (TOUCHING_WITHIN * self.noise).max(context.options.uncertainty.unwrap_or(0.0));
        self.signs.refill(sides.len(), 0)?;
        self.trapezoids.clear();
        self.line.clear();
        self.split_sides(sides, context)?;

        let mut order = collect(0..self.arcs.len())?;
        order.sort_unstable_by_key(|&arc| (self.arcs[arc].stops, arc));
        let (mut rest, mut previous) = (&order[..], Vec::new());
        for stop in 0..self.stops.len() {
            context.poll()?;
            let count = rest.iter().take_while(|&&arc| self.arcs[arc].stops[0] == stop).count();
            let starting = rest.split_off(..count).unwrap_or_default();
            let (upright, wide) =
                starting.split_at(starting.partition_point(|&arc| self.arcs[arc].stops[1] == stop));
            previous.assign(self.line.iter().copied())?;
            self.line.retain(|&arc| self.arcs[arc].stops[1] > stop);
            wide.iter().try_for_each(|&arc| self.insert(arc))?;
            for &arc in &previous {
                if self.arcs[arc].stops[1] == stop {
                    self.close_gap(arc, stop)?;
                }
            }
            (0..self.line.len()).try_for_each(|place| self.open_gap(place, stop))?;
            upright.iter().try_for_each(|&arc| self.pass_upright(arc, stop))?;
        }
        Ok(())
    }

    fn split_sides(&mut self, sides: &[Bezier], context: &mut Context) -> Result<()> {
        let Self { anchor, arcs, stops, .. } = self;
        arcs.clear();
        for (side, curve) in sides.iter().enumerate() {
            context.poll_at(side)?;
            let add = &mut |curve: Bezier| {
                let [start, end] = curve.ends();
                let (curve, direction) = if start.x <= end.x { (curve, 1) } else { (curve.reversed(), -1) };
                let (stops, above, is_bottom, is_doubled) = Default::default();
                arcs.try_push(RisingArc { curve, side, direction, stops, above, is_bottom, is_doubled })
            };
            curve.mapped(|point| point - anchor.xy()).visit_balanced(&mut |part| part.visit_monotone(add))?;
        }
        stops.assign((0..2 * arcs.len()).map(|end| arcs[end / 2].curve.ends()[end % 2].x))?;
        stops.sort_unstable_by(f64::total_cmp);
        // An arc that touches an upright side must end at that one's stop, and not pass it by a rounding error.
        stops.dedup_by(|next, first| *next - *first <= SAME_STOP_WITHIN * self.noise);
        for arc in arcs {
            arc.stops = arc.curve.ends().map(|end| stops.partition_point(|&stop| stop <= end.x) - 1);
        }
        Ok(())
    }

    /// How far the second point is above the first, and how far rounding could put it so. Each comes with its velocity.
    fn rise(&self, [lower, upper]: [[Vector2<f64>; 2]; 2]) -> (f64, f64) {
        let steepness =
            |velocity: Vector2<f64>| velocity.norm() / greater(velocity.x.abs(), f64::MIN_POSITIVE);
        let steepest = steepness(lower[1]).max(steepness(upper[1])).max(1.0);
        (upper[0].y - lower[0].y, self.tolerance * steepest)
    }

    fn point_at(&self, arc: usize, x: f64) -> [Vector2<f64>; 2] {
        let curve = &self.arcs[arc].curve;
        curve.at(curve.parameter_at(x))
    }

    /// Arcs that do not cross have one order over all their common width, and it shows best far from the ends.
    fn insert(&mut self, arc: usize) -> Result<()> {
        let (mut low, mut high) = (0, self.line.len());
        while low < high {
            let middle = low.midpoint(high);
            let other = self.line[middle];
            // Their own ends count, since a stop may lie a few rounding errors before both.
            let [a, b] = [arc, other].map(|own| self.arcs[own].curve.ends());
            let (left, right) = (greater(a[0].x, b[0].x), lesser(a[1].x, b[1].x));
            let x = Some(left + PROBE * (right - left)).filter(|&x| x > left).unwrap_or(right);
            let (rise, doubt) = self.rise([other, arc].map(|own| self.point_at(own, x)));
            if rise.abs() <= doubt {
                (self.arcs[arc].is_doubled, self.arcs[other].is_doubled) = (true, true);
            }
            (low, high) = if rise > 0.0 { (middle + 1, high) } else { (low, middle) };
        }
        self.line.make_room(1)?;
        self.line.insert(low, arc);
        Ok(())
    }

    fn open_gap(&mut self, place: usize, stop: usize) -> Result<()> {
        let (arc, next, is_bottom) =
            (self.line[place], self.line.get(place + 1).copied(), place.is_multiple_of(2));
        let own = &self.arcs[arc];
        if own.stops[0] < stop && own.above.map(|(above, _)| above) == next && own.is_bottom == is_bottom {
            return Ok(());
        }
        self.close_gap(arc, stop)?;
        let own = &mut self.arcs[arc];
        (own.above, own.is_bottom) = (next.map(|above| (above, stop)), is_bottom);
        // Only a crossing takes the inside from one side of a curve to the other.
        let (side, sign) = (own.side, if is_bottom { own.direction } else { -own.direction });
        if self.signs[side] == -sign && !own.is_doubled {
            return self.refuse(self.point_at(arc, self.stops[stop])[0]);
        }
        if self.signs[side] == 0 {
            self.signs[side] = sign;
        }
        Ok(())
    }

    fn close_gap(&mut self, lower: usize, stop: usize) -> Result<()> {
        let Some((upper, since)) = self.arcs[lower].above.take() else { return Ok(()) };
        let (arcs, abscissas) = ([lower, upper], [since, stop].map(|own| self.stops[own]));
        let spans = arcs.map(|arc| {
            let RisingArc { curve, stops, .. } = &self.arcs[arc];
            [0, 1].map(|end| {
                if stops[end] == [since, stop][end] { end as f64 } else { curve.parameter_at(abscissas[end]) }
            })
        });
        let curves = arcs.map(|arc| &self.arcs[arc].curve);
        (0..2).try_for_each(|end| self.check_points([0, 1].map(|own| curves[own].at(spans[own][end]))))?;
        if curves.iter().any(|curve| curve.degree > 1) && spans.iter().all(|[start, end]| start < end) {
            let part =
                |own: usize| curves[own].split(spans[own][1])[0].split(spans[own][0] / spans[own][1])[1];
            self.check_order([&part(0), &part(1)], 0)?;
        }
        if self.arcs[lower].is_bottom {
            self.trapezoids.try_push(ArcTrapezoid { arcs, spans, abscissas })?;
        }
        Ok(())
    }

    fn check_points(&self, points: [[Vector2<f64>; 2]; 2]) -> Result<()> {
        let (rise, doubt) = self.rise(points);
        if rise < -doubt { self.refuse(points[0][0]) } else { Ok(()) }
    }

    /// Fails if the first of two curves over the same abscissas gets above the second.
    fn check_order(&self, curves @ [lower, upper]: [&Bezier; 2], halvings: u32) -> Result<()> {
        let way = |curve: &Bezier| (curve.ends()[1] - curve.ends()[0]).try_normalize(0.0).unwrap_or_default();
        let along = (way(lower) + way(upper)).try_normalize(0.0).unwrap_or_else(Vector2::x);
        let highest = lower.control_points().map(|point| along.perp(&point)).fold(f64::MIN, greater);
        let lowest = upper.control_points().map(|point| along.perp(&point)).fold(f64::MAX, lesser);
        if highest <= lowest + self.tolerance || halvings == MOST_HALVINGS {
            return Ok(());
        }
        let x = lower.ends()[0].x.midpoint(lower.ends()[1].x);
        let middles = curves.map(|curve| curve.parameter_at(x));
        self.check_points([lower.at(middles[0]), upper.at(middles[1])])?;
        let halves = [lower.split(middles[0]), upper.split(middles[1])];
        (0..2).try_for_each(|half| self.check_order([&halves[0][half], &halves[1][half]], halvings + 1))
    }

    /// An upright arc bounds no trapezoid. The arcs to its right tell its sign.
    fn pass_upright(&mut self, arc: usize, stop: usize) -> Result<()> {
        let RisingArc { ref curve, side, direction, .. } = self.arcs[arc];
        let ([start, end], x) = (curve.ends().map(|end| end.y), self.stops[stop]);
        if (end - start).abs() <= self.tolerance {
            return Ok(());
        }
        let height = |other: usize| match &self.arcs[other] {
            starting if starting.stops[0] == stop => starting.curve.ends()[0].y,
            _ => self.point_at(other, x)[0].y,
        };
        let below = |y: f64| self.line.partition_point(|&other| height(other) < y);
        for &other in self.line.get(below(start.min(end))..below(start.max(end))).unwrap_or_default() {
            let [point, velocity] = self.point_at(other, x);
            let doubt = self.rise([[point, velocity]; 2]).1;
            if self.arcs[other].stops[0] < stop && (point.y - start).abs().min((point.y - end).abs()) > doubt
            {
                return self.refuse(point);
            }
        }
        if self.signs[side] == 0 {
            let is_inside_right = below(start + PROBE * (end - start)) % 2 == 1;
            self.signs[side] = if is_inside_right == (end < start) { direction } else { -direction };
        }
        Ok(())
    }

    #[cold]
    fn refuse(&self, offset: Vector2<f64>) -> Result<()> {
        let [x, y] = (self.anchor.xy() + offset).into();
        fail!(SelfIntersection, "the polygon's sides cross each other, near ({x}, {y})")
    }

    /// Whether a height lies between two points of arcs, and farther from their tangents than rounding.
    pub fn is_between(&self, y: f64, [lower, upper]: [[Vector2<f64>; 2]; 2]) -> bool {
        let is_clear =
            |rise: f64, velocity: Vector2<f64>| rise * velocity.x > 2.0 * self.noise * velocity.abs().sum();
        is_clear(y - lower[0].y, lower[1]) && is_clear(upper[0].y - y, upper[1])
    }

    /// Whether a point is in a trapezoid, and farther from its rim than rounding.
    pub fn holds(&self, point: Point) -> bool {
        let offset = Vector::from(point) - self.anchor;
        self.trapezoids.iter().any(|&ArcTrapezoid { arcs, abscissas: [left, right], .. }| {
            (left + self.noise..right - self.noise).contains(&offset.x)
                && self.is_between(offset.y, arcs.map(|arc| self.point_at(arc, offset.x)))
        })
    }
}

/// A box that holds the curves. It is near them, though a control point of little weight may be far away.
fn bounds_of_curves(sides: &[Bezier], context: &mut Context) -> Result<Bounds> {
    let in_space = |point: Vector2<f64>| Point::from(point.push(0.0));
    check_magnitude(bounds_of(sides.iter().flat_map(Bezier::control_points).map(in_space)))?;
    let mut points = Vec::new();
    for (side, curve) in sides.iter().enumerate() {
        context.poll_at(side)?;
        curve.visit_balanced(&mut |part| part.control_points().try_for_each(|own| points.try_push(own)))?;
    }
    Ok(bounds_of(points.into_iter().map(in_space)))
}
