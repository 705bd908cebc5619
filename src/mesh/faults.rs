//! Faults that no cell shows by itself: a mesh that is tangled, or flat as a whole.
//!
//! A mesh is tangled where the only two cells of a face lie on the same side of it. Each cell is turned outward on its
//! own, so one that is inside out would otherwise count as sound, and its volume twice.

use super::cell::{CellLoader, load_cell};
use super::lists::sides_of;
use crate::base::memory::Grow;
use crate::batch::job::Reviewer;
use crate::batch::subset::Selection;
use crate::geometry::input::table::mix;
use crate::geometry::primitives::vector::Vector;
use crate::{Context, Error, Mesh, Result, Status};

/// Whether a call on `selected` of `total` cells looks for their neighbours among all cells. Only a pass over the mesh
/// can find those, and it must cost less than the subset itself.
pub fn reads_all(total: usize, selected: usize) -> bool {
    total <= selected.saturating_mul(32).saturating_add(512)
}

/// Whether it is worth looking at the neighbours beyond so many of a subset's faces. Each takes a tenth of the time of a
/// rule of degree 2, which a scattered subset would pay for every face.
fn looks_beyond(open: usize, faces: usize) -> bool {
    open <= 256 + faces / 4
}

/// Bits for what lies at a face: a cell of the subset behind it, one in front of it, and a cell beyond the subset.
const BEHIND: u8 = 1;
const IN_FRONT: u8 = 2;
const BEYOND: u8 = 4;

impl Reviewer for Mesh<'_> {
    /// `signs` has those of each cell, one after another, with zeros where it could not be loaded.
    fn faults(&self, cells: &Selection, signs: &[i8], context: &mut Context) -> Result<Vec<(usize, Error)>> {
        let mut faults = Vec::new();
        if signs.iter().all(|&sign| sign == 0) {
            if cells.len() > 0 && is_all_flat(self, context)? {
                let error = Error::new(Status::NoVolume, all_flat_cause(self));
                faults.assign((0..cells.len()).map(|at| (at, error.placed("cell", cells.number(at)))))?;
            }
            return Ok(faults);
        }
        let overlaps = TangleSearch::new(self, cells, signs, context)?.overlaps(context)?;
        if overlaps.is_empty() {
            return Ok(faults);
        }
        for position in 0..cells.len() {
            context.poll_at(position)?;
            if let Ok(found) = overlaps.binary_search_by_key(&cells.index(position), |[own, _]| own.cell) {
                let [own, other] = overlaps[found];
                let (other, face) = (context.number(other.cell), self.face_of_cell(own.cell, own.place));
                let cause = format!(
                    "it and cell {other} overlap at face {face}, with both on one side of it: the mesh is tangled"
                );
                let error =
                    Error::new(Status::SelfIntersection, cause).placed("cell", cells.number(position));
                faults.try_push((position, error))?;
            }
        }
        Ok(faults)
    }
}

fn is_all_flat(mesh: &Mesh, context: &mut Context) -> Result<bool> {
    // Flat cells come in long runs, such as a layer that is pinched out. Reversed bits spread the visits over the mesh.
    let (mut loader, size) = (CellLoader::default(), mesh.cell_count().next_power_of_two());
    let cells = (0..size).map(|step| step.reverse_bits().rotate_left(size.ilog2()));
    for cell in cells.filter(|&cell| cell < mesh.cell_count()) {
        context.poll()?;
        let found = unless_failed(load_cell(&mut loader, mesh, cell, context))?;
        if !found.is_some_and(|found| found.is_negligible) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn all_flat_cause(mesh: &Mesh) -> &'static str {
    if mesh.dimension() == 2 {
        return "it has no area, nor has any other cell";
    }
    "it has no volume, nor has any other cell; if these are polygons, such as quadrilaterals and not flat \
     tetrahedra, give their vertices two coordinates, or z = 0"
}

/// Nothing if a cell has failed, but an error if the call must end.
fn unless_failed<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if matches!(error.status(), Status::Cancelled | Status::OutOfMemory) => Err(error),
        other => Ok(other.ok()),
    }
}

