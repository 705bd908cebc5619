//! The largest distance between two points of a set, by branch and bound.

use crate::base::memory::Grow;
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, greater, lesser};
use crate::{Context, Result};

const LEAF_SIZE: usize = 16;

#[derive(Clone, Copy, Default)]
struct PointCluster {
    bounds: Bounds,
    /// The largest squared distance from the centre of the whole set.
    squared_radius: f64,
    start: usize,
    end: usize,
}

/// Clusters in the order of a heap: the halves of cluster `i` are `2 i + 1` and `2 i + 2`.
struct FarthestPair {
    points: Vec<Point>,
    clusters: Vec<PointCluster>,
    best: f64,
    steps: usize,
}

pub fn diameter(points: &[Point], context: &mut Context) -> Result<f64> {
    let bounds = bounds_of(points.iter().copied());
    let center = Vector::from(bounds[0]) + extent(bounds) / 2.0;
    let mut search = FarthestPair { points: Vec::new(), clusters: Vec::new(), best: 0.0, steps: 0 };
    search.points.assign(points.iter().map(|&point| (Vector::from(point) - center).into()))?;
    search
        .clusters
        .refill(2 * points.len().div_ceil(LEAF_SIZE).next_power_of_two(), PointCluster::default())?;
    search.divide(0, 0, points.len());
    search.compare(0, 0, context)?;
    Ok(search.best.sqrt())
}

impl FarthestPair {
    fn divide(&mut self, index: usize, start: usize, end: usize) {
        let points = &mut self.points[start..end];
        let bounds = bounds_of(points.iter().copied());
        let squared_radius =
            points.iter().map(|&point| Vector::from(point).norm_squared()).fold(0.0, greater);
        self.clusters[index] = PointCluster { bounds, squared_radius, start, end };
        if points.len() > LEAF_SIZE {
            let (axis, half) = (extent(bounds).imax(), points.len() / 2);
            points.select_nth_unstable_by(half, |a, b| a[axis].total_cmp(&b[axis]));
            self.divide(2 * index + 1, start, start + half);
            self.divide(2 * index + 2, start + half, end);
        }
    }

    /// A bound on the squared distances between two clusters. Boxes alone would leave most of a sphere to
    /// compare, so it also uses |p - q|^2 = 2 |p|^2 + 2 |q|^2 - |p + q|^2.
    fn bound(&self, i: usize, j: usize) -> f64 {
        let (a, b) = (&self.clusters[i], &self.clusters[j]);
        let ([low_a, high_a], [low_b, high_b]) = (a.bounds, b.bounds);
        let (mut by_boxes, mut by_radii) = (0.0, 2.0 * (a.squared_radius + b.squared_radius));
        for k in 0..3 {
            by_boxes += greater(high_a[k] - low_b[k], high_b[k] - low_a[k]).powi(2);
            by_radii -= greater(greater(low_a[k] + low_b[k], -(high_a[k] + high_b[k])), 0.0).powi(2);
        }
        lesser(by_boxes, by_radii)
    }

    fn compare(&mut self, i: usize, j: usize, context: &mut Context) -> Result<()> {
        self.steps += 1;
        context.poll_at(self.steps)?;
        let size = |index: usize| self.clusters[index].end - self.clusters[index].start;
        let (i, j) = if size(i) >= size(j) { (i, j) } else { (j, i) };
        if size(i) <= LEAF_SIZE {
            let [own, others] =
                [i, j].map(|index| &self.points[self.clusters[index].start..self.clusters[index].end]);
            for &p in own {
                let squares = others.iter().map(|&q| (Vector::from(p) - Vector::from(q)).norm_squared());
                self.best = squares.fold(self.best, greater);
            }
            return Ok(());
        }
        let [first, second] = [2 * i + 1, 2 * i + 2].map(|half| (self.bound(half, j), half));
        for (bound, half) in if first.0 >= second.0 { [first, second] } else { [second, first] } {
            if bound > self.best {
                self.compare(half, j, context)?;
            }
        }
        Ok(())
    }
}
