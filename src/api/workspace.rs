//! Scratch memory that outlives a call.

use std::any::Any;

use crate::base::memory::{Grow, OnDemand};
use crate::geometry::primitives::vector::resized;
use crate::measure::Loader;
use crate::rules::composite::Composite;
use crate::rules::compress::Compressor;
use crate::rules::fitter::Fitter;
use crate::rules::integrals::Integrals;
use crate::{
    ChebyshevMoments, Compressed, Context, IndexBase, Options, Progress, Properties, Report, Result, Rule,
};

/// The last results whose types depend on the dimension.
#[derive(Default)]
pub(super) struct Outputs<const D: usize> {
    pub rule: Rule<D>,
    pub compressed: Compressed<D>,
    pub moments: ChebyshevMoments<D>,
    pub properties: Properties<D>,
}

#[derive(Default)]
pub(super) struct OutputsByDimension {
    plane: Outputs<2>,
    space: Outputs<3>,
}

impl OutputsByDimension {
    pub fn of<const D: usize>(&mut self) -> &mut Outputs<D> {
        let outputs: &mut dyn Any = if D == 2 { &mut self.plane } else { &mut self.space };
        outputs.downcast_mut().expect("a view has two or three dimensions")
    }

    /// Copies a rule of the fitter, which has three coordinates in either dimension.
    pub fn keep<const D: usize>(&mut self, rule: &Rule) -> Result<&Rule<D>> {
        let kept = &mut self.of().rule;
        kept.nodes.assign(rule.nodes.iter().copied().map(resized))?;
        kept.weights.assign(rule.weights.iter().copied())?;
        Ok(kept)
    }
}

/// Memory to reuse from cell to cell, and the record of the last call.
///
/// Its methods are the library's functions with a [`Progress`](crate::Progress) callback, and with results that stay
/// in the workspace. A result never depends on earlier calls.
#[derive(Default)]
pub struct Workspace {
    pub(crate) report: Report,
    /// Where the caller counts from, in calls whose arguments do not tell.
    pub(crate) index_base: IndexBase,
    pub(super) solids: Loader,
    pub(super) fitter: Fitter,
    pub(super) integrals: OnDemand<Integrals>,
    pub(super) composite: Composite,
    pub(super) compressor: OnDemand<Compressor>,
    pub(super) outputs: OutputsByDimension,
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

    /// Runs a method in a new workspace, and takes the rule that it leaves.
    pub(super) fn one_rule<const D: usize>(
        make: impl FnOnce(&mut Self) -> Result<&Rule<D>>,
    ) -> Result<Rule<D>> {
        let mut workspace = Self::new();
        make(&mut workspace)?;
        Ok(std::mem::take(&mut workspace.outputs.of().rule))
    }

    /// Forgets the last call, and checks the options of the next.
    pub(crate) fn begin<'a>(&mut self, options: &Options, progress: &'a mut Progress) -> Result<Context<'a>> {
        self.fitter.forget_candidates();
        self.report.restart()?;
        Ok(Context::new(options, progress)?.counting_from(self.index_base))
    }
}

/// Defines functions, each with a twin among the methods of [`Workspace`] that also takes a progress callback. A body is
/// a closure of that workspace and that callback.
macro_rules! with_twins {
    ($(
        $(#[$doc:meta])*
        pub fn $name:ident $(<$($life:lifetime)? $(,)? $(const $dimension:ident: usize)?>)?
            ($($argument:ident: $type:ty),* $(,)?) -> $result:ty
        {
            |$workspace:ident, $progress:ident| $body:expr
        }
    )*) => {$(
        $(#[$doc])*
        pub fn $name $(<$($life,)? $(const $dimension: usize)?>)? ($($argument: $type),*) -> $result {
            $crate::Workspace::new().$name($($argument,)* &mut $crate::Progress::none())
        }

        impl $crate::Workspace {
            #[doc = concat!("[`", stringify!($name), "`] with a progress callback.")]
            #[allow(clippy::too_many_arguments, reason = "those of the function, and the callback")]
            pub fn $name $(<$($life,)? $(const $dimension: usize)?>)? (
                &mut self,
                $($argument: $type,)*
                $progress: &mut $crate::Progress,
            ) -> $result {
                let $workspace = self;
                $body
            }
        }
    )*};
}
pub(super) use with_twins;
