//! Tetrahedra that fill a region, from a binary space partition of its box.
//!
//! The box is cut along the planes of the boundary triangles, until no triangle passes through any piece. Each piece is
//! then convex, and wholly inside or outside, which one point decides. See Fuchs, Kedem and Naylor, "On visible surface
//! generation by a priori tree structures", SIGGRAPH 1980.
//!
//! The triangles only say where to cut, so it does not matter which way they turn, or whether they cancel. The
//! tetrahedra miss the region by a few rounding errors along its boundary.

use std::ops::Range;

use nalgebra::Matrix3;

use super::traits::Interior;
use crate::base::memory::Grow;
use crate::geometry::cutting::blades::ThickPlane;
use crate::geometry::cutting::convex::{Clipper, ConvexCorner, box_corners};
use crate::geometry::cutting::polygons::Polygons;
use crate::geometry::cutting::{Blade, Half};
use crate::geometry::primitives::simplex::{Simplex, doubled_area, rounded};
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, noise_of};
use crate::geometry::search::exact::winding_number;
use crate::numerics::GOLDEN_STEP;
use crate::{Context, Result};

/// What a few cuts in a row add to the rounding error of a local point.
const CUT_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// In the thinnest pieces, points move this far from the sides. The moments change by about its square.
const LEAST_DEPTH: f64 = 5e-13;

/// A piece with more fragments than this is cut where they divide most evenly, as judged by this many of them.
const SAMPLE: usize = 32;

/// The partition is given up when its pieces have held this many cuts, corners and fragments for each triangle, and for
/// [`SPARE_TRIANGLES`] more. Only a tangle of long triangles needs so many.
const MOST_WORK: usize = 1000;
const SPARE_TRIANGLES: usize = 200;

/// Fragments and corners between two calls of the progress callback.
const POLL_WORK: usize = 1 << 14;

/// A tetrahedron of a convex piece, in local coordinates.
pub struct PieceTetrahedron {
    pub corners: [Point; 4],
    pub volume: f64,
    /// The places in [`Cover::piece_planes`] of the planes around its piece.
    planes: Range<usize>,
}

/// Convex parts of the boundary, each with the place of its triangle's plane.
type Fragments = Polygons<Vector, usize>;

/// A piece that is still to be cut.
struct WaitingPiece {
    first_corner: usize,
    first_fragment: usize,
    /// The number of cuts that made its parent, and the last one, with the piece above it.
    last_cut: Option<(usize, ThickPlane)>,
}

/// Scratch memory for the partition, and its result.
#[derive(Default)]
pub struct Cover {
    /// Neighbours in the list are near in space.
    pub tetrahedra: Vec<PieceTetrahedron>,
    /// The volume of those in pieces that are too thin for the region's own inside test. That test widens the rounding
    /// of a point to a local box, which in a sheared frame can be far thicker than a part that has room for nodes.
    pub unseen_volume: f64,
    piece_planes: Vec<ThickPlane>,
    triangles: Vec<[Point; 3]>,
    /// How many more winding numbers may be counted, each in a pass over all triangles.
    windings_left: usize,
    /// The plane and the area of each triangle.
    planes: Vec<(ThickPlane, f64)>,
    /// The map of one rounding error along each of the caller's axes to local coordinates.
    noise: Matrix3<f64>,
    /// A stack of the pieces that are still to be cut, and stacks of their parts.
    waiting: Vec<WaitingPiece>,
    waiting_corners: Vec<ConvexCorner>,
    waiting_fragments: Fragments,
    /// The piece at hand, which is above each of its `cuts`.
    cuts: Vec<ThickPlane>,
    corners: Vec<ConvexCorner>,
    fragments: Fragments,
    clipper: Clipper,
}

impl Cover {
    /// Fills `tetrahedra`. Returns false if the boundary is too tangled to finish in time proportional to its size.
    pub fn build(&mut self, region: &mut dyn Interior, context: &mut Context) -> Result<bool> {
        self.start(region, context)?;
        let (most_work, mut work, mut next_poll) = (MOST_WORK * (self.planes.len() + SPARE_TRIANGLES), 0, 0);
        while self.take_piece()? {
            work += self.cuts.len() + self.corners.len() + self.fragments.len();
            if work > most_work {
                return Ok(false);
            }
            if work >= next_poll {
                context.poll()?;
                next_poll = work + POLL_WORK;
            }
            if self.fragments.is_empty() {
                self.fill_if_inside(region, context)?;
            } else {
                self.cut()?;
            }
        }
        Ok(true)
    }

