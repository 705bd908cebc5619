//! Rules on all the cells and faces of a mesh.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::thread;

use fastrand::Rng;
use tetrafreeq::{
    IndexBase, Kind, Mesh, MeshRules, Options, Points, Progress, Result, Status, Subset, Workspace, box_rule,
    compact_rule, face_rules, face_signs, mesh_rules, rule,
};

use crate::support::meshes::{OwnedMesh, agglomerated, brick_prisms, hexahedra};
use crate::support::{Point, exponents, sphere};

const KINDS: [Kind; 3] = [Kind::Default, Kind::Compact, Kind::Box];

fn on_threads(threads: u32) -> Options {
    let mut options = Options::default();
    options.threads = threads;
    options
}

fn cube_meshes() -> [OwnedMesh; 3] {
    let random = &mut Rng::with_seed(6);
    let fine = hexahedra(random, [3, 4, 3]);
    [hexahedra(random, [4, 3, 3]), brick_prisms(random, [7, 4, 2]), agglomerated(random, fine, 5)]
}

fn monomial(point: Point, powers: [usize; 3]) -> f64 {
    (0..3).map(|axis| point[axis].powi(powers[axis] as i32)).product()
}

fn sum(nodes: &[Point], weights: &[f64], powers: [usize; 3]) -> f64 {
    nodes.iter().zip(weights).map(|(&node, weight)| weight * monomial(node, powers)).sum()
}

