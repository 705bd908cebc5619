//! Runs a job on a mesh, and keeps the account of each cell or face: its offset, its status, its failure.

use std::fmt::Write;
use std::iter::repeat_n;

use crate::base::memory::Grow;
use crate::batch::job::{Job, Values};
use crate::batch::subset::Selection;
use crate::batch::threads;
use crate::ffi::arrays::Output;
use crate::ffi::call::{Call, Findings, status_code};
use crate::ffi::constants::{TFQ_MESSAGE_SIZE, TFQ_OK};
use crate::{Error, Failure, Result, Status};

pub struct Ledger {
    node_offsets: Output<i64>,
    statuses: Output<i32>,
}

impl Ledger {
    /// `node_offsets` is `None` for a function that has no such argument.
    ///
    /// # Safety
    /// As [`Output::required`], for the arrays that the header describes.
    pub unsafe fn new(
        selection: &Selection,
        node_offsets: Option<*mut i64>,
        statuses: *mut i32,
    ) -> Result<Self> {
        let count = selection.len();
        // SAFETY: the caller's promise.
        unsafe {
            let node_offsets = match node_offsets {
                Some(start) => Output::required("node_offsets", start, count + 1),
                None => Output::optional("node_offsets", std::ptr::null_mut(), count + 1),
            }?;
            Ok(Self { node_offsets, statuses: Output::optional("statuses", statuses, count)? })
        }
    }

    /// Passes each batch's values to `write`, with the number of values before them.
    pub fn run<J: Job>(
        mut self,
        mut call: Call,
        job: &J,
        mut write: impl FnMut(usize, &Values) + Send,
    ) -> Result<()> {
        let selection = job.selection();
        let base = call.settings.convention.index_base as i64;
        let (mut finished, mut written, mut failures) = (0, 0, Failures::default());
        self.node_offsets.write(0, [base]);
        let outcome = threads::run(
            job,
            &mut call.workspace.report,
            &mut crate::Context::new(&call.settings.options, &mut call.progress)?,
            &mut |batch| {
                for (position, item) in (batch.first..).zip(&batch.items) {
                    match &item.result {
                        Err(error) if J::is_failure(error) => {
                            failures.note(selection.number(position), error)?
                        }
                        _ => {}
                    }
                }
                write(written, &batch.values);
                let ends = batch.items.iter().map(|item| base + (written + item.end) as i64);
                self.node_offsets.write(batch.first + 1, ends);
                self.statuses.write(batch.first, batch.items.iter().map(|item| status_code(&item.result)));
                (finished, written) = (batch.end(), written + batch.values.len());
                Ok(())
            },
        );
        let unfinished = selection.len() - finished;
        self.node_offsets.write(finished + 1, repeat_n(base + written as i64, unfinished));
        self.statuses.write(finished, repeat_n(status_code(&outcome), unfinished));
        let summary = failures.summarize(call.findings, selection.len(), selection.noun);
        outcome.and(summary.map_or(Ok(()), Err))
    }
}

/// The status of each of `count` cells or faces.
pub fn statuses_of(failures: &[Failure], count: usize) -> Result<Vec<i32>> {
    let mut statuses = Vec::new();
    statuses.refill(count, TFQ_OK)?;
    failures.iter().for_each(|failure| statuses[failure.position] = failure.error.status() as i32);
    Ok(statuses)
}

/// The error of a call on so many cells and so many faces, if any failed. It tells of faces only if no cell failed.
pub fn conclude(
    findings: &mut Findings,
    cells: (&[Failure], usize),
    faces: (&[Failure], usize),
) -> Result<Option<Error>> {
    let (noun, (failed, count)) = if cells.0.is_empty() { ("face", faces) } else { ("cell", cells) };
    let mut failures = Failures::default();
    failed.iter().try_for_each(|failure| failures.note(failure.number, &failure.error))?;
    Ok(failures.summarize(findings, count, noun))
}

/// As much about the failures as a message can hold.
#[derive(Default)]
struct Failures {
    count: usize,
    first: Option<Error>,
    numbers: Vec<i64>,
}

impl Failures {
    fn note(&mut self, number: i64, error: &Error) -> Result<()> {
        if self.numbers.len() < TFQ_MESSAGE_SIZE {
            self.numbers.try_push(number)?;
        }
        self.first.get_or_insert_with(|| error.clone());
        self.count += 1;
        Ok(())
    }

    /// Fills in the findings, and gives the call's error if any of `total` items failed.
    fn summarize(&self, findings: &mut Findings, total: usize, noun: &str) -> Option<Error> {
        const MORE: &str = " ...";
        (findings.failed_count, findings.first_failed) = (self.count, self.numbers.first().copied());
        let mut message = format!("{} of {total} {noun}s failed; {}", self.count, self.first.as_ref()?);
        for (place, number) in self.numbers[1..].iter().enumerate() {
            let before = message.len();
            let _ = write!(message, "{}{number}", if place == 0 { "; also " } else { ", " });
            if message.len() + MORE.len() >= TFQ_MESSAGE_SIZE {
                message.replace_range(before.., MORE);
                break;
            }
        }
        Some(Error::new(Status::SomeFailed, message))
    }
}