    /// Moves a point of a tetrahedron off the nearest side of its piece, but not beyond the middle. Returns it
    /// with its distance from all sides, which is at most that from the region's boundary.
    ///
    /// In a piece of thickness t, a share d / t of the points lies within d of a side. Moving those to d = √(ε t)
    /// changes the moments by no more than rounding does.
    pub fn move_inward(&self, tetrahedron: &PieceTetrahedron, point: Point) -> (Point, f64) {
        let (planes, mut point) = (&self.piece_planes[tetrahedron.planes.clone()], Vector::from(point));
        let nearest = |point: &Vector| {
            let heights = planes.iter().map(|plane| (plane.height(point), plane.normal));
            heights.fold((f64::INFINITY, Vector::zeros()), |a, b| if b.0 < a.0 { b } else { a })
        };
        let (depth, inward) = nearest(&point);
        if depth * depth >= 2.0 * f64::EPSILON {
            return (point.into(), depth);
        }
        let facing = planes.iter().filter(|plane| plane.normal.dot(&inward) < 0.0);
        let room = facing
            .map(|plane| plane.height(&point) / -plane.normal.dot(&inward))
            .fold(f64::INFINITY, f64::min);
        let wanted = (f64::EPSILON * (room + depth).min(2.0)).sqrt().max(LEAST_DEPTH);
        point += inward * (wanted - depth).min((room - depth) / 2.0).max(0.0);
        (point.into(), nearest(&point).0)
    }

    /// Whether a point is surely inside the piece of a tetrahedron, and so inside the region.
    pub fn holds(&self, tetrahedron: &PieceTetrahedron, point: Point) -> bool {
        self.piece_planes[tetrahedron.planes.clone()].iter().all(|plane| is_well_under(plane, &point.into()))
    }

    /// Makes the box, with all triangles, the only piece.
    fn start(&mut self, region: &dyn Interior, context: &mut Context) -> Result<()> {
        let (boundary, frame) = (region.boundary(), region.frame());
        self.noise = frame.matrix * Matrix3::from_diagonal(&noise_of(region.bounds()));
        self.tetrahedra.clear();
        self.piece_planes.clear();
        self.triangles.clear();
        (self.unseen_volume, self.windings_left) = (0.0, MOST_WORK);
        self.planes.clear();
        self.cuts.clear();
        self.waiting_fragments.truncate(0);
        let mut bounds = [[-1.0; 3], [1.0; 3]];
        for (index, triangle) in boundary.triangles().iter().enumerate() {
            if index % POLL_WORK == 0 {
                context.poll()?;
            }
            let corners = triangle.map(|point| frame.to_local_exactly(boundary.points[point as usize]));
            let normal = rounded(doubled_area(&corners));
            let area = normal.norm();
            self.triangles.try_push(corners)?;
            if area > CUT_ROUNDING * CUT_ROUNDING {
                bounds = bounds_of(bounds.into_iter().chain(corners));
                self.waiting_fragments.push(self.planes.len(), corners.map(Vector::from).into_iter())?;
                self.planes.try_push((self.plane(normal / area, corners[0].into()), area))?;
            }
        }
        self.waiting_corners.assign(box_corners(bounds).into_iter())?;
        self.waiting.assign([WaitingPiece { first_corner: 0, first_fragment: 0, last_cut: None }].into_iter())
    }

    /// With the slack of the input's rounding, one cut serves all triangles of a face that was meant to be planar.
    fn plane(&self, normal: Vector, through: Vector) -> ThickPlane {
        ThickPlane { normal, through, slack: CUT_ROUNDING + 0.5 * self.noise.tr_mul(&normal).abs().sum() }
    }

    /// Makes the top of the stack the piece at hand, unless the stack is empty.
    fn take_piece(&mut self) -> Result<bool> {
        let Some(WaitingPiece { first_corner, first_fragment, last_cut }) = self.waiting.pop() else {
            return Ok(false);
        };
        if let Some((earlier, plane)) = last_cut {
            self.cuts.truncate(earlier);
            self.cuts.try_push(plane)?;
        }
        self.corners.assign(self.waiting_corners.drain(first_corner..))?;
        self.fragments.truncate(0);
        for index in first_fragment..self.waiting_fragments.len() {
            let (triangle, corners) = self.waiting_fragments.get(index);
            self.fragments.push(triangle, corners.iter().copied())?;
        }
        self.waiting_fragments.truncate(first_fragment);
        Ok(true)
    }

