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
            return Ok(false);
        }
        for &node in &offered.nodes {
            if !self.region.contains(node)? {
                return Ok(false);
            }
        }
        self.keep(offered, residual).map(|()| true)
    }

    /// Whether a rule with this residual is exact and positive. Unlike the default rule's, its weights are too few to
    /// absorb the rounding of its nodes.
    pub fn is_exact(&self, rule: &Rule, residual: f64) -> bool {
        // A weight can underflow in the caller's units.
        residual <= self.context.options.tolerance + ROUNDING_SHARE * self.order() * self.node_rounding()
            && rule.weights.iter().all(|&weight| weight > 0.0)
    }

    /// The error in an orthonormal basis that a polish aims at.
    pub fn polished_error(&self) -> f64 {
        (POLISHED / 4.0).max(self.order() * self.node_rounding())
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
        let local_noise = tightest.matrix.abs() * noise_of(self.region.bounds());
        let sum: f64 = local_noise.iter().take(basis.space.variables()).sum();
        self.region.rounding().min(NOISE_ALLOWANCE * sum)
    }
}
