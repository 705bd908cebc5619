//! Joins the copies of a point that only the form of a file has made: one in each piece, or one in each cell. Any other
//! points that coincide are the two sides of a crack, and stay apart.

use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::mesh::builder::MeshBuilder;
use crate::mesh::lists::{Lists, sides_of};
use crate::mesh::matching::merge_equal_loops;
use crate::mesh::tolerance::{Vertices, WIDEST_GAP};
use crate::{Context, Result};

/// Points are sorted along this unit vector, to which no plane of a regular grid is normal.
const SKEW: Vector = Vector::new(0.482_186_503_7, 0.651_320_977_1, 0.585_898_547_9);

/// Lets the faces, and the `patches` that label them, name the first copy of each point.
/// `piece_starts` has the first point of each piece.
pub fn weld(
    points: &[Point],
    piece_starts: &[usize],
    mesh: &mut MeshBuilder,
    patches: &mut Lists,
    context: &mut Context,
) -> Result<()> {
    let are_private = are_private(points.len(), mesh)?;
    if !are_private && piece_starts.len() < 2 {
        return Ok(());
    }
    let mut firsts = first_copies(&Vertices::new(points), [&mesh.faces, patches], context)?;
    if !are_private {
        let piece_of = |point: usize| piece_starts.partition_point(|&start| start <= point);
        keep_cracks(&mut firsts, piece_of, &mesh.faces, context)?;
    }
    mesh.faces
        .items
        .iter_mut()
        .chain(&mut patches.items)
        .for_each(|point| *point = firsts[*point as usize] as i64);
    Ok(())
}

/// Whether there are several cells, and no two share a point.
fn are_private(point_count: usize, MeshBuilder { faces, cells, .. }: &MeshBuilder) -> Result<bool> {
    let mut users = Vec::new();
    users.refill(point_count, None)?;
    let has_own_points = |cell: usize| {
        let mut points = cells.span(cell).flat_map(|face| faces.get(face));
        points.all(|&point| *users[point as usize].get_or_insert(cell) == cell)
    };
    Ok(cells.len() > 1 && (0..cells.len()).all(has_own_points))
}

/// For each point of the faces, the first one at the same place, to within the uncertainty of the data.
fn first_copies(vertices: &Vertices, faces: [&Lists; 2], context: &mut Context) -> Result<Vec<usize>> {
    let (count, at) = (vertices.points.len(), |point: usize| vertices.at(point as i64));
    let (mut reaches, mut sorted, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
    reaches.refill(count, f64::NAN)?;
    for (faces, face) in faces.into_iter().flat_map(|faces| (0..faces.len()).map(move |face| (faces, face))) {
        context.poll_at(face)?;
        for side in sides_of(faces.get(face)).map(|side| side.map(|point| point as usize)) {
            let length = Some((at(side[1]) - at(side[0])).norm()).filter(|&length| length > 0.0);
            let reach = vertices.uncertainty().min(length.map_or(f64::INFINITY, |own| WIDEST_GAP * own));
            side.into_iter().for_each(|point| reaches[point] = reach.min(reaches[point]));
        }
    }
    sorted.assign((0..count).map(|point| ((at(point) - at(0)).dot(&SKEW), point)))?;
    sorted.retain(|&(_, point)| !reaches[point].is_nan());
    sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

    // The first `kept` of the sorted points stand for all that have been passed.
    let mut kept = 0;
    firsts.assign(0..count)?;
    for place in 0..sorted.len() {
        context.poll_at(place)?;
        let (height, point) = sorted[place];
        let mut near = sorted[..kept].iter().rev().take_while(|other| height - other.0 <= reaches[point]);
        match near.find(|other| (at(other.1) - at(point)).norm() <= reaches[point].min(reaches[other.1])) {
            Some(&(_, other)) => join(&mut firsts, point, other),
            None => (sorted[kept], kept) = (sorted[place], kept + 1),
        }
    }
    flatten(&mut firsts);
    Ok(firsts)
}

/// Where one piece has several points at a place, a crack passes. There, points stay joined only if they are the same
/// corner of a face that two pieces have.
fn keep_cracks(
    firsts: &mut Vec<usize>,
    piece_of: impl Fn(usize) -> usize,
    faces: &Lists,
    context: &mut Context,
) -> Result<()> {
    let (places, mut last_pieces, mut is_cracked) = (std::mem::take(firsts), Vec::new(), Vec::new());
    last_pieces.refill(places.len(), usize::MAX)?;
    is_cracked.refill(places.len(), false)?;
    for (point, &place) in places.iter().enumerate() {
        is_cracked[place] |= std::mem::replace(&mut last_pieces[place], piece_of(point)) == piece_of(point);
    }
    firsts.assign(
        places.iter().enumerate().map(|(point, &place)| if is_cracked[place] { point } else { place }),
    )?;

    let corners = |face: usize| faces.get(face).iter().map(|&point| point as usize);
    let (mut near_cracks, mut loops) = (Vec::new(), Lists::default());
    for face in (0..faces.len()).filter(|&face| corners(face).any(|point| is_cracked[places[point]])) {
        near_cracks.try_push(face)?;
        corners(face).try_for_each(|point| loops.items.try_push(places[point] as i64))?;
        loops.close()?;
    }
    let mut originals = Vec::new();
    for (&face, kind) in near_cracks.iter().zip(merge_equal_loops(&mut loops, places.len(), context)?) {
        let Some(&original) = originals.get(kind as usize) else {
            originals.try_push(face)?;
            continue;
        };
        for point in corners(face) {
            let is_copy =
                |&other: &usize| places[other] == places[point] && piece_of(other) != piece_of(point);
            corners(original).filter(is_copy).for_each(|other| join(firsts, point, other));
        }
    }
    flatten(firsts);
    Ok(())
}

/// Each point names an earlier copy, or itself if it is the first. This makes two points copies.
fn join(earlier: &mut [usize], a: usize, b: usize) {
    let [a, b] = [a, b].map(|mut point| {
        while earlier[point] != point {
            earlier[point] = earlier[earlier[point]];
            point = earlier[point];
        }
        point
    });
    earlier[a.max(b)] = a.min(b);
}

/// Lets each point name its first copy.
fn flatten(earlier: &mut [usize]) {
    (0..earlier.len()).for_each(|point| earlier[point] = earlier[earlier[point]]);
}
