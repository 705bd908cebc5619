//! What the rounds of the default rule aim at, and when they settle for less.
//!
//! Only solids that some polynomial nearly vanishes on, such as thin bent walls and specks far apart, ever
//! drop a polynomial. For all others the three goals are the same.

use super::fit::Outcome;
use super::tuning::{MOST_ROUNDS, MOST_SLACK, ROUNDING_FLOOR};
use crate::{Options, Round};

#[derive(Clone, Copy, PartialEq)]
enum Level {
    /// Every polynomial that double-double can tell from zero on the solid.
    Sharp,
    /// Those that can show in a residual of double precision.
    Tolerance,
    /// Those that stand out from the rounding of the input. Under it, the slivers of a folded fan or of a
    /// sealed gap count, and they may have negative volume, which no positive rule can match.
    Input,
}

pub struct Goal {
    level: Level,
    /// The round at which the level began.
    since: usize,
    /// The error of the moments, over the volume.
    noise: f64,
    /// What the rounding of the input excuses, over the volume.
    slack: f64,
    tolerance: f64,
}

impl Goal {
    /// `input_rounding` is the relative change of the volume when each coordinate moves by a rounding error.
    pub fn new(noise: f64, input_rounding: f64, tolerance: f64) -> Self {
        // A caller who loosens the tolerance wants the first rule that meets it.
        let is_loose = tolerance > Options::default().tolerance;
        let level = if is_loose { Level::Tolerance } else { Level::Sharp };
        Self { level, since: 0, noise, slack: MOST_SLACK.min(input_rounding / 2.0), tolerance }
    }

    /// The size on the solid under which a polynomial goes unmatched.
    pub fn floor(&self) -> f64 {
        match self.level {
            Level::Sharp => (100.0 * self.noise).min(ROUNDING_FLOOR),
            Level::Tolerance => ROUNDING_FLOOR,
            Level::Input => ROUNDING_FLOOR.max(self.slack),
        }
    }

    /// The tolerance, with what the rounding of the input excuses.
    pub fn loosest_tolerance(&self) -> f64 {
        self.tolerance + self.slack
    }

    pub fn is_met(&self, outcome: &Outcome, is_last_round: bool) -> bool {
        match self.level {
            Level::Sharp => outcome.residual <= self.tolerance && (outcome.matched || is_last_round),
            Level::Tolerance => outcome.residual <= self.tolerance,
            Level::Input => outcome.residual <= self.loosest_tolerance(),
        }
    }

    /// Settles for less where more candidates have stopped helping.
    pub fn review(&mut self, rounds: &[Round]) {
        let least = if self.level == Level::Sharp { 4 } else { 2 };
        let stalled = match rounds[self.since..] {
            [.., older, _, last] => last.residual > older.residual / 2.0,
            [older, last] => last.residual > older.residual / 2.0,
            _ => false,
        };
        let spent = rounds.len() - self.since;
        if spent >= MOST_ROUNDS || (stalled && spent >= least) {
            self.level = if self.level == Level::Sharp { Level::Tolerance } else { Level::Input };
            self.since = rounds.len();
        }
    }
}
