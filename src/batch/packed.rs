//! Gathers the results of a job in vectors, for the Rust interface.

use std::ops::Range;

use super::job::{Batch, Job, Values};
use super::threads;
use crate::base::memory::Grow;
use crate::{Context, Error, Report, Result};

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

#[derive(Default)]
pub(crate) struct Packed {
    pub offsets: Vec<usize>,
    pub values: Values,
    pub mended: Vec<f64>,
    pub failures: Vec<Failure>,
}

/// Runs a job, passes its batches to `take` in order, and returns the items that failed.
pub(crate) fn run_noting_failures(
    job: &impl Job,
    report: &mut Report,
    context: &mut Context,
    mut take: impl FnMut(&Batch) -> Result<()> + Send,
) -> Result<Vec<Failure>> {
    let (selection, mut failures) = (job.selection(), Vec::new());
    threads::run(job, report, context, &mut |batch| {
        for (position, item) in (batch.first..).zip(&batch.items) {
            if let Err(error) = &item.result {
                let number = selection.number(position);
                failures.try_push(Failure { position, number, error: error.clone() })?;
            }
        }
        take(batch)
    })?;
    Ok(failures)
}

pub(crate) fn pack(job: impl Job, report: &mut Report, context: &mut Context) -> Result<Packed> {
    let Packed { mut offsets, mut values, mut mended, .. } = Packed::default();
    offsets.make_room(job.selection().len() + 1)?;
    mended.make_room(job.selection().len())?;
    offsets.push(0);
    let failures = run_noting_failures(&job, report, context, |batch| {
        offsets.extend(batch.items.iter().map(|item| values.len() + item.end));
        mended.extend(batch.items.iter().map(|item| item.result.as_ref().map_or(0.0, |found| found.mended)));
        values.append(&batch.values)
    })?;
    Ok(Packed { offsets, values, mended, failures })
}

/// Where the values at `position` are, or why there are none.
pub(crate) fn span(offsets: &[usize], failures: &[Failure], position: usize) -> Result<Range<usize>> {
    match failures.binary_search_by_key(&position, |failure| failure.position) {
        Ok(found) => Err(failures[found].error.clone()),
        Err(_) if position < offsets.len().saturating_sub(1) => Ok(offsets[position]..offsets[position + 1]),
        Err(_) => crate::base::error::fail!(BadIndex, "position {position} is beyond the end of the subset"),
    }
}
