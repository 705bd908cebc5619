//! Finds how level sets divide a background, and keeps their values in the cells that they come near.

use super::forms::{CellForms, ElementLoader, LevelSetCell, list_vertices};
use super::shape::{LevelSetShape, NearCell};
use super::stencils::Stencils;
use crate::base::error::fail;
use crate::base::memory::{Grow, append};
use crate::base::results::{Summary, Values};
use crate::batch::job::Job;
use crate::batch::packed::pack;
use crate::batch::subset::Selection;
use crate::geometry::primitives::vector::{Point, extent, greater, lesser};
use crate::grid::background::Background;
use crate::grid::cut::CutGrid;
use crate::grid::shape::{CellState, Division};
use crate::implicit::{Domain, ImplicitMeasure};
use crate::space::PolynomialSpace;
use crate::{Context, Options, Report, Result, Status};

/// The most level sets of one shape.
pub const MAX_LEVEL_SETS: usize = 64;

/// A value of this share of its cell's largest has its sign beyond any rounding.
const CLEAR: f64 = 1e-3;
/// A surface that reaches no more than this many rounding errors into a cell does not cut it.
const TOUCHING: f64 = 64.0;
/// The tolerance of the integrals that only tell whether a cell is cut.
const ROUGH: f64 = 1e-4;

/// What the job tells of a cell beside its state: that its values are kept, and that it has a face in the surface.
const IS_NEAR: i8 = 4;
const IS_FLUSH: i8 = 8;

struct DivisionJob<'a> {
    background: &'a Background,
    forms: &'a CellForms,
    selection: Selection<'a>,
    /// Each level set's values, and whether they are those at the vertices.
    sets: Vec<(&'a [f64], bool)>,
    stencils: Option<Stencils<'a>>,
}

#[derive(Default)]
struct DivisionScratch {
    values: Vec<f64>,
    work: [Vec<f64>; 2],
    vertices: Vec<usize>,
    nodes: Vec<Point>,
    loader: ElementLoader,
    measure: ImplicitMeasure,
}

pub fn cut_by_level_set(
    values: &[&[f64]],
    order: u32,
    background: &Background,
    report: &mut Report,
    context: &mut Context,
) -> Result<CutGrid> {
    let (forms, count) = (CellForms::new(background, order, context)?, background.cell_count());
    let selection = background.all_cells()?;
    let mut job = DivisionJob { background, forms: &forms, selection, sets: Vec::new(), stencils: None };
    job.take(values, context)?;
    let found = pack(job, report, context)?;
    if let Some(failure) = found.failures.into_iter().next() {
        return Err(failure.error);
    }
    let (mut division, mut near, mut start) = (Division::default(), Vec::new(), 0);
    division.states.make_room(count)?;
    for (cell, &code) in found.values.signs.iter().enumerate() {
        let state = [CellState::Outside, CellState::Inside, CellState::Cut][(code % IS_NEAR) as usize];
        division.states.push(state);
        if state == CellState::Cut || (state == CellState::Inside && code & IS_FLUSH != 0) {
            division.surface_cells.try_push(cell as u32)?;
        }
        if code & IS_NEAR != 0 {
            let span = start..start + values.len() * (forms.offset(cell + 1) - forms.offset(cell));
            start = span.end;
            let walls = if code & IS_FLUSH != 0 { background.walls_of(cell).count() } else { 0 };
            near.try_push(NearCell { cell, span, flush_walls: walls })?;
        }
    }
    let is_inside =
        crate::base::memory::collect(division.states.iter().map(|&state| state == CellState::Inside))?;
    let shape = LevelSetShape { forms, count: values.len(), near, values: found.values.numbers, is_inside };
    CutGrid::new(background.clone(), division, shape)
}

