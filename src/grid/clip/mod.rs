//! The part of a solid in some half-spaces.
//!
//! The solid's triangles are put together to convex faces, all planes cut those in double-double, and what is left is
//! rounded and validated once.

mod caps;
mod clipper;
mod half_space;

use caps::Faces;
use clipper::Clipper;
use half_space::HalfSpace;

use crate::base::memory::Grow;
use crate::geometry::Solid;
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::{Point, Vector, noise_of};
use crate::geometry::solid::unfolding::{Unfolded, is_collapsed, unfold};
use crate::measure::Loader;
use crate::measure::NEGLIGIBLE;
use crate::numerics::double_double::Dd;
use crate::{Context, OwnedSolid, Polyhedron, Report, Result, Status};

/// `None` if nothing is left. The report gets the volume that is.
pub fn clip_solid(
    solids: &mut Loader,
    polyhedron: &Polyhedron,
    rows: &[[f64; 4]],
    report: &mut Report,
    context: &mut Context,
) -> Result<Option<OwnedSolid>> {
    let mut half_spaces = HalfSpace::list(rows, context)?;
    if polyhedron.face_count() == 0 {
        return Ok(None);
    }
    context.stage(0.0, 0.4, |context| solids.load(polyhedron, report, context))?;
    let solid = &mut solids.solid;
    half_spaces.iter_mut().for_each(|half_space| half_space.allow_for(noise_of(solid.bounds())));
    let Unfolded { triangles, mended } = unfold(solid, context.options.mend, context)?;
    let (mut vertices, faces) = (Vec::new(), convex_faces(solid, &triangles, context)?);
    vertices.assign(solid.points().iter().map(|point| point.map(Dd::from)))?;
    (report.volume, report.mended) = (0.0, mended);

    let (vertices, faces) =
        context.stage(0.4, 0.6, |context| Clipper::run(vertices, faces, half_spaces, context))?;
    let left = rounded(&vertices, &faces)?;
    // It must stand by itself, where nobody knows how coarse the data were.
    context.options.uncertainty = None;
    match context.stage(0.6, 1.0, |context| solid.load(&left.polyhedron(), context)) {
        Ok(()) if solid.rounding() >= NEGLIGIBLE => Ok(None),
        Ok(()) => {
            (report.volume, report.mended) = (solid.volume(), mended.max(solid.mended()));
            Ok(Some(left))
        }
        Err(error) => match error.status() {
            Status::NoVolume => Ok(None),
            Status::Cancelled | Status::OutOfMemory => Err(error),
            status => Err(crate::Error::new(status, format!("in the solid that is left, {error}"))),
        },
    }
}

/// The faces, with their own vertices alone.
fn rounded(vertices: &[Extended], faces: &Faces) -> Result<OwnedSolid> {
    let (mut solid, mut numbers) = (OwnedSolid::default(), Vec::new());
    numbers.refill(vertices.len(), -1)?;
    solid.face_offsets.try_push(0)?;
    for ((), face) in faces.iter() {
        for &vertex in face {
            if numbers[vertex as usize] < 0 {
                numbers[vertex as usize] = solid.vertices.len() as i64;
                solid.vertices.try_push(vertices[vertex as usize].map(Dd::rounded))?;
            }
            solid.face_vertices.try_push(numbers[vertex as usize])?;
        }
        solid.face_offsets.try_push(solid.face_vertices.len() as i64)?;
    }
    Ok(solid)
}

/// The solid's `triangles`, of which those that fan out from a corner of a planar convex face are put together again.
fn convex_faces(solid: &Solid, triangles: &[[u32; 3]], context: &mut Context) -> Result<Faces> {
    let (mut faces, mut face) = (Faces::default(), Vec::new());
    for (index, &triangle) in triangles.iter().enumerate().filter(|(_, own)| !is_collapsed(**own)) {
        context.poll_at(index)?;
        let may_merge = !face.is_empty()
            && index < solid.walls().len()
            && solid.face_of_wall(index - 1) == solid.face_of_wall(index)
            && (solid.triangles()[index][0] as usize) < solid.vertices().len();
        match may_merge.then(|| extension(solid.points(), &face, triangle)).flatten() {
            Some((place, vertex)) => {
                face.make_room(1)?;
                face.insert(place, vertex);
                faces.truncate(faces.len() - 1);
            }
            None => face.assign(triangle.into_iter())?,
        }
        faces.push((), face.iter().copied())?;
    }
    Ok(faces)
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
