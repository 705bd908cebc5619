//! The surface that a cell owns, as one measure for each label and each cell beyond.

use super::boxes_of;
use super::facets::ShapeFacets;
use super::hull::{Custody, Hull, SolidFacet, Trimmer};
use super::owners::{SkinPart, Spread, parts_of_film};
use super::patch::{Patch, is_wide};
use crate::base::memory::Grow;
use crate::base::results::Summary;
use crate::geometry::cutting::polygons::Polygons;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of};
use crate::grid::background::Background;
use crate::grid::shape::CutSite;
use crate::measure::{Measure, Segments, Sheet};
use crate::{Context, Result};

/// Scratch memory for the measure of convex polygons, or in the plane of segments.
#[derive(Default)]
pub struct FlatParts {
    sheet: Sheet,
    segments: Segments,
}

impl FlatParts {
    /// The parts are offsets from the anchor, each with its unit normal, and lie within `bounds`.
    pub fn measure<'a>(
        &mut self,
        dimension: usize,
        (anchor, bounds): (Vector, Bounds),
        parts: impl Iterator<Item = (Vector, &'a [Point])>,
    ) -> Result<&mut dyn Measure> {
        if dimension == 2 {
            self.segments.load(anchor, parts)?;
            return Ok(&mut self.segments);
        }
        self.sheet.load_patch(anchor, bounds, parts)?;
        Ok(&mut self.sheet)
    }
}

/// Calls `visit` with the parts of a facet that lie along the background's boundary at a cell, but beyond it. They are
/// moved onto the boundary, and come with the normal that they have there.
pub fn parts_beyond_boundary(
    shape: &ShapeFacets,
    (background, hull): (&Background, &Hull),
    facet: &SolidFacet,
    trimmer: &mut Trimmer,
    mut visit: impl FnMut(&[Point], Vector) -> Result<()>,
) -> Result<()> {
    for (corners, plane, wall) in hull.wall_facets() {
        let (corners, sign) = (&corners[..hull.set.dimension], plane.unit.dot(&facet.plane.unit).signum());
        // A solid that faces the boundary from beyond is not in the grid, but a patch has no such side.
        if (sign < 0.0 && !shape.is_patch())
            || !facet.lies_along(corners, plane, shape.reach)
            || background.cells_at(wall)[1].is_some()
        {
            continue;
        }
        let heights = [sign * facet.slack, 2.0 * shape.reach];
        if let Some(part) = trimmer.part_over((corners, plane), facet, heights, sign < 0.0)? {
            let base = plane.exact_distance(facet.anchor.into());
            for corner in part.iter_mut() {
                let offset = Vector::from(*corner);
                *corner = (offset - plane.unit * (base + plane.unit.dot(&offset))).into();
            }
            visit(part, plane.unit * sign)?;
        }
    }
    Ok(())
}

/// What a part of the surface gives to its nodes.
#[derive(Clone, Copy, Default)]
struct Mark {
    label: i64,
    /// The cell on its outer side, if that is asked for.
    beyond: Option<usize>,
    normal: Vector,
}

#[derive(Default)]
pub struct CellSurface {
    patch: Patch<Mark>,
    trimmer: Trimmer,
    /// The places of the polygons, by label and by the cell beyond.
    order: Vec<usize>,
    measures: FlatParts,
}

