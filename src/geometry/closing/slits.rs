//! Closes slits: narrow gaps along edges, as where the nodes of a fault lie a little off the edge of an unsplit face.
//!
//! A slit is zipped from its tips, the sharpest first. Two open edges that leave a vertex in nearly one direction get a
//! triangle, a *cap*, whose third side is then open in their place (the idea of Barequet and Sharir, "Filling gaps in
//! the boundary of a polyhedron", 1995, with a greedy choice). The caps depend only on the points, so that the cells on
//! both sides of a slit agree. A missing face has blunt ends or is wide, and is left open.

use super::edges::{Edges, FaceSide};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::input::loops::Loops;
use crate::geometry::primitives::vector::{Point, Vector, base_and_altitude, corners_of};
use crate::geometry::search::effort::Effort;
use crate::space::frame::Frame;

/// The most width of a cap over its length: in the caller's coordinates, and in a frame that makes the solid round,
/// where the faces of a thin solid are no slivers. The faulted cells of the Reek grid reach 0.008 and 0.033.
const WIDEST: f64 = 0.05;
const WIDEST_IN_FRAME: f64 = 0.15;

/// An edge of the input runs along a slit, not across it, if the cap on it is no wider than this share of its
/// length. The Reek grid reaches 0.032, and the short side of a thin face has 1.
const STEEPEST_EDGE: f64 = 0.5;

/// More open edges at one vertex are not the tips of slits. The limit keeps the search for pairs linear.
const MOST_AT_VERTEX: usize = 32;

#[derive(Clone, Copy)]
struct OpenEdge {
    side: FaceSide,
    /// Whether it is a side of a face, rather than of a cap.
    is_given: bool,
    is_capped: bool,
}

/// Adds caps to the loops that close the slits among the open edges, and tells whether that leaves none open.
///
/// It also gives the volume in doubt: each cap's area times its width, since another way to close the slit could bulge
/// that far. `frame` makes the solid round. A gap no wider than `uncertainty` is a slit whatever its shape.
pub fn cap_slits(
    loops: &mut Loops,
    frame: &Frame,
    uncertainty: f64,
    edges: &Edges,
    effort: &mut Effort,
) -> Result<(bool, f64)> {
    let (mut open, mut ends, mut tips, mut caps) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    edges.open().try_for_each(|side| open.try_push(OpenEdge { side, is_given: true, is_capped: false }))?;
    let mut doubt = 0.0;
    loop {
        cancel_twins(&mut open);
        effort.spend(16 * open.len())?;
        ends.clear();
        ends.make_room(2 * open.len())?;
        for (index, OpenEdge { side, .. }) in open.iter().enumerate() {
            ends.extend([(side.from, side.to, index), (side.to, side.from, index)]);
        }
        ends.sort_unstable();
        tips.clear();
        for star in ends.chunk_by(|a, b| a.0 == b.0).filter(|star| star.len() <= MOST_AT_VERTEX) {
            for (place, &(tip, p, first)) in star.iter().enumerate() {
                for &(_, q, second) in &star[..place] {
                    if let Some(measures) = measure_cap(&loops.points, frame, uncertainty, &open, [tip, p, q])
                    {
                        tips.try_push((measures, [tip, p, q], [first, second]))?;
                    }
                }
            }
        }
        if tips.is_empty() {
            caps.into_iter().try_for_each(|(cap, face)| loops.add_cap(cap, face))?;
            return Ok((open.is_empty(), doubt));
        }
        tips.sort_unstable_by(|a, b| a.0.0.total_cmp(&b.0.0));
        for &((_, bulge), cap @ [_, p, q], pair) in &tips {
            if pair.iter().all(|&edge| !open[edge].is_capped) {
                pair.iter().for_each(|&edge| open[edge].is_capped = true);
                let face = open[pair[0]].side.face;
                open.try_push(OpenEdge {
                    side: FaceSide::new(p, q, face),
                    is_given: false,
                    is_capped: false,
                })?;
                caps.try_push((cap, face))?;
                doubt += bulge;
            }
        }
    }
}

/// Leaves the edges that are still open, sorted by their keys.
fn cancel_twins(open: &mut Vec<OpenEdge>) {
    open.retain(|edge| !edge.is_capped);
    open.sort_unstable_by_key(|edge| edge.side.key());
    for twins in open.chunk_by_mut(|a, b| a.side.key() == b.side.key()) {
        let kept = twins.len() % 2;
        twins[kept..].iter_mut().for_each(|edge| edge.is_capped = true);
    }
    open.retain(|edge| !edge.is_capped);
}

/// If the triangle can be a cap: the angle at its first corner, and its area times its width.
fn measure_cap(
    points: &[Point],
    frame: &Frame,
    uncertainty: f64,
    open: &[OpenEdge],
    cap: [u32; 3],
) -> Option<(f64, f64)> {
    let length_and_width = |corners: &[Vector; 3]| {
        let (base, altitude) = base_and_altitude(corners);
        (base.norm(), altitude.norm())
    };
    let given = corners_of(points, cap);
    let offsets = given.map(|corner| corner - given[0]);
    let size = offsets[1].amax().max(offsets[2].amax());
    let corners @ [_, p, q] = offsets.map(|offset| offset / size);
    let (length, width) = length_and_width(&corners);
    let (local_length, local_width) = length_and_width(&offsets.map(|offset| frame.matrix * offset));
    let runs_across = |k: usize| {
        let key = FaceSide::new(cap[k], cap[(k + 1) % 3], 0).key();
        width > STEEPEST_EDGE * (corners[k] - corners[(k + 1) % 3]).norm()
            && open.binary_search_by_key(&key, |edge| edge.side.key()).is_ok_and(|edge| open[edge].is_given)
    };
    let angle = p.cross(&q).norm().atan2(p.dot(&q));
    let is_narrow = width <= WIDEST * length && local_width <= WIDEST_IN_FRAME * local_length;
    let is_slit = width * size < uncertainty
        || (is_narrow && angle <= STEEPEST_EDGE.atan() && !(0..3).any(runs_across));
    is_slit.then_some((angle, length * width * width / 2.0 * size * size * size))
}
