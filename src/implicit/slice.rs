//! A leaf at one u: the events along v, and the bands between them in which chords keep their kind of ends.

use super::bernstein::Powers;
use super::changes::{ChangeSearch, Event, Pattern, hash, typical};
use super::element::Domain;
use super::lagrange::SIDE;
use super::leaf::{Leaf, LeafFunction};
use super::roots::{Profile, Trace, evaluate};
use super::subdivision::singular;
use super::tuning::{MOST_LINES, NARROWEST, SIMULTANEOUS, STEEP_ON_WALL};
use crate::base::memory::{Grow, append};
use crate::{Context, Result};

/// Extrema that are known in double-double are multiplied by this, so that the search follows smaller dips.
const EXTENDED_GAIN: f64 = 1e12;

/// One of the roots of a function along w.
#[derive(Clone, Copy, PartialEq)]
pub struct Branch {
    pub function: usize,
    /// The number of its roots before this one.
    pub rank: usize,
    /// Whether it is negative on the floor and on the ceiling. Its rounded values there might say otherwise.
    pub signs: [bool; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub enum ChordEnd {
    Floor,
    Ceiling,
    Root(Branch),
}

/// The chords between two events. On a surface, both ends are the same.
#[derive(Clone, Copy)]
pub struct Band {
    pub limits: [Event; 2],
    pub ends: [ChordEnd; 2],
}

/// A function on a slice.
pub struct SliceFunction {
    /// Its coefficients of the powers of w and v, and those of its derivative along u.
    pub powers: [[f64; SIDE * SIDE]; 2],
    /// The first of those in double-double, unless it is monotone.
    extended: Powers,
    walls: [Trace; 2],
    /// As [`Branch::signs`], in the interval at hand.
    signs: [bool; 2],
}

impl SliceFunction {
    /// Its coefficients on the line at `v`.
    #[inline]
    fn on_line<'a>(&self, of: &LeafFunction, v: f64, out: &'a mut [f64; SIDE]) -> &'a [f64] {
        let [count, rows, _] = of.powers.counts;
        for (power, out) in out[..count].iter_mut().enumerate() {
            *out = (0..rows).rev().fold(0.0, |sum, row| sum * v + self.powers[0][row * count + power]);
        }
        &out[..count]
    }
}

/// The lines that a cell has looked along.
#[derive(Default)]
pub struct LineCount(usize);

impl LineCount {
    #[inline]
    pub fn add(&mut self, lines: usize, context: &mut Context) -> Result<()> {
        self.0 += lines;
        if self.0 > MOST_LINES {
            return Err(singular());
        }
        if self.0 >> 14 != (self.0 - lines) >> 14 { context.poll() } else { Ok(()) }
    }
}

#[derive(Default)]
pub struct Slice {
    pub u: f64,
    pub functions: Vec<SliceFunction>,
    pub bands: Vec<Band>,
    pub lines: LineCount,
    /// In order, from the start of v to its end.
    events: Vec<Event>,
    /// The extrema of the walls' polynomials.
    extrema: Vec<f64>,
    /// How far the lines are from changes, at the walls' roots and in dips between them, and a hash of their signatures.
    margins: Vec<f64>,
    line_signature: u64,
    roots: Vec<(f64, Branch)>,
}

impl Slice {
    pub fn load(&mut self, leaf: &Leaf, u: f64, context: &mut Context) -> Result<()> {
        self.lines.add(4, context)?;
        self.restrict(leaf, u)?;
        let (end, event) = (leaf.end(u), |at, name, noise| Event { at, name, noise });
        self.events.assign([event(0.0, 0, 0.0), event(end, 1, 0.0)].into_iter())?;
        self.extrema.clear();
        for (place, (own, of)) in self.functions.iter().zip(&leaf.functions).enumerate() {
            for (wall, trace) in own.walls.iter().enumerate().filter(|(wall, _)| of.walls[*wall].is_some()) {
                let profile = trace.profile(end);
                let noise = if trace.extended.is_some() { f64::EPSILON } else { of.rounding / STEEP_ON_WALL };
                for (rank, part) in profile.crossings().enumerate() {
                    let name = 2 + 2 * (SIDE * place + rank) + wall;
                    self.events.try_push(event(trace.root(&profile, part), name as u64, noise))?;
                }
                profile
                    .extrema()
                    .iter()
                    .try_for_each(|value| self.extrema.try_push(EXTENDED_GAIN * value))?;
            }
        }
        self.sort_events();
        self.margins.clear();
        self.line_signature = 0;
        if !leaf.has_plain_lines() && leaf.figure.dimension > 1 {
            self.search(leaf, context)?;
        }
        self.bands.clear();
        (1..self.events.len())
            .try_for_each(|next| self.add_bands(leaf, [self.events[next - 1], self.events[next]]))
    }

