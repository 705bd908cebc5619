//! Recognizes a solid as an affine image of a tetrahedron, a pyramid, a prism or a cube.
//!
//! With the centroid c and the covariance C, the products (p - c)' C⁻¹ (q - c) of points are the same in every
//! affine image. They single out a corner and its neighbours, which fix the map. The region is that image if
//! each of its facets lies in one of the image's: no other closed boundary does.

use nalgebra::Matrix3;

use super::boundary::Boundary;
use super::moments::Moments;
use super::traits::Interior;
use crate::geometry::primitives::simplex::place;
use crate::geometry::primitives::vector::{Point, Vector, corners_of, greater};
use crate::reference::shapes::{ReferenceShape, stored_rule};
use crate::{Result, Rule};

/// The most that the products of a corner may differ from the reference shape's. They are about 10.
const MOST_MISMATCH: f64 = 1e-2;

/// The farthest that a region may be from the image, in the reference shape's coordinates. This allows for
/// rounding in thin or distant cells; the check of the rule decides whether the image is near enough.
const MOST_DEVIATION: f64 = 1e-4;

/// The square of the volume over det C is 12³ for a cube, and less for the other shapes. Most cells of a mesh have more.
const MOST_ROUNDNESS: f64 = 1750.0;

/// A reference shape, and the map of it onto a region.
#[derive(Clone, Copy, Debug)]
pub struct AffineImage {
    pub shape: ReferenceShape,
    /// The images of the origin and of the unit points.
    corners: [Point; 4],
}

impl AffineImage {
    /// The image that a region is, if any, from its moments of degree 2 or more in its own frame. Hanging vertices and
    /// split faces do no harm. Most other regions are turned down at once, or after a pass over their points.
    pub fn recognize(region: &dyn Interior, moments: &Moments) -> Option<Self> {
        let (covariance, boundary) = (moments.covariance()?, region.boundary());
        if region.local_volume().powi(2) > MOST_ROUNDNESS * covariance.determinant() {
            return None;
        }
        let (points, centroid) = (boundary.local_points, Vector::from(moments.centroid()));
        let whitening = covariance.cholesky()?.l().solve_lower_triangular(&Matrix3::identity())?;
        let whitened = |point: &Point| whitening * (Vector::from(*point) - centroid);
        let reach = points.iter().fold(0.0, |most, point| greater(most, whitened(point).norm_squared()));
        ReferenceShape::ALL.into_iter().find_map(|shape| {
            let products = corner_products(shape);
            if (reach - products[3][3]).abs() > MOST_MISMATCH {
                return None;
            }
            let (mut places, mut found) = ([0; 4], [Vector::zeros(); 4]);
            for corner in (0..4).rev() {
                let mismatch = |point: &Point| {
                    let own = whitened(point);
                    let with = |other: usize| (own.dot(&found[other]) - products[corner][other]).abs();
                    (own.norm_squared() - products[corner][corner]).abs()
                        + (corner + 1..4).map(with).sum::<f64>()
                };
                let best = points.iter().map(mismatch).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
                places[corner] = best.filter(|&(_, mismatch)| mismatch <= MOST_MISMATCH)?.0;
                found[corner] = whitened(&points[places[corner]]);
            }
            let corners = places.map(|place| boundary.points[place]);
            has_facets(shape, places.map(|place| points[place].into()), boundary)?
                .then_some(Self { shape, corners })
        })
    }

    /// Writes the shape's stored rule on the image, which has this volume. False if the tables end before `degree`.
    pub fn place(&self, degree: usize, volume: f64, rule: &mut Rule) -> Result<bool> {
        let Some(table) = stored_rule(self.shape, degree) else { return Ok(false) };
        rule.restart(table.len())?;
        place(table, &self.corners, volume, rule);
        Ok(true)
    }
}

/// Whether each facet of the boundary lies in one of the image that has these local corners.
fn has_facets(shape: ReferenceShape, [origin, x, y, z]: [Vector; 4], boundary: Boundary) -> Option<bool> {
    let to_reference = Matrix3::from_columns(&[x - origin, y - origin, z - origin]).try_inverse()?;
    Some((0..boundary.len()).all(|facet| {
        let corners =
            corners_of(boundary.local_points, boundary.places(facet)).map(|at| to_reference * (at - origin));
        facets_of(shape).iter().any(|&(normal, offset)| {
            corners.iter().all(|corner| (Vector::from(normal).dot(corner) + offset).abs() <= MOST_DEVIATION)
        })
    }))
}

/// The invariant products of the origin and the unit points. The last is the farthest from the centroid.
fn corner_products(shape: ReferenceShape) -> [[f64; 4]; 4] {
    // The square of each corner of the base, its products with the origin, with each other, and with the top.
    let (base, beside, across, [above, slanting], top) = match shape {
        ReferenceShape::Tetrahedron => (15.0, -5.0, -5.0, [-5.0, -5.0], 15.0),
        ReferenceShape::Pyramid => (35.0 / 3.0, 5.0 / 3.0, -25.0 / 3.0, [-5.0, -5.0], 15.0),
        ReferenceShape::Prism => (11.0, -1.0, -1.0, [5.0, -7.0], 11.0),
        ReferenceShape::Cube => (9.0, 3.0, -3.0, [3.0, -3.0], 9.0),
    };
    [
        [base, beside, beside, above],
        [beside, base, across, slanting],
        [beside, across, base, slanting],
        [above, slanting, slanting, top],
    ]
}

