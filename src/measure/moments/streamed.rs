//! The moments of a measure that has a dense rule, which need never be in memory as a whole.

use super::{BATCH, Moments};
use crate::measure::nodes::{MarkedRule, NodeSink};
use crate::measure::traits::Measure;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result};

struct Summer<'a> {
    moments: &'a mut Moments,
    nodes: MarkedRule,
}

impl Moments {
    pub fn of_dense(
        &mut self,
        measure: &dyn Measure,
        space: PolynomialSpace,
        frame: &Frame,
        context: &mut Context,
    ) -> Result<()> {
        self.start(frame, space)?;
        let mut summer = Summer { moments: self, nodes: MarkedRule::default() };
        measure.dense(space, &mut summer, context)?;
        summer.flush(context)?;
        std::mem::swap(&mut self.monomials, &mut self.converted);
        self.cancellation = 1.0;
        Ok(())
    }
}

impl Summer<'_> {
    fn flush(&mut self, context: &mut Context) -> Result<()> {
        let (rule, isa) = (&self.nodes.rule, context.isa);
        context.stage(0.0, 0.0, |context| {
            self.moments.sum_nodes(isa, (&rule.nodes).into(), &rule.weights, context)
        })?;
        self.nodes.clear();
        Ok(())
    }
}

impl NodeSink for Summer<'_> {
    fn room(&mut self, count: usize, context: &mut Context) -> Result<&mut MarkedRule> {
        if self.nodes.rule.len() >= BATCH {
            self.flush(context)?;
        }
        self.nodes.room(count, context)
    }
}
