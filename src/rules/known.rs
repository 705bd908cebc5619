//! Rules that need no search: the centroid, a regular simplex, Gauss's on a box, and the stored ones of affine cells.

use nalgebra::Matrix3;

use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Point, Vector, extent};
use crate::measure::affine::AffineImage;
use crate::measure::moments::Moments;
use crate::measure::walls::Walls;
use crate::measure::{Cuboid, Interior, MarkedRule, Measure};
use crate::reference::shapes::ReferenceShape;
use crate::{Context, Options, Result, Rule, Status};

/// A region that lacks less than this share of its box is taken for the box, until the check of its rule says no.
const BOX_WITHIN: f64 = 1e-6;

/// Under this degree a rigid rule saves three nodes at most. From it on, it saves a quarter of them.
const RIGID_FROM: usize = 7;

/// Regular simplices of variance 1: triangles and tetrahedra that point at the sides or the corners of a frame's box.
const TRIANGLES: [&[Point]; 2] = {
    let (tip, base, side) =
        (std::f64::consts::SQRT_2, -std::f64::consts::FRAC_1_SQRT_2, 1.224_744_871_391_589);
    [
        &[[tip, 0.0, 0.0], [base, side, 0.0], [base, -side, 0.0]],
        &[[0.0, tip, 0.0], [side, base, 0.0], [-side, base, 0.0]],
    ]
};
pub const TETRAHEDRA: [&[Point]; 4] = {
    const SIDE: f64 = std::f64::consts::SQRT_2;
    [
        &[[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]],
        &[[SIDE, 0.0, 1.0], [-SIDE, 0.0, 1.0], [0.0, SIDE, -1.0], [0.0, -SIDE, -1.0]],
        &[[0.0, 1.0, SIDE], [0.0, 1.0, -SIDE], [SIDE, -1.0, 0.0], [-SIDE, -1.0, 0.0]],
        &[[1.0, SIDE, 0.0], [1.0, -SIDE, 0.0], [-1.0, 0.0, SIDE], [-1.0, 0.0, -SIDE]],
    ]
};

/// Writes the rule that is known for the region's shape and space, if there is one. It still needs its check.
pub fn known_rule(
    region: &dyn Interior,
    moments: &Moments,
    out: &mut MarkedRule,
    context: &mut Context,
) -> Result<bool> {
    out.clear();
    let (space, frame, volume) = (moments.space(), moments.frame(), moments.volume());
    let degree = space.total_degree();
    if !space.is_affine_invariant() {
        let sides = extent(region.bounds());
        let fill = sides.iter().take(space.variables()).fold(volume, |rest, side| rest / side);
        let gauss =
            (fill > 1.0 - BOX_WITHIN).then(|| Cuboid::new(region.bounds()).dense(space, out, context));
        out.rule.weights.iter_mut().for_each(|weight| *weight *= fill);
        return match gauss {
            Some(Err(error)) if error.status() != Status::NoVolume => Err(error),
            _ => Ok(!out.rule.is_empty()),
        };
    }
    let rule = &mut out.rule;
    if degree <= 1 {
        // The centroid is the best place for one node even at degree 0, whose moments do not tell it.
        let mut linear = Moments::default();
        if degree == 0 {
            linear.load(region, space.of_total_degree(1)?, context)?;
        }
        rule.restart(1)?;
        rule.nodes.push(frame.to_global(if degree == 0 { &linear } else { moments }.centroid()));
        rule.weights.push(volume);
        return Ok(true);
    }
    // A triangle or a parallelogram has its stored rule as its dense one, and never comes here.
    match (space.variables() == 3).then(|| AffineImage::recognize(region, moments)).flatten() {
        Some(image) if is_wanted(image.shape, degree, context.options.effort) => {
            image.place(degree, volume, rule)
        }
        _ => Ok(false),
    }
}

/// Stored rules owe their few nodes to symmetry. On cubes and pyramids of odd degree, that leaves their Jacobian short
/// of full rank, so that they cannot be refitted to another shape. The default effort takes those only where they save much.
fn is_wanted(shape: ReferenceShape, degree: usize, effort: u32) -> bool {
    let is_rigid = degree % 2 == 1 && matches!(shape, ReferenceShape::Cube | ReferenceShape::Pyramid);
    effort >= Options::default().effort + u32::from(is_rigid && degree < RIGID_FROM)
}

/// At degree 2, equal weights on any regular simplex of the right size are exact, in a frame that makes the inertia round.
/// This takes the first of a few that keeps clear of the walls.
pub fn simplex_rule(
    region: &dyn Interior,
    moments: &Moments,
    walls: &mut Walls,
    rule: &mut Rule,
) -> Result<bool> {
    let space = moments.space();
    let is_quadratic = space.total_degree() == 2 && space.is_affine_invariant();
    let Some(spread) = is_quadratic.then(|| moments.covariance()).flatten().and_then(Matrix3::cholesky)
    else {
        return Ok(false);
    };
    walls.surround_by_planes(region, space)?;
    let (centroid, stretch) = (Vector::from(moments.centroid()), spread.unpack());
    let simplices = if space.variables() == 2 { &TRIANGLES[..] } else { &TETRAHEDRA };
    for (corners, sign) in simplices.iter().flat_map(|corners| [(corners, 1.0), (corners, -1.0)]) {
        rule.nodes.assign(
            corners.iter().map(|&corner| (centroid + stretch * Vector::from(corner) * sign).into()),
        )?;
        if rule.nodes.iter().all(|&node| walls.least_height(node) >= walls.standoff) {
            rule.nodes.iter_mut().for_each(|node| *node = moments.frame().to_global(*node));
            rule.weights.refill(corners.len(), moments.volume() / corners.len() as f64)?;
            return Ok(true);
        }
    }
    Ok(false)
}
