//! Finds the faces that cells share.
//!
//! A counting sort groups the faces by their least vertex, and each small group is then sorted. Unlike one large
//! hash table, this visits memory in the mesh's own order, so the time a face stays the same as meshes grow.

use std::cmp::Ordering;

use super::lists::{Lists, sides_of};
use crate::base::memory::Grow;
use crate::{Context, Result};

/// A loop, read from its least vertex toward the lesser of that one's neighbours. Equal loops read alike.
#[derive(Clone, Copy)]
struct Reading<'a> {
    /// The vertex after the least one, which settles most comparisons.
    second: i64,
    vertices: &'a [i64],
    start: usize,
    backward: bool,
    face: usize,
}

impl<'a> Reading<'a> {
    fn new(face: usize, vertices: &'a [i64], least: i64) -> Self {
        let mut best = Self { second: i64::MAX, vertices, start: 0, backward: false, face };
        let last = vertices.len().wrapping_sub(1);
        // A face with a keyhole visits a vertex more than once.
        for start in (0..vertices.len()).filter(|&place| vertices[place] == least) {
            let after = vertices[if start == last { 0 } else { start + 1 }];
            let before = vertices[if start == 0 { last } else { start - 1 }];
            let second = after.min(before);
            if second < best.second {
                best = Self { second, start, backward: before < after, ..best };
            }
        }
        best
    }

    #[inline]
    fn at(&self, step: usize) -> i64 {
        let count = self.vertices.len();
        let place = if self.backward { self.start + count - step } else { self.start + step };
        self.vertices[if place >= count { place - count } else { place }]
    }

    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        let count = self.vertices.len();
        (self.second, count).cmp(&(other.second, other.vertices.len())).then_with(|| {
            let mut orders = (0..count).map(|step| self.at(step).cmp(&other.at(step)));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
    }
}

/// Keeps the first of the loops that are equal but for their start and direction. Returns the new index of each
/// old loop. Vertices from 0 to under `vertex_count` are the quickest, but any will do.
pub fn merge_equal_loops(loops: &mut Lists, vertex_count: usize, context: &mut Context) -> Result<Vec<i64>> {
    // One copy of a face may repeat a vertex where the other does not.
    let has_repeats = |face| sides_of(loops.get(face)).any(|[a, b]| a == b);
    let mut indices = match (0..loops.len()).any(has_repeats) {
        true => first_copies(&without_repeats(loops)?, vertex_count, context),
        false => first_copies(loops, vertex_count, context),
    }?;
    let (mut kept, mut start) = (0, 0);
    for face in 0..indices.len() {
        context.poll_at(face)?;
        let span = start..loops.offsets[face + 1] as usize;
        start = span.end;
        if indices[face] as usize == face {
            let place = loops.offsets[kept] as usize;
            indices[face] = kept as i64;
            kept += 1;
            loops.offsets[kept] = (place + span.len()) as i64;
            loops.items.copy_within(span, place);
        } else {
            indices[face] = indices[indices[face] as usize];
        }
    }
    loops.offsets.truncate(kept + 1);
    loops.items.truncate(loops.offsets[kept] as usize);
    Ok(indices)
}

fn without_repeats(loops: &Lists) -> Result<Lists> {
    let mut plain = Lists::default();
    plain.items.make_room(loops.items.len())?;
    for face in 0..loops.len() {
        plain.items.extend(sides_of(loops.get(face)).filter(|[a, b]| a != b).map(|[a, _]| a));
        plain.close()?;
    }
    Ok(plain)
}

fn first_copies(loops: &Lists, vertex_count: usize, context: &mut Context) -> Result<Vec<i64>> {
    let mut firsts = Vec::new();
    firsts.assign((0..loops.len()).map(|face| loops.get(face).iter().copied().min().unwrap_or(0)))?;
    context.poll()?;
    let by_least = (0..).zip(&firsts).map(|(face, &least)| ((least as usize).min(vertex_count), face));
    let groups = Lists::grouped(vertex_count + 1, by_least)?;
    let mut group = Vec::new();
    for vertex in 0..groups.len() {
        context.poll_at(vertex)?;
        let faces = groups.get(vertex).iter().map(|&face| face as usize);
        group.assign(faces.map(|face| Reading::new(face, loops.get(face), firsts[face])))?;
        group.sort_unstable_by(|a, b| a.compare(b).then(a.face.cmp(&b.face)));
        for copies in group.chunk_by(|a, b| a.compare(b).is_eq()) {
            copies.iter().for_each(|copy| firsts[copy.face] = copies[0].face as i64);
        }
    }
    Ok(firsts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loops_are_equal_whatever_their_start_and_direction() {
        let given: [&[i64]; 9] = [
            &[0, 1, 2, 3],
            &[0, 2, 1, 3],
            &[2, 1, 0, 3],
            &[],
            &[4, 2],
            &[2, 4],
            &[0, 1, 2, 0, 3, 4],
            &[3, 0, 2, 1, 0, 4],
            &[3, 0, 0, 1, 2, 3],
        ];
        let mut loops = Lists::default();
        given.iter().for_each(|face| loops.push(face).unwrap());
        let indices = merge_equal_loops(&mut loops, 5, &mut Context::default()).unwrap();
        assert_eq!(indices, [0, 1, 0, 2, 3, 3, 4, 4, 0]);
        assert!((0..loops.len()).map(|face| loops.get(face)).eq([0, 1, 3, 4, 6].map(|face| given[face])));
    }
}
