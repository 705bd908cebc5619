//! Cells a second on meshes of warped hexahedra, and the memory that a call takes beyond its input and output.
//!
//! `MESH_CELLS=1000000` chooses the size. The mesh streams through in calls of at most 10,000 cells.

use std::env;
use std::time::Instant;

use fastrand::Rng;
use tetrafreeq::{Kind, Mesh, Options, mesh_rules};

use crate::memory::PeakMemory;
use crate::support::meshes::hexahedra;

const DEFAULT_CELLS: usize = 100_000;
const CELLS_A_CALL: usize = 10_000;

/// Cells a second on one thread and on two, and the megabytes of resident memory beyond the output.
/// The two take turns, so that their ratio means something on a busy machine too.
fn measure(mesh: &Mesh, degree: u32) -> ([f64; 2], f64) {
    let (mut options, count) = (Options::default(), mesh.cell_count());
    let (memory, mut seconds, mut output) = (PeakMemory::from_now(), [0.0; 2], 0);
    for first in (0..count).step_by(CELLS_A_CALL) {
        for (turn, threads) in [1, 2].into_iter().enumerate() {
            options.threads = threads;
            let (cells, start) = (first as i64..count.min(first + CELLS_A_CALL) as i64, Instant::now());
            let rules = mesh_rules(mesh, cells, Kind::Default, degree, &options).unwrap();
            seconds[turn] += start.elapsed().as_secs_f64();
            assert_eq!(rules.failures, []);
            output = output.max(size_of_val(&rules.nodes[..]) + size_of_val(&rules.weights[..]));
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
    println!("degree  cells a second: one thread  two threads  speed-up  MB beyond input and output");
    for degree in [2, 4, 6] {
        let ([one, two], extra) = measure(&mesh.view(), degree);
        println!("{degree:6}{one:28.0}{two:13.0}{:10.2}{extra:28.1}", two / one);
    }
}
