//! A cone as products of Gauss rules. Its base is divided into patches, and its rays into stretches, until the weight is
//! smooth on each.
//!
//! The source p must face the cone from its apex c: (p - c)·(p - y) ≥ 0 for each y of the base. No section of the cone
//! then sees the source nearer, for its size, than the base does. So the base alone decides on the patches.

use std::ops::Range;

use super::distance::{DistancePower, TermBounds};
use super::nearest::loop_distances;
use super::tuning::{Fineness, PATCH_ERROR, SPARE_PATCHES};
use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, splat};
use crate::geometry::primitives::simplex::{Extended, rounded, segment_reference};
use crate::geometry::primitives::vector::{Vector, greater, lesser, unit_normal};
use crate::numerics::double_double::Dd;
use crate::numerics::simd::{Simd, Wide};

/// Divisions of a base, one within another. Each of its two directions reaches rounding in about 53.
const MOST_DEPTH: usize = 128;

/// A patch this many of its radii away is judged by its centre.
const REMOTE: f64 = 5.0;

/// The source is beside the end of a part that is this many times as long as their distance.
const BESIDE: f64 = 8.0;

/// The sides of a patch, in order around it, at which s and t are 0 and 1.
const ENDS: [[usize; 2]; 2] = [[3, 1], [0, 2]];

/// A cone on a point, a segment or a triangle. Points are offsets from its apex.
pub struct WeightedCone {
    /// The last corner repeats.
    pub base: [Extended; 3],
    pub dimension: usize,
    /// Of the region's size, with its sign.
    pub share: f64,
    /// Zero if the apex is the source.
    pub source: Vector,
    /// Whether its rays need Gauss rules.
    pub has_rules: bool,
}

/// The points `corners[t][s]` of a base, for s and t from 0 to 1. A triangle has one side of no length.
pub struct BasePatch {
    pub corners: [[Vector; 2]; 2],
    /// The share of the region's size in the cone over a unit of s and t, where t is 0 and 1.
    pub density: [f64; 2],
    /// The Gauss nodes along s and t.
    pub orders: [usize; 2],
    /// Its places in [`Patches::rays`], if the cone has rules.
    pub ray: Range<usize>,
}

impl BasePatch {
    /// The lines along t at some values of s: their first points, and the steps to their last.
    #[inline(always)]
    pub fn lines<S: Simd>(&self, s: Wide<S>) -> (Wide3<S>, Wide3<S>) {
        let [[a, b], [c, d]] = self.corners;
        (on_line(s, a, b - a), on_line(s, c - a, (d - b) - (c - a)))
    }
}

/// `from + s step`.
#[inline(always)]
fn on_line<S: Simd>(s: Wide<S>, from: Vector, step: Vector) -> Wide3<S> {
    let (from, step) = (splat(s.simd, from.into()), splat(s.simd, step.into()));
    [step[0].mul_add(s, from[0]), step[1].mul_add(s, from[1]), step[2].mul_add(s, from[2])]
}

/// The patches of cones in a region.
pub struct Patches<'a> {
    weight: &'a DistancePower,
    degree: usize,
    series: TermBounds,
    /// The error that a patch may have in its own mass.
    error: f64,
    /// The error that any patch may have in the mean of the weight.
    allowance: f64,
    pub list: Vec<BasePatch>,
    /// Rules on [0, 1] for the measure of a cone's sections, which adds up to 1.
    pub rays: Vec<(f64, f64)>,
}

/// A part of a base that may have to be divided. Its corners stay on the base's sides to 32 digits.
#[derive(Clone, Copy)]
struct BasePart {
    corners: [[Extended; 2]; 2],
    density: [f64; 2],
    depth: usize,
}

/// A share of the way along s or t.
struct PatchCut {
    direction: usize,
    at: f64,
}

impl BasePart {
    /// The triangle's shortest side is at t = 1.
    fn of_triangle(corners: [Extended; 3], share: f64) -> Self {
        let [tip, a, b] = turned(corners, |length| -length);
        Self { corners: [[tip, tip], [a, b]], density: [0.0, 2.0 * share], depth: 0 }
    }

