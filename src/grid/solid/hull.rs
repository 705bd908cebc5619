//! The outward facets of one cell of a background, and the parts of a shape's facets within them.
//!
//! Every decision is exact for the facets as they are. Rounding is allowed for only by moving a facet along its normal,
//! by the same distance for all cells, so neighbours never both take a part of it, and none is lost between them.

use std::ops::Range;

use super::facets::ShapeFacets;
use super::patch::FacetPart;
use crate::base::memory::{Grow, append};
use crate::geometry::cutting::blades::FacetPlane;
use crate::geometry::cutting::facets::FacetSet;
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::cutting::section::Section;
use crate::geometry::cutting::{Blade, Half};
use crate::geometry::primitives::boxes::overlap;
use crate::geometry::primitives::vector::{
    Bounds, Point, Vector, bounds_of, bounds_of_triangle, extent, greater,
};
use crate::grid::background::Background;
use crate::measure::Loader;
use crate::numerics::double_double::Dd;
use crate::{Context, Result};

/// A facet is compared with so many earlier flanks for one in its plane. A hull with more counts as not convex.
const MOST_COMPARED: usize = 64;

/// The facets of a hull that lie exactly in one plane.
pub struct Flank {
    pub plane: FacetPlane,
    pub bounds: Bounds,
    /// No point of the hull is farther in front of the plane.
    bulge: f64,
    /// Its places among the hull's `members`.
    members: Range<usize>,
}

#[derive(Default)]
pub struct Hull {
    pub set: FacetSet,
    pub flanks: Vec<Flank>,
    pub bounds: Bounds,
    pub volume: f64,
    /// For each facet, the wall that it belongs to. The slivers that seal T-junctions come after those.
    walls: Vec<usize>,
    /// Pairs of a flank and one of its facets, in order.
    members: Vec<[u32; 2]>,
    pub is_convex: bool,
    cell_walls: Vec<usize>,
    loader: Loader,
}

/// Which part of a facet a cell takes, once the facet is thickened by some distance on either side.
#[derive(Clone, Copy, PartialEq)]
pub enum Custody {
    /// Where the cell is behind it. Those parts of all cells add up to the facet.
    Behind,
    /// Where the cell is on both sides of it.
    Within,
}

/// Scratch memory for the parts of facets.
#[derive(Default)]
pub struct Trimmer {
    pub section: Section,
    part: FacetPart,
    offsets: Vec<Point>,
}

impl Hull {
    pub fn load(&mut self, background: &Background, cell: usize, context: &mut Context) -> Result<()> {
        self.set.restart(background.dimension());
        self.walls.clear();
        self.cell_walls.clear();
        background.walls_of(cell).try_for_each(|wall| self.cell_walls.try_push(wall))?;
        self.bounds = background.bounds_of_cell(cell);
        if background.dimension() == 2 {
            self.load_edges(background, cell)?;
        } else {
            self.volume = background.load_cell(cell, &mut self.loader, context)?.volume;
            let solid = &self.loader.solid;
            append(&mut self.set.points, solid.points())?;
            append(&mut self.set.facets, solid.triangles())?;
            self.walls
                .assign((0..solid.walls().len()).map(|facet| self.cell_walls[solid.face_of_wall(facet)]))?;
        }
        self.find_flanks()?;
        let (points, is_simplex) = (&self.set.points, self.set.facets.len() == self.set.dimension + 1);
        self.is_convex = is_simplex || self.flanks.len() <= MOST_COMPARED;
        let compared = if self.is_convex && !is_simplex { self.flanks.len() } else { 0 };
        for Flank { plane, bulge, .. } in &mut self.flanks[..compared] {
            *bulge = points.iter().map(|&point| plane.distance(point)).fold(0.0, greater);
            self.is_convex =
                self.is_convex && points.iter().all(|point| plane.height(&point.map(Dd::from)) <= 0.0);
        }
        if is_simplex {
            self.flanks.iter_mut().for_each(|flank| flank.bulge = 0.0);
        }
        Ok(())
    }

