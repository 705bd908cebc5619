//! Points inside a region, more of them round by round.

mod aim;
mod chords;
pub mod halton;
mod in_box;
mod tuning;

use crate::base::memory::Grow;
use crate::measure::Interior;
use crate::space::PolynomialSpace;
use crate::{Candidates, Context, Result};

/// The interior points of the rounds so far.
#[derive(Default)]
pub struct Pool {
    /// In the caller's coordinates. Fitting to the rounded points lets the weights absorb that rounding.
    points: Vec<[f64; 3]>,
    tried: u64,
    chords: chords::ChordSampler,
}

impl Pool {
    pub fn clear(&mut self) {
        self.points.clear();
        self.tried = 0;
    }

    pub fn points(&self) -> &[[f64; 3]] {
        &self.points
    }

    /// The points drawn so far, inside or not.
    pub fn tried(&self) -> u64 {
        self.tried
    }

    /// Appends interior points that were found in another way.
    pub fn extend(&mut self, points: &[[f64; 3]]) -> Result<()> {
        self.points.make_room(points.len())?;
        self.points.extend_from_slice(points);
        self.tried += points.len() as u64;
        Ok(())
    }

    /// Appends the points of a round.
    pub fn grow(
        &mut self,
        region: &mut dyn Interior,
        space: PolynomialSpace,
        round: u32,
        context: &mut Context,
    ) -> Result<()> {
        let (first, is_on_chords) = (self.points.len(), context.options.candidates == Candidates::Chords);
        if is_on_chords {
            self.chords.sample(region, space, round, &mut self.points, context)?;
        } else {
            self.tried = in_box::sample(region, space, round, self.tried, &mut self.points, context)?;
        }
        region.add_candidates(space, first, &mut self.points)?;
        if is_on_chords {
            self.tried = self.points.len() as u64;
        }
        Ok(())
    }

    /// Becomes a first round of chords, whatever candidates the options name.
    pub fn draw_on_chords(
        &mut self,
        region: &mut dyn Interior,
        space: PolynomialSpace,
        context: &mut Context,
    ) -> Result<()> {
        self.clear();
        self.chords.sample(region, space, 0, &mut self.points, context)
    }
}
