//! Level sets as the shape of a cut grid: the measures of their pieces, their surfaces and their parts of walls.
//!
//! A level set that is zero on a whole face is *flush* with it. That face is then surface where the cell is inside and
//! the one beyond is not.

use std::ops::Range;

use super::forms::{CellForms, ElementLoader, LevelSetCell};
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::base::results::Summary;
use crate::batch::rules::Part;
use crate::geometry::primitives::vector::{Point, bounds_of, extent};
use crate::grid::background::Background;
use crate::grid::shape::{CutShape, CutSite, ShapeScratch};
use crate::implicit::{CutElement, Domain, ImplicitMeasure, WallView};
use crate::measure::negligible;
use crate::space::PolynomialSpace;
use crate::{Context, Options, Result, Side, Status};

/// Faces lie in one plane if their normals differ by less.
const COPLANAR: f64 = 1e-14;

/// A cell that some surface comes near.
pub struct NearCell {
    pub cell: usize,
    /// The place of its values.
    pub span: Range<usize>,
    /// The number of its walls, if a level set is flush with any face of its elements.
    pub flush_walls: usize,
}

pub struct LevelSetShape {
    pub forms: CellForms,
    /// The number of level sets.
    pub count: usize,
    /// In order.
    pub near: Vec<NearCell>,
    pub values: Vec<f64>,
    /// For each cell, whether all of it is inside.
    pub is_inside: Vec<bool>,
}

/// The elements of a cell.
#[derive(Default)]
struct LoadedCell {
    index: usize,
    loader: ElementLoader,
    elements: Vec<CutElement>,
}

#[derive(Default)]
struct LevelSetScratch {
    measure: ImplicitMeasure,
    own: LoadedCell,
    beyond: LoadedCell,
    corners: Vec<Point>,
    /// Faces of the elements of `own`, each by the place of its element and its number there.
    faces: Vec<(usize, usize)>,
}

/// What is wanted of some faces.
#[derive(Clone, Copy)]
enum FacePart {
    /// A side's part of a wall. Its normal leaves the cell, or enters it.
    Wall { side: Side, leaves: bool },
    /// The surface of a level set that is flush with them, and the cell on its outer side.
    Surface(usize, Option<usize>),
}

fn domain_of(side: Side) -> Domain {
    if side == Side::Inside { Domain::Inside } else { Domain::Outside }
}

/// Lends the work one thread's memory.
fn with_scratch(
    at: &mut CutSite,
    work: impl FnOnce(&mut LevelSetScratch, &mut CutSite) -> Result<()>,
) -> Result<Summary> {
    let mut scratch = at.scratch.take();
    let outcome = work(&mut scratch, at);
    at.scratch.keep(scratch);
    outcome.map(|()| at.found)
}

/// Whether a mass is more than rounding.
fn is_something(mass: Result<f64>) -> Result<bool> {
    match mass {
        Err(error) if error.status() == Status::NoVolume => Ok(false),
        outcome => outcome.map(|mass| mass > 0.0),
    }
}

impl LoadedCell {
    /// The faces of its elements that lie in a wall with these corners.
    fn faces_in(
        &self,
        form: LevelSetCell,
        wall: usize,
        corners: &[Point],
    ) -> impl Iterator<Item = (usize, usize)> {
        self.elements.iter().enumerate().filter_map(move |(place, element)| {
            let (chart, [low, high]) = (&element.chart, bounds_of(corners.iter().copied()));
            let dimension = chart.figure.dimension;
            let face = match form {
                LevelSetCell::Coned => (self.loader.walls[place] == wall).then_some(dimension),
                LevelSetCell::Box => (0..dimension)
                    .find(|&axis| low[axis] == high[axis])
                    .map(|axis| axis + if low[axis] == chart.corners[0][axis] { 0 } else { dimension }),
                LevelSetCell::Simplex => {
                    let opposite = (0..=dimension).find(|&own| !corners.contains(&chart.corners[own].into()));
                    opposite.map(|corner| (corner + dimension) % (dimension + 1))
                }
            };
            Some((place, face?))
        })
    }
}

impl LevelSetShape {
    fn near(&self, cell: usize) -> Option<&NearCell> {
        self.near.binary_search_by_key(&cell, |own| own.cell).ok().map(|place| &self.near[place])
    }

    /// It gets no elements if no surface comes near it.
    fn load(
        &self,
        background: &Background,
        cell: usize,
        out: &mut LoadedCell,
        context: &Context,
    ) -> Result<()> {
        out.index = cell;
        out.elements.clear();
        let Some(near) = self.near(cell) else { return Ok(()) };
        out.loader.load(
            (background, &self.forms),
            cell,
            &self.values[near.span.clone()],
            &mut out.elements,
            context,
        )
    }

