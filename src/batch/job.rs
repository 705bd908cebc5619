//! The work on one item, which is a cell or a face, and the batches that carry its results to the caller.

use super::subset::Selection;
use crate::base::memory::Grow;
use crate::numerics::simd::Isa;
use crate::{Context, Error, Options, Result};

/// What every job has: a subset and options, both checked.
pub struct JobInput<'a> {
    pub selection: Selection<'a>,
    pub options: Options,
    pub isa: Isa,
}

impl<'a> JobInput<'a> {
    pub fn new(selection: Selection<'a>, options: &Options) -> Result<Self> {
        Ok(Self { selection, options: *options, isa: Isa::for_call(options)? })
    }
}

/// The same work on each cell or face of a subset.
pub trait Job: Sync {
    /// The working memory of one thread.
    type Scratch: Default;

    fn selection(&self) -> Selection<'_>;

    /// Whether an item that ends with this error counts as failed. Its status tells the error either way.
    fn is_failure(_error: &Error) -> bool {
        true
    }

    /// Appends the result at `position` of the subset to `values`.
    fn compute(
        &self,
        position: usize,
        scratch: &mut Self::Scratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Measures>;
}

/// What a cell adds to the report.
#[derive(Clone, Copy, Default)]
pub struct Measures {
    pub volume: f64,
    pub residual: f64,
    pub mended: f64,
}

/// Results, one after another. A job leaves the arrays that it has no use for empty.
#[derive(Default)]
pub struct Values {
    pub nodes: Vec<[f64; 3]>,
    pub weights: Vec<f64>,
    pub normals: Vec<[f64; 3]>,
    pub signs: Vec<i8>,
    /// Measures or moments: equally many for each item, also for one that fails.
    pub numbers: Vec<f64>,
}

pub fn append<T: Copy>(target: &mut Vec<T>, items: &[T]) -> Result<()> {
    target.make_room(items.len())?;
    target.extend_from_slice(items);
    Ok(())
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
        append(&mut self.signs, &more.signs)?;
        append(&mut self.numbers, &more.numbers)
    }

    /// Appends `count` numbers, which stay NaN if the item fails.
    pub fn more_numbers(&mut self, count: usize) -> Result<&mut [f64]> {
        let first = self.numbers.len();
        self.numbers.try_resize(first + count, f64::NAN)?;
        Ok(&mut self.numbers[first..])
    }
}

/// How one cell or face ended.
pub struct ItemResult {
    /// Where its values end among those of its batch.
    pub end: usize,
    pub result: Result<Measures>,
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
        self.values.nodes.clear();
        self.values.weights.clear();
        self.values.normals.clear();
        self.values.signs.clear();
        self.values.numbers.clear();
    }

    /// The position after its last.
    pub fn end(&self) -> usize {
        self.first + self.items.len()
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        fn held<T>(items: &Vec<T>) -> usize {
            items.capacity() * size_of::<T>()
        }
        let Values { nodes, weights, normals, signs, numbers } = &self.values;
        let errors = self.items.iter().filter_map(|item| item.result.as_ref().err());
        let messages: usize = errors.map(|error| error.message().len()).sum();
        size_of::<Self>()
            + held(&self.items)
            + held(nodes)
            + held(weights)
            + held(normals)
            + held(signs)
            + held(numbers)
            + messages
    }
}
