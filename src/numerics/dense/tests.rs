//! Each kernel on each instruction set, against nalgebra.

use nalgebra::{DMatrix, DVector};

use super::*;
use crate::numerics::simd::{Isa, Pack, dispatch, doubles, doubles_mut, packs};

const SHAPES: [(usize, usize); 6] = [(3, 1), (9, 8), (30, 10), (61, 35), (170, 41), (700, 84)];

fn random(rows: usize, columns: usize) -> (Matrix, DMatrix<f64>) {
    let mut random = fastrand::Rng::with_seed((rows * columns) as u64);
    let plain = DMatrix::from_fn(rows, columns, |_, _| random.f64() - 0.5);
    (packed(&plain), plain)
}

fn packed(plain: &DMatrix<f64>) -> Matrix {
    let mut matrix = Matrix::default();
    matrix.reset(plain.nrows(), plain.ncols()).unwrap();
    for i in 0..plain.nrows() {
        for j in 0..plain.ncols() {
            matrix[(i, j)] = plain[(i, j)];
        }
    }
    matrix
}

fn plain(matrix: &Matrix) -> DMatrix<f64> {
    DMatrix::from_fn(matrix.rows(), matrix.columns(), |i, j| matrix[(i, j)])
}

fn ramp(length: usize) -> (Vec<Pack>, DVector<f64>) {
    let plain = DVector::from_fn(length, |i, _| 1.0 + i as f64);
    let mut vector = vec![Pack::ZERO; packs(length)];
    doubles_mut(&mut vector)[..length].copy_from_slice(plain.as_slice());
    (vector, plain)
}

fn assert_close(found: &[f64], expected: &[f64]) {
    let size = expected.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
    for (found, expected) in found.iter().zip(expected) {
        assert!((found - expected).abs() <= 1e-12 * size, "{found} for {expected}");
    }
}

fn on_every_path_and_shape(test: impl Fn(Isa, Matrix, DMatrix<f64>)) {
    for isa in Isa::available() {
        for (rows, columns) in SHAPES {
            let (matrix, plain) = random(rows, columns);
            test(isa, matrix, plain);
        }
    }
}

#[test]
fn gram_matrices() {
    on_every_path_and_shape(|isa, matrix, a| {
        let (mut gram, expected) = (Matrix::default(), a.tr_mul(&a).lower_triangle());
        gram_of_columns(isa, &matrix, &mut gram, || Ok(())).unwrap();
        assert_close(plain(&gram).lower_triangle().as_slice(), expected.as_slice());
    });
}

#[test]
fn products_with_vectors() {
    on_every_path_and_shape(|isa, matrix, a| {
        let ((mut x, plain_x), (mut y, plain_y)) = (ramp(a.ncols()), ramp(a.nrows()));
        dispatch!(isa, |simd| add_product(simd, -1.0, matrix.panels(), matrix.width(), &x, &mut y));
        let expected = plain_y - &a * plain_x;
        assert_close(doubles(&y), expected.as_slice());
        dispatch!(isa, |simd| transposed_product(simd, matrix.panels(), matrix.width(), &y, &mut x));
        assert_close(doubles(&x), a.tr_mul(&expected).as_slice());
    });
}

#[test]
fn solves_with_the_factor() {
    on_every_path_and_shape(|isa, matrix, a| {
        let mut factor = Cholesky::default();
        gram_of_columns(isa, &matrix, &mut factor.matrix, || Ok(())).unwrap();
        assert!(factor.factor(isa, 0.5));
        let expected = (a.tr_mul(&a) + DMatrix::identity(a.ncols(), a.ncols()) / 2.0).cholesky().unwrap();

        let (mut x, plain_x) = ramp(a.ncols());
        factor.solve_lower(isa, &mut x);
        factor.solve_upper(isa, &mut x);
        assert_close(doubles(&x), expected.solve(&plain_x).as_slice());

        let rows = expected.l().solve_lower_triangular(&a.transpose()).unwrap().transpose();
        let (mut double, mut high, mut low) = (matrix.clone(), matrix, packed(&(a * 0.0)));
        factor.solve_rows(isa, double.panels_mut());
        assert_close(plain(&double).as_slice(), rows.as_slice());
        factor.solve_rows_extended(isa, high.panels_mut(), low.panels_mut());
        assert_close(plain(&high).as_slice(), rows.as_slice());
    });
}

#[test]
fn an_indefinite_matrix_is_refused() {
    for isa in Isa::available() {
        let mut factor = Cholesky { matrix: packed(&DMatrix::from_row_slice(2, 2, &[1.0, 2.0, 2.0, 1.0])) };
        assert!(!factor.factor(isa, 0.0));
    }
}

#[test]
fn singles_solve_the_normal_equations_to_a_few_digits() {
    let mut random = fastrand::Rng::with_seed(5);
    let shapes = [(9, 3, 3), (13, 3, 16), (21, 4, 35), (24, 4, 48), (45, 4, 84), (17, 3, 21), (11, 4, 20)];
    for isa in Isa::available() {
        // One factor serves all, so that each finds the memory full of the last one's numbers.
        let mut factor = SingleFactor::default();
        for (items, unknowns, columns) in shapes {
            for (group, strips) in factor.matrix.reshape(items, unknowns, columns).unwrap().enumerate() {
                for strip in strips.chunks_mut(columns.next_multiple_of(16)) {
                    strip.fill([f32::NAN; 16]);
                    for singles in &mut strip[..columns] {
                        let mut entry =
                            |lane| if 16 * group + lane < items { 30.0 * (random.f32() - 0.5) } else { 0.0 };
                        *singles = std::array::from_fn(&mut entry);
                    }
                }
            }
            let (mut a, mut b, shift) = (Matrix::default(), vec![Pack::ZERO; columns.div_ceil(8)], 0.01);
            factor.matrix.widen(&mut a).unwrap();
            (0..columns).for_each(|i| b[i / 8].0[i % 8] = random.f64());
            let mut product = vec![Pack::ZERO; a.panel_count()];
            assert!(factor.factor(isa, shift).unwrap());
            dispatch!(isa, |simd| factor.solve(simd, &b, &mut product));
            let (at, x) =
                (|packs: &[Pack], i: usize| packs[i / 8].0[i % 8], |i| f64::from(factor.solution()[i]));
            let exact = |row: usize| (0..columns).map(|i| a[(row, i)] * x(i)).sum::<f64>();
            assert!((0..a.rows()).all(|row| (exact(row) - at(&product, row)).abs() < 1e-6));
            for i in 0..columns {
                let sum: f64 = (0..a.rows()).map(|row| a[(row, i)] * exact(row)).sum();
                assert!((sum + shift * x(i) - at(&b, i)).abs() < 1e-4, "{columns} columns");
            }
        }
    }
}
