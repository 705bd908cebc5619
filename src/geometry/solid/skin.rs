//! The *skin* of a solid: its faces where it meets the outside.
//!
//! Faces within the uncertainty of each other make a pile, in which those that turn opposite ways cancel: two bodies
//! touch there, or a cavity is flush with a face. If some are left over, the outermost is skin. The two sides of a thin
//! sheet are a pile too, but the sheet is sound, so they stay.

use super::Solid;
use super::unfolding::{is_collapsed, unfold};
use crate::base::memory::{Grow, collect};
use crate::geometry::input::uncertainty::LOOSEST;
use crate::geometry::orienting::shells::Enclosed;
use crate::geometry::polygons::polygon::TOUCHING_WITHIN;
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, rounded};
use crate::geometry::primitives::vector::{Point, Vector, base_and_altitude, corners_of, extent};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::overlays::{Nearness, Overlay, Overlays, Shard};
use crate::geometry::search::tree::Items;
use crate::numerics::double_double::{Dd, power_of_two_under};
use crate::{Context, Result};

/// Faces that rounding alone has moved touch within this many rounding errors, once their vertices are welded.
pub const WELDED_TOUCHING: f64 = 4.0 * TOUCHING_WITHIN;

/// Outward triangles. Unless faces are in contact, they are the solid's own, with its fans unfolded.
///
/// In the plane they are edges, with their end twice and the region on their left. As many start at a point as end there.
#[derive(Clone, Debug, Default)]
pub struct Skin {
    /// The solid's points, and then the corners that contacts have made.
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, the position of its face in the input.
    pub faces: Vec<u32>,
    /// The pairs of the solid's walls, with its fans unfolded, that cancel each other somewhere.
    pub contacts: Vec<[u32; 2]>,
    /// The share of the volume that is in doubt: what mending put there, and what lies between faces in contact.
    pub mended: f64,
}

impl Skin {
    /// In the plane.
    pub fn length(&self) -> f64 {
        let ends = self.triangles.iter().map(|edge| corners_of(&self.points, *edge));
        ends.map(|[from, to, _]| (to - from).norm()).sum()
    }

    pub fn area(&self) -> f64 {
        let corners = self.triangles.iter().map(|triangle| triangle.map(|id| self.points[id as usize]));
        let areas = corners.map(|own| rounded(doubled_area(&own))).filter(|doubled| doubled.amax() > 0.0);
        areas
            .fold(Dd::ZERO, |sum, doubled| (sum + Dd::from(direction_and_length(doubled).1)).normalized())
            .rounded()
            / 2.0
    }
}

/// The skin, while it is being found. Lengths are multiplied by `scale`, which makes the solid's size about 1.
struct Peeling<'a> {
    overlays: Overlays<'a>,
    scale: f64,
    /// For each triangle, its shell.
    shells: Vec<u32>,
    /// For each shell, with the uncertainty as the reach.
    enclosed: Vec<Enclosed>,
}

impl Solid {
    /// Only rounding counts as contact if the uncertainty would put more in doubt than the option `mend` allows.
    pub fn skin(&mut self, context: &mut Context) -> Result<Skin> {
        if let Some(skin) = self.repaired_skin.take() {
            return Ok(Skin { mended: self.mended, ..skin });
        }
        let mut skin = self.skin_within(self.uncertainty(), context)?;
        skin.mended = self.mended + (skin.mended - self.in_contact).max(0.0);
        if skin.mended > context.options.mend.max(self.mended) {
            skin = Skin { mended: self.mended, ..self.skin_within(self.noise * WELDED_TOUCHING, context)? };
        }
        Ok(skin)
    }

    /// The skin for this `reach` of contacts. Its share in doubt is theirs alone.
    pub(super) fn skin_within(&mut self, reach: Vector, context: &mut Context) -> Result<Skin> {
        // A fold that only noise has made is no part of the area, whatever may be mended.
        let mut triangles = unfold(self, context.options.mend.max(LOOSEST), context)?.triangles;
        triangles.truncate(self.walls().len());
        let (mut skin, rounding) = (Skin::default(), self.noise * WELDED_TOUCHING);
        skin.points.assign(self.points().iter().copied())?;
        let has_contacts = self.united_shells.is_some() || self.orientation.has_contacts;
        let may_touch = !self.is_star && (has_contacts || reach != rounding);
        let (scale, mut points) = (power_of_two_under(extent(self.bounds).max()).recip(), Vec::new());
        points.assign(self.points().iter().map(|point| point.map(|x| x * scale)))?;

        let effort = &mut Effort::new(triangles.len(), context);
        let items = Items { points: &points, triangles: if may_touch { &triangles } else { &[] } };
        let overlays =
            Overlays::find(items, Nearness { rounding: rounding * scale, reach: reach * scale }, effort)?;
        let (peeling, mut shards, mut between) = (self.peeling(overlays, scale, reach)?, Vec::new(), 0.0);
        for (index, &triangle) in triangles.iter().enumerate().filter(|(_, own)| !is_collapsed(**own)) {
            peeling.overlays.divide(index as u32, &mut shards, effort)?;
            let (face, count) = (self.face_of_wall(index) as u32, shards.len());
            for place in (0..count).rev() {
                effort.spend(1 + shards[place].covers.len())?;
                if !self.is_skin(&peeling, &shards[place])? {
                    let nearest = peeling.nearest_opposite(&shards[place]);
                    nearest.iter().try_for_each(|cover| skin.contacts.try_push([cover.under, cover.over]))?;
                    between += peeling.volume_beside(&shards.swap_remove(place));
                }
            }
            if shards.len() == count {
                skin.triangles.try_push(triangle)?;
            } else {
                shards.iter().try_for_each(|shard| add_shard(&mut skin, shard, scale, rounding))?;
            }
            skin.faces.try_resize(skin.triangles.len(), face)?;
        }
        skin.mended = between / (self.volume() * scale * scale * scale);
        Ok(skin)
    }