/// A cell at one of its faces.
#[derive(Clone, Copy)]
struct Incidence {
    /// The same for all copies of the face.
    key: u64,
    cell: usize,
    /// Of the face, among those of the cell.
    place: usize,
    /// 1 or -1: how this copy of the face turns.
    turn: i8,
    /// The cell's sign for it. Beyond the subset it is not known until it is needed.
    sign: Option<i8>,
}

struct TangleSearch<'a> {
    mesh: &'a Mesh<'a>,
    /// The faces at which there may be an overlap.
    incidences: Vec<Incidence>,
}

impl<'a> TangleSearch<'a> {
    fn new(mesh: &'a Mesh<'a>, cells: &Selection, signs: &'a [i8], context: &mut Context) -> Result<Self> {
        // Each cell once, with its signs.
        let (mut members, mut rest) = (Vec::new(), signs);
        members.assign((0..cells.len()).map(|position| {
            let count = mesh.faces_of_cell(cells.index(position)).map_or(0, <[i64]>::len);
            (cells.index(position), rest.split_off(..count).unwrap_or_default())
        }))?;
        members.sort_unstable_by_key(|&(cell, _)| cell);
        members.dedup_by_key(|&mut (cell, _)| cell);
        let faces_of = |cell| mesh.faces_of_cell(cell).unwrap_or_default();

        let others = || {
            let mut members = members.iter().map(|&(cell, _)| cell).peekable();
            (0..mesh.cell_count()).filter(move |cell| members.next_if_eq(cell).is_none())
        };

        // Nearly all faces have a cell on each side, which their numbers show much faster than their vertices.
        let (mut looks, mut around) = (reads_all(mesh.cell_count(), cells.len()), Vec::new());
        if looks {
            around.refill(mesh.face_count() + 1, 0_u8)?;
            let mut open = 0;
            for &(cell, signs) in &members {
                for (face, &sign) in faces_of(cell).iter().zip(signs).filter(|&(_, &sign)| sign != 0) {
                    around[face.unsigned_abs() as usize] |= if sign > 0 { BEHIND } else { IN_FRONT };
                }
            }
            for cell in others() {
                for face in faces_of(cell) {
                    if let Some(marks) = around.get_mut(face.unsigned_abs() as usize) {
                        open += usize::from(*marks != 0);
                        *marks |= if *marks != 0 { BEYOND } else { 0 };
                    }
                }
            }
            looks = looks_beyond(open, signs.len());
        }
        let mut search = Self { mesh, incidences: Vec::new() };
        for (step, &(cell, signs)) in members.iter().enumerate() {
            context.poll_at(step)?;
            for (place, (face, &sign)) in faces_of(cell).iter().zip(signs).enumerate() {
                let marks = around.get(face.unsigned_abs() as usize).copied().unwrap_or(0);
                let is_settled = marks == BEHIND | IN_FRONT || (!looks && marks & BEYOND != 0);
                if sign != 0 && !is_settled {
                    search.add(cell, place, Some(sign))?;
                }
            }
        }
        if looks && members.len() < mesh.cell_count() {
            search.add_neighbors(others(), context)?;
        }
        Ok(search)
    }

