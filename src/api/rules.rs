//! Rules on a solid or a polygon: default, compact, dense, box and refitted.

use super::workspace::Workspace;
use crate::base::error::checked_degree;
use crate::reference::lattice::Lattice;
use crate::space::{PolynomialSpace, total_dimension};
use crate::{Kind, MAX_DEGREE, Options, Points, Polyhedron, Polytope, Progress, Result, Rule};

/// The most nodes of a default, compact or compressed rule of total degree n: N = (n+1)(n+2)(n+3)/6. Beyond [`MAX_DEGREE`], it is 0.
pub const fn rule_size(degree: u32) -> usize {
    if degree <= MAX_DEGREE { total_dimension(degree as usize) } else { 0 }
}

/// The dimension of the space that `degree` and the options name, and so the most nodes of a rule for it.
///
/// ```
/// let mut options = tetrafreeq::Options::default();
/// options.space = tetrafreeq::Space::Tensor;
/// assert_eq!(tetrafreeq::space_size(2, &options)?, 27);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn space_size(degree: u32, options: &Options) -> Result<usize> {
    options.check()?;
    Ok(PolynomialSpace::new(degree, options)?.dimension())
}

/// A rule that integrates the polynomials up to `degree` over the solid, with at most [`rule_size`] nodes, all
/// strictly inside, and positive weights. A [`Polygon`](crate::Polygon) gets at most
/// [`polygon_rule_size`](crate::polygon_rule_size).
///
/// ```
/// use tetrafreeq::{Options, Polyhedron};
/// let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]);
/// let rule = tetrafreeq::rule(&solid, 3, &Options::default())?;
/// assert!((rule.integrate(|[x, y, z]| x * y * z) - 1.0 / 720.0).abs() < 1e-17);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
///
/// # Errors
/// If the degree or an option is out of range, the faces bound no valid solid, or no rule passes the check.
pub fn rule<const D: usize>(polytope: &Polytope<D>, degree: u32, options: &Options) -> Result<Rule<D>> {
    rule_of_kind(polytope, Kind::Default, degree, options)
}

/// As [`rule`](crate::rule), with far fewer nodes.
///
/// [`Options::effort`] trades time for nodes. The weights are positive whatever [`Options::extraction`] is.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron};
/// let vertices = [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let pyramid = Polyhedron::new(&vertices, &[0, 4, 7, 10, 13, 16], &[0, 1, 2, 3, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]);
/// let rule = tetrafreeq::compact_rule(&pyramid, 4, &Options::default())?;
/// assert!(rule.len() <= 12);
/// assert!((rule.integrate(|[x, y, _]| x * x * y * y) - 4.0 / 63.0).abs() < 1e-15);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
///
/// # Errors
/// Only where [`rule`](crate::rule) fails.
pub fn compact_rule<const D: usize>(
    polytope: &Polytope<D>,
    degree: u32,
    options: &Options,
) -> Result<Rule<D>> {
    rule_of_kind(polytope, Kind::Compact, degree, options)
}

/// As [`rule`](crate::rule), with any number of nodes. It is the quickest to make, and so suits a single assembly.
///
/// A star-shaped solid gets a stored rule in each cone on its boundary, and a polygon one in each of its triangles.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron};
/// let vertices = [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let pyramid = Polyhedron::new(&vertices, &[0, 4, 7, 10, 13, 16], &[0, 1, 2, 3, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]);
/// let rule = tetrafreeq::dense_rule(&pyramid, 4, &Options::default())?;
/// assert!((rule.integrate(|[x, y, _]| x * x * y * y) - 4.0 / 63.0).abs() < 1e-15);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
///
/// # Errors
/// Only where [`rule`](crate::rule) fails.
pub fn dense_rule<const D: usize>(polytope: &Polytope<D>, degree: u32, options: &Options) -> Result<Rule<D>> {
    rule_of_kind(polytope, Kind::Dense, degree, options)
}

/// [`rule`], [`compact_rule`], [`dense_rule`] or [`box_rule`], as `kind` says.
pub fn rule_of_kind<const D: usize>(
    polytope: &Polytope<D>,
    kind: Kind,
    degree: u32,
    options: &Options,
) -> Result<Rule<D>> {
    Workspace::one_rule(|workspace| {
        workspace.rule_of_kind(polytope, kind, degree, options, &mut Progress::none())
    })
}

/// The nodes of [`box_rule`], about (degree + 2)³ / 4. Beyond [`MAX_DEGREE`], it is 0.
pub fn box_rule_size(degree: u32) -> usize {
    checked_degree(degree, MAX_DEGREE).map_or(0, Lattice::size)
}

