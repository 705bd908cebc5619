//! Makes a mesh from cells that each list their own vertices or faces.

use super::curved::arrays::OwnedCurvedArrays;
use super::curved::joining::join;
use super::hanging::match_faces;
use super::lists::{Lists, sides_of};
use super::matching::merge_equal_loops;
use super::owned::OwnedMesh;
use super::shapes::CellShape;
use super::tolerance::Vertices;
use crate::base::memory::Grow;
use crate::geometry::curved::layout::{Layout, Topology};
use crate::geometry::primitives::vector::Point;
use crate::{Context, Result};

/// Takes cells one by one, and stores each face once. Faces are numbered as they first appear, and turn as they do there.
#[derive(Default)]
pub struct MeshBuilder {
    /// The faces of all cells, with a copy for each cell.
    pub faces: Lists,
    /// The offsets of the cells among those.
    pub cells: Lists,
    curved: OwnedCurvedArrays,
    /// Whether some element is more than a simplex of order 1.
    is_curved: bool,
}

impl MeshBuilder {
    /// A vertex may be repeated, as in a hexahedron that is collapsed to a wedge. Faces that vanish are left out.
    pub fn add_cell(&mut self, shape: CellShape, vertices: &[i64]) -> Result<()> {
        for face in shape.faces() {
            let items = &mut self.faces.items;
            items.make_room(face.len())?;
            let start = items.len();
            for &corner in *face {
                let vertex = vertices[corner as usize];
                if items[start..].last() != Some(&vertex) {
                    items.push(vertex);
                }
            }
            if items.last() == Some(&items[start]) {
                items.pop();
            }
            if items.len() < start + 3 {
                items.truncate(start);
            } else {
                self.faces.close()?;
            }
        }
        self.end_collapsible(vertices, 3)
    }

    /// An isoparametric cell, with its nodes in VTK's order. Their number tells its shape.
    pub fn add_element(&mut self, dimension: usize, order: u32, nodes: &[i64]) -> Result<()> {
        let topology = Layout::new(dimension, order, nodes.len())?.topology;
        self.is_curved |= order > 1 || nodes.len() > dimension + 1;
        self.list_elements()?;
        self.curved.add_element(order.into(), nodes)?;
        let shape = match topology {
            Topology::Triangle | Topology::Quadrilateral => {
                return self.add_polygon(&nodes[..topology.vertex_count()]);
            }
            Topology::Tetrahedron => CellShape::Tetrahedron,
            Topology::Pyramid => CellShape::Pyramid,
            Topology::Wedge => CellShape::Wedge,
            Topology::Hexahedron => CellShape::Hexahedron,
        };
        self.add_cell(shape, nodes)
    }

    /// Notes that the next element, if any, is the next cell's.
    fn list_elements(&mut self) -> Result<()> {
        self.curved
            .cell_elements
            .try_resize(self.cells.offsets.len(), self.curved.element_orders.len() as i64)
    }

    /// A cell in the plane, whose faces are the sides of a loop.
    pub fn add_polygon(&mut self, vertices: &[i64]) -> Result<()> {
        sides_of(vertices).filter(|[a, b]| a != b).try_for_each(|edge| self.faces.push(&edge))?;
        self.end_collapsible(vertices, 2)
    }

    /// A cell whose faces have all vanished keeps one that is a point, since it is flat and not empty.
    fn end_collapsible(&mut self, vertices: &[i64], dimension: usize) -> Result<()> {
        if let Some(&vertex) = vertices.first()
            && self.cells.offsets.last() == Some(&(self.faces.len() as i64))
        {
            self.faces.push(&[vertex; 3][..dimension])?;
        }
        self.end_cell()
    }

    /// Makes a cell of the faces that were pushed since the last one.
    pub fn end_cell(&mut self) -> Result<()> {
        self.cells.offsets.try_push(self.faces.len() as i64)
    }

    /// Matches the faces that cells share, in time about linear in the size of the mesh.
    pub fn finish(
        mut self,
        vertices: Vec<Point>,
        dimension: usize,
        context: &mut Context,
    ) -> Result<OwnedMesh> {
        if self.is_curved {
            self.list_elements()?;
        }
        let Self { mut faces, mut cells, mut curved, is_curved } = self;
        cells.items = merge_equal_loops(&mut faces, vertices.len(), context)?;
        if !is_curved {
            match_faces(&Vertices::new(&vertices), dimension, &mut faces, &mut cells, context)?;
            return OwnedMesh::new(vertices, dimension, faces, cells);
        }
        join(&Vertices::new(&vertices), dimension, [&mut faces, &mut cells], &mut curved, context)?;
        Ok(OwnedMesh::new(vertices, dimension, faces, cells)?.with_curved_arrays(curved))
    }
}
