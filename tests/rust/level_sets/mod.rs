//! Level sets of any order, against closed forms and the divergence theorem.

mod input;
mod properties;
mod shapes;

use tetrafreeq::{
    Background, CutGrid, IndexBase, Kind, Options, Rules, Side, Space, background_of_mesh,
    background_of_planes, cut_by_level_set, grid_rules, grid_surface_rules_with, grid_wall_rules,
    level_set_nodes, mesh_from_cells, mesh_from_polygons,
};

type Point = [f64; 3];
pub type Phi<'a> = &'a dyn Fn(Point) -> f64;

pub fn ball(centre: Point, radius: f64) -> impl Fn(Point) -> f64 {
    move |x| (0..3).map(|axis| (x[axis] - centre[axis]).powi(2)).sum::<f64>() - radius * radius
}

fn ticks(count: usize) -> Vec<f64> {
    (0..=count).map(|place| -1.0 + 2.0 * place as f64 / count as f64).collect()
}

/// [-1, 1] along each axis, in so many boxes.
pub fn boxes(count: usize, dimension: usize) -> Background {
    background_of_planes(&vec![&ticks(count)[..]; dimension]).unwrap()
}

fn lattice(count: usize, dimension: usize) -> Vec<Point> {
    let (ticks, side) = (ticks(count), count + 1);
    let at = |vertex: usize, axis| {
        if axis < dimension { ticks[vertex / side.pow(axis as u32) % side] } else { 0.0 }
    };
    (0..side.pow(dimension as u32)).map(|vertex| [0, 1, 2].map(|axis| at(vertex, axis))).collect()
}

/// The cells of the lattice, each split into cells whose corners have these bits for x, y and z.
fn meshed(vertices: &[Point], count: usize, dimension: usize, parts: &[&[usize]]) -> Background {
    let (mut offsets, mut corners) = (vec![0], Vec::new());
    for (cell, part) in
        (0..count.pow(dimension as u32)).flat_map(|cell| parts.iter().map(move |part| (cell, part)))
    {
        let step = |bits: usize, axis: u32| {
            (cell / count.pow(axis) % count + (bits >> axis & 1)) * (count + 1).pow(axis)
        };
        corners.extend(part.iter().map(|&bits| (0..3).map(|axis| step(bits, axis) as i64).sum::<i64>()));
        offsets.push(corners.len() as i64);
    }
    let flat: Vec<[f64; 2]> = vertices.iter().map(|&[x, y, _]| [x, y]).collect();
    let mesh = match dimension {
        2 => mesh_from_polygons(&flat[..], &offsets, &corners, IndexBase::Zero),
        _ => mesh_from_cells(vertices, &offsets, &corners, IndexBase::Zero),
    };
    background_of_mesh(&mesh.unwrap().view(), &Options::default()).unwrap()
}

/// The same boxes, split into Kuhn's simplices.
pub fn simplices(count: usize, dimension: usize) -> Background {
    let tetrahedra: [&[usize]; 6] =
        [&[0, 1, 3, 7], &[0, 2, 6, 7], &[0, 4, 5, 7], &[0, 5, 1, 7], &[0, 3, 2, 7], &[0, 6, 4, 7]];
    let triangles: [&[usize]; 2] = [&[0, 1, 3], &[0, 3, 2]];
    meshed(
        &lattice(count, dimension),
        count,
        dimension,
        if dimension == 2 { &triangles } else { &tetrahedra },
    )
}

fn hexahedra(vertices: &[Point], count: usize, dimension: usize) -> Background {
    meshed(vertices, count, dimension, &[&[0, 1, 3, 2, 4, 5, 7, 6][..1 << dimension]])
}

pub fn cut(background: &Background, order: u32, level_sets: &[Phi]) -> CutGrid {
    let nodes = level_set_nodes(background, order).unwrap().nodes;
    let values: Vec<Vec<f64>> =
        level_sets.iter().map(|phi| nodes.iter().map(|&node| phi(node)).collect()).collect();
    cut_by_level_set(
        &values.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        order,
        background,
        &Options::default(),
    )
    .unwrap()
}

pub fn options(space: Space, side: Side) -> Options {
    let mut options = Options::default();
    (options.space, options.side) = (space, side);
    options
}

/// Kahan's sum.
pub fn total(terms: impl IntoIterator<Item = f64>) -> f64 {
    let add = |(sum, lost): (f64, f64), term: f64| {
        (sum + (term + lost), (term + lost) - (sum + (term + lost) - sum))
    };
    terms.into_iter().fold((0.0, 0.0), add).0
}

fn sound<const SURFACE: bool>(rules: tetrafreeq::Result<Rules<SURFACE>>) -> Rules<SURFACE> {
    let rules = rules.unwrap();
    assert!(rules.failures.is_empty(), "{:?}", rules.failures[0]);
    assert!(rules.weights.iter().all(|&weight| weight > 0.0));
    rules
}

