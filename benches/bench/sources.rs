//! Rules with a source, beside ordinary ones.

use tetrafreeq::{Kind, Options, Progress, Workspace};

use crate::support::{Body, Vector, circle};
use crate::timing::{cells, least_time, mean};

const POWERS: [f64; 3] = [-2.5, -1.0, 1.0];

/// The name of a place, and the point there, from a cell's centre, a corner, a point on a face, and a step of its size.
type Place = (&'static str, fn([Vector; 4]) -> Vector);

const PLACES: [Place; 7] = [
    ("at the centre", |[centre, ..]| centre),
    ("on a vertex", |[_, corner, ..]| corner),
    ("1e-5 from a vertex", |[_, corner, _, step]| corner + step * 1e-5),
    ("1e-3 from a face", |[_, _, on_face, step]| on_face + step * 1e-3),
    ("0.7 from the centre", |[centre, .., step]| centre + step * 0.7),
    ("1.5 from the centre", |[centre, .., step]| centre + step * 1.5),
    ("4 from the centre", |[centre, .., step]| centre + step * 4.0),
];

fn with_source(source: Vector, power: f64) -> Options {
    let mut options = Options::default();
    (options.source, options.power) = (source.into(), power);
    options
}

fn landmarks(cell: &Body) -> [Vector; 4] {
    let (corners, triangle) =
        (cell.vertices.iter().map(|&corner| Vector::from(corner)), cell.fans().next().unwrap());
    let diameter =
        corners.clone().flat_map(|a| corners.clone().map(move |b| (a - b).norm())).fold(0.0, f64::max);
    [
        cell.centroid().into(),
        triangle[1],
        triangle.iter().sum::<Vector>() / 3.0,
        Vector::new(0.48, 0.6, 0.64) * diameter,
    ]
}

pub fn run() {
    let (cells, mut workspace, hexagon) = (cells(), Workspace::new(), circle(6, 0.5));
    let corner = |k: usize| Vector::new(hexagon[k][0], hexagon[k][1], 0.0);
    let in_plane =
        [Vector::new(0.01, 0.02, 0.0), corner(0), (corner(0) + corner(1)) / 2.0, Vector::new(0.6, 0.8, 0.0)];
    let mut time = |cell: Option<&Body>, kind, options: &Options| {
        let progress = &mut Progress::none();
        least_time(|| match cell {
            Some(cell) => {
                workspace.rule_of_kind(&cell.polyhedron(), kind, 4, options, progress).unwrap().len()
            }
            None => workspace.polygon_rule(&hexagon, 4, options, progress).unwrap().len(),
        })
    };
    let mut ratio = |cell: Option<&Body>, kind, source, power| {
        time(cell, kind, &with_source(source, power)) / time(cell, kind, &Options::default())
    };
    println!(
        "\nRules of degree 4 with a source, over the time of an ordinary one. Distances are in diameters."
    );
    let powers = POWERS.map(|power| format!("{power:8}")).concat();
    println!("{:22}{powers}{:>14}{:>14}", "convex cells, power", "compact, -1", "hexagon, -1");
    for (name, place) in PLACES {
        let flat = ratio(None, Kind::Default, place(in_plane), -1.0);
        let mut of_cells =
            |kind, power| mean(&cells, |cell| ratio(Some(cell), kind, place(landmarks(cell)), power));
        let ratios = POWERS.map(|power| format!("{:8.1}", of_cells(Kind::Default, power))).concat();
        println!("{name:22}{ratios}{:14.1}{flat:14.1}", of_cells(Kind::Compact, -1.0));
    }
}
