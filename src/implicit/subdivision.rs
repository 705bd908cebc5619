//! Bisects an element into leaves, in each of which the surfaces are graphs along one direction.

use super::bernstein::{Bernstein, ValueRange};
use super::element::{CutElement, Domain};
use super::figure::{Chart, Direction};
use super::tuning::{DEEPEST, FEW_LEAVES, MOST_BISECTIONS, PATIENCE, SHORTEST_EDGE, STEEP};
use crate::base::memory::Grow;
use crate::{Context, Error, Result, Status};

/// The failure of a cell that has passed a limit on its work.
#[cold]
pub fn singular() -> Error {
    Error::new(
        Status::NoRule,
        "its integrals do not settle: a level set is singular in it, or nearly so, or two touch",
    )
}

/// A part of an element.
pub struct Subcell {
    /// In the element's coordinates.
    pub chart: Chart,
    /// The level sets that may change sign in it, each with its label. That of a surface is the first.
    pub functions: Vec<(usize, Bernstein)>,
    depth: usize,
}

/// The least absolute value in a span, and the greatest.
pub fn magnitudes([least, most]: ValueRange) -> ValueRange {
    [least.max(-most).max(0.0), most.max(-least)]
}

/// Whether a derivative with this span keeps its sign, or is no more than the `noise` of the values.
pub fn is_monotone([least, most]: ValueRange, noise: f64) -> bool {
    least >= -noise || most <= noise
}

impl Subcell {
    /// Drops the level sets that are negative throughout. `None` if it has nothing of the domain.
    fn pruned(mut self, domain: Domain) -> Option<Self> {
        let (mut is_outside, mut has_surface) = (false, true);
        self.functions.retain(|(label, polynomial)| {
            let ([least, most], is_main) = (polynomial.span(), domain == Domain::Surface(*label));
            (is_outside, has_surface) = (is_outside || least >= 0.0, has_surface && !(is_main && most < 0.0));
            is_main || most > 0.0
        });
        let is_kept = match domain {
            Domain::Outside => is_outside || !self.functions.is_empty(),
            _ => !is_outside && has_surface,
        };
        if is_outside {
            self.functions.clear();
        }
        is_kept.then_some(self)
    }

    fn halves(&self, direction: Direction) -> Result<[Self; 2]> {
        let mut halves = self.chart.halves(direction).map(|chart| Self {
            chart,
            functions: Vec::new(),
            depth: self.depth + 1,
        });
        for (label, polynomial) in &self.functions {
            for (half, part) in halves.iter_mut().zip(polynomial.parts(direction, 0.5)?) {
                half.functions.try_push((*label, part))?;
            }
        }
        Ok(halves)
    }

    fn may_bisect(&self, direction: Direction) -> bool {
        self.depth < DEEPEST && self.chart.step(direction).amax() > SHORTEST_EDGE
    }

    /// Whether all that it can hold of the domain is within the rounding of its element's.
    fn is_negligible(&self, domain: Domain) -> bool {
        let mut sides = [0, 1, 2].map(|axis| self.chart.step([0, axis + 1]).amax());
        let sides = &mut sides[..self.chart.figure.dimension];
        sides.sort_unstable_by(f64::total_cmp);
        sides[usize::from(matches!(domain, Domain::Surface(_)))..].iter().product::<f64>()
            <= 4.0 * SHORTEST_EDGE
    }

    /// Drops halves that have nothing of the domain, so that a small piece is as well resolved as a large one.
    fn trimmed(mut self, domain: Domain) -> Result<Option<Self>> {
        let is_empty = |own: &Self, direction, half| {
            let has_sign = |polynomial: &Bernstein, sign| polynomial.has_sign_on_half(direction, half, sign);
            match domain {
                Domain::Outside => own.functions.iter().all(|(_, polynomial)| has_sign(polynomial, -1.0)),
                _ => own.functions.iter().any(|(label, polynomial)| {
                    has_sign(polynomial, 1.0)
                        || (domain == Domain::Surface(*label) && has_sign(polynomial, -1.0))
                }),
            }
        };
        let directions = self.chart.figure.directions();
        let mut untried = directions.len();
        for &direction in directions.iter().cycle() {
            if untried == 0 || self.functions.is_empty() {
                break;
            }
            untried -= 1;
            if self.may_bisect(direction) && (0..2).any(|half| is_empty(&self, direction, half)) {
                match self.halves(direction)?.map(|own| own.pruned(domain)) {
                    [None, None] => return Ok(None),
                    [Some(kept), None] | [None, Some(kept)] => (self, untried) = (kept, directions.len()),
                    _ => {}
                }
            }
        }
        Ok(Some(self))
    }
}

