//! The default candidates: points on the chords that lines along the axes of inertia cut from the domain.
//!
//! No point is rejected, a thin wall gets points through its thickness, and points crowd toward the boundary,
//! as the nodes of good rules do. They keep a margin from it, so that no node ends within rounding of a face.

use super::aim::{Aim, LINE_STEP, LineSequence, fraction};
use crate::base::memory::Grow;
use crate::geometry::Chord;
use crate::geometry::primitives::vector::{corners_of, normal_of};
use crate::measure::walls::Walls;
use crate::measure::{Interior, margin};
use crate::numerics::simd::{Isa, LANES};
use crate::space::PolynomialSpace;
use crate::{Context, Result};

/// Casts of a round, after which it makes do with the chords that it has.
const MOST_CASTS: usize = 6;

/// Lines cast at a time, which bounds the chords in memory.
const BATCH: usize = 256;

/// Chords that are kept of one line. Else the teeth of a comb would take all points from its back.
const MOST_OF_A_LINE: usize = 4;

/// The share of the last round's margin from the boundary that each round keeps. Later ones give it up.
const MARGIN_KEPT: [f64; 4] = [1.0, 1.0, 1.0, 0.5];

/// Chords lose this many margins at each end. Few meet a wall squarely, and with less, a fifth of the points is dropped.
const TRIM: f64 = 1.3;

/// The largest share of a round's points that the margin may cost. On mesh cells it costs under a tenth.
const MOST_DROPPED: f64 = 0.4;

/// With more triangles than this, only the trimmed ends of chords keep points from the boundary.
const MOST_WALLS: usize = 4096;

/// A chord in local coordinates: `start`, and `length` along `axis`.
#[derive(Clone, Copy, Debug)]
struct LocalChord {
    start: [f64; 3],
    axis: usize,
    length: f64,
}

#[derive(Default)]
pub struct ChordSampler {
    lines: LineSequence,
    chords: Vec<Chord>,
    segments: Vec<LocalChord>,
    walls: Walls,
    /// What chords lose at each end.
    trim: f64,
    local: Vec<[f64; 3]>,
    depths: Vec<f64>,
}

impl ChordSampler {
    /// Appends the points of a round.
    pub fn sample(
        &mut self,
        domain: &mut dyn Interior,
        (isa, space): (Isa, PolynomialSpace),
        round: u32,
        points: &mut Vec<[f64; 3]>,
        context: &mut Context,
    ) -> Result<()> {
        if round == 0 {
            self.lines.start(space.nominal_degree());
            self.prepare_margin(domain, space)?;
        }
        self.walls.standoff *= MARGIN_KEPT.get(round as usize).unwrap_or(&0.0);
        self.trim = self.walls.standoff * TRIM;
        let count =
            points_of_round(space.dimension(), round, domain.local_volume() / 8.0).next_multiple_of(LANES);
        let aims = if round == 0 { &[Aim::Box][..] } else { &[Aim::Box, Aim::Area, Aim::Vertices] };
        self.segments.clear();
        for cast in 0..MOST_CASTS {
            // Enough once there is a chord for each 3.5 points.
            if cast >= aims.len() && 7 * self.segments.len() >= 2 * count {
                break;
            }
            // For about 2.5 points a chord. A line aimed at the box misses one time in three.
            let (aim, lines) = match aims.get(cast) {
                Some(Aim::Box) => (Aim::Box, count / 5 / aims.len()),
                Some(&aim) => (aim, count / 8 / aims.len()),
                None => (Aim::Area, (2 * count / 5 - self.segments.len()) / 3),
            };
            for axis in 0..3 {
                for first in (0..lines.max(2)).step_by(BATCH) {
                    context.poll()?;
                    self.cast(domain, aim, axis, BATCH.min(lines.max(2) - first))?;
                }
            }
        }
        self.spread(count)?;
        if self.walls.standoff > domain.standoff() && domain.boundary().len() <= MOST_WALLS {
            self.drop_shallow_points(isa)?;
        }
        points.make_room(self.local.len())?;
        points.extend(self.local.iter().map(|&local| domain.frame().to_global(local)));
        Ok(())
    }

    fn prepare_margin(&mut self, domain: &dyn Interior, space: PolynomialSpace) -> Result<()> {
        let (local_points, triangles) = (domain.boundary().local_points, domain.boundary().triangles());
        if triangles.len() <= MOST_WALLS {
            return domain.walls(space, &mut self.walls);
        }
        let area = triangles
            .iter()
            .map(|&triangle| normal_of(&corners_of(local_points, triangle)).norm() / 2.0)
            .sum();
        self.walls.clear();
        self.walls.standoff = margin(space, domain.local_volume(), area);
        Ok(())
    }