/// Each facet as n and d, with n · x + d = 0 on it.
fn facets_of(shape: ReferenceShape) -> &'static [(Point, f64)] {
    const X: (Point, f64) = ([1.0, 0.0, 0.0], 0.0);
    const Y: (Point, f64) = ([0.0, 1.0, 0.0], 0.0);
    const Z: (Point, f64) = ([0.0, 0.0, 1.0], 0.0);
    match shape {
        ReferenceShape::Tetrahedron => &[X, Y, Z, ([1.0, 1.0, 1.0], -1.0)],
        ReferenceShape::Pyramid => &[X, Y, Z, ([1.0, 0.0, 1.0], -1.0), ([0.0, 1.0, 1.0], -1.0)],
        ReferenceShape::Prism => &[X, Y, Z, ([1.0, 1.0, 0.0], -1.0), (Z.0, -1.0)],
        ReferenceShape::Cube => &[X, Y, Z, (X.0, -1.0), (Y.0, -1.0), (Z.0, -1.0)],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Solid;
    use crate::measure::Measure;
    use crate::space::PolynomialSpace;
    use crate::{Context, Polyhedron};

    /// The corners of a reference shape, and its faces.
    fn surface(shape: ReferenceShape) -> (Vec<Point>, Vec<Vec<u32>>) {
        let base: &[[f64; 2]] = match shape {
            ReferenceShape::Tetrahedron | ReferenceShape::Prism => &[[0., 0.], [1., 0.], [0., 1.]],
            _ => &[[0., 0.], [1., 0.], [1., 1.], [0., 1.]],
        };
        let (count, at) = (base.len() as u32, |z: f64| base.iter().map(move |&[x, y]| [x, y, z]));
        let (mut points, mut faces): (Vec<_>, _) = (at(0.0).collect(), vec![(0..count).collect()]);
        if matches!(shape, ReferenceShape::Tetrahedron | ReferenceShape::Pyramid) {
            points.push([0., 0., 1.]);
            faces.extend((0..count).map(|i| vec![i, (i + 1) % count, count]));
        } else {
            points.extend(at(1.0));
            faces.push((count..2 * count).collect());
            faces.extend((0..count).map(|i| vec![i, (i + 1) % count, count + (i + 1) % count, count + i]));
        }
        (points, faces)
    }

    #[test]
    fn images_are_recognized_with_split_faces_and_dented_ones_are_not() {
        let mut random = fastrand::Rng::with_seed(1);
        for shape in ReferenceShape::ALL.repeat(25) {
            let squeeze = Vector::new(1.0, 1.0, 10f64.powi(-random.i32(0..4)));
            let matrix = (Matrix3::identity() + Matrix3::from_fn(|_, _| 0.6 * random.f64() - 0.3))
                * Matrix3::from_diagonal(&squeeze);
            let shift = Vector::from_fn(|_, _| random.f64()) * 10f64.powi(random.i32(0..4));
            let map = |point: Point| Point::from(matrix * Vector::from(point) + shift);
            let ((mut points, faces), mut triangles) = (surface(shape), Vec::new());
            for face in faces {
                let sum: Vector = face.iter().map(|&corner| Vector::from(points[corner as usize])).sum();
                let sides =
                    (0..face.len()).map(|i| [points.len() as u32, face[i], face[(i + 1) % face.len()]]);
                triangles.extend(sides);
                points.push((sum / face.len() as f64).into());
            }
            let dented = |dent: f64| {
                let mut moved = points.clone();
                moved[triangles[0][0] as usize][2] += dent;
                let moved: Vec<_> = moved.into_iter().map(map).collect();
                let indices: Vec<i64> = triangles.iter().flatten().map(|&place| place.into()).collect();
                let offsets: Vec<i64> = (0..=indices.len() as i64).step_by(3).collect();
                let (mut solid, mut moments, context) =
                    (Solid::default(), Moments::default(), &mut Context::default());
                solid.load(&Polyhedron::new(&moved, &offsets, &indices), context).unwrap();
                solid.interior(context).unwrap();
                moments.load(&solid, PolynomialSpace::total(2).unwrap(), context).unwrap();
                AffineImage::recognize(&solid, &moments).map(|image| (image, moments))
            };
            let ((image, mut moments), mut rule) = (dented(0.0).unwrap(), Rule::default());
            assert!(image.shape == shape && image.place(2, moments.volume(), &mut rule).unwrap());
            assert!(moments.residual(Context::default().isa, &rule.nodes, &rule.weights).unwrap() < 1e-8);
            assert!(dented(1e-6).is_some() && dented(1e-3).is_none());
        }
    }
}
