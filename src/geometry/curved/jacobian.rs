//! The sign of an element's Jacobian, at all its points and not only at samples.
//!
//! A polynomial lies between its least and greatest Bernstein coefficient, and halving its box brings those toward its
//! values: A. Johnen, J.-F. Remacle and C. Geuzaine, "Geometrical validity of curvilinear finite elements" (2013).
//! A simplex is seen as a collapsed cube, so that all shapes have one kind of polynomial.

use nalgebra::Matrix3;

use super::MAX_ORDER;
use super::bezier::binomial;
use super::element::MappedElement;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Vector, greater, lesser};
use crate::{Context, Result};

/// Only a Jacobian that nearly vanishes along a whole surface needs more boxes.
const MOST_BOXES: usize = 1 << 12;

/// A derivative may be off by this many rounding errors of a coordinate, for each order.
const ROUNDINGS: f64 = 4.0;

/// Going from values to Bernstein coefficients multiplies errors by less than this, for each degree along each axis.
const GROWTH: f64 = 2.3;

/// The quick proof leaves a Jacobian that falls to about half this share of its mean along some direction to the full one.
const DEFINITE_BY: f64 = 0.02;

/// Scratch memory.
#[derive(Default)]
pub struct JacobianCheck {
    /// The matrix that takes values at even steps to Bernstein coefficients, column after column.
    conversion: Vec<f64>,
    matrices: Vec<Matrix3<f64>>,
    crossed: Vec<Vector>,
    /// The determinant's coefficients on each box that is yet to be looked at.
    stack: Vec<f64>,
}

/// The places of a polynomial's coefficients, with x counting fastest.
#[derive(Clone, Copy)]
struct Net {
    degree: usize,
    dimension: usize,
}

impl Net {
    fn len(self) -> usize {
        self.stride(self.dimension)
    }

    fn stride(self, axis: usize) -> usize {
        (self.degree + 1).pow(axis as u32)
    }

    fn places(self) -> impl Iterator<Item = [usize; 3]> + Clone {
        let (along, layers) = (0..self.degree + 1, 0..if self.dimension == 3 { self.degree + 1 } else { 1 });
        layers
            .flat_map(move |k| along.clone().flat_map(move |j| (0..self.degree + 1).map(move |i| [i, j, k])))
    }

    fn index(self, [i, j, k]: [usize; 3]) -> usize {
        i + (self.degree + 1) * (j + (self.degree + 1) * k)
    }

    /// Where each line along an axis starts.
    fn lines(self, axis: usize) -> impl Iterator<Item = usize> {
        let stride = self.stride(axis);
        (0..self.len()).step_by(stride * (self.degree + 1)).flat_map(move |block| block..block + stride)
    }

    /// Times this, coefficients multiply as those of monomials do.
    fn scale(self, place: [usize; 3]) -> f64 {
        place.iter().map(|&own| binomial(self.degree, own)).product()
    }
}

impl JacobianCheck {
    /// 1 or -1, or 0 if the element is flat to within rounding. The Jacobian may vanish on its boundary.
    pub fn sign(&mut self, element: &MappedElement, context: &mut Context) -> Result<i8> {
        if element.size() == 0.0 {
            return Ok(0);
        }
        let (topology, dimension) = (element.topology(), element.topology().dimension());
        let is_simplex = topology.simplex_axes() == dimension;
        let degree = if element.is_affine() { 0 } else { element.order - usize::from(is_simplex) };
        let net = Net { degree, dimension };
        self.expand(element, net, context)?;
        let longest =
            |axis| self.matrices.iter().map(|own| own.column(axis).norm_squared()).fold(0.0, greater).sqrt();
        let [x, y, z] = [0, 1, 2].map(longest);
        let tolerance = ROUNDINGS * element.order as f64 * element.noise / element.size()
            * (x * y + y * z + z * x)
            + f64::EPSILON * GROWTH.powi((degree * dimension) as i32) * x * y * z;

        // No matrix with a positive definite symmetric part is singular, and those matrices are a convex set.
        let mean = self.matrices.iter().sum::<Matrix3<f64>>() / net.len() as f64;
        let is_definite = |matrix: Matrix3<f64>| {
            let sum = matrix + matrix.transpose() - Matrix3::identity() * DEFINITE_BY;
            sum.m11 > 0.0 && sum.m11 * sum.m22 > sum.m12 * sum.m12 && sum.determinant() > 0.0
        };
        let is_near = |inverse: Matrix3<f64>| self.matrices.iter().all(|own| is_definite(inverse * own));
        if mean.determinant().abs() > tolerance && mean.try_inverse().is_some_and(is_near) {
            return Ok(mean.determinant().signum() as i8);
        }
        let net = self.multiply(net)?;
        if self.stack.iter().all(|value| value.abs() <= tolerance) {
            return Ok(0);
        }
        let sign = self.stack.iter().sum::<f64>().signum();
        self.stack.iter_mut().for_each(|value| *value *= sign);
        self.prove_positive(net, tolerance, context).map(|()| sign as i8)
    }