    /// Drops the points within the margin. Where thin parts put too many there, the margin shrinks first.
    fn drop_shallow_points(&mut self, isa: Isa) -> Result<()> {
        let Self { walls, local, depths, .. } = self;
        walls.depths(isa, local, depths)?;
        let shallow = |margin: f64| depths.iter().filter(|&&depth| depth < margin).count() as f64;
        let is_roomy = |margin: &f64| shallow(*margin) <= MOST_DROPPED * depths.len() as f64;
        walls.standoff = [1.0, 0.7, 0.5, 0.25, 0.01]
            .map(|share| share * walls.standoff)
            .into_iter()
            .find(is_roomy)
            .unwrap_or(0.0);
        let mut depths = depths.iter();
        local.retain(|_| depths.next().is_some_and(|&depth| depth >= walls.standoff));
        Ok(())
    }

    fn cast(&mut self, domain: &mut dyn Interior, aim: Aim, axis: usize, count: usize) -> Result<()> {
        let lines = self.lines.next(domain, aim, axis, count)?;
        self.chords.clear();
        self.chords.make_room(count)?;
        domain.chords(axis, lines, &mut self.chords)?;
        self.segments.make_room(self.chords.len().max((3 - axis) * count))?;
        for chords in self.chords.chunk_by(|a, b| a.line == b.line) {
            let line = lines[chords[0].line as usize];
            let segment = |chord: &Chord| {
                let trim = self.trim.min((chord.end - chord.start) / 4.0);
                let mut start = [chord.start + trim; 3];
                [start[(axis + 1) % 3], start[(axis + 2) % 3]] = line;
                LocalChord { start, axis, length: chord.end - chord.start - 2.0 * trim }
            };
            if chords.len() <= MOST_OF_A_LINE {
                self.segments.extend(chords.iter().map(segment));
            } else {
                let phase = fraction(self.segments.len() as f64 * LINE_STEP);
                self.segments.extend(some_of(chords, phase).map(segment));
            }
        }
        Ok(())
    }

    /// Shares `count` points evenly among the segments, denser toward the ends of each.
    fn spread(&mut self, count: usize) -> Result<()> {
        self.local.clear();
        self.local.make_room(count)?;
        let segments = self.segments.len().max(1);
        let (mut phase, mut owed) = (0.5, 0);
        let (base, extra) = (count / segments, count % segments);
        for segment in &self.segments {
            owed += extra;
            let share = base + usize::from(owed >= segments);
            owed -= (share - base) * segments;
            phase = fraction(phase + LINE_STEP);
            let spacing = (share as f64).recip();
            for place in 0..share {
                let t = (place as f64 + phase) * spacing;
                // The mean of the cubic and the quintic that rise from 0 to 1 with flat ends.
                let along = segment.length * t * t * (1.5 + t * (4.0 + t * (3.0 * t - 7.5)));
                let local = [0, 1, 2]
                    .map(|axis| segment.start[axis] + if axis == segment.axis { along } else { 0.0 });
                self.local.push(local);
            }
        }
        Ok(())
    }
}

/// At most [`MOST_OF_A_LINE`] of a line's chords, evenly spaced half by their number and half by their length.
fn some_of(chords: &[Chord], phase: f64) -> impl Iterator<Item = &Chord> {
    let total: f64 = chords.iter().map(|chord| chord.end - chord.start).sum();
    // A chord is picked when this running sum passes a whole number.
    let mut reached = phase;
    let is_picked = move |chord: &&Chord| {
        let before = reached as usize;
        reached +=
            MOST_OF_A_LINE as f64 / 2.0 * ((chord.end - chord.start) / total + (chords.len() as f64).recip());
        reached as usize > before
    };
    chords.iter().filter(is_picked).take(MOST_OF_A_LINE)
}

/// The points to draw, in a solid that takes up the share `fill` of its frame's box.
///
/// The numbers were set by timing whole calls on mesh cells. With fewer points more calls need a second round, and with
/// more, the basis costs more than NNLS saves.
fn points_of_round(dimension: usize, round: u32, fill: f64) -> usize {
    if round > 0 {
        // Many more than the solver takes in, as far as ranking them stays affordable.
        let affordable = (10_000_000_000 / (dimension as u64).pow(2)).min(1 << 16) as usize;
        return (dimension.max(32) << round).min(affordable);
    }
    // High degrees need points in ever smaller corners, and a solid that is far from round has sharp ones.
    let for_corners = match fill < 0.3 {
        true => dimension.min(dimension.saturating_sub(35) * 3 / 2),
        false => dimension.saturating_sub(300),
    };
    3 * dimension + for_corners + 8
}