    fn peeling<'a>(&self, overlays: Overlays<'a>, scale: f64, reach: Vector) -> Result<Peeling<'a>> {
        let shell_of = |wall: usize| match (&self.united_shells, self.surface.face_of(wall)) {
            (Some(shells), face) => shells[face as usize],
            (None, face) => self.orientation.shell_of(face),
        };
        let (shells, mut enclosed) =
            (collect((0..overlays.items.triangles.len()).map(shell_of))?, Vec::new());
        enclosed.refill(self.loops.faces.len() + 1, Enclosed::default())?;
        for (triangle, &shell) in shells.iter().enumerate() {
            enclosed[shell as usize].add_triangle(overlays.items.corners(triangle), reach * scale);
        }
        Ok(Peeling { overlays, scale, shells, enclosed })
    }

    fn is_skin(&mut self, peeling: &Peeling, shard: &Shard) -> Result<bool> {
        let (overlays, center) = (&peeling.overlays, shard.measure().1);
        let (mut surplus, mut is_outermost) = (1, true);
        for cover in &shard.covers {
            let is_opposite = peeling.is_opposite(cover);
            let is_level = overlays.height(cover.over, center).abs() <= overlays.rounding_across(cover.over);
            surplus += if is_opposite { -1 } else { 1 };
            is_outermost &= is_opposite || if is_level { cover.under < cover.over } else { !cover.is_behind };
        }
        let Some(nearest) = peeling.nearest_opposite(shard).filter(|_| is_outermost && surplus == 0) else {
            return Ok(is_outermost && surplus > 0);
        };
        if !(nearest.is_behind && peeling.may_bound_sheet(nearest)) {
            return Ok(false);
        }
        // Back to back are also the faces of a body that overlaps itself.
        let middle =
            center - overlays.normals[nearest.over as usize] * (overlays.height(nearest.over, center) / 2.0);
        self.contains((middle / peeling.scale).into())
    }
}

impl Peeling<'_> {
    fn is_opposite(&self, cover: &Overlay) -> bool {
        self.overlays.normals[cover.under as usize].dot(&self.overlays.normals[cover.over as usize]) < 0.0
    }

    fn nearest_opposite(&self, shard: &Shard) -> Option<Overlay> {
        let center = shard.measure().1;
        let distance = |cover: &Overlay| self.overlays.height(cover.over, center).abs();
        shard
            .covers
            .iter()
            .copied()
            .filter(|cover| self.is_opposite(cover))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Whether two faces belong to one shell, or to a body and a cavity that leaves only a foil of it.
    fn may_bound_sheet(&self, cover: Overlay) -> bool {
        let [own, other] = [cover.under, cover.over].map(|triangle| self.shells[triangle as usize] as usize);
        let (a, b) = (self.enclosed[own], self.enclosed[other]);
        own == other || (a.volume + b.volume).abs() < a.film.max(b.film)
    }

    /// A cancelled shard's half of the volume between it and the nearest opposite face, beyond rounding.
    fn volume_beside(&self, shard: &Shard) -> f64 {
        let Some(cover) = self.nearest_opposite(shard) else { return 0.0 };
        let (area, center) = shard.measure();
        let distance = self.overlays.height(cover.over, center).abs();
        if distance > self.overlays.rounding_across(cover.over) { area * distance / 2.0 } else { 0.0 }
    }
}

/// Appends the fan of a shard, without the slivers that rounding leaves between two contacts.
fn add_shard(skin: &mut Skin, shard: &Shard, scale: f64, rounding: Vector) -> Result<()> {
    let first = skin.points.len() as u32;
    shard.corners.iter().try_for_each(|corner| skin.points.try_push((corner / scale).into()))?;
    for next in 2..shard.corners.len() {
        let altitude = base_and_altitude(&[0, next - 1, next].map(|place| shard.corners[place])).1;
        if altitude.norm_squared() > altitude.abs().dot(&rounding) * scale / 4.0 {
            skin.triangles.try_push([0, next - 1, next].map(|place| first + place as u32))?;
        }
    }
    Ok(())
}
