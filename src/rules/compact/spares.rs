//! Nodes to add to a rule that has too few: those of the default rule that point along the defect.

use super::equations::SolidEquations;
use super::newton::Newton;
use crate::Result;
use crate::geometry::frame::Frame;
use crate::memory::Grow;
use crate::numerics::dense::add_product;
use crate::numerics::nnls::reciprocal_lengths;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{Pack, dispatch, doubles, doubles_mut, packs};

/// A new node's weight, as a share of the most that any rule could give it.
const FIRST_WEIGHT: f64 = 0.5;

#[derive(Default)]
pub struct Spares {
    /// The basis at the default rule's nodes, and the reciprocal length of each row. Empty until needed.
    samples: Samples,
    scales: Vec<Pack>,
    products: Vec<Pack>,
    /// The part of the defect that the nodes added so far do not point along.
    rest: Vec<Pack>,
}

impl Spares {
    pub fn forget(&mut self) {
        self.scales.clear();
    }

    /// Adds `count` of `points`, which are the same at every call since [`Self::forget`].
    pub fn add(
        &mut self,
        newton: &mut Newton,
        equations: &mut SolidEquations,
        frame: &Frame,
        points: &[[f64; 3]],
        count: usize,
    ) -> Result<()> {
        if self.scales.is_empty() {
            equations.sample(points, &mut self.samples)?;
            self.scales.refill(packs(points.len()), Pack::ZERO)?;
            dispatch!(newton.isa, |simd| reciprocal_lengths(simd, &self.samples.high, &mut self.scales));
        }
        let (rows, scales) = (&self.samples.high, doubles(&self.scales));
        self.rest.assign(newton.defect.iter().copied())?;
        for _ in 0..count {
            self.products.refill(self.scales.len(), Pack::ZERO)?;
            dispatch!(newton.isa, |s| add_product(
                s,
                1.0,
                rows.panels(),
                rows.width(),
                &self.rest,
                &mut self.products
            ));
            let along = |row: usize| doubles(&self.products)[row] * scales[row];
            let best = (0..points.len()).max_by(|&a, &b| along(a).total_cmp(&along(b))).unwrap_or(0);
            let amount = along(best) * scales[best];
            doubles_mut(&mut self.rest)
                .iter_mut()
                .zip(rows.row(best))
                .for_each(|(rest, x)| *rest -= amount * x);
            let weight = FIRST_WEIGHT * (scales[best] / equations.scale()).powi(2);
            newton.nodes.push(frame.to_local(points[best]), weight)?;
        }
        Ok(())
    }
}
