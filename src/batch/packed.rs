//! Gathers the results of a job in vectors.

use std::ops::Range;

use super::job::Job;
use super::review::deliver;
use super::threads;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::base::results::{Batch, Failure, Retraction, Sink, Values};
use crate::{Context, Report, Result};

/// The rules of some cells or faces, one after another in the subset's order. On a `SURFACE` they have normals.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rules<const SURFACE: bool = false> {
    /// The item at position `i` of the subset has the nodes `offsets[i]..offsets[i + 1]`. They start at 0.
    pub offsets: Vec<usize>,
    /// The nodes of all items. In the plane, z is 0.
    pub nodes: Vec<[f64; 3]>,
    /// A weight for each node.
    pub weights: Vec<f64>,
    /// On a surface, the unit normal at each node. Otherwise empty.
    pub normals: Vec<[f64; 3]>,
    /// On the surface in a grid, the label at each node: that of its face, or 0 if none were given. Otherwise empty.
    pub labels: Vec<i64>,
    /// With [`Options::beyond`](crate::Options::beyond), for each node on the surface in a grid, the cell on its outer
    /// side. On the grid's boundary it is one under the index base. Otherwise empty.
    pub beyond: Vec<i64>,
    /// For each item, the share of its volume or area that mending put in doubt.
    pub mended: Vec<f64>,
    /// The positions of the cells that have no nodes because they are within rounding of nothing. That is no failure.
    pub negligible: Vec<usize>,
    /// The items that failed, in order.
    pub failures: Vec<Failure>,
}

impl Rules {
    /// The nodes and the weights of the cell at `position` of the subset, or the reason why it failed.
    pub fn get(&self, position: usize) -> Result<(&[[f64; 3]], &[f64])> {
        let span = span(&self.offsets, &self.failures, position)?;
        Ok((&self.nodes[span.clone()], &self.weights[span]))
    }
}

impl Rules<true> {
    /// The nodes, the weights and the normals of the item at `position` of the subset, or the reason why it failed.
    #[expect(clippy::type_complexity, reason = "three slices need no name")]
    pub fn get(&self, position: usize) -> Result<(&[[f64; 3]], &[f64], &[[f64; 3]])> {
        let span = span(&self.offsets, &self.failures, position)?;
        Ok((&self.nodes[span.clone()], &self.weights[span.clone()], &self.normals[span]))
    }
}

/// All that a job gave.
pub(crate) struct Packed {
    pub offsets: Vec<usize>,
    pub values: Values,
    mended: Vec<f64>,
    negligible: Vec<usize>,
    pub failures: Vec<Failure>,
}

impl Packed {
    pub fn for_items(count: usize) -> Result<Self> {
        let (mut offsets, mut mended) = (Vec::new(), Vec::new());
        offsets.make_room(count + 1)?;
        mended.make_room(count)?;
        offsets.push(0);
        Ok(Self { offsets, mended, values: Values::default(), negligible: Vec::new(), failures: Vec::new() })
    }

    pub fn into_rules<const SURFACE: bool>(self) -> Rules<SURFACE> {
        let Self {
            offsets,
            values: Values { nodes, weights, normals, labels, beyond, .. },
            mended,
            negligible,
            failures,
        } = self;
        Rules { offsets, nodes, weights, normals, labels, beyond, mended, negligible, failures }
    }
}

impl Sink for Packed {
    fn take(&mut self, batch: &Batch) -> Result<()> {
        for (position, item) in (batch.first..).zip(&batch.items) {
            self.offsets.push(self.values.len() + item.end);
            self.mended.push(item.result.as_ref().map_or(0.0, |found| found.mended));
            match &item.result {
                Ok(found) if found.is_negligible => self.negligible.try_push(position)?,
                Ok(_) => {}
                Err(failure) => self.failures.try_push(failure.clone())?,
            }
        }
        self.values.append(&batch.values)
    }

    fn retract(&mut self, retraction: &Retraction) -> Result<()> {
        let Values { nodes, weights, signs, numbers, .. } = &mut self.values;
        let width = numbers.len() / self.mended.len();
        for &Failure { position, .. } in &retraction.failures {
            self.mended[position] = 0.0;
            numbers[position * width..][..width].fill(f64::NAN);
            signs.get_mut(retraction.span(position)).unwrap_or_default().fill(0);
        }
        if !weights.is_empty() {
            for ((kept, start), end) in retraction.moves().zip(&mut self.offsets[1..]) {
                *end = start + kept.len();
                nodes.copy_within(kept.clone(), start);
                weights.copy_within(kept, start);
            }
            nodes.truncate(self.offsets[self.mended.len()]);
            weights.truncate(nodes.len());
        }
        self.negligible.retain(|&position| !retraction.has(position));
        retraction.merge_into(&mut self.failures)
    }
}

pub(crate) fn pack(job: impl Job, report: &mut Report, context: &mut Context) -> Result<Packed> {
    let mut packed = Packed::for_items(job.selection().len())?;
    deliver(&job, &mut packed, report, context)?;
    Ok(packed)
}

/// Runs a job, passes its batches to `take` in order, and returns the items that failed.
pub(crate) fn run_noting_failures(
    job: &impl Job,
    report: &mut Report,
    context: &mut Context,
    mut take: impl FnMut(&Batch) -> Result<()> + Send,
) -> Result<Vec<Failure>> {
    let mut failures = Vec::new();
    threads::run(job, report, context, &mut |batch| {
        batch.failures().try_for_each(|failure| failures.try_push(failure.clone()))?;
        take(batch)
    })?;
    Ok(failures)
}

/// Where the values at `position` are, or why there are none.
pub(crate) fn span(offsets: &[usize], failures: &[Failure], position: usize) -> Result<Range<usize>> {
    match failures.binary_search_by_key(&position, |failure| failure.position) {
        Ok(found) => Err(failures[found].error.clone()),
        Err(_) if position < offsets.len().saturating_sub(1) => Ok(offsets[position]..offsets[position + 1]),
        Err(_) => fail!(BadIndex, "position {position} is beyond the end of the subset"),
    }
}
