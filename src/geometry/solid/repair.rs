//! The one repair of faces that the strict core has refused.
//!
//! The data have one *uncertainty*, which the caller gives or the coordinates show. Faces within it of each other are in
//! contact, and gaps no wider are closed. Beyond it, slits are capped and a shell may fold through itself. Each change is
//! measured as a volume in doubt, and the sum must be within the option `mend`. Only vertices of open edges move,
//! so a body that is sound as given keeps its shape however thin it is.

use super::Solid;
use super::refusals::{advice_to_mend, with_advice_to_unite};
use super::skin::WELDED_TOUCHING;
use crate::base::memory::Grow;
use crate::geometry::closing::slits::cap_slits;
use crate::geometry::closing::welding::Reach;
use crate::geometry::input::mistakes::likely_mistake;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::input::uncertainty::{self, LOOSEST};
use crate::geometry::polygons::polygon::{PLANAR_WITHIN, Rounding, Shape, TOUCHING_WITHIN};
use crate::geometry::primitives::vector::{Vector, corners_of, extent, normal_of};
use crate::geometry::search::effort::Effort;
use crate::{Context, Error, Result, Status};

/// Noise moves one face against another by up to this many times the median warp that it causes. Errors spread evenly
/// up to e give a quadrilateral a median warp of 0.2 e, and move two faces against each other by at most 3.5 e.
const NOISE_OVER_WARP: f64 = 32.0;

/// The most uncertainty in the frame in which the solid fills [-1, 1]^3. With more, all its faces would be in contact.
const MOST_IN_FRAME: f64 = 1.0 / 32.0;

impl Solid {
    /// How far apart, along each axis, points may be that were meant as one. Faces so near are in contact.
    pub fn uncertainty(&self) -> Vector {
        self.noise * WELDED_TOUCHING + self.coarseness()
    }

    /// The uncertainty beyond rounding. For a sound solid it is estimated only when it is first needed.
    pub(super) fn coarseness(&self) -> Vector {
        *self.coarseness.get_or_init(|| self.estimate_coarseness(0.0))
    }

    fn estimate_coarseness(&self, least: f64) -> Vector {
        let found = self
            .given_uncertainty
            .map_or_else(|| uncertainty::of_solid(&self.loops).sup(&Vector::repeat(least)), Vector::repeat);
        if found <= self.noise * TOUCHING_WITHIN {
            return Vector::zeros();
        }
        let found = found.inf(&Vector::repeat(extent(self.bounds).max()));
        found * (MOST_IN_FRAME / self.rough.local_noise(found).max()).min(1.0)
    }

    /// Makes a solid of the faces that were refused, or explains the refusal.
    #[cold]
    pub(super) fn repair(
        &mut self,
        polyhedron: &Polyhedron,
        refusal: Error,
        context: &mut Context,
    ) -> Result<()> {
        let (status, mend) = (refusal.status(), context.options.mend);
        if !is_about_the_faces(status) {
            return Err(refusal);
        }
        let is_curable =
            matches!(status, Status::OpenSurface | Status::SelfIntersection) || self.lacks_copies(&refusal);
        let outcome = if is_curable { self.rebuild(polyhedron, context) } else { Err(refusal.clone()) };
        match outcome {
            Ok(()) if self.loops.has_spared_copies && mend == 0.0 => {
                return Err(refusal.advised(
                    "faces are given twice, which fill union or any value of mend above 0 accepts",
                ));
            }
            Ok(()) if self.mended <= mend => return Ok(()),
            Err(ref other) if !is_about_the_faces(other.status()) && other.status() != Status::TooLarge => {
                return outcome;
            }
            _ => {}
        }
        Err(match (likely_mistake(polyhedron), outcome) {
            (Some(advice), _) => refusal.advised(advice),
            (None, Ok(())) if self.mended <= 1.0 => {
                let refusal = refusal.advised(advice_to_mend(self.mended, mend));
                if status == Status::SelfIntersection { with_advice_to_unite(refusal) } else { refusal }
            }
            // Gaps that can be closed are not the cause.
            (None, Err(other))
                if status == Status::OpenSurface && other.status() == Status::SelfIntersection =>
            {
                with_advice_to_unite(other)
            }
            _ => with_advice_to_unite(refusal),
        })
    }

