//! Where lines cross a set of triangles.

use super::tree::{Items, Tree};
use super::vector::{Point, Vector, greater, lesser};
use crate::Result;
use crate::memory::Grow;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch, packs};

/// Up to this many triangles, testing all of them in packs beats a tree.
const MOST_PACKED: usize = 768;

/// The corners of eight triangles, by corner and then by axis.
pub type TrianglePack = [[Pack; 3]; 3];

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

    /// The axes across the line, then the one along it.
    #[inline(always)]
    fn axes(&self) -> [usize; 3] {
        [[1, 2, 0], [2, 0, 1], [0, 1, 2]][self.axis]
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

/// Triangles in coordinates of a size about 1, prepared for lines.
#[derive(Default)]
pub struct Walls {
    isa: Isa,
    /// Empty if there is a tree. The last pack repeats the last triangle.
    pub packs: Vec<TrianglePack>,
    pub tree: Tree,
    /// Those of the last line, in order.
    pub crossings: Vec<Crossing>,
}

impl Walls {
    pub fn prepare(&mut self, isa: Isa, items: Items) -> Result<()> {
        let count = items.triangles.len();
        self.isa = isa;
        if count > MOST_PACKED {
            self.packs.clear();
            return self.tree.build(items);
        }
        self.packs.try_resize(packs(count), [[Pack::ZERO; 3]; 3])?;
        for (pack, triangles) in self.packs.iter_mut().zip(items.triangles.chunks(LANES)) {
            for lane in 0..LANES {
                for (corner, &id) in pack.iter_mut().zip(&triangles[lane.min(triangles.len() - 1)]) {
                    [corner[0].0[lane], corner[1].0[lane], corner[2].0[lane]] = items.points[id as usize];
                }
            }
        }
        Ok(())
    }

    /// Finds the line's `crossings`. Returns false if it comes within `margin` of an edge, so that they
    /// cannot be trusted.
    #[inline]
    pub fn cast(&mut self, items: Items, line: &Line, margin: f64) -> Result<bool> {
        let Self { packs, tree, crossings, isa } = self;
        crossings.clear();
        let mut clean = true;
        let mut examine = |triangle: usize| match pierce(items, triangle, line, margin) {
            Passage::Through(crossing) => crossings.try_push(crossing),
            Passage::Grazing => {
                clean = false;
                Ok(())
            }
            Passage::Clear => Ok(()),
        };
        if packs.is_empty() {
            let (mut origin, mut direction, [x, y, z]) = (Vector::zeros(), Vector::zeros(), line.axes());
            [origin[x], origin[y]] = line.at;
            [direction[x], direction[y], direction[z]] = [line.slope[0], line.slope[1], 1.0];
            tree.along(origin, direction, 2.0 * margin, examine)?;
        } else {
            for (block, packs) in packs.chunks(128 / LANES).enumerate() {
                let mut near = dispatch!(*isa, |simd| near_line(simd, packs, line, margin));
                while near != 0 {
                    let triangle = 128 * block + near.trailing_zeros() as usize;
                    near &= near - 1;
                    if triangle < items.triangles.len() {
                        examine(triangle)?;
                    }
                }
            }
        }
        match &mut crossings[..] {
            [first, second] if first.from > second.from => std::mem::swap(first, second),
            [_, _] => {}
            all => all.sort_unstable_by(|a, b| a.from.total_cmp(&b.from)),
        }
        Ok(clean)
    }

    /// The ranges of `t` in which the last line has winding number 1 and keeps its margin from all triangles.
    #[inline]
    pub fn interior(&self) -> impl Iterator<Item = (f64, f64)> {
        let (mut winding, mut clear_from) = (0, f64::NEG_INFINITY);
        self.crossings.iter().filter_map(move |crossing| {
            let range = (winding == 1 && clear_from < crossing.from).then_some((clear_from, crossing.from));
            winding += if crossing.enters { 1 } else { -1 };
            clear_from = greater(clear_from, crossing.to);
            range
        })
    }
}

/// A bit for each lane that is not negative.
#[inline(always)]
pub fn lanes_not_negative(pack: Pack) -> u8 {
    let mut bits = 0;
    for lane in 0..LANES {
        bits |= u8::from(pack.0[lane] >= 0.0) << lane;
    }
    bits
}

/// A bit for each triangle that the line does not clearly miss.
#[inline(always)]
fn near_line<S: Simd>(simd: S, packs: &[TrianglePack], line: &Line, margin: f64) -> u128 {
    let [x, y, z] = line.axes();
    let (at_x, at_y) = (Wide::splat(simd, line.at[0]), Wide::splat(simd, line.at[1]));
    let (slope_x, slope_y) = (Wide::splat(simd, line.slope[0]), Wide::splat(simd, line.slope[1]));
    // No side is longer than 8, in the sum of its coordinates.
    let (bar, oblique) = (Wide::splat(simd, 8.0 * margin + 64.0 * f64::EPSILON), line.slope != [0.0; 2]);
    let mut near = [0; 128 / LANES];
    for (pack, near) in packs.iter().zip(&mut near) {
        let mut seen = [[bar; 2]; 3];
        for (seen, corner) in seen.iter_mut().zip(pack) {
            *seen = [Wide::load(simd, &corner[x]) - at_x, Wide::load(simd, &corner[y]) - at_y];
            if oblique {
                let t = Wide::load(simd, &corner[z]);
                *seen = [slope_x.neg_mul_add(t, seen[0]), slope_y.neg_mul_add(t, seen[1])];
            }
        }
        let [a, b, c] = seen;
        let ab = a[1].neg_mul_add(b[0], a[0] * b[1]);
        let bc = b[1].neg_mul_add(c[0], b[0] * c[1]);
        let ca = c[1].neg_mul_add(a[0], c[0] * a[1]);
        *near = lanes_not_negative((bar + ab.min(bc).min(ca)).max(bar - ab.max(bc).max(ca)).pack);
    }
    u128::from_le_bytes(near)
}

enum Passage {
    Clear,
    Grazing,
    Through(Crossing),
}

#[inline(always)]
fn pierce(items: Items, triangle: usize, line: &Line, margin: f64) -> Passage {
    let ([x, y, z], [i, j, k]) = (line.axes(), items.triangles[triangle]);
    let seen = |id: u32| {
        let p: &Point = &items.points[id as usize];
        Vector::new(p[x] - line.at[0] - line.slope[0] * p[z], p[y] - line.at[1] - line.slope[1] * p[z], p[z])
    };
    let (a, b, c) = (seen(i), seen(j), seen(k));
    let (ab, bc, ca) = (b - a, c - b, a - c);
    // The weight of a corner is twice the area between the line and the opposite side.
    let weigh = |from: Vector, side: Vector| from.x * side.y - from.y * side.x;
    let (wa, wb, wc) = (weigh(b, bc), weigh(c, ca), weigh(a, ab));
    let length = |side: Vector| side.x.abs() + side.y.abs();
    let longest = greater(greater(length(ab), length(bc)), length(ca));
    let (bar, least, most) = (margin * longest, lesser(lesser(wa, wb), wc), greater(greater(wa, wb), wc));
    if least > bar || most < -bar {
        let (normal, share) = (ab.cross(&bc), 1.0 / (wa + wb + wc));
        let t = a.z + (wb * ab.z - wc * ca.z) * share;
        let rounding = 8.0 * f64::EPSILON * longest * (ab.z.abs() + ca.z.abs());
        let half = (margin * normal.abs().sum() + rounding) * share.abs();
        return Passage::Through(Crossing {
            from: t - half,
            to: t + half,
            triangle: triangle as u32,
            enters: most < 0.0,
        });
    }
    let beside =
        |k: usize| lesser(lesser(a[k], b[k]), c[k]) > margin || greater(greater(a[k], b[k]), c[k]) < -margin;
    if (least < -bar && most > bar) || beside(0) || beside(1) { Passage::Clear } else { Passage::Grazing }
}
