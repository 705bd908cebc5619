//! The one job that makes rules: cells yield measures, and a fitter gives each a rule.

use super::job::{Job, Reviewer};
use super::subset::{Degrees, Selection};
use crate::base::error::fail;
use crate::base::memory::{Grow, append};
use crate::base::results::{Summary, Values};
use crate::measure::Measure;
use crate::rules::fitter::Fitter;
use crate::space::PolynomialSpace;
use crate::{Context, Kind, Options, Points, Polyhedron, Report, Result};

/// What of a cell is integrated over.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// Its volume, or one side's part of that.
    Inside,
    /// The shape's surface within it.
    Surface,
    /// The faces of cells. Each is an item of its own, since two cells share it.
    Walls,
}

impl Part {
    pub fn has_normals(self) -> bool {
        matches!(self, Self::Surface | Self::Walls)
    }
}

/// A source of measures.
pub trait Cells: Sync {
    /// The memory in which one thread loads them.
    type Scratch: Default;

    /// The space of a degree, in the variables of the cells. Fails if the part cannot have rules for it.
    fn space(&self, part: Part, degree: u32, options: &Options) -> Result<PolynomialSpace>;

    /// The most nodes of the item at `index`, where a region could get `of_region`.
    fn most_nodes(&self, part: Part, index: usize, space: PolynomialSpace, of_region: usize) -> usize;

    /// Loads the measure of the item at `index`, if it has any, and hands it to `maker`.
    fn yield_measure(
        &self,
        part: Part,
        index: usize,
        scratch: &mut Self::Scratch,
        maker: &mut RuleMaker,
        context: &mut Context,
    ) -> Result<Summary>;

    /// As [`Job::reviewer`].
    fn reviewer(&self, _part: Part) -> Option<&dyn Reviewer> {
        None
    }
}

/// The rules that cells had before they moved. That at position `i` of the subset is `offsets[i]..offsets[i + 1]`.
#[derive(Clone, Copy)]
pub struct OldRules<'a> {
    pub nodes: Points<'a>,
    pub weights: &'a [f64],
    pub offsets: &'a [usize],
}

impl OldRules<'_> {
    /// The number of nodes of the `cells`, once the arrays are known to fit them.
    fn checked_count(&self, cells: &Selection) -> Result<usize> {
        let (count, offsets, nodes, weights) =
            (cells.len(), self.offsets.len(), self.nodes.len(), self.weights.len());
        if offsets != count + 1 || nodes != weights {
            fail!(
                BadArgument,
                "the rules of {count} cells have {offsets} offsets, {nodes} nodes and {weights} weights"
            );
        }
        if let Some(position) = self.offsets.windows(2).position(|ends| ends[0] > ends[1] || ends[1] > nodes)
        {
            let cell = cells.number(position);
            fail!(
                BadIndex,
                "the offsets of the rule of cell {cell} decrease, or lie outside the {nodes} nodes"
            );
        }
        Ok(self.offsets[count] - self.offsets[0])
    }
}

/// Which rules are wanted of a source.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    pub part: Part,
    pub selection: Selection<'a>,
    pub kind: Kind,
    pub degrees: Degrees<'a>,
    /// If there are any, they are refitted, and the kind plays no part.
    pub old: Option<OldRules<'a>>,
}

pub struct RuleJob<'a, Source> {
    cells: &'a Source,
    order: Order<'a>,
}

impl<'a, Source: Cells> RuleJob<'a, Source> {
    /// Refuses what would be wrong for every item.
    pub fn new(cells: &'a Source, order: Order<'a>, options: &Options) -> Result<Self> {
        let Order { part, selection, kind, degrees, old } = order;
        if kind == Kind::Box && part.has_normals() {
            fail!(BadArgument, "there is no box rule on a face or a surface");
        }
        degrees
            .check(&selection, options, |degree| kind.size(cells.space(part, degree, options)?).map(drop))?;
        old.map(|old| old.checked_count(&selection)).transpose()?;
        Ok(Self { cells, order })
    }

