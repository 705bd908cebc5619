//! What a search for a small rule works on, and the check of a rule that needed no search.

use super::iteration::most_residual;
use crate::base::memory::Grow;
use crate::measure::Interior;
use crate::measure::moments::Moments;
use crate::solvers::request::Request;
use crate::{Context, Result, Rule};

/// A domain with its moments, and the place for its rule. The rule changes only to a valid one.
pub struct Problem<'a, 'p> {
    pub domain: &'a mut dyn Interior,
    pub moments: &'a mut Moments,
    pub request: Request<'a>,
    pub rule: &'a mut Rule,
    pub residual: &'a mut f64,
    pub context: &'a mut Context<'p>,
}

impl Problem<'_, '_> {
    /// Takes `offered` as the rule, if it keeps the contract as it is.
    pub fn accept(&mut self, offered: &Rule) -> Result<bool> {
        let (Rule { nodes, weights }, Request { options, isa, .. }) = (offered, self.request);
        let residual = self.moments.residual(isa, nodes, weights)?;
        let most = most_residual(options, self.domain, self.moments);
        if !(residual <= most && weights.iter().all(|&weight| weight > 0.0)) {
            return Ok(false);
        }
        for &node in nodes {
            if !self.domain.contains(node)? {
                return Ok(false);
            }
        }
        self.rule.nodes.assign(nodes.iter().copied())?;
        self.rule.weights.assign(weights.iter().copied())?;
        *self.residual = residual;
        Ok(true)
    }
}
