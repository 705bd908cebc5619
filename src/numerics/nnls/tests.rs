use super::*;

const ALL: [Extraction; 3] =
    [Extraction::DeviationMaximization, Extraction::LawsonHanson, Extraction::PivotedQr];

/// Random rows whose first entry is 1, like the values of a basis that holds the constants.
fn random_rows(count: usize, dimension: usize, seed: u64) -> Matrix {
    let (mut random, mut rows) = (fastrand::Rng::with_seed(seed), Matrix::default());
    rows.reset(count, dimension).unwrap();
    for row in 0..count {
        for column in 0..dimension {
            rows[(row, column)] = if column == 0 { 1.0 } else { 4.0 * random.f64() - 2.0 };
        }
    }
    rows
}

/// Whether it matched, the weights, and what they leave of the target, computed anew.
fn solve(
    isa: Isa,
    rows: &Matrix,
    target: &[f64],
    extraction: Extraction,
) -> (bool, Vec<(usize, f64)>, Vec<f64>) {
    let mut nnls = Nnls::default();
    nnls.start(isa, rows, extraction).unwrap();
    let matched = nnls.solve(rows, target.iter().copied(), 1e-12, &mut Context::on(isa)).unwrap();
    let weights: Vec<_> = nnls.weights().collect();
    let sum = |column| weights.iter().map(|&(row, weight)| weight * rows[(row, column)]).sum::<f64>();
    let residual = target.iter().enumerate().map(|(column, wanted)| wanted - sum(column)).collect();
    (matched, weights, residual)
}

#[test]
fn the_mean_of_the_rows_is_matched_by_few_of_them() {
    for (isa, seed) in Isa::available().into_iter().zip(0..) {
        for (count, dimension) in [(5, 1), (12, 10), (50, 35), (400, 84)] {
            let rows = random_rows(count, dimension, seed);
            let mean = |column| (0..count).map(|row| rows[(row, column)]).sum::<f64>() / count as f64;
            let target: Vec<f64> = (0..dimension).map(mean).collect();
            for extraction in ALL {
                let (matched, weights, residual) = solve(isa, &rows, &target, extraction);
                assert!(matched && weights.len() <= dimension);
                assert!(residual.iter().all(|entry| entry.abs() < 1e-12), "{extraction:?}: {residual:?}");
                assert!(
                    extraction == Extraction::PivotedQr || weights.iter().all(|&(_, weight)| weight > 0.0)
                );
            }
        }
    }
}

#[test]
fn a_target_out_of_reach_ends_at_the_kuhn_tucker_point() {
    for (isa, seed) in Isa::available().into_iter().zip(0..) {
        let (rows, target) = (random_rows(90, 30, seed), [1.0; 30]);
        for extraction in &ALL[..2] {
            let (matched, weights, residual) = solve(isa, &rows, &target, *extraction);
            assert!(!matched && weights.iter().all(|&(_, weight)| weight > 0.0));
            let dual = |row| rows.row(row).zip(&residual).map(|(a, b)| a * b).sum::<f64>();
            assert!((0..90).all(|row| dual(row) < 1e-10));
            assert!(weights.iter().all(|&(row, _)| dual(row).abs() < 1e-10));
        }
        let (matched, weights, _) = solve(isa, &rows, &target, Extraction::PivotedQr);
        assert!(matched && weights.iter().any(|&(_, weight)| weight < 0.0));
    }
}
