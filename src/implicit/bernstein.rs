//! Polynomials in Bernstein's basis, whose coefficients bound them: tensor products on boxes, and of total degree on
//! simplices. Along any direction the coefficients form lines, on which the algorithms of one variable work.
//!
//! They are in double-double. Where a surface grazes a wall, its crossing moves by the square root of any change of the
//! wall's polynomial, so two cells must see the same one however they are bisected.

use super::figure::{Direction, Figure, View};
use super::lagrange::SIDE;
use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::primitives::vector::{greater, lesser};
use crate::numerics::double_double::Dd;

/// The least and the greatest of some numbers.
pub type ValueRange = [f64; 2];

const NO_SPAN: ValueRange = [f64::INFINITY, f64::NEG_INFINITY];

/// Passes over a NaN.
#[inline(always)]
fn widened([least, most]: ValueRange, value: f64) -> ValueRange {
    [lesser(value, least), greater(value, most)]
}

#[derive(Debug, Default)]
pub struct Bernstein {
    pub figure: Figure,
    /// 0 along the axes that the figure lacks.
    pub degrees: [usize; 3],
    /// By the powers of the coordinates, the first running fastest. Those that a simplex lacks are NaN.
    pub coefficients: Vec<Dd>,
}

/// The places of the coefficients along a direction.
#[derive(Clone, Copy)]
struct CoefficientLine {
    start: usize,
    stride: isize,
    degree: usize,
}

impl CoefficientLine {
    #[inline(always)]
    fn at(self, step: usize) -> usize {
        self.start.wrapping_add_signed(self.stride * step as isize)
    }
}

pub const BINOMIALS: [[f64; SIDE]; SIDE] = {
    let (mut table, mut place) = ([[0.0; SIDE]; SIDE], 0);
    while place < SIDE * SIDE {
        let (n, k) = (place / SIDE, place % SIDE);
        if k <= n {
            table[n][k] = if k == 0 { 1.0 } else { table[n - 1][k - 1] + table[n - 1][k] };
        }
        place += 1;
    }
    table
};

impl Bernstein {
    /// Takes the coefficient of each index, in order.
    #[inline]
    pub fn build(
        figure: Figure,
        mut degrees: [usize; 3],
        mut of: impl FnMut([usize; 3]) -> Dd,
    ) -> Result<Self> {
        degrees[figure.dimension..].fill(0);
        let mut coefficients = Vec::new();
        coefficients.make_room(degrees.iter().map(|degree| degree + 1).product())?;
        for k in 0..degrees[2] + 1 {
            for j in 0..degrees[1] + 1 {
                for i in 0..degrees[0] + 1 {
                    let is_lacking = figure.is_simplex && i + j + k > degrees[0];
                    coefficients.push(if is_lacking { Dd::from(f64::NAN) } else { of([i, j, k]) });
                }
            }
        }
        Ok(Self { figure, degrees, coefficients })
    }

    pub fn copy(&self) -> Result<Self> {
        Ok(Self { coefficients: collect(self.coefficients.iter().copied())?, ..*self })
    }

    /// The step among the coefficients toward each corner.
    #[inline(always)]
    fn strides(&self) -> [isize; 4] {
        let [x, y, _] = self.degrees.map(|degree| degree as isize + 1);
        [0, 1, x, x * y]
    }

    #[inline(always)]
    pub fn at(&self, [i, j, k]: [usize; 3]) -> Dd {
        self.coefficients[i + (self.degrees[0] + 1) * (j + (self.degrees[1] + 1) * k)]
    }

    /// Visits the lines along a direction until `visit` says no.
    #[inline(always)]
    fn all_lines(&self, [from, to]: Direction, mut visit: impl FnMut(CoefficientLine) -> bool) -> bool {
        let (strides, [a, b]) = (self.strides(), [to % 3, (to + 1) % 3]);
        let (stride, whole) = (strides[to] - strides[from], self.degrees[to - 1]);
        for j in 0..self.degrees[b] + 1 {
            for i in
                0..1 + if self.figure.is_simplex { self.degrees[a].min(whole - j) } else { self.degrees[a] }
            {
                let degree = match from {
                    _ if !self.figure.is_simplex => whole,
                    0 => whole - i - j,
                    _ if from == a + 1 => i,
                    _ => j,
                };
                let start = i * strides[a + 1] as usize + j * strides[b + 1] as usize;
                if !visit(CoefficientLine { start, stride, degree }) {
                    return false;
                }
            }
        }
        true
    }

    /// Changes each line along a direction.
    #[inline(always)]
    fn change_lines(&mut self, direction: Direction, mut change: impl FnMut(&mut [Dd], CoefficientLine)) {
        let mut coefficients = std::mem::take(&mut self.coefficients);
        self.all_lines(direction, |line| {
            change(&mut coefficients, line);
            true
        });
        self.coefficients = coefficients;
    }

    pub fn span(&self) -> ValueRange {
        self.coefficients.iter().fold(NO_SPAN, |span, own| widened(span, own.high))
    }

    /// A bound of its absolute value.
    pub fn size(&self) -> f64 {
        let [least, most] = self.span();
        greater(-least, most)
    }

    /// Bounds of its derivative along a direction, if `ORDER` is 1, or of its second one. They are 0 if that vanishes.
    pub fn derivative_span<const ORDER: usize>(&self, direction: Direction) -> ValueRange {
        let (degree, mut span) = (self.degrees[direction[1] - 1], NO_SPAN);
        if degree < ORDER {
            return [0.0; 2];
        }
        self.all_lines(direction, |line| {
            let at = |step: usize| self.coefficients[line.at(step)].high;
            for step in ORDER..line.degree + 1 {
                let rise = at(step) - at(step - 1);
                span = widened(span, if ORDER == 1 { rise } else { rise - (at(step - 1) - at(step - 2)) });
            }
            true
        });
        span.map(|bound| bound * (degree * if ORDER == 1 { 1 } else { degree - 1 }) as f64)
    }

