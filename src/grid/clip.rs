//! The part of a solid in some half-spaces.
//!
//! One plane at a time, each convex piece of the surface is clipped, the cut is capped, and the result is validated.

use super::caps::Caps;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::Solid;
use crate::geometry::primitives::vector::{Point, Vector, noise_of};
use crate::geometry::solid::unfolding::{Unfolded, is_collapsed, unfold};
use crate::numerics::double_double::{Dd, power_of_two_under};
use crate::rules::fitter::SolidFitter;
use crate::{Context, Options, OwnedSolid, Polyhedron, Report, Result, Status};

/// A vertex within so many rounding errors of a plane counts as in it. The wider bands are for the rare cut whose
/// short edges tangle; they are beyond the distance at which vertices are welded.
const BANDS: [f64; 3] = [4.0, 128.0, 4096.0];

/// `None` if nothing is left. The report gets the volume that is.
pub fn clip_solid(
    solids: &mut SolidFitter,
    polyhedron: &Polyhedron,
    half_spaces: &[[f64; 4]],
    options: &Options,
    report: &mut Report,
    context: &mut Context,
) -> Result<Option<OwnedSolid>> {
    let base = polyhedron.index_base as usize;
    half_spaces
        .iter()
        .zip(base..)
        .try_for_each(|(&row, number)| ClippingPlane::new(row, number).map(drop))?;
    let share = |step: usize| step as f64 / (half_spaces.len() + 1) as f64;
    context.stage(0.0, share(1), |context| solids.load(polyhedron, report, context))?;
    let noise = noise_of(solids.solid.bounds());
    let mut clipper = SurfaceClipper::default();
    report.mended = clipper.take_surface(&solids.solid, options.mend, context)?;
    let mut left = None;
    for (step, &row) in half_spaces.iter().enumerate() {
        context.advance(share(step + 1))?;
        let half_space = ClippingPlane::new(row, step + base)?;
        // Mending comes last, since it puts volume in doubt.
        let attempts = BANDS.map(|band| (band, 0.0)).into_iter().chain([(BANDS[0], options.mend)]);
        let mut outcome = Ok(());
        for (band, mend) in attempts {
            let [has_inside, has_outside] = clipper.measure(&half_space, band * noise)?;
            if !has_inside {
                report.volume = 0.0;
                return Ok(None);
            } else if !has_outside {
                outcome = Ok(());
                break;
            }
            outcome = clipper.cut(half_space.normal, context).and_then(|part| {
                let solid = &mut solids.solid;
                context.options.mend = mend;
                context.stage(0.0, 0.0, |context| solid.load(&part.polyhedron(), context))?;
                (left, report.volume) = (Some(part), solid.volume());
                report.mended = report.mended.max(clipper.take_surface(solid, options.mend, context)?);
                Ok(())
            });
            match outcome.as_ref().map_err(crate::Error::status) {
                Err(Status::OpenSurface | Status::SelfIntersection) => {}
                Err(Status::NoVolume) => {
                    report.volume = 0.0;
                    return Ok(None);
                }
                _ => break,
            }
        }
        outcome.map_err(|error| match error.status() {
            Status::Cancelled | Status::OutOfMemory => error,
            _ => error.placed("the solid that is left by plane", (step + base) as i64),
        })?;
    }
    left.map_or_else(|| clipper.surface.owned(), Ok).map(Some)
}

/// The points with `normal · x ≤ offset`. No entry of the normal is far from 1.
struct ClippingPlane {
    normal: Vector,
    offset: f64,
}

impl ClippingPlane {
    fn new(row @ [a, b, c, d]: [f64; 4], number: usize) -> Result<Self> {
        if !row.iter().all(|entry| entry.is_finite()) {
            fail!(NotFinite, "plane {number} is {row:?}");
        }
        let normal = Vector::new(a, b, c);
        if !normal.amax().is_normal() {
            fail!(BadArgument, "plane {number} has no normal: it is {row:?}");
        }
        let unit = power_of_two_under(normal.amax());
        Ok(Self { normal: normal / unit, offset: (d / unit).clamp(-1e200, 1e200) })
    }

