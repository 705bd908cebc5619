//! The boundary as nodes meet it: how far each is from it, and how freely it may move in each direction.
//!
//! For one node, each piece of the boundary lies behind some separating plane. These planes enclose a convex room
//! around the node, and a node that stays in its room stays inside. As in interior-point methods, a move
//! is measured by Σ (n · move)² / distance² over the planes, so that nodes slide along a near wall and hardly approach it.

mod outlook;

use nalgebra::Vector3;

pub use self::outlook::Outlook;
use super::boundary::Boundary;
use super::traits::Interior;
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::packed::{Wide3, dot, lanes_not_negative, load, load_points};
use crate::geometry::primitives::vector::lesser;
use crate::numerics::simd::{Isa, LANES, Pack, Simd, Wide, dispatch};
use crate::space::PolynomialSpace;

/// Nodes keep this share of a Gauss rule's distance from the ends of its interval. It is the least for which they keep
/// 0.05 in any frame of inertia, whose box can be √3 times as wide as ours.
const MARGIN: f64 = 0.1;
/// A region that is thinner than this in its frame, by twice its volume over its area, gets less margin in proportion.
/// A cube has 0.67, and a tetrahedron about 0.35.
const THICK: f64 = 0.3;
/// Supporting planes are looked for only up to this many pairs of a facet and a point.
const MOST_PAIRS: usize = 1 << 15;
/// How far a facet may be off a plane and still count as in it, over the solid's thickness.
const FLATNESS: f64 = 1e-5;
/// A facet this near to a plane leaves the plane as it is.
const ROUNDING_FLATNESS: f64 = 1e-13;
/// About the area of a solid in its frame: a cube has 24, and a tetrahedron 14.
const USUAL_AREA: f64 = 20.0;
/// The plane of a smaller facet is noise, and its neighbours stand in for it.
const SLIVER_AREA: f64 = 1e-12 * USUAL_AREA;
/// Few cells have more faces.
const USUAL_PLANES: usize = 32;
/// How far the solid may bulge beyond a plane that still counts as supporting it, over its thickness.
const BULGE: f64 = 0.01;
/// The same for the mean planes of whole faces, over the standoff.
const FACE_BULGE: f64 = 0.01;
/// The share of its way to a wall that a node may go in one step.
const STRIDE: f64 = 0.66;
/// What a move costs beyond what the walls add, which keeps the metric definite; and its cost with no walls at all,
/// which is about that in the middle of a cube.
const LEAST_COST: f64 = 0.05;
const OPEN_COST: f64 = 0.5;

#[derive(Clone, Copy)]
struct WallPlane {
    normal: Vector3<f64>,
    offset: f64,
}

/// For each of eight nodes, a plane and the node's height over it.
#[derive(Clone, Copy)]
struct Separation<S> {
    normal: Wide3<S>,
    height: Wide<S>,
}

impl WallPlane {
    fn new(direction: Vector3<f64>, through: Vector3<f64>) -> Self {
        Self::with_normal(direction * direction.norm().recip(), through)
    }

    fn with_normal(normal: Vector3<f64>, through: Vector3<f64>) -> Self {
        Self { normal, offset: -normal.dot(&through) }
    }

    fn height(&self, point: &Vector3<f64>) -> f64 {
        self.normal.dot(point) + self.offset
    }

    #[inline(always)]
    fn seen_from<S: Simd>(&self, at: Wide3<S>) -> Separation<S> {
        let (simd, n) = (at[0].simd, &self.normal);
        let normal = [Wide::splat(simd, n.x), Wide::splat(simd, n.y), Wide::splat(simd, n.z)];
        let along_z = normal[2].mul_add(at[2], Wide::splat(simd, self.offset));
        Separation { normal, height: normal[0].mul_add(at[0], normal[1].mul_add(at[1], along_z)) }
    }
}

impl<S: Simd> Separation<S> {
    /// `self` where `a > b`, and `other` elsewhere.
    #[inline(always)]
    fn if_greater(self, a: Wide<S>, b: Wide<S>, other: Self) -> Self {
        let ([x, y, z], [u, v, w]) = (self.normal, other.normal);
        Self {
            normal: [a.if_greater(b, x, u), a.if_greater(b, y, v), a.if_greater(b, z, w)],
            height: a.if_greater(b, self.height, other.height),
        }
    }

    #[inline(always)]
    fn or_higher(self, other: Self) -> Self {
        self.if_greater(self.height, other.height, other)
    }
}

