//! Which nodes a rule would miss least.
//!
//! Let h be the leverage of a node's weight in the Jacobian, and u that weight in its own units. The shortest step that
//! makes the weight zero and keeps the moments has the squared length u² / (1 - h), to first order.

use super::newton::{Equations, Newton};
use super::tuning::RANKING_DAMPING;
use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::simd::{LANES, Pack};

#[derive(Default)]
pub struct Ranking {
    panels: Vec<Pack>,
    costs: Vec<(f64, usize)>,
}

impl Ranking {
    /// Each node with that cost, cheapest first. Empty if the equations cannot be factored.
    pub fn rank(
        &mut self,
        newton: &mut Newton,
        equations: &mut impl Equations,
    ) -> Result<&mut [(f64, usize)]> {
        self.costs.clear();
        if !newton.linearize(equations, RANKING_DAMPING)? {
            return Ok(&mut []);
        }
        let (width, unknowns) = (newton.jacobian.width(), equations.variables() + 1);
        self.panels.clear();
        self.panels.make_room(newton.nodes.blocks.len() * width)?;
        for block in 0..newton.nodes.blocks.len() {
            self.panels.extend(newton.jacobian.panel(unknowns * block + unknowns - 1));
        }
        newton.factor.solve_rows(equations.isa(), &mut self.panels);
        self.costs.assign((0..newton.nodes.len()).map(|node| {
            let row = self.panels[node / LANES * width..][..width].iter().map(|pack| pack.0[node % LANES]);
            let leverage: f64 = row.map(|entry| entry * entry).sum();
            let units = newton.nodes.weight(node) / newton.units[node / LANES].weight.0[node % LANES];
            (units * units / (1.0 - leverage).max(f64::EPSILON), node)
        }))?;
        self.costs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        Ok(&mut self.costs)
    }
}
