//! Convex polyhedra in which three edges meet at every corner, and their cuts by planes.
//!
//! A cut keeps the corners on one side, and puts a new one on each edge that leaves them. That gives a closed surface
//! for any choice of sides, so rounding cannot break it. See Powell and Abel, "An exact general remeshing scheme applied
//! to physically conservative voxelization", J. Comput. Phys. 297 (2015).

use super::blades::ThickPlane;
use super::{Blade, Half};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Point, Vector};

/// A corner. Its three edges have the numbers from three times its own place on.
#[derive(Clone, Copy, Debug)]
pub struct ConvexCorner {
    pub at: Vector,
    /// For each edge, the number that it has at its other end.
    twins: [usize; 3],
}

/// The edge that follows `edge` around a face, anticlockwise from outside.
fn next_edge(corners: &[ConvexCorner], edge: usize) -> usize {
    let twin = corners[edge / 3].twins[edge % 3];
    twin - twin % 3 + (twin + 1) % 3
}

pub fn box_corners(bounds: Bounds) -> [ConvexCorner; 8] {
    // Neighbours are mirror images, so they list their axes in opposite orders.
    let order = |corner: usize| if corner.count_ones().is_multiple_of(2) { [0, 1, 2] } else { [0, 2, 1] };
    std::array::from_fn(|corner| ConvexCorner {
        at: Vector::from_fn(|axis, _| bounds[corner >> axis & 1][axis]),
        twins: order(corner).map(|axis| 3 * (corner ^ 1 << axis) + order(corner ^ 1 << axis)[axis]),
    })
}

/// Scratch memory for work on a polyhedron.
#[derive(Default)]
pub struct Clipper {
    /// For each corner, its place in the part, if it is kept.
    places: Vec<Option<usize>>,
    is_visited: Vec<bool>,
}

impl Clipper {
    /// Appends to `out` the part on one side of a plane.
    pub fn clip(
        &mut self,
        corners: &[ConvexCorner],
        plane: &ThickPlane,
        side: Half,
        out: &mut Vec<ConvexCorner>,
    ) -> Result<()> {
        let start = out.len();
        out.make_room(4 * corners.len())?;
        self.places.assign(corners.iter().map(|corner| {
            (side.sign() * plane.height(&corner.at) > 0.0).then(|| {
                out.push(*corner);
                out.len() - start - 1
            })
        }))?;
        let kept = out.len() - start;
        for (corner, place) in corners.iter().zip(&self.places) {
            let Some(place) = place else { continue };
            for (slot, twin) in corner.twins.into_iter().enumerate() {
                if let Some(other) = self.places[twin / 3] {
                    out[start + place].twins[slot] = 3 * other + twin % 3;
                } else {
                    out[start + place].twins[slot] = 3 * (out.len() - start);
                    let (own, lost) = (&corner.at, &corners[twin / 3].at);
                    let at = if side == Half::Below {
                        plane.crossing(own, lost)
                    } else {
                        plane.crossing(lost, own)
                    };
                    out.push(ConvexCorner { at, twins: [3 * place + slot, 0, 0] });
                }
            }
        }
        // Each face that was cut runs from one new corner to another, and a new edge closes it.
        let part = &mut out[start..];
        for from in kept..part.len() {
            let mut edge = next_edge(part, 3 * from);
            while edge < 3 * kept {
                edge = next_edge(part, edge);
            }
            (part[edge / 3].twins[1], part[from].twins[2]) = (3 * from + 2, edge);
        }
        Ok(())
    }

    /// Calls `visit` with the tetrahedra between the first corner and the faces that do not touch it.
    pub fn tetrahedra(
        &mut self,
        corners: &[ConvexCorner],
        mut visit: impl FnMut([Point; 4]) -> Result<()>,
    ) -> Result<()> {
        self.is_visited.refill(3 * corners.len(), false)?;
        for first in 0..3 * corners.len() {
            let mut edge = first;
            while !std::mem::replace(&mut self.is_visited[edge], true) {
                let next = next_edge(corners, edge);
                if first >= 3 && edge != first && next != first {
                    visit([0, first, edge, next].map(|edge| corners[edge / 3].at.into()))?;
                }
                edge = next;
            }
        }
        Ok(())
    }
}
