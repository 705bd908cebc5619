//! A side's part of a wall: where the shape's sections just before and just behind the wall are both on that side.

use super::facets::ShapeFacets;
use super::hull::SolidFacet;
use super::owners::CellFacets;
use super::patch::is_wide;
use super::surface::FlatParts;
use crate::base::memory::Grow;
use crate::base::results::Summary;
use crate::geometry::cutting::Half;
use crate::geometry::cutting::blades::FacetPlane;
use crate::geometry::cutting::polygons::Polygons;
use crate::geometry::cutting::section::Section;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, noise_of, normal_of};
use crate::grid::shape::CutSite;
use crate::measure::LoadedFace;
use crate::{Context, Result, Side};

/// A wall has one normal if no corner is farther from the plane of its largest triangle than so many rounding errors.
const ONE_NORMAL_WITHIN: f64 = 16.0;

#[derive(Default)]
pub struct WallCutter {
    corners: Vec<Point>,
    face: LoadedFace,
    /// The flat polygons that make up the wall.
    flats: Polygons<Point, FacetPlane>,
    /// That of all flats, if the wall is planar to within rounding.
    normal: Option<Vector>,
    /// The facets that may stand in for the wall, each with the sign that its normal must have along the wall's.
    stand_ins: Vec<(u32, f64)>,
    section: Section,
    parts: Polygons<Point, Vector>,
    measures: FlatParts,
}

impl WallCutter {
    pub fn make(
        &mut self,
        shape: &ShapeFacets,
        incidence: &CellFacets,
        side: Side,
        at: &mut CutSite,
        context: &mut Context,
    ) -> Result<Summary> {
        self.load(at, context)?;
        self.find_stand_ins(incidence, side, at)?;
        let (bounds, dimension) = (bounds_of(self.corners.iter().copied()), shape.set.dimension);
        let (anchor, mut is_whole) = (shape.anchor_in(bounds), true);
        self.parts.truncate(0);
        for (plane, corners) in self.flats.iter() {
            let slack = shape.slack_across(&plane);
            self.section.start(&plane, dimension, bounds_of(corners.iter().copied()), anchor);
            self.section.add_polygon(0, corners)?;
            // In coarse data the wall may pass between two faces in contact, and is then on the side that is around them.
            let gap = 2.0 * shape.reach;
            let stations =
                [(-slack, Half::Below), (slack, Half::Above), (-gap, Half::Below), (gap, Half::Above)];
            let is_in_contact = shape.mended > 0.0 && has_contact(shape, corners, &plane)?;
            self.section.add_sections(
                &shape.set,
                shape.closing_count,
                &stations[..if is_in_contact { 4 } else { 2 }],
            )?;
            for &(facet, sign) in &self.stand_ins {
                if let Some(mut facet) = SolidFacet::of(shape, facet, anchor)
                    && sign * facet.plane.unit.dot(&plane.unit) > 0.0
                    && facet.lies_along(corners, &plane, shape.reach)
                {
                    facet.corners.swap(0, usize::from(sign < 0.0));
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
                    self.parts.push(self.normal.unwrap_or(plane.unit), tile.corners().iter().copied())?;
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

    /// The surface that a cell owns from just beyond a wall closes its piece in that wall's place. It is beyond the
    /// background's boundary, or in a cell with no room for nodes.
    fn find_stand_ins(&mut self, incidence: &CellFacets, side: Side, at: &CutSite) -> Result<()> {
        self.stand_ins.clear();
        let [first, second] = at.background.cells_at(at.index);
        for (cell, other, sign) in [(first, second, 1.0), (second, first, -1.0)] {
            let owned = cell.filter(|_| side == Side::Inside).map_or(&[][..], |cell| incidence.skin_of(cell));
            let mut beyond =
                owned.iter().filter(|part| other.is_none_or(|other| part.cell as usize == other));
            beyond.try_for_each(|part| self.stand_ins.try_push((part.facet, sign)))?;
        }
        Ok(())
    }

    /// Finds the flats: the wall itself if it is exactly planar, and otherwise the triangles that its cells have. A
    /// surface at a flat angle would meet a mean plane far from where it meets those.
    fn load(&mut self, at: &mut CutSite, context: &mut Context) -> Result<()> {
        let Self { corners, face, flats, normal, .. } = self;
        *normal = None;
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
        let noise = noise_of(bounds_of(corners.iter().copied())) * ONE_NORMAL_WITHIN;
        let is_within = |plane: &FacetPlane, most: f64| {
            corners.iter().all(|&corner| plane.exact_distance(corner).abs() <= most)
        };
        let plane = largest.and_then(|triangle| FacetPlane::of(&triangle));
        *normal = plane.filter(|own| is_within(own, own.unit.abs().dot(&noise))).map(|own| own.unit);
        match plane.filter(|own| is_within(own, 0.0)) {
            None => face.triangles().try_for_each(|triangle| add(FacetPlane::of(&triangle), &triangle)),
            plane => add(plane, corners),
        }
    }
}

/// Whether a facet that is not all skin lies along a flat polygon.
fn has_contact(shape: &ShapeFacets, corners: &[Point], plane: &FacetPlane) -> Result<bool> {
    let (mut is_found, reach) = (false, shape.reach);
    shape.visit_near(bounds_of(corners.iter().copied()), reach, |facet| {
        let lies_along = |own: SolidFacet| own.lies_along(corners, plane, reach);
        is_found = is_found
            || (shape.faces[facet as usize].is_none()
                && SolidFacet::of(shape, facet, Vector::zeros()).is_some_and(lies_along));
        Ok(())
    })?;
    Ok(is_found)
}
