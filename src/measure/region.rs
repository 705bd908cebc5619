//! The measure of a polygon in the plane, with or without holes.

use super::face::HINT;
use super::flat::{Flat, Shadow};
use super::traits::{Interior, Measure};
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::geometry::cutting::polygons::sides_of;
use crate::geometry::input::access::collect_loop;
use crate::geometry::polygons::polygon::Shape;
use crate::geometry::polygons::rings::Rings;
use crate::geometry::polygons::triangulation::Tangle;
use crate::geometry::primitives::vector::{Point, Vector, corners_of};
use crate::geometry::solid::refusals::{advice_to_mend, with_advice_to_unite};
use crate::geometry::solid::skin::Skin;
use crate::geometry::uniting::outline::outline;
use crate::{Context, Error, Fill, MAX_CORNERS, Points, Polyhedron, Result, Status};

/// The last polygon, with the scratch memory to load the next.
#[derive(Default)]
pub struct Region {
    /// Those of the last edges that were loaded, or of their union.
    rings: Rings,
    /// If it is a union: its boundary, and the signs of the given edges.
    united: Option<(Skin, Vec<i8>)>,
    /// It has the rings of three corners or more.
    flat: Flat,
    ring: Vec<Point>,
    area: f64,
}

impl Region {
    /// The region that edges stand for, under the option `fill`.
    pub fn load(&mut self, edges: &Polyhedron, context: &mut Context) -> Result<()> {
        self.united = None;
        let is_union = context.options.fill == Fill::Union;
        let outcome = self.rings.trace(edges).and_then(|()| {
            let is_one = self.rings.stops.len() == 1 && !self.rings.signs.contains(&0);
            if is_one || !is_union { self.cut_traced(context).map(|()| true) } else { Ok(false) }
        });
        self.settle(outcome, |region| collect(region.rings.edges()), context)
    }

    /// The region of rings, under the option `fill`. Each ring stops before its entry of `ring_ends`.
    pub fn load_rings(
        &mut self,
        vertices: Points<2>,
        ring_ends: impl ExactSizeIterator<Item = usize>,
        context: &mut Context,
    ) -> Result<()> {
        self.united = None;
        let outcome = match ring_ends.len() == 1 || context.options.fill != Fill::Union {
            true => self.cut(vertices, ring_ends, context).map(|()| true),
            false => self.read(vertices, ring_ends).map(|()| false),
        };
        let sides = |region: &Self| {
            let (mut sides, mut start) = (Vec::new(), 0);
            for &end in &region.flat.ring_ends {
                sides_of(&region.flat.corners[start..end]).try_for_each(|side| sides.try_push(side))?;
                start = end;
            }
            Ok(sides)
        };
        self.settle(outcome, sides, context)
    }

    /// Takes the `outcome` of the even-odd rule, which tells whether the region is loaded. Otherwise it forms the union
    /// of the `edges`, if that is asked for.
    fn settle(
        &mut self,
        outcome: Result<bool>,
        edges: impl FnOnce(&Self) -> Result<Vec<[Point; 2]>>,
        context: &mut Context,
    ) -> Result<()> {
        let refusal = match outcome {
            Ok(true) => return Ok(()),
            Err(error) if context.options.fill != Fill::Union => return Err(with_advice_to_unite(error)),
            Err(error)
                if !matches!(
                    error.status(),
                    Status::OpenSurface | Status::SelfIntersection | Status::NoVolume
                ) =>
            {
                return Err(error);
            }
            outcome => outcome.err(),
        };
        let (edges, mend) = (edges(self)?, context.options.mend);
        let skin = outline(&edges, context)?;
        if skin.triangles.is_empty() {
            return Err(refusal.unwrap_or_else(|| {
                Error::new(Status::NoVolume, "it has no area: its rings enclose nothing")
            }));
        }
        if skin.mended > mend {
            let refusal =
                refusal.unwrap_or_else(|| Error::new(Status::OpenSurface, "its edges do not close"));
            return Err(refusal.advised(advice_to_mend(skin.mended, mend)));
        }
        let offsets = collect((0..skin.triangles.len() + 1).map(|edge| 2 * edge as i64))?;
        let ends =
            collect((0..2 * skin.triangles.len()).map(|end| i64::from(skin.triangles[end / 2][end % 2])))?;
        self.rings.trace(&Polyhedron::new(&skin.points, &offsets, &ends))?;
        self.cut_traced(context)?;
        let mut signs = collect(edges.iter().map(|_| 0))?;
        for (&edge, &face) in skin.triangles.iter().zip(&skin.faces).rev() {
            let ([from, to, _], [start, end]) =
                (corners_of(&skin.points, edge), edges[face as usize].map(Vector::from));
            signs[face as usize] = if (to - from).dot(&(end - start)) > 0.0 { 1 } else { -1 };
        }
        self.united = Some((skin, signs));
        Ok(())
    }

