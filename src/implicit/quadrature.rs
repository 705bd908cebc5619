//! The dense rule of some elements: their leaves, the strips of those, and the nested Gauss rules on each strip.

use super::adaptive::{Allowance, GaussInterval, GaussPacks, Integrand, ProbeSums, WORST_NOISE, settle};
use super::changes::{ChangeSearch, Event, typical};
use super::chords::{BandRule, NodePack, ProbeSet};
use super::element::{CutElement, Domain};
use super::figure::Direction;
use super::leaf::Leaf;
use super::roots::Trace;
use super::slice::{ChordEnd, Slice};
use super::subdivision::singular;
use super::subdivision::{LeafSearch, Subcell};
use super::tuning::{
    AT_KINK, BITS_AT_FULL_WIDTH, BITS_PER_DEGREE, JOINT_RISE, MOST_NODES, MOST_ORDER, NARROWEST,
    TOLERANCE_FACTOR,
};
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Vector, bounds_of, extent};
use crate::numerics::double_double::power_of_two_under;
use crate::numerics::simd::{LANES, dispatch, doubles, packs};
use crate::space::PolynomialSpace;
use crate::{Context, Result};

/// A range of u in which the slices of a leaf keep their bands.
#[derive(Clone, Copy)]
pub struct LeafStrip {
    pub element: usize,
    pub leaf: usize,
    pub range: [f64; 2],
    /// A u at which the slice has those bands.
    sample: f64,
    /// To a factor of two or so.
    mass: f64,
}

/// Scratch memory for dense rules. Its positions are offsets from `anchor`, and its lengths are in `unit`.
#[derive(Default)]
pub struct Quadrature {
    pub anchor: Vector,
    pub unit: f64,
    pub leaves: Vec<Leaf>,
    /// Those that have bands.
    pub strips: Vec<LeafStrip>,
    pub slice: Slice,
    /// The nodes of the last strip.
    pub nodes: Vec<NodePack>,
    probes: ProbeSet,
    rough_mass: f64,
    subcells: Vec<(Subcell, Direction)>,
    events: Vec<Event>,
    /// The places along u at which a strip ends although its bands go on.
    kinks: Vec<f64>,
    /// For each band of a slice, the order along v to try.
    guesses: Vec<usize>,
}

impl Quadrature {
    /// Finds the strips. There are none if the domain is empty.
    pub fn divide(&mut self, elements: &[CutElement], domain: Domain, context: &mut Context) -> Result<()> {
        let bounds = bounds_of(elements.iter().flat_map(|element| element.chart.bounds()));
        self.anchor = elements.first().map_or(Vector::zeros(), |element| element.chart.corners[0]);
        (self.unit, self.slice.lines) = (power_of_two_under(extent(bounds).max()), Default::default());
        self.leaves.clear();
        self.strips.clear();
        let mut bisections = 0;
        for (place, element) in elements.iter().enumerate() {
            self.subcells.clear();
            let mut subdivision = LeafSearch {
                element,
                domain,
                bisections,
                has_given_up: false,
                leaves: &mut self.subcells,
                context,
            };
            subdivision.run()?;
            bisections = subdivision.bisections;
            for subcell in 0..self.subcells.len() {
                let leaf = Leaf::new(element, domain, &self.subcells[subcell], self.anchor, self.unit)?;
                self.find_events(&leaf, context)?;
                self.add_strips(place, &leaf, context)?;
                self.leaves.try_push(leaf)?;
            }
        }
        self.rough_mass = self.strips.iter().map(|strip| strip.mass).sum();
        Ok(())
    }

    /// A box around the strips.
    pub fn bounds(&self) -> Bounds {
        bounds_of(self.strips.iter().flat_map(|strip| self.leaves[strip.leaf].bounds))
    }

