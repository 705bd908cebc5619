//! The caller's polytope, in space or in the plane, validated.

use nalgebra::Matrix3;

use super::polytope::{Body, Faceted};
use super::region::Region;
use super::traits::Measure;
use crate::base::memory::OnDemand;
use crate::geometry::Solid;
use crate::geometry::primitives::vector::Point;
use crate::{Context, Polytope, Report, Result};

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
        self.is_planar = D == 2;
        if self.is_planar {
            let region = self.region.get()?;
            region.load(&polytope.in_space(), context)?;
            report.volume = region.area();
            return Ok(region.measure());
        }
        self.solid.load(&polytope.in_space(), context)?;
        (report.volume, report.mended) = (self.solid.volume(), self.solid.mended());
        report.assumed_cavities = self.solid.assumed_cavities();
        Ok(&mut self.solid)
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