impl CellSurface {
    pub fn make(
        &mut self,
        shape: &ShapeFacets,
        parts: &[SkinPart],
        hull: &mut Hull,
        at: &mut CutSite,
        context: &mut Context,
    ) -> Result<Summary> {
        let (background, owner) = (at.background, at.index);
        let cells = || parts.chunk_by(|a, b| a.cell == b.cell);
        let boxes = cells()
            .map(|own| own[0].cell as usize)
            .chain([owner])
            .map(|cell| background.bounds_of_cell(cell));
        let bounds = bounds_of(boxes.flatten());
        self.patch.polygons.truncate(0);
        self.patch.anchor = shape.anchor_in(bounds);
        for own in cells() {
            let cell = own[0].cell as usize;
            let beyond = context.options.beyond.then_some(cell);
            if boxes_of(background).is_none() {
                hull.load(background, cell, context)?;
            }
            for (index, part) in own.iter().enumerate() {
                context.poll_at(index)?;
                let Some(facet) = SolidFacet::of(shape, part.facet, self.patch.anchor) else { continue };
                let label = shape.faces[part.facet as usize].and_then(|face| at.labels.get(face as usize));
                let mark = Mark { label: label.copied().unwrap_or(0), beyond, normal: facet.plane.unit };
                if boxes_of(background).is_some() {
                    self.add_in_box(background, cell, &facet, mark, context.options.beyond)?;
                } else {
                    self.add_in_hull(shape, (background, hull), part, &facet, mark, context)?;
                }
            }
        }
        let polygons: &Polygons<Point, Mark> = &self.patch.polygons;
        let key = |place: usize| (polygons.get(place).0.label, polygons.get(place).0.beyond);
        self.order.assign(0..polygons.len())?;
        self.order.sort_unstable_by_key(|&place| (key(place), place));
        for group in self.order.chunk_by(|&a, &b| key(a) == key(b)) {
            let parts =
                group.iter().map(|&place| polygons.get(place)).map(|(mark, part)| (mark.normal, part));
            let measure =
                self.measures.measure(background.dimension(), (self.patch.anchor, bounds), parts)?;
            let (label, beyond) = key(group[0]);
            at.make_surface(measure, label, beyond, context)?;
        }
        Ok(at.found)
    }

    fn add_in_box(
        &mut self,
        background: &Background,
        cell: usize,
        facet: &SolidFacet,
        mut mark: Mark,
        looks_beyond: bool,
    ) -> Result<()> {
        let bounds = background.bounds_of_cell(cell);
        for (place, wall) in background.walls_of(cell).enumerate().filter(|_| looks_beyond) {
            if facet.corners.iter().all(|corner| corner[place / 2] == bounds[place % 2][place / 2]) {
                mark.beyond = background.beyond(cell, wall);
            }
        }
        self.patch.add(mark, facet.corners, bounds)
    }

    /// The hull is that of the part's cell.
    fn add_in_hull(
        &mut self,
        shape: &ShapeFacets,
        (background, hull): (&Background, &Hull),
        &SkinPart { owner, cell, spread, .. }: &SkinPart,
        facet: &SolidFacet,
        mark: Mark,
        context: &mut Context,
    ) -> Result<()> {
        let site = (background, cell as usize, hull);
        let is_in_wall = spread == Spread::InCell
            && context.options.beyond
            && self.add_in_walls(shape, site, facet, mark)?;
        let (polygons, trimmer) = (&mut self.patch.polygons, &mut self.trimmer);
        let mut add = |mark: Mark, part: &[Point]| polygons.push(mark, part.iter().copied());
        match spread {
            Spread::OverOwner => parts_of_film(shape, site, facet, trimmer, |part, under| {
                if under == owner as usize { add(mark, part) } else { Ok(()) }
            }),
            Spread::BeyondBoundary => {
                parts_beyond_boundary(shape, (background, hull), facet, trimmer, |part, normal| {
                    add(Mark { normal, beyond: None, ..mark }, part)
                })
            }
            Spread::InCell => {
                let claim = if is_in_wall { Custody::Within } else { Custody::Behind };
                trimmer.parts_in(hull, facet, claim, context, |part, times| {
                    // Cutting away what lies in walls may leave a sliver.
                    let is_left = times > 0 && (!is_in_wall || is_wide(part, shape.noise));
                    if is_left { add(mark, part) } else { Ok(()) }
                })
            }
        }
    }

    /// Adds the parts of a facet that lie in the walls of a cell, and tells whether any is wider than rounding.
    fn add_in_walls(
        &mut self,
        shape: &ShapeFacets,
        (background, cell, hull): (&Background, usize, &Hull),
        facet: &SolidFacet,
        mark: Mark,
    ) -> Result<bool> {
        let (count, noise) = (self.patch.polygons.len(), shape.noise * (1.0 + shape.slack));
        for (corners, plane, wall) in hull.wall_facets().filter(|own| own.1.unit.dot(&facet.plane.unit) > 0.9)
        {
            let heights = [-facet.slack, facet.slack];
            let part =
                self.trimmer.part_over((&corners[..hull.set.dimension], plane), facet, heights, true)?;
            if let Some(part) = part.filter(|part| is_wide(part, noise)) {
                let mark = Mark { beyond: background.beyond(cell, wall), ..mark };
                self.patch.polygons.push(mark, part.iter().copied())?;
            }
        }
        Ok(self.patch.polygons.len() > count)
    }
}
