//! VTK's types of cells. The numbers are those of its `vtkCellType.h`.

use crate::Result;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::files::cells::list::{FileCells, ListedForm};
use crate::geometry::curved::MAX_ORDER;
use crate::geometry::curved::layout::{Layout, Topology};
use crate::geometry::primitives::vector::Vector;
use crate::mesh::shapes::CellShape;

pub const EMPTY_CELL: i64 = 0;
pub const VERTEX: i64 = 1;
pub const POLY_VERTEX: i64 = 2;
pub const POLYGON: i64 = 7;
pub const POLYHEDRON: i64 = 42;

/// The parts of polygon data, in the order in which its cells are numbered: their names in XML and in the legacy
/// format, and the type of their cells.
pub const POLY_PARTS: [(&str, &str, i64); 4] = [
    ("Verts", "VERTICES", POLY_VERTEX),
    ("Lines", "LINES", 4),
    ("Polys", "POLYGONS", POLYGON),
    ("Strips", "TRIANGLE_STRIPS", 6),
];

/// Makes a cell of type `code` of the points that were pushed since the last one. `degrees` are those along its axes,
/// if the file states them.
pub fn end_cell(file: &mut FileCells, code: i64, degrees: Option<&[f64]>) -> Result<()> {
    use Topology::*;
    let (cell, start) = (file.forms.len(), file.lists.offsets[file.forms.len()] as usize);
    let count = file.lists.items.len() - start;
    let linear = |shape: CellShape| (ListedForm::Standard(shape), shape.vertex_count());
    let quadratic = |topology, count| (ListedForm::Element(topology, 2), count);
    // The form, and the number of points that the type has.
    let (form, needed) = match code {
        EMPTY_CELL | POLY_VERTEX => (ListedForm::Skipped, count),
        // A solid whose type is damaged must not be skipped as a smaller cell. One with too few points is only flat.
        VERTEX => (ListedForm::Skipped, count.min(1)),
        3 => (ListedForm::Line, count.min(2)),
        5 => (ListedForm::Polygon, count.min(3)),
        8 | 9 => (ListedForm::Polygon, count.min(4)),
        4 | 21 | 35 | 68 | 75 => (ListedForm::Line, count),
        6 => (ListedForm::Strip, count),
        POLYGON => (ListedForm::Polygon, count),
        10 => linear(CellShape::Tetrahedron),
        11 => linear(CellShape::Voxel),
        12 => linear(CellShape::Hexahedron),
        13 => linear(CellShape::Wedge),
        14 => linear(CellShape::Pyramid),
        15 => linear(CellShape::PentagonalPrism),
        16 => linear(CellShape::HexagonalPrism),
        22 => quadratic(Triangle, 6),
        23 => quadratic(Quadrilateral, 8),
        24 => quadratic(Tetrahedron, 10),
        25 => quadratic(Hexahedron, 20),
        26 => quadratic(Wedge, 15),
        27 => quadratic(Pyramid, 13),
        28 => quadratic(Quadrilateral, 9),
        29 => quadratic(Hexahedron, 27),
        30 => quadratic(Quadrilateral, 6),
        31 => quadratic(Wedge, 12),
        32 => quadratic(Wedge, 18),
        33 => quadratic(Hexahedron, 24),
        34 => quadratic(Triangle, 7),
        36 => (ListedForm::Corners, count),
        37 => {
            fail!(BadFile, "cell {cell} is a pyramid of 19 nodes (type 37), which is not read; use type 27")
        }
        41 => (ListedForm::ConvexPointSet, count),
        69..=74 | 76..=81 => {
            let topology =
                [Triangle, Quadrilateral, Tetrahedron, Hexahedron, Wedge, Pyramid][(code as usize - 69) % 7];
            let is_bezier = code >= 76;
            match order_of(topology, count, degrees).filter(|&order| order == 1 || !is_bezier) {
                Some(order) => (ListedForm::of_order(topology, order), count),
                None if topology.dimension() == 2 => {
                    file.lists.items.truncate(start + topology.vertex_count());
                    (ListedForm::Corners, count)
                }
                None => fail!(
                    BadFile,
                    "cell {cell} has the type {code} and {count} nodes; of the cells of any order, only Lagrange's are \
                     read, with one order up to {MAX_ORDER} along all axes"
                ),
            }
        }
        _ => fail!(BadFile, "cell {cell} has the unknown type {code}"),
    };
    if count != needed {
        fail!(BadFile, "cell {cell} has {count} points; a cell of type {code} has {needed}");
    }
    let items = &mut file.lists.items;
    match (code, form) {
        // A pixel counts its corners along x, and then along y.
        (8, _) if count == 4 => items.swap(start + 2, start + 3),
        (21 | 35 | 68 | 75, _) => items.truncate(start + 2),
        (36, _) => items.truncate(start + count / 2),
        // In the plane, a node within a cell does not change its shape.
        (34, _) => items.truncate(start + 6),
        (30 | 31 | 33, _) => complete(file, start, code)?,
        (72, ListedForm::Element(_, order)) => sort_upright_edges(file, start, order.into()),
        _ => {}
    }
    file.end_cell(form)
}

