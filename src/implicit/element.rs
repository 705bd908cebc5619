//! A box or a simplex with its level sets, and the test of whether a point is in a region of it.

use nalgebra::Matrix3;

use super::bernstein::Bernstein;
use super::figure::{Chart, Figure};
use super::lagrange::{LagrangeNodes, SIDE};
use super::tuning::{EXTENDED_ZERO, FLUSH_WITHIN, MEETING_SLOPE};
use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::primitives::packed::{Wide3, dot, minus, splat};
use crate::geometry::primitives::vector::{Bounds, Vector};
use crate::numerics::double_double::{Dd, power_of_two_under};
use crate::numerics::simd::{Isa, Simd, Wide};

/// What of an element is integrated over.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Domain {
    /// Where all level sets are negative.
    #[default]
    Inside,
    Outside,
    /// Where this one is zero and the others are negative, but for the element's own faces.
    Surface(usize),
}

/// A level set on an element.
pub struct LevelFunction {
    /// It has been divided by the coordinates of the faces on which it vanished, and is about 1 in size.
    pub polynomial: Bernstein,
    /// A bit for each of those faces.
    pub flush: u8,
    /// Its change when a point moves by a rounding error.
    pub noise: f64,
}

impl LevelFunction {
    pub fn is_flush(&self, face: usize) -> bool {
        self.flush >> face & 1 == 1
    }

    /// Whether its mean on a face is negative.
    pub fn is_negative_on(&self, face: usize) -> Result<bool> {
        let trace = self.polynomial.view(self.polynomial.figure.face(face))?;
        Ok(trace.coefficients.iter().map(|own| own.high).filter(|own| !own.is_nan()).sum::<f64>() < 0.0)
    }
}

#[derive(Default)]
pub struct CutElement {
    /// It lies in the space of the first axes, as many as it has dimensions.
    pub chart: Chart,
    pub functions: Vec<LevelFunction>,
    /// The gradients of its coordinates, as rows.
    gradients: Matrix3<f64>,
    /// The change of each coordinate when a point moves by a rounding error, and that of their sum.
    noise: [f64; 4],
}

impl CutElement {
    /// One without level sets so far. `noise` is a rounding error along each axis.
    pub fn new(chart: Chart, noise: Vector) -> Self {
        // Scaled first, so that the determinant of a tiny or a huge element stays in range.
        let edges = chart.edges();
        let scales = Matrix3::from_diagonal(&Vector::from_fn(|axis, _| edges.row(axis).amax().recip()));
        let gradients = (scales * edges).try_inverse().unwrap_or_default() * scales;
        let [u, v, w] = (gradients.abs() * noise).into();
        let sum = gradients.rows(0, chart.figure.dimension).row_sum().abs().tr_dot(&noise);
        Self { chart, functions: Vec::new(), gradients, noise: [u, v, w, sum] }
    }

    /// Adds the level set that has these finite values at the [`LagrangeNodes`].
    pub fn interpolate(&mut self, order: usize, values: &[f64], isa: Isa) -> Result<()> {
        let Figure { dimension, is_simplex } = self.chart.figure;
        let largest = values.iter().fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
        let scale = power_of_two_under(largest).recip();
        let mut data = collect(values.iter().map(|value| Dd::from(value * scale)))?;
        let table = LagrangeNodes::of(if is_simplex { dimension } else { 1 }, order)?;
        for axis in (0..if is_simplex { 1 } else { dimension }).filter(|_| order > 1) {
            table.to_bernstein(isa, &mut data, (order + 1).pow(axis as u32));
        }
        let mut each =
            data.into_iter().map(|own| if own.high.abs() < EXTENDED_ZERO { Dd::ZERO } else { own });
        self.add(Bernstein::build(self.chart.figure, [order; 3], |_| each.next().unwrap_or_default())?, false)
    }

    /// Adds a level set. A plane in a wall is then no root of anything, on whichever side rounding has put it.
    fn add(&mut self, mut polynomial: Bernstein, is_on_wall: bool) -> Result<()> {
        let (figure, mut flush) = (self.chart.figure, 0);
        let (mut size, corner) = (polynomial.size(), |own: &Bernstein, corner: usize| {
            own.at([0, 1, 2].map(|axis| if axis + 1 == corner { own.degrees[axis] } else { 0 })).high.abs()
        });
        for face in 0..figure.face_count() {
            let (axis, view) = (face % figure.dimension, figure.face(face));
            let within = FLUSH_WITHIN * self.noise[if figure.is_simplex && face > axis { 3 } else { axis }];
            while polynomial.degrees[axis] > 0
                && size > 0.0
                && within < 0.5
                && corner(&polynomial, view.start) <= within * size
                && polynomial.view(view)?.size() <= within * size
            {
                // Moving a surface that grazes an edge would move its crossing far from where the wall's cells have it.
                let quotient = polynomial.deflated(face)?;
                if is_on_wall
                    && polynomial.view(view)?.size() > EXTENDED_ZERO
                    && quotient.view(view)?.size() < MEETING_SLOPE * size
                {
                    break;
                }
                (polynomial, flush) = (quotient, flush | 1 << face);
                size = polynomial.size();
            }
        }
        let along = |axis: usize| {
            let [least, most] = polynomial.derivative_span::<1>([0, axis + 1]);
            self.noise[axis] * most.max(-least)
        };
        let noise = (0..figure.dimension).map(along).sum::<f64>().max(f64::EPSILON * size);
        self.functions.try_push(LevelFunction { polynomial, flush, noise })
    }