    /// Positive outside.
    fn level(&self, point: Point) -> Dd {
        let add = |sum: Dd, axis: usize| sum + Dd::product(self.normal[axis], point[axis]);
        (0..3).fold(Dd::from(-self.offset), add).normalized()
    }
}

/// Outward faces.
#[derive(Default)]
struct Faces {
    vertices: Vec<Point>,
    corners: Vec<u32>,
    ends: Vec<usize>,
}

impl Faces {
    fn each(&self) -> impl Iterator<Item = &[u32]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.corners[std::mem::replace(start, end)..end]))
    }

    /// Without the unused vertices.
    fn owned(&self) -> Result<OwnedSolid> {
        let (mut solid, mut numbers) = (OwnedSolid::default(), Vec::new());
        numbers.refill(self.vertices.len(), -1)?;
        solid.vertices.make_room(self.vertices.len())?;
        solid.face_vertices.assign(self.corners.iter().map(|&vertex| {
            if numbers[vertex as usize] < 0 {
                numbers[vertex as usize] = solid.vertices.len() as i64;
                solid.vertices.push(self.vertices[vertex as usize]);
            }
            numbers[vertex as usize]
        }))?;
        solid.face_offsets.make_room(self.ends.len() + 1)?;
        solid.face_offsets.extend([0].iter().chain(&self.ends).map(|&end| end as i64));
        Ok(solid)
    }
}

#[derive(Default)]
struct SurfaceClipper {
    /// Planar convex faces.
    surface: Faces,
    /// For each of its vertices, how far it is outside. Exactly 0 within the band.
    levels: Vec<Dd>,
    caps: Caps,
}

impl SurfaceClipper {
    /// Takes a solid's triangles, and puts together again those that fan out from a corner of a convex face.
    /// Returns the share of the volume that is in doubt.
    fn take_surface(&mut self, solid: &Solid, mend: f64, context: &mut Context) -> Result<f64> {
        let Unfolded { triangles, mended } = unfold(solid, mend, context)?;
        let Faces { vertices, corners, ends } = &mut self.surface;
        vertices.assign(solid.points().iter().copied())?;
        corners.clear();
        ends.clear();
        corners.make_room(3 * solid.triangles().len())?;
        ends.make_room(solid.triangles().len())?;
        let mut start = 0;
        for (index, triangle) in triangles.iter().enumerate() {
            context.poll_at(index)?;
            if is_collapsed(*triangle) {
                continue;
            }
            let may_merge = !corners.is_empty()
                && index < solid.walls().len()
                && solid.face_of_wall(index - 1) == solid.face_of_wall(index)
                && (solid.triangles()[index][0] as usize) < solid.vertices().len();
            match may_merge.then(|| extension(vertices, &corners[start..], *triangle)).flatten() {
                Some((place, vertex)) => {
                    corners.insert(start + place, vertex);
                    ends.pop();
                }
                None => {
                    start = corners.len();
                    corners.extend(triangle);
                }
            }
            ends.push(corners.len());
        }
        Ok(mended)
    }

    /// Tells whether any vertex is inside the half-space, and whether any is outside.
    fn measure(&mut self, half_space: &ClippingPlane, band: Vector) -> Result<[bool; 2]> {
        let band = half_space.normal.abs().dot(&band);
        let levels = self.surface.vertices.iter().map(|&vertex| half_space.level(vertex));
        self.levels.assign(levels.map(|level| if level.high.abs() <= band { Dd::ZERO } else { level }))?;
        let is_reached =
            |sign: f64| self.surface.corners.iter().any(|&v| sign * self.levels[v as usize].high > 0.0);
        Ok([-1.0, 1.0].map(is_reached))
    }

