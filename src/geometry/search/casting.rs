//! Where lines cross a set of triangles.
//!
//! The points are sheared so that the line becomes the third axis. It passes through the triangle abc if the three
//! products a x b, b x c and c x a of the first two coordinates have one sign (Woop, Benthin and Wald, "Watertight
//! ray/triangle intersection", 2013). Here each product must also exceed what a margin around the triangle can
//! change it by, and a crossing is the range of the line within that margin, so that no answer rests on rounding.

use super::tree::{Items, Tree};
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{TrianglePack, gather, lanes_not_negative};
use crate::geometry::primitives::vector::{
    Point, Vector, base_and_altitude, bounds_of_triangle, greater, lesser,
};
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, packs};
use crate::{Context, Result};

/// Up to this many triangles, testing all of them in packs beats a tree.
const MOST_PACKED: usize = 768;

/// A triangle is thin if interpolating in it loses this many times the margin. Ordinary triangles stay under it, and
/// keep the faster formula.
const THIN: f64 = 16.0;

/// Triangles that the building of a tree handles between two calls of the progress callback.
const POLL_WORK: usize = 1 << 16;

/// The points whose coordinates after `axis` are `at + slope * t`, where `t` is the one along it.
#[derive(Clone, Copy)]
pub struct Line {
    pub axis: usize,
    pub at: [f64; 2],
    pub slope: [f64; 2],
}

impl Line {
    /// One of a sequence of lines through `point`, in directions that no regular shape favours.
    pub fn oblique(point: Vector, axis: usize, attempt: usize) -> Self {
        let slope = [0.754_877_666_246_693, 0.569_840_290_998_053]
            .map(|step: f64| 0.7 * ((step * (attempt % 4096 + 1) as f64).fract() - 0.5));
        let at = [0, 1].map(|k| point[(axis + 1 + k) % 3] - slope[k] * point[axis]);
        Self { axis, at, slope }
    }

    /// The line through `point` along a `direction` that is not zero.
    pub fn through(point: Vector, direction: Vector) -> Self {
        let axis = direction.iamax();
        let slope = [1, 2].map(|k| direction[(axis + k) % 3] / direction[axis]);
        Self { axis, at: [0, 1].map(|k| point[(axis + 1 + k) % 3] - slope[k] * point[axis]), slope }
    }

    /// The move for a step of 1 in `t`.
    pub fn direction(&self) -> Vector {
        let (mut direction, [x, y, z]) = (Vector::zeros(), self.axes());
        [direction[x], direction[y], direction[z]] = [self.slope[0], self.slope[1], 1.0];
        direction
    }

    pub fn point_at(&self, t: f64) -> Vector {
        let (mut origin, [x, y, _]) = (Vector::zeros(), self.axes());
        [origin[x], origin[y]] = self.at;
        origin + self.direction() * t
    }

    /// The axes across the line, then the one along it.
    #[inline(always)]
    fn axes(&self) -> [usize; 3] {
        match self.axis {
            0 => [1, 2, 0],
            1 => [2, 0, 1],
            _ => [0, 1, 2],
        }
    }

    /// What a `margin` along each axis comes to in the offsets from the line.
    #[inline(always)]
    fn margin_across(&self, margin: Vector) -> [f64; 2] {
        let [x, y, z] = self.axes();
        [margin[x] + self.slope[0].abs() * margin[z], margin[y] + self.slope[1].abs() * margin[z]]
    }

    /// How far a `margin` along each axis can change a point's product with a `normal`, both seen from the line.
    #[inline(always)]
    fn margin_along(&self, margin: Vector, normal: Vector) -> f64 {
        let ([x, y, z], unsheared) =
            (self.axes(), normal.z - self.slope[0] * normal.x - self.slope[1] * normal.y);
        margin[x] * normal.x.abs() + margin[y] * normal.y.abs() + margin[z] * unsheared.abs()
    }

    /// The point's two offsets from the line, and its `t`.
    #[inline(always)]
    fn view(&self, point: &Point) -> Vector {
        let [x, y, z] = self.axes();
        let t = point[z];
        Vector::new(point[x] - self.at[0] - self.slope[0] * t, point[y] - self.at[1] - self.slope[1] * t, t)
    }
}

/// A line passes through a triangle.
#[derive(Clone, Copy)]
pub struct Crossing {
    /// Outside this range of `t` the line keeps its margin from the triangle.
    pub from: f64,
    pub to: f64,
    pub triangle: u32,
    /// Whether the line goes against the triangle's normal.
    pub enters: bool,
}

impl Crossing {
    /// The `t` at which the line meets the triangle.
    pub fn middle(&self) -> f64 {
        self.from.midpoint(self.to)
    }

    /// The change of the winding number, if the triangle turns outward.
    #[inline]
    pub fn step(&self) -> i32 {
        if self.enters { 1 } else { -1 }
    }
}

/// Those of one line, in order.
#[derive(Default)]
pub struct Crossings(pub Vec<Crossing>);