    /// Gives the measure the elements of a cell.
    fn load_measure(
        &self,
        background: &Background,
        cell: usize,
        scratch: &mut LevelSetScratch,
        context: &Context,
    ) -> Result<()> {
        self.load(background, cell, &mut scratch.own, context)?;
        std::mem::swap(&mut scratch.measure.elements, &mut scratch.own.elements);
        Ok(())
    }

    /// Makes the rules of a wall of the cell `own`.
    fn yield_on_wall(
        &self,
        scratch: &mut LevelSetScratch,
        wall: usize,
        part: FacePart,
        at: &mut CutSite,
        context: &mut Context,
    ) -> Result<()> {
        let LevelSetScratch { own, beyond, corners, faces, .. } = scratch;
        at.background.read_wall(wall, corners)?;
        faces.clear();
        own.faces_in(self.forms.form(own.index), wall, corners).try_for_each(|face| faces.try_push(face))?;
        // A bit for each level set that is negative just beyond the wall. It matters only for flush ones.
        let mut negative_beyond = 0;
        let is_flush = |&(element, face): &(usize, usize)| {
            own.elements[element].functions.iter().any(|own| own.is_flush(face))
        };
        if let Some(other) = at.background.beyond(own.index, wall).filter(|_| faces.iter().any(is_flush)) {
            self.load(at.background, other, beyond, context)?;
            negative_beyond = if self.is_inside[other] { u64::MAX } else { 0 };
            if let Some((element, face)) = beyond.faces_in(self.forms.form(other), wall, corners).next() {
                for (label, function) in beyond.elements[element].functions.iter().enumerate() {
                    negative_beyond |= u64::from(function.is_negative_on(face)?) << label;
                }
            }
        }
        self.yield_faces(scratch, part, negative_beyond, at, context)
    }

    /// Makes a rule for each plane among `faces`. Those of a box are cropped to `corners`.
    fn yield_faces(
        &self,
        LevelSetScratch { measure, own, corners, faces, .. }: &mut LevelSetScratch,
        part: FacePart,
        negative_beyond: u64,
        at: &mut CutSite,
        context: &mut Context,
    ) -> Result<()> {
        let normal = |&(element, face): &(usize, usize)| own.elements[element].normal(face);
        for plane in faces.chunk_by(|a, b| (normal(a) - normal(b)).amax() < COPLANAR) {
            let chart_of = |&(element, face): &(usize, usize)| {
                let chart = &own.elements[element].chart;
                chart.view(chart.figure.face(face))
            };
            let is_box = self.forms.form(own.index) == LevelSetCell::Box;
            let of_faces = || bounds_of(plane.iter().flat_map(|face| chart_of(face).bounds()));
            let bounds = if is_box { bounds_of(corners.iter().copied()) } else { of_faces() };
            let sign = if matches!(part, FacePart::Wall { leaves: false, .. }) { -1.0 } else { 1.0 };
            let view = WallView {
                point: chart_of(&plane[0]).corners[0],
                normal: (normal(&plane[0]) * sign).add_scalar(0.0),
                bounds,
            };
            measure.elements.clear();
            for &(element, face) in plane {
                let (element, mut label) = (&own.elements[element], 0);
                let flush = (0..self.count)
                    .fold(0, |bits, own| bits | u64::from(element.functions[own].is_flush(face)) << own);
                let (is_wanted, dropped) = match part {
                    FacePart::Wall { side: Side::Inside, .. } => (flush & !negative_beyond == 0, 0),
                    FacePart::Wall { .. } => (true, flush & negative_beyond),
                    FacePart::Surface(own, _) => {
                        ((flush & !negative_beyond).trailing_zeros() as usize == own, 0)
                    }
                };
                if is_wanted {
                    let mut shadow =
                        element.face(face, view.axes(), is_box.then_some(bounds), self.forms.noise)?;
                    shadow.functions.retain(|_| {
                        label += 1;
                        dropped >> (label - 1) & 1 == 0
                    });
                    measure.elements.try_push(shadow)?;
                }
            }
            let domain =
                if let FacePart::Wall { side, .. } = part { domain_of(side) } else { Domain::Inside };
            if !measure.elements.is_empty()
                && is_something(measure.load(domain, Some(view), at.maker.space(context)?, context))?
            {
                match part {
                    FacePart::Surface(label, beyond) => {
                        at.make_surface(measure, context.number(label), beyond, context)?
                    }
                    FacePart::Wall { .. } => at.make(measure, context)?,
                };
            }
        }
        Ok(())
    }

