//! The caller's polytope, in space or in the plane, validated.

use nalgebra::Matrix3;

use super::polytope::{Body, Faceted};
use super::region::Region;
use super::traits::Measure;
use crate::base::memory::OnDemand;
use crate::geometry::Solid;
use crate::geometry::primitives::vector::Point;
use crate::geometry::solid::skin::Skin;
use crate::{Context, Polyhedron, Polytope, Report, Result};

/// The last polytope, with the scratch memory to load the next.
#[derive(Default)]
pub struct Loader {
    pub solid: Solid,
    pub region: OnDemand<Region>,
    is_planar: bool,
}

impl Loader {
    /// The report gets its volume, and what was mended or assumed.
    pub fn load<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&mut dyn Measure> {
        self.read(&polytope.in_space(), D, report, context)?;
        self.measure()
    }

    /// As [`Self::load`], for faces whose dimension is known only now. It also finds their signs.
    pub fn load_cell(
        &mut self,
        faces: &Polyhedron,
        dimension: usize,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        self.read(faces, dimension, report, context)?;
        if self.is_planar { self.region.get()?.orient(context) } else { Ok(()) }
    }

    fn read(
        &mut self,
        faces: &Polyhedron,
        dimension: usize,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        self.is_planar = dimension == 2;
        if self.is_planar {
            let region = self.region.get()?;
            region.load(faces, context)?;
            (report.volume, report.mended) = (region.area(), region.mended());
        } else {
            self.solid.load(faces, context)?;
            (report.volume, report.mended) = (self.solid.volume(), self.solid.mended());
            report.assumed_cavities = self.solid.assumed_cavities();
        }
        Ok(())
    }

    pub fn measure(&mut self) -> Result<&mut dyn Measure> {
        Ok(if self.is_planar { self.region.get()?.measure() } else { &mut self.solid })
    }

    /// For each face of a cell: 1 if its normal leaves the cell, -1 if it enters, and 0 if it does not count.
    pub fn face_signs(&mut self) -> Result<&[i8]> {
        Ok(if self.is_planar { self.region.get()?.signs() } else { self.solid.face_signs() })
    }

    /// Where it meets the outside.
    pub fn skin(&mut self, context: &mut Context) -> Result<Skin> {
        if self.is_planar { self.region.get()?.skin(context) } else { self.solid.skin(context) }
    }

    pub fn vertices(&mut self) -> Result<&[Point]> {
        Ok(if self.is_planar { self.region.get()?.corners() } else { self.solid.vertices() })
    }

    pub fn body(&mut self) -> Result<Body<'_>> {
        Ok(if self.is_planar { self.region.get()?.shadow()?.body() } else { self.solid.body() })
    }

    /// The centroid, and the mean of `(x - centroid) (x - centroid)'`.
    pub fn inertia(&mut self) -> Result<(Point, Matrix3<f64>)> {
        Ok(if self.is_planar {
            self.region.get()?.shadow()?.inertia()
        } else {
            (self.solid.centroid(), self.solid.covariance())
        })
    }
}
