//! The overlay of some regions of a plane, as trapezoids.
//!
//! Each region is a *layer* of directed segments, in any order, that go anticlockwise around it. The plane is cut into
//! slabs across v, at every end and every crossing. Within a slab the segments are in order along u, and each changes its
//! layer's winding number by one. Nothing is joined or compared for equality, so segments may cross, touch and overlap,
//! and a wrong order costs no more than the area between the two.

use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{greater, lesser};
use crate::{Context, Result};

/// The winding number of each layer. Only where that of the first is not 0 are trapezoids made.
pub type Windings = [i32; 6];

/// A point as u and v.
pub type Spot = [f64; 2];

#[derive(Clone, Copy)]
struct Stroke {
    low: Spot,
    high: Spot,
    layer: u8,
    /// What it adds to the winding number on its right.
    step: i8,
    /// The last trapezoid that it bounds on the left.
    last: u32,
}

impl Stroke {
    #[inline]
    fn at(&self, v: f64) -> f64 {
        let Self { low, high, .. } = self;
        if v == high[1] { high[0] } else { low[0] + (high[0] - low[0]) * ((v - low[1]) / (high[1] - low[1])) }
    }
}

/// A stroke in the present slab, with its u at the bottom and at the top.
#[derive(Clone, Copy)]
struct Rung {
    stroke: u32,
    ends: [f64; 2],
}

struct Trapezoid {
    /// The strokes on its left and its right.
    strokes: [u32; 2],
    span: [f64; 2],
    windings: Windings,
}

#[derive(Default)]
pub struct Trapezoids {
    strokes: Vec<Stroke>,
    rungs: Vec<Rung>,
    found: Vec<Trapezoid>,
    /// The rounding error of u and of v.
    noise: Spot,
}

impl Trapezoids {
    /// Forgets all segments. The next have no coordinates over `reach`.
    pub fn restart(&mut self, reach: Spot) {
        self.strokes.clear();
        self.found.clear();
        self.noise = reach.map(|largest| 2.0 * f64::EPSILON * largest);
    }

    #[inline]
    pub fn add(&mut self, layer: usize, [from, to]: [Spot; 2]) -> Result<()> {
        let (low, high, step) = if from[1] < to[1] { (from, to, -1) } else { (to, from, 1) };
        if low[1] < high[1] {
            self.strokes.try_push(Stroke { low, high, layer: layer as u8, step, last: u32::MAX })?;
        }
        Ok(())
    }

    pub fn overlay(&mut self, context: &mut Context) -> Result<()> {
        self.strokes.sort_unstable_by(|a, b| a.low[1].total_cmp(&b.low[1]));
        self.rungs.clear();
        let (mut next, mut bottom) = (0, f64::NEG_INFINITY);
        for slab in 0.. {
            context.poll_at(slab << 6 | 63)?;
            let strokes = &self.strokes;
            self.rungs.retain_mut(|rung| {
                rung.ends[0] = rung.ends[1];
                strokes[rung.stroke as usize].high[1] > bottom
            });
            while let Some(stroke) = strokes.get(next).filter(|stroke| stroke.low[1] <= bottom) {
                self.rungs.try_push(Rung { stroke: next as u32, ends: [stroke.low[0]; 2] })?;
                next += 1;
            }
            let ends = self.rungs.iter().map(|rung| strokes[rung.stroke as usize].high[1]);
            let mut top = ends.fold(strokes.get(next).map_or(f64::INFINITY, |stroke| stroke.low[1]), lesser);
            if top == f64::INFINITY {
                break;
            }
            while let Some(crossing) = self.sort_rungs([bottom, top]) {
                top = crossing;
            }
            self.add_slab([bottom, top])?;
            bottom = top;
        }
        Ok(())
    }

    /// Those that are larger than rounding, with their corners anticlockwise from the lower left. Two may be equal.
    pub fn iter(&self) -> impl Iterator<Item = (Windings, [Spot; 4])> + Clone {
        self.found.iter().filter_map(|&Trapezoid { strokes, span: [bottom, top], windings }| {
            let [left, right] = strokes.map(|stroke| &self.strokes[stroke as usize]);
            let [[a, b], [d, c]] = [bottom, top].map(|v| [left.at(v), greater(left.at(v), right.at(v))]);
            (greater(b - a, c - d) > self.noise[0] && top - bottom > self.noise[1])
                .then_some((windings, [[a, bottom], [b, bottom], [c, top], [d, top]]))
        })
    }

    /// Returns the v of a crossing within the slab, if there is one.
    fn sort_rungs(&mut self, [bottom, top]: [f64; 2]) -> Option<f64> {
        self.rungs.iter_mut().for_each(|rung| rung.ends[1] = self.strokes[rung.stroke as usize].at(top));
        let middle = |rung: &Rung| rung.ends[0] + rung.ends[1];
        self.rungs.sort_unstable_by(|a, b| middle(a).total_cmp(&middle(b)).then(a.stroke.cmp(&b.stroke)));
        self.rungs.windows(2).find_map(|pair| {
            let [first, last] = [0, 1].map(|end| pair[1].ends[end] - pair[0].ends[end]);
            let crossing = (lesser(first, last) < -self.noise[0])
                .then(|| bottom + (top - bottom) * (first / (first - last)));
            crossing.filter(|&v| bottom < v && v < top)
        })
    }

    /// A trapezoid grows through the slabs for as long as the same two strokes bound it.
    fn add_slab(&mut self, span: [f64; 2]) -> Result<()> {
        let mut windings = Windings::default();
        for pair in self.rungs.windows(2) {
            let strokes = [pair[0].stroke, pair[1].stroke];
            let left = &mut self.strokes[strokes[0] as usize];
            windings[left.layer as usize] += i32::from(left.step);
            if windings[0] == 0 || pair[0].ends == pair[1].ends {
                continue;
            }
            match self.found.get_mut(left.last as usize) {
                Some(below)
                    if (below.strokes, below.span[1], below.windings) == (strokes, span[0], windings) =>
                {
                    below.span[1] = span[1];
                }
                _ => {
                    left.last = self.found.len() as u32;
                    self.found.try_push(Trapezoid { strokes, span, windings })?;
                }
            }
        }
        Ok(())
    }
}
