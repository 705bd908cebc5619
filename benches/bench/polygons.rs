//! Polygons: the time against the degree, and against the vertices on the outlines that are hardest to cut.

use std::ops::ControlFlow;
use std::time::Instant;

use fastrand::Rng;
use tetrafreeq::{Kind, Options, Progress, Workspace};

use crate::support::{Body, circle, prism, random_rotation};
use crate::timing::least_time;

type Outline = Vec<[f64; 2]>;
type Family = (&'static str, fn(usize) -> Outline);

const FAMILIES: [Family; 5] = [
    ("comb", comb),
    ("oblique comb", |count| turned(comb(count))),
    ("spiky star", |count| star(count, |corner, _| [1.0, 0.1][corner % 2])),
    ("ragged star", |count| star(count, |_, random| 0.1 + random.f64())),
    ("clipped comb", |count| turned(comb(count).split_off(2))),
];

/// Prisms have many more triangles, so they stop one size earlier.
const VERTICES: [usize; 4] = [1000, 10_000, 100_000, 1_000_000];

pub fn run() {
    degrees();
    println!("\n{:24}{:>9}{:>11}{:>8}{:>16}", "outline", "vertices", "time, ms", "growth", "longest gap, s");
    let (options, mut workspace) = (Options::default(), Workspace::new());
    for (name, make) in FAMILIES {
        growth(name, &VERTICES, make, |outline, progress| {
            workspace.polygon_rule(outline, 2, &options, progress).unwrap();
        });
    }
    for (name, make) in [0, 2, 3].map(|family| FAMILIES[family]) {
        let make = |count| {
            let body = Body { tetrahedra: vec![], ..prism(&make(count), 1.0) };
            body.rotated(random_rotation(&mut Rng::with_seed(1)))
        };
        growth(&format!("prism on a {name}"), &VERTICES[..3], make, |body, progress| {
            workspace.validate(&body.polyhedron(), &options, progress).unwrap();
        });
    }
}

fn degrees() {
    let hexagon = star(6, |_, random| 0.8 + 0.4 * random.f64());
    let (options, mut workspace) = (Options::default(), Workspace::new());
    for (name, outline) in [("square", circle(4, 1.0)), ("hexagon", hexagon), ("L", ell())] {
        println!("\n{name}: microseconds (nodes)\ndegree{:>16}{:>16}{:>16}", "dense", "default", "compact");
        let ring = [0, outline.len() as i64];
        for degree in [1, 2, 4, 6, 7, 8, 9, 10, 14, 20] {
            let columns = [Kind::Dense, Kind::Default, Kind::Compact].map(|kind| {
                let mut nodes = || {
                    let progress = &mut Progress::none();
                    workspace
                        .polygon_rule_of_kind(&outline, &ring, kind, degree, &options, progress)
                        .unwrap()
                        .len()
                };
                format!("{:>16}", format!("{:.1} ({})", 1e6 * least_time(&mut nodes), nodes()))
            });
            println!("{degree:6}{}", columns.concat());
        }
    }
}

/// Prints the time of `work` at each size, its ratio to the last, and the longest wait for the progress callback.
fn growth<T>(
    name: &str,
    sizes: &[usize],
    make: impl Fn(usize) -> T,
    mut work: impl FnMut(&T, &mut Progress),
) {
    let mut before = f64::NAN;
    for &count in sizes {
        let (input, mut gap) = (make(count), f64::INFINITY);
        let seconds = least_time(|| {
            let (mut last, mut longest) = (Instant::now(), 0.0f64);
            let mut listen = |_| {
                longest = longest.max(std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f64());
                ControlFlow::Continue(())
            };
            work(&input, &mut Progress::new(&mut listen));
            gap = gap.min(longest.max(last.elapsed().as_secs_f64()));
        });
        let ratio = if before.is_nan() { String::new() } else { format!("{:.1}", seconds / before) };
        println!("{name:24}{count:9}{:11.2}{ratio:>8}{gap:16.3}", 1e3 * seconds);
        before = seconds;
    }
}

fn ell() -> Outline {
    vec![[0.0, 0.0], [3.0, 0.0], [3.0, 1.0], [1.0, 1.0], [1.0, 3.0], [0.0, 3.0]]
}

/// Long teeth on a thin back, whose two corners come first.
fn comb(count: usize) -> Outline {
    let teeth = (0..count / 4).rev().flat_map(|tooth| {
        let [left, right] = [0.0, 2.0].map(|step| (4.0 * tooth as f64 + step) / count as f64);
        [[right, 0.0], [right, 1.0], [left, 1.0], [left, 0.0]]
    });
    [[0.0, -0.1], [1.0, -0.1]].into_iter().chain(teeth).collect()
}

fn star(count: usize, radius: fn(usize, &mut Rng) -> f64) -> Outline {
    let random = &mut Rng::with_seed(1);
    let corners = circle(count, 1.0).into_iter().enumerate().map(|(corner, [x, y])| {
        let radius = radius(corner, random);
        [radius * x, radius * y]
    });
    corners.collect()
}

fn turned(outline: Outline) -> Outline {
    outline.into_iter().map(|[x, y]| [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]).collect()
}
