//! Finds the state of each cell of any background, and the facets of the shape that it has.
//!
//! A search tree gives the facets near a cell. A cell that none touches has the state of a neighbour that none touches,
//! so only the cells at the surface cost more than that search.

use super::facets::ShapeFacets;
use super::hull::{Custody, Hull, SolidFacet};
use super::hull_piece::{HullCutter, Occupancy};
use super::owners::{CONTACT_WITHIN, CellFacets, CutRecord, SkinPart, Spread, find_owners_by_walls};
use super::patch::{is_wide, middle_of, size_of_part};
use super::surface::parts_beyond_boundary;
use crate::base::memory::{Grow, append};
use crate::geometry::cutting::Blade;
use crate::geometry::primitives::boxes::overlap;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, lesser, noise_of};
use crate::grid::background::Background;
use crate::grid::shape::CellState;
use crate::measure::NEGLIGIBLE;
use crate::numerics::double_double::Dd;
use crate::{Context, Result, Status};

/// A facet that keeps within so many rounding errors of a wall is meant to lie in it.
const FLUSH_WITHIN: f64 = 4.0;

/// A cell surely has room for nodes if the surface reaches so many rounding errors into it.
const ROOMY_FROM: f64 = 4096.0;

/// Cells between two calls of the progress callback.
const POLL_EVERY: usize = 256;

/// Sets the shape's slack if some facet lies in a wall only to within rounding. The slack costs a few digits where the
/// surface meets a wall at a flat angle, so it stays 0 otherwise.
pub fn run(
    shape: &mut ShapeFacets,
    background: &Background,
    context: &mut Context,
) -> Result<(Vec<CellState>, CellFacets)> {
    loop {
        let survey = Survey { shape, background, found: Census::default(), scratch: Default::default() };
        match survey.run(context)? {
            Some(found) => return Ok(found),
            None => shape.slack = 2.0 * FLUSH_WITHIN,
        }
    }
}

#[derive(Default)]
struct Census {
    states: Vec<CellState>,
    /// For each cell so far, whether it is sound and no facet touches it.
    is_clear: Vec<bool>,
    incidence: CellFacets,
    /// The cut cells that have no room for nodes, in order.
    cramped: Vec<u32>,
    /// For each facet, the size of the parts that no cell has.
    unclaimed: Vec<f64>,
    /// The parts beyond the boundary, with their sizes.
    beyond: Vec<(SkinPart, f64)>,
}

struct Survey<'a> {
    shape: &'a ShapeFacets,
    background: &'a Background,
    found: Census,
    /// The present cell, and the facets near it.
    scratch: (Hull, HullCutter, Vec<u32>),
}

