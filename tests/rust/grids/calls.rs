//! Subsets, threads, progress and refusals.

use std::ops::ControlFlow;

use tetrafreeq::{
    CellState, IndexBase, Kind, Options, Polyhedron, Progress, Status, Workspace, cut_grid, grid_rules,
    grid_surface_rules,
};

use super::{around, cut, evenly, slices, surface_rules, tensor, total, volume_rules};
use crate::support::{Body, boxes, sphere};

#[test]
fn a_cell_has_the_same_bits_whatever_the_threads_and_the_subset() {
    let grid = cut(&sphere(300), &around(&sphere(300), 5));
    let mut threaded = tensor();
    threaded.threads = 3;
    let cells: Vec<i64> = (0..125).rev().step_by(3).chain([62, 62]).collect();
    for kind in [Kind::Default, Kind::Compact] {
        let (all, some) = (
            volume_rules(&grid, kind, 2, &tensor()),
            grid_rules(&grid, &cells, kind, 2, true, &threaded).unwrap(),
        );
        assert!(
            cells.iter().enumerate().all(|(position, &cell)| some.get(position) == all.get(cell as usize))
        );
    }
    let (all, some) =
        (surface_rules(&grid, 1, &tensor()), grid_surface_rules(&grid, 50..90, 1, &threaded).unwrap());
    assert!((0..40).all(|position| some.get(position) == all.get(50 + position)));
}

#[test]
fn a_quadrilateral_of_surface_gets_one_product_rule() {
    let corners = vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let body = Body::new(corners, &[vec![0, 2, 1], vec![0, 1, 3], vec![1, 2, 3], vec![2, 0, 3]], vec![]);
    let grid = cut(&body, &[vec![-1.0, 2.0], vec![-1.0, 2.0], vec![-1.0, 0.3, 2.0]]);
    let rules = surface_rules(&grid, 4, &tensor());
    // Each of three faces leaves a trapezoid and a triangle, and the base stays whole.
    assert_eq!(rules.weights.len(), 3 * 49 + 4 * 32);
    let term = |([x, y, z], weight): (&[f64; 3], &f64)| weight * (x * y * z).powi(4);
    let dirichlet = 3.0_f64.sqrt() * 24.0_f64.powi(3) / (1..=14).map(f64::from).product::<f64>();
    assert!((rules.nodes.iter().zip(&rules.weights).map(term).sum::<f64>() / dirichlet - 1.0).abs() < 1e-14);
}

#[test]
fn whole_cells_get_gauss_rules_or_none() {
    let grid =
        cut(&boxes(&[[[0.0; 3], [1.5, 1.0, 1.0]]]), &[evenly(0.0, 3.0, 3), vec![0.0, 1.0], vec![0.0, 1.0]]);
    assert_eq!(grid.states(), [CellState::Inside, CellState::Cut, CellState::Outside]);
    let mut options = tensor();
    options.axis_degrees = [None, Some(0), Some(5)];
    let rules = grid_rules(&grid, &[0, 0], Kind::Default, &[2, 1], true, &options).unwrap();
    assert_eq!(rules.offsets, [0, 6, 9]);
    assert!((rules.nodes[0][0] - 0.5).abs() - 12.0_f64.sqrt().recip() < 1e-16);
    let rules = grid_rules(&grid, .., Kind::Default, 2, false, &options).unwrap();
    assert!(rules.offsets[1] == 0 && (total(rules.weights) - 0.5).abs() < 1e-15);
}

#[test]
fn cells_are_numbered_from_the_solid_s_base() {
    let body = boxes(&[[[0.0; 3], [1.0; 3]]]);
    let [offsets, indices] =
        [&body.offsets, &body.indices].map(|list| list.iter().map(|k| k + 1).collect::<Vec<_>>());
    let solid = Polyhedron::new(&body.vertices, &offsets, &indices).with_index_base(IndexBase::One);
    let grid = cut_grid(&solid, [&[0.0, 1.0], &[0.0, 1.0], &[-1.0, 0.75, 2.0]], &tensor()).unwrap();
    assert!(grid.cells(CellState::Cut).eq([1, 2]));
    assert!((grid.fraction(2).unwrap() - 0.2).abs() < 1e-15);
    assert_eq!(grid.fraction(0).unwrap_err().status(), Status::BadIndex);
    let error = grid_rules(&grid, &[3], Kind::Default, 1, true, &tensor()).unwrap_err();
    assert!(
        error.status() == Status::BadIndex && error.message().contains("the grid has 2 cells"),
        "{error}"
    );
}

#[test]
fn bad_grids_are_refused_by_name() {
    let (body, good, many) = (sphere(20), [0.0, 1.0], evenly(0.0, 1.0, 1300));
    let refusals: [([&[f64]; 3], Status, &str); 5] = [
        ([&good, &[0.0, 1.0, 1.0], &good], Status::BadArgument, "along y must increase, but plane 2"),
        ([&good, &good, &[0.0]], Status::BadArgument, "at least 2 planes along z"),
        ([&[0.0, f64::NAN], &good, &good], Status::NotFinite, "plane 1 along x"),
        ([&[0.0, 1e200], &good, &good], Status::TooLarge, "plane 1 along x"),
        ([&many, &many, &many], Status::TooLarge, "1300 by 1300 by 1300"),
    ];
    for (planes, status, words) in refusals {
        let error = cut_grid(&body.polyhedron(), planes, &Options::default()).unwrap_err();
        assert!(error.status() == status && error.message().contains(words), "{error}");
    }
    let grid = cut(&body, &around(&body, 2));
    assert_eq!(grid_surface_rules(&grid, .., 11, &tensor()).unwrap_err().status(), Status::BadDegree);
    assert_eq!(grid_rules(&grid, .., Kind::Box, 1, true, &tensor()).unwrap_err().status(), Status::BadOption);
}

#[test]
fn every_call_can_be_cancelled() {
    let (body, options) = (sphere(200), Options::default());
    let (planes, workspace) = (around(&body, 6), &mut Workspace::new());
    let grid = cut(&body, &planes);
    let mut stop_midway =
        |done: f64| if done > 0.6 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let mut status = |call: usize| {
        let (progress, solid) = (&mut Progress::new(&mut stop_midway), &body.polyhedron());
        let outcome = match call {
            0 => workspace.cut_grid(solid, slices(&planes), &options, progress).map(drop),
            1 => workspace.grid_rules(&grid, .., Kind::Default, 1, true, &options, progress).map(drop),
            2 => workspace.grid_surface_rules(&grid, .., 1, &options, progress).map(drop),
            3 => workspace.level_set_solid(&[-1.0; 343], slices(&planes), progress).map(drop),
            _ => workspace.clip(solid, &[[1.0, 0.0, 0.0, 0.1]; 3], &options, progress).map(drop),
        };
        outcome.unwrap_err().status()
    };
    assert!((0..5).all(|call| status(call) == Status::Cancelled));
}
