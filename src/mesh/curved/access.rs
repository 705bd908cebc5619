//! Checked access to the elements and the curves of a mesh.

use std::ops::Range;

use super::arrays::{CurvedArrays, OwnedCurvedArrays};
use super::sides::side_with;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::curved::MAX_ORDER;
use crate::geometry::curved::bezier::Bezier;
use crate::geometry::curved::element::MappedElement;
use crate::geometry::curved::layout::Layout;
use crate::geometry::primitives::vector::{Point, Vector};
use crate::measure::curved::Span;
use crate::mesh::lists::Lists;
use crate::{Mesh, Result};

/// Weights beyond this, or under its reciprocal, would overflow.
const LARGEST_WEIGHT: f64 = 1e50;

impl OwnedCurvedArrays {
    /// Those of a mesh whose cell `c` unites the cells `members.get(c)` of `mesh`, and which has these of its `faces`.
    pub fn select(mesh: &Mesh, members: &Lists, faces: impl Iterator<Item = usize> + Clone) -> Result<Self> {
        let (mut own, mut known) = (Self::default(), Vec::new());
        if mesh.curved.has_curves() {
            own.face_curve_offsets.try_push(0)?;
            for face in faces.clone() {
                let rows = mesh.rows_of_curve(face)?;
                rows.map(|row| mesh.curved.face_curve_points.get(row))
                    .try_for_each(|row| own.face_curve_points.try_push(row))?;
                own.face_curve_offsets.try_push(own.face_curve_points.len() as i64)?;
            }
        }
        if !mesh.curved.has_elements() {
            return Ok(own);
        }
        let copy = |own: &mut Self, element: usize| {
            let (order, nodes) = mesh.nodes_of_element(element)?;
            let (first, place) = (own.element_nodes.len(), own.element_orders.len() as i64);
            own.add_element(order, nodes)?;
            own.element_nodes[first..]
                .iter_mut()
                .for_each(|node| *node = node.wrapping_sub(mesh.faces.base()));
            Result::Ok(place)
        };
        own.cell_elements.try_push(0)?;
        for cell in 0..members.len() {
            let is_polytope =
                |member: &i64| mesh.elements_of_cell(*member as usize).is_ok_and(|own| own.is_empty());
            if members.get(cell).iter().any(is_polytope) && !members.get(cell).iter().all(is_polytope) {
                let part = cell as i64 + mesh.faces.base();
                fail!(
                    BadArgument,
                    "part {part} has both isoparametric cells and other polytopes; they cannot be united"
                );
            }
            for &member in members.get(cell) {
                mesh.elements_of_cell(member as usize)?
                    .try_for_each(|element| known.try_push((element, copy(&mut own, element)?)))?;
            }
            own.cell_elements.try_push(own.element_orders.len() as i64)?;
        }
        // A face's element may be that of a cell which is left out. It then follows those of the last cell.
        known.sort_unstable();
        for face in faces {
            let place = match mesh.element_of_face(face)? {
                None => -1,
                Some(element) => match known.binary_search_by_key(&element, |&(element, _)| element) {
                    Ok(found) => known[found].1,
                    Err(_) => copy(&mut own, element)?,
                },
            };
            own.face_elements.try_push(place)?;
        }
        Ok(own)
    }
}

impl<'a> Mesh<'a> {
    /// Whether it has isoparametric elements or Bézier sides.
    pub fn is_curved(&self) -> bool {
        self.curved.has_elements() || self.curved.has_curves()
    }

    /// Refuses a curved mesh for `what`, such as "cutting".
    pub(crate) fn require_flat(&self, what: &str) -> Result<()> {
        if self.is_curved() {
            fail!(
                BadArgument,
                "{what} cannot follow the curves of this mesh; it needs a mesh with no order and no curves"
            );
        }
        Ok(())
    }

    /// The span of list `index` among `length` items.
    fn span_in(&self, name: &str, offsets: &[i64], index: usize, length: usize) -> Result<Range<usize>> {
        let place = |offset: i64| offset.wrapping_sub(self.faces.base()) as usize;
        match offsets.get(index..) {
            Some(&[start, end, ..]) if place(start) <= place(end) && place(end) <= length => {
                Ok(place(start)..place(end))
            }
            _ => fail!(BadIndex, "{name} is too short, decreases, or goes beyond its {length} items"),
        }
    }

    pub(crate) fn elements_of_cell(&self, index: usize) -> Result<Range<usize>> {
        if !self.curved.has_elements() {
            return Ok(0..0);
        }
        self.span_in("cell_elements", self.curved.cell_elements, index, self.curved.element_orders.len())
    }

    fn element_of_face(&self, index: usize) -> Result<Option<usize>> {
        let count = self.curved.element_orders.len() as i64;
        match self.curved.face_elements.get(index).map(|element| element.saturating_sub(self.faces.base())) {
            Some(element) if element < count => Ok(usize::try_from(element).ok()),
            _ => fail!(BadIndex, "face_elements is too short, or goes beyond the {count} elements"),
        }
    }

