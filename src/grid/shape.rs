//! What a shape must tell of the cells and walls that it divides. All that is whole is left to the background.

use std::any::Any;

use super::background::{Background, WholeScratch};
use crate::base::memory::Grow;
use crate::base::results::Summary;
use crate::batch::rules::{Part, RuleMaker};
use crate::measure::Measure;
use crate::{Context, Options, Result, Side};

/// How a cell of a grid lies to a shape. The numbers are those of the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum CellState {
    /// No part of it is in the shape.
    Outside = 0,
    /// All of it is in the shape, whose surface may lie in its walls.
    Inside = 1,
    /// The shape's surface passes through it.
    Cut = 2,
}

impl CellState {
    /// That of an uncut cell, from the share of it that is inside: about 0 or about 1.
    pub(crate) fn of_whole_cell(share: f64) -> Self {
        if share > 0.5 { Self::Inside } else { Self::Outside }
    }

    /// That of a cell which is wholly on a side.
    pub(crate) fn on(side: Side) -> Self {
        if side == Side::Inside { Self::Inside } else { Self::Outside }
    }
}

/// How a shape divides a background.
#[derive(Default)]
pub struct Division {
    pub states: Vec<CellState>,
    /// The cells that own a part of the surface, in order.
    pub surface_cells: Vec<u32>,
    /// The share of the shape's volume that mending put in doubt.
    pub mended: f64,
}

/// A shape that is prepared for one background. The status `NoVolume` says that a measure is within rounding of nothing.
pub trait CutShape: Send + Sync {
    /// Refuses what it has no rules for. `labels` are the caller's, for its faces.
    fn check(&self, part: Part, labels: &[i64], options: &Options) -> Result<()>;

    /// The share of a cut cell that is inside.
    fn fraction(
        &self,
        background: &Background,
        cell: usize,
        scratch: &mut ShapeScratch,
        context: &mut Context,
    ) -> Result<f64>;

    /// The most labels that it gives to the surface in a cell by itself.
    fn most_surface_rules(&self, cell: usize) -> usize;

    /// A side's part of a cut cell.
    fn yield_piece(&self, side: Side, at: &mut CutSite, context: &mut Context) -> Result<Summary>;

    /// The surface that a cell owns, by one [`CutSite::make_surface`] for each label.
    fn yield_surface(&self, at: &mut CutSite, context: &mut Context) -> Result<Summary>;

    /// The part of a wall that has a side on both of its own sides. Walls between two uncut cells are not asked for.
    fn yield_wall(&self, side: Side, at: &mut CutSite, context: &mut Context) -> Result<Summary>;
}

/// One thread's scratch memory, of whichever type its shape needs.
#[derive(Default)]
pub struct ShapeScratch(Option<Box<dyn Any>>);

impl ShapeScratch {
    pub fn take<T: Default + 'static>(&mut self) -> Box<T> {
        self.0.take().and_then(|kept| kept.downcast().ok()).unwrap_or_default()
    }

    pub fn keep<T: 'static>(&mut self, scratch: Box<T>) {
        self.0 = Some(scratch);
    }
}

/// The cell or the wall whose rule is being made.
pub struct CutSite<'a, 'b> {
    pub background: &'a Background,
    pub index: usize,
    /// The caller's label for each face of the shape, or none.
    pub labels: &'a [i64],
    pub scratch: &'a mut ShapeScratch,
    pub maker: &'a mut RuleMaker<'b>,
    /// What its rules so far add to the report.
    pub found: Summary,
    pub(super) whole: &'a mut WholeScratch,
}

impl CutSite<'_, '_> {
    pub fn make(&mut self, measure: &mut dyn Measure, context: &mut Context) -> Result<Summary> {
        let found = self.maker.make(measure, self.found, context)?;
        self.found = Summary { residual: found.residual.max(self.found.residual), ..found };
        Ok(self.found)
    }

    /// Adds the rule of one part of a cell's surface. `beyond` is the cell on its outer side: the one that it crosses,
    /// or that across the wall which it lies in.
    pub fn make_surface(
        &mut self,
        measure: &mut dyn Measure,
        label: i64,
        beyond: Option<usize>,
        context: &mut Context,
    ) -> Result<Summary> {
        self.make(measure, context)?;
        let values = &mut *self.maker.values;
        values.labels.try_resize(values.weights.len(), label)?;
        if context.options.beyond {
            let number = beyond.map_or(context.number(0) - 1, |cell| context.number(cell));
            values.beyond.try_resize(values.weights.len(), number)?;
        }
        Ok(self.found)
    }

    pub fn make_whole_cell(&mut self, context: &mut Context) -> Result<Summary> {
        let found = self.background.yield_cell(self.index, self.whole, self.maker, context)?;
        Ok(Summary { mended: found.mended.max(self.found.mended), ..found })
    }

    pub fn make_whole_wall(&mut self, context: &mut Context) -> Result<Summary> {
        let found = self.background.yield_wall(self.index, self.whole, self.maker, context)?;
        Ok(Summary { mended: found.mended.max(self.found.mended), ..found })
    }
}
