//! Tangled cells fail, and flat ones among sound ones do not, in every call on cells.

use fastrand::Rng;
use tetrafreeq::{
    Failure, IndexBase, Kind, Mesh, OwnedMesh, Status, Subset, face_signs, mesh_from_cells, mesh_geometry,
    mesh_moments, mesh_refit_rules, mesh_rules,
};

use super::{assert_near, defaults, packed};
use crate::support::Point;
use crate::support::meshes::{self, hexahedra};

fn mesh_of(vertices: &[Point], cells: &[Vec<i64>]) -> OwnedMesh {
    let (offsets, items) = packed(cells);
    mesh_from_cells(tetrafreeq::Points::row_major(vertices), &offsets, &items, IndexBase::Zero).unwrap()
}

/// Boxes, or rectangles, between each of `xs` and the next.
fn bar(xs: &[f64], dimension: usize) -> OwnedMesh {
    let section = &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]][..2 * dimension - 2];
    let vertices: Vec<Point> =
        xs.iter().flat_map(|&x| section.iter().map(move |&[y, z]| [x, y, z])).collect();
    let corners: &[i64] = if dimension == 2 { &[0, 1, 3, 2] } else { &[0, 1, 2, 3, 4, 5, 6, 7] };
    let cell = |cell: usize| corners.iter().map(|corner| corner + (cell * section.len()) as i64).collect();
    mesh_of(&vertices, &(0..xs.len() - 1).map(cell).collect::<Vec<_>>())
}

/// The failures, on which all calls must agree. A cell that failed has no results.
fn failures(mesh: &Mesh, cells: Subset, threads: u32) -> Vec<Failure> {
    let mut options = defaults();
    options.threads = threads;
    let rules = mesh_rules(mesh, cells, Kind::Default, 2, &options).unwrap();
    let (signs, g) =
        (face_signs(mesh, cells, &options).unwrap(), mesh_geometry(mesh, cells, &options).unwrap());
    let moments = mesh_moments(mesh, cells, 0..0, 0, &options).unwrap();
    assert_eq!([&signs.failures, &g.cell_failures, &moments.cell_failures], [&rules.failures; 3]);
    assert_eq!(signs.signs, g.cell_signs);
    for &Failure { position, .. } in &rules.failures {
        assert_eq!(rules.offsets[position], rules.offsets[position + 1]);
        assert!(g.cell_volume[position].is_nan() && moments.cell_moments[position].is_nan());
        assert!(
            signs.signs[signs.offsets[position]..signs.offsets[position + 1]].iter().all(|&sign| sign == 0)
        );
    }
    rules.failures
}

fn numbers(failures: &[Failure]) -> Vec<i64> {
    failures.iter().map(|failure| failure.number).collect()
}

#[test]
fn a_cell_that_is_inside_out_fails_with_those_that_it_covers() {
    for dimension in [2, 3] {
        let mesh = bar(&[0.0, 1.0, 2.2, 2.0, 3.0, 4.0], dimension);
        let all = failures(&mesh.view(), Subset::All, 2);
        assert_eq!(numbers(&all), [1, 2, 3]);
        assert!(
            all[0].error.message().starts_with("cell 1: it and cell 2 overlap at face"),
            "{}",
            all[0].error
        );
        assert_eq!(all[0].error.status(), Status::SelfIntersection);
        assert_eq!(numbers(&failures(&mesh.view(), Subset::List(&[3, 0, 1, 3]), 1)), [3, 1, 3]);

        let before = mesh_rules(
            &bar(&[0.0, 1.0, 1.9, 2.0, 3.0, 4.0], dimension).view(),
            ..,
            Kind::Default,
            2,
            &defaults(),
        );
        let before = before.unwrap();
        let old = (&before.nodes[..], &before.weights[..], &before.offsets[..]);
        assert_eq!(mesh_refit_rules(&mesh.view(), .., 2, old, &defaults()).unwrap().failures, all);
    }
}

#[test]
fn tangles_depend_neither_on_the_subset_nor_on_how_faces_are_stored() {
    let random = &mut Rng::with_seed(1);
    let mut mesh = hexahedra(random, [4, 3, 3]);
    // A whole plane of vertices passes the next one.
    mesh.vertices.iter_mut().skip(1).step_by(5).for_each(|point| point[0] += 0.45);
    let mut copies = meshes::OwnedMesh { vertices: mesh.vertices.clone(), ..Default::default() };
    for cell in 0..mesh.cells.len() {
        let copy = |&face: &i64| {
            let mut corners = mesh.faces.get(face as usize).to_vec();
            corners.rotate_left(random.usize(..4));
            corners[..4 * random.usize(..2)].reverse();
            copies.faces.push(corners)
        };
        let faces: Vec<i64> = mesh.cells.get(cell).iter().map(copy).collect();
        copies.cells.push(faces);
    }
    for view in [mesh.view(), copies.view()] {
        let all = failures(&view, Subset::All, 3);
        assert!(numbers(&all).into_iter().eq((0..36).filter(|cell| cell % 4 < 3)));
        for cell in 0..36 {
            let own = all.iter().filter(|failure| failure.number == cell).map(|failure| &failure.error);
            assert!(failures(&view, Subset::List(&[cell]), 1).iter().map(|failure| &failure.error).eq(own));
        }
    }
}

