//! A closed surface of convex faces, and what some half-spaces leave of it.
//!
//! The planes cut one after another, in a scattered order, and each cut is capped. A face waits for the first plane
//! that reaches it, so a plane costs only what it cuts. A new vertex can be reached only by planes that reach an end of
//! its edge: these are the conflict lists of Clarkson and Shor, "Applications of random sampling in computational
//! geometry, II" (1989). In the plane the faces are edges.

use super::caps::{Caps, Faces};
use super::plane::ClippingPlane;
use crate::base::memory::Grow;
use crate::geometry::cutting::polygons::{cut, sides_of};
use crate::geometry::cutting::{Blade, Half};
use crate::geometry::primitives::simplex::Extended;
use crate::{Context, Result};

/// A face with more corners is halved before it is cut again, so that no plane has to go around the lid of a cylinder.
const MOST_CORNERS_TO_CUT: usize = 64;

/// The planes that may reach a vertex, by their places in the order of cutting.
struct Conflicts {
    /// The first that is still to come, or the number of planes if there is none.
    next: usize,
    /// All of them, in order. A given vertex has no list, and tries every plane.
    list: Option<Vec<u32>>,
}

pub struct SurfaceClipper {
    planes: Vec<ClippingPlane>,
    vertices: Vec<Extended>,
    conflicts: Vec<Conflicts>,
    /// For each plane the faces that wait for it, and last those that no plane reaches.
    waiting: Vec<Faces>,
    /// The number of planes that are done.
    step: usize,
    caps: Caps,
}

/// A plane that cuts faces of numbered vertices, once its new vertices have numbers.
struct NumberingBlade<'a> {
    plane: &'a ClippingPlane,
    vertices: &'a [Extended],
    /// The edges that pass through the plane, from below and in order. The last of the vertices lie on them.
    crossed: &'a [[u32; 2]],
}

impl Blade for NumberingBlade<'_> {
    type Corner = u32;

    fn height(&self, vertex: &u32) -> f64 {
        self.plane.height(&self.vertices[*vertex as usize])
    }

    fn crossing(&self, &below: &u32, &above: &u32) -> u32 {
        let place = self.crossed.partition_point(|edge| *edge < [below, above]);
        (self.vertices.len() - self.crossed.len() + place) as u32
    }
}

impl SurfaceClipper {
    /// Returns the vertices, and the outward faces that are left.
    pub fn run(
        vertices: Vec<Extended>,
        faces: Faces,
        mut planes: Vec<ClippingPlane>,
        context: &mut Context,
    ) -> Result<(Vec<Extended>, Faces)> {
        scatter(&mut planes);
        let (count, caps) = (planes.len(), Caps::default());
        let mut clipper = Self { planes, vertices, conflicts: vec![], waiting: vec![], step: 0, caps };
        clipper.waiting.refill(count + 1, Faces::default())?;
        clipper.conflicts.make_room(clipper.vertices.len())?;
        for vertex in 0..clipper.vertices.len() {
            context.poll_at(vertex)?;
            clipper.add_conflicts(None)?;
        }
        faces.iter().try_for_each(|((), face)| clipper.file(face))?;
        drop(faces);
        while clipper.step < count {
            context.advance(clipper.step as f64 / count as f64)?;
            clipper.cut_next(context)?;
        }
        Ok((clipper.vertices, clipper.waiting.swap_remove(count)))
    }

