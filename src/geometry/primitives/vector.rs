//! Small helpers on points, boxes and triangles.

use nalgebra::Vector3;

pub type Point = [f64; 3];
pub type Vector = Vector3<f64>;

/// The lowest and the highest corner of an axis-parallel box.
pub type Bounds = [Point; 2];

pub const EMPTY_BOUNDS: Bounds = [[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]];

/// `f64::min` without its costly care for NaN.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub fn bounds_of(points: impl IntoIterator<Item = Point>) -> Bounds {
    let [mut low, mut high] = EMPTY_BOUNDS;
    for point in points {
        for axis in 0..3 {
            low[axis] = lesser(low[axis], point[axis]);
            high[axis] = greater(high[axis], point[axis]);
        }
    }
    [low, high]
}

#[inline(always)]
pub fn bounds_of_triangle([a, b, c]: &[Vector; 3]) -> Bounds {
    let low = |k: usize| lesser(lesser(a[k], b[k]), c[k]);
    let high = |k: usize| greater(greater(a[k], b[k]), c[k]);
    [[low(0), low(1), low(2)], [high(0), high(1), high(2)]]
}

#[inline]
pub fn extent([low, high]: Bounds) -> Vector {
    Vector::from(high) - Vector::from(low)
}

#[inline]
pub fn largest_coordinate([low, high]: Bounds) -> f64 {
    (0..3).fold(0.0, |most, axis| greater(most, greater(low[axis].abs(), high[axis].abs())))
}

/// For each axis, the size of one rounding error in the coordinates of a body with these bounds.
/// A rotation spreads errors of the body's own size to every axis.
#[inline]
pub fn noise_of(bounds: Bounds) -> Vector {
    let size = extent(bounds).max();
    Vector::from_fn(|axis, _| f64::EPSILON * greater(greater(size, -bounds[0][axis]), bounds[1][axis]))
}

#[inline(always)]
pub fn corners_of(points: &[Point], [a, b, c]: [u32; 3]) -> [Vector; 3] {
    [points[a as usize].into(), points[b as usize].into(), points[c as usize].into()]
}

/// Twice the vector area.
#[inline(always)]
pub fn normal_of([a, b, c]: &[Vector; 3]) -> Vector {
    (b - a).cross(&(c - a))
}

/// The longest side, and the altitude onto it. Their cross product is a normal that stays true for a sliver.
#[inline]
pub fn base_and_altitude([a, b, c]: &[Vector; 3]) -> (Vector, Vector) {
    let (mut base, mut next) = (b - a, c - b);
    for (side, after) in [(c - b, a - c), (a - c, b - a)] {
        if side.norm_squared() > base.norm_squared() {
            (base, next) = (side, after);
        }
    }
    (base, next - base * (next.dot(&base) / greater(base.norm_squared(), f64::MIN_POSITIVE)))
}

/// A right-handed orthonormal basis: along `first`, then toward `second` unless that is parallel to it.
pub fn orthonormal(first: Vector, second: Vector) -> [Vector; 3] {
    let u = first.try_normalize(0.0).unwrap_or_else(Vector::x);
    let reject = |v: Vector| v - u * u.dot(&v);
    let once = reject(second);
    let twice = reject(once);
    let sound = twice.norm_squared() > (0.25 * once.norm_squared()).max(f64::MIN_POSITIVE);
    let v = if sound { twice } else { reject(Vector::ith(u.iamin(), 1.0)) }.normalize();
    [u, v, u.cross(&v)]
}

/// Zero for a triangle of no area.
#[inline]
pub fn unit_normal(corners: &[Vector; 3]) -> Vector {
    let (base, altitude) = base_and_altitude(corners);
    let normal = base.cross(&altitude);
    let square = normal.norm_squared();
    if square > 1e-200 { normal * square.sqrt().recip() } else { Vector::zeros() }
}

/// The same point with `TO` coordinates: z is dropped, or added as 0.
#[inline(always)]
pub fn resized<const FROM: usize, const TO: usize>(point: [f64; FROM]) -> [f64; TO] {
    std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0))
}
