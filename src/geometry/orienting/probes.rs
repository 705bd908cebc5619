//! Probes: lines through a closed surface, which tell by the even-odd rule which way the faces on them must turn.
//!
//! Along a line, faces are entered and left in turn. A crossing that is clear of the others by the tolerance has the
//! place in that order that exact arithmetic would give it, and so tells its face's sign. Of two that overlap, one is
//! entered and one left, whichever comes first. Three or more make a *pile*, of which only the sum is known.

use super::contact::Contact;
use super::scene::Scene;
use super::signs::Signs;
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Vector, greater, normal_of};
use crate::geometry::search::casting::{Crossing, Crossings, Line};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::exact::TRIALS;

/// How far from a contact, as shares of the way across a triangle, lines are sent. The far ones see a
/// shallow crossing, and the near ones see a thin body.
const OFFSETS: [f64; 3] = [0.3, 2e-3, 1e-6];

#[derive(Default)]
pub struct Probes {
    crossings: Crossings,
    /// A face that was found to turn both ways.
    pub conflict: Option<u32>,
    /// For each face, its patch.
    patches: Vec<u32>,
    /// For each patch, and for each triangle, whether a line has passed through it.
    met_patches: Vec<bool>,
    met_triangles: Vec<bool>,
    /// For each patch, whether a line has passed through it farther than the uncertainty from all others.
    bare_patches: Vec<bool>,
    /// The faces of the piles, each with the step of the winding number if its sign is 1.
    piled: Vec<(u32, i32)>,
    /// For each pile, its end in `piled` and the step that the winding number must take there.
    piles: Vec<(usize, i32)>,
    /// For each group of faces, the volume that speaks for the sign 1, less that which speaks against.
    votes: Vec<f64>,
    lines: usize,
}

impl Probes {
    pub fn reset(&mut self, scene: &Scene, signs: &Signs) -> Result<()> {
        (self.conflict, self.lines) = (None, 0);
        self.piled.clear();
        self.piles.clear();
        self.patches.assign((0..signs.ground()).map(|face| signs.group(face).0))?;
        self.met_triangles.refill(scene.facets.len(), false)?;
        self.met_patches.refill(self.patches.len() + 1, false)?;
        self.met_patches[self.patches.len()] = true;
        self.bare_patches.assign(self.met_patches.iter().copied())
    }

    pub fn patch_of(&self, face: u32) -> u32 {
        self.patches[face as usize]
    }

    /// Whether lines have met the face's patch only where another face lies on it.
    pub fn is_covered(&self, face: u32) -> bool {
        !self.bare_patches[self.patch_of(face) as usize]
    }

    pub fn has_met(&self, triangle: usize) -> bool {
        self.met_triangles[triangle]
    }

    /// Sends a line through each patch. If that gives the patch no sign, as where it is a thin fin or touches another,
    /// lines go through each of its triangles.
    pub fn survey(&mut self, scene: &Scene, signs: &mut Signs, effort: &mut Effort) -> Result<()> {
        for (triangle, facet) in scene.facets.iter().enumerate() {
            for attempt in 0..TRIALS.len() {
                let is_known = self.met_triangles[triangle] || signs.sign(facet.face) != 0;
                if is_known && self.met_patches[self.patch_of(facet.face) as usize] {
                    break;
                }
                self.send(scene, signs, &trial_line(scene, triangle, attempt), effort)?;
            }
        }
        Ok(())
    }

    /// Sends lines through both triangles, on either side of their contact.
    pub fn surround(
        &mut self,
        scene: &Scene,
        signs: &mut Signs,
        contact: &Contact,
        effort: &mut Effort,
    ) -> Result<()> {
        let center = contact.ends[0].lerp(&contact.ends[1], 0.5);
        for triangle in contact.triangles {
            let corners @ [a, b, c] = scene.items.corners(triangle);
            let across = normal_of(&corners).cross(&contact.along);
            let heights = corners.map(|corner| across.dot(&(corner - center)));
            let (middle, span) = (a * 0.31 + b * 0.33 + c * 0.36, Vector::from(heights).amax());
            for side in [1.0, -1.0] {
                let farthest = (Vector::from(heights) * side).imax();
                let height = side * heights[farthest];
                if height <= 2.0 * scene.tolerance_along(across) {
                    continue;
                }
                // Toward the corner, but off the sides that end in it.
                let target = corners[farthest].lerp(&middle, 0.2 * height / span);
                for offset in OFFSETS {
                    let point = center.lerp(&target, offset);
                    self.lines += 1;
                    let line = scene.aim(triangle, point, self.lines);
                    // Across a double wall the winding number must not change, whatever the rest of the line meets.
                    match scene.caster.double_wall(
                        scene.items,
                        &line,
                        point,
                        scene.tolerance,
                        &mut self.crossings,
                    )? {
                        Some([one, other]) if cancel(scene, signs, &one, &other) => {
                            effort.spend(scene.cost_of_line(0))?
                        }
                        _ => self.send(scene, signs, &line, effort)?,
                    }
                }
            }
        }
        Ok(())
    }

    /// Finds a line's crossings, and tells whether they can be trusted.
    fn cast(&mut self, scene: &Scene, line: &Line, effort: &mut Effort) -> Result<bool> {
        let is_clean = scene.caster.cast(scene.items, line, scene.tolerance, &mut self.crossings)?;
        effort.spend(scene.cost_of_line(self.crossings.0.len()))?;
        Ok(is_clean && self.crossings.0.len().is_multiple_of(2))
    }

