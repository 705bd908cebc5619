//! The caller's arrays for one rule, and for the results of many cells or faces.

use std::iter::repeat_n;

use crate::base::results::{Batch, Retraction, Sink};
use crate::ffi::call::{Findings, status_code};
use crate::ffi::constants::TFQ_OK;
use crate::ffi::overlaps;
use crate::ffi::pointers::{Convention, Output, checked_capacity};
use crate::{Failure, Result, Rule, Status};

/// The arguments that receive nodes.
#[derive(Clone, Copy)]
pub struct RawRule {
    pub nodes: *mut f64,
    pub weights: *mut f64,
    pub capacity: i64,
}

/// The arrays that receive nodes of `D` coordinates and their weights.
pub struct RuleBuffers<const D: usize> {
    convention: Convention,
    nodes: Output<f64>,
    weights: Output<f64>,
}

impl<const D: usize> RuleBuffers<D> {
    /// # Safety
    /// The arguments are as the header describes them.
    pub unsafe fn new(convention: Convention, raw: RawRule) -> Result<Self> {
        let capacity = checked_capacity(raw.capacity)?;
        // SAFETY: the caller's promise.
        unsafe {
            let nodes = Output::required("nodes", raw.nodes, D * capacity)?;
            Ok(Self { convention, nodes, weights: Output::required("weights", raw.weights, capacity)? })
        }
    }

    /// The same with the count of the nodes, for a function that has read all its inputs when it writes.
    ///
    /// # Safety
    /// As [`Self::new`].
    pub unsafe fn counted(
        convention: Convention,
        raw: RawRule,
        node_count: *mut i64,
    ) -> Result<(Self, Output<i64>)> {
        overlaps::writes_last();
        // SAFETY: the caller's promise.
        unsafe { Ok((Self::new(convention, raw)?, Output::required("node_count", node_count, 1)?)) }
    }

    pub fn capacity(&self) -> usize {
        self.weights.len()
    }

    fn write_at(&mut self, first: usize, nodes: &[[f64; D]], weights: &[f64]) {
        self.nodes.write_rows(self.convention, first, nodes);
        self.weights.write(first, weights.iter().copied());
    }

    /// Returns the number of nodes.
    pub fn write(&mut self, rule: &Rule<D>, findings: &mut Findings) -> Result<i64> {
        findings.require_capacity(self.capacity(), rule.len(), "nodes")?;
        self.write_at(0, &rule.nodes, &rule.weights);
        Ok(rule.len() as i64)
    }
}

/// The arrays that receive the results of many items. Those that a function lacks are null.
pub struct BatchBuffers<'a> {
    pub rules: RuleBuffers<3>,
    pub normals: Output<f64>,
    pub signs: Output<i32>,
    pub offsets: Output<i64>,
    pub statuses: Output<i32>,
    findings: &'a mut Findings,
    finished: usize,
    /// The nodes or signs that were written, and those that were made.
    written: usize,
    length: usize,
}

impl<'a> BatchBuffers<'a> {
    pub fn new(convention: Convention, findings: &'a mut Findings) -> Self {
        let rules = RuleBuffers { convention, nodes: Output::absent(), weights: Output::absent() };
        let (normals, signs, offsets, statuses) =
            (Output::absent(), Output::absent(), Output::absent(), Output::absent());
        Self { rules, normals, signs, offsets, statuses, findings, finished: 0, written: 0, length: 0 }
    }

    fn capacity(&self) -> usize {
        self.rules.capacity().max(self.signs.len())
    }

    pub fn require_capacity(&mut self, needed: usize, items: &str) -> Result<()> {
        self.findings.require_capacity(self.capacity(), needed, items)
    }

    /// Makes the arrays valid for all `count` items, however the work ended, and gives the outcome of the call.
    pub fn finish(mut self, outcome: Result<()>, count: usize, noun: &str) -> Result<()> {
        let outcome = outcome.and_then(|()| self.require_capacity(self.length, "nodes"));
        let base = self.rules.convention.base();
        self.offsets.write(0, [base]);
        self.offsets.write(self.finished + 1, repeat_n(base + self.written as i64, count - self.finished));
        self.statuses.write(self.finished, repeat_n(status_code(&outcome), count - self.finished));
        outcome.and_then(|()| self.findings.conclude(&[], count, noun))
    }
}

impl Sink for BatchBuffers<'_> {
    fn take(&mut self, batch: &Batch) -> Result<()> {
        let (first, convention, values) = (self.length, self.rules.convention, &batch.values);
        self.length += values.len();
        // The work goes on, to tell the capacity that is needed.
        if self.length > self.capacity() {
            return Ok(());
        }
        self.findings.note(batch.failures())?;
        self.rules.write_at(first, &values.nodes, &values.weights);
        self.normals.write_rows(convention, first, &values.normals);
        self.signs.write(first, values.signs.iter().map(|&sign| sign.into()));
        self.offsets.write(
            batch.first + 1,
            batch.items.iter().map(|item| convention.base() + (first + item.end) as i64),
        );
        let statuses = batch.items.iter().map(|item| match &item.result {
            Ok(found) if found.is_negligible => Status::NoVolume as i32,
            Ok(_) => TFQ_OK,
            Err(failure) => failure.error.status() as i32,
        });
        self.statuses.write(batch.first, statuses);
        (self.finished, self.written) = (batch.end(), self.length);
        Ok(())
    }

    fn retract(&mut self, retraction: &Retraction) -> Result<()> {
        if self.written < self.length {
            return Ok(());
        }
        for Failure { position, error, .. } in &retraction.failures {
            let span = retraction.span(*position);
            self.statuses.write(*position, [error.status() as i32]);
            self.signs.write(span.start, repeat_n(0, span.len()));
        }
        let RuleBuffers { convention, nodes, weights } = &mut self.rules;
        for (position, (kept, start)) in retraction.moves().enumerate() {
            self.offsets.write(position + 1, [convention.base() + (start + kept.len()) as i64]);
            nodes.move_rows(*convention, 3, kept.clone(), start);
            weights.move_rows(*convention, 1, kept, start);
        }
        self.findings.retract(retraction)
    }
}
