//! The point deepest within many half-spaces of R³: a linear program in four unknowns.

use nalgebra::{Matrix4, Vector4};

use crate::{Context, Result};

/// Far more than a problem of ten million half-spaces takes.
const MOST_EXCHANGES: usize = 200;

/// Tilts the objective, so that no dual variable is zero and parallel planes cannot make the exchanges cycle.
const TILT: [f64; 3] = [1.0e-10, 0.618e-10, 0.271e-10];

/// The constraint `normal·x + depth <= offset`. The normal's length sets the unit of depth, and is at most about 1.
#[derive(Clone, Copy, Debug)]
pub struct HalfSpace {
    pub normal: [f64; 3],
    pub offset: f64,
}

impl HalfSpace {
    pub fn depth(&self, [x, y, z]: [f64; 3]) -> f64 {
        self.offset - (self.normal[0] * x + self.normal[1] * y + self.normal[2] * z)
    }

    fn row(&self) -> Vector4<f64> {
        Vector4::new(self.normal[0], self.normal[1], self.normal[2], 1.0)
    }
}

/// The half-space in which `point` is least deep, and that depth.
pub fn shallowest(half_spaces: &[HalfSpace], point: [f64; 3]) -> (usize, f64) {
    let depths = half_spaces.iter().map(|half_space| half_space.depth(point)).enumerate();
    depths.fold((0, f64::INFINITY), |least, next| if next.1 < least.1 { next } else { least })
}

/// The point in or near [-1, 1]^3 whose least depth is greatest, and that depth, which is negative if the
/// half-spaces have no point in common. It is found by the dual simplex method.
pub fn deepest_point(half_spaces: &[HalfSpace], context: &mut Context) -> Result<([f64; 3], f64)> {
    // A tetrahedron well around the cube is the first basis.
    let mut basis = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]]
        .map(|normal| HalfSpace { normal, offset: 8.0 });
    let objective = Vector4::new(TILT[0], TILT[1], TILT[2], 1.0);
    let mut best = ([0.0; 3], f64::NEG_INFINITY);
    for _ in 0..MOST_EXCHANGES {
        context.poll()?;
        let columns = Matrix4::from_columns(&basis.map(|half_space| half_space.row()));
        let offsets = Vector4::from(basis.map(|half_space| half_space.offset));
        let Some(vertex) = columns.transpose().lu().solve(&offsets) else { break };
        let point = [vertex.x, vertex.y, vertex.z];
        let (entering, depth) = shallowest(half_spaces, point);
        if depth > best.1 {
            best = (point, depth);
        }
        if depth >= vertex.w - 4.0 * f64::EPSILON * (1.0 + vertex.amax()) {
            break;
        }
        let factors = columns.lu();
        let (Some(duals), Some(shares)) =
            (factors.solve(&objective), factors.solve(&half_spaces[entering].row()))
        else {
            break;
        };
        let ratio = |row: &usize| duals[*row].max(0.0) / shares[*row];
        let rows = (0..4).filter(|&row| shares[row] > 1e-13 * shares.amax());
        let Some(leaving) = rows.min_by(|a, b| ratio(a).total_cmp(&ratio(b))) else { break };
        basis[leaving] = half_spaces[entering];
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_deepest_point_of_planes_that_touch_a_ball_is_its_centre() {
        let mut random = fastrand::Rng::with_seed(1);
        for radius in [0.5, 1e-9, 0.0, -0.1] {
            let centre = [0; 3].map(|_| random.f64() - 0.5);
            let half_spaces = (0..2000).map(|index| {
                let normal = nalgebra::Vector3::from_fn(|_, _| random.f64() - 0.5).normalize();
                let gap = if index % 50 == 0 { 0.0 } else { random.f64() };
                HalfSpace {
                    normal: normal.into(),
                    offset: normal.dot(&nalgebra::Vector3::from(centre)) + radius + gap,
                }
            });
            let (point, depth) =
                deepest_point(&half_spaces.collect::<Vec<_>>(), &mut Context::default()).unwrap();
            assert!((depth - radius).abs() < 2e-15);
            assert!((0..3).all(|axis| (point[axis] - centre[axis]).abs() < 1e-14));
        }
    }
}
