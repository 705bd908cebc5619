//! The rule of a planar region that has been cut into triangles.
//!
//! Each triangle gets a stored rule, or a parallelogram gets one as a whole. If that makes more nodes than the
//! space has dimensions, recombination keeps at most that many.

use super::parallelogram::parallelogram;
use super::plane_frame;
use crate::base::memory::Grow;
use crate::geometry::polygons::polygon::Polygon;
use crate::geometry::primitives::simplex::{direction_and_length, doubled_area, is_thin, place, rounded};
use crate::geometry::primitives::vector::{Bounds, Point, Vector, bounds_of, extent, noise_of};
use crate::numerics::double_double::Dd;
use crate::numerics::simd::Isa;
use crate::reference::{gauss::conical_product, shapes::square, simplices::triangle};
use crate::solvers::recombination::{Accuracy, Functions, LocalNode, Recombination};
use crate::space::PolynomialSpace;
use crate::{Context, Result, Rule};

/// Under this degree, the basis of the frame is so well conditioned on a polygon that its sums keep mass matrices.
const ILL_CONDITIONED_FROM: usize = 8;

/// The nodes of a large region are reduced in batches of this many, which fit in a processor's cache and bound the
/// memory. It is 70 times the largest dimension, so that little is left for the last reduction.
const BATCH: usize = 1 << 14;

/// What stays the same through the reductions of a call.
#[derive(Clone, Copy)]
struct FlatTask {
    space: PolynomialSpace,
    isa: Isa,
    bounds: Bounds,
    /// The axis that is nearest to the normal.
    axis: usize,
}

/// Scratch memory for rules on planar regions, and the last rule.
#[derive(Default)]
pub struct FlatFitter {
    /// Empty if the region has no area.
    pub rule: Rule,
    /// The unit normal, by the right-hand rule.
    pub normal: Point,
    recombination: Recombination,
    /// What is left of the batches so far, and the largest of their residuals.
    earlier: Rule,
    residual: f64,
    /// The Gauss rules that x and y last had.
    gauss: [Vec<([f64; 2], f64)>; 2],
}

impl FlatFitter {
    /// Makes the rule on the triangles of `polygon`, whose corners are those of `rings` loops. A tensor-product space
    /// needs the plane z = 0. Returns the largest change that recombination made to the sum of a product Chebyshev
    /// polynomial of the region's frame, over the area.
    pub fn fit(
        &mut self,
        (polygon, corners, rings): (&Polygon, &[Point], usize),
        space: PolynomialSpace,
        isa: Isa,
        context: &mut Context,
    ) -> Result<f64> {
        let bounds = bounds_of(corners.iter().copied());
        let (noise, task) =
            (noise_of(bounds), FlatTask { space, isa, bounds, axis: Vector::from(polygon.normal()).iamax() });
        self.residual = 0.0;
        let (area, share) = match parallelogram(corners, noise).filter(|_| rings == 1) {
            Some(frame) => {
                self.cover_parallelogram(&frame, space, noise)?;
                let halves = triangles(polygon, corners).map(|half| rounded(doubled_area(&half)));
                (halves.sum::<Vector>() / 2.0, 1.0)
            }
            None => self.cover_triangles(polygon, corners, task, context)?,
        };
        if self.rule.is_empty() {
            return Ok(0.0);
        }
        let residual = self.reduce(task, context)? + self.residual;
        // The weights times the normal add up to the vector area, whatever slivers were left out.
        let (normal, length) = direction_and_length(area);
        let factor = length / share;
        self.rule.weights.iter_mut().for_each(|weight| *weight *= factor);
        self.normal = normal.into();
        Ok(residual)
    }

