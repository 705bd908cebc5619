//! All of the surface reaches a solver, in cells that have volume nodes.

use tetrafreeq::{CellState, Kind, Options, Polyhedron, clip, cut_grid, grid_surface_rules};

use super::{Planes, cut, evenly, slices, surface_rules, tensor, total, volume_rules};
use crate::support::{Body, boxes};

/// The area in each cell, which must have volume nodes if it has any.
#[track_caller]
fn areas(body: &Body, planes: &Planes) -> Vec<f64> {
    let grid = cut(body, planes);
    let (inner, outer) =
        (volume_rules(&grid, Kind::Default, 2, &tensor()), surface_rules(&grid, 1, &tensor()));
    let areas: Vec<f64> =
        outer.offsets.windows(2).map(|span| total(outer.weights[span[0]..span[1]].to_vec())).collect();
    assert!(grid.surface_cells().all(|cell| !inner.get(cell as usize).unwrap().1.is_empty()));
    assert!(
        grid.surface_cells().eq((0..).zip(&areas).filter(|(_, area)| **area > 0.0).map(|(cell, _)| cell))
    );
    areas
}

fn unit() -> Vec<f64> {
    vec![0.0, 1.0]
}

#[test]
fn planes_that_were_summed_lose_no_face() {
    for (step, count) in
        [0.1, 0.05, 0.01, 0.3].into_iter().flat_map(|step| [10, 37, 60, 141].map(|n| (step, n)))
    {
        let length = (step * f64::from(count) * 100.0).round() / 100.0;
        for spare in 0..2 {
            let along = (0..=count + spare).scan(-step, |x: &mut f64, _| {
                *x += step;
                Some(*x)
            });
            let found =
                total(areas(&boxes(&[[[0.0; 3], [length, 1.0, 1.0]]]), &[along.collect(), unit(), unit()]));
            assert!((found / (4.0 * length + 2.0) - 1.0).abs() < 1e-13, "{count} of {step}: {found}");
        }
    }
}

#[test]
fn a_face_along_the_box_is_kept_and_one_that_crosses_it_is_cut() {
    let planes = [(); 3].map(|()| evenly(0.1, 0.7, 2));
    let single = boxes(&[[[0.1; 3], [0.7; 3]]]).in_single_precision();
    assert!((total(areas(&single, &planes)) / (6.0 * 0.36) - 1.0).abs() < 1e-6);
    for (beyond, faces) in [(5e-7, 6.0), (7e-7, 5.0), (0.5, 5.0)] {
        let found = total(areas(&boxes(&[[[0.1; 3], [0.7, 0.7 + beyond, 0.7]]]), &planes));
        assert!((found - faces * 0.36).abs() < 1e-14, "{beyond:e}: {found}");
    }
    // A neighbour's face belongs to the neighbour.
    assert_eq!(total(areas(&boxes(&[[[0.7 + 1e-9, 0.1, 0.1], [1.0; 3]]]), &planes)), 0.0);

    let mut tilted = boxes(&[[[0.1; 3], [0.7; 3]]]);
    (tilted.vertices[0][2], tilted.vertices[3][2]) = (0.1 - 2e-9, 0.1 + 1e-9);
    assert!((total(areas(&tilted, &planes)) - 6.0 * 0.36).abs() < 1e-8);
}

/// The last cell has a film on each of two walls.
#[test]
fn a_film_gives_its_surface_to_the_cell_behind_it() {
    let edge = 1.0 + 6.0 * f64::EPSILON;
    let ell = [[0.0, 0.0], [2.0, 0.0], [2.0, edge], [edge, edge], [edge, 2.0], [0.0, 2.0]];
    let (body, planes) =
        (crate::support::prism(&ell, 1.0), [evenly(0.0, 2.0, 2), evenly(0.0, 2.0, 2), unit()]);
    for (found, area) in areas(&body, &planes).into_iter().zip([4.0, 5.0, 5.0, 0.0]) {
        assert!((found - area).abs() < 1e-13, "{found} for {area}");
    }
    let grid = cut(&body, &planes);
    let alone = grid_surface_rules(&grid, &[2], 1, &tensor()).unwrap();
    assert_eq!(alone.get(0), surface_rules(&grid, 1, &tensor()).get(2));
}

#[test]
fn a_cell_between_two_planes_that_were_meant_as_one_owns_nothing() {
    let along = vec![0.0, 0.3, 0.3_f64.next_up(), 1.0];
    let found = areas(&boxes(&[[[0.0; 3], [1.0; 3]]]), &[along, unit(), unit()]);
    assert!(found[1] == 0.0 && (total(found) - 6.0).abs() < 1e-14);
}

#[test]
fn a_cell_that_only_a_contact_passes_through_is_whole() {
    let body = boxes(&[[[0.0; 3], [1.5, 3.0, 3.0]], [[1.5, 0.5, 0.5], [3.0, 2.5, 2.5]]]);
    let planes = [(); 3].map(|()| evenly(0.0, 3.0, 3));
    assert_eq!(cut(&body, &planes).states()[13], CellState::Inside);
    assert!((total(areas(&body, &planes)) - 48.0).abs() < 1e-13);
}

#[test]
fn an_empty_solid_leaves_all_cells_outside() {
    let (vertices, planes): ([[f64; 3]; 0], _) = ([], [unit(), unit(), evenly(0.0, 1.0, 2)]);
    let empty = Polyhedron::new(&vertices, &[0], &[]);
    let grid = cut_grid(&empty, slices(&planes), &Options::default()).unwrap();
    assert_eq!(grid.states(), [CellState::Outside; 2]);
    assert!(volume_rules(&grid, Kind::Default, 2, &tensor()).weights.is_empty());
    assert!(surface_rules(&grid, 2, &tensor()).weights.is_empty());
    assert_eq!(clip(&empty, &[[1.0; 4]], &Options::default()), Ok(None));
}
