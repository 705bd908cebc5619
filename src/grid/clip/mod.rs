//! The part of a solid or a polygon in some half-spaces.
//!
//! A solid's triangles are put together to convex faces, and a polygon's faces are its edges. All planes cut those in
//! double-double, and what is left is rounded and validated.

mod caps;
mod clipper;
mod plane;
mod seating;

use caps::Faces;
use clipper::SurfaceClipper;
use plane::ClippingPlane;

use crate::base::memory::{Grow, collect};
use crate::geometry::Solid;
use crate::geometry::input::owned::OwnedPolytope;
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::{Point, Vector, noise_of};
use crate::geometry::search::tree::Items;
use crate::geometry::solid::unfolding::{Unfolded, is_collapsed, unfold};
use crate::geometry::uniting::subdivision::unite;
use crate::geometry::uniting::tally::FillRule;
use crate::measure::{Facets, Loader, NEGLIGIBLE};
use crate::numerics::double_double::Dd;
use crate::{Context, Error, Fill, Polytope, Report, Result, Status};

/// Each of the `rows` has a normal and an offset. `None` if nothing is left. The report gets the volume that is.
pub fn clip<const D: usize>(
    loader: &mut Loader,
    polytope: &Polytope<D>,
    rows: &[impl AsRef<[f64]>],
    report: &mut Report,
    context: &mut Context,
) -> Result<Option<OwnedPolytope<D>>> {
    let mut planes = ClippingPlane::list(rows, context)?;
    if polytope.in_space().face_count() == 0 {
        return Ok(None);
    }
    context.stage(0.0, 0.4, |context| loader.load(polytope, report, context).map(drop))?;
    let (body, mut faces) = (loader.body()?, Faces::default());
    planes.iter_mut().for_each(|plane| plane.allow_for(noise_of(body.bounds)));
    let mut vertices = collect(body.boundary.points.iter().map(|point| point.map(Dd::from)))?;
    if let Facets::Edges(edges) = body.boundary.facets {
        edges.iter().try_for_each(|edge| faces.push((), edge.iter().copied()))?;
    } else {
        let (solid, mend) = (&mut loader.solid, context.options.mend);
        let Unfolded { triangles, mended } = unfold(solid, mend, context)?;
        report.mended = mended;
        if solid.mended() > 0.0 {
            let contacts = solid.skin(context)?.contacts;
            report.mended += seating::seat(solid, &triangles, &contacts, &mut vertices, mend - mended)?;
        }
        faces = convex_faces(solid, &triangles, &vertices, context)?;
    }
    let (vertices, faces) =
        context.stage(0.4, 0.6, |context| SurfaceClipper::run(vertices, faces, planes, context))?;

    // What is left must stand by itself, where nobody knows how coarse the data were.
    (context.options.uncertainty, context.options.fill, report.volume) = (None, Fill::EvenOdd, 0.0);
    let mut outcome =
        context.stage(0.6, 1.0, |context| validated(loader, rounded(&vertices, &faces)?, report, context));
    // A fold that is small beside a solid may be large beside what is left of it, and a cap across one may have no area.
    let is_folded = |error: &Error| matches!(error.status(), Status::SelfIntersection | Status::OpenSurface);
    if D == 3 && outcome.as_ref().is_err_and(is_folded) {
        let (vertices, faces) = without_folds(&vertices, &faces, context)?;
        outcome = validated(loader, rounded(&vertices, &faces)?, report, context);
    }
    outcome.map_err(|error| match error.status() {
        Status::Cancelled | Status::OutOfMemory => error,
        status => Error::new(status, format!("in the part that is left, {error}")),
    })
}

/// The surface of what the faces wind around positively.
fn without_folds(
    vertices: &[Extended],
    faces: &Faces,
    context: &mut Context,
) -> Result<(Vec<Extended>, Faces)> {
    let (points, mut triangles) =
        (collect(vertices.iter().map(|vertex| vertex.map(Dd::rounded)))?, Vec::new());
    for ((), face) in faces.iter() {
        face[1..].windows(2).try_for_each(|side| triangles.try_push([face[0], side[0], side[1]]))?;
    }
    let (united, mut faces) = (
        unite(Items { points: &points, triangles: &triangles }, FillRule::POSITIVE, context)?,
        Faces::default(),
    );
    united.triangles.iter().try_for_each(|(_, triangle)| faces.push((), triangle.iter().copied()))?;
    Ok((collect(united.points.iter().map(|point| point.map(Dd::from)))?, faces))
}

/// `None` for a part that is within rounding of nothing, and so may have no room for nodes.
fn validated<const D: usize>(
    loader: &mut Loader,
    part: OwnedPolytope<D>,
    report: &mut Report,
    context: &mut Context,
) -> Result<Option<OwnedPolytope<D>>> {
    if part.vertices.is_empty() {
        return Ok(None);
    }
    let own = &mut Report::default();
    match loader.load(&part.polytope(), own, context).map(drop) {
        Err(error) if error.status() == Status::NoVolume => return Ok(None),
        outcome => outcome?,
    }
    if loader.body()?.rounding >= NEGLIGIBLE {
        return Ok(None);
    }
    (report.volume, report.mended) = (own.volume, report.mended.max(own.mended));
    Ok(Some(part))
}

/// The faces, with their own vertices alone.
fn rounded<const D: usize>(vertices: &[Extended], faces: &Faces) -> Result<OwnedPolytope<D>> {
    let (mut solid, mut numbers) = (OwnedPolytope::default(), Vec::new());
    numbers.refill(vertices.len(), -1)?;
    solid.face_offsets.try_push(0)?;
    for ((), face) in faces.iter() {
        for &vertex in face {
            if numbers[vertex as usize] < 0 {
                numbers[vertex as usize] = solid.vertices.len() as i64;
                solid
                    .vertices
                    .try_push(std::array::from_fn(|axis| vertices[vertex as usize][axis].rounded()))?;
            }
            solid.face_vertices.try_push(numbers[vertex as usize])?;
        }
        solid.face_offsets.try_push(solid.face_vertices.len() as i64)?;
    }
    Ok(solid)
}

/// The solid's `triangles`, of which those that fan out from a corner of a planar convex face are put together again,
/// unless they have moved to other `vertices`.
fn convex_faces(
    solid: &Solid,
    triangles: &[[u32; 3]],
    vertices: &[Extended],
    context: &mut Context,
) -> Result<Faces> {
    let (mut faces, mut face) = (Faces::default(), Vec::new());
    for (index, &triangle) in triangles.iter().enumerate().filter(|(_, own)| !is_collapsed(**own)) {
        context.poll_at(index)?;
        let is_in_place = |&id: &u32| vertices[id as usize] == solid.points()[id as usize].map(Dd::from);
        let may_merge = !face.is_empty()
            && face.iter().chain(&triangle).all(is_in_place)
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