    fn divided(self, PatchCut { direction, at }: PatchCut) -> [Self; 2] {
        let ([[a, b], [c, d]], [first, last]) = (self.corners, self.density);
        let part = |corners, density: [f64; 2], share: f64| Self {
            corners,
            density: density.map(|density| density * share),
            depth: self.depth + 1,
        };
        if direction == 0 {
            let (ab, cd) = (between(&a, &b, at), between(&c, &d, at));
            [part([[a, ab], [c, cd]], self.density, at), part([[ab, b], [cd, d]], self.density, 1.0 - at)]
        } else {
            let (middle, density) =
                ([between(&a, &c, at), between(&b, &d, at)], first * (1.0 - at) + last * at);
            [part([[a, b], middle], [first, density], at), part([middle, [c, d]], [density, last], 1.0 - at)]
        }
    }
}

fn between(from: &Extended, to: &Extended, share: f64) -> Extended {
    let along = |axis: usize| (from[axis] + (to[axis] - from[axis]).normalized().times(share)).normalized();
    [along(0), along(1), along(2)]
}

/// The corners, beginning with the one whose opposite side has the highest rank by its squared length.
fn turned(corners: [Extended; 3], rank: impl Fn(f64) -> f64) -> [Extended; 3] {
    let points = corners.map(rounded);
    let ranks = Vector::from_fn(|k, _| rank((points[(k + 1) % 3] - points[(k + 2) % 3]).norm_squared()));
    [0, 1, 2].map(|step| corners[(ranks.imax() + step) % 3])
}

