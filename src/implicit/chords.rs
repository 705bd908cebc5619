//! The nodes of a band, for eight lines at a time.

use super::adaptive::{GaussInterval, GaussPacks, LIKELY_NOISE, ProbeSums, WORST_NOISE};
use super::lagrange::SIDE;
use super::leaf::Leaf;
use super::slice::{Band, Branch, ChordEnd, Slice};
use super::tuning::EXTENDED_ZERO;
use crate::geometry::primitives::packed::{Wide3, dot, minus, splat};
use crate::geometry::primitives::vector::{Bounds, Vector, extent};
use crate::numerics::simd::{LANES, Pack, Simd, Wide, doubles};
use crate::space::PolynomialSpace;

/// Steps of Newton's method on all lanes, after which each line is solved alone. Three or four mostly do.
const NEWTON_STEPS: usize = 8;

/// Eight nodes. Those of no weight do not count.
#[derive(Clone, Copy)]
pub struct NodePack {
    pub position: [Pack; 3],
    pub weight: Pack,
}

/// Three polynomials of the space that are as hard to integrate as any: sums of the highest Chebyshev polynomials of a
/// box. They mix even and odd ones, so that no symmetry hides an error.
#[derive(Clone, Copy, Default)]
pub struct ProbeSet {
    centre: Vector,
    scales: Vector,
    degrees: [usize; 3],
    is_tensor: bool,
}

impl ProbeSet {
    pub fn new(space: PolynomialSpace, bounds: Bounds) -> Self {
        let scales = extent(bounds).map(|side| if side > 0.0 { 2.0 / side } else { 0.0 });
        let centre = Vector::from(bounds[0]) + extent(bounds) / 2.0;
        Self { centre, scales, degrees: space.degrees(), is_tensor: !space.is_affine_invariant() }
    }

    /// Their degree on lines or planes that extend along the nonzero entries of `reach`.
    pub fn degree_along(&self, reach: Vector) -> usize {
        let each = (0..3).filter(|&axis| reach[axis] != 0.0).map(|axis| self.degrees[axis]);
        if self.is_tensor { each.sum() } else { each.max().unwrap_or(0) }
    }

    /// At offsets from the centre.
    #[inline(always)]
    fn at<S: Simd>(&self, position: Wide3<S>) -> Wide3<S> {
        let simd = position[0].simd;
        let (one, half) = (Wide::splat(simd, 1.0), Wide::splat(simd, 0.5));
        let (mut plus, mut minus) = ([one; 3], [one; 3]);
        for axis in 0..3 {
            if self.degrees[axis] > 0 {
                let x = position[axis] * Wide::splat(simd, self.scales[axis]);
                let (mut before, mut value) = (one, x);
                for _ in 1..self.degrees[axis] {
                    (before, value) = (value, (x + x).mul_add(value, -before));
                }
                (plus[axis], minus[axis]) = (half.mul_add(before, value), half.neg_mul_add(before, value));
            }
        }
        if self.is_tensor {
            [plus[0] * plus[1] * plus[2], minus[0] * minus[1] * minus[2], plus[0] * minus[1] * plus[2]]
        } else {
            [plus[0], minus[1], plus[2]]
        }
    }
}

pub struct BandRule<'a> {
    pub leaf: &'a Leaf,
    pub slice: &'a Slice,
    pub band: &'a Band,
    pub probes: &'a ProbeSet,
    pub along_w: &'a GaussPacks,
    /// The weight of the slice. It is in the nodes' weights, and not in the sums.
    pub weight: f64,
}

/// The end of eight chords.
struct Heights<S> {
    w: Wide<S>,
    /// The derivative along w of the function that is zero there.
    slope: Wide<S>,
    noise: Wide<S>,
    /// 1, or 0 in a lane that has no such root.
    presence: Wide<S>,
}

/// The value and the slope of a polynomial in each lane.
#[inline(always)]
fn horner<S: Simd>(count: usize, power: impl Fn(usize) -> Wide<S>, at: Wide<S>) -> [Wide<S>; 2] {
    let (mut value, mut slope) = (power(count - 1), Wide::zero(at.simd));
    for place in (0..count - 1).rev() {
        (value, slope) = (value.mul_add(at, power(place)), slope.mul_add(at, value));
    }
    [value, slope]
}

