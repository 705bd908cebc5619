//! The clock and the cells that the topics share.

use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;

use crate::support::{Body, cut_cell};

/// The least time of `job`, in seconds, over 20 ms and at least three runs.
pub fn least_time<T>(mut job: impl FnMut() -> T) -> f64 {
    let (begin, mut least, mut runs) = (Instant::now(), f64::INFINITY, 0);
    while runs < 3 || begin.elapsed().as_secs_f64() < 0.02 {
        let start = Instant::now();
        black_box(job());
        (least, runs) = (least.min(start.elapsed().as_secs_f64()), runs + 1);
    }
    least
}

/// Convex cells of about 14 faces, like those of a Voronoi mesh.
pub fn cells() -> Vec<Body> {
    let mut random = Rng::with_seed(1);
    (0..12).map(|_| cut_cell(&mut random, 14)).collect()
}

pub fn mean<T>(cells: &[T], measure: impl FnMut(&T) -> f64) -> f64 {
    cells.iter().map(measure).sum::<f64>() / cells.len() as f64
}
