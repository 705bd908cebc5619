//! The results of many items, which are cells or faces, on their way to the caller.

use std::ops::Range;

use super::memory::{Grow, append};
use crate::{Error, Report, Result};

/// A cell or a face that got no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// Its place in the subset, from 0.
    pub position: usize,
    /// Its number in the mesh, from the index base.
    pub number: i64,
    /// Why. The message names it.
    pub error: Error,
}

/// What an item adds to the report.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub volume: f64,
    pub residual: f64,
    pub mended: f64,
    pub assumed_cavities: u64,
    /// It is within rounding of nothing. So it integrates to zero with no nodes, which is no failure.
    pub is_negligible: bool,
}

impl Summary {
    pub const NEGLIGIBLE: Self =
        Self { volume: 0.0, residual: 0.0, mended: 0.0, assumed_cavities: 0, is_negligible: true };
}

impl From<&Report> for Summary {
    fn from(&Report { volume, residual, mended, assumed_cavities, .. }: &Report) -> Self {
        Self { volume, residual, mended, assumed_cavities, is_negligible: false }
    }
}

/// Results, one after another. A job leaves the arrays that it has no use for empty.
#[derive(Default)]
pub struct Values {
    pub nodes: Vec<[f64; 3]>,
    pub weights: Vec<f64>,
    pub normals: Vec<[f64; 3]>,
    /// On the surface in a grid, each node's label, and if asked for, the number of the cell beyond it.
    pub labels: Vec<i64>,
    pub beyond: Vec<i64>,
    pub signs: Vec<i8>,
    /// Measures or moments: equally many for each item, also for one that fails.
    pub numbers: Vec<f64>,
    /// Each cell's signs for its faces, for the review. They are no part of the result.
    pub orientations: Vec<i8>,
}

impl Values {
    /// The number of nodes, or of signs.
    pub fn len(&self) -> usize {
        self.weights.len().max(self.signs.len())
    }

    pub fn append(&mut self, more: &Self) -> Result<()> {
        append(&mut self.nodes, &more.nodes)?;
        append(&mut self.weights, &more.weights)?;
        append(&mut self.normals, &more.normals)?;
        append(&mut self.labels, &more.labels)?;
        append(&mut self.beyond, &more.beyond)?;
        append(&mut self.signs, &more.signs)?;
        append(&mut self.numbers, &more.numbers)
    }

    /// Keeps the first `count` nodes.
    pub fn truncate_nodes(&mut self, count: usize) {
        self.nodes.truncate(count);
        self.weights.truncate(count);
        self.normals.truncate(count);
        self.labels.truncate(count);
        self.beyond.truncate(count);
    }

    /// Appends `count` numbers, which stay NaN if the item fails.
    pub fn more_numbers(&mut self, count: usize) -> Result<&mut [f64]> {
        let first = self.numbers.len();
        self.numbers.try_resize(first + count, f64::NAN)?;
        Ok(&mut self.numbers[first..])
    }
}

/// How one item ended.
pub struct ItemResult {
    /// Where its values end among those of its batch.
    pub end: usize,
    pub result: std::result::Result<Summary, Failure>,
}

/// The results at consecutive positions of the subset.
#[derive(Default)]
pub struct Batch {
    pub first: usize,
    pub items: Vec<ItemResult>,
    pub values: Values,
}

impl Batch {
    /// Empties the batch and keeps its memory.
    pub fn restart(&mut self, first: usize) {
        self.first = first;
        self.items.clear();
        self.values.truncate_nodes(0);
        self.values.signs.clear();
        self.values.numbers.clear();
        self.values.orientations.clear();
    }

    /// The position after its last.
    pub fn end(&self) -> usize {
        self.first + self.items.len()
    }

    pub fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.items.iter().filter_map(|item| item.result.as_ref().err())
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        fn held<T>(items: &Vec<T>) -> usize {
            items.capacity() * size_of::<T>()
        }
        let Values { nodes, weights, normals, labels, beyond, signs, numbers, orientations } = &self.values;
        let marks = held(normals) + held(labels) + held(beyond);
        let values = held(nodes) + held(weights) + marks + held(signs) + held(numbers) + held(orientations);
        let messages: usize = self.failures().map(|failure| failure.error.message().len()).sum();
        size_of::<Self>() + held(&self.items) + values + messages
    }
}

/// Where results go: into vectors that grow, or into the caller's arrays.
pub trait Sink: Send {
    /// Takes the next batch in the subset's order, on whichever thread has it.
    fn take(&mut self, batch: &Batch) -> Result<()>;

    /// After the last batch, makes some cells failures. They lose their nodes, and get zeros for signs and NaN for numbers.
    fn retract(&mut self, retraction: &Retraction) -> Result<()>;
}

/// Cells whose results were delivered, and have turned out to be wrong.
pub struct Retraction {
    /// In the subset's order.
    pub failures: Vec<Failure>,
    /// How many of them had not failed already.
    pub newly_failed: usize,
    /// Where the values of all items were delivered.
    pub offsets: Vec<usize>,
}

impl Retraction {
    pub fn has(&self, position: usize) -> bool {
        self.failures.binary_search_by_key(&position, |failure| failure.position).is_ok()
    }

    pub fn span(&self, position: usize) -> Range<usize> {
        self.offsets[position]..self.offsets[position + 1]
    }

    /// For each item in turn, the nodes that it keeps and where they now start.
    pub fn moves(&self) -> impl Iterator<Item = (Range<usize>, usize)> {
        (0..self.offsets.len() - 1).scan(0, |end, position| {
            let kept = if self.has(position) { 0..0 } else { self.span(position) };
            *end += kept.len();
            Some((kept.clone(), *end - kept.len()))
        })
    }

    /// Sorts the failures in among earlier ones, which they replace.
    pub fn merge_into(&self, failures: &mut Vec<Failure>) -> Result<()> {
        failures.retain(|failure| !self.has(failure.position));
        append(failures, &self.failures)?;
        failures.sort_unstable_by_key(|failure| failure.position);
        Ok(())
    }
}
