//! Isoparametric cells and Bézier sides, against integrals of the maps and curves that they were made from.

mod cells;
mod meshes;
mod polygons;

use std::f64::consts::PI;

use nalgebra::Matrix3;
use tetrafreeq::{
    IndexBase, Kind, Mesh, Options, OwnedMesh, face_rules, face_signs, mesh_from_cells_of_order, mesh_rules,
};

use crate::support::{Point, Vector, exponents};

const KINDS: [Kind; 3] = [Kind::Default, Kind::Compact, Kind::Dense];

/// Gauss's rule on [0, 1].
fn gauss(count: usize) -> Vec<(f64, f64)> {
    let node = |root: usize| {
        let (mut x, mut slope) = ((PI * (root as f64 + 0.75) / (count as f64 + 0.5)).cos(), 0.0);
        for _ in 0..8 {
            let (before, value) = (2..=count)
                .map(|k| k as f64)
                .fold((1.0, x), |(p, q), k| (q, ((2.0 * k - 1.0) * x * q - (k - 1.0) * p) / k));
            slope = count as f64 * (x * value - before) / (x * x - 1.0);
            x -= value / slope;
        }
        ((1.0 + x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..count).map(node).collect()
}

/// The nodes of a reference cell, in VTK's order.
fn reference_nodes(shape: &str, order: u32) -> Vec<Vector> {
    let start = format!("{shape} {} ", order.max(2));
    let line = include_str!("vtk_nodes.txt").lines().find_map(|line| line.strip_prefix(&start)).unwrap();
    let place = |word: &str| Vector::from_iterator(word.bytes().map(|digit| f64::from(digit - b'0')));
    let nodes = line.split(' ').map(|word| place(word) / f64::from(order.max(2)));
    nodes.filter(|node| order > 1 || node.iter().all(|x| x.fract() == 0.0)).collect()
}

/// A polynomial map: the identity, plus these multiples of monomials.
struct Warp(Vec<([usize; 3], Vector)>);

impl Warp {
    fn random(
        powers: impl Iterator<Item = [usize; 3]>,
        size: f64,
        dimension: usize,
        random: &mut fastrand::Rng,
    ) -> Self {
        let mut entry = |axis| if axis < dimension { size * (2.0 * random.f64() - 1.0) } else { 0.0 };
        Self(
            powers
                .filter(|powers| dimension == 3 || powers[2] == 0)
                .map(|own| (own, Vector::from_fn(|axis, _| entry(axis))))
                .collect(),
        )
    }

    fn at(&self, at: Vector) -> Vector {
        at + self.0.iter().map(|(powers, factor)| factor * monomial(at, *powers)).sum::<Vector>()
    }

    fn jacobian(&self, at: Vector) -> Matrix3<f64> {
        let mut jacobian = Matrix3::identity();
        for (axis, &(mut powers, factor)) in
            self.0.iter().flat_map(|term| (0..3).map(move |axis| (axis, term)))
        {
            let power = powers[axis];
            powers[axis] = power.saturating_sub(1);
            jacobian.column_mut(axis).axpy(power as f64 * monomial(at, powers), &factor, 1.0);
        }
        jacobian
    }

    fn invert(&self, point: Vector) -> Vector {
        (0..12).fold(point, |at, _| at - self.jacobian(at).try_inverse().unwrap() * (self.at(at) - point))
    }
}

fn monomial(at: Vector, powers: [usize; 3]) -> f64 {
    (0..3).map(|axis| at[axis].powi(powers[axis] as i32)).product()
}

/// The sums of a rule on monomials about the middle of the unit cube.
fn sums(rule: impl Iterator<Item = (Vector, f64)> + Clone, powers: &[[usize; 3]]) -> Vec<f64> {
    let sum = |&own| {
        let terms: Vec<f64> = rule
            .clone()
            .map(|(node, weight)| weight * monomial(node * 2.0 - Vector::repeat(1.0), own))
            .collect();
        terms.chunks(64).map(|run| run.iter().sum::<f64>()).sum()
    };
    powers.iter().map(sum).collect()
}

fn pairs<'a>(nodes: &'a [Point], weights: &'a [f64]) -> impl Iterator<Item = (Vector, f64)> + Clone + 'a {
    nodes.iter().map(|&node| node.into()).zip(weights.iter().copied())
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not {expected}: off by {:e}", found - expected);
}

/// The mesh of cells that each list the points of their nodes. Equal points are one vertex.
fn welded(
    cells: &[Vec<Vector>],
    orders: &[u32],
    map: impl Fn(Vector) -> Vector,
) -> tetrafreeq::Result<OwnedMesh> {
    let (mut points, mut offsets, mut nodes) = (Vec::<Vector>::new(), vec![0], Vec::new());
    for cell in cells {
        for point in cell {
            let known = points.iter().position(|other| (other - point).norm() < 1e-9);
            nodes.push(known.unwrap_or(points.len()) as i64);
            points.extend(known.is_none().then_some(point));
        }
        offsets.push(nodes.len() as i64);
    }
    let vertices: Vec<Point> = points.into_iter().map(|point| map(point).into()).collect();
    mesh_from_cells_of_order(&vertices, &offsets, &nodes, orders, IndexBase::Zero)
}

/// In each cell, the flux of each monomial along each axis is the integral of its derivative.
fn assert_divergence_theorem(mesh: &OwnedMesh, degree: u32) {
    let (view, options): (Mesh, _) = (mesh.view(), Options::default());
    let inner = mesh_rules(&view, .., Kind::Default, degree, &options).unwrap();
    let (outer, signs) =
        (face_rules(&view, .., degree, &options).unwrap(), face_signs(&view, .., &options).unwrap());
    for (cell, ends) in mesh.cell_offsets().windows(2).enumerate() {
        let faces =
            mesh.cell_faces()[ends[0] as usize..ends[1] as usize].iter().zip(signs.get(cell).unwrap());
        let (nodes, weights) = inner.get(cell).unwrap();
        for (powers, axis) in
            exponents(degree).into_iter().flat_map(|own| (0..view.dimension()).map(move |axis| (own, axis)))
        {
            let flux = |(&face, &sign): (&i64, &i8)| {
                let (nodes, weights, normals) = outer.get(face as usize).unwrap();
                let terms = pairs(nodes, weights)
                    .zip(normals)
                    .map(|((node, w), n)| w * n[axis] * monomial(node, powers));
                f64::from(sign) * terms.sum::<f64>()
            };
            let mut lower = powers;
            lower[axis] = lower[axis].saturating_sub(1);
            let inside: f64 =
                pairs(nodes, weights).map(|(node, weight)| weight * monomial(node, lower)).sum();
            assert_near(faces.clone().map(flux).sum(), powers[axis] as f64 * inside, 2e-13);
        }
    }
}
