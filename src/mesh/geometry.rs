//! The measures of the cells and faces of a mesh, its edges, and what belongs to what.

use super::cell::{CellLoader, diameter_of};
use super::curved::arrays::OwnedCurvedArrays;
use super::edges::{NONE, SignedCells, find_edges, items_of_cells};
use super::face_frame::FaceFrame;
use super::face_signs::SignJob;
use super::lists::Lists;
use super::neighbors::{UNKNOWN_CELL, find_neighbors};
use crate::base::memory::Grow;
use crate::base::results::{Failure, Summary, Values};
use crate::batch::job::{Job, Reviewer};
use crate::batch::packed::{Packed, pack, run_noting_failures};
use crate::batch::subset::{Selection, Subset};
use crate::geometry::primitives::vector::Vector;
use crate::{Context, Mesh, Report, Result};

/// The result of [`mesh_geometry`](crate::mesh_geometry).
///
/// Arrays named `cell_` follow the subset's order. Those named `face_` have the faces of these cells, in the mesh's
/// order; for all cells, they have all faces. Offsets and indices start at the mesh's index base, and the number just
/// below it stands for none. Cells and vertices have the mesh's numbers; faces and edges have their places here.
///
/// A cell or a face that failed has NaN for its measures. A flat cell has the volume 0. In the plane, a cell's
/// volume is its area, and a face's area is its length.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshGeometry {
    /// Each cell's volume.
    pub cell_volume: Vec<f64>,
    /// Its centre of mass.
    pub cell_centroid: Vec<[f64; 3]>,
    /// The largest distance between two of its vertices. On a curved cell, between its nodes or points of its curves.
    pub cell_diameter: Vec<f64>,
    /// The share of its volume that mending put in doubt.
    pub cell_mended: Vec<f64>,
    /// Where each cell starts in `cell_faces` and `cell_signs`, and where the last one ends.
    pub cell_offsets: Vec<i64>,
    /// The faces of all cells, as the mesh lists them.
    pub cell_faces: Vec<i64>,
    /// For each of those: 1 if its normal leaves the cell, -1 if it enters, 0 if it does not count or the cell failed.
    pub cell_signs: Vec<i8>,
    /// Where each cell starts in `cell_edges`, and where the last one ends.
    pub cell_edge_offsets: Vec<i64>,
    /// For each cell, the distinct edges of its faces that count.
    pub cell_edges: Vec<i64>,
    /// Where each cell starts in `cell_vertices`, and where the last one ends.
    pub cell_vertex_offsets: Vec<i64>,
    /// For each cell, the distinct vertices of its faces that count.
    pub cell_vertices: Vec<i64>,
    /// The cells that failed, in order.
    pub cell_failures: Vec<Failure>,
    /// Each face's number in the mesh.
    pub face_numbers: Vec<i64>,
    /// Its area. For a warped face, that of its shadow along the normal, so that area times normal is its vector area.
    /// A curved face has its true area, and the direction of its vector area for a normal.
    pub face_area: Vec<f64>,
    /// Its centre of mass.
    pub face_centroid: Vec<[f64; 3]>,
    /// Its unit normal, by the right-hand rule; in the plane, to the right of the edge. Zero if it has no area.
    pub face_normal: Vec<[f64; 3]>,
    /// The largest distance between two of its vertices.
    pub face_diameter: Vec<f64>,
    /// Its first axis: the unit vector along its longest side. Zero if it has no area.
    pub face_tangent: Vec<[f64; 3]>,
    /// Its second axis: the cross product of the normal and the tangent.
    pub face_bitangent: Vec<[f64; 3]>,
    /// The cell that its normal leaves, and the one that it enters. A side has none only on the boundary of the mesh,
    /// and has [`UNKNOWN_CELL`] where the cells of the subset that did not fail cannot tell.
    pub face_neighbors: Vec<[i64; 2]>,
    /// Where each face starts in `face_vertices` and `face_edges`, and where the last one ends.
    pub face_offsets: Vec<i64>,
    /// The vertices of all faces, as the mesh lists them.
    pub face_vertices: Vec<i64>,
    /// For each of those, the edge to the next vertex of its face, or none if that is the same vertex.
    pub face_edges: Vec<i64>,
    /// The faces that failed, in order.
    pub face_failures: Vec<Failure>,
    /// The two vertices of each edge, the lesser first.
    pub edges: Vec<[i64; 2]>,
    /// With these, its faces and cells are themselves a mesh.
    pub(crate) curved: OwnedCurvedArrays,
}