impl Survey<'_> {
    /// `None` if the shape needs a slack, and has none.
    fn run(mut self, context: &mut Context) -> Result<Option<(Vec<CellState>, CellFacets)>> {
        let (shape, count) = (self.shape, self.background.cell_count());
        let size = |facet: u32| {
            let corners = &shape.set.corners(facet)[..shape.set.dimension];
            shape.plane(facet).map_or(0.0, |plane| size_of_part(corners, plane.unit))
        };
        self.found.unclaimed.assign((0..shape.faces.len() as u32).map(size))?;
        self.found.states.make_room(count)?;
        self.found.is_clear.make_room(count)?;
        for step in 0.. {
            let cell = self.found.states.len();
            if cell == count {
                break;
            }
            if step % POLL_EVERY == 0 {
                context.advance(cell as f64 / count as f64)?;
            }
            if !self.add_cell(cell, context)? {
                return Ok(None);
            }
            self.skip_along_row()?;
        }
        let Census { states, mut incidence, cramped, unclaimed, beyond, .. } = self.found;
        // Across a crack in the background, what lies beyond one cell lies in another.
        let mut missed =
            beyond.into_iter().filter(|(part, size)| unclaimed[part.facet as usize] > size / 2.0);
        missed.try_for_each(|(part, _)| incidence.skin.try_push(part))?;
        incidence.skin.sort_unstable();
        if !shape.is_patch() {
            let has_room = |cell: usize| {
                states[cell] != CellState::Outside && cramped.binary_search(&(cell as u32)).is_err()
            };
            find_owners_by_walls(shape, self.background, &mut incidence.skin, has_room, context)?;
        }
        Ok(Some((states, incidence)))
    }

    /// Finds the facets that may come within `margin` of a box.
    fn find_near(&mut self, bounds: Bounds, margin: f64) -> Result<()> {
        let near = &mut self.scratch.2;
        near.clear();
        self.shape.visit_near(bounds, margin, |facet| near.try_push(facet))
    }

    /// In a Cartesian grid, ever longer runs of the cells after a clear one take its state while they are clear too.
    fn skip_along_row(&mut self) -> Result<()> {
        let Some(planes) = self.background.planes() else { return Ok(()) };
        let (width, mut length) = (planes.shape()[0], 2);
        loop {
            let last = self.found.states.len() - 1;
            length = width.min(2 * length).min(width - 1 - last % width);
            if length == 0 || !self.found.is_clear[last] {
                return Ok(());
            }
            let bounds = [planes.bounds_of_cell(last)[0], planes.bounds_of_cell(last + length)[1]];
            self.find_near(bounds, 2.0 * self.shape.reach + self.margin(bounds))?;
            if !self.scratch.2.is_empty() {
                return Ok(());
            }
            self.found.states.resize(last + 1 + length, self.found.states[last]);
            self.found.is_clear.resize(last + 1 + length, true);
        }
    }

    /// The distance within which a facet may touch what lies in a box.
    fn margin(&self, bounds: Bounds) -> f64 {
        8.0 * FLUSH_WITHIN * (self.shape.noise + noise_of(bounds)).max()
    }

    /// False if the shape needs a slack, and has none.
    fn add_cell(&mut self, cell: usize, context: &mut Context) -> Result<bool> {
        let (shape, background, bounds) = (self.shape, self.background, self.background.bounds_of_cell(cell));
        if background.check_cell(cell).is_err() {
            return self.push(CellState::Outside, false);
        }
        if !overlap(&bounds, &shape.bounds, self.margin(bounds) + 2.0 * shape.reach) {
            return self.push(CellState::Outside, true);
        }
        let is_outer =
            background.walls_of(cell).any(|wall| matches!(background.cells_at(wall), [Some(_), None]));
        let margin = self.margin(bounds) + if is_outer { 2.0 * shape.reach } else { 0.0 };
        self.find_near(bounds, margin)?;
        let ((hull, _, near), found) = (&mut self.scratch, &self.found);
        let is_loaded = !near.is_empty();
        if is_loaded {
            hull.load(background, cell, context)?;
            near.retain(|&facet| !hull.misses(&shape.set.corners(facet), margin));
            near.sort_unstable();
        }
        if near.is_empty() {
            if let Some(other) =
                background.neighbors_of(cell).find(|&other| found.is_clear.get(other) == Some(&true))
            {
                return self.push(found.states[other], true);
            }
            if !is_loaded {
                hull.load(background, cell, context)?;
            }
        }
        if shape.slack == 0.0 && near.iter().any(|&facet| needs_slack(shape, hull, facet)) {
            return Ok(false);
        }
        let is_clear = near.is_empty();
        let is_deep = self.claim_skin(cell, is_outer, context)?;
        let state = self.find_state(cell, is_deep, context)?;
        self.push(state, is_clear)
    }

    fn push(&mut self, state: CellState, is_clear: bool) -> Result<bool> {
        self.found.is_clear.try_push(is_clear)?;
        self.found.states.try_push(state).map(|()| true)
    }

    /// Gives the cell its parts of the skin, unless all are slivers. Tells whether some part is deep within it.
    fn claim_skin(&mut self, cell: usize, is_outer: bool, context: &mut Context) -> Result<bool> {
        let (shape, (hull, cutter, near), found) = (self.shape, &mut self.scratch, &mut self.found);
        let (anchor, noise) = (shape.anchor_in(hull.bounds), shape.noise * (1.0 + shape.slack));
        let (first, deep) =
            (found.incidence.skin.len(), ROOMY_FROM * (shape.noise + noise_of(hull.bounds)).max());
        let (mut has_wide, mut is_deep) = (false, false);
        for (index, &member) in
            near.iter().filter(|&&member| shape.faces[member as usize].is_some()).enumerate()
        {
            context.poll_at(index)?;
            let Some(facet) = SolidFacet::of(shape, member, anchor) else { continue };
            let (mut size, own) = (0.0, SkinPart::new(cell, member));
            cutter.trimmer.parts_in(hull, &facet, Custody::Behind, context, |part, times| {
                size += if times > 0 { size_of_part(part, facet.plane.unit) } else { 0.0 };
                has_wide = has_wide || is_wide(part, noise);
                is_deep = is_deep || (is_wide(part, noise) && depth_in(hull, anchor, part) > deep);
                Ok(())
            })?;
            if size > 0.0 {
                found.incidence.skin.try_push(own)?;
                found.unclaimed[member as usize] -= std::mem::take(&mut size);
            }
            if is_outer {
                parts_beyond_boundary(
                    shape,
                    (self.background, hull),
                    &facet,
                    &mut cutter.trimmer,
                    |part, normal| {
                        size += if is_wide(part, noise) { size_of_part(part, normal) } else { 0.0 };
                        Ok(())
                    },
                )?;
                if size > 0.0 {
                    found.beyond.try_push((SkinPart { spread: Spread::BeyondBoundary, ..own }, size))?;
                }
            }
        }
        if !has_wide {
            found.incidence.skin.truncate(first);
        }
        Ok(is_deep)
    }

    /// Records the cell if it is cut.
    fn find_state(&mut self, cell: usize, is_deep: bool, context: &mut Context) -> Result<CellState> {
        let (shape, (hull, cutter, near), found) = (self.shape, &mut self.scratch, &mut self.found);
        let (anchor, mut is_crossed) = (shape.anchor_in(hull.bounds), is_deep);
        for &member in near.iter().filter(|&&member| shape.faces[member as usize].is_some()) {
            let Some(facet) = (!is_crossed).then(|| SolidFacet::of(shape, member, anchor)).flatten() else {
                continue;
            };
            cutter.trimmer.parts_in(hull, &facet, Custody::Within, context, |part, _| {
                is_crossed = is_crossed || is_wide(part, shape.noise);
                Ok(())
            })?;
        }
        near.retain(|&member| member < shape.closing_count);
        let mut fraction = (shape.closing_count == 0).then_some(0.0);
        if fraction.is_some() && !is_crossed {
            return Ok(CellState::Outside);
        }
        if fraction.is_none() && !is_deep {
            match cutter.measure(shape, hull, near, context) {
                // Only contacts and rounding pass through it.
                Ok(Occupancy { fraction, swept })
                    if !is_crossed
                        && (fraction - fraction.round()).abs()
                            <= CONTACT_WITHIN * swept + CONTACT_WITHIN * f64::EPSILON =>
                {
                    return Ok(CellState::of_whole_cell(fraction));
                }
                Ok(filling) => {
                    fraction = Some(filling.fraction.clamp(0.0, 1.0));
                    if filling.swept >= NEGLIGIBLE * filling.fraction {
                        found.cramped.try_push(cell as u32)?;
                    }
                }
                // The cell alone fails, when its rule is asked for.
                Err(error) if error.status() == Status::OpenSurface => {}
                Err(error) => return Err(error),
            }
        }
        append(&mut found.incidence.members, near)?;
        let end = found.incidence.members.len();
        found.incidence.records.try_push(CutRecord { cell: cell as u32, end, section: 0.0, fraction })?;
        Ok(CellState::Cut)
    }
}

/// Whether a facet lies in the plane of a wall to within rounding, but not exactly.
fn needs_slack(shape: &ShapeFacets, hull: &Hull, facet: u32) -> bool {
    SolidFacet::of(shape, facet, Vector::zeros()).is_some_and(|facet| {
        let reach = FLUSH_WITHIN * shape.noise_across(&facet.plane);
        hull.wall_facets().any(|(corners, plane, _)| {
            facet.lies_along(&corners, plane, reach)
                && plane.sides(&facet.corners.map(|corner| corner.map(Dd::from))) != [false; 2]
        })
    })
}

/// No more than the distance from the middle of a part to the cell's boundary.
fn depth_in(hull: &Hull, anchor: Vector, part: &[Point]) -> f64 {
    let middle = anchor + middle_of(part);
    hull.flanks.iter().map(|flank| flank.plane.distance(middle.into()).abs()).fold(f64::INFINITY, lesser)
}
