//! Cells a second on meshes of warped hexahedra, and the memory that a call takes beyond its input and output.
//!
//! `MESH_CELLS=1000000` chooses the size. The mesh streams through in calls of at most 10,000 cells.

use std::ops::Range;
use std::time::Instant;
use std::{env, thread};

use fastrand::Rng;
use tetrafreeq::{Kind, Mesh, Options, mesh_rules};

use crate::memory::PeakMemory;
use crate::support::meshes::hexahedra;

const DEFAULT_CELLS: usize = 100_000;
const CELLS_A_CALL: usize = 10_000;

/// Returns the bytes of the output.
fn call(mesh: &Mesh, cells: Range<usize>, degree: u32, threads: u32) -> usize {
    let mut options = Options::default();
    options.threads = threads;
    let rules =
        mesh_rules(mesh, cells.start as i64..cells.end as i64, Kind::Default, degree, &options).unwrap();
    assert_eq!(rules.failures, []);
    size_of_val(&rules.nodes[..]) + size_of_val(&rules.weights[..])
}

/// Cells a second on one thread, on two, and in two calls side by side, which shows what the machine allows.
/// They take turns, so that their ratios mean something on a busy machine too.
/// Also the megabytes of resident memory beyond the output.
fn measure(mesh: &Mesh, degree: u32) -> ([f64; 3], f64) {
    let (count, memory, mut seconds, mut output) = (mesh.cell_count(), PeakMemory::from_now(), [0.0; 3], 0);
    for first in (0..count).step_by(CELLS_A_CALL) {
        let end = count.min(first + CELLS_A_CALL);
        let middle = first.midpoint(end);
        for (turn, seconds) in seconds.iter_mut().enumerate() {
            let start = Instant::now();
            output = output.max(match turn {
                0 => call(mesh, first..end, degree, 1),
                1 => call(mesh, first..end, degree, 2),
                _ => thread::scope(|scope| {
                    scope.spawn(|| call(mesh, first..middle, degree, 1));
                    call(mesh, middle..end, degree, 1)
                }),
            });
            *seconds += start.elapsed().as_secs_f64();
        }
    }
    (
        seconds.map(|time| count as f64 / time),
        (memory.megabytes() - output as f64 / 1e6).clamp(0.0, f64::INFINITY),
    )
}

pub fn run() {
    let wanted =
        env::var("MESH_CELLS").map_or(DEFAULT_CELLS, |text| text.parse().expect("MESH_CELLS is a count"));
    let mesh = hexahedra(&mut Rng::with_seed(1), [50, 20, wanted.div_ceil(1000)]);
    println!("\nDefault rules on {} warped hexahedra", mesh.cells.len());
    println!(
        "degree  cells a second: one thread  two threads  speed-up  of two calls  MB beyond input and output"
    );
    for degree in [2, 4, 6] {
        let ([one, two, apart], extra) = measure(&mesh.view(), degree);
        println!("{degree:6}{one:28.0}{two:13.0}{:10.2}{:14.2}{extra:28.1}", two / one, apart / one);
    }
}
