//! How a region may have moved, told from its new moments and a rule of it from before.
//!
//! Give each the frame in which its centroid is the origin and its inertia is round. Whatever affine map took the old
//! region to the new one is then a rotation between these frames, and the right rotation makes the rule match the
//! moments of degree 3 and more too. So a motion is a frame of the new region, in which the nodes keep their coordinates.

use nalgebra::{Matrix3, Quaternion, Rotation3, UnitQuaternion};

use super::nodes::Nodes;
use super::problem::Problem;
use super::products::{Family, ProductBasis, subtract_lanes};
use super::tuning::{
    LARGE_STRAIN, MOST_MISMATCH, MOST_TRIES, MOST_TURNS, NUDGE, RIGID_SHARE, SCATTERED, SMALL_MISS,
};
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Vector, orthonormal};
use crate::geometry::solid::fitted::Fitted;
use crate::measure::moments::Moments;
use crate::numerics::simd::{Isa, LANES, Pack, doubles, doubles_mut, packs};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Result, Rule};

/// The standard deviation along each axis of a round frame: that of a solid that about fills [-1, 1]^3.
const DEVIATION: f64 = 0.5;

/// Nodes whose covariance has a pivot under this, in the frame of their box, lie in a plane.
const FLAT: f64 = 1e-6;

/// Where to look for the motion.
#[derive(Clone, Copy, PartialEq)]
pub enum Guess {
    /// Shifts and stretches alone. This one is a smooth function of the vertices.
    Direct,
    /// Near the rotations that match the principal axes.
    Principal,
    /// Anywhere, for regions whose principal axes are ambiguous.
    Scattered,
}

/// A rotation from the old round frame to the new one.
#[derive(Clone, Copy)]
struct Turn {
    rotation: Matrix3<f64>,
    /// The length of the rule's defect on the monomials.
    mismatch: f64,
}

/// The principal axes of a region, as its round frame sees them.
#[derive(Clone, Copy, Default)]
struct PrincipalAxes {
    /// A rotation, whose columns go from the longest axis to the shortest.
    directions: Matrix3<f64>,
    /// Over the longest.
    lengths: Vector,
}

impl PrincipalAxes {
    /// By one-sided Jacobi rotations, which keep the digits of a thin region and leave the plane's z alone.
    fn of(round: &Frame, variables: usize) -> Self {
        let (mut sides, mut directions) = (round.inverse, Matrix3::identity());
        sides.columns_range_mut(variables..).fill(0.0);
        sides /= sides.amax();
        for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(12).filter(|pair| pair.1 < variables)
        {
            let (a, b) = (sides.column(i), sides.column(j));
            let (sine, cosine) =
                (0.5 * (2.0 * a.dot(&b)).atan2(a.norm_squared() - b.norm_squared())).sin_cos();
            let mut turn = Matrix3::identity();
            [turn[(i, i)], turn[(j, i)], turn[(i, j)], turn[(j, j)]] = [cosine, sine, -sine, cosine];
            (sides, directions) = (sides * turn, directions * turn);
        }
        let lengths = Vector::from_fn(|axis, _| sides.column(axis).norm());
        Self { directions, lengths: lengths / lengths.max() }
    }

    /// The map that gives a ball this shape.
    fn stretch(&self) -> Matrix3<f64> {
        self.directions * Matrix3::from_diagonal(&self.lengths) * self.directions.transpose()
    }
}

/// Scratch memory for finding motions.
#[derive(Default)]
pub struct Motions {
    /// The old rule, in its round frame.
    pub nodes: Nodes,
    /// The motions that [`Self::search`] found, the likeliest first.
    pub frames: Vec<Frame>,
    old: Frame,
    new: Frame,
    direct: Frame,
    old_axes: PrincipalAxes,
    new_axes: PrincipalAxes,
    /// The rotation of the direct guess.
    nearest: Matrix3<f64>,
    /// Mismatches and strains under this may be rounding.
    noise: f64,
    turns: Vec<Turn>,
    defects: Defects,
    /// For a space that lacks the inertia, or whose moments are in a box.
    moments: Moments,
}