    /// One of its faces with the level sets on it, seen along the axis that is left out of `axes`. That of a box
    /// may be cropped to some bounds.
    pub fn face(&self, face: usize, axes: [usize; 2], within: Option<Bounds>, noise: Vector) -> Result<Self> {
        let view = self.chart.figure.face(face);
        let seen = |point: Vector| {
            Vector::from_fn(|own, _| if own < view.figure.dimension { point[axes[own]] } else { 0.0 })
        };
        let Chart { figure, corners } = self.chart.view(view);
        let mut own = Self::new(Chart { figure, corners: corners.map(seen) }, seen(noise));
        self.functions.iter().try_for_each(|function| own.add(function.polynomial.view(view)?, true))?;
        match within {
            Some(bounds) => own.cropped(bounds.map(|corner| seen(corner.into()).into()), seen(noise)),
            None => Ok(own),
        }
    }

    /// The part of an axis-parallel box that lies within these bounds.
    fn cropped(mut self, [low, high]: Bounds, noise: Vector) -> Result<Self> {
        let mut own = self.chart.bounds();
        for axis in 0..self.chart.figure.dimension {
            for (end, at) in [(1, high[axis].min(own[1][axis])), (0, low[axis].max(own[0][axis]))] {
                let share = (at - own[0][axis]) / (own[1][axis] - own[0][axis]);
                if std::mem::replace(&mut own[end][axis], at) != at {
                    for function in &mut self.functions {
                        let [first, second] = function.polynomial.parts([0, axis + 1], share)?;
                        function.polynomial = if end == 1 { first } else { second };
                    }
                }
            }
        }
        Ok(Self { functions: self.functions, ..Self::new(Chart::of_box(own), noise) })
    }

    /// The unit normal that leaves it through a face.
    pub fn normal(&self, face: usize) -> Vector {
        let Figure { dimension, is_simplex } = self.chart.figure;
        let normal = match face < dimension {
            true => -self.gradients.row(face),
            false if is_simplex => self.gradients.rows(0, dimension).row_sum(),
            false => self.gradients.row(face - dimension).into(),
        };
        (normal / normal.amax()).normalize().transpose().add_scalar(0.0)
    }

    /// About the share of its volume that its faces sweep when they move by a rounding error.
    pub fn blur(&self) -> f64 {
        self.noise[..self.chart.figure.dimension].iter().sum::<f64>()
    }

    /// Positive for the points that are in it by more than rounding, and likewise on a side if one is given.
    #[inline(always)]
    pub fn depth<S: Simd>(&self, points: Wide3<S>, side: Option<Domain>) -> Wide<S> {
        let (simd, Figure { dimension, is_simplex }) = (points[0].simd, self.chart.figure);
        let (zero, one) = (Wide::zero(simd), Wide::splat(simd, 1.0));
        let offsets = minus(points, splat(simd, self.chart.corners[0].into()));
        let (mut shares, mut rests, mut depth) = ([zero; 3], [one; 3], one);
        for axis in 0..dimension {
            shares[axis] = dot(splat(simd, self.gradients.row(axis).transpose().into()), offsets);
            rests[axis] = one - shares[axis];
            let nearest = if is_simplex { shares[axis] } else { shares[axis].min(rests[axis]) };
            depth = depth.min(nearest - Wide::splat(simd, self.noise[axis]));
        }
        if is_simplex {
            rests[0] = one - shares[0] - shares[1] - shares[2];
            depth = depth.min(rests[0] - Wide::splat(simd, 2.0 * self.noise[3]));
        }
        let Some(is_inside) = side.map(|side| side == Domain::Inside) else { return depth };
        let mut highest = -one;
        for LevelFunction { polynomial, noise, .. } in &self.functions {
            let margin = Wide::splat(simd, if is_inside { *noise } else { -noise });
            // A level set that is zero throughout has no inside.
            highest =
                highest.max(if *noise == 0.0 { one } else { value(polynomial, shares, rests) + margin });
        }
        depth.min(if is_inside { -highest } else { highest })
    }
}

/// Horner's scheme for Bernstein's basis, in coordinates and their complements. A simplex has one complement.
#[inline(always)]
fn value<S: Simd>(polynomial: &Bernstein, shares: Wide3<S>, rests: Wide3<S>) -> Wide<S> {
    let (simd, [x, y, z], is_simplex) = (shares[0].simd, polynomial.degrees, polynomial.figure.is_simplex);
    let (zero, one) = (Wide::zero(simd), Wide::splat(simd, 1.0));
    let (mut powers, mut total, mut along_z) = ([one; SIDE], zero, one);
    for power in 1..x + 1 {
        powers[power] = powers[power - 1] * rests[0];
    }
    for k in (0..z + 1).rev() {
        let (mut layer, mut along_y) = (zero, one);
        for j in (0..y + 1 - if is_simplex { k } else { 0 }).rev() {
            let (mut line, degree) = (zero, if is_simplex { x - j - k } else { x });
            let coefficients = &polynomial.coefficients[(x + 1) * (j + (y + 1) * k)..][..degree + 1];
            for (i, own) in coefficients.iter().enumerate().rev() {
                let term = Wide::splat(simd, own.high * super::bernstein::BINOMIALS[degree][i]);
                line = line.mul_add(shares[0], term * powers[degree - i]);
            }
            layer = layer
                .mul_add(shares[1], line * along_y * Wide::splat(simd, polynomial.multinomial([0, j, k])));
            along_y = if is_simplex { one } else { along_y * rests[1] };
        }
        total = total.mul_add(shares[2], layer * along_z);
        along_z = if is_simplex { one } else { along_z * rests[2] };
    }
    total
}
