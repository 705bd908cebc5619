//! The peak of resident memory, and what one call takes of it up to the highest degree.

use std::fs;
use std::time::Instant;

use tetrafreeq::{Options, rule};

use crate::timing::cells;

/// The peak beyond a starting point. Memory that the allocator already held then is not counted.
pub struct PeakMemory(Option<f64>);

impl PeakMemory {
    pub fn from_now() -> Self {
        // Writing 5 sets the peak back to the present size.
        Self(fs::write("/proc/self/clear_refs", "5").ok().and_then(|()| peak_kilobytes()))
    }

    /// NaN but on Linux.
    pub fn megabytes(&self) -> f64 {
        self.0.zip(peak_kilobytes()).map_or(f64::NAN, |(before, after)| (after - before) * 1024.0 / 1e6)
    }
}

fn peak_kilobytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()
}

pub fn run() {
    let (cell, memory) = (&cells()[0], PeakMemory::from_now());
    println!("\nA first call of the default rule on a convex cell\ndegree   seconds   peak MB");
    for degree in [6, 10, 14, 16, 20] {
        let start = Instant::now();
        rule(&cell.polyhedron(), degree, &Options::default()).unwrap();
        println!("{degree:6}{:10.4}{:10.1}", start.elapsed().as_secs_f64(), memory.megabytes());
    }
}
