//! What every call does around its work: read the options, guard against panics and the host's floating-point
//! mode, write the report.

use std::mem::offset_of;

use super::constants::{TFQ_MAX_ROUNDS, TFQ_MESSAGE_SIZE, TFQ_OK};
use super::float_mode::FloatMode;
use super::options::Settings;
use super::overlaps;
use super::pointers::Convention;
use super::sized::Target;
use super::types::{tfq_options, tfq_report, tfq_round};
use crate::base::error::{checked_degree, fail};
use crate::base::guard::guard;
use crate::base::memory::Grow;
use crate::base::results::Retraction;
use crate::{Error, Failure, Options, Progress, Report, Result, Status, Workspace};

/// What the C report holds beyond the workspace's.
#[derive(Default)]
pub struct Findings {
    needed_capacity: usize,
    failed_count: usize,
    /// The first ones: more than a message can name.
    failures: Vec<Failure>,
}

impl Findings {
    /// Fails unless `capacity` holds the `needed` items.
    pub fn require_capacity(&mut self, capacity: usize, needed: usize, items: &str) -> Result<()> {
        if capacity < needed {
            self.needed_capacity = needed;
            fail!(CapacityTooSmall, "the capacity is {capacity}; the call needs room for {needed} {items}");
        }
        Ok(())
    }

    /// Counts cells or faces that failed. They come in the order of the subset.
    pub fn note<'a>(&mut self, failures: impl IntoIterator<Item = &'a Failure>) -> Result<()> {
        for failure in failures {
            self.failed_count += 1;
            if self.failures.len() < TFQ_MESSAGE_SIZE / 2 {
                self.failures.try_push(failure.clone())?;
            }
        }
        Ok(())
    }

    pub fn retract(&mut self, retraction: &Retraction) -> Result<()> {
        self.failed_count += retraction.newly_failed;
        retraction.merge_into(&mut self.failures)
    }

    /// Notes `more` failures. If there were any among the `total` cells or faces, it fails with a message that lists them.
    pub fn conclude(&mut self, more: &[Failure], total: usize, noun: &str) -> Result<()> {
        const MORE: &str = " ...";
        self.note(more)?;
        let Some((first, others)) = self.failures.split_first() else { return Ok(()) };
        let mut message = format!("{} of {total} {noun}s failed; {}", self.failed_count, first.error);
        for (place, other) in others.iter().enumerate() {
            let entry = format!("{}{}", if place == 0 { "; also " } else { ", " }, other.number);
            if message.len() + entry.len() + MORE.len() >= TFQ_MESSAGE_SIZE {
                message += MORE;
                break;
            }
            message += &entry;
        }
        Err(Error::new(Status::SomeFailed, message))
    }
}

/// What a function works with.
pub struct Call<'a> {
    pub options: Options,
    pub convention: Convention,
    pub workspace: &'a mut Workspace,
    pub progress: Progress<'a>,
    pub findings: &'a mut Findings,
    settings: &'a Settings,
    /// The mode that callbacks run in.
    hosts_mode: FloatMode,
}

impl Call<'_> {
    pub fn send_candidates(&self) {
        self.settings.send_candidates(self.workspace.candidates(), self.hosts_mode);
    }
}

pub fn status_code<T>(outcome: &Result<T>) -> i32 {
    outcome.as_ref().map_or_else(|error| error.status() as i32, |_| TFQ_OK)
}

/// A degree of C as one of Rust. Each rule checks its own upper limit.
pub fn unsigned_degree(degree: i32) -> Result<u32> {
    u32::try_from(degree).or_else(|_| fail!(BadDegree, "the degree is {degree}; it cannot be negative"))
}

/// Runs a function that has neither options nor a report.
pub fn shielded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    overlaps::watching(|| FloatMode::DEFAULT.during(|_| guard(work)))
}

/// Runs a function that returns a size, or -1 for bad arguments.
pub fn size_or_minus_one(work: impl FnOnce() -> Result<usize>) -> i64 {
    shielded(work).ok().and_then(|size| i64::try_from(size).ok()).unwrap_or(-1)
}

/// The `size` of a rule at a degree up to `limit`, or -1.
pub fn size_at(degree: i32, limit: u32, size: impl FnOnce(u32) -> usize) -> i64 {
    size_or_minus_one(|| Ok(size(checked_degree(unsigned_degree(degree)?, limit)? as u32)))
}