    /// The surface in the faces of a cell's elements: in its walls, and between its cones.
    fn yield_flush(
        &self,
        scratch: &mut LevelSetScratch,
        label: usize,
        at: &mut CutSite,
        context: &mut Context,
    ) -> Result<()> {
        let (background, cell) = (at.background, at.index);
        self.load(background, cell, &mut scratch.own, context)?;
        for wall in background.walls_of(cell) {
            self.yield_on_wall(
                scratch,
                wall,
                FacePart::Surface(label, background.beyond(cell, wall)),
                at,
                context,
            )?;
        }
        scratch.faces.clear();
        for (place, element) in
            scratch.own.elements.iter().enumerate().filter(|_| self.forms.form(cell) == LevelSetCell::Coned)
        {
            let mut flush = (0..self.forms.dimension).filter(|&face| element.functions[label].is_flush(face));
            flush.try_for_each(|face| scratch.faces.try_push((place, face)))?;
        }
        self.yield_faces(scratch, FacePart::Surface(label, Some(cell)), 0, at, context)
    }
}

impl CutShape for LevelSetShape {
    fn check(&self, _: Part, labels: &[i64], options: &Options) -> Result<()> {
        if !labels.is_empty() {
            fail!(BadArgument, "only the faces of a solid or a patch take labels");
        }
        options.require_no_source("rules on a level set")
    }

    fn fraction(
        &self,
        background: &Background,
        cell: usize,
        kept: &mut ShapeScratch,
        context: &mut Context,
    ) -> Result<f64> {
        let space = PolynomialSpace::in_variables(self.forms.dimension, 0, &Options::default())?;
        let mut scratch = kept.take::<LevelSetScratch>();
        self.load_measure(background, cell, &mut scratch, context)?;
        let volume: f64 = scratch.measure.elements.iter().map(|element| element.chart.volume()).sum();
        let mass = scratch.measure.load(Domain::Inside, None, space, context);
        kept.keep(scratch);
        Ok(if is_something(mass.clone())? { (mass? / volume).min(1.0) } else { 0.0 })
    }

    fn most_surface_rules(&self, cell: usize) -> usize {
        let (near, fans) = (self.near(cell), self.forms.offset(cell + 1) - self.forms.offset(cell));
        let of_wall = if self.forms.form(cell) == LevelSetCell::Coned { 4 * fans } else { 1 };
        self.count + near.map_or(0, |own| own.flush_walls * of_wall)
    }

    fn yield_piece(&self, side: Side, at: &mut CutSite, context: &mut Context) -> Result<Summary> {
        with_scratch(at, |scratch, at| {
            self.load_measure(at.background, at.index, scratch, context)?;
            if scratch.measure.load(domain_of(side), None, at.maker.space(context)?, context)? == 0.0 {
                return Err(negligible());
            }
            at.make(&mut scratch.measure, context).map(drop)
        })
    }

    fn yield_surface(&self, at: &mut CutSite, context: &mut Context) -> Result<Summary> {
        let is_flush = self.near(at.index).is_some_and(|own| own.flush_walls > 0);
        with_scratch(at, |scratch, at| {
            for label in 0..self.count {
                if label == 0 || is_flush {
                    self.load_measure(at.background, at.index, scratch, context)?;
                }
                if is_something(scratch.measure.load(
                    Domain::Surface(label),
                    None,
                    at.maker.space(context)?,
                    context,
                ))? {
                    at.make_surface(&mut scratch.measure, context.number(label), Some(at.index), context)?;
                }
                if is_flush {
                    self.yield_flush(scratch, label, at, context)?;
                }
            }
            Ok(())
        })
    }

    fn yield_wall(&self, side: Side, at: &mut CutSite, context: &mut Context) -> Result<Summary> {
        let (background, cells) = (at.background, at.background.cells_at(at.index));
        let sound = cells.into_iter().flatten().filter(|&cell| background.check_cell(cell).is_ok());
        if let Some(far) = sound.clone().find(|&cell| self.near(cell).is_none()) {
            let is_whole = self.is_inside[far] == (side == Side::Inside);
            return if is_whole { at.make_whole_wall(context) } else { Ok(at.found) };
        }
        // Beside a hanging node, the smaller cell knows the level set best.
        let size = |cell: &usize| extent(background.bounds_of_cell(*cell)).sum();
        let Some(cell) = sound.min_by(|a, b| size(a).total_cmp(&size(b))) else { return Ok(at.found) };
        with_scratch(at, |scratch, at| {
            self.load(background, cell, &mut scratch.own, context)?;
            self.yield_on_wall(
                scratch,
                at.index,
                FacePart::Wall { side, leaves: cells[0] == Some(cell) },
                at,
                context,
            )
        })
    }
}
