//! The default candidates: points on the chords that lines along the axes of inertia cut from the region.
//!
//! No point is rejected, a thin wall gets points through its thickness, and points crowd toward the boundary,
//! as the nodes of good rules do. They keep a margin from it, so that no node ends within rounding of a face.

use super::aim::{Aim, LineSequence, fraction};
use super::tuning::{
    MARGIN_KEPT, MARGIN_SHARES, MOST_CASTS, MOST_DROPPED, MOST_OF_A_LINE, MOST_WALLS, TRIM, points_of_round,
};
use crate::base::memory::Grow;
use crate::geometry::Chord;
use crate::measure::Interior;
use crate::measure::walls::{Walls, margin};
use crate::numerics::GOLDEN_STEP;
use crate::numerics::simd::{Isa, LANES};
use crate::space::PolynomialSpace;
use crate::{Context, Result};

/// Lines cast at a time, which bounds the chords in memory.
const BATCH: usize = 256;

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
        region: &mut dyn Interior,
        space: PolynomialSpace,
        round: u32,
        points: &mut Vec<[f64; 3]>,
        context: &mut Context,
    ) -> Result<()> {
        let fill = region.local_volume() / f64::from(1 << space.variables());
        let count = points_of_round(space.dimension(), round, fill).next_multiple_of(LANES);
        if region.draw(space, count, points)? {
            return Ok(());
        }
        if round == 0 {
            self.lines.start(space);
            self.prepare_margin(context.isa, region, space)?;
        }
        self.walls.standoff *= MARGIN_KEPT.get(round as usize).unwrap_or(&0.0);
        self.trim = self.walls.standoff * TRIM;
        let aims = if round == 0 { &[Aim::Box][..] } else { &[Aim::Box, Aim::Area, Aim::Vertices] };
        self.segments.clear();
        for cast in 0..MOST_CASTS {
            // Enough once there is a chord for each 3.5 points.
            if cast >= aims.len() && 7 * self.segments.len() >= 2 * count {
                break;
            }
            // For about 2.5 points a chord. In space, a line aimed at the box misses one time in three.
            let (aim, lines) = match aims.get(cast) {
                Some(Aim::Box) => (Aim::Box, count / 5 / aims.len()),
                Some(&aim) => (aim, count / 8 / aims.len()),
                None => (Aim::Area, (2 * count / 5 - self.segments.len()) / space.variables()),
            };
            for axis in 0..space.variables() {
                for first in (0..lines.max(2)).step_by(BATCH) {
                    context.poll()?;
                    self.cast(region, aim, axis, BATCH.min(lines.max(2) - first))?;
                }
            }
        }
        self.spread(count)?;
        if self.walls.standoff > region.standoff() && region.boundary().len() <= MOST_WALLS {
            self.drop_shallow_points(context.isa)?;
        }
        points.make_room(self.local.len())?;
        points.extend(self.local.iter().map(|&local| region.frame().to_global(local)));
        Ok(())
    }

    fn prepare_margin(&mut self, isa: Isa, region: &dyn Interior, space: PolynomialSpace) -> Result<()> {
        if region.boundary().len() <= MOST_WALLS {
            return self.walls.surround(isa, region, space);
        }
        let area = region.boundary().local_facets().map(|facet| facet.inward().norm()).sum();
        self.walls.clear();
        self.walls.standoff = margin(space, region.local_volume(), area);
        Ok(())
    }

    /// Drops the points within the margin. Where thin parts put too many there, the margin shrinks first.
    fn drop_shallow_points(&mut self, isa: Isa) -> Result<()> {
        let Self { walls, local, depths, .. } = self;
        walls.depths(isa, local, depths)?;
        let shallow = |margin: f64| depths.iter().filter(|&&depth| depth < margin).count() as f64;
        let is_roomy = |margin: &f64| shallow(*margin) <= MOST_DROPPED * depths.len() as f64;
        walls.standoff =
            MARGIN_SHARES.map(|share| share * walls.standoff).into_iter().find(is_roomy).unwrap_or(0.0);
        let mut depths = depths.iter();
        local.retain(|_| depths.next().is_some_and(|&depth| depth >= walls.standoff));
        Ok(())
    }

    fn cast(&mut self, region: &mut dyn Interior, aim: Aim, axis: usize, count: usize) -> Result<()> {
        let lines = self.lines.next(region.boundary(), aim, axis, count)?;
        self.chords.clear();
        self.chords.make_room(count)?;
        region.chords(axis, lines, &mut self.chords)?;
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
                let phase = fraction(self.segments.len() as f64 * GOLDEN_STEP);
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
            phase = fraction(phase + GOLDEN_STEP);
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
