//! A mesh or a rule as VTK's cells. Everything is checked before the file is touched.

use std::path::Path;

use super::curved::{add_element, interpolated, refilled, repeated};
use super::field::{Field, check_fields};
use super::vtu::{CellArrays, Contents, check_name, write};
use crate::base::memory::Grow;
use crate::files::vtk::cells::{EMPTY_CELL, POLY_VERTEX, POLYGON, POLYHEDRON, VERTEX};
use crate::geometry::polygons::rings::Rings;
use crate::mesh::curved::outline::outline;
use crate::{Context, FaceSigns, Mesh, Points, Polyhedron, Result, Status};

/// Writes each cell as a polyhedron or a polygon. VTK wants faces to turn outward, which `face_signs` tells. A cell that has
/// no signs is written as it is, so that the user can look at it.
///
/// Each isoparametric element is a cell of its own, with the values of the cell that it is a part of. A Bézier side becomes
/// many short ones, since VTK has no polygon with curves.
pub fn write_mesh(
    path: &Path,
    mesh: &Mesh,
    [cell_fields, vertex_fields]: [&[Field]; 2],
    context: &mut Context,
    face_signs: impl FnOnce(&Mesh, &mut Context) -> Result<FaceSigns>,
) -> Result<()> {
    let vertices = mesh.faces.vertices;
    check_name(path)?;
    check_fields(cell_fields, mesh.cell_count(), "cells")?;
    check_fields(vertex_fields, vertices.len(), "vertices")?;
    let (flat, mut added) = match mesh.curved.has_curves() {
        true => outline(mesh, context).map(|(flat, added)| (Some(flat), added))?,
        false => (None, Vec::new()),
    };
    let mesh = &flat.as_ref().map_or(*mesh, |flat| flat.view());
    let signs = context.stage(0.0, 0.8, |context| face_signs(mesh, context))?;
    let (mut cells, mut last_user, mut rings) = (CellArrays::default(), Vec::new(), Rings::default());
    let (base, mut owners) = (mesh.faces.base(), Vec::new());
    last_user.refill(vertices.len(), usize::MAX)?;
    for cell in 0..mesh.cell_count() {
        context.poll_at(cell)?;
        let outcome = mesh.elements_of_cell(cell).and_then(|mut elements| {
            match &signs.signs[signs.offsets[cell]..signs.offsets[cell + 1]] {
                _ if !elements.is_empty() => elements.try_for_each(|element| {
                    let code = add_element(mesh, element, &mut cells.connectivity, &mut added)?;
                    cells.end_cell(code)
                }),
                [] => cells.end_cell(EMPTY_CELL),
                signs if mesh.dimension() == 2 => {
                    cells.add_polygon(&mesh.cell_at(cell)?, signs, base, &mut rings)
                }
                signs => cells.add_polyhedron(&mesh.cell_at(cell)?, signs, base, &mut last_user),
            }
        });
        outcome.map_err(|error| error.placed("cell", context.number(cell)))?;
        owners.try_resize(cells.types.len(), cell)?;
    }
    if added.is_empty() && owners.len() == mesh.cell_count() {
        return write(
            path,
            Contents { points: vertices, point_fields: vertex_fields, cells: &cells, cell_fields },
            context,
        );
    }
    let mut points = vertices.to_vec()?;
    added.iter().try_for_each(|vertex| points.try_push(vertex.point))?;
    let values = [interpolated(vertex_fields, &added)?, repeated(cell_fields, &owners)?];
    let (point_fields, cell_fields) =
        (&refilled(vertex_fields, &values[0])?, &refilled(cell_fields, &values[1])?);
    write(path, Contents { points: (&points).into(), point_fields, cells: &cells, cell_fields }, context)
}

/// Writes each node as a cell of one point, since ParaView draws only cells.
pub fn write_rule(
    path: &Path,
    nodes: Points,
    weights: &[f64],
    fields: &[Field],
    context: &mut Context,
) -> Result<()> {
    check_name(path)?;
    let (mut all_fields, mut cells) = (vec![Field::new("weight", weights)], CellArrays::default());
    fields.iter().try_for_each(|&field| all_fields.try_push(field))?;
    check_fields(&all_fields, nodes.len(), "nodes")?;
    for node in 0..nodes.len() {
        context.poll_at(node)?;
        cells.connectivity.try_push(node as i64)?;
        cells.end_cell(VERTEX)?;
    }
    write(
        path,
        Contents { points: nodes, point_fields: &all_fields, cells: &cells, cell_fields: &[] },
        context,
    )
}

impl CellArrays {
    fn end_cell(&mut self, code: i64) -> Result<()> {
        self.types.try_push(code as u8)?;
        self.offsets.try_push(self.connectivity.len() as i64)?;
        self.face_offsets.try_push(if code == POLYHEDRON { self.faces.len() as i64 } else { -1 })
    }

    /// Adds the next cell of a mesh in the plane. VTK's polygons have one ring, so each further one is reached from the
    /// first corner by a bridge, there and back. Of a cell that encloses nothing, the vertices are shown.
    fn add_polygon(&mut self, edges: &Polyhedron, signs: &[i8], base: i64, rings: &mut Rings) -> Result<()> {
        if let Err(error) = rings.trace(edges) {
            if !matches!(error.status(), Status::OpenSurface | Status::NoVolume) {
                return Err(error);
            }
            for position in 0..edges.face_count() {
                let ends = edges.face(edges.face_number(position))?;
                ends.iter().try_for_each(|vertex| self.connectivity.try_push(vertex - base))?;
            }
            return self.end_cell(POLY_VERTEX);
        }
        let (first, mut vertices, mut start) = (self.connectivity.len(), rings.vertices(edges), 0);
        for &stop in &rings.stops {
            self.connectivity.make_room(stop - start + 2)?;
            let own = self.connectivity.len();
            self.connectivity.extend(vertices.by_ref().take(stop - start).map(|vertex| vertex - base));
            if rings.runs_backward(start, signs) {
                self.connectivity[own..].reverse();
            }
            if rings.stops.len() > 1 {
                self.connectivity.push(self.connectivity[own]);
                if start > 0 && stop < rings.corners.len() {
                    self.connectivity.push(self.connectivity[first]);
                }
            }
            start = stop;
        }
        self.end_cell(POLYGON)
    }

    /// `last_user` has the last cell that listed each vertex, so that a cell lists it once.
    fn add_polyhedron(
        &mut self,
        solid: &Polyhedron,
        signs: &[i8],
        base: i64,
        last_user: &mut [usize],
    ) -> Result<()> {
        let cell = self.types.len();
        self.faces.try_push(signs.len() as i64)?;
        for (position, &sign) in signs.iter().enumerate() {
            let number = solid.face_number(position);
            let face = solid.face(number)?;
            self.faces.try_push(face.len() as i64)?;
            let first = self.faces.len();
            for &vertex in face {
                solid.vertex(vertex, number)?;
                let vertex = vertex - base;
                self.faces.try_push(vertex)?;
                if std::mem::replace(&mut last_user[vertex as usize], cell) != cell {
                    self.connectivity.try_push(vertex)?;
                }
            }
            if sign < 0 {
                self.faces[first..].reverse();
            }
        }
        self.end_cell(POLYHEDRON)
    }
}
