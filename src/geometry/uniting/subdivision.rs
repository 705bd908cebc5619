//! The boundary of a union, as convex parts of the given triangles. Nothing is rounded, so no case is special.
//!
//! Each triangle is divided by itself, along the segments in which others meet it. A part is the triangle's plane and
//! the planes through its sides, so its corners do not grow longer from cut to cut. The winding numbers are constant on
//! either side of a part, and one ray finds them. See Trettner, Nehring-Wirxel and Kobbelt, "EMBER: exact mesh booleans
//! via efficient & robust local arrangements", ACM Trans. Graph. 41 (2022), for such local arrangements.

use super::arrangement::{Arrangement, PlaneName, fences_of};
use super::exact::{ExactPlane, ExactPoint, IntegerGrid};
use super::seams::{Seams, UnitedSurface};
use super::tally::FillRule;
use crate::base::memory::{Grow, collect};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::tree::Items;
use crate::{Context, Result};

/// What it costs to make an exact point and use it, in the steps of [`Effort`].
const COST_OF_POINT: usize = 16;

/// With fewer further incisions, cutting along them costs about as much as the ray that might spare them.
const FEWEST_WORTH_A_RAY: usize = 2;

/// A segment along which a triangle must be cut: a plane through it, and the places of its ends among the points.
#[derive(Clone, Copy)]
struct Incision {
    plane: PlaneName,
    ends: [u32; 2],
}

/// The place of a part's corner among the points, and the plane through the side that starts there.
type PartCorner = (u32, PlaneName);

/// Pieces with one verdict, which were cut one after another from a part.
#[derive(Default)]
struct Run {
    whole: Vec<PartCorner>,
    pieces: Vec<Vec<PartCorner>>,
    verdict: Option<i8>,
    /// Whether another run came before it.
    is_later: bool,
}

/// The triangle that is being divided.
struct Subdivision<'a> {
    all: &'a Arrangement<'a>,
    triangle: u32,
    /// Its three corners come first.
    points: Vec<ExactPoint>,
    seams: Seams<(u32, PlaneName)>,
}

/// The surface of the region that closed shells stand for. Of triangles that coincide, the first that faces outward is kept.
pub fn unite(items: Items, rule: FillRule, context: &mut Context) -> Result<UnitedSurface> {
    let (grid, points) = IntegerGrid::around(items.points)?;
    let (count, effort) = (items.triangles.len(), &mut Effort::new(items.triangles.len(), context));
    let all = Arrangement::new(Items { points: &points, ..items }, rule, effort)?;
    let meetings = all.meetings(effort)?;
    let verdicts = all.judge_whole(&meetings, effort)?;
    let (mut rest, seams) = (&meetings[..], Seams::new(grid, points.len())?);
    let mut own = Subdivision { all: &all, triangle: 0, points: Vec::new(), seams };
    for triangle in (0..count as u32).filter(|&triangle| all.has_area(triangle as usize)) {
        let others;
        (others, rest) = rest.split_at(rest.iter().take_while(|pair| pair[0] == triangle).count());
        own.triangle = triangle;
        own.add_parts(others.iter().map(|pair| pair[1]), verdicts[triangle as usize], effort)?;
    }
    own.seams.close(|(triangle, other)| all.planes[triangle as usize].line_with(&all.plane(other)), effort)
}