impl<'a> Patches<'a> {
    /// For polynomials of a total `degree`, in a region of so many `cones` on which the weight has at least this mean.
    pub fn new(
        weight: &'a DistancePower,
        degree: usize,
        fineness: Fineness,
        least_mean: f64,
        cones: usize,
    ) -> Self {
        let allowance = PATCH_ERROR * least_mean / (cones as f64 + SPARE_PATCHES);
        let series = TermBounds::new(weight.power, fineness.most_terms);
        Self { weight, degree, series, error: fineness.error, allowance, list: Vec::new(), rays: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.list.clear();
        self.rays.clear();
    }

    pub fn add(&mut self, cone: &WeightedCone) -> Result<()> {
        let [a, b, _] = cone.base;
        if cone.dimension < 3 {
            let whole = BasePart { corners: [[a, b], [a, b]], density: [cone.share; 2], depth: 0 };
            return self.divide(cone, whole, &Vector::zeros());
        }
        let normal = unit_normal(&cone.base.map(rounded));
        if self.take(cone, &BasePart::of_triangle(cone.base, cone.share), &normal)?.is_none() {
            return Ok(());
        }
        // In a right triangle the two directions are far from parallel, so that dividing makes parts small.
        let [top, a, b] = turned(cone.base, |length| length);
        let side = |to: &Extended| rounded([0, 1, 2].map(|axis| to[axis] - a[axis]));
        let along = (side(&top).dot(&side(&b)) / side(&b).norm_squared()).clamp(0.0, 1.0);
        let foot = between(&a, &b, along);
        self.divide(cone, BasePart::of_triangle([top, a, foot], cone.share * along), &normal)?;
        self.divide(cone, BasePart::of_triangle([top, foot, b], cone.share * (1.0 - along)), &normal)
    }

    fn divide(&mut self, cone: &WeightedCone, part: BasePart, normal: &Vector) -> Result<()> {
        let Some(cut) = self.take(cone, &part, normal)? else { return Ok(()) };
        if part.depth == MOST_DEPTH {
            fail!(NoRule, "the source is too near to its boundary to tell on which side it lies");
        }
        part.divided(cut).into_iter().try_for_each(|own| self.divide(cone, own, normal))
    }

    /// Makes the part a patch, or else tells where to divide it.
    fn take(&mut self, cone: &WeightedCone, part: &BasePart, normal: &Vector) -> Result<Option<PatchCut>> {
        let [[a, b], [c, d]] = part.corners;
        let corners @ [[a, b], [c, d]] = [[rounded(a), rounded(b)], [rounded(c), rounded(d)]];
        let longer = |u: Vector, v: Vector| greater(u.norm_squared(), v.norm_squared()).sqrt();
        let lengths = [longer(b - a, d - c), longer(c - a, d - b)];
        let (centre, radius) =
            (((a + b + c + d) / 4.0 - cone.source).norm(), (lengths[0] + lengths[1]) / 2.0);
        let (sides, distance) = if centre > REMOTE * radius {
            ([centre - radius; 4], centre - radius)
        } else {
            loop_distances([a - cone.source, b - cone.source, d - cone.source, c - cone.source], normal)
        };
        let mass =
            (part.density[0] + part.density[1]).abs() / 2.0 * self.heaviest(cone, distance, centre + radius);
        if mass * SPARE_PATCHES <= self.allowance {
            return Ok(None);
        }
        let tolerance = greater(self.allowance / mass, self.error);
        let order = |direction: usize| {
            let (length, [first, last]) = (lengths[direction], ENDS[direction]);
            if length == 0.0 {
                return Some(1);
            }
            // The source may be off the middle of a line across the part, or beyond its ends.
            let axis = greater(
                (1.0 + (2.0 * distance / length).powi(2)).sqrt(),
                (sides[first] + sides[last]) / length,
            );
            let terms = self.series.terms(axis, tolerance)?;
            Some((self.degree + direction + terms.max(1)).div_ceil(2))
        };
        let orders = match [order(0), order(1)] {
            [Some(across), Some(along)] => [across, along],
            _ => {
                let direction = usize::from(lengths[1] > lengths[0]);
                // With the source beside one end, the other three quarters are smooth enough.
                let [first, last] =
                    ENDS[direction].map(|side| f64::from(BESIDE * sides[side] < lengths[direction]));
                return Ok(Some(PatchCut { direction, at: 0.5 + 0.25 * (last - first) }));
            }
        };
        let first = self.rays.len();
        if cone.has_rules {
            let most =
                |measure: &dyn Fn(Vector) -> f64| [a, b, c, d].map(measure).into_iter().fold(0.0, greater);
            let (square, toward) = (most(&|y| y.norm_squared()), most(&|y| y.dot(&cone.source)));
            let ray =
                WorstRay { start: cone.source.norm_squared() / square, toward: toward / square, tolerance };
            self.add_stretch(cone.dimension, &ray, [0.0, 1.0])?;
        }
        let ray = first..self.rays.len();
        self.list.try_push(BasePatch { corners, density: part.density, orders, ray }).map(|()| None)
    }

    /// About the most that the mean of the weight can be, in the cone over a part of the base between these distances.
    fn heaviest(&self, cone: &WeightedCone, nearest: f64, farthest: f64) -> f64 {
        let (weight, of_apex) = (self.weight, cone.source.norm());
        if weight.power > 0.0 {
            weight.at(greater(farthest, of_apex))
        } else if of_apex > 0.0 && of_apex < nearest {
            // The share of the cone that is about as near as its apex.
            let tip = (of_apex / nearest).powi(cone.dimension as i32);
            if weight.order(cone.dimension) < 0.0 { weight.at(of_apex) * tip } else { weight.at(nearest) }
        } else {
            weight.at(nearest)
        }
    }

    /// Appends the rule of a stretch of the rays.
    fn add_stretch(&mut self, dimension: usize, ray: &WorstRay, [from, to]: [f64; 2]) -> Result<()> {
        // Near the apex there is little mass, unless the weight makes up for that.
        let order = self.weight.order(dimension).clamp(0.0, dimension as f64).floor();
        let axis = (ray.distance(from) + ray.distance(to)) / (to - from);
        let terms = self.series.terms(axis, ray.tolerance / to.powi(order as i32));
        let Some(terms) = terms.or((to - from <= f64::EPSILON * greater(from, f64::EPSILON)).then_some(1))
        else {
            let middle = from + (to - from) * if from == 0.0 && ray.start < 1.0 { 0.25 } else { 0.5 };
            self.add_stretch(dimension, ray, [from, middle])?;
            return self.add_stretch(dimension, ray, [middle, to]);
        };
        let reference = segment_reference(self.degree + dimension - 2 + terms.max(1))?;
        self.rays.make_room(reference.len())?;
        self.rays.extend(reference.iter().map(|&([_, share], weight)| {
            let t = from + (to - from) * share;
            (t, (1..dimension).fold(weight * (to - from) * dimension as f64, |weight, _| weight * t))
        }));
        Ok(())
    }
}

/// The ray of a patch that passes the source most closely for its length, which is the unit here.
struct WorstRay {
    /// The squared distance of the apex from the source, and where along the ray the source lies.
    start: f64,
    toward: f64,
    tolerance: f64,
}

impl WorstRay {
    fn distance(&self, t: f64) -> f64 {
        greater(self.start + t * (t - 2.0 * lesser(self.toward, self.start.sqrt())), 0.0).sqrt()
    }
}

/// A point as an apex.
pub fn extended(point: [f64; 3]) -> Extended {
    point.map(Dd::from)
}
