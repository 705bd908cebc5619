//! Rules on many cells or faces. Every public function of that kind, in any language, is a form of one request.

use super::workspace::Workspace;
use crate::base::error::fail;
use crate::base::memory::Grow;
pub use crate::base::results::Failure;
use crate::base::results::{Batch, Retraction, Sink};
use crate::batch::packed::Packed;
pub use crate::batch::packed::Rules;
use crate::batch::review::deliver;
use crate::batch::rules::{OldRules, Order, Part, RuleJob};
use crate::batch::subset::Selection;
pub use crate::batch::subset::{Degrees, Subset};
use crate::grid::source::GridParts;
use crate::mesh::face_signs::SignJob;
use crate::mesh::groups::{FaceGroups, MAX_GROUP};
use crate::space::PolynomialSpace;
use crate::{CutGrid, IndexBase, Kind, Mesh, Options, Points, Progress, Result};

/// What gets rules.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Cells(Mesh<'a>),
    Faces(Mesh<'a>),
    /// All groups that have faces, whatever the subset.
    Groups(&'a FaceGroups<'a>),
    Grid(GridParts<'a>),
}

impl<'a> Source<'a> {
    pub fn dimension(&self) -> usize {
        match self {
            Self::Cells(mesh) | Self::Faces(mesh) => mesh.dimension(),
            Self::Groups(groups) => groups.mesh.dimension(),
            Self::Grid(parts) => parts.grid.background().dimension(),
        }
    }

    /// A side's part of each cell of a grid. Uncut cells get rules if `full` is true.
    pub fn pieces(grid: &'a CutGrid, full: bool) -> Self {
        Self::Grid(GridParts { full, ..GridParts::new(grid, Part::Inside) })
    }

    /// The surface in each cell of a grid. `labels` has one for each face, or none.
    pub fn surface(grid: &'a CutGrid, labels: &'a [i64]) -> Self {
        Self::Grid(GridParts { labels, ..GridParts::new(grid, Part::Surface) })
    }

    /// A side's part of each wall of a grid. Those that no cut cell has get rules if `full` is true.
    pub fn walls(grid: &'a CutGrid, full: bool) -> Self {
        Self::Grid(GridParts { full, ..GridParts::new(grid, Part::Walls) })
    }

    /// In a grid, the numbers of the items that can have nodes, in order.
    pub fn occupied(self, index_base: IndexBase, options: &Options) -> Result<Vec<i64>> {
        let mut numbers = Vec::new();
        if let Self::Grid(parts) = self {
            parts
                .occupied(options.side)
                .try_for_each(|index| numbers.try_push(index as i64 + index_base as i64))?;
        }
        Ok(numbers)
    }

    /// A request for default rules on a subset. A grid's cells are numbered from `index_base`.
    pub fn select(self, subset: Subset<'a>, index_base: IndexBase) -> Result<RuleRequest<'a>> {
        let (part, selection) = match self {
            Self::Cells(mesh) => (Part::Inside, mesh.select_cells(subset)?),
            Self::Faces(mesh) => (Part::Walls, mesh.select_faces(subset)?),
            Self::Groups(FaceGroups { numbers, .. }) => {
                (Part::Walls, Selection::new("group", numbers.into(), MAX_GROUP as usize, IndexBase::One)?)
            }
            Self::Grid(GridParts { grid, part: Part::Walls, .. }) => {
                (Part::Walls, grid.select_walls(subset, index_base)?)
            }
            Self::Grid(GridParts { grid, part, .. }) => (part, grid.select_cells(subset, index_base)?),
        };
        let order = Order { part, selection, kind: Kind::Default, degrees: 0.into(), old: None };
        Ok(RuleRequest { source: self, index_base, order })
    }
}

/// All that decides the rules, but for the options.
#[derive(Clone, Copy)]
pub(crate) struct RuleRequest<'a> {
    pub source: Source<'a>,
    index_base: IndexBase,
    order: Order<'a>,
}

impl<'a> RuleRequest<'a> {
    pub fn with(self, kind: Kind, degrees: Degrees<'a>) -> Self {
        Self { order: Order { kind, degrees, ..self.order }, ..self }
    }

    /// A request to refit the rules that the cells had before they moved.
    pub fn refitting(self, nodes: Points<'a>, weights: &'a [f64], offsets: &'a [usize]) -> Self {
        Self { order: Order { old: Some(OldRules { nodes, weights, offsets }), ..self.order }, ..self }
    }

    pub fn items(&self) -> Selection<'a> {
        self.order.selection
    }

    /// Whether its nodes have labels.
    pub fn is_on_surface(&self) -> bool {
        self.order.part == Part::Surface
    }

    /// For the walls of a grid, what gives the cells at the wall of a number. One under the index base stands for none.
    pub fn wall_cells(&self) -> Option<impl Fn(i64) -> [i64; 2]> {
        let Source::Grid(GridParts { grid, part: Part::Walls, .. }) = self.source else { return None };
        let base = self.index_base as i64;
        Some(move |wall: i64| {
            grid.background()
                .cells_at((wall - base) as usize)
                .map(|cell| cell.map_or(-1, |cell| cell as i64) + base)
        })
    }

    pub fn has_normals(&self) -> bool {
        self.order.part.has_normals()
    }

    /// The most nodes that the rules can have, or `None` if only making them tells.
    pub fn bound(&self, options: &Options) -> Result<Option<usize>> {
        match self.source {
            Source::Cells(ref mesh) | Source::Faces(ref mesh) => {
                RuleJob::new(mesh, self.order, options)?.bound(options)
            }
            Source::Groups(_) => Ok(None),
            Source::Grid(parts) => RuleJob::new(&parts.source(options)?, self.order, options)?.bound(options),
        }
    }

    /// Room that is enough for the rules. Where there is no bound, it makes them and counts.
    pub fn capacity(&self, options: &Options) -> Result<usize> {
        if let Some(bound) = self.bound(options)? {
            return Ok(bound);
        }
        let mut count = NodeCount(0);
        Workspace::new().send_rules(self, &mut count, options, &mut Progress::none())?;
        Ok(count.0)
    }
}

