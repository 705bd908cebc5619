//! The arrays that make a mesh curved.

use crate::base::memory::{Grow, append};
use crate::geometry::primitives::vector::Point;
use crate::{Points, Result};

/// What a curved mesh has beside its faces and cells, which then list only corners. A flat mesh has them all empty.
///
/// [`mesh_from_cells_of_order`](crate::mesh_from_cells_of_order) and [`mesh_with_curves`](crate::mesh_with_curves) make
/// them. Indices and offsets start at the mesh's index base.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CurvedArrays<'a> {
    /// Isoparametric element `e` has the vertices `element_nodes[element_offsets[e]..element_offsets[e + 1]]`.
    pub element_offsets: &'a [i64],
    /// In VTK's order.
    pub element_nodes: &'a [i64],
    /// The order of each element.
    pub element_orders: &'a [i64],
    /// Cell `c` is the union of the elements `cell_elements[c]..cell_elements[c + 1]`. A cell with none is flat.
    pub cell_elements: &'a [i64],
    /// For each face, an element that has it for a side. A flat face may have the number under the index base.
    pub face_elements: &'a [i64],
    /// In the plane, face `f` is the curve with the rows `face_curve_offsets[f]..face_curve_offsets[f + 1]` of the next
    /// array, or is straight if there are none.
    pub face_curve_offsets: &'a [i64],
    /// The x, y and weight of each control point, from the face's first vertex to its second.
    pub face_curve_points: Points<'a>,
}

impl Default for CurvedArrays<'_> {
    fn default() -> Self {
        Self::of([&[]; 6], Points::row_major(&[]))
    }
}

impl<'a> CurvedArrays<'a> {
    /// The arrays of indices, in the order of the fields, and the points.
    pub(crate) fn of(indices: [&'a [i64]; 6], face_curve_points: Points<'a>) -> Self {
        let [
            element_offsets,
            element_nodes,
            element_orders,
            cell_elements,
            face_elements,
            face_curve_offsets,
        ] = indices;
        Self {
            element_offsets,
            element_nodes,
            element_orders,
            cell_elements,
            face_elements,
            face_curve_offsets,
            face_curve_points,
        }
    }

    pub(crate) fn indices(&self) -> [&'a [i64]; 6] {
        let Self { element_offsets, element_nodes, element_orders, cell_elements, face_elements, .. } = *self;
        [
            element_offsets,
            element_nodes,
            element_orders,
            cell_elements,
            face_elements,
            self.face_curve_offsets,
        ]
    }

    pub(crate) fn has_elements(&self) -> bool {
        self.indices()[..5].iter().any(|array| !array.is_empty())
    }

    pub(crate) fn has_curves(&self) -> bool {
        !self.face_curve_offsets.is_empty() || !self.face_curve_points.is_empty()
    }
}

/// The same arrays, owned. They start at 0 until they are shifted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OwnedCurvedArrays {
    pub element_offsets: Vec<i64>,
    pub element_nodes: Vec<i64>,
    pub element_orders: Vec<i64>,
    pub cell_elements: Vec<i64>,
    pub face_elements: Vec<i64>,
    pub face_curve_offsets: Vec<i64>,
    pub face_curve_points: Vec<Point>,
}

impl OwnedCurvedArrays {
    pub fn view(&self) -> CurvedArrays<'_> {
        let Self { element_offsets, element_nodes, element_orders, cell_elements, face_elements, .. } = self;
        let indices = [
            element_offsets,
            element_nodes,
            element_orders,
            cell_elements,
            face_elements,
            &self.face_curve_offsets,
        ];
        CurvedArrays::of(indices.map(Vec::as_slice), (&self.face_curve_points).into())
    }

    pub fn shift(&mut self, shift: i64) {
        let Self { element_offsets, element_nodes, cell_elements, face_elements, face_curve_offsets, .. } =
            self;
        let arrays = [element_offsets, element_nodes, cell_elements, face_elements, face_curve_offsets];
        arrays.into_iter().flatten().for_each(|number| *number = number.wrapping_add(shift));
    }

    pub fn add_element(&mut self, order: i64, nodes: &[i64]) -> Result<()> {
        self.element_offsets.try_resize(self.element_offsets.len().max(1), 0)?;
        append(&mut self.element_nodes, nodes)?;
        self.element_offsets.try_push(self.element_nodes.len() as i64)?;
        self.element_orders.try_push(order)
    }
}