    /// Lists the places along u at which the slices of a leaf may change, in order.
    fn find_events(&mut self, leaf: &Leaf, context: &mut Context) -> Result<()> {
        let Self { events, kinks, slice, .. } = self;
        kinks.clear();
        let event = |at| Event { at, name: 0, noise: 0.0 };
        events.assign([0.0, 1.0].map(event).into_iter())?;
        if leaf.figure.dimension < 3 {
            return Ok(());
        }
        let (walls, mut trace) =
            (leaf.functions.iter().flat_map(|own| own.walls.iter().flatten()), Trace::default());
        for edge in walls.flat_map(|wall| &wall.edges) {
            trace.set_extended(edge.coefficients.iter().copied());
            let profile = trace.profile(1.0);
            profile.crossings().try_for_each(|part| events.try_push(event(trace.root(&profile, part))))?;
        }
        events.sort_unstable_by(|a, b| a.at.total_cmp(&b.at));
        for next in (1..events.len()).filter(|_| !leaf.has_plain_slices()) {
            // At an end, the pattern is that of either side. The apex of a simplex has none.
            let start =
                (events[next - 1].at + 4.0 * NARROWEST).max(if leaf.figure.is_simplex { 1e-10 } else { 0.0 });
            let end = events[next].at - 4.0 * NARROWEST;
            if start < end {
                let read = &mut |u| slice.load(leaf, u, context).and_then(|()| slice.pattern());
                ChangeSearch { read, step: leaf.step, events, kinks: Some(kinks), nearest: 1.0 }
                    .run([start, end])?;
            }
        }
        for &kink in kinks.iter().filter(|kink| (0.0..1.0).contains(*kink)) {
            if events.iter().all(|other| (other.at - kink).abs() > AT_KINK) {
                events.try_push(event(kink))?;
            }
        }
        events.sort_unstable_by(|a, b| a.at.total_cmp(&b.at));
        Ok(())
    }

    fn add_strips(&mut self, element: usize, leaf: &Leaf, context: &mut Context) -> Result<()> {
        let mut last_form = None;
        for pair in self.events.windows(2).filter(|pair| pair[1].at - pair[0].at >= NARROWEST) {
            let range @ [start, end] = [pair[0].at, pair[1].at];
            let sample = if leaf.figure.dimension < 3 { 1.0 } else { typical(range) };
            self.slice.load(leaf, sample, context)?;
            let mut mass = 0.0;
            for band in &self.slice.bands {
                let ([first, last], slice) = (band.limits.map(|limit| limit.at), &self.slice);
                let [low, high] =
                    band.ends.map(|end| slice.height(leaf, end, (first + last) / 2.0).unwrap_or(0.0));
                let section =
                    if leaf.is_surface() { leaf.cofactors[0].norm() } else { leaf.jacobian * (high - low) };
                mass += (end - start) * (last - first) * section.max(0.0);
            }
            let form = Some(self.slice.form());
            let goes_on = form == last_form && self.kinks.iter().all(|kink| (start - kink).abs() > AT_KINK);
            match self.strips.last_mut() {
                _ if self.slice.bands.is_empty() => {}
                Some(strip) if goes_on => (strip.range[1], strip.mass) = (end, strip.mass + mass),
                _ => self.strips.try_push(LeafStrip {
                    element,
                    leaf: self.leaves.len(),
                    range,
                    sample,
                    mass,
                })?,
            }
            last_form = form;
        }
        Ok(())
    }

    /// Chooses the polynomials that the rules of the strips must integrate.
    pub fn aim_at(&mut self, space: PolynomialSpace) {
        self.probes = ProbeSet::new(space, self.bounds());
    }

