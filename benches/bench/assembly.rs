//! What a solver pays for a cell: a rule, and one stiffness matrix of a basis of half the degree.
//!
//! The baseline is the split into tetrahedra that a careful solver would write itself. It checks nothing, and is right only
//! for planar faces that the mean of the vertices sees. All rules share one matrix code, in vector instructions.

use pulp::{Arch, Simd, WithSimd};
use tetrafreeq::{Kind, Options, Progress, Rule, Tetrahedra, Workspace, composite_rule, exponents};

use crate::support::{Body, Vector};
use crate::timing::{cells, least_time, mean};

const KINDS: [Kind; 3] = [Kind::Dense, Kind::Default, Kind::Compact];

/// Columns are padded to a multiple of the widest vector.
const LANES: usize = 8;

/// The nodes whose gradients stay in the cache together.
const CHUNK: usize = 128;

/// The side of a block of the matrix whose sums stay in registers.
const TILE: usize = 3;

/// A rule as the columns x, y, z and weight.
#[derive(Default)]
struct Columns {
    count: usize,
    columns: [Vec<f64>; 4],
}

impl Columns {
    fn assign(&mut self, rule: &Rule) {
        self.resize(rule.len());
        for (place, (&[x, y, z], &weight)) in rule.nodes.iter().zip(&rule.weights).enumerate() {
            self.columns.iter_mut().zip([x, y, z, weight]).for_each(|(column, value)| column[place] = value);
        }
    }

    /// Leaves room for a whole vector at the last node, with weights of zero.
    fn resize(&mut self, count: usize) {
        self.count = count;
        self.columns.iter_mut().for_each(|column| column.resize(count + LANES, 0.0));
        self.columns[3][count..].fill(0.0);
    }
}

/// Maps the `unit` tetrahedron's rule onto the cones from the mean of the vertices over the triangles of the faces.
struct Split<'a> {
    cell: &'a Body,
    unit: &'a Columns,
    rule: &'a mut Columns,
}

impl WithSimd for Split<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { cell, unit, rule } = self;
        let apex =
            cell.vertices.iter().map(|&at| Vector::from(at)).sum::<Vector>() / cell.vertices.len() as f64;
        let spoke = |corner: i64| Vector::from(cell.vertices[corner as usize]) - apex;
        let length = unit.count.next_multiple_of(S::F64_LANES);
        let [r, s, t, weights] = unit.columns.each_ref().map(|column| S::as_simd_f64s(&column[..length]).0);
        rule.resize((cell.indices.len() - 2 * cell.face_count()) * unit.count);
        let mut first = 0;
        for ends in cell.offsets.windows(2) {
            let face = &cell.indices[ends[0] as usize..ends[1] as usize];
            for side in face[1..].windows(2) {
                let (a, b, c) = (spoke(face[0]), spoke(side[0]), spoke(side[1]));
                for axis in 0..3 {
                    let column = S::as_mut_simd_f64s(&mut rule.columns[axis][first..first + length]).0;
                    for (pack, out) in column.iter_mut().enumerate() {
                        let sum = simd.mul_add_e_f64s(
                            simd.splat_f64s(a[axis]),
                            r[pack],
                            simd.splat_f64s(apex[axis]),
                        );
                        let sum = simd.mul_add_e_f64s(simd.splat_f64s(b[axis]), s[pack], sum);
                        *out = simd.mul_add_e_f64s(simd.splat_f64s(c[axis]), t[pack], sum);
                    }
                }
                let scale = simd.splat_f64s(a.dot(&b.cross(&c)).abs());
                let column = S::as_mut_simd_f64s(&mut rule.columns[3][first..first + length]).0;
                for (out, &weight) in column.iter_mut().zip(weights) {
                    *out = simd.mul_f64s(scale, weight);
                }
                first += unit.count;
            }
        }
    }
}

/// The lower triangle of ∫ ∇p · ∇q, for the monomials but the constant.
struct Stiffness {
    exponents: Vec<[usize; 3]>,
    /// For each monomial, its gradients at a chunk of nodes, times the roots of their weights.
    rows: Vec<[f64; 3 * CHUNK]>,
    matrix: Vec<f64>,
}

impl Stiffness {
    const MOST_DEGREE: usize = 5;

    fn new(degree: u32) -> Self {
        let exponents: Vec<_> = exponents(degree).skip(1).map(|powers| powers.map(|n| n as usize)).collect();
        let size = exponents.len().next_multiple_of(TILE);
        Self { exponents, rows: vec![[0.0; 3 * CHUNK]; size], matrix: vec![0.0; size * size] }
    }

