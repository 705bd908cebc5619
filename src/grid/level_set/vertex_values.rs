//! The values of a level set at a grid's vertices, and the side that they give to a region where all are zero.
//!
//! Each choice is reversed with the sign of the values, so that a level set and its negative fill the box.

use std::borrow::Cow;

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Vector, noise_of};
use crate::grid::planes::Planes;
use crate::{Context, Result};

/// A zero within this many rounding errors of a vertex is moved onto it. That keeps every side several times longer
/// than the 64 rounding errors within which a solid's vertices are welded.
const MERGE_WITHIN: f64 = 512.0;

/// A value counts as zero if moving its vertex by this many rounding errors could make it so.
const ZERO_WITHIN: f64 = 32.0;

pub struct VertexValues<'a> {
    /// With x running fastest. Those that are zero but for rounding are zero.
    pub values: Cow<'a, [f64]>,
    pub planes: &'a Planes,
    /// How near a vertex a zero is merged with it.
    pub reach: Vector,
    strides: [usize; 3],
    /// By their first vertices, the cells with nothing but zeros: 1 for those inside, -1 for the others, and 0 until
    /// that is known. It stays empty if there is no such cell.
    plateaus: Vec<i8>,
}

impl<'a> VertexValues<'a> {
    pub fn new(values: &'a [f64], planes: &'a Planes, context: &mut Context) -> Result<Self> {
        let [x, y, z] = planes.shape().map(|cells| cells + 1);
        if values.len() != planes.vertex_count() {
            fail!(
                BadArgument,
                "there are {} values for the {x} by {y} by {z} vertices of the grid",
                values.len()
            );
        }
        let reach = MERGE_WITHIN * noise_of(planes.bounds());
        let mut own =
            Self { values: values.into(), planes, reach, strides: [1, x, x * y], plateaus: Vec::new() };
        if let Some(vertex) = values.iter().position(|value| value.is_nan()) {
            let [i, j, k] = own.place(vertex).map(|index| context.number(index));
            fail!(NotFinite, "the value at vertex ({i}, {j}, {k}) of the grid is NaN");
        }
        own.clean(values, context).map(|()| own)
    }

    /// Zeroes the values that the slope toward a neighbour takes to zero within rounding. The distance to a box whose
    /// faces lie in the planes `0.1 * k` has such values, with signs that mean nothing.
    fn clean(&mut self, given: &[f64], context: &mut Context) -> Result<()> {
        let reach = ZERO_WITHIN * noise_of(self.planes.bounds());
        // The largest value tells no slope: it may stand for "far", beyond a narrow band.
        let (largest, mut cleaned) =
            (given.iter().fold(0.0, |most: f64, value| most.max(value.abs())), Vec::new());
        let finest = |axis: usize| {
            self.planes.along(axis).windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min)
        };
        let bar = largest * Vector::from_fn(|axis, _| reach[axis] / finest(axis)).max();
        for (vertex, value) in given.iter().map(|value| value.abs()).enumerate() {
            context.poll_at(vertex)?;
            let is_noise_beside = |(axis, other): (usize, usize)| {
                let (step, size) = (self.position(other) - self.position(vertex), given[other].abs());
                size < largest && size > value && value / size * step[axis].abs() <= reach[axis]
            };
            if value > 0.0 && value <= bar && self.neighbours(vertex, 0).any(is_noise_beside) {
                if cleaned.is_empty() {
                    cleaned.assign(given.iter().copied())?;
                }
                cleaned[vertex] = 0.0;
            }
        }
        if !cleaned.is_empty() {
            self.values = cleaned.into();
        }
        Ok(())
    }

    pub fn place(&self, vertex: usize) -> [usize; 3] {
        [vertex % self.strides[1], vertex % self.strides[2] / self.strides[1], vertex / self.strides[2]]
    }

    pub fn vertex_at(&self, place: [usize; 3]) -> usize {
        (0..3).map(|axis| place[axis] * self.strides[axis]).sum()
    }

    /// From a cell's first vertex to the corner with these bits for x, y and z.
    pub fn step(&self, bits: usize) -> usize {
        self.vertex_at([0, 1, 2].map(|axis| bits >> axis & 1))
    }

    pub fn position(&self, vertex: usize) -> Vector {
        let place = self.place(vertex);
        Vector::from_fn(|axis, _| self.planes.along(axis)[place[axis]])
    }

    /// The values at the corners of the cell with this first vertex.
    pub fn of_cell(&self, first: usize) -> [f64; 8] {
        std::array::from_fn(|corner| self.values[first + self.step(corner)])
    }

    /// The vertices beside one, each with its axis, without the `last` planes along each axis.
    fn neighbours(&self, vertex: usize, last: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (place, shape, strides) = (self.place(vertex), self.planes.shape(), self.strides);
        (0..3).flat_map(move |axis| {
            let before = (place[axis] > 0).then(|| vertex - strides[axis]);
            let after = (place[axis] + last < shape[axis]).then(|| vertex + strides[axis]);
            before.into_iter().chain(after).map(move |other| (axis, other))
        })
    }

    /// Whether the tetrahedra of a cell on which all values are zero are inside. They follow the cell's largest value.
    pub fn holds_zeros(&mut self, first: usize, context: &mut Context) -> Result<bool> {
        match largest_of(self.of_cell(first)) {
            0.0 => self.is_plateau_inside(first, context),
            largest => Ok(largest < 0.0),
        }
    }

    /// A region of cells with nothing but zeros is on the other side than the largest value around it. So a box one cell
    /// thick is inside, and the background of a mask is outside.
    fn is_plateau_inside(&mut self, first: usize, context: &mut Context) -> Result<bool> {
        self.plateaus.try_resize(self.values.len(), 0)?;
        if self.plateaus[first] == 0 {
            let (mut region, mut next, mut around) = (vec![first], 0, 0.0);
            self.plateaus[first] = -1;
            while let Some(&cell) = region.get(next) {
                context.poll_at(next)?;
                for (_, other) in self.neighbours(cell, 1) {
                    let largest = largest_of(self.of_cell(other));
                    around = largest_of([around, largest]);
                    if largest == 0.0 && std::mem::replace(&mut self.plateaus[other], -1) == 0 {
                        region.try_push(other)?;
                    }
                }
                next += 1;
            }
            region.iter().for_each(|&cell| self.plateaus[cell] = if around > 0.0 { 1 } else { -1 });
        }
        Ok(self.plateaus[first] > 0)
    }
}

/// The first of the values that are farthest from zero.
fn largest_of<const COUNT: usize>(values: [f64; COUNT]) -> f64 {
    values.into_iter().fold(0.0, |most, value| if value.abs() > f64::abs(most) { value } else { most })
}
