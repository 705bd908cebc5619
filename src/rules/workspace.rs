//! Scratch memory that outlives a call.

use crate::{Report, Rule};

/// Memory to reuse from cell to cell, and the record of the last call.
///
/// Its methods are the library's functions with a [`Progress`](crate::Progress) callback, and with results that
/// stay in the workspace. A result never depends on earlier calls.
#[derive(Default)]
pub struct Workspace {
    pub(crate) solid: crate::geometry::Solid,
    pub(crate) rule: Rule,
    pub(crate) report: Report,
    pub(crate) answers: crate::queries::Answers,
}

impl Workspace {
    /// An empty workspace. It allocates at its first call.
    pub fn new() -> Self {
        Self::default()
    }

    /// The record of the last call, also of one that failed.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
