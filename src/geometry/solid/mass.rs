//! The volume, centroid and inertia of a closed surface, and whether it is star-shaped.
//!
//! The solid is the signed sum of the cones from one point to its triangles. The cone over a, b, c has the volume
//! v = a . (b x c) / 6 and, with s = a + b + c, the first moments v s / 4 and the second moments
//! v (s s' + a a' + b b' + c c') / 20.

use nalgebra::Matrix3;

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::closing::surface::Surface;
use crate::geometry::primitives::packed::{TrianglePack, cross, dot, gather, load, minus, splat};
use crate::geometry::primitives::simplex::{doubled_area, rounded};
use crate::geometry::primitives::vector::{Point, Vector, corners_of};
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch};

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

/// Triangles that are gathered before the vector kernel runs. Summing by blocks also keeps its error small.
const BLOCK: usize = 32 * LANES;

/// A solid with less volume than this, of its frame's 8, may consist of needles far apart. The normals of those are
/// rounded at the scale of their length, and each cone multiplies that error by its distance. A tetrahedron has over 1.
const SPARSE_VOLUME: f64 = 0.05;

/// Sums over triangles, each the base of a cone.
#[derive(Default)]
struct ConeSums {
    /// Of the cones' volumes times 1, x, y, z, xx, yy, zz, xy, xz and yz, up to constant factors.
    moments: [f64; 10],
    area: f64,
    /// The triangles that clearly face away from the viewpoint, and toward it.
    facing: [f64; 2],
    /// The triangles that a ray from the viewpoint does not clearly miss.
    covers: f64,
}

impl Mass {
    /// Integrates over a closed surface in the rough frame of these `lengths`. `packs` is scratch.
    ///
    /// Also tells whether all triangles face away from the mean of the points, or all toward it, by more than
    /// `margin`, and cover the sphere around it once. Then the surface does not cross itself.
    pub fn of(
        isa: Isa,
        surface: &Surface,
        points: &[Point],
        lengths: Vector,
        margin: f64,
        packs: &mut Vec<TrianglePack>,
    ) -> Result<(Self, bool)> {
        let viewpoint = points.iter().map(|&point| Vector::from(point)).sum::<Vector>() / points.len() as f64;
        let stretch = lengths.map(|length| lengths.z / length);
        let mut sums = ConeSums::default();
        let mut add = |sums: &mut ConeSums, triangles: &[[u32; 3]]| {
            triangles.chunks(BLOCK).try_for_each(|block| {
                packs.try_resize(block.len().div_ceil(LANES), [[Pack::ZERO; 3]; 3])?;
                packs
                    .iter_mut()
                    .zip(block.chunks(LANES))
                    .for_each(|(pack, own)| gather(points, own, [0; 3], pack));
                dispatch!(isa, |simd| sums.add(simd, packs, viewpoint.into(), stretch.into(), margin));
                Ok(())
            })
        };
        let (walls, seals) = surface.triangles.split_at(surface.walls().len());
        add(&mut sums, walls)?;
        let is_star = sums.covers == 1.0 && sums.facing.contains(&(walls.len() as f64));
        add(&mut sums, seals)?;
        if sums.moments[0].abs() < 6.0 * SPARSE_VOLUME {
            sums.moments = moments_with_exact_normals(&surface.triangles, points, viewpoint);
        }
        let [cones, x, y, z, xx, yy, zz, xy, xz, yz] = sums.moments;
        let mean = Vector::new(x, y, z) * (0.25 / cones);
        let covariance =
            Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz) * (0.05 / cones) - mean * mean.transpose();
        let area = sums.area / (2.0 * lengths.z);
        Ok((Self { volume: cones / 6.0, centroid: viewpoint + mean, covariance, area }, is_star))
    }
}

/// As [`ConeSums::moments`].
#[cold]
fn moments_with_exact_normals(triangles: &[[u32; 3]], points: &[Point], viewpoint: Vector) -> [f64; 10] {
    let mut moments = [0.0; 10];
    for &triangle in triangles {
        let [a, b, c] = corners_of(points, triangle).map(|corner| corner - viewpoint);
        let (cone, sum) = (rounded(doubled_area(&[a.into(), b.into(), c.into()])).dot(&a), a + b + c);
        let second = |j: usize, k: usize| sum[j] * sum[k] + a[j] * a[k] + b[j] * b[k] + c[j] * c[k];
        moments[0] += cone;
        for (i, (j, k)) in [(0, 1), (0, 2), (1, 2)].into_iter().enumerate() {
            moments[1 + i] += cone * sum[i];
            moments[4 + i] += cone * second(i, i);
            moments[7 + i] += cone * second(j, k);
        }
    }
    moments
}

impl ConeSums {
    #[inline(always)]
    fn add<S: Simd>(
        &mut self,
        simd: S,
        packs: &[TrianglePack],
        viewpoint: Point,
        stretch: Point,
        margin: f64,
    ) {
        let (zero, one, margin) = (Wide::zero(simd), Wide::splat(simd, 1.0), Wide::splat(simd, margin));
        let (viewpoint, stretch) = (splat(simd, viewpoint), splat(simd, stretch));
        let (ray, near) =
            (splat(simd, [0.537_285, 0.291_643, 0.791_379]), Wide::splat(simd, -64.0 * f64::EPSILON));
        let (mut moments, mut area, mut away, mut toward, mut covers) = ([zero; 10], zero, zero, zero, zero);
        for [a, b, c] in packs {
            let (a, b, c) = (
                minus(load(simd, a), viewpoint),
                minus(load(simd, b), viewpoint),
                minus(load(simd, c), viewpoint),
            );
            let normal = cross(minus(b, a), minus(c, a));
            let (cone, sum) = (dot(normal, a), [a[0] + b[0] + c[0], a[1] + b[1] + c[1], a[2] + b[2] + c[2]]);
            moments[0] = moments[0] + cone;
            for (i, (j, k)) in [(0, 1), (0, 2), (1, 2)].into_iter().enumerate() {
                let square = sum[i].mul_add(sum[i], dot([a[i], b[i], c[i]], [a[i], b[i], c[i]]));
                let product = sum[j].mul_add(sum[k], dot([a[j], b[j], c[j]], [a[k], b[k], c[k]]));
                moments[1 + i] = cone.mul_add(sum[i], moments[1 + i]);
                moments[4 + i] = cone.mul_add(square, moments[4 + i]);
                moments[7 + i] = cone.mul_add(product, moments[7 + i]);
            }
            let true_normal = [normal[0] * stretch[0], normal[1] * stretch[1], normal[2] * stretch[2]];
            area = area + dot(true_normal, true_normal).sqrt();
            let bar = margin * (normal[0].abs() + normal[1].abs() + normal[2].abs());
            let (is_away, is_toward) = (cone.if_greater(bar, one, zero), (-cone).if_greater(bar, one, zero));
            (away, toward) = (away + is_away, toward + is_toward);
            let (sign, ray_a) = (is_away - is_toward, cross(ray, a));
            let within = (sign * dot(ray_a, b)).min(sign * dot(cross(ray, b), c)).min(-sign * dot(ray_a, c));
            covers = covers + within.if_greater(near, sign.abs(), zero);
        }
        for (total, moment) in self.moments.iter_mut().zip(moments) {
            *total += moment.sum();
        }
        self.area += area.sum();
        self.facing = [self.facing[0] + away.sum(), self.facing[1] + toward.sum()];
        self.covers += covers.sum();
    }
}