    /// Moves the slice of a plain graph within its strip. Only the limits of its bands change, and may meet.
    pub fn follow(&mut self, leaf: &Leaf, u: f64) -> Result<()> {
        self.restrict(leaf, u)?;
        let (end, mut places) = (leaf.end(u), [0.0; 4]);
        places[1] = end;
        for wall in (0..2).filter(|&wall| leaf.functions[0].walls[wall].is_some()) {
            places[2 + wall] = self.functions[0].walls[wall].only_root(end);
        }
        for limit in self.bands.iter_mut().flat_map(|band| &mut band.limits) {
            limit.at = places[limit.name as usize];
        }
        Ok(())
    }

    fn restrict(&mut self, leaf: &Leaf, u: f64) -> Result<()> {
        self.u = u;
        while self.functions.len() < leaf.functions.len() {
            let (powers, walls) = ([[0.0; _]; 2], Default::default());
            self.functions.try_push(SliceFunction {
                powers,
                extended: Powers::default(),
                walls,
                signs: [false; 2],
            })?;
        }
        for (own, of) in self.functions.iter_mut().zip(&leaf.functions) {
            let ([values, slopes], size) = (&mut own.powers, of.powers.counts[0] * of.powers.counts[1]);
            for (place, (value, slope)) in values[..size].iter_mut().zip(slopes).enumerate() {
                let column = (0..of.powers.counts[2])
                    .rev()
                    .map(|layer| of.powers.coefficients[place + layer * size].high);
                (*value, *slope) =
                    column.fold((0.0, 0.0), |(value, slope), power| (value * u + power, slope * u + value));
            }
            if !of.is_monotone {
                own.extended.restrict(&of.powers, u)?;
            }
            for (trace, wall) in own.walls.iter_mut().zip(&of.walls) {
                let Some(wall) = wall else { continue };
                let [count, rows, _] = wall.powers.counts;
                let column = |power: usize| {
                    (0..rows).rev().map(move |row| wall.powers.coefficients[row * count + power])
                };
                if wall.is_steep {
                    (trace.count, trace.extended) = (count, None);
                    (0..count).for_each(|own| {
                        trace.powers[own] = column(own).fold(0.0, |sum, term| sum * u + term.high)
                    });
                } else {
                    trace.set_extended(wall.powers.along_first(u));
                }
            }
        }
        Ok(())
    }

    fn sort_events(&mut self) {
        // The end of v is last, also if a root is at it.
        self.events.sort_unstable_by(|a, b| a.at.total_cmp(&b.at).then((a.name == 1).cmp(&(b.name == 1))));
    }

    /// Takes the signs on the walls from a place between two of their roots.
    fn set_signs(&mut self, leaf: &Leaf, v: f64) {
        for (own, of) in self.functions.iter_mut().zip(&leaf.functions) {
            let sign = |wall: usize| {
                of.walls[wall].as_ref().map_or(of.is_negative[wall], |_| own.walls[wall].value(v) < 0.0)
            };
            own.signs = [sign(0), sign(1)];
        }
    }

