//! The fill `Union` in the plane, and the contacts of rings under either fill.

use fastrand::Rng;
use tetrafreeq::{
    Options, Polygon, Progress, Result, Status, Workspace, polygon_rule, polygon_rule_with_holes,
};

use super::unions::union;

type Edge = [[f64; 2]; 2];

fn rectangle([left, low]: [f64; 2], [right, high]: [f64; 2]) -> Vec<Edge> {
    let corners = [[left, low], [right, low], [right, high], [left, high]];
    (0..4).map(|k| [corners[k], corners[(k + 1) % 4]]).collect()
}

fn reversed(edges: Vec<Edge>) -> Vec<Edge> {
    edges.into_iter().map(|[from, to]| [to, from]).collect()
}

/// The area, the perimeter, and the share that was mended.
fn measured(edges: &[Edge], options: &Options) -> Result<[f64; 3]> {
    let (ends, mut workspace): (Vec<i64>, _) = ((0..=2 * edges.len() as i64).collect(), Workspace::new());
    let offsets: Vec<i64> = ends.iter().copied().step_by(2).collect();
    let found = *workspace.validate(
        &Polygon::new(edges.as_flattened(), &offsets, &ends),
        options,
        &mut Progress::none(),
    )?;
    Ok([found.volume, found.area, workspace.report().mended])
}

#[test]
fn rectangles_have_the_area_and_the_perimeter_of_the_cells_that_they_fill() {
    for seed in 0..600 {
        let (random, is_union) = (&mut Rng::with_seed(seed), seed % 5 > 0);
        let (mut edges, mut is_filled) = (Vec::new(), [[false; 7]; 7]);
        for _ in 0..random.usize(2..9) {
            let [[left, right], [low, high]] =
                [(); 2].map(|()| random.usize(1..6)).map(|first| [first, random.usize(first + 1..7)]);
            if is_union || !is_filled[left..right].iter().any(|column| column[low..high].contains(&true)) {
                is_filled[left..right].iter_mut().for_each(|column| column[low..high].fill(true));
                edges.extend(rectangle([left as f64, low as f64], [right as f64, high as f64]));
            }
        }
        let cells = is_filled.as_flattened();
        let area = cells.iter().filter(|&&own| own).count() as f64;
        let perimeter = (7..49)
            .map(|k| f64::from(cells[k] != cells[k - 1]) + f64::from(cells[k] != cells[k - 7]))
            .sum::<f64>();
        if seed % 2 == 1 {
            random.shuffle(&mut edges);
        }
        let ((sine, cosine), is_coarse) = ((random.f64() * f64::from(seed % 3 > 0)).sin_cos(), seed % 3 == 2);
        for point in edges.as_flattened_mut() {
            let turned = [cosine * point[0] - sine * point[1], sine * point[0] + cosine * point[1]];
            *point = turned.map(|x| if is_coarse { f64::from(x as f32) } else { x });
        }
        let found = measured(&edges, &if is_union { union() } else { Options::default() })
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let limit = if is_coarse { 1e-5 } else { 1e-13 };
        assert!((found[0] / area - 1.0).abs() < limit, "seed {seed}: {found:?} for {area}");
        assert!(
            (found[1] / perimeter - 1.0).abs() < limit && found[2] < limit,
            "seed {seed}: {found:?} for {perimeter}"
        );
    }
}

#[test]
fn a_ring_is_a_hole_if_it_turns_the_other_way_within_a_body() {
    let (outer, inner) = (rectangle([0.0; 2], [4.0; 2]), rectangle([1.0; 2], [3.0; 2]));
    let measures = |rings: &[&[Edge]]| measured(&rings.concat(), &union()).unwrap();
    assert_eq!(measures(&[&outer, &inner]), [16.0, 16.0, 0.0]);
    assert_eq!(measures(&[&outer, &reversed(inner.clone())]), [12.0, 24.0, 0.0]);
    assert_eq!(measures(&[&reversed(outer.clone()), &inner]), [12.0, 24.0, 0.0]);
    assert_eq!(measures(&[&outer, &outer]), [16.0, 16.0, 0.0]);
    assert_eq!(measures(&[&outer, &reversed(outer.clone())]), [16.0, 16.0, 0.0]);
    assert_eq!(measures(&[&outer, &reversed(rectangle([1.0, 2.0], [3.0, 4.0]))]), [12.0, 20.0, 0.0]);
    assert_eq!(measures(&[&outer, &reversed(rectangle([3.0; 2], [5.0; 2]))]), [19.0, 20.0, 0.0]);
}

