//! The solid under the fill `Union`: the faces are closed as in a repair, and then give way to the surface of their union.

use super::Solid;
use super::refusals::advice_to_mend;
use super::unfolding::Sheets;
use crate::base::error::fail;
use crate::base::memory::{Grow, append, collect};
use crate::geometry::input::mistakes::likely_mistake;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::orienting::shells::Enclosed;
use crate::geometry::polygons::polygon::TOUCHING_WITHIN;
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, rounded};
use crate::geometry::primitives::vector::{Point, Vector, base_and_altitude, corners_of, normal_of};
use crate::geometry::search::casting::{Crossings, Line};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::tree::Items;
use crate::geometry::uniting::bodies::{Bodies, LooseFace, points_between};
use crate::geometry::uniting::holes::{find_holes, leave_out_copies};
use crate::geometry::uniting::seams::UnitedSurface;
use crate::geometry::uniting::subdivision::unite;
use crate::geometry::uniting::tally::FillRule;
use crate::{Context, Error, Result, Status};

/// The triangles of a shell whose points tell whether it lies within others.
const MOST_SAMPLED: usize = 1024;

/// The points that are tried in each, as shares of its corners. They keep off its sides, which a line would graze.
/// All but the first are near a corner.
const SAMPLES: [[f64; 3]; 4] =
    [[0.31, 0.28, 0.41], [0.97, 0.013, 0.017], [0.017, 0.97, 0.013], [0.013, 0.017, 0.97]];

/// A corner that sticks out of a body by a little shows at points that are this much nearer to it.
const NEARER: [f64; 2] = [1e-2, 1e-4];

/// Closed shells, as triangles between the solid's points.
#[derive(Default)]
struct ClosedShells {
    triangles: Vec<[u32; 3]>,
    /// For each triangle its face, or one beside it if it closes a gap.
    faces: Vec<u32>,
    /// The triangles that close gaps, each with how far the missing faces may have bulged from it.
    caps: Vec<([Vector; 3], f64)>,
    /// The local volume between the fans that fold and the sheets in their place.
    unfolded: f64,
    is_changed: bool,
}