impl MeshGeometry {
    pub(crate) fn new(
        mesh: &Mesh,
        cells: Selection,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<Self> {
        let job = CellMeasureJob(SignJob::new(*mesh, cells)?);
        let (mut geometry, is_whole_mesh) = (Self::default(), cells.is_all_of(mesh.cell_count()));
        let mut cell_lists = faces_of_cells(mesh, &cells, job.0.sign_count, context)?;
        geometry.number_faces(mesh, is_whole_mesh, &mut cell_lists, context)?;
        context.stage(0.0, 0.7, |context| geometry.measure_cells(job, report, context))?;
        context.stage(0.7, 0.9, |context| geometry.measure_faces(mesh, context))?;

        let mut face_lists = vertices_of_faces(mesh, &geometry.face_numbers, context)?;
        (geometry.edges, geometry.face_edges) = find_edges(&face_lists, context)?;
        let signed = SignedCells { faces: &cell_lists, signs: &geometry.cell_signs };
        let mut edge_lists = items_of_cells(signed, &face_lists, &geometry.face_edges, context)?;
        let mut vertex_lists = items_of_cells(signed, &face_lists, &face_lists.items, context)?;
        geometry.face_neighbors = find_neighbors(&cells, is_whole_mesh, signed, &geometry.face_area)?;

        let base = context.number(0);
        if mesh.is_curved() {
            let members = Lists::singles((0..cells.len()).map(|position| cells.index(position)))?;
            let faces = geometry.face_numbers.iter().map(|face| (face - base) as usize);
            geometry.curved = OwnedCurvedArrays::select(mesh, &members, faces)?;
        }
        if base != 0 {
            geometry.curved.shift(base);
            for lists in [&mut cell_lists, &mut face_lists, &mut edge_lists, &mut vertex_lists] {
                lists.shift(base);
            }
            let Self { edges, face_edges, face_neighbors, .. } = &mut geometry;
            for numbers in [edges.as_flattened_mut(), face_edges, face_neighbors.as_flattened_mut()] {
                numbers
                    .iter_mut()
                    .for_each(|number| *number += if *number == UNKNOWN_CELL { 0 } else { base });
            }
        }
        Lists { offsets: geometry.cell_offsets, items: geometry.cell_faces } = cell_lists;
        Lists { offsets: geometry.cell_edge_offsets, items: geometry.cell_edges } = edge_lists;
        Lists { offsets: geometry.cell_vertex_offsets, items: geometry.cell_vertices } = vertex_lists;
        Lists { offsets: geometry.face_offsets, items: geometry.face_vertices } = face_lists;
        context.advance(1.0)?;
        Ok(geometry)
    }

    /// Sets `face_numbers`, and turns the items of `cells` from indices in the mesh into places among those.
    fn number_faces(
        &mut self,
        mesh: &Mesh,
        is_whole_mesh: bool,
        cells: &mut Lists,
        context: &Context,
    ) -> Result<()> {
        let numbers = &mut self.face_numbers;
        if is_whole_mesh {
            numbers.assign((0..mesh.face_count()).map(|face| face as i64))?;
        } else {
            numbers.assign(cells.items.iter().copied())?;
            numbers.retain(|&face| face != NONE);
            numbers.sort_unstable();
            numbers.dedup();
            for face in &mut cells.items {
                *face = numbers.binary_search(face).map_or(NONE, |place| place as i64);
            }
        }
        numbers.iter_mut().for_each(|face| *face = context.number(*face as usize));
        Ok(())
    }

    fn measure_cells(
        &mut self,
        job: CellMeasureJob,
        report: &mut Report,
        context: &mut Context,
    ) -> Result<()> {
        let Packed { values, failures, .. } = pack(job, report, context)?;
        let rows = values.numbers.as_chunks::<CELL_NUMBERS>().0;
        for (column, array) in
            [&mut self.cell_volume, &mut self.cell_diameter, &mut self.cell_mended].into_iter().enumerate()
        {
            array.assign(rows.iter().map(|row| row[column]))?;
        }
        (self.cell_signs, self.cell_failures) = (values.signs, failures);
        self.cell_centroid.assign(rows.iter().map(|&[.., x, y, z]| [x, y, z]))
    }

    fn measure_faces(&mut self, mesh: &Mesh, context: &mut Context) -> Result<()> {
        let faces = mesh.select_faces(Subset::List(&self.face_numbers))?;
        let job = FaceMeasureJob { selection: faces, mesh: *mesh };
        let mut sizes = [&mut self.face_area, &mut self.face_diameter];
        let mut vectors = [
            &mut self.face_centroid,
            &mut self.face_normal,
            &mut self.face_tangent,
            &mut self.face_bitangent,
        ];
        sizes.iter_mut().try_for_each(|array| array.make_room(faces.len()))?;
        vectors.iter_mut().try_for_each(|array| array.make_room(faces.len()))?;
        self.face_failures = run_noting_failures(&job, &mut Report::default(), context, |batch| {
            for [area, diameter, rest @ ..] in batch.values.numbers.as_chunks::<FACE_NUMBERS>().0 {
                sizes[0].push(*area);
                sizes[1].push(*diameter);
                vectors.iter_mut().zip(rest.as_chunks().0).for_each(|(array, &vector)| array.push(vector));
            }
            Ok(())
        })?;
        Ok(())
    }
}

/// `number` as an index from 0, if it is among `count`.
fn index_or_none(number: u64, count: usize, context: &Context) -> i64 {
    let index = number.wrapping_sub(context.number(0) as u64);
    if index < count as u64 { index as i64 } else { NONE }
}

fn faces_of_cells(mesh: &Mesh, cells: &Selection, total: usize, context: &mut Context) -> Result<Lists> {
    let (mut lists, count) = (Lists::default(), mesh.face_count());
    lists.items.make_room(total)?;
    for position in 0..cells.len() {
        context.poll_at(position)?;
        let faces = mesh.faces_of_cell(cells.index(position))?;
        lists.items.extend(faces.iter().map(|face| index_or_none(face.unsigned_abs(), count, context)));
        lists.close()?;
    }
    Ok(lists)
}

/// A face with bad offsets, which has failed, gets no vertices.
fn vertices_of_faces(mesh: &Mesh, numbers: &[i64], context: &mut Context) -> Result<Lists> {
    let (mut lists, count) = (Lists::default(), mesh.faces.vertices.len());
    let vertices_of = |&number: &i64| mesh.faces.face(number as u64).unwrap_or_default();
    lists.offsets.make_room(numbers.len())?;
    lists
        .items
        .make_room(numbers.iter().map(|number| vertices_of(number).len()).fold(0, usize::saturating_add))?;
    for (position, vertices) in numbers.iter().map(vertices_of).enumerate() {
        context.poll_at(position)?;
        lists.items.extend(vertices.iter().map(|&vertex| index_or_none(vertex as u64, count, context)));
        lists.close()?;
    }
    Ok(lists)
}

/// A cell's volume, diameter, mended share and centroid.
const CELL_NUMBERS: usize = 6;

struct CellMeasureJob<'a>(SignJob<'a>);