impl Crossings {
    /// The runs of crossings that overlap and so have no order, each with the number of crossings before it.
    pub fn runs(&self) -> impl Iterator<Item = (usize, &[Crossing])> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let (start, mut end) = (next, self.0.get(next)?.to);
            next += 1;
            while next < self.0.len() && self.0[next].from <= end {
                end = greater(end, self.0[next].to);
                next += 1;
            }
            Some((start, &self.0[start..next]))
        })
    }

    /// None if `t` is within the margin of a triangle.
    pub fn winding_number_at(&self, t: f64) -> Option<i32> {
        let mut before = self.0.iter().take_while(|crossing| crossing.from <= t);
        before.try_fold(0, |winding, crossing| (crossing.to < t).then(|| winding + crossing.step()))
    }

    /// The ranges of `t` in which the line has winding number 1 and keeps its margin from all triangles.
    #[inline]
    pub fn interior(&self) -> impl Iterator<Item = (f64, f64)> {
        let (mut winding, mut clear_from) = (0, f64::NEG_INFINITY);
        self.0.iter().filter_map(move |crossing| {
            let range = (winding == 1 && clear_from < crossing.from).then_some((clear_from, crossing.from));
            winding += crossing.step();
            clear_from = greater(clear_from, crossing.to);
            range
        })
    }
}

/// Triangles in coordinates of a size about 1, prepared for lines.
#[derive(Default)]
pub struct LineCaster {
    isa: Isa,
    /// Empty if there is a tree. The last pack repeats the last triangle.
    pub packs: Vec<TrianglePack>,
    pub tree: Tree,
}

impl LineCaster {
    pub fn isa(&self) -> Isa {
        self.isa
    }

    pub fn prepare(&mut self, isa: Isa, items: Items, context: &mut Context) -> Result<()> {
        self.isa = isa;
        if items.triangles.len() > MOST_PACKED {
            let mut unreported = 0;
            return self.prepare_tree(items, &mut |work| {
                unreported += work;
                if unreported < POLL_WORK { Ok(()) } else { context.poll().map(|()| unreported = 0) }
            });
        }
        self.packs.try_resize(packs(items.triangles.len()), [[Pack::ZERO; 3]; 3])?;
        for (pack, triangles) in self.packs.iter_mut().zip(items.triangles.chunks(LANES)) {
            gather(items.points, triangles, triangles[triangles.len() - 1], pack);
        }
        Ok(())
    }

    /// Prepares a tree however few the triangles are. `spend` hears of the work, as in [`Tree::build_counting`].
    pub fn prepare_tree(&mut self, items: Items, spend: &mut dyn FnMut(usize) -> Result<()>) -> Result<()> {
        self.packs.clear();
        self.tree.build_counting(items, spend)
    }

    /// Finds a line's crossings. Returns false if it comes within `margin` of an edge, so that they cannot be trusted.
    pub fn cast(&self, items: Items, line: &Line, margin: Vector, crossings: &mut Crossings) -> Result<bool> {
        let (crossings, mut clean) = (&mut crossings.0, true);
        crossings.clear();
        if self.packs.is_empty() {
            self.tree.along(line.point_at(0.0), line.direction(), 2.0 * margin.max(), |triangle| {
                crossings.make_room(1).map(|()| clean &= pierce(items, triangle, line, margin, crossings))
            })?;
        } else {
            crossings.make_room(items.triangles.len())?;
            clean = dispatch!(self.isa, |simd| self.cast_packed(simd, items, line, margin, crossings));
        }
        match &mut crossings[..] {
            [first, second] if first.from > second.from => std::mem::swap(first, second),
            [] | [_, _] => {}
            all => all.sort_unstable_by(|a, b| a.from.total_cmp(&b.from)),
        }
        Ok(clean)
    }

    /// The crossings of a line at its `point`, if just two triangles coincide there and a tree can find them cheaply.
    pub fn double_wall(
        &self,
        items: Items,
        line: &Line,
        point: Vector,
        margin: Vector,
        crossings: &mut Crossings,
    ) -> Result<Option<[Crossing; 2]>> {
        if !self.packs.is_empty() {
            return Ok(None);
        }
        let (crossings, mut clean) = (&mut crossings.0, true);
        crossings.clear();
        self.tree.near([point; 3], 16.0 * margin.max(), |triangle| {
            crossings.make_room(1).map(|()| clean &= pierce(items, triangle, line, margin, crossings))
        })?;
        crossings.retain(|crossing| (crossing.from..=crossing.to).contains(&point[line.axis]));
        Ok(crossings[..].try_into().ok().filter(|_| clean))
    }

    #[inline(always)]
    fn cast_packed<S: Simd>(
        &self,
        simd: S,
        items: Items,
        line: &Line,
        margin: Vector,
        crossings: &mut Vec<Crossing>,
    ) -> bool {
        for (block, packs) in self.packs.chunks(64 / LANES).enumerate() {
            let [across_x, across_y] = line.margin_across(margin);
            let mut near = near_line(simd, packs, line, greater(across_x, across_y));
            while near != 0 {
                let triangle = 64 * block + near.trailing_zeros() as usize;
                near &= near - 1;
                if triangle < items.triangles.len() && !pierce(items, triangle, line, margin, crossings) {
                    return false;
                }
            }
        }
        true
    }
}

