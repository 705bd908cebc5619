//! Faces that close a surface which a plane has cut open.
//!
//! The open edges are joined into loops, each hole is tied to the loop around it by a bridge (Eberly, "Triangulation
//! by ear clipping"), and every loop whose fan would fold is cut into triangles.

use nalgebra::Vector2;

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::polygons::polygon::{Polygon, Shape};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent};
use crate::geometry::solid::unfolding::is_collapsed;
use crate::numerics::double_double::power_of_two_under;
use crate::{Context, Result};

type Place = Vector2<f64>;

/// A vertex in a loop. The cap is on the left of the way to the next.
#[derive(Clone, Copy)]
struct LoopCorner {
    vertex: u32,
    place: Place,
    next: usize,
    before: usize,
}

#[derive(Default)]
pub struct Caps {
    corners: Vec<LoopCorner>,
    polygon: Polygon,
}

impl Caps {
    /// Passes faces to `add_face` whose sides add up to the directed `edges`, in a plane with this outward `normal`.
    pub fn fill(
        &mut self,
        (vertices, normal): (&[Point], Vector),
        edges: &mut [[u32; 2]],
        context: &mut Context,
        mut add_face: impl FnMut(&[u32]) -> Result<()>,
    ) -> Result<()> {
        let across = normal.iamax();
        let axes = if normal[across] > 0.0 { [1, 2] } else { [2, 1] }.map(|step| (across + step) % 3);
        let size = extent(bounds_of(edges.iter().map(|edge| vertices[edge[0] as usize]))).max();
        let scale = power_of_two_under(size.max(f64::MIN_POSITIVE)).recip();
        edges.sort_unstable();
        self.corners.assign(edges.iter().map(|&[vertex, _]| {
            let place = Place::from(axes.map(|axis| scale * vertices[vertex as usize][axis]));
            LoopCorner { vertex, place, next: usize::MAX, before: usize::MAX }
        }))?;
        self.join(edges)?;
        self.bridge_holes(context)?;

        let (mut ids, mut outline) = (Vec::new(), Vec::new());
        for start in self.loop_starts()? {
            context.poll()?;
            ids.clear();
            outline.clear();
            for corner in walk(&self.corners, start).map(|corner| self.corners[corner]) {
                ids.try_push(corner.vertex)?;
                outline.try_push([corner.place.x, corner.place.y, 0.0])?;
            }
            let is_convex = walk(&self.corners, start).all(|corner| self.bend(corner) >= 0.0);
            let shape = self.polygon.cut(&outline)?;
            let is_fan = self.polygon.triangles().as_flattened().contains(&(ids.len() as u32));
            if matches!(shape, Shape::Crossed(_)) {
                fail!(SelfIntersection, "the outline of the cut crosses itself");
            } else if is_convex || is_fan || shape != Shape::Planar {
                add_face(&ids)?;
            } else {
                let triangles = self.polygon.triangles().iter().map(|places| places.map(|k| ids[k as usize]));
                triangles.filter(|&face| !is_collapsed(face)).try_for_each(|face| add_face(&face))?;
            }
        }
        Ok(())
    }

    /// Links each of the sorted edges to the next. Where loops touch, the sharpest left turn keeps their regions apart.
    fn join(&mut self, edges: &[[u32; 2]]) -> Result<()> {
        let leaving = |vertex: u32| {
            edges.partition_point(|edge| edge[0] < vertex)..edges.partition_point(|edge| edge[0] <= vertex)
        };
        for (edge, &[_, end]) in edges.iter().enumerate() {
            let way = |edge: usize| {
                let end = self.corners.get(leaving(edges[edge][1]).start).unwrap_or(&self.corners[edge]);
                end.place - self.corners[edge].place
            };
            let turn = |next: usize| way(edge).perp(&way(next)).atan2(way(edge).dot(&way(next)));
            let free = leaving(end).filter(|&next| self.corners[next].before == usize::MAX);
            let Some(next) = free.max_by(|&a, &b| turn(a).total_cmp(&turn(b))) else {
                fail!(OpenSurface, "the outline of the cut does not close");
            };
            self.link(edge, next);
        }
        Ok(())
    }

    fn link(&mut self, from: usize, to: usize) {
        (self.corners[from].next, self.corners[to].before) = (to, from);
    }

    /// The rightmost corner of each loop.
    fn loop_starts(&self) -> Result<Vec<usize>> {
        let (mut starts, mut is_seen) = (Vec::new(), Vec::new());
        is_seen.refill(self.corners.len(), false)?;
        for first in 0..self.corners.len() {
            if !is_seen[first] {
                let corners = walk(&self.corners, first).inspect(|&corner| is_seen[corner] = true);
                starts.try_push(
                    corners.max_by(|&a, &b| self.at(a).x.total_cmp(&self.at(b).x)).unwrap_or(first),
                )?;
            }
        }
        Ok(starts)
    }

