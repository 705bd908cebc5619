//! Gauss rules on a smooth map whose integrands are no polynomials: those of a rational curve, and a curved face's area.
//!
//! A *panel* gets longer rules until two in a row agree on some polynomials of the full degree, and then keeps the longer
//! one. If none agree, it is halved.

use crate::base::error::fail;
use crate::base::memory::{Grow, append};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::nodes::{MarkedRule, NodeSink};
use crate::numerics::double_double::Dd;
use crate::space::frame::Frame;
use crate::{Context, Result};

/// The shorter rule may miss by this share of the panel's mass. The longer one has at least two more digits.
const AGREEMENT: f64 = 5e-14;

/// Any panel may miss by this share of the mass of the first. So one at a singular point ends when it is small.
const LEAST_ERROR: f64 = 4e-16;

/// The nodes that each longer rule adds along an axis, and the rules that are tried.
const STEP: usize = 3;
const MOST_STEPS: usize = 5;

const MOST_PANELS: usize = 1 << 12;

/// The probes are Chebyshev polynomials along these directions of the frame, in which they span [-1, 1].
const DIRECTIONS: [Point; 4] =
    [[0.9, 0.06, 0.04], [-0.07, 0.88, 0.05], [0.05, -0.08, 0.87], [0.31, 0.42, -0.27]];

/// A part of the parameters of a map.
pub trait Panel: Sized {
    /// Appends a rule of `count` nodes along each curved axis, in offsets from the anchor. A node that rounding could put
    /// outside gets the negative of its weight. Tells whether the rule is known to be exact.
    fn place(&self, count: usize, nodes: &mut MarkedRule, context: &mut Context) -> Result<bool>;

    fn halves(&self) -> [Self; 2];

    /// Whether it has a feature so narrow that all its rules would miss it, and agree.
    fn hides_feature(&self) -> bool {
        false
    }

    /// What rounding can change its mass by, beyond that of a sum.
    fn noise(&self) -> f64 {
        0.0
    }
}

pub struct PanelRules<'a> {
    pub anchor: Vector,
    /// The largest offset from that.
    pub reach: f64,
    /// The polynomials have this degree, and a size of about 1 in this frame's box.
    pub degree: usize,
    pub frame: &'a Frame,
    pub nodes: MarkedRule,
}

impl PanelRules<'_> {
    /// Gives the sink rules of at least `fewest` nodes along each curved axis, and returns their mass.
    pub fn settle<P: Panel>(
        &mut self,
        whole: P,
        fewest: usize,
        sink: &mut dyn NodeSink,
        context: &mut Context,
    ) -> Result<f64> {
        let blur = f64::EPSILON * self.reach * self.frame.matrix.fixed_columns::<2>(0).amax();
        let share = AGREEMENT + 8.0 * self.degree as f64 * blur;
        let (mut waiting, mut next, mut mass, mut least) = (Vec::new(), Some(whole), Dd::ZERO, None);
        for _ in 0..MOST_PANELS {
            let Some(panel) = next.take().or_else(|| waiting.pop()) else { return Ok(mass.rounded()) };
            let (mut earlier, mut is_settled, noise) = ([f64::NAN; 5], false, panel.noise());
            let steps = if panel.hides_feature() { 0 } else { MOST_STEPS };
            for count in (fewest..).step_by(STEP).take(steps + 1) {
                context.poll()?;
                self.nodes.clear();
                is_settled = panel.place(count, &mut self.nodes, context)?;
                if !is_settled {
                    let sums = self.probe();
                    let allowed = share * sums[0] + *least.get_or_insert(LEAST_ERROR * sums[0]) + noise;
                    is_settled =
                        sums.iter().zip(earlier).all(|(sum, earlier)| (sum - earlier).abs() <= allowed);
                    earlier = sums;
                }
                if is_settled {
                    break;
                }
            }
            if is_settled {
                mass = self.deliver(mass, sink, context)?;
            } else {
                waiting.make_room(2)?;
                waiting.extend(panel.halves());
            }
        }
        fail!(
            NoRule,
            "{MOST_PANELS} Gauss rules do not reach the last digits on it: it has a crease or a fold"
        )
    }

    /// The mass, and the sums of the probes.
    fn probe(&self) -> [f64; 5] {
        let (mut sums, shift) = ([0.0; 5], self.anchor - self.frame.origin);
        for (&node, weight) in self.nodes.rule.nodes.iter().zip(&self.nodes.rule.weights) {
            let local = self.frame.matrix * (Vector::from(node) + shift);
            let along = DIRECTIONS.map(|direction| local.dot(&Vector::from(direction)));
            let (mut before, mut values) = (along, [1.0; 4]);
            for _ in 0..self.degree {
                (before, values) =
                    (values, std::array::from_fn(|own| 2.0 * along[own] * values[own] - before[own]));
            }
            // With the degree before it, a probe is neither even nor odd.
            sums[0] += weight.abs();
            (0..4).for_each(|own| sums[own + 1] += weight.abs() * (values[own] + before[own]) / 2.0);
        }
        sums
    }

    fn deliver(&mut self, mut mass: Dd, sink: &mut dyn NodeSink, context: &mut Context) -> Result<Dd> {
        let MarkedRule { rule, normals, .. } = &self.nodes;
        let out = sink.room(rule.len(), context)?;
        for (place, &weight) in rule.weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            out.rule.nodes.push((self.anchor + Vector::from(rule.nodes[place])).into());
            out.rule.weights.push(weight);
            append(&mut out.normals, normals.get(place..=place).unwrap_or_default())?;
            mass = mass + Dd::from(weight);
        }
        Ok(mass)
    }
}
