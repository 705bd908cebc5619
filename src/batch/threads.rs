//! Runs a job on threads that start and end within the call. The calling thread is one of them.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use super::job::Job;
use super::queue::{Assignment, LONGEST_WAIT, Queue, Receiver};
use crate::base::context::Surroundings;
use crate::base::guard::{guard, unguarded};
use crate::base::memory::Grow;
use crate::base::results::{Batch, Failure, ItemResult};
use crate::numerics::double_double::Dd;
use crate::{Context, Progress, Report, Result, Status};

const MAX_THREADS: usize = 1024;

/// Set here, so that it does not depend on the host's environment.
const STACK_BYTES: usize = 4 << 20;

/// The address space that a new thread may take: its stack, and the 64 MB arena that glibc reserves for it.
const THREAD_BYTES: usize = STACK_BYTES + (68 << 20);

/// A batch takes about this long: enough to hide the cost of the queue, and little enough to share work evenly.
const BATCH_TIME: Duration = Duration::from_micros(500);
const MAX_BATCH: usize = 64;

/// The progress callback hears of every advance of this size, however quick.
const PROGRESS_STEP: f64 = 1.0 / 128.0;

/// Computes the whole subset and passes the results to `sink` in order. A cell's own failure is in its item.
/// On an error, the sink has had the batches up to some position. The report gets their totals.
pub fn run(job: &impl Job, report: &mut Report, context: &mut Context, sink: &mut Receiver) -> Result<()> {
    let (mut total, mut volume) = (Report::default(), Dd::from(0.0));
    let mut totalling_sink = |batch: &Batch| {
        for summary in batch.items.iter().flat_map(|item| &item.result) {
            volume = (volume + Dd::from(summary.volume)).normalized();
            total.residual = total.residual.max(summary.residual);
            total.mended = total.mended.max(summary.mended);
            total.assumed_cavities += summary.assumed_cavities;
        }
        sink(batch)
    };
    let outcome = context
        .advance(0.0)
        .and_then(|()| share_work(job, context, &mut totalling_sink))
        .and_then(|()| context.advance(1.0));
    *report = Report { volume: volume.rounded(), ..total };
    outcome
}

fn thread_count(wanted: u32, count: usize) -> usize {
    let wanted = match wanted {
        0 => thread::available_parallelism().map_or(1, usize::from),
        _ => wanted as usize,
    };
    // The runtime aborts if a starting thread finds no memory, so none is started without room to spare.
    let fits = |helpers: usize| {
        let mut probe = Vec::<u8>::new();
        let outcome = probe.make_room(helpers.saturating_mul(THREAD_BYTES));
        std::hint::black_box(&probe);
        outcome.is_ok()
    };
    let mut helpers = wanted.min(count).clamp(1, MAX_THREADS) - 1;
    while !fits(helpers) {
        helpers /= 2;
    }
    helpers + 1
}

fn share_work<'a>(job: &impl Job, context: &mut Context, sink: &'a mut Receiver<'a>) -> Result<()> {
    let count = job.selection().len();
    let threads = thread_count(context.options.threads, count);
    let queue = Queue::new(count, threads, sink);
    let surroundings = context.surroundings();
    let mut relay = ProgressRelay { context, told: 0.0, time: Instant::now(), panic: None };
    let mut work_here =
        || work(job, &queue, surroundings, &mut |unsubmitted| relay.tell(&queue, unsubmitted));
    if threads == 1 {
        work_here();
    } else {
        let mut helpers = Vec::new();
        helpers.make_room(threads - 1)?;
        // Threads wait until all have started: one at work could use up the memory that the next needs to start.
        let starting = AtomicUsize::new(threads);
        let wait_for_all = |arrivals: usize| {
            starting.fetch_sub(arrivals, Ordering::Relaxed);
            while starting.load(Ordering::Relaxed) > 0 {
                thread::yield_now();
            }
        };
        let help = || {
            wait_for_all(1);
            work(job, &queue, surroundings, &mut |_| ());
        };
        thread::scope(|scope| {
            let mut helpers = helpers;
            // If the system refuses a thread, the others do its share.
            helpers.extend((1..threads).map_while(|_| {
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, help).ok()
            }));
            wait_for_all(threads - helpers.len());
            work_here();
            // The scope alone would not wait until they have left the library's code, which the host may unload.
            helpers.into_iter().for_each(|helper| drop(helper.join()));
        });
    }
    if let Some(payload) = relay.panic {
        std::panic::resume_unwind(payload);
    }
    queue.into_result()
}

/// Calls the progress callback often, but not for each of a million cells.
struct ProgressRelay<'a, 'b> {
    context: &'a mut Context<'b>,
    told: f64,
    time: Instant,
    /// A panic of the callback goes on once the threads have ended.
    panic: Option<Box<dyn std::any::Any + Send>>,
}

impl ProgressRelay<'_, '_> {
    fn tell(&mut self, queue: &Queue, unsubmitted: f64) {
        // Looking at the clock is a good part of the work on a small cell.
        if !self.context.has_callback() {
            return;
        }
        let share = queue.share_done(unsubmitted);
        if queue.is_stopped() || (share < self.told + PROGRESS_STEP && self.time.elapsed() < LONGEST_WAIT) {
            return;
        }
        let answer = unguarded(|| self.context.advance(share)).unwrap_or_else(|payload| {
            self.panic = Some(payload);
            Err(crate::Error::new(Status::Cancelled, "the progress callback panicked"))
        });
        (self.told, self.time) = (share, Instant::now());
        if let Err(error) = answer {
            queue.stop(error);
        }
    }
}

