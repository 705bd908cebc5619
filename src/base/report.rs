//! What a call found on its way to a rule.

use super::memory::Grow;
use crate::{MAX_ROUNDS, Result};

/// One round of candidates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// Points drawn so far.
    pub points_tried: u64,
    /// Those among them that are inside the solid.
    pub points_inside: u64,
    /// The round's residual, measured as [`Report::residual`].
    pub residual: f64,
    /// Steps of the solver in this round.
    pub iterations: u64,
}

/// The record of a call.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The rule's largest error on a product Chebyshev polynomial of the solid's frame, over the volume.
    /// It is computed from the rounded nodes and weights, in double-double but for box rules and some compact ones
    /// up to degree 4. Up to degree 2, that of a compact rule may be an upper bound.
    pub residual: f64,
    /// The volume of the solid.
    pub volume: f64,
    /// The share of that volume that mending put in doubt, at most [`Options::mend`](crate::Options::mend). For a
    /// mesh, the largest among its cells.
    pub mended: f64,
    /// The bodies that lie in another and turn the same way, so that an inclusion may have been meant. They were taken
    /// as cavities. For a mesh, the sum over its cells.
    pub assumed_cavities: u64,
    /// The rounds of candidates, in order.
    pub rounds: Vec<Round>,
}

impl Report {
    /// Begins the record of a call.
    pub(crate) fn restart(&mut self) -> Result<()> {
        (self.volume, self.mended, self.assumed_cavities) = (0.0, 0.0, 0);
        self.restart_rounds()
    }

    /// Forgets the last rule, and makes room for the rounds of the next.
    pub(crate) fn restart_rounds(&mut self) -> Result<()> {
        self.residual = 0.0;
        self.rounds.clear();
        self.rounds.make_room(MAX_ROUNDS as usize)
    }

    /// Appends a round, whose residual becomes that of the call.
    pub(crate) fn record(&mut self, points_tried: u64, points_inside: usize, residual: f64, iterations: u64) {
        self.residual = residual;
        self.rounds.push(Round { points_tried, points_inside: points_inside as u64, residual, iterations });
    }
}
