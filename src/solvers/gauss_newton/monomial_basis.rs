//! Moment equations in the monomials about a region's centroid. They need no points in the region.
//!
//! The Gram matrix of the monomials is G[a][b] = ∫ x^(a+b): the moments of twice the degree, which the boundary gives.
//! With G as the metric, Gauss-Newton takes the same steps as in an orthonormal basis, without ever changing to one.
//! That holds while G is far from singular in double precision, as it is on roundish cells up to degree 10, and on
//! roundish polygons up to degree 20.

use super::equations::EquationBasis;
use super::marginals::MomentTable;
use super::newton::{GramMetric, Units};
use super::problem::Problem;
use super::products::{Family, ProductBasis, subtract_lanes};
use super::tuning::LEAST_PIVOT;
use crate::base::memory::Grow;
use crate::measure::moments::{Moments, PlainMoments};
use crate::numerics::dense::Matrix;
use crate::numerics::orthonormal::Samples;
use crate::numerics::simd::{LANES, Pack, doubles_mut, packs};
use crate::space::chebyshev::PointPack;
use crate::space::frame::Frame;
use crate::space::{PolynomialSpace, chebyshev};
use crate::{Context, Result, Rule};

#[derive(Default)]
pub struct MonomialBasis {
    products: ProductBasis,
    /// That of the nodes.
    frame: Frame,
    /// In the frame of the moments.
    centroid: [f64; 3],
    metric: GramMetric,
    /// The moments, over the volume.
    target: Vec<Pack>,
    sums: Vec<Pack>,
    doubled: PlainMoments,
    /// Those moments by their exponents, and the place of each monomial of the space there.
    table: Vec<f64>,
    places: Vec<u32>,
    chebyshev: Vec<f64>,
}

impl MonomialBasis {
    /// Prepares the equations for nodes in `frame`. False if this basis cannot serve the region and the space.
    pub fn prepare(&mut self, problem: &mut Problem, frame: &Frame) -> Result<bool> {
        let Problem { region, moments, context, .. } = problem;
        let space = moments.space();
        // Where the core needs a frame of its own, the box's monomials are far from independent.
        let Some(doubled) = space.doubled()?.filter(|_| moments.basis().core.is_none()) else {
            return Ok(false);
        };
        (self.frame, self.centroid) = (*frame, moments.centroid());
        self.products = ProductBasis::new(moments.basis(), Family::Powers, frame);
        self.products.shift -= nalgebra::Vector3::from(self.centroid);

        self.target.refill(packs(space.dimension()), Pack::ZERO)?;
        let (target, volume) = (doubles_mut(&mut self.target), moments.volume());
        target.iter_mut().zip(moments.monomials()).for_each(|(out, moment)| *out = moment.rounded() / volume);
        recentre(space, self.centroid, target);

        let means =
            self.doubled.means(region.boundary(), moments.frame(), self.centroid, doubled, context)?;
        let [x, y, z] = doubled.degrees().map(|degree| degree + 1);
        let place = |[i, j, k]: [usize; 3]| (i + x * (j + y * k)) as u32;
        self.table.try_resize(x * y * z, 0.0)?;
        doubled.exponents().zip(means).for_each(|(powers, &mean)| self.table[place(powers) as usize] = mean);
        self.places.assign(space.exponents().map(place))?;

        let gram = &mut self.metric.matrix;
        gram.reset(space.dimension(), space.dimension())?;
        for (panel, rows) in self.places.chunks(LANES).enumerate() {
            for (pack, &column) in gram.panel_mut(panel).iter_mut().zip(&self.places) {
                let table = &self.table[column as usize..];
                pack.0.iter_mut().zip(rows).for_each(|(entry, &row)| *entry = table[row as usize]);
            }
        }
        self.metric.factor(context.isa, LEAST_PIVOT[space.variables() - 2])
    }

    /// The start of `marginals.rs`, with so many nodes along each axis. `visit` gets them in the frame of the moments.
    pub fn nested_gauss(
        &self,
        counts: [usize; 3],
        mut visit: impl FnMut([f64; 3], f64) -> Result<()>,
    ) -> Result<()> {
        let sizes = &self.products.space.degrees().map(|degree| 2 * degree + 1);
        MomentTable { moments: &self.table, sizes }.nested_gauss(&counts, [0.0; 3], &mut |point, weight| {
            visit([0, 1, 2].map(|axis| point[axis] + self.centroid[axis]), weight)
        })
    }
}

/// Turns a functional's values on the monomials of x into those on the monomials of x - `centre`.
fn recentre(space: PolynomialSpace, centre: [f64; 3], values: &mut [f64]) {
    for (axis, shift) in centre.into_iter().enumerate() {
        space.substitute(axis, values, |own, lower| own - shift * lower);
    }
}

impl EquationBasis for MonomialBasis {
    fn count(&self) -> usize {
        self.products.space.dimension()
    }

    fn metric(&self) -> Option<&GramMetric> {
        Some(&self.metric)
    }

    fn sample(&mut self, points: &[[f64; 3]], out: &mut Samples, context: &mut Context) -> Result<()> {
        out.reset(points.len(), self.count(), false)?;
        for (panel, points) in points.chunks(LANES).enumerate() {
            let mut block = PointPack::default();
            points
                .iter()
                .enumerate()
                .for_each(|(lane, &point)| block.set(lane, self.frame.to_local(point), 1.0));
            self.products.add_sums(context.isa, &[block], out.high.panel_mut(panel));
        }
        Ok(())
    }

    fn plain_defect(&mut self, blocks: &[PointPack], out: &mut [Pack], context: &mut Context) -> Result<()> {
        self.sums.refill(LANES * out.len(), Pack::ZERO)?;
        self.products.add_sums(context.isa, blocks, &mut self.sums);
        subtract_lanes(context.isa, &self.target, 1.0, &self.sums, out);
        Ok(())
    }

    fn exact_defect(
        &mut self,
        moments: &mut Moments,
        rule: &Rule,
        out: &mut [Pack],
        context: &mut Context,
    ) -> Result<f64> {
        let (space, volume) = (moments.space(), moments.volume());
        // Only the difference needs double-double. It is so small that the changes of basis do not.
        let defect = moments.monomial_defect(context.isa, &rule.nodes, &rule.weights)?;
        self.chebyshev.assign(defect.iter().map(|entry| entry.rounded() / volume))?;
        let out = &mut doubles_mut(out)[..space.dimension()];
        out.copy_from_slice(&self.chebyshev);
        recentre(space, self.centroid, out);
        Ok(chebyshev::largest_from_monomials(space, &mut self.chebyshev))
    }

    fn linearize(
        &mut self,
        blocks: &[PointPack],
        units: &[Units],
        out: &mut Matrix,
        context: &mut Context,
    ) -> Result<()> {
        out.reshape(self.products.unknowns() * LANES * blocks.len(), self.count())?;
        self.products.derive(context.isa, blocks, units, 1.0, out.panels_mut(), &mut []);
        Ok(())
    }
}
