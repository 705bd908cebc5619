//! The strict core: raw faces become a solid if they close up and do not cross, to within rounding. A sound solid pays
//! for nothing else. What this refuses goes to [`super::repair`].

use super::Solid;
use super::fitted::{Fitted, MOST_NORMALS};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::closing::welding::Reach;
use crate::geometry::input::access::check_magnitude;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::polygons::polygon::{PLANAR_WITHIN, Rounding, TOUCHING_WITHIN};
use crate::geometry::primitives::vector::{Vector, bounds_of, corners_of, noise_of, normal_of};
use crate::{Context, Fill, Result};

/// Copies of a vertex may be this many rounding errors apart, and so may a hanging vertex and its edge.
const WELDING_WITHIN: f64 = 64.0;

/// A solid has no volume if it is no thicker than this many rounding errors.
const FLAT_WITHIN: f64 = 16.0;

/// A face may take other triangles than its fan if it is warped by less than this share of the solid, or by
/// less than half a rounding error. That changes the integrals no more than the rounding of the input does.
const HARMLESS_WARP: f64 = 1e-14;

/// The range of volumes, which leaves room for small weights and for sums.
const VOLUMES: std::ops::RangeInclusive<f64> = 1e-305..=1e305;

/// A larger solid frees the scratch memory of closing before it is oriented, which lowers its peak.
const MOST_FACES_KEEPING_SCRATCH: usize = 1 << 16;

