//! The settings of the search for compact rules. They affect its time and the number of nodes, never a rule's validity.
//!
//! A *surplus* is a number of nodes, as the ratio of their unknowns to the equations. The benchmark `compact` shows what
//! a change does.

use crate::MAX_EFFORT;
use crate::space::PolynomialSpace;

// One step. These were set by counting factorizations and steps on Voronoi, prismatic and hexahedral cells at degrees 4
// to 8. The count changes by a few percent when any of them changes by half. Cut cells at Q4 are more sensitive: with
// half as much damping again, a tenth of them stall.

/// The first λ, over the square of the error, and its factors after a factorization that helped and one that did not.
pub const DAMPING: f64 = 0.3;
pub const BOLDER: f64 = 0.35;
pub const WARIER: f64 = 4.0;
/// The most steps with one factorization. They end sooner when one leaves more than [`SLOW`] of the error.
pub const MOST_STEPS: usize = 12;
pub const SLOW: f64 = 0.75;
/// Once the steps leave less than this share of the error, the equations count as nearly linear.
pub const LINEAR: f64 = 0.8;
/// The share of its weight that a node keeps in any step.
pub const KEPT_WEIGHT: f64 = 0.125;
/// At degree n, walls repel from about `BARRIER / n²` away, and a unit moves a node by about `REACH / n`.
pub const BARRIER: f64 = 3.0;
pub const REACH: f64 = 1.5;
/// The least pivot of the monomials' Gram matrix over its diagonal entry, in the plane and in space. Under it,
/// rounding spoils the steps. With the first, polygons of degree 20 took no more factorizations than in a
/// sampled basis.
pub const LEAST_PIVOT: [f64; 2] = [1e-15, 1e-9];

/// A factorization and the few steps after it, in steps with the old factors.
pub fn factorization_cost(equations: usize) -> i32 {
    6 + equations as i32 / 14
}

// The end of the steps.

/// They have stalled when this many factorizations leave more than [`STALLED`] of the error, in the plane and in
/// space. With 0.5 in the plane, polygons of degree 20 took 2% more nodes and no less time.
pub const WINDOW: usize = 4;
pub const STALLED: [f64; 2] = [0.75, 0.5];
/// Under this error, slow steps are blamed on the rounding of the defect.
pub const NEAR: f64 = 1e-5;
/// Under this one, the polish needs no new factors.
pub const CONVERGED: f64 = 1e-9;
/// Steps in double precision go on to this one while they are quick.
pub const PLAIN_GOAL: f64 = 1e-12;

// The number of nodes.

/// What an effort buys.
pub struct EffortLevel {
    /// The surplus with which a search from the default rule begins.
    pub first_surplus: f64,
    /// Nodes are removed while the surplus is over this, and fewer than `factorizations` were made.
    pub enough_surplus: f64,
    pub factorizations: usize,
}

const fn level(first_surplus: f64, enough_surplus: f64, factorizations: usize) -> EffortLevel {
    EffortLevel { first_surplus, enough_surplus, factorizations }
}

/// Set with the benchmark, so that each level saves a few percent of the nodes.
pub const EFFORT_LEVELS: [EffortLevel; MAX_EFFORT as usize] = [
    level(1.35, 2.0, 12),
    level(1.18, 1.4, 24),
    level(1.09, 1.22, 32),
    level(1.09, 1.0, 32),
    level(1.09, 1.0, 50),
    level(1.09, 1.0, 80),
    level(1.09, 1.0, 130),
    level(1.09, 1.0, 200),
    level(1.09, 1.0, 320),
    level(1.09, 1.0, 500),
];

/// The least surplus to start a tensor-product space with. Cut cells that start with 1.09 stall until they have about as
/// many nodes, which takes three times as long at Q4.
pub const TENSOR_SURPLUS: f64 = 1.29;
/// That in the plane, where one more node is added. With it, star-shaped polygons of 4 to 10 corners seldom stall up to
/// degree 20, and end with at most a quarter more nodes than a triangle has.
pub const PLANE_SURPLUS: f64 = 1.18;
/// The share of more nodes that a stall earns.
pub const GROWTH: f64 = 0.04;
/// Growth ends at this surplus, and three more nodes. Hardly any search that gets so far succeeds.
pub const MOST_SURPLUS: f64 = 2.2;
/// A new node's weight, as a share of the most that any rule could give it.
pub const FIRST_WEIGHT: f64 = 0.5;
/// When nodes are added, the λ of the steps that the present ones are credited with, over the square of the error.
pub const INSERTION_DAMPING: f64 = 0.5;
/// λ when nodes are ranked. Without it, a rule with few spare unknowns would give every node the leverage 1.
pub const RANKING_DAMPING: f64 = 1e-3;
/// Factorizations that are left for removing nodes, however many it took to find a first rule.
pub const SPARE_FACTORIZATIONS: usize = 12;

