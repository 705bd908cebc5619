//! No piece is too small for a rule that is exact relative to its own volume.

use tetrafreeq::{CellState, Kind, Options, cut_grid, level_set_solid};

use super::{Planes, cut, integral, monomial, slices, tensor, tensor_exponents, volume_rules};
use crate::support::{Body, Point, boxes};

fn one_cell(from: f64) -> Planes {
    [(); 3].map(|()| vec![from, from + 1.0])
}

/// A large tetrahedron, of which the cell at `from` has the corner x + y + z < 3 from + side.
fn with_chip(from: f64, side: f64) -> Body {
    let (low, high) = (from - 1.0, from + 2.0 + side);
    let vertices = vec![[low; 3], [high, low, low], [low, high, low], [low, low, high]];
    Body::new(vertices, &[vec![0, 2, 1], vec![0, 1, 3], vec![0, 3, 2], vec![1, 2, 3]], vec![])
}

#[test]
fn a_chip_of_a_corner() {
    let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
    for (from, side) in [(0.0, 0.5), (1.0, 2.0_f64.powi(-16)), (-5.0, 2.0_f64.powi(-30))] {
        let grid = cut(&with_chip(from, side), &one_cell(from));
        assert!((grid.fraction(0).unwrap() * 6.0 / side.powi(3) - 1.0).abs() < 1e-14);
        for (kind, degree) in [(Kind::Default, 2), (Kind::Compact, 2), (Kind::Default, 4)] {
            let rules = volume_rules(&grid, kind, degree, &tensor());
            let local = |node: Point| node.map(|x| (x - from) / side);
            assert!(rules.nodes.iter().all(|&node| local(node).iter().sum::<f64>() < 1.0));
            // Nodes that move are rounded afterwards, while fixed ones let their weights make up for it.
            let moved = if kind == Kind::Compact { 8.0 * f64::EPSILON * from.abs() / side } else { 0.0 };
            for powers in tensor_exponents(degree as usize) {
                let exact = powers.map(factorial).iter().product::<f64>()
                    / factorial(powers.iter().sum::<usize>() + 3);
                let found = integral(&rules.nodes, &rules.weights, |node| monomial(local(node), powers));
                assert!((found / side.powi(3) - exact).abs() < 1e-14 + moved, "{side:e}, {powers:?}");
            }
        }
    }
}

#[test]
fn a_film_on_a_wall() {
    for (from, thickness) in [(0.0, 1e-15), (1.0, 1e-12), (1.0, 1e-14)] {
        let grid = cut(&boxes(&[[[from - 1.0, -1.0, -1.0], [from + thickness, 0.5, 1.0]]]), &{
            let mut planes = one_cell(0.0);
            planes[0] = vec![from, from + 1.0];
            planes
        });
        let thickness = (from + thickness) - from;
        for options in [tensor(), Options::default()] {
            let rules = volume_rules(&grid, Kind::Default, 2, &options);
            let found = integral(&rules.nodes, &rules.weights, |[x, y, _]| (x - from) / thickness * y);
            assert!((found / thickness - 1.0 / 16.0).abs() < 1e-14, "{thickness:e}");
        }
    }
}

#[test]
fn specks_in_opposite_corners() {
    let side = 2.0_f64.powi(-17);
    let body = boxes(&[[[-1.0; 3], [side; 3]], [[1.0 - side; 3], [2.0; 3]]]);
    let rules = volume_rules(&cut(&body, &one_cell(0.0)), Kind::Default, 2, &tensor());
    assert!(
        rules
            .nodes
            .iter()
            .all(|&node| node.iter().all(|&x| x < side) || node.iter().all(|&x| x > 1.0 - side))
    );
    for powers in tensor_exponents(2) {
        let mean = |from: f64| {
            let center = from + side / 2.0;
            powers
                .map(|power| [1.0, center, center * center + side * side / 12.0][power])
                .iter()
                .product::<f64>()
        };
        let found = integral(&rules.nodes, &rules.weights, |node| monomial(node, powers)) / side.powi(3);
        assert!((found - mean(0.0) - mean(1.0 - side)).abs() < 1e-13, "{powers:?}");
    }
}

#[test]
fn a_piece_within_rounding_of_nothing_is_no_failure() {
    let grid = cut(&with_chip(1.0, 4.0 * f64::EPSILON), &one_cell(1.0));
    assert_eq!(grid.states(), [CellState::Cut]);
    let rules = volume_rules(&grid, Kind::Default, 2, &tensor());
    assert_eq!((rules.negligible, rules.weights), (vec![0], vec![]));
    assert_eq!(cut(&with_chip(1.0, 0.0), &one_cell(1.0)).states(), [CellState::Outside]);
}

/// Each of three corners lies in two of the six tetrahedra, and keeps the cube of its share of their edges.
#[test]
fn specks_on_common_walls_have_their_volume_and_are_no_failure() {
    let planes = [vec![0.8, 0.9], vec![0.9, 1.0], vec![0.6, 0.7]];
    for depth in [1e-8, 3e-8, 1e-7, 1e-6] {
        let values = [1.0, 1.0, 1.0, -2.0 * depth, 1.0, -3.0 * depth, -4.0 * depth, 1.0];
        let solid = level_set_solid(&values, slices(&planes)).unwrap().unwrap();
        let grid = cut_grid(&solid.polyhedron(), slices(&planes), &Options::default()).unwrap();
        let share = 99.0 * depth.powi(3) / 3.0;
        assert!((grid.fraction(0).unwrap() / share - 1.0).abs() < 1e-4, "{depth:e}");
        let found: f64 = volume_rules(&grid, Kind::Default, 2, &Options::default()).weights.iter().sum();
        assert!(found == 0.0 || (found / 1e-3 / share - 1.0).abs() < 1e-4, "{depth:e}: {found:e}");
    }
}
