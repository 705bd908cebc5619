//! Convex polygons, and their cuts by the method of Sutherland and Hodgman (1974). Two corners make a segment.

use super::{Blade, Half};
use crate::Result;
use crate::base::memory::Grow;

/// Appends to `part` the corners of a polygon's part on one side of a blade, or in its plane.
#[inline]
pub fn cut<B: Blade>(polygon: &[B::Corner], blade: &B, side: Half, part: &mut Vec<B::Corner>) -> Result<()> {
    // A segment has no side that leads back to its start.
    let Some(mut from) = (if polygon.len() > 2 { polygon.last() } else { polygon.first() }) else {
        return Ok(());
    };
    part.make_room(2 * polygon.len())?;
    let mut before = blade.height(from);
    for to in polygon {
        let after = blade.height(to);
        if before < 0.0 && after > 0.0 {
            part.push(blade.crossing(from, to));
        } else if before > 0.0 && after < 0.0 {
            part.push(blade.crossing(to, from));
        }
        if side.sign() * after >= 0.0 {
            part.push(*to);
        }
        (from, before) = (to, after);
    }
    Ok(())
}

/// A list of polygons, each with a tag that says where it came from.
#[derive(Clone, Debug)]
pub struct Polygons<Corner, Tag> {
    corners: Vec<Corner>,
    /// For each polygon, its tag and the end of its corners.
    ends: Vec<(Tag, usize)>,
}

impl<Corner, Tag> Default for Polygons<Corner, Tag> {
    fn default() -> Self {
        Self { corners: Vec::new(), ends: Vec::new() }
    }
}

impl<Corner: Copy, Tag: Copy> Polygons<Corner, Tag> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn get(&self, index: usize) -> (Tag, &[Corner]) {
        let (tag, end) = self.ends[index];
        (tag, &self.corners[index.checked_sub(1).map_or(0, |before| self.ends[before].1)..end])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Tag, &[Corner])> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn truncate(&mut self, count: usize) {
        self.ends.truncate(count);
        self.corners.truncate(self.ends.last().map_or(0, |last| last.1));
    }

    pub fn push(&mut self, tag: Tag, corners: impl ExactSizeIterator<Item = Corner>) -> Result<()> {
        self.corners.make_room(corners.len())?;
        self.corners.extend(corners);
        self.ends.try_push((tag, self.corners.len()))
    }

    /// Appends a polygon's part on one side of a blade, unless no corner is strictly on that side.
    pub fn push_part<B>(&mut self, tag: Tag, polygon: &[Corner], blade: &B, side: Half) -> Result<()>
    where
        B: Blade<Corner = Corner>,
    {
        if !polygon.iter().any(|corner| side.sign() * blade.height(corner) > 0.0) {
            return Ok(());
        }
        cut(polygon, blade, side, &mut self.corners)?;
        self.ends.try_push((tag, self.corners.len()))
    }
}

/// The directed sides of a polygon, starting with the one that closes it.
pub fn sides_of<Corner: Copy>(polygon: &[Corner]) -> impl Iterator<Item = [Corner; 2]> {
    polygon.last().into_iter().chain(polygon).zip(polygon).map(|(&from, &to)| [from, to])
}

/// Takes out the pairs of edges that run opposite ways between two points.
pub fn cancel_opposite(edges: &mut Vec<[u32; 2]>) {
    edges.sort_unstable_by_key(|&[a, b]| [a.min(b), a.max(b)]);
    let mut kept = 0;
    for place in 0..edges.len() {
        let [a, b] = edges[place];
        if kept > 0 && edges[kept - 1] == [b, a] {
            kept -= 1;
        } else if a != b {
            (edges[kept], kept) = ([a, b], kept + 1);
        }
    }
    edges.truncate(kept);
}
