//! Calls on a Cartesian grid that a solid cuts, and solids from level sets and half-spaces.

use super::batches::Source;
use super::workspace::{Workspace, with_twins};
pub use crate::geometry::input::owned::OwnedPolytope;
pub use crate::grid::cut::CutGrid;
use crate::grid::level_set;
pub use crate::grid::piece::CellState;
pub use crate::grid::planes::MAX_GRID_CELLS;
use crate::grid::planes::Planes;
use crate::{
    Context, Degrees, IndexBase, Kind, Options, OwnedSolid, Polyhedron, Polytope, Progress, Result, Rules,
    Subset,
};

/// The rules of the solid's parts of the cells of a grid.
pub type GridRules = Rules;

/// The rules of the solid's surface in the cells of a grid, with its outward normals.
pub type GridSurfaceRules = Rules<true>;

with_twins!(
    /// Validates a solid, and finds how it cuts the grid with these planes across x, y and z.
    ///
    /// The solid may reach beyond the grid, or have no faces. A vertex that misses a plane by a rounding error or two
    /// is taken to lie in it.
    ///
    /// A workspace's report gets the solid's volume.
    ///
    /// ```
    /// use tetrafreeq::{CellState, Kind, Options, Polyhedron, Space, cut_grid, grid_rules, grid_surface_rules};
    ///
    /// let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    /// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]);
    /// let mut options = Options::default();
    /// options.space = Space::Tensor;
    ///
    /// let planes = [0.0, 0.25, 0.5, 1.0];
    /// let grid = cut_grid(&solid, [&planes; 3].map(|along| &along[..]), &options)?;
    /// assert_eq!(grid.states()[0], CellState::Inside);
    ///
    /// let volume = grid_rules(&grid, .., Kind::Default, 2, true, &options)?;
    /// assert!((volume.weights.iter().sum::<f64>() - 1.0 / 6.0).abs() < 1e-15);
    /// let surface = grid_surface_rules(&grid, .., 2, &options)?;
    /// assert!((surface.weights.iter().sum::<f64>() - 1.5 - 0.75_f64.sqrt()).abs() < 1e-14);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the planes do not increase or make over [`MAX_GRID_CELLS`] cells, or the faces bound no valid solid.
    pub fn cut_grid(polyhedron: &Polyhedron, planes: [&[f64]; 3], options: &Options) -> Result<CutGrid> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(polyhedron.index_base);
            let grid =
                CutGrid::new(&mut workspace.solids, polyhedron, planes, &mut workspace.report, context)?;
            context.advance(1.0).map(|()| grid)
        }
    }

    /// A rule on the solid's part of each of some cells of a grid, on [`Options::threads`] threads.
    ///
    /// A cut cell gets a rule of this `kind`, however small its piece. A cell that is wholly inside gets a Gauss rule if
    /// `full` is true. A cell's rule has the same bits whatever the threads or the subset. A cell that fails does not stop
    /// the others, and is among the [`Rules::failures`].
    ///
    /// A workspace's report gets the sum of the volumes of the cells that have rules, and their largest residual.
    ///
    /// # Errors
    /// If a degree, an option or a cell's number is out of range.
    pub fn grid_rules<'a>(
        grid: &CutGrid,
        cells: impl Into<Subset<'a>>,
        kind: Kind,
        degrees: impl Into<Degrees<'a>>,
        full: bool,
        options: &Options,
    ) -> Result<GridRules> {
        |workspace, progress| {
            let request = Source::Pieces { grid, full }.select(cells.into(), grid.index_base);
            workspace.rules(request.map(|request| request.with(kind, degrees.into())), options, progress)
        }
    }

    /// A positive rule on the solid's surface in each of some cells of a grid, on [`Options::threads`] threads.
    ///
    /// For every f of the space it integrates f, and f times the outward unit normal, with at most four times as many
    /// nodes as the space has dimensions. A face in a plane of the grid belongs to the cell on the solid's side.
    ///
    /// # Errors
    /// As [`grid_rules`].
    pub fn grid_surface_rules<'a>(
        grid: &CutGrid,
        cells: impl Into<Subset<'a>>,
        degrees: impl Into<Degrees<'a>>,
        options: &Options,
    ) -> Result<GridSurfaceRules> {
        |workspace, progress| {
            workspace.grid_surface_rules_of_kind(grid, cells, Kind::Default, degrees, options, progress)
        }
    }

    /// [`grid_surface_rules`] of any kind but [`Kind::Box`].
    pub fn grid_surface_rules_of_kind<'a>(
        grid: &CutGrid,
        cells: impl Into<Subset<'a>>,
        kind: Kind,
        degrees: impl Into<Degrees<'a>>,
        options: &Options,
    ) -> Result<GridSurfaceRules> {
        |workspace, progress| {
            let request = Source::Surface(grid).select(cells.into(), grid.index_base);
            workspace.rules(request.map(|request| request.with(kind, degrees.into())), options, progress)
        }
    }

    /// The solid where the piecewise linear interpolant of `values` is negative, within the grid's box. `None` if there is
    /// no such place.
    ///
    /// `values` has one for each vertex of the grid, with x running fastest, then y, then z. The interpolant is linear on
    /// the six tetrahedra around each cell's diagonal from its lowest to its highest corner. Values may be infinite.
    ///
    /// ```
    /// let values = [-1.0, 3.0, -1.0, 3.0, -1.0, 3.0, -1.0, 3.0];
    /// let slab = tetrafreeq::level_set_solid(&values, [&[0.0, 1.0]; 3].map(|along| &along[..]))?.unwrap();
    /// let volume = tetrafreeq::validate(&slab.polyhedron(), &Default::default())?.volume;
    /// assert!((volume - 0.25).abs() < 1e-15);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the planes do not increase or are too many, or a value is NaN, or they are not as many as the vertices.
    pub fn level_set_solid(values: &[f64], planes: [&[f64]; 3]) -> Result<Option<OwnedSolid>> {
        |workspace, progress| {
            let context = &mut workspace.begin(&Options::default(), progress)?;
            level_set::level_set_solid(values, &Planes::new(planes, context)?, context)
        }
    }
);

