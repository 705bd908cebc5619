//! Rules on tetrahedra and triangles, and the compression of any large rule.

use super::workspace::Workspace;
use crate::base::error::checked_degree;
use crate::geometry::primitives::simplex::reference_size;
use crate::space::PolynomialSpace;
use crate::{Compressed, MAX_COMPOSITE_DEGREE, Options, Points, Polytope, Progress, Result, Rule, Simplices};

/// The nodes that [`composite_rule`] puts in each tetrahedron. Beyond [`MAX_COMPOSITE_DEGREE`], it is 0.
pub fn tetrahedron_rule_size(degree: u32) -> usize {
    checked_degree(degree, MAX_COMPOSITE_DEGREE).map_or(0, |degree| reference_size(3, degree))
}

/// As [`tetrahedron_rule_size`], for each triangle.
pub fn triangle_rule_size(degree: u32) -> usize {
    checked_degree(degree, MAX_COMPOSITE_DEGREE).map_or(0, |degree| reference_size(2, degree))
}

/// A positive interior rule on a union of tetrahedra, with [`tetrahedron_rule_size`] nodes in each, in their order.
/// In the plane it takes [`Triangles`](crate::Triangles).
///
/// A tetrahedron that is flat, to the rounding of its corners, gets no nodes. Overlaps are not looked for.
///
/// ```
/// use tetrafreeq::{Options, Tetrahedra, composite_rule};
/// let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let rule = composite_rule(&Tetrahedra::new(&vertices, &[[0, 1, 2, 3]]), 3, &Options::default())?;
/// assert!((rule.integrate(|[x, y, z]| x * y * z) - 1.0 / 720.0).abs() < 1e-17);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn composite_rule<const D: usize>(
    simplices: &Simplices<D>,
    degree: u32,
    options: &Options,
) -> Result<Rule<D>> {
    Workspace::one_rule(|workspace| {
        workspace.composite_rule(simplices, degree, options, &mut Progress::none())
    })
}

/// The [`composite_rule`](crate::composite_rule) on the tetrahedra between a solid's boundary triangles and a
/// centre that sees them all.
///
/// The centre is the centroid where that will do, and else the deepest point of the solid's kernel. If there is no
/// such point, the status is [`NotStarShaped`](crate::Status::NotStarShaped).
pub fn star_rule<const D: usize>(polytope: &Polytope<D>, degree: u32, options: &Options) -> Result<Rule<D>> {
    Workspace::one_rule(|workspace| workspace.star_rule(polytope, degree, options, &mut Progress::none()))
}

/// The most nodes of [`star_rule`] on faces with these offsets.
pub(crate) fn star_rule_capacity(face_offsets: &[i64], degree: u32) -> Result<usize> {
    crate::rules::composite::star_rule_capacity(face_offsets, degree)
}

/// At most [`rule_size`](crate::rule_size) of the given nodes, with positive weights that give the same sums
/// for the polynomials up to `degree`.
///
/// The nodes may lie on a plane, a sphere or a line, and may repeat. Those of weight zero are left out. Time
/// grows linearly with their number, and memory does not grow with it. The weights are positive whatever
/// [`Options::extraction`] is.
///
/// ```
/// let nodes: Vec<[f64; 3]> = (0..1000).map(|i| [i % 10, i / 10 % 10, i / 100].map(f64::from)).collect();
/// let small = tetrafreeq::compress_rule(&nodes, &[1.0; 1000], 2, &Default::default())?;
/// assert!(small.rule.len() <= 10);
/// assert!((small.rule.integrate(|[x, y, _]| x * y) - 20250.0).abs() < 1e-10);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ, a number is not finite, a weight is negative or none is positive.
pub fn compress_rule<'a, const D: usize>(
    nodes: impl Into<Points<'a, D>>,
    weights: &[f64],
    degree: u32,
    options: &Options,
) -> Result<Compressed<D>> {
    let mut workspace = Workspace::new();
    workspace.compress_rule(nodes, weights, degree, options, &mut Progress::none())?;
    Ok(std::mem::take(&mut workspace.outputs.of().compressed))
}

impl Workspace {
    /// [`composite_rule`] with a progress callback.
    pub fn composite_rule<const D: usize>(
        &mut self,
        simplices: &Simplices<D>,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<D>> {
        let context = &mut self.begin(options, progress)?;
        let degree = composite_degree(degree, options)?;
        let rule = &mut self.outputs.of().rule;
        self.report.volume = self.composite.make(simplices, degree, rule, context)?;
        Ok(rule)
    }

    /// [`star_rule`] with a progress callback.
    pub fn star_rule<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<D>> {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        let degree = composite_degree(degree, options)?;
        let rule = &mut self.outputs.of().rule;
        context.stage(0.0, 0.5, |context| self.solids.load(polytope, &mut self.report, context).map(drop))?;
        context.stage(0.5, 1.0, |context| {
            self.composite.make_star(&mut self.solids, polytope, degree, rule, context)
        })?;
        Ok(rule)
    }

    /// [`compress_rule`] with a progress callback.
    pub fn compress_rule<'a, const D: usize>(
        &mut self,
        nodes: impl Into<Points<'a, D>>,
        weights: &[f64],
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Compressed<D>> {
        let context = &mut self.begin(options, progress)?;
        options.require_no_source("compression keeps the sums of the given weights, and so it")?;
        let (space, result) =
            (PolynomialSpace::in_variables(D, degree, options)?, &mut self.outputs.of().compressed);
        self.compressor.get()?.compress(nodes.into(), weights, space, result, &mut self.report, context)?;
        Ok(result)
    }
}

fn composite_degree(degree: u32, options: &Options) -> Result<usize> {
    let degree = checked_degree(degree, MAX_COMPOSITE_DEGREE)?;
    options.require_no_source("composite and star rules")?;
    options.require_total_degree("composite and star rules").map(|()| degree)
}