    /// Makes `nodes` the rule of a strip.
    pub fn integrate(&mut self, strip: LeafStrip, context: &mut Context) -> Result<()> {
        let Self { leaves, strips, slice, nodes, probes, rough_mass, guesses, .. } = self;
        let (leaf, width) = (&leaves[strip.leaf], strip.range[1] - strip.range[0]);
        // The errors along u and along v each get half of the tolerance, and each strip an equal share of that.
        let share = TOLERANCE_FACTOR * context.options.tolerance / 2.0;
        let allowance = Allowance { share, amount: share * *rough_mass / strips.len() as f64 };
        nodes.clear();
        guesses.clear();
        if strip.mass < 1e-3 * allowance.amount && width < 1e-13 {
            return Ok(());
        }
        if leaf.is_plain_graph {
            slice.load(leaf, strip.sample, context)?;
        }
        let [w, v, u] = leaf.axes.map(|axis| axis.abs());
        let is_slanted = leaf.figure.is_simplex;
        // A rule of these orders is exact where all ends are flat. On a box, they are walls.
        let degrees = match is_slanted {
            true => {
                [probes.degree_along(w), probes.degree_along(w + v) + 1, probes.degree_along(w + v + u) + 2]
            }
            false => [w, v, u].map(|axis| probes.degree_along(axis)),
        };
        let [along_w, along_v, along_u] = degrees.map(|degree| degree / 2 + 1);
        let is_linear = leaf.functions.iter().all(|own| own.powers.counts[0] <= 2);
        let mut strip_rule = StripRule {
            leaf,
            slice,
            nodes,
            probes,
            guesses,
            along_w: GaussPacks::of(if leaf.is_surface() { 1 } else { along_w })?,
            along_v: if leaf.figure.dimension < 2 { 1 } else { along_v },
            is_flat: leaf.figure.dimension < 2 || (is_slanted && is_linear),
            degree: probes.degree_along(w + v),
            first_order: first_guess(probes.degree_along(w + v + u), width, strip.mass / allowance.amount),
            gain: strip.mass / allowance.amount,
            allowance: Allowance { amount: allowance.amount / width, ..allowance },
            context,
        };
        let stretch = GaussInterval::between(strip.range);
        if leaf.figure.dimension < 3 {
            strip_rule.add_slice(1.0, 1.0, None, true).map(drop)
        } else if strip_rule.is_flat || leaf.functions.is_empty() {
            strip_rule.sum(stretch, along_u, true).map(drop)
        } else {
            let mut guess = strip_rule.first_order;
            settle(&mut strip_rule, stretch, &mut guess, allowance, 0).map(drop)
        }
    }
}

/// The logarithm to base 2, within 0.05.
fn rough_log(value: f64) -> f64 {
    value.to_bits() as i64 as f64 / (1_u64 << 52) as f64 - 1022.96
}

/// About the order that an interval of this width needs, on a polynomial of this degree along the surface, for an error
/// that is under the mass by the factor `gain`.
fn first_guess(degree: usize, width: f64, gain: f64) -> usize {
    let bits = rough_log(gain.max(1.0)) + BITS_PER_DEGREE * degree as f64;
    (1 + (bits / (2.0 * (BITS_AT_FULL_WIDTH - rough_log(width)))) as usize).min(MOST_ORDER)
}

/// The integrand along u.
struct StripRule<'a, 'p> {
    leaf: &'a Leaf,
    slice: &'a mut Slice,
    nodes: &'a mut Vec<NodePack>,
    probes: &'a ProbeSet,
    guesses: &'a mut Vec<usize>,
    along_w: &'static GaussPacks,
    /// The order that is exact between flat ends, and whether all are flat.
    along_v: usize,
    is_flat: bool,
    /// The degree of the probes on a slice, the first order that is tried along u, and the mass over the allowance.
    degree: usize,
    first_order: usize,
    gain: f64,
    /// For a slice.
    allowance: Allowance,
    context: &'a mut Context<'p>,
}

