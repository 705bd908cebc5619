//! Questions about a solid that need no rule.

use nalgebra::Matrix3;

use super::workspace::Workspace;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::resized;
use crate::geometry::search::diameter::diameter;
use crate::measure::Body;
use crate::{Options, Points, Polytope, Progress, Properties, Result};

/// Checks a solid as every rule does, and measures it.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron, Status, validate};
/// let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 3.0]];
/// let faces = [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3];
/// let closed = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &faces);
/// assert!((validate(&closed, &Options::default())?.volume - 1.0).abs() < 1e-14);
/// let open = Polyhedron::new(&vertices, &[0, 3, 6, 9], &faces);
/// assert_eq!(validate(&open, &Options::default()).unwrap_err().status(), Status::OpenSurface);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn validate<const D: usize>(polytope: &Polytope<D>, options: &Options) -> Result<Properties<D>> {
    Workspace::new().validate(polytope, options, &mut Progress::none()).copied()
}

/// For each point, whether it is strictly inside. A point within rounding of a face is not.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron, contains};
/// let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]);
/// let points = [[0.2, 0.2, 0.2], [0.2, 0.2, 0.0], [1.0, 1.0, 1.0]];
/// assert_eq!(contains(&solid, &points, &Options::default())?, [true, false, false]);
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
pub fn contains<'a, const D: usize>(
    polytope: &Polytope<D>,
    points: impl Into<Points<'a, D>>,
    options: &Options,
) -> Result<Vec<bool>> {
    let mut workspace = Workspace::new();
    workspace.contains(polytope, points, options, &mut Progress::none())?;
    Ok(workspace.inside)
}

impl Workspace {
    /// As [`validate`].
    pub fn validate<const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Properties<D>> {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        options.require_no_source("the measures of a solid")?;
        let Self { solids, report, outputs, .. } = self;
        context.stage(0.0, 0.8, |context| solids.load(polytope, report, context).map(drop))?;
        let skin = solids.skin(context)?;
        let (area, diameter) =
            (if D == 2 { skin.length() } else { skin.area() }, diameter(solids.vertices()?, context)?);
        report.mended = skin.mended;
        let ((centroid, spread), Body { volume, bounds, .. }) = (solids.inertia()?, solids.body()?);
        let inertia = Matrix3::from_fn(|i, j| match i == j {
            true => spread[((i + 1) % 3, (i + 1) % 3)] + spread[((i + 2) % 3, (i + 2) % 3)],
            false => -spread[(i.min(j), i.max(j))],
        });
        let inertia =
            std::array::from_fn(|row| std::array::from_fn(|column| inertia[(row, column)] * volume));
        let ([centroid, low, high], properties) =
            ([centroid, bounds[0], bounds[1]].map(resized), &mut outputs.of().properties);
        *properties = Properties { volume, area, centroid, inertia, diameter, low, high };
        context.advance(1.0)?;
        Ok(properties)
    }

    /// As [`contains`].
    pub fn contains<'a, const D: usize>(
        &mut self,
        polytope: &Polytope<D>,
        points: impl Into<Points<'a, D>>,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&[bool]> {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        let points = points.into();
        let measure =
            context.stage(0.0, 0.2, |context| self.solids.load(polytope, &mut self.report, context))?;
        let interior =
            context.stage(0.2, 0.2, |context| measure.interior(context))?.expect("a polytope has an inside");
        self.inside.refill(points.len(), false)?;
        for (index, inside) in self.inside.iter_mut().enumerate() {
            let point = points.get(index);
            if !point.iter().all(|x| x.is_finite()) {
                fail!(NotFinite, "point {} is not finite: {point:?}", context.number(index));
            }
            if index % 4096 == 0 {
                context.advance(0.2 + 0.8 * index as f64 / points.len() as f64)?;
            }
            *inside = interior.contains(resized(point))?;
        }
        context.advance(1.0)?;
        Ok(&self.inside)
    }
}