    fn load_edges(&mut self, background: &Background, cell: usize) -> Result<()> {
        let (signs, origin) = (background.signs_of(cell), Vector::from(self.bounds[0]));
        self.volume = 0.0;
        for (place, &wall) in
            self.cell_walls.iter().enumerate().filter(|(place, _)| signs.get(*place) != Some(&0))
        {
            let mut ends =
                background.with_wall(wall, |mesh, face| mesh.faces.segment(mesh.faces.face_number(face)))?;
            if signs.get(place).map_or(background.cells_at(wall)[0] != Some(cell), |&sign| sign < 0) {
                ends.reverse();
            }
            let first = self.set.points.len() as u32;
            append(&mut self.set.points, &ends)?;
            self.set.facets.try_push([first, first + 1, first + 1])?;
            self.walls.try_push(wall)?;
            self.volume += (Vector::from(ends[0]) - origin).cross(&(Vector::from(ends[1]) - origin)).z / 2.0;
        }
        Ok(())
    }

    fn find_flanks(&mut self) -> Result<()> {
        self.flanks.clear();
        self.members.clear();
        for facet in 0..self.set.facets.len() as u32 {
            let corners = self.set.corners(facet);
            let Some(plane) = FacetPlane::of(&corners[..self.set.dimension]) else { continue };
            let holds = |flank: &Flank| {
                flank.plane.unit.dot(&plane.unit) > 1.0 - 1e-12
                    && corners.iter().all(|corner| flank.plane.height(&corner.map(Dd::from)) == 0.0)
            };
            let mut recent = self.flanks.len().saturating_sub(MOST_COMPARED)..self.flanks.len();
            let place = recent.rfind(|&place| holds(&self.flanks[place])).unwrap_or(self.flanks.len());
            match self.flanks.get_mut(place) {
                Some(flank) => flank.bounds = bounds_of(flank.bounds.into_iter().chain(corners)),
                None => self.flanks.try_push(Flank {
                    plane,
                    bounds: bounds_of(corners),
                    bulge: f64::INFINITY,
                    members: 0..0,
                })?,
            }
            self.members.try_push([place as u32, facet])?;
        }
        self.members.sort_unstable();
        let mut end = 0;
        for (flank, own) in self.flanks.iter_mut().zip(self.members.chunk_by(|a, b| a[0] == b[0])) {
            (flank.members, end) = (end..end + own.len(), end + own.len());
        }
        Ok(())
    }

    pub fn facets_of(&self, flank: &Flank) -> impl Iterator<Item = u32> + Clone {
        self.members[flank.members.clone()].iter().map(|member| member[1])
    }

    /// The facets of walls, each with its plane and its wall.
    pub fn wall_facets(&self) -> impl Iterator<Item = ([Point; 3], &FacetPlane, usize)> {
        self.members.iter().filter_map(|&[flank, facet]| {
            Some((
                self.set.corners(facet),
                &self.flanks[flank as usize].plane,
                *self.walls.get(facet as usize)?,
            ))
        })
    }

    /// True only if a plane of either shows that a facet is farther than `margin` from the cell.
    pub fn misses(&self, corners: &[Point; 3], margin: f64) -> bool {
        let is_over = |flank: &Flank| is_beyond(&flank.plane, corners, 1.0, flank.bulge + margin);
        let clears = |plane: FacetPlane| {
            [-1.0, 1.0].into_iter().any(|sign| is_beyond(&plane, &self.set.points, sign, margin))
        };
        self.flanks.iter().take(MOST_COMPARED).any(is_over)
            || FacetPlane::of(&corners[..self.set.dimension]).is_some_and(clears)
    }

    /// True only if a facet is within the cell, and farther than `slack` from its walls.
    fn surrounds(&self, corners: &[Point], slack: f64) -> bool {
        let margin = slack + 16.0 * f64::EPSILON * extent(self.bounds).max();
        self.flanks.iter().all(|flank| is_beyond(&flank.plane, corners, -1.0, margin))
    }
}

impl Flank {
    /// False only if a triangle is farther from it than `margin`.
    pub fn may_touch(&self, corners: &[Point; 3], margin: f64) -> bool {
        overlap(&bounds_of_triangle(&corners.map(Vector::from)), &self.bounds, margin)
            && ![-1.0, 1.0].into_iter().any(|sign| is_beyond(&self.plane, corners, sign, margin))
    }
}

/// Whether all points are farther than `margin` from a plane, on the side of this `sign`.
#[inline]
fn is_beyond(plane: &FacetPlane, points: &[Point], sign: f64, margin: f64) -> bool {
    points.iter().all(|&point| sign * plane.distance(point) > margin)
}

