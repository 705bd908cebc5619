//! The closed shells of a surface, and a check of its signs that sends no line.
//!
//! Each shell has a volume of its own, positive for a body and negative for a cavity. Just inside a body's wall the
//! whole surface must wind once, and just inside a cavity's not at all; where another shell touches that wall, it is
//! the other way round. So the winding number there is 0 or 1, and a shell that is turned wrongly makes it -1 or 2.
//! It is computed as the sum of the triangles' solid angles over 4 pi, each from
//!
//! tan(angle / 2) = a . (b x c) / (|a| |b| |c| + (a . b) |c| + (b . c) |a| + (c . a) |b|)
//!
//! (Van Oosterom and Strackee, "The solid angle of a plane triangle", 1983).

use std::ops::Range;

use super::balance::Balance;
use super::scene::Scene;
use super::signs::Signs;
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::closing::edges::Edges;
use crate::geometry::input::loops::Loops;
use crate::geometry::primitives::boxes::overlap;
use crate::geometry::primitives::vector::{Bounds, Vector, bounds_of, normal_of, unit_normal};
use crate::geometry::search::effort::Effort;

/// A shell whose mean thickness is under this many tolerances has no point that is clearly inside it.
const LEAST_THICKNESS: f64 = 64.0;

/// The check takes at most this many tests of a box or a triangle, and so many more for each triangle. That covers
/// every shell of a cell, and among thousands of shells the cavities and the largest bodies.
const FREE_TESTS: usize = 200_000;
const TESTS_PER_TRIANGLE: usize = 4;

/// The points tried: their place over the shell's largest triangle, and their depth in mean thicknesses.
const TRIALS: [[f64; 3]; 2] = [[0.29, 0.36, 0.237], [0.43, 0.21, 0.0613]];

/// What a shell encloses.
#[derive(Clone, Copy, Default)]
pub struct Enclosed {
    /// Negative if it turns inward.
    pub volume: f64,
    /// The volume within some reach of it.
    pub film: f64,
    /// The apex of its cones. A point of the shell itself keeps the volume of a speck accurate.
    apex: Option<Vector>,
}

impl Enclosed {
    pub fn add_triangle(&mut self, corners: [Vector; 3], reach: Vector) {
        let (normal, apex) = (normal_of(&corners), *self.apex.get_or_insert(corners[0]));
        self.volume += normal.dot(&(corners[0] - apex)) / 6.0;
        self.film += normal.abs().dot(&reach) / 2.0;
    }

    /// The same for a ring in the plane.
    pub fn add_edge(&mut self, [from, to]: [Vector; 2], reach: f64) {
        self.volume += (from - *self.apex.get_or_insert(from)).cross(&(to - from)).z / 2.0;
        self.film += (to - from).norm() * reach;
    }
}

#[derive(Clone)]
struct ShellAccount {
    /// Its place in `Shells::triangles`.
    triangles: Range<usize>,
    bounds: Bounds,
    volume: f64,
    thickness: f64,
    largest: usize,
    /// The sign of all its faces, or 0 if they differ.
    sign: i8,
}

#[derive(Default)]
pub struct Shells {
    /// Its groups are the shells. Their signs mean nothing.
    joined: Signs,
    balance: Balance,
    /// The triangles that have a sign, with their shells, by which they are sorted.
    triangles: Vec<(u32, u32)>,
    accounts: Vec<ShellAccount>,
}

impl Shells {
    /// Joins the `patches` that need each other to close an edge.
    pub fn find(&mut self, edges: &Edges, patches: &Signs) -> Result<()> {
        self.joined.copy_from(patches)?;
        for ring in edges.junctions() {
            for pair in self.balance.flows(edges, ring, patches)?.windows(2) {
                self.joined.relate(pair[0].group, pair[1].group, false);
            }
        }
        Ok(())
    }

    pub fn are_several(&self) -> bool {
        self.joined.free_groups() > 1
    }

    /// A number of the face's shell, which is at most the number of faces.
    pub fn of_face(&self, face: u32) -> u32 {
        self.joined.group(face).0
    }

    /// After [`Self::add_up`]: a face of a shell that the signs turn the wrong way, if there is one.
    pub fn check(&self, scene: &Scene, signs: &Signs, effort: &mut Effort) -> Result<Option<u32>> {
        let (mut tests, most_tests) = (0, FREE_TESTS + TESTS_PER_TRIANGLE * self.triangles.len());
        for shell in &self.accounts {
            let corners @ [a, b, c] = outward(scene, signs, shell.largest);
            let inward = unit_normal(&corners) * -shell.thickness.copysign(shell.volume);
            if tests > most_tests || shell.thickness < LEAST_THICKNESS * scene.tolerance.max() {
                continue;
            }
            let before = tests;
            let is_wrong = TRIALS.into_iter().all(|[p, q, depth]| {
                let point = a + (b - a) * p + (c - a) * q + inward * depth;
                let around =
                    self.accounts.iter().filter(|other| overlap(&other.bounds, &[point.into(); 2], 0.0));
                tests += self.accounts.len() / 8;
                // Within one box alone, only this shell can wind around the point, and its volume tells how.
                if around.clone().all(|other| other.triangles == shell.triangles) {
                    return shell.volume < 0.0;
                }
                let triangles = around.flat_map(|other| &self.triangles[other.triangles.clone()]);
                let angles = triangles.inspect(|_| tests += 1).map(|&(_, triangle)| {
                    solid_angle(outward(scene, signs, triangle as usize).map(|corner| corner - point))
                });
                (angles.sum::<f64>() / (4.0 * std::f64::consts::PI) - 0.5).abs() > 1.0
            });
            effort.spend(tests - before)?;
            if is_wrong {
                return Ok(Some(scene.facets[shell.largest].face));
            }
        }
        Ok(None)
    }

