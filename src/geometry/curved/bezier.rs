//! A rational Bézier curve in the plane. Its weights are positive, so it lies in the convex hull of its control points.

use nalgebra::Vector2;

use super::MAX_ORDER;
use crate::Result;
use crate::geometry::primitives::vector::{Vector, greater, lesser};

const MOST_POINTS: usize = MAX_ORDER as usize + 1;

/// Where the weights differ by more than this factor, the curve's speed changes too quickly for Gauss rules to notice.
const MOST_IMBALANCE: f64 = 4.0;

/// A parameter that is off by 2^-32 at an extreme of x misses that by less than rounding.
const MOST_HALVINGS: u32 = 32;

/// Bisection alone would end within these.
const MOST_STEPS: usize = 64;

pub fn binomial(count: usize, chosen: usize) -> f64 {
    (0..chosen).fold(1.0, |product, step| product * (count - step) as f64 / (step + 1) as f64)
}

#[derive(Clone, Copy)]
pub struct Bezier {
    /// Each is x, y and a weight.
    points: [Vector; MOST_POINTS],
    pub degree: usize,
}

impl Bezier {
    /// It takes from 2 to `MAX_ORDER + 1` points.
    pub fn new(points: impl Iterator<Item = Vector>) -> Self {
        let mut curve = Self { points: [Vector::zeros(); MOST_POINTS], degree: 0 };
        points.enumerate().for_each(|(place, point)| (curve.points[place], curve.degree) = (point, place));
        curve
    }

    pub fn segment(ends: [[f64; 3]; 2]) -> Self {
        Self::new(ends.into_iter().map(|[x, y, _]| Vector::new(x, y, 1.0)))
    }

    pub fn control_points(&self) -> impl DoubleEndedIterator<Item = Vector2<f64>> + Clone {
        self.points[..=self.degree].iter().map(|point| point.xy())
    }

    pub fn ends(&self) -> [Vector2<f64>; 2] {
        [self.points[0].xy(), self.points[self.degree].xy()]
    }

    pub fn reversed(mut self) -> Self {
        self.points[..=self.degree].reverse();
        self
    }

    /// With each control point moved by an affine map.
    pub fn mapped(&self, map: impl Fn(Vector2<f64>) -> Vector2<f64>) -> Self {
        Self::new(self.points[..=self.degree].iter().map(|point| map(point.xy()).push(point.z)))
    }

    #[inline]
    fn homogeneous(&self, place: usize) -> Vector {
        let point = self.points[place];
        Vector::new(point.x * point.z, point.y * point.z, point.z)
    }

    /// Its point at a parameter from 0 to 1, and its velocity.
    pub fn at(&self, t: f64) -> [Vector2<f64>; 2] {
        // The last two points of de Casteljau's scheme, each by Horner's.
        let (rest, mut factor) = (1.0 - t, 1.0);
        let (mut before, mut after) = (self.homogeneous(0), self.homogeneous(1));
        for place in 1..self.degree {
            factor *= t * ((self.degree - place) as f64 / place as f64);
            before = before * rest + self.homogeneous(place) * factor;
            after = after * rest + self.homogeneous(place + 1) * factor;
        }
        let (sum, change) = (before * rest + after * t, (after - before) * self.degree as f64);
        let point = sum.xy() / sum.z;
        [point, (change.xy() - point * change.z) / sum.z]
    }

    /// Its parts before and after a parameter. They have its ends, and their common point, to the last bit.
    pub fn split(&self, t: f64) -> [Self; 2] {
        let (mut before, mut after) = (*self, *self);
        for level in 1..=self.degree {
            for place in 0..=self.degree - level {
                let (own, next) = (after.points[place], after.points[place + 1]);
                let shares = [own.z * (1.0 - t), next.z * t];
                let weight = shares[0] + shares[1];
                // From the heavier point, since a light one may be very far away, as that of a half circle is.
                let (from, to, share) =
                    if shares[0] >= shares[1] { (own, next, shares[1]) } else { (next, own, shares[0]) };
                after.points[place] = (from.xy() + (to - from).xy() * (share / weight)).push(weight);
            }
            before.points[level] = after.points[0];
        }
        [before, after]
    }

