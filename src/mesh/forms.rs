//! Meshes as other codes hold them become the library's form.

use std::fmt::Display;

use super::builder::MeshBuilder;
use super::curved::arrays::OwnedCurvedArrays;
use super::curved::curves::Curves;
use super::edges::NONE;
use super::lists::Lists;
use super::owned::OwnedMesh;
use super::shapes::CellShape;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::Point;
use crate::{Context, Mesh, Points, Polyhedron, Result};

/// Cells that list their vertices.
#[derive(Clone, Copy)]
pub struct Connectivity<'a> {
    pub offsets: &'a [i64],
    pub vertices: &'a [i64],
}

impl Connectivity<'_> {
    /// Makes a mesh of the cells. `add` gets each one's number, and its checked vertices, counted from 0.
    fn build(
        self,
        points: Vec<Point>,
        dimension: usize,
        context: &mut Context,
        add: impl Fn(&mut MeshBuilder, i64, &[i64]) -> Result<()>,
    ) -> Result<OwnedMesh> {
        let (base, mut builder, mut own) = (context.number(0), MeshBuilder::default(), Vec::new());
        let place = |offset: i64| offset.wrapping_sub(base) as usize;
        for (cell, ends) in (base..).zip(self.offsets.windows(2)) {
            context.poll_at(cell as usize)?;
            let Some(vertices) = self.vertices.get(place(ends[0])..place(ends[1])) else {
                let (start, end, count) = (ends[0], ends[1], self.vertices.len());
                fail!(
                    BadIndex,
                    "the offsets {start} and {end} of cell {cell} decrease, or lie outside the {count} cell \
                     vertices, which are numbered from {base}"
                );
            };
            check_vertices(format_args!("cell {cell}"), vertices, points.len(), base)?;
            own.assign(vertices.iter().map(|vertex| vertex - base))?;
            add(&mut builder, cell, &own)?;
        }
        builder.finish(points, dimension, context)
    }
}

/// Whether points in space were meant for the plane, as Gmsh and meshio give them.
pub fn lie_in_plane(points: &[Point]) -> bool {
    points.iter().all(|point| point[2] == 0.0) && points.iter().any(|point| *point != points[0])
}

/// Tetrahedra, pyramids, wedges and hexahedra, told apart by their numbers of vertices; or polygons, if all z are 0.
pub fn from_cells(vertices: Points, cells: Connectivity, context: &mut Context) -> Result<OwnedMesh> {
    let points = vertices.to_vec()?;
    if lie_in_plane(&points) {
        return cells.build(points, 2, context, |builder, _, vertices| builder.add_polygon(vertices));
    }
    cells.build(points, 3, context, |builder, cell, vertices| match CellShape::with_vertex_count(vertices.len()) {
        Some(shape) => builder.add_cell(shape, vertices),
        None => fail!(
            BadArgument,
            "cell {cell} has {} vertices; a tetrahedron has 4, a pyramid 5, a wedge 6 and a hexahedron 8; curved \
             cells need their order, and polygons z = 0 at all vertices",
            vertices.len()
        ),
    })
}

/// Isoparametric cells, in the plane if all z are 0. There is one order for all, or one for each.
pub fn from_elements(
    vertices: Points,
    cells: Connectivity,
    orders: &[u32],
    context: &mut Context,
) -> Result<OwnedMesh> {
    let (points, count, base) =
        (vertices.to_vec()?, cells.offsets.len().saturating_sub(1), context.number(0));
    if orders.len() != 1 && orders.len() != count {
        fail!(
            BadArgument,
            "there are {} orders for {count} cells; give one for all, or one for each",
            orders.len()
        );
    }
    let dimension = if lie_in_plane(&points) { 2 } else { 3 };
    cells.build(points, dimension, context, |builder, cell, nodes| {
        let order = orders[(cell - base) as usize % orders.len()];
        builder.add_element(dimension, order, nodes).map_err(|error| error.placed("cell", cell))
    })
}

/// A mesh in the plane, with `curves` in the place of some edges.
pub fn with_curves(mesh: &Mesh, curves: Curves, context: &mut Context) -> Result<OwnedMesh> {
    if curves.is_empty() {
        return copy_of(mesh, context);
    }
    let curved = curves.of_mesh(mesh, context)?;
    Ok(copy_of(mesh, context)?.with_curved_arrays(curved))
}

fn copy_of(mesh: &Mesh, context: &mut Context) -> Result<OwnedMesh> {
    let (mut faces, mut cells) = (Lists::default(), Lists::default());
    for face in 0..mesh.face_count() {
        context.poll_at(face)?;
        copy_face(&mesh.faces, face, &mut faces)?;
    }
    for cell in 0..mesh.cell_count() {
        faces_of(mesh, cell)?.try_for_each(|face| cells.items.try_push(face as i64))?;
        cells.close()?;
    }
    let curved = OwnedCurvedArrays::select(mesh, &Lists::singles(0..cells.len())?, 0..faces.len())?;
    Ok(OwnedMesh::new(mesh.faces.vertices.to_vec()?, mesh.dimension(), faces, cells)?
        .with_curved_arrays(curved))
}

