//! Triangles and tetrahedra: sizes that stay accurate for slivers, and reference rules placed on them.

use std::borrow::Cow;

use once_cell::sync::OnceCell;

use super::vector::{Point, Vector, bounds_of, extent, noise_of, resized};
use crate::numerics::double_double::Dd;
use crate::reference::gauss::{conical_product, conical_size};
use crate::reference::simplices as reference;
use crate::{MAX_DEGREE, Result, Rule};

/// Barycentric nodes, with weights that add up to 1.
pub type Reference<const CORNERS: usize> = [([f64; CORNERS], f64)];

/// A vector in double-double.
pub type Extended = [Dd; 3];

/// The table's rule where there is one, and Stroud's above.
pub fn tetrahedron_reference(degree: usize) -> Result<Cow<'static, Reference<4>>> {
    Ok(if degree <= MAX_DEGREE as usize {
        reference::tetrahedron(degree).into()
    } else {
        conical_product(degree)?.into()
    })
}

pub fn triangle_reference(degree: usize) -> Result<Cow<'static, Reference<3>>> {
    Ok(if degree <= MAX_DEGREE as usize {
        reference::triangle(degree).into()
    } else {
        conical_product(degree)?.into()
    })
}

/// Gauss's rule with rising nodes, for a degree under 400, which a curved cell of any order can ask for.
pub fn segment_reference(degree: usize) -> Result<&'static Reference<2>> {
    type Nodes = Vec<([f64; 2], f64)>;
    static RULES: [OnceCell<Nodes>; 200] = [const { OnceCell::new() }; _];
    let rising = |mut rule: Vec<_>| {
        rule.reverse();
        rule
    };
    Ok(RULES[degree / 2].get_or_try_init(|| conical_product(degree).map(rising))?)
}

/// The nodes of the reference rule on a simplex of 2 or 3 dimensions.
pub fn reference_size(dimension: usize, degree: usize) -> usize {
    match dimension {
        _ if degree > MAX_DEGREE as usize => conical_size(dimension + 1, degree),
        2 => reference::triangle(degree).len(),
        _ => reference::tetrahedron(degree).len(),
    }
}

/// The most triangles of a face that lists `corners` vertices.
pub fn most_triangles(corners: usize) -> usize {
    if corners > 3 { corners } else { corners / 3 }
}

/// Appends the rule of a simplex whose area or volume is `size`. The rule must have room.
#[inline]
pub fn place<const CORNERS: usize, const D: usize>(
    reference: &Reference<CORNERS>,
    corners: &[Point; CORNERS],
    size: f64,
    rule: &mut Rule<D>,
) {
    let first = Vector::from(corners[0]);
    let edges = corners.map(|corner| Vector::from(corner) - first);
    rule.nodes.extend(reference.iter().map(|(shares, _)| {
        // Far from the origin, only this last sum rounds at the scale of the coordinates.
        let node =
            first + (1..CORNERS).fold(Vector::zeros(), |sum, corner| sum + edges[corner] * shares[corner]);
        resized::<3, D>(node.into())
    }));
    rule.weights.extend(reference.iter().map(|(_, weight)| weight * size));
}

#[inline]
fn edge(from: &Point, to: &Point) -> Extended {
    std::array::from_fn(|axis| Dd::sum(to[axis], -from[axis]))
}

/// Twice the vector area of a triangle.
#[inline]
pub fn doubled_area([a, b, c]: &[Point; 3]) -> Extended {
    let (u, v) = (edge(a, b), edge(a, c));
    [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]].map(Dd::normalized)
}

#[inline]
pub fn rounded(vector: Extended) -> Vector {
    vector.map(Dd::rounded).into()
}

/// The direction and the length of a vector that is not zero, and whose square may overflow or underflow.
#[inline]
pub fn direction_and_length(vector: Vector) -> (Vector, f64) {
    let largest = vector.amax();
    let scaled = vector / largest;
    let length = scaled.norm();
    (scaled / length, length * largest)
}

/// Whether a triangle is no wider than the `noise` of its coordinates.
#[inline]
pub fn is_thin(corners: &[Point; 3], doubled_area: Vector, noise: Vector) -> bool {
    let reach = extent(bounds_of(*corners));
    let blur = |i: usize, j: usize| 2.0 * (reach[i] * noise[j] + reach[j] * noise[i]);
    (0..3).all(|axis| doubled_area[axis].abs() <= blur((axis + 1) % 3, (axis + 2) % 3))
}

/// The measures of a tetrahedron, or of a triangle in the plane.
pub struct Simplex {
    /// Positive if the first three corners turn anticlockwise as the last sees them, or as they lie in the plane.
    pub signed_volume: f64,
    /// Whether rounding the corners can account for the whole volume.
    pub is_flat: bool,
    /// The longest side of its box.
    pub size: f64,
}

impl Simplex {
    /// In the plane, the last corner does not count.
    pub fn measure(dimension: usize, corners @ &[a, b, c, _]: &[Point; 4]) -> Self {
        if dimension == 3 {
            return Self::of_tetrahedron(corners);
        }
        let (area, bounds) = (rounded(doubled_area(&[a, b, c])), bounds_of([a, b, c]));
        let is_flat = is_thin(&[a, b, c], area, noise_of(bounds));
        Self { signed_volume: area.z / 2.0, is_flat, size: extent(bounds).max() }
    }

    fn of_tetrahedron(corners: &[Point; 4]) -> Self {
        let [a, b, c, d] = *corners;
        let (base, height) = (doubled_area(&[a, b, c]), edge(&a, &d));
        let determinant = (base[0] * height[0] + base[1] * height[1] + base[2] * height[2]).rounded();

        let bounds = bounds_of(*corners);
        let size = extent(bounds).max();
        // A corner moves the determinant along the normal of the opposite face.
        let [u, v, w] = [b, c, d].map(|corner| Vector::from(corner) - Vector::from(a));
        let normals = [rounded(base), v.cross(&w), w.cross(&u), (v - u).cross(&(w - u))];
        let slopes =
            normals.iter().fold(Vector::repeat(4.0 * f64::EPSILON * size * size), |sum, n| sum + n.abs());
        let is_flat = determinant.abs() <= 0.5 * slopes.dot(&noise_of(bounds));
        Self { signed_volume: determinant / 6.0, is_flat, size }
    }
}
