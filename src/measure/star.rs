//! A star-shaped polytope as the cones from a centre to its facets.
//!
//! If no cone has a negative volume, the cones cover each point as often as the boundary winds around it: once.

use super::boundary::Facets;
use super::loader::Loader;
use super::polytope::Body;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::Simplex;
use crate::geometry::primitives::vector::{Point, Vector, base_and_altitude, corners_of, noise_of};
use crate::numerics::double_double::Dd;
use crate::numerics::linear_program::{HalfSpace, deepest_point, shallowest};
use crate::{Context, Polytope, Result};

/// The centroid is the centre if it is this far behind every facet, in the polytope's frame. Nearer, some cones would
/// be slivers whose nodes hug the boundary.
const CENTROID_DEPTH: f64 = 0.01;

/// A cone is flat if moving its corners by this many rounding errors could make it so.
const FLAT_WITHIN: f64 = 4.0;

/// The cones without nodes may add up to this many times the polytope's own rounding: [`FLAT_WITHIN`] errors along each of
/// three axes, with room to spare.
const MOST_LEFT_OUT: f64 = 32.0;

pub struct Star {
    /// In the plane, the first three corners of each are a triangle.
    pub cones: Vec<[Point; 4]>,
    /// The share of the volume by which they may miss the polytope.
    pub slack: f64,
}

/// The points that see each wall. Those are the first facets: all, or all but the slivers that close gaps.
struct Kernel<'a> {
    body: &'a Body<'a>,
    walls: usize,
    half_spaces: Vec<HalfSpace>,
}

/// What the best centre of a kernel sees.
enum Sight {
    Whole(Star),
    /// It is on the wrong side of this wall.
    Behind(usize),
    /// The cones miss this share of the volume.
    Missing(f64),
}

impl Star {
    /// Of what was loaded from `polytope`.
    pub fn of<const D: usize>(
        loaded: &mut Loader,
        polytope: &Polytope<D>,
        context: &mut Context,
    ) -> Result<Self> {
        let (centroid, solid_walls) = (loaded.inertia()?.0, loaded.solid.given_triangles());
        let body = &loaded.body()?;
        let walls = if D == 2 { body.boundary.len() } else { solid_walls };
        let mut kernel = Kernel { body, walls, half_spaces: Vec::new() };
        let centroid = body.frame.to_local(centroid);
        let wall = match kernel.star(D, centroid, context)? {
            Sight::Whole(star) => return Ok(star),
            Sight::Behind(wall) => wall,
            Sight::Missing(share) => {
                // The cones on the caps of slits count, so the centre must see those too.
                kernel.walls = body.boundary.len();
                if let Sight::Whole(star) = kernel.star(D, centroid, context)? {
                    return Ok(star);
                }
                fail!(
                    NoRule,
                    "the cones on the faces miss {share:.1e} of the volume, in slivers and in gaps between faces"
                )
            }
        };
        let facet = match body.boundary.facets {
            Facets::Edges(edges) => {
                let [a, b] = edges[wall].map(|end| &body.boundary.points[end as usize][..2]);
                format!("the edge from {a:?} to {b:?}")
            }
            Facets::Triangles(_) => {
                format!("face {}", polytope.in_space().face_number(loaded.solid.face_of_wall(wall)))
            }
        };
        fail!(
            NotStarShaped,
            "the {} is not star-shaped: no point sees its whole boundary, and the one that comes nearest is on the \
             wrong side of {facet}",
            if D == 2 { "polygon" } else { "solid" }
        )
    }
}