/// The `size` of a rule at a degree and in the options' space, or -1.
///
/// # Safety
/// `options` is null, or as the header describes it.
pub unsafe fn size_in_space(
    degree: i32,
    options: *const tfq_options,
    size: impl FnOnce(u32, &Options) -> Result<usize>,
) -> i64 {
    // SAFETY: the caller's promise.
    size_or_minus_one(|| size(unsigned_degree(degree)?, &unsafe { Settings::read(options) }?.options))
}

/// Runs a function that returns a status.
///
/// # Safety
/// `options` and `report` are null, or as the header describes them.
pub unsafe fn run(
    options: *const tfq_options,
    report: *mut tfq_report,
    work: impl FnOnce(&mut Call) -> Result<()>,
) -> i32 {
    overlaps::watching(|| {
        // SAFETY: the caller's promise.
        let report = match unsafe { Target::optional("report", report) } {
            Ok(report) => report,
            unusable => return status_code(&unusable),
        };
        // The workspace is the caller's, or else the call's own. Neither is there if the options are bad.
        let (mut lent, mut own, mut findings) = (None, None, Findings::default());
        let call = |hosts_mode| {
            // SAFETY: the caller's promise.
            let settings = unsafe { Settings::read(options) }?;
            // SAFETY: likewise.
            let workspace = match unsafe { settings.workspace() }? {
                Some(workspace) => &mut **lent.insert(workspace.lend()?),
                None => own.insert(Workspace::new()),
            };
            workspace.index_base = settings.convention.index_base;
            workspace.report.restart()?;
            let mut callback = settings.progress_callback(hosts_mode);
            let progress = callback.as_mut().map_or_else(Progress::none, |callback| Progress::new(callback));
            let (Settings { options, convention, .. }, findings) = (settings, &mut findings);
            work(&mut Call {
                options,
                convention,
                workspace,
                progress,
                findings,
                settings: &settings,
                hosts_mode,
            })
        };
        let outcome = FloatMode::DEFAULT.during(|hosts_mode| guard(|| call(hosts_mode)));
        if let Some(mut report) = report {
            let record = lent.as_deref().or(own.as_ref()).map(Workspace::report);
            write_report(&mut report, &outcome, record.unwrap_or(&Report::default()), &findings);
        }
        // A panic may have left it half written, and a host that is short of memory needs it back.
        if let (Some(workspace), Err(error)) = (&mut lent, &outcome)
            && matches!(error.status(), Status::Internal | Status::OutOfMemory)
        {
            **workspace = Workspace::new();
        }
        status_code(&outcome)
    })
}

/// Leaves the unused rounds, and the bytes after the message, as they are.
pub fn write_report(
    target: &mut Target<tfq_report>,
    outcome: &Result<()>,
    record: &Report,
    findings: &Findings,
) {
    let rounds_start = offset_of!(tfq_report, rounds);
    let round_count =
        record.rounds.len().min(TFQ_MAX_ROUNDS).min(target.room(rounds_start) / size_of::<tfq_round>());
    target.put(offset_of!(tfq_report, status), status_code(outcome));
    target.put(offset_of!(tfq_report, round_count), round_count as i32);
    target.put(offset_of!(tfq_report, residual), record.residual);
    target.put(offset_of!(tfq_report, volume), record.volume);
    target.put(offset_of!(tfq_report, mended), record.mended);
    target.put(offset_of!(tfq_report, assumed_cavities), record.assumed_cavities as i64);
    target.put(offset_of!(tfq_report, needed_capacity), findings.needed_capacity as i64);
    target.put(offset_of!(tfq_report, failed_count), findings.failed_count as i64);
    target.put(
        offset_of!(tfq_report, first_failed),
        findings.failures.first().map_or(-1, |first| first.number),
    );
    for (place, round) in record.rounds[..round_count].iter().enumerate() {
        let round = tfq_round {
            points_tried: round.points_tried as i64,
            points_inside: round.points_inside as i64,
            iterations: round.iterations as i64,
            residual: round.residual,
        };
        target.put(rounds_start + place * size_of::<tfq_round>(), round);
    }
    write_message(target, outcome.as_ref().err().map_or("", |error| error.message()));
}

fn write_message(target: &mut Target<tfq_report>, message: &str) {
    let start = offset_of!(tfq_report, message);
    let room = target.room(start).min(TFQ_MESSAGE_SIZE);
    let length = message.floor_char_boundary(room.saturating_sub(1));
    for (place, byte) in message[..length].bytes().chain([0]).enumerate() {
        target.put(start + place, byte);
    }
}
