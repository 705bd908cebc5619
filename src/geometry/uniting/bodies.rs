//! Sorts faces into shells, turns each shell one way, and tells bodies from cavities. It serves edges in the plane too.
//!
//! Two faces on an edge belong to one shell, which turns as most of its area was given. Where more meet, they are paired
//! so that none must turn, and in the order of the list, in which one body usually follows another.

use std::cmp::Ordering;

use super::tally::ShellName;
use crate::Result;
use crate::base::memory::{Grow, collect, zeros};
use crate::geometry::closing::edges::{Edges, FaceSide};
use crate::geometry::input::table::mix;
use crate::geometry::orienting::shells::Enclosed;
use crate::geometry::orienting::signs::Signs;
use crate::geometry::primitives::vector::Vector;
use crate::geometry::search::effort::Effort;

/// What is known of a face before it has a shell.
#[derive(Clone, Copy)]
pub struct LooseFace {
    size: f64,
    /// Equal for copies of one face.
    pub fingerprint: u64,
}

impl LooseFace {
    pub fn new(size: f64, corners: &[u32]) -> Self {
        let scattered = corners.iter().map(|&id| mix(mix(1, id.into()), 0));
        Self { size, fingerprint: scattered.fold(0, u64::wrapping_add) }
    }
}

/// A shell is numbered by one of its faces.
#[derive(Default)]
pub struct Bodies {
    /// For each face, its shell, and whether it turns the other way than it was given.
    members: Vec<(u32, bool)>,
    is_cavity: Vec<bool>,
    /// For each shell, how many enclose more.
    larger: Vec<u32>,
}

impl Bodies {
    /// Finds the shells. Each still turns as it was given.
    pub fn new(edges: &Edges, faces: &[LooseFace], effort: &mut Effort) -> Result<Self> {
        let mut patches = Signs::default();
        patches.reset(faces.len())?;
        for (a, b) in edges.hinges().filter(|&(a, b)| !is_repeat(faces, a, b)) {
            patches.relate(a.face, b.face, a.from == b.from);
        }
        let given = Self::by_majority(&patches, faces)?;
        if edges.junctions().next().is_none() {
            return Ok(given);
        }
        let [trusting, ordered] =
            [true, false].map(|trusts| given.paired(&patches, edges, faces, trusts, effort));
        let (trusting, ordered) = (trusting?, ordered?);
        // Where faces turn at random, only their order tells which belong together.
        let is_better = match ordered.loose_ends(edges).cmp(&trusting.loose_ends(edges)) {
            Ordering::Equal => {
                let is_in_doubt =
                    given.loose_ends(edges) > 0 || ordered.shell_count() > trusting.shell_count();
                is_in_doubt && !ordered.scattered()?.contains(&true)
            }
            other => other.is_lt(),
        };
        Ok(if is_better { ordered } else { trusting })
    }

    fn shell_count(&self) -> usize {
        (0..).zip(&self.members).filter(|&(face, member)| member.0 == face).count()
    }

    /// For each shell, whether other faces come between its own in the list.
    fn scattered(&self) -> Result<Vec<bool>> {
        let mut runs = collect(self.members.iter().map(|_| 0))?;
        self.members.chunk_by(|a, b| a.0 == b.0).for_each(|run| runs[run[0].0 as usize] += 1);
        collect(runs.iter().map(|&count| count > 1))
    }

    fn by_majority(groups: &Signs, faces: &[LooseFace]) -> Result<Self> {
        let mut members = collect((0..faces.len() as u32).map(|face| groups.group(face)))?;
        let mut votes = collect(faces.iter().map(|_| 0.0))?;
        for (&(shell, is_opposite), face) in members.iter().zip(faces) {
            votes[shell as usize] += if is_opposite { -face.size } else { face.size };
        }
        members.iter_mut().for_each(|(shell, is_turned)| *is_turned ^= votes[*shell as usize] < 0.0);
        Ok(Self { members, is_cavity: collect(faces.iter().map(|_| false))?, larger: zeros(faces.len())? })
    }

