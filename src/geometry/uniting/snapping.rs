//! Edges in the plane are divided until they meet only at common ends.
//!
//! Ends within reach of each other become one, an edge is led through the ends within its reach, and edges that still
//! cross get a corner there. Since that moves edges a little, it is repeated until nothing changes.

use super::tally::{FillRule, RayTally};
use crate::Result;
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::geometry::orienting::signs::Signs;
use crate::geometry::polygons::sides::turn_of;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::tree::{Items, Tree};

/// Most drawings take two or three.
const MOST_ROUNDS: usize = 64;

/// A directed part of a given edge.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub ends: [u32; 2],
    pub edge: u32,
}

impl Stretch {
    /// The same for stretches that coincide, which make a *pile*.
    fn key(self) -> [u32; 2] {
        [self.ends[0].min(self.ends[1]), self.ends[0].max(self.ends[1])]
    }
}

/// Edges between points in the plane z = 0, whose size together is about 1.
#[derive(Default)]
pub struct Drawing {
    pub points: Vec<Point>,
    pub stretches: Vec<Stretch>,
    /// The stretches, as the tree has them.
    items: Vec<[u32; 3]>,
    tree: Tree,
}

pub fn turn(a: Vector, b: Vector, c: Vector) -> f64 {
    turn_of(a.xy().into(), b.xy().into(), c.xy().into())
}

