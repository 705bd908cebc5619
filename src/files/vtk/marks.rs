//! The few arrays on a piece's cells and points that bear on the mesh.

use crate::Result;
use crate::base::error::fail;
use crate::files::reading::numbers::{Numeric, is, quoted};

/// The bits of `vtkGhostType` for a copy of another piece's cell, a cell that finer ones replace, and a hidden one.
const GHOST_CELL: i64 = 1 | 8 | 32;
const HIDDEN_POINT: i64 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MarkArray {
    GhostType,
    /// As before VTK 6.3.
    GhostLevels,
    Degrees,
    Label,
    PointGhostType,
}

impl MarkArray {
    pub fn name(self) -> &'static str {
        ["vtkGhostType", "vtkGhostLevels", "HigherOrderDegrees", "labels", "vtkGhostType"][self as usize]
    }

    /// How many values it has in a piece of so many cells and points.
    pub fn count(self, cells: usize, points: usize) -> usize {
        match self {
            Self::PointGhostType => points,
            Self::Degrees => cells.saturating_mul(3),
            _ => cells,
        }
    }
}

/// Tells the marks among a file's arrays.
pub struct MarkFinder<'a> {
    /// Empty if no labels are wanted.
    pub label_array: &'a str,
    /// The first of the other arrays on cells, for a message.
    others: String,
}

impl<'a> MarkFinder<'a> {
    pub fn new(label_array: &'a str) -> Self {
        Self { label_array, others: String::new() }
    }

    pub fn find(&mut self, name: &[u8], is_on_cells: bool) -> Option<MarkArray> {
        if !is_on_cells {
            return Some(MarkArray::PointGhostType).filter(|mark| is(name, mark.name()));
        }
        let is_label = !name.is_empty() && name == self.label_array.as_bytes();
        let fixed = [MarkArray::GhostType, MarkArray::GhostLevels, MarkArray::Degrees]
            .into_iter()
            .find(|mark| is(name, mark.name()));
        if !is_label && self.others.len() < 120 && !self.others.contains(&quoted(name)) {
            self.others += &format!(" {}", quoted(name));
        }
        fixed.or(is_label.then_some(MarkArray::Label))
    }

    /// Refuses a piece that has cells, but not the labels that are wanted.
    pub fn require_labels(&self, marks: &Marks, cell_count: usize) -> Result<()> {
        if !self.label_array.is_empty() && marks.get(MarkArray::Label).len() < cell_count {
            let others = if self.others.is_empty() { " none" } else { &self.others };
            fail!(
                BadFile,
                "the cells have no array {}; they have{others}",
                quoted(self.label_array.as_bytes())
            );
        }
        Ok(())
    }
}

/// The values of each mark. Those that a piece lacks are empty.
#[derive(Default)]
pub struct Marks([Vec<f64>; 5]);

impl Marks {
    pub fn set(&mut self, mark: MarkArray, values: Vec<f64>) -> Result<()> {
        if mark == MarkArray::Label
            && let Some(cell) = values.iter().position(|&value| i64::from_real(value).is_none())
        {
            fail!(BadFile, "cell {cell} has the label {:?}; labels must be whole numbers", values[cell]);
        }
        self.0[mark as usize] = values;
        Ok(())
    }

    fn get(&self, mark: MarkArray) -> &[f64] {
        &self.0[mark as usize]
    }

    fn whole(&self, mark: MarkArray, item: usize) -> Option<i64> {
        self.get(mark).get(item).map(|value| value.round() as i64)
    }

    pub fn hides_cell(&self, cell: usize) -> bool {
        self.whole(MarkArray::GhostType, cell).is_some_and(|bits| bits & GHOST_CELL != 0)
            || self.whole(MarkArray::GhostLevels, cell).is_some_and(|level| level != 0)
    }

    pub fn hides_point(&self, point: usize) -> bool {
        self.whole(MarkArray::PointGhostType, point).is_some_and(|bits| bits & HIDDEN_POINT != 0)
    }

    pub fn label(&self, cell: usize) -> Option<i64> {
        self.whole(MarkArray::Label, cell)
    }

    pub fn degrees(&self, cell: usize) -> Option<&[f64]> {
        self.get(MarkArray::Degrees).get(3 * cell..3 * cell + 3)
    }
}