    fn corners(&self, cell: usize, place: usize) -> &'a [i64] {
        self.mesh.faces.face(self.mesh.face_of_cell(cell, place)).unwrap_or_default()
    }

    fn add(&mut self, cell: usize, place: usize, sign: Option<i8>) -> Result<()> {
        // A sum over the sides does not depend on where the loop starts, and changes its sign with the direction.
        let one_way = |a: i64, b: i64| mix(mix(mix(1, a as u64), b as u64), 1) as i64;
        let corners = self.corners(cell, place);
        let sides = sides_of(corners).take(if corners.len() == 2 { 1 } else { usize::MAX });
        let sum = sides.map(|[a, b]| one_way(a, b).wrapping_sub(one_way(b, a))).fold(0, i64::wrapping_add);
        let (key, turn) = (sum.unsigned_abs(), sum.signum() as i8);
        self.incidences.try_push(Incidence { key, cell, place, turn, sign })
    }

    /// Adds the faces of `cells` whose vertices are all among those of the faces so far.
    fn add_neighbors(&mut self, cells: impl Iterator<Item = usize>, context: &mut Context) -> Result<()> {
        let mut is_met = Vec::new();
        is_met.refill(self.mesh.faces.vertices.len() + 1, false)?;
        for &vertex in self.incidences.iter().flat_map(|own| self.corners(own.cell, own.place)) {
            is_met[vertex as usize] = true;
        }
        for cell in cells {
            context.poll_at(cell)?;
            for (place, face) in self.mesh.faces_of_cell(cell).unwrap_or_default().iter().enumerate() {
                let corners = self.mesh.faces.face(face.unsigned_abs()).unwrap_or_default();
                if corners.iter().all(|&vertex| is_met.get(vertex as usize) == Some(&true)) {
                    self.add(cell, place, None)?;
                }
            }
        }
        Ok(())
    }

    /// For each cell that overlaps another, in order, the two at the first such face.
    fn overlaps(mut self, context: &mut Context) -> Result<Vec<[Incidence; 2]>> {
        let mut incidences = std::mem::take(&mut self.incidences);
        incidences.sort_unstable_by_key(|own| (own.key, own.sign.is_none()));
        let (mut overlaps, mut loader, mut last) = (Vec::new(), CellLoader::default(), None);
        for (step, at_face) in incidences.chunk_by_mut(|a, b| a.key == b.key).enumerate() {
            context.poll_at(step)?;
            match *at_face {
                [_] | [Incidence { sign: None, .. }, ..] => continue,
                [own, Incidence { sign: None, cell, .. }] if self.lies_beyond(own, cell) => continue,
                _ => {}
            }
            for other in at_face.iter_mut().filter(|other| other.sign.is_none()) {
                context.poll()?;
                if last != Some(other.cell) {
                    let found = unless_failed(load_cell(&mut loader, self.mesh, other.cell, context))?;
                    last = found.filter(|found| !found.is_negligible).map(|_| other.cell);
                }
                other.sign = Some(if last.is_some() { loader.face_signs()?[other.place] } else { 0 });
            }
            let mut counting = at_face.iter().filter(|own| own.sign != Some(0));
            if let [Some(&a), Some(&b), None] = std::array::from_fn(|_| counting.next())
                && (a.sign == b.sign) == (a.turn == b.turn)
                && distinct(self.corners(a.cell, a.place))? == distinct(self.corners(b.cell, b.place))?
                && distinct(self.vertices(a.cell))? != distinct(self.vertices(b.cell))?
            {
                overlaps.try_push([a, b])?;
                overlaps.try_push([b, a])?;
            }
        }
        overlaps.sort_unstable_by_key(|[own, _]| (own.cell, own.place));
        overlaps.dedup_by_key(|[own, _]| own.cell);
        Ok(overlaps)
    }

    fn vertices(&self, cell: usize) -> impl Iterator<Item = &'a i64> {
        let faces = self.mesh.faces_of_cell(cell).unwrap_or_default();
        faces.iter().flat_map(|face| self.mesh.faces.face(face.unsigned_abs()).unwrap_or_default())
    }

    /// Whether the other vertices of `cell` all lie in front of the face, so that it need not be loaded.
    fn lies_beyond(&self, own: Incidence, cell: usize) -> bool {
        let (points, base) = (self.mesh.faces.vertices, self.mesh.faces.base());
        let point = |vertex: i64| match vertex.wrapping_sub(base) as usize {
            index if index < points.len() => Vector::from(points.get(index)),
            _ => Vector::repeat(f64::NAN),
        };
        let corners = self.corners(own.cell, own.place);
        let origin = point(corners[0]);
        let normal = match *corners {
            [_, end] => (point(end) - origin).cross(&Vector::z()),
            _ => sides_of(corners).map(|[a, b]| (point(a) - origin).cross(&(point(b) - origin))).sum(),
        } * own.sign.map_or(0.0, f64::from);
        let height = |vertex: i64| (point(vertex) - origin).dot(&normal);
        let highest = corners.iter().map(|&corner| height(corner)).fold(0.0, f64::max);
        self.vertices(cell).all(|&vertex| corners.contains(&vertex) || height(vertex) > highest)
    }
}

fn distinct<'a>(numbers: impl IntoIterator<Item = &'a i64>) -> Result<Vec<i64>> {
    let mut set = Vec::new();
    numbers.into_iter().try_for_each(|&number| set.try_push(number))?;
    set.sort_unstable();
    set.dedup();
    Ok(set)
}
