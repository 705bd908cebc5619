//! The faces as loops of distinct points, numbered by first appearance.

use super::copies::spare_needed;
use super::face::Face;
use super::polyhedron::Polyhedron;
use super::table::{IndexTable, hash_of, mix};
use crate::base::context::POLL_EVERY;
use crate::base::error::fail;
use crate::base::memory::Grow;
use crate::geometry::primitives::vector::Point;
use crate::{Context, Result};

/// The most faces of one solid.
pub const MAX_FACES: usize = 20_000_000;

/// The most vertices of one solid's faces, counted face by face.
pub const MAX_CORNERS: usize = 10 * MAX_FACES;

#[derive(Default)]
pub struct Loops {
    /// The vertices, and after them any apexes of fans.
    pub points: Vec<Point>,
    /// For each vertex, one of the caller's numbers for it.
    pub names: Vec<i64>,
    pub corners: Vec<u32>,
    pub faces: Vec<Face>,
    /// Whether all copies of a face are kept, as in a union.
    pub keeps_copies: bool,
    /// Whether faces that come in pairs are kept once where the surface needs them, instead of cancelling.
    pub spares_copies: bool,
    /// Set whenever faces come in pairs, and never cleared here.
    pub has_met_copies: bool,
    /// Whether any pair was kept once.
    pub has_spared_copies: bool,
    /// The positions of the later copies of the faces that were kept once, in order.
    pub repeats: Vec<u32>,
    renumbered: Vec<u32>,
    /// The first copy of each face that comes an even number of times, and that number.
    cancelled: Vec<(u32, usize)>,
    /// For each later copy of a face, the first one, and its own position.
    paired: Vec<(u32, u32)>,
    /// By the low bits of the caller's number, a guess at the vertex. Guesses are checked, so stale ones do no harm.
    guesses: Vec<u32>,
}

impl Loops {
    pub fn vertices(&self) -> &[Point] {
        &self.points[..self.names.len()]
    }

    /// The caller's number for a vertex: the one that face number `face` uses, if it uses that very point.
    pub fn name_in(&self, polyhedron: &Polyhedron, face: u64, vertex: u32) -> i64 {
        let is_it = |&&name: &&i64| polyhedron.vertex(name, face) == Ok(self.points[vertex as usize]);
        *polyhedron.face(face).unwrap_or_default().iter().find(is_it).unwrap_or(&self.names[vertex as usize])
    }

    /// Reads and checks the arrays. Equal points become one, and repeated neighbours and pairs of faces drop out.
    pub fn read(
        &mut self,
        polyhedron: &Polyhedron,
        table: &mut IndexTable,
        context: &mut Context,
    ) -> Result<()> {
        let (face_count, corner_count) = (polyhedron.face_count(), count_corners(polyhedron)?);
        let most_points = corner_count.min(polyhedron.vertices.len());
        table.reset(corner_count.min(2 * most_points))?;
        self.points.clear();
        self.names.clear();
        self.faces.clear();
        self.repeats.clear();
        self.has_spared_copies = false;
        self.points.make_room(most_points + face_count.min(POLL_EVERY))?;
        self.names.make_room(most_points)?;
        self.faces.make_room(face_count)?;
        self.corners.try_resize(corner_count, 0)?;
        let mask = most_points.min(1 << 16).next_power_of_two() - 1;
        self.guesses.try_resize(mask + 1, 0)?;
        let (mut end, mut short) = (0, false);
        for position in 0..face_count {
            context.poll_at(position)?;
            let (number, start, mut last) = (polyhedron.face_number(position), end, u32::MAX);
            for &name in polyhedron.face(number)? {
                let guess = &mut self.guesses[name as usize & mask];
                if self.names.get(*guess as usize) != Some(&name) {
                    let point @ [x, y, z] = polyhedron.vertex(name, number)?;
                    let (hash, fresh) = (hash_of([x.to_bits(), y.to_bits(), z.to_bits()]), self.points.len());
                    let known = table.find_or_add(hash, fresh, |other| self.points[other] == point);
                    *guess = known.unwrap_or_else(|| {
                        self.points.push(point);
                        self.names.push(name);
                        fresh
                    }) as u32;
                }
                let id = *guess;
                self.corners[end] = id;
                end += usize::from(id != last);
                last = id;
            }
            end -= usize::from(end > start + 1 && self.corners[start] == last);
            short |= end - start < 3;
            self.faces.push(Face {
                start: start as u32,
                end: end as u32,
                position: position as u32,
                is_cap: false,
            });
        }
        if self.cancel_pairs(table)? || short { self.sweep() } else { Ok(()) }
    }

