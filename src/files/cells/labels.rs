//! Which label a cell or a face gets.

use crate::base::memory::{Grow, zeros};
use crate::geometry::primitives::vector::{Point, Vector};
use crate::mesh::lists::Lists;
use crate::mesh::matching::merge_equal_loops;
use crate::mesh::tolerance::WIDEST_GAP;
use crate::{Context, OwnedMesh, Result};

/// An item's place in a group. Groups of different dimensions may have the same label.
pub struct Membership {
    pub item: usize,
    pub dimension: usize,
    pub label: i64,
}

/// For each of `count` items, the label of its smallest group, or 0. So a group such as "all" hides no others.
pub fn smallest_groups(
    count: usize,
    mut memberships: Vec<Membership>,
    size_of_item: impl Fn(usize) -> usize,
) -> Result<Vec<i64>> {
    let (mut labels, mut sizes) = (zeros(count)?, Vec::new());
    sizes.refill(count, usize::MAX)?;
    memberships.sort_unstable_by_key(|own| (own.dimension, own.label));
    for group in memberships.chunk_by(|a, b| (a.dimension, a.label) == (b.dimension, b.label)) {
        let size = group.iter().fold(0, |sum, own| size_of_item(own.item).saturating_add(sum));
        for &Membership { item, label, .. } in group {
            if size < sizes[item] {
                (labels[item], sizes[item]) = (label, size);
            }
        }
    }
    Ok(labels)
}

/// For each face of the mesh, the label of the first of the `patches` that has its corners, or 0.
pub fn label_faces(
    mesh: &OwnedMesh,
    patches: &Lists,
    labels: &[i64],
    context: &mut Context,
) -> Result<Vec<i64>> {
    let (points, offsets) = (mesh.vertices(), mesh.face_offsets());
    let mut face_labels = zeros(offsets.len() - 1)?;
    if labels.is_empty() {
        return Ok(face_labels);
    }
    let (mut is_on_patch, mut loops, mut candidates) =
        (zeros::<bool>(points.len())?, Lists::default(), Vec::new());
    patches.items.iter().for_each(|&point| is_on_patch[point as usize] = true);
    (0..patches.len()).try_for_each(|patch| push_corners(points, patches.get(patch), &mut loops))?;
    for (face, span) in offsets.windows(2).enumerate() {
        context.poll_at(face)?;
        let vertices = &mesh.face_vertices()[span[0] as usize..span[1] as usize];
        if vertices.iter().filter(|&&point| is_on_patch[point as usize]).count() >= vertices.len().min(3) {
            candidates.try_push(face)?;
            push_corners(points, vertices, &mut loops)?;
        }
    }
    let kinds = merge_equal_loops(&mut loops, points.len(), context)?;
    let mut kind_labels = zeros(loops.len())?;
    kinds.iter().zip(labels).rev().for_each(|(&kind, &label)| kind_labels[kind as usize] = label);
    for (&face, &kind) in candidates.iter().zip(&kinds[patches.len()..]) {
        face_labels[face] = kind_labels[kind as usize];
    }
    Ok(face_labels)
}

/// Leaves out the vertices within straight sides, since the mesh's faces have gained the nodes that hang there.
fn push_corners(points: &[Point], vertices: &[i64], loops: &mut Lists) -> Result<()> {
    let (count, start) = (vertices.len(), loops.items.len());
    let at = |place: usize| Vector::from(points[vertices[place % count] as usize]);
    for (place, &vertex) in vertices.iter().enumerate() {
        let (before, after) = (at(place) - at(place + count - 1), at(place + 1) - at(place));
        if before.cross(&after).norm() >= WIDEST_GAP * before.dot(&after) {
            loops.items.try_push(vertex)?;
        }
    }
    if loops.items.len() >= start + 3 {
        return loops.close();
    }
    loops.items.truncate(start);
    loops.push(vertices)
}
