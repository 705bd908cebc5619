//! The surface that a coarse face spans: a plane, or for a warped quadrilateral the bilinear surface of its corners.

use nalgebra::{Matrix2, Vector2};

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::polygons::strips::encloses;
use crate::geometry::primitives::vector::{Vector, orthonormal};
use crate::mesh::lists::sides_of;
use crate::mesh::tolerance::Vertices;

/// A face in its own frame, in which it turns to the left. Its first two axes span its *shadow*.
#[derive(Default)]
pub struct Outline {
    pub is_planar: bool,
    /// The area over the perimeter, times four: the side of a square.
    pub width: f64,
    origin: Vector,
    axes: [Vector; 3],
    corners: Vec<Vector>,
}

/// Twice the vector area of a loop.
pub fn doubled_area(vertices: &Vertices, corners: &[i64]) -> Vector {
    let spoke = |corner: i64| vertices.at(corner) - vertices.at(corners[0]);
    sides_of(corners).map(|[a, b]| spoke(a).cross(&spoke(b))).sum()
}

impl Outline {
    /// Tells whether the face has an area, and a surface of either kind.
    pub fn load(&mut self, vertices: &Vertices, corners: &[i64]) -> Result<bool> {
        let mut distinct = sides_of(corners).filter(|[a, b]| a != b);
        self.corners.clear();
        distinct.try_for_each(|[corner, _]| self.corners.try_push(vertices.at(corner)))?;
        let (area, count) = (doubled_area(vertices, corners), self.corners.len());
        self.width = 2.0 * area.norm() / sides_of(&self.corners).map(|[a, b]| (b - a).norm()).sum::<f64>();
        if !self.width.is_normal() {
            return Ok(false);
        }
        let first = self.corners[0];
        self.origin = first + self.corners.iter().map(|corner| corner - first).sum::<Vector>() / count as f64;
        let [normal, along, across] = orthonormal(area, self.corners[1] - first);
        self.axes = [along, across, normal];
        (0..count).for_each(|place| self.corners[place] = self.local(self.corners[place]));
        self.is_planar = self.corners.iter().all(|corner| vertices.closes(corner.z.abs(), self.width));
        Ok(self.is_planar || count == 4)
    }

    pub fn normal(&self) -> Vector {
        self.axes[2]
    }

    pub fn local(&self, point: Vector) -> Vector {
        self.axes.map(|axis| axis.dot(&(point - self.origin))).into()
    }

    /// Whether a vertex lies on the face or on its rim.
    pub fn holds(&self, vertices: &Vertices, vertex: i64) -> bool {
        let point = self.local(vertices.at(vertex));
        let is_on_side = |[a, b]: [Vector; 2]| {
            let (side, offset) = ((b - a).xy(), (point - a).xy());
            let share = (offset.dot(&side) / side.norm_squared()).clamp(0.0, 1.0);
            vertices.closes((offset - side * share).norm(), self.width)
        };
        vertices.closes((point.z - self.height_at(point.xy())).abs(), self.width)
            && (self.encloses(point.xy()) || sides_of(&self.corners).any(is_on_side))
    }

    /// Whether a local point is inside the shadow.
    pub fn encloses(&self, point: Vector2<f64>) -> bool {
        encloses(
            sides_of(&self.corners).map(|side| side.map(|end| end.xy().into())),
            Vector::zeros(),
            point.into(),
        )
    }

    /// A quadrilateral is s u + t v + s t w for s and t in [-1, 1], where u and v lie in the shadow. In their basis, the
    /// shadow has the point (x, y) = (s, t) + s t (p, q), which is a quadratic equation for s t.
    fn height_at(&self, point: Vector2<f64>) -> f64 {
        let (&[a, b, c, d], false) = (&self.corners[..], self.is_planar) else { return 0.0 };
        let [u, v, w] = [b + c - a - d, c + d - a - b, a + c - b - d].map(|sum| sum / 4.0);
        let Some(inverse) = Matrix2::from_columns(&[u.xy(), v.xy()]).try_inverse() else { return f64::NAN };
        let [[x, y], [p, q]]: [[f64; 2]; 2] = [point, w.xy()].map(|vector| (inverse * vector).into());
        let linear = 1.0 + x * q + y * p;
        w.z * 2.0 * x * y / (linear + (linear * linear - 4.0 * p * q * x * y).max(0.0).sqrt())
    }
}
