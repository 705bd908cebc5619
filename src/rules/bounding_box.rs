//! Signed weights on fixed nodes of the axis-parallel box, from one product with the Chebyshev moments.

use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::measure::Measure;
use crate::measure::moments::Moments;
use crate::numerics::double_double::Dd;
use crate::reference::lattice::{Abscissae, Lattice};
use crate::space::PolynomialSpace;
use crate::space::chebyshev::{Series, recur};
use crate::space::frame::Frame;
use crate::{Context, Report, Result, Rule};

/// The first step finds the weights, and the others make up for the rounding of the nodes.
const MOST_STEPS: usize = 40;

/// A residual that further steps could hardly improve.
const SETTLED: f64 = 4.0 * f64::EPSILON;

/// Scratch memory for box rules.
#[derive(Default)]
pub struct BoundingBox {
    moments: Moments,
    /// For each axis in turn, the Chebyshev polynomials at the abscissae as they were rounded.
    basis: Vec<Series<f64>>,
    defect: Vec<f64>,
}

impl BoundingBox {
    pub fn make(
        &mut self,
        measure: &dyn Measure,
        space: PolynomialSpace,
        rule: &mut Rule,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let [low, high] = measure.bounds();
        let (frame, lattice) = (Frame::of_box(low, high), Lattice::of(space.total_degree()));
        measure.integrate(space, &frame, &mut self.moments, context)?;
        report.volume = self.moments.volume();
        self.place_nodes(lattice, [low, high], &frame, rule)?;
        report.residual = self.fit(lattice, context.options.tolerance, &mut rule.weights)?;
        if report.residual > context.options.tolerance {
            fail!(
                NoRule,
                "the box rule's residual is {:.1e}, over the tolerance {:e}: either that is too strict, or the box \
                 is so thin for its distance from the origin that rounding displaces the nodes",
                report.residual,
                context.options.tolerance
            );
        }
        Ok(())
    }

    fn place_nodes(
        &mut self,
        lattice: &Lattice,
        [low, high]: [[f64; 3]; 2],
        frame: &Frame,
        rule: &mut Rule,
    ) -> Result<()> {
        let degree = lattice.degree();
        let mut coordinates: [Abscissae<f64>; 3] = [[0.0; _]; 3];
        let mut series: Series<Dd> = [Dd::ZERO; _];
        self.basis.refill(3 * lattice.abscissae().len(), [0.0; _])?;
        for (axis, basis) in self.basis.chunks_exact_mut(lattice.abscissae().len()).enumerate() {
            let half = (high[axis] - low[axis]) / 2.0;
            for ((&t, coordinate), values) in
                lattice.abscissae().iter().zip(&mut coordinates[axis]).zip(basis)
            {
                // From the nearer end, so that no node leaves the box.
                *coordinate =
                    if t < 0.0 { low[axis] + half * (1.0 + t) } else { high[axis] - half * (1.0 - t) };
                let x =
                    Dd::sum(*coordinate, -frame.origin[axis]).times(frame.matrix[(axis, axis)]).normalized();
                recur([Dd::from(1.0), x, x.scaled(2.0)], degree, &mut series);
                values.iter_mut().zip(&series[..=degree]).for_each(|(value, exact)| *value = exact.rounded());
            }
        }
        let count = Lattice::size(degree);
        rule.restart(count)?;
        let [xs, ys, zs] = &coordinates;
        lattice.points().for_each(|[x, y, z]| rule.nodes.push([xs[x], ys[y], zs[z]]));
        rule.weights.resize(count, 0.0);
        Ok(())
    }

    /// Finds the weights, and returns the residual.
    fn fit(&mut self, lattice: &Lattice, tolerance: f64, weights: &mut [f64]) -> Result<f64> {
        let moments = self.moments.chebyshev()?;
        self.defect.assign(moments.iter().copied())?;
        let mut residual = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            lattice.add_weights(&self.defect, weights);
            self.defect.copy_from_slice(moments);
            lattice.subtract_sums(&self.basis, weights, &mut self.defect);
            let before = residual;
            residual = largest_size(&self.defect) / moments[0];
            if residual <= SETTLED.min(tolerance) || residual >= before {
                break;
            }
        }
        Ok(residual)
    }
}

/// Infinite if a value is not a number.
fn largest_size(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.is_nan() { f64::INFINITY } else { most.max(value.abs()) })
}
