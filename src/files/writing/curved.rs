//! Isoparametric elements as VTK's cells, and values on the vertices that a curved mesh gains when it is written.

use super::field::Field;
use crate::base::memory::{Grow, collect};
use crate::geometry::curved::element::MappedElement;
use crate::geometry::curved::layout::{Layout, Topology};
use crate::geometry::primitives::vector::Vector;
use crate::mesh::curved::outline::AddedVertex;
use crate::mesh::forms::check_vertices;
use crate::{Mesh, Result};

pub const LAGRANGE_HEXAHEDRON: i64 = 72;

/// VTK's type for a layout. It has no serendipity forms beyond order 2, and no pyramid of 14 nodes.
fn code_of(layout: Layout) -> Option<i64> {
    let [linear, serendipity, quadratic, lagrange] = match layout.topology {
        Topology::Triangle => [5, 22, 22, 69],
        Topology::Quadrilateral => [9, 23, 28, 70],
        Topology::Tetrahedron => [10, 24, 24, 71],
        Topology::Pyramid => [14, 27, 0, 0],
        Topology::Wedge => [13, 26, 32, 73],
        Topology::Hexahedron => [12, 25, 29, LAGRANGE_HEXAHEDRON],
    };
    let code = match (layout.order, layout == Layout::complete(layout.topology, layout.order)) {
        (1, _) => linear,
        (2, false) => serendipity,
        (2, true) => quadratic,
        (_, is_complete) => lagrange * i64::from(is_complete),
    };
    (code != 0).then_some(code)
}

/// Appends the indices of the nodes of the element at `index`, and returns its type. One that VTK has no type for becomes
/// the complete element of the same shape, with `added` vertices.
pub fn add_element(
    mesh: &Mesh,
    index: usize,
    nodes: &mut Vec<i64>,
    added: &mut Vec<AddedVertex>,
) -> Result<i64> {
    let ((order, numbers), base) = (mesh.nodes_of_element(index)?, mesh.faces.base());
    let layout = Layout::new(mesh.dimension(), order as u32, numbers.len())?;
    check_vertices("its element", numbers, mesh.faces.vertices.len(), base)?;
    if let Some(code) = code_of(layout) {
        return numbers.iter().try_for_each(|node| nodes.try_push(node - base)).map(|()| code);
    }
    let (mut element, is_pyramid) = (MappedElement::default(), layout.topology == Topology::Pyramid);
    mesh.load_element(index, &mut element)?;
    let whole =
        Layout::complete(if is_pyramid { Topology::Hexahedron } else { layout.topology }, layout.order);
    let given = layout.places()?;
    for place in whole.places()? {
        let is_apex = is_pyramid && usize::from(place[2]) == layout.order;
        if let Some(node) = given.iter().position(|&own| own == place).or(is_apex.then_some(4)) {
            nodes.try_push(numbers[node] - base)?;
            continue;
        }
        let (at, corners) =
            (Vector::from(place.map(f64::from)) / layout.order as f64, whole.topology.corners().len());
        let shares = std::array::from_fn(|corner| {
            let share =
                if corner < corners { whole.topology.shares(corner as u8, at).iter().product() } else { 0.0 };
            ((element.vertices[corner.min(corners - 1)] - base) as usize, share)
        });
        nodes.try_push((mesh.faces.vertices.len() + added.len()) as i64)?;
        added.try_push(AddedVertex { point: (element.anchor + element.image(at).offset).into(), shares })?;
    }
    Ok(code_of(whole).unwrap_or_default())
}

/// For each of `fields`, its rows, and then those of the `added` vertices.
pub fn interpolated(fields: &[Field], added: &[AddedVertex]) -> Result<Vec<Vec<f64>>> {
    let extend = |field: &Field| {
        let (mut values, width) = (collect(field.rows())?, field.components);
        for (vertex, component) in added.iter().flat_map(|vertex| (0..width).map(move |own| (vertex, own))) {
            let shares = vertex.shares.iter().filter(|(_, share)| *share != 0.0);
            values.try_push(shares.map(|(from, share)| share * values[from * width + component]).sum())?;
        }
        Ok(values)
    };
    fields.iter().map(extend).collect()
}

/// For each of `fields`, the row of each of `cells`.
pub fn repeated(fields: &[Field], cells: &[usize]) -> Result<Vec<Vec<f64>>> {
    let repeat = |field: &Field| {
        let (values, width) = (collect(field.rows())?, field.components);
        collect((0..cells.len() * width).map(|at| values[cells[at / width] * width + at % width]))
    };
    fields.iter().map(repeat).collect()
}

/// The same fields with other values.
pub fn refilled<'a>(fields: &[Field<'a>], values: &'a [Vec<f64>]) -> Result<Vec<Field<'a>>> {
    let each = fields.iter().zip(values);
    collect(each.map(|(field, values)| Field::new(field.name, values).with_components(field.components)))
}
