//! Meshes as other codes hold them become the library's form.

use super::builder::MeshBuilder;
use super::edges::NONE;
use super::lists::{Lists, sides_of};
use super::matching::merge_equal_loops;
use super::owned::OwnedMesh;
use super::shapes::CellShape;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::{Context, IndexBase, Mesh, Points, Polyhedron, Result};

/// Points of the plane get z = 0.
pub fn copy_of<const D: usize>(points: Points<D>) -> Result<Vec<[f64; 3]>> {
    let mut vertices = Vec::new();
    let lifted = |point: [f64; D]| std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0));
    vertices.assign((0..points.len()).map(|index| lifted(points.get(index))))?;
    Ok(vertices)
}

/// Cells that list their vertices.
#[derive(Clone, Copy)]
pub struct Connectivity<'a> {
    pub offsets: &'a [i64],
    pub vertices: &'a [i64],
    pub index_base: IndexBase,
}

impl<'a> Connectivity<'a> {
    /// Each cell's number, and its vertices.
    fn cells(self) -> impl Iterator<Item = Result<(i64, &'a [i64])>> {
        let base = self.index_base as i64;
        let place = move |offset: i64| offset.wrapping_sub(base) as usize;
        (base..).zip(self.offsets.windows(2)).map(move |(cell, ends)| match self.vertices.get(place(ends[0])..place(ends[1])) {
            Some(vertices) => Ok((cell, vertices)),
            None => fail!(
                BadIndex,
                "the offsets {} and {} of cell {cell} decrease, or lie outside the {} cell vertices, which are \
                 numbered from {base}",
                ends[0],
                ends[1],
                self.vertices.len()
            ),
        })
    }
}

/// Tetrahedra, pyramids, wedges and hexahedra, told apart by their numbers of vertices.
pub fn from_cells(vertices: Points, cells: Connectivity, context: &mut Context) -> Result<OwnedMesh> {
    let mut builder = MeshBuilder::new(copy_of(vertices)?, cells.index_base);
    for cell in cells.cells() {
        let (number, vertices) = cell?;
        context.poll_at(number as usize)?;
        let Some(shape) = CellShape::with_vertex_count(vertices.len()) else {
            fail!(
                BadArgument,
                "cell {number} has {} vertices; a tetrahedron has 4, a pyramid 5, a wedge 6 and a hexahedron 8",
                vertices.len()
            );
        };
        builder.add_cell(shape, vertices)?;
    }
    builder.finish(context)
}

/// Polygons in the plane, each a loop that turns either way.
pub fn from_polygons(vertices: Points<2>, cells: Connectivity, context: &mut Context) -> Result<OwnedMesh> {
    let mut builder = MeshBuilder::new(copy_of(vertices)?, cells.index_base);
    for cell in cells.cells() {
        let (number, vertices) = cell?;
        context.poll_at(number as usize)?;
        sides_of(vertices).filter(|[a, b]| a != b).try_for_each(|edge| builder.add_face(&edge))?;
        builder.end_cell()?;
    }
    Ok(builder.finish(context)?.in_plane())
}

/// The indices of the faces of the cell at `index`, checked.
fn faces_of<'a>(mesh: &Mesh<'a>, index: usize) -> Result<impl Iterator<Item = usize> + 'a> {
    let base = mesh.faces.index_base as u64;
    let checked = mesh.faces_of_cell(index).and_then(|faces| {
        faces.iter().try_for_each(|face| mesh.faces.face(face.unsigned_abs()).map(drop)).map(|()| faces)
    });
    let faces = checked.map_err(|error| error.placed("cell", index as i64 + base as i64))?;
    Ok(faces.iter().map(move |face| (face.unsigned_abs() - base) as usize))
}

/// A mesh of the same vertices and dimension as `mesh`. A bad vertex is kept, and will fail only its own cells.
fn with_vertices_of(mesh: &Mesh, mut faces: Lists, cells: Lists) -> Result<OwnedMesh> {
    faces.items.iter_mut().for_each(|vertex| *vertex = vertex.wrapping_sub(mesh.faces.index_base as i64));
    let owned = OwnedMesh::new(copy_of(mesh.faces.vertices)?, faces, cells)?;
    Ok(if mesh.is_planar { owned.in_plane() } else { owned })
}

/// The same cells, with the faces that are equal but for their start and direction stored once.
pub fn from_polyhedra(mesh: &Mesh, context: &mut Context) -> Result<OwnedMesh> {
    let (mut faces, mut cells) = (Lists::default(), Lists::default());
    for cell in 0..mesh.cell_count() {
        context.poll_at(cell)?;
        for face in faces_of(mesh, cell)? {
            faces.push(mesh.faces.face(mesh.faces.face_number(face))?)?;
        }
        cells.offsets.try_push(faces.len() as i64)?;
    }
    cells.items = merge_equal_loops(&mut faces, mesh.faces.vertices.len() + 1, context)?;
    Ok(with_vertices_of(mesh, faces, cells)?.with_index_base(mesh.faces.index_base))
}