impl<'a> DivisionJob<'a> {
    /// Checks the caller's values, whose number tells where they are.
    fn take(&mut self, values: &[&'a [f64]], context: &mut Context) -> Result<()> {
        let (background, order) = (self.background, self.forms.order);
        if !(1..=MAX_LEVEL_SETS).contains(&values.len()) {
            fail!(
                BadArgument,
                "there are {} level sets; there must be from 1 to {MAX_LEVEL_SETS}",
                values.len()
            );
        }
        let of_mesh = background.mesh().map_or(0, |mesh| mesh.faces.vertices.len());
        let vertices = background.planes().map_or(of_mesh, |planes| planes.vertex_count());
        let nodes = self.forms.offset(background.cell_count());
        for (place, own) in values.iter().enumerate() {
            let name = if values.len() > 1 {
                format!("level set {}", context.number(place))
            } else {
                "the level set".into()
            };
            let is_at_vertices = own.len() == vertices && (order == 1 || vertices != nodes);
            if !is_at_vertices && own.len() != nodes {
                fail!(
                    BadArgument,
                    "{name} has {} values; it needs {nodes}, at the cells' nodes of order {order}, or {vertices}, at \
                     the vertices",
                    own.len()
                );
            } else if is_at_vertices
                && order > 1
                && (background.planes().is_none() || ![3, 5].contains(&order))
            {
                fail!(
                    BadDegree,
                    "{name} has values at the vertices, which take order 1, and on a Cartesian grid also 3 or 5; order \
                     {order} needs {nodes} values, at the cells' nodes"
                );
            }
            if let Some(index) = own.iter().position(|value| value.is_nan()) {
                let noun = if is_at_vertices { "vertex" } else { "node" };
                fail!(NotFinite, "the value of {name} at {noun} {} is NaN", context.number(index));
            }
            self.sets.try_push((own, is_at_vertices))?;
            if let Some(planes) = background.planes().filter(|_| is_at_vertices && self.stencils.is_none()) {
                self.stencils = Some(Stencils::new(planes, order, context)?);
            }
        }
        Ok(())
    }

    /// Appends the values of a level set at a cell's nodes.
    fn add_values(
        &self,
        cell: usize,
        (given, is_at_vertices): (&[f64], bool),
        scratch: &mut DivisionScratch,
    ) -> Result<()> {
        let DivisionScratch { values, work, vertices, nodes, .. } = scratch;
        match (&self.stencils, self.background.mesh()) {
            (Some(stencils), _) if is_at_vertices => stencils.add_values(cell, given, work, values),
            (_, Some(mesh)) if is_at_vertices => {
                nodes.clear();
                self.forms.add_nodes(self.background, cell, vertices, nodes)?;
                list_vertices(self.background, &mesh, cell, vertices)?;
                nodes.iter().enumerate().try_for_each(|(place, node)| {
                    let is_there = |vertex: &&usize| mesh.faces.vertices.get(**vertex) == *node;
                    let of_box =
                        (self.forms.form(cell) == LevelSetCell::Box).then(|| vertices.iter().find(is_there));
                    values.try_push(given[*of_box.flatten().unwrap_or(&vertices[place])])
                })
            }
            _ => append(values, &given[self.forms.offset(cell)..self.forms.offset(cell + 1)]),
        }
    }

    /// Loads a cell's values, in which a level set that keeps its sign becomes a constant. Returns the state if no
    /// surface comes near it.
    fn screen(&self, cell: usize, scratch: &mut DivisionScratch) -> Result<Option<CellState>> {
        let (lebesgue, mut is_near, mut is_infinite) = (self.forms.lebesgue(cell)?, false, false);
        scratch.values.clear();
        for &set in &self.sets {
            let first = scratch.values.len();
            self.add_values(cell, set, scratch)?;
            let own = &mut scratch.values[first..];
            let [least, most] =
                own.iter().fold([own[0]; 2], |[a, b], &value| [lesser(a, value), greater(b, value)]);
            let (middle, half) = (least / 2.0 + most / 2.0, most / 2.0 - least / 2.0);
            let is_far = if half.is_finite() {
                (1.0 - CLEAR) * middle.abs() > lebesgue * half
            } else {
                least > 0.0 || most < 0.0
            };
            if is_far && least > 0.0 {
                return Ok(Some(CellState::Outside));
            } else if is_far {
                own.fill(-1.0);
            }
            (is_near, is_infinite) = (is_near || !is_far, is_infinite || (!is_far && !half.is_finite()));
        }
        if is_infinite {
            fail!(NotFinite, "a level set changes sign in it, so the values that it takes must be finite");
        }
        Ok((!is_near).then_some(CellState::Inside))
    }

    /// Whether some node is clearly inside, and some clearly outside.
    fn is_plainly_cut(&self, values: &[f64]) -> bool {
        let (size, mut bars) = (values.len() / self.sets.len(), [0.0; MAX_LEVEL_SETS]);
        for (bar, own) in bars.iter_mut().zip(values.chunks_exact(size)) {
            *bar = CLEAR * own.iter().fold(0.0, |most, value| greater(most, value.abs()));
        }
        let at = |node: usize| values.chunks_exact(size).zip(&bars).map(move |(own, bar)| (own[node], *bar));
        (0..size).any(|node| at(node).all(|(value, bar)| value < -bar))
            && (0..size).any(|node| at(node).any(|(value, bar)| value > bar))
    }

    /// The state of a cell whose elements are loaded. A side counts if it has room for nodes.
    fn state(&self, cell: usize, measure: &mut ImplicitMeasure, context: &mut Context) -> Result<CellState> {
        let space = PolynomialSpace::in_variables(self.forms.dimension, 0, &Options::default())?;
        let mut mass = |domain| match measure.load(domain, None, space, context) {
            Err(error) if error.status() == Status::NoVolume => Ok(0.0),
            outcome => outcome,
        };
        let [inside, outside] = [mass(Domain::Inside)?, mass(Domain::Outside)?];
        // A surface that grazes a wall along a line may have area where there is no volume to speak of.
        let sides = extent(self.background.bounds_of_cell(cell));
        let least = TOUCHING * self.forms.noise.max() * sides.max().powi(self.forms.dimension as i32 - 2);
        let mut is_cut = inside > 0.0 && outside > 0.0;
        for label in 0..self.sets.len() {
            is_cut = is_cut || mass(Domain::Surface(label))? > least;
        }
        Ok(if is_cut {
            CellState::Cut
        } else {
            CellState::of_whole_cell(f64::from(u8::from(inside > outside)))
        })
    }

    fn code(&self, cell: usize, scratch: &mut DivisionScratch, context: &mut Context) -> Result<i8> {
        let DivisionScratch { values, loader, measure, .. } = scratch;
        loader.load((self.background, self.forms), cell, values, &mut measure.elements, context)?;
        let is_flush =
            measure.elements.iter().flat_map(|element| &element.functions).any(|own| own.flush != 0);
        let asked = std::mem::replace(&mut context.options.tolerance, ROUGH);
        let state =
            if self.is_plainly_cut(values) { Ok(CellState::Cut) } else { self.state(cell, measure, context) };
        context.options.tolerance = asked;
        Ok(state? as i8 | IS_NEAR | if is_flush { IS_FLUSH } else { 0 })
    }
}

impl Job for DivisionJob<'_> {
    type Scratch = DivisionScratch;

    fn selection(&self) -> Selection<'_> {
        self.selection
    }

    fn compute(
        &self,
        cell: usize,
        scratch: &mut DivisionScratch,
        out: &mut Values,
        context: &mut Context,
    ) -> Result<Summary> {
        let is_sound = self.background.check_cell(cell).is_ok();
        let code = match if is_sound { self.screen(cell, scratch)? } else { Some(CellState::Outside) } {
            Some(state) => state as i8,
            None => {
                append(&mut out.numbers, &scratch.values)?;
                match self.code(cell, scratch, context) {
                    // Each call that reaches the cell will tell why it fails.
                    Err(error) if matches!(error.status(), Status::NoRule | Status::NotStarShaped) => {
                        CellState::Cut as i8 | IS_NEAR
                    }
                    outcome => outcome?,
                }
            }
        };
        out.signs.try_push(code).map(|()| Summary::default())
    }
}