    /// Makes `matrices` the Bernstein coefficients of the derivative, over the element's size.
    fn expand(&mut self, element: &MappedElement, net: Net, context: &Context) -> Result<()> {
        let (count, scale) = (net.degree + 1, element.size().recip());
        let at = |place: [usize; 3]| Vector::from(place.map(|own| own as f64)) / net.degree.max(1) as f64;
        self.matrices.clear();
        self.matrices.make_room(net.len())?;
        element.map(
            context.isa,
            net.places().map(|own| (element.topology().collapse(at(own)).0, ())),
            |image, ()| {
                let mut matrix = image.jacobian * scale;
                matrix.m33 = if net.dimension == 2 { 1.0 } else { matrix.m33 };
                self.matrices.push(matrix);
            },
        );
        if net.degree < 2 {
            return Ok(());
        }
        self.prepare_conversion(net.degree)?;
        let mut line = [Matrix3::zeros(); MAX_ORDER as usize + 1];
        for (axis, first) in
            (0..net.dimension).flat_map(|axis| net.lines(axis).map(move |first| (axis, first)))
        {
            let stride = net.stride(axis);
            (0..count).for_each(|place| line[place] = self.matrices[first + place * stride]);
            for place in 1..net.degree {
                let terms =
                    line.iter().zip(self.conversion.chunks(count)).map(|(own, column)| own * column[place]);
                self.matrices[first + place * stride] = terms.sum();
            }
        }
        Ok(())
    }

    /// Each column is a Lagrange polynomial, which is a product of linear factors.
    fn prepare_conversion(&mut self, degree: usize) -> Result<()> {
        if self.conversion.len() == (degree + 1).pow(2) {
            return Ok(());
        }
        self.conversion.refill((degree + 1).pow(2), 0.0)?;
        for (own, column) in self.conversion.chunks_mut(degree + 1).enumerate() {
            column[0] = 1.0;
            for other in (0..=degree).filter(|&other| other != own).map(|other| other as f64) {
                let [start, end] = [0.0, degree as f64].map(|at| (at - other) / (own as f64 - other));
                (1..=degree)
                    .rev()
                    .for_each(|place| column[place] = column[place] * start + column[place - 1] * end);
                column[0] *= start;
            }
            column.iter_mut().enumerate().for_each(|(place, value)| *value /= binomial(degree, place));
        }
        Ok(())
    }

    /// Makes `stack` the coefficients of the determinant.
    fn multiply(&mut self, net: Net) -> Result<Net> {
        let Self { matrices, crossed, stack, .. } = self;
        let [doubled, tripled] = [2, 3].map(|factor| Net { degree: factor * net.degree, ..net });
        matrices.iter_mut().zip(net.places()).for_each(|(own, place)| *own *= net.scale(place));
        crossed.refill(doubled.len(), Vector::zeros())?;
        stack.refill(tripled.len(), 0.0)?;
        let (mut starts, row) = (Vec::new(), |net: Net| net.degree + 1);
        let rows_within =
            |inner: Net, outer: Net| inner.places().step_by(row(inner)).map(move |place| outer.index(place));
        rows_within(net, doubled).try_for_each(|start| starts.try_push(start))?;
        for (first, shift) in matrices.iter().zip(net.places().map(|place| doubled.index(place))) {
            for (&start, seconds) in starts.iter().zip(matrices.chunks(row(net))) {
                for (sum, second) in crossed[shift + start..].iter_mut().zip(seconds) {
                    *sum += first.column(0).cross(&second.column(1));
                }
            }
        }
        starts.clear();
        rows_within(doubled, tripled).try_for_each(|start| starts.try_push(start))?;
        for (third, shift) in matrices.iter().zip(net.places().map(|place| tripled.index(place))) {
            for (&start, normals) in starts.iter().zip(crossed.chunks(row(doubled))) {
                for (sum, normal) in stack[shift + start..].iter_mut().zip(normals) {
                    *sum += normal.x * third.m13 + normal.y * third.m23 + normal.z * third.m33;
                }
            }
        }
        stack.iter_mut().zip(tripled.places()).for_each(|(own, place)| *own /= tripled.scale(place));
        Ok(tripled)
    }

    fn prove_positive(&mut self, net: Net, tolerance: f64, context: &mut Context) -> Result<()> {
        let (stack, size, last) = (&mut self.stack, net.len(), net.degree);
        for _ in 0..MOST_BOXES {
            context.poll()?;
            let Some(top) = stack.len().checked_sub(size) else { return Ok(()) };
            let values = &stack[top..];
            if values.iter().copied().fold(0.0, lesser) >= -tolerance {
                stack.truncate(top);
                continue;
            }
            // The coefficients at the corners are values.
            let mut corners =
                Net { degree: 1, ..net }.places().map(|place| net.index(place.map(|own| own * last)));
            if corners.any(|corner| values[corner] < -tolerance) {
                fail!(
                    SelfIntersection,
                    "its Jacobian changes sign: it is folded over itself, or its nodes are not in VTK's order"
                );
            }
            let bend = |axis: usize| {
                let stride = net.stride(axis);
                let inner =
                    net.lines(axis).flat_map(|first| (1..last).map(move |place| first + place * stride));
                inner
                    .map(|at| (values[at - stride] - 2.0 * values[at] + values[at + stride]).abs())
                    .sum::<f64>()
            };
            let bends = (0..net.dimension).map(|axis| (bend(axis), axis));
            let axis = bends.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, axis)| axis);
            // De Casteljau's scheme leaves the upper half in place, and passes the lower one on its way.
            stack.try_resize(top + 2 * size, 0.0)?;
            let ((upper, lower), stride) = (stack[top..].split_at_mut(size), net.stride(axis));
            for first in net.lines(axis) {
                for level in 0..=last {
                    lower[first + level * stride] = upper[first];
                    for at in (0..last - level).map(|place| first + place * stride) {
                        upper[at] = (upper[at] + upper[at + stride]) / 2.0;
                    }
                }
            }
        }
        fail!(
            SelfIntersection,
            "its Jacobian vanishes or changes sign inside it: it is pinched, or folded over itself"
        )
    }
}