fn volume_rules(grid: &CutGrid, kind: Kind, degree: u32, options: &Options) -> Rules {
    sound(grid_rules(grid, .., kind, degree, true, options))
}

fn surface_rules(grid: &CutGrid, kind: Kind, degree: u32, space: Space) -> Rules<true> {
    sound(grid_surface_rules_with(grid, .., kind, &[], degree, &options(space, Side::Inside)))
}

/// The volume and the area, by dense rules of degree 0.
fn measures(grid: &CutGrid) -> [f64; 2] {
    let volume = volume_rules(grid, Kind::Dense, 0, &Options::default());
    [total(volume.weights), total(surface_rules(grid, Kind::Dense, 0, Space::Total).weights)]
}

/// In each cell, the two sides add up to the whole, and each side holds the divergence theorem.
#[track_caller]
fn assert_closed(grid: &CutGrid, kind: Kind, degree: u32, space: Space, tolerance: f64) {
    let (background, power) = (grid.background(), degree as i32);
    let (count, dimension) = (background.cell_count(), background.dimension());
    // The field is (f, f, f) about each cell's centre, and f is as high in degree as the space allows.
    let value_and_divergence = |cell: usize, node: Point| {
        let [low, high] = grid.cell_bounds(cell as i64).unwrap();
        let at = |axis: usize| (node[axis] - low[axis]) / (high[axis] - low[axis]) - 0.1 * axis as f64;
        let slope = |axis: usize| f64::from(power) / (high[axis] - low[axis]);
        if space == Space::Total {
            let mean = (0..dimension).map(at).sum::<f64>() / 2.0;
            return [
                mean.powi(power),
                (0..dimension).map(slope).sum::<f64>() / 2.0 * mean.powi((power - 1).max(0)),
            ];
        }
        let term = |axis: usize, own: usize| {
            if own == axis { slope(own) * at(own).powi((power - 1).max(0)) } else { at(own).powi(power) }
        };
        let derivative = |axis: usize| (0..dimension).map(|own| term(axis, own)).product::<f64>();
        [derivative(3), (0..dimension).map(derivative).sum()]
    };
    let sum_in = |rules: &Rules, cell: usize, which: usize| {
        let (nodes, weights) = rules.get(cell).unwrap();
        total(
            nodes.iter().zip(weights).map(|(&node, weight)| weight * value_and_divergence(cell, node)[which]),
        )
    };
    let flux = |rules: &Rules<true>, item: usize, cell: usize| {
        let (nodes, weights, normals) = rules.get(item).unwrap();
        let each = nodes.iter().zip(weights).zip(normals);
        total(each.map(|((&node, weight), normal)| {
            weight * value_and_divergence(cell, node)[0] * normal.iter().sum::<f64>()
        }))
    };
    let whole =
        volume_rules(&cut(background, 1, &[&|_| -1.0]), Kind::Dense, degree, &options(space, Side::Inside));
    let mut rest: Vec<f64> = (0..count).map(|cell| sum_in(&whole, cell, 0)).collect();
    let mut with_beyond = options(space, Side::Inside);
    with_beyond.beyond = true;
    let surface = sound(grid_surface_rules_with(grid, .., kind, &[], degree, &with_beyond));
    for side in [Side::Inside, Side::Outside] {
        let volume = volume_rules(grid, kind, degree, &options(space, side));
        let walls = sound(grid_wall_rules(grid, .., kind, degree, true, &options(space, side)));
        let mut defects: Vec<f64> = (0..count).map(|cell| -sum_in(&volume, cell, 1)).collect();
        for cell in 0..count {
            rest[cell] -= sum_in(&volume, cell, 0);
            if side == Side::Inside {
                defects[cell] += flux(&surface, cell, cell);
            }
        }
        for (node, &cell) in
            surface.beyond.iter().enumerate().filter(|(_, cell)| side == Side::Outside && **cell >= 0)
        {
            let value = value_and_divergence(cell as usize, surface.nodes[node])[0];
            defects[cell as usize] -=
                surface.weights[node] * value * surface.normals[node].iter().sum::<f64>();
        }
        for wall in 0..background.wall_count() {
            for (cell, sign) in grid.wall_cells(wall as i64).unwrap().into_iter().zip([1.0, -1.0]) {
                cell.into_iter()
                    .for_each(|cell| defects[cell as usize] += sign * flux(&walls, wall, cell as usize));
            }
        }
        let worst = defects.iter().enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap();
        assert!(worst.1.abs() < tolerance, "{side:?}: cell {} has a divergence of {:e}", worst.0, worst.1);
    }
    assert!(rest.iter().all(|rest| rest.abs() < tolerance), "the sides leave {rest:?}");
}
