//! What the threads of a call share: the positions that are left, and the batches that wait for earlier ones.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::base::memory::Grow;
use crate::base::results::Batch;
use crate::{Error, Result};

/// Takes the batches in the subset's order, from whichever thread has the next one.
pub type Receiver<'a> = dyn FnMut(&Batch) -> Result<()> + Send + 'a;

/// While one slow cell holds up the output, the other threads run this far ahead and then wait.
const WAITING_BYTES_PER_THREAD: usize = 8 << 20;

/// The longest that a thread waits before it looks up, and that the progress callback stays silent.
pub const LONGEST_WAIT: Duration = Duration::from_millis(10);

pub struct Queue<'a> {
    count: usize,
    threads: usize,
    state: Mutex<QueueState<'a>>,
    changed: Condvar,
    stopped: AtomicBool,
    computed: AtomicUsize,
}

struct QueueState<'a> {
    sink: &'a mut Receiver<'a>,
    handed_out: usize,
    delivered: usize,
    /// Finished out of turn, and sorted.
    waiting: Vec<Batch>,
    waiting_bytes: usize,
    sleepers: usize,
    error: Option<Error>,
}

/// What a thread should do next.
pub enum Assignment {
    Work(Range<usize>),
    /// Nothing for now; ask again.
    Idle,
    Finished,
}

impl<'a> Queue<'a> {
    pub fn new(count: usize, threads: usize, sink: &'a mut Receiver<'a>) -> Self {
        let state = QueueState {
            sink,
            handed_out: 0,
            delivered: 0,
            waiting: Vec::new(),
            waiting_bytes: 0,
            sleepers: 0,
            error: None,
        };
        Self {
            count,
            threads,
            state: Mutex::new(state),
            changed: Condvar::new(),
            stopped: AtomicBool::new(false),
            computed: AtomicUsize::new(0),
        }
    }

    /// A thread that panics with the lock goes on to stop the call, which needs the lock.
    fn lock(&self) -> MutexGuard<'_, QueueState<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Hands out up to `wanted` positions, and fewer near the end so that the threads finish together.
    pub fn next_assignment(&self, wanted: usize) -> Assignment {
        let mut state = self.lock();
        if state.delivered == self.count || self.is_stopped() {
            return Assignment::Finished;
        }
        let (first, left) = (state.handed_out, self.count - state.handed_out);
        if left > 0 && state.waiting_bytes / self.threads < WAITING_BYTES_PER_THREAD {
            state.handed_out += wanted.min(left.div_ceil(2 * self.threads));
            return Assignment::Work(first..state.handed_out);
        }
        state.sleepers += 1;
        let (mut state, _) =
            self.changed.wait_timeout(state, LONGEST_WAIT).unwrap_or_else(PoisonError::into_inner);
        state.sleepers -= 1;
        Assignment::Idle
    }

    /// Passes `batch` to the sink, with those that waited for it, or keeps it until its turn.
    pub fn submit(&self, batch: &mut Batch) -> Result<()> {
        self.computed.fetch_add(batch.items.len(), Relaxed);
        let state = &mut *self.lock();
        if batch.first != state.delivered {
            state.waiting.make_room(1)?;
            state.waiting_bytes += batch.bytes();
            let place = state.waiting.partition_point(|other| other.first < batch.first);
            state.waiting.insert(place, std::mem::take(batch));
            return Ok(());
        }
        (state.sink)(batch)?;
        state.delivered = batch.end();
        let mut followers = 0;
        while let Some(next) = state.waiting.get(followers).filter(|next| next.first == state.delivered) {
            (state.sink)(next)?;
            state.delivered = next.end();
            state.waiting_bytes -= next.bytes();
            followers += 1;
        }
        state.waiting.drain(..followers);
        if state.sleepers > 0 {
            self.changed.notify_all();
        }
        Ok(())
    }

    /// Ends the call for all threads. The first error is the call's.
    pub fn stop(&self, error: Error) {
        let mut state = self.lock();
        state.error.get_or_insert(error);
        self.stopped.store(true, Relaxed);
        self.changed.notify_all();
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    /// The share that is done, with `unsubmitted` more cells.
    pub fn share_done(&self, unsubmitted: f64) -> f64 {
        (self.computed.load(Relaxed) as f64 + unsubmitted) / self.count as f64
    }

    pub fn into_result(self) -> Result<()> {
        self.lock().error.take().map_or(Ok(()), Err)
    }
}