    /// Joins the `patches` in pairs, at the edges that have more than two faces.
    fn paired(
        &self,
        patches: &Signs,
        edges: &Edges,
        faces: &[LooseFace],
        trusts_turns: bool,
        effort: &mut Effort,
    ) -> Result<Self> {
        let (mut shells, mut sides, mut rivals) = (Signs::default(), Vec::new(), Vec::new());
        shells.copy_from(patches)?;
        for ring in edges.junctions() {
            sides.clear();
            edges.members(ring).try_for_each(|side| sides.try_push(edges.sides[side]))?;
            sides.sort_unstable_by_key(|side| std::cmp::Reverse(side.face));
            while let Some(own) = sides.pop() {
                effort.spend(sides.len() / 4 + 1)?;
                let drawbacks = |&place: &usize| {
                    let other: FaceSide = sides[place];
                    let is_copy =
                        faces[own.face as usize].fingerprint == faces[other.face as usize].fingerprint;
                    let must_turn = trusts_turns && self.runs_up(own) == self.runs_up(other);
                    (must_turn, is_copy, shells.group(own.face).0 != shells.group(other.face).0)
                };
                let Some(place) = (0..sides.len()).rev().min_by_key(drawbacks) else { break };
                if let Some(rival) = (0..place).find(|other| drawbacks(other) == drawbacks(&place)) {
                    rivals.try_push([own.face, sides[rival].face])?;
                }
                let other = sides.remove(place);
                if !is_repeat(faces, own, other) {
                    shells.relate(own.face, other.face, own.from == other.from);
                }
            }
        }
        // A choice that the order does not explain may have made shells that were never meant, and that turn inward.
        // Those stay together, since their sum does not depend on the choice.
        let found = Self::by_majority(&shells, faces)?;
        let is_scattered = found.scattered()?;
        for [a, b] in rivals
            .into_iter()
            .filter(|pair| pair.iter().any(|&face| is_scattered[found.shell_of(face) as usize]))
        {
            shells.relate(a, b, found.is_turned(a) != found.is_turned(b));
        }
        Self::by_majority(&shells, faces)
    }

    fn runs_up(&self, side: FaceSide) -> bool {
        (side.from < side.to) != self.is_turned(side.face)
    }

    /// The sides that no other cancels.
    fn loose_ends(&self, edges: &Edges) -> usize {
        let step = |side: usize| if self.runs_up(edges.sides[side]) { 1 } else { -1 };
        edges.rings.iter().map(|&ring| edges.members(ring).map(step).sum::<isize>().unsigned_abs()).sum()
    }

    /// Whether an edge has just two sides, which cancel within one shell.
    pub fn closes(&self, edges: &Edges, ring: (u32, u32)) -> bool {
        let mut sides = edges.members(ring).map(|side| edges.sides[side]);
        let (Some(a), Some(b), None) = (sides.next(), sides.next(), sides.next()) else { return false };
        self.shell_of(a.face) == self.shell_of(b.face) && self.runs_up(a) != self.runs_up(b)
    }

    pub fn shell_of(&self, face: u32) -> u32 {
        self.members[face as usize].0
    }

    pub fn is_turned(&self, face: u32) -> bool {
        self.members[face as usize].1
    }

    pub fn name_of_shell(&self, face: u32) -> ShellName {
        let number = self.shell_of(face);
        ShellName { larger: self.larger[number as usize], is_cavity: self.is_cavity[number as usize], number }
    }

    /// Finds the cavities, and turns them inward and the bodies outward. Tells for each shell whether that reversed it.
    ///
    /// A cavity lies within larger bodies that were given turning the other way. `lies_within` takes a shell, and the
    /// test of whether another is such a body.
    pub fn find_cavities(
        &mut self,
        shells: &[Enclosed],
        mut lies_within: impl FnMut(u32, &dyn Fn(u32) -> bool) -> Result<bool>,
    ) -> Result<Vec<bool>> {
        let mut order = collect(0..shells.len())?;
        order.retain(|&shell| shells[shell].volume != 0.0);
        order.sort_unstable_by(|&a, &b| {
            shells[b].volume.abs().total_cmp(&shells[a].volume.abs()).then(a.cmp(&b))
        });
        // Whether any body so far turns outward, and whether any turns inward.
        let mut has_body = [false; 2];
        for (larger, shell) in (0..).zip(order) {
            self.larger[shell] = larger;
            let Enclosed { volume, film, .. } = shells[shell];
            let may_hold = |other: u32| {
                !self.is_cavity[other as usize]
                    && -volume.signum() * shells[other as usize].volume > volume.abs() + film
            };
            self.is_cavity[shell] =
                has_body[usize::from(volume > 0.0)] && lies_within(shell as u32, &may_hold)?;
            has_body[usize::from(volume < 0.0)] |= !self.is_cavity[shell];
        }
        let reversed = collect(
            shells.iter().zip(&self.is_cavity).map(|(own, &is_cavity)| (own.volume < 0.0) != is_cavity),
        )?;
        self.members.iter_mut().for_each(|(shell, is_turned)| *is_turned ^= reversed[*shell as usize]);
        Ok(reversed)
    }
}

/// The points of a segment halfway between the `shares` of it at which other shells cross. However narrow a gap between
/// those is, one of the points is in it.
pub fn points_between([from, to]: [Vector; 2], shares: &mut [f64]) -> impl Iterator<Item = Vector> {
    shares.sort_unstable_by(f64::total_cmp);
    shares.windows(2).map(move |pair| from + (to - from) * pair[0].midpoint(pair[1]))
}

/// Whether two sides are those of a face that was given twice, turning the same way. One does not continue the other.
pub fn is_repeat(faces: &[LooseFace], a: FaceSide, b: FaceSide) -> bool {
    a.from == b.from && faces[a.face as usize].fingerprint == faces[b.face as usize].fingerprint
}
