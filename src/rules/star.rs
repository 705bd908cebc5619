//! The composite rule of a star-shaped solid, on the cones from a centre to its boundary triangles.
//!
//! If no cone has a negative volume, the cones cover each point as often as the surface winds around it: once.

use super::composite::{Composite, LowMoments, MAX_COMPOSITE_DEGREE};
use crate::base::error::{checked_degree, fail};
use crate::base::memory::Grow;
use crate::geometry::Solid;
use crate::geometry::primitives::simplex::{Tetrahedron, most_triangles, tetrahedron_reference_size};
use crate::geometry::primitives::vector::{Point, base_and_altitude, corners_of, noise_of};
use crate::numerics::double_double::Dd;
use crate::numerics::linear_program::{HalfSpace, deepest_point, shallowest};
use crate::{Context, Polyhedron, Result, Rule};

/// The centroid is the centre if it is this far behind every triangle, in the solid's frame. Nearer, some cones would
/// be slivers whose nodes hug the boundary.
const CENTROID_DEPTH: f64 = 0.01;

/// A cone is flat if moving its corners by this many rounding errors could make it so.
const FLAT_WITHIN: f64 = 4.0;

/// The cones without nodes may add up to this many times the solid's own rounding: [`FLAT_WITHIN`] errors along each of
/// three axes, with room to spare.
const MOST_LEFT_OUT: f64 = 32.0;

/// The most nodes of [`star_rule`](crate::star_rule) on faces with these offsets.
pub fn star_rule_capacity(face_offsets: &[i64], degree: u32) -> Result<usize> {
    let each = tetrahedron_reference_size(checked_degree(degree, MAX_COMPOSITE_DEGREE)?);
    let mut triangles = 0usize;
    for pair in face_offsets.windows(2) {
        if pair[0] < 0 || pair[1] < pair[0] {
            fail!(BadIndex, "the face offsets {} and {} are negative or decrease", pair[0], pair[1]);
        }
        let corners = usize::try_from(pair[1] - pair[0]).unwrap_or(usize::MAX);
        triangles = triangles.saturating_add(most_triangles(corners));
    }
    match triangles.checked_mul(each).filter(|&nodes| nodes <= isize::MAX as usize) {
        Some(nodes) => Ok(nodes),
        None => fail!(TooLarge, "the nodes of {triangles} tetrahedra cannot be counted"),
    }
}

/// Scratch memory for star rules.
#[derive(Default)]
pub struct Star {
    composite: Composite,
    /// For each wall, the points that see it.
    half_spaces: Vec<HalfSpace>,
    /// The walls whose cones get nodes.
    cones: Vec<[u32; 3]>,
}

struct Centre {
    point: Point,
    local: Point,
    /// A wall in whose half-space the centre is no deeper than this has a flat cone.
    flat_depth: f64,
}

impl Star {
    /// Makes `rule` that of `solid`, which was loaded from `polyhedron`.
    pub fn make(
        &mut self,
        solid: &Solid,
        polyhedron: &Polyhedron,
        degree: usize,
        rule: &mut Rule,
        context: &mut Context,
    ) -> Result<()> {
        let centre = self.find_centre(solid, polyhedron, context)?;
        self.choose_cones(solid, &centre, context)?;
        let corners_of = |index: usize| Ok(cone(solid, self.cones[index], centre.point));
        self.composite.fill(self.cones.len(), corners_of, degree, rule, context)?;
        // The solid's own moments come from its whole surface, and know nothing of the centre or the cones.
        let shape = (solid.centroid(), solid.covariance().diagonal());
        let slack = 2.0 * MOST_LEFT_OUT * solid.rounding();
        LowMoments::of_body(solid.bounds(), solid.volume(), shape, slack).check(rule, degree, context)
    }

