//! Runs a job to its end. Some faults of a cell show only beside its neighbours, when its result has long been delivered.

use super::job::Job;
use super::threads;
use crate::base::memory::{Grow, append, collect};
use crate::base::results::{Failure, Retraction, Sink};
use crate::numerics::double_double::Dd;
use crate::{Context, Report, Result};

/// Passes the results of a job to `sink`, and then takes back those that its review finds at fault.
pub fn deliver(
    job: &impl Job,
    sink: &mut dyn Sink,
    report: &mut Report,
    context: &mut Context,
) -> Result<()> {
    let Some(reviewer) = job.reviewer() else {
        return threads::run(job, report, context, &mut |batch| sink.take(batch));
    };
    // A cell that failed has no volume here.
    let (mut offsets, mut volumes, mut orientations) = (collect([0].into_iter())?, Vec::new(), Vec::new());
    threads::run(job, report, context, &mut |batch| {
        let first = offsets[batch.first];
        for item in &batch.items {
            offsets.try_push(first + item.end)?;
            volumes.try_push(item.result.as_ref().ok().map(|found| found.volume))?;
        }
        append(&mut orientations, &batch.values.orientations)?;
        sink.take(batch)
    })?;
    let cells = job.selection();
    let faults = reviewer.faults(&cells, &orientations, context)?;
    if faults.is_empty() {
        return Ok(());
    }
    let newly_failed = faults.iter().filter_map(|(position, _)| volumes[*position].take()).count();
    report.volume = volumes
        .iter()
        .flatten()
        .fold(Dd::from(0.0), |sum, &own| (sum + Dd::from(own)).normalized())
        .rounded();
    let failures = faults.into_iter().map(|(position, error)| Failure {
        position,
        number: cells.number(position),
        error,
    });
    sink.retract(&Retraction { failures: collect(failures)?, newly_failed, offsets })
}
