//! Finds a body that is given twice. Its faces cancel as internal faces do, and it would vanish unnoticed.
//!
//! Such a body holds points outside the solid whose nearest wall, in every direction, is double. A cavity has single
//! walls, internal faces lie inside the solid, and a double sheet, like the pinched part of a cell, surrounds nothing.
//! In coarse data a wall is double if its faces are within the uncertainty, unless they bound a sound foil all around.

use super::Solid;
use super::fitted::Fitted;
use crate::base::memory::Grow;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::polygons::polygon::TOUCHING_WITHIN;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, noise_of, normal_of};
use crate::geometry::search::casting::{Crossing, Crossings, Line, LineCaster};
use crate::geometry::search::tree::Items;
use crate::{Context, Result};

/// Those of a tetrahedron.
const LEAST_FACES: usize = 4;

/// Lines that look for a surrounded point, spread over the suspect triangles.
const MOST_SEARCHES: usize = 256;

/// Lines through a point, all of which must meet double walls on both sides, or graze an edge.
const DIRECTIONS: usize = 24;

/// Faces between two polls: each takes a line through the whole solid.
const FACES_BETWEEN_POLLS: usize = 256;

#[derive(Default)]
struct Suspects {
    points: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    /// For each of the first triangles, which are the suspects, the position of its face in the input.
    positions: Vec<usize>,
}

impl Solid {
    /// The caller's number of a face of a body that is given twice, if there is one.
    pub(super) fn find_doubled_body(
        &mut self,
        polyhedron: &Polyhedron,
        context: &mut Context,
    ) -> Result<Option<u64>> {
        if self.covered.len() + self.face_signs.iter().filter(|&&sign| sign == 0).count() < LEAST_FACES {
            return Ok(None);
        }
        let Suspects { mut points, mut triangles, positions } = self.suspects(polyhedron, context)?;
        if positions.len() < LEAST_FACES {
            return Ok(None);
        }
        for face in
            (0..self.loops.faces.len()).filter(|&face| self.covered.binary_search(&(face as u32)).is_err())
        {
            self.surface.of_face(face).iter().try_for_each(|&triangle| triangles.try_push(triangle))?;
        }
        let rough = Fitted::rough(&points);
        let noise = noise_of(bounds_of(points.iter().copied()));
        let margin = rough
            .local_noise(TOUCHING_WITHIN * noise + self.coarseness() / 2.0)
            .add_scalar(8.0 * f64::EPSILON);
        points.iter_mut().for_each(|point| *point = rough.frame.to_local(*point));
        let items = Items { points: &points, triangles: &triangles };
        let (mut caster, mut crossings) = (LineCaster::default(), Crossings::default());
        caster.prepare(self.isa, items, context)?;
        for suspect in (0..positions.len()).step_by(positions.len().div_ceil(MOST_SEARCHES)) {
            context.poll()?;
            let corners @ [a, b, c] = items.corners(suspect);
            let line = Line::oblique(a * 0.41 + b * 0.31 + c * 0.28, normal_of(&corners).iamax(), suspect);
            caster.cast(items, &line, margin, &mut crossings)?;
            let own =
                crossings.runs().find(|(_, run)| run.iter().any(|own| own.triangle as usize == suspect));
            let Some((before, run)) = own else { continue };
            // The middles of the stretches on either side.
            let middles = [before, before + run.len()].map(|next| {
                Some(crossings.0.get(next.checked_sub(1)?)?.to.midpoint(crossings.0.get(next)?.from))
            });
            for point in middles.into_iter().flatten().map(|t| line.point_at(t)) {
                let local = self.frame().to_local(rough.frame.to_global(point.into()));
                let mut is_surrounded = self.winding_number(local, self.margin)? == Some(0);
                let (mut clean_lines, mut is_foil) = (0, self.coarseness().max() > 0.0);
                for line in (0..DIRECTIONS).map(|attempt| Line::oblique(point, attempt % 3, attempt)) {
                    if is_surrounded && caster.cast(items, &line, margin, &mut crossings)? {
                        let walls = walls_around(&crossings, point[line.axis]);
                        is_surrounded = walls.iter().all(|wall| wall.len() > 1);
                        is_foil &= walls.iter().all(|wall| is_film(items, wall));
                        clean_lines += 1;
                    }
                }
                if is_surrounded && !is_foil && 2 * clean_lines > DIRECTIONS {
                    return Ok(Some(polyhedron.face_number(positions[suspect])));
                }
            }
        }
        Ok(None)
    }

    /// The faces that lie on others, and the fans of those that dropped out and are not clearly inside the solid.
    fn suspects(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<Suspects> {
        let (mut suspects, mut corners) = (Suspects::default(), Vec::new());
        suspects.points.assign(self.points().iter().copied())?;
        for &face in &self.covered {
            for &triangle in self.surface.of_face(face as usize) {
                suspects.triangles.try_push(triangle)?;
                suspects.positions.try_push(self.loops.faces[face as usize].position as usize)?;
            }
        }
        for position in 0..self.face_signs.len() {
            if position % FACES_BETWEEN_POLLS == FACES_BETWEEN_POLLS - 1 {
                context.poll()?;
            }
            // A face too small to be read by itself surrounds nothing.
            let is_read = self.face_signs[position] == 0
                && self.loops.repeats.binary_search(&(position as u32)).is_err()
                && polyhedron.read_face(polyhedron.face_number(position), &mut corners).is_ok();
            if !is_read || corners.len() < 3 {
                continue;
            }
            let (first, count) = (Vector::from(corners[0]), corners.len() as u32);
            let apex = first
                + corners.iter().map(|&corner| Vector::from(corner) - first).sum::<Vector>()
                    / f64::from(count);
            if !self.contains(apex.into())? {
                let start = suspects.points.len() as u32;
                corners
                    .iter()
                    .chain([&apex.into()])
                    .try_for_each(|&corner| suspects.points.try_push(corner))?;
                for corner in 0..count {
                    suspects.triangles.try_push([
                        start + count,
                        start + corner,
                        start + (corner + 1) % count,
                    ])?;
                    suspects.positions.try_push(position)?;
                }
            }
        }
        Ok(suspects)
    }
}

/// The nearest run of crossings before `t`, and that after it. One that is missing is empty.
fn walls_around(crossings: &Crossings, t: f64) -> [&[Crossing]; 2] {
    let before = crossings.runs().take_while(|(_, run)| run[0].from < t).last();
    let after = crossings.runs().find(|(_, run)| run[0].from >= t);
    [before, after].map(|run| run.map_or(&[][..], |(_, run)| run))
}

/// Whether a double wall is two faces without a common corner, with the solid between them.
fn is_film(items: Items, wall: &[Crossing]) -> bool {
    let [one, other] = wall else { return false };
    let [own, others] = [one, other].map(|crossing| items.triangles[crossing.triangle as usize]);
    one.enters != other.enters
        && one.enters == (one.middle() < other.middle())
        && !own.iter().any(|id| others.contains(id))
}