/// The share of the way along a segment that is nearest to a point, and the distance from there.
fn foot([a, b]: [Vector; 2], point: Vector) -> (f64, f64) {
    let share = ((point - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
    (share, (point - a - (b - a) * share).norm())
}

/// Where two segments cross, if they do. One that runs along an axis stays on it.
fn crossing([a, b]: [Vector; 2], [c, d]: [Vector; 2]) -> Option<Vector> {
    let are_opposite = |p: f64, q: f64| (p < 0.0 && q > 0.0) || (p > 0.0 && q < 0.0);
    let (before, after) = (turn(c, d, a), turn(c, d, b));
    (are_opposite(before, after) && are_opposite(turn(a, b, c), turn(a, b, d))).then(|| {
        let point = a + (b - a) * (before / (before - after));
        Vector::from_fn(|axis, _| if c[axis] == d[axis] { c[axis] } else { point[axis] })
    })
}

impl Drawing {
    pub fn ends_of(&self, stretch: Stretch) -> [Vector; 2] {
        stretch.ends.map(|end| self.points[end as usize].into())
    }

    /// Makes ready for searches among the present stretches.
    pub fn prepare(&mut self, effort: &mut Effort) -> Result<()> {
        self.items.assign(self.stretches.iter().map(|&Stretch { ends: [from, to], .. }| [from, to, to]))?;
        let items = Items { points: &self.points, triangles: &self.items };
        self.tree.build_counting(items, &mut |steps| effort.spend(steps))
    }

    /// Divides the stretches. `reach` gives the distance within which an end of one is on another, at most `farthest`.
    pub fn snap(
        &mut self,
        farthest: f64,
        reach: impl Fn(&Self, [Stretch; 2], Vector) -> f64,
        effort: &mut Effort,
    ) -> Result<()> {
        let (mut copies, mut stops, mut crossings) = (Signs::default(), Vec::new(), Vec::new());
        for _ in 0..MOST_ROUNDS {
            self.prepare(effort)?;
            let count = self.points.len();
            copies.reset(count)?;
            self.tree.pairs(Items { points: &self.points, triangles: &self.items }, farthest, |i, j| {
                effort.spend(2)?;
                let mut has_met = false;
                for pair @ [place, _] in [[i, j], [j, i]] {
                    let pair @ [own, other] = pair.map(|place| self.stretches[place]);
                    for end in other.ends.into_iter().filter(|end| !own.ends.contains(end)) {
                        let (point, ends) = (Vector::from(self.points[end as usize]), self.ends_of(own));
                        let (share, distance) = foot(ends, point);
                        if distance > farthest {
                            continue;
                        }
                        let (within, nearer) = (reach(self, pair, point), usize::from(share > 0.5));
                        if (point - ends[nearer]).norm() <= 2.0 * within {
                            has_met |= copies.relate(end, own.ends[nearer], false);
                        } else if distance <= within {
                            has_met = stops.try_push((place, share, end)).map(|()| true)?;
                        }
                    }
                }
                let both @ [first, second] = [i, j].map(|place| self.ends_of(self.stretches[place]));
                let Some(point) = crossing(first, second).filter(|_| !has_met) else { return Ok(()) };
                effort.spend(32)?;
                for (place, ends) in [i, j].into_iter().zip(both) {
                    stops.try_push((place, foot(ends, point).0, (count + crossings.len()) as u32))?;
                }
                crossings.try_push(Point::from(point))
            })?;
            if stops.is_empty() && copies.free_groups() == count {
                return Ok(());
            }
            crossings.drain(..).try_for_each(|point| self.points.try_push(point))?;
            stops.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
            stops.dedup();
            let (mut divided, mut stops) = (Vec::new(), stops.drain(..).peekable());
            let merged = |id: u32| if (id as usize) < count { copies.group(id).0 } else { id };
            for (place, &Stretch { ends: [mut from, last], edge }) in self.stretches.iter().enumerate() {
                let own = std::iter::from_fn(|| stops.next_if(|stop| stop.0 == place).map(|stop| stop.2));
                for to in own.chain([last]) {
                    divided.try_push(Stretch {
                        ends: [std::mem::replace(&mut from, to), to].map(merged),
                        edge,
                    })?;
                }
            }
            divided.retain(|stretch| stretch.ends[0] != stretch.ends[1]);
            self.stretches = divided;
        }
        fail!(SelfIntersection, "too many edges pass within rounding of each other to tell where they cross")
    }

    /// Visits the stretches that a ray from a point up an axis meets, each with 1 if it has the ray's start on its left,
    /// and else -1.
    pub fn cast(
        &self,
        point: Vector,
        axis: usize,
        effort: &mut Effort,
        mut visit: impl FnMut(Stretch, i8) -> Result<()>,
    ) -> Result<()> {
        let (far, across) = (point + Vector::ith(axis, 8.0), 1 - axis);
        self.tree.near([point, far, far], 8.0 * f64::EPSILON * far.amax().max(8.0), |place| {
            let [a, b] = self.ends_of(self.stretches[place]);
            let step = if (a[across] < b[across]) == (axis == 0) { 1 } else { -1 };
            if (a[across] > point[across]) != (b[across] > point[across])
                && turn(a, b, point) * f64::from(step) > 0.0
            {
                visit(self.stretches[place], step)?;
            }
            effort.spend(1)
        })
    }

    /// 0, 1, and at least the shares of a segment at which stretches of the `wanted` edges cross it or end within `reach`.
    pub fn shares_crossed(
        &self,
        [from, to]: [Vector; 2],
        reach: f64,
        wanted: impl Fn(u32) -> bool,
        effort: &mut Effort,
    ) -> Result<Vec<f64>> {
        let mut shares = collect([0.0, 1.0].into_iter())?;
        self.tree.near([from, to, to], reach, |place| {
            let [a, b] = self.ends_of(self.stretches[place]);
            let (before, after) = (turn(a, b, from), turn(a, b, to));
            if wanted(self.stretches[place].edge) && before * after < 0.0 {
                shares.try_push(before / (before - after))?;
            }
            effort.spend(1)
        })?;
        Ok(shares)
    }

    /// Whether a stretch of the `wanted` edges is within `reach` of a point.
    pub fn touches(&self, point: Vector, reach: f64, wanted: impl Fn(u32) -> bool) -> bool {
        let is_near = |own: Stretch| wanted(own.edge) && foot(self.ends_of(own), point).1 <= reach;
        self.tree
            .near([point; 3], reach, |place| if is_near(self.stretches[place]) { Err(()) } else { Ok(()) })
            .is_err()
    }

    /// After [`Self::snap`]: keeps the boundary of a region, with the region on its left. Of stretches that coincide, it
    /// takes the first that runs that way.
    pub fn keep_boundary(&mut self, rule: FillRule, effort: &mut Effort) -> Result<()> {
        let (mut sorted, mut piles, mut kept) =
            (collect(self.stretches.iter().copied())?, Vec::new(), Vec::new());
        sorted.sort_unstable_by_key(|stretch| (stretch.key(), stretch.edge));
        sorted.chunk_by(|a, b| a.key() == b.key()).try_for_each(|pile| piles.try_push(pile))?;
        // For each point, the number of piles that end there, and the exclusive or of their places.
        let mut joints = collect(self.points.iter().map(|_| (0, 0)))?;
        for (place, end) in
            (0..piles.len()).flat_map(|place| piles[place][0].ends.map(|end| (place, end as usize)))
        {
            joints[end] = (joints[end].0 + 1, joints[end].1 ^ place);
        }
        let mut is_done = collect(piles.iter().map(|_| false))?;
        for first in 0..piles.len() {
            if is_done[first] {
                continue;
            }
            let (forward @ [from, to], [left, right]) = self.insides(piles[first], rule, effort)?;
            // They stay the same both ways along a chain, up to where a third pile meets it.
            for (mut ends, [left, right]) in [(forward, [left, right]), ([to, from], [right, left])] {
                let mut place = first;
                loop {
                    if !std::mem::replace(&mut is_done[place], true) && left != right {
                        let (pile, ends) = (piles[place], if left { ends } else { [ends[1], ends[0]] });
                        kept.try_push(Stretch {
                            ends,
                            ..*pile.iter().find(|own| own.ends == ends).unwrap_or(&pile[0])
                        })?;
                    }
                    let (2, both) = joints[ends[1] as usize] else { break };
                    place ^= both;
                    if is_done[place] {
                        break;
                    }
                    ends = [ends[1], piles[place][0].ends[0] ^ piles[place][0].ends[1] ^ ends[1]];
                }
            }
        }
        kept.sort_unstable_by_key(|stretch| (stretch.edge, stretch.ends));
        self.stretches = kept;
        Ok(())
    }

    /// The ends of a pile in some order, and whether the region is on the left of that and on its right.
    fn insides(
        &self,
        pile: &[Stretch],
        rule: FillRule,
        effort: &mut Effort,
    ) -> Result<([u32; 2], [bool; 2])> {
        let ([a, b], [from, to]) = (self.ends_of(pile[0]), pile[0].ends);
        let (axis, mut tally) = (usize::from((b - a).x.abs() > (b - a).y.abs()), RayTally::default());
        let ends = if (a[1 - axis] < b[1 - axis]) == (axis == 0) { [from, to] } else { [to, from] };
        for own in pile {
            tally.add((rule.shell_of)(own.edge), if own.ends == ends { 1 } else { -1 }, false)?;
        }
        self.cast(a + (b - a) / 2.0, axis, effort, |other, step| match other.key() == pile[0].key() {
            true => Ok(()),
            false => tally.add((rule.shell_of)(other.edge), step, true),
        })?;
        Ok((ends, tally.insides(rule, |_| true)))
    }
}
