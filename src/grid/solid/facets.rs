//! The shape's facets: those that close it, and those of its skin, each with its face.

use super::patch::FacetPart;
use crate::base::error::fail;
use crate::base::memory::{Grow, append};
use crate::geometry::cutting::Half;
use crate::geometry::cutting::blades::{AxisPlane, FacetPlane};
use crate::geometry::cutting::facets::{Beam, FacetSet};
use crate::geometry::input::access::check_magnitude;
use crate::geometry::primitives::boxes::{overlap, triangle_meets};
use crate::geometry::primitives::simplex::{doubled_area, rounded};
use crate::geometry::primitives::vector::{
    Bounds, Point, Vector, bounds_of, bounds_of_triangle, extent, greater, noise_of,
};
use crate::geometry::solid::skin::Skin;
use crate::geometry::solid::unfolding::unfold;
use crate::grid::background::Background;
use crate::measure::{LoadedFace, Loader};
use crate::{Context, MAX_FACES, Polyhedron, Polytope, Report, Result, Status};

/// A vertex that misses a plane by up to this many rounding errors is meant to lie in it. Two cover a plane and a
/// vertex that were each computed by a few operations.
const SNAP_WITHIN: f64 = 2.0;

/// A face lies along the background's boundary if it keeps within this share of the shape's size. Single precision does.
const ALONG_WITHIN: f64 = 1e-6;

/// But never more than this share of the background's size, since a huge box may stand for a half-space.
const LONGEST_REACH: f64 = 1.0 / 128.0;

#[derive(Default)]
pub struct ShapeFacets {
    pub set: FacetSet,
    /// The first so many facets are closed, and bound the pieces. A patch has none.
    pub closing_count: u32,
    /// For each facet, the position of its face if it is skin. Unless bodies touch, most facets have both roles.
    pub faces: Vec<Option<u32>>,
    /// The number of the caller's faces.
    pub face_count: usize,
    pub bounds: Bounds,
    /// One rounding error of the coordinates, along each axis.
    pub noise: Vector,
    /// So many rounding errors on either side of a wall count as in it. It is 0 unless some facet needs more.
    pub slack: f64,
    /// The distance within which a face lies along the background's boundary.
    pub reach: f64,
    pub volume: f64,
    /// The share of the volume that mending put in doubt.
    pub mended: f64,
    /// Whether a part of space may count negatively in the volume.
    pub has_folds: bool,
}

