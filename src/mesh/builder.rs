//! Makes a mesh from cells that each list their own vertices or faces.

use super::lists::Lists;
use super::matching::merge_equal_loops;
use super::owned::OwnedMesh;
use super::shapes::CellShape;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::{Context, IndexBase, Result};

/// Takes cells one by one, and stores each face once. Faces are numbered as they first appear, and turn as they
/// do there. After an error it is of no more use.
pub struct MeshBuilder {
    vertices: Vec<[f64; 3]>,
    /// The faces of all cells, with a copy for each cell.
    faces: Lists,
    cell_offsets: Vec<i64>,
    cell_numbers: Vec<i64>,
    skipped: usize,
    index_base: IndexBase,
}

impl MeshBuilder {
    /// `index_base` holds for the cells' vertices, for messages, and for the finished mesh.
    pub fn new(vertices: Vec<[f64; 3]>, index_base: IndexBase) -> Self {
        let (faces, cell_offsets) = (Lists::default(), vec![0]);
        Self { vertices, faces, cell_offsets, cell_numbers: Vec::new(), skipped: 0, index_base }
    }

    /// Counts a cell of the source that the mesh leaves out, for [`OwnedMesh::cell_numbers`].
    #[cfg_attr(not(feature = "files"), allow(dead_code))]
    pub fn skip_cell(&mut self) {
        self.skipped += 1;
    }

    /// A vertex may be repeated, as in a hexahedron that is collapsed to a wedge. Faces that vanish are left out.
    pub fn add_cell(&mut self, shape: CellShape, vertices: &[i64]) -> Result<()> {
        if vertices.len() != shape.vertex_count() {
            let (cell, count, wanted) = (self.cell_number(), vertices.len(), shape.vertex_count());
            fail!(BadArgument, "cell {cell} has {count} vertices; a cell of its type has {wanted}");
        }
        self.check(vertices)?;
        let base = self.index_base as i64;
        for face in shape.faces() {
            let items = &mut self.faces.items;
            items.make_room(face.len())?;
            let start = items.len();
            for &corner in *face {
                let vertex = vertices[corner as usize] - base;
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
        self.end_cell()
    }

    /// Adds a face to the cell that the next [`Self::end_cell`] ends.
    pub fn add_face(&mut self, vertices: &[i64]) -> Result<()> {
        self.check(vertices)?;
        self.faces.items.make_room(vertices.len())?;
        self.faces.items.extend(vertices.iter().map(|vertex| vertex - self.index_base as i64));
        self.faces.close()
    }

    /// Makes a cell of the faces that were added since the last one.
    pub fn end_cell(&mut self) -> Result<()> {
        self.cell_numbers.try_push((self.cell_numbers.len() + self.skipped) as i64)?;
        self.cell_offsets.try_push(self.faces.len() as i64)
    }

    /// Matches the faces that cells share, in time linear in the size of the mesh.
    pub fn finish(mut self, context: &mut Context) -> Result<OwnedMesh> {
        let items = merge_equal_loops(&mut self.faces, self.vertices.len(), context)?;
        let mesh = OwnedMesh::new(self.vertices, self.faces, Lists { offsets: self.cell_offsets, items })?;
        Ok(mesh.with_cell_numbers(self.cell_numbers).with_index_base(self.index_base))
    }

    /// The source's number for the cell that is being added.
    fn cell_number(&self) -> usize {
        self.cell_numbers.len() + self.skipped + self.index_base as usize
    }

    fn check(&self, vertices: &[i64]) -> Result<()> {
        let (base, count) = (self.index_base as i64, self.vertices.len() as i64);
        if let Some(vertex) = vertices.iter().find(|vertex| !(base..base + count).contains(vertex)) {
            let cell = self.cell_number();
            fail!(
                BadIndex,
                "cell {cell} has the vertex {vertex}, but the {count} vertices are numbered from {base}"
            );
        }
        Ok(())
    }
}
