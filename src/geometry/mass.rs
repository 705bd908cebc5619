//! The volume, centroid and inertia of a surface, and the frames that make it round.

use nalgebra::Matrix3;

use super::frame::Frame;
use super::tree::Items;
use super::vector::{Point, Vector, bounds_of, extent, lesser, normal_of, orthonormal};

/// A frame with its scale of volumes, which cannot be had from an ill-conditioned matrix afterwards.
#[derive(Clone, Copy, Default)]
pub struct Fitted {
    pub frame: Frame,
    /// Lengths whose product is the caller's volume of a unit of local volume.
    pub lengths: Vector,
}

impl Fitted {
    /// An orthogonal frame in which the points fill [-1, 1]^3. Its lengths are 0 where they are flat.
    pub fn rough(points: &[Point]) -> Self {
        let first = Vector::from(points[0]);
        let offsets = || points.iter().map(|&point| Vector::from(point) - first);
        let farthest = |size: &dyn Fn(Vector) -> f64| {
            let larger =
                |best: (f64, Vector), offset| Some((size(offset), offset)).filter(|own| own.0 > best.0);
            offsets().fold((0.0, Vector::zeros()), |best, offset| larger(best, offset).unwrap_or(best)).1
        };
        let long = farthest(&|offset| offset.norm_squared()).try_normalize(0.0).unwrap_or_default();
        let wide = farthest(&|offset| offset.cross(&long).norm_squared());
        let identity = Frame { origin: first, matrix: Matrix3::identity(), inverse: Matrix3::identity() };
        let axes = Matrix3::from_columns(&orthonormal(long, wide));
        let start = Self { frame: identity, lengths: Vector::repeat(1.0) };
        start.followed_by(axes.transpose(), axes, offsets())
    }

    /// The frame after a map of determinant 1, shifted and scaled so that the local `points` fill [-1, 1]^3.
    #[inline]
    fn followed_by(
        &self,
        map: Matrix3<f64>,
        back: Matrix3<f64>,
        points: impl Iterator<Item = Vector>,
    ) -> Self {
        let bounds = bounds_of(points.map(|point| (map * point).into()));
        let half = extent(bounds) / 2.0;
        let (matrix, inverse) = (map * self.frame.matrix, self.frame.inverse * back);
        let shrink = half.map(f64::recip);
        let frame = Frame {
            origin: self.frame.origin + inverse * (Vector::from(bounds[0]) + half),
            matrix: Matrix3::from_fn(|row, column| matrix[(row, column)] * shrink[row]),
            inverse: Matrix3::from_fn(|row, column| inverse[(row, column)] * half[column]),
        };
        Self { frame, lengths: self.lengths.component_mul(&half) }
    }

    /// The frame in which the solid's inertia is diagonal. Of the many such frames it takes one that follows
    /// the large faces, whose `normals` are given, so that the box of any parallelepiped is tight.
    pub fn inertial(
        &self,
        mass: &Mass,
        points: &[Point],
        normals: impl Iterator<Item = Vector> + Clone,
    ) -> Self {
        let spread = mass.covariance.cholesky().map_or_else(Matrix3::identity, |factor| factor.unpack());
        let normals = normals.map(|normal| spread.tr_mul(&normal));
        let first = largest(normals.clone(), |normal| normal.norm_squared());
        let second = largest(normals, |normal| normal.cross(&first).norm_squared());
        let mut back = spread * Matrix3::from_columns(&orthonormal(first, second));
        back.column_mut(0).unscale_mut(spread.m11 * spread.m22 * spread.m33);
        let map = back.try_inverse().unwrap_or_else(Matrix3::identity);
        self.followed_by(map, back, points.iter().map(|&point| point.into()))
    }

    /// How far errors of `noise` in the caller's coordinates move a local point, along any axis.
    pub fn local_noise(&self, noise: Vector) -> f64 {
        (self.frame.matrix.abs() * noise).max()
    }

    pub fn volume_of(&self, local_volume: f64) -> f64 {
        self.lengths.x * self.lengths.y * (self.lengths.z * local_volume)
    }
}

/// The first of the largest, where sizes that differ by rounding count as equal.
#[inline]
fn largest(vectors: impl Iterator<Item = Vector>, size: impl Fn(Vector) -> f64) -> Vector {
    let (mut bar, mut best) = (0.0, Vector::zeros());
    for vector in vectors {
        let own = size(vector);
        if own > bar {
            (bar, best) = (own * 1.001, vector);
        }
    }
    best
}

/// Integrals over a solid, in a rough frame.
#[derive(Clone, Copy, Default)]
pub struct Mass {
    /// Negative if the surface turns inward, which leaves the rest as it is.
    pub volume: f64,
    pub centroid: Vector,
    pub covariance: Matrix3<f64>,
    /// The caller's area, over the caller's volume of a unit of local volume.
    pub area: f64,
}

impl Mass {
    /// `lengths` are those of the rough frame.
    pub fn of(surface: Items, lengths: Vector) -> Self {
        let stretch = lengths.map(|length| lengths.z / length);
        let mut total = [0.0; 11];
        // Summing by blocks keeps the error of a million triangles small.
        for block in surface.triangles.chunks(512) {
            let mut sums = [0.0; 11];
            for index in 0..block.len() {
                let corners @ [a, b, c] = Items { triangles: block, ..surface }.corners(index);
                let (normal, s) = (normal_of(&corners), a + b + c);
                let cone = normal.dot(&a);
                let second = |i: usize, j: usize| a[i] * a[j] + b[i] * b[j] + c[i] * c[j] + s[i] * s[j];
                let terms = [
                    1.0,
                    s.x,
                    s.y,
                    s.z,
                    second(0, 0),
                    second(1, 1),
                    second(2, 2),
                    second(0, 1),
                    second(0, 2),
                    second(1, 2),
                ];
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += cone * term);
                sums[10] += normal.component_mul(&stretch).norm();
            }
            total.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
        }
        let [cones, x, y, z, xx, yy, zz, xy, xz, yz, area] = total;
        let centroid = Vector::new(x, y, z) / (4.0 * cones);
        let second = Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz) / (20.0 * cones);
        let covariance = second - centroid * centroid.transpose();
        Self { volume: cones / 6.0, centroid, covariance, area: area / (2.0 * lengths.z) }
    }

    /// Whether all triangles of a closed surface face away from the centroid, or all toward it, and cover the
    /// sphere around it once. Then the surface does not cross itself.
    pub fn is_star(&self, surface: Items, margin: f64) -> bool {
        let (sign, mut covers) = (self.volume.signum(), 0);
        let ray = Vector::new(0.537_285, 0.291_643, 0.791_379);
        for index in 0..surface.triangles.len() {
            let corners @ [a, b, c] = surface.corners(index).map(|corner| corner - self.centroid);
            let normal = normal_of(&corners);
            let faces_away = sign * normal.dot(&a) > margin * normal.abs().sum();
            if !faces_away {
                return false;
            }
            let (ray_a, ray_b) = (ray.cross(&a) * sign, ray.cross(&b) * sign);
            let inside = lesser(lesser(ray_a.dot(&b), ray_b.dot(&c)), -ray_a.dot(&c));
            covers += usize::from(inside > -64.0 * f64::EPSILON);
        }
        covers == 1
    }
}