    fn at(&self, corner: usize) -> Place {
        self.corners[corner].place
    }

    /// The sides into a corner and out of it.
    fn sides(&self, corner: usize) -> [Place; 2] {
        let LoopCorner { place, next, before, .. } = self.corners[corner];
        [place - self.at(before), self.at(next) - place]
    }

    /// Positive at a convex corner.
    fn bend(&self, corner: usize) -> f64 {
        let [into, out] = self.sides(corner);
        into.perp(&out)
    }

    /// Whether a direction from a corner leads into the cap.
    fn opens_toward(&self, corner: usize, direction: Place) -> bool {
        let [left_of_into, left_of_out] = self.sides(corner).map(|side| side.perp(&direction) > 0.0);
        if self.bend(corner) > 0.0 { left_of_into && left_of_out } else { left_of_into || left_of_out }
    }

    /// From right to left, so that a bridge always ends on a loop that is tied to an outer one already.
    fn bridge_holes(&mut self, context: &mut Context) -> Result<()> {
        let mut holes = self.loop_starts()?;
        holes.retain(|&start| {
            let area = |corner: usize| (self.at(corner) - self.at(start)).perp(&self.sides(corner)[1]);
            walk(&self.corners, start).map(area).sum::<f64>() < 0.0
        });
        holes.sort_unstable_by(|&a, &b| self.at(b).x.total_cmp(&self.at(a).x).then(a.cmp(&b)));
        self.corners.make_room(2 * holes.len())?;
        for start in holes {
            context.poll()?;
            let Some(far) = self.visible_from(start) else { continue };
            // A hole that touches itself here has several corners at this place.
            let is_near = |&corner: &usize| {
                self.at(corner) == self.at(start) && self.opens_toward(corner, self.at(far) - self.at(start))
            };
            let near = walk(&self.corners, start).find(is_near).unwrap_or(start);
            let (near_copy, far_copy) = (self.corners.len(), self.corners.len() + 1);
            let (last_of_hole, after_far) = (self.corners[near].before, self.corners[far].next);
            self.corners.extend([self.corners[near], self.corners[far]]);
            for (from, to) in
                [(far, near), (last_of_hole, near_copy), (near_copy, far_copy), (far_copy, after_far)]
            {
                self.link(from, to);
            }
        }
        Ok(())
    }

    /// A corner to the right of a hole's rightmost corner, that it can see.
    fn visible_from(&self, start: usize) -> Option<usize> {
        let eye = self.at(start);
        let hit = |corner: usize| {
            let (from, to) = (self.at(corner) - eye, self.at(self.corners[corner].next) - eye);
            let is_across = from.y <= 0.0 && 0.0 <= to.y && from.y < to.y && from.x.max(to.x) > 0.0;
            let distance = from.perp(&to) / (to.y - from.y);
            (is_across && distance >= 0.0).then_some((distance, corner))
        };
        let (distance, side) = (0..self.corners.len()).filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let ends = [side, self.corners[side].next];
        let is_first = self.at(ends[0]).y == eye.y
            || (self.at(ends[1]).y != eye.y && self.at(ends[0]).x > self.at(ends[1]).x);
        let end = ends[usize::from(!is_first)];
        // Corners in the triangle of the eye, the hit and that end may hide it. The one nearest to the ray is seen.
        let (target, hit) = (self.at(end) - eye, Place::new(distance, 0.0));
        let sign = if target.y < 0.0 { -1.0 } else { 1.0 };
        let is_candidate = |&corner: &usize| {
            let way = self.at(corner) - eye;
            let edges = [way.y, (target - hit).perp(&(way - hit)), way.perp(&target)];
            let is_within =
                way.x > 0.0 && way.x <= target.x.max(distance) && edges.iter().all(|e| sign * e >= 0.0);
            is_within && self.opens_toward(corner, -way)
        };
        let rank = |corner: usize| {
            let way = self.at(corner) - eye;
            (way.y.abs() / way.x, way.x)
        };
        let nearer =
            |&a: &usize, &b: &usize| rank(a).0.total_cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1));
        Some((0..self.corners.len()).filter(is_candidate).min_by(nearer).unwrap_or(end))
    }
}

/// The corners of the loop through `start`.
fn walk(corners: &[LoopCorner], start: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(start), move |&corner| {
        Some(corners[corner].next).filter(|&next| next != start)
    })
}
