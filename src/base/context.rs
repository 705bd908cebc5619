//! What every step of a call may need: the options, the instructions, and the way to tell progress and be told to stop.

use std::ops::ControlFlow;

use super::error::fail;
use super::isa::Isa;
use crate::{Error, IndexBase, Options, Result, Status};

/// Steps of a long loop between two calls of the progress callback.
pub const POLL_EVERY: usize = 1 << 14;

/// An optional callback that hears the share of the work done, from 0 to 1, and may cancel the call.
///
/// It runs on the calling thread, many times a second. The share is an estimate, and never decreases within a call.
///
/// ```
/// use std::ops::ControlFlow;
/// let deadline = std::time::Instant::now() + std::time::Duration::from_secs(1);
/// let mut stop_when_late = |_done: f64| {
///     if std::time::Instant::now() > deadline { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
/// };
/// let progress = tetrafreeq::Progress::new(&mut stop_when_late);
/// ```
pub struct Progress<'a>(Option<&'a mut dyn FnMut(f64) -> ControlFlow<()>>);

impl<'a> Progress<'a> {
    /// No callback.
    pub fn none() -> Self {
        Self(None)
    }

    /// `callback` returns `Break` to end the call with [`Status::Cancelled`].
    pub fn new(callback: &'a mut dyn FnMut(f64) -> ControlFlow<()>) -> Self {
        Self(Some(callback))
    }
}

/// The surroundings of one call, on one thread. The default has the default options and no callback.
pub struct Context<'a> {
    /// They have been checked.
    pub options: Options,
    pub isa: Isa,
    index_base: IndexBase,
    progress: Progress<'a>,
    done: f64,
    /// The part of the whole that the running stage stands for.
    span: (f64, f64),
}

/// A context without its callback, which other threads can take.
#[derive(Clone, Copy)]
pub struct Surroundings {
    options: Options,
    isa: Isa,
    index_base: IndexBase,
}

impl Surroundings {
    pub fn with_progress(self, progress: Progress) -> Context {
        Context { options: self.options, index_base: self.index_base, progress, ..Context::on(self.isa) }
    }
}

impl Default for Context<'_> {
    fn default() -> Self {
        Self::on(Isa::best())
    }
}

impl<'a> Context<'a> {
    /// Checks the options of a call, and finds the instruction set that they name.
    pub fn new(options: &Options, progress: &'a mut Progress) -> Result<Self> {
        options.check()?;
        let Some(isa) = Isa::detect(options.instruction_set) else {
            fail!(BadOption, "instruction_set: this processor has no {:?}", options.instruction_set);
        };
        let progress = progress.0.as_mut().map_or_else(Progress::none, |callback| Progress::new(callback));
        Ok(Self { options: *options, progress, ..Self::on(isa) })
    }

    /// For work that is too short to need a callback.
    pub fn on(isa: Isa) -> Self {
        let (options, index_base) = Default::default();
        Self { options, isa, index_base, progress: Progress::none(), done: 0.0, span: (0.0, 1.0) }
    }

    /// The same, for a caller who counts from `index_base`.
    pub fn counting_from(self, index_base: IndexBase) -> Self {
        Self { index_base, ..self }
    }

    /// The caller's number of the item at `index`, for a message.
    pub fn number(&self, index: usize) -> i64 {
        index as i64 + self.index_base as i64
    }

    pub fn surroundings(&self) -> Surroundings {
        Surroundings { options: self.options, isa: self.isa, index_base: self.index_base }
    }

    pub fn has_callback(&self) -> bool {
        self.progress.0.is_some()
    }

    /// Tells the share of the running stage that is done.
    pub fn advance(&mut self, share: f64) -> Result<()> {
        let Some(callback) = &mut self.progress.0 else { return Ok(()) };
        self.done = self.done.max(self.span.0 + (self.span.1 - self.span.0) * share.clamp(0.0, 1.0));
        match callback(self.done) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::new(Status::Cancelled, "cancelled by the caller")),
        }
    }

    /// Gives the caller a chance to cancel.
    pub fn poll(&mut self) -> Result<()> {
        self.advance(0.0)
    }

    /// Polls at every [`POLL_EVERY`] steps of a loop.
    #[inline]
    pub fn poll_at(&mut self, step: usize) -> Result<()> {
        if step % POLL_EVERY == POLL_EVERY - 1 { self.poll() } else { Ok(()) }
    }

    /// Runs a stage whose own shares 0 to 1 stand for `from` to `to` of the running one.
    pub fn stage<T>(&mut self, from: f64, to: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (start, end) = self.span;
        self.span = (start + (end - start) * from, start + (end - start) * to);
        let outcome = work(self);
        self.span = (start, end);
        outcome
    }
}
