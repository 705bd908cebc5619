//! The cones from a viewpoint to eight triangles at a time, in plain doubles, with bounds on what rounding does to them.
//!
//! `solid/mass.rs` has the formulas. Below, u = 2⁻⁵³, and Sᵢ² is the mean of xᵢ² over the cell.

use nalgebra::Matrix3;

use crate::geometry::primitives::packed::{Wide3, absolute, cross, cross_terms, dot, load, minus, splat};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{LANES, Pack, Simd, Wide};

/// A cone's sign and its triangle's plane count as known if its determinant is over this share of the terms that make it up.
const CERTAIN: f64 = 1e-9;

/// The ray that counts the covers goes along (x, y, 1). No symmetry of a cell puts it through an edge.
const RAY: [f64; 2] = [0.678_924, 0.368_525];

/// Integrals over the cones.
#[derive(Clone, Copy, Default)]
pub struct FanSums {
    pub volume: f64,
    pub area: f64,
    /// The means of x and of x x'. Their errors are under [`Self::MEAN_ERROR`] times Sᵢ and Sᵢ Sⱼ.
    pub first: Vector,
    pub second: Matrix3<f64>,
    /// Beyond that, rounding has moved at most this share of the volume.
    pub doubt: f64,
    /// The triangles that certainly face away from the viewpoint, and those of them that the ray does not certainly miss.
    pub facing_away: f64,
    pub covers: f64,
}

impl FanSums {
    /// By Cauchy and Schwarz, the absolute terms of a second mean add up to at most Sᵢ Sⱼ. So each rounding on its way costs
    /// u Sᵢ Sⱼ: 3.5 for the sum of the corners, 4 for the products, 1 for the determinant's factor, 1 for the compensated sum, 3
    /// for the lanes and 3 for the division. A first mean has fewer.
    pub const MEAN_ERROR: f64 = 15.5 * f64::EPSILON / 2.0;
}

/// The planes `normal · x = 1` of eight triangles, and the normals' lengths. Idle lanes are zero.
#[derive(Clone, Copy, Default)]
pub struct PlanePack {
    normal: [Pack; 3],
    length: Pack,
}

