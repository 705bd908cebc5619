//! The frame and the first guess with which a rule follows a domain that has moved.
//!
//! Least-norm steps depend on the frame that measures them. A domain's own frame can jump when it moves, so this
//! one depends on the old rule alone. The steps then change smoothly with the vertices.

use nalgebra::Matrix3;

use super::nodes::Nodes;
use crate::geometry::primitives::vector::{Vector, orthonormal};
use crate::measure::Interior;
use crate::measure::moments::Moments;
use crate::space::frame::Frame;
use crate::{Result, Rule};

/// The standard deviation along each axis of the rule's frame: that of a solid that about fills [-1, 1]^3.
const DEVIATION: f64 = 0.5;

/// Nodes whose covariance has a pivot under this, in the frame of their box, lie in a plane.
const FLAT: f64 = 1e-6;

/// The frame that gives the rule a round inertia, with its axes in order from the longest to the thinnest.
/// `None` if the nodes span no volume.
pub fn frame_of(rule: &Rule) -> Option<Frame> {
    let (first, total) = (Vector::from(rule.nodes[0]), rule.weights.iter().sum::<f64>());
    let shares = || rule.weights.iter().map(move |weight| weight / total);
    let mean: Vector =
        rule.nodes.iter().zip(shares()).map(|(&node, share)| (Vector::from(node) - first) * share).sum();
    let origin = first + mean;
    let offsets = || rule.nodes.iter().map(|&node| Vector::from(node) - origin);
    // Boxing the nodes first keeps the digits of a thin rule, which its covariance would lose.
    let long = offsets().max_by(|a, b| a.amax().total_cmp(&b.amax()))?.try_normalize(0.0)?;
    let wide = offsets().max_by(|a, b| a.cross(&long).amax().total_cmp(&b.cross(&long).amax()))?;
    let axes = Matrix3::from_columns(&orthonormal(long, wide));
    let half = offsets().fold(Vector::zeros(), |half, offset| half.sup(&axes.tr_mul(&offset).abs()));
    let boxing = Matrix3::from_diagonal(&half.map(f64::recip)) * axes.transpose();
    let covariance: Matrix3<f64> = offsets()
        .map(|offset| boxing * offset)
        .zip(shares())
        .map(|(x, share)| x * x.transpose() * share)
        .sum();
    let spread = covariance.cholesky()?.unpack() / DEVIATION;
    let is_solid = spread.diagonal().min() > FLAT && half.min() > FLAT * FLAT * FLAT * half.max();
    let (matrix, inverse) =
        (spread.solve_lower_triangular(&boxing)?, axes * Matrix3::from_diagonal(&half) * spread);
    is_solid.then_some(Frame { origin, matrix, inverse })
}

/// Puts the rule in `nodes`, in `frame`, with the affine map that gives it the centroid of the moments. If the frame is
/// the rule's own, the map gives it their inertia too. It is triangular, so that a thin plate turns as a whole.
pub fn first_guess(
    rule: &Rule,
    (frame, is_own): (&Frame, bool),
    moments: &Moments,
    nodes: &mut Nodes,
) -> Result<()> {
    nodes.load(rule, frame)?;
    let space = moments.space();
    if space.degrees().contains(&0) {
        return Ok(());
    }
    let change = frame.matrix * moments.frame().inverse;
    let centroid = Vector::from(frame.to_local(moments.frame().origin.into()))
        + change * Vector::from(moments.centroid());
    let covariance = moments.covariance().filter(|_| is_own).map(|local| change * local * change.transpose());
    let stretch = covariance
        .and_then(Matrix3::cholesky)
        .map_or(Matrix3::identity(), |factor| factor.unpack() / DEVIATION);
    let mean: Vector = nodes.iter().map(|(position, weight)| Vector::from(position) * weight).sum();
    for node in 0..nodes.len() {
        let moved = centroid + stretch * (Vector::from(nodes.position(node)) - mean);
        nodes.set(node, moved.into(), nodes.weight(node));
    }
    Ok(())
}

/// Takes `nodes` from `frame` to the domain's. A node that is then outside goes back to its place in `rule`, which
/// may still be inside.
pub fn bring_inside(frame: Frame, domain: &mut dyn Interior, rule: &Rule, nodes: &mut Nodes) -> Result<()> {
    let guesses: Nodes = std::mem::take(nodes);
    for ((guess, weight), &old) in guesses.iter().zip(&rule.nodes) {
        let local = domain.frame().to_local(frame.to_global(guess));
        nodes.push(if domain.admits(local)? { local } else { domain.frame().to_local(old) }, weight)?;
    }
    Ok(())
}
