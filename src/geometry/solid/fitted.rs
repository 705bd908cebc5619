//! The frames that make a solid, a polygon or a cloud of points round.

use nalgebra::{Matrix2, Matrix3, Vector2};

use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, orthonormal};
use crate::space::frame::Frame;

/// The most faces that are asked for the direction of the axes.
pub const MOST_NORMALS: usize = 24;

/// The most volume of a frame's box, over that of the rough frame's, which is always near that of the convex hull.
/// A far, light speck can swell the box of the axes of inertia without bound. Polynomials that are large on the solid
/// would then be tiny beside their values in the box, and a check in that frame would be blind to them.
const MOST_SWELLING: f64 = 3.0;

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
        let long =
            farthest(offsets(), |offset| offset.norm_squared(), 1.0).try_normalize(0.0).unwrap_or_default();
        let wide = farthest(offsets(), |offset| offset.cross(&long).norm_squared(), 1.0);
        Self::along(first, orthonormal(long, wide), offsets(), widen_flat)
    }

    /// As [`Self::rough`], for points in the plane z = 0. It leaves z as it is.
    pub fn planar(points: &[Point]) -> Self {
        let first = Vector::from(points[0]);
        let offsets = || points.iter().map(|&point| Vector::from(point) - first);
        let long = farthest(offsets(), |offset| offset.norm_squared(), 1.0);
        Self::along(first, turned_in_plane(long), offsets(), widen_flat)
    }

    /// The orthogonal frame along the axes of inertia of weighted points within `bounds`, or along x, y and z unless it
    /// `may_turn`. `widen` gives the length that local 1 stands for, from half the points' width.
    pub fn principal(
        points: impl Iterator<Item = (Point, f64)> + Clone,
        bounds: Bounds,
        may_turn: bool,
        widen: impl Fn(f64) -> f64,
    ) -> Self {
        let (centre, size) = (Vector::from(bounds[0]) + extent(bounds) / 2.0, widen(extent(bounds).max()));
        let offsets = points.map(|(point, weight)| (Vector::from(point) - centre, weight));
        let (mut mass, mut sum, mut squares) = (0.0, Vector::zeros(), Matrix3::zeros());
        for (offset, weight) in offsets.clone() {
            let (scaled, weighted) = (offset * size.recip(), offset * size.recip() * weight);
            (mass, sum, squares) = (mass + weight, sum + weighted, squares + weighted * scaled.transpose());
        }
        let spread = squares / mass - (sum / mass) * (sum / mass).transpose();
        let axes = if !may_turn {
            turned_in_plane(Vector::x())
        } else if bounds[0][2] == bounds[1][2] {
            let (sine, cosine) = (0.5 * (2.0 * spread.m12).atan2(spread.m11 - spread.m22)).sin_cos();
            turned_in_plane(Vector::new(cosine, sine, 0.0))
        } else {
            let axes = spread
                .try_symmetric_eigen(f64::EPSILON, 100)
                .map_or(Matrix3::identity(), |eigen| eigen.eigenvectors);
            [0, 1, 2].map(|axis| axes.column(axis).into())
        };
        Self::along(centre, axes, offsets.map(|(offset, _)| offset), widen)
    }

    #[inline]
    fn along(
        origin: Vector,
        axes: [Vector; 3],
        offsets: impl Iterator<Item = Vector>,
        widen: impl Fn(f64) -> f64,
    ) -> Self {
        let frame = Frame { origin, matrix: Matrix3::identity(), inverse: Matrix3::identity() };
        let axes = Matrix3::from_columns(&axes);
        Self { frame, lengths: Vector::repeat(1.0) }.followed_by(axes.transpose(), axes, offsets, widen)
    }

    /// The frame after a map of determinant 1, shifted and scaled so that the local `points` fill [-1, 1]^3.
    #[inline]
    fn followed_by(
        &self,
        map: Matrix3<f64>,
        back: Matrix3<f64>,
        points: impl Iterator<Item = Vector>,
        widen: impl Fn(f64) -> f64,
    ) -> Self {
        let bounds = bounds_of(points.map(|point| (map * point).into()));
        let half = extent(bounds) / 2.0;
        let (matrix, inverse, scale) = (map * self.frame.matrix, self.frame.inverse * back, half.map(widen));
        let shrink = scale.map(f64::recip);
        let frame = Frame {
            origin: self.frame.origin + inverse * (Vector::from(bounds[0]) + half),
            matrix: Matrix3::from_fn(|row, column| matrix[(row, column)] * shrink[row]),
            inverse: Matrix3::from_fn(|row, column| inverse[(row, column)] * scale[column]),
        };
        Self { frame, lengths: self.lengths.component_mul(&half) }
    }

    /// [`Self::along_inertia`], unless that swells the box.
    pub fn inertial(&self, covariance: Matrix3<f64>, points: &[Point], normals: &mut [Vector]) -> Self {
        let points = points.iter().map(|&point| point.into());
        self.unless_swollen(self.along_inertia(covariance, points, normals), 3)
    }

    /// The frame in which the solid's inertia is diagonal. Of the many such frames it takes one that follows
    /// the large faces, whose `normals` are given, so that the box of any parallelepiped is tight.
    pub fn along_inertia(
        &self,
        covariance: Matrix3<f64>,
        points: impl Iterator<Item = Vector>,
        normals: &mut [Vector],
    ) -> Self {
        let spread = covariance.cholesky().map_or_else(Matrix3::identity, |factor| factor.unpack());
        let transposed = spread.transpose();
        normals.iter_mut().for_each(|normal| *normal = transposed * *normal);
        // Sizes that differ by rounding count as equal.
        let first = farthest(normals.iter().copied(), |normal| normal.norm_squared(), 1.001);
        let second = farthest(normals.iter().copied(), |normal| normal.cross(&first).norm_squared(), 1.001);
        let mut back = spread * Matrix3::from_columns(&orthonormal(first, second));
        back.column_mut(0).unscale_mut(spread.m11 * spread.m22 * spread.m33);
        let map = back.try_inverse().unwrap_or_else(Matrix3::identity);
        self.followed_by(map, back, points, widen_flat)
    }

    /// As [`Self::inertial`], for the polygon to the left of `edges`. It follows the longest of them.
    pub fn planar_inertial(&self, points: &[Point], edges: &[[u32; 2]]) -> Self {
        let sides = edges.iter().map(|edge| edge.map(|end| Vector::from(points[end as usize]).xy()));
        let Some(factor) = polygon_inertia(points, edges).1.cholesky() else { return *self };
        let spread = factor.unpack();
        let adjugate = |m: Matrix2<f64>| Matrix2::new(m.m22, -m.m12, -m.m21, m.m11);
        let whitened = sides.map(|[a, b]| (adjugate(spread) * (b - a)).push(0.0));
        let [u, v, _] = turned_in_plane(farthest(whitened, |side| side.norm_squared(), 1.001));
        let back = spread * Matrix2::from_columns(&[u.xy() / (spread.m11 * spread.m22), v.xy()]);
        let [map, back] = [adjugate(back), back].map(|matrix| matrix.to_homogeneous());
        self.unless_swollen(
            self.followed_by(map, back, points.iter().map(|&point| point.into()), widen_flat),
            2,
        )
    }

    fn unless_swollen(&self, next: Self, axes: usize) -> Self {
        let swelling: f64 = (0..axes).map(|axis| next.lengths[axis] / self.lengths[axis]).product();
        if swelling <= MOST_SWELLING { next } else { *self }
    }

    /// How far errors of `noise` in the caller's coordinates move a local point, along each axis.
    pub fn local_noise(&self, noise: Vector) -> Vector {
        self.frame.matrix.abs() * noise
    }

    pub fn volume_of(&self, local_volume: f64) -> f64 {
        self.lengths.x * self.lengths.y * (self.lengths.z * local_volume)
    }
}