impl StripRule<'_, '_> {
    /// With `extra`, each band takes so many nodes more than its first guess, and has no check of its own.
    fn add_slice(&mut self, u: f64, weight: f64, extra: Option<usize>, keeps: bool) -> Result<ProbeSums> {
        let Self { leaf, slice, probes, along_w, .. } = self;
        if leaf.is_plain_graph { slice.follow(leaf, u) } else { slice.load(leaf, u, self.context) }?;
        let allowance =
            Allowance { amount: self.allowance.amount / slice.bands.len() as f64, ..self.allowance };
        let (mut sums, mark, mut lines) = (ProbeSums::default(), self.nodes.len(), 0);
        for (place, band) in slice.bands.iter().enumerate() {
            let ([start, end], rule) = (band.limits, BandRule { leaf, slice, band, probes, along_w, weight });
            let (stretch, width) = (GaussInterval::between([start.at, end.at]), end.at - start.at);
            if width < NARROWEST {
                continue;
            }
            let guess = first_guess(self.degree, width, self.gain);
            let mut integrand =
                BandIntegrand { rule, nodes: self.nodes, lines: &mut lines, context: self.context };
            let mut own = if self.is_flat || band.ends == [ChordEnd::Floor, ChordEnd::Ceiling] {
                integrand.sum(stretch, self.along_v, keeps)?
            } else if let Some(order) =
                extra.map(|extra| (guess + extra).min(MOST_ORDER + if keeps { 0 } else { 2 }))
            {
                integrand.sum(stretch, if keeps { order } else { order.next_multiple_of(LANES) }, keeps)?
            } else {
                self.guesses.try_resize(self.guesses.len().max(place + 1), guess)?;
                settle(&mut integrand, stretch, &mut self.guesses[place], allowance, 0)?
            };
            own.0[WORST_NOISE] += 8.0 * (start.noise + end.noise) * own.mass() / width;
            sums.add(own, 1.0);
        }
        slice.lines.add(lines, self.context)?;
        self.nodes.truncate(if keeps { self.nodes.len() } else { mark });
        Ok(sums)
    }
}

impl Integrand for StripRule<'_, '_> {
    fn sum(&mut self, stretch: GaussInterval, order: usize, keeps: bool) -> Result<ProbeSums> {
        let (rule, mut sums) = (GaussPacks::of(order)?, ProbeSums::default());
        // On a plain strip, one check serves for u and v, whose orders rise together until that has failed a few times.
        let is_joint = self.leaf.has_plain_slices() && stretch.range == [0.0, 1.0];
        let extra = is_joint.then(|| order - self.first_order).filter(|&extra| extra <= JOINT_RISE);
        for (&share, &weight) in doubles(&rule.nodes)[..order].iter().zip(doubles(&rule.weights)) {
            let [u, speed] = stretch.at(share);
            sums.add(self.add_slice(u, weight * speed, extra, keeps)?, weight * speed);
        }
        Ok(sums)
    }

    fn mark(&self) -> usize {
        self.nodes.len()
    }

    fn undo(&mut self, mark: usize) {
        self.nodes.truncate(mark);
    }

    fn finer(&self, order: usize) -> usize {
        order + 2
    }

    fn may_fold(&self) -> bool {
        !self.leaf.has_plain_slices()
    }
}

/// The integrand along v.
struct BandIntegrand<'a, 'p> {
    rule: BandRule<'a>,
    nodes: &'a mut Vec<NodePack>,
    lines: &'a mut usize,
    context: &'a mut Context<'p>,
}

impl Integrand for BandIntegrand<'_, '_> {
    fn sum(&mut self, stretch: GaussInterval, order: usize, keeps: bool) -> Result<ProbeSums> {
        *self.lines += order;
        if self.nodes.len() > MOST_NODES / LANES || *self.lines > MOST_NODES {
            return Err(singular());
        }
        self.nodes.make_room(packs(order) * self.rule.along_w.order.max(2))?;
        let (gauss, out) = (GaussPacks::of(order)?, keeps.then_some(&mut *self.nodes));
        Ok(dispatch!(self.context.isa, |simd| self.rule.sum(simd, stretch, gauss, out)))
    }

    fn mark(&self) -> usize {
        self.nodes.len()
    }

    fn undo(&mut self, mark: usize) {
        self.nodes.truncate(mark);
    }

    /// The lanes of a pack cost the same, used or not.
    fn finer(&self, order: usize) -> usize {
        (order + 2).next_multiple_of(LANES)
    }

    fn may_fold(&self) -> bool {
        !self.rule.leaf.has_plain_lines()
    }
}
