//! Rules on polygons in the plane, with or without holes.

use super::face::flat::FlatFitter;
use super::face::{HINT, stokes};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::input::access::collect_loop;
use crate::geometry::polygons::polygon::{Polygon, Shape};
use crate::geometry::polygons::triangulation::Tangle;
use crate::geometry::primitives::vector::Point;
use crate::space::PolynomialSpace;
use crate::{Context, MAX_CORNERS, Options, Points, Report, Result, Rule};

/// Scratch memory for rules on polygons, and the last rule.
#[derive(Default)]
pub struct PolygonFitter {
    /// The rings that have three corners or more, in the plane z = 0 and without repeated neighbours.
    corners: Vec<Point>,
    ring_ends: Vec<usize>,
    ring: Vec<Point>,
    polygon: Polygon,
    flat: FlatFitter,
    normals: Vec<Point>,
    pub rule: Rule<2>,
}

impl PolygonFitter {
    /// The checked rule, in the options' space, on the region inside an odd number of rings. Each ring stops before
    /// its entry of `ring_ends`. The report's volume is the area.
    pub fn fit(
        &mut self,
        (vertices, ring_ends): (Points<2>, &[usize]),
        degree: u32,
        options: &Options,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<&Rule<2>> {
        let (space, isa) = (PolynomialSpace::planar(degree, options)?, context.isa);
        context.poll()?;
        self.read(vertices, ring_ends)?;
        let (shape, rings) =
            (self.polygon.cut_rings(&self.corners, &self.ring_ends, context)?, self.ring_ends.len());
        if let Some(tangle) = self.polygon.tangle() {
            return self.refuse(tangle);
        }
        self.flat.rule.restart(0)?;
        if shape == Shape::Planar {
            report.residual = self.flat.fit((&self.polygon, &self.corners, rings), space, isa, context)?;
        }
        let rule @ Rule { nodes, weights } = &self.flat.rule;
        if rule.is_empty() {
            let count = vertices.len();
            fail!(NoVolume, "the polygon of {count} vertices has no area: it is no wider than rounding");
        }
        report.volume = weights.iter().sum();
        let (residual, tolerance) = (report.residual, options.tolerance);
        if residual > tolerance || residual.is_nan() {
            fail!(NoRule, "the polygon's rule has the residual {residual:.1e}, over {tolerance:e}");
        }
        if rings == 1 {
            self.normals.refill(rule.len(), self.flat.normal)?;
            let [x, y, _] = space.degrees();
            let excess = stokes::excess(
                &self.corners,
                (rule, &self.normals),
                x.min(y),
                tolerance,
                self.polygon.cover().1,
            );
            if excess > 1.0 || excess.is_nan() {
                fail!(NoRule, "the polygon's rule misses Green's theorem, by {excess:.1e} times the limit");
            }
        }
        self.rule.nodes.assign(nodes.iter().map(|&[x, y, _]| [x, y]))?;
        self.rule.weights.assign(weights.iter().copied())?;
        Ok(&self.rule)
    }

    fn read(&mut self, vertices: Points<2>, ring_ends: &[usize]) -> Result<()> {
        if vertices.len() > MAX_CORNERS {
            fail!(TooLarge, "the polygon has {} vertices; the limit is {MAX_CORNERS}", vertices.len());
        }
        self.corners.clear();
        self.ring_ends.clear();
        let mut start = 0;
        for &end in ring_ends {
            let lifted = (start..end).map(|index| match vertices.get(index) {
                [x, y] if x.is_finite() && y.is_finite() => Ok([x + 0.0, y + 0.0, 0.0]),
                [x, y] => fail!(NotFinite, "the polygon's vertex ({x}, {y}) is not finite"),
            });
            collect_loop(lifted, &mut self.ring)?;
            if self.ring.len() >= 3 {
                self.corners.make_room(self.ring.len())?;
                self.corners.extend(&self.ring);
                self.ring_ends.try_push(self.corners.len())?;
            }
            start = end;
        }
        Ok(())
    }

    #[cold]
    fn refuse<T>(&self, tangle: Tangle) -> Result<T> {
        let side = |from: usize| {
            let ring = self.ring_ends.partition_point(|&end| end <= from);
            let first = ring.checked_sub(1).map_or(0, |before| self.ring_ends[before]);
            let to = if from + 1 < self.ring_ends[ring] { from + 1 } else { first };
            let [a, b] = [from, to].map(|corner| (self.corners[corner][0], self.corners[corner][1]));
            format!("from {a:?} to {b:?}")
        };
        match tangle {
            Tangle::Crossing([i, j]) => {
                fail!(
                    SelfIntersection,
                    "the polygon crosses itself, at its sides {} and {}",
                    side(i),
                    side(j)
                )
            }
            Tangle::Overlap([i, _]) => {
                let hint =
                    if self.ring_ends.len() == 1 { HINT } else { "rings may not overlap in part, or repeat" };
                fail!(
                    SelfIntersection,
                    "the polygon goes twice or backward around the region beside its side {}; {hint}",
                    side(i)
                )
            }
        }
    }
}
