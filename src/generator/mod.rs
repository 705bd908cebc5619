//! Finds the stored rules of `src/reference/tables/`.
//!
//! `cargo run --release --features generator --example tables [shape ...] [degree ...] [effort=N]`
//!
//! With the word `starts`, it writes the starting rules instead: see `starts.rs`.
//!
//! Every subgroup of a shape's symmetries gets a share of the work, and round by round the half that has found
//! the smallest rules goes on. Seeds and work are fixed, so one build on one processor always finds the same rules.
//! Other rounding leads the search elsewhere, so a file is replaced only by a better rule.

mod arithmetic;
mod basis;
mod equations;
mod polytope;
mod search;
mod starts;
mod symmetry;

use std::error::Error;
use std::fmt::Write;

use crate::MAX_DEGREE;
use crate::numerics::simd::Isa;
use crate::reference::gauss::conical_product;
use crate::solvers::gauss_newton::newton::Equations;
use equations::InvariantEquations;
use polytope::{Base, Lift, StandardShape};
use search::{FoundRule, OrbitSearch};

/// The name of each shape, and the highest degree that is stored.
const SHAPES: [(&str, StandardShape, u32); 6] = [
    ("triangle", StandardShape { base: Base::Triangle, lift: Lift::Flat }, MAX_DEGREE),
    ("square", StandardShape { base: Base::Square, lift: Lift::Flat }, MAX_DEGREE),
    ("tetrahedron", StandardShape { base: Base::Triangle, lift: Lift::Cone }, MAX_DEGREE),
    ("pyramid", StandardShape { base: Base::Square, lift: Lift::Cone }, 12),
    ("prism", StandardShape { base: Base::Triangle, lift: Lift::Extrusion }, 12),
    ("cube", StandardShape { base: Base::Square, lift: Lift::Extrusion }, 12),
];

const HEADING: &str = "// Written by `src/generator`: barycentric nodes and weights.";

/// The least clearance of a rule: the distance of its nodes from the boundary, over half the shape's diameter and
/// over the distance of a Gauss rule of the same degree from the ends of [-1, 1]. Up to degree 10 this costs hardly
/// a node.
const CLEARANCE: f64 = 0.06;
const HIGHEST_CLEAR_DEGREE: usize = 10;
/// Above that degree, nodes only keep well clear of rounding.
const SMALL_CLEARANCE: f64 = 1e-3;

const ROUNDS: usize = 4;
/// The factorizations of one round at effort 1, over the square of the degree. This reaches about the published
/// counts, in some seconds for a rule of degree 10.
const WORK: f64 = 300.0;
/// A factorization of this many equations counts twice.
const COSTLY_EQUATIONS: f64 = 60.0;

/// A rule as its file holds it.
struct TableFile {
    nodes: Vec<(Vec<f64>, f64)>,
    clearance: f64,
}

/// One rule to find.
#[derive(Clone, Copy)]
struct TableGoal {
    shape: StandardShape,
    degree: usize,
    /// The distance from the boundary that makes a clearance of 1.
    unit: f64,
}

impl TableGoal {
    fn new(shape: StandardShape, degree: usize) -> crate::Result<Self> {
        let gauss = conical_product::<2>(degree)?.iter().fold(1.0, |least, (node, _)| node[0].min(least));
        Ok(Self { shape, degree, unit: 2.0 * gauss * shape.half_diameter() })
    }

    fn least_clearance(self) -> f64 {
        if self.degree <= HIGHEST_CLEAR_DEGREE { CLEARANCE } else { SMALL_CLEARANCE }
    }

    fn entry(self, nodes: Vec<(Vec<f64>, f64)>) -> TableFile {
        let depths = nodes.iter().map(|(node, _)| self.shape.depth(self.shape.position_of_barycentric(node)));
        TableFile { clearance: depths.fold(f64::INFINITY, f64::min) / self.unit, nodes }
    }

    fn entry_of(self, rule: FoundRule) -> TableFile {
        self.entry(rule.into_iter().map(|(point, weight)| (self.shape.barycentric(point), weight)).collect())
    }

    /// The rule in the text of a file.
    fn parse(self, text: &str) -> TableFile {
        let node = |line: &str| {
            let words = line.split(|letter| "()[], ".contains(letter));
            let mut numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
            numbers.pop().map(|weight| (numbers, weight))
        };
        self.entry(text.lines().filter(|line| line.starts_with('(')).filter_map(node).collect())
    }

