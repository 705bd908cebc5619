//! The check of a rule that is too large for the full one: its volume, and the mean of x and of x² along each axis.
//!
//! Higher degrees rest on the reference rule, which the tests hold to closed forms.

use crate::base::error::fail;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, extent, noise_of, resized};
use crate::{Context, Result, Rule};

/// Terms that are added up before they join the total, which keeps the rounding of a billion terms under `TOLERANCE`.
const BLOCK: usize = 1 << 10;
const TOLERANCE: f64 = 1e-12;

/// The rounding errors of a coordinate that a node or a centroid may be off by, doubled for its square.
const NODE_ROUNDINGS: f64 = 16.0;

/// The sums of 1, u and u², where u is each coordinate of a box that spans [-1, 1], over the expected volume.
type LowSums = nalgebra::SVector<f64, 7>;

/// The integrals that a rule must match.
pub struct LowMoments {
    centre: Vector,
    scale: Vector,
    volume: f64,
    sums: LowSums,
    tolerance: f64,
}

impl LowMoments {
    /// Those of a body in `bounds`. The rule may miss them by the share `slack` of the volume.
    pub fn of_body(bounds: Bounds, volume: f64, centroid: Point, variance: Vector, slack: f64) -> Self {
        let mut moments = Self::in_box(bounds, volume, slack);
        let mean = moments.local(centroid);
        let spread = variance.component_mul(&moments.scale).component_mul(&moments.scale);
        moments.sums = sums(1.0, mean, mean.component_mul(&mean) + spread);
        moments
    }

    /// Those of `count` simplices, each given by its corners and its volume, in closed form.
    pub fn of_simplices<const D: usize>(
        bounds: Bounds,
        volume: f64,
        count: usize,
        simplex: impl Fn(usize) -> Result<([Point; 4], f64)>,
        context: &mut Context,
    ) -> Result<Self> {
        let mut moments = Self::in_box(bounds, volume, 0.0);
        moments.sums = add_up(count, context, |index| {
            let (corners, own) = simplex(index)?;
            if own == 0.0 {
                return Ok(LowSums::zeros());
            }
            let corners = corners.map(|corner| moments.local(corner));
            let sum: Vector = corners[..=D].iter().sum();
            let squares: Vector = corners[..=D].iter().map(|corner| corner.component_mul(corner)).sum();
            Ok(sums(
                own / volume,
                sum / (D + 1) as f64,
                (squares + sum.component_mul(&sum)) / ((D + 1) * (D + 2)) as f64,
            ))
        })?;
        Ok(moments)
    }

    /// Fails unless the rule matches those up to `degree`.
    pub fn check<const D: usize>(&self, rule: &Rule<D>, degree: usize, context: &mut Context) -> Result<()> {
        let share = self.volume.recip();
        let found = add_up(rule.len(), context, |index| {
            let local = self.local(resized(rule.nodes[index]));
            Ok(sums(rule.weights[index] * share, local, local.component_mul(&local)))
        })?;
        let errors = (found - self.sums).abs();
        let counted = &errors.as_slice()[..1 + 3 * degree.min(2)];
        if let Some(error) = counted.iter().find(|&&error| error.is_nan() || error > self.tolerance) {
            fail!(
                NoRule,
                "the rule misses the volume or a moment of low degree by {error:.1e} of the volume"
            );
        }
        Ok(())
    }

    fn in_box(bounds: Bounds, volume: f64, slack: f64) -> Self {
        let half = extent(bounds) / 2.0;
        let scale = half.map(|half| if half > 0.0 { half.recip() } else { 0.0 });
        let tolerance = TOLERANCE + slack + NODE_ROUNDINGS * noise_of(bounds).component_mul(&scale).max();
        Self { centre: Vector::from(bounds[0]) + half, scale, volume, sums: LowSums::zeros(), tolerance }
    }

    fn local(&self, point: Point) -> Vector {
        (Vector::from(point) - self.centre).component_mul(&self.scale)
    }
}

fn sums(weight: f64, mean: Vector, square: Vector) -> LowSums {
    LowSums::from([1.0, mean.x, mean.y, mean.z, square.x, square.y, square.z]) * weight
}

fn add_up(count: usize, context: &mut Context, term: impl Fn(usize) -> Result<LowSums>) -> Result<LowSums> {
    let mut total = LowSums::zeros();
    for start in (0..count).step_by(BLOCK * BLOCK) {
        context.poll()?;
        let mut part = LowSums::zeros();
        for first in (start..count.min(start + BLOCK * BLOCK)).step_by(BLOCK) {
            part += (first..count.min(first + BLOCK))
                .try_fold(LowSums::zeros(), |sum, index| Result::Ok(sum + term(index)?))?;
        }
        total += part;
    }
    Ok(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_must_match_each_moment_up_to_its_degree() {
        let cube = LowMoments::of_body([[0.0; 3], [2.0; 3]], 8.0, [1.0; 3], Vector::repeat(1.0 / 3.0), 0.0);
        let passes = |node: Point, weight: f64, degree: usize| {
            cube.check(&Rule { nodes: vec![node], weights: vec![weight] }, degree, &mut Context::default())
                .is_ok()
        };
        assert!(passes([1.0; 3], 8.0, 1) && passes([1.0, 1.0, 1.001], 8.0, 0));
        assert!(
            !passes([1.0; 3], 8.0, 2) && !passes([1.0, 1.0, 1.001], 8.0, 1) && !passes([1.0; 3], 8.001, 0)
        );
    }
}