/// One thread's share. `tell` hears how many cells the thread has computed and not yet submitted.
fn work(job: &impl Job, queue: &Queue, surroundings: Surroundings, tell: &mut dyn FnMut(f64)) {
    let outcome = guard(|| {
        let (mut scratch, mut batch, mut wanted) = (Default::default(), Batch::default(), 1);
        loop {
            match queue.next_assignment(wanted) {
                Assignment::Work(positions) => {
                    let start = Instant::now();
                    batch.restart(positions.start);
                    for _ in positions {
                        compute_next(job, queue, surroundings, &mut scratch, &mut batch, tell)?;
                    }
                    let affordable = BATCH_TIME.div_duration_f64(start.elapsed()) * batch.items.len() as f64;
                    wanted = (affordable as usize).clamp(1, MAX_BATCH.min(2 * wanted));
                    queue.submit(&mut batch)?;
                }
                Assignment::Idle => {}
                Assignment::Finished => return Ok(()),
            }
            tell(0.0);
        }
    });
    if let Err(error) = outcome {
        queue.stop(error);
    }
}

/// Adds the next cell to `batch`. Fails only for what ends the whole call.
fn compute_next<J: Job>(
    job: &J,
    queue: &Queue,
    surroundings: Surroundings,
    scratch: &mut J::Scratch,
    batch: &mut Batch,
    tell: &mut dyn FnMut(f64),
) -> Result<()> {
    let (position, before) = (batch.end(), batch.items.len() as f64);
    let mut relay = |done: f64| {
        tell(before + done);
        if queue.is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut context = surroundings.with_progress(Progress::new(&mut relay));
    context.poll()?;
    let result = match guard(|| job.compute(position, scratch, &mut batch.values, &mut context)) {
        // Lack of memory is no property of the cell: it would make results depend on the threads.
        Err(error) if matches!(error.status(), Status::Cancelled | Status::OutOfMemory) => return Err(error),
        Err(error) => {
            if error.status() == Status::Internal {
                *scratch = J::Scratch::default();
            }
            let number = job.selection().number(position);
            Err(Failure { position, number, error: error.placed(job.selection().noun, number) })
        }
        Ok(summary) => Ok(summary),
    };
    batch.items.try_push(ItemResult { end: batch.values.len(), result })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;
    use crate::base::results::{Summary, Values};
    use crate::batch::subset::Selection;
    use crate::{IndexBase, Subset};

    struct Scripted<F>(Selection<'static>, F);

    impl<F: Fn(usize, &mut Values, &mut Context) -> Result<()> + Sync> Job for Scripted<F> {
        type Scratch = ();

        fn selection(&self) -> Selection<'_> {
            self.0
        }

        fn compute(
            &self,
            position: usize,
            _: &mut (),
            values: &mut Values,
            context: &mut Context,
        ) -> Result<Summary> {
            self.1(position, values, context).map(|()| Summary::default())
        }
    }

    /// The positions that failed, with their errors.
    fn failures_on_two_threads(
        count: usize,
        context: &mut Context,
        script: impl Fn(usize, &mut Values, &mut Context) -> Result<()> + Sync,
    ) -> Result<Vec<(usize, crate::Error)>> {
        let cells = Selection::new("cell", Subset::All, count, IndexBase::Zero)?;
        let job = Scripted(cells, script);
        context.options.threads = 2;
        let (mut next, mut failures) = (0, vec![]);
        run(&job, &mut Report::default(), context, &mut |batch| {
            assert_eq!(std::mem::replace(&mut next, batch.end()), batch.first);
            failures.extend(batch.failures().map(|failure| (failure.position, failure.error.clone())));
            Ok(())
        })?;
        assert_eq!(next, count);
        Ok(failures)
    }

    #[test]
    fn a_panic_fails_its_cell_alone() {
        let script = |position, _: &mut Values, _: &mut Context| {
            if position % 40 == 7 { panic!("a bug") } else { Ok(()) }
        };
        let failures = failures_on_two_threads(100, &mut Context::default(), script).unwrap();
        assert!(failures.iter().map(|failure| failure.0).eq([7, 47, 87]));
        assert!(
            failures
                .iter()
                .all(|(_, error)| error.status() == Status::Internal && error.message().ends_with("a bug"))
        );
    }

    /// Whichever thread has the endless cell, the calling one goes on calling back.
    #[test]
    fn behind_an_endless_cell_memory_is_bounded_and_cancelling_works() {
        let (megabytes, mut calls) = (AtomicUsize::new(0), 0);
        let mut cancel_later = |_| {
            calls += 1;
            if calls < 30 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let outcome = failures_on_two_threads(
            100_000,
            &mut Context::default().surroundings().with_progress(Progress::new(&mut cancel_later)),
            |position, values, context| {
                if position == 0 {
                    loop {
                        context.poll()?;
                        thread::sleep(Duration::from_millis(1));
                    }
                }
                megabytes.fetch_add(1, SeqCst);
                values.signs.try_resize(values.signs.len() + (1 << 20), 1)
            },
        );
        assert_eq!(outcome.unwrap_err().status(), Status::Cancelled);
        assert!(megabytes.into_inner() < 50);
    }
}
