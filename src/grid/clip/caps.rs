//! Faces that close a surface which a plane has cut open.
//!
//! The open edges form loops, and a convex loop is a face. Other loops, and loops with holes, are cut into triangles by
//! the exact sweep. What that leaves open, because sides touch or cross, is closed by a face for each loop. So the
//! surface is closed afterwards, whatever the geometry.

use super::plane::ClippingPlane;
use crate::base::memory::Grow;
use crate::geometry::cutting::polygons::{Polygons, cancel_opposite, sides_of};
use crate::geometry::polygons::triangulation::Triangulation;
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::{Vector, bounds_of, extent};
use crate::numerics::double_double::power_of_two_under;
use crate::{Context, Result};
use nalgebra::{Rotation2, Vector2};

/// The sweep sees the caps turned by this angle. Along rows of holes it would leave long triangles, which are slow to
/// validate.
const ASKEW: f64 = 0.55;

/// Loops of numbered vertices.
pub type Faces = Polygons<u32, ()>;

#[derive(Default)]
pub struct Caps {
    /// The directed edges that the caps must have.
    open: Vec<[u32; 2]>,
    /// In the plane: the vertices at which edges end on the line, with 1, or start there, with -1.
    ends: Vec<(u32, i32)>,
    triangulation: Triangulation,
}

/// The vertices in a plane, as they are seen from outside along the axis that is nearest to its normal.
struct FrontView<'a> {
    vertices: &'a [Extended],
    axes: [usize; 2],
    /// A power of two that makes the caps about 1 across.
    scale: f64,
    /// How far rounding may have moved a vertex.
    tolerance: f64,
}

impl Caps {
    pub fn clear(&mut self) {
        self.open.clear();
        self.ends.clear();
    }

    /// Takes note of where a face that was kept meets the plane.
    pub fn note(&mut self, face: &[u32], is_in_plane: impl Fn(u32) -> bool) -> Result<()> {
        if let [from, to] = *face {
            let mut ends = [(from, -1), (to, 1)].into_iter().filter(|end| is_in_plane(end.0));
            return ends.try_for_each(|end| self.ends.try_push(end));
        }
        let mut in_plane = sides_of(face).filter(|side| side.iter().all(|&end| is_in_plane(end)));
        in_plane.try_for_each(|[from, to]| self.open.try_push([to, from]))
    }

    /// Appends the caps to `faces`.
    pub fn close(
        &mut self,
        vertices: &[Extended],
        plane: &ClippingPlane,
        faces: &mut Faces,
        context: &mut Context,
    ) -> Result<()> {
        self.close_line(vertices, plane.normal, faces)?;
        let loops = loops_of(&mut self.open)?;
        let view = FrontView::new(vertices, plane, &self.open);
        if loops.iter().any(|((), ring)| view.area(ring) < 0.0) {
            self.open.clear();
            loops
                .iter()
                .flat_map(|((), ring)| sides_of(ring))
                .try_for_each(|side| self.open.try_push(side))?;
            if self.fill(&view, faces, context)? {
                return Ok(());
            }
        }
        for ((), ring) in loops.iter() {
            self.open.clear();
            sides_of(ring).try_for_each(|side| self.open.try_push(side))?;
            if view.is_convex(ring) || !self.fill(&view, faces, context)? {
                faces.push((), ring.iter().copied())?;
            }
        }
        Ok(())
    }

    /// Appends faces for the region on the left of the open edges, unless these cross.
    fn fill(&mut self, view: &FrontView, faces: &mut Faces, context: &mut Context) -> Result<bool> {
        let Self { open, triangulation, .. } = self;
        let (turn, first) = (Rotation2::new(ASKEW), view.of(open[0][0]));
        let points = open.as_flattened().iter().map(|&vertex| (turn * (view.of(vertex) - first)).into());
        let edges = (0..open.len()).map(|edge| [2 * edge, 2 * edge + 1]);
        if triangulation.cut_left_of(points, edges, view.tolerance, context)?.is_some() {
            return Ok(false);
        }
        let mut triangles = Vec::new();
        triangulation.append_triangles(&mut triangles)?;
        open.make_room(3 * triangles.len())?;
        for corners in triangles {
            let triangle = corners.map(|corner| open.as_flattened()[corner as usize]);
            open.extend(sides_of(&triangle).map(|[from, to]| [to, from]));
            faces.push((), triangle.into_iter())?;
        }
        loops_of(open)?.iter().try_for_each(|((), sliver)| faces.push((), sliver.iter().copied()))?;
        Ok(true)
    }