impl Subdivision<'_> {
    /// Hands the triangle's parts of the union's surface to the seams. The `others` may meet it, and if
    /// there are none it has its `verdict` already.
    fn add_parts(
        &mut self,
        others: impl Iterator<Item = u32>,
        verdict: Option<i8>,
        effort: &mut Effort,
    ) -> Result<()> {
        let (all, triangle, mut incisions) = (self.all, self.triangle as usize, Vec::new());
        let corners = all.items.corners(triangle);
        self.points.assign(corners.into_iter().map(ExactPoint::of_vertex))?;
        for other in others {
            effort.spend(COST_OF_POINT)?;
            self.add_incisions(other, &mut incisions)?;
        }
        for fence in fences_of(self.triangle).map(|name| all.plane(name)) {
            incisions.retain(|incision| self.reaches(incision, &fence, 1));
        }
        let [a, b, c] = fences_of(self.triangle);
        let whole = [(0, a), (1, b), (2, c)];
        let verdict = if verdict.is_some() { verdict } else { self.divide(&whole, incisions, None, effort)? };
        self.keep(&whole, verdict)
    }

    fn add_point(&mut self, point: ExactPoint) -> Result<u32> {
        self.points.try_push(point).map(|()| self.points.len() as u32 - 1)
    }

    /// Appends the segment in which another triangle meets the plane, or its three sides if it lies in it.
    fn add_incisions(&mut self, other: u32, incisions: &mut Vec<Incision>) -> Result<()> {
        let (all, first) = (self.all, self.points.len() as u32);
        let (corners, sides) =
            (all.items.corners(other as usize), all.sides(self.triangle as usize, other as usize));
        let distance = |k: usize| all.planes[self.triangle as usize].height(corners[k]).abs();
        for (k, next) in [(0, 1), (1, 2), (2, 0)] {
            if sides[k] == 0 {
                self.points.try_push(ExactPoint::of_vertex(corners[k]))?;
            } else if sides[k] == -sides[next] {
                self.points
                    .try_push(ExactPoint::between([corners[k], corners[next]], [k, next].map(distance)))?;
            }
        }
        if sides != [0; 3] {
            return incisions.try_push(Incision {
                plane: PlaneName { triangle: other, side: None },
                ends: [first, first + 1],
            });
        }
        let mut fences = fences_of(other).into_iter().zip(0..);
        fences.try_for_each(|(plane, k)| {
            incisions.try_push(Incision { plane, ends: [first + k, first + (k + 1) % 3] })
        })
    }

    fn reaches(&self, incision: &Incision, plane: &ExactPlane, side: i8) -> bool {
        incision.ends.iter().any(|&end| plane.side(&self.points[end as usize]) == side)
    }

    /// Cuts a part along the incisions, and keeps the pieces that are surface. If all of them have the same verdict, it
    /// returns that instead, so that the part stays whole.
    ///
    /// The incisions are taken from the end, shell by shell, and `last` is the rank of the one before. Once a shell is
    /// done, it may show that the part is deep in the solid, where most crossings of many bodies are.
    ///
    /// Each cut along a convex outline leaves all other incisions on one side. So only the half with fewer recurses.
    fn divide(
        &mut self,
        part: &[PartCorner],
        mut incisions: Vec<Incision>,
        mut last: Option<(bool, u64)>,
        effort: &mut Effort,
    ) -> Result<Option<i8>> {
        let (mut part, mut run) = (collect(part.iter().copied())?, Run::default());
        let verdict = loop {
            let Some(Incision { plane: name, .. }) = incisions.pop() else {
                break Some(self.all.judge(self.triangle as usize, &self.point_in(&part), effort)?);
            };
            let plane = self.all.plane(name);
            let sides = collect(part.iter().map(|corner| plane.side(&self.points[corner.0 as usize])))?;
            effort.spend(part.len())?;
            if !(sides.contains(&1) && sides.contains(&-1)) {
                continue;
            }
            let rank @ (is_cavity, _) = self.all.rank(name.triangle);
            let may_save = !is_cavity && Some(rank) != last && incisions.len() >= FEWEST_WORTH_A_RAY;
            if may_save && self.all.is_buried(self.triangle as usize, &self.point_in(&part), rank, effort)? {
                break Some(0);
            }
            effort.spend(3 * COST_OF_POINT + incisions.len())?;
            let ([mut piece, mut rest], mut few) =
                (self.halve(&part, &sides, name)?, collect(incisions.iter().copied())?);
            few.retain(|incision| self.reaches(incision, &plane, -1));
            incisions.retain(|incision| self.reaches(incision, &plane, 1));
            if few.len() > incisions.len() {
                (few, incisions, piece, rest) = (incisions, few, rest, piece);
            }
            let found = self.divide(&piece, few, Some(rank), effort)?;
            self.follow(&mut run, part, found)?;
            run.pieces.try_push(piece)?;
            (part, last) = (rest, Some(rank));
        };
        self.follow(&mut run, part, verdict)?;
        if run.is_later { self.keep(&run.whole, verdict).map(|()| None) } else { Ok(verdict) }
    }

    /// Goes on to a piece of `part` that has this verdict. If that ends the run, its pieces are kept one by one.
    fn follow(&mut self, run: &mut Run, part: Vec<PartCorner>, verdict: Option<i8>) -> Result<()> {
        if run.pieces.is_empty() || run.verdict != verdict {
            run.is_later |= !run.pieces.is_empty();
            run.pieces.drain(..).try_for_each(|piece| self.keep(&piece, run.verdict))?;
            (run.whole, run.verdict) = (part, verdict);
        }
        Ok(())
    }

    fn point_in(&self, part: &[PartCorner]) -> ExactPoint {
        ExactPoint::among([0, 1, 2].map(|k| &self.points[part[k].0 as usize]))
    }

    /// The pieces of a part behind a plane and in front of it, given the `sides` of its corners.
    fn halve(&mut self, part: &[PartCorner], sides: &[i8], name: PlaneName) -> Result<[Vec<PartCorner>; 2]> {
        let (all, mut halves) = (self.all, [Vec::new(), Vec::new()]);
        halves.iter_mut().try_for_each(|half| half.make_room(part.len() + 1))?;
        let half = |side: i8| usize::from(side > 0);
        for (k, &(corner, onward)) in part.iter().enumerate() {
            let (side, next) = (sides[k], sides[(k + 1) % part.len()]);
            if side == 0 {
                halves[half(next)].push((corner, onward));
                halves[half(-next)].push((corner, name));
                continue;
            }
            halves[half(side)].push((corner, onward));
            if next == -side {
                let planes = [&all.planes[self.triangle as usize], &all.plane(onward), &all.plane(name)];
                let crossing = self.add_point(ExactPoint::meeting(planes))?;
                halves[half(side)].push((crossing, name));
                halves[half(next)].push((crossing, onward));
            }
        }
        Ok(halves)
    }

    fn keep(&mut self, part: &[PartCorner], verdict: Option<i8>) -> Result<()> {
        let Some(sign @ (-1 | 1)) = verdict else { return Ok(()) };
        let (ids, triangle) = (self.all.items.triangles[self.triangle as usize], self.triangle);
        let corners = part.iter().map(|&(corner, onward)| {
            (&self.points[corner as usize], ids.get(corner as usize).copied(), (triangle, onward))
        });
        self.seams.add(triangle, corners, sign < 0)
    }
}