/// What the slopes in a subcell say of each direction.
struct SlopeSurvey {
    /// The direction along which the surfaces are the best graphs, and how good they are.
    height: (Direction, f64),
    /// The direction whose bisection would help most, if any may be bisected.
    bisection: Option<Direction>,
}

/// An attempt to resolve a subcell into graphs.
#[derive(Clone, Copy)]
struct GraphAttempt {
    /// The count of bisections at which it is given up.
    limit: usize,
    trims: bool,
}

pub struct LeafSearch<'a, 'p> {
    pub element: &'a CutElement,
    pub domain: Domain,
    pub bisections: usize,
    /// Whether some leaf is no graph.
    pub has_given_up: bool,
    /// Each with the direction of its w.
    pub leaves: &'a mut Vec<(Subcell, Direction)>,
    pub context: &'a mut Context<'p>,
}

impl LeafSearch<'_, '_> {
    /// Makes the leaves, of which there must be none so far.
    pub fn run(&mut self) -> Result<()> {
        let before = self.bisections;
        self.resolve(self.whole()?, None)?;
        // Along a line where a surface grazes a wall, trimming flattens subcells as fast as bisection steepens them.
        let is_crowded = matches!(self.domain, Domain::Surface(_)) && self.leaves.len() > FEW_LEAVES;
        if self.has_given_up || is_crowded {
            let (mark, more) =
                (self.leaves.len(), if self.has_given_up { PATIENCE } else { self.bisections - before });
            let attempt = GraphAttempt { limit: self.bisections + more, trims: false };
            let is_resolved = self.resolve(self.whole()?, Some(attempt))?;
            self.leaves.drain(if is_resolved { 0..mark } else { mark..self.leaves.len() });
        }
        Ok(())
    }

    fn whole(&self) -> Result<Subcell> {
        let mut whole =
            Subcell { chart: Chart::unit(self.element.chart.figure), functions: Vec::new(), depth: 0 };
        for (label, function) in self.element.functions.iter().enumerate() {
            whole.functions.try_push((label, function.polynomial.copy()?))?;
        }
        if let Domain::Surface(label) = self.domain {
            whole.functions[..=label].rotate_right(1);
        }
        Ok(whole)
    }

    /// Adds the leaves of a subcell. Within an `attempt`, all must be graphs: it says no if that takes too many bisections.
    fn resolve(&mut self, subcell: Subcell, attempt: Option<GraphAttempt>) -> Result<bool> {
        let kept = match subcell.pruned(self.domain) {
            Some(pruned) if attempt.is_none_or(|own| own.trims) => pruned.trimmed(self.domain)?,
            pruned => pruned,
        };
        let Some(subcell) = kept else { return Ok(true) };
        let SlopeSurvey { height: (height, steepness), bisection } = self.survey(&subcell);
        let Some(direction) = bisection.filter(|_| steepness < STEEP) else {
            if steepness < STEEP && attempt.is_none() && !subcell.is_negligible(self.domain) {
                return Err(singular());
            }
            self.leaves.try_push((subcell, height))?;
            self.has_given_up |= steepness < STEEP && attempt.is_none();
            return Ok(steepness >= STEEP || attempt.is_none());
        };
        self.bisections += 1;
        if attempt.is_some_and(|own| self.bisections > own.limit) {
            return Ok(false);
        } else if attempt.is_none() && self.bisections > MOST_BISECTIONS {
            return Err(singular());
        }
        self.context.poll()?;
        let tame = if attempt.is_none() { self.tame_direction(&subcell) } else { None };
        let own = tame.map(|_| GraphAttempt { limit: self.bisections + PATIENCE, trims: true });
        let (mark, attempt, [first, second]) =
            (self.leaves.len(), attempt.or(own), subcell.halves(direction)?);
        let is_resolved = self.resolve(first, attempt)? && self.resolve(second, attempt)?;
        if let (false, Some(height)) = (is_resolved, tame) {
            self.leaves.truncate(mark);
            self.leaves.try_push((subcell, height))?;
            self.has_given_up = true;
        }
        Ok(is_resolved || tame.is_some())
    }

