//! The triangles of a union on the integer grid: which of them meet, and what lies on either side of one.

use super::exact::{ExactPlane, ExactPoint, GRID_BLUR, GRID_RADIUS};
use super::tally::{FillRule, RayTally, ShellName};
use crate::Result;
use crate::base::memory::{Grow, collect};
use crate::geometry::closing::edges::{Edges, FaceSide};
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::input::table::{IndexTable, mix};
use crate::geometry::orienting::signs::Signs;
use crate::geometry::primitives::boxes::overlap;
use crate::geometry::primitives::vector::{Vector, bounds_of_triangle};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::tree::{Items, Tree};

/// A triangle's own plane, or the fence on one of its sides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PlaneName {
    pub triangle: u32,
    pub side: Option<u8>,
}

/// Triangles on the integer grid.
pub struct Arrangement<'a> {
    pub items: Items<'a>,
    rule: FillRule<'a>,
    pub planes: Vec<ExactPlane>,
    tree: Tree,
}

impl<'a> Arrangement<'a> {
    pub fn new(items: Items<'a>, rule: FillRule<'a>, effort: &mut Effort) -> Result<Self> {
        let planes =
            collect((0..items.triangles.len()).map(|own| ExactPlane::of_triangle(items.corners(own))))?;
        let mut tree = Tree::default();
        tree.build_counting(items, &mut |steps| effort.spend(steps))?;
        Ok(Self { items, rule, planes, tree })
    }

    pub fn has_area(&self, triangle: usize) -> bool {
        self.planes[triangle].normal != [0; 3]
    }

    pub fn plane(&self, PlaneName { triangle, side }: PlaneName) -> ExactPlane {
        let own = &self.planes[triangle as usize];
        let Some(side) = side.map(usize::from) else { return *own };
        // The triangle is in front of its fences.
        let (corners, axis) = (self.items.corners(triangle as usize), own.axis());
        let (from, to) = (corners[side], corners[(side + 1) % 3]);
        if own.facing(axis) > 0 {
            ExactPlane::fence(from, to, axis)
        } else {
            ExactPlane::fence(to, from, axis)
        }
    }

    /// Where the corners of `other` lie against the plane of `own`.
    #[inline]
    pub fn sides(&self, own: usize, other: usize) -> [i8; 3] {
        let Items { points, triangles } = self.items;
        let side = |id: u32| self.planes[own].side_of_vertex(points[id as usize].into());
        triangles[other].map(|id| if triangles[own].contains(&id) { 0 } else { side(id) })
    }

    /// Whether one of a triangle's fences has all of another triangle behind it or in it.
    fn shuts_out(&self, own: usize, other: usize) -> bool {
        fences_of(own as u32).into_iter().any(|name| {
            let (fence, ids) = (self.plane(name), self.items.triangles[own]);
            let side = usize::from(name.side.unwrap_or(0));
            self.items.triangles[other].into_iter().all(|id| {
                id == ids[side]
                    || id == ids[(side + 1) % 3]
                    || fence.side_of_vertex(self.items.points[id as usize].into()) <= 0
            })
        })
    }

    /// The place of a triangle's shell in a scattered order, which keeps subdivisions shallow. Cavities come last.
    pub fn rank(&self, triangle: u32) -> (bool, u64) {
        rank_of((self.rule.shell_of)(triangle))
    }

    /// The pairs of a triangle and another that may meet its interior in more than a point. Those of one triangle
    /// are together, and sorted by [`Self::rank`].
    pub fn meetings(&self, effort: &mut Effort) -> Result<Vec<[u32; 2]>> {
        let mut pairs = Vec::new();
        self.tree.pairs(self.items, GRID_BLUR, |a, b| {
            effort.spend(1)?;
            let of_b = self.sides(a, b);
            if !(self.has_area(a) && self.has_area(b) && (of_b == [0; 3] || has_segment(of_b))) {
                return Ok(());
            }
            let of_a = if of_b == [0; 3] { of_b } else { self.sides(b, a) };
            for (own, other, of_own, of_other) in [(a, b, of_a, of_b), (b, a, of_b, of_a)] {
                let may_cut = of_own == [0; 3] || (straddles(of_own) && has_segment(of_other));
                if may_cut && !self.shuts_out(own, other) && !(of_own == [0; 3] && self.shuts_out(other, own))
                {
                    pairs.try_push([own as u32, other as u32])?;
                }
            }
            Result::Ok(())
        })?;
        pairs.sort_unstable_by_key(|&[own, other]| (own, self.rank(other), mix(0, other.into())));
        pairs.dedup();
        Ok(pairs)
    }

    /// The verdicts of the triangles that nothing cuts. Two of them have the same one if they are alone at some point of
    /// their common side, so few need a ray.
    pub fn judge_whole(&self, meetings: &[[u32; 2]], effort: &mut Effort) -> Result<Vec<Option<i8>>> {
        let (Items { points, triangles }, mut edges, mut groups) =
            (self.items, Edges::default(), Signs::default());
        let mut is_whole = collect((0..triangles.len()).map(|triangle| self.has_area(triangle)))?;
        meetings.iter().for_each(|pair| is_whole[pair[0] as usize] = false);
        edges.sides.make_room(3 * triangles.len())?;
        for (triangle, corners) in (0..).zip(triangles).filter(|own| is_whole[own.0 as usize]) {
            edges.sides.extend(sides_of(corners).map(|[from, to]| FaceSide::new(from, to, triangle)));
        }
        edges.link(points.len(), &mut IndexTable::default())?;
        groups.reset(triangles.len())?;
        for (a, b) in edges.hinges().filter(|(a, b)| a.from == b.to) {
            if groups.group(a.face).0 != groups.group(b.face).0 && self.are_alone(a, b.face, effort)? {
                groups.relate(a.face, b.face, false);
            }
        }
        let mut verdicts = collect(triangles.iter().map(|_| None))?;
        for triangle in (0..triangles.len()).filter(|&triangle| is_whole[triangle]) {
            let first = groups.group(triangle as u32).0 as usize;
            if verdicts[first].is_none() {
                let corners = self.items.corners(first).map(ExactPoint::of_vertex);
                verdicts[first] = Some(self.judge(first, &ExactPoint::among(corners.each_ref()), effort)?);
            }
            verdicts[triangle] = verdicts[first];
        }
        Ok(verdicts)
    }