/// A facet of the shape, with the anchor that its parts are given from.
#[derive(Clone, Copy)]
pub struct SolidFacet {
    pub corners: [Point; 3],
    pub plane: FacetPlane,
    pub slack: f64,
    pub anchor: Vector,
}

impl SolidFacet {
    /// `None` if it has no size.
    pub fn of(shape: &ShapeFacets, facet: u32, anchor: Vector) -> Option<Self> {
        let plane = shape.plane(facet)?;
        Some(Self { corners: shape.set.corners(facet), plane, slack: shape.slack_across(&plane), anchor })
    }

    /// Whether it is nearly parallel to another facet, with the corners of either within `reach` of the other's plane.
    pub fn lies_along(&self, corners: &[Point], plane: &FacetPlane, reach: f64) -> bool {
        let is_near = |plane: &FacetPlane, points: &[Point]| {
            points.iter().all(|&point| plane.distance(point).abs() <= reach)
        };
        self.plane.unit.dot(&plane.unit).abs() > 0.9
            && (is_near(plane, &self.corners) || is_near(&self.plane, corners))
    }
}

impl Trimmer {
    /// Calls `visit` with the convex parts of a facet that a cell claims, and how often the cell winds around each.
    pub fn parts_in(
        &mut self,
        hull: &Hull,
        facet: &SolidFacet,
        claim: Custody,
        context: &mut Context,
        mut visit: impl FnMut(&[Point], i32) -> Result<()>,
    ) -> Result<()> {
        let (corners, slack) = (&facet.corners[..hull.set.dimension], facet.slack);
        self.part.start(corners)?;
        if hull.surrounds(corners, slack) {
            return visit(self.offsets(facet.anchor)?, 1);
        }
        if hull.is_convex {
            for Flank { plane, .. } in &hull.flanks {
                let cosine = plane.unit.dot(&facet.plane.unit);
                let gain = if claim == Custody::Behind { cosine } else { -cosine.abs() };
                if !self.part.keep(&plane.shifted(slack * gain), Half::Below, gain > 0.0)? {
                    return Ok(());
                }
            }
            return visit(self.offsets(facet.anchor)?, 1);
        }
        let [[low, high], [from, to]] =
            [hull.bounds, bounds_of(facet.corners)].map(|own| own.map(Vector::from));
        let common =
            [from.sup(&low.add_scalar(-2.0 * slack)).into(), to.inf(&high.add_scalar(2.0 * slack)).into()];
        if extent(common).min() < 0.0 {
            return Ok(());
        }
        let levels =
            &[(-slack, Half::Below), (slack, Half::Above)][..if claim == Custody::Behind { 1 } else { 2 }];
        self.section.start(&facet.plane, corners.len(), common, facet.anchor);
        self.section.add_polygon(0, corners)?;
        self.section.add_sections(&hull.set, u32::MAX, levels)?;
        self.section.trapezoids.overlay(context)?;
        for tile in self.section.tiles() {
            let winding = tile.windings[1].min(tile.windings[levels.len()]);
            if winding != 0 {
                visit(tile.corners(), winding)?;
            }
        }
        Ok(())
    }

    /// The part of a facet that lies straight over a facet of a wall, between two distances from it. A facet that is
    /// level with the lower one is kept if it `keeps_level`, and with the higher one always.
    pub fn part_over(
        &mut self,
        (corners, plane): (&[Point], &FacetPlane),
        facet: &SolidFacet,
        [low, high]: [f64; 2],
        keeps_level: bool,
    ) -> Result<Option<&mut [Point]>> {
        self.part.start(&facet.corners[..corners.len()])?;
        let mut is_left = self.part.keep(&plane.shifted(low), Half::Above, keeps_level)?
            && self.part.keep(&plane.shifted(high), Half::Below, true)?;
        for [from, to] in sides_of(corners) {
            let way = Vector::from(to) - Vector::from(from);
            let outward = if corners.len() == 2 { way } else { way.cross(&plane.unit) };
            let fence = FacetPlane::across((outward / outward.amax()).normalize(), to);
            is_left = is_left && self.part.keep(&fence, Half::Below, false)?;
        }
        is_left.then(|| self.offsets(facet.anchor)).transpose()
    }

    fn offsets(&mut self, anchor: Vector) -> Result<&mut [Point]> {
        self.offsets.assign(self.part.offsets(anchor))?;
        Ok(&mut self.offsets)
    }
}
