//! The integrals of a basis over a solid, and the order of that basis.

use super::workspace::Workspace;
use crate::base::error::fail;
use crate::solvers::Request;
use crate::space::{PolynomialSpace, graded_exponents};
use crate::{ChebyshevMoments, Context, Options, Polyhedron, Progress, Result};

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
pub fn chebyshev_moments(
    polyhedron: &Polyhedron,
    degree: u32,
    options: &Options,
) -> Result<ChebyshevMoments> {
    let mut workspace = Workspace::new();
    workspace.chebyshev_moments(polyhedron, degree, options, &mut Progress::none())?;
    Ok(workspace.integrals.into_inner().output)
}

/// The integrals of u^i v^j w^k, where (u, v, w) = (x - `center`) / `scale`, in the order of [`space_exponents`].
///
/// The scales must be positive.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron, monomial_moments};
/// let vertices = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 1.0]];
/// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2]);
/// let moments = monomial_moments(&solid, 1, [0.0; 3], [1.0; 3], &Options::default())?;
/// assert_eq!(moments, [1.0, 0.5, 0.75, 0.25]);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn monomial_moments(
    polyhedron: &Polyhedron,
    degree: u32,
    center: [f64; 3],
    scale: [f64; 3],
    options: &Options,
) -> Result<Vec<f64>> {
    let mut workspace = Workspace::new();
    workspace.monomial_moments(polyhedron, degree, center, scale, options, &mut Progress::none())?;
    Ok(workspace.integrals.into_inner().output.values)
}

impl Workspace {
    /// [`chebyshev_moments`] with a progress callback.
    pub fn chebyshev_moments(
        &mut self,
        polyhedron: &Polyhedron,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&ChebyshevMoments> {
        let context = &mut self.begin(options, progress)?.counting_from(polyhedron.index_base);
        self.integrate(polyhedron, Request::new(degree, options)?, context)?;
        self.integrals.get()?.chebyshev()
    }

    /// [`monomial_moments`] with a progress callback.
    pub fn monomial_moments(
        &mut self,
        polyhedron: &Polyhedron,
        degree: u32,
        center: [f64; 3],
        scale: [f64; 3],
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&[f64]> {
        let context = &mut self.begin(options, progress)?.counting_from(polyhedron.index_base);
        let request = Request::new(degree, options)?;
        if !center.iter().chain(&scale).all(|value| value.is_finite()) {
            fail!(NotFinite, "the center {center:?} and the scale {scale:?} must be finite");
        }
        if scale.iter().any(|&value| value <= 0.0) {
            fail!(BadArgument, "the scale is {scale:?}; it must be positive along each axis");
        }
        self.integrate(polyhedron, request, context)?;
        self.integrals.get()?.monomials(center, scale)
    }

    fn integrate(&mut self, polyhedron: &Polyhedron, request: Request, context: &mut Context) -> Result<()> {
        let Self { solids, integrals, report, .. } = self;
        context.stage(0.0, 0.5, |context| solids.load(polyhedron, report, context))?;
        report.volume =
            context.stage(0.5, 1.0, |context| integrals.get()?.integrate(&solids.solid, request, context))?;
        Ok(())
    }
}
