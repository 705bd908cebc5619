//! Mistakes in the arrays that would otherwise show only as an open surface, or as no volume.

use super::polyhedron::Polyhedron;
use crate::geometry::primitives::vector::Vector;

/// The faces that are looked at.
const SAMPLE: usize = 64;

/// Four points are a tetrahedron rather than a warped face if their determinant exceeds this share of the cube of
/// their longest distance. A sixth of a cube has 0.19, and a square with one corner lifted by a tenth has 0.035.
const LEAST_FULLNESS: f64 = 0.04;

/// What was probably meant, for a solid that was refused.
pub fn likely_mistake(polyhedron: &Polyhedron) -> Option<String> {
    let base = polyhedron.base();
    if let [first, second, ..] = *polyhedron.face_offsets
        && first.min(second) >= 3
        && second - first < 3
    {
        return Some(format!(
            "the offsets begin {first}, {second}, and so look like counts of vertices: pass their running sums, \
             which begin {base}, {}, {}",
            first.saturating_add(base),
            first.saturating_add(second).saturating_add(base)
        ));
    }
    let (sample, mut full) = (polyhedron.face_count().min(SAMPLE), 0);
    for position in 0..sample {
        let number = polyhedron.face_number(position);
        let names: [i64; 4] = polyhedron.face(number).ok()?.try_into().ok()?;
        let [a, b, c, d] = names.map(|name| polyhedron.vertex(name, number).ok().map(Vector::from));
        let (u, v, w) = (b? - a?, c? - a?, d? - a?);
        let longest = [u, v, w, v - u, w - u, w - v].iter().map(Vector::norm).fold(0.0, f64::max);
        full += usize::from((u / longest).cross(&(v / longest)).dot(&(w / longest)).abs() > LEAST_FULLNESS);
    }
    (2 * full > sample).then(|| {
        "the faces have four vertices that are far from one plane, and so look like tetrahedra: pass their \
         triangles as the faces, or pass them as the cells of a mesh"
            .into()
    })
}
