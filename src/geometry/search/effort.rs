//! Counts the steps of searches, to poll the caller at even intervals and to stop work that grows as a square.

use crate::base::error::fail;
use crate::{Context, Result};

/// A step is about one test of a triangle: 10 to 250 ns. So this is some milliseconds.
const STEPS_BETWEEN_POLLS: usize = 1 << 15;

/// The steps that any surface may take, and the more for each triangle. The latter leaves room for a wall of bricks,
/// in which every face touches several others.
const FREE_STEPS: usize = 20_000_000;
const STEPS_PER_TRIANGLE: usize = 4000;

pub struct Effort<'a, 'b> {
    context: &'a mut Context<'b>,
    triangles: usize,
    spent: usize,
    next_poll: usize,
}

impl<'a, 'b> Effort<'a, 'b> {
    pub fn new(triangles: usize, context: &'a mut Context<'b>) -> Self {
        Self { context, triangles, spent: 0, next_poll: STEPS_BETWEEN_POLLS }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.spent += steps;
        if self.spent < self.next_poll { Ok(()) } else { self.review() }
    }

    #[cold]
    fn review(&mut self) -> Result<()> {
        self.next_poll = self.spent + STEPS_BETWEEN_POLLS;
        let limit = FREE_STEPS.saturating_add(self.triangles.saturating_mul(STEPS_PER_TRIANGLE));
        if self.spent > limit {
            fail!(
                TooLarge,
                "too many faces touch or crowd each other: checking the {} triangles would take over {limit} \
                 steps; pass the bodies one by one",
                self.triangles
            );
        }
        self.context.poll()
    }
}