/// A rule that is **neither positive nor interior**: its nodes are fixed in the solid's axis-parallel box, some
/// on the box's faces, and its weights have either sign.
///
/// The integrand must be defined in the whole box. On a polynomial of `degree`, the error is of the order of rounding
/// times the volume times the polynomial's largest value *in the box*. Where the solid fills little of its box, that
/// can be far more than its largest value in the solid: use [`rule`](crate::rule) there.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron, box_rule};
/// let vertices = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.0, 0.0, 1.0]];
/// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2]);
/// let rule = box_rule(&solid, 2, &Options::default())?;
/// assert!((rule.integrate(|[_, _, z]| z * z) - 0.1).abs() < 1e-15);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn box_rule(polyhedron: &Polyhedron, degree: u32, options: &Options) -> Result<Rule> {
    rule_of_kind(polyhedron, Kind::Box, degree, options)
}

/// The valid rule that is nearest to `nodes` and `weights`, which were a rule of the solid before its vertices moved.
///
/// It has the same nodes in the same order. For a small move it changes smoothly with the vertices, so finite
/// differences give shape derivatives, and it is cheaper than a new rule.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron, refit_rule, rule};
/// let mut vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let (offsets, faces, options) = ([0, 3, 6, 9, 12], [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3], Options::default());
/// let before = rule(&Polyhedron::new(&vertices, &offsets, &faces), 3, &options)?;
/// vertices[3][2] = 1.2;
/// let moved = Polyhedron::new(&vertices, &offsets, &faces);
/// let after = refit_rule(&moved, 3, &before.nodes, &before.weights, &options)?;
/// assert!(after.len() == before.len() && (after.integrate(|_| 1.0) - 0.2).abs() < 1e-15);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
///
/// # Errors
/// As [`rule`], and [`MovedTooFar`](crate::Status::MovedTooFar) if no valid rule is near.
pub fn refit_rule<'a, const D: usize>(
    polytope: &Polytope<D>,
    degree: u32,
    nodes: impl Into<Points<'a, D>>,
    weights: &[f64],
    options: &Options,
) -> Result<Rule<D>> {
    Workspace::one_rule(|workspace| {
        workspace.refit_rule(polytope, degree, nodes, weights, options, &mut Progress::none())
    })
}

impl Workspace {
    /// [`rule_of_kind`] with a progress callback.
    pub fn rule_of_kind<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        kind: Kind,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<D>> {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        let space = PolynomialSpace::in_variables(D, degree, options)?;
        kind.size(space)?;
        let Self { solids, fitter, report, outputs, .. } = self;
        if fitter.fit_quickly(kind, &polytope.in_space(), space, report, context)?.is_some() {
            return outputs.keep(fitter.rule());
        }
        let measure = context.stage(0.0, 0.2, |context| solids.load(polytope, report, context))?;
        outputs.keep(context.stage(0.2, 1.0, |context| fitter.fit(kind, measure, space, report, context))?)
    }

    /// [`rule`] with a progress callback.
    pub fn rule<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<D>> {
        self.rule_of_kind(polytope, Kind::Default, degree, options, progress)
    }

    /// [`compact_rule`] with a progress callback.
    pub fn compact_rule<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<D>> {
        self.rule_of_kind(polytope, Kind::Compact, degree, options, progress)
    }

    /// [`box_rule`] with a progress callback.
    pub fn box_rule(
        &mut self,
        polyhedron: &Polyhedron,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule> {
        self.rule_of_kind(polyhedron, Kind::Box, degree, options, progress)
    }

    /// [`dense_rule`] with a progress callback.
    pub fn dense_rule<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<D>> {
        self.rule_of_kind(polytope, Kind::Dense, degree, options, progress)
    }

    /// [`refit_rule`] with a progress callback.
    pub fn refit_rule<'a, const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        degree: u32,
        nodes: impl Into<Points<'a, D>>,
        weights: &[f64],
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<D>> {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        let space = PolynomialSpace::in_variables(D, degree, options)?;
        let Self { solids, fitter, report, outputs, .. } = self;
        let (nodes, measure) = (
            nodes.into().in_space(),
            context.stage(0.0, 0.2, |context| solids.load(polytope, report, context))?,
        );
        outputs.keep(
            context
                .stage(0.2, 1.0, |context| fitter.refit(measure, space, nodes, weights, report, context))?,
        )
    }

    /// The interior points that the nodes of the last [`Workspace::rule`] were chosen from.
    pub fn candidates(&self) -> &[[f64; 3]] {
        self.fitter.candidates()
    }
}