/// The most nodes of the rule of any cell in space, at a total degree.
pub(crate) fn most_nodes(kind: Kind, degree: u32) -> Result<usize> {
    match kind.size(PolynomialSpace::new(degree, &Options::default())?)? {
        Some(size) => Ok(size),
        None => fail!(BadArgument, "the size of a dense rule depends on its cell"),
    }
}

/// The number of signs that [`face_signs`](crate::face_signs) gives.
pub(crate) fn sign_count(mesh: &Mesh, cells: Subset) -> Result<usize> {
    Ok(SignJob::new(*mesh, mesh.select_cells(cells)?)?.sign_count)
}

/// Counts nodes, and keeps none.
struct NodeCount(usize);

impl Sink for NodeCount {
    fn take(&mut self, batch: &Batch) -> Result<()> {
        self.0 += batch.values.len();
        Ok(())
    }

    /// The nodes needed room until then.
    fn retract(&mut self, _: &Retraction) -> Result<()> {
        Ok(())
    }
}

impl Workspace {
    /// Passes the rules to `sink` as they are made, so that memory does not grow with their number.
    pub(crate) fn send_rules(
        &mut self,
        request: &RuleRequest,
        sink: &mut dyn Sink,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<()> {
        let context = &mut self.begin(options, progress)?.counting_from(request.index_base);
        match request.source {
            Source::Cells(ref mesh) | Source::Faces(ref mesh) => {
                deliver(&RuleJob::new(mesh, request.order, options)?, sink, &mut self.report, context)
            }
            Source::Groups(groups) => {
                deliver(&RuleJob::new(groups, request.order, options)?, sink, &mut self.report, context)
            }
            Source::Grid(parts) => deliver(
                &RuleJob::new(&parts.source(options)?, request.order, options)?,
                sink,
                &mut self.report,
                context,
            ),
        }
    }

    /// The same for the signs of faces.
    pub(crate) fn send_signs(
        &mut self,
        mesh: &Mesh,
        cells: Subset,
        sink: &mut dyn Sink,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<()> {
        let context = &mut self.begin(options, progress)?.counting_from(mesh.faces.index_base);
        let job = SignJob::new(*mesh, mesh.select_cells(cells)?)?;
        deliver(&job, sink, &mut self.report, context)
    }

    pub(crate) fn rules<const SURFACE: bool>(
        &mut self,
        request: Result<RuleRequest>,
        options: &Options,
        progress: &mut Progress,
    ) -> Result<Rules<SURFACE>> {
        self.report.restart()?;
        let request = request?;
        let mut packed = Packed::for_items(request.items().len())?;
        self.send_rules(&request, &mut packed, options, progress)?;
        Ok(packed.into_rules())
    }
}