impl Job for CellMeasureJob<'_> {
    type Scratch = CellLoader;

    fn selection(&self) -> Selection<'_> {
        self.0.selection()
    }

    fn reviewer(&self) -> Option<&dyn Reviewer> {
        self.0.reviewer()
    }

    fn compute(
        &self,
        position: usize,
        cell: &mut CellLoader,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Summary> {
        let summary = self.0.compute(position, cell, values, context);
        let (numbers, summary) = (values.more_numbers(CELL_NUMBERS)?, summary?);
        let ([x, y, z], diameter) = if summary.is_negligible {
            let corners = self.0.mesh.corners_of_cell(self.selection().index(position))?;
            let mean =
                corners.iter().map(|&corner| Vector::from(corner)).sum::<Vector>() / corners.len() as f64;
            (mean.into(), diameter_of(&corners, context)?)
        } else {
            (cell.inertia(context)?.0, diameter_of(cell.vertices()?, context)?)
        };
        numbers.copy_from_slice(&[summary.volume, diameter, summary.mended, x, y, z]);
        Ok(summary)
    }
}

/// A face's area, diameter, centroid, normal and axes.
const FACE_NUMBERS: usize = 14;

struct FaceMeasureJob<'a> {
    selection: Selection<'a>,
    mesh: Mesh<'a>,
}

impl Job for FaceMeasureJob<'_> {
    type Scratch = FaceFrame;

    fn selection(&self) -> Selection<'_> {
        self.selection
    }

    fn compute(
        &self,
        position: usize,
        face: &mut FaceFrame,
        values: &mut Values,
        context: &mut Context,
    ) -> Result<Summary> {
        let (sizes, vectors) = values.more_numbers(FACE_NUMBERS)?.split_at_mut(2);
        face.measure(&self.mesh, self.selection.index(position), context)?;
        sizes.copy_from_slice(&[face.area, face.diameter]);
        let found: [[f64; 3]; 4] = [face.centroid, face.normal, face.axes[0], face.axes[1]].map(Into::into);
        vectors.copy_from_slice(found.as_flattened());
        Ok(Summary::default())
    }
}
