//! The faces of VTK's convex point sets, which state none: those of the points' convex hull.
//!
//! Three points span a face if no two others lie on opposite sides of their plane. The face's corners are found by
//! Andrew's monotone chain. All tests are exact. Trying every triple is the simplest way, and such cells are small.

use robust::{Coord3D, orient3d};

/// The work grows with the fourth power of the number of points.
pub const MOST_HULL_POINTS: usize = 32;

/// The faces of the hull of the `points` with these `indices`. Points of one plane have none.
pub fn hull_faces(points: &[[f64; 3]], indices: &[i64]) -> Vec<Vec<i64>> {
    let point = |index: i64| points[index as usize].map(|x| x + 0.0);
    let mut sorted = indices.to_vec();
    sorted.sort_by(|&a, &b| point(a).partial_cmp(&point(b)).expect("coordinates are finite"));
    sorted.dedup_by_key(|index| point(*index));
    let side = |corners: [i64; 4]| {
        let [a, b, c, d] = corners.map(point).map(|[x, y, z]| Coord3D { x, y, z });
        orient3d(a, b, c, d)
    };
    // For each face so far, a bit for each point in its plane.
    let (mut planes, mut faces) = (Vec::<u64>::new(), Vec::new());
    let triples = (0..sorted.len()).flat_map(|k| (0..k).flat_map(move |j| (0..j).map(move |i| [i, j, k])));
    for [i, j, k] in triples {
        let triple = 1 << i | 1 << j | 1 << k;
        if planes.iter().any(|plane| plane & triple == triple) {
            continue;
        }
        let height = |index| side([sorted[i], sorted[j], sorted[k], index]);
        let apex = match [1.0, -1.0].map(|sign| sorted.iter().find(|&&index| sign * height(index) > 0.0)) {
            [Some(&apex), None] | [None, Some(&apex)] => apex,
            _ => continue,
        };
        let in_plane: Vec<usize> = (0..sorted.len()).filter(|&place| height(sorted[place]) == 0.0).collect();
        planes.push(in_plane.iter().fold(triple, |plane, place| plane | 1 << place));
        let corners = in_plane.iter().map(|&place| sorted[place]);
        let turns_outward = |[a, b, c]: [i64; 3]| side([a, b, c, apex]) > 0.0;
        faces.push([chain(corners.clone(), turns_outward), chain(corners.rev(), turns_outward)].concat());
    }
    faces
}

/// Half the outline of sorted points of a plane, without its last corner.
fn chain(points: impl Iterator<Item = i64>, is_corner: impl Fn([i64; 3]) -> bool) -> Vec<i64> {
    let mut corners = Vec::new();
    for point in points {
        while corners.last_chunk().is_some_and(|&[a, b]| !is_corner([a, b, point])) {
            corners.pop();
        }
        corners.push(point);
    }
    corners.pop();
    corners
}
