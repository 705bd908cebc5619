//! A solid that owns its arrays.

use nalgebra::{Matrix3, Vector3};
use tetrafreeq::Polyhedron;

pub type Point = [f64; 3];
pub type Vector = Vector3<f64>;

#[derive(Clone, Debug)]
pub struct Body {
    pub vertices: Vec<Point>,
    pub offsets: Vec<i64>,
    pub indices: Vec<i64>,
    /// Signed tetrahedra that add up to the solid as it was made, before any map. Empty for a file.
    pub tetrahedra: Vec<[Vector; 4]>,
    /// The solid is `matrix * x + shift` of the one that was made.
    pub matrix: Matrix3<f64>,
    pub shift: Vector,
    /// The inverse and the size of the determinant of `matrix`, which lose digits if computed from it.
    pub inverse: Matrix3<f64>,
    pub jacobian: f64,
}

impl Body {
    pub fn new(vertices: Vec<Point>, faces: &[Vec<usize>], tetrahedra: Vec<[Vector; 4]>) -> Self {
        let (matrix, shift) = (Matrix3::identity(), Vector::zeros());
        Self {
            vertices,
            offsets: vec![],
            indices: vec![],
            tetrahedra,
            matrix,
            shift,
            inverse: matrix,
            jacobian: 1.0,
        }
        .with_faces(faces)
    }

    /// The solid whose `faces` all turn outward.
    pub fn of_outward_faces(vertices: Vec<Point>, faces: &[Vec<usize>], apex: Point) -> Self {
        let mut body = Self::new(vertices, faces, vec![]);
        body.tetrahedra = body.fans().map(|[a, b, c]| [apex.into(), a, b, c]).collect();
        body
    }

    /// The same solid, described by other faces.
    pub fn with_faces(mut self, faces: &[Vec<usize>]) -> Self {
        self.indices = faces.iter().flatten().map(|&vertex| vertex as i64).collect();
        self.offsets = vec![0];
        faces
            .iter()
            .for_each(|face| self.offsets.push(self.offsets[self.offsets.len() - 1] + face.len() as i64));
        self
    }

    pub fn polyhedron(&self) -> Polyhedron<'_> {
        Polyhedron::new(&self.vertices, &self.offsets, &self.indices)
    }

    /// The axis-parallel box of the used vertices.
    pub fn bounds(&self) -> [Point; 2] {
        let used = || self.indices.iter().map(|&index| Vector::from(self.vertices[index as usize]));
        [Vector::inf, Vector::sup].map(|pick| used().reduce(|a, b| pick(&a, &b)).unwrap().into())
    }

    pub fn face_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn face(&self, face: usize) -> Vec<usize> {
        let range = self.offsets[face] as usize..self.offsets[face + 1] as usize;
        self.indices[range].iter().map(|&vertex| vertex as usize).collect()
    }

    pub fn faces(&self) -> Vec<Vec<usize>> {
        (0..self.face_count()).map(|face| self.face(face)).collect()
    }

    /// The triangles that the faces stand for.
    pub fn fans(&self) -> impl Iterator<Item = [Vector; 3]> {
        (0..self.face_count()).flat_map(|face| {
            let corners: Vec<Vector> =
                self.face(face).iter().map(|&vertex| self.vertices[vertex].into()).collect();
            let count = corners.len();
            if count == 3 {
                return vec![[corners[0], corners[1], corners[2]]];
            }
            let apex = corners.iter().sum::<Vector>() / count as f64;
            (0..count).map(|k| [apex, corners[k], corners[(k + 1) % count]]).collect()
        })
    }

    /// The relative change of `volume` when every coordinate moves by one rounding error.
    pub fn rounding_at(&self, volume: f64) -> f64 {
        let used = self.indices.iter().flat_map(|&vertex| self.vertices[vertex as usize]);
        let largest = used.map(f64::abs).fold(0.0, f64::max);
        let area: f64 =
            self.fans().map(|[a, b, c]| ((b - a) / largest).cross(&((c - a) / largest)).norm() / 2.0).sum();
        f64::EPSILON * area * (largest / volume * largest * largest)
    }

    pub fn rounding(&self) -> f64 {
        self.rounding_at(self.volume())
    }
}