    /// The level sets whose roots along w are needed. On a surface, the others matter only by their signs.
    fn bounding<'s>(&self, subcell: &'s Subcell) -> &'s [(usize, Bernstein)] {
        &subcell.functions
            [..if matches!(self.domain, Domain::Surface(_)) { 1 } else { subcell.functions.len() }]
    }

    fn survey(&self, subcell: &Subcell) -> SlopeSurvey {
        let (directions, functions) = (subcell.chart.figure.directions(), self.bounding(subcell));
        let (mut steepness, mut variation) = ([1.0_f64; 6], [0.0_f64; 6]);
        for (label, polynomial) in functions {
            let mut spans = [[0.0; 2]; 6];
            spans
                .iter_mut()
                .zip(directions)
                .for_each(|(span, &own)| *span = polynomial.derivative_span::<1>(own));
            let greatest = spans.iter().fold(f64::MIN_POSITIVE, |most, &span| most.max(magnitudes(span)[1]));
            for (place, span) in spans.into_iter().enumerate() {
                let [least, most] = magnitudes(span);
                // Surfaces at right angles have no axis that is steep for both. So one may be upright, if it is so evenly.
                let own = match functions.len() {
                    1 => least / greatest,
                    _ if most <= self.noise(*label, greatest) => 0.9,
                    _ => least / most * (0.9 + 0.1 * most / greatest),
                };
                steepness[place] = steepness[place].min(own);
                variation[place] = variation[place].max((span[1] - span[0]) / greatest);
            }
        }
        let best = |scores: [f64; 6], is_allowed: &dyn Fn(Direction) -> bool| {
            let allowed =
                directions.iter().copied().zip(scores).filter(|&(direction, _)| is_allowed(direction));
            allowed.max_by(|one, other| one.1.total_cmp(&other.1))
        };
        // A product such as x y varies alike along both, however thin the subcell is.
        for (own, &direction) in variation.iter_mut().zip(directions) {
            *own *= subcell.chart.step(direction).amax().sqrt().sqrt().sqrt();
        }
        let most_varied = best(variation, &|_| true).map(|(direction, _)| direction);
        SlopeSurvey {
            height: best(steepness, &|_| true).unwrap_or_default(),
            bisection: most_varied.filter(|&direction| subcell.may_bisect(direction)),
        }
    }

    /// The slope that the rounding of a level set's values explains, where its greatest one is `greatest`.
    fn noise(&self, label: usize, greatest: f64) -> f64 {
        (100.0 * self.element.functions[label].noise).min(1e-6 * greatest)
    }

    /// The best direction along which each line has at most two roots of each level set, if there is any.
    fn tame_direction(&self, subcell: &Subcell) -> Option<Direction> {
        let score = |direction: Direction| {
            let each = self.bounding(subcell).iter().map(|(label, polynomial)| {
                let (size, [least, most]) =
                    (polynomial.size(), magnitudes(polynomial.derivative_span::<2>(direction)));
                let slopes = polynomial.derivative_span::<1>(direction);
                // A line could lie in a surface that is merely monotone, and its area would be lost.
                let has_one_root = match self.domain {
                    Domain::Surface(_) => magnitudes(slopes)[0] > 0.1 * size,
                    _ => is_monotone(slopes, self.noise(*label, size)),
                };
                let convexity = if least > STEEP * most && least > 0.1 * size { least / size } else { 0.0 };
                if has_one_root { 10.0 } else { convexity }
            });
            (direction, each.fold(f64::INFINITY, f64::min))
        };
        let scores = subcell.chart.figure.directions().iter().map(|&direction| score(direction));
        scores
            .filter(|(_, score)| *score > 0.0)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(direction, _)| direction)
    }
}