/// A bit for each triangle that the line does not clearly miss.
#[inline(always)]
fn near_line<S: Simd>(simd: S, packs: &[TrianglePack], line: &Line, margin: f64) -> u64 {
    let [x, y, z] = line.axes();
    let (at_x, at_y) = (Wide::splat(simd, line.at[0]), Wide::splat(simd, line.at[1]));
    let (slope_x, slope_y) = (Wide::splat(simd, line.slope[0]), Wide::splat(simd, line.slope[1]));
    // No side is longer than 8, in the sum of its coordinates.
    let bar = Wide::splat(simd, 8.0 * margin + 64.0 * f64::EPSILON);
    let mut near = 0;
    for pack in packs.iter().rev() {
        let mut seen = [[bar; 2]; 3];
        for (seen, corner) in seen.iter_mut().zip(pack) {
            let t = Wide::load(simd, &corner[z]);
            seen[0] = Wide::load(simd, &corner[x]) - slope_x.mul_add(t, at_x);
            seen[1] = Wide::load(simd, &corner[y]) - slope_y.mul_add(t, at_y);
        }
        let [a, b, c] = seen;
        let ab = a[1].neg_mul_add(b[0], a[0] * b[1]);
        let bc = b[1].neg_mul_add(c[0], b[0] * c[1]);
        let ca = c[1].neg_mul_add(a[0], c[0] * a[1]);
        let slack = (bar + ab.min(bc).min(ca)).max(bar - ab.max(bc).max(ca));
        near = near << LANES | u64::from(lanes_not_negative(slack.pack));
    }
    near
}

/// Where the third axis meets a thin triangle, and how far from there it is clear of it. The plane through the base
/// and the altitude passes within rounding of all corners, however thin the triangle is.
#[cold]
#[inline(never)]
fn meet_thin_triangle(corners @ [a, ..]: [Vector; 3], line: &Line, margin: Vector) -> (f64, f64) {
    let (base, altitude) = base_and_altitude(&corners);
    let normal = base.cross(&altitude);
    let rounding = 2.0 * f64::EPSILON * normal.abs().sum() * base.abs().sum();
    let depth = greater(normal.z.abs(), f64::MIN_POSITIVE).copysign(normal.z);
    let half = (line.margin_along(margin, normal) + rounding) / depth.abs();
    (a.z + (normal.x * a.x + normal.y * a.y) / depth, half)
}

/// Adds the line's crossing of a triangle, if it has one, to a vector with room. Returns false if it grazes.
#[inline(always)]
fn pierce(items: Items, triangle: usize, line: &Line, margin: Vector, crossings: &mut Vec<Crossing>) -> bool {
    let [i, j, k] = items.triangles[triangle];
    let (a, b, c) = (
        line.view(&items.points[i as usize]),
        line.view(&items.points[j as usize]),
        line.view(&items.points[k as usize]),
    );
    let (ab, bc, ca) = (b - a, c - b, a - c);
    // The weight of a corner is twice the area between the line and the opposite side.
    let weigh = |from: Vector, side: Vector| from.x * side.y - from.y * side.x;
    let (wa, wb, wc) = (weigh(b, bc), weigh(c, ca), weigh(a, ab));
    let length = |side: Vector| side.x.abs() + side.y.abs();
    // The ranges in which the margin leaves the weights.
    let [across_x, across_y] = line.margin_across(margin);
    let blur = |side: Vector| across_x * side.y.abs() + across_y * side.x.abs();
    let (ea, eb, ec) = (blur(bc), blur(ca), blur(ab));
    let (lows, highs) = ([wa - ea, wb - eb, wc - ec], [wa + ea, wb + eb, wc + ec]);
    let least = |[p, q, r]: [f64; 3]| lesser(lesser(p, q), r);
    let most = |[p, q, r]: [f64; 3]| greater(greater(p, q), r);
    if greater(least(lows), -most(highs)) > 0.0 {
        let (normal, share) = (ab.cross(&bc), 1.0 / (wa + wb + wc));
        let t = a.z + (wb * ab.z - wc * ca.z) * share;
        let rounding =
            8.0 * f64::EPSILON * most([length(ab), length(bc), length(ca)]) * (ab.z.abs() + ca.z.abs());
        let reach = line.margin_along(margin, normal);
        let (t, half) = match rounding > THIN * reach {
            true => meet_thin_triangle([a, b, c], line, margin),
            false => (t, (reach + rounding) * share.abs()),
        };
        crossings.push(Crossing {
            from: t - half,
            to: t + half,
            triangle: triangle as u32,
            enters: wa < 0.0,
        });
        return true;
    }
    let [low, high] = bounds_of_triangle(&[a, b, c]);
    (least(highs) < 0.0 && most(lows) > 0.0)
        || greater(low[0] - across_x, low[1] - across_y) > 0.0
        || lesser(high[0] + across_x, high[1] + across_y) < 0.0
}
