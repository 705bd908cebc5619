//! One cell of a mesh, in space or in the plane, validated as for a rule.

use crate::base::memory::Grow;
use crate::base::results::{Summary, Values};
use crate::geometry::primitives::vector::{Point, Vector, greater};
use crate::geometry::search::diameter::diameter;
use crate::measure::Loader;
use crate::{Context, Mesh, Report, Result, Status};

/// Up to so many points, comparing all pairs is quicker than a search.
const MOST_FOR_ALL_PAIRS: usize = 96;

/// Loads the cell at `index`, with its signs. One that is flat or pinched to nothing is negligible, and is not loaded.
pub fn load_cell(loader: &mut Loader, mesh: &Mesh, index: usize, context: &mut Context) -> Result<Summary> {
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
    loader: &mut Loader,
    mesh: &Mesh,
    index: usize,
    values: &mut Values,
    context: &mut Context,
) -> Result<Summary> {
    let first = values.orientations.len();
    values.orientations.try_resize(first + mesh.faces_of_cell(index)?.len(), 0)?;
    let summary = load_cell(loader, mesh, index, context)?;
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
