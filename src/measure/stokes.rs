//! A check of a rule on a surface that knows only the surface's outline.
//!
//! By Stokes' theorem, ∫ n × ∇f dA = ∮ f dl, whether the surface is planar, warped or folded. For f = t^(k+1) with
//! t = (1 + a · x) / 2, the left side is a sum of the rule at degree k, and the right has a closed form on each side.

use crate::base::error::fail;
use crate::geometry::primitives::vector::{Point, Vector, bounds_of, extent, noise_of};
use crate::{Result, Rule};

/// The vector a: of a length about 1, and along no axis or diagonal that a mesh favours.
const DIRECTION: Vector = Vector::new(0.48, 0.71, 0.53);

/// A rule may miss by the area of a strip around the outline, this many rounding errors wide. Nodes round, and
/// corners may be 32 rounding errors off the plane of a planar face.
const STRIP: f64 = 128.0;

/// Fails if the error on the polynomials of degree 0 and `degree` is more than rounding, a relative `tolerance` and
/// moving the outline by `slack` can explain.
pub fn check(
    corners: &[Point],
    rule: &Rule,
    normals: impl Iterator<Item = Point>,
    degree: usize,
    tolerance: f64,
    slack: f64,
) -> Result<()> {
    if rule.is_empty() {
        return Ok(());
    }
    let bounds = bounds_of(corners.iter().copied());
    let (origin, scale) = (Vector::from(corners[0]), extent(bounds).sum().recip());
    // This keeps t between 0 and 1.
    let local = |point: &Point| (Vector::from(*point) - origin) * scale;
    let order = (degree + 1) as f64;

    let (mut area, mut fluxes) = (0.0, [Vector::zeros(); 2]);
    for ((node, &weight), normal) in rule.nodes.iter().zip(&rule.weights).zip(normals) {
        if weight <= 0.0 {
            fail!(NoRule, "its rule has the weight {weight:e}");
        }
        let flux = Vector::from(normal) * (weight * scale * scale);
        area += weight * scale * scale;
        fluxes[0] += flux;
        fluxes[1] += flux * (0.5 + 0.5 * local(node).dot(&DIRECTION)).powi(degree as i32);
    }

    let (mut perimeter, mut from) = (0.0, local(&corners[corners.len() - 1]));
    let mut misses = [fluxes[0], fluxes[1].cross(&DIRECTION) * (0.5 * order)];
    for to in corners.iter().map(local) {
        let [s, t] = [from, to].map(|end| 0.5 + 0.5 * end.dot(&DIRECTION));
        // The mean of the power along the side is (s^(k+1) + s^k t + ... + t^(k+1)) / (k + 2).
        let (sum, _) = (0..=degree).fold((1.0, 1.0), |(sum, power), _| (sum * s + power * t, power * t));
        misses[0] -= from.cross(&(to - from)) / 2.0;
        misses[1] -= (to - from) * (sum / (order + 1.0));
        perimeter += (to - from).abs().sum();
        from = to;
    }
    // Each of many slivers from the apex may have been left out.
    let strips = perimeter + corners.len() as f64;
    let rounding = (STRIP * noise_of(bounds).max() * strips + slack * perimeter) * scale;
    let allowed = rounding + (tolerance + rule.len() as f64 * f64::EPSILON) * area;
    let excess = (misses[0].norm() + misses[1].norm() / order) / allowed;
    if excess > 1.0 || excess.is_nan() {
        fail!(NoRule, "its rule misses Stokes' theorem, by {excess:.1e} times the limit");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::primitives::simplex::place;
    use crate::reference::simplices::triangle;

    #[test]
    fn rules_of_too_low_a_degree_or_with_a_wrong_weight_or_normal_fail() {
        let corners = [[1.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 2.0]];
        let judge = |made: usize, asked: usize, factor: f64, side: f64| {
            let mut rule = Rule::default();
            place(triangle(made), &corners, 6f64.sqrt(), &mut rule);
            rule.weights[0] *= factor;
            let normals = vec![[2.0, 1.0, 1.0].map(|x| side * x / 6f64.sqrt()); rule.len()];
            check(&corners, &rule, normals.into_iter(), asked, 1e-14, 0.0).is_ok()
        };
        assert!((0..=20).all(|degree| judge(degree, degree, 1.0, 1.0)));
        assert!(!judge(2, 3, 1.0, 1.0) && !judge(4, 4, 1.0 + 1e-9, 1.0) && !judge(4, 4, 1.0, -1.0));
    }
}
