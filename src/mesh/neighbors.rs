//! The cells on the two sides of each face.

use super::edges::{NONE, SignedCells};
use crate::Result;
use crate::base::memory::Grow;
use crate::batch::subset::Selection;

/// In [`MeshGeometry::face_neighbors`](crate::MeshGeometry::face_neighbors), a side of a face of which it is not known
/// which cell lies there, if any.
pub const UNKNOWN_CELL: i64 = -2;

/// For each face, the index of the cell that its normal leaves and of the one that it enters, or [`NONE`].
///
/// Unless `is_whole_mesh`, other cells than `cells` may have these faces too.
pub fn find_neighbors(
    cells: &Selection,
    is_whole_mesh: bool,
    SignedCells { faces: lists, signs }: SignedCells,
    face_areas: &[f64],
) -> Result<Vec<[i64; 2]>> {
    let entries = || {
        let of_cell = |position| lists.span(position).map(move |entry| (cells.index(position) as i64, entry));
        let real = (0..lists.len()).flat_map(of_cell).filter(|&(_, entry)| lists.items[entry] != NONE);
        real.map(|(cell, entry)| (cell, lists.items[entry] as usize, signs[entry]))
    };
    let mut neighbors = Vec::new();
    neighbors.refill(face_areas.len(), [NONE; 2])?;
    entries().filter(|&(.., sign)| sign != 0).for_each(|(cell, face, sign)| {
        let side = &mut neighbors[face][usize::from(sign < 0)];
        if *side == NONE || *side == cell {
            *side = cell;
        } else {
            // Two cells on one side overlap, or one of them is inside out.
            neighbors[face] = [UNKNOWN_CELL; 2];
        }
    });
    // A cell that failed or is flat has no signs. It lies on whichever side another cell has left free.
    entries().filter(|&(.., sign)| sign == 0).for_each(|(cell, face, _)| {
        neighbors[face] = match neighbors[face] {
            // A face of no area has no normal, so its sides come in any order.
            [NONE, NONE] if face_areas[face] == 0.0 => [cell, NONE],
            // Its side stays unknown, unless the cell lists the face again, which then lies inside it.
            [NONE, NONE] => [cell, UNKNOWN_CELL],
            [first, UNKNOWN_CELL] if first == cell && is_whole_mesh => [cell, cell],
            [first, NONE] if face_areas[face] == 0.0 && is_whole_mesh => [first, cell],
            [NONE, other] if other != cell => [cell, other],
            [other, NONE] if other != cell => [other, cell],
            // A cell that lists the face twice is pinched there, and leaves that side free.
            [own, other @ (0..)] if own == cell && other != cell && is_whole_mesh => [NONE, other],
            [other @ (0..), own] if own == cell && other != cell && is_whole_mesh => [other, NONE],
            both => both,
        };
    });
    neighbors.iter_mut().filter(|sides| sides[1] == UNKNOWN_CELL).for_each(|sides| sides[0] = UNKNOWN_CELL);
    if !is_whole_mesh {
        neighbors
            .as_flattened_mut()
            .iter_mut()
            .filter(|side| **side == NONE)
            .for_each(|side| *side = UNKNOWN_CELL);
    }
    Ok(neighbors)
}