    /// Whether its coefficients on one of [`Self::parts`], cut in the middle, have this sign. It mostly stops early.
    pub fn has_sign_on_half(&self, direction: Direction, half: usize, sign: f64) -> bool {
        let at = |line: CoefficientLine, step: usize| {
            sign * self.coefficients[line.at(if half == 0 { step } else { line.degree - step })].high
        };
        let mut row = [0.0; SIDE];
        self.all_lines(direction, |line| at(line, 0) > 0.0)
            && self.all_lines(direction, |line| {
                (0..line.degree + 1).for_each(|step| row[step] = at(line, step));
                (1..line.degree + 1).rev().all(|left| {
                    (0..left).for_each(|step| row[step] += row[step + 1]);
                    row[0] > 0.0
                })
            })
    }

    /// De Casteljau's algorithm: the polynomial before and after the point at `share` of a direction.
    pub fn parts(&self, direction: Direction, share: f64) -> Result<[Self; 2]> {
        let between =
            |a: Dd, b: Dd| if share == 0.5 { (a + b).scaled(0.5) } else { a + (b - a).times(share) };
        let (mut first, mut second) = (self.copy()?, self.copy()?);
        second.change_lines(direction, |own, line| {
            for level in 1..line.degree + 1 {
                for step in 0..line.degree + 1 - level {
                    own[line.at(step)] = between(own[line.at(step)], own[line.at(step + 1)]).normalized();
                }
                first.coefficients[line.at(level)] = own[line.start];
            }
        });
        Ok([first, second])
    }

    pub fn view(&self, View { figure, start, axes }: View) -> Result<Self> {
        let (strides, degree_toward) = (self.strides(), |corner: usize| self.degrees[corner.max(1) - 1]);
        let (base, [x, y, z]) = (
            strides[start] * degree_toward(start) as isize,
            axes.map(|[from, to]| strides[to] - strides[from]),
        );
        Self::build(figure, axes.map(|[_, to]| degree_toward(to)), |[i, j, k]| {
            self.coefficients[(base + x * i as isize + y * j as isize + z * k as isize) as usize]
        })
    }

    /// The quotient by the coordinate that is 0 on a face and grows inward, as if the polynomial vanished there.
    pub fn deflated(&self, face: usize) -> Result<Self> {
        let (figure, axis) = (self.figure, face % self.figure.dimension);
        let degree = self.degrees[axis];
        let lower =
            [0, 1, 2].map(|own| self.degrees[own].saturating_sub((figure.is_simplex || own == axis).into()));
        Self::build(figure, lower, |mut index| {
            index[axis] += usize::from(face < figure.dimension);
            let power = match figure.is_simplex {
                _ if face < figure.dimension => index[axis],
                true => degree - index.iter().sum::<usize>(),
                false => degree - index[axis],
            };
            self.at(index).times(degree as f64).over(Dd::from(power as f64))
        })
    }

    /// The number of ways to choose the powers of an index.
    #[inline(always)]
    pub fn multinomial(&self, [i, j, k]: [usize; 3]) -> f64 {
        let [x, y, z] = self.degrees;
        let (y, z) = if self.figure.is_simplex { (x - i, x - i - j) } else { (y, z) };
        BINOMIALS[x][i] * BINOMIALS[y][j] * BINOMIALS[z][k]
    }

    /// Its coefficients of the powers of w, v and u, times a power of two.
    pub fn into_powers(mut self, scale: f64) -> Powers {
        for axis in 0..self.figure.dimension {
            self.change_lines(self.figure.chain(axis), |own, line| {
                for level in 1..line.degree + 1 {
                    for step in (level..line.degree + 1).rev() {
                        own[line.at(step)] = own[line.at(step)] - own[line.at(step - 1)];
                    }
                }
            });
        }
        let (mut coefficients, [x, y, z]) =
            (std::mem::take(&mut self.coefficients), self.degrees.map(|own| own + 1));
        for k in 0..z {
            for j in 0..y {
                for (i, own) in coefficients[x * (j + y * k)..][..x].iter_mut().enumerate() {
                    *own = match own.high.is_nan() {
                        true => Dd::ZERO,
                        false => own.times(scale * self.multinomial([i, j, k])).normalized(),
                    };
                }
            }
        }
        Powers { counts: [x, y, z], coefficients }
    }
}

/// A polynomial by the coefficients of its monomials, with the first variable's power running fastest.
#[derive(Default)]
pub struct Powers {
    pub counts: [usize; 3],
    pub coefficients: Vec<Dd>,
}

impl Powers {
    /// Becomes those in the first two of three variables, where the third is `at`.
    pub fn restrict(&mut self, whole: &Self, at: f64) -> Result<()> {
        let [count, rows, layers] = whole.counts;
        self.counts = [count, rows, 1];
        self.coefficients.assign((0..count * rows).map(|place| {
            let column = (0..layers).rev().map(|layer| whole.coefficients[layer * count * rows + place]);
            column.fold(Dd::ZERO, |sum, term| sum.times(at) + term).normalized()
        }))
    }

    /// Those in the first of two variables, where the second is `at`.
    #[inline]
    pub fn along_first(&self, at: f64) -> impl Iterator<Item = Dd> {
        let [count, rows, _] = self.counts;
        (0..count).map(move |power| {
            let column = (0..rows).rev().map(|row| self.coefficients[row * count + power]);
            column.fold(Dd::ZERO, |sum, term| sum.times(at) + term).normalized()
        })
    }
}
