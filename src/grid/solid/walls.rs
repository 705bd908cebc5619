//! A side's part of a wall: where the shape's sections just before and just behind the wall are both on that side.

use super::facets::ShapeFacets;
use super::hull::SolidFacet;
use super::owners::SkinPart;
use super::patch::is_wide;
use super::surface::FlatParts;
use crate::base::results::Summary;
use crate::geometry::cutting::Half;
use crate::geometry::cutting::blades::FacetPlane;
use crate::geometry::cutting::polygons::Polygons;
use crate::geometry::cutting::section::Section;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, noise_of, normal_of};
use crate::grid::shape::CutSite;
use crate::measure::LoadedFace;
use crate::{Context, Result, Side};

/// A wall has one plane if no corner is farther from that of its largest triangle than so many rounding errors.
const ONE_PLANE_WITHIN: f64 = 2.0;

#[derive(Default)]
pub struct WallCutter {
    corners: Vec<Point>,
    face: LoadedFace,
    /// The flat polygons that make up the wall.
    flats: Polygons<Point, FacetPlane>,
    section: Section,
    parts: Polygons<Point, Vector>,
    measures: FlatParts,
}

impl WallCutter {
    /// `on_boundary` is the surface of the wall's only cell. What of that lies along the wall takes its place.
    pub fn make(
        &mut self,
        shape: &ShapeFacets,
        on_boundary: &[SkinPart],
        side: Side,
        at: &mut CutSite,
        context: &mut Context,
    ) -> Result<Summary> {
        self.load(at, context)?;
        let (bounds, dimension) = (bounds_of(self.corners.iter().copied()), shape.set.dimension);
        let (anchor, mut is_whole) = (shape.anchor_in(bounds), true);
        self.parts.truncate(0);
        for (plane, corners) in self.flats.iter() {
            let slack = shape.slack_across(&plane);
            self.section.start(&plane, dimension, bounds_of(corners.iter().copied()), anchor);
            self.section.add_polygon(0, corners)?;
            // In coarse data the wall may pass between two faces in contact, and is then on the side that is around them.
            let gap = 2.0 * shape.reach();
            let stations =
                [(-slack, Half::Below), (slack, Half::Above), (-gap, Half::Below), (gap, Half::Above)];
            let is_in_contact = shape.mended > 0.0 && has_contact(shape, corners, &plane)?;
            self.section.add_sections(
                &shape.set,
                shape.closing_count,
                &stations[..if is_in_contact { 4 } else { 2 }],
            )?;
            for facet in on_boundary.iter().filter_map(|part| SolidFacet::of(shape, part.facet, anchor)) {
                if facet.plane.unit.dot(&plane.unit) > 0.0 && facet.lies_along(corners, &plane, shape.reach())
                {
                    self.section.add_polygon(5, &facet.corners[..dimension])?;
                }
            }
            self.section.trapezoids.overlay(context)?;
            for tile in self.section.tiles() {
                let [is_wall, before, behind, far_before, far_behind, is_surface] =
                    tile.windings.map(|own| own > 0);
                let around = if is_in_contact && far_before == far_behind {
                    [far_before; 2]
                } else {
                    [before, behind]
                };
                if is_wall && !is_surface && around == [side == Side::Inside; 2] {
                    self.parts.push(plane.unit, tile.corners().iter().copied())?;
                } else {
                    is_whole = false;
                }
            }
        }
        if is_whole && !self.parts.is_empty() {
            return at.make_whole_wall(context);
        }
        if !self.parts.iter().any(|(_, part)| is_wide(part, shape.noise * (1.0 + shape.slack))) {
            return Ok(at.found);
        }
        at.make(self.measures.measure(dimension, (anchor, bounds), self.parts.iter())?, context)
    }

    /// Finds the flats: the wall itself if it is planar, and otherwise its triangles.
    fn load(&mut self, at: &mut CutSite, context: &mut Context) -> Result<()> {
        let Self { corners, face, flats, .. } = self;
        at.background.read_wall(at.index, corners)?;
        flats.truncate(0);
        let mut add = |plane: Option<FacetPlane>, corners: &[Point]| {
            plane.map_or(Ok(()), |plane| flats.push(plane, corners.iter().copied()))
        };
        if corners.len() <= at.background.dimension() {
            return add(
                FacetPlane::of(corners).filter(|_| corners.len() == at.background.dimension()),
                corners,
            );
        }
        at.background.with_wall(at.index, |mesh, index| face.load(&mesh.faces, index, context).map(drop))?;
        face.fault.take().map_or(Ok(()), Err)?;
        at.found.mended = at.found.mended.max(face.mended);
        let size = |triangle: &[Point; 3]| normal_of(&triangle.map(Vector::from)).amax();
        let largest = face.triangles().max_by(|a, b| size(a).total_cmp(&size(b)));
        let noise = noise_of(bounds_of(corners.iter().copied())) * ONE_PLANE_WITHIN;
        let holds_all = |plane: &FacetPlane| {
            corners.iter().all(|&corner| plane.exact_distance(corner).abs() <= plane.unit.abs().dot(&noise))
        };
        match largest.and_then(|triangle| FacetPlane::of(&triangle)).filter(holds_all) {
            None => face.triangles().try_for_each(|triangle| add(FacetPlane::of(&triangle), &triangle)),
            plane => add(plane, corners),
        }
    }
}

/// Whether a facet that is not all skin lies along a flat polygon.
fn has_contact(shape: &ShapeFacets, corners: &[Point], plane: &FacetPlane) -> Result<bool> {
    let (mut is_found, reach) = (false, shape.reach());
    shape.visit_near(bounds_of(corners.iter().copied()), reach, |facet| {
        let lies_along = |own: SolidFacet| own.lies_along(corners, plane, reach);
        is_found = is_found
            || (shape.faces[facet as usize].is_none()
                && SolidFacet::of(shape, facet, Vector::zeros()).is_some_and(lies_along));
        Ok(())
    })?;
    Ok(is_found)
}
