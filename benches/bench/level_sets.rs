//! Level sets: the nodes and the time of a cut cell of an ellipsoid, beside those of a flat cut.
//!
//! Times are also given over that of a solid's rule of degree 4. `SOLID` may name its file; the default is convex cells.

use tetrafreeq::{
    CellState, CutGrid, Kind, Options, Space, background_of_planes, cut_background, cut_by_level_set,
    grid_rules, level_set_nodes, level_set_solid, rule,
};

use crate::support::read_off;
use crate::timing::{cells, least_time, mean};

/// The nodes and the microseconds of a cut cell, on every `step`-th.
fn cost(grid: &CutGrid, kind: Kind, degree: u32, step: usize) -> [f64; 2] {
    let (sample, mut options): (Vec<i64>, _) =
        (grid.cells(CellState::Cut).step_by(step).collect(), Options::default());
    options.space = Space::Tensor;
    let make = || grid_rules(grid, &sample, kind, degree, false, &options).unwrap();
    let rules = make();
    assert_eq!(rules.failures, []);
    [rules.weights.len() as f64, 1e6 * least_time(make)].map(|sum| sum / sample.len() as f64)
}

pub fn run() {
    let planes: Vec<f64> = (0..=16).map(|plane| f64::from(plane) / 8.0 - 1.0).collect();
    let (background, options) = (background_of_planes(&[&planes[..]; 3]).unwrap(), Options::default());
    let ellipsoid = |[x, y, z]: [f64; 3]| {
        ((x - 0.03) / 0.85).powi(2) + ((y + 0.05) / 0.6).powi(2) + ((z - 0.07) / 0.5).powi(2) - 1.0
    };
    let values: Vec<f64> =
        level_set_nodes(&background, 2).unwrap().nodes.into_iter().map(ellipsoid).collect();
    let curved = cut_by_level_set(&[&values], 2, &background, &options).unwrap();

    let ends = [-3.0, 3.0];
    let plane =
        (0..8).map(|bits| 0.48 * ends[bits % 2] + 0.6 * ends[bits / 2 % 2] + 0.64 * ends[bits / 4] - 0.013);
    let half_space = level_set_solid(&plane.collect::<Vec<_>>(), [&ends[..]; 3]).unwrap().unwrap();
    let flat = cut_background(&half_space.polyhedron(), &background, &options).unwrap();
    let file = std::env::var("SOLID").ok();
    let solids = file.as_ref().map_or_else(cells, |file| vec![read_off(file.as_ref())]);
    let solid = 1e6 * mean(&solids, |cell| least_time(|| rule(&cell.polyhedron(), 4, &options)));

    println!("\nA cut cell of an ellipsoid in 16^3 cells, to 1e-13, beside one that a plane cuts");
    println!(
        "The solid is {}, whose rule of degree 4 takes {solid:.1} us",
        file.as_deref().unwrap_or("a convex cell")
    );
    println!("   kind  space  nodes       us  over solid  flat: nodes       us  over flat");
    for kind in [Kind::Dense, Kind::Default, Kind::Compact] {
        for degree in [2, 4] {
            let step = if kind != Kind::Dense && degree > 2 { 7 } else { 1 };
            let ([nodes, time], [flat_nodes, flat_time]) =
                (cost(&curved, kind, degree, step), cost(&flat, kind, degree, step));
            let (name, over_solid, over_flat) = (format!("{kind:?}"), time / solid, time / flat_time);
            println!(
                "{name:>7}     Q{degree}{nodes:7.0}{time:9.1}{over_solid:12.2}{flat_nodes:13.0}{flat_time:9.1}{over_flat:11.2}"
            );
        }
    }
}
