//! Random level sets: the two sides add up, each cell holds the divergence theorem, and nodes are where they belong.

use fastrand::Rng;
use tetrafreeq::{CellState, polygon_space_size, space_size};

use super::*;

/// A polynomial of a total degree, whose surface passes through [-1, 1] along each axis.
fn polynomial(random: &mut Rng, degree: u32) -> impl Fn(Point) -> f64 + use<> {
    let mut affine = || [(); 4].map(|()| 2.0 * random.f64() - 1.0);
    let terms: Vec<(i32, [f64; 4])> =
        (1..=degree as i32).flat_map(|power| [power; 2]).map(|power| (power, affine())).collect();
    let (weights, [x, y, _, _]) = (affine(), affine());
    let sum = move |at: Point| {
        let term = |(place, (power, [a, b, c, d])): (usize, &(i32, [f64; 4]))| {
            weights[place % 4] * (a * at[0] + b * at[1] + c * at[2] + 0.3 * d).powi(*power)
                / f64::from(*power)
        };
        terms.iter().enumerate().map(term).sum::<f64>()
    };
    move |at| sum(at) - sum([x / 2.0, y / 2.0, 0.0])
}

pub fn check_polynomials(seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let (dimension, order, degree) =
        (2 + usize::from(random.u8(..3) > 0), random.u32(1..=4), random.u32(0..=3));
    let kind = [Kind::Dense, Kind::Default, Kind::Compact][random.usize(..3)];
    let is_split = random.bool();
    let background =
        if is_split { simplices(4 - dimension, dimension) } else { boxes(5 - dimension, dimension) };
    let space = if is_split || random.bool() { Space::Total } else { Space::Tensor };
    let level_sets: Vec<_> =
        (0..[1, 1, 2, 3][random.usize(..4)]).map(|_| polynomial(random, order)).collect();
    println!(
        "seed {seed}: {} of order {order} in {dimension}, split {is_split}, {kind:?} {space:?} {degree}",
        level_sets.len()
    );
    let grid = cut(&background, order, &level_sets.iter().map(|own| own as Phi).collect::<Vec<_>>());
    assert_closed(&grid, kind, degree, space, 2e-12);

    let highest = |node: &Point| level_sets.iter().map(|phi| phi(*node)).fold(f64::MIN, f64::max);
    for (side, sign) in [(Side::Inside, -1.0), (Side::Outside, 1.0)] {
        let own = options(space, side);
        let rules = volume_rules(&grid, kind, degree, &own);
        assert!(rules.nodes.iter().all(|node| sign * highest(node) > -1e-15));
        let most =
            if dimension == 2 { polygon_space_size(degree, &own) } else { space_size(degree, &own) }.unwrap();
        let mut sizes = grid.cells(CellState::Cut).map(|cell| rules.get(cell as usize).unwrap().1.len());
        assert!(kind == Kind::Dense || sizes.all(|size| size <= most));
    }
    let surface = surface_rules(&grid, kind, degree, space);
    for (node, &label) in surface.nodes.iter().zip(&surface.labels) {
        assert!(level_sets[label as usize](*node).abs() < 1e-13 && highest(node) < 1e-13);
    }
}

#[test]
fn random_polynomials_divide_each_cell() {
    (0..40).for_each(check_polynomials);
}

/// Such values give several parts, necks and tunnels within a cell.
pub fn check_values(seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let (dimension, order) = [(2, 10), (2, 5), (3, 1), (3, 2), (3, 3)][seed as usize % 5];
    let background = if random.bool() { simplices(1, dimension) } else { boxes(1, dimension) };
    println!("seed {seed}: order {order} in {dimension}, {} cells", background.cell_count());
    // A node has the same bits in each cell that has it.
    let value = |node: Point| {
        Rng::with_seed(node.iter().fold(seed, |hash, x| hash.rotate_left(21) ^ (x + 2.0).to_bits())).f64()
    };
    assert_closed(
        &cut(&background, order, &[&|node| value(node) - 0.5]),
        Kind::Dense,
        1,
        Space::Total,
        1e-11,
    );
}

#[test]
fn random_values_divide_each_cell() {
    (0..10).for_each(check_values);
}

#[test]
fn warped_cells_take_values_at_their_vertices() {
    for (seed, dimension) in [(1, 2), (2, 3)] {
        let (random, mut vertices) = (&mut Rng::with_seed(seed), lattice(3, dimension));
        for x in vertices.iter_mut().flat_map(|vertex| &mut vertex[..dimension]).filter(|x| x.abs() < 1.0) {
            *x += 0.2 * random.f64() - 0.1;
        }
        let background = hexahedra(&vertices, 3, dimension);
        let with =
            |values: Vec<f64>| cut_by_level_set(&[&values], 1, &background, &Options::default()).unwrap();
        assert_closed(
            &with(vertices.iter().map(|_| random.f64() - 0.2).collect()),
            Kind::Default,
            2,
            Space::Total,
            1e-13,
        );
        let [volume, area] = measures(&with(vertices.iter().map(|[x, y, _]| x + y - 1.0).collect()));
        let depth = dimension as f64 - 1.0;
        assert!((volume - 3.5 * depth).abs() < 1e-13 && (area - 2.0_f64.sqrt() * depth).abs() < 1e-13);
    }
    // This plane lies between the cones of a cell.
    let sheared: Vec<Point> = lattice(1, 3).into_iter().map(|[x, y, z]| [x, y, z + 0.25 * x]).collect();
    let grid = cut(&hexahedra(&sheared, 1, 3), 1, &[&|[x, y, _]| x - y]);
    assert!((measures(&grid)[1] - 32.0_f64.sqrt()).abs() < 1e-14);
    assert_closed(&grid, Kind::Default, 2, Space::Total, 1e-13);
}

#[test]
fn an_octree_has_boxes_of_any_order() {
    let at = |[x, y, z]: Point, size: f64| {
        [0, 1, 3, 2, 4, 5, 7, 6].map(|bits| {
            [(x, 1), (y, 2), (z, 4)].map(|(low, bit)| low + if bits & bit == 0 { 0.0 } else { size })
        })
    };
    let small =
        lattice(1, 3).into_iter().map(|[x, y, z]| at([0.25 + x / 4.0, 0.25 + y / 4.0, 0.25 + z / 4.0], 0.5));
    let (mut vertices, mut corners) = (Vec::<Point>::new(), Vec::new());
    for point in small.chain([at([-1.0, 0.0, 0.0], 1.0)]).flatten() {
        corners.push(vertices.iter().position(|own| *own == point).unwrap_or(vertices.len()) as i64);
        vertices.extend((!vertices.contains(&point)).then_some(point));
    }
    let offsets: Vec<i64> = (0..10).map(|cell| 8 * cell).collect();
    let mesh = mesh_from_cells(&vertices[..], &offsets, &corners, IndexBase::Zero).unwrap();
    let background = background_of_mesh(&mesh.view(), &Options::default()).unwrap();
    let grid = cut(&background, 3, &[&ball([0.05, 0.45, 0.52], 0.4)]);
    assert!((measures(&grid)[0] - 0.256 / 3.0 * std::f64::consts::PI).abs() < 1e-14);
    assert_closed(&grid, Kind::Default, 2, Space::Tensor, 1e-13);
    let values: Vec<f64> = vertices.iter().map(|[x, y, z]| x * y * z - 0.1 * z + y - 0.3).collect();
    assert_closed(
        &cut_by_level_set(&[&values], 1, &background, &Options::default()).unwrap(),
        Kind::Dense,
        2,
        Space::Total,
        1e-13,
    );
}