/// The centroid and the covariance of the polygon to the left of `edges`, from the cones on them.
pub fn polygon_inertia(points: &[Point], edges: &[[u32; 2]]) -> (Vector2<f64>, Matrix2<f64>) {
    let (mut area, mut first, mut second) = (0.0, Vector2::zeros(), Matrix2::zeros());
    for [a, b] in edges.iter().map(|edge| edge.map(|end| Vector::from(points[end as usize]).xy())) {
        let (cone, sum) = (a.perp(&(b - a)), a + b);
        (area, first) = (area + cone, first + sum * cone);
        second += (sum * sum.transpose() + a * a.transpose() + b * b.transpose()) * cone;
    }
    let mean = first / (3.0 * area);
    (mean, second / (12.0 * area) - mean * mean.transpose())
}

/// An axis along which the points are flat keeps its scale.
pub fn widen_flat(half: f64) -> f64 {
    if half > 0.0 { half } else { 1.0 }
}

/// The axes of x, y and z, turned about z so that the first points along `direction`.
fn turned_in_plane(direction: Vector) -> [Vector; 3] {
    let along = direction.try_normalize(0.0).unwrap_or_else(Vector::x);
    [along, Vector::new(-along.y, along.x, 0.0), Vector::z()]
}

/// The vector of the largest size. A later one must beat an earlier one by the factor `lead`.
#[inline(always)]
fn farthest(vectors: impl Iterator<Item = Vector>, size: impl Fn(Vector) -> f64, lead: f64) -> Vector {
    let (mut bar, mut best) = (0.0, Vector::zeros());
    for vector in vectors {
        let own = size(vector);
        if own > bar {
            (bar, best) = (own * lead, vector);
        }
    }
    best
}