    /// Fills the rows from `length` nodes.
    #[inline(always)]
    fn tabulate<S: Simd>(&mut self, simd: S, rule: &Columns, first: usize, length: usize) {
        let mut roots = [0.0; CHUNK];
        for (root, weight) in roots.iter_mut().zip(&rule.columns[3][first..first + length]) {
            *root = weight.sqrt();
        }
        let degree = self.exponents.last().map_or(0, |powers| powers.iter().sum());
        let mut values = [[simd.splat_f64s(1.0); Self::MOST_DEGREE + 1]; 3];
        let mut slopes = [[simd.splat_f64s(0.0); Self::MOST_DEGREE + 1]; 3];
        for (pack, &root) in S::as_simd_f64s(&roots[..length]).0.iter().enumerate() {
            values[0][0] = root;
            for axis in 0..3 {
                let x = S::as_simd_f64s(&rule.columns[axis][first..]).0[pack];
                for power in 1..=degree {
                    slopes[axis][power] =
                        simd.mul_f64s(simd.splat_f64s(power as f64), values[axis][power - 1]);
                    values[axis][power] = simd.mul_f64s(x, values[axis][power - 1]);
                }
            }
            for (row, &[i, j, k]) in self.rows.iter_mut().zip(&self.exponents) {
                let (x, y, z) = (values[0][i], values[1][j], values[2][k]);
                S::as_mut_simd_f64s(row).0[3 * pack..][..3].copy_from_slice(&[
                    simd.mul_f64s(simd.mul_f64s(slopes[0][i], y), z),
                    simd.mul_f64s(simd.mul_f64s(x, slopes[1][j]), z),
                    simd.mul_f64s(simd.mul_f64s(x, y), slopes[2][k]),
                ]);
            }
        }
    }

    /// Adds the products of the rows, over their first `length` entries.
    #[inline(always)]
    fn accumulate<S: Simd>(&mut self, simd: S, length: usize) {
        let size = self.rows.len();
        let count = length / S::F64_LANES;
        let packs = |row: usize| &S::as_simd_f64s(&self.rows[row]).0[..count];
        for top in (0..size).step_by(TILE) {
            for left in (0..=top).step_by(TILE) {
                let down = [packs(top), packs(top + 1), packs(top + 2)];
                let across = [packs(left), packs(left + 1), packs(left + 2)];
                let mut sums = [simd.splat_f64s(0.0); TILE * TILE];
                for pack in 0..count {
                    for (place, sum) in sums.iter_mut().enumerate() {
                        *sum =
                            simd.mul_add_e_f64s(down[place / TILE][pack], across[place % TILE][pack], *sum);
                    }
                }
                for (place, &sum) in sums.iter().enumerate() {
                    self.matrix[(top + place / TILE) * size + left + place % TILE] +=
                        simd.reduce_sum_f64s(sum);
                }
            }
        }
    }
}

struct Assembly<'a> {
    rule: &'a Columns,
    stiffness: &'a mut Stiffness,
}

impl WithSimd for Assembly<'_> {
    /// The trace of the matrix.
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Self { rule, stiffness } = self;
        stiffness.matrix.fill(0.0);
        for first in (0..rule.count).step_by(CHUNK) {
            let length = CHUNK.min(rule.count - first).next_multiple_of(S::F64_LANES);
            stiffness.tabulate(simd, rule, first, length);
            stiffness.accumulate(simd, 3 * length);
        }
        stiffness.matrix.iter().step_by(stiffness.rows.len() + 1).sum()
    }
}

/// Seconds for the rule and for one matrix with it: of the split, and then of each kind.
fn times(cell: &Body, degree: u32) -> Vec<[f64; 2]> {
    let (arch, options, mut workspace) = (Arch::new(), Options::default(), Workspace::new());
    let (mut unit, mut rule, mut stiffness) =
        (Columns::default(), Columns::default(), Stiffness::new(degree / 2));
    let corners = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    unit.assign(&composite_rule(&Tetrahedra::new(&corners, &[[0, 1, 2, 3]]), degree, &options).unwrap());
    let mut assemble = |rule: &Columns| arch.dispatch(Assembly { rule, stiffness: &mut stiffness });

    let making = least_time(|| arch.dispatch(Split { cell, unit: &unit, rule: &mut rule }));
    let (trace, mut times) = (assemble(&rule), vec![[making, least_time(|| assemble(&rule))]]);
    for kind in KINDS {
        let making = least_time(|| {
            let progress = &mut Progress::none();
            rule.assign(
                workspace.rule_of_kind(&cell.polyhedron(), kind, degree, &options, progress).unwrap(),
            );
        });
        assert!((assemble(&rule) / trace - 1.0).abs() < 1e-12, "{kind:?} and the split disagree");
        times.push([making, least_time(|| assemble(&rule))]);
    }
    times
}

pub fn run() {
    let cells = cells();
    println!("\nA rule + one stiffness matrix on a convex cell, in a workspace that is reused: microseconds");
    let names = ["split", "dense", "default", "compact"].map(|name| format!("{name:>18}"));
    println!("degree{}  dense/split  default/split  compact/split  compact pays from matrix", names.concat());
    for degree in [2, 4, 6, 8, 10] {
        let each: Vec<_> = cells.iter().map(|cell| times(cell, degree)).collect();
        let all @ [split, .., compact] =
            [0, 1, 2, 3].map(|rule| [0, 1].map(|step| mean(&each, |own| own[rule][step])));
        let columns =
            all.map(|[rule, matrix]| format!("{:>18}", format!("{:.1} + {:.1}", 1e6 * rule, 1e6 * matrix)));
        let [_, by_dense, by_default, by_compact] =
            all.map(|[rule, matrix]| (rule + matrix) / (split[0] + split[1]));
        let pays_from = ((compact[0] - split[0]) / (split[1] - compact[1])).ceil().max(1.0);
        println!(
            "{degree:6}{}{by_dense:13.1}{by_default:15.1}{by_compact:15.1}{pays_from:26}",
            columns.concat()
        );
    }
}
