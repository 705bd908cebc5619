//! What a search for a small rule works on, and how exact that rule must be.

use crate::base::memory::Grow;
use crate::geometry::primitives::vector::noise_of;
use crate::measure::Interior;
use crate::measure::moments::Moments;
use crate::{Context, Result, Rule};

/// Rounding the nodes moves a polynomial of order n by about n times the region's rounding on average, and by n² times
/// that near the boundary (Markov's inequality). A rule may have this share of either.
pub const ROUNDING_SHARE: f64 = 0.5;

/// With this factor, the bound by the frame is the looser one on ordinary cells.
const NOISE_ALLOWANCE: f64 = 4.0;

/// The error, in an orthonormal basis, that rounding the weights and the local nodes may leave. Polished rules on mesh
/// cells end at a tenth of it.
const POLISHED: f64 = 2e-14;

/// Steps in plain doubles seldom get under this residual, which is about a quarter of their error.
const LEAST_ROOM: f64 = 1.2e-15;

/// A region with its moments, and the place for its rule and that rule's residual.
pub struct Problem<'a, 'p> {
    pub region: &'a mut dyn Interior,
    pub moments: &'a mut Moments,
    pub rule: &'a mut Rule,
    pub residual: &'a mut f64,
    pub context: &'a mut Context<'p>,
}

impl<'p> Problem<'_, 'p> {
    pub fn reborrow(&mut self) -> Problem<'_, 'p> {
        let Problem { region, moments, rule, residual, context } = self;
        Problem { region: *region, moments, rule, residual, context }
    }

    /// Takes `offered` as the rule, if it keeps the contract as it is.
    pub fn accept(&mut self, offered: &Rule) -> Result<bool> {
        let residual = self.moments.residual(self.context.isa, &offered.nodes, &offered.weights)?;
        if !self.is_exact(offered, residual) {
            return Ok(self.moments.sharpen(self.region, self.context)? && self.accept(offered)?);
        }
        if !self.region.are_deep(&offered.nodes) {
            for &node in &offered.nodes {
                if !self.region.contains(node)? {
                    return Ok(false);
                }
            }
        }
        self.keep(offered, residual).map(|()| true)
    }

    /// Whether a rule with this residual is exact and positive. Unlike the default rule's, its weights are too few to
    /// absorb the rounding of its nodes.
    pub fn is_exact(&self, rule: &Rule, residual: f64) -> bool {
        // A weight can underflow in the caller's units.
        residual + self.moments.plain_error(rule.len()).unwrap_or(0.0)
            <= self.context.options.tolerance + self.allowance()
            && rule.weights.iter().all(|&weight| weight > 0.0)
    }

    /// The error in an orthonormal basis at which so many nodes should pass their check in plain doubles, if they can.
    pub fn plain_goal(&self, nodes: usize) -> Option<f64> {
        let (error, allowance) = (self.moments.plain_error(nodes)?, self.allowance());
        let room = self.context.options.tolerance + allowance - error;
        (room > LEAST_ROOM).then_some((2.0 * allowance).max(POLISHED / 4.0).min(2.5 * room))
    }

    /// The error in an orthonormal basis that a polish aims at.
    pub fn polished_error(&self) -> f64 {
        (POLISHED / 4.0).max(self.allowance())
    }

    /// The most that a polish may leave.
    pub fn most_error(&self) -> f64 {
        POLISHED + ROUNDING_SHARE * self.order() * self.order() * self.region.rounding()
    }

    /// Takes a rule that has passed its checks.
    pub fn keep(&mut self, valid: &Rule, residual: f64) -> Result<()> {
        *self.residual = residual;
        self.rule.nodes.assign(valid.nodes.iter().copied())?;
        self.rule.weights.assign(valid.weights.iter().copied())
    }

    /// What the residual may have for the rounding of the nodes.
    fn allowance(&self) -> f64 {
        ROUNDING_SHARE * self.order() * self.node_rounding()
    }

    fn order(&self) -> f64 {
        self.moments.space().total_degree() as f64 + 1.0
    }

    /// What rounding the nodes can change a polynomial of the basis by, for each degree and over the volume.
    ///
    /// That is the region's rounding, unless it has thin parts in a wide frame. Those blur its volume, but the
    /// polynomials change no faster across them than elsewhere.
    fn node_rounding(&self) -> f64 {
        let basis = self.moments.basis();
        let tightest = basis.core.as_ref().map_or(&basis.frame, |core| &core.frame);
        let [[x, y, z]] = (tightest.matrix.abs() * noise_of(self.region.bounds())).data.0;
        let sum = if basis.space.variables() == 2 { x + y } else { x + y + z };
        self.region.rounding().min(NOISE_ALLOWANCE * sum)
    }
}