    /// Adds the events at which a surface folds, or meets another.
    fn search(&mut self, leaf: &Leaf, context: &mut Context) -> Result<()> {
        let (mut events, mut nearest) = (std::mem::take(&mut self.events), leaf.step * leaf.step);
        for next in 1..events.len() {
            let (start, end) = (events[next - 1].at + SIMULTANEOUS, events[next].at - SIMULTANEOUS);
            if start < end {
                self.set_signs(leaf, typical([start, end]));
                let read = &mut |v| {
                    self.lines.add(leaf.functions.len(), context).and_then(|()| self.line_pattern(leaf, v))
                };
                let mut search =
                    ChangeSearch { read, step: leaf.step, events: &mut events, kinks: None, nearest };
                let ends = search.run([start, end])?;
                nearest = search.nearest;
                self.line_signature = hash(self.line_signature, ends[0].signature);
                ends.iter().try_for_each(|pattern| append(&mut self.margins, &pattern.values))?;
            }
        }
        self.events = events;
        self.sort_events();
        self.margins.try_push(nearest)
    }

    /// A function's profile on the line at `v`, where `line` becomes its polynomial.
    #[inline]
    fn profile(&self, leaf: &Leaf, branch: Branch, v: f64, line: &mut Trace) -> Profile {
        let of = &leaf.functions[branch.function];
        if of.is_monotone {
            line.count = self.functions[branch.function].on_line(of, v, &mut line.powers).len();
            line.extended = None;
        } else {
            line.set_extended(self.functions[branch.function].extended.along_first(v));
        }
        Profile::new(&line.powers[..line.count], leaf.end(v), of.is_monotone, |w| line.value(w))
            .with_signs(branch.signs)
    }

    fn first_branch(&self, function: usize) -> Branch {
        Branch { function, rank: 0, signs: self.functions[function].signs }
    }

    /// The w of a chord's end on the line at `v`. Within rounding of a fold, there may be none.
    pub fn height(&self, leaf: &Leaf, end: ChordEnd, v: f64) -> Option<f64> {
        let ChordEnd::Root(branch) = end else {
            return Some(if end == ChordEnd::Floor { 0.0 } else { leaf.end(v) });
        };
        let line = &mut Trace::default();
        let profile = self.profile(leaf, branch, v, line);
        profile.crossings().nth(branch.rank).map(|part| profile.root(part, |w| line.value_and_slope(w)))
    }

    /// The value of the function `other` at a root of `own`, which has this slope there. Where two surfaces coincide, only
    /// the first counts, and neither if they face each other.
    fn value_beside(&self, leaf: &Leaf, [own, other]: [usize; 2], [w, v]: [f64; 2], is_rising: bool) -> f64 {
        let of = &leaf.functions[other];
        let [value, slope] = evaluate(self.functions[other].on_line(of, v, &mut [0.0; SIDE]), w);
        let yields = of.label > leaf.functions[own].label && (slope > 0.0) == is_rising;
        value + if yields { -of.tie } else { of.tie }
    }

    fn line_pattern(&self, leaf: &Leaf, v: f64) -> Result<Pattern> {
        let (mut pattern, line) = (Pattern::default(), &mut Trace::default());
        pattern.values.make_room(4 * leaf.functions.len())?;
        for own in 0..leaf.bounding() {
            let profile = self.profile(leaf, self.first_branch(own), v, line);
            if !leaf.functions[own].is_monotone {
                // One of these is zero at a fold. Unlike an extremum, neither comes and goes.
                let values = profile.values[..profile.count].iter().map(|value| EXTENDED_GAIN * value);
                pattern.push(values.clone().fold(f64::INFINITY, f64::min))?;
                pattern.push(values.fold(f64::NEG_INFINITY, f64::max))?;
            }
            for part in profile.crossings().filter(|_| own + 1 < leaf.functions.len()) {
                let (w, is_rising) =
                    (profile.root(part, |w| line.value_and_slope(w)), profile.values[part] < 0.0);
                for other in own + 1..leaf.functions.len() {
                    pattern.push(self.value_beside(leaf, [own, other], [w, v], is_rising))?;
                }
            }
            pattern.note(2 + profile.crossings().count());
        }
        Ok(pattern)
    }