// From a stored start.

/// It gets more nodes after so many stalls, which rescues nearly all convex cells. From degree 7, a start from the default
/// rule takes a tenth fewer nodes on an L prism than such a rescue does.
pub fn most_stalls(space: PolynomialSpace, is_convex: bool) -> usize {
    match space.variables() {
        2 => 8,
        _ if is_convex || space.total_degree() < 7 => 2,
        _ => 0,
    }
}
/// The share of more nodes, and at least one, that such a stall earns. With [`GROWTH`] in the plane, polygons of degree 20
/// took 1 to 3 more nodes and no less time.
pub const STORED_GROWTH: [f64; 2] = [0.0, GROWTH];
/// A stall in single precision under this error is blamed on the basis, and earns no nodes.
pub const BASIS_STALL: [f64; 2] = [f64::INFINITY, NEAR];
/// A start with more error than this in its shape's basis shows that basis to be far from orthonormal on the region.
/// Voronoi cells stay under it up to degree 8. With 30, polygons of degree 14 and 20 took more nodes and more time.
pub const MOST_SHAPE_ERROR: f64 = 8.0;
/// A node and its weight follow these shares of the ratio of the region's radius to the shape's, less 1.
pub const FOLLOWED: [f64; 2] = [0.15, 0.5];
/// The farthest that a node starts, as a share of its way from the centroid to the walls' standoff.
pub fn farthest(space: PolynomialSpace) -> f64 {
    if space.variables() == 3 && space.total_degree() < 7 { 0.965 } else { 0.98 }
}

/// The norm of a shape's polynomial over that of one degree less. Under 1, the damping holds back the high degrees most,
/// whose equations are the least linear. That saves a seventh of the time at degree 8, and nothing up to degree 4.
pub fn norm_ratio(space: PolynomialSpace) -> f64 {
    if space.total_degree() > 4 { 0.8 } else { 1.0 }
}

/// A region is far from convex if the rays reach less than this share of its volume.
pub const LEAST_VOLUME: f64 = 0.6;
/// Further nodes are sought at these shares of the way to at most so many vertices.
pub const CORNER_SHARES: [f64; 3] = [0.5, 0.75, 0.9];
pub const MOST_CORNERS: usize = 64;

// From the marginals.

/// The nodes along x, y and z of each try. On cut cells, the first at Q2 serves 9 in 10; with fewer than these at Q3 and
/// Q4, a third to two thirds stall.
pub fn marginal_counts(space: PolynomialSpace) -> &'static [[usize; 3]] {
    match space.degrees() {
        _ if space.is_affine_invariant() => &[],
        [2, 2, 2] => &[[2, 2, 2], [2, 2, 3]],
        [3, 3, 3] => &[[3, 3, 3]],
        [4, 4, 4] => &[[3, 4, 4]],
        _ => &[],
    }
}
/// A node starts at the first of these shares of its way from the centroid that is inside, also when times [`ROOM`].
pub const INWARD_SHARES: [f64; 6] = [1.0, 0.92, 0.84, 0.72, 0.55, 0.3];
pub const ROOM: f64 = 1.04;

// From a large rule.

/// Merging takes a time that is quadratic in the nodes. So a polygon of more edges begins with its default rule, and not
/// with its dense one.
pub const MOST_MERGED_EDGES: usize = 16;
/// Under this degree, most cells do without the cost of balancing their equations, so it waits for a stall.
pub const ALWAYS_BALANCED: usize = 9;
/// In double-double, the whole search gets its effort's factorizations, with this surplus. That keeps it under about 50
/// times an ordinary search.
pub const EXTENDED_BUDGET: f64 = 1.3;
/// From this stall on, each halves the margin that nodes keep from the walls.
pub const PATIENT_STALLS: usize = 4;

// The search for the motion of a region whose rule is refitted.

/// A move counts as mostly rigid if the change of shape is under this share of what the direct guess misses.
pub const RIGID_SHARE: f64 = 0.2;
/// Under this miss, that share falls with its square: a deformation may change the principal axes' lengths only to
/// second order, and must still be followed smoothly.
pub const SMALL_MISS: f64 = 5e-3;
/// A rotation that strains the region by more than this is no nearer to a rigid motion than any other.
pub const LARGE_STRAIN: f64 = 0.1;
/// Random rotations from which the search begins, in the plane and in space.
pub const SCATTERED: [usize; 2] = [32, 128];
/// The most Levenberg-Marquardt steps on a rotation, and the angle of the differences that stand for derivatives.
pub const MOST_TURNS: usize = 24;
pub const NUDGE: f64 = 1e-7;
/// No steps of the nodes are tried from a rotation that leaves this mismatch, nor from more than so many of a search.
pub const MOST_MISMATCH: f64 = 0.05;
pub const MOST_TRIES: usize = 8;
