//! Rules on meshes in tensor-product spaces, after a move, and on cells that need mending.

use fastrand::Rng;
use tetrafreeq::{
    Kind, Space, Status, face_rules, face_signs, mesh_geometry, mesh_refit_rules, mesh_rules, refit_rule,
    validate,
};

use super::{assert_near, assert_refused, defaults};
use crate::support::meshes::hexahedra;
use crate::support::{Point, Vector, random_rotation};

fn sum(nodes: &[Point], weights: &[f64], integrand: impl Fn(Point) -> f64) -> f64 {
    nodes.iter().zip(weights).map(|(&node, weight)| weight * integrand(node)).sum()
}

#[test]
fn tensor_product_rules_on_cells_and_faces_obey_the_divergence_theorem() {
    let (mesh, mut options) = (hexahedra(&mut Rng::with_seed(1), [3, 2, 2]), defaults());
    (options.space, options.axis_degrees) = (Space::Tensor, [Some(3), None, Some(1)]);
    let cells = mesh_rules(&mesh.view(), .., Kind::Default, 2, &options).unwrap();
    let (faces, signs) =
        (face_rules(&mesh.view(), .., 2, &options).unwrap(), face_signs(&mesh.view(), .., &options).unwrap());
    assert_near(sum(&cells.nodes, &cells.weights, |[x, y, z]| x.powi(3) * y * y * z), 1.0 / 24.0, 1.0);
    for cell in 0..12 {
        let ((nodes, weights), mut flux) = (cells.get(cell).unwrap(), 0.0);
        assert!(nodes.len() <= 24);
        for (&face, &sign) in mesh.cells.get(cell).iter().zip(signs.get(cell).unwrap()) {
            let (nodes, weights, normals) = faces.get(face as usize).unwrap();
            let terms = nodes
                .iter()
                .zip(weights)
                .zip(normals)
                .map(|(([x, y, z], w), n)| w * x.powi(3) * y * y * z * n[0]);
            flux += f64::from(sign) * terms.sum::<f64>();
        }
        assert_near(flux, sum(nodes, weights, |[x, y, z]| 3.0 * x * x * y * y * z), 1.0);
    }
    assert_refused(face_rules(&mesh.view(), .., 11, &options), Status::BadDegree, "along y");
    options.axis_degrees = [Some(7); 3];
    assert_refused(face_rules(&mesh.view(), .., 0, &options), Status::BadDegree, "add up to 21");
    assert_refused(
        mesh_rules(&mesh.view(), 0..3, Kind::Default, &[1, 2, 3], &options),
        Status::BadOption,
        "not both",
    );
}

#[test]
fn rules_follow_a_moving_mesh() {
    let (random, mut options) = (&mut Rng::with_seed(2), defaults());
    let mut mesh = hexahedra(random, [3, 3, 2]);
    let before = mesh_rules(&mesh.view(), .., Kind::Default, 4, &options).unwrap();
    let old = (&before.nodes[..], &before.weights[..], &before.offsets[..]);
    mesh.vertices.iter_mut().for_each(|[x, y, z]| *x += 1e-3 * *x * (1.0 - *x) * (*y - *z));
    options.threads = 2;
    let after = mesh_refit_rules(&mesh.view(), .., 4, old, &options).unwrap();
    assert_eq!((&after.offsets, &after.failures), (&before.offsets, &vec![]));
    assert_near(sum(&after.nodes, &after.weights, |[x, y, z]| x * x * y * z), 1.0 / 12.0, 1.0);
    assert!(
        after.nodes.as_flattened().iter().zip(before.nodes.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-2)
    );
    let (nodes, weights) = before.get(5).unwrap();
    assert_eq!(
        refit_rule(&mesh.view().cell(5).unwrap(), 4, nodes, weights, &options).unwrap().nodes,
        after.get(5).unwrap().0
    );

    assert_refused(mesh_refit_rules(&mesh.view(), 0..3, 4, old, &options), Status::BadArgument, "19 offsets");
    assert_refused(
        mesh_refit_rules(&mesh.view(), 4..6, 4, (old.0, old.1, &[0, 9, 3]), &options),
        Status::BadIndex,
        "cell 5",
    );
    let few = mesh_refit_rules(&mesh.view(), 0..1, 4, (old.0, old.1, &[0, 2]), &options).unwrap();
    assert_refused(few.get(0), Status::MovedTooFar, "cell 0");
}

#[test]
fn rules_turn_with_a_mesh() {
    let (random, options) = (&mut Rng::with_seed(3), defaults());
    for (kind, degree) in [(Kind::Default, 3), (Kind::Default, 6), (Kind::Compact, 4), (Kind::Compact, 5)] {
        let (mut mesh, rotation) = (hexahedra(random, [3, 3, 2]), random_rotation(random));
        let motion = |point: Point| rotation * Vector::from(point) + Vector::new(0.5, -1.0, 2.0);
        let before = mesh_rules(&mesh.view(), .., kind, degree, &options).unwrap();
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = motion(*vertex).into());
        let old = (&before.nodes[..], &before.weights[..], &before.offsets[..]);
        let after = mesh_refit_rules(&mesh.view(), .., degree, old, &options).unwrap();
        assert_eq!((&after.offsets, &after.failures), (&before.offsets, &vec![]));
        for (&old, &new) in before.nodes.iter().zip(&after.nodes) {
            assert!((motion(old) - Vector::from(new)).amax() < 1e-9, "{kind:?}, degree {degree}");
        }
        let product = |node: Point| rotation.tr_mul(&(Vector::from(node) - motion([0.0; 3]))).product();
        assert_near(sum(&after.nodes, &after.weights, product), 1.0 / 8.0, 1.0);
    }
}

#[test]
fn each_cell_has_its_own_mended_share() {
    // One face of the second cell gets a further corner, a little off its edge. That leaves a slit.
    let mut mesh = hexahedra(&mut Rng::with_seed(3), [2, 1, 1]);
    let mut corners = mesh.faces.get(2).to_vec();
    let [a, b, c] = [0, 1, 2].map(|place| mesh.vertices[corners[place] as usize]);
    mesh.vertices.push([0, 1, 2].map(|axis| a[axis].midpoint(b[axis]) + 1e-3 * (c[axis] - b[axis])));
    corners.insert(1, mesh.vertices.len() as i64 - 1);
    mesh.cells.items[7] = mesh.faces.push(corners);
    let mut options = defaults();
    let share = validate(&mesh.view().cell(1).unwrap(), &options)
        .map(|_| mesh_geometry(&mesh.view(), .., &options).unwrap().cell_mended);
    let share = share.unwrap();
    assert!(share[0] == 0.0 && share[1] > 0.0 && share[1] <= options.mend, "{share:?}");
    assert_eq!(mesh_rules(&mesh.view(), .., Kind::Compact, 2, &options).unwrap().mended, share);
    options.mend = 0.0;
    assert_refused(
        mesh_rules(&mesh.view(), .., Kind::Default, 2, &options).unwrap().get(1),
        Status::OpenSurface,
        "cell 1",
    );
}