/// A facet whose plane cuts the region elsewhere.
#[derive(Clone, Copy)]
struct WallFacet {
    plane: WallPlane,
    /// The planes at right angles through its sides, facing away from it.
    sides: [WallPlane; 3],
    area: f64,
}

impl WallFacet {
    /// A lower bound of the distance.
    #[inline(always)]
    fn distance<S: Simd>(&self, at: Wide3<S>) -> Wide<S> {
        let [a, b, c] = &self.sides;
        let beside = a.seen_from(at).height.max(b.seen_from(at).height).max(c.seen_from(at).height);
        self.plane.seen_from(at).height.abs().max(beside)
    }

    /// The plane that separates it from each node: its own, so that nodes slide along it. Beside the facet, its own
    /// plane may pass closer than the boundary really is, and the plane through its nearest side serves.
    #[inline(always)]
    fn seen_from<S: Simd>(&self, at: Wide3<S>, depth: Wide<S>) -> Separation<S> {
        let ([a, b, c], own) = (&self.sides, self.plane.seen_from(at));
        let side = a.seen_from(at).or_higher(b.seen_from(at)).or_higher(c.seen_from(at));
        own.if_greater(own.height.abs(), depth * Wide::splat(depth.simd, 0.8), side)
    }
}

/// For each of eight nodes, the moves that count as one unit long.
#[derive(Clone, Copy, Default)]
pub struct DikinEllipsoids {
    /// A lower bound of the distance to the surface.
    pub depth: Pack,
    /// Three moves of equal cost. They are short across a near wall and long along it.
    pub axes: [[Pack; 3]; 3],
}

/// The boundary of a region that about fills [-1, 1]^3. In the plane, the walls stand upright on its edges.
#[derive(Default)]
pub struct Walls {
    /// The supporting planes, which have the whole solid on one side, and the area of the boundary in each.
    hull: Vec<(WallPlane, f64)>,
    facets: Vec<WallFacet>,
    area: f64,
    /// The distance that nodes keep from the walls: at least so much that rounding cannot put them outside.
    pub standoff: f64,
}

impl Walls {
    /// Leaves no walls: nodes then move as freely as in the middle of a solid.
    pub fn clear(&mut self) {
        self.hull.clear();
        self.facets.clear();
        self.standoff = 0.0;
    }

    /// Builds the walls of a region, with the standoff that nodes of a rule for `space` should keep.
    pub fn surround(&mut self, isa: Isa, region: &dyn Interior, space: PolynomialSpace) -> Result<()> {
        if !self.surround_by_faces(isa, region, space)? {
            self.build(region.boundary(), region.local_volume())?;
            self.set_standoff(region, space);
        }
        Ok(())
    }

    /// Takes one plane for each face. False unless the region knows its faces, and is convex.
    fn surround_by_faces(&mut self, isa: Isa, region: &dyn Interior, space: PolynomialSpace) -> Result<bool> {
        self.clear();
        let mut outcome = Ok(());
        region.visit_faces(&mut |inward, through| {
            let area = inward.norm();
            if area > SLIVER_AREA && outcome.is_ok() {
                outcome = self.hull.try_push((WallPlane::with_normal(inward * area.recip(), through), area));
            }
        });
        if outcome.map(|()| self.hull.is_empty())? {
            return Ok(false);
        }
        self.area = self.hull.iter().map(|(_, area)| area).sum();
        self.set_standoff(region, space);
        let points = region.boundary().local_points;
        let beyond = dispatch!(isa, |simd| {
            let mut least = Wide::zero(simd);
            for points in points.chunks(LANES) {
                let at = load_points(simd, points);
                for (plane, _) in &self.hull {
                    least = least.min(plane.seen_from(at).height);
                }
            }
            (-least).largest()
        });
        Ok(beyond <= FACE_BULGE * self.standoff)
    }

    /// As [`Self::surround`], with the whole plane of each facet for a wall. That is much quicker, and gives the same
    /// [`Self::least_height`].
    pub fn surround_by_planes(&mut self, region: &dyn Interior, space: PolynomialSpace) -> Result<()> {
        self.clear();
        self.hull.make_room(region.boundary().len())?;
        for facet in region.boundary().local_facets() {
            let direction = facet.inward();
            if direction.norm() > SLIVER_AREA {
                self.hull.push((WallPlane::new(direction, facet.corners[0]), direction.norm()));
            }
        }
        self.area = self.hull.iter().map(|(_, area)| area).sum();
        self.set_standoff(region, space);
        Ok(())
    }

    fn set_standoff(&mut self, region: &dyn Interior, space: PolynomialSpace) {
        self.standoff = region.standoff().max(margin(space, region.local_volume(), self.area));
    }