    /// Puts the parts of the piece on the stack. Fragments in the plane of the cut are done with.
    fn cut(&mut self) -> Result<()> {
        let (plane, own) = self.choose_plane();
        for side in [Half::Above, Half::Below] {
            let mut heights = self.corners.iter().map(|corner| side.sign() * plane.height(&corner.at));
            // A piece that is flat within the slack is kept whole, on one side.
            let is_whole = heights.clone().all(|height| height >= 0.0);
            if !is_whole && heights.all(|height| height <= 0.0) {
                continue;
            }
            self.waiting.try_push(WaitingPiece {
                first_corner: self.waiting_corners.len(),
                first_fragment: self.waiting_fragments.len(),
                last_cut: Some((self.cuts.len(), ThickPlane { normal: plane.normal * side.sign(), ..plane })),
            })?;
            for (triangle, corners) in self.fragments.iter().filter(|fragment| Some(fragment.0) != own) {
                self.waiting_fragments.push_part(triangle, corners, &plane, side)?;
            }
            if is_whole {
                self.waiting_corners.make_room(self.corners.len())?;
                self.waiting_corners.extend_from_slice(&self.corners);
                break;
            }
            self.clipper.clip(&self.corners, &plane, side, &mut self.waiting_corners)?;
        }
        Ok(())
    }

    /// The plane to cut along, and the triangle that it is of, if any.
    fn choose_plane(&self) -> (ThickPlane, Option<usize>) {
        let list = &self.fragments;
        let of = |(triangle, _): (usize, _)| (self.planes[triangle].0, Some(triangle));
        // Large triangles have the truest planes, and these often hold the slivers too.
        let area = |triangle: usize| self.planes[triangle].1;
        let largest = of(list.iter().max_by(|a, b| area(a.0).total_cmp(&area(b.0))).unwrap_or(list.get(0)));
        if list.len() <= SAMPLE {
            return largest;
        }
        // On a convex surface each triangle's plane has all others on one side, so try planes across it as well.
        let step = |index: usize| (index as f64 * GOLDEN_STEP).fract();
        let sample: [_; SAMPLE] = std::array::from_fn(|k| list.get((step(k) * list.len() as f64) as usize));
        let across = |axis: usize| {
            let mut corners = sample.map(|(_, corners)| corners[1]);
            let median = *corners.select_nth_unstable_by(SAMPLE / 2, |a, b| a[axis].total_cmp(&b[axis])).1;
            (self.plane(Vector::ith(axis, 1.0), median), None)
        };
        let cost = |(plane, triangle): &(ThickPlane, Option<usize>)| {
            let sides = sample.map(|(_, corners)| plane.sides(corners));
            let [below, above] = [0, 1].map(|side| sides.iter().filter(|sides| sides[side]).count());
            // Only a triangle's plane is sure to make progress.
            let may_stall = triangle.is_none() && above.max(below) == SAMPLE;
            if may_stall { usize::MAX } else { above * above + below * below }
        };
        let choices = [largest, of(sample[1]), of(sample[2]), across(0), across(1), across(2)];
        choices.into_iter().min_by_key(cost).unwrap_or(largest)
    }

    fn fill_if_inside(&mut self, region: &mut dyn Interior, context: &mut Context) -> Result<()> {
        let (start, tetrahedra) = (self.tetrahedra.len(), &mut self.tetrahedra);
        let planes = self.piece_planes.len()..self.piece_planes.len() + self.cuts.len();
        let (origin, mut moment, mut volume) = (self.corners[0].at, Vector::zeros(), 0.0);
        self.clipper.tetrahedra(&self.corners, |corners| {
            let Simplex { signed_volume, is_flat, .. } = Simplex::measure(3, &corners);
            if is_flat || signed_volume <= 0.0 {
                return Ok(());
            }
            moment +=
                corners.iter().map(|&corner| Vector::from(corner) - origin).sum::<Vector>() * signed_volume;
            volume += signed_volume;
            tetrahedra.try_push(PieceTetrahedron { corners, volume: signed_volume, planes: planes.clone() })
        })?;
        if volume == 0.0 {
            return Ok(());
        }
        let centroid = origin + moment / (4.0 * volume);
        if !region.contains(region.frame().to_global(centroid.into()))? {
            let is_thin = self.cuts.iter().any(|plane| plane.height(&centroid) < 2.0 * region.standoff());
            let has_room = self.cuts.iter().all(|plane| is_well_under(plane, &centroid));
            let is_in_doubt = is_thin && has_room && self.windings_left > 0;
            if is_in_doubt {
                self.windings_left -= 1;
                context.poll()?;
            }
            if !is_in_doubt || winding_number(self.triangles.iter().copied(), centroid.into()) != Some(1) {
                self.tetrahedra.truncate(start);
                return Ok(());
            }
            self.unseen_volume += volume;
        }
        self.piece_planes.make_room(self.cuts.len())?;
        self.piece_planes.extend_from_slice(&self.cuts);
        Ok(())
    }
}

/// Whether the plane is farther under a point than any triangle that was taken to lie in it, even after rounding.
fn is_well_under(plane: &ThickPlane, point: &Vector) -> bool {
    plane.height(point) > 4.0 * plane.slack
}
