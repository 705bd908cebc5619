//! Calls on a grid or a mesh that a shape cuts, and solids from level sets and half-spaces.

use super::batches::Source;
use super::workspace::{Workspace, with_twins};
use crate::base::memory::Grow;
pub use crate::geometry::input::owned::OwnedPolytope;
pub use crate::grid::background::Background;
pub use crate::grid::cut::CutGrid;
use crate::grid::level_set;
pub use crate::grid::planes::MAX_GRID_CELLS;
use crate::grid::planes::Planes;
pub use crate::grid::shape::CellState;
use crate::grid::shape::ShapeScratch;
use crate::grid::solid;
use crate::{
    Context, Degrees, IndexBase, Kind, Mesh, Options, OwnedSolid, Polytope, Progress, Result, Rules, Subset,
};

/// The rules of one side's parts of the cells of a grid.
pub type GridRules = Rules;

/// The rules of the solid's surface in the cells of a grid, with its outward normals.
pub type GridSurfaceRules = Rules<true>;

/// The rules of one side's parts of the walls of a grid, with the normals that [`CutGrid::wall_cells`] tells of.
pub type GridWallRules = Rules<true>;

with_twins!(
    /// Validates a solid, and finds how it cuts the grid with these planes across x, y and z. A polygon
    /// cuts a grid with planes across x and y.
    ///
    /// The solid may reach beyond the grid, or have no faces. A vertex that misses a plane by a rounding error or two
    /// is taken to lie in it. Cells are numbered from its index base.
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
    pub fn cut_grid<const D: usize>(
        shape: &Polytope<D>,
        planes: [&[f64]; D],
        options: &Options,
    ) -> Result<CutGrid> {
        |workspace, progress| {
            let background = workspace.planes_from(&planes, shape.index_base)?;
            workspace.cut_background(shape, &background, options, progress)
        }
    }

    /// The Cartesian grid with these planes across x and y, or across x, y and z, for any number of shapes to cut.
    ///
    /// # Errors
    /// If the planes do not increase, or make over [`MAX_GRID_CELLS`] cells.
    pub fn background_of_planes(planes: &[&[f64]]) -> Result<Background> {
        |workspace, _progress| workspace.planes_from(planes, workspace.index_base)
    }

    /// Validates and copies a mesh in space or in the plane, for any number of shapes to cut. Its cells may be nonconvex
    /// and warped, and keep their numbers. One that is no valid solid fails in each later call.
    ///
    /// # Errors
    /// If an index is out of range, a vertex is not finite, no cell is valid, or two lie on one side of a face.
    pub fn background_of_mesh(mesh: &Mesh, options: &Options) -> Result<Background> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(mesh.faces.index_base);
            Background::of_mesh(mesh, &mut workspace.report, context)
        }
    }

    /// [`cut_grid`] for any background.
    ///
    /// ```
    /// use tetrafreeq::{Kind, Mesh, Options, Polygon, Side, background_of_mesh, cut_background, grid_rules};
    ///
    /// let (offsets, edges) = ([0, 2, 4, 6], [0, 1, 1, 2, 2, 0]);
    /// let corners = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0]];
    /// let mesh = Mesh::new(&corners, &offsets, &edges, &[0, 3], &[0, 1, 2]).in_plane();
    /// let mut options = Options::default();
    /// let shape = Polygon::new(&[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0]], &offsets, &edges);
    /// let grid = cut_background(&shape, &background_of_mesh(&mesh, &options)?, &options)?;
    ///
    /// options.side = Side::Outside;
    /// let rules = grid_rules(&grid, .., Kind::Default, 2, true, &options)?;
    /// assert!((rules.weights.iter().sum::<f64>() - 1.0).abs() < 1e-15);
    /// # Ok::<(), tetrafreeq::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the two differ in dimension, or the faces bound no valid solid and [`Options::open_patch`] is not set.
    pub fn cut_background<const D: usize>(
        shape: &Polytope<D>,
        background: &Background,
        options: &Options,
    ) -> Result<CutGrid> {
        |workspace, progress| {
            let context = &mut workspace.begin(options, progress)?.counting_from(background.index_base);
            let grid = solid::cut(&mut workspace.solids, shape, background, &mut workspace.report, context)?;
            context.advance(1.0).map(|()| grid)
        }
    }

    /// A rule on the part of each of some cells of a grid that is on [`Options::side`], on [`Options::threads`] threads.
    ///
    /// A cut cell gets a rule of this `kind`, however small its piece. A cell that is wholly on that side gets a rule
    /// if `full` is true: Gauss's, if it is a box. A cell's rule has the same bits whatever the threads or the subset.
    /// A cell that fails does not stop the others, and is among the [`Rules::failures`].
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
            let request = Source::pieces(grid, full).select(cells.into(), grid.index_base());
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
            workspace.grid_surface_rules_with(grid, cells, Kind::Default, &[], degrees, options, progress)
        }
    }

    /// [`grid_surface_rules`] of any kind but [`Kind::Box`], and with a label for each face of the shape, or none. The
    /// faces of one label get a rule of their own in each cell, and [`Rules::labels`] has the label of each node.
    pub fn grid_surface_rules_with<'a>(
        grid: &CutGrid,
        cells: impl Into<Subset<'a>>,
        kind: Kind,
        labels: &[i64],
        degrees: impl Into<Degrees<'a>>,
        options: &Options,
    ) -> Result<GridSurfaceRules> {
        |workspace, progress| {
            let request = Source::surface(grid, labels).select(cells.into(), grid.index_base());
            workspace.rules(request.map(|request| request.with(kind, degrees.into())), options, progress)
        }
    }

    /// A positive rule on the part of each of some walls of a grid that has [`Options::side`] on both of its own sides.
    ///
    /// [`Background::wall_count`] tells how walls are numbered. The rules integrate f and f times the normal, as
    /// [`grid_surface_rules`] do. A wall that no cut cell has gets a rule only if `full` is true.
    ///
    /// # Errors
    /// As [`grid_rules`].
    pub fn grid_wall_rules<'a>(
        grid: &CutGrid,
        walls: impl Into<Subset<'a>>,
        kind: Kind,
        degrees: impl Into<Degrees<'a>>,
        full: bool,
        options: &Options,
    ) -> Result<GridWallRules> {
        |workspace, progress| {
            let request = Source::walls(grid, full).select(walls.into(), grid.index_base());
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
    fn planes_from(&mut self, planes: &[&[f64]], index_base: IndexBase) -> Result<Background> {
        self.report.restart()?;
        Background::of_planes(planes, index_base, &Context::default().counting_from(index_base))
    }

    /// [`CutGrid::fraction`] for some cells, which are numbered from the workspace's index base.
    pub(crate) fn grid_fractions(
        &mut self,
        grid: &CutGrid,
        cells: Subset,
        progress: &mut Progress,
    ) -> Result<Vec<f64>> {
        let (cells, context) =
            (grid.select_cells(cells, self.index_base)?, &mut self.begin(&Options::default(), progress)?);
        let (mut fractions, scratch) = (Vec::new(), &mut ShapeScratch::default());
        fractions.make_room(cells.len())?;
        for position in 0..cells.len() {
            context.poll_at(position)?;
            fractions.push(grid.fraction_at(cells.index(position), scratch, context)?);
        }
        Ok(fractions)
    }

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
