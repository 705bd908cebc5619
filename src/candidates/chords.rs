//! The default candidates: points on the chords that lines along the axes of inertia cut from the solid.
//!
//! No point is rejected, a thin wall gets points through its thickness, and points crowd toward the boundary,
//! as the nodes of good rules do.

use nalgebra::Vector3;

use crate::geometry::{Chord, Solid};
use crate::memory::Grow;
use crate::numerics::nnls::knob;
use crate::numerics::simd::LANES;
use crate::{Progress, Result};

/// Steps of the additive sequences that spread most evenly in one and in two dimensions.
const LINE_STEP: f64 = 0.618_033_988_749_894_9;
const PLANE_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// Casts of a round, after which it makes do with the chords that it has.
const MOST_CASTS: usize = 6;

/// Where lines are aimed.
#[derive(Clone, Copy)]
enum Aim {
    /// Evenly over the solid's box.
    Box,
    /// At the surface, evenly by area, for solids that fill little of their box.
    Area,
    /// Equally at each triangle and toward its corners, for small parts and spikes.
    Corners,
}

/// A chord in local coordinates: `start`, and `length` along `axis`.
#[derive(Clone, Copy, Debug)]
struct Segment {
    start: [f64; 3],
    axis: usize,
    length: f64,
}

#[derive(Debug, Default)]
pub struct ChordSampler {
    /// Lines cast so far: the place in the sequences.
    cast: u32,
    lines: Vec<[f64; 2]>,
    chords: Vec<Chord>,
    segments: Vec<Segment>,
    /// Running totals of the triangles' areas, once they are needed.
    areas: Vec<f64>,
}

impl ChordSampler {
    /// Appends the points of a round.
    pub fn sample(
        &mut self,
        solid: &mut Solid,
        dimension: usize,
        round: u32,
        points: &mut Vec<[f64; 3]>,
        progress: &mut Progress,
    ) -> Result<()> {
        if round == 0 {
            self.cast = 0;
            self.areas.clear();
        }
        let count = points_of_round(dimension, round).next_multiple_of(LANES);
        let wanted = (count as f64 / knob(4)) as usize;
        self.segments.clear();
        for cast in 0..MOST_CASTS {
            let aim = match (round, cast) {
                (0 | 1, 0) => Aim::Box,
                (2.., 0 | 2 | 4) => Aim::Corners,
                _ => Aim::Area,
            };
            let missing = wanted - self.segments.len();
            let lines = if round < 2 { missing / 2 } else { missing / 6 };
            for axis in 0..3 {
                progress.poll()?;
                self.cast_lines(solid, aim, axis, lines.max(2))?;
            }
            if 5 * self.segments.len() >= 3 * wanted {
                break;
            }
        }
        self.spread(solid, count, points)
    }

    fn cast_lines(&mut self, solid: &mut Solid, aim: Aim, axis: usize, count: usize) -> Result<()> {
        if matches!(aim, Aim::Area) && self.areas.is_empty() {
            let mut total = 0.0;
            self.areas.assign((0..solid.triangles().len()).map(|triangle| {
                let [a, b, c] = corners(solid, triangle);
                total += (b - a).cross(&(c - a)).norm();
                total
            }))?;
        }
        let (across, first) = ([(axis + 1) % 3, (axis + 2) % 3], self.cast + 1);
        self.lines.assign((first..first + count as u32).map(|index| {
            let [u, v] = PLANE_STEPS.map(|step| fraction(f64::from(index) * step));
            let pick = fraction(f64::from(index) * LINE_STEP);
            let aim = if matches!(aim, Aim::Box) && fraction(f64::from(index) * 0.41421356) < knob(11) {
                Aim::Corners
            } else {
                aim
            };
            let target = match aim {
                Aim::Box => {
                    return [u, v].map(|u| {
                        let x = 2.0 * u - 1.0;
                        x + knob(14) * 0.5 * x * (1.0 - x * x)
                    });
                }
                Aim::Area => {
                    let area = pick * self.areas[self.areas.len() - 1];
                    let triangle = self.areas.partition_point(|&total| total < area);
                    on_triangle(corners(solid, triangle), u.sqrt(), v)
                }
                Aim::Corners => {
                    let place = (pick * 3.0 * solid.triangles().len() as f64) as usize;
                    let mut corners = corners(solid, place / 3);
                    corners.swap(0, place % 3);
                    on_triangle(corners, u.powf(1.5 + knob(13)), v * v * (3.0 - 2.0 * v))
                }
            };
            across.map(|axis| target[axis])
        }))?;
        self.cast += count as u32;
        self.chords.clear();
        solid.chords(axis, &self.lines, &mut self.chords)?;
        self.segments.make_room(self.chords.len())?;
        for chord in &self.chords {
            let mut start = [chord.start; 3];
            [start[across[0]], start[across[1]]] = self.lines[chord.line as usize];
            self.segments.push(Segment { start, axis, length: chord.end - chord.start });
        }
        Ok(())
    }

    /// Shares `count` points evenly among the segments, denser toward the ends of each.
    fn spread(&self, solid: &Solid, count: usize, points: &mut Vec<[f64; 3]>) -> Result<()> {
        points.make_room(count)?;
        let (frame, mut phase, mut owed) = (solid.frame(), 0.5, 0);
        for segment in &self.segments {
            owed += count;
            let share = owed / self.segments.len();
            owed %= self.segments.len();
            phase = fraction(phase + LINE_STEP);
            let spacing = (share as f64).recip();
            for place in 0..share {
                let even = (place as f64 + phase) * spacing;
                let mut local = segment.start;
                local[segment.axis] += segment.length
                    * (even * even * (3.0 - 2.0 * even) * (1.0 - knob(12))
                        + knob(12) * even * even * even * (10.0 + even * (6.0 * even - 15.0)));
                points.push(frame.to_global(local));
            }
        }
        Ok(())
    }
}

/// Later rounds draw many more points than the solver takes in, as far as ranking them stays affordable.
fn points_of_round(dimension: usize, round: u32) -> usize {
    match round {
        0 => (knob(0) * dimension as f64) as usize + knob(9) as usize,
        _ => (dimension.max(16) << (round - 1))
            .min((10_000_000_000 / (dimension as u64).pow(2)).min(1 << 16) as usize),
    }
}

/// The fractional part of a positive number. `f64::fract` is a library call on plain x86-64.
fn fraction(value: f64) -> f64 {
    value - value as i64 as f64
}

fn corners(solid: &Solid, triangle: usize) -> [Vector3<f64>; 3] {
    solid.triangles()[triangle].map(|point| solid.local_points()[point as usize].into())
}

/// The point at `reach` of the way from the first corner to the place `along` the opposite side.
fn on_triangle([a, b, c]: [Vector3<f64>; 3], reach: f64, along: f64) -> Vector3<f64> {
    a.lerp(&b.lerp(&c, along), reach)
}