impl BandRule<'_> {
    /// Applies a Gauss rule along v. The nodes go to `out`, which has room, each pack followed by its normals on a surface.
    #[inline(always)]
    pub fn sum<S: Simd>(
        &self,
        simd: S,
        stretch: GaussInterval,
        rule: &GaussPacks,
        mut out: Option<&mut Vec<NodePack>>,
    ) -> ProbeSums {
        let (leaf, zero, one) = (self.leaf, Wide::zero(simd), Wide::splat(simd, 1.0));
        let (width, mut sums) = (stretch.range[1] - stretch.range[0], [zero; LANES]);
        // About the centre of the probes, a small piece keeps its digits.
        let ([along_w, along_v, along_u], centre) = (leaf.axes, self.probes.centre);
        let start = leaf.origin - centre + along_u * self.slice.u;
        for (shares, weights) in rule.nodes.iter().zip(&rule.weights) {
            let t = Wide::load(simd, shares)
                .mul_add(Wide::splat(simd, width), Wide::splat(simd, stretch.range[0]));
            let (reach, speed) = if stretch.is_graded { (t * t, t + t) } else { (t, one) };
            let v = reach.mul_add(Wide::splat(simd, stretch.length), Wide::splat(simd, stretch.anchor));
            let mut weight =
                Wide::load(simd, weights) * speed * Wide::splat(simd, stretch.length.abs() * width);
            let low = self.heights(self.band.ends[0], v);
            let (mut length, mut normal, mut count) = (zero, [zero; 3], 1);
            if let (true, ChordEnd::Root(branch)) = (leaf.is_surface(), self.band.ends[0]) {
                let gradient = self.gradient(branch, &low, v);
                let (size, steepness) =
                    (dot(gradient, gradient).sqrt(), low.slope.abs().max(Wide::splat(simd, 1e-30)));
                let inverse = one / size;
                normal = [gradient[0] * inverse, gradient[1] * inverse, gradient[2] * inverse];
                weight = weight * low.presence * size / steepness;
                sums[LIKELY_NOISE] = weight.mul_add(low.noise, sums[LIKELY_NOISE]);
                // Near a fold, the slope itself is in doubt.
                sums[WORST_NOISE] = weight.mul_add(low.noise / steepness, sums[WORST_NOISE]);
                if !leaf.functions[branch.function].is_monotone {
                    // The root is exact, but v and w are rounded, and the weight has a pole at a fold.
                    let [first, last] = self.band.limits.map(|limit| limit.at);
                    let room = (v - Wide::splat(simd, first)).min(Wide::splat(simd, last) - v).max(low.noise);
                    sums[LIKELY_NOISE] =
                        weight.mul_add(low.noise / steepness + low.noise / room, sums[LIKELY_NOISE]);
                }
            } else {
                let high = self.heights(self.band.ends[1], v);
                (length, count) = ((high.w - low.w).max(zero), self.along_w.order);
                weight = weight * low.presence * high.presence * Wide::splat(simd, leaf.jacobian);
                sums[LIKELY_NOISE] = weight.mul_add(low.noise + high.noise, sums[LIKELY_NOISE]);
                weight = weight * length;
            }
            for (&share, &factor) in
                doubles(&self.along_w.nodes)[..count].iter().zip(doubles(&self.along_w.weights))
            {
                let (w, weight) =
                    (length.mul_add(Wide::splat(simd, share), low.w), weight * Wide::splat(simd, factor));
                let mut position = splat(simd, start.into());
                for axis in 0..3 {
                    let on_floor = v.mul_add(Wide::splat(simd, along_v[axis]), position[axis]);
                    position[axis] = w.mul_add(Wide::splat(simd, along_w[axis]), on_floor);
                }
                let mut probes = self.probes.at(position);
                if leaf.is_surface() {
                    probes[2] = probes[2] * dot(normal, splat(simd, [0.6, 0.48, 0.64]));
                }
                sums[0] = sums[0] + weight;
                for probe in 0..3 {
                    sums[probe + 1] = weight.mul_add(probes[probe], sums[probe + 1]);
                }
                if let Some(out) = &mut out {
                    let weight = (weight * Wide::splat(simd, self.weight)).pack;
                    let [x, y, z] = minus(position, splat(simd, (-centre).into()));
                    out.push(NodePack { position: [x.pack, y.pack, z.pack], weight });
                    if leaf.is_surface() {
                        out.push(NodePack {
                            position: [normal[0].pack, normal[1].pack, normal[2].pack],
                            weight,
                        });
                    }
                }
            }
        }
        let [mass, a, b, c, likely, worst, ..] = Wide::sums(&sums).pack.0;
        ProbeSums([mass, a, b, c, likely / 2.0, 8.0 * worst + 32.0 * likely + 100.0 * f64::EPSILON * mass])
    }

    #[inline(always)]
    fn heights<S: Simd>(&self, end: ChordEnd, v: Wide<S>) -> Heights<S> {
        let (simd, leaf) = (v.simd, self.leaf);
        let (zero, one) = (Wide::zero(simd), Wide::splat(simd, 1.0));
        let top = if leaf.figure.is_simplex { v } else { one };
        let ChordEnd::Root(branch) = end else {
            return Heights {
                w: if end == ChordEnd::Floor { zero } else { top },
                slope: one,
                noise: zero,
                presence: one,
            };
        };
        let (of, table) =
            (&leaf.functions[branch.function], &self.slice.functions[branch.function].powers[0]);
        let ([count, rows, _], mut powers) = (of.powers.counts, [zero; SIDE]);
        for (power, out) in powers[..count].iter_mut().enumerate() {
            *out = horner(
                rows,
                #[inline(always)]
                |row| Wide::splat(simd, table[row * count + power]),
                v,
            )[0];
        }
        let (mut w, mut slope, mut presence, mut is_solved) = (zero, one, one, false);
        if of.is_monotone {
            // The root of the first three terms, and then Newton's method.
            let sign = Wide::splat(simd, if branch.signs[0] { 1.0 } else { -1.0 });
            let square = (Wide::splat(simd, 4.0) * powers[0]).neg_mul_add(powers[2], powers[1] * powers[1]);
            slope = sign * square.max(zero).sqrt();
            let least = Wide::splat(simd, 1e-300);
            w = (-(powers[0] + powers[0]) * sign / ((powers[1] + slope) * sign).max(least))
                .max(zero)
                .min(top);
            is_solved = count <= 3;
            for _ in 0..if is_solved { 0 } else { NEWTON_STEPS } {
                let value;
                [value, slope] = horner(
                    count,
                    #[inline(always)]
                    |power| powers[power],
                    w,
                );
                let steepness = (slope * sign).max(least);
                let next = (w - value * sign / steepness).max(zero).min(top);
                // What is left is about the square of the step, over the slope.
                is_solved =
                    (next - w).mul_add(next - w, steepness * Wide::splat(simd, -1e-17)).largest() <= 0.0;
                w = next;
                if is_solved {
                    break;
                }
            }
        }
        if !is_solved {
            for lane in 0..LANES {
                let height = self.slice.height(leaf, end, v.pack.0[lane]);
                (w.pack.0[lane], presence.pack.0[lane]) =
                    (height.unwrap_or(0.0), height.map_or(0.0, |_| 1.0));
            }
        }
        if count > 3 || !of.is_monotone {
            slope = horner(
                count,
                #[inline(always)]
                |power| powers[power],
                w,
            )[1];
        }
        let rounding = Wide::splat(simd, if of.is_monotone { of.rounding } else { EXTENDED_ZERO });
        let least = Wide::splat(simd, if of.is_monotone { 0.0 } else { f64::EPSILON });
        Heights { w, slope, noise: rounding / slope.abs().max(rounding) + least, presence }
    }

    /// The gradient at a root, times the Jacobian.
    #[inline(always)]
    fn gradient<S: Simd>(&self, branch: Branch, root: &Heights<S>, v: Wide<S>) -> Wide3<S> {
        let (simd, [count, rows, _]) = (v.simd, self.leaf.functions[branch.function].powers.counts);
        let [values, slopes] = &self.slice.functions[branch.function].powers;
        let (mut along_v, mut along_u) = (Wide::zero(simd), Wide::zero(simd));
        for power in (0..count).rev() {
            let place = |row: usize| row * count + power;
            along_v = along_v.mul_add(
                root.w,
                horner(
                    rows,
                    #[inline(always)]
                    |row| Wide::splat(simd, values[place(row)]),
                    v,
                )[1],
            );
            along_u = along_u.mul_add(
                root.w,
                horner(
                    rows,
                    #[inline(always)]
                    |row| Wide::splat(simd, slopes[place(row)]),
                    v,
                )[0],
            );
        }
        // A lane without a root gets any gradient but zero.
        let along_w = root.presence.if_greater(Wide::zero(simd), root.slope, Wide::splat(simd, 1.0));
        let ([w, v, u], mut gradient) = (&self.leaf.cofactors, [along_w; 3]);
        for (axis, out) in gradient.iter_mut().enumerate() {
            *out = dot([along_w, along_v, along_u], splat(simd, [w[axis], v[axis], u[axis]]));
        }
        gradient
    }
}
