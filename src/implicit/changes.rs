//! Finds where the pattern of a line or of a slice changes, as it moves through an interval.
//!
//! Two samples with different patterns have a change between them. Two changes that undo each other, as around a small
//! bubble, show in a smooth value that dips toward zero. So samples are added until no value can reach it.
//!
//! A value that only touches zero, as where two curves cross, changes no pattern. But the integrand has a kink there, which
//! Gauss rules would overlook near an end of their interval.

use super::tuning::{AFTERMATH, KINK_WIDTH, NARROWEST_DIP, OFF_CENTRE, VALUE_NOISE};
use crate::Result;
use crate::base::memory::{Grow, collect};

#[derive(Default)]
pub struct Pattern {
    /// A hash of the signs of the values, and of whatever else is constant between changes.
    pub signature: u64,
    /// Between changes each is smooth, and keeps its place in the list.
    pub values: Vec<f64>,
}

pub fn hash(so_far: u64, item: u64) -> u64 {
    (so_far.rotate_left(23) ^ item).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The place whose pattern stands for that of an interval without changes.
pub fn typical([start, end]: [f64; 2]) -> f64 {
    start + (end - start) * OFF_CENTRE
}

impl Pattern {
    pub fn note(&mut self, item: usize) {
        self.signature = hash(self.signature, item as u64);
    }

    pub fn push(&mut self, value: f64) -> Result<()> {
        self.note(usize::from(value < 0.0));
        self.values.try_push(value)
    }

    /// The values that have another sign in `other`, with those.
    fn flips(&self, other: &Self) -> impl Iterator<Item = (f64, f64)> {
        let pairs = self.values.iter().zip(&other.values);
        pairs.filter(|(a, b)| (**a < 0.0) != (**b < 0.0)).map(|(a, b)| (*a, *b))
    }
}

/// A place where something changes.
#[derive(Clone, Copy)]
pub struct Event {
    pub at: f64,
    /// Tells it from other events, and stays the same while it moves.
    pub name: u64,
    /// How far rounding may have moved it.
    pub noise: f64,
}

/// This bit is in the names that a search gives.
const SEARCHED: u64 = 1 << 63;

impl Event {
    pub fn is_searched(&self) -> bool {
        self.name & SEARCHED != 0
    }
}

type Sighting<'a> = (f64, &'a Pattern);

pub struct ChangeSearch<'a> {
    /// It must fail after some number of calls.
    pub read: &'a mut dyn FnMut(f64) -> Result<Pattern>,
    /// The widest gap between samples.
    pub step: f64,
    pub events: &'a mut Vec<Event>,
    /// Gets the places of kinks, if they are wanted.
    pub kinks: Option<&'a mut Vec<f64>>,
    /// The least of the values at the bottoms of dips, each over its curvature. It is smooth where it is small.
    pub nearest: f64,
}