    /// The most nodes that the job can give, or `None` if the kind has no limit.
    pub fn bound(&self, options: &Options) -> Result<Option<usize>> {
        let Order { part, selection, kind, degrees, old } = self.order;
        if let Some(old) = old {
            return old.checked_count(&selection).map(Some);
        }
        let (mut sum, mut last) = (0_usize, None);
        for position in 0..selection.len() {
            let degree = degrees.at(position);
            let space = match last {
                Some((known, space)) if known == degree => space,
                _ => last.insert((degree, self.cells.space(part, degree, options)?)).1,
            };
            // With a source, no stored rule serves as it is.
            let is_bounded = !(options.has_source() && part.has_normals());
            let Some(of_region) = kind.size(space)?.filter(|_| is_bounded) else { return Ok(None) };
            let most = self.cells.most_nodes(part, selection.index(position), space, of_region);
            sum = sum.saturating_add(if options.has_source() && most > 0 { of_region } else { most });
        }
        Ok(Some(sum))
    }
}

/// The memory in which one thread makes rules.
#[derive(Default)]
pub struct Workbench {
    fitter: Fitter,
    report: Report,
    old_nodes: Vec<[f64; 3]>,
}

/// Gives the measure of one item its rule.
pub struct RuleMaker<'a> {
    order: &'a Order<'a>,
    position: usize,
    /// Asked only for an item that has a measure, since most cells of a grid have none.
    space_of: &'a dyn Fn(u32, &Options) -> Result<PolynomialSpace>,
    bench: &'a mut Workbench,
    pub values: &'a mut Values,
}

impl RuleMaker<'_> {
    pub fn kind(&self) -> Kind {
        self.order.kind
    }

    pub fn space(&self, context: &Context) -> Result<PolynomialSpace> {
        (self.space_of)(self.order.degrees.at(self.position), &context.options)
    }

    /// Appends the rule to the values. Returns `found` with the rule's volume and residual.
    pub fn make(
        &mut self,
        measure: &mut dyn Measure,
        found: Summary,
        context: &mut Context,
    ) -> Result<Summary> {
        self.make_of_kind(self.order.kind, measure, found, context)
    }

    /// The same, for a measure whose rule of another kind is quicker to make, and serves as well.
    pub fn make_of_kind(
        &mut self,
        kind: Kind,
        measure: &mut dyn Measure,
        found: Summary,
        context: &mut Context,
    ) -> Result<Summary> {
        let space = self.space(context)?;
        let Workbench { fitter, report, old_nodes } = self.bench;
        match self.order.old {
            None => fitter.fit(kind, measure, space, report, context)?,
            Some(OldRules { nodes, weights, offsets }) => {
                let span = offsets[self.position]..offsets[self.position + 1];
                old_nodes.assign(span.clone().map(|node| nodes.get(node)))?;
                fitter.refit(measure, space, Points::row_major(old_nodes), &weights[span], report, context)?
            }
        };
        self.deliver(found)
    }

    /// The same for a solid that has not been loaded, if it has a quick rule. Its faces' signs go to the review.
    pub fn make_quickly(&mut self, faces: &Polyhedron, context: &mut Context) -> Result<Option<Summary>> {
        let (kind, space) = (self.order.kind, self.space(context)?);
        let Workbench { fitter, report, .. } = self.bench;
        if self.order.old.is_none()
            && let Some(signs) = fitter.fit_quickly(kind, faces, space, report, context)?
        {
            append(&mut self.values.orientations, signs)?;
            return self.deliver(Summary::default()).map(Some);
        }
        Ok(None)
    }

    fn deliver(&mut self, found: Summary) -> Result<Summary> {
        let Workbench { fitter, report, .. } = &*self.bench;
        append(&mut self.values.nodes, &fitter.rule().nodes)?;
        append(&mut self.values.weights, &fitter.rule().weights)?;
        append(&mut self.values.normals, fitter.normals())?;
        let volume = if self.order.part.has_normals() { 0.0 } else { report.volume };
        Ok(Summary { volume, residual: report.residual, ..found })
    }
}

impl<Source: Cells> Job for RuleJob<'_, Source> {
    type Scratch = (Source::Scratch, Workbench);

    fn selection(&self) -> Selection<'_> {
        self.order.selection
    }

    fn reviewer(&self) -> Option<&dyn Reviewer> {
        self.cells.reviewer(self.order.part)
    }

    fn compute(
        &self,
        position: usize,
        (scratch, bench): &mut Self::Scratch,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Summary> {
        let order @ Order { part, selection, .. } = &self.order;
        let space_of = &|degree, options: &Options| self.cells.space(*part, degree, options);
        let maker = &mut RuleMaker { order, position, bench, values, space_of };
        self.cells.yield_measure(*part, selection.index(position), scratch, maker, context)
    }
}
