//! The roots of a polynomial of one variable. Between two roots of its derivative, it has at most one.
//!
//! Zero counts as positive throughout, so that a root is where the polynomial becomes or ceases to be negative.

use super::lagrange::SIDE;
use super::tuning::{AT_END, EXTENDED_ZERO};
use crate::numerics::double_double::Dd;

/// Bisection alone would take 53.
const MOST_STEPS: usize = 120;

/// The value and the slope, by Horner's scheme.
#[inline(always)]
pub fn evaluate(powers: &[f64], at: f64) -> [f64; 2] {
    powers.iter().rev().fold([0.0; 2], |[value, slope], power| [value * at + power, slope * at + value])
}

/// The value alone, in double-double. What is zero but for the rounding of that comes out positive.
pub fn evaluate_extended(powers: &[Dd], at: f64) -> f64 {
    powers.iter().rev().fold(Dd::ZERO, |value, &power| value.times(at) + power).rounded() + EXTENDED_ZERO
}

/// The ends of an interval and the extrema between them, with a polynomial's values there.
#[derive(Clone, Copy)]
pub struct Profile {
    pub count: usize,
    pub places: [f64; SIDE],
    pub values: [f64; SIDE],
}

impl Profile {
    /// On the interval from 0 to `end`. `value` may be more accurate than `powers`.
    #[inline]
    pub fn new(powers: &[f64], end: f64, is_monotone: bool, value: impl Fn(f64) -> f64) -> Self {
        let mut own = Self { count: 1, places: [0.0; SIDE], values: [0.0; SIDE] };
        if !is_monotone {
            own.add_extrema(powers, end);
        }
        own.places[own.count] = end;
        own.count += 1;
        (0..own.count).for_each(|place| own.values[place] = value(own.places[place]));
        own
    }

    fn add_extrema(&mut self, powers: &[f64], end: f64) {
        let mut slopes = [0.0; SIDE];
        (1..powers.len()).for_each(|power| slopes[power - 1] = power as f64 * powers[power]);
        let slopes = &slopes[..powers.len() - 1];
        let Some((first, rest)) = slopes.split_first() else { return };
        if first.abs() >= rest.iter().rev().fold(0.0, |sum, slope| (sum + slope.abs()) * end) {
            return;
        }
        let profile = Self::new(slopes, end, false, |at| evaluate(slopes, at)[0]);
        for part in profile.crossings() {
            let place = profile.root(part, |at| evaluate(slopes, at));
            if place > AT_END * end && place < (1.0 - AT_END) * end {
                self.places[self.count] = place;
                self.count += 1;
            }
        }
    }

    /// Gives the ends the signs that they are known to have.
    #[inline]
    pub fn with_signs(mut self, is_negative: [bool; 2]) -> Self {
        for (place, is_negative) in [0, self.count - 1].into_iter().zip(is_negative) {
            if (self.values[place] < 0.0) != is_negative {
                self.values[place] = if is_negative { -EXTENDED_ZERO } else { 0.0 };
            }
        }
        self
    }

    pub fn extrema(&self) -> &[f64] {
        &self.values[1..self.count - 1]
    }

    /// The parts that hold a root, each by the place of its start.
    #[inline]
    pub fn crossings(&self) -> impl Iterator<Item = usize> {
        (0..self.count - 1).filter(|&part| (self.values[part] < 0.0) != (self.values[part + 1] < 0.0))
    }

    /// Newton's method, with a bisection wherever that is slow or leaves the bracket.
    #[inline]
    pub fn root(&self, part: usize, value_and_slope: impl Fn(f64) -> [f64; 2]) -> f64 {
        let (mut low, mut high) = (self.places[part], self.places[part + 1]);
        let (first, second) = (self.values[part], self.values[part + 1]);
        let (mut at, mut last) = (low + (high - low) * (first / (first - second)), 0.0);
        for round in 0..MOST_STEPS {
            let [value, slope] = value_and_slope(at);
            *(if (value < 0.0) == (first < 0.0) { &mut low } else { &mut high }) = at;
            if value == 0.0 || high - low <= f64::EPSILON * high {
                break;
            }
            let (next, step) = (at - value / slope, (value / slope).abs());
            if low <= next && next <= high && (round < 4 || last == 0.0 || step < 0.6 * last) {
                // Under quadratic convergence, the next step would be step³ / last².
                if step <= f64::EPSILON * at || (step < 1e-7 && step * step * step <= 1e-17 * last * last) {
                    return next;
                }
                (at, last) = (next, step);
            } else {
                (at, last) = ((low + high) / 2.0, 0.0);
            }
        }
        at
    }
}

/// A polynomial on a line, which may be in a wall or an edge, so that neighbours must agree on its roots.
#[derive(Clone, Copy, Default)]
pub struct Trace {
    pub count: usize,
    pub powers: [f64; SIDE],
    /// The same in double-double. One in a wall has it unless it is monotone and steep.
    pub extended: Option<[Dd; SIDE]>,
}

impl Trace {
    pub fn set_extended(&mut self, powers: impl Iterator<Item = Dd>) {
        let extended = self.extended.get_or_insert_default();
        for (place, power) in powers.enumerate() {
            (extended[place], self.powers[place], self.count) = (power, power.high, place + 1);
        }
    }

    #[inline]
    pub fn value(&self, at: f64) -> f64 {
        match &self.extended {
            Some(extended) => evaluate_extended(&extended[..self.count], at),
            None => evaluate(&self.powers[..self.count], at)[0],
        }
    }

    #[inline]
    pub fn value_and_slope(&self, at: f64) -> [f64; 2] {
        let [value, slope] = evaluate(&self.powers[..self.count], at);
        [if self.extended.is_some() { self.value(at) } else { value }, slope]
    }

    #[inline]
    pub fn profile(&self, end: f64) -> Profile {
        Profile::new(&self.powers[..self.count], end, self.extended.is_none(), |at| self.value(at))
    }

    #[inline]
    pub fn root(&self, profile: &Profile, part: usize) -> f64 {
        match self.extended {
            None if self.count == 3 => self.only_root(profile.places[1]),
            _ => profile.root(part, |at| self.value_and_slope(at)),
        }
    }

    /// The root of one that is monotone and steep from 0 to `end`, or the end that it lies beyond.
    #[inline]
    pub fn only_root(&self, end: f64) -> f64 {
        if self.count == 3 {
            let [a, b, c, ..] = self.powers;
            return (-2.0 * a / (b + (b * b - 4.0 * a * c).max(0.0).sqrt().copysign(b))).max(0.0).min(end);
        }
        let profile = self.profile(end);
        match profile.crossings().next() {
            Some(part) => profile.root(part, |at| self.value_and_slope(at)),
            None if profile.values[0].abs() < profile.values[1].abs() => 0.0,
            None => end,
        }
    }
}
