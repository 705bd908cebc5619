//! Turns a closed surface outward, by the cheapest means that settles it.
//!
//! Most cells are one patch that is star-shaped, which the sums for their mass prove on the way. Others are searched
//! for crossings, and if mending is allowed, a crossing is then measured as a fold.

use super::Solid;
use super::mass::Mass;
use crate::base::memory::Grow;
use crate::geometry::closing::surface::FaceTriangles;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::orienting::orientation::Orientation;
use crate::geometry::orienting::scene::{ClosedSurface, OrientationFault, Tolerances};
use crate::geometry::orienting::signs::Signs;
use crate::geometry::polygons::polygon::Shape;
use crate::geometry::primitives::vector::Vector;
use crate::geometry::search::casting::LineCaster;
use crate::{Context, Result};

/// A larger planar face whose sides cross is not mended: its fan overlaps itself so often that measuring takes seconds.
const MOST_CORNERS_OF_CROSSED_FACE: usize = 2048;

impl Solid {
    /// Turns the triangles outward, and finds their mass. Faces touch within `rounding`. A repair gives the uncertainty
    /// beyond that, and gets the local volume that folds put in doubt; otherwise a fold is refused.
    pub(super) fn orient(
        &mut self,
        polyhedron: &Polyhedron,
        rounding: Vector,
        repair: Option<Vector>,
        context: &mut Context,
    ) -> Result<f64> {
        self.covered.clear();
        (self.is_star, self.is_folded, self.assumed_cavities) = (false, false, 0);
        let crossed = self.surface.crossed;
        let is_scribble = |cut: &FaceTriangles| {
            matches!(cut.shape, Shape::Crossed(_)) && cut.triangles.len() > MOST_CORNERS_OF_CROSSED_FACE
        };
        if let Some(sides) = crossed
            && (repair.is_none() || self.surface.faces.iter().any(is_scribble))
        {
            return self.refuse_crossed_sides(polyhedron, sides);
        }
        let rounding = self.rough.local_noise(rounding).add_scalar(8.0 * f64::EPSILON);
        // Each of two faces has this margin.
        let touching =
            rounding + repair.map_or(Vector::zeros(), |coarse| self.rough.local_noise(coarse) / 2.0);
        let mut tolerances = Tolerances { rounding, touching, uncertainty: Vector::zeros() };
        let twisted = self.tie_faces()?;
        // A single patch takes its sign from its volume.
        let mut is_inward = None;
        if twisted.is_none() && self.signs.free_groups() == 1 {
            let turned = |face: usize| self.signs.group(face as u32).1;
            self.face_signs
                .assign((0..self.loops.faces.len()).map(|face| if turned(face) { -1 } else { 1 }))?;
            self.surface.turn(|face| self.face_signs[face]);
            self.is_star = self.weigh(touching.max())?;
            is_inward = Some(self.mass.volume < 0.0);
            self.mass.volume = self.mass.volume.abs();
            self.ground(is_inward);
            if self.is_star {
                if is_inward == Some(true) {
                    self.surface.turn(|_| -1);
                }
                return Ok(0.0);
            }
            self.surface.turn(|face| self.face_signs[face]);
        } else {
            tolerances.uncertainty = self.rough.local_noise(self.coarseness());
        }
        let mut fault = match crossed {
            Some(_) => Some(OrientationFault::Crossing(0, None)),
            None => self.find_fault(tolerances, twisted, is_inward, context)?,
        };
        let mut folds = 0.0;
        if fault.is_some() && repair.is_some() && twisted.is_none() {
            self.tie_faces()?;
            self.ground(is_inward);
            if let (Some(doubt), _) = self.judge(tolerances, false, Orientation::solve_with_folds, context)? {
                (folds, fault, self.is_folded) = (doubt, None, true);
            }
        }
        if let Some(fault) = fault {
            return self.refuse_orientation(polyhedron, fault);
        }
        self.surface.turn(|face| self.signs.sign(face as u32));
        if is_inward.is_none() {
            let is_covered = |&face: &u32| self.signs.sign(face) != 0 && self.orientation.is_covered(face);
            (0..self.signs.ground()).filter(is_covered).try_for_each(|face| self.covered.try_push(face))?;
            self.assumed_cavities = self.orientation.assumed_cavities;
            self.weigh(touching.max())?;
        }
        Ok(folds)
    }

    /// Completes the signs, unless the surface crosses itself.
    ///
    /// A face whose fan overlaps itself is first judged by triangles between its own corners. If it is strongly
    /// warped, those lie far from the fan and may cross faces that the fan does not, so the fans get a second try.
    fn find_fault(
        &mut self,
        tolerances: Tolerances,
        twisted: Option<OrientationFault>,
        is_inward: Option<bool>,
        context: &mut Context,
    ) -> Result<Option<OrientationFault>> {
        let (mut fault, unfolded) = self.judge(tolerances, true, Orientation::solve, context)?;
        if fault.is_some() && unfolded {
            self.tie_faces()?;
            self.ground(is_inward);
            fault = self.judge(tolerances, false, Orientation::solve, context)?.0;
        }
        Ok(fault.or(twisted))
    }

    /// Gathers the triangles and solves for their signs. Also tells whether any fan was unfolded.
    fn judge<T>(
        &mut self,
        tolerances: Tolerances,
        unfold: bool,
        solve: fn(&mut Orientation, &ClosedSurface, &mut LineCaster, &mut Signs, &mut Context) -> Result<T>,
        context: &mut Context,
    ) -> Result<(T, bool)> {
        let Self { isa, loops, surface, edges, local, orientation, interior, signs, .. } = self;
        let unfolded =
            orientation.gather(loops, surface, local, tolerances.touching.max(), unfold, context)?;
        let closed = ClosedSurface { isa: *isa, loops, surface, edges, local, tolerances };
        Ok((solve(orientation, &closed, &mut interior.caster, signs, context)?, unfolded))
    }

    /// Finds the mass, and tells whether the surface is star-shaped, which proves it sound.
    pub(super) fn weigh(&mut self, tolerance: f64) -> Result<bool> {
        let scratch = &mut self.interior.caster.packs;
        let (mass, is_star) =
            Mass::of(self.isa, &self.surface, &self.local, self.rough.lengths, tolerance, scratch)?;
        self.mass = mass;
        Ok(is_star)
    }

    /// Starts the signs from the edges that have two faces. Returns a face that cannot agree with its neighbours.
    pub(super) fn tie_faces(&mut self) -> Result<Option<OrientationFault>> {
        self.signs.reset(self.loops.faces.len())?;
        let mut twisted = None;
        for (a, b) in self.edges.hinges() {
            if !self.signs.relate(a.face, b.face, a.from == b.from) {
                twisted = Some(OrientationFault::Crossing(a.face, None));
            }
        }
        Ok(twisted)
    }

    /// Gives a surface of one patch its sign, if that is known.
    fn ground(&mut self, is_inward: Option<bool>) {
        if let Some(is_inward) = is_inward {
            self.signs.relate(self.signs.group(0).0, self.signs.ground(), is_inward);
        }
    }
}