    /// Whether no triangle but a side's own and its `neighbour` comes near one point of the side.
    fn are_alone(&self, side: FaceSide, neighbour: u32, effort: &mut Effort) -> Result<bool> {
        let [from, to] = [side.from, side.to].map(|id| Vector::from(self.items.points[id as usize]));
        let (point, mut is_alone) = (from.lerp(&to, 0.43), true);
        self.tree.near([point; 3], GRID_BLUR, |other| {
            let is_beyond = |name: PlaneName| self.plane(name).rough_side(point) == Some(-1);
            is_alone &= [side.face, neighbour].contains(&(other as u32))
                || self.planes[other].rough_side(point).is_some()
                || !self.has_area(other)
                || fences_of(other as u32).into_iter().any(is_beyond);
            effort.spend(1)
        })?;
        Ok(is_alone)
    }

    /// The *verdict* at a point inside a part of a triangle: 1 if the union's surface is there and turns as the triangle
    /// does, -1 if it turns the other way, and 0 if there is none or it belongs to another triangle.
    pub fn judge(&self, triangle: usize, point: &ExactPoint, effort: &mut Effort) -> Result<i8> {
        let (mut tally, first) = self.cast(triangle, point, effort)?;
        let [below, above] = tally.insides(self.rule, |_| true);
        let outward = i8::from(below) - i8::from(above);
        let owner = Some(first[usize::from(outward > 0)]).filter(|&owner| owner != usize::MAX);
        let (is_owner, own) = (owner.unwrap_or(first[0].min(first[1])) == triangle, &self.planes[triangle]);
        Ok(if is_owner { outward * own.facing(own.axis()) } else { 0 })
    }

    /// Whether the shells of a rank above `settled` put the solid on both sides of a point in a triangle. No other body
    /// can change that.
    pub fn is_buried(
        &self,
        triangle: usize,
        point: &ExactPoint,
        settled: (bool, u64),
        effort: &mut Effort,
    ) -> Result<bool> {
        Ok(self.cast(triangle, point, effort)?.0.insides(self.rule, |shell| rank_of(shell) > settled)
            == [true; 2])
    }

    /// Sends a ray from a point in a triangle, up the axis that is nearest to its normal. Also finds the first of the
    /// triangles at the point that faces down that axis, and the first that faces up.
    fn cast(
        &self,
        triangle: usize,
        point: &ExactPoint,
        effort: &mut Effort,
    ) -> Result<(RayTally, [usize; 2])> {
        let (axis, mut far) = (self.planes[triangle].axis(), point.rough);
        far[axis] = GRID_RADIUS;
        let (ray, bounds) = ([point.rough, far, far], [point.rough.into(), far.into()]);
        let (mut tally, mut first) = (RayTally::default(), [usize::MAX; 2]);
        self.tree.near(ray, GRID_BLUR, |other| {
            effort.spend(1)?;
            let (corners, facing) = (self.items.corners(other), self.planes[other].facing(axis));
            let is_met = other == triangle
                || (facing != 0
                    && overlap(&bounds_of_triangle(&corners), &bounds, GRID_BLUR)
                    && (0..3).all(|k| side_beside(corners[k], corners[(k + 1) % 3], axis, point) == facing));
            if is_met {
                let side = if other == triangle { 0 } else { self.planes[other].side(point) * facing };
                if side <= 0 {
                    tally.add((self.rule.shell_of)(other as u32), facing, side < 0)?;
                }
                if side == 0 {
                    first[usize::from(facing > 0)] = first[usize::from(facing > 0)].min(other);
                }
            }
            Result::Ok(())
        })?;
        Ok((tally, first))
    }
}

fn rank_of(shell: ShellName) -> (bool, u64) {
    (shell.is_cavity, mix(0, shell.number.into()))
}

pub fn fences_of(triangle: u32) -> [PlaneName; 3] {
    [0, 1, 2].map(|side| PlaneName { triangle, side: Some(side) })
}

fn straddles(sides: [i8; 3]) -> bool {
    sides.contains(&1) && sides.contains(&-1)
}

/// Whether a triangle whose corners lie on these sides of a plane meets it in a segment.
fn has_segment(sides: [i8; 3]) -> bool {
    straddles(sides) || sides.iter().filter(|&&side| side == 0).count() == 2
}

/// The side of a segment that a point is on, seen along an axis. A tie is broken as by a tiny move of the point.
#[inline]
fn side_beside(from: Vector, to: Vector, axis: usize, point: &ExactPoint) -> i8 {
    let fence = ExactPlane::fence(from, to, axis);
    let moved = || (0..3).map(|k| fence.facing(k)).find(|&facing| facing != 0).unwrap_or(0);
    Some(fence.side(point)).filter(|&side| side != 0).unwrap_or_else(moved)
}
