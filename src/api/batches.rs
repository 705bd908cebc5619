//! Rules on many cells or faces. Every public function of that kind, in any language, is a form of one request.

use super::workspace::Workspace;
use crate::base::results::{Batch, Retraction, Sink};
use crate::batch::packed::Packed;
pub use crate::batch::packed::{Failure, Rules};
use crate::batch::review::deliver;
use crate::batch::subset::Selection;
pub use crate::batch::subset::{Degrees, Subset};
use crate::grid::surface_rules::SurfaceJob;
use crate::grid::volume_rules::VolumeJob;
use crate::mesh::cell_rules::{self, CellJob};
use crate::mesh::face_rules::FaceJob;
use crate::mesh::face_signs::SignJob;
use crate::mesh::refit::{OldRules, RefitJob};
use crate::{CutGrid, IndexBase, Kind, Mesh, Options, Points, Progress, Result};

/// What gets rules.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Cells(Mesh<'a>),
    Faces(Mesh<'a>),
    /// The cells of a mesh whose vertices have moved, with the rules that they had.
    Moved {
        mesh: Mesh<'a>,
        nodes: Points<'a>,
        weights: &'a [f64],
        offsets: &'a [usize],
    },
    /// The solid's part of each cell of a grid. Cells that are wholly inside get rules if `full` is true.
    Pieces {
        grid: &'a CutGrid,
        full: bool,
    },
    /// The solid's surface in each cell of a grid.
    Surface(&'a CutGrid),
}

impl<'a> Source<'a> {
    pub fn dimension(&self) -> usize {
        match self {
            Self::Cells(mesh) | Self::Faces(mesh) | Self::Moved { mesh, .. } => mesh.dimension(),
            Self::Pieces { .. } | Self::Surface(_) => 3,
        }
    }

    pub fn has_normals(&self) -> bool {
        matches!(self, Self::Faces(_) | Self::Surface(_))
    }

    /// A request for default rules on a subset. A grid's cells are numbered from `index_base`.
    pub fn select(self, subset: Subset<'a>, index_base: IndexBase) -> Result<RuleRequest<'a>> {
        let selection = match self {
            Self::Cells(mesh) | Self::Moved { mesh, .. } => mesh.select_cells(subset),
            Self::Faces(mesh) => mesh.select_faces(subset),
            Self::Pieces { grid, .. } | Self::Surface(grid) => grid.select(subset, index_base),
        }?;
        Ok(RuleRequest { source: self, selection, index_base, kind: Kind::Default, degrees: 0.into() })
    }
}

/// All that decides the rules, but for the options.
#[derive(Clone, Copy)]
pub(crate) struct RuleRequest<'a> {
    pub source: Source<'a>,
    pub selection: Selection<'a>,
    index_base: IndexBase,
    kind: Kind,
    degrees: Degrees<'a>,
}

/// Evaluates `$work` with the job of a request.
macro_rules! with_job {
    ($request:expr, $options:expr, |$job:ident| $work:expr) => {{
        let RuleRequest { source, selection, kind, degrees, .. } = *$request;
        match source {
            Source::Cells(mesh) => {
                CellJob::new(mesh, selection, kind, degrees, $options).and_then(|$job| $work)
            }
            Source::Faces(mesh) => FaceJob::new(mesh, selection, degrees, $options).and_then(|$job| $work),
            Source::Moved { mesh, nodes, weights, offsets } => {
                let old = OldRules { offsets, nodes, weights };
                RefitJob::new(mesh, selection, degrees, old, $options).and_then(|$job| $work)
            }
            Source::Pieces { grid, full } => {
                VolumeJob::new((grid, selection), kind, degrees, full, $options).and_then(|$job| $work)
            }
            Source::Surface(grid) => {
                SurfaceJob::new((grid, selection), degrees, $options).and_then(|$job| $work)
            }
        }
    }};
}

impl<'a> RuleRequest<'a> {
    pub fn with(self, kind: Kind, degrees: Degrees<'a>) -> Self {
        Self { kind, degrees, ..self }
    }

    /// The most nodes that the rules can have, or `None` if only making them tells.
    pub fn bound(&self, options: &Options) -> Result<Option<usize>> {
        with_job!(self, options, |job| job.capacity().map(Some))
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

/// The most nodes of the rules of `count` cells in space, in the default options.
pub(crate) fn capacity_of_cells(count: usize, kind: Kind, degrees: Degrees) -> Result<usize> {
    let cells = Selection::new("cell", Subset::All, count, IndexBase::Zero)?;
    cell_rules::capacity(&Mesh::new(&[], &[], &[], &[], &[]), kind, &cells, degrees, &Options::default())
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
        with_job!(request, options, |job| deliver(&job, sink, &mut self.report, context))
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
        let mut packed = Packed::for_items(request.selection.len())?;
        self.send_rules(&request, &mut packed, options, progress)?;
        Ok(packed.into_rules())
    }
}
