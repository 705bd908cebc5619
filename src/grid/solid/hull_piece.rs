//! A side's part of any cell: the shape's facets within the cell, and a cap where each flank of the cell is on that side.
//!
//! The two are found apart, and close up to within rounding, with T-junctions.

use super::facets::ShapeFacets;
use super::hull::{Custody, Flank, Hull, SolidFacet, Trimmer};
use super::patch::{middle_of, size_of_part};
use super::piece::Piece;
use super::sealing::seal;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::cutting::Half;
use crate::geometry::cutting::blades::FacetPlane;
use crate::geometry::cutting::polygons::{cancel_opposite, sides_of};
use crate::geometry::cutting::trapezoids::{Spot, Windings};
use crate::geometry::primitives::vector::{Point, Vector, corners_of, extent, noise_of, normal_of};
use crate::{Context, Result, Side};

/// Sections give their corners to within so many rounding errors of the cell's size.
const GRAIN: f64 = 4.0;

/// A piece is open if its vector area is over this share of the square of its size.
const OPEN_FROM: f64 = 1e-11;

/// The gaps are sealed in a piece that has less than this share of its box, or whose box is under so many grains thick.
const SPARSE_UNDER: f64 = 0.005;
const FLAT_UNDER: f64 = 1e4;

/// Rounding has not made a tile that has this share of the largest one's area.
const CLEAR_FROM: f64 = 1e-4;

/// How much of a cell is inside.
pub struct Occupancy {
    pub fraction: f64,
    /// The share of the cell that the piece's boundary sweeps as it moves by one rounding error.
    pub swept: f64,
}

#[derive(Default)]
pub struct HullCutter {
    pub trimmer: Trimmer,
    /// For each point of the hull, how often the shape winds around it, if a flank that nothing touches has told.
    windings: Vec<Option<i32>>,
    /// The members that may touch the present flank, and its outline.
    touching: Vec<u32>,
    edges: Vec<[u32; 2]>,
    piece: Piece,
}

/// How often a side counts where the shape has this winding number.
fn times_on(side: Side, winding: i32) -> i32 {
    if side == Side::Inside { winding } else { 1 - winding }
}

impl HullCutter {
    /// Makes `piece` the side's part of a cell in space. The `members` are the closing facets that may touch the cell.
    pub fn cut(
        &mut self,
        shape: &ShapeFacets,
        hull: &Hull,
        members: &[u32],
        side: Side,
        piece: &mut Piece,
        context: &mut Context,
    ) -> Result<()> {
        let (anchor, sign) = (shape.anchor_in(hull.bounds), times_on(side, 1) - times_on(side, 0));
        piece.restart(anchor);
        for (index, &member) in members.iter().enumerate() {
            context.poll_at(index)?;
            let Some(facet) = SolidFacet::of(shape, member, anchor) else { continue };
            let facet = SolidFacet { slack: 0.0, ..facet };
            self.trimmer.parts_in(hull, &facet, Custody::Within, context, |part, times| {
                piece.add_fan(part, sign * times)
            })?;
        }
        self.windings.refill(hull.set.points.len(), None)?;
        let mut sides = extent(hull.bounds).inf(&extent(shape.bounds));
        for flank in &hull.flanks {
            context.poll()?;
            let margin = 8.0 * (shape.noise + noise_of(flank.bounds)).max();
            let mut touching =
                members.iter().filter(|&&member| flank.may_touch(&shape.set.corners(member), margin));
            self.touching.clear();
            touching.try_for_each(|&member| self.touching.try_push(member))?;
            let is_clear = self.touching.is_empty();
            let points = || hull.facets_of(flank).flat_map(|facet| hull.set.facets[facet as usize]);
            let known = is_clear.then(|| points().find_map(|point| self.windings[point as usize])).flatten();
            let winding = match known {
                None => self.add_cap(shape, hull, flank, side, piece, context)?,
                known => known,
            };
            let Some(winding) = winding else {
                // A cap has the rounding errors of its whole flank, however small the shape is.
                sides = sides.sup(&extent(flank.bounds));
                continue;
            };
            points().filter(|_| is_clear).for_each(|point| self.windings[point as usize] = Some(winding));
            for facet in hull.facets_of(flank) {
                let corners = hull.set.corners(facet).map(|corner| (Vector::from(corner) - anchor).into());
                piece.add_fan(&corners, times_on(side, winding))?;
            }
        }
        finish(piece, sides)
    }