    fn send(&mut self, scene: &Scene, signs: &mut Signs, line: &Line, effort: &mut Effort) -> Result<()> {
        if !self.cast(scene, line, effort)? {
            return Ok(());
        }
        let face = |crossing: &Crossing| scene.facets[crossing.triangle as usize].face;
        for (before, run) in self.crossings.runs() {
            let inside = before % 2 == 1;
            let consistent = match run {
                [only] => signs.relate(face(only), signs.ground(), only.enters == inside),
                [one, other] => cancel(scene, signs, one, other),
                pile => {
                    self.piled.make_room(pile.len())?;
                    self.piled.extend(pile.iter().map(|crossing| (face(crossing), crossing.step())));
                    self.piles.try_push((
                        self.piled.len(),
                        (pile.len() % 2) as i32 * if inside { -1 } else { 1 },
                    ))?;
                    true
                }
            };
            if !consistent {
                self.conflict.get_or_insert(face(&run[0]));
            }
            for crossing in run {
                self.met_triangles[crossing.triangle as usize] = true;
                let patch = self.patches[face(crossing) as usize] as usize;
                self.met_patches[patch] = true;
                self.bare_patches[patch] |= is_bare(scene, &self.crossings.0, before, run);
            }
        }
        Ok(())
    }

    /// Gives signs where the surface has folds or overlaps, in which single lines mislead. A line goes through each
    /// triangle that has no sign, and speaks for one with the volume between it and the nearest face on either side.
    /// A fold has little volume, and so is outvoted.
    pub fn vote(&mut self, scene: &Scene, signs: &mut Signs, effort: &mut Effort) -> Result<()> {
        self.votes.refill(self.patches.len(), 0.0)?;
        for (triangle, facet) in scene.facets.iter().enumerate() {
            let line = trial_line(scene, triangle, 0);
            if signs.sign(facet.face) != 0 || !self.cast(scene, &line, effort)? {
                continue;
            }
            let (all, is_own) =
                (&self.crossings.0, |crossing: &Crossing| crossing.triangle as usize == triangle);
            let Some((before, run)) = self.crossings.runs().find(|(_, run)| run.iter().any(is_own)) else {
                continue;
            };
            self.met_triangles[triangle] = true;
            match run {
                [only] => {
                    self.bare_patches[self.patches[facet.face as usize] as usize] |=
                        is_bare(scene, all, before, run);
                    let area = normal_of(&scene.items.corners(triangle)).dot(&line.direction()).abs();
                    let volume = area * clearance(all, before);
                    let is_outward = only.enters == before.is_multiple_of(2);
                    self.votes[facet.face as usize] += if is_outward { volume } else { -volume };
                }
                [one, other] => _ = cancel(scene, signs, one, other),
                _ => {}
            }
        }
        for face in 0..signs.ground() {
            let ((group, opposite), vote) =
                (signs.group(face), std::mem::take(&mut self.votes[face as usize]));
            if let Some(total) = self.votes.get_mut(group as usize) {
                *total += if opposite { -vote } else { vote };
            }
        }
        for (group, &vote) in self.votes.iter().enumerate().filter(|(_, vote)| **vote != 0.0) {
            signs.relate(group as u32, signs.ground(), vote < 0.0);
        }
        Ok(())
    }

    /// Gives signs to the groups that a pile needs for its step, and checks the piles.
    pub fn settle_piles(&mut self, signs: &mut Signs, effort: &mut Effort) -> Result<()> {
        let mut start = 0;
        for &(end, step) in &self.piles {
            let pile = &self.piled[start..end];
            let net = |signs: &Signs, wanted: u32| {
                let steps = pile.iter().map(|&(face, step)| match signs.group(face) {
                    (group, opposite) if group == wanted => step * (1 - 2 * i32::from(opposite)),
                    _ => 0,
                });
                steps.sum::<i32>()
            };
            let mut missing = step - net(signs, signs.ground());
            for &(face, _) in pile {
                let (group, _) = signs.group(face);
                effort.spend(if group == signs.ground() { 1 } else { pile.len() })?;
                // A group that is entered as often as it is left fits with either sign.
                let own = if group == signs.ground() { 0 } else { net(signs, group) };
                if own != 0 {
                    signs.relate(group, signs.ground(), missing * own < 0);
                    missing -= if missing * own < 0 { -own } else { own };
                }
            }
            if missing != 0 {
                self.conflict.get_or_insert(pile[0].0);
            }
            start = end;
        }
        Ok(())
    }
}

/// The distance along the line from a crossing to the nearest other one.
fn clearance(all: &[Crossing], place: usize) -> f64 {
    let neighbours = all[place.saturating_sub(1)..all.len().min(place + 2)].windows(2);
    neighbours.map(|pair| greater(pair[1].from - pair[0].to, 0.0)).fold(f64::INFINITY, f64::min)
}

/// Whether a run is one crossing, with no other within the uncertainty. Its width tells the slant of the line.
fn is_bare(scene: &Scene, all: &[Crossing], before: usize, run: &[Crossing]) -> bool {
    let widths = scene.uncertainty.component_div(&scene.tolerance).max();
    run.len() == 1 && clearance(all, before) >= widths * (run[0].to - run[0].from) / 2.0
}

/// First attempts are all parallel, so that among many bodies they rarely meet the same ones.
fn trial_line(scene: &Scene, triangle: usize, attempt: usize) -> Line {
    let ([a, b, c], [p, q]) = (scene.items.corners(triangle), TRIALS[attempt]);
    scene.aim(triangle, a + (b - a) * p + (c - a) * q, attempt)
}

/// Records that the line enters one face where it leaves the other. Returns false if that cannot be.
fn cancel(scene: &Scene, signs: &mut Signs, one: &Crossing, other: &Crossing) -> bool {
    let face = |crossing: &Crossing| scene.facets[crossing.triangle as usize].face;
    signs.relate(face(one), face(other), one.enters == other.enters)
}