    fn cut_next(&mut self, context: &mut Context) -> Result<()> {
        let (plane, faces) = (self.planes[self.step], std::mem::take(&mut self.waiting[self.step]));
        self.step += 1;
        let blade = NumberingBlade { plane: &plane, vertices: &self.vertices, crossed: &[] };
        let height = |vertex: u32| blade.height(&vertex);
        // A plane that only touches the solid leaves its faces whole.
        if !faces.iter().any(|((), face)| blade.sides(face)[Half::Above as usize]) {
            return faces.iter().try_for_each(|((), face)| self.file(face));
        }
        let mut crossed = Vec::new();
        for [from, to] in faces.iter().flat_map(|((), face)| sides_of(face)) {
            // Each edge is passed both ways: by two faces, or in the plane by its own two sides.
            if height(from) < 0.0 && height(to) > 0.0 {
                crossed.try_push([from, to])?;
            }
        }
        crossed.sort_unstable();
        crossed.dedup();
        crossed.iter().try_for_each(|&edge| self.add_crossing(edge, &plane))?;

        let blade = NumberingBlade { plane: &plane, vertices: &self.vertices, crossed: &crossed };
        let (mut parts, mut part) = (Faces::default(), Vec::new());
        self.caps.clear();
        for (index, ((), face)) in faces.iter().enumerate() {
            context.poll_at(index)?;
            if blade.sides(face)[Half::Below as usize] {
                part.clear();
                cut(face, &blade, Half::Below, &mut part)?;
                self.caps.note(&part, |vertex| blade.height(&vertex) == 0.0)?;
                parts.push((), part.iter().copied())?;
            }
        }
        self.caps.close(&self.vertices, &plane, &mut parts, context)?;
        for &vertex in crossed.iter().map(|[_, above]| above) {
            self.conflicts[vertex as usize].list = None;
        }
        parts.iter().try_for_each(|((), face)| self.file(face))
    }

    fn add_crossing(&mut self, edge: [u32; 2], plane: &ClippingPlane) -> Result<()> {
        let [below, above] = edge.map(|end| &self.vertices[end as usize]);
        let vertex = plane.crossing(below, above);
        let reaches =
            |&plane: &u32| plane as usize >= self.step && self.planes[plane as usize].may_reach(&vertex);
        let mut list = Vec::new();
        let keep = |plane: u32| list.try_push(plane);
        match edge.map(|end| &self.conflicts[end as usize].list) {
            [Some(one), Some(other)] => {
                one.iter().chain(other).copied().filter(reaches).try_for_each(keep)?
            }
            _ => (self.step as u32..self.planes.len() as u32).filter(reaches).try_for_each(keep)?,
        }
        list.sort_unstable();
        list.dedup();
        self.vertices.try_push(vertex)?;
        self.add_conflicts(Some(list))
    }

    fn add_conflicts(&mut self, list: Option<Vec<u32>>) -> Result<()> {
        self.conflicts.try_push(Conflicts { next: 0, list })?;
        self.find_next(self.conflicts.len() - 1);
        Ok(())
    }

    fn find_next(&mut self, vertex: usize) {
        let (Conflicts { next, list }, count) = (&mut self.conflicts[vertex], self.planes.len());
        let found = match list {
            Some(list) => list.iter().map(|&plane| plane as usize).find(|&plane| plane >= self.step),
            None => (self.step..count).find(|&plane| self.planes[plane].may_reach(&self.vertices[vertex])),
        };
        *next = found.unwrap_or(count);
    }

    /// Lets a face wait for the first plane that may reach it.
    fn file(&mut self, face: &[u32]) -> Result<()> {
        let mut first = self.planes.len();
        for &vertex in face {
            if self.conflicts[vertex as usize].next < self.step {
                self.find_next(vertex as usize);
            }
            first = first.min(self.conflicts[vertex as usize].next);
        }
        // The last few planes cannot add up to much.
        if face.len() > MOST_CORNERS_TO_CUT && first + MOST_CORNERS_TO_CUT < self.planes.len() {
            let (middle, mut rest) = (face.len() / 2, Vec::new());
            rest.assign((middle..face.len() + 1).map(|place| face[place % face.len()]))?;
            return self.file(&face[..=middle]).and_then(|()| self.file(&rest));
        }
        self.waiting[first].push((), face.iter().copied())
    }
}

/// A fixed shuffle. In the caller's order, each of many planes might shave a little off the cap of the one before.
fn scatter<T>(items: &mut [T]) {
    let mut state = 0u64;
    for last in (1..items.len()).rev() {
        // The linear congruential generator of Knuth's MMIX.
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        items.swap(last, (state >> 32) as usize % (last + 1));
    }
}
