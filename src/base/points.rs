//! A view of the caller's points, and where its indices start. Nothing is copied or checked here.

use super::memory::collect;
use crate::Result;

/// The number of the first vertex, face or offset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum IndexBase {
    /// As in Rust and C.
    #[default]
    Zero = 0,
    /// As in Fortran and Matlab.
    One = 1,
}

/// Points of `D` coordinates, stored point after point or coordinate after coordinate.
#[derive(Clone, Copy, Debug)]
pub struct Points<'a, const D: usize = 3> {
    coordinates: &'a [f64],
    count: usize,
    point_stride: usize,
    axis_stride: usize,
    /// Whether they have no z, which is then 0.
    is_flat: bool,
}

impl<'a, const D: usize> Points<'a, D> {
    /// `x0 y0 z0 x1 y1 z1 ...`
    pub fn row_major(points: &'a [[f64; D]]) -> Self {
        Self {
            coordinates: points.as_flattened(),
            count: points.len(),
            point_stride: D,
            axis_stride: 1,
            is_flat: D == 2,
        }
    }

    /// `x0 x1 ... y0 y1 ... z0 z1 ...`
    ///
    /// # Panics
    /// If the length is no multiple of `D`.
    pub fn column_major(coordinates: &'a [f64]) -> Self {
        assert!(coordinates.len().is_multiple_of(D), "the length must be a multiple of {D}");
        let count = coordinates.len() / D;
        Self { coordinates, count, point_stride: 1, axis_stride: count, is_flat: D == 2 }
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there is no point.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(crate) fn to_vec(self) -> Result<Vec<[f64; D]>> {
        collect((0..self.count).map(|index| self.get(index)))
    }

    /// The point at `index`, which must be under `len()`.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> [f64; D] {
        let stored = |axis: usize| self.coordinates[index * self.point_stride + axis * self.axis_stride];
        std::array::from_fn(|axis| if axis == 2 && self.is_flat { 0.0 } else { stored(axis) })
    }

    /// The same points with three coordinates. The plane is z = 0.
    pub(crate) fn in_space(self) -> Points<'a> {
        const { assert!(D == 2 || D == 3, "points have two or three coordinates") };
        let Self { coordinates, count, point_stride, axis_stride, is_flat } = self;
        Points { coordinates, count, point_stride, axis_stride, is_flat }
    }
}

impl<'a, const D: usize> From<&'a [[f64; D]]> for Points<'a, D> {
    fn from(points: &'a [[f64; D]]) -> Self {
        Self::row_major(points)
    }
}

impl<'a, const D: usize, const COUNT: usize> From<&'a [[f64; D]; COUNT]> for Points<'a, D> {
    fn from(points: &'a [[f64; D]; COUNT]) -> Self {
        Self::row_major(points)
    }
}

impl<'a, const D: usize> From<&'a Vec<[f64; D]>> for Points<'a, D> {
    fn from(points: &'a Vec<[f64; D]>) -> Self {
        Self::row_major(points)
    }
}
