//! The walls as seen from a point that sees them all: how far each ray from there goes.

use super::{WallFacet, WallPlane, Walls};
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, dot, splat};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::numerics::simd::{Simd, Wide};

/// Facets count as this much wider, so that no ray slips between two.
const OVERLAP: f64 = 1e-6;

/// The product of a plane's pole with a ray is 1/t, where t times the ray meets the plane. A wall has its own pole, and that
/// of its standoff.
type Poles = [Point; 2];

#[derive(Default)]
pub struct Outlook {
    hull: Vec<Poles>,
    /// With the outward normals of the cone of rays that meet each.
    facets: Vec<(Poles, [Point; 3])>,
}

impl Outlook {
    /// False unless `centre` is twice the standoff over the plane of every wall.
    pub fn load(&mut self, walls: &Walls, centre: Point) -> Result<bool> {
        if walls.least_height(centre) <= 2.0 * walls.standoff {
            return Ok(false);
        }
        let centre = Vector::from(centre);
        let poles = |plane: &WallPlane| {
            [0.0, walls.standoff].map(|gap| (plane.normal * (gap - plane.height(&centre)).recip()).into())
        };
        self.hull.assign(walls.hull.iter().map(|(plane, _)| poles(plane)))?;
        self.facets.assign(walls.facets.iter().map(|WallFacet { plane, sides, .. }| {
            let beside = |side: &WallPlane| (side.height(&centre) - OVERLAP) / plane.height(&centre);
            (poles(plane), sides.each_ref().map(|side| (side.normal - plane.normal * beside(side)).into()))
        }))?;
        Ok(true)
    }

    /// 1/t, where t times each ray first meets a wall, or with `keeps_off` the standoff of that wall.
    #[inline(always)]
    pub fn gauge<S: Simd>(&self, ray: Wide3<S>, keeps_off: bool) -> Wide<S> {
        let (simd, which) = (ray[0].simd, usize::from(keeps_off));
        let (zero, mut largest) = (Wide::zero(simd), Wide::zero(simd));
        for poles in &self.hull {
            largest = largest.max(dot(splat(simd, poles[which]), ray));
        }
        for &(poles, [a, b, c]) in &self.facets {
            let beside = dot(splat(simd, a), ray).max(dot(splat(simd, b), ray)).max(dot(splat(simd, c), ray));
            largest = largest.max(beside.if_greater(zero, zero, dot(splat(simd, poles[which]), ray)));
        }
        largest
    }
}
