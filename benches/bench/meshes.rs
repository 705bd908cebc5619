//! Cells a second on meshes of warped hexahedra, and the memory that a call takes beyond its input and output.
//!
//! `MESH_CELLS=1000000` chooses the size. The mesh streams through in calls of at most 100,000 cells.

use std::env;
use std::time::Instant;

use fastrand::Rng;
use tetrafreeq::{Kind, Mesh, Options, mesh_rules};

use crate::memory::PeakMemory;
use crate::support::meshes::hexahedra;

const DEFAULT_CELLS: usize = 100_000;
const CELLS_A_CALL: usize = 100_000;

/// Cells a second, and the megabytes of resident memory beyond the output.
fn measure(mesh: &Mesh, degree: u32, threads: u32) -> (f64, f64) {
    let mut options = Options::default();
    options.threads = threads;
    let memory = PeakMemory::from_now();
    let (start, count, mut output) = (Instant::now(), mesh.cell_count(), 0);
    for first in (0..count).step_by(CELLS_A_CALL) {
        let cells = first as i64..count.min(first + CELLS_A_CALL) as i64;
        let rules = mesh_rules(mesh, cells, Kind::Default, degree, &options).unwrap();
        assert_eq!(rules.failures, []);
        let bytes =
            size_of_val(&rules.nodes[..]) + size_of_val(&rules.weights[..]) + size_of_val(&rules.offsets[..]);
        output = output.max(bytes);
    }
    let rate = count as f64 / start.elapsed().as_secs_f64();
    (rate, (memory.megabytes() - output as f64 / 1e6).clamp(0.0, f64::INFINITY))
}

pub fn run() {
    let wanted =
        env::var("MESH_CELLS").map_or(DEFAULT_CELLS, |text| text.parse().expect("MESH_CELLS is a count"));
    let mesh = hexahedra(&mut Rng::with_seed(1), [50, 20, wanted.div_ceil(1000)]);
    println!("\nDefault rules on {} warped hexahedra", mesh.cells.len());
    println!("degree  threads  cells a second  speed-up  MB beyond input and output");
    for degree in [2, 4, 6] {
        let results = [1, 2].map(|threads| (threads, measure(&mesh.view(), degree, threads)));
        let (_, (serial_rate, _)) = results[0];
        for (threads, (rate, extra)) in results {
            println!("{degree:6}  {threads:7}  {rate:14.0}  {:8.2}  {extra:26.1}", rate / serial_rate);
        }
    }
}
