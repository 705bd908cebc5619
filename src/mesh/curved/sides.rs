//! Which side of an element a face of the mesh is.

use crate::geometry::curved::element::MappedElement;
use crate::mesh::lists::sides_of;

/// The same for all loops of the same corners, wherever they start and whichever way they turn.
pub type LoopKey = [i64; 4];

/// The key of a face's loop, and 1 or -1 for the way that it turns. `None` if it has vanished, or has over four corners.
pub fn key_of(corners: &[i64]) -> Option<(LoopKey, i8)> {
    let (mut key, mut count) = ([i64::MAX; 4], 0);
    for [corner, _] in sides_of(corners).filter(|[a, b]| a != b) {
        (*key.get_mut(count)?, count) = (corner, count + 1);
    }
    if count < corners.len().clamp(2, 3) {
        return None;
    }
    let least = (0..count).min_by_key(|&place| key[place])?;
    key[..count].rotate_left(least);
    let is_forward = if count == 2 { least == 0 } else { key[1] < key[count - 1] };
    if !is_forward {
        key[1..count].reverse();
    }
    Some((key, if is_forward { 1 } else { -1 }))
}

/// Each side of an element that has not collapsed, with its key and its turn.
pub fn keyed_sides(element: &MappedElement) -> impl Iterator<Item = (usize, LoopKey, i8)> {
    element.topology().sides().iter().enumerate().filter_map(|(side, corners)| {
        let vertices: [i64; 4] =
            std::array::from_fn(|place| element.vertices[usize::from(corners[place % corners.len()])]);
        key_of(&vertices[..corners.len()]).map(|(key, turn)| (side, key, turn))
    })
}

/// The side that has the corners of a face, and -1 if that turns the other way.
pub fn side_with(element: &MappedElement, corners: &[i64]) -> Option<(usize, i8)> {
    let (key, turn) = key_of(corners)?;
    keyed_sides(element).find(|own| own.1 == key).map(|(side, _, own_turn)| (side, own_turn * turn))
}
