//! Which sides of faces lie on the same edge.

use crate::Result;
use crate::base::memory::Grow;
use crate::geometry::input::loops::Loops;
use crate::geometry::input::table::{IndexTable, mix};

/// Up to this many vertices, a matrix of all pairs is cleared faster than a hash table is searched.
const MOST_IN_MATRIX: usize = 64;

/// One face's pass along an edge.
#[derive(Clone, Copy)]
pub struct FaceSide {
    pub from: u32,
    pub to: u32,
    pub face: u32,
    /// The next side in the ring of those on this edge.
    next: u32,
}

impl FaceSide {
    pub fn new(from: u32, to: u32, face: u32) -> Self {
        Self { from, to, face, next: 0 }
    }

    #[inline]
    pub fn key(self) -> u64 {
        u64::from(self.from.min(self.to)) << 32 | u64::from(self.from.max(self.to))
    }
}

#[derive(Default)]
pub struct Edges {
    pub sides: Vec<FaceSide>,
    /// For each edge, its first side and the number of its sides.
    pub rings: Vec<(u32, u32)>,
    /// The sorted keys of the edges that were split at every vertex on them. Where two overlap, they share rings.
    pub split: Vec<u64>,
    /// For each pair of a few vertices, its ring.
    matrix: Vec<u16>,
}

impl Edges {
    pub fn collect(&mut self, loops: &Loops, table: &mut IndexTable) -> Result<()> {
        self.split.clear();
        self.sides.clear();
        self.sides.make_room(loops.corners.len())?;
        for (index, face) in loops.faces.iter().enumerate() {
            let corners = &loops.corners[face.corners()];
            let mut from = corners[corners.len() - 1];
            for &to in corners {
                if from != to {
                    self.sides.push(FaceSide::new(from, to, index as u32));
                }
                from = to;
            }
        }
        self.link(loops.names.len(), table)
    }

    /// Joins the sides, between this many vertices, into rings.
    pub fn link(&mut self, vertices: usize, table: &mut IndexTable) -> Result<()> {
        if vertices > MOST_IN_MATRIX {
            table.reset(self.sides.len())?;
            return self.link_by(|key, fresh, is_it| table.find_or_add(mix(0, key), fresh, is_it));
        }
        let mut matrix = std::mem::take(&mut self.matrix);
        matrix.refill(vertices * vertices, u16::MAX)?;
        let outcome = self.link_by(|key, fresh, _| {
            let ring = &mut matrix[(key >> 32) as usize * vertices + key as u32 as usize];
            let known = (*ring != u16::MAX).then_some(usize::from(*ring));
            *ring = (*ring).min(fresh as u16);
            known
        });
        self.matrix = matrix;
        outcome
    }

    /// `find_or_add` takes an edge's key, the number for a new ring, and a test of whether a ring has that key.
    #[inline(always)]
    fn link_by(
        &mut self,
        mut find_or_add: impl FnMut(u64, usize, &dyn Fn(usize) -> bool) -> Option<usize>,
    ) -> Result<()> {
        self.rings.clear();
        self.rings.make_room(self.sides.len())?;
        let (sides, rings) = (&mut self.sides[..], &mut self.rings);
        for side in 0..sides.len() {
            let key = sides[side].key();
            if let Some(ring) =
                find_or_add(key, rings.len(), &|ring| sides[rings[ring].0 as usize].key() == key)
            {
                let (first, count) = &mut rings[ring];
                sides[side].next = std::mem::replace(&mut sides[*first as usize].next, side as u32);
                *count += 1;
            } else {
                sides[side].next = side as u32;
                rings.push((side as u32, 1));
            }
        }
        Ok(())
    }

    /// The places in `sides` of a ring's members.
    pub fn members(&self, (first, count): (u32, u32)) -> impl Iterator<Item = usize> {
        let onward = |&side: &usize| Some(self.sides[side].next as usize);
        std::iter::successors(Some(first as usize), onward).take(count as usize)
    }

    pub fn is_split(&self, [from, to]: [u32; 2]) -> bool {
        self.split.binary_search(&FaceSide::new(from, to, 0).key()).is_ok()
    }

    /// A side of each edge that has an odd number of them.
    pub fn open(&self) -> impl Iterator<Item = FaceSide> {
        self.rings.iter().filter(|ring| ring.1 % 2 == 1).map(|ring| self.sides[ring.0 as usize])
    }

    /// The rings of the edges that have more than two sides.
    pub fn junctions(&self) -> impl Iterator<Item = (u32, u32)> {
        self.rings.iter().copied().filter(|ring| ring.1 > 2)
    }

    /// Both sides of each edge that has just two.
    pub fn hinges(&self) -> impl Iterator<Item = (FaceSide, FaceSide)> {
        let firsts = self.rings.iter().filter(|ring| ring.1 == 2).map(|ring| self.sides[ring.0 as usize]);
        firsts.map(|side| (side, self.sides[side.next as usize]))
    }
}
