//! The edges of a mesh, and which edges and vertices each cell has. All take linear time.

use std::ops::Range;

use super::lists::Lists;
use crate::base::memory::Grow;
use crate::{Context, Result};

/// Stands for no edge, and for a vertex that the mesh does not have.
pub const NONE: i64 = -1;

/// The faces of some cells, with a sign for each.
#[derive(Clone, Copy)]
pub struct SignedCells<'a> {
    pub faces: &'a Lists,
    pub signs: &'a [i8],
}

/// The range that holds all of `numbers`. Tables over it stay small for a few cells of a large mesh.
fn range_of(numbers: &[i64]) -> Range<i64> {
    let known = || numbers.iter().copied().filter(|&number| number != NONE);
    known().min().unwrap_or(0)..known().max().map_or(0, |most| most + 1)
}

/// The edges of `faces`, each with its lesser vertex first and in the order of those. Also, for each corner of a face,
/// the edge from there to the next corner, or [`NONE`] where the vertex is repeated.
pub fn find_edges(faces: &Lists, context: &mut Context) -> Result<(Vec<[i64; 2]>, Vec<i64>)> {
    // Until a side has its edge, this holds the vertex at which it ends.
    let mut sides = Vec::new();
    sides.make_room(faces.items.len())?;
    for face in 0..faces.len() {
        context.poll_at(face)?;
        if let [first, rest @ ..] = faces.get(face) {
            sides.extend_from_slice(rest);
            sides.push(*first);
        }
    }
    let vertices = range_of(&faces.items);
    let place = |vertex: i64| (vertex - vertices.start) as usize;
    for (end, &start) in sides.iter_mut().zip(&faces.items) {
        if *end == start || start == NONE {
            *end = NONE;
        }
    }
    let real = (0..).zip(faces.items.iter().zip(&sides)).filter(|(_, (_, end))| **end != NONE);
    let by_lesser = real.map(|(side, (&start, &end))| (place(start.min(end)), side));
    let groups = Lists::grouped(place(vertices.end), by_lesser)?;

    // For each vertex, the latest edge that has it as the greater one.
    let (mut edges, mut latest) = (Vec::new(), Vec::new());
    latest.refill(groups.len(), NONE)?;
    for (group, lesser) in vertices.clone().enumerate() {
        context.poll_at(group)?;
        let first_of_group = edges.len() as i64;
        edges.make_room(groups.span(group).len())?;
        for side in groups.get(group).iter().map(|&side| side as usize) {
            let greater = faces.items[side].max(sides[side]);
            let edge = &mut latest[place(greater)];
            if *edge < first_of_group {
                *edge = edges.len() as i64;
                edges.push([lesser, greater]);
            }
            sides[side] = *edge;
        }
    }
    Ok((edges, sides))
}

/// For each cell, the distinct `items` of its faces, as they first appear. There is an item for each corner of
/// `faces`. Faces whose sign in the cell is 0 are passed over.
pub fn items_of_cells(
    SignedCells { faces: cells, signs }: SignedCells,
    faces: &Lists,
    items: &[i64],
    context: &mut Context,
) -> Result<Lists> {
    let (range, mut lists, mut last_cell) = (range_of(items), Lists::default(), Vec::new());
    last_cell.refill((range.end - range.start) as usize, usize::MAX)?;
    lists.offsets.make_room(cells.len())?;
    for cell in 0..cells.len() {
        context.poll_at(cell)?;
        for entry in cells.span(cell).filter(|&entry| signs[entry] != 0) {
            let own = &items[faces.span(cells.items[entry] as usize)];
            // Every item is written, and kept only if it is new: a branch here would be hard to predict.
            let mut end = lists.items.len();
            lists.items.try_resize(end + own.len(), 0)?;
            for &item in own.iter().filter(|&&item| item != NONE) {
                lists.items[end] = item;
                end += usize::from(
                    std::mem::replace(&mut last_cell[(item - range.start) as usize], cell) != cell,
                );
            }
            lists.items.truncate(end);
        }
        lists.close()?;
    }
    Ok(lists)
}