    /// Orders rules from the best: those that are clear enough, then the small ones, then the clearest.
    fn rank(self, entry: &TableFile) -> impl Ord + use<> {
        let is_unfit = entry.nodes.is_empty() || entry.clearance < self.least_clearance();
        (is_unfit, entry.nodes.len(), (-1e3 * entry.clearance) as i64)
    }

    fn search(self, effort: f64) -> crate::Result<TableFile> {
        let (isa, mut rivals) = (Isa::best(), Vec::new());
        for group in symmetry::subgroups(&symmetry::closure(&self.shape.reflections())) {
            let equations = InvariantEquations::new(isa, self.shape, self.degree, group);
            let search = OrbitSearch::new(equations, self.least_clearance() * self.unit)?;
            rivals.push((search, self.entry(Vec::new())));
        }
        let mut seeds = effort.to_bits()..;
        for _ in 0..ROUNDS {
            let share = effort * WORK * self.degree.pow(2) as f64 / rivals.len() as f64;
            for (search, best) in &mut rivals {
                let cost = 1.0 + (search.equations.count() as f64 / COSTLY_EQUATIONS).powi(2);
                let end = search.factorizations + (share / cost).ceil() as u64;
                // An attempt that needs no factorization counts as one.
                for seed in seeds.by_ref().take((end - search.factorizations) as usize) {
                    let most = if best.nodes.is_empty() { usize::MAX } else { best.nodes.len() };
                    let found = self.entry_of(search.attempt(seed, most)?.unwrap_or_default());
                    if self.rank(&found) < self.rank(best) {
                        *best = found;
                    }
                    if search.factorizations >= end {
                        break;
                    }
                }
            }
            rivals.sort_by_key(|(_, best)| self.rank(best));
            rivals.truncate(rivals.len().div_ceil(2));
        }
        Ok(rivals.swap_remove(0).1)
    }
}

fn regenerate(name: &str, goal: TableGoal, effort: f64) -> Result<(), Box<dyn Error>> {
    let degree = goal.degree;
    let path = format!("{}/src/reference/tables/{name}_{degree:02}.in", env!("CARGO_MANIFEST_DIR"));
    let (old, new) = (goal.parse(&std::fs::read_to_string(&path).unwrap_or_default()), goal.search(effort)?);
    let describe = |entry: &TableFile| match entry.nodes.len() {
        0 => "none".to_string(),
        count => format!("{count} nodes of clearance {:.3}", entry.clearance),
    };
    println!("{name}, degree {degree}: found {}; the file had {}", describe(&new), describe(&old));
    if new.nodes.is_empty() || goal.rank(&old) <= goal.rank(&new) {
        return Ok(());
    }
    let mut text = format!("{HEADING}\n&[\n");
    for (node, weight) in &new.nodes {
        writeln!(text, "({node:?}, {weight:?}),")?;
    }
    Ok(std::fs::write(path, text + "]\n")?)
}

/// Reads the command line, and writes the tables that it names.
pub fn run() -> Result<(), Box<dyn Error>> {
    let (mut names, mut degrees, mut effort) = (Vec::new(), Vec::new(), 1.0);
    let (are_starts, words): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word == "starts");
    for word in words {
        match (word.parse(), word.strip_prefix("effort=")) {
            (Ok(degree @ 1..=MAX_DEGREE), _) => degrees.push(degree),
            (_, Some(number)) => effort = number.parse()?,
            _ => names.push(word),
        }
    }
    if !are_starts.is_empty() {
        return starts::regenerate(&names, &degrees, effort);
    }
    if let Some(word) = names.iter().find(|word| SHAPES.iter().all(|shape| shape.0 != *word)) {
        return Err(format!("{word} is no shape, and no degree from 1 to {MAX_DEGREE}").into());
    }
    let is_named = |name: &str| names.is_empty() || names.iter().any(|own| own == name);
    for (name, shape, highest) in SHAPES.into_iter().filter(|shape| is_named(shape.0)) {
        for degree in (1..=highest).filter(|degree| degrees.is_empty() || degrees.contains(degree)) {
            regenerate(name, TableGoal::new(shape, degree as usize)?, effort)?;
        }
    }
    Ok(())
}
