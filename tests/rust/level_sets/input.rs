//! The forms that a level set comes in, and what is refused.

use tetrafreeq::{CellState, Status};

use super::*;

fn at_vertices(count: usize, dimension: usize, order: u32, phi: Phi) -> tetrafreeq::Result<CutGrid> {
    let values: Vec<f64> = lattice(count, dimension).into_iter().map(phi).collect();
    cut_by_level_set(&[&values], order, &boxes(count, dimension), &Options::default())
}

#[test]
fn stencils_converge_at_their_order_and_keep_polynomials() {
    let distance = |[x, y, _]: Point| (x - 0.03).hypot(y) - 0.7;
    for order in [1, 3, 5] {
        let error = |count| {
            (measures(&at_vertices(count, 2, order, &distance).unwrap())[0] - 0.49 * std::f64::consts::PI)
                .abs()
        };
        assert!((error(20) / error(80)).log(4.0) > f64::from(order) + 0.7, "order {order}");
    }
    let grid = at_vertices(4, 3, 3, &ball([0.1, 0.0, -0.1], 0.8)).unwrap();
    assert!((measures(&grid)[1] - 2.56 * std::f64::consts::PI).abs() < 1e-12);
    assert_closed(&at_vertices(6, 2, 5, &distance).unwrap(), Kind::Default, 3, Space::Tensor, 1e-13);
}

#[test]
fn values_beyond_a_narrow_band_may_be_infinite() {
    let banded = |width: f64| {
        move |[x, ..]: Point| if (x - 0.1).abs() < width { x - 0.1 } else { (x - 0.1) * f64::INFINITY }
    };
    let grid = at_vertices(8, 2, 3, &banded(0.5)).unwrap();
    assert!((measures(&grid)[0] - 2.2).abs() < 1e-14 && grid.cells(CellState::Cut).count() == 8);
    assert!((grid.fraction(4).unwrap() - 0.4).abs() < 1e-14);
    let error = at_vertices(8, 2, 3, &banded(0.2)).unwrap_err();
    assert!(error.status() == Status::NotFinite && error.message().starts_with("cell 4"), "{error}");
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let refusal = |values: &[&[f64]], order, background: &Background| {
        let error = cut_by_level_set(values, order, background, &Options::default()).unwrap_err();
        (error.status(), error.message().to_owned())
    };
    let (square, mut values) = (&boxes(2, 2), [1.0; 9]);
    let expect = |(status, message): (Status, String), wanted, words| {
        assert!(status == wanted && message.contains(words), "{message}")
    };
    expect(refusal(&[&values], 0, square), Status::BadDegree, "from 1 to 10");
    expect(refusal(&[&values], 2, square), Status::BadDegree, "needs 36 values");
    expect(refusal(&[&values], 3, &simplices(2, 2)), Status::BadDegree, "on a Cartesian grid also");
    expect(refusal(&[&values, &values[1..]], 1, square), Status::BadArgument, "level set 1 has 8 values");
    expect(refusal(&[], 1, square), Status::BadArgument, "there are 0 level sets");
    let sheared: Vec<Point> = lattice(2, 2).into_iter().map(|[x, y, z]| [x + y / 4.0, y, z]).collect();
    expect(
        refusal(&[&values], 2, &hexahedra(&sheared, 2, 2)),
        Status::BadDegree,
        "cell 0 takes only order 1",
    );
    values[7] = f64::NAN;
    expect(refusal(&[&values], 1, square), Status::NotFinite, "at vertex 7 is NaN");
}

#[test]
fn a_source_is_refused_also_where_no_cell_is_cut() {
    let mut options = Options::default();
    options.power = -1.0;
    for radius in [0.7, 5.0] {
        let grid = cut(&boxes(4, 3), 2, &[&ball([0.0; 3], radius)]);
        let errors = [
            grid_rules(&grid, .., Kind::Dense, 2, true, &options).unwrap_err(),
            grid_surface_rules_with(&grid, .., Kind::Default, &[], 2, &options).unwrap_err(),
            grid_wall_rules(&grid, .., Kind::Default, 2, true, &options).unwrap_err(),
        ];
        assert!(
            errors.iter().all(|own| own.status() == Status::BadOption && own.message().contains("level set"))
        );
    }
}

#[test]
fn a_cell_has_the_same_bits_alone_and_on_threads() {
    let (grid, mut own) = (cut(&boxes(3, 3), 2, &[&ball([0.1, 0.0, 0.2], 0.75)]), Options::default());
    let all = volume_rules(&grid, Kind::Default, 3, &own);
    let alone = grid_rules(&grid, 22..23, Kind::Default, 3, true, &own).unwrap();
    assert!(!alone.weights.is_empty() && alone.get(0) == all.get(22));
    own.threads = 3;
    assert_eq!(all, volume_rules(&grid, Kind::Default, 3, &own));
}
