//! Maps of a body, and other ways to write down the same one.

use fastrand::Rng;
use nalgebra::{Matrix3, Quaternion, UnitQuaternion};

use super::body::{Body, Point, Vector};

pub fn random_rotation(random: &mut Rng) -> Matrix3<f64> {
    let [w, x, y, z] = [(); 4].map(|()| random.f64() - 0.5);
    UnitQuaternion::from_quaternion(Quaternion::new(w, x, y, z)).to_rotation_matrix().into_inner()
}

/// The body turned, stretched by up to `aspect`, perhaps mirrored, turned again, scaled by up to 1e9 either way,
/// and moved by up to `distance` times its size.
pub fn random_map(body: Body, random: &mut Rng, aspect: f64, distance: f64) -> Body {
    let scale = 10f64.powf(18.0 * random.f64() - 9.0);
    let mirror = if random.bool() { 1.0 } else { -1.0 };
    let stretch =
        [mirror, aspect.powf(-random.f64()), aspect.powf(-random.f64())].map(|factor| factor * scale);
    let shift = [(); 3].map(|()| (2.0 * random.f64() - 1.0) * distance * scale);
    body.rotated(random_rotation(random)).scaled(stretch).rotated(random_rotation(random)).shifted(shift)
}

impl Body {
    fn mapped(mut self, matrix: Matrix3<f64>, inverse: Matrix3<f64>) -> Self {
        self.vertices.iter_mut().for_each(|vertex| *vertex = (matrix * Vector::from(*vertex)).into());
        Self {
            matrix: matrix * self.matrix,
            shift: matrix * self.shift,
            inverse: self.inverse * inverse,
            ..self
        }
    }

    pub fn rotated(self, rotation: Matrix3<f64>) -> Self {
        self.mapped(rotation, rotation.transpose())
    }

    pub fn scaled(mut self, factors: Point) -> Self {
        let factors = Vector::from(factors);
        self.jacobian *= factors.product().abs();
        self.mapped(Matrix3::from_diagonal(&factors), Matrix3::from_diagonal(&factors.map(f64::recip)))
    }

    pub fn shifted(mut self, shift: Point) -> Self {
        self.vertices
            .iter_mut()
            .for_each(|vertex| *vertex = (Vector::from(*vertex) + Vector::from(shift)).into());
        self.shift += Vector::from(shift);
        self
    }

    /// Both bodies' faces. The second is added for `sign` 1, and taken away, as a cavity, for -1.
    pub fn joined(mut self, other: &Self, sign: i32) -> Self {
        let mut faces = self.faces();
        let first = self.vertices.len();
        faces.extend(other.faces().iter().map(|face| face.iter().map(|vertex| vertex + first).collect()));
        self.vertices.extend(&other.vertices);
        let keeps_sign = (self.inverse * other.matrix).determinant() * f64::from(sign) > 0.0;
        for tetrahedron in &other.tetrahedra {
            let [a, b, c, d] =
                tetrahedron.map(|x| self.inverse * (other.matrix * x + other.shift - self.shift));
            self.tetrahedra.push(if keeps_sign { [a, b, c, d] } else { [b, a, c, d] });
        }
        self.with_faces(&faces)
    }

    /// The vertices in another order, among unused ones that are not even finite.
    pub fn renumbered(mut self, random: &mut Rng) -> Self {
        let mut places: Vec<usize> = (0..self.vertices.len() + 5).collect();
        random.shuffle(&mut places);
        let mut vertices = vec![[f64::NAN; 3]; places.len()];
        self.vertices.iter().zip(&places).for_each(|(&vertex, &place)| vertices[place] = vertex);
        self.indices.iter_mut().for_each(|index| *index = places[*index as usize] as i64);
        Self { vertices, ..self }
    }

    /// The faces in another order, each turning either way and starting anywhere.
    pub fn flipped(self, random: &mut Rng) -> Self {
        let mut faces = self.faces();
        random.shuffle(&mut faces);
        for face in &mut faces {
            let start = random.usize(..face.len());
            face.rotate_left(start);
            if random.bool() {
                face.reverse();
            }
        }
        self.with_faces(&faces)
    }

    /// Each face with its own copies of its vertices, whose coordinates are off by up to `ulps`.
    pub fn soup(mut self, random: &mut Rng, ulps: i64) -> Self {
        let mut jitter = |x: f64| match x == 0.0 {
            true => x,
            false => f64::from_bits(x.to_bits().wrapping_add_signed(random.i64(-ulps..=ulps))),
        };
        self.vertices =
            self.indices.iter().map(|&index| self.vertices[index as usize].map(&mut jitter)).collect();
        self.indices = (0..self.vertices.len() as i64).collect();
        self
    }

    /// About half of the quadrilaterals, which must be planar and convex, cut along a diagonal or into two at
    /// vertices that hang on the neighbours' sides.
    pub fn split(mut self, random: &mut Rng) -> Self {
        let mut faces = vec![];
        for mut face in self.faces() {
            let start = random.usize(..face.len());
            face.rotate_left(start);
            match (&face[..], random.u8(..4)) {
                (&[a, b, c, d], 0) => faces.extend([vec![a, b, c], vec![a, c, d]]),
                (&[a, b, c, d], 1) => {
                    let (p, q) = (self.vertices.len(), self.vertices.len() + 1);
                    for (from, to) in [(a, b), (d, c)] {
                        let share = [0.25, 0.5, 0.1 + 0.8 * random.f64()][random.usize(..3)];
                        let (from, to) = (Vector::from(self.vertices[from]), Vector::from(self.vertices[to]));
                        self.vertices.push((from + (to - from) * share).into());
                    }
                    faces.extend([vec![a, p, q, d], vec![p, b, c, q]]);
                }
                _ => faces.push(face),
            }
        }
        self.with_faces(&faces)
    }

    /// As if written to a file with this many significant digits.
    pub fn printed(mut self, digits: usize) -> Self {
        let reread = |x: f64| format!("{x:.*e}", digits - 1).parse().unwrap();
        self.vertices.iter_mut().for_each(|vertex| *vertex = vertex.map(reread));
        self
    }

    /// With each coordinate off by up to `noise`.
    pub fn shaken(mut self, random: &mut Rng, noise: f64) -> Self {
        self.vertices.as_flattened_mut().iter_mut().for_each(|x| *x += noise * (2.0 * random.f64() - 1.0));
        self
    }

    pub fn in_single_precision(mut self) -> Self {
        self.vertices.iter_mut().for_each(|vertex| *vertex = vertex.map(|x| f64::from(x as f32)));
        self
    }
}