/// Cell `p` is the union of the cells whose entry of `parts` is `p`. Those with a number under the index base are
/// left out.
pub fn from_partition(fine: &Mesh, parts: &[i64], context: &mut Context) -> Result<OwnedMesh> {
    let (count, base) = (fine.cell_count(), fine.faces.index_base as i64);
    if parts.len() != count {
        fail!(BadArgument, "the partition has {} entries for {count} cells", parts.len());
    }
    let members = (0..).zip(parts).filter(|&(_, &part)| part >= base).map(|(cell, part)| (part - base, cell));
    let last = members.clone().max();
    if let Some((part, cell)) = last.filter(|&(part, _)| part >= count as i64) {
        let (part, cell) = (part + base, cell + base);
        fail!(BadIndex, "cell {cell} is in part {part}, but {count} cells cannot make so many parts");
    }
    let part_count = last.map_or(0, |(part, _)| part as usize + 1);
    let members = Lists::grouped(part_count, members.map(|(part, cell)| (part as usize, cell)))?;

    // A face that two cells of a part share lies inside it.
    let (mut cells, mut is_odd, mut places) = (Lists::default(), Vec::new(), Vec::new());
    is_odd.refill(fine.face_count(), false)?;
    places.refill(fine.face_count(), NONE)?;
    for part in 0..part_count {
        for entry in members.span(part) {
            context.poll_at(entry)?;
            faces_of(fine, members.items[entry] as usize)?.for_each(|face| is_odd[face] ^= true);
        }
        for &cell in members.get(part) {
            for face in faces_of(fine, cell as usize)?.filter(|&face| std::mem::take(&mut is_odd[face])) {
                cells.items.try_push(face as i64)?;
                places[face] = 0;
            }
        }
        cells.close()?;
    }
    let (mut faces, mut numbers) = (Lists::default(), Vec::new());
    for (face, place) in places.iter_mut().enumerate().filter(|(_, place)| **place != NONE) {
        context.poll_at(faces.len())?;
        *place = faces.len() as i64;
        faces.push(fine.faces.face(fine.faces.face_number(face))?)?;
        numbers.try_push(face as i64)?;
    }
    cells.items.iter_mut().for_each(|face| *face = places[*face as usize]);
    Ok(with_vertices_of(fine, faces, cells)?
        .with_face_numbers(numbers)
        .with_index_base(fine.faces.index_base))
}

/// Appends the checked vertices of the face at `index`, numbered from 0.
fn copy_face(faces: &Polyhedron, index: usize, copies: &mut Lists) -> Result<()> {
    let (base, count) = (faces.index_base as i64, faces.vertices.len() as i64);
    let face = index as i64 + base;
    for &vertex in faces.face(face as u64)? {
        if !(base..base + count).contains(&vertex) {
            fail!(
                BadIndex,
                "face {face} has the vertex {vertex}, but the {count} vertices are numbered from {base}"
            );
        }
        copies.items.try_push(vertex - base)?;
    }
    copies.close()
}

/// Face `f` lies between the cells `owners[f]` and `neighbors[f]`. A number under the index base stands for no
/// cell, and so does a missing entry of `neighbors`.
pub fn from_owners(
    faces: &Polyhedron,
    owners: &[i64],
    neighbors: &[i64],
    context: &mut Context,
) -> Result<OwnedMesh> {
    let (count, base) = (faces.face_count(), faces.index_base as i64);
    if owners.len() != count || neighbors.len() > count {
        let (owners, neighbors) = (owners.len(), neighbors.len());
        fail!(BadArgument, "there are {owners} owners and {neighbors} neighbors for {count} faces");
    }
    let mut copies = Lists::default();
    for face in 0..count {
        context.poll_at(face)?;
        copy_face(faces, face, &mut copies)?;
    }
    let sides = (0..count).flat_map(|face| {
        let cells = [owners[face], neighbors.get(face).copied().unwrap_or(-1)];
        cells.into_iter().filter(|&cell| cell >= base).map(move |cell| ((cell - base) as usize, face as i64))
    });
    let last = sides.clone().max();
    // One wrong number must not make us allocate for billions of empty cells.
    if let Some((cell, face)) = last.filter(|&(cell, _)| cell >= 2 * count) {
        let (cell, face) = (cell as i64 + base, face + base);
        fail!(BadIndex, "face {face} lies on cell {cell}, but {count} faces cannot bound so many cells");
    }
    let cells = Lists::grouped(last.map_or(0, |(cell, _)| cell + 1), sides)?;
    Ok(OwnedMesh::new(copy_of(faces.vertices)?, copies, cells)?.with_index_base(faces.index_base))
}
