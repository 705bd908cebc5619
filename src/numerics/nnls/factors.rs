//! The least-squares problem on a set of vectors that changes one vector at a time.
//!
//! With the vectors as the columns of A, it keeps an orthonormal Q and the T with A T = Q. T stands in for the
//! inverse of QR's triangle, so that every update is a product with a vector and none is a substitution, whose
//! chain of dependent steps would dominate at these sizes.

use crate::Result;
use crate::memory::Grow;
use crate::numerics::dense::{Matrix, add_product, dot, transposed_product};
use crate::numerics::simd::{LANES, Pack, Simd, Wide, doubles, doubles_mut, packs};

/// A vector whose remainder is under this share of its length counts as dependent on the set.
const DEPENDENT: f64 = 1e-11;

#[derive(Debug, Default)]
pub struct Factors {
    q: Matrix,
    t: Matrix,
    count: usize,
    /// What the set's span leaves of the target.
    pub residual: Vec<Pack>,
    /// The least-squares coefficient of each vector.
    pub solution: Vec<Pack>,
    /// The vector that [`Self::add`] takes, and spoils.
    pub entering: Vec<Pack>,
    coefficients: Vec<Pack>,
    /// A column of T in the making.
    combination: Vec<Pack>,
}

impl Factors {
    /// Starts with no vectors and a zero target, in a space of `dimension`.
    pub fn reset(&mut self, dimension: usize) -> Result<()> {
        self.count = 0;
        self.q.reset(dimension, dimension)?;
        self.t.reset(dimension, dimension)?;
        let Self { residual, solution, entering, coefficients, combination, .. } = self;
        [residual, solution, entering, coefficients, combination]
            .into_iter()
            .try_for_each(|vector| vector.refill(packs(dimension), Pack::ZERO))
    }

    pub fn is_full(&self) -> bool {
        self.count == self.q.columns()
    }

    /// The newest column of Q, or zeros if there is none, copied to `entering`.
    #[inline(always)]
    pub fn newest(&mut self) -> &[Pack] {
        for (panel, pack) in self.entering.iter_mut().enumerate() {
            *pack = self.q.panel(panel)[self.count.saturating_sub(1)];
        }
        &self.entering
    }

    /// Moves the part of `residual` that lies in the span to `solution`, and returns the length of the rest.
    #[inline(always)]
    pub fn absorb<S: Simd>(&mut self, simd: S) -> f64 {
        let (width, used) = (self.q.width(), packs(self.count));
        let coefficients = &mut self.coefficients[..used];
        project(simd, &self.q, &mut self.residual, coefficients);
        add_product(simd, 1.0, self.t.panels(), width, coefficients, &mut self.solution[..used]);
        dot(simd, &self.residual, &self.residual).sqrt()
    }

    /// Appends `entering`, of length 1, unless it depends on the set or its coefficient would be under `least`.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, least: f64) -> bool {
        let (width, count, used) = (self.q.width(), self.count, packs(self.count));
        let combination = &mut self.combination[..packs(count + 1)];
        combination.fill(Pack::ZERO);
        let mut square = 1.0;
        for _ in 0..2 {
            let coefficients = &mut self.coefficients[..used];
            project(simd, &self.q, &mut self.entering, coefficients);
            add_product(simd, -1.0, self.t.panels(), width, coefficients, &mut combination[..used]);
            square = dot(simd, &self.entering, &self.entering);
            // Gram-Schmidt needs a second sweep only after heavy cancellation.
            if square > 1e-3 {
                break;
            }
        }
        let coefficient = dot(simd, &self.entering, &self.residual) / square;
        if !(square > DEPENDENT * DEPENDENT && coefficient > least) {
            return false;
        }
        doubles_mut(combination)[count] = 1.0;
        let (scale, step) = (Wide::splat(simd, square.sqrt().recip()), Wide::splat(simd, coefficient));
        append(simd, &mut self.q, count, &self.entering, scale, -step, &mut self.residual);
        append(simd, &mut self.t, count, combination, scale, step, &mut self.solution);
        self.count += 1;
        true
    }

    /// Takes out the vector at `place`, and moves the last one there.
    #[inline(always)]
    pub fn remove<S: Simd>(&mut self, simd: S, place: usize) {
        let (last, used) = (self.count - 1, packs(self.count));
        // A reflection leaves the last column of T as the only one that uses the vector.
        let normal = &mut self.coefficients[..used];
        for (to, from) in doubles_mut(normal).iter_mut().zip(self.t.row(place)) {
            *to = from;
        }
        let corner = doubles(normal)[last];
        let length = dot(simd, normal, normal).sqrt().copysign(corner);
        doubles_mut(normal)[last] += length;
        let scale = -1.0 / (length * (length + corner));
        let step = doubles(&self.solution)[place] / -length;
        reflect(simd, &mut self.q, normal, scale, last, step, &mut self.residual);
        reflect(simd, &mut self.t, normal, scale, last, -step, &mut self.solution[..used]);
        for column in 0..last {
            self.t[(place, column)] = self.t[(last, column)];
            self.t[(last, column)] = 0.0;
        }
        let solution = doubles_mut(&mut self.solution);
        (solution[place], solution[last]) = (solution[last], 0.0);
        self.count = last;
    }
}

/// Takes from `vector` its parts along the first columns of `q`, and stores their sizes in `coefficients`.
#[inline(always)]
fn project<S: Simd>(simd: S, q: &Matrix, vector: &mut [Pack], coefficients: &mut [Pack]) {
    // A run of columns that fits the first-level cache is read from further out only once.
    let run = (40 / q.panel_count()).max(1);
    for (index, coefficients) in coefficients.chunks_mut(run).enumerate() {
        let columns = &q.panels()[index * run * LANES..];
        transposed_product(simd, columns, q.width(), vector, coefficients);
        add_product(simd, -1.0, columns, q.width(), coefficients, vector);
    }
}

/// Stores `scale * vector` as a column, and adds `step * vector` to `total`.
#[inline(always)]
fn append<S: Simd>(
    simd: S,
    matrix: &mut Matrix,
    column: usize,
    vector: &[Pack],
    scale: Wide<S>,
    step: Wide<S>,
    total: &mut [Pack],
) {
    for (panel, (entry, total)) in vector.iter().zip(total).enumerate() {
        let entry = Wide::load(simd, entry);
        matrix.panel_mut(panel)[column] = (entry * scale).pack;
        *total = entry.mul_add(step, Wide::load(simd, total)).pack;
    }
}

/// Multiplies by I + scale * normal normalᵀ, then moves `step` times the `last` column into `total`.
#[inline(always)]
fn reflect<S: Simd>(
    simd: S,
    matrix: &mut Matrix,
    normal: &[Pack],
    scale: f64,
    last: usize,
    step: f64,
    total: &mut [Pack],
) {
    for (panel, total) in total.iter_mut().enumerate() {
        let (panel, mut image) = (matrix.panel_mut(panel), [Pack::ZERO]);
        add_product(simd, scale, panel, 0, normal, &mut image);
        let image = Wide::load(simd, &image[0]);
        for (entries, factors) in panel.as_chunks_mut::<LANES>().0.iter_mut().zip(normal) {
            for (entry, factor) in entries.iter_mut().zip(factors.0) {
                *entry = image.mul_add(Wide::splat(simd, factor), Wide::load(simd, entry)).pack;
            }
        }
        *total =
            Wide::load(simd, &panel[last]).mul_add(Wide::splat(simd, step), Wide::load(simd, total)).pack;
        panel[last] = Pack::ZERO;
    }
}
