//! Errors of mass matrices, against the star rule.

use fastrand::Rng;
use tetrafreeq::{Options, compact_rule, rule, star_rule};

use crate::support::{cut_cell, mass_error, star_body};

pub fn run() {
    let (random, options) = (&mut Rng::with_seed(1), Options::default());
    let bodies = [cut_cell(random, 14), star_body(random, 4)];
    println!("\nLargest error in the mass matrix of an orthonormal basis: default rule, compact rule");
    println!("degree{:>20}{:>20}", "convex cell", "nonconvex body");
    for degree in [2, 6, 10, 14, 20] {
        let columns = bodies.each_ref().map(|body| {
            let [star, default, compact] = [star_rule, rule, compact_rule]
                .map(|make| make(&body.polyhedron(), degree, &options).unwrap());
            format!(
                "{:11.0e}{:9.0e}",
                mass_error(degree, &star, &default),
                mass_error(degree, &star, &compact)
            )
        });
        println!("{degree:6}{}", columns.concat());
    }
}