    fn cut(&mut self, normal: Vector, context: &mut Context) -> Result<OwnedSolid> {
        let Self { surface, levels, caps } = self;
        let level = |vertex: u32| levels.get(vertex as usize).map_or(0.0, |level| level.high);
        // An edge that passes through the plane, from its inner end.
        let crossed = |[a, b]: [u32; 2]| {
            let edge @ [inner, outer] = if level(a) < level(b) { [a, b] } else { [b, a] };
            (level(inner) < 0.0 && level(outer) > 0.0).then_some(edge)
        };
        let mut crossings = Vec::new();
        surface.each().flat_map(sides).filter_map(crossed).try_for_each(|edge| crossings.try_push(edge))?;
        crossings.sort_unstable();
        crossings.dedup();

        let mut part = Faces::default();
        part.vertices.make_room(surface.vertices.len() + crossings.len())?;
        part.vertices.extend(&surface.vertices);
        part.vertices.extend(crossings.iter().map(|edge| {
            let ([from, to], [below, above]) =
                (edge.map(|end| surface.vertices[end as usize]), edge.map(|end| levels[end as usize]));
            let share = below.over(below - above);
            [0, 1, 2].map(|k| (Dd::from(from[k]) + share * Dd::sum(to[k], -from[k])).rounded())
        }));
        let mut open = Vec::new();
        for (index, face) in surface.each().enumerate() {
            context.poll_at(index)?;
            if face.iter().all(|&vertex| level(vertex) >= 0.0) {
                continue;
            }
            let start = part.corners.len();
            part.corners.make_room(2 * face.len())?;
            for side @ [_, to] in sides(face) {
                let place = crossed(side).and_then(|edge| crossings.binary_search(&edge).ok());
                part.corners.extend(place.map(|place| (surface.vertices.len() + place) as u32));
                part.corners.extend((level(to) <= 0.0).then_some(to));
            }
            part.ends.try_push(part.corners.len())?;
            let mut in_plane =
                sides(&part.corners[start..]).filter(|&[a, b]| level(a) == 0.0 && level(b) == 0.0);
            in_plane.try_for_each(|[from, to]| open.try_push([to, from]))?;
        }
        let Faces { vertices, corners, ends } = &mut part;
        caps.fill((vertices, normal), &mut uncancelled(open)?, context, |face| {
            corners.make_room(face.len())?;
            corners.extend(face);
            ends.try_push(corners.len())
        })?;
        part.owned()
    }
}

fn sides(face: &[u32]) -> impl Iterator<Item = [u32; 2]> {
    face.iter().scan(face[face.len() - 1], |from, &to| Some([std::mem::replace(from, to), to]))
}

/// The directed edges that are left when opposite ones cancel.
fn uncancelled(mut edges: Vec<[u32; 2]>) -> Result<Vec<[u32; 2]>> {
    let undirected = |&[a, b]: &[u32; 2]| [a.min(b), a.max(b)];
    edges.sort_unstable_by_key(undirected);
    let mut left = Vec::new();
    left.make_room(edges.len())?;
    for copies in edges.chunk_by(|one, other| undirected(one) == undirected(other)) {
        let excess: isize = copies.iter().map(|[a, b]| if a < b { 1 } else { -1 }).sum();
        let [a, b] = undirected(&copies[0]);
        left.extend(std::iter::repeat_n(if excess > 0 { [a, b] } else { [b, a] }, excess.unsigned_abs()));
    }
    Ok(left)
}

/// The place at which a convex face takes in the third corner of a triangle on one of its sides, and stays convex.
fn extension(points: &[Point], face: &[u32], [first, b, c]: [u32; 3]) -> Option<(usize, u32)> {
    let last = face.len() - 1;
    let (place, vertex, around) = match face[0] == first {
        true if face[last] == b => (last + 1, c, [face[last - 1], b, c, first, face[1]]),
        true if face[1] == c => (1, b, [face[last], first, b, c, face[2]]),
        _ => return None,
    };
    let way = |from: u32, to: u32| {
        let way = Vector::from(points[to as usize]) - Vector::from(points[from as usize]);
        way / way.amax()
    };
    let bend = |k: usize| way(around[k], around[k + 1]).cross(&way(around[k + 1], around[k + 2]));
    (bend(0).dot(&bend(1)) >= 0.0 && bend(2).dot(&bend(1)) >= 0.0).then_some((place, vertex))
}
