//! A mesh as a background: a copy of it, and the cells on the two sides of each face.

use std::ops::Range;

use crate::base::error::fail;
use crate::base::memory::{Grow, collect};
use crate::base::results::Summary;
use crate::batch::packed::pack;
use crate::geometry::primitives::vector::{Bounds, bounds_of};
use crate::measure::{Loader, negligible};
use crate::mesh::cell::load_polytope;
use crate::mesh::face_signs::SignJob;
use crate::mesh::lists::Lists;
use crate::mesh::owned::OwnedMesh;
use crate::{Context, Error, Fill, Mesh, Options, Report, Result, Status, Subset};

#[derive(Debug)]
pub struct MeshCells {
    pub mesh: OwnedMesh,
    /// One for each face of each cell.
    pub signs: Vec<i8>,
    /// For each face, the cell that its normal leaves and the one that it enters.
    pub sides: Vec<[Option<u32>; 2]>,
    pub bounds: Vec<Bounds>,
    pub whole_bounds: Bounds,
    pub faults: Vec<(usize, Error)>,
    /// Those that the cells were validated with.
    options: Options,
}

impl MeshCells {
    /// Its copy counts from 0. A cell that is no valid solid is a fault, but arrays that make no sense are refused.
    pub fn new(mesh: &Mesh, report: &mut Report, context: &mut Context) -> Result<Self> {
        mesh.require_flat("cutting")?;
        let options = Options { fill: Fill::EvenOdd, ..context.options };
        let job = SignJob::new(*mesh, mesh.select_cells(Subset::All)?)?;
        let found = with_options(options, context, |context| pack(job, report, context))?;
        let (mut signs, failures) = (found.values.signs, found.failures);
        let is_senseless = |status| matches!(status, Status::BadIndex | Status::NotFinite | Status::TooLarge);
        let all_failed = failures.first().filter(|_| failures.len() == mesh.cell_count());
        if let Some(failure) = failures.iter().find(|own| is_senseless(own.error.status())).or(all_failed) {
            return Err(failure.error.about("the background"));
        }
        if mesh.cell_count() == 0 {
            fail!(BadArgument, "the background has no cells");
        }

        let (mut faces, cells) = copy_lists(mesh, context)?;
        let (mut faults, mut failures) = (Vec::new(), failures.into_iter().peekable());
        for cell in (0..cells.len()).filter(|&cell| signs[cells.span(cell)].iter().all(|&sign| sign == 0)) {
            let failure = failures.next_if(|failure| failure.position == cell);
            faults.try_push((cell, failure.map_or_else(negligible, |failure| failure.error)))?;
        }
        let mut sides = find_sides(faces.len(), &cells, &signs, &faults, context)?;
        for (sign, &face) in signs.iter_mut().zip(&cells.items) {
            *sign *= if sides[face as usize][0].is_none() { -1 } else { 1 };
        }
        for (face, own) in sides.iter_mut().enumerate().filter(|(_, own)| own[0].is_none()) {
            let span = faces.span(face);
            faces.items[span].reverse();
            own.reverse();
        }

        let vertices = mesh.faces.vertices.to_vec()?;
        let corners = |cell: usize| cells.get(cell).iter().flat_map(|&face| faces.get(face as usize));
        let bounds =
            |cell| bounds_of(corners(cell).filter_map(|&vertex| vertices.get(vertex as usize).copied()));
        let bounds = collect((0..cells.len()).map(bounds))?;
        let whole_bounds =
            bounds_of(faces.items.iter().filter_map(|&vertex| vertices.get(vertex as usize).copied()));
        let mesh = OwnedMesh::new(vertices, mesh.dimension(), faces, cells)?;
        Ok(Self { mesh, signs, sides, bounds, whole_bounds, faults, options })
    }

    /// Where a cell's faces are among those of all cells.
    pub fn span(&self, cell: usize) -> Range<usize> {
        let offsets = self.mesh.cell_offsets();
        (offsets[cell] - offsets[0]) as usize..(offsets[cell + 1] - offsets[0]) as usize
    }

    pub fn walls_of(&self, cell: usize) -> impl Iterator<Item = usize> {
        let first = self.mesh.cell_offsets()[0];
        self.mesh.cell_faces()[self.span(cell)].iter().map(move |face| (face - first) as usize)
    }

    pub fn load(&self, cell: usize, loader: &mut Loader, context: &mut Context) -> Result<Summary> {
        let found =
            with_options(self.options, context, |own| load_polytope(loader, &self.mesh.view(), cell, own))?;
        if found.is_negligible { Err(negligible()) } else { Ok(found) }
    }
}

fn with_options<T>(options: Options, context: &mut Context, work: impl FnOnce(&mut Context) -> T) -> T {
    let asked = std::mem::replace(&mut context.options, options);
    let outcome = work(context);
    context.options = asked;
    outcome
}

/// The faces and the cells, counting from 0.
fn copy_lists(mesh: &Mesh, context: &mut Context) -> Result<(Lists, Lists)> {
    let (mut faces, mut cells, first) = (Lists::default(), Lists::default(), context.number(0));
    for face in 0..mesh.face_count() {
        context.poll_at(face)?;
        let corners = mesh.faces.face(mesh.faces.face_number(face))?;
        corners.iter().try_for_each(|vertex| faces.items.try_push(vertex.wrapping_sub(first)))?;
        faces.close()?;
    }
    for cell in 0..mesh.cell_count() {
        context.poll_at(cell)?;
        for face in mesh.faces_of_cell(cell)?.iter().map(|face| face.unsigned_abs()) {
            mesh.faces.face(face)?;
            cells.items.try_push(face as i64 - first)?;
        }
        cells.close()?;
    }
    Ok((faces, cells))
}

/// A cell that failed or is flat has no signs, and takes the side that a sound one has left free.
fn find_sides(
    face_count: usize,
    cells: &Lists,
    signs: &[i8],
    faults: &[(usize, Error)],
    context: &Context,
) -> Result<Vec<[Option<u32>; 2]>> {
    let mut sides = Vec::new();
    sides.refill(face_count, [None; 2])?;
    for cell in 0..cells.len() {
        for entry in cells.span(cell).filter(|&entry| signs[entry] != 0) {
            let face = cells.items[entry] as usize;
            if let Some(other) = sides[face][usize::from(signs[entry] < 0)].replace(cell as u32) {
                let [other, cell, face] = [other as usize, cell, face].map(|index| context.number(index));
                fail!(
                    SelfIntersection,
                    "cells {other} and {cell} of the background overlap: they lie on one side of face {face}"
                );
            }
        }
    }
    for (cell, fault) in faults {
        for &face in cells.get(*cell) {
            let own = &mut sides[face as usize];
            if (*own != [None; 2] || fault.status() != Status::NoVolume)
                && let Some(free) = own.iter_mut().find(|side| side.is_none())
            {
                *free = Some(*cell as u32);
            }
        }
    }
    Ok(sides)
}