    /// The steps of the strict core, with the uncertainty allowed for. Leaves the share in doubt in `mended`.
    fn rebuild(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<()> {
        let mut gaps = self.close(polyhedron, context);
        if gaps.as_ref().is_err_and(|error| self.lacks_copies(error)) {
            self.loops.spares_copies = true;
            gaps = self.close(polyhedron, context);
        }
        let (gaps, coarseness) = (gaps?, self.coarseness());
        let gap = self.finish_closing(polyhedron)?;
        let folds = self.orient(polyhedron, self.noise * WELDED_TOUCHING + gap, Some(coarseness), context)?;
        let seals = self.surface.settle_seals(&self.loops.points, self.welding().rounding)?;
        self.fit(polyhedron, gap)?;

        let is_coarse = coarseness.max() > 0.0;
        self.repaired_skin = is_coarse.then(|| self.skin_within(self.uncertainty(), context)).transpose()?;
        self.in_contact = self.repaired_skin.as_ref().map_or(0.0, |skin| skin.mended);
        self.mended = (gaps + seals) / self.volume() + folds / self.mass.volume + self.in_contact;
        // A change counts even if it is too small to be measured.
        let has_caps = self.loops.faces.last().is_some_and(|face| face.is_cap);
        if self.is_folded || has_caps || (is_coarse && !self.loops.has_spared_copies) {
            self.mended = self.mended.max(f64::EPSILON);
        }
        Ok(())
    }

    /// Whether the cause of a refusal may be that faces which were given twice have cancelled.
    fn lacks_copies(&self, refusal: &Error) -> bool {
        self.loops.has_met_copies && matches!(refusal.status(), Status::OpenSurface | Status::NoVolume)
    }

    /// Reads the loops, settles the uncertainty, welds and seals within it, and caps the slits that are left. Returns
    /// the volume that welds and caps put in doubt. Only a union may still be open.
    pub(super) fn close(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<f64> {
        self.loops.read(polyhedron, &mut self.table, context)?;
        self.cut(0.0, context)?;
        let noise = self.noise_of_faces(context)?;
        self.coarseness = self.estimate_coarseness(noise).into();
        let (strict, uncertainty) = (self.welding(), self.coarseness());
        self.weld(Reach { everywhere: true, ..strict }, context)?;
        // What rounding closes is sound, and its vertices stay where they are.
        if self.is_open() {
            self.seal(strict, context)?;
        }
        let mut doubt = self.weld(Reach { uncertainty, ..strict }, context)?;
        let sealing = Reach { uncertainty, everywhere: true, ..strict };
        self.seal(sealing, context)?;
        if self.is_open() {
            let effort = &mut Effort::new(self.surface.triangles.len(), context);
            let (is_closed, slits) =
                cap_slits(&mut self.loops, &self.rough.frame, uncertainty.max(), &self.edges, effort)?;
            if !(is_closed || self.loops.keeps_copies) {
                return self.refuse_open(polyhedron);
            }
            doubt += slits;
            self.cut(uncertainty.max(), context)?;
            self.seal(sealing, context)?;
        }
        Ok(doubt)
    }

    /// The uncertainty that the faces of over three corners show, if most are warped so little that they were meant to
    /// be planar. Otherwise 0.
    fn noise_of_faces(&mut self, context: &mut Context) -> Result<f64> {
        let (loops, polygon, mut warps) = (&self.loops, &mut self.surface.polygon, Vec::new());
        for face in loops.faces.iter().filter(|face| face.corners().len() > 3) {
            let corners = loops.corners[face.corners()].iter().map(|&id| loops.points[id as usize]);
            let shape = polygon.classify(
                corners,
                Rounding { noise: self.noise, warp: PLANAR_WITHIN, overlap: 0.0 },
                context,
            )?;
            warps.try_push(if shape == Shape::Warped { polygon.warp() } else { 0.0 })?;
        }
        warps.sort_unstable_by(f64::total_cmp);
        let noise = NOISE_OVER_WARP * warps.get(warps.len().saturating_sub(1) / 2).unwrap_or(&0.0);
        Ok(if noise < LOOSEST * extent(self.bounds).max() { noise } else { 0.0 })
    }

    /// Merges the copies of vertices, and cuts the faces anew. Returns a bound on the volume that they sweep.
    fn weld(&mut self, reach: Reach, context: &mut Context) -> Result<f64> {
        let mut swept = 0.0;
        if self.welder.find_copies(&self.loops, &self.edges, reach, context)? {
            let loops = &self.loops;
            let shift = |&id: &u32| {
                (self.welder.destination(loops, id) - Vector::from(loops.points[id as usize])).abs()
            };
            let doubled = |&triangle: &[u32; 3]| normal_of(&corners_of(&loops.points, triangle)).abs();
            for (index, face) in loops.faces.iter().enumerate() {
                let shifts: Vector = loops.corners[face.corners()].iter().map(shift).sum();
                let areas: Vector = self.surface.of_face(index).iter().map(doubled).sum();
                swept += areas.dot(&shifts) / (2 * face.corners().len()) as f64;
            }
            self.welder.merge_copies(&mut self.loops)?;
        }
        self.cut(self.coarseness().max(), context).map(|()| swept)
    }
}

/// Whether a status tells of a defect in the faces, and not of the call or the machine.
fn is_about_the_faces(status: Status) -> bool {
    matches!(status, Status::OpenSurface | Status::SelfIntersection | Status::NoVolume | Status::BadIndex)
}
