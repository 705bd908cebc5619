//! Nodes to add to a rule that has too few, by matching pursuit.
//!
//! Among some points, it takes the one whose basis values are most in line with the defect, subtracts that part, and goes
//! on. Both are measured in (J Jᵀ + λ G)⁻¹, which discounts what steps of the present nodes can do.

use super::equations::MomentEquations;
use super::newton::{Equations, Newton};
use super::tuning::{FIRST_WEIGHT, INSERTION_DAMPING};
use crate::Result;
use crate::base::memory::Grow;
use crate::numerics::dense::add_product;
use crate::numerics::nnls::reciprocal_lengths;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{Pack, dispatch, doubles, doubles_mut, packs};

#[derive(Default)]
pub struct Insertion {
    /// The basis at the points on offer.
    samples: Samples,
    whitened: Samples,
    /// The reciprocal length of each row, before and after discounting what steps can do.
    plain_scales: Vec<Pack>,
    scales: Vec<Pack>,
    products: Vec<Pack>,
    /// The part of the defect that the nodes added so far do not point along.
    rest: Vec<Pack>,
}

impl Insertion {
    /// Adds up to `count` of `points` to the nodes of `newton`.
    pub fn add(
        &mut self,
        newton: &mut Newton,
        equations: &mut MomentEquations,
        points: &[[f64; 3]],
        count: usize,
    ) -> Result<()> {
        equations.enter_chart(newton)?;
        self.prepare(newton, equations, points)?;
        equations.leave_chart(newton)?;
        let (rows, scales) = (&self.samples.high, doubles_mut(&mut self.scales));
        for _ in 0..count {
            self.products.refill(packs(points.len()), Pack::ZERO)?;
            let (panels, width) = (rows.panels(), rows.width());
            dispatch!(equations.isa(), |s| add_product(
                s,
                1.0,
                panels,
                width,
                &self.rest,
                &mut self.products
            ));
            let along = |row: usize| doubles(&self.products)[row] * scales[row];
            let best = (0..points.len()).max_by(|&a, &b| along(a).total_cmp(&along(b))).unwrap_or(0);
            let (amount, position) = (along(best) * scales[best], equations.frame.to_local(points[best]));
            if !equations.problem.region.admits(position)? {
                scales[best] = 0.0;
                continue;
            }
            doubles_mut(&mut self.rest)
                .iter_mut()
                .zip(rows.row(best))
                .for_each(|(rest, x)| *rest -= amount * x);
            let weight = FIRST_WEIGHT * (doubles(&self.plain_scales)[best] / equations.basis.scale()).powi(2);
            newton.nodes.push(position, weight)?;
        }
        Ok(())
    }

    /// Measures the rows and the defect by the length of the step that would undo them. By their plain lengths, the
    /// points next to present nodes would win, and not those in a tip that no node can reach.
    fn prepare(
        &mut self,
        newton: &mut Newton,
        equations: &mut MomentEquations,
        points: &[[f64; 3]],
    ) -> Result<()> {
        let Self { samples, whitened, plain_scales, scales, rest, .. } = self;
        let isa = equations.isa();
        let measure = |samples: &Samples, out: &mut Vec<Pack>| -> Result<()> {
            out.refill(packs(points.len()), Pack::ZERO)?;
            dispatch!(isa, |simd| reciprocal_lengths(simd, &samples.high, out));
            Ok(())
        };
        equations.basis.sample(points, samples, equations.problem.context)?;
        match equations.basis.metric() {
            Some(metric) => {
                whitened.high.reshape(samples.high.rows(), samples.high.columns())?;
                whitened.high.panels_mut().copy_from_slice(samples.high.panels());
                metric.factor.solve_rows(isa, whitened.high.panels_mut());
                measure(whitened, plain_scales)?;
            }
            None => measure(samples, plain_scales)?,
        }
        rest.assign(newton.defect.iter().copied())?;
        if newton.linearize(equations, INSERTION_DAMPING * newton.error * newton.error)? {
            newton.factor.solve_rows(isa, samples.high.panels_mut());
            newton.factor.solve_lower(isa, rest);
        }
        measure(samples, scales)
    }
}