    fn cut_traced(&mut self, context: &mut Context) -> Result<()> {
        let rings = std::mem::take(&mut self.rings);
        let outcome = self.cut((&rings.corners).into(), rings.stops.iter().copied(), context);
        self.rings = rings;
        outcome
    }

    /// Becomes the region inside an odd number of rings.
    fn cut(
        &mut self,
        vertices: Points<2>,
        ring_ends: impl Iterator<Item = usize>,
        context: &mut Context,
    ) -> Result<()> {
        context.poll()?;
        self.read(vertices, ring_ends)?;
        let shape = self.flat.cut(context)?;
        if let Some(tangle) = self.flat.outline.tangle() {
            return self.refuse(tangle);
        }
        self.area = if shape == Shape::Planar { self.flat.weigh(false)? } else { 0.0 };
        if self.area == 0.0 {
            let count = vertices.len();
            fail!(NoVolume, "the polygon of {count} vertices has no area: it is no wider than rounding");
        }
        Ok(())
    }

    /// Finds the signs of the rings that [`Self::load`] has traced.
    pub fn orient(&mut self, context: &mut Context) -> Result<()> {
        let Self { rings, flat, area, united: None, .. } = self else { return Ok(()) };
        rings.orient(*area, |point| context.poll().and_then(|()| flat.shadow()?.contains(point)))
    }

    /// After [`Self::orient`], for each edge: 1 if the region lies to its left, -1 if to its right, and 0 if it does not count.
    pub fn signs(&self) -> &[i8] {
        self.united.as_ref().map_or(&self.rings.signs, |(_, signs)| signs)
    }

    /// The share of the area that forming a union put in doubt.
    pub fn mended(&self) -> f64 {
        self.united.as_ref().map_or(0.0, |(skin, _)| skin.mended)
    }

    /// After [`Self::load`]: where it meets the outside.
    pub fn skin(&self, context: &mut Context) -> Result<Skin> {
        let Some((skin, _)) = &self.united else { return outline(&collect(self.rings.edges())?, context) };
        let (points, faces) = (collect(skin.points.iter().copied())?, collect(skin.faces.iter().copied())?);
        Ok(Skin {
            points,
            triangles: collect(skin.triangles.iter().copied())?,
            faces,
            mended: skin.mended,
            ..Skin::default()
        })
    }

    pub fn corners(&self) -> &[Point] {
        &self.flat.corners
    }

    pub fn measure(&mut self) -> &mut dyn Measure {
        &mut self.flat
    }

    /// The same region as a polytope, with its edges.
    pub fn shadow(&mut self) -> Result<&mut Shadow> {
        self.flat.shadow()
    }

    pub fn area(&self) -> f64 {
        self.area
    }

    fn read(&mut self, vertices: Points<2>, ring_ends: impl Iterator<Item = usize>) -> Result<()> {
        if vertices.len() > MAX_CORNERS {
            fail!(TooLarge, "the polygon has {} vertices; the limit is {MAX_CORNERS}", vertices.len());
        }
        self.flat.corners.clear();
        self.flat.ring_ends.clear();
        let mut start = 0;
        for end in ring_ends {
            let lifted = (start..end).map(|index| match vertices.get(index) {
                [x, y] if x.is_finite() && y.is_finite() => Ok([x + 0.0, y + 0.0, 0.0]),
                [x, y] => fail!(NotFinite, "the polygon's vertex ({x}, {y}) is not finite"),
            });
            collect_loop(lifted, &mut self.ring)?;
            if self.ring.len() >= 3 {
                self.flat.corners.make_room(self.ring.len())?;
                self.flat.corners.extend(&self.ring);
                self.flat.ring_ends.try_push(self.flat.corners.len())?;
            }
            start = end;
        }
        Ok(())
    }

    #[cold]
    fn refuse<T>(&self, tangle: Tangle) -> Result<T> {
        let side = |from: usize| {
            let ring = self.flat.ring_ends.partition_point(|&end| end <= from);
            let first = ring.checked_sub(1).map_or(0, |before| self.flat.ring_ends[before]);
            let to = if from + 1 < self.flat.ring_ends[ring] { from + 1 } else { first };
            let [a, b] =
                [from, to].map(|corner| (self.flat.corners[corner][0], self.flat.corners[corner][1]));
            format!("from {a:?} to {b:?}")
        };
        match tangle {
            Tangle::Crossing([i, j]) => {
                fail!(
                    SelfIntersection,
                    "the polygon crosses itself, at its sides {} and {}",
                    side(i),
                    side(j)
                )
            }
            Tangle::Overlap([i, _]) => {
                let hint = if self.flat.ring_ends.len() == 1 {
                    HINT
                } else {
                    "rings may not overlap in part, or repeat"
                };
                fail!(
                    SelfIntersection,
                    "the polygon goes twice or backward around the region beside its side {}; {hint}",
                    side(i)
                )
            }
        }
    }
}
