//! An affine map from the caller's coordinates to ones in which the solid is round and fills [-1, 1]^3.

use nalgebra::{Matrix3, Vector3};

use crate::numerics::double_double::Dd;

/// The map `local = matrix * (x - origin)`.
///
/// `origin` and `matrix` define it exactly, as the doubles that they are; `inverse` is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    pub origin: Vector3<f64>,
    /// Its determinant is positive, so outward triangles stay outward.
    pub matrix: Matrix3<f64>,
    pub inverse: Matrix3<f64>,
}

impl Frame {
    /// The frame of an axis-parallel box. An axis along which it is flat, as z is in the plane, keeps its scale.
    pub fn of_box(low: [f64; 3], high: [f64; 3]) -> Self {
        let half = (Vector3::from(high) - Vector3::from(low)) / 2.0;
        let (origin, half) = (Vector3::from(low) + half, half.map(|own| if own == 0.0 { 1.0 } else { own }));
        Self {
            origin,
            matrix: Matrix3::from_diagonal(&half.map(f64::recip)),
            inverse: Matrix3::from_diagonal(&half),
        }
    }

    #[inline(always)]
    pub fn to_local(self, point: [f64; 3]) -> [f64; 3] {
        (self.matrix * (Vector3::from(point) - self.origin)).into()
    }

    /// [`Self::to_local`] to the rounding of the result, however thin and oblique the frame is.
    pub fn to_local_exactly(self, point: [f64; 3]) -> [f64; 3] {
        let [x, y, z] = [0, 1, 2].map(|axis| Dd::sum(point[axis], -self.origin[axis]));
        let entry = |row, column| self.matrix[(row, column)];
        [0, 1, 2]
            .map(|row| (x.times(entry(row, 0)) + y.times(entry(row, 1)) + z.times(entry(row, 2))).rounded())
    }

    #[inline(always)]
    pub fn to_global(self, local: [f64; 3]) -> [f64; 3] {
        (self.origin + self.inverse * Vector3::from(local)).into()
    }
}