#[test]
fn copies_of_a_cell_and_a_third_cell_at_a_face_are_no_tangle() {
    let vertices = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [0., 0., -1.], [0.1, 0.1, 2.]];
    let [above, again, below, higher] =
        [[0, 1, 2, 3], [3, 1, 0, 2], [0, 1, 2, 4], [0, 1, 2, 5]].map(Vec::from);
    for cells in [vec![above.clone(), again], vec![above, below, higher]] {
        let mesh = mesh_of(&vertices, &cells);
        assert_eq!(failures(&mesh.view(), Subset::All, 1), []);
        assert_eq!(failures(&mesh.view(), Subset::List(&[0]), 1), []);
    }
}

#[test]
fn flat_cells_integrate_to_zero_and_keep_their_neighbors() {
    for dimension in [2, 3] {
        let mesh = bar(&[0.0, 1.0, 1.0, 3.0], dimension);
        assert_eq!(failures(&mesh.view(), Subset::All, 1), []);
        assert_eq!(failures(&mesh.view(), Subset::List(&[1]), 1), []);
        let g = mesh_geometry(&mesh.view(), .., &defaults()).unwrap();
        assert_eq!((g.cell_volume[1], g.cell_centroid[1][0], g.cell_centroid[1][1]), (0.0, 1.0, 0.5));
        assert_near(g.cell_diameter[1], (dimension as f64 - 1.0).sqrt(), 1.0);
        let outer = g.face_area.iter().zip(&g.face_neighbors).filter(|(_, cells)| cells.contains(&-1));
        assert_near(outer.map(|(area, _)| area).sum(), if dimension == 2 { 8.0 } else { 14.0 }, 14.0);
        assert_eq!(
            mesh_moments(&mesh.view(), 1..2, 0..0, 1, &defaults()).unwrap().cell_moments,
            vec![0.0; dimension + 1]
        );
    }
    // Collapsed to a point, an edge and a face of the sound cell.
    let vertices = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 6.]];
    let mesh = mesh_of(&vertices, &[[1; 4], [0, 1, 1, 0], [0, 1, 2, 2], [0, 1, 2, 3]].map(Vec::from));
    assert_eq!(failures(&mesh.view(), Subset::All, 1), []);
    assert_near(
        mesh_rules(&mesh.view(), .., Kind::Compact, 2, &defaults()).unwrap().weights.iter().sum(),
        1.0,
        1.0,
    );
    let g = mesh_geometry(&mesh.view(), .., &defaults()).unwrap();
    assert_eq!(g.face_neighbors.iter().filter(|cells| cells.contains(&3) && cells.contains(&-1)).count(), 4);
}

/// Each call must find a cell that is not flat. If it looked from the start, these would load a billion cells.
#[test]
fn a_long_run_of_flat_cells_can_be_streamed() {
    let xs: Vec<f64> = (-30_000..30_000).map(|x| f64::from(x.max(0))).collect();
    let (mesh, start) = (bar(&xs, 2), std::time::Instant::now());
    for cell in 0..30_000 {
        let rules = mesh_rules(&mesh.view(), cell..cell + 1, Kind::Default, 0, &defaults()).unwrap();
        assert_eq!((rules.negligible, rules.failures), (vec![0], vec![]));
        assert!(start.elapsed().as_secs() < 60);
    }
    // A single sound cell is found wherever it is.
    for count in 1..10 {
        for sound in 0..count {
            let xs: Vec<f64> = (0..=count).map(|at| f64::from(at > sound)).collect();
            assert_eq!(failures(&bar(&xs, 2).view(), Subset::List(&[(sound + 1) % count]), 1), []);
        }
    }
}

#[test]
fn a_small_subset_of_a_large_mesh_is_checked_within_itself() {
    let mut xs: Vec<f64> = (0..1000).map(f64::from).collect();
    xs[500] = 501.5;
    let mesh = bar(&xs, 3);
    assert_eq!(numbers(&failures(&mesh.view(), (500..503).into(), 1)), [500, 501]);
    assert_eq!(numbers(&failures(&mesh.view(), (400..500).into(), 1)), [499]);
}

#[test]
fn a_mesh_of_flat_cells_alone_fails_and_names_the_other_reading() {
    let mesh = mesh_of(&[[0., 0., 1.], [1., 0., 1.], [1., 1., 1.], [0., 1., 1.]], &[vec![0, 1, 2, 3]]);
    let [Failure { error, .. }] = &failures(&mesh.view(), Subset::All, 1)[..] else {
        panic!("it should fail")
    };
    assert!(error.status() == Status::NoVolume && error.message().contains("quadrilaterals"), "{error}");
}
