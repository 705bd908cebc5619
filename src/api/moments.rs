//! The integrals of a basis over a solid, and the order of that basis.

use super::workspace::Workspace;
use crate::base::error::fail;
use crate::space::{PolynomialSpace, graded_exponents};
use crate::{ChebyshevMoments, Context, Options, Polytope, Progress, Result};

/// The exponents `[i, j, k]` up to a total `degree`, in the order of the moments: 1, x, y, z, x², xy, xz, y², ...
///
/// The list of a degree begins with that of each lower one.
pub fn exponents(degree: u32) -> impl Iterator<Item = [u32; 3]> {
    graded_exponents(degree as usize).map(|powers| powers.map(|power| power as u32))
}

/// The exponents of the space that `degree` and the options name: those of [`exponents`] that it has, in that order.
pub fn space_exponents(
    degree: u32,
    options: &Options,
) -> Result<impl ExactSizeIterator<Item = [u32; 3]> + use<>> {
    options.check()?;
    Ok(PolynomialSpace::new(degree, options)?.exponents().map(|powers| powers.map(|power| power as u32)))
}

/// The paper's moments: the integrals of the product Chebyshev basis of the solid's axis-parallel box.
pub fn chebyshev_moments<const D: usize>(
    polytope: &Polytope<D>,
    degree: u32,
    options: &Options,
) -> Result<ChebyshevMoments<D>> {
    let mut workspace = Workspace::new();
    workspace.chebyshev_moments(polytope, degree, options, &mut Progress::none())?;
    Ok(std::mem::take(&mut workspace.outputs.of().moments))
}

/// The integrals of u^i v^j w^k, where (u, v, w) = (x - `center`) / `scale`, in the order of [`space_exponents`].
///
/// The scales must be positive. In the plane, the exponents are those that have no z.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron, monomial_moments};
/// let vertices = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 1.0]];
/// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2]);
/// let moments = monomial_moments(&solid, 1, [0.0; 3], [1.0; 3], &Options::default())?;
/// assert_eq!(moments, [1.0, 0.5, 0.75, 0.25]);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn monomial_moments<const D: usize>(
    polytope: &Polytope<D>,
    degree: u32,
    center: [f64; D],
    scale: [f64; D],
    options: &Options,
) -> Result<Vec<f64>> {
    let mut workspace = Workspace::new();
    workspace.monomial_moments(polytope, degree, center, scale, options, &mut Progress::none())?;
    Ok(std::mem::take(&mut workspace.outputs.of::<D>().moments.values))
}

impl Workspace {
    /// [`chebyshev_moments`] with a progress callback.
    pub fn chebyshev_moments<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&ChebyshevMoments<D>> {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        self.integrate(polytope, PolynomialSpace::in_variables(D, degree, options)?, context)?;
        let moments = &mut self.outputs.of().moments;
        self.integrals.get()?.chebyshev(moments)?;
        Ok(moments)
    }

    /// [`monomial_moments`] with a progress callback.
    pub fn monomial_moments<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        degree: u32,
        center: [f64; D],
        scale: [f64; D],
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&[f64]> {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        let space = PolynomialSpace::in_variables(D, degree, options)?;
        if !center.iter().chain(&scale).all(|value| value.is_finite()) {
            fail!(NotFinite, "the center {center:?} and the scale {scale:?} must be finite");
        }
        if scale.iter().any(|&value| value <= 0.0) {
            fail!(BadArgument, "the scale is {scale:?}; it must be positive along each axis");
        }
        self.integrate(polytope, space, context)?;
        let values = &mut self.outputs.of::<D>().moments.values;
        self.integrals.get()?.monomials(center, scale, values)?;
        Ok(values)
    }

    fn integrate<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        space: PolynomialSpace,
        context: &mut Context,
    ) -> Result<()> {
        let Self { solids, fitter, integrals, report, .. } = self;
        let bounds = context.stage(0.0, 0.5, |context| solids.load(polytope, report, context))?.bounds();
        report.volume = context.stage(0.5, 1.0, |context| {
            integrals.get()?.integrate(bounds, |frame, moments| {
                if !context.options.has_source() {
                    return solids.body()?.integrate(space, frame, moments, context);
                }
                fitter.with_source(solids.measure()?, false, context, |_, weighted, context| {
                    weighted.integrate(space, frame, moments, context)
                })
            })
        })?;
        Ok(())
    }
}