#[test]
fn a_mirrored_ring_across_a_narrow_gap_is_a_body() {
    let pin = reversed(rectangle([1.0; 2], [9.0, 2.0]));
    for (start, expected) in [(2.5, [69.5, 46.0, 0.0]), (2.0, [64.0, 54.0, 0.0])] {
        let rings = [rectangle([0.0; 2], [2.0, 6.0]), rectangle([start, 0.0], [12.0, 6.0]), pin.clone()];
        let found = measured(&rings.concat(), &union()).unwrap();
        assert!((0..3).all(|k| (found[k] - expected[k]).abs() < 1e-13), "{found:?}");
    }
}

#[test]
fn an_island_stays_where_holes_overlap() {
    let square = |low: f64, high: f64| rectangle([low; 2], [high; 2]);
    let rings = [square(0.0, 6.0), reversed(square(1.0, 5.0)), reversed(square(1.5, 4.0)), square(2.0, 3.0)];
    let found = measured(&rings.concat(), &union()).unwrap();
    assert!((found[0] - 21.0).abs() < 1e-13 && (found[1] - 44.0).abs() < 1e-13, "{found:?}");
}

#[test]
fn polygons_take_the_option_too() {
    let squares =
        [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [1.0, 1.0], [3.0, 1.0], [3.0, 3.0], [1.0, 3.0]];
    let rule = polygon_rule_with_holes(&squares, &[0, 4, 8], 2, &union()).unwrap();
    assert!((rule.integrate(|[x, y]| x * y) - (4.0 + 16.0 - 2.25)).abs() < 1e-13);
    let refusal = polygon_rule_with_holes(&squares, &[0, 4, 8], 2, &Options::default()).unwrap_err();
    assert!(refusal.message().ends_with("set fill to union"), "{refusal}");

    // A pentagram in the unit circle is ten triangles from its middle to a tip and a notch.
    let tips: Vec<[f64; 2]> = (0..5).map(|k| (144.0 * f64::from(k)).to_radians().sin_cos().into()).collect();
    let area = 5.0 * (1.5 - 1.25f64.sqrt()) * 36f64.to_radians().sin();
    assert!((polygon_rule(&tips, 4, &union()).unwrap().integrate(|_| 1.0) - area).abs() < 1e-14);
}

#[test]
fn gaps_are_capped_as_far_as_mend_allows() {
    let mut edges = rectangle([0.0; 2], [4.0; 2]);
    (edges[0][1][0], edges[2][1][0]) = (3.75, 0.125);
    let [area, perimeter, mended] = measured(&edges, &union()).unwrap();
    assert!(
        [area, perimeter] == [16.0; 2] && (mended - (0.0625 + 0.015625) / 64.0).abs() < 1e-15,
        "{mended}"
    );
    let refusal = measured(&rectangle([0.0; 2], [4.0; 2])[1..], &union()).unwrap_err();
    assert!(
        refusal.status() == Status::OpenSurface && refusal.message().contains("set mend to 2.6e-1"),
        "{refusal}"
    );
    let hidden = [&rectangle([0.0; 2], [4.0; 2])[1..], &rectangle([-1.0; 2], [5.0, 1.0])].concat();
    assert_eq!(measured(&hidden, &union()).unwrap(), [24.0, 22.0, f64::EPSILON]);
}

#[test]
fn a_thin_body_stays_whatever_the_uncertainty() {
    let (mut options, width) = (union(), 0.5f64.powi(20));
    options.uncertainty = Some(1e-3);
    let found = measured(
        &[rectangle([0.0; 2], [1.0; 2]), rectangle([0.0, 2.0], [1.0, 2.0 + width])].concat(),
        &options,
    );
    assert_eq!(found.unwrap(), [1.0 + width, 6.0 + 2.0 * width, 0.0]);
}
