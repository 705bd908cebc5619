//! One attempt to make a solid of raw faces: close the surface, orient it, and fit a frame to it.

use super::Solid;
use super::attempts::Leniency;
use super::fitted::{Fitted, MOST_NORMALS};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::closing::edges::Edges;
use crate::geometry::closing::repair::Reach;
use crate::geometry::closing::slits::cap_slits;
use crate::geometry::input::access::check_magnitude;
use crate::geometry::input::polyhedron::Polyhedron;
use crate::geometry::input::precision::Allowance;
use crate::geometry::polygons::polygon::{PLANAR_WITHIN, Rounding};
use crate::geometry::primitives::vector::{Vector, bounds_of, corners_of, extent, noise_of, normal_of};
use crate::geometry::search::effort::Effort;
use crate::{Context, Result};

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
    pub(super) fn build(
        &mut self,
        polyhedron: &Polyhedron,
        leniency: Leniency,
        context: &mut Context,
    ) -> Result<()> {
        (self.interior_ready, self.is_folded) = (false, false);
        self.loops.read(polyhedron, &mut self.table, context)?;
        let mut gap = self.close(leniency.allowance, context)?;
        let (size, mut slits) = (extent(self.bounds).max(), 0.0);
        if gap.is_none() && leniency.mends {
            let effort = &mut Effort::new(self.surface.triangles.len(), context);
            if let Some(doubt) = cap_slits(&mut self.loops, (&self.local, size), &self.edges, effort)? {
                (slits, gap) = (doubt, self.close(leniency.allowance, context)?);
            }
        }
        let Some(gap) = gap else { return self.refuse_open(polyhedron) };
        if self.loops.faces.len() > MOST_FACES_KEEPING_SCRATCH {
            (self.table, self.repair) = Default::default();
        }
        let folds = self.orient(polyhedron, leniency, gap, context)?;
        self.face_signs.refill(polyhedron.face_count(), 0)?;
        for (index, face) in self.loops.faces.iter().enumerate().filter(|(_, face)| !face.is_cap) {
            self.face_signs[face.position as usize] = self.signs.sign(index as u32);
        }
        self.mended = match leniency.mends {
            true => (folds + slits / (self.rough.lengths / size).product()) / self.mass.volume,
            false => 0.0,
        };
        self.fit(gap)
    }

    /// Cuts the faces into triangles. If they close up, returns the widest gap that it sealed, along each axis.
    fn close(&mut self, allowance: Allowance, context: &mut Context) -> Result<Option<Vector>> {
        self.cut(allowance, context)?;
        let reach = Reach { tolerance: allowance.welding(self.noise), everywhere: allowance.everywhere };
        let needs_repair = |edges: &Edges| reach.everywhere || edges.open().next().is_some();
        let mut is_sound = !needs_repair(&self.edges);
        if !is_sound && self.repair.weld(&mut self.loops, &self.edges, reach, &mut self.table, context)? {
            self.cut(allowance, context)?;
            is_sound = !needs_repair(&self.edges);
        }
        self.local.assign(self.loops.points.iter().map(|&point| self.rough.frame.to_local(point)))?;
        if is_sound {
            return Ok(Some(Vector::zeros()));
        }
        let local = (&self.local[..], self.rough.local_noise(reach.tolerance).max());
        self.repair.split(
            &self.loops,
            local,
            reach,
            &mut self.edges,
            &mut self.surface,
            &mut self.table,
            context,
        )?;
        let is_closed = self.edges.open().next().is_none();
        Ok(is_closed.then(|| self.surface.widest_seal(&self.loops.points, reach.tolerance)))
    }

    /// Finds the bounds, the rough frame, the triangles and the edges of the loops.
    fn cut(&mut self, allowance: Allowance, context: &mut Context) -> Result<()> {
        loop {
            self.measure()?;
            let rounding = Rounding {
                noise: self.noise,
                warp: (HARMLESS_WARP / self.rough.local_noise(self.noise).max()).clamp(0.5, PLANAR_WITHIN),
                overlap: allowance.touching(self.noise).max(),
            };
            if self.surface.cut(&mut self.loops, rounding, context)? {
                return self.edges.collect(&self.loops, &mut self.table);
            }
            // The noise can only shrink with the bounds, so the next pass keeps every face.
            self.loops.sweep()?;
        }
    }

    fn measure(&mut self) -> Result<()> {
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

    /// Checks the volume, and moves from the rough frame to the frame of inertia.
    fn fit(&mut self, gap: Vector) -> Result<()> {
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
        self.fitted =
            self.rough.inertial(&self.mass, &self.local[..self.loops.names.len()], &mut normals[..count]);
        let frame = self.fitted.frame;
        self.local
            .iter_mut()
            .zip(&self.loops.points)
            .for_each(|(local, &point)| *local = frame.to_local(point));
        self.margin = self.fitted.local_noise(self.noise * 2.0 + gap).add_scalar(8.0 * f64::EPSILON);
        Ok(())
    }
}
