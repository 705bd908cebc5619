//! The faces that no probe could give a sign: slivers, specks, and double walls.
//!
//! Each gets its sign from its edges or from exact arithmetic. A group of faces stays without one, and so drops out,
//! only if it is closed by itself and encloses no more than rounding can account for. Anything else is a fault.

use super::balance::Balance;
use super::probes::Probes;
use super::scene::{ClosedSurface, OrientationFault, Scene};
use super::signs::Signs;
use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::primitives::simplex::Simplex;
use crate::geometry::primitives::vector::{base_and_altitude, corners_of, normal_of};
use crate::geometry::search::effort::Effort;
use crate::geometry::search::exact::turns_outward;

/// Probes keep a tolerance from each side of a triangle and come at a slant, so they may miss one that is this many
/// tolerances wide.
const SLIVER_WIDTH: f64 = 16.0;

/// What a group of faces without a sign adds up to, if the group's sign is 1.
#[derive(Clone, Copy, Default)]
struct GroupAccount {
    volume: f64,
    /// The volume of a film of one tolerance's thickness with this surface.
    film: f64,
    /// Its largest triangle, and that triangle's size.
    largest: (usize, f64),
    /// Whether it has several patches, as two walls that lie on each other do.
    is_composite: bool,
}

#[derive(Default)]
pub struct Leftovers {
    balance: Balance,
    accounts: Vec<GroupAccount>,
}

impl Leftovers {
    /// Completes the signs, and checks that the faces that have one close up.
    pub fn decide(
        &mut self,
        closed: &ClosedSurface,
        scene: &Scene,
        probes: &mut Probes,
        signs: &mut Signs,
        effort: &mut Effort,
    ) -> Result<Option<OrientationFault>> {
        let edges = closed.edges;
        self.balance.reset(edges)?;
        self.balance.propagate(edges, signs, effort)?;
        probes.settle_piles(signs, effort)?;
        loop {
            self.balance.propagate(edges, signs, effort)?;
            let Some(ring) = self.balance.unbalanced() else { break };
            let (flows, ground) = (self.balance.flows(edges, ring, signs)?, signs.ground());
            let (free, last) = (flows[0], flows[flows.len() - 1]);
            if free.group == ground {
                let other =
                    edges.members(ring).map(|side| edges.sides[side].face).find(|&face| face != free.face);
                return Ok(Some(OrientationFault::Crossing(free.face, other)));
            }
            let mut triangles = scene.triangles_of(free.face);
            let largest = triangles.clone().max_by(|&a, &b| size_of(scene, a).total_cmp(&size_of(scene, b)));
            if let Some(triangle) = largest
                && decide_exactly(closed, scene, triangle, signs, effort)?
            {
                continue;
            }
            // A sliver, or one side of a double wall, bounds nothing. Any sign that balances the edges will do.
            if !triangles.all(|triangle| probes.has_met(triangle) || is_sliver(scene, triangle)) {
                return Ok(Some(OrientationFault::Undecided(free.face)));
            }
            signs.relate(free.group, ground, last.group == ground && (last.net > 0) == (free.net > 0));
        }
        // What is left is closed by itself. A body thinner than the uncertainty still has its two sides in order.
        let scene = &Scene { tolerance: closed.tolerances.rounding, ..*scene };
        if signs.free_groups() > 0 && closed.tolerances.touching != scene.tolerance {
            probes.vote(scene, signs, effort)?;
        }
        if signs.free_groups() == 0 {
            return Ok(None);
        }
        self.add_up(closed, scene, probes, signs, effort)?;
        let is_empty = |account: &GroupAccount| account.volume.abs() <= account.film;
        for (group, account) in self.accounts.iter().enumerate() {
            let is_double_wall = is_empty(account) && account.is_composite;
            if signs.group(group as u32).0 == group as u32 && account.largest.1 > 0.0 && !is_double_wall {
                decide_exactly(closed, scene, account.largest.0, signs, effort)?;
            }
        }
        // A body's largest triangle may lie on another body.
        let has_volume = |signs: &Signs, face: u32| {
            self.accounts.get(signs.group(face).0 as usize).is_some_and(|account| !is_empty(account))
        };
        for (triangle, facet) in scene.facets.iter().enumerate() {
            if has_volume(signs, facet.face) {
                decide_exactly(closed, scene, triangle, signs, effort)?;
            }
        }
        Ok((0..signs.ground()).find(|&face| has_volume(signs, face)).map(OrientationFault::Undecided))
    }

    /// Fills the accounts, each at the face that names its group.
    fn add_up(
        &mut self,
        closed: &ClosedSurface,
        scene: &Scene,
        probes: &Probes,
        signs: &Signs,
        effort: &mut Effort,
    ) -> Result<()> {
        let (loops, points) = (closed.loops, closed.local);
        self.accounts.refill(loops.faces.len(), GroupAccount::default())?;
        let walls = (0..signs.ground()).flat_map(|face| {
            closed.surface.of_face(face as usize).iter().map(move |&triangle| (face, triangle))
        });
        for (face, triangle) in walls.chain(closed.surface.seals()).filter(|&(face, _)| signs.sign(face) == 0)
        {
            effort.spend(4)?;
            let ((group, opposite), corners) = (signs.group(face), corners_of(points, triangle));
            let apex = points[loops.corners[loops.faces[group as usize].corners().start] as usize];
            let [a, b, c] = corners.map(Into::into);
            let (cone, account) = (Simplex::measure(3, &[apex, a, b, c]), &mut self.accounts[group as usize]);
            account.volume += if opposite { -cone.signed_volume } else { cone.signed_volume };
            account.film += scene.tolerance_along(normal_of(&corners)) / 4.0;
            account.is_composite |= probes.patch_of(face) != probes.patch_of(group);
        }
        for (triangle, facet) in scene.facets.iter().enumerate() {
            if let Some(account) = self.accounts.get_mut(signs.group(facet.face).0 as usize) {
                let size = size_of(scene, triangle);
                account.largest = if size > account.largest.1 { (triangle, size) } else { account.largest };
            }
        }
        Ok(())
    }
}

fn size_of(scene: &Scene, triangle: usize) -> f64 {
    normal_of(&scene.items.corners(triangle)).norm_squared()
}

fn is_sliver(scene: &Scene, triangle: usize) -> bool {
    base_and_altitude(&scene.items.corners(triangle)).1.amax() <= SLIVER_WIDTH * scene.tolerance.max()
}

/// Gives the triangle's face its sign by exact arithmetic, and tells whether that had an answer.
fn decide_exactly(
    closed: &ClosedSurface,
    scene: &Scene,
    triangle: usize,
    signs: &mut Signs,
    effort: &mut Effort,
) -> Result<bool> {
    let triangles = scene.items.triangles;
    effort.spend(triangles.len() / 2)?;
    let all = triangles.iter().copied().chain(closed.surface.seals().map(|(_, seal)| seal));
    let given = |triangle: [u32; 3]| triangle.map(|id| closed.loops.points[id as usize]);
    let outward = turns_outward(all.map(given), given(triangles[triangle]));
    Ok(outward.is_some_and(|outward| signs.relate(scene.facets[triangle].face, signs.ground(), !outward)))
}
