//! Rules on polygons.

use super::workspace::Workspace;
use crate::base::error::fail;
use crate::space::PolynomialSpace;
use crate::{Curves, Kind, Options, Points, Progress, Result, Rule};

/// The most nodes of [`polygon_rule`] in the default space, (degree + 1)(degree + 2) / 2. Beyond
/// [`MAX_DEGREE`](crate::MAX_DEGREE), it is 0.
pub fn polygon_rule_size(degree: u32) -> usize {
    polygon_space_size(degree, &Options::default()).unwrap_or(0)
}

/// The dimension of the options' space in x and y, which is the most nodes of a rule on a polygon.
///
/// ```
/// let mut options = tetrafreeq::Options::default();
/// options.space = tetrafreeq::Space::Tensor;
/// assert_eq!(tetrafreeq::polygon_space_size(2, &options)?, 9);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn polygon_space_size(degree: u32, options: &Options) -> Result<usize> {
    options.check()?;
    Ok(PolynomialSpace::planar(degree, options)?.dimension())
}

/// A positive interior rule of at most [`polygon_space_size`] nodes on a polygon, convex or not, turning either way.
///
/// Vertices may repeat or be collinear. The loop may touch itself, as on a bridge to a hole, but not cross itself.
/// So such a hole turns the other way than the outline.
///
/// ```
/// let corner = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];
/// let rule = tetrafreeq::polygon_rule(&corner, 2, &Default::default())?;
/// assert!(rule.len() <= 6);
/// assert!((rule.integrate(|[x, y]| x * y) - 1.75).abs() < 1e-14);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn polygon_rule<'a>(
    vertices: impl Into<Points<'a, 2>>,
    degree: u32,
    options: &Options,
) -> Result<Rule<2>> {
    Workspace::one_rule(|workspace| workspace.polygon_rule(vertices, degree, options, &mut Progress::none()))
}

/// [`polygon_rule`] on the region inside an odd number of rings, such as an outline and its holes.
///
/// Ring `r` has the vertices `ring_offsets[r]..ring_offsets[r + 1]`. Rings may come in any order, turn either way and
/// touch, but not cross.
///
/// ```
/// let vertices = [[0., 0.], [4., 0.], [0., 4.], [1., 1.], [2., 1.], [1., 2.]];
/// let rule = tetrafreeq::polygon_rule_with_holes(&vertices, &[0, 3, 6], 2, &Default::default())?;
/// assert!((rule.integrate(|_| 1.0) - 7.5).abs() < 1e-14);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn polygon_rule_with_holes<'a>(
    vertices: impl Into<Points<'a, 2>>,
    ring_offsets: &[i64],
    degree: u32,
    options: &Options,
) -> Result<Rule<2>> {
    Workspace::one_rule(|workspace| {
        workspace.polygon_rule_with_holes(vertices, ring_offsets, degree, options, &mut Progress::none())
    })
}

/// [`polygon_rule_with_holes`] of any kind but the box's. One ring of n vertices has the offsets `[0, n]`.
///
/// ```
/// let corner = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];
/// let rule = tetrafreeq::polygon_rule_of_kind(&corner, &[0, 6], tetrafreeq::Kind::Compact, 6, &Default::default())?;
/// assert!(rule.len() <= 14);
/// assert!((rule.integrate(|[x, y]| x * y) - 1.75).abs() < 1e-14);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn polygon_rule_of_kind<'a>(
    vertices: impl Into<Points<'a, 2>>,
    ring_offsets: &[i64],
    kind: Kind,
    degree: u32,
    options: &Options,
) -> Result<Rule<2>> {
    Workspace::one_rule(|workspace| {
        workspace.polygon_rule_of_kind(vertices, ring_offsets, kind, degree, options, &mut Progress::none())
    })
}

