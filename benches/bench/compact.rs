//! Compact rules beside the default ones: nodes, time, and errors on integrands that are not polynomials.

use tetrafreeq::{Options, Rule, compact_rule, rule, rule_size, star_rule, tetrahedron_rule_size};

use crate::support::{Body, prism, torus};
use crate::timing::{cells, least_time, mean};

type Integrand = fn([f64; 3]) -> f64;

const INTEGRANDS: [Integrand; 3] = [
    |[x, y, z]| (-(x * x + y * y + z * z)).exp(),
    |[x, y, z]| (x + 0.7 * y - 0.4 * z + 0.5).cos(),
    |[x, y, z]| ((x - 2.0).powi(2) + (y - 1.5).powi(2) + (z - 1.0).powi(2)).sqrt().recip(),
];

fn compact(body: &Body, degree: u32, effort: u32) -> Rule {
    let mut options = Options::default();
    options.effort = effort;
    compact_rule(&body.polyhedron(), degree, &options).unwrap()
}

fn default(body: &Body, degree: u32) -> Rule {
    rule(&body.polyhedron(), degree, &Options::default()).unwrap()
}

pub fn run() {
    let cells = cells();
    nodes(&cells);
    efforts(&cells);
    errors(&cells);
}

fn nodes(cells: &[Body]) {
    let bent = |t: f64| prism(&[[0.0, 0.0], [1.0, 0.0], [1.0, t], [t, t], [t, 1.0], [0.0, 1.0]], 1.0);
    let others = [bent(0.5), bent(1e-3), torus(500)];
    println!("\nNodes of compact rules");
    println!("degree  default  convex cell  L prism  thin L wall  torus  tetrahedron");
    for degree in (1..=10).chain([12]) {
        let convex = mean(cells, |cell| compact(cell, degree, 3).len() as f64);
        let [thick, thin, ring] = others.each_ref().map(|body| compact(body, degree, 3).len());
        let (most, table) = (rule_size(degree), tetrahedron_rule_size(degree));
        println!("{degree:6}{most:9}{convex:13.1}{thick:9}{thin:13}{ring:7}{table:13}");
    }
}

fn efforts(cells: &[Body]) {
    println!("\nA convex cell at degrees 4, 6 and 8: nodes (time over the default rule's)");
    let degrees = [4, 6, 8].map(|degree| (degree, mean(cells, |cell| least_time(|| default(cell, degree)))));
    for effort in [1, 2, 3, 4, 6, 10] {
        let columns = degrees.map(|(degree, default_time)| {
            let nodes = mean(cells, |cell| compact(cell, degree, effort).len() as f64);
            let time = mean(cells, |cell| least_time(|| compact(cell, degree, effort)));
            format!("{nodes:9.1} ({:5.1})", time / default_time)
        });
        println!("effort {effort:2}{}", columns.concat());
    }
}

fn errors(cells: &[Body]) {
    println!("\nRelative error on a convex cell, geometric mean: default rule, compact rule");
    println!("degree{:>20}{:>20}{:>20}", "Gaussian", "wave", "potential");
    let converged = |cell: &Body| star_rule(&cell.polyhedron(), 30, &Options::default()).unwrap();
    let exact: Vec<_> = cells.iter().map(converged).map(|fan| INTEGRANDS.map(|f| fan.integrate(f))).collect();
    for degree in [2, 4, 6, 8, 10, 12] {
        let mut logarithms = [[0.0; 2]; INTEGRANDS.len()];
        for (cell, exact) in cells.iter().zip(&exact) {
            for (kind, found) in [default(cell, degree), compact(cell, degree, 3)].iter().enumerate() {
                for ((sums, integrand), exact) in logarithms.iter_mut().zip(INTEGRANDS).zip(exact) {
                    sums[kind] += (found.integrate(integrand) / exact - 1.0).abs().max(f64::EPSILON).ln();
                }
            }
        }
        let means = logarithms.map(|sums| sums.map(|sum| (sum / cells.len() as f64).exp()));
        println!(
            "{degree:6}{}",
            means.map(|[default, compact]| format!("{default:11.1e}{compact:9.1e}")).concat()
        );
    }
}
