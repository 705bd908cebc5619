//! Scratch memory that outlives a call.

use crate::base::memory::OnDemand;
use crate::measure::Region;
use crate::rules::composite::Composite;
use crate::rules::compress::Compressor;
use crate::rules::fitter::SolidFitter;
use crate::rules::integrals::Integrals;
use crate::rules::star::Star;
use crate::{Context, IndexBase, Options, Progress, Properties, Report, Result, Rule};

/// Memory to reuse from cell to cell, and the record of the last call.
///
/// Its methods are the library's functions with a [`Progress`](crate::Progress) callback, and with results that stay
/// in the workspace. A result never depends on earlier calls.
#[derive(Default)]
pub struct Workspace {
    pub(crate) report: Report,
    /// Where the caller counts from, in calls whose arguments do not tell.
    pub(crate) index_base: IndexBase,
    pub(super) solids: SolidFitter,
    pub(super) integrals: OnDemand<Integrals>,
    pub(super) composite: Composite,
    pub(super) star: OnDemand<Star>,
    pub(super) composite_rule: Rule,
    pub(super) compressor: OnDemand<Compressor>,
    pub(super) region: OnDemand<Region>,
    pub(super) plane_rule: Rule<2>,
    pub(super) properties: Properties,
    pub(super) inside: Vec<bool>,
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

    /// Forgets the last call, and checks the options of the next.
    pub(crate) fn begin<'a>(&mut self, options: &Options, progress: &'a mut Progress) -> Result<Context<'a>> {
        self.solids.fitter.forget_candidates();
        self.report.restart()?;
        Ok(Context::new(options, progress)?.counting_from(self.index_base))
    }
}
