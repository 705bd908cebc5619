//! Makes triangles rounder by flipping the diagonals between them.
//!
//! A diagonal flips if the angles α and β that face it add up to more than π, that is, cot α + cot β < 0. That leads
//! to the constrained Delaunay triangulation: C. Lawson, "Software for C¹ surface interpolation" (1977).

use super::front::WoundTriangle;
use super::sides::Sides;
use crate::base::memory::Grow;
use crate::{Context, Result};

/// How far under 0 the sum must be, round by round. Flat triangles go first, since they do the most harm. The last
/// keeps points on a circle from flipping to and fro.
const THRESHOLDS: [f64; 2] = [1e6, 1e-6];

/// The flips of a round, for each triangle. Finishing can take a number like the square of the triangles, and is
/// not needed: the triangles are valid at every step.
const MOST_FLIPS: usize = 3;

/// Side `3 t + k` is the one of triangle `t` that faces its vertex `k`.
#[derive(Default)]
pub struct Flipper {
    /// For each side, the same diagonal as a side of the other triangle. `None` on a ring.
    pub twins: Vec<Option<u32>>,
    sorted: Vec<(u64, u32)>,
    pending: Vec<u32>,
}

/// The vertex that faces a side, and then the side's ends.
pub fn seen_from(triangles: &[WoundTriangle], side: u32) -> [u32; 3] {
    let (vertices, k) = (triangles[side as usize / 3].vertices, side as usize % 3);
    [vertices[k], vertices[(k + 1) % 3], vertices[(k + 2) % 3]]
}

impl Flipper {
    pub fn improve(
        &mut self,
        sides: &Sides,
        triangles: &mut [WoundTriangle],
        context: &mut Context,
    ) -> Result<()> {
        self.find_twins(triangles, context)?;
        for threshold in THRESHOLDS {
            self.pending.clear();
            self.pending.make_room(self.twins.len() / 2)?;
            self.pending
                .extend((0..self.twins.len() as u32).filter(|&side| self.twins[side as usize] > Some(side)));
            let (mut flips, mut steps) = (0, 0);
            while let Some(side) = self.pending.pop().filter(|_| flips < MOST_FLIPS * triangles.len()) {
                context.poll_at(steps)?;
                steps += 1;
                let Some(twin) = self.twins[side as usize] else { continue };
                let ([a, b, c], [d, ..]) = (seen_from(triangles, side), seen_from(triangles, twin));
                let cosines = [a, d].map(|apex| sides.way(apex, b).dot(&sides.way(apex, c)));
                if cosines[0] >= 0.0 && cosines[1] >= 0.0 {
                    continue;
                }
                let sines = [sides.turn(a, b, c), sides.turn(d, c, b)];
                if cosines[0] * sines[1] + cosines[1] * sines[0] < -threshold * sines[0] * sines[1]
                    && sides.turn(a, b, d) > 0.0
                    && sides.turn(d, c, a) > 0.0
                {
                    self.flip(triangles, [side, twin], [a, b, c, d])?;
                    flips += 1;
                }
            }
        }
        Ok(())
    }

    fn find_twins(&mut self, triangles: &[WoundTriangle], context: &mut Context) -> Result<()> {
        self.sorted.assign((0..3 * triangles.len() as u32).map(|side| {
            let [_, from, to] = seen_from(triangles, side);
            (u64::from(from.max(to)) << 32 | u64::from(from.min(to)), side)
        }))?;
        context.poll()?;
        self.sorted.sort_unstable_by_key(|&(ends, _)| ends);
        context.poll()?;
        self.twins.refill(self.sorted.len(), None)?;
        for pair in self.sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let (first, second) = (pair[0].1, pair[1].1);
            if triangles[first as usize / 3].winding == triangles[second as usize / 3].winding {
                (self.twins[first as usize], self.twins[second as usize]) = (Some(second), Some(first));
            }
        }
        Ok(())
    }

    /// Replaces the triangles a b c and d c b by a b d and d c a.
    fn flip(
        &mut self,
        triangles: &mut [WoundTriangle],
        diagonal: [u32; 2],
        [a, b, c, d]: [u32; 4],
    ) -> Result<()> {
        let beyond = |side: u32, step: u32| self.twins[(side - side % 3 + (side + step) % 3) as usize];
        let [[ca, ab], [bd, dc]] = diagonal.map(|side| [beyond(side, 1), beyond(side, 2)]);
        let [first, second] = diagonal.map(|side| side - side % 3);
        triangles[first as usize / 3].vertices = [a, b, d];
        triangles[second as usize / 3].vertices = [d, c, a];
        (self.twins[first as usize + 1], self.twins[second as usize + 1]) =
            (Some(second + 1), Some(first + 1));
        for (side, twin) in [(first, bd), (first + 2, ab), (second, ca), (second + 2, dc)] {
            self.twins[side as usize] = twin;
            if let Some(twin) = twin {
                self.twins[twin as usize] = Some(side);
                self.pending.try_push(side)?;
            }
        }
        Ok(())
    }
}
