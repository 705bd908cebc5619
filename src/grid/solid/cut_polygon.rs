//! A side's part of a cut cell in the plane, as a measure.

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::cutting::trapezoids::Spot;
use crate::geometry::primitives::simplex::is_thin;
use crate::geometry::primitives::vector::{Point, Vector, normal_of};
use crate::measure::{Shadow, negligible};

/// In a triangle that is no wider than so many rounding errors, a node could be rounded to the wrong side.
const LEAST_WIDTH: f64 = 4.0;

#[derive(Default)]
pub struct CutPolygon {
    tiles: Vec<([Point; 3], f64)>,
    edges: Vec<[Point; 2]>,
    /// The ends of the trapezoids' bottoms and tops, each with its change to the count of bottoms less tops along x.
    stops: Vec<(Spot, i32)>,
    shadow: Shadow,
}

impl CutPolygon {
    /// The corners of the `trapezoids` are offsets from the anchor. `noise` is the shape's rounding error.
    pub fn load(
        &mut self,
        anchor: Vector,
        trapezoids: impl Iterator<Item = [Spot; 4]>,
        noise: Vector,
    ) -> Result<&mut Shadow> {
        let placed = |[x, y]: Spot| [anchor.x + x, anchor.y + y, 0.0];
        self.tiles.clear();
        self.edges.clear();
        self.stops.clear();
        for [a, b, c, d] in trapezoids {
            for spots in [[a, b, c], [a, c, d]] {
                let (doubled, corners) =
                    (normal_of(&spots.map(|[x, y]| Vector::new(x, y, 0.0))), spots.map(placed));
                let noise = corners
                    .iter()
                    .fold(noise, |most, &at| most.sup(&(Vector::from(at).abs() * f64::EPSILON)));
                if !is_thin(&corners, doubled, noise * LEAST_WIDTH) {
                    self.tiles.try_push((corners, doubled.z / 2.0))?;
                }
            }
            [[b, c], [d, a]].into_iter().try_for_each(|side| self.edges.try_push(side.map(placed)))?;
            [(a, 1), (b, -1), (c, 1), (d, -1)].into_iter().try_for_each(|stop| self.stops.try_push(stop))?;
        }
        if self.tiles.is_empty() {
            return Err(negligible());
        }
        // Where one trapezoid stands on another, the two sides cancel.
        self.stops.sort_unstable_by(|(a, _), (b, _)| {
            [a[1], a[0]].partial_cmp(&[b[1], b[0]]).unwrap_or(std::cmp::Ordering::Equal)
        });
        let mut count = 0;
        for pair in self.stops.windows(2) {
            count += pair[0].1;
            let [left, right] = [pair[0].0, pair[1].0].map(placed);
            if count != 0 {
                self.edges.try_push(if count > 0 { [left, right] } else { [right, left] })?;
            }
        }
        self.edges.retain(|[from, to]| from != to);
        self.shadow.load_tiled(&self.edges, &self.tiles)?;
        Ok(&mut self.shadow)
    }
}