impl Kernel<'_> {
    /// The best local point, and the depth in a wall's half-space up to which its cone is flat.
    fn find_centre(&mut self, centroid: Point, context: &mut Context) -> Result<(Point, f64)> {
        let noise = self.body.frame.matrix.abs() * noise_of(self.body.bounds);
        let noise = if matches!(self.body.boundary.facets, Facets::Edges(_)) {
            noise.xy().max()
        } else {
            noise.max()
        };

        // Depth is distance, but each wall yields by what rounding can do to its plane, which is much for a sliver.
        self.bound(context, |size, perimeter| (size, noise * perimeter))?;
        if shallowest(&self.half_spaces, centroid).1 > CENTROID_DEPTH.max(noise.sqrt()) {
            return Ok((centroid, 0.0));
        }
        let (deepest, depth) = deepest_point(&self.half_spaces, context)?;
        if depth > noise.sqrt() {
            return Ok((deepest, 0.0));
        }

        // The kernel is thin, a polygon, a segment, a point, or empty. Depth is now how far the corners of a
        // wall must move to flatten its cone, so that rounding has the same weight in every wall.
        self.bound(context, |_, perimeter| (perimeter, 0.0))?;
        Ok((deepest_point(&self.half_spaces, context)?.0, FLAT_WITHIN * noise))
    }

    /// Makes the half-spaces. Depth is the determinant of a wall's cone, plus a slack, over a unit. `weigh` gives the
    /// unit and the slack from the length of the wall's normal and its perimeter, which for an edge is its 2 ends.
    fn bound(&mut self, context: &mut Context, weigh: impl Fn(f64, f64) -> (f64, f64)) -> Result<()> {
        let points = self.body.boundary.local_points;
        self.half_spaces.clear();
        self.half_spaces.make_room(self.walls)?;
        for wall in 0..self.walls {
            context.poll_at(wall)?;
            let (corner, normal, perimeter) = match self.body.boundary.facets {
                Facets::Triangles(triangles) => {
                    let corners @ [a, b, c] = corners_of(points, triangles[wall]);
                    let (base, altitude) = base_and_altitude(&corners);
                    (a, base.cross(&altitude), (b - a).norm() + (c - b).norm() + (a - c).norm())
                }
                Facets::Edges(edges) => {
                    let [a, b] = edges[wall].map(|end| Vector::from(points[end as usize]));
                    (a, (b - a).cross(&Vector::z()), 2.0)
                }
            };
            let (unit, slack) = weigh(normal.norm(), perimeter);
            self.half_spaces.push(if unit > 0.0 {
                HalfSpace { normal: (normal / unit).into(), offset: (normal.dot(&corner) + slack) / unit }
            } else {
                HalfSpace { normal: [0.0; 3], offset: f64::INFINITY }
            });
        }
        Ok(())
    }

    /// Finds the centre, keeps the cones that have a volume, and checks that the others add up to nothing.
    fn star(&mut self, dimension: usize, centroid: Point, context: &mut Context) -> Result<Sight> {
        let (centre, flat_depth) = self.find_centre(centroid, context)?;
        let (wall, depth) = shallowest(&self.half_spaces, centre);
        if depth < -flat_depth {
            return Ok(Sight::Behind(wall));
        }
        let Body { boundary, frame, volume, rounding, .. } = self.body;
        let (mut apex, at) = (frame.to_global(centre), |corner: u32| boundary.points[corner as usize]);
        apex[dimension..].fill(0.0);
        let (mut cones, mut left_out) = (Vec::new(), Dd::ZERO);
        cones.make_room(self.walls)?;
        for facet in 0..boundary.len() {
            context.poll_at(facet)?;
            let cone = match boundary.facets {
                Facets::Triangles(triangles) => {
                    [at(triangles[facet][0]), at(triangles[facet][2]), at(triangles[facet][1]), apex]
                }
                Facets::Edges(edges) => [at(edges[facet][0]), at(edges[facet][1]), apex, apex],
            };
            let sees = self.half_spaces.get(facet).is_some_and(|wall| wall.depth(centre) > flat_depth);
            let Simplex { signed_volume, is_flat, .. } = Simplex::measure(dimension, &cone);
            if sees && signed_volume > 0.0 && !is_flat {
                cones.push(cone);
            } else {
                left_out = left_out + Dd::from(signed_volume);
            }
        }
        let share = (left_out.rounded() / volume).abs();
        if share > MOST_LEFT_OUT * rounding {
            return Ok(Sight::Missing(share));
        }
        Ok(Sight::Whole(Star { cones, slack: 2.0 * MOST_LEFT_OUT * rounding }))
    }
}