    /// The order and the nodes of an element that there is.
    pub(crate) fn nodes_of_element(&self, index: usize) -> Result<(i64, &'a [i64])> {
        let CurvedArrays { element_offsets, element_nodes, element_orders, .. } = self.curved;
        let span = self.span_in("element_offsets", element_offsets, index, element_nodes.len())?;
        Ok((element_orders[index], &element_nodes[span]))
    }

    pub(crate) fn load_element(&self, index: usize, element: &mut MappedElement) -> Result<()> {
        let ((order, nodes), points, base) =
            (self.nodes_of_element(index)?, self.faces.vertices, self.faces.base());
        let layout = Layout::new(self.dimension(), order.clamp(0, u32::MAX.into()) as u32, nodes.len())?;
        element.load(layout, nodes, |vertex| match vertex.wrapping_sub(base) as usize {
            index if index >= points.len() => {
                fail!(
                    BadIndex,
                    "it has the node {vertex}, but the {} vertices are numbered from {base}",
                    points.len()
                )
            }
            index => match points.get(index) {
                point if !point.iter().all(|x| x.is_finite()) => {
                    fail!(NotFinite, "vertex {vertex} is not finite: {point:?}")
                }
                [.., z] if z != 0.0 && self.dimension() == 2 => {
                    fail!(BadArgument, "vertex {vertex} has z = {z:e}; a mesh in the plane has z = 0")
                }
                point => Ok(point),
            },
        })
    }

    fn rows_of_curve(&self, index: usize) -> Result<Range<usize>> {
        if self.dimension() != 2 || self.curved.has_elements() {
            fail!(BadArgument, "only a mesh of polygons in the plane, with no order, can have curves");
        }
        let CurvedArrays { face_curve_offsets, face_curve_points, .. } = self.curved;
        self.span_in("face_curve_offsets", face_curve_offsets, index, face_curve_points.len())
    }

    /// The face at `index` of a mesh with curves, straight or not.
    pub(crate) fn curve_of_face(&self, index: usize) -> Result<Bezier> {
        let (number, rows) = (self.faces.face_number(index), self.rows_of_curve(index)?);
        let ends = self.faces.segment(number)?;
        if rows.is_empty() {
            return Ok(Bezier::segment(ends));
        }
        let curve = checked_curve(rows.map(|row| self.curved.face_curve_points.get(row)))
            .map_err(|error| error.about(format_args!("the curve of face {number}")))?;
        if curve.ends() != ends.map(|end| Vector::from(end).xy()) {
            fail!(
                BadArgument,
                "the curve of face {number} does not end at its vertices: move the curves with them"
            );
        }
        Ok(curve)
    }

    /// The shape of the face at `index`, unless it is flat. If that is a side, `element` gets its element.
    pub(crate) fn span_of_face(&self, index: usize, element: &mut MappedElement) -> Result<Option<Span>> {
        if self.curved.has_curves() {
            return self.curve_of_face(index).map(|curve| (curve.degree > 1).then_some(Span::Curve(curve)));
        }
        let side = if self.curved.has_elements() { self.side_of_face(index, element)? } else { None };
        Ok(side.filter(|&(side, _)| !element.has_flat_side(side)).map(|(side, turn)| Span::Side(side, turn)))
    }

    /// Loads the element of the face at `index`, if it has one, and tells which side it is, and how it turns.
    pub(crate) fn side_of_face(
        &self,
        index: usize,
        element: &mut MappedElement,
    ) -> Result<Option<(usize, i8)>> {
        let Some(own) = self.element_of_face(index)? else { return Ok(None) };
        let number = self.faces.face_number(index);
        self.load_element(own, element)?;
        match side_with(element, self.faces.face(number)?) {
            None => fail!(BadIndex, "face {number} is no side of the element that face_elements gives it"),
            side => Ok(side),
        }
    }
}

/// The curve with these rows of x, y and a weight.
pub fn checked_curve(rows: impl ExactSizeIterator<Item = Point> + Clone) -> Result<Bezier> {
    if !(2..=MAX_ORDER as usize + 1).contains(&rows.len()) {
        fail!(BadArgument, "it has {} control points; a curve has from 2 to {}", rows.len(), MAX_ORDER + 1);
    }
    for row @ [.., weight] in rows.clone() {
        if !row.iter().all(|x| x.is_finite()) {
            fail!(NotFinite, "its control point {row:?} is not finite");
        } else if !(LARGEST_WEIGHT.recip()..=LARGEST_WEIGHT).contains(&weight) {
            fail!(
                BadArgument,
                "it has the weight {weight:e}; weights must be positive, and from 1e-50 to {LARGEST_WEIGHT:e}: split an \
                 arc of 180 degrees or more"
            );
        }
    }
    Ok(Bezier::new(rows.map(|[x, y, weight]| Vector::new(x + 0.0, y + 0.0, weight))))
}