    /// Adds the bands between two events that follow each other, or lengthens those that go on.
    fn add_bands(&mut self, leaf: &Leaf, limits: [Event; 2]) -> Result<()> {
        if limits[1].at - limits[0].at < NARROWEST {
            return Ok(());
        }
        let v = typical([limits[0].at, limits[1].at]);
        self.set_signs(leaf, v);
        self.find_roots(leaf, v)?;
        let mut positive = self.functions[..leaf.bounding()].iter().filter(|own| !own.signs[0]).count();
        let is_within =
            |positive: usize| leaf.functions.is_empty() || (positive == 0) == (leaf.domain == Domain::Inside);
        let mut start = is_within(positive).then_some(ChordEnd::Floor);
        for place in 0..self.roots.len() {
            let (w, branch) = self.roots[place];
            let (end, is_rising) = (ChordEnd::Root(branch), branch.signs[0] == branch.rank.is_multiple_of(2));
            positive = if is_rising { positive + 1 } else { positive - 1 };
            if leaf.is_surface() {
                if (1..leaf.functions.len())
                    .all(|other| self.value_beside(leaf, [0, other], [w, v], is_rising) < 0.0)
                {
                    self.add_band(limits, [end; 2])?;
                }
            } else if is_within(positive) {
                start = start.or(Some(end));
            } else if let Some(start) = start.take() {
                self.add_band(limits, [start, end])?;
            }
        }
        start
            .filter(|_| !leaf.is_surface())
            .map_or(Ok(()), |start| self.add_band(limits, [start, ChordEnd::Ceiling]))
    }

    /// Lists the roots on the line at `v`, from the floor up.
    fn find_roots(&mut self, leaf: &Leaf, v: f64) -> Result<()> {
        self.roots.clear();
        for function in 0..leaf.bounding() {
            let first = self.first_branch(function);
            if leaf.has_plain_lines() {
                // The one root need not be compared with anything.
                return if first.signs[0] == first.signs[1] {
                    Ok(())
                } else {
                    self.roots.try_push((0.0, first))
                };
            }
            let line = &mut Trace::default();
            let profile = self.profile(leaf, first, v, line);
            for (rank, part) in profile.crossings().enumerate() {
                self.roots
                    .try_push((profile.root(part, |w| line.value_and_slope(w)), Branch { rank, ..first }))?;
            }
        }
        self.roots.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.rank.cmp(&b.1.rank)));
        Ok(())
    }

    fn add_band(&mut self, limits: [Event; 2], ends: [ChordEnd; 2]) -> Result<()> {
        // The same ends may also be those of a band beyond a thin gap, which a wall's roots then stand for.
        match self.bands.iter_mut().find(|band| band.ends == ends && band.limits[1].at == limits[0].at) {
            Some(band) => band.limits[1] = limits[1],
            None => self.bands.try_push(Band { limits, ends })?,
        }
        Ok(())
    }

    /// The order of its events, with the gaps between them and the values that would bring new ones.
    pub fn pattern(&mut self) -> Result<Pattern> {
        let mut pattern = Pattern { signature: self.line_signature, values: Vec::new() };
        pattern.values.make_room(self.extrema.len() + self.events.len() + self.margins.len())?;
        self.extrema.iter().try_for_each(|&value| pattern.push(value))?;
        // Where two sharp edges or two folds cross, only the square of their gap is smooth.
        let gaps = self.events.windows(2).map(|pair| {
            let gap = pair[1].at - pair[0].at;
            if pair.iter().all(Event::is_searched) { gap * gap } else { gap }
        });
        // What stays at zero, as where a sharp edge lies in a wall, is lifted over its noise.
        pattern
            .values
            .extend(gaps.chain(self.margins.iter().copied()).map(|own| own.abs() + 10.0 * SIMULTANEOUS));
        for cluster in self.events.chunk_by_mut(|a, b| b.at - a.at < SIMULTANEOUS) {
            cluster.sort_unstable_by_key(|event| event.name);
            cluster.iter().for_each(|event| pattern.signature = hash(pattern.signature, event.name));
        }
        Ok(pattern)
    }

    /// A hash of its bands. Two strips that agree in it have the same integrand.
    pub fn form(&self) -> u64 {
        let code = |end: ChordEnd| match end {
            ChordEnd::Root(Branch { function, rank, .. }) => (2 + SIDE * function + rank) as u64,
            wall => u64::from(wall == ChordEnd::Floor),
        };
        let items =
            self.bands.iter().flat_map(|band| [band.limits.map(|event| event.name), band.ends.map(code)]);
        items.flatten().fold(0, hash)
    }
}
