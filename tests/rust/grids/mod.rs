//! Grids that a solid cuts, level sets and clipping.

pub mod backgrounds;
mod calls;
mod clip;
#[cfg(feature = "files")]
mod collections;
mod defects;
mod level_sets;
mod owners;
mod parts;
mod properties;
mod small_pieces;

use tetrafreeq::{CutGrid, GridRules, GridSurfaceRules, Kind, Options, Space};

use crate::support::{Body, Point};

type Planes = [Vec<f64>; 3];

fn tensor() -> Options {
    let mut options = Options::default();
    options.space = Space::Tensor;
    options
}

fn evenly(from: f64, to: f64, cells: usize) -> Vec<f64> {
    (0..=cells).map(|plane| from + (to - from) * plane as f64 / cells as f64).collect()
}

/// A grid that is a little larger than the body.
fn around(body: &Body, cells: usize) -> Planes {
    let [low, high] = body.bounds();
    [0, 1, 2].map(|k| evenly(low[k] - 0.03 * (high[k] - low[k]), high[k] + 0.04 * (high[k] - low[k]), cells))
}

fn slices(planes: &Planes) -> [&[f64]; 3] {
    planes.each_ref().map(Vec::as_slice)
}

fn cut(body: &Body, planes: &Planes) -> CutGrid {
    tetrafreeq::cut_grid(&body.polyhedron(), slices(planes), &Options::default()).unwrap()
}

/// The rules of all cells, none of which may fail.
#[track_caller]
fn volume_rules(grid: &CutGrid, kind: Kind, degree: u32, options: &Options) -> GridRules {
    let rules = tetrafreeq::grid_rules(grid, .., kind, degree, true, options).unwrap();
    assert_eq!(rules.failures, []);
    let most = tetrafreeq::space_size(degree, options).unwrap();
    for cell in 0..grid.states().len() {
        let ((nodes, weights), [low, high]) =
            (rules.get(cell).unwrap(), grid.cell_bounds(cell as i64).unwrap());
        assert!(nodes.len() <= most && weights.iter().all(|&weight| weight > 0.0), "cell {cell}");
        assert!(
            nodes.iter().all(|node| (0..3).all(|k| low[k] < node[k] && node[k] < high[k])),
            "cell {cell}"
        );
    }
    rules
}

#[track_caller]
fn surface_rules(grid: &CutGrid, degree: u32, options: &Options) -> GridSurfaceRules {
    let rules = tetrafreeq::grid_surface_rules(grid, .., degree, options).unwrap();
    assert_eq!(rules.failures, []);
    let most = 4 * tetrafreeq::space_size(degree, options).unwrap();
    assert!(rules.offsets.windows(2).all(|span| span[1] - span[0] <= most));
    assert!(rules.weights.iter().all(|&weight| weight > 0.0));
    assert!(rules.normals.iter().all(|[x, y, z]| (x * x + y * y + z * z - 1.0).abs() < 1e-15));
    rules
}

fn monomial(point: Point, exponents: [usize; 3]) -> f64 {
    (0..3).map(|k| point[k].powi(exponents[k] as i32)).product()
}

/// With Neumaier's compensation.
fn total(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, lost) = terms.into_iter().fold((0.0_f64, 0.0), |(sum, lost), term| {
        let next = sum + term;
        (next, lost + if sum.abs() > term.abs() { (sum - next) + term } else { (term - next) + sum })
    });
    sum + lost
}

fn integral(nodes: &[Point], weights: &[f64], integrand: impl Fn(Point) -> f64) -> f64 {
    total(nodes.iter().zip(weights).map(|(&node, weight)| weight * integrand(node)))
}

/// Every exponent up to `degree`.
fn tensor_exponents(degree: usize) -> impl Iterator<Item = [usize; 3]> {
    let side = degree + 1;
    (0..side.pow(3)).map(move |place| [place % side, place / side % side, place / side / side])
}
