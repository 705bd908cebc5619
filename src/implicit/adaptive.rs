//! Gauss rules on an interval, of the least order that a higher one confirms.

use once_cell::sync::OnceCell;

use super::subdivision::singular;
use super::tuning::{DEEPEST_STRETCH, MOST_ORDER};
use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::simd::{LANES, Pack, doubles_mut, packs};
use crate::reference::gauss::conical_product;

/// A Gauss rule on [0, 1]. Its last pack is filled with nodes of no weight.
pub struct GaussPacks {
    pub order: usize,
    pub nodes: Vec<Pack>,
    pub weights: Vec<Pack>,
}

impl GaussPacks {
    pub fn of(order: usize) -> Result<&'static Self> {
        static RULES: [OnceCell<GaussPacks>; MOST_ORDER + LANES] = [const { OnceCell::new() }; _];
        RULES[order].get_or_try_init(|| {
            let mut own = Self { order, nodes: Vec::new(), weights: Vec::new() };
            own.nodes.refill(packs(order), Pack([0.5; LANES]))?;
            own.weights.refill(packs(order), Pack::ZERO)?;
            for (place, ([at, _], weight)) in conical_product::<2>(2 * order - 1)?.into_iter().enumerate() {
                (doubles_mut(&mut own.nodes)[place], doubles_mut(&mut own.weights)[place]) = (at, weight);
            }
            Ok(own)
        })
    }
}

/// The mass of a rule, its sums of three polynomials that stand for the space, and two sizes of their rounding errors.
#[derive(Clone, Copy, Default)]
pub struct ProbeSums(pub [f64; 6]);

/// The places of the rounding error that is to be expected, and of the most that is believed where no order helps.
pub const LIKELY_NOISE: usize = 4;
pub const WORST_NOISE: usize = 5;

impl ProbeSums {
    pub fn mass(&self) -> f64 {
        self.0[0]
    }

    pub fn add(&mut self, other: Self, factor: f64) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own += factor * other);
    }

    fn distance(&self, other: &Self) -> f64 {
        (0..4).map(|probe| (self.0[probe] - other.0[probe]).abs()).max_by(f64::total_cmp).unwrap_or(0.0)
    }
}

/// The points `anchor + length * t`, or with t² if it is graded, for t in `range`. At a fold, the integrand goes as a
/// power of the square root of the distance, and so is smooth in t.
#[derive(Clone, Copy)]
pub struct GaussInterval {
    pub anchor: f64,
    pub length: f64,
    pub range: [f64; 2],
    pub is_graded: bool,
}

impl GaussInterval {
    pub fn between([start, end]: [f64; 2]) -> Self {
        Self { anchor: start, length: end - start, range: [0.0, 1.0], is_graded: false }
    }

    /// The point at a share of the range, and the derivative there.
    pub fn at(&self, share: f64) -> [f64; 2] {
        let width = self.range[1] - self.range[0];
        let (t, speed) = (self.range[0] + width * share, self.length.abs() * width);
        if self.is_graded {
            [self.anchor + self.length * t * t, 2.0 * t * speed]
        } else {
            [self.anchor + self.length * t, speed]
        }
    }

    fn halves(self, may_fold: bool) -> [Self; 2] {
        let ([start, end], length) = (self.range, self.length / 2.0);
        if may_fold && !self.is_graded {
            let graded = Self { length, is_graded: true, ..self };
            return [graded, Self { anchor: self.anchor + self.length, length: -length, ..graded }];
        }
        [[start, (start + end) / 2.0], [(start + end) / 2.0, end]].map(|range| Self { range, ..self })
    }
}

pub trait Integrand {
    /// Applies the Gauss rule of an order. If `keeps`, its nodes are appended.
    fn sum(&mut self, stretch: GaussInterval, order: usize, keeps: bool) -> Result<ProbeSums>;

    /// A mark of the nodes so far, and the way back to one.
    fn mark(&self) -> usize;
    fn undo(&mut self, mark: usize);

    /// The order that checks `order`.
    fn finer(&self, order: usize) -> usize;

    /// Whether it may be singular at the ends.
    fn may_fold(&self) -> bool;
}

/// The error that is allowed: the greater of a share of the mass, and an amount.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub share: f64,
    pub amount: f64,
}

/// Appends the nodes of a stretch, and returns its sums. `guess` is the order to try, and becomes that for a like stretch.
pub fn settle(
    integrand: &mut impl Integrand,
    stretch: GaussInterval,
    guess: &mut usize,
    allowance: Allowance,
    depth: usize,
) -> Result<ProbeSums> {
    let (mark, mut order) = (integrand.mark(), *guess);
    let (mut fine, mut fine_order, mut last) = (ProbeSums::default(), 0, None);
    loop {
        let own = integrand.sum(stretch, order, true)?;
        if fine_order < order + 2 {
            fine_order = integrand.finer(order);
            fine = integrand.sum(stretch, fine_order, false)?;
        }
        let allowed = allowance.amount.max(allowance.share * fine.mass()).max(fine.0[LIKELY_NOISE]);
        let error = own.distance(&fine);
        if error <= allowed {
            *guess = (order - usize::from(error < 0.01 * allowed)).max(1);
            return Ok(fine);
        }
        // The error falls by about the same factor with each node.
        let (earlier, larger) = last.replace((order, error)).unwrap_or((0, 4.0 * fine.mass().max(error)));
        let more = (error / allowed).ln() / (larger / error).ln() * (order - earlier) as f64;
        let next = order as f64 + more.ceil().clamp(1.0, order as f64 + 2.0);
        let is_hopeless = !(more > 0.0 && next <= MOST_ORDER as f64)
            || (order > MOST_ORDER / 3 && order as f64 + more > 1.5 * MOST_ORDER as f64);
        if is_hopeless && error <= fine.0[WORST_NOISE] {
            return Ok(fine);
        }
        integrand.undo(mark);
        if is_hopeless && (order > 4 || error.is_nan()) {
            break;
        }
        order = if is_hopeless { order + 4 } else { next as usize };
    }
    if depth == DEEPEST_STRETCH {
        return Err(singular());
    }
    let allowance = Allowance { amount: allowance.amount * if depth < 3 { 0.6 } else { 1.0 }, ..allowance };
    let (mut sums, mut order) = (ProbeSums::default(), MOST_ORDER / 2);
    for half in stretch.halves(integrand.may_fold()) {
        sums.add(settle(integrand, half, &mut order, allowance, depth + 1)?, 1.0);
    }
    *guess = MOST_ORDER / 2;
    Ok(sums)
}