impl ChangeSearch<'_> {
    /// Appends the changes, in order. Returns the patterns at the ends.
    pub fn run(&mut self, [start, end]: [f64; 2]) -> Result<[Pattern; 2]> {
        let (first, last) = ((self.read)(start)?, (self.read)(end)?);
        self.scan((start, &first), (end, &last)).map(|()| [first, last])
    }

    fn scan(&mut self, start: Sighting, end: Sighting) -> Result<()> {
        let mut passed: Option<(f64, Pattern)> = None;
        loop {
            let start = passed.as_ref().map_or(start, |(at, pattern)| (*at, pattern));
            if start.1.signature == end.1.signature {
                return self.scan_dips(start, end);
            }
            let mut flips = start.1.flips(end.1).peekable();
            if flips.peek().is_some() && flips.all(|(a, b)| (a - b).abs() < VALUE_NOISE) {
                return Ok(());
            }
            drop(flips);
            let ([before, after], noise) = self.locate(start, end)?;
            self.scan_dips(start, (before.0, &before.1))?;
            let name = hash(before.1.signature, after.1.signature) | SEARCHED;
            self.events.try_push(Event { at: (before.0 + after.0) / 2.0, name, noise })?;
            // What one cause changes may be spread by rounding, and is found sooner within a small bracket.
            let near = after.0 + AFTERMATH;
            if end.0 - after.0 > 2.0 * AFTERMATH {
                let pattern = (self.read)(near)?;
                self.scan((after.0, &after.1), (near, &pattern))?;
                passed = Some((near, pattern));
            } else {
                passed = Some(after);
            }
        }
    }

    /// Between two samples of one pattern.
    fn scan_dips(&mut self, start: Sighting, end: Sighting) -> Result<()> {
        let (width, at) = (end.0 - start.0, (start.0 + end.0) / 2.0);
        if width < NARROWEST_DIP {
            return Ok(());
        }
        let middle = (self.read)(at)?;
        let is_alike = width <= 2.0 * self.step && middle.signature == start.1.signature;
        if is_alike && self.is_clear([start.1, &middle, end.1], at, width)? {
            return Ok(());
        }
        self.scan(start, (at, &middle))?;
        self.scan((at, &middle), end)
    }

    /// Whether the parabola through each value's three samples keeps well away from zero. The middle one is `at`.
    fn is_clear(&mut self, [start, middle, end]: [&Pattern; 3], at: f64, width: f64) -> Result<bool> {
        let (mut nearest, mut is_clear) = (self.nearest, true);
        for ((a, b), c) in start.values.iter().zip(&middle.values).zip(&end.values) {
            let [a, b, c] = [a.abs(), b.abs(), c.abs()];
            let (bend, rise) = (a + c - 2.0 * b, (c - a).abs());
            if bend > VALUE_NOISE && rise < 4.0 * bend {
                if a.min(b).min(c) < bend / 2.0 {
                    is_clear = false;
                    let is_kink = (KINK_WIDTH..2.0 * KINK_WIDTH).contains(&width) && rise < 2.1 * bend;
                    if let (true, Some(kinks)) = (is_kink, &mut self.kinks) {
                        kinks.try_push(at + width * (a - c) / (4.0 * bend))?;
                    }
                } else if rise < 2.0 * bend {
                    nearest = nearest.min((b - rise * rise / (8.0 * bend)) / bend * width * width);
                }
            }
        }
        if is_clear {
            self.nearest = nearest;
        }
        Ok(is_clear)
    }

    /// The samples on both sides of a place where the pattern of `start` ends, and the noise of that place. Where a value
    /// changes sign, the Illinois method finds it.
    fn locate(&mut self, start: Sighting, end: Sighting) -> Result<([(f64, Pattern); 2], f64)> {
        let copy = |(at, pattern): Sighting| -> Result<_> {
            let values = collect(pattern.values.iter().copied())?;
            Ok((at, Pattern { values, ..*pattern }))
        };
        let (mut ends, mut noise) = ([copy(start)?, copy(end)?], f64::EPSILON);
        let (mut shares, mut last_moved, mut checked_width) = ([1.0; 2], 2, f64::INFINITY);
        for round in 0.. {
            let [(low, before), (high, after)] = &ends;
            let (width, least) = (high - low, f64::EPSILON * high.max(0.01));
            if width <= 2.0 * least {
                break;
            }
            let mut share = 0.5;
            let is_stalled = round % 4 == 3 && width > std::mem::replace(&mut checked_width, width) / 4.0;
            if let Some((a, b)) = before.flips(after).next() {
                if (a - b).abs() > 10.0 * VALUE_NOISE {
                    noise = f64::EPSILON * (1.0 + width / (a - b).abs());
                }
                if !is_stalled && round < 40 {
                    share = shares[0] * a / (shares[0] * a - shares[1] * b);
                }
            }
            let at = (low + width * share).max(low + least).min(high - least);
            let pattern = (self.read)(at)?;
            let moved = usize::from(pattern.signature != start.1.signature);
            shares[1 - moved] *= if moved == last_moved { 0.5 } else { 1.0 };
            (ends[moved], shares[moved], last_moved) = ((at, pattern), 1.0, moved);
        }
        Ok((ends, noise))
    }
}