    /// Adds the cap on a flank, unless the shape winds equally often around all of it. It then returns that number.
    fn add_cap(
        &mut self,
        shape: &ShapeFacets,
        hull: &Hull,
        flank: &Flank,
        side: Side,
        piece: &mut Piece,
        context: &mut Context,
    ) -> Result<Option<i32>> {
        let section = &mut self.trimmer.section;
        section.start(&flank.plane, 3, flank.bounds, piece.anchor);
        self.edges.clear();
        for facet in hull.facets_of(flank) {
            sides_of(&hull.set.facets[facet as usize]).try_for_each(|edge| self.edges.try_push(edge))?;
        }
        cancel_opposite(&mut self.edges);
        for edge in &self.edges {
            section.add_side(0, edge.map(|end| hull.set.points[end as usize]))?;
        }
        let corners = self.edges.iter().map(|edge| hull.set.points[edge[0] as usize]);
        let is_local = hull.is_convex || self.edges.len() == 3;
        if is_local {
            section
                .add_local_section(self.touching.iter().map(|&member| shape.set.corners(member)), corners)?;
        } else {
            section.add_sections(&shape.set, shape.closing_count, &[(0.0, Half::Below)])?;
        }
        section.trapezoids.overlay(context)?;
        let sizes = section.tiles().map(|tile| (size_of_part(tile.corners(), flank.plane.unit), tile));
        let Some((most, largest)) = sizes.clone().max_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(None) };
        // Without folds and contacts the winding numbers are 0 and 1, so two clear tiles that differ tell which is which.
        let is_plain =
            !shape.has_folds && self.touching.iter().all(|&member| shape.faces[member as usize].is_some());
        let mut steps =
            sizes.filter(|own| own.0 > CLEAR_FROM * most).map(|own| largest.windings[1] - own.1.windings[1]);
        let winding = match steps.find(|&step| step != 0) {
            _ if !is_local => largest.windings[1],
            Some(step) if is_plain => i32::from(step > 0),
            _ => section.winding_at(&shape.set, shape.closing_count, middle_of(largest.corners()))?,
        };
        if section.trapezoids.iter().all(|(windings, _)| windings[1] == largest.windings[1]) {
            return Ok(Some(winding));
        }
        for tile in section.tiles() {
            let own = tile.windings[1] - largest.windings[1] + winding;
            piece.add_fan(tile.corners(), tile.windings[0] * times_on(side, own))?;
        }
        Ok(None)
    }

    /// In the plane, the side's part of a cell: an anchor, and trapezoids of offsets from it.
    pub fn cut_polygon(
        &mut self,
        shape: &ShapeFacets,
        hull: &Hull,
        side: Side,
        context: &mut Context,
    ) -> Result<(Vector, impl Iterator<Item = [Spot; 4]> + Clone + use<'_>)> {
        let (section, anchor) = (&mut self.trimmer.section, shape.anchor_in(hull.bounds));
        let ends = |corners: [Point; 3]| [corners[0], corners[1]];
        section.start(&FacetPlane::across(Vector::z(), [0.0; 3]), 3, hull.bounds, anchor);
        (0..hull.set.facets.len() as u32)
            .try_for_each(|edge| section.add_side(0, ends(hull.set.corners(edge))))?;
        section
            .strip()
            .search(&shape.set, shape.closing_count, 0.0, |edge| section.add_side(1, ends(edge)))?;
        section.trapezoids.overlay(context)?;
        let is_wanted = move |[cell, shape, ..]: Windings| cell > 0 && times_on(side, shape) > 0;
        Ok((anchor, section.trapezoids.iter().filter(move |own| is_wanted(own.0)).map(|own| own.1)))
    }

    pub fn measure(
        &mut self,
        shape: &ShapeFacets,
        hull: &Hull,
        members: &[u32],
        context: &mut Context,
    ) -> Result<Occupancy> {
        let sides = extent(hull.bounds);
        if hull.set.dimension == 2 {
            let (mut area, mut swept) = (0.0, 0.0);
            for [a, b, c, d] in self.cut_polygon(shape, hull, Side::Inside, context)?.1 {
                let (width, height) = (b[0] - a[0] + c[0] - d[0], d[1] - a[1]);
                let across = width + (d[0] - a[0]).abs() + (c[0] - b[0]).abs();
                area += width * height / 2.0;
                swept += 2.0 * height * shape.noise.x + across * shape.noise.y;
            }
            return Ok(Occupancy { fraction: area / hull.volume, swept: swept / hull.volume });
        }
        let mut piece = std::mem::take(&mut self.piece);
        let outcome = self.cut(shape, hull, members, Side::Inside, &mut piece, context);
        self.piece = piece;
        let (piece, fill) = (&self.piece, sides.iter().fold(hull.volume, |rest, side| rest / side));
        let swept = || piece.swept_over(shape.noise.sup(&piece.grain), sides) / fill;
        outcome.map(|()| Occupancy { fraction: piece.volume_over(sides) / fill, swept: swept() })
    }
}

/// Checks that a piece closes up. Its caps were found in a region with these `sides`.
fn finish(piece: &mut Piece, sides: Vector) -> Result<()> {
    piece.finish();
    if piece.triangles.is_empty() {
        return Ok(());
    }
    let reach = piece.bounds.iter().fold(sides, |most, &corner| most.sup(&Vector::from(corner).abs()));
    piece.grain = reach * (GRAIN * f64::EPSILON);
    let area = |&triangle: &[u32; 3]| {
        normal_of(&corners_of(&piece.points, triangle).map(|corner| corner / reach.max()))
    };
    if piece.triangles.iter().map(area).sum::<Vector>().amax() > OPEN_FROM {
        fail!(OpenSurface, "the surface does not close up where it leaves the cell");
    }
    let sides = extent(piece.bounds);
    let is_flat = sides.component_div(&piece.grain).min() < FLAT_UNDER;
    if !is_flat && piece.volume_over(sides) >= SPARSE_UNDER { Ok(()) } else { seal(piece) }
}