    /// The local `volume` only scales tolerances.
    pub fn build(&mut self, boundary: Boundary, volume: f64) -> Result<()> {
        let points = boundary.local_points;
        self.clear();
        self.hull.make_room(boundary.len().min(USUAL_PLANES))?;
        let thickness = volume / USUAL_AREA;
        let (flat, bulge) = (FLATNESS * thickness, BULGE * thickness);
        let few = boundary.len().saturating_mul(points.len()) <= MOST_PAIRS;
        for facet in boundary.local_facets() {
            let (corners, direction) = (facet.corners, facet.inward());
            // Most facets lie in the plane of the one before.
            if let Some((last, total)) = self.hull.last_mut()
                && corners.iter().all(|corner| last.height(corner).abs() <= ROUNDING_FLATNESS)
            {
                *total += last.normal.dot(&direction).abs();
                continue;
            }
            let area = direction.norm();
            if area <= SLIVER_AREA {
                continue;
            }
            let plane = WallPlane::new(direction, corners[0]);
            let holds = |known: &WallPlane| {
                known.normal.dot(&plane.normal) > 0.9 && corners.iter().all(|c| known.height(c).abs() <= flat)
            };
            if let Some((known, total)) = self.hull.iter_mut().rev().find(|(known, _)| holds(known)) {
                known.offset -= corners.iter().map(|corner| known.height(corner)).fold(0.0, f64::max);
                *total += area;
            } else if few && points.iter().all(|&point| plane.height(&point.into()) >= -bulge) {
                self.hull.try_push((plane, area))?;
            } else {
                let side = |from: usize| WallPlane::new(facet.beyond(from, &plane.normal), corners[from]);
                self.facets.try_push(WallFacet { plane, sides: [0, 1, 2].map(side), area })?;
            }
        }
        self.area =
            self.hull.iter().map(|(_, area)| *area).chain(self.facets.iter().map(|facet| facet.area)).sum();
        Ok(())
    }

    /// Lower bounds of the distances of interior points from the boundary, up to 1.
    pub fn depths(&self, isa: Isa, points: &[[f64; 3]], out: &mut Vec<f64>) -> Result<()> {
        out.clear();
        out.make_room(points.len())?;
        for points in points.chunks(LANES) {
            out.extend_from_slice(
                &dispatch!(isa, |simd| self.depth(load_points(simd, points)).pack).0[..points.len()],
            );
        }
        Ok(())
    }

    #[inline(always)]
    fn depth<S: Simd>(&self, at: Wide3<S>) -> Wide<S> {
        let mut depth = Wide::splat(at[0].simd, 1.0);
        for (plane, _) in &self.hull {
            depth = depth.min(plane.seen_from(at).height.abs());
        }
        for facet in &self.facets {
            depth = depth.min(facet.distance(at));
        }
        depth
    }

    #[inline(always)]
    fn planes(&self) -> impl Iterator<Item = &WallPlane> {
        self.hull.iter().map(|(plane, _)| plane).chain(self.facets.iter().map(|facet| &facet.plane))
    }

    pub fn are_convex(&self) -> bool {
        self.facets.is_empty()
    }

    /// The least height of a point over the plane of a wall. It is positive where the point sees the whole boundary.
    pub fn least_height(&self, point: [f64; 3]) -> f64 {
        self.planes().fold(f64::INFINITY, |least, plane| lesser(least, plane.height(&point.into())))
    }

    #[inline(always)]
    pub fn ellipsoids<S: Simd>(&self, simd: S, position: &[Pack; 3], barrier: f64) -> DikinEllipsoids {
        let at = load(simd, position);
        let depth = self.depth(at);
        let mut metric = BarrierMetric::new(
            simd,
            barrier,
            if self.planes().next().is_some() { LEAST_COST } else { OPEN_COST },
        );
        let per_area = self.area.recip();
        for (plane, area) in &self.hull {
            let wall = plane.seen_from(at);
            metric.add(wall.normal, self.gap(wall), area * per_area, wall.height);
        }
        for facet in &self.facets {
            let wall = facet.seen_from(at, depth);
            metric.add(wall.normal, self.gap(wall), facet.area * per_area, facet.distance(at));
        }
        DikinEllipsoids { depth: depth.pack, axes: metric.unit_axes() }
    }

