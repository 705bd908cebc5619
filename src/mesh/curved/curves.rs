//! Finds the sides that the caller's Bézier curves replace.

use super::access::checked_curve;
use super::arrays::OwnedCurvedArrays;
use super::cell::BezierCell;
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::geometry::curved::bezier::Bezier;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::mesh::lists::sides_of;
use crate::mesh::tolerance::Vertices;
use crate::{Context, MAX_CORNERS, Mesh, Points, Result};

/// Sides are sorted along this direction, which no mesh favours.
const DIRECTION: Vector = Vector::new(0.829, 0.559, 0.0);

/// Rational Bézier curves in the plane. Each replaces the side that has its two end points, in either direction.
///
/// Curve `c` has the control points `points[offsets[c]..offsets[c + 1]]`, from 2 to 11, each as x, y and a positive weight.
/// A circular arc of the angle a has three: its ends with the weight 1, and between them the point where its end tangents
/// meet, with the weight cos(a / 2).
#[derive(Clone, Copy, Debug)]
pub struct Curves<'a> {
    offsets: &'a [i64],
    points: Points<'a>,
}

impl<'a> Curves<'a> {
    /// The offsets start where those of the polygon or the mesh do.
    pub fn new(offsets: &'a [i64], points: impl Into<Points<'a>>) -> Self {
        Self { offsets, points: points.into() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.offsets.len() < 2 && self.points.is_empty()
    }

    /// For each of the `sides` between `vertices`, the rows of its curve, from its first end to its second. Of sides with
    /// the same ends, a curve replaces all if it `is_shared`, and otherwise the first that is still straight.
    fn assign(
        &self,
        sides: &[[Point; 2]],
        vertices: &Vertices,
        is_shared: bool,
        context: &mut Context,
    ) -> Result<Vec<Vec<Point>>> {
        let key = |[a, b]: [Vector; 2]| a.dot(&DIRECTION) / 2.0 + b.dot(&DIRECTION) / 2.0;
        let mut sorted = collect(sides.iter().map(|side| key(side.map(Vector::from))).enumerate())?;
        sorted.retain(|(_, key)| key.is_finite());
        sorted.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        let (mut found, base, count) =
            (collect(sides.iter().map(|_| Vec::new()))?, context.number(0), self.points.len());
        let last = self.offsets.last().unwrap_or(&base);
        if self.offsets.first().unwrap_or(&base) != &base
            || *last != base + count as i64
            || !self.offsets.is_sorted()
        {
            fail!(
                BadIndex,
                "the offsets of the curves must rise from {base} to {}, for {count} points",
                base + count as i64
            );
        }
        for (number, span) in (base..).zip(self.offsets.windows(2)) {
            context.poll_at(number as usize)?;
            let rows = ((span[0] - base) as usize..(span[1] - base) as usize).map(|row| self.points.get(row));
            let curve = checked_curve(rows.clone()).map_err(|error| error.placed("curve", number))?;
            let ends @ [start, end] = curve.ends().map(|end| end.push(0.0));
            let length = curve.control_points().map(|point| (point - start.xy()).norm()).fold(0.0, f64::max);
            let gap = |side: usize, turn: usize| {
                (0..2)
                    .map(|own| (Vector::from(sides[side][own ^ turn]) - ends[own]).norm())
                    .fold(0.0, f64::max)
            };
            let reach = vertices.uncertainty() + 4.0 * f64::EPSILON * (start.amax() + end.amax());
            let near = sorted[sorted.partition_point(|own| own.1 < key(ends) - reach)..].iter();
            let near = near.take_while(|own| own.1 <= key(ends) + reach).map(|&(side, _)| {
                let turn = usize::from(gap(side, 1) < gap(side, 0));
                (side, turn, gap(side, turn))
            });
            let least = near.clone().map(|(.., gap)| gap).fold(f64::INFINITY, f64::min);
            let ([x, y, _], [u, v, _]) = (start.into(), end.into());
            if !vertices.closes(least, length) {
                fail!(
                    BadArgument,
                    "curve {number} goes from ({x}, {y}) to ({u}, {v}), but no side has these two ends"
                );
            }
            let mut is_used = false;
            for (side, turn, _) in near.filter(|&(.., gap)| gap == least) {
                let own: &mut Vec<Point> = &mut found[side];
                if own.is_empty() && (is_shared || !is_used) {
                    own.assign(rows.clone())?;
                    if turn == 1 {
                        own.reverse();
                    }
                    for (row, corner) in [0, own.len() - 1].into_iter().zip(sides[side]) {
                        own[row][..2].copy_from_slice(&corner[..2]);
                    }
                    is_used = true;
                }
            }
            if !is_used {
                fail!(
                    BadArgument,
                    "curve {number} and an earlier one both replace the side from ({x}, {y}) to ({u}, {v})"
                );
            }
        }
        Ok(found)
    }

    /// The arrays that give a flat mesh in the plane these curves.
    pub(crate) fn of_mesh(&self, mesh: &Mesh, context: &mut Context) -> Result<OwnedCurvedArrays> {
        if mesh.dimension() != 2 || mesh.is_curved() {
            fail!(
                BadArgument,
                "curves need a mesh of polygons in the plane, which has no order and no curves yet"
            );
        }
        // A bad face will fail only its own cells.
        let side =
            |face: usize| mesh.faces.segment(mesh.faces.face_number(face)).unwrap_or([[f64::NAN; 3]; 2]);
        let (sides, points) = (collect((0..mesh.face_count()).map(side))?, mesh.faces.vertices.to_vec()?);
        let found =
            self.assign(&sides, &Vertices::given(&points, context.options.uncertainty), true, context)?;
        for cell in 0..mesh.cell_count() {
            let is_curved = |face: &i64| {
                found.get(face.wrapping_sub(context.number(0)) as usize).is_some_and(|rows| rows.len() > 2)
            };
            if let Ok([first, second]) = mesh.faces_of_cell(cell)
                && first == second
                && is_curved(first)
            {
                let cell = context.number(cell);
                fail!(
                    BadArgument,
                    "both sides of cell {cell} have the ends of one curve: put a vertex on one of them"
                );
            }
        }
        let mut arrays = OwnedCurvedArrays::default();
        arrays.face_curve_offsets.try_push(0)?;
        for rows in found {
            rows.into_iter().try_for_each(|row| arrays.face_curve_points.try_push(row))?;
            arrays.face_curve_offsets.try_push(arrays.face_curve_points.len() as i64)?;
        }
        Ok(arrays)
    }

    /// The region inside an odd number of rings, with these curves. Each ring stops before its entry of `ring_ends`.
    pub(crate) fn of_rings(
        &self,
        vertices: Points<2>,
        ring_ends: impl Iterator<Item = usize>,
        context: &mut Context,
    ) -> Result<BezierCell> {
        if !(1..=MAX_CORNERS).contains(&vertices.len()) {
            fail!(
                BadArgument,
                "the polygon has {} vertices; it must have from 1 to {MAX_CORNERS}",
                vertices.len()
            );
        }
        let (points, mut sides, mut start) = (vertices.in_space().to_vec()?, Vec::new(), 0);
        if let Some([x, y, _]) = points.iter().find(|point| !point.iter().all(|x| x.is_finite())) {
            fail!(NotFinite, "the polygon's vertex ({x}, {y}) is not finite");
        }
        for end in ring_ends {
            sides_of(&points[std::mem::replace(&mut start, end)..end])
                .try_for_each(|side| sides.try_push(side))?;
        }
        let (found, mut cell) = (
            self.assign(&sides, &Vertices::given(&points, context.options.uncertainty), false, context)?,
            BezierCell::default(),
        );
        cell.sides.assign(found.into_iter().zip(sides).map(|(rows, ends)| match rows.len() {
            0..=2 => Bezier::segment(ends),
            _ => Bezier::new(rows.into_iter().map(Vector::from)),
        }))?;
        cell.weigh(context).map(|_| cell)
    }
}