#[inline(always)]
fn plus<S: Simd>(a: Wide3<S>, b: Wide3<S>) -> Wide3<S> {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// One corner of each of eight triangles.
#[inline(always)]
fn corners<S: Simd>(
    simd: S,
    points: &[Point; 256],
    triangles: &[[u32; 3]; LANES],
    corner: usize,
) -> Wide3<S> {
    let mut packs = [Pack::ZERO; 3];
    for (lane, triangle) in triangles.iter().enumerate() {
        [packs[0].0[lane], packs[1].0[lane], packs[2].0[lane]] = points[usize::from(triangle[corner] as u8)];
    }
    load(simd, &packs)
}

/// The least of three numbers that are all positive if the ray passes through a triangle that faces away.
#[inline(always)]
fn ray_within<S: Simd>(a: Wide3<S>, b: Wide3<S>, c: Wide3<S>) -> Wide<S> {
    let (x, y) = (Wide::splat(a[0].simd, RAY[0]), Wide::splat(a[0].simd, RAY[1]));
    let (ax, bx, cx) = (x.neg_mul_add(a[2], a[0]), x.neg_mul_add(b[2], b[0]), x.neg_mul_add(c[2], c[0]));
    let (ay, by, cy) = (y.neg_mul_add(a[2], a[1]), y.neg_mul_add(b[2], b[1]), y.neg_mul_add(c[2], c[1]));
    ay.neg_mul_add(bx, ax * by).min(by.neg_mul_add(cx, bx * cy)).min(cy.neg_mul_add(ax, cx * ay))
}

/// Integrates, and finds the planes. `sides` are those of the cell's box.
#[inline(always)]
pub fn add_cones<S: Simd>(
    simd: S,
    points: &[Point; 256],
    triangles: &[[[u32; 3]; LANES]],
    viewpoint: Point,
    sides: Point,
    planes: &mut [PlanePack],
) -> FanSums {
    let (zero, one, viewpoint) = (Wide::zero(simd), Wide::splat(simd, 1.0), splat(simd, viewpoint));
    let near = Wide::splat(simd, -16.0 * f64::EPSILON * (sides[0] + sides[2]) * (sides[1] + sides[2]));
    let (certain, least) = (Wide::splat(simd, CERTAIN), Wide::splat(simd, 1e-250));
    let (mut moments, mut area, mut doubt, mut away, mut covers) =
        ([Dd::from(zero); 10], zero, zero, zero, zero);
    for (own, plane) in triangles.iter().zip(planes) {
        let a = minus(corners(simd, points, own, 0), viewpoint);
        let (b, c) = (
            minus(corners(simd, points, own, 1), viewpoint),
            minus(corners(simd, points, own, 2), viewpoint),
        );
        let (ab, bc) = (minus(b, a), minus(c, b));
        let (normal, terms) = (cross(ab, bc), cross_terms(ab, bc));
        let (cone, size) = (dot(normal, a), dot(terms, absolute(a)));

        // The determinant has seven roundings on its way. Rounding the three offsets moves the triangle itself.
        doubt = size.mul_add(Wide::splat(simd, 8.0), doubt + dot(terms, plus(absolute(b), absolute(c))));
        let is_away = cone.if_greater(size.mul_add(certain, least), one, zero);
        (away, covers) = (away + is_away, covers + ray_within(a, b, c).if_greater(near, is_away, zero));
        area = area + dot(normal, normal).sqrt();
        let shrink = one / cone.max(least);
        plane.normal = [(normal[0] * shrink).pack, (normal[1] * shrink).pack, (normal[2] * shrink).pack];

        let (sum, mut own) = (plus(plus(a, b), c), [cone; 10]);
        for (i, (j, k)) in [(0, 1), (0, 2), (1, 2)].into_iter().enumerate() {
            own[1 + i] = cone * sum[i];
            own[4 + i] = cone * sum[i].mul_add(sum[i], dot([a[i], b[i], c[i]], [a[i], b[i], c[i]]));
            own[7 + i] = cone * sum[j].mul_add(sum[k], dot([a[j], b[j], c[j]], [a[k], b[k], c[k]]));
        }
        for (total, term) in moments.iter_mut().zip(own) {
            let Dd { high, low } = Dd::sum(total.high, term);
            *total = Dd { high, low: total.low + low };
        }
    }
    let mut totals = [0.0; 10];
    for (total, moment) in totals.iter_mut().zip(moments) {
        let [a, b, c, d, e, f, g, h] = moment.rounded().pack.0;
        *total = ((a + e) + (c + g)) + ((b + f) + (d + h));
    }
    let [cones, x, y, z, xx, yy, zz, xy, xz, yz] = totals;
    FanSums {
        volume: cones / 6.0,
        area: area.sum() / 2.0,
        first: Vector::new(x, y, z) * (0.25 / cones),
        second: Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz) * (0.05 / cones),
        // The volume itself has five more roundings.
        doubt: (doubt.sum() / cones + 5.0) * f64::EPSILON / 2.0,
        facing_away: away.sum(),
        covers: covers.sum(),
    }
}

/// Finds the lengths of the normals times a matrix with these `columns`, and returns the largest.
#[inline(always)]
pub fn whiten<S: Simd>(simd: S, columns: &[Point; 3], planes: &mut [PlanePack]) -> f64 {
    let [x, y, z] = [splat(simd, columns[0]), splat(simd, columns[1]), splat(simd, columns[2])];
    let mut longest = Wide::zero(simd);
    for plane in planes {
        let normal = load(simd, &plane.normal);
        let whitened = [dot(normal, x), dot(normal, y), dot(normal, z)];
        let length = dot(whitened, whitened).sqrt();
        (plane.length, longest) = (length.pack, longest.max(length));
    }
    longest.largest()
}

/// It is positive if all points are farther than `margin` behind all planes.
#[inline(always)]
pub fn least_room<S: Simd>(simd: S, planes: &[PlanePack], points: &[Point; 4], margin: f64) -> f64 {
    let mut farthest = Wide::zero(simd);
    for plane in planes {
        let (normal, kept) =
            (load(simd, &plane.normal), Wide::load(simd, &plane.length) * Wide::splat(simd, margin));
        for &point in points {
            farthest = farthest.max(dot(normal, splat(simd, point)) + kept);
        }
    }
    1.0 - farthest.largest()
}