impl Motions {
    /// Takes the rule from before. Returns the guesses, in the order in which to try them.
    pub fn start(&mut self, given: &Rule, problem: &mut Problem) -> Result<[Guess; 3]> {
        // No turn of the axes keeps more of a space than its core.
        let (space, isa) = (problem.moments.space(), problem.context.isa);
        let (core, variables) = (space.core()?, space.variables());
        let mut moments = &*problem.moments;
        if !space.is_affine_invariant() || core.total_degree() < 2 {
            let wanted = core.of_total_degree(core.total_degree().max(2))?;
            self.moments.load(problem.region, wanted, problem.context)?;
            moments = &self.moments;
        }
        let (own, centroid) = (moments.frame(), Vector::from(moments.centroid()));
        let spread = moments.covariance().and_then(spread_of).unwrap_or_else(Matrix3::identity);
        self.new = rounded(Frame { origin: own.to_global(centroid.into()).into(), ..*own }, spread);
        let (mean, round) = round_frame(given, variables);
        self.old = round.unwrap_or(Frame { origin: mean, ..self.new });
        self.nodes.load(given, &self.old)?;
        self.defects.start(moments, core, spread)?;
        self.noise = 1e-12 + 100.0 * problem.region.rounding();
        self.turns.clear();
        [self.old_axes, self.new_axes] =
            [&self.old, &self.new].map(|round| PrincipalAxes::of(round, variables));

        // The old frame's axes go from the longest to the thinnest. So the map is triangular in that frame, and a thin
        // plate turns as a whole.
        let change = self.new.matrix * self.old.inverse;
        let [thin, wide, _] = orthonormal(change.column(2).into(), change.column(1).into());
        self.nearest = Matrix3::from_columns(&[wide.cross(&thin), wide, thin]);
        self.direct = match core.total_degree() {
            0 => self.old,
            2.. if round.is_some() => self.frame(&self.nearest),
            _ => Frame { origin: self.new.origin, ..self.old },
        };
        let miss = self.defects.mismatch(isa, &self.nodes, &self.nearest, 0) + self.strain(&self.nearest);
        let is_rigid =
            self.change_of_shape() + f64::EPSILON < RIGID_SHARE * miss * (miss / SMALL_MISS).powi(2).min(1.0);
        Ok(match is_rigid && core.total_degree() >= 2 {
            true => [Guess::Principal, Guess::Scattered, Guess::Direct],
            false => [Guess::Direct, Guess::Principal, Guess::Scattered],
        })
    }

    /// Fills `frames`.
    pub fn search(&mut self, guess: Guess, problem: &mut Problem) -> Result<()> {
        self.frames.clear();
        let variables = self.defects.space.variables();
        let mut most_mismatch = MOST_MISMATCH;
        match guess {
            Guess::Direct => return self.frames.try_push(self.direct),
            Guess::Principal => {
                self.descend(self.nearest, problem.context)?;
                let flips = [[1.0, 1.0, 1.0], [-1.0, -1.0, 1.0], [-1.0, 1.0, -1.0], [1.0, -1.0, -1.0]];
                for flip in &flips[..1 << (variables - 1)] {
                    let flipped = self.new_axes.directions * Matrix3::from_diagonal(&Vector::from(*flip));
                    self.descend(flipped * self.old_axes.directions.transpose(), problem.context)?;
                }
                // A mismatch that the change of shape does not explain may be that of a false minimum.
                most_mismatch = most_mismatch.min(self.change_of_shape() + self.noise);
            }
            Guess::Scattered => {
                let mut random = fastrand::Rng::with_seed(0);
                for _ in 0..SCATTERED[variables - 2] {
                    let [w, x, y, z] = [(); 4].map(|()| random.f64() - 0.5);
                    let tilt = (variables - 2) as f64;
                    let rotation = UnitQuaternion::from_quaternion(Quaternion::new(w, tilt * x, tilt * y, z));
                    self.descend(rotation.to_rotation_matrix().into_inner(), problem.context)?;
                }
            }
        }
        self.choose(most_mismatch, problem)
    }