impl Solid {
    #[cold]
    pub(super) fn load_union(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<()> {
        self.loops.read(polyhedron, &mut self.table, context)?;
        self.cut(0.0, context)?;
        if self.is_one_sound_body(polyhedron, context)? {
            return Ok(());
        }
        let openness = self.is_open().then(|| self.refuse_open::<()>(polyhedron).err()).flatten();
        let gaps = if self.is_open() { self.close(polyhedron, context)? } else { 0.0 };
        let refusal = match self.unite(polyhedron, gaps, context) {
            Ok(()) if self.mended <= context.options.mend => return Ok(()),
            Ok(()) => openness
                .unwrap_or_else(|| {
                    Error::new(Status::SelfIntersection, "the faces make no closed shells as they are")
                })
                .advised(advice_to_mend(self.mended, context.options.mend)),
            Err(error) if error.status() == Status::NoVolume => openness.unwrap_or(error),
            Err(error) => return Err(error),
        };
        Err(likely_mistake(polyhedron).map_or(refusal.clone(), |advice| refusal.advised(advice)))
    }

    /// Makes the union of the faces, whose `gaps` have put that volume in doubt. Leaves the whole share in `mended`.
    fn unite(&mut self, polyhedron: &Polyhedron, gaps: f64, context: &mut Context) -> Result<()> {
        // The united surface would not show the digits of the data.
        self.coarseness();
        let effort = &mut Effort::new(self.surface.triangles.len(), context);
        let faces = self.loose_faces()?;
        let mut bodies = Bodies::new(&self.edges, &faces, effort)?;
        let mut shells = self.close_shells(&bodies, &faces)?;
        self.turn_shells(&mut shells, &mut bodies, effort)?;
        let mut doubt = gaps + self.rough.volume_of(shells.unfolded);

        let shell_of = &|triangle: u32| bodies.name_of_shell(shells.faces[triangle as usize]);
        let rule = FillRule::union(shell_of);
        let united = unite(Items { points: self.points(), triangles: &shells.triangles }, rule, context)?;
        self.adopt(polyhedron, united, &shells, &bodies)?;
        for (index, &(corners, bulge)) in shells.caps.iter().enumerate() {
            context.poll_at(16 * index + 15)?;
            doubt += bulge * self.exposed_area(corners)?;
        }
        let share = doubt / self.volume();
        if shells.is_changed || share > self.rounding() {
            self.mended = share.clamp(f64::EPSILON, 1.0);
        }
        Ok(())
    }

    /// About how much of a cap has not the solid on both sides. What is within another body changes nothing.
    fn exposed_area(&mut self, corners @ [a, b, c]: [Vector; 3]) -> Result<f64> {
        let doubled = rounded(doubled_area(&corners.map(Point::from)));
        if doubled.amax() == 0.0 {
            return Ok(0.0);
        }
        let ((normal, length), mut exposed) = (direction_and_length(doubled), 0.0);
        let step = normal * (2.0 * self.uncertainty().norm());
        for [_, q, r] in SAMPLES {
            let point = a + (b - a) * q + (c - a) * r;
            exposed +=
                f64::from(!(self.contains((point + step).into())? && self.contains((point - step).into())?));
        }
        Ok(length / 2.0 * exposed / SAMPLES.len() as f64)
    }

    /// Tries the strict core on a surface of one patch, for which the two fills agree.
    fn is_one_sound_body(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<bool> {
        let is_one = !self.is_open() && self.tie_faces()?.is_none() && self.signs.free_groups() == 1;
        match is_one.then(|| self.settle(polyhedron, context)) {
            Some(Err(error)) if error.status() == Status::SelfIntersection => {
                self.cut(0.0, context).map(|()| false)
            }
            Some(outcome) => outcome.map(|()| true),
            None => Ok(false),
        }
    }

    fn loose_faces(&self) -> Result<Vec<LooseFace>> {
        let local = |id: u32| Vector::from(self.rough.frame.to_local(self.loops.points[id as usize]));
        collect(self.loops.faces.iter().enumerate().map(|(index, face)| {
            let area =
                self.surface.of_face(index).iter().map(|own| normal_of(&own.map(local))).sum::<Vector>();
            LooseFace::new(area.norm(), &self.loops.corners[face.corners()])
        }))
    }

    /// The triangles of the faces and of caps on the holes, with sheets in place of fans that fold.
    fn close_shells(&mut self, bodies: &Bodies, faces: &[LooseFace]) -> Result<ClosedShells> {
        let (vertices, first_apex) = (self.vertices().len(), self.points().len() as u32);
        let mut holes = find_holes(&self.edges, bodies, vertices)?;
        let is_changed = !holes.is_empty() || self.loops.faces.last().is_some_and(|face| face.is_cap);
        let is_left_out = leave_out_copies(&mut holes, bodies, faces)?;
        holes.iter().try_for_each(|hole| self.loops.points.try_push(hole.apex(&self.loops.points)))?;
        self.local.assign(self.loops.points.iter().map(|&point| self.rough.frame.to_local(point)))?;

        let (mut all, mut sheets) = (ClosedShells { is_changed, ..Default::default() }, Sheets::default());
        let mut add = |all: &mut ClosedShells, triangles: &[[u32; 3]], face: u32, is_turned: bool| {
            let start = all.triangles.len();
            append(&mut all.triangles, if is_left_out[face as usize] { &[] } else { triangles })?;
            all.triangles[start..].iter_mut().filter(|_| is_turned).for_each(|own| own.swap(1, 2));
            all.faces.try_resize(all.triangles.len(), face)?;
            sheets.replace(&self.local, vertices, &mut all.triangles[start..])
        };
        for face in 0..faces.len() as u32 {
            all.unfolded += add(&mut all, self.surface.of_face(face as usize), face, bodies.is_turned(face))?;
        }
        for (face, seal) in self.surface.seals() {
            add(&mut all, &[seal], face, bodies.is_turned(face))?;
            let corners = corners_of(self.points(), seal);
            let width = base_and_altitude(&corners).1.norm();
            if width > self.welding().rounding.norm() {
                all.is_changed = all.caps.try_push((corners, width)).map(|()| true)?;
            }
        }
        for (hole, apex) in holes.iter().zip(first_apex..) {
            let (start, fan) = (all.triangles.len(), hole.cap(apex)?);
            add(&mut all, &fan, hole.face, false)?;
            let bulge = hole.bulge(self.points());
            all.triangles[start..]
                .iter()
                .try_for_each(|&own| all.caps.try_push((corners_of(self.points(), own), bulge)))?;
        }
        Ok(all)
    }

    /// Turns the bodies outward and the cavities inward.
    fn turn_shells(
        &mut self,
        all: &mut ClosedShells,
        bodies: &mut Bodies,
        effort: &mut Effort,
    ) -> Result<()> {
        let (items, margin) = (
            Items { points: &self.local, triangles: &all.triangles },
            self.rough.local_noise(self.uncertainty()),
        );
        let shells = collect(all.faces.iter().map(|&face| bodies.shell_of(face)))?;
        let (mut order, mut enclosed) =
            (collect(0..shells.len())?, collect(self.loops.faces.iter().map(|_| Enclosed::default()))?);
        order.sort_unstable_by_key(|&triangle| (shells[triangle], triangle));
        for (triangle, &shell) in shells.iter().enumerate() {
            enclosed[shell as usize].add_triangle(items.corners(triangle), margin);
        }
        let (caster, mut crossings, mut is_prepared) =
            (&mut self.interior.caster, Crossings::default(), false);
        let reversed = bodies.find_cavities(&enclosed, |shell, may_hold| {
            if !std::mem::replace(&mut is_prepared, true) {
                caster.prepare_tree(items, &mut |steps| effort.spend(steps))?;
            }
            let start_of = |shell: u32| order.partition_point(|&triangle| shells[triangle] < shell);
            let (own, mut is_held) = (&order[start_of(shell)..start_of(shell + 1)], false);
            let (mut points, mut shares) = (Vec::new(), Vec::new());
            for &triangle in own.iter().step_by(own.len().div_ceil(MOST_SAMPLED)) {
                let corners @ [a, b, c] = items.corners(triangle);
                let samples = SAMPLES.map(|[p, q, r]| a * p + b * q + c * r);
                points.assign(samples.into_iter())?;
                for (corner, sample) in corners.into_iter().zip(&samples[1..]) {
                    append(&mut points, &NEARER.map(|share| corner + (sample - corner) * share))?;
                }
                // Between its corners it may leave the bodies and enter them again, as a pin does in a fork.
                for ends @ [from, to] in [[1, 2], [2, 3], [3, 1]].map(|side| side.map(|k| samples[k])) {
                    shares.clear();
                    caster.tree.near([from, to, to], margin.max(), |other| {
                        if may_hold(shells[other]) {
                            share_in_plane(ends, items.corners(other), margin)
                                .map_or(Ok(()), |share| shares.try_push(share))?;
                        }
                        effort.spend(1)
                    })?;
                    points_between(ends, &mut shares).try_for_each(|point| points.try_push(point))?;
                }
                for &point in &points {
                    let line = Line::oblique(point, normal_of(&corners).iamax(), triangle);
                    let is_clean = caster.cast(items, &line, margin, &mut crossings)?;
                    effort.spend(12 + 2 * crossings.0.len())?;
                    crossings.0.retain(|crossing| may_hold(shells[crossing.triangle as usize]));
                    if is_clean && crossings.winding_number_at(point[line.axis]) == Some(0) {
                        return Ok(false);
                    }
                    is_held |= !crossings.0.is_empty();
                }
            }
            Ok(is_held)
        })?;
        for (triangle, _) in
            all.triangles.iter_mut().zip(shells).filter(|(_, shell)| reversed[*shell as usize])
        {
            triangle.swap(1, 2);
        }
        Ok(())
    }

    /// Takes the united surface in place of the faces' own triangles.
    fn adopt(
        &mut self,
        polyhedron: &Polyhedron,
        united: UnitedSurface,
        all: &ClosedShells,
        bodies: &Bodies,
    ) -> Result<()> {
        let UnitedSurface { points, mut triangles } = united;
        triangles.iter_mut().for_each(|own| own.0 = all.faces[own.0 as usize]);
        if triangles.is_empty() {
            fail!(NoVolume, "the solid has no volume: its shells enclose nothing");
        }
        self.loops.replace_points(points)?;
        self.measure()?;
        let (thinnest, count) = (self.noise * TOUCHING_WITHIN, self.loops.faces.len());
        self.surface.replace(&mut triangles, &self.loops.points, thinnest)?;
        self.signs.reset(count)?;
        for face in (0..count as u32).filter(|&face| !self.surface.of_face(face as usize).is_empty()) {
            self.signs.relate(face, count as u32, bodies.is_turned(face));
        }
        self.united_shells = Some(collect((0..count as u32).map(|face| bodies.shell_of(face)))?);
        self.local.assign(self.loops.points.iter().map(|&point| self.rough.frame.to_local(point)))?;
        let gap = self.surface.widest_seal(&self.loops.points, thinnest);
        (self.is_folded, self.assumed_cavities) = (false, 0);
        self.is_star = self.weigh(self.rough.local_noise(self.uncertainty()).max())?;
        self.fit(polyhedron, gap)
    }
}

/// The share of a segment at which it meets a triangle's plane, if its ends are on either side by more than `margin`.
fn share_in_plane(ends: [Vector; 2], corners: [Vector; 3], margin: Vector) -> Option<f64> {
    let normal = normal_of(&corners);
    let ([before, after], reach) =
        (ends.map(|end| normal.dot(&(end - corners[0]))), normal.abs().dot(&margin));
    (before.min(after) < -reach && before.max(after) > reach).then(|| before / (before - after))
}