    /// Visits parts whose weights are about equal, in order.
    pub fn visit_balanced(mut self, visit: &mut dyn FnMut(Self) -> Result<()>) -> Result<()> {
        // Scaling the weights by powers of one number changes only the parameter. This gives both ends the weight 1.
        let (first, last) = (self.points[0].z, self.points[self.degree].z);
        let (ratio, mut factor) =
            (if first == last { 1.0 } else { (first / last).powf(1.0 / self.degree as f64) }, 1.0);
        let (mut least, mut most) = (1.0, 1.0);
        for point in &mut self.points[..=self.degree] {
            (point.z, factor) = (point.z / first * factor, factor * ratio);
            (least, most) = (lesser(least, point.z), greater(most, point.z));
        }
        if most <= MOST_IMBALANCE * least {
            return visit(self);
        }
        self.split(0.5).into_iter().try_for_each(|half| half.visit_balanced(visit))
    }

    /// Visits parts along which x only rises or only falls, in order.
    pub fn visit_monotone(mut self, visit: &mut dyn FnMut(Self) -> Result<()>) -> Result<()> {
        // The Bernstein coefficients of the derivative of x, times the square of the denominator.
        let (degree, mut slopes) = (self.degree, [0.0; 2 * MOST_POINTS]);
        for (i, j) in (0..=degree).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let (from, to) = (self.points[i], self.points[j]);
            let scale = binomial(degree, i) * binomial(degree, j) / binomial(2 * degree - 2, i + j - 1);
            slopes[i + j - 1] += scale * (j - i) as f64 * from.z * to.z * (to.x - from.x);
        }
        let (mut turns, mut count, mut last) = ([0.0; 2 * MOST_POINTS], 0, 0.0);
        visit_signs(slopes, 2 * degree - 2, 0.0, 0, &mut |start, sign| {
            if sign * std::mem::replace(&mut last, sign) < 0.0 && count < turns.len() {
                (turns[count], count) = (start, count + 1);
            }
        });
        let mut done = 0.0;
        for &turn in &turns[..count] {
            let [before, after] = self.split((turn - done) / (1.0 - done));
            visit(before)?;
            (self, done) = (after, turn);
        }
        visit(self)
    }

    /// The parameter at which a curve whose x rises comes nearest to an abscissa.
    pub fn parameter_at(&self, x: f64) -> f64 {
        let [start, end] = self.ends().map(|end| end.x);
        if x <= start || x >= end {
            return if x <= start { 0.0 } else { 1.0 };
        }
        let (mut low, mut high, mut t) = (0.0, 1.0, (x - start) / (end - start));
        for _ in 0..MOST_STEPS {
            let [point, velocity] = self.at(t);
            if (point.x - x).abs() <= f64::EPSILON * greater(start.abs(), end.abs()) {
                break;
            }
            (low, high) = if point.x < x { (t, high) } else { (low, t) };
            let next = t + (x - point.x) / velocity.x;
            if (next - t).abs() <= f64::EPSILON {
                break;
            }
            t = if low < next && next < high { next } else { low.midpoint(high) };
        }
        t
    }

    /// A bound of its distance from the line through its ends. The curve's own is about half of it.
    pub fn bulge(&self) -> f64 {
        let [start, end] = self.ends();
        let along = (end - start).try_normalize(0.0);
        let distance = |point: Vector2<f64>| {
            along.map_or((point - start).norm(), |way| way.perp(&(point - start)).abs())
        };
        self.control_points().map(distance).fold(0.0, greater)
    }
}

/// Visits the start and the sign of intervals on which a polynomial has one sign, from left to right. Its Bernstein
/// `values` are those on the interval from `start` that so many halvings have left of [0, 1].
fn visit_signs(
    mut values: [f64; 2 * MOST_POINTS],
    degree: usize,
    start: f64,
    halvings: u32,
    visit: &mut dyn FnMut(f64, f64),
) {
    let [rises, falls] = [1.0, -1.0].map(|sign| values[..=degree].iter().any(|value| sign * value > 0.0));
    if rises != falls {
        visit(start, if rises { 1.0 } else { -1.0 });
    } else if rises && halvings < MOST_HALVINGS {
        let mut before = values;
        for (level, first) in (1..=degree).zip(&mut before[1..]) {
            (0..=degree - level).for_each(|place| values[place] = values[place].midpoint(values[place + 1]));
            *first = values[0];
        }
        visit_signs(before, degree, start, halvings + 1, visit);
        visit_signs(values, degree, start + 0.5_f64.powi(halvings as i32 + 1), halvings + 1, visit);
    }
}