    /// Fills the accounts: the cavities first, and the larger before the smaller. Returns the number of cavities that
    /// were given turning the same way as a body around them, as an inclusion would be.
    pub fn add_up(
        &mut self,
        loops: &Loops,
        scene: &Scene,
        signs: &Signs,
        effort: &mut Effort,
    ) -> Result<u64> {
        let shell_of = |triangle: usize| self.joined.group(scene.facets[triangle].face).0;
        self.triangles
            .assign((0..scene.facets.len()).map(|triangle| (shell_of(triangle), triangle as u32)))?;
        self.triangles.retain(|&(_, triangle)| signs.sign(scene.facets[triangle as usize].face) != 0);
        self.triangles.sort_unstable();
        self.accounts.clear();
        let mut start = 0;
        for own in self.triangles.chunk_by(|a, b| a.0 == b.0) {
            effort.spend(own.len())?;
            let apex = scene.items.corners(own[0].1 as usize)[0];
            let (mut volume, mut area, mut largest) = (0.0, 0.0, (0, -1.0));
            for &(_, triangle) in own {
                let corners = outward(scene, signs, triangle as usize);
                let (normal, size) = (normal_of(&corners), normal_of(&corners).norm());
                (volume, area) = (volume + normal.dot(&(corners[0] - apex)) / 6.0, area + size / 2.0);
                largest = if size > largest.1 { (triangle as usize, size) } else { largest };
            }
            let corners = own.iter().flat_map(|&(_, triangle)| scene.items.corners(triangle as usize));
            let bounds = bounds_of(corners.map(Into::into));
            // The cross products of a needle's long sides are rounded at the scale of its length.
            let length = (Vector::from(bounds[1]) - Vector::from(bounds[0])).max();
            let is_clear = volume.abs() > 4.0 * f64::EPSILON * length.powi(3) * own.len() as f64;
            let faces = own.iter().map(|&(_, triangle)| scene.facets[triangle as usize].face);
            let given = faces.filter(|&face| !loops.faces[face as usize].is_cap).map(|face| signs.sign(face));
            self.accounts.try_push(ShellAccount {
                sign: given.reduce(|a, b| if a == b { a } else { 0 }).unwrap_or(0),
                triangles: start..start + own.len(),
                bounds,
                volume,
                thickness: if is_clear { 2.0 * volume.abs() / area } else { 0.0 },
                largest: largest.0,
            })?;
            start += own.len();
        }
        self.accounts.sort_unstable_by(|a, b| {
            (a.volume >= 0.0).cmp(&(b.volume >= 0.0)).then(b.volume.abs().total_cmp(&a.volume.abs()))
        });
        self.count_assumed_cavities(effort)
    }

    fn count_assumed_cavities(&self, effort: &mut Effort) -> Result<u64> {
        let (cavities, bodies) =
            self.accounts.split_at(self.accounts.partition_point(|shell| shell.volume < 0.0));
        let mut count = 0;
        for sign in [-1, 1].into_iter().filter(|&sign| bodies.iter().any(|body| body.sign == sign)) {
            for cavity in cavities.iter().filter(|cavity| cavity.sign == -sign && cavity.thickness > 0.0) {
                let middle = (Vector::from(cavity.bounds[0]) + Vector::from(cavity.bounds[1])) / 2.0;
                let is_around = |body: &ShellAccount| {
                    body.sign == sign
                        && body.volume > -cavity.volume
                        && overlap(&body.bounds, &[middle.into(); 2], 0.0)
                };
                let place = bodies.iter().position(is_around);
                effort.spend(place.unwrap_or(bodies.len()) / 16)?;
                count += u64::from(place.is_some());
            }
        }
        Ok(count)
    }
}

/// A triangle's corners, in the order that its face's sign gives them.
pub fn outward(scene: &Scene, signs: &Signs, triangle: usize) -> [Vector; 3] {
    let [a, b, c] = scene.items.corners(triangle);
    if signs.sign(scene.facets[triangle].face) < 0 { [a, c, b] } else { [a, b, c] }
}

/// Positive if the triangle turns away from the origin. Not a number if the origin is so near to a side that rounding
/// decides.
fn solid_angle(corners @ [a, b, c]: [Vector; 3]) -> f64 {
    let [p, q, r] = corners.map(|corner| corner.norm());
    let (sine, cosine) =
        (normal_of(&corners).dot(&a), p * q * r + a.dot(&b) * r + b.dot(&c) * p + c.dot(&a) * q);
    let rounding = f64::EPSILON * (p * q * r + p * (b - a).norm() * (c - a).norm());
    if sine.abs() + cosine.abs() > 1024.0 * rounding { 2.0 * sine.atan2(cosine) } else { f64::NAN }
}
