//! One cell of a mesh, in space or in the plane, validated as for a rule.

use nalgebra::Matrix3;

use super::curved::cell::{BezierCell, ElementCell};
use crate::base::memory::{Grow, OnDemand};
use crate::base::results::{Summary, Values};
use crate::geometry::primitives::vector::{Point, Vector, greater};
use crate::geometry::search::diameter::diameter;
use crate::measure::moments::Moments;
use crate::measure::{Loader, Measure};
use crate::space::PolynomialSpace;
use crate::space::frame::Frame;
use crate::{Context, Mesh, Report, Result, Status};

/// Up to so many points, comparing all pairs is quicker than a search.
const MOST_FOR_ALL_PAIRS: usize = 96;

#[derive(Clone, Copy, Default, PartialEq)]
enum CellForm {
    #[default]
    Flat,
    Elements,
    Bezier,
}

/// The last cell, with the scratch memory to load the next. Its methods are those of [`Loader`].
#[derive(Default)]
pub struct CellLoader {
    flat: Loader,
    elements: OnDemand<ElementCell>,
    bezier: OnDemand<BezierCell>,
    form: CellForm,
}

impl CellLoader {
    pub fn measure(&mut self) -> Result<&mut dyn Measure> {
        match self.form {
            CellForm::Flat => self.flat.measure(),
            CellForm::Elements => Ok(&mut self.elements.get()?.region),
            CellForm::Bezier => Ok(&mut self.bezier.get()?.region),
        }
    }

    pub fn face_signs(&mut self) -> Result<&[i8]> {
        match self.form {
            CellForm::Flat => self.flat.face_signs(),
            CellForm::Elements => Ok(&self.elements.get()?.signs),
            CellForm::Bezier => Ok(&self.bezier.get()?.signs),
        }
    }

    pub fn vertices(&mut self) -> Result<&[Point]> {
        match self.form {
            CellForm::Flat => self.flat.vertices(),
            CellForm::Elements => Ok(&self.elements.get()?.region.outline),
            CellForm::Bezier => Ok(&self.bezier.get()?.region.outline),
        }
    }

    pub fn inertia(&mut self, context: &mut Context) -> Result<(Point, Matrix3<f64>)> {
        match self.form {
            CellForm::Flat => self.flat.inertia(),
            CellForm::Elements => self.elements.get()?.region.inertia(context),
            CellForm::Bezier => self.bezier.get()?.region.inertia(context),
        }
    }

    pub fn integrate(
        &mut self,
        space: PolynomialSpace,
        frame: &Frame,
        moments: &mut Moments,
        context: &mut Context,
    ) -> Result<()> {
        match self.form {
            CellForm::Flat => self.flat.body()?.integrate(space, frame, moments, context),
            _ => self.measure()?.integrate(space, frame, moments, context),
        }
    }
}

/// Loads the cell at `index`, with its signs. One that is flat or pinched to nothing is negligible, and is not loaded.
pub fn load_cell(
    loader: &mut CellLoader,
    mesh: &Mesh,
    index: usize,
    context: &mut Context,
) -> Result<Summary> {
    load_curved(loader, mesh, index, context)?
        .map_or_else(|| load_polytope(&mut loader.flat, mesh, index, context), Ok)
}

/// As [`load_cell`], but a cell that has no curves is left to [`load_polytope`].
pub fn load_curved(
    loader: &mut CellLoader,
    mesh: &Mesh,
    index: usize,
    context: &mut Context,
) -> Result<Option<Summary>> {
    let (form, outcome) = if mesh.curved.has_curves() {
        (CellForm::Bezier, loader.bezier.get()?.load(mesh, index, context))
    } else if mesh.curved.has_elements() {
        (CellForm::Elements, loader.elements.get()?.load(mesh, index, context))
    } else {
        (CellForm::Flat, Ok(None))
    };
    loader.form = if outcome == Ok(None) { CellForm::Flat } else { form };
    match outcome {
        Err(error) if error.status() == Status::NoVolume => Ok(Some(Summary::NEGLIGIBLE)),
        outcome => Ok(outcome?.map(|volume| Summary { volume, ..Summary::default() })),
    }
}

/// As [`load_cell`], for a cell that has no curves.
pub fn load_polytope(
    loader: &mut Loader,
    mesh: &Mesh,
    index: usize,
    context: &mut Context,
) -> Result<Summary> {
    let (faces, mut report) = (mesh.cell_at(index)?, Report::default());
    match loader.load_cell(&faces, mesh.dimension(), &mut report, context) {
        Err(error) if error.status() == Status::NoVolume && !is_one_polygon(mesh, index) => {
            Ok(Summary::NEGLIGIBLE)
        }
        outcome => outcome.map(|()| Summary::from(&report)),
    }
}

/// Such a cell is not flat: the faces of a solid were mistaken for cells.
fn is_one_polygon(mesh: &Mesh, index: usize) -> bool {
    let Ok([only]) = mesh.faces_of_cell(index) else { return false };
    mesh.faces.face(only.unsigned_abs()).is_ok_and(|corners| corners.iter().any(|&at| at != corners[0]))
}

/// As [`load_cell`], and appends its signs to the orientations. They are zeros if it fails, or is negligible.
pub fn load_for_review(
    loader: &mut CellLoader,
    mesh: &Mesh,
    index: usize,
    values: &mut Values,
    context: &mut Context,
) -> Result<Summary> {
    let curved = load_curved(loader, mesh, index, context);
    finish_for_review(loader, mesh, index, curved, values, context)
}

/// The same, after [`load_curved`] has given `curved`.
pub fn finish_for_review(
    loader: &mut CellLoader,
    mesh: &Mesh,
    index: usize,
    curved: Result<Option<Summary>>,
    values: &mut Values,
    context: &mut Context,
) -> Result<Summary> {
    let first = values.orientations.len();
    values.orientations.try_resize(first + mesh.faces_of_cell(index)?.len(), 0)?;
    let summary = curved?.map_or_else(|| load_polytope(&mut loader.flat, mesh, index, context), Ok)?;
    if !summary.is_negligible {
        values.orientations[first..].copy_from_slice(loader.face_signs()?);
    }
    Ok(summary)
}

/// The largest distance between two of the points.
pub fn diameter_of(points: &[Point], context: &mut Context) -> Result<f64> {
    if points.len() > MOST_FOR_ALL_PAIRS {
        return diameter(points, context);
    }
    let farthest_after = |(place, &point): (usize, &Point)| {
        let squares = points[place + 1..]
            .iter()
            .map(|&other| (Vector::from(other) - Vector::from(point)).norm_squared());
        squares.fold(0.0, greater)
    };
    Ok(points.iter().enumerate().map(farthest_after).fold(0.0, greater).sqrt())
}
