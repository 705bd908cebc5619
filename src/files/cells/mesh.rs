//! The cells of the highest dimension make the mesh. Those of one dimension less label its faces.

use super::hull::{MOST_HULL_POINTS, hull_faces};
use super::labels::label_faces;
use super::list::{FileCells, ListedForm, take_counted};
use super::straight::{ROUNDING, first_curved};
use super::welding::weld;
use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::mesh::builder::MeshBuilder;
use crate::mesh::forms::lie_in_plane;
use crate::mesh::lists::Lists;
use crate::mesh::owned::FileLabels;
use crate::mesh::shapes::CellShape;
use crate::{Context, OwnedMesh, Result};

pub fn mesh_of_cells(mut file: FileCells, context: &mut Context) -> Result<OwnedMesh> {
    let dimension = settle_dimension(&mut file)?;
    let is_curved = first_curved(&file, dimension, context)?.is_some();
    let (mut builder, mut cell_numbers) = (MeshBuilder::default(), Vec::new());
    for cell in file.of_dimension(dimension) {
        context.poll_at(cell)?;
        add_cell(&file, cell, is_curved, &mut builder, context)?;
        cell_numbers.try_resize(builder.cells.len(), cell as i64)?;
    }
    if cell_numbers.is_empty() {
        fail!(BadFile, "the mesh has no cells: its strips have no triangles");
    }
    let (mut patches, mut patch_labels) = (Lists::default(), Vec::new());
    for cell in file.of_dimension(dimension - 1).filter(|&cell| file.label(cell) != 0) {
        file.visit_parts(cell, |part| patches.push(part))?;
        patch_labels.try_resize(patches.len(), file.label(cell))?;
    }
    let cell_labels = collect(cell_numbers.iter().map(|&cell| file.label(cell as usize)))?;
    drop((file.lists, file.forms, file.labels));

    weld(&file.points, &file.piece_starts, &mut builder, &mut patches, context)?;
    let mut mesh = builder.finish(file.points, dimension, context)?.with_cell_numbers(cell_numbers);
    let face_labels = label_faces(&mesh, &patches, &patch_labels, context)?;
    let mut named =
        |each, dimension: usize| FileLabels { each, names: std::mem::take(&mut file.names[dimension]) };
    mesh.labels = [named(cell_labels, dimension), named(face_labels, dimension - 1)];
    Ok(mesh)
}

/// 3 if there are solids. Otherwise the surfaces must lie in z = 0, to within rounding, and all points are put there.
fn settle_dimension(file: &mut FileCells) -> Result<usize> {
    if let Some(cell) = file.of_dimension(3).next() {
        if lie_in_plane(&file.points) {
            fail!(BadFile, "cell {cell} is a solid, but its points lie in a plane: all have z = 0");
        }
        return Ok(3);
    }
    let used =
        || file.of_dimension(2).flat_map(|cell| file.lists.get(cell)).map(|&at| file.points[at as usize]);
    let noise = ROUNDING * used().map(|[x, y, _]| x.abs().max(y.abs())).fold(0.0, f64::max);
    match (file.forms.len(), used().map(|point| point[2]).max_by(|a, b| a.abs().total_cmp(&b.abs()))) {
        (0, _) => fail!(BadFile, "the mesh has no cells"),
        (count, None) => fail!(
            BadFile,
            "none of the {count} cells is a solid or a polygon: all are points, lines, or hidden"
        ),
        (count, Some(z)) if z.abs() > noise => fail!(
            BadFile,
            "none of the {count} cells is a solid, and the polygons leave the plane z = 0, as far as z = {z:?}; \
             read_solid takes them as the faces of one solid"
        ),
        _ => file.points.iter_mut().for_each(|point| point[2] = 0.0),
    }
    Ok(2)
}

fn add_cell(
    file: &FileCells,
    cell: usize,
    is_curved: bool,
    builder: &mut MeshBuilder,
    context: &mut Context,
) -> Result<()> {
    let mut list = file.lists.get(cell);
    let form = match file.forms[cell] {
        ListedForm::Element(topology, _) if !is_curved => ListedForm::of_order(topology, 1),
        form => form,
    };
    match form {
        ListedForm::Element(topology, order) => builder.add_element(topology.dimension(), order.into(), list),
        // Beside curved cells, a face must be the same surface from both sides.
        ListedForm::Standard(shape)
            if is_curved && CellShape::with_vertex_count(list.len()) == Some(shape) =>
        {
            builder.add_element(3, 1, list)
        }
        ListedForm::Standard(shape) => builder.add_cell(shape, file.corners(cell)),
        ListedForm::Polyhedron => {
            while let Some(face) = take_counted(&mut list) {
                builder.faces.push(face)?;
            }
            builder.end_cell()
        }
        ListedForm::ConvexPointSet => {
            let count = list.len();
            if count > MOST_HULL_POINTS {
                fail!(
                    TooLarge,
                    "cell {cell} is a convex point set of {count} points; the limit is {MOST_HULL_POINTS}"
                );
            }
            context.poll()?;
            let faces = hull_faces(&file.points, list);
            if faces.is_empty() {
                fail!(BadFile, "cell {cell} is a convex point set, but its points lie in a plane");
            }
            faces.iter().try_for_each(|face| builder.faces.push(face))?;
            builder.end_cell()
        }
        ListedForm::Corners => {
            fail!(
                BadFile,
                "cell {cell} is a curved polygon of a kind that is not read; use complete Lagrange cells"
            )
        }
        _ => file.visit_parts(cell, |polygon| builder.add_polygon(polygon)),
    }
}