impl Solid {
    /// Checks, welds, orients and validates a polyhedron, and mends the defects that the options allow. After a failure
    /// the solid must not be used.
    pub fn load(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<()> {
        self.isa = context.isa;
        (self.given_uncertainty, self.coarseness) = (context.options.uncertainty, Default::default());
        (self.loops.spares_copies, self.loops.has_met_copies) = (false, false);
        (self.mended, self.in_contact, self.repaired_skin, self.united_shells) = (0.0, 0.0, None, None);
        self.loops.keeps_copies = context.options.fill == Fill::Union;
        if self.loops.keeps_copies {
            return self.load_union(polyhedron, context);
        }
        if let Err(refusal) = self.build(polyhedron, context) {
            self.repair(polyhedron, refusal, context)?;
        }
        if let Some(face) = self.find_doubled_body(polyhedron, context)? {
            fail!(
                SelfIntersection,
                "face {face} belongs to a body that is given twice, and would cancel itself: list each body once, or set fill to union"
            );
        }
        Ok(())
    }

    fn build(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<()> {
        self.loops.read(polyhedron, &mut self.table, context)?;
        self.cut(0.0, context)?;
        if self.is_open() && self.welder.find_copies(&self.loops, &self.edges, self.welding(), context)? {
            self.welder.merge_copies(&mut self.loops)?;
            self.cut(0.0, context)?;
        }
        if self.is_open() {
            self.seal(self.welding(), context)?;
        }
        self.settle(polyhedron, context)
    }

    /// Orients and measures a surface that is closed to within rounding.
    pub(super) fn settle(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<()> {
        let gap = self.finish_closing(polyhedron)?;
        self.orient(polyhedron, self.noise * TOUCHING_WITHIN + gap, None, context)?;
        self.fit(polyhedron, gap)
    }

    pub(super) fn is_open(&self) -> bool {
        self.edges.open().next().is_some()
    }

    /// What rounding explains at open edges.
    pub(super) fn welding(&self) -> Reach {
        Reach { rounding: self.noise * WELDING_WITHIN, uncertainty: Vector::zeros(), everywhere: false }
    }

    pub(super) fn seal(&mut self, reach: Reach, context: &mut Context) -> Result<()> {
        self.welder.seal(&self.loops, &self.rough.frame, reach, &mut self.edges, &mut self.surface, context)
    }

    /// Refuses a surface that is still open. Returns the widest gap between its walls, along each axis.
    pub(super) fn finish_closing(&mut self, polyhedron: &Polyhedron) -> Result<Vector> {
        if self.is_open() {
            return self.refuse_open(polyhedron);
        }
        if self.loops.faces.len() > MOST_FACES_KEEPING_SCRATCH {
            (self.table, self.welder) = Default::default();
        }
        self.local.assign(self.loops.points.iter().map(|&point| self.rough.frame.to_local(point)))?;
        Ok(self.surface.widest_seal(&self.loops.points, self.welding().rounding))
    }

    /// Finds the bounds, the rough frame, the triangles and the edges of the loops. The sides of a planar face may cross
    /// by `uncertainty`.
    pub(super) fn cut(&mut self, uncertainty: f64, context: &mut Context) -> Result<()> {
        loop {
            self.measure()?;
            let rounding = Rounding {
                noise: self.noise,
                warp: (HARMLESS_WARP / self.rough.local_noise(self.noise).max()).clamp(0.5, PLANAR_WITHIN),
                overlap: TOUCHING_WITHIN * self.noise.max(),
            };
            if self.surface.cut(&mut self.loops, rounding, uncertainty, context)? {
                return self.edges.collect(&self.loops, &mut self.table);
            }
            // The noise can only shrink with the bounds, so the next pass keeps every face.
            self.loops.sweep()?;
        }
    }

    pub(super) fn measure(&mut self) -> Result<()> {
        if self.loops.faces.is_empty() {
            fail!(
                NoVolume,
                "the solid has no volume: none of its faces has an area, or they cancel in pairs"
            );
        }
        self.bounds = bounds_of(self.loops.vertices().iter().copied());
        check_magnitude(self.bounds)?;
        self.noise = noise_of(self.bounds);
        self.rough = Fitted::rough(self.loops.vertices());
        let solid =
            self.rough.lengths.min() > 0.0 && FLAT_WITHIN * self.rough.local_noise(self.noise).max() < 2.0;
        if !solid {
            fail!(NoVolume, "the solid has no volume: all its faces lie in one plane, to within rounding");
        }
        Ok(())
    }

    /// Records the faces' signs, checks the volume, and moves from the rough frame to the frame of inertia.
    pub(super) fn fit(&mut self, polyhedron: &Polyhedron, gap: Vector) -> Result<()> {
        self.interior_ready = false;
        self.face_signs.refill(polyhedron.face_count(), 0)?;
        for (index, face) in self.loops.faces.iter().enumerate().filter(|(_, face)| !face.is_cap) {
            self.face_signs[face.position as usize] = self.signs.sign(index as u32);
        }
        let is_thick = self.thickness() > FLAT_WITHIN / 4.0 * self.noise.min();
        if !is_thick {
            fail!(NoVolume, "the solid has no volume: its faces cancel each other, to within rounding");
        }
        if !VOLUMES.contains(&self.volume()) {
            let exponent = self.rough.lengths.map(f64::log10).sum() + self.mass.volume.log10();
            fail!(
                TooLarge,
                "the volume is about 1e{exponent:.0}; it must be from {:e} to {:e}: scale the coordinates",
                VOLUMES.start(),
                VOLUMES.end()
            );
        }
        let (mut normals, face_count) = ([Vector::zeros(); MOST_NORMALS], self.surface.faces.len());
        let count = face_count.min(MOST_NORMALS);
        for (place, normal) in normals[..count].iter_mut().enumerate() {
            let face = if count < face_count { place * face_count / MOST_NORMALS } else { place };
            if let triangles @ [first, ..] = self.surface.of_face(face) {
                *normal = normal_of(&corners_of(&self.local, *first)) * triangles.len() as f64;
            }
        }
        self.fitted = self.rough.inertial(
            self.mass.covariance,
            &self.local[..self.loops.names.len()],
            &mut normals[..count],
        );
        let frame = self.fitted.frame;
        self.local
            .iter_mut()
            .zip(&self.loops.points)
            .for_each(|(local, &point)| *local = frame.to_local(point));
        self.margin = self.fitted.local_noise(self.noise * 2.0 + gap).add_scalar(8.0 * f64::EPSILON);
        Ok(())
    }
}