/// A [`Polytope`] that [`clip`] takes.
pub trait Clippable {
    /// The entries of a normal, and then an offset.
    type HalfSpace: AsRef<[f64]>;
}

impl Clippable for Polytope<'_, 2> {
    type HalfSpace = [f64; 3];
}

impl Clippable for Polytope<'_, 3> {
    type HalfSpace = [f64; 4];
}

/// The part of a solid, convex or not, where a x + b y + c z ≤ d for each `[a, b, c, d]` of `half_spaces`. `None` if
/// nothing is left, to within rounding. Its faces turn outward, and it has passed validation.
///
/// A [`Polygon`](crate::Polygon) takes rows `[a, b, d]`, and leaves edges with the inside on their left.
///
/// ```
/// use tetrafreeq::{Options, Polyhedron, clip, validate};
///
/// let vertices = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let solid = Polyhedron::new(&vertices, &[0, 3, 6, 9, 12], &[0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3]);
/// let options = Options::default();
/// let stump = clip(&solid, &[[0.0, 0.0, 1.0, 0.5]], &options)?.unwrap();
/// assert!((validate(&stump.polyhedron(), &options)?.volume - 7.0 / 48.0).abs() < 1e-15);
/// assert!(clip(&solid, &[[0.0, 0.0, 1.0, 0.0]], &options)?.is_none());
/// # Ok::<(), tetrafreeq::Error>(())
/// ```
///
/// # Errors
/// If a half-space is not finite or has no normal, or the faces bound no valid solid.
pub fn clip<'a, const D: usize>(
    polytope: &Polytope<'a, D>,
    half_spaces: &[<Polytope<'a, D> as Clippable>::HalfSpace],
    options: &Options,
) -> Result<Option<OwnedPolytope<D>>>
where
    Polytope<'a, D>: Clippable,
{
    Workspace::new().clip(polytope, half_spaces, options, &mut Progress::none())
}

impl Workspace {
    /// [`clip`] with a progress callback. The report gets the volume that is left.
    pub fn clip<'a, const D: usize>(
        &mut self,
        polytope: &Polytope<'a, D>,
        half_spaces: &[<Polytope<'a, D> as Clippable>::HalfSpace],
        options: &Options,
        progress: &mut Progress,
    ) -> Result<Option<OwnedPolytope<D>>>
    where
        Polytope<'a, D>: Clippable,
    {
        let context = &mut self.begin(options, progress)?.counting_from(polytope.index_base);
        let left =
            crate::grid::clip::clip(&mut self.solids, polytope, half_spaces, &mut self.report, context)?;
        context.advance(1.0).map(|()| left)
    }
}

/// The number of the grid's vertices, once its planes are known to be sound.
pub(crate) fn grid_vertex_count(planes: [&[f64]; 3], index_base: IndexBase) -> Result<usize> {
    Ok(Planes::new(planes, &Context::default().counting_from(index_base))?.vertex_count())
}

/// [`CutGrid::fraction`] for some cells, which are numbered from `index_base`.
pub(crate) fn grid_fractions(
    grid: &CutGrid,
    cells: Subset,
    index_base: IndexBase,
) -> Result<impl ExactSizeIterator<Item = f64>> {
    let cells = grid.select(cells, index_base)?;
    Ok((0..cells.len()).map(move |position| grid.fraction_at(cells.index(position))))
}