fn with_callback(
    mesh: &OwnedMesh,
    degree: u32,
    threads: u32,
    mut callback: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<MeshRules> {
    let progress = &mut Progress::new(&mut callback);
    Workspace::new().mesh_rules(&mesh.view(), .., Kind::Default, degree, &on_threads(threads), progress)
}

#[test]
fn integrals_add_up_to_those_of_the_cube() {
    for (mesh, kind) in cube_meshes().iter().flat_map(|mesh| KINDS.map(|kind| (mesh, kind))) {
        let mut workspace = Workspace::new();
        let rules =
            workspace.mesh_rules(&mesh.view(), .., kind, 3, &on_threads(2), &mut Progress::none()).unwrap();
        assert_eq!(rules.failures, []);
        assert!((workspace.report().volume - 1.0).abs() < 1e-14);
        assert!(kind == Kind::Box || rules.weights.iter().all(|&weight| weight > 0.0));
        for powers in exponents(3) {
            let exact: f64 = powers.iter().map(|&power| 1.0 / (power + 1) as f64).product();
            assert!((sum(&rules.nodes, &rules.weights, powers) - exact).abs() < 2e-14, "{kind:?} {powers:?}");
        }
    }
}

#[test]
fn the_divergence_theorem_holds_cell_by_cell() {
    for mesh in cube_meshes() {
        let (view, options) = (mesh.view(), on_threads(2));
        let cells = mesh_rules(&view, .., Kind::Default, 3, &options).unwrap();
        let (faces, signs) =
            (face_rules(&view, .., 4, &options).unwrap(), face_signs(&view, .., &options).unwrap());
        assert!(faces.weights.iter().all(|&weight| weight > 0.0));
        assert!(faces.normals.iter().all(|&[x, y, z]| (x * x + y * y + z * z - 1.0).abs() < 1e-15));
        for cell in 0..view.cell_count() {
            let (nodes, weights) = cells.get(cell).unwrap();
            for (powers, axis) in
                exponents(3).into_iter().flat_map(|powers| [0, 1, 2].map(|axis| (powers, axis)))
            {
                let mut raised = powers;
                raised[axis] += 1;
                let mut flux = 0.0;
                for (&face, &sign) in mesh.cells.get(cell).iter().zip(signs.get(cell).unwrap()) {
                    let (nodes, weights, normals) = faces.get(face as usize).unwrap();
                    let along: Vec<f64> =
                        weights.iter().zip(normals).map(|(weight, normal)| weight * normal[axis]).collect();
                    flux += f64::from(sign) * sum(nodes, &along, raised);
                }
                let inside = raised[axis] as f64 * sum(nodes, weights, powers);
                assert!((flux - inside).abs() < 2e-15, "cell {cell}, {powers:?}: {flux} and {inside}");
            }
        }
    }
}

#[test]
fn neighbours_have_opposite_signs_and_planar_faces_few_nodes() {
    let mesh = brick_prisms(&mut Rng::with_seed(1), [6, 4, 3]);
    let signs = face_signs(&mesh.view(), .., &Options::default()).unwrap();
    let mut seen = vec![vec![]; mesh.faces.len()];
    mesh.cells.items.iter().zip(&signs.signs).for_each(|(&face, &sign)| seen[face as usize].push(sign));
    assert!(seen.iter().all(|signs| matches!(signs[..], [1] | [-1] | [1, -1] | [-1, 1])));

    let faces = face_rules(&mesh.view(), .., 4, &Options::default()).unwrap();
    assert!(faces.offsets.windows(2).all(|ends| (1..=15).contains(&(ends[1] - ends[0]))));
}

#[test]
fn a_cell_has_the_bits_of_the_single_call() {
    let random = &mut Rng::with_seed(2);
    for (mesh, kind) in cube_meshes().iter().flat_map(|mesh| KINDS.map(|kind| (mesh, kind))) {
        let (view, count) = (mesh.view(), mesh.cells.len());
        let list: Vec<i64> = (0..16).map(|_| random.i64(0..count as i64)).collect();
        let degrees: Vec<u32> = list.iter().map(|_| random.u32(0..5)).collect();
        let rules = mesh_rules(&view, &list, kind, &degrees, &on_threads(3)).unwrap();
        let single = match kind {
            Kind::Default => rule,
            Kind::Compact => compact_rule,
            _ => box_rule,
        };
        for (position, (&cell, &degree)) in list.iter().zip(&degrees).enumerate() {
            let alone =
                single(&mesh.detached(cell as usize).polyhedron(), degree, &Options::default()).unwrap();
            assert_eq!(
                rules.get(position).unwrap(),
                (&alone.nodes[..], &alone.weights[..]),
                "{kind:?}, cell {cell}"
            );
            assert_eq!(single(&view.cell(cell).unwrap(), degree, &Options::default()).unwrap(), alone);
        }
    }
}

#[test]
fn threads_and_partitions_change_nothing() {
    let mesh = hexahedra(&mut Rng::with_seed(3), [10, 9, 8]);
    let view = mesh.view();
    let all = |threads| {
        let options = &on_threads(threads);
        let rules = mesh_rules(&view, .., Kind::Default, 2, options).unwrap();
        (rules, face_rules(&view, .., 2, options).unwrap(), face_signs(&view, .., options).unwrap())
    };
    let reference = all(1);
    for threads in [0, 2, 7] {
        assert!(all(threads) == reference, "{threads} threads");
    }
    let part = |range| mesh_rules(&view, range, Kind::Default, 2, &on_threads(u32::MAX)).unwrap().weights;
    assert!([0..1, 1..1, 1..30].map(part).concat() == reference.0.weights[..reference.0.offsets[30]]);
}

/// The first cell is slow, and the others' results are more than may wait for it.
#[test]
fn a_slow_cell_keeps_its_place() {
    let mut mesh = hexahedra(&mut Rng::with_seed(4), [1, 1, 1]);
    let mut list = vec![0; 1500];
    list[0] = mesh.add(&sphere(20_000));
    let run = |threads| mesh_rules(&mesh.view(), &list, Kind::Box, 10, &on_threads(threads)).unwrap();
    assert!(run(2) == run(1));
}

#[test]
fn bases_layouts_and_signed_faces_change_nothing() {
    let random = &mut Rng::with_seed(5);
    let mesh = brick_prisms(random, [4, 2, 2]);
    let from_one = |numbers: &[i64]| numbers.iter().map(|number| number + 1).collect::<Vec<_>>();
    let [face_offsets, corners, cell_offsets, mut cell_faces] =
        [&mesh.faces.offsets, &mesh.faces.items, &mesh.cells.offsets, &mesh.cells.items]
            .map(|list| from_one(list));
    cell_faces.iter_mut().filter(|_| random.bool()).for_each(|face| *face = -*face);
    let columns: Vec<f64> =
        (0..3).flat_map(|axis| mesh.vertices.iter().map(move |vertex| vertex[axis])).collect();
    let other =
        Mesh::new(Points::column_major(&columns), &face_offsets, &corners, &cell_offsets, &cell_faces)
            .with_index_base(IndexBase::One);

    let (view, options) = (mesh.view(), &Options::default());
    assert_eq!(
        mesh_rules(&other, 3..8, Kind::Default, 2, options),
        mesh_rules(&view, 2..7, Kind::Default, 2, options)
    );
    assert_eq!(face_rules(&other, &[5, 1], 2, options), face_rules(&view, &[4, 0], 2, options));
    assert_eq!(face_signs(&other, .., options), face_signs(&view, .., options));
}

#[test]
fn bad_cells_do_not_stop_the_others() {
    let mut mesh = hexahedra(&mut Rng::with_seed(7), [2, 2, 2]);
    let good = mesh_rules(&mesh.view(), .., Kind::Default, 2, &Options::default()).unwrap();
    let faces = mesh.cells.get(0).to_vec();
    mesh.vertices.push([f64::NAN; 3]);
    let not_finite = mesh.faces.push([0, 1, 27]);
    let bad = [
        (mesh.cells.push([]), Status::NoVolume),
        (mesh.cells.push(faces[1..].to_vec()), Status::OpenSurface),
        (mesh.cells.push([faces[0]]), Status::NoVolume),
        (mesh.cells.push([0, 1, 2, i64::MIN]), Status::BadIndex),
        (mesh.cells.push([0, 1, 2, not_finite]), Status::NotFinite),
    ];
    let list: Vec<i64> = bad.iter().zip(0..).flat_map(|(&(bad, _), good)| [bad, good]).collect();
    let rules = mesh_rules(&mesh.view(), &list, Kind::Default, 2, &on_threads(2)).unwrap();
    let signs = face_signs(&mesh.view(), &list, &on_threads(2)).unwrap();
    assert_eq!((rules.failures.len(), &signs.failures), (bad.len(), &rules.failures));
    for (pair, (failure, (cell, status))) in rules.failures.iter().zip(bad).enumerate() {
        assert_eq!((failure.position, failure.number, failure.error.status()), (2 * pair, cell, status));
        assert!(failure.error.message().starts_with(&format!("cell {cell}: ")));
        assert_eq!(rules.get(2 * pair), Err(failure.error.clone()));
        assert_eq!(rules.offsets[2 * pair], rules.offsets[2 * pair + 1]);
        assert_eq!(rules.get(2 * pair + 1), good.get(pair));
        assert_eq!(
            signs.signs[signs.offsets[2 * pair]..signs.offsets[2 * pair + 1]],
            vec![0; mesh.cells.get(cell as usize).len()]
        );
    }
    assert_eq!(rules.get(list.len()).unwrap_err().status(), Status::BadIndex);
}

#[test]
fn a_face_of_no_area_is_no_failure() {
    let mut mesh = hexahedra(&mut Rng::with_seed(8), [1, 1, 1]);
    let flat = [mesh.faces.push([0, 1, 1, 0]), mesh.faces.push([2, 2, 2]), mesh.faces.push([])];
    let bad = mesh.faces.push([0, 1, 99]);
    let faces = face_rules(&mesh.view(), .., 2, &Options::default()).unwrap();
    assert!(flat.iter().all(|&face| faces.get(face as usize).unwrap().0.is_empty()));
    assert_eq!(
        faces.failures.iter().map(|failure| (failure.number, failure.error.status())).collect::<Vec<_>>(),
        [(bad, Status::BadIndex)]
    );

    let cell = mesh.cells.push((0..6).chain(flat));
    let signs = face_signs(&mesh.view(), &[cell], &Options::default()).unwrap();
    assert_eq!(signs.signs.iter().map(|sign| sign.abs()).collect::<Vec<_>>(), [1, 1, 1, 1, 1, 1, 0, 0, 0]);
}

#[test]
fn a_subset_reads_nothing_else() {
    let mut mesh = hexahedra(&mut Rng::with_seed(9), [3, 3, 3]);
    let before = mesh_rules(&mesh.view(), 0..1, Kind::Default, 2, &Options::default()).unwrap();
    mesh.vertices[32..].fill([f64::NAN; 3]);
    mesh.cells.offsets[2..].fill(-5);
    mesh.faces.offsets[100..].fill(i64::MAX);
    assert_eq!(mesh_rules(&mesh.view(), 0..1, Kind::Default, 2, &Options::default()).unwrap(), before);
    let rules = mesh_rules(&mesh.view(), 0..2, Kind::Default, 2, &Options::default()).unwrap();
    assert_eq!(rules.get(1).unwrap_err().status(), Status::BadIndex);
    assert_eq!(face_signs(&mesh.view(), 0..2, &Options::default()).unwrap_err().status(), Status::BadIndex);
}

#[test]
fn faults_of_the_whole_call_are_errors() {
    let mesh = hexahedra(&mut Rng::with_seed(10), [3, 1, 1]);
    let refusal = |cells: Subset, degrees: &[u32], options: &Options| {
        let error = mesh_rules(&mesh.view(), cells, Kind::Default, degrees, options).unwrap_err();
        (error.status(), error.message().to_owned())
    };
    let mut options = Options::default();
    assert_eq!(refusal((2..4).into(), &[1, 1], &options).0, Status::BadIndex);
    assert_eq!(refusal((i64::MIN..i64::MAX).into(), &[], &options).0, Status::BadIndex);
    assert_eq!(refusal(Subset::List(&[0, -1]), &[1, 1], &options).0, Status::BadIndex);
    assert_eq!(refusal(Subset::All, &[1, 1], &options).0, Status::BadArgument);
    let (status, message) = refusal(Subset::List(&[0, 2]), &[1, 21], &options);
    assert!(status == Status::BadDegree && message.starts_with("cell 2: "), "{message}");
    options.effort = 0;
    assert_eq!(refusal(Subset::All, &[1, 1, 1], &options).0, Status::BadOption);
    assert_eq!(mesh.view().cell(3).unwrap_err().status(), Status::BadIndex);
}

#[test]
fn progress_rises_from_zero_to_one_on_the_calling_thread() {
    let random = &mut Rng::with_seed(11);
    let caller = thread::current().id();
    for (counts, degree, threads) in [([8, 8, 8], 1, 1), ([8, 8, 8], 1, 4), ([1, 1, 1], 8, 2)] {
        let mut heard = vec![];
        with_callback(&hexahedra(random, counts), degree, threads, |done| {
            assert_eq!(thread::current().id(), caller);
            heard.push(done);
            ControlFlow::Continue(())
        })
        .unwrap();
        assert!(heard.is_sorted() && heard[0] == 0.0 && heard[heard.len() - 1] == 1.0);
        assert!(threads == 4 || heard.iter().any(|&done| 0.0 < done && done < 1.0));
    }
}

/// To finish this mesh would take many minutes.
#[test]
fn cancelling_stops_every_thread_within_its_cell() {
    let mesh = hexahedra(&mut Rng::with_seed(12), [10, 10, 10]);
    for threads in [1, 3] {
        let mut calls = 0;
        let outcome = with_callback(&mesh, 20, threads, |done| {
            calls += 1;
            assert!(done < 0.002);
            if calls == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!((outcome.unwrap_err().status(), calls), (Status::Cancelled, 2));
    }
}

#[test]
fn a_panic_of_the_callback_is_the_callers() {
    let mesh = hexahedra(&mut Rng::with_seed(13), [4, 4, 4]);
    for threads in [1, 2] {
        let callback =
            |done| if done > 0.0 { panic::resume_unwind(Box::new(42)) } else { ControlFlow::Continue(()) };
        let payload =
            panic::catch_unwind(AssertUnwindSafe(|| with_callback(&mesh, 2, threads, callback))).unwrap_err();
        assert_eq!(payload.downcast_ref(), Some(&42));
    }
}
