//! Lays faces that are in contact exactly on each other.
//!
//! In coarse data, bodies that touch overlap a little, and the few digits of their coordinates excuse that. The vertices
//! that clipping makes have all their digits. So each contact is made flat first, by the least moves of its vertices.

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::Solid;
use crate::geometry::orienting::signs::Signs;
use crate::geometry::primitives::simplex::Extended;
use crate::geometry::primitives::vector::{Vector, corners_of, extent, normal_of};
use crate::numerics::double_double::Dd;

/// Triangles are in one plane, and a vertex may move to it, within this many times the uncertainty of the data.
const REACH: f64 = 8.0;

/// A vertex goes to a further plane only if the sine of its angle with the earlier ones is above this.
const LEAST_SINE: f64 = 1e-2;

/// The mean plane of some triangles, while they are added up.
#[derive(Clone, Copy, Default)]
struct Seat {
    normal: Vector,
    /// The sum of the middles, less a corner of the first triangle, times the areas.
    moment: Vector,
    area: f64,
}

/// Moves `vertices`, which are the solid's points, and returns the share of the volume that the faces sweep. Nothing
/// moves if that would be over `most`. The `contacts` are pairs of places among the `triangles`.
pub fn seat(
    solid: &Solid,
    triangles: &[[u32; 3]],
    contacts: &[[u32; 2]],
    vertices: &mut [Extended],
    most: f64,
) -> Result<f64> {
    let (size, reach) = (extent(solid.bounds()).max(), solid.uncertainty() * REACH);
    let corners = |triangle: u32| corners_of(solid.points(), triangles[triangle as usize]);
    let normal =
        |triangle: u32| normal_of(&corners(triangle).map(|corner| (corner - corners(triangle)[0]) / size));
    let (mut groups, mut members, mut incidences) = (Signs::default(), Vec::new(), Vec::new());
    groups.reset(triangles.len())?;
    contacts.iter().for_each(|&[a, b]| _ = groups.relate(a, b, true));
    members.assign(contacts.as_flattened().iter().copied())?;
    members.sort_unstable();
    members.dedup();
    incidences.make_room(3 * members.len())?;
    incidences.extend(
        members
            .iter()
            .flat_map(|&own| triangles[own as usize].map(|vertex| (vertex, normal(own).norm(), own))),
    );
    incidences.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)).then(a.2.cmp(&b.2)));
    let at_vertices = || incidences.chunk_by(|a, b| a.0 == b.0);

    // Contacts that lie side by side have one plane too. Larger triangles come first, and have the truer planes.
    let mut distinct: Vec<u32> = Vec::new();
    for around in at_vertices() {
        distinct.clear();
        for &(.., own) in around {
            let holds = |&&other: &&u32| {
                let (across, through) = (normal(other), corners(other)[0]);
                corners(own)
                    .iter()
                    .all(|corner| across.dot(&(corner - through)).abs() <= across.abs().dot(&reach))
            };
            match distinct.iter().take(3).find(holds) {
                Some(&other) => _ = groups.relate(own, other, normal(own).dot(&normal(other)) < 0.0),
                None => distinct.try_push(own)?,
            }
        }
    }
    let mut seats = Vec::new();
    seats.refill(triangles.len(), Seat::default())?;
    for &own in &members {
        let ((first, is_opposite), normal) = (groups.group(own), normal(own));
        let (seat, middle) = (&mut seats[first as usize], corners(own).iter().sum::<Vector>() / 3.0);
        seat.normal += if is_opposite { -normal } else { normal };
        seat.moment += (middle - corners(first)[0]) * normal.norm();
        seat.area += normal.norm();
    }

    let mut shifts = Vec::new();
    shifts.refill(vertices.len(), Vector::zeros())?;
    for around in at_vertices() {
        let vertex = around[0].0 as usize;
        let shift = least_shift(around.iter().map(|&(.., own)| {
            let first = groups.group(own).0;
            let (seat, through) = (seats[first as usize], corners(first)[0]);
            let (normal, middle) = (seat.normal.normalize(), seat.moment / seat.area);
            let term = |k: usize| {
                (vertices[vertex][k] - Dd::from(through[k]) - Dd::from(middle[k])).times(normal[k])
            };
            (normal, (term(0) + term(1) + term(2)).rounded())
        }));
        if shift.norm() <= reach.norm() {
            shifts[vertex] = shift;
        }
    }
    let swept = (0..triangles.len() as u32).map(|own| {
        triangles[own as usize]
            .iter()
            .map(|&vertex| normal(own).dot(&shifts[vertex as usize]).abs())
            .sum::<f64>()
    });
    let share = swept.sum::<f64>() / 6.0 / (solid.volume() / size / size);
    if share > most {
        return Ok(0.0);
    }
    for (vertex, shift) in vertices.iter_mut().zip(shifts) {
        *vertex = std::array::from_fn(|k| (vertex[k] + Dd::from(shift[k])).normalized());
    }
    Ok(share)
}

/// The shortest move of a point onto some planes, given their unit normals and its heights over them.
fn least_shift(planes: impl Iterator<Item = (Vector, f64)>) -> Vector {
    // `free` projects onto the directions that leave the earlier planes' heights as they are.
    let (mut shift, mut free) = (Vector::zeros(), nalgebra::Matrix3::identity());
    for (normal, height) in planes {
        let way = free * normal;
        if way.norm() > LEAST_SINE {
            shift -= way * ((height + normal.dot(&shift)) / way.norm_squared());
            free -= way * way.transpose() / way.norm_squared();
        }
    }
    shift
}
