//! Integrals and an inside test from a body's tetrahedra.

use super::body::{Body, Point, Vector};

/// The exponents of the monomials up to a degree, each after all that divide it.
pub fn exponents(degree: u32) -> Vec<[usize; 3]> {
    let n = degree as usize;
    (0..=n).flat_map(|i| (0..=n - i).flat_map(move |j| (0..=n - i - j).map(move |k| [i, j, k]))).collect()
}

/// A sum that keeps its rounding errors.
#[derive(Clone, Copy, Default)]
struct Sum(f64, f64);

impl Sum {
    fn add(&mut self, term: f64) {
        let total = self.0 + term;
        let part = total - self.0;
        *self = Self(total, self.1 + (self.0 - (total - part)) + (term - part));
    }
}

fn signed_volume([a, b, c, d]: [Vector; 4]) -> f64 {
    (b - a).cross(&(c - a)).dot(&(d - a)) / 6.0
}

impl Body {
    /// The integrals over the solid of the monomials of `coordinates`, an affine function of a point of the solid
    /// as it was made. They are in the order of `exponents`.
    fn integrals(&self, degree: u32, coordinates: impl Fn(Vector) -> Vector) -> Vec<f64> {
        let (all, side) = (exponents(degree), degree as usize + 1);
        let strides = [side * side, side, 1];
        let place = |e: &[usize; 3]| e[0] * strides[0] + e[1] * strides[1] + e[2];
        let (mut sums, mut series) = (vec![Sum::default(); all.len()], vec![0.0; side.pow(3)]);
        for &tetrahedron in &self.tetrahedra {
            // The integrals are the coefficients of the product of 1 / (1 - corner . t), times factorials.
            series.fill(0.0);
            series[0] = 6.0 * signed_volume(tetrahedron);
            for corner in tetrahedron.map(&coordinates) {
                for e in &all {
                    for axis in (0..3).filter(|&axis| e[axis] > 0) {
                        series[place(e)] += corner[axis] * series[place(e) - strides[axis]];
                    }
                }
            }
            sums.iter_mut().zip(&all).for_each(|(sum, e)| sum.add(series[place(e)]));
        }
        let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
        let factor = |e: &[usize; 3]| {
            e.map(factorial).iter().product::<f64>() / factorial(e.iter().sum::<usize>() + 3)
        };
        sums.iter().zip(&all).map(|(sum, e)| (sum.0 + sum.1) * factor(e) * self.jacobian).collect()
    }

    /// The integrals of the monomials of `(x - center) / scale`, in the order of `exponents`.
    pub fn moments(&self, degree: u32, center: Point, scale: Point) -> Vec<f64> {
        let offset = self.shift - Vector::from(center);
        self.integrals(degree, |x| (self.matrix * x + offset).component_div(&Vector::from(scale)))
    }

    pub fn volume(&self) -> f64 {
        self.integrals(0, |x| x)[0]
    }

    pub fn centroid(&self) -> Point {
        let [volume, z, y, x] = self.integrals(1, |x| x)[..] else { unreachable!() };
        (self.matrix * (Vector::new(x, y, z) / volume) + self.shift).into()
    }

    fn unmapped(&self, point: Point) -> Vector {
        self.inverse * (Vector::from(point) - self.shift)
    }

    /// A rule's largest error on a monomial of the box of the solid as it was made, over the volume.
    pub fn rule_error(&self, degree: u32, nodes: &[Point], weights: &[f64]) -> f64 {
        let corners = self.tetrahedra.as_flattened();
        let (low, high) =
            corners.iter().fold((corners[0], corners[0]), |(low, high), x| (low.inf(x), high.sup(x)));
        let in_box = |x: Vector| (2.0 * x - low - high).component_div(&(high - low));
        let (exact, all) = (self.integrals(degree, in_box), exponents(degree));
        let mut sums = vec![Sum::default(); all.len()];
        for (&node, weight) in nodes.iter().zip(weights) {
            let x = in_box(self.unmapped(node));
            let monomial = |e: &[usize; 3]| (0..3).map(|axis| x[axis].powi(e[axis] as i32)).product::<f64>();
            sums.iter_mut().zip(&all).for_each(|(sum, e)| sum.add(weight * monomial(e)));
        }
        let errors = sums.iter().zip(&exact).map(|(sum, value)| ((sum.0 + sum.1 - value) / exact[0]).abs());
        errors.max_by(f64::total_cmp).unwrap()
    }

    /// Whether a point is inside. A point on a face of a tetrahedron is moved off it by a hair.
    pub fn is_inside(&self, point: Point) -> bool {
        let point = self.unmapped(point) + Vector::new(0.37, 0.59, 0.71) * 1e-13;
        let winding = |tetrahedron: &[Vector; 4]| {
            let sign = signed_volume(*tetrahedron).signum();
            let with_point = |k: usize| std::array::from_fn(|i| if i == k { point } else { tetrahedron[i] });
            if (0..4).all(|k| sign * signed_volume(with_point(k)) > 0.0) { sign } else { 0.0 }
        };
        self.tetrahedra.iter().map(winding).sum::<f64>() == 1.0
    }

    /// Whether a ray from a point in general position crosses the faces an odd number of times.
    pub fn is_enclosed(&self, point: Point) -> bool {
        let ray = Vector::new(0.37, 0.59, 0.71);
        let is_crossed = |triangle: &[Vector; 3]| {
            let [a, b, c] = triangle.map(|corner| corner - Vector::from(point));
            let (normal, sides) = ((b - a).cross(&(c - a)), [a.cross(&b), b.cross(&c), c.cross(&a)]);
            sides.iter().all(|side| side.dot(&ray) * normal.dot(&a) > 0.0)
        };
        self.fans().filter(is_crossed).count() % 2 == 1
    }

    /// Panics unless a rule is positive, interior, and exact to what the rounding of the input allows.
    #[track_caller]
    pub fn assert_exact_and_interior(&self, name: &str, degree: u32, nodes: &[Point], weights: &[f64]) {
        assert!(
            weights.iter().all(|&weight| weight > 0.0),
            "{name}, degree {degree}: a weight is not positive"
        );
        assert!(nodes.iter().all(|&node| self.is_inside(node)), "{name}, degree {degree}: a node is outside");
        let (error, limit) =
            (self.rule_error(degree, nodes, weights), 5e-14 + f64::from(degree + 1) * self.rounding());
        assert!(error <= limit, "{name}, degree {degree}: error {error:e} over {limit:e}");
    }
}