    fn find_centre(
        &mut self,
        solid: &Solid,
        polyhedron: &Polyhedron,
        context: &mut Context,
    ) -> Result<Centre> {
        let frame = solid.frame();
        let noise = (frame.matrix.abs() * noise_of(solid.bounds())).max();
        let centre = |local, flat_depth| Centre { point: frame.to_global(local), local, flat_depth };

        // Depth is distance, but each wall yields by what rounding can do to its plane, which is much for a sliver.
        self.bound(solid, context, |area, perimeter| (area, noise * perimeter))?;
        let centroid = frame.to_local(solid.centroid());
        if shallowest(&self.half_spaces, centroid).1 > CENTROID_DEPTH.max(noise.sqrt()) {
            return Ok(centre(centroid, 0.0));
        }
        let (deepest, depth) = deepest_point(&self.half_spaces, context)?;
        if depth > noise.sqrt() {
            return Ok(centre(deepest, 0.0));
        }

        // The kernel is thin, a polygon, a segment, a point, or empty. Depth is now how far the corners of a
        // wall must move to flatten its cone, so that rounding has the same weight in every wall.
        self.bound(solid, context, |_, perimeter| (perimeter, 0.0))?;
        let (deepest, depth) = deepest_point(&self.half_spaces, context)?;
        if depth < -FLAT_WITHIN * noise {
            let face = polyhedron.face_number(solid.face_of_wall(shallowest(&self.half_spaces, deepest).0));
            fail!(
                NotStarShaped,
                "the solid is not star-shaped: no point sees its whole boundary, and the one that comes nearest \
                 is on the wrong side of face {face}"
            );
        }
        Ok(centre(deepest, FLAT_WITHIN * noise))
    }

    /// Makes the half-spaces. Depth is six times the volume of a wall's cone, plus a slack, over a unit.
    /// `weigh` gives the unit and the slack from the wall's doubled area and its perimeter.
    fn bound(
        &mut self,
        solid: &Solid,
        context: &mut Context,
        weigh: impl Fn(f64, f64) -> (f64, f64),
    ) -> Result<()> {
        self.half_spaces.clear();
        self.half_spaces.make_room(solid.walls().len())?;
        for (index, &wall) in solid.walls().iter().enumerate() {
            context.poll_at(index)?;
            let corners @ [a, b, c] = corners_of(solid.local_points(), wall);
            let (base, altitude) = base_and_altitude(&corners);
            let normal = base.cross(&altitude);
            let (unit, slack) = weigh(normal.norm(), (b - a).norm() + (c - b).norm() + (a - c).norm());
            self.half_spaces.push(if unit > 0.0 {
                HalfSpace { normal: (normal / unit).into(), offset: (normal.dot(&a) + slack) / unit }
            } else {
                HalfSpace { normal: [0.0; 3], offset: f64::INFINITY }
            });
        }
        Ok(())
    }

    /// Keeps the cones that have a volume, and checks that the others add up to nothing.
    fn choose_cones(&mut self, solid: &Solid, centre: &Centre, context: &mut Context) -> Result<()> {
        self.cones.clear();
        self.cones.make_room(self.half_spaces.len())?;
        let mut left_out = Dd::ZERO;
        // After the walls come the slivers that seal T-junctions.
        for (index, &triangle) in solid.triangles().iter().enumerate() {
            context.poll_at(index)?;
            let sees =
                self.half_spaces.get(index).is_some_and(|wall| wall.depth(centre.local) > centre.flat_depth);
            let measures = Tetrahedron::measure(&cone(solid, triangle, centre.point));
            if sees && measures.signed_volume > 0.0 && !measures.is_flat {
                self.cones.push(triangle);
            } else {
                left_out = left_out + Dd::from(measures.signed_volume);
            }
        }
        let share = (left_out.rounded() / solid.volume()).abs();
        if share > MOST_LEFT_OUT * solid.rounding() {
            fail!(
                NoRule,
                "the cones on the faces miss {share:.1e} of the volume, in slivers and in gaps between faces"
            );
        }
        Ok(())
    }
}

/// The tetrahedron on a triangle, of positive volume if `apex` is on its inner side.
fn cone(solid: &Solid, [a, b, c]: [u32; 3], apex: Point) -> [Point; 4] {
    let [a, b, c] = [a, b, c].map(|corner| solid.points()[corner as usize]);
    [a, c, b, apex]
}