    /// In the plane, each edge that ends on the line is continued to the next that starts there.
    fn close_line(&mut self, vertices: &[Extended], normal: Vector, faces: &mut Faces) -> Result<()> {
        let axis = usize::from(normal.x.abs() > normal.y.abs());
        let place = |vertex: u32| vertices[vertex as usize][axis].high + 0.0;
        self.ends.sort_unstable_by(|a, b| {
            b.1.cmp(&a.1).then(place(a.0).total_cmp(&place(b.0))).then(a.0.cmp(&b.0))
        });
        let (arrivals, departures) = self.ends.split_at(self.ends.len() / 2);
        let mut caps = arrivals.iter().zip(departures).filter(|(from, to)| from.0 != to.0);
        caps.try_for_each(|(from, to)| faces.push((), [from.0, to.0].into_iter()))
    }
}

impl<'a> FrontView<'a> {
    fn new(vertices: &'a [Extended], plane: &ClippingPlane, edges: &[[u32; 2]]) -> Self {
        let across = plane.normal.iamax();
        let axes = if plane.normal[across] > 0.0 { [1, 2] } else { [2, 1] }.map(|step| (across + step) % 3);
        let size =
            extent(bounds_of(edges.iter().map(|edge| vertices[edge[0] as usize].map(|x| x.high)))).max();
        let scale = power_of_two_under(size.max(f64::MIN_POSITIVE)).recip();
        Self { vertices, axes, scale, tolerance: 2.0 * plane.slack * scale }
    }

    fn of(&self, vertex: u32) -> Vector2<f64> {
        self.axes.map(|axis| self.scale * self.vertices[vertex as usize][axis].high).into()
    }

    /// Twice the signed area of a loop.
    fn area(&self, ring: &[u32]) -> f64 {
        sides_of(ring)
            .map(|side| side.map(|end| self.of(end) - self.of(ring[0])))
            .map(|[a, b]| a.perp(&b))
            .sum()
    }

    /// Whether a loop never turns right, beyond rounding.
    fn is_convex(&self, ring: &[u32]) -> bool {
        (0..ring.len()).all(|first| {
            let [a, b, c] = [0, 1, 2].map(|step| self.of(ring[(first + step) % ring.len()]));
            (b - a).perp(&(c - b)) >= -self.tolerance / 8.0 * (b - a).amax().min((c - b).amax())
        })
    }
}

/// Cancels opposite edges, and joins the others into loops that pass no vertex twice. As many edges must end at each
/// vertex as start there.
fn loops_of(edges: &mut Vec<[u32; 2]>) -> Result<Faces> {
    cancel_opposite(edges);
    edges.sort_unstable();
    // These two are kept at the first edge that leaves a vertex: how many have been walked, and its place in the path.
    let (mut walked, mut places) = (Vec::new(), Vec::new());
    walked.refill(edges.len(), 0)?;
    places.refill(edges.len(), None)?;
    let first_from = |vertex: u32| edges.partition_point(|edge| edge[0] < vertex);
    let (mut loops, mut path) = (Faces::default(), Vec::new());
    for mut first in 0..edges.len() {
        first = first_from(edges[first][0]);
        while let Some(&[_, to]) = edges.get(first + walked[first]).filter(|edge| edge[0] == edges[first][0])
        {
            walked[first] += 1;
            places[first] = Some(path.len());
            path.try_push(first)?;
            first = first_from(to);
            if let Some(start) = places[first] {
                path[start..].iter().for_each(|&passed| places[passed] = None);
                loops.push((), path.drain(start..).map(|passed| edges[passed][0]))?;
            }
        }
    }
    Ok(loops)
}
