//! Questions about a solid that need no rule.

use nalgebra::Matrix3;

use super::workspace::Workspace;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::search::diameter::diameter;
use crate::{Context, Options, Points, Polyhedron, Progress, Properties, Result};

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
pub fn validate(polyhedron: &Polyhedron, options: &Options) -> Result<Properties> {
    Workspace::new().validate(polyhedron, options, &mut Progress::none()).copied()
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
pub fn contains<'a>(
    polyhedron: &Polyhedron,
    points: impl Into<Points<'a>>,
    options: &Options,
) -> Result<Vec<bool>> {
    let mut workspace = Workspace::new();
    workspace.contains(polyhedron, points, options, &mut Progress::none())?;
    Ok(workspace.inside)
}

impl Workspace {
    /// As [`validate`].
    pub fn validate(
        &mut self,
        polyhedron: &Polyhedron,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&Properties> {
        let context = &mut self.begin(options, progress)?.counting_from(polyhedron.index_base);
        context.stage(0.0, 0.8, |context| self.load_for_query(polyhedron, context))?;
        let (skin, solid) = (self.solids.solid.skin(context)?, &self.solids.solid);
        self.report.mended = skin.mended;
        let (volume, spread, [low, high]) = (solid.volume(), solid.covariance(), solid.bounds());
        let inertia = Matrix3::from_fn(|i, j| match i == j {
            true => spread[((i + 1) % 3, (i + 1) % 3)] + spread[((i + 2) % 3, (i + 2) % 3)],
            false => -spread[(i.min(j), i.max(j))],
        });
        self.properties = Properties {
            volume,
            area: skin.area(),
            centroid: solid.centroid(),
            inertia: (inertia * volume).into(),
            diameter: diameter(solid.vertices(), context)?,
            low,
            high,
        };
        context.advance(1.0)?;
        Ok(&self.properties)
    }

    /// As [`contains`].
    pub fn contains<'a>(
        &mut self,
        polyhedron: &Polyhedron,
        points: impl Into<Points<'a>>,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<&[bool]> {
        let context = &mut self.begin(options, progress)?.counting_from(polyhedron.index_base);
        let points = points.into();
        context.stage(0.0, 0.2, |context| self.load_for_query(polyhedron, context))?;
        self.solids.solid.prepare_queries(context)?;
        self.inside.refill(points.len(), false)?;
        for (index, inside) in self.inside.iter_mut().enumerate() {
            let point = points.get(index);
            if !point.iter().all(|x| x.is_finite()) {
                fail!(NotFinite, "point {} is not finite: {point:?}", index + polyhedron.index_base as usize);
            }
            if index % 4096 == 0 {
                context.advance(0.2 + 0.8 * index as f64 / points.len() as f64)?;
            }
            *inside = self.solids.solid.contains(point)?;
        }
        context.advance(1.0)?;
        Ok(&self.inside)
    }

    fn load_for_query(&mut self, polyhedron: &Polyhedron, context: &mut Context) -> Result<()> {
        self.solids.load(polyhedron, &mut self.report, context)
    }
}