    /// Makes frames of the turns that match about equally well, as those of a symmetric region do. The first have the
    /// most nodes inside, then are rigid, and then move the nodes least.
    fn choose(&mut self, most_mismatch: f64, problem: &mut Problem) -> Result<()> {
        let least = self.turns.iter().map(|turn| turn.mismatch).fold(f64::INFINITY, f64::min);
        let is_tied = |turn: &&Turn| turn.mismatch <= most_mismatch.min(2.0 * least + self.noise);
        let mut ranked = Vec::new();
        for Turn { rotation, .. } in self.turns.iter().filter(is_tied) {
            problem.context.poll()?;
            let (frame, mut outside) = (self.frame(rotation), 0);
            for (local, _) in self.nodes.iter() {
                outside += usize::from(!problem.region.contains(frame.to_global(local))?);
            }
            let is_strained =
                self.strain(rotation) > LARGE_STRAIN.min(2.0 * self.change_of_shape()) + self.noise;
            let travel = (frame.inverse - self.old.inverse).columns(0, self.defects.space.variables()).norm();
            ranked.try_push(((outside, is_strained, travel.to_bits()), frame))?;
        }
        ranked.sort_unstable_by_key(|&(rank, _)| rank);
        self.frames.assign(ranked.iter().take(MOST_TRIES).map(|&(_, frame)| frame))
    }

    /// Turns `rotation` to the nearest minimum of the mismatch, and adds that to `turns` if it is new.
    fn descend(&mut self, mut rotation: Matrix3<f64>, context: &mut Context) -> Result<()> {
        let Self { defects, nodes, turns, .. } = self;
        let mut mismatch = defects.mismatch(context.isa, nodes, &rotation, 0);
        for _ in 0..if defects.space.total_degree() > 2 { MOST_TURNS } else { 0 } {
            context.poll()?;
            if mismatch <= 4.0 * f64::EPSILON {
                break;
            }
            let Some(step) = defects.step(context.isa, nodes, &rotation, mismatch) else { break };
            let turned = rotation * Rotation3::new(step).into_inner();
            let before = std::mem::replace(&mut mismatch, defects.mismatch(context.isa, nodes, &turned, 0));
            (rotation, mismatch) = if mismatch < before { (turned, mismatch) } else { (rotation, before) };
            if mismatch > 0.99 * before {
                break;
            }
        }
        match turns.iter_mut().find(|known| (known.rotation - rotation).amax() < 1e-2) {
            Some(known) if mismatch < 0.5 * known.mismatch => *known = Turn { rotation, mismatch },
            Some(_) => {}
            None => turns.try_push(Turn { rotation, mismatch })?,
        }
        Ok(())
    }

    fn frame(&self, rotation: &Matrix3<f64>) -> Frame {
        Frame { matrix: rotation.tr_mul(&self.new.matrix), inverse: self.new.inverse * rotation, ..self.new }
    }

    /// How far the motion of a rotation is from a rigid one and a change of scale.
    fn strain(&self, rotation: &Matrix3<f64>) -> f64 {
        (self.new_axes.stretch() * rotation - rotation * self.old_axes.stretch()).norm()
    }

    /// The least strain of any rotation.
    fn change_of_shape(&self) -> f64 {
        (self.new_axes.lengths - self.old_axes.lengths).norm()
    }
}

/// The defects of a turned rule on the monomials of the new region's frame.
#[derive(Default)]
struct Defects {
    space: PolynomialSpace,
    /// From the round frame to that of the monomials.
    spread: Matrix3<f64>,
    centroid: Vector,
    means: Vec<Pack>,
    sums: Vec<Pack>,
    /// At a rotation, and after a nudge about each axis.
    slots: [Vec<Pack>; 4],
}

impl Defects {
    /// `space` is the first part of that of the moments.
    fn start(&mut self, moments: &Moments, space: PolynomialSpace, spread: Matrix3<f64>) -> Result<()> {
        (self.space, self.spread, self.centroid) = (space, spread, moments.centroid().into());
        let length = packs(space.dimension());
        self.sums.refill(LANES * length, Pack::ZERO)?;
        self.means.refill(length, Pack::ZERO)?;
        for (mean, moment) in
            doubles_mut(&mut self.means).iter_mut().zip(&moments.monomials()[..space.dimension()])
        {
            *mean = moment.rounded() / moments.volume();
        }
        self.slots.iter_mut().try_for_each(|slot| slot.refill(length, Pack::ZERO))
    }