impl ShapeFacets {
    pub fn new<const D: usize>(
        loader: &mut Loader,
        polytope: &Polytope<D>,
        background: &Background,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<Self> {
        let (faces, dimension) = (polytope.in_space(), background.dimension());
        let mut shape = Self { face_count: faces.face_count(), ..Self::default() };
        shape.set.restart(dimension);
        if shape.face_count == 0 {
            return Ok(shape);
        }
        if D != dimension {
            fail!(BadArgument, "the shape has {D} dimensions, and the grid has {dimension}");
        }
        let skin = match loader.load(polytope, report, context).map(drop) {
            Ok(()) => shape.take_closed(loader, report, context)?,
            Err(error) if matches!(error.status(), Status::OpenSurface | Status::NoVolume) => {
                context.options.open_patch.then(|| open_patch(&faces, D, context)).ok_or(error)??
            }
            Err(error) => return Err(error),
        };
        shape.take_skin(skin, background, context)?;
        report.mended = shape.mended;
        Ok(shape)
    }

    pub fn is_patch(&self) -> bool {
        self.closing_count == 0 && self.face_count > 0
    }

    /// `None` for a facet of no size.
    pub fn plane(&self, facet: u32) -> Option<FacetPlane> {
        FacetPlane::of(&self.set.corners(facet)[..self.set.dimension])
    }

    /// Visits at least the facets that come within `margin` of a box, and few others.
    pub fn visit_near(
        &self,
        bounds: Bounds,
        margin: f64,
        mut visit: impl FnMut(u32) -> Result<()>,
    ) -> Result<()> {
        let (beam, is_near) = (Beam::around(bounds), |other: &Bounds| overlap(other, &bounds, margin));
        // The spare covers the rounding of a needle's normal.
        let wide = margin + extent(bounds).max() / 1024.0;
        self.set.search(
            Beam { radius: beam.radius + 2.0 * margin, ..beam },
            |other, _| is_near(other),
            |facet| {
                let corners = self.set.corners(facet).map(Vector::from);
                let meets = is_near(&bounds_of_triangle(&corners)) && triangle_meets(&corners, bounds, wide);
                if meets { visit(facet) } else { Ok(()) }
            },
        )
    }

    /// One rounding error across a plane.
    pub fn noise_across(&self, plane: &FacetPlane) -> f64 {
        plane.unit.abs().dot(&self.noise)
    }

    /// The distance from a plane that counts as in it.
    pub fn slack_across(&self, plane: &FacetPlane) -> f64 {
        self.slack * self.noise_across(plane)
    }

    /// A point near all of the shape within a box, from which offsets keep their digits.
    pub fn anchor_in(&self, [low, high]: Bounds) -> Vector {
        Vector::from(self.bounds[0]).inf(&high.into()).sup(&low.into())
    }

    /// Takes the closing facets of the loaded shape, and returns its skin, whose points they share.
    fn take_closed(&mut self, loader: &mut Loader, report: &Report, context: &mut Context) -> Result<Skin> {
        self.volume = report.volume;
        if self.set.dimension == 2 {
            let skin = loader.skin(context)?;
            self.mended = skin.mended;
            append(&mut self.set.facets, &skin.triangles)?;
            return Ok(skin);
        }
        let solid = &mut loader.solid;
        let (closed, skin) = (unfold(solid, context.options.mend, context)?, solid.skin(context)?);
        self.mended = closed.mended + (skin.mended - solid.mended());
        (self.set.facets, self.has_folds) = (closed.triangles, self.mended > 0.0 || solid.has_folds()?);
        Ok(skin)
    }

    fn take_skin(&mut self, skin: Skin, background: &Background, context: &mut Context) -> Result<()> {
        let planes = background.planes();
        (self.set.points, self.closing_count) = (skin.points, self.set.facets.len() as u32);
        let corners = self.set.facets.iter().chain(&skin.triangles).flatten();
        self.bounds = bounds_of(corners.map(|&point| self.set.points[point as usize]));
        self.noise = noise_of(self.bounds);
        self.reach =
            (ALONG_WITHIN * extent(self.bounds).max()).min(LONGEST_REACH * extent(background.bounds()).max());
        if let Some(planes) = planes {
            let tolerance = snapping_tolerance(self.bounds);
            for (index, point) in self.set.points.iter_mut().enumerate() {
                context.poll_at(index)?;
                *point = planes.snap(*point, tolerance);
            }
        }
        self.faces.refill(self.set.facets.len(), None)?;
        // The facets that no contact has cut come in the same order in both lists.
        let last_closing_point = self.set.facets.as_flattened().iter().copied().max();
        let mut unmatched = 0..self.set.facets.len();
        for (index, (facet, face)) in skin.triangles.into_iter().zip(skin.faces).enumerate() {
            context.poll_at(index)?;
            let is_whole = facet.iter().all(|&point| Some(point) <= last_closing_point);
            match is_whole.then(|| unmatched.find(|&place| self.set.facets[place] == facet)).flatten() {
                Some(place) => self.faces[place] = Some(face),
                None => self.set.facets.try_push(facet)?,
            }
            if let Some(planes) = planes.filter(|planes| planes.dimension() == 3) {
                self.move_onto_box(facet.map(|point| self.set.points[point as usize]), planes.bounds())?;
            }
            self.faces.try_resize(self.set.facets.len(), Some(face))?;
        }
        Ok(())
    }

    /// Adds triangles in a wall of a grid's box, for the part beyond it of a triangle that lies along it.
    fn move_onto_box(&mut self, corners: [Point; 3], bounds: Bounds) -> Result<()> {
        for axis in 0..3 {
            for (at, beyond) in [(bounds[0][axis], Half::Below), (bounds[1][axis], Half::Above)] {
                let heights = corners.map(|corner| beyond.sign() * (corner[axis] - at));
                let is_near = heights.iter().all(|height| height.abs() <= self.reach);
                if !is_near || rounded(doubled_area(&corners)).iamax() != axis {
                    continue;
                }
                let (mut part, first) = (FacetPart::default(), self.set.points.len() as u32);
                part.start(&corners)?;
                if part.keep(&AxisPlane { axis, at }, beyond, false)? {
                    for corner in &part.corners {
                        self.set
                            .points
                            .try_push(std::array::from_fn(|k| if k == axis { at } else { corner[k].high }))?;
                    }
                    let mut fan =
                        (2..part.corners.len() as u32).map(|next| [first, first + next - 1, first + next]);
                    fan.try_for_each(|triangle| self.set.facets.try_push(triangle))?;
                }
            }
        }
        Ok(())
    }
}

/// The faces as they are given, with the triangles that their own rules have.
fn open_patch(faces: &Polyhedron, dimension: usize, context: &mut Context) -> Result<Skin> {
    if faces.face_count() > MAX_FACES {
        fail!(TooLarge, "the patch has {} faces; the limit is {MAX_FACES}", faces.face_count());
    }
    let (mut skin, mut face) = (Skin::default(), LoadedFace::default());
    for position in 0..faces.face_count() {
        context.poll_at(position)?;
        let mut add = |corners: [Point; 3]| {
            let first = skin.points.len() as u32;
            skin.triangles.try_push([first, first + 1, first + dimension as u32 - 1])?;
            skin.faces.try_push(position as u32)?;
            append(&mut skin.points, &corners[..dimension])
        };
        if dimension == 2 {
            let [from, to] = faces.segment(faces.face_number(position))?;
            add([from, to, to])?;
        } else {
            face.load(faces, position, context)?;
            face.fault.take().map_or_else(|| face.triangles().try_for_each(add), Err)?;
        }
    }
    if skin.triangles.is_empty() {
        fail!(NoVolume, "none of the patch's faces has an area");
    }
    check_magnitude(bounds_of(skin.points.iter().copied())).map(|()| skin)
}

/// A rotation spreads rounding errors of the solid's own size to every axis.
fn snapping_tolerance(bounds @ [low, high]: Bounds) -> Vector {
    let radius = extent(bounds).max() / 2.0;
    Vector::from_fn(|axis, _| SNAP_WITHIN * f64::EPSILON * greater(radius, greater(-low[axis], high[axis])))
}