    /// Discards the faces that come twice, turning either way and starting anywhere. Tells whether any did.
    pub fn cancel_pairs(&mut self, table: &mut IndexTable) -> Result<bool> {
        if self.keeps_copies {
            return Ok(false);
        }
        table.reset(2 * self.faces.len())?;
        self.paired.clear();
        for face in 0..self.faces.len() {
            let own = &self.corners[self.faces[face].corners()];
            if own.len() < 3 {
                continue;
            }
            let sum = own.iter().fold(0u64, |sum, &id| sum.wrapping_add((u64::from(id) + 0x9e37).pow(2)));
            let same = |other: usize| same_cycle(own, &self.corners[self.faces[other].corners()]);
            if let Some(twin) = table.find_or_add(mix(0, sum), face, same) {
                self.faces[face].discard();
                self.paired.try_push((twin as u32, self.faces[face].position))?;
            }
        }
        // The first copy stays in the table until now, so that any number of copies takes one slot.
        if self.paired.is_empty() {
            return Ok(false);
        }
        self.has_met_copies = true;
        self.paired.sort_unstable();
        self.cancelled.clear();
        for later in self.paired.chunk_by(|a, b| a.0 == b.0).filter(|later| later.len() % 2 == 1) {
            self.cancelled.try_push((later[0].0, later.len() + 1))?;
        }
        if self.spares_copies {
            let pairs = self.cancelled.len();
            spare_needed(&self.faces, &self.corners, &mut self.cancelled)?;
            self.has_spared_copies |= self.cancelled.len() < pairs;
        }
        self.cancelled.iter().for_each(|&(face, _)| self.faces[face as usize].discard());
        for later in self.paired.chunk_by(|a, b| a.0 == b.0).filter(|later| later.len() % 2 == 1) {
            if !self.faces[later[0].0 as usize].corners().is_empty() {
                later.iter().try_for_each(|&(_, position)| self.repeats.try_push(position))?;
            }
        }
        self.repeats.sort_unstable();
        Ok(true)
    }

    /// Adds a triangle that closes a slit beside the face with the index `beside`.
    pub fn add_cap(&mut self, corners: [u32; 3], beside: u32) -> Result<()> {
        let (start, position) = (self.corners.len() as u32, self.faces[beside as usize].position);
        corners.into_iter().try_for_each(|corner| self.corners.try_push(corner))?;
        self.faces.try_push(Face { start, end: start + 3, position, is_cap: true })
    }

    /// Takes other points as the vertices. The faces keep their positions, but have no corners any more.
    pub fn replace_points(&mut self, points: Vec<Point>) -> Result<()> {
        self.faces.iter_mut().for_each(Face::discard);
        self.points = points;
        self.names.refill(self.points.len(), 0)
    }

    /// Removes the faces of under three corners, then the points that no face uses.
    pub fn sweep(&mut self) -> Result<()> {
        self.faces.retain(|face| face.corners().len() >= 3);
        self.renumbered.refill(self.names.len(), 0)?;
        for face in &self.faces {
            self.corners[face.corners()].iter().for_each(|&id| self.renumbered[id as usize] = 1);
        }
        let mut kept = 0;
        for (old, new) in self.renumbered.iter_mut().enumerate() {
            (self.points[kept], self.names[kept]) = (self.points[old], self.names[old]);
            kept += std::mem::replace(new, kept as u32) as usize;
        }
        self.points.truncate(kept);
        self.names.truncate(kept);
        for face in &self.faces {
            self.corners[face.corners()].iter_mut().for_each(|id| *id = self.renumbered[*id as usize]);
        }
        Ok(())
    }
}

/// Checks the offsets and the limits on size.
fn count_corners(polyhedron: &Polyhedron) -> Result<usize> {
    let face_count = polyhedron.face_count();
    if face_count > MAX_FACES {
        fail!(TooLarge, "the solid has {face_count} faces; the limit is {MAX_FACES}");
    }
    let mut count = 0usize;
    for position in 0..face_count {
        count = count.saturating_add(polyhedron.face(polyhedron.face_number(position))?.len());
    }
    if count > MAX_CORNERS {
        fail!(TooLarge, "the faces list {count} vertices in all; the limit is {MAX_CORNERS}");
    }
    Ok(count)
}

#[inline]
fn same_cycle(a: &[u32], b: &[u32]) -> bool {
    // A keyhole visits a vertex more than once. The cap keeps the cost linear.
    let starts = (0..b.len()).filter(|&start| b[start] == a[0]).take(16);
    a.len() == b.len()
        && starts.into_iter().any(|start| {
            let onward = || b[start + 1..].iter().chain(&b[..start]);
            onward().eq(&a[1..]) || onward().rev().eq(&a[1..])
        })
}
