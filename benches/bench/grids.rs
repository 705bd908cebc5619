//! Grids that a solid cuts: the cost of a cut cell, and how time and memory grow with the cells and the triangles.

use std::time::Instant;

use tetrafreeq::{
    CellState, CutGrid, Kind, Options, Space, clip, cut_grid, grid_rules, grid_surface_rules, rule, validate,
};

use crate::memory::PeakMemory;
use crate::support::{Body, boxes, circle, torus};
use crate::timing::{cells, least_time, mean};

pub fn run() {
    let mut options = Options::default();
    options.space = Space::Tensor;
    growth(&options);
    cut_cells(&options);
    clipping();
}

fn cut(body: &Body, cells: usize) -> CutGrid {
    let [low, high] = body.bounds();
    let planes = [0, 1, 2].map(|axis| {
        let place = |plane: usize| 1.074 * plane as f64 / cells as f64 - 0.031;
        (0..=cells).map(|plane| low[axis] + (high[axis] - low[axis]) * place(plane)).collect::<Vec<_>>()
    });
    cut_grid(&body.polyhedron(), planes.each_ref().map(Vec::as_slice), &Options::default()).unwrap()
}

fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (job(), start.elapsed().as_secs_f64())
}

/// Rules are made for 2,000 of the cut cells, evenly spread.
fn growth(options: &Options) {
    println!("\nA torus in a grid: preparing it, validation included, and a cut cell's default rule for Q2");
    println!("triangles   grid  cut cells  validate s  prepare s  us a cut cell  peak MB  rule us");
    for (triangles, side) in [(10_000, 64), (10_000, 256), (1_000_000, 64), (1_000_000, 256)] {
        let (body, memory) = (torus(triangles), PeakMemory::from_now());
        let (grid, preparing) = timed(|| cut(&body, side));
        let megabytes = memory.megabytes();
        let (_, validating) = timed(|| validate(&body.polyhedron(), &Options::default()));
        let count = grid.cells(CellState::Cut).count();
        let sample: Vec<i64> = grid.cells(CellState::Cut).step_by(count.div_ceil(2000)).collect();
        let (rules, fitting) =
            timed(|| grid_rules(&grid, &sample, Kind::Default, 2, false, options).unwrap());
        assert_eq!(rules.failures, []);
        let (each, rule) = (1e6 * preparing / count as f64, 1e6 * fitting / sample.len() as f64);
        println!(
            "{triangles:9}{side:5}^3{count:11}{validating:12.3}{preparing:11.3}{each:15.1}{megabytes:9.0}{rule:9.0}"
        );
    }
}

fn cut_cells(options: &Options) {
    let grid = cut(&torus(2000), 10);
    let cut: Vec<i64> = grid.cells(CellState::Cut).collect();
    println!(
        "\nA cut cell of a torus, beside the default rule of a convex cell in a space of about the same size"
    );
    println!("space   kind           us   ratio   nodes");
    for (degree, total_degree) in [(2, 4), (4, 7)] {
        let usual =
            mean(&cells(), |cell| least_time(|| rule(&cell.polyhedron(), total_degree, &Options::default())));
        for (name, kind) in
            [("default", Some(Kind::Default)), ("compact", Some(Kind::Compact)), ("surface", None)]
        {
            let ((nodes, failures), seconds) = timed(|| {
                match kind {
                    Some(kind) => {
                        grid_rules(&grid, &cut, kind, degree, false, options).map(|r| (r.nodes, r.failures))
                    }
                    None => grid_surface_rules(&grid, &cut, degree, options).map(|r| (r.nodes, r.failures)),
                }
                .unwrap()
            });
            assert_eq!(failures, []);
            let (each, nodes) = (seconds / cut.len() as f64, nodes.len() as f64 / cut.len() as f64);
            println!("Q{degree}      {name}{:10.0}{:8.2}{nodes:8.1}", 1e6 * each, each / usual);
        }
    }
}

/// Tangents of the unit sphere, evenly spread.
fn tangents(count: usize) -> Vec<[f64; 4]> {
    let tangent = |k: usize| {
        let (z, (y, x)) =
            (1.0 - (2 * k + 1) as f64 / count as f64, (2.399_963_229_728_653 * k as f64).sin_cos());
        [x * (1.0 - z * z).sqrt(), y * (1.0 - z * z).sqrt(), z, 1.0]
    };
    (0..count).map(tangent).collect()
}

/// A plate with so many cavities, all of which the plane z = 0 cuts.
fn plate(holes: usize) -> Body {
    let side = holes.isqrt() + 1;
    let cavity =
        |k: usize| [-0.3, 0.3].map(|half| [(k % side) as f64 + half, (k / side) as f64 + half, half]);
    boxes(&(0..holes).map(cavity).chain([[[-1.0; 3], [side as f64, side as f64, 1.0]]]).collect::<Vec<_>>())
}

fn clipping() {
    println!(
        "\nClipping, beside validating what it leaves; growth is the time over that for a tenth of the size"
    );
    println!("case              size    clip ms  validate ms   ratio  growth");
    let (cube, options) = (boxes(&[[[-2.0; 3], [2.0; 3]]]), Options::default());
    for (name, least) in [("ball, planes", 200), ("prism, planes", 200), ("plate, holes", 1000)] {
        let mut before = f64::NAN;
        for size in [least, 10 * least, 100 * least] {
            let (body, planes) = match name {
                "ball, planes" => (cube.clone(), tangents(size)),
                "prism, planes" => {
                    (cube.clone(), circle(size, 1.0).iter().map(|&[x, y]| [x, y, 0.0, 1.0]).collect())
                }
                _ => (plate(size), vec![[0.0, 0.0, 1.0, 0.0]]),
            };
            let (left, clipping) = timed(|| clip(&body.polyhedron(), &planes, &options).unwrap().unwrap());
            let (_, validating) = timed(|| validate(&left.polyhedron(), &options).unwrap());
            let (ratio, growth) =
                (clipping / validating, clipping / std::mem::replace(&mut before, clipping));
            println!(
                "{name:14}{size:8}{:11.1}{:13.1}{ratio:8.1}{growth:8.1}",
                1e3 * clipping,
                1e3 * validating
            );
        }
    }
}