/// Polygons in the plane, each a loop that turns either way.
pub fn from_polygons(vertices: Points<2>, cells: Connectivity, context: &mut Context) -> Result<OwnedMesh> {
    cells.build(vertices.in_space().to_vec()?, 2, context, |builder, _, vertices| {
        builder.add_polygon(vertices)
    })
}

/// The indices of the faces of the cell at `index`, checked.
fn faces_of<'a>(mesh: &Mesh<'a>, index: usize) -> Result<impl Iterator<Item = usize> + 'a> {
    let base = mesh.faces.base() as u64;
    let checked = mesh.faces_of_cell(index).and_then(|faces| {
        faces.iter().try_for_each(|face| mesh.faces.face(face.unsigned_abs()).map(drop)).map(|()| faces)
    });
    let faces = checked.map_err(|error| error.placed("cell", index as i64 + base as i64))?;
    Ok(faces.iter().map(move |face| (face.unsigned_abs() - base) as usize))
}

/// Appends the face at `index`, with its vertices counted from 0. A bad one is kept, and will fail only its own cells.
fn copy_face(faces: &Polyhedron, index: usize, copies: &mut Lists) -> Result<()> {
    let vertices = faces.face(faces.face_number(index))?;
    copies.items.make_room(vertices.len())?;
    copies.items.extend(vertices.iter().map(|vertex| vertex.wrapping_sub(faces.base())));
    copies.close()
}

/// The same cells, with the faces that are equal but for their start and direction stored once.
pub fn from_polyhedra(mesh: &Mesh, context: &mut Context) -> Result<OwnedMesh> {
    // Equal loops of a curved mesh may be different faces.
    if mesh.is_curved() {
        return copy_of(mesh, context);
    }
    let mut builder = MeshBuilder::default();
    for cell in 0..mesh.cell_count() {
        context.poll_at(cell)?;
        faces_of(mesh, cell)?.try_for_each(|face| copy_face(&mesh.faces, face, &mut builder.faces))?;
        builder.end_cell()?;
    }
    builder.finish(mesh.faces.vertices.to_vec()?, mesh.dimension(), context)
}

/// Cell `p` is the union of the cells whose entry of `parts` is `p`. Those with a number under the index base are
/// left out.
pub fn from_partition(fine: &Mesh, parts: &[i64], context: &mut Context) -> Result<OwnedMesh> {
    let (count, base) = (fine.cell_count(), context.number(0));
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
        copy_face(&fine.faces, face, &mut faces)?;
        numbers.try_push(face as i64)?;
    }
    cells.items.iter_mut().for_each(|face| *face = places[*face as usize]);
    let owned = OwnedMesh::new(fine.faces.vertices.to_vec()?, fine.dimension(), faces, cells)?;
    let curved = OwnedCurvedArrays::select(fine, &members, numbers.iter().map(|&face| face as usize))?;
    Ok(owned.with_face_numbers(numbers).with_curved_arrays(curved))
}

/// Refuses a vertex of `owner`, such as "cell 3", that is not among the `count` from `base`.
pub fn check_vertices(owner: impl Display, vertices: &[i64], count: usize, base: i64) -> Result<()> {
    if let Some(vertex) = vertices.iter().find(|vertex| !(base..base + count as i64).contains(vertex)) {
        fail!(BadIndex, "{owner} has the vertex {vertex}, but the {count} vertices are numbered from {base}");
    }
    Ok(())
}

/// Face `f` lies between the cells `owners[f]` and `neighbors[f]`. A number under the index base stands for no
/// cell, and so does a missing entry of `neighbors`.
pub fn from_owners(
    faces: &Polyhedron,
    owners: &[i64],
    neighbors: &[i64],
    context: &mut Context,
) -> Result<OwnedMesh> {
    let (count, base) = (faces.face_count(), context.number(0));
    if owners.len() != count || neighbors.len() > count {
        let (owners, neighbors) = (owners.len(), neighbors.len());
        fail!(BadArgument, "there are {owners} owners for {count} faces, and {neighbors} neighbors");
    }
    let mut copies = Lists::default();
    for face in 0..count {
        context.poll_at(face)?;
        let number = faces.face_number(face);
        check_vertices(format_args!("face {number}"), faces.face(number)?, faces.vertices.len(), base)?;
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
    OwnedMesh::new(faces.vertices.to_vec()?, 3, copies, cells)
}