    /// Brings `rule` down to the dimension of the space, and returns the residual.
    fn reduce(
        &mut self,
        FlatTask { space, isa, bounds, axis }: FlatTask,
        context: &mut Context,
    ) -> Result<f64> {
        if self.rule.len() <= space.dimension() {
            return Ok(0.0);
        }
        let nodes = &mut self.recombination.nodes;
        if space.is_affine_invariant() {
            plane_frame::project(&self.rule, axis, nodes)?;
        } else {
            let (low, sides) = (bounds[0], extent(bounds));
            nodes.assign(self.rule.nodes.iter().zip(&self.rule.weights).map(|(node, &weight)| {
                let [u, v] = [0, 1].map(|axis| 2.0 * (node[axis] - low[axis]) / sides[axis] - 1.0);
                LocalNode { local: [u, v, 0.0], weight }
            }))?;
        }
        let is_plain = space.total_degree() < ILL_CONDITIONED_FROM && space.is_affine_invariant();
        let accuracy = if is_plain { Accuracy::Sums } else { Accuracy::MassMatrix };
        let residual = self.recombination.reduce(isa, Functions::of(space), accuracy, context)?;
        self.recombination.apply_to(&mut self.rule);
        Ok(residual)
    }

    /// Weighs each triangle by its projection along `axis`. Returns the vector area, and the sum of the weights.
    fn cover_triangles(
        &mut self,
        polygon: &Polygon,
        corners: &[Point],
        task: FlatTask,
        context: &mut Context,
    ) -> Result<(Vector, f64)> {
        let (table, noise, axis) = (triangle(task.space.total_degree()), noise_of(task.bounds), task.axis);
        let count = polygon.cover().0.len();
        self.rule.restart(count.saturating_mul(table.len()).min(BATCH + table.len()))?;
        self.earlier.restart(0)?;
        let sign = polygon.normal()[axis].signum();
        let (mut whole, mut covered) = ([Dd::ZERO; 3], Dd::ZERO);
        for (done, own) in triangles(polygon, corners).enumerate() {
            if self.rule.len() >= BATCH {
                let share = done as f64 / count as f64;
                let residual = context.stage(share, share, |context| self.reduce(task, context))?;
                self.residual = std::cmp::max_by(self.residual, residual.abs(), f64::total_cmp);
                move_nodes(&mut self.rule, &mut self.earlier)?;
            }
            let area = doubled_area(&own);
            whole = [0, 1, 2].map(|axis| whole[axis] + area[axis]);
            let projected = area[axis].rounded() * sign;
            if projected > 0.0 && !is_thin(&own, rounded(area), noise) {
                place(table, &own, projected, &mut self.rule);
                covered = covered + Dd::from(projected);
            }
        }
        move_nodes(&mut self.earlier, &mut self.rule)?;
        Ok((rounded(whole) / 2.0, covered.rounded()))
    }

    /// Gauss's rule for a tensor-product space on a rectangle along the axes, and otherwise the square's stored
    /// one. The weights add up to 1.
    fn cover_parallelogram(
        &mut self,
        frame: &[Point; 3],
        space: PolynomialSpace,
        noise: Vector,
    ) -> Result<()> {
        let sides = [1, 2].map(|end| Vector::from(frame[end]) - Vector::from(frame[0]));
        let along = |axis: usize| sides.into_iter().find(|side| side[1 - axis].abs() <= noise[1 - axis]);
        let (false, Some(along_x), Some(along_y)) = (space.is_affine_invariant(), along(0), along(1)) else {
            let table = square(space.total_degree());
            self.rule.restart(table.len())?;
            place(table, frame, 1.0, &mut self.rule);
            return Ok(());
        };
        for (gauss, degree) in self.gauss.iter_mut().zip(space.degrees()) {
            if gauss.len() != degree / 2 + 1 {
                *gauss = conical_product(degree)?;
            }
        }
        self.rule.restart(self.gauss[0].len() * self.gauss[1].len())?;
        for &([_, v], second) in &self.gauss[1] {
            for &([_, u], first) in &self.gauss[0] {
                self.rule.nodes.push((Vector::from(frame[0]) + (along_x * u + along_y * v)).into());
                self.rule.weights.push(first * second);
            }
        }
        Ok(())
    }
}

fn move_nodes(from: &mut Rule, to: &mut Rule) -> Result<()> {
    to.nodes.make_room(from.len())?;
    to.weights.make_room(from.len())?;
    to.nodes.append(&mut from.nodes);
    to.weights.append(&mut from.weights);
    Ok(())
}

/// The triangles of the polygon, which has these corners.
pub fn triangles(polygon: &Polygon, corners: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    let point = |place: u32| corners.get(place as usize).copied().unwrap_or_else(|| polygon.apex());
    polygon.cover().0.iter().map(move |places| places.map(point))
}
