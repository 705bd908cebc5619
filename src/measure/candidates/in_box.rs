//! The paper's candidates: points of the axis-parallel box, kept where they are inside.

use super::halton;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::measure::Interior;
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Candidates, Context, Result};

/// The most points that a round may draw: some seconds of inside tests, and 500 MB if all are kept.
const MOST_POINTS: f64 = 2e7;

/// Appends the interior points of a round. Takes and returns the number of points drawn so far.
pub fn sample(
    region: &mut dyn Interior,
    space: PolynomialSpace,
    round: u32,
    tried: u64,
    points: &mut Vec<[f64; 3]>,
    context: &mut Context,
) -> Result<u64> {
    let ([low, high], options, variables) = (region.bounds(), context.options, space.variables() as u32);
    let boxed = Frame::of_box(low, high).matrix * region.frame().inverse;
    let fill = region.local_volume() * boxed.determinant() / f64::from(1 << variables);
    let first = match options.initial_points {
        // Without the slack, rounding would decide K for a solid that fills its box.
        0 => (8.0 * space.dimension() as f64 / fill * (1.0 + 1e-12)).floor(),
        given => given as f64,
    };
    let wanted = (first * options.growth.powi(round as i32)).ceil().max(tried as f64 + 1.0);
    if wanted > MOST_POINTS {
        fail!(
            NoRule,
            "round {} would draw {wanted:.1e} points in the box, over the limit of {MOST_POINTS:.0e}; the solid \
             fills {fill:.1e} of its box, and candidates on chords do not depend on that",
            round + 1
        );
    }
    // The sequences go on where they stopped, while each grid is a new one.
    let side = ((wanted - tried as f64).powf(f64::from(variables).recip()) - 1e-9).ceil() as u64;
    let total =
        if options.candidates == Candidates::Grid { tried + side.pow(variables) } else { wanted as u64 };
    let mut random = fastrand::Rng::with_seed(options.seed ^ (u64::from(round) << 56));
    for index in tried..total {
        if index % 1024 == 0 {
            context.poll()?;
        }
        let unit = match options.candidates {
            Candidates::Grid => [1, side, side * side]
                .map(|step| (((index - tried) / step % side) as f64 + 0.5) / side as f64),
            Candidates::Random => [(); 3].map(|()| random.f64()),
            _ => halton::point(index),
        };
        let point = [0, 1, 2].map(|axis| low[axis] + (high[axis] - low[axis]) * unit[axis]);
        if region.contains(point)? {
            points.try_push(point)?;
        }
    }
    Ok(total)
}
