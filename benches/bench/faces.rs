//! Time and peak memory of one call against the number of faces, on the surfaces that are hardest to validate.

use std::time::Instant;

use fastrand::Rng;
use tetrafreeq::{Options, rule, validate};

use crate::memory::PeakMemory;
use crate::support::{Body, boxes, circle, prism, random_rotation, sphere, torus};

const DEGREE: u32 = 6;

type Shape = (&'static str, fn(usize, &mut Rng) -> Body);

const SHAPES: [Shape; 7] = [
    ("sphere", |faces, _| sphere(faces)),
    ("torus", |faces, _| torus(faces)),
    ("torus, shuffled soup", |faces, random| torus(faces).flipped(random).soup(random, 0)),
    ("torus, rounded soup", |faces, random| torus(faces).soup(random, 2)),
    ("separate cubes", |faces, _| cubes(faces / 6)),
    ("two cylinders", |faces, _| cylinders(faces / 8)),
    ("channel with two huge faces", |faces, _| channel(faces / 10)),
];

pub fn run() {
    println!("{:28}{:>9}{:>13}{:>11}{:>9}", "shape", "faces", "validate, s", "rule, s", "peak MB");
    let options = Options::default();
    for (name, make) in SHAPES {
        for faces in [10_000, 100_000, 1_000_000] {
            let random = &mut Rng::with_seed(1);
            let body = Body { tetrahedra: vec![], ..make(faces, random) }.rotated(random_rotation(random));
            let (validation, _) = measure(|| validate(&body.polyhedron(), &options).unwrap());
            let (seconds, megabytes) = measure(|| rule(&body.polyhedron(), DEGREE, &options).unwrap());
            println!("{name:28}{:9}{validation:13.3}{seconds:11.3}{megabytes:9.0}", body.face_count());
        }
    }
}

/// The seconds that `work` takes, and by how many megabytes it raises the resident memory.
fn measure<T>(work: impl FnOnce() -> T) -> (f64, f64) {
    let (memory, start) = (PeakMemory::from_now(), Instant::now());
    std::hint::black_box(work());
    (start.elapsed().as_secs_f64(), memory.megabytes())
}

fn cubes(count: usize) -> Body {
    let side = (count as f64).cbrt().ceil() as usize;
    let low = |k: usize| [k % side, k / side % side, k / (side * side)].map(|i| i as f64);
    boxes(&(0..count).map(|k| [low(k), low(k).map(|x| x + 0.8)]).collect::<Vec<_>>())
}

/// Each is made of long thin triangles, half of them around the centres of its caps.
fn cylinders(sectors: usize) -> Body {
    let mut one = prism(&circle(sectors, 1.0), 1.0);
    one.vertices.extend([[0.0; 3], [0.0, 0.0, 1.0]]);
    let (bottom, top) = (2 * sectors, 2 * sectors + 1);
    let sector = |a: usize| {
        let b = (a + 1) % sectors;
        let (c, d) = (b + sectors, a + sectors);
        [vec![bottom, b, a], vec![a, b, c], vec![a, c, d], vec![top, d, c]]
    };
    let one = one.with_faces(&(0..sectors).flat_map(sector).collect::<Vec<_>>());
    one.clone().joined(&one.shifted([1.5, 1.5, 0.3]), 1)
}

/// A prism over three quarters of a ring, so that each cap is one nonconvex face of all the corners.
fn channel(corners: usize) -> Body {
    let arc = |radius: f64| circle(corners * 2 / 3, radius).into_iter().take(corners / 2);
    prism(&arc(1.0).chain(arc(0.6).rev()).collect::<Vec<_>>(), 1.0)
}