/// [`polygon_rule_of_kind`] with rational Bézier curves in the place of some sides. It need not be star-shaped, and a
/// ring may have as few as two vertices, or one with a closed curve.
///
/// ```
/// use tetrafreeq::{Curves, Kind, polygon_rule_with_curves};
///
/// let (corners, arc) = ([[0., 0.], [1., 0.], [0., 1.]], [[1., 0., 1.], [1., 1., 0.5_f64.sqrt()], [0., 1., 1.]]);
/// let quarter = Curves::new(&[0, 3], &arc);
/// let rule = polygon_rule_with_curves(&corners, &[0, 3], quarter, Kind::Default, 4, &Default::default())?;
/// assert!((rule.integrate(|[x, y]| x * y) - 0.125).abs() < 1e-14);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn polygon_rule_with_curves<'a>(
    vertices: impl Into<Points<'a, 2>>,
    ring_offsets: &[i64],
    curves: Curves,
    kind: Kind,
    degree: u32,
    options: &Options,
) -> Result<Rule<2>> {
    Workspace::one_rule(|workspace| {
        workspace.polygon_rule_with_curves(
            vertices,
            ring_offsets,
            curves,
            kind,
            degree,
            options,
            &mut Progress::none(),
        )
    })
}

impl Workspace {
    /// [`polygon_rule`] with a progress callback. The report's volume is the area.
    pub fn polygon_rule<'a>(
        &mut self,
        vertices: impl Into<Points<'a, 2>>,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<2>> {
        let vertices = vertices.into();
        let base = self.index_base as i64;
        self.polygon_rule_with_holes(
            vertices,
            &[base, base + vertices.len() as i64],
            degree,
            options,
            progress,
        )
    }

    /// [`polygon_rule_with_holes`] with a progress callback. The report's volume is the area.
    pub fn polygon_rule_with_holes<'a>(
        &mut self,
        vertices: impl Into<Points<'a, 2>>,
        ring_offsets: &[i64],
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<2>> {
        self.polygon_rule_of_kind(vertices, ring_offsets, Kind::Default, degree, options, progress)
    }

    /// [`polygon_rule_of_kind`] with a progress callback. The report's volume is the area.
    pub fn polygon_rule_of_kind<'a>(
        &mut self,
        vertices: impl Into<Points<'a, 2>>,
        ring_offsets: &[i64],
        kind: Kind,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<2>> {
        let context = &mut self.begin(options, progress)?;
        let (vertices, base) = (vertices.into(), context.number(0));
        check_offsets(ring_offsets, base, vertices.len())?;
        let (space, region) = (PolynomialSpace::planar(degree, options)?, self.solids.region.get()?);
        region.load_rings(vertices, ring_offsets.iter().skip(1).map(|end| (end - base) as usize), context)?;
        self.report.mended = region.mended();
        self.outputs.keep(self.fitter.fit(kind, region.measure(), space, &mut self.report, context)?)
    }

    /// [`polygon_rule_with_curves`] with a progress callback. The report's volume is the area.
    #[allow(clippy::too_many_arguments)]
    pub fn polygon_rule_with_curves<'a>(
        &mut self,
        vertices: impl Into<Points<'a, 2>>,
        ring_offsets: &[i64],
        curves: Curves,
        kind: Kind,
        degree: u32,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Rule<2>> {
        if curves.is_empty() {
            return self.polygon_rule_of_kind(vertices, ring_offsets, kind, degree, options, progress);
        }
        let context = &mut self.begin(options, progress)?;
        let (vertices, base) = (vertices.into(), context.number(0));
        check_offsets(ring_offsets, base, vertices.len())?;
        let (space, ends) = (PolynomialSpace::planar(degree, options)?, ring_offsets.iter().skip(1));
        let mut polygon = curves.of_rings(vertices, ends.map(|end| (end - base) as usize), context)?;
        self.outputs.keep(self.fitter.fit(kind, &mut polygon.region, space, &mut self.report, context)?)
    }
}

/// The offsets must share out all `count` vertices.
fn check_offsets(offsets: &[i64], base: i64, count: usize) -> Result<()> {
    let (first, last) = (offsets.first().unwrap_or(&base), offsets.last().unwrap_or(&base));
    let end = base + count as i64;
    if (*first, *last) != (base, end) {
        fail!(
            BadIndex,
            "ring_offsets goes from {first} to {last}; for {count} vertices it must go from {base} to {end}"
        );
    }
    if let Some((pair, ring)) = offsets.windows(2).zip(base..).find(|(pair, _)| pair[1] < pair[0]) {
        fail!(BadIndex, "the offsets of ring {ring} decrease, from {} to {}", pair[0], pair[1]);
    }
    Ok(())
}