fn order_of(topology: Topology, count: usize, degrees: Option<&[f64]>) -> Option<usize> {
    let most = if topology == Topology::Pyramid { 1 } else { MAX_ORDER as usize };
    let order = (1..=most).find(|&order| Layout::complete(topology, order).count == count)?;
    let is_product = topology.simplex_axes() < topology.dimension() && order > 1;
    let stated = degrees.filter(|_| is_product).map_or(&[][..], |degrees| &degrees[..topology.dimension()]);
    stated.iter().all(|&degree| degree == order as f64).then_some(order)
}

/// Adds the nodes that a cell lacks which is quadratic along only some axes. They go where its own map has them.
fn complete(file: &mut FileCells, start: usize, code: i64) -> Result<()> {
    // Each is half the sum of the first nodes, less a quarter of that of the second.
    let missing: &[[&[usize]; 2]] = match code {
        30 => &[[&[1, 2], &[]], [&[3, 0], &[]]],
        31 => &[[&[0, 3], &[]], [&[1, 4], &[]], [&[2, 5], &[]]],
        _ => &[
            [&[8, 9, 10, 11], &[0, 1, 2, 3]],
            [&[12, 13, 14, 15], &[4, 5, 6, 7]],
            [&[20, 21, 22, 23], &[16, 17, 18, 19]],
        ],
    };
    for [halves, quarters] in missing {
        let sum = |nodes: &[usize]| nodes.iter().map(|node| node_at(file, start + node)).sum::<Vector>();
        let point = sum(halves) / 2.0 - sum(quarters) / 4.0;
        if !point.iter().all(|x| x.is_finite()) {
            fail!(TooLarge, "the coordinates of cell {} overflow", file.forms.len());
        }
        file.lists.items.try_push(file.points.len() as i64)?;
        file.points.try_push(point.into())?;
    }
    if code == 30 {
        file.lists.items.swap(start + 5, start + 6);
    }
    Ok(())
}

/// VTK 9 swapped the last two edges of a Lagrange hexahedron. Other programs write either order under any version
/// number, so the places of the nodes decide.
fn sort_upright_edges(file: &mut FileCells, start: usize, order: usize) {
    let (length, first) = (order - 1, start + 8 + 10 * (order - 1));
    let sum = |from: usize| (from..from + length).map(|node| node_at(file, node)).sum::<Vector>();
    let middle = |corner: usize| node_at(file, start + corner) + node_at(file, start + corner + 4);
    if (sum(first) - sum(first + length)).dot(&(middle(2) - middle(3))) < 0.0 {
        file.lists.items[first..first + 2 * length].rotate_left(length);
    }
}

fn node_at(file: &FileCells, place: usize) -> Vector {
    file.points[file.lists.items[place] as usize].into()
}
