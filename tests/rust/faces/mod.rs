//! Polygons with holes, coarse data, warped faces, and the spaces and sizes of rules in a plane.

mod groups;
mod rings;
mod spaces;
mod warped;

use tetrafreeq::{Options, Result, Rule, polygon_rule_with_holes};

use crate::polygons::Outline;

fn rule_of_rings(rings: &[Outline], degree: u32, options: &Options) -> Result<Rule<2>> {
    let ends = rings.iter().scan(0, |end, ring| {
        *end += ring.len() as i64;
        Some(*end)
    });
    polygon_rule_with_holes(
        &rings.concat(),
        &std::iter::once(0).chain(ends).collect::<Vec<_>>(),
        degree,
        options,
    )
}

fn rectangle([left, low]: [f64; 2], [right, high]: [f64; 2]) -> Outline {
    vec![[left, low], [right, low], [right, high], [left, high]]
}

/// The ways in which users' coordinates lose digits, each with the error that it leaves in numbers about 1.
type Storage = (fn(f64) -> f64, f64);
const STORAGES: [Storage; 5] = [
    (|x| x, f64::EPSILON),
    (|x| f64::from(x as f32), 1.2e-7),
    (|x| format!("{x:.11e}").parse().unwrap(), 1e-11),
    (|x| format!("{x:.6}").parse().unwrap(), 1e-6),
    (|x| (x + 100.0) - 100.0, 1.5e-14),
];