    /// How far each node is from the wall, once that is moved toward it by the standoff, but never past it.
    #[inline(always)]
    fn gap<S: Simd>(&self, wall: Separation<S>) -> Wide<S> {
        let (simd, distance) = (wall.height.simd, wall.height.abs());
        (distance - Wide::splat(simd, self.standoff)).max(distance * Wide::splat(simd, 1e-3))
    }

    /// The share of `step`, at most 1, that leaves each node well inside.
    #[inline(always)]
    pub fn allowed_share<S: Simd>(
        &self,
        position: &[Pack; 3],
        ellipsoids: &DikinEllipsoids,
        step: Wide3<S>,
    ) -> Wide<S> {
        let simd = step[0].simd;
        let (at, depth) = (load(simd, position), Wide::load(simd, &ellipsoids.depth));
        let stride = Wide::splat(simd, STRIDE);
        let room = stride * (depth - Wide::splat(simd, self.standoff));
        if lanes_not_negative((room * room.abs() - dot(step, step)).pack) == u8::MAX {
            return Wide::splat(simd, 1.0);
        }
        // Negative, as steps toward a wall are.
        let mut used = -stride;
        for (plane, _) in &self.hull {
            let wall = plane.seen_from(at);
            used = used.min(dot(wall.normal, step) / self.gap(wall));
        }
        for facet in &self.facets {
            let wall = facet.seen_from(at, depth);
            let share = dot(wall.normal, step) / self.gap(wall);
            used = used.min(wall.height.if_greater(Wide::zero(simd), share, -share));
        }
        -stride / used
    }
}

/// What nodes of a rule for `space` should keep from the boundary of a region with this local volume and area.
pub fn margin(space: PolynomialSpace, volume: f64, area: f64) -> f64 {
    // The first of m Gauss nodes on [-1, 1] is near the cosine of j₀ / (m + ½), where j₀ is the first zero of Bessel's J₀.
    let gauss_distance = 1.0 - (2.405 / ((space.nominal_degree() / 2) as f64 + 1.5)).cos();
    MARGIN * (2.0 * volume / area / THICK).min(1.0) * gauss_distance
}

/// The entries xx, xy, xz, yy, yz, zz of a metric that grows toward the walls.
struct BarrierMetric<S> {
    entries: [Wide<S>; 6],
    barrier: Wide<S>,
}

impl<S: Simd> BarrierMetric<S> {
    #[inline(always)]
    fn new(simd: S, barrier: f64, least: f64) -> Self {
        let (zero, least) = (Wide::zero(simd), Wide::splat(simd, least));
        Self { entries: [least, zero, zero, least, zero, least], barrier: Wide::splat(simd, barrier) }
    }

    /// Polynomials vary like 1/sqrt(distance) near a wall; the barrier holds nodes back from it. A wall with this `share`
    /// of the area counts by about the share of a node's view that it fills, so that it does not matter how finely faces are cut.
    #[inline(always)]
    fn add(&mut self, [x, y, z]: Wide3<S>, gap: Wide<S>, share: f64, distance: Wide<S>) {
        let simd = gap.simd;
        let view = distance.mul_add(distance, Wide::splat(simd, 3.0 * share));
        let size = Wide::splat(simd, 0.25 * share) * (gap + self.barrier) / (view * gap * gap);
        let (sx, sy, sz) = (size * x, size * y, size * z);
        let [xx, xy, xz, yy, yz, zz] = self.entries;
        self.entries = [
            sx.mul_add(x, xx),
            sx.mul_add(y, xy),
            sx.mul_add(z, xz),
            sy.mul_add(y, yy),
            sy.mul_add(z, yz),
            sz.mul_add(z, zz),
        ];
    }

    /// The rows of the inverse of the metric's Cholesky factor.
    #[inline(always)]
    fn unit_axes(&self) -> [[Pack; 3]; 3] {
        let [xx, xy, xz, yy, yz, zz] = self.entries;
        let (one, trace) = (Wide::splat(xx.simd, 1.0), xx + yy + zz);
        // This keeps the pivots above rounding.
        let extra = trace * Wide::splat(xx.simd, 1e-13);
        let a = one / (xx + extra).sqrt();
        let (yx, zx) = (xy * a, xz * a);
        let b = one / (yy + extra - yx * yx).sqrt();
        let zy = (yz - zx * yx) * b;
        let c = one / (zz + extra - zx * zx - zy * zy).sqrt();
        let ba = -(yx * a * b);
        [
            [a.pack, Pack::ZERO, Pack::ZERO],
            [ba.pack, b.pack, Pack::ZERO],
            [(-(zx * a + zy * ba) * c).pack, (-(zy * b) * c).pack, c.pack],
        ]
    }
}
