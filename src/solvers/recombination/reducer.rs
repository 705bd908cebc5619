//! The rule of any measure: its dense rule, recombined batch by batch.

use super::tuning::{LEAST_BATCH, MOST_BATCH};
use super::{Accuracy, Functions, Recombination};
use crate::geometry::primitives::vector::bounds_of;
use crate::geometry::solid::fitted::{Fitted, widen_flat};
use crate::measure::{MarkedRule, Measure, NodeSink};
use crate::space::chebyshev::ChebyshevBasis;
use crate::{Context, Result};

/// What a reduction found.
pub struct Reduced {
    pub mass: f64,
    /// The largest change that a batch made to the sum of a function, over its weight, and that of the last step.
    pub residual: f64,
}

struct Reducer<'a> {
    recombination: &'a mut Recombination,
    basis: &'a ChebyshevBasis,
    accuracy: Accuracy,
    /// On a polygon, P_n gets the frame of each batch's own inertia. It costs little, and is rounder than the corners'.
    turns_frame: bool,
    nodes: &'a mut MarkedRule,
    /// The nodes before this place are what is left of earlier batches.
    settled: usize,
    batch: usize,
    residual: f64,
}

impl Recombination {
    /// Makes `nodes` a rule of at most N of the measure's dense nodes. Where they have normals, the products with those
    /// are kept too, up to the option `normal_degree`. `None` if the measure has no dense rule.
    pub fn reduce_measure(
        &mut self,
        measure: &dyn Measure,
        basis: &ChebyshevBasis,
        accuracy: Accuracy,
        nodes: &mut MarkedRule,
        context: &mut Context,
    ) -> Result<Option<Reduced>> {
        nodes.clear();
        let (size, [low, high]) = (basis.space.dimension(), measure.bounds());
        // A cloud, which is polished, has that frame already.
        let is_polygon = basis.space.variables() == 2 && low[2] == high[2] && accuracy != Accuracy::Polished;
        // The inertia of a weight says nothing of the polygon's shape.
        let turns_frame = is_polygon && basis.space.is_affine_invariant() && !context.options.has_source();
        let batch = LEAST_BATCH.max(size * MOST_BATCH.min(4 * size));
        let mut reducer = Reducer {
            recombination: self,
            basis,
            accuracy,
            turns_frame,
            nodes,
            settled: 0,
            batch,
            residual: 0.0,
        };
        let Some(mass) =
            context.stage(0.0, 0.8, |context| measure.dense(basis.space, &mut reducer, context))?
        else {
            return Ok(None);
        };
        let last = context.stage(0.8, 1.0, |context| reducer.reduce_from(0, context))?;
        Ok(Some(Reduced { mass, residual: reducer.residual + last }))
    }
}

impl Reducer<'_> {
    fn reduce_from(&mut self, first: usize, context: &mut Context) -> Result<f64> {
        let MarkedRule { rule, normals, .. } = &*self.nodes;
        let (plain, normals) = (Functions::of(self.basis), normals.get(first..).unwrap_or_default());
        let is_planar = normals.iter().all(|normal| *normal == normals[0]);
        let with_normals = plain.times(normals, if is_planar { 1 } else { context.options.normal_degree });
        if rule.len() - first <= with_normals.count() {
            return Ok(0.0);
        }
        let functions = if is_planar { plain } else { with_normals };
        let (nodes, weights) = (&rule.nodes[first..], &rule.weights[first..]);
        let frame = if self.turns_frame {
            let each = nodes.iter().copied().zip(weights.iter().copied());
            Fitted::principal(each, bounds_of(nodes.iter().copied()), true, widen_flat).frame
        } else {
            self.basis.frame
        };
        self.recombination.load(&frame, nodes, weights, self.accuracy)?;
        let residual = self.recombination.reduce(functions, self.accuracy, context)?;
        self.nodes.keep(first, self.recombination.kept());
        Ok(residual)
    }
}

impl NodeSink for Reducer<'_> {
    fn room(&mut self, count: usize, context: &mut Context) -> Result<&mut MarkedRule> {
        if self.nodes.rule.len() - self.settled >= self.batch {
            // What is left of batches waits for the last step, so that rounding errors do not pile up.
            let first = if self.settled < self.batch { self.settled } else { 0 };
            let residual = context.stage(0.0, 0.0, |context| self.reduce_from(first, context))?;
            self.residual = std::cmp::max_by(self.residual, residual.abs(), f64::total_cmp);
            self.settled = self.nodes.rule.len();
        }
        self.nodes.room(count, context)
    }
}