    /// The length of the defect, which it leaves in a slot.
    fn mismatch(&mut self, isa: Isa, nodes: &Nodes, rotation: &Matrix3<f64>, slot: usize) -> f64 {
        let (matrix, shift) = (self.spread * rotation, self.centroid);
        self.sums.fill(Pack::ZERO);
        let monomials = ProductBasis { space: self.space, family: Family::Powers, matrix, shift, core: None };
        monomials.add_sums(isa, &nodes.blocks, &mut self.sums);
        subtract_lanes(isa, &self.means, 1.0, &self.sums, &mut self.slots[slot]);
        doubles(&self.slots[slot]).iter().map(|entry| entry * entry).sum::<f64>().sqrt()
    }

    /// The axis, times the angle, of a step from the rotation whose defect is in slot 0 and has the length `mismatch`.
    fn step(&mut self, isa: Isa, nodes: &Nodes, rotation: &Matrix3<f64>, mismatch: f64) -> Option<Vector> {
        let axes = if self.space.variables() == 2 { 2..3 } else { 0..3 };
        for axis in axes.clone() {
            let nudged = rotation * Rotation3::new(Vector::ith(axis, NUDGE)).into_inner();
            self.mismatch(isa, nodes, &nudged, 1 + axis);
        }
        let (mut normal, mut gradient) = (Matrix3::identity() * mismatch * mismatch, Vector::zeros());
        for (place, &defect) in doubles(&self.slots[0]).iter().enumerate() {
            let slope = |axis: usize| (doubles(&self.slots[1 + axis])[place] - defect) / NUDGE;
            let slopes = Vector::from_fn(|axis, _| if axes.contains(&axis) { slope(axis) } else { 0.0 });
            normal += slopes * slopes.transpose();
            gradient += slopes * defect;
        }
        // This keeps the pivots above rounding, about an axis that the moments cannot tell.
        normal += Matrix3::identity() * (1e-14 * normal.trace());
        Some(-normal.cholesky()?.solve(&gradient))
    }
}

/// The triangular map from a round frame to one in which a region has this covariance.
fn spread_of(covariance: Matrix3<f64>) -> Option<Matrix3<f64>> {
    Some(covariance.cholesky()?.unpack() / DEVIATION)
}

fn rounded(frame: Frame, spread: Matrix3<f64>) -> Frame {
    let matrix = spread.solve_lower_triangular(&frame.matrix).unwrap_or(frame.matrix);
    Frame { origin: frame.origin, matrix, inverse: frame.inverse * spread }
}

/// The centroid of a rule, and its round frame unless its nodes span no volume.
fn round_frame(rule: &Rule, variables: usize) -> (Vector, Option<Frame>) {
    let (first, total) = (Vector::from(rule.nodes[0]), rule.weights.iter().sum::<f64>());
    let shares = || rule.weights.iter().map(move |weight| weight / total);
    let offsets = |from: Vector| rule.nodes.iter().map(move |&node| Vector::from(node) - from);
    let origin = first + offsets(first).zip(shares()).map(|(offset, share)| offset * share).sum::<Vector>();
    // Boxing the nodes first keeps the digits of a thin rule, which its covariance would lose.
    let Fitted { frame, lengths } = if variables == 2 { Fitted::planar } else { Fitted::rough }(&rule.nodes);
    let boxed = Frame { origin, ..frame };
    let mut covariance = Matrix3::from_diagonal(&Vector::ith(2, (3 - variables) as f64));
    for (local, share) in offsets(origin).map(|offset| boxed.matrix * offset).zip(shares()) {
        covariance += local * local.transpose() * share;
    }
    let is_thick = lengths.rows(0, variables).min() > FLAT.powi(3) * lengths.max();
    let spread = spread_of(covariance).filter(|spread| is_thick && spread.diagonal().min() > FLAT);
    (origin, spread.map(|spread| rounded(boxed, spread)))
}
