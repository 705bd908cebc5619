//! The messages for surfaces that are open or cross themselves, in the caller's numbering.

use super::Solid;
use crate::base::error::fail;
use crate::geometry::closing::edges::FaceSide;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::input::uncertainty::LOOSEST;
use crate::geometry::orienting::scene::OrientationFault;
use crate::geometry::primitives::vector::{Vector, extent};
use crate::{Error, Result, Status};

/// For a defect that would put this `share` in doubt, which is over the option `mend`.
pub fn advice_to_mend(share: f64, mend: f64) -> String {
    // A number of two digits that is above the share.
    let unit = 10f64.powf(share.log10().floor() - 1.0);
    let enough = (((share / unit * 1.001).floor() + 1.0) * unit).min(1.0);
    format!(
        "mending puts {share:.1e} of the volume in doubt, and mend is {mend:e}: set mend to {enough:.1e} to accept that"
    )
}

/// A refusal under the even-odd rule, with the option that may accept the same faces.
pub fn with_advice_to_unite(refusal: Error) -> Error {
    match refusal.status() {
        Status::SelfIntersection => refusal.advised("for bodies that overlap, set fill to union"),
        Status::OpenSurface => refusal.advised("to have small holes capped, set fill to union"),
        _ => refusal,
    }
}

impl Solid {
    /// The caller's number of a face of the loops.
    fn number_of(&self, polyhedron: &Polyhedron, face: u32) -> u64 {
        polyhedron.face_number(self.loops.faces[face as usize].position as usize)
    }

    pub(super) fn refuse_open<T>(&self, polyhedron: &Polyhedron) -> Result<T> {
        let Some(side) = self.edges.open().next() else {
            fail!(Internal, "a closed surface was taken as open")
        };
        let number = |side: FaceSide| self.number_of(polyhedron, side.face);
        let name = |side: FaceSide, id: u32| self.loops.name_in(polyhedron, number(side), id);
        let point = |id: u32| Vector::from(self.loops.points[id as usize]);
        let ends = [side.from, side.to];
        let others = self.edges.open().flat_map(|other| [(other, other.from), (other, other.to)]);
        let nearest = others
            .filter(|(_, id)| !ends.contains(id))
            .flat_map(|(other, id)| ends.map(|end| ((point(end) - point(id)).norm(), end, other, id)))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|&(gap, ..)| gap < LOOSEST * extent(self.bounds).max());
        let hint = nearest.map_or(String::new(), |(gap, end, other, id)| {
            let (end, copy) = (name(side, end), name(other, id));
            format!(
                "; vertices {end} and {copy} are {gap:.1e} apart: if they are one point, merge such copies"
            )
        });
        let (face, count, [from, to]) =
            (number(side), self.edges.open().count(), ends.map(|id| name(side, id)));
        fail!(
            OpenSurface,
            "the surface is open: no face continues face {face} across the edge from vertex {from} to \
             vertex {to} ({count} open edges in all){hint}"
        )
    }

    pub(super) fn refuse_orientation<T>(
        &self,
        polyhedron: &Polyhedron,
        fault: OrientationFault,
    ) -> Result<T> {
        let number = |face: u32| self.number_of(polyhedron, face);
        let (face, other) = match fault {
            OrientationFault::Crossing(face, other) => (number(face), other.map(number)),
            OrientationFault::Undecided(face) => fail!(
                SelfIntersection,
                "it cannot be told which side of face {} is inside: other faces cross it or lie too near",
                number(face)
            ),
        };
        match other {
            Some(other) if other == face => fail!(SelfIntersection, "face {face} passes through itself"),
            Some(other) => {
                fail!(SelfIntersection, "the surface crosses itself where face {face} meets face {other}")
            }
            None => fail!(SelfIntersection, "the surface crosses itself: face {face} can turn neither way"),
        }
    }

    /// For a planar face whose sides cross, given by its position in the input and the ends of those sides.
    pub(super) fn refuse_crossed_sides<T>(
        &self,
        polyhedron: &Polyhedron,
        (position, ends): (u32, [u32; 4]),
    ) -> Result<T> {
        let face = polyhedron.face_number(position as usize);
        let [a, b, c, d] = ends.map(|id| self.loops.name_in(polyhedron, face, id));
        fail!(
            SelfIntersection,
            "face {face} crosses itself, at its sides from vertex {a} to {b} and from {c} to {d}"
        )
    }
}
