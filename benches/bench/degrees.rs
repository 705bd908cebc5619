//! Time and nodes of each kind of rule by degree, and when a rule has paid for itself.

use std::hint::black_box;

use tetrafreeq::{
    InstructionSet, Options, Polyhedron, Result, Rule, box_rule, compact_rule, dense_rule, rule, star_rule,
};

use crate::support::Body;
use crate::timing::{cells, least_time, mean};

type Maker = fn(&Polyhedron, u32, &Options) -> Result<Rule>;

/// The mean time of a whole call in seconds, and the mean number of nodes.
fn measure(cells: &[Body], make: Maker, degree: u32, options: &Options) -> (f64, f64) {
    let call = |cell: &Body| make(&cell.polyhedron(), degree, options).unwrap();
    (mean(cells, |cell| least_time(|| call(cell))), mean(cells, |cell| call(cell).len() as f64))
}

pub fn run() {
    let (cells, options) = (cells(), Options::default());
    let sample = star_rule(&cells[0].polyhedron(), 6, &options).unwrap();
    let gaussian = |[x, y, z]: [f64; 3]| (-(x * x + y * y + z * z)).exp();
    let evaluation = least_time(|| black_box(&sample).integrate(gaussian)) / sample.len() as f64;

    let faces = mean(&cells, |cell| cell.face_count() as f64);
    println!("\nOne call on a convex cell of {faces:.0} faces: microseconds (nodes)");
    println!(
        "A rule has paid off after that many integrals of a Gaussian, at {:.1} ns a node,",
        1e9 * evaluation
    );
    println!("against a star rule that costs nothing to set up.");
    println!(
        "degree{:>16}{:>16}{:>16}{:>16}{:>16}  compact/default  default pays  compact pays",
        "default", "compact", "box", "dense", "star"
    );
    for degree in 1..=10 {
        let results = [rule, compact_rule, box_rule, dense_rule, star_rule as Maker]
            .map(|make| measure(&cells, make, degree, &options));
        let [default, compact, .., star] = results;
        let pays = |(time, nodes): (f64, f64)| (time / (evaluation * (star.1 - nodes))).ceil();
        let columns =
            results.map(|(time, nodes)| format!("{:>16}", format!("{:.1} ({nodes:.0})", 1e6 * time)));
        println!(
            "{degree:6}{}{:17.1}{:14}{:14}",
            columns.concat(),
            compact.0 / default.0,
            pays(default),
            pays(compact)
        );
    }

    println!("\nThe default rule on each instruction set: microseconds at degrees 4 and 8");
    for set in [InstructionSet::Avx512, InstructionSet::Avx2, InstructionSet::Neon, InstructionSet::Portable]
    {
        let mut options = options;
        options.instruction_set = set;
        if rule(&cells[0].polyhedron(), 0, &options).is_ok() {
            let [low, high] = [4, 8].map(|degree| 1e6 * measure(&cells, rule, degree, &options).0);
            println!("{:10}{low:10.1}{high:10.1}", format!("{set:?}"));
        }
    }
}
